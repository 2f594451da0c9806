// Chooses the range and the map of a frame's colours. Curvatures and residuals take their range
// from a quantile, so that a few extreme values do not use up the map.
#include "shade/colouring.h"

#include "common/try.h"
#include "scene/data_points.h"
#include "scene/ranges.h"
#include "shade/colour_map.h"
#include "shade/studio.h"

#include <stdlib.h>

enum { CONTOURS = 24 };

static bool has_values(int32_t colouring)
{
    return colouring != KW_COLOUR_GLAZE && colouring != KW_COLOUR_NORMAL &&
           colouring != KW_COLOUR_ZEBRA && colouring != KW_COLOUR_OWN &&
           colouring <= KW_PAINT_FIELD;
}

void kw_colouring_survey(kw_frame *frame)
{
    kw_view *view = &frame->view;
    for (size_t k = 0; k < frame->scene->count; k++)
        frame->shows_field |=
            !frame->scene->objects[k]->hidden &&
            kw_look_of(frame->scene->objects[k], view).colouring == KW_PAINT_FIELD;
    // The bar is then the field's, so heights would be misread by it.
    if (frame->shows_field && view->colouring == KW_COLOUR_HEIGHT)
        view->colouring = KW_COLOUR_OWN;
    for (size_t k = 0; k < frame->scene->count; k++) {
        const kw_object *object = frame->scene->objects[k];
        if (object->hidden || object->shape->slot_count == 0)
            continue;
        const kw_look look = kw_look_of(object, view);
        frame->has_bar |= look.colouring == KW_COLOUR_HEIGHT ? view->axes && !frame->extent->flat[2]
                                                             : has_values(look.colouring);
        frame->has_floor |= look.lighting == KW_LIGHTING_STUDIO &&
                            (view->colouring == KW_COLOUR_GLAZE || !view->axes);
    }
    frame->has_bar &= !view->plain;
    frame->has_floor &= !view->plain;
}

static double longest_half(const kw_extent *extent)
{
    return kw_greater(extent->half.x, kw_greater(extent->half.y, extent->half.z));
}

// A range at the level of rounding would show noise, where the surface is flat or developable.
static kw_status measure_curvature(kw_shape *shape, kw_error *error)
{
    size_t count = 0, done = 0;
    for (size_t k = 0; k < shape->part_count; k++)
        count += shape->parts[k] ? shape->parts[k]->extent.place_count : 0;
    kw_vec2 *values = calloc(2 * count + 1, sizeof *values);
    if (!values)
        return KW_OUT_OF_MEMORY(error);
    for (size_t n = 0; n < shape->part_count; n++) {
        const kw_part *part = shape->parts[n];
        for (size_t k = 0; part && k < part->extent.place_count; k++, done++) {
            const kw_sample_place *p = &part->extent.places[k];
            const kw_curvature c =
                kw_surface_curvature(kw_model_surface(part->model, p->surface), p->at.x, p->at.y);
            const double area =
                p->area * pow(longest_half(&part->extent) / longest_half(&shape->extent), 2);
            values[done] = (kw_vec2){c.gaussian, area};
            values[count + done] = (kw_vec2){c.mean, area};
        }
    }
    const double mean = kw_greater(kw_magnitude_quantile(values + count, count, 0.9),
                                   1e-6 / longest_half(&shape->extent));
    shape->usual_curvature[0] =
        kw_greater(kw_magnitude_quantile(values, count, 0.9), 1e-2 * mean * mean);
    shape->usual_curvature[1] = mean;
    free(values);
    return KW_OK;
}

static kw_legend about_zero(const char *name, double size)
{
    return (kw_legend){name, {-size, size}, KW_MAP_BALANCE, false, NULL};
}

static kw_legend height_legend(const kw_frame *frame)
{
    const kw_view *view = &frame->view;
    const kw_extent *extent = frame->extent;
    const kw_axis_meaning *axis = &frame->lead->axes.of[2];
    kw_interval range = {extent->centre.z - extent->half.z, extent->centre.z + extent->half.z};
    if (view->range.min < view->range.max) {
        // A range that starts below a logarithmic axis starts with the model, or a decade down.
        const double low = kw_place_on_axis(axis, view->range.min),
                     high = kw_place_on_axis(axis, view->range.max);
        if (isfinite(high))
            range = (kw_interval){isfinite(low) ? low : kw_lesser(range.min, high - 1), high};
    }
    return (kw_legend){view->labels[2] ? view->labels[2] : frame->lead->labels[2], range,
                       KW_MAP_LAGOON, false, axis};
}

static kw_legend field_legend(const kw_frame *frame)
{
    kw_legend legend = {.range = {INFINITY, -INFINITY}, .map = KW_MAP_LAGOON};
    for (size_t k = 0; k < frame->scene->count; k++) {
        const kw_object *object = frame->scene->objects[k];
        if (object->hidden || object->coat.paint != KW_PAINT_FIELD)
            continue;
        legend.name = legend.name ? legend.name : object->coat.name;
        legend.range = (kw_interval){kw_lesser(legend.range.min, object->coat.range.min),
                                     kw_greater(legend.range.max, object->coat.range.max)};
    }
    return legend;
}

static kw_legend as_asked(kw_legend legend, const kw_view *view)
{
    legend.map = view->colour_map != KW_MAP_AUTO ? view->colour_map : legend.map;
    if (view->range.min < view->range.max && !legend.axis)
        legend.range = legend.powers ? (kw_interval){log2(view->range.min), log2(view->range.max)}
                                     : view->range;
    return legend;
}

kw_legend kw_early_legend(const kw_frame *frame)
{
    if (!frame->shows_field && frame->view.colouring != KW_COLOUR_HEIGHT)
        return (kw_legend){0};
    return as_asked(frame->shows_field ? field_legend(frame) : height_legend(frame), &frame->view);
}

// `usual` is the size of nearly all the values.
static kw_legend legend_of(const kw_frame *frame, double usual)
{
    switch (frame->view.colouring) {
    case KW_COLOUR_HEIGHT:
        return height_legend(frame);
    case KW_COLOUR_GAUSSIAN:
        return about_zero("Gaussian curvature", usual);
    case KW_COLOUR_MEAN:
        return about_zero("mean curvature", usual);
    case KW_COLOUR_RESIDUAL:
        return about_zero(frame->lead->axes.of[2].logarithmic ? "residual (log10 of data / surface)"
                                                              : "residual (data \u2212 surface)",
                          usual);
    case KW_COLOUR_STD_ERROR:
        return (kw_legend){frame->lead->error_label, {0, usual}, KW_MAP_EMBER, false, NULL};
    case KW_COLOUR_LEVEL:
        return (kw_legend){"segments in a knot span", {-2, 6}, KW_MAP_EMBER, true, NULL};
    default:
        return (kw_legend){NULL, {0, 1}, KW_MAP_LAGOON, false, NULL};
    }
}

// Raises `usual` to the size of nearly all of the object's values.
static kw_status prepare_values(kw_object *object, int32_t colouring, double *usual,
                                kw_error *error)
{
    kw_shape *shape = object->shape;
    if (colouring == KW_COLOUR_RESIDUAL) {
        KW_TRY(kw_data_prepare_residuals(&object->data, kw_shape_model(shape), error));
        *usual = kw_greater(*usual, object->data.usual_residual);
    } else if (colouring == KW_COLOUR_STD_ERROR) {
        KW_TRY(kw_standard_errors_prepare(&shape->errors, kw_shape_model(shape),
                                          &shape->placings->part->extent, error));
        *usual = kw_greater(*usual, shape->errors.usual.max);
    } else if (colouring == KW_COLOUR_GAUSSIAN || colouring == KW_COLOUR_MEAN) {
        KW_TRY(shape->usual_curvature[1] > 0 ? KW_OK : measure_curvature(shape, error));
        *usual = kw_greater(*usual, shape->usual_curvature[colouring == KW_COLOUR_MEAN]);
    }
    return KW_OK;
}

kw_status kw_colouring_prepare(kw_frame *frame, kw_error *error)
{
    const kw_view *view = &frame->view;
    double usual = 0;
    for (size_t k = 0; k < frame->scene->count; k++) {
        kw_object *object = frame->scene->objects[k];
        const kw_look look = kw_look_of(object, view);
        if (object->hidden)
            continue;
        KW_TRY(prepare_values(object, look.colouring, &usual, error));
        KW_TRY(look.lighting == KW_LIGHTING_STUDIO ? kw_studio_prepare(object, frame, error)
                                                   : KW_OK);
    }
    // If no object has what the colouring needs, the first says what it lacks.
    KW_TRY(usual > 0 || frame->scene->count == 0
               ? KW_OK
               : prepare_values(frame->scene->objects[0], (int32_t)view->colouring, &usual, error));
    frame->legend =
        frame->shows_field ? kw_early_legend(frame) : as_asked(legend_of(frame, usual), view);
    return KW_OK;
}

// The shader's value is the true one times x, plus y.
static kw_vec2 shader_units(const kw_drawn *drawn, const kw_frame *frame)
{
    const int32_t colouring = drawn->look.colouring;
    const kw_vec2 usual = drawn->object->coat.usual;
    if (colouring == KW_COLOUR_HEIGHT)
        return (kw_vec2){1 / frame->extent->half.z,
                         -frame->extent->centre.z / frame->extent->half.z};
    if (colouring == KW_PAINT_FIELD)
        return (kw_vec2){1 / usual.y, -usual.x / usual.y};
    return (kw_vec2){pow(longest_half(&drawn->part->extent),
                         colouring == KW_COLOUR_GAUSSIAN ? 2 : colouring == KW_COLOUR_MEAN),
                     0};
}

// Counting from a multiple of five steps keeps the heavy lines on round heights, and the count
// small.
static kw_vec3 contour_counter(const kw_extent *extent, const kw_view *view)
{
    const double step =
        view->contour_step > 0 ? view->contour_step : kw_round_step(2 * extent->half.z / CONTOURS);
    if (!view->contours || extent->flat[2])
        return (kw_vec3){0, 0.5, view->knot_lines};
    return (kw_vec3){kw_lesser(extent->half.z / step, 1e9), fmod(extent->centre.z / step, 5),
                     view->knot_lines};
}

// The uniform `log_contours` of lines.glsl. Over a decade or more, and with no step given, the
// lines are those of logarithmic paper.
static void set_log_contours(const kw_program *program, const kw_frame *frame)
{
    const kw_view *view = &frame->view;
    const kw_extent *extent = frame->extent;
    const double low = pow(10, extent->centre.z - extent->half.z),
                 high = pow(10, extent->centre.z + extent->half.z);
    const bool used = frame->lead->axes.of[2].logarithmic && view->contours && !extent->flat[2],
               decades = view->contour_step == 0 && extent->half.z >= 0.5;
    const double unit = !used                    ? 1
                        : decades                ? pow(10, round(extent->centre.z))
                        : view->contour_step > 0 ? view->contour_step
                                                 : kw_round_step((high - low) / CONTOURS);
    glUniform4f(kw_uniform(program, "log_contours"), used ? (float)extent->half.z : 0,
                used ? (float)(extent->centre.z - log10(unit)) : 0,
                (float)kw_clamp(frame->lead->axes.of[2].log_offset / unit, -1e30, 1e30), decades);
}

static void set_warnings(const kw_program *program, const kw_extent *extent,
                         const kw_warnings *warnings)
{
    float heights[4][2];
    for (int k = 0; k < 4; k++) {
        heights[k][0] = (float)((warnings->heights[k].min - extent->centre.z) / extent->half.z);
        heights[k][1] = (float)((warnings->heights[k].max - extent->centre.z) / extent->half.z);
    }
    glUniform2fv(kw_uniform(program, "thin_heights"), 4, heights[0]);
    glUniform1f(kw_uniform(program, "overhang"),
                warnings->overhang > 0 ? (float)sin(warnings->overhang * M_PI / 180) : 2);
}

void kw_colouring_set_lines(const kw_program *program, const kw_frame *frame)
{
    set_warnings(program, frame->extent, &frame->view.warnings);
    kw_uniform_vector(program, "contours", contour_counter(frame->extent, &frame->view));
    set_log_contours(program, frame);
    glUniform1f(kw_uniform(program, "line_width"), frame->pixel_size);
    kw_uniform_vector(program, "glaze", kw_linear_colour(frame->view.glaze));
}

static void use_texture(const kw_program *program, const kw_object *object, int32_t colouring)
{
    const kw_affine to_picture = kw_extent_then(&object->shape->extent, &object->coat.projection);
    float rows[3][4];
    for (int k = 0; k < 3; k++)
        kw_linear_to_floats(kw_affine_row(&to_picture, k), rows[k]);
    glUniformMatrix3x4fv(kw_uniform(program, "to_picture"), 1, GL_FALSE, rows[0]);
    glUniform2iv(kw_uniform(program, "field_tiles"), 1, object->coat.tiles);
    kw_gl_bind(KW_UNIT_PICTURE, colouring == KW_COLOUR_STD_ERROR  ? object->shape->errors.texture
                                : colouring == KW_COLOUR_RESIDUAL ? object->data.residuals
                                                                  : object->coat.texture);
}

void kw_colouring_set_uniforms(const kw_program *program, const kw_drawn *drawn,
                               const kw_frame *frame)
{
    const int32_t colouring = drawn->look.colouring;
    if (drawn->painter > 0)
        use_texture(program, drawn->object, colouring);
    if (drawn->look.lighting == KW_LIGHTING_STUDIO)
        kw_studio_set_uniforms(program, &drawn->object->shape->light);
    if (!has_values(colouring))
        return;
    const kw_legend *legend = &frame->legend;
    const kw_extent *extent = &drawn->part->extent;
    const kw_vec2 units = shader_units(drawn, frame);
    const double slope = 1 / (units.x * (legend->range.max - legend->range.min));
    kw_uniform_vector(
        program, "colour_scale",
        (kw_vec3){kw_lesser(slope, 1e30),
                  kw_clamp(-slope * (legend->range.min * units.x + units.y), -1e30, 1e30),
                  ((int)legend->map - 0.5) / (int)KW_MAP_ROWS});
    kw_uniform_vector(program, "true_sides", kw_scale(1 / longest_half(extent), extent->half));
}
