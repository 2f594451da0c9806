#include "pictures.h"

#include "common/vec.h"
#include "pipeline/align.h"
#include "pipeline/view.h"
#include "progress.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_FRAMES = 3600 };

kw_status pictures_check(const job *j)
{
    const settings *s = &j->settings;
    if (GIVEN(&s->request, FLAG_LEVEL) && GIVEN(&s->request, FLAG_PIXEL_ERROR))
        return KW_FAIL(j->error, KW_ERROR_ARGUMENT, "give only one of %s and %s",
                       flag_name(FLAG_LEVEL), flag_name(FLAG_PIXEL_ERROR));
    if (s->turntable > MOST_FRAMES)
        return KW_FAIL(j->error, KW_ERROR_ARGUMENT, "a turntable has at most %d pictures",
                       MOST_FRAMES);
    const char *idle = GIVEN(&s->request, FLAG_AXES, FLAG_TITLE, FLAG_X_LABEL, FLAG_Y_LABEL,
                             FLAG_Z_LABEL, FLAG_BACKGROUND);
    if (idle && s->view.plain)
        return KW_FAIL(j->error, KW_ERROR_ARGUMENT,
                       "--plain shows the model alone, so it cannot go with %s", idle);
    return KW_OK;
}

// A vessel keeps its glaze, and plastic takes the colours that the model would have had.
static void choose_material(settings *s)
{
    const bool plastic = s->preset == KW_PRESET_PLASTIC || s->preset == KW_PRESET_TRANSPARENT,
               glazed = s->view.colouring == KW_COLOUR_GLAZE,
               shown = s->view.axes || s->view.colouring != KW_COLOUR_HEIGHT;
    s->material = kw_material_preset(s->preset);
    s->material.keeps_colour =
        GIVEN(&s->request, FLAG_COLOUR, OPTION_GLAZE, FLAG_COLOUR_MAP, FLAG_RANGE) ||
        (plastic && shown) || (glazed && s->preset == KW_PRESET_GLAZE);
    s->view.material = &s->material;
}

kw_status pictures_choose_view(job *j)
{
    settings *s = &j->settings;
    KW_TRY(pipeline_view(&j->result, &s->view, j->error));
    s->view.axes |= GIVEN(&s->request, FLAG_X_LABEL, FLAG_Y_LABEL, FLAG_Z_LABEL) != NULL;
    s->view.camera.steady = s->turntable > 0;
    if (GIVEN(&s->request, OPTION_GLAZE)) {
        s->view.colouring = KW_COLOUR_GLAZE;
        s->view.glaze = s->request.design.glaze;
    }
    flags_apply_again(s, OPTIONS(VIEW_FLAGS, FLAG_PLAIN));
    flags_apply_again(s, OPTIONS(FLAG_ORTHOGRAPHIC)); // it overrides a named view anywhere
    if (GIVEN(&s->request, FLAG_MATERIAL))
        choose_material(s);
    const kw_axis_meaning *of = kw_model_axes(j->result.model)->of;
    if ((of[0].logarithmic || of[1].logarithmic || of[2].logarithmic) &&
        (s->view.control_net || s->view.knot_lines))
        report_note(&j->report, "the net and the knots are those of the shape on logarithmic axes; "
                                "--log none on the saved model shows its own");
    if (s->data && !s->view.data_points && s->view.colouring != KW_COLOUR_RESIDUAL &&
        !s->open_window)
        report_note(&j->report, "--data is drawn only with --data-points or --colour residual");
    if (s->view.comb > 0 &&
        kw_model_curve_count(j->result.model) + kw_model_part_count(j->result.model) == 0)
        report_note(&j->report,
                    "there is no curve to draw a comb on; knotwork curve shows a profile's");
    return KW_OK;
}

// With no columns named, they are matched to the model's axes.
static kw_status read_data(job *j, const kw_model *model, kw_input **input)
{
    kw_read_options options = j->settings.request.read;
    options.match = kw_model_axes(model)->of;
    options.match_count = kw_model_surface_count(model) > 0 || options.match[2].name[0] ? 3 : 2;
    if (options.layout == KW_LAYOUT_AUTO && kw_model_surface_count(model) == 0)
        options.layout = KW_LAYOUT_CURVE;
    KW_TRY(pipeline_read((input_source){.path = j->settings.data}, &options, input, j->error));
    job_remarks(j, kw_input_notes(*input), kw_input_warnings(*input));
    return kw_input_model(*input)
               ? KW_FAIL(j->error, KW_ERROR_DATA, "%s: holds a model, not data", j->settings.data)
               : KW_OK;
}

static void check_overlap(job *j, const kw_model *model, const kw_vec3 *points, size_t count)
{
    const kw_box box = kw_model_bounds(model);
    const kw_vec3 size = kw_sub(box.max, box.min), centre = kw_box_centre(box);
    const double slack = 1e-9 * kw_length(size);
    for (const kw_vec3 *p = points; p < points + count; p++)
        if (fabs(p->x - centre.x) <= 0.6 * size.x + slack &&
            fabs(p->y - centre.y) <= 0.6 * size.y + slack)
            return;
    report_warning(&j->report, "%s: none of its points is on the model; %s picks other columns",
                   j->settings.data, flag_name(OPTION_COLUMNS));
}

kw_status pictures_read_data(job *j, const kw_model *model, kw_vec3 **points, size_t *count)
{
    kw_input *input = NULL;
    *points = NULL;
    kw_status status = read_data(j, model, &input);
    if (status == KW_OK)
        *points = input_samples(input, count);
    if (*points) {
        align_points(model, kw_input_axes(input), *points, *count);
        check_overlap(j, model, *points, *count);
    } else if (status == KW_OK) {
        status = KW_OUT_OF_MEMORY(j->error);
    }
    kw_input_destroy(input);
    return status;
}

static kw_status give_data(job *j, const kw_model *model, kw_renderer *renderer)
{
    const settings *s = &j->settings;
    const bool needed = s->view.data_points || s->view.colouring == KW_COLOUR_RESIDUAL;
    if (!s->data && !needed)
        return KW_OK;
    if (!s->data && !j->result.data)
        return KW_FAIL(j->error, KW_ERROR_ARGUMENT,
                       "data points and residuals need the data; name its file with --data");
    size_t count;
    kw_vec3 *points;
    if (s->data)
        KW_TRY(pictures_read_data(j, model, &points, &count));
    else
        points = input_samples(j->result.data, &count);
    const kw_status status = points ? kw_renderer_set_data(renderer, points, count, j->error)
                                    : KW_OUT_OF_MEMORY(j->error);
    free(points);
    return status;
}

static kw_status draw_turn(job *j, const easel *e, int number, kw_frame_report *frame)
{
    const settings *s = &j->settings;
    kw_view view = s->view;
    view.camera.azimuth -= number > 0 ? 360.0 * number / s->turntable : 0;
    KW_TRY(kw_renderer_aim(e->renderer, &view, e->image->width, e->image->height, j->error));
    kw_camera_zoom(&view.camera, s->zoom);
    return kw_renderer_picture(e->renderer, &view, e->image, frame, j->error);
}

// Only where it is not what a reader of the picture would take for granted.
static void describe_scales(report *r, const kw_model *model, const kw_frame_report *frame)
{
    const kw_axes *axes = kw_model_axes(model);
    const kw_box any = {0}; // likeness does not depend on it
    const kw_likeness y = kw_axes_compare(axes, 1, any).likeness,
                      z = kw_axes_compare(axes, 2, any).likeness;
    if (frame->y_scale != 1 && y != KW_LIKENESS_UNLIKE && kw_model_surface_count(model) > 0)
        report_line(r, "", "y at %.3g times the scale of x; --aspect sets it", frame->y_scale);
    if (frame->z_scale != 1 && z == KW_LIKENESS_ALIKE)
        report_line(r, "", "vertical exaggeration %.4g; --z-scale sets it", frame->z_scale);
    else if (frame->z_scale != 1)
        report_line(r, "", "z at %.3g times the scale of x; --z-scale sets it", frame->z_scale);
}

static void describe(job *j, const easel *e, const kw_frame_report *frame)
{
    report *r = &j->report;
    const char *device = kw_renderer_device(e->renderer);
    const double error = j->settings.view.pixel_error;
    if (frame->level > 0)
        report_line(r, "drawn", "%zu triangles at level %d, on %s", frame->triangles, frame->level,
                    device);
    else
        report_line(r, "drawn", "%zu triangles within %g pixel, on %s", frame->triangles, error,
                    device);
    describe_scales(r, j->result.model, frame);
    report_fields(r, json_pack("{s:{s:[ii], s:o, s:o, s:I, s:f, s:f, s:o}}", "picture", "size",
                               e->image->width, e->image->height, "level",
                               frame->level > 0 ? json_integer(frame->level) : json_null(),
                               "pixel_error", frame->level > 0 ? json_null() : json_real(error),
                               "triangles", (json_int_t)frame->triangles, "y_scale", frame->y_scale,
                               "z_scale", frame->z_scale, "renderer", json_of_text(device)));
}

kw_status pictures_draw(job *j, const kw_model *model, easel *e)
{
    progress_name("drawing");
    KW_TRY(kw_image_create(j->settings.size[0], j->settings.size[1], &e->image, j->error));
    KW_TRY(kw_context_create(&e->context, j->error));
    KW_TRY(kw_renderer_create(&e->renderer, j->error));
    const kw_status status = kw_renderer_set_model(e->renderer, model, j->error);
    if (status != KW_OK) {
        kw_error_prefix(j->error, "%s", request_subject(&j->settings.request));
        return status;
    }
    KW_TRY(give_data(j, model, e->renderer));
    kw_frame_report frame;
    KW_TRY(draw_turn(j, e, 0, &frame));
    describe(j, e, &frame);
    return KW_OK;
}

kw_status pictures_write(job *j, const easel *e, const char *path)
{
    const int count = j->settings.turntable;
    if (count == 0) {
        KW_TRY(kw_image_write(e->image, path, j->error));
        report_output(&j->report, path);
    }
    for (int k = 0; k < count; k++) {
        progress_tell("drawing the turntable", (double)k / count);
        const char *dot = strrchr(path, '.');
        char numbered[PATH_MAX + 8];
        snprintf(numbered, sizeof numbered, "%.*s-%0*d%s", (int)(dot - path), path,
                 count > 1000 ? 4 : 3, k, dot);
        KW_TRY(draw_turn(j, e, k, NULL));
        KW_TRY(kw_image_write(e->image, numbered, j->error));
        report_output(&j->report, numbered);
    }
    return KW_OK;
}

void pictures_close(easel *e)
{
    kw_renderer_destroy(e->renderer);
    kw_context_destroy(e->context);
    kw_image_destroy(e->image);
}
