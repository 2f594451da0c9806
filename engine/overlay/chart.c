// Lays out the colour bar and the title, and the margins that they and the axes need. Sizes are in
// ems, which follow the size of the picture.
#include "overlay/chart.h"

#include "common/try.h"
#include "overlay/ticks.h"
#include "shade/colour_map.h"
#include "shade/colouring.h"

#include <stdio.h>
#include <string.h>

enum { SWATCHES = 128 };

// In ems.
static const double bar_room = 7.6, bar_width = 1.1, title_size = 1.3;

// However wide the margins, the model keeps this share of the picture.
static const double least_room = 0.2;

static double em_of(const kw_frame *frame)
{
    return kw_lesser(frame->size[0] / 1.25, frame->size[1]) / 52 + 2;
}

// In ems, about: a survey's coordinates are long.
static double longest_number(const kw_extent *extent)
{
    double most = 0;
    for (int axis = 0; axis < 3; axis++) {
        const double half = kw_coordinate(extent->half, axis),
                     size = fabs(kw_coordinate(extent->centre, axis)) + half;
        most = kw_greater(
            most, kw_lesser(1.5 + kw_greater(log10(size), 0) + kw_greater(1 - log10(half), 0), 9));
    }
    return 0.64 * most;
}

void kw_chart_leave_room(const kw_frame *frame, kw_interval room[2])
{
    const kw_view *view = &frame->view;
    const double fill = frame->has_floor ? 0.8 : 0.9, em = view->plain ? 0 : em_of(frame);
    const double side = view->axes ? 3.6 + longest_number(frame->extent) : 0;
    const double ems[2][2] = {
        {side, kw_greater(0.6 * side, frame->has_bar * (bar_room + 1.2 + 0.3 * side))},
        {view->axes ? 4.6 : 0, view->title ? 3.4 : 0}};
    for (int d = 0; d < 2; d++)
        room[d] =
            (kw_interval){-kw_clamp(1 - 2 * em * ems[d][0] / frame->size[d], least_room, fill),
                          kw_clamp(1 - 2 * em * ems[d][1] / frame->size[d], least_room, fill)};
}

typedef struct bar {
    kw_vec3 foot;          // of its right side
    double height, widest; // of its labels
    kw_ticks ticks;
    kw_box backing;
} bar;

// The bar moves left to make way for long labels.
static void lay_out_bar(const kw_frame *frame, const kw_legend *legend, bar *b)
{
    const double em = em_of(frame), length = legend->range.max - legend->range.min;
    b->height = kw_lesser(0.56 * frame->size[1], 32 * em);
    b->widest = 0;
    const double least = length * 2.6 * em / b->height;
    kw_ticks_choose(legend->axis, legend->range, legend->powers ? kw_greater(least, 1) : least,
                    &b->ticks);
    for (kw_tick *tick = b->ticks.items; tick < b->ticks.items + b->ticks.count; tick++) {
        if (legend->powers)
            snprintf(tick->text, sizeof tick->text, tick->place < 0 ? "1/%.0f" : "%.0f",
                     exp2(fabs(tick->place)));
        b->widest = kw_greater(b->widest, kw_text_width(tick->text) * 0.9 * em);
    }
    b->foot = (kw_vec3){kw_lesser(frame->size[0] - (bar_room - bar_width) * em,
                                  frame->size[0] - b->widest - 2.8 * em),
                        (frame->size[1] - b->height) / 2, 0};
    b->backing = (kw_box){{b->foot.x - bar_width * em - 0.5 * em, b->foot.y - em, 0},
                          {frame->size[0], frame->size[1] - (b->foot.y - em), 0}};
}

// A label moves less than the side of the room does, so the side moves by more than the excess.
static bool give_way(double *side, double excess, double em, int pixels)
{
    if (excess <= 0 || fabs(*side) <= least_room)
        return false;
    const double left = fabs(*side) - 2 * (1.5 * excess + 0.4 * em) / pixels;
    *side = copysign(kw_greater(left, least_room), *side);
    return true;
}

// The range of other colourings is not known yet, so their labels are taken to be as long as these.
static const kw_legend long_legend = {.range = {-2e-5, 2e-5}};

bool kw_chart_widen_margins(const kw_frame *frame, kw_interval room[2])
{
    const kw_view *view = &frame->view;
    if (!view->axes || view->plain)
        return false;
    const double em = em_of(frame);
    const kw_legend early = kw_early_legend(frame), legend = early.name ? early : long_legend;
    bar b = {.backing = kw_box_empty()};
    if (frame->has_bar)
        lay_out_bar(frame, &legend, &b);
    const kw_box page = {{0.25 * em, 0, 0},
                         {frame->size[0], frame->size[1] - (view->title ? 2.4 * em : 0), 0}};
    kw_interval excess[2] = {0};
    kw_frame turned = *frame;
    for (int turn = 0; turn < (view->camera.steady ? 24 : 1); turn++) {
        if (view->camera.steady)
            kw_camera_turn_about_origin(&turned.view.camera, 15 * turn);
        kw_chart_measure_axes(&(kw_chart){&turned, .em = em}, page, b.backing, excess);
    }
    bool widened = false;
    for (int d = 0; d < 2; d++) {
        widened |= give_way(&room[d].min, excess[d].min, em, frame->size[d]);
        widened |= give_way(&room[d].max, excess[d].max, em, frame->size[d]);
    }
    return widened;
}

static void add_bar_ticks(const kw_chart *c, const bar *b)
{
    const kw_interval range = c->frame->legend.range;
    for (const kw_tick *tick = b->ticks.items; tick < b->ticks.items + b->ticks.count; tick++) {
        const double share = (tick->place - range.min) / (range.max - range.min);
        const kw_vec3 at = {b->foot.x, b->foot.y + b->height * share, 0}, right = {1, 0, 0};
        const double width = kw_text_width(tick->text) * 0.9 * c->em;
        kw_stroke_line(c->strokes, at,
                       kw_add_scaled(at, (tick->text[0] ? 0.3 : 0.16) * c->em, right), c->em / 18,
                       (kw_ink){c->ink, 1});
        kw_stroke_text(c->strokes, tick->text, kw_add_scaled(at, 0.55 * c->em + width / 2, right),
                       right, 0.9 * c->em, (kw_ink){c->ink, 1});
    }
}

// It keeps the bar readable when the model is zoomed in behind it.
static void add_backing(const kw_chart *c, double left, double bottom)
{
    const kw_frame *frame = c->frame;
    const double right = frame->size[0], top = frame->size[1] - bottom;
    const kw_vec3 corners[] = {
        {left, bottom, 0}, {right, bottom, 0}, {right, top, 0}, {left, top, 0}};
    if (frame->view.background != KW_BACKGROUND_TRANSPARENT)
        kw_stroke_pane(c->strokes, corners, (kw_ink){kw_view_background(&frame->view), 0.85});
}

static void add_bar(const kw_chart *c)
{
    const kw_frame *frame = c->frame;
    bar b;
    lay_out_bar(frame, &frame->legend, &b);
    const kw_vec3 foot = b.foot;
    const double x = foot.x, height = b.height, width = bar_width * c->em;
    add_backing(c, b.backing.min.x, b.backing.min.y);
    for (int k = 0; k < SWATCHES; k++)
        kw_stroke_line(c->strokes, (kw_vec3){x - width / 2, foot.y + height * k / SWATCHES, 0},
                       (kw_vec3){x - width / 2, foot.y + height * (k + 1) / SWATCHES, 0}, width,
                       (kw_ink){kw_map_colour(frame->legend.map, (k + 0.5) / SWATCHES), 1});
    const kw_vec3 corners[] = {{x, foot.y, 0},
                               {x, foot.y + height, 0},
                               {x - width, foot.y + height, 0},
                               {x - width, foot.y, 0}};
    for (int k = 0; k < 4; k++)
        kw_stroke_line(c->strokes, corners[k], corners[(k + 1) % 4], c->em / 18,
                       (kw_ink){c->ink, 1});
    add_bar_ticks(c, &b);
    char name[480];
    snprintf(name, sizeof name, b.ticks.context[0] ? "%.400s (%s)" : "%.400s", frame->legend.name,
             b.ticks.context);
    kw_stroke_text(c->strokes, name, (kw_vec3){x + b.widest + 1.6 * c->em, foot.y + height / 2, 0},
                   strlen(name) > 1 ? (kw_vec3){0, 1, 0} : (kw_vec3){1, 0, 0},
                   kw_lesser(c->em, 0.94 * frame->size[1] / (kw_text_width(name) + 1e-9)),
                   (kw_ink){c->ink, 1});
}

// Ground that is not true to scale says so, unless it is seen from straight above.
static void add_exaggeration(const kw_chart *c)
{
    const kw_frame *frame = c->frame;
    const kw_extent *extent = frame->extent;
    if (extent->true_z.likeness != KW_LIKENESS_ALIKE ||
        frame->lead->axes.of[2].kind != KW_AXIS_LENGTH || extent->flat[2] ||
        frame->report.z_scale == 1 || fabs(frame->view.camera.elevation) == 90)
        return;
    const kw_axis_meaning *of = frame->lead->axes.of;
    const char *assumed = of[2].unit[0] ? "" : of[0].kind == KW_AXIS_LENGTH ? of[0].unit : "m";
    char text[128];
    snprintf(text, sizeof text,
             frame->report.z_scale >= 1000 ? "vertical exaggeration %.0f\u00d7%s%s"
                                           : "vertical exaggeration %.3g\u00d7%s%s",
             frame->report.z_scale, assumed[0] ? ", for heights in " : "", assumed);
    const double size = 0.8 * c->em;
    kw_stroke_text(c->strokes, text,
                   (kw_vec3){frame->size[0] - size * (1 + kw_text_width(text) / 2), 1.1 * size, 0},
                   (kw_vec3){1, 0, 0}, size, (kw_ink){c->ink, 0.7});
}

static void add_title(const kw_chart *c)
{
    const kw_frame *frame = c->frame;
    const double size = kw_lesser(
        title_size * c->em, 0.94 * frame->size[0] / (kw_text_width(frame->view.title) + 1e-9));
    kw_stroke_text(c->strokes, frame->view.title,
                   (kw_vec3){frame->size[0] / 2.0, frame->size[1] - 1.8 * c->em, 0},
                   (kw_vec3){1, 0, 0}, size, (kw_ink){c->ink, 1});
}

kw_status kw_chart_prepare(kw_strokes *strokes, kw_frame *frame, kw_error *error)
{
    const kw_view *view = &frame->view;
    const kw_chart chart = {frame, strokes, em_of(frame),
                            kw_view_is_dark(view) ? (kw_vec3){0.87, 0.88, 0.9}
                                                  : (kw_vec3){0.13, 0.14, 0.17}};
    strokes->count = 0;
    strokes->failed = false;
    if (view->plain)
        return KW_OK;
    if (view->axes) {
        frame->strokes_behind = kw_chart_add_axes(&chart);
        add_exaggeration(&chart);
    }
    if (frame->has_bar)
        add_bar(&chart);
    if (view->title)
        add_title(&chart);
    if (strokes->failed)
        return KW_OUT_OF_MEMORY(error);
    const kw_upload upload = {"axes and labels", strokes->items, strokes->count * sizeof(kw_stroke),
                              .streamed = true};
    frame->report.streamed_bytes += upload.bytes;
    return upload.bytes > 0 ? kw_texture_buffer_fill(&strokes->buffer, upload, error) : KW_OK;
}

kw_status kw_chart_draw(kw_programs *programs, const kw_strokes *strokes, const kw_frame *frame,
                        size_t first, size_t end, kw_error *error)
{
    if (first == end)
        return KW_OK;
    const kw_program *program;
    KW_TRY(kw_program_use(programs, (kw_program_key){.kind = KW_PROGRAM_CHART}, &program, error));
    const kw_region *r = &frame->region;
    const float shrink = 1 / frame->pixel_size;
    glUniform4f(kw_uniform(program, "region"), shrink * (float)r->origin[0],
                shrink * (float)r->origin[1], shrink * (float)r->size[0],
                shrink * (float)r->size[1]);
    kw_gl_bind(KW_UNIT_MARKS, strokes->buffer.texture);
    kw_gl_bind(KW_UNIT_PICTURE, kw_strokes_texture(strokes));
    kw_gl_blend(KW_BLEND_OVER);
    glDrawArrays(GL_TRIANGLES, 6 * (GLint)first, 6 * (GLsizei)(end - first));
    kw_gl_blend(KW_BLEND_NONE);
    return KW_OK;
}
