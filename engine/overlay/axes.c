// Axes on the model's box. The far faces are panes with a grid, and each axis has its scale on the
// edge that is lowest, or farthest left, in the picture.
#include "overlay/chart.h"
#include "overlay/ticks.h"

#include <stdio.h>

// Text, and where it goes.
typedef struct label {
    const char *text;
    kw_vec3 centre, along;
    double size;
} label;

typedef struct scale {
    bool shown;
    kw_vec3 middle;     // of its edge
    kw_vec3 along, out; // unit vectors in the picture
    kw_interval range;
    kw_ticks ticks;
    char name[480];
} scale;

typedef struct axes {
    const kw_chart *chart;
    kw_linear across[2], depth; // of box coordinates
    kw_vec3 half; // of the axes, in their own coordinates: 1, or 0 where they are flat
    scale scales[3];
    label labels[3 * (KW_MOST_TICKS + 1)];
    int label_count;
} axes;

static kw_vec3 with(kw_vec3 point, int axis, double value)
{
    return (kw_vec3){axis == 0 ? value : point.x, axis == 1 ? value : point.y,
                     axis == 2 ? value : point.z};
}

static kw_vec3 pixel_of(const axes *a, kw_vec3 point)
{
    const int *size = a->chart->frame->size;
    point = kw_frame_from_axes(a->chart->frame, point);
    const double depth = kw_linear_at(&a->depth, point);
    return (kw_vec3){size[0] * (kw_linear_at(&a->across[0], point) / depth + 1) / 2,
                     size[1] * (kw_linear_at(&a->across[1], point) / depth + 1) / 2, 0};
}

static kw_vec3 on_edge(const axes *a, int axis, double place)
{
    return pixel_of(a, with(a->scales[axis].middle, axis, place));
}

static double tick_place(const scale *s, int index)
{
    return 2 * (s->ticks.items[index].place - s->range.min) / (s->range.max - s->range.min) - 1;
}

static double widest_label(const axes *a, const kw_ticks *ticks)
{
    double widest = 0;
    for (int k = 0; k < ticks->count; k++)
        widest = kw_greater(widest, kw_text_width(ticks->items[k].text));
    return 0.9 * widest * a->chart->em;
}

// Neighbouring labels must clear each other, either side by side or one above the other.
static void choose_ticks(const axes *a, const kw_axis_meaning *meaning, scale *s, double pixels)
{
    const double length = s->range.max - s->range.min, em = a->chart->em;
    kw_ticks_choose(meaning, s->range, length / 9, &s->ticks);
    for (int tries = 0; tries < 4; tries++) {
        const double apart = pixels * s->ticks.step / length;
        if (apart * fabs(s->along.x) > widest_label(a, &s->ticks) + em ||
            apart * fabs(s->along.y) > 1.35 * em)
            return;
        kw_ticks fewer;
        kw_ticks_choose(meaning, s->range, 1.1 * s->ticks.step, &fewer);
        if (fewer.labelled < 2)
            return;
        s->ticks = fewer;
    }
}

static void choose_scale(axes *a, int axis)
{
    const kw_extent *extent = a->chart->frame->extent;
    const kw_box box = a->chart->frame->axes;
    scale *s = &a->scales[axis];
    const double centre = kw_coordinate(extent->centre, axis),
                 half = kw_coordinate(extent->half, axis);
    s->range = (kw_interval){centre + half * kw_coordinate(box.min, axis),
                             centre + half * kw_coordinate(box.max, axis)};
    s->along = kw_normalize(kw_sub(on_edge(a, axis, 1), on_edge(a, axis, -1)));
    kw_vec3 outward = {s->along.y, -s->along.x, 0};
    outward = kw_scale((fabs(outward.y) > 0.2 ? outward.y : outward.x) < 0 ? 1 : -1, outward);
    double best = -INFINITY;
    for (int k = 0; k < 4; k++) {
        const kw_vec3 middle =
            kw_times(a->half, with(with((kw_vec3){0, 0, 0}, (axis + 1) % 3, k & 1 ? 1 : -1),
                                   (axis + 2) % 3, k & 2 ? 1 : -1));
        const double score = kw_dot(outward, pixel_of(a, middle));
        s->middle = score > best + 1e-6 ? middle : s->middle;
        best = kw_greater(best, score);
    }
    const kw_vec3 edge = kw_sub(on_edge(a, axis, 1), on_edge(a, axis, -1));
    s->along = kw_normalize(edge);
    s->out = (kw_vec3){s->along.y, -s->along.x, 0};
    s->out = kw_scale(copysign(1, kw_dot(s->out, outward)), s->out);
    s->shown =
        !extent->flat[axis] && kw_length(edge) > 0.5 * a->chart->em && s->range.min < s->range.max;
    if (s->shown)
        choose_ticks(a, &a->chart->frame->lead->axes.of[axis], s, kw_length(edge));
}

// A face is a far one if its corners run clockwise as seen from outside the box.
static void add_pane(const axes *a, int axis, double side)
{
    const kw_chart *c = a->chart;
    const int first = (axis + 1) % 3, second = (axis + 2) % 3;
    const kw_vec3 middle = kw_times(a->half, with((kw_vec3){0, 0, 0}, axis, side));
    kw_vec3 corners[4];
    for (int k = 0; k < 4; k++)
        corners[k] =
            pixel_of(a, kw_times(a->half, with(with(middle, first, k == 1 || k == 2 ? 1 : -1),
                                               second, k < 2 ? -1 : 1)));
    if (side * kw_cross(kw_sub(corners[2], corners[0]), kw_sub(corners[3], corners[1])).z > -1)
        return;
    kw_stroke_pane(c->strokes, corners, (kw_ink){c->ink, axis == 2 ? 0.045 : 0.022});
    for (int k = 0; k < 4; k++)
        kw_stroke_line(c->strokes, corners[k], corners[(k + 1) % 4], c->em / 20,
                       (kw_ink){c->ink, 0.2});
    for (int n = 0; n < 2; n++) {
        const int across = n ? second : first, along = n ? first : second;
        for (int k = 0; k < a->scales[across].ticks.count; k++) {
            if (!a->scales[across].ticks.items[k].text[0])
                continue;
            const kw_vec3 at = with(middle, across, tick_place(&a->scales[across], k));
            kw_stroke_line(c->strokes, pixel_of(a, with(at, along, -1)),
                           pixel_of(a, with(at, along, 1)), c->em / 20, (kw_ink){c->ink, 0.14});
        }
    }
}

// Upright in the picture, with a little room round the letters.
static kw_box box_of(const label *l)
{
    const double length = 0.55 * l->size * kw_text_width(l->text), height = 0.462 / 0.9 * l->size;
    const kw_vec3 half = {fabs(l->along.x) * length + fabs(l->along.y) * height,
                          fabs(l->along.y) * length + fabs(l->along.x) * height, 0};
    return (kw_box){kw_sub(l->centre, half), kw_add(l->centre, half)};
}

static bool overlap(kw_box a, kw_box b)
{
    return a.min.x < b.max.x && b.min.x < a.max.x && a.min.y < b.max.y && b.min.y < a.max.y;
}

// Where two scales meet at a corner, the later one drops a label that would touch an earlier one.
// Returns how far the labels reach from the edge.
static double place_numbers(axes *a, int axis, kw_box *taken)
{
    const scale *s = &a->scales[axis];
    const double em = a->chart->em;
    double reach = em;
    for (int k = 0; k < s->ticks.count; k++) {
        const char *text = s->ticks.items[k].text;
        const double depth =
            fabs(s->out.x) * 0.45 * em * kw_text_width(text) + fabs(s->out.y) * 0.42 * em;
        const label own = {
            text,
            kw_add_scaled(on_edge(a, axis, tick_place(s, k)), 0.65 * em + depth, s->out),
            {1, 0, 0},
            0.9 * em};
        bool clear = text[0];
        taken[a->label_count] = box_of(&own);
        for (int n = 0; n < a->label_count; n++)
            clear &= !overlap(taken[a->label_count], taken[n]);
        if (clear)
            a->labels[a->label_count++] = own;
        reach = kw_greater(reach, 0.65 * em + 2 * depth);
    }
    return reach;
}

// A name that would be longer than most of the picture is set smaller.
static void place_name(axes *a, int axis, double reach)
{
    const kw_chart *c = a->chart;
    scale *s = &a->scales[axis];
    const char *asked = c->frame->view.labels[axis];
    snprintf(s->name, sizeof s->name, s->ticks.context[0] ? "%.400s (%s)" : "%.400s",
             asked ? asked : c->frame->lead->labels[axis], s->ticks.context);
    const bool upright = s->name[0] && !s->name[1];
    const kw_vec3 reading =
        kw_scale((fabs(s->along.x) > 0.2 ? s->along.x : s->along.y) > 0 ? 1 : -1, s->along);
    const kw_vec3 middle = kw_scale(0.5, kw_add(on_edge(a, axis, -1), on_edge(a, axis, 1)));
    const double room = 0.6 * kw_lesser(c->frame->size[0] / (fabs(reading.x) + 1e-9),
                                        c->frame->size[1] / (fabs(reading.y) + 1e-9));
    a->labels[a->label_count++] =
        (label){s->name, kw_add_scaled(middle, reach + 1.1 * c->em, s->out),
                upright ? (kw_vec3){1, 0, 0} : reading,
                kw_lesser(c->em, room / (kw_text_width(s->name) + 1e-9))};
}

// False from within the box, or beside it, where its edges have no place in the picture.
static bool lay_out(const kw_chart *chart, axes *a)
{
    const kw_frame *frame = chart->frame;
    const kw_extent *extent = frame->extent;
    const kw_camera *camera = &frame->view.camera;
    const kw_lens lens = kw_camera_lens(camera, frame->size, 1, false);
    const kw_affine to_eye = kw_affine_after(kw_camera_to_eye(camera),
                                             kw_affine_scaling(frame->scale, (kw_vec3){0, 0, 0}));
    *a = (axes){chart,
                {kw_linear_before(&lens.x, &to_eye), kw_linear_before(&lens.y, &to_eye)},
                kw_linear_before(&lens.w, &to_eye),
                .half = {!extent->flat[0], !extent->flat[1], !extent->flat[2]}};
    const kw_vec3 centre = kw_box_centre(frame->axes);
    if (!camera->orthographic &&
        kw_linear_at(&a->depth, centre) -
                kw_linear_reach(&a->depth, kw_times(a->half, kw_sub(frame->axes.max, centre))) <
            0.05 * camera->distance)
        return false;
    kw_box taken[3 * KW_MOST_TICKS + 1];
    double reach[3];
    for (int axis = 0; axis < 3; axis++) {
        choose_scale(a, axis);
        reach[axis] = place_numbers(a, axis, taken);
    }
    for (int axis = 0; axis < 3; axis++)
        if (a->scales[axis].shown)
            place_name(a, axis, reach[axis]);
    return true;
}

static void add_scale(const axes *a, int axis)
{
    const kw_chart *c = a->chart;
    const scale *s = &a->scales[axis];
    const kw_ink ink = {c->ink, 1};
    kw_stroke_line(c->strokes, on_edge(a, axis, -1), on_edge(a, axis, 1), c->em / 16, ink);
    for (int k = 0; k < s->ticks.count; k++) {
        const kw_vec3 at = on_edge(a, axis, tick_place(s, k));
        const double length = s->ticks.items[k].text[0] ? 0.35 : 0.18;
        kw_stroke_line(c->strokes, at, kw_add_scaled(at, length * c->em, s->out), c->em / 16, ink);
    }
}

size_t kw_chart_add_axes(const kw_chart *chart)
{
    axes a;
    if (!lay_out(chart, &a))
        return 0;
    for (int k = 0; k < 6; k++)
        add_pane(&a, k / 2, k % 2 ? 1 : -1);
    const size_t behind = chart->strokes->count;
    for (int axis = 0; axis < 3; axis++)
        if (a.scales[axis].shown)
            add_scale(&a, axis);
    for (const label *l = a.labels; l < a.labels + a.label_count; l++)
        kw_stroke_text(chart->strokes, l->text, l->centre, l->along, l->size,
                       (kw_ink){chart->ink, 1});
    return behind;
}

void kw_chart_measure_axes(const kw_chart *chart, kw_box page, kw_box bar, kw_interval excess[2])
{
    axes a;
    if (!lay_out(chart, &a))
        return;
    for (const label *l = a.labels; l < a.labels + a.label_count; l++) {
        const kw_box box = box_of(l);
        const double right = overlap(box, bar) ? bar.min.x : page.max.x;
        excess[0].min = kw_greater(excess[0].min, page.min.x - box.min.x);
        excess[0].max = kw_greater(excess[0].max, box.max.x - right);
        excess[1].min = kw_greater(excess[1].min, page.min.y - box.min.y);
        excess[1].max = kw_greater(excess[1].max, box.max.y - page.max.y);
    }
}
