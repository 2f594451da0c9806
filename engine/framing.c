// From a view to a frame: the scene's proportions, the camera's place, and the lens.
#include "common/clock.h"
#include "common/try.h"
#include "overlay/chart.h"
#include "overlay/comb.h"
#include "renderer.h"
#include "shade/colouring.h"

#include <stdlib.h>

enum { MOST_NET_POINTS = 4096, MOST_REFITS = 6 };

// Where two levels meet, triangles are a little longer than a segment.
static const double stitching_allowance = 0.9;

// A plane is moved into what stays, by this share of the smallest object, so that it never lies in
// a face.
static const double cut_inset = 1e-5;

// A host may draw an empty scene.
static const kw_shape nothing = {.extent.half = {1, 1, 1}};

static size_t list_net_points(const kw_frame *frame, kw_vec3 *points)
{
    size_t total = 0, count = 0, next = 0;
    KW_FOR_PLACINGS (object, placing, frame->scene)
        total += placing->part->points.bytes / sizeof(kw_texel);
    KW_FOR_PLACINGS (object, placing, frame->scene) {
        const kw_part *part = placing->part;
        const kw_affine to_box =
            kw_extent_after(frame->extent, kw_part_to_scene(object, placing, part));
        for (const kw_gpu_spline *s = part->splines.items;
             s < part->splines.items + part->splines.count; s++) {
            for (; next < s->def.size[0] * s->def.size[1]; next += 1 + total / MOST_NET_POINTS)
                points[count++] =
                    kw_affine_point(&to_box, kw_extent_to_box(&part->extent, s->def.points[next]));
            next -= s->def.size[0] * s->def.size[1];
        }
    }
    return count;
}

// Beside the scene's own samples: the corners of the axes, and some of the control nets.
static size_t list_extras(const kw_frame *frame, kw_vec3 *points)
{
    const kw_view *view = &frame->view;
    size_t count = 0;
    for (int k = 0; k < 8 && view->axes && !view->plain; k++)
        points[count++] = kw_times(
            kw_frame_from_axes(frame, (kw_vec3){k & 1 ? 1 : -1, k & 2 ? 1 : -1, k & 4 ? 1 : -1}),
            kw_extent_unit_box(frame->extent).max);
    return count + (view->control_net ? list_net_points(frame, points + count) : 0);
}

// What is cut away is moved onto its plane, so that the picture is filled by what stays.
static void list_samples(const kw_frame *frame, kw_vec3 *points)
{
    const kw_extent *extent = frame->extent;
    for (size_t k = 0; k < extent->sample_count; k++) {
        kw_vec3 p = kw_times(extent->half, extent->samples[k]);
        for (const kw_linear *cut = frame->cuts; cut < frame->cuts + frame->cut_count; cut++)
            p = kw_add_scaled(p, kw_greater(-kw_linear_at(cut, p), 0), cut->slope);
        p = kw_over(p, extent->half);
        points[k] = frame->cut_count > 0 ? (kw_vec3){kw_clamp(p.x, -1, 1), kw_clamp(p.y, -1, 1),
                                                     kw_clamp(p.z, -1, 1)}
                                         : extent->samples[k];
    }
}

static kw_status place_camera(const kw_combs *combs, kw_frame *frame, kw_error *error)
{
    const size_t count = frame->extent->sample_count;
    kw_vec3 *samples =
        calloc(count + MOST_NET_POINTS + 9 + (combs ? combs->point_count : 0), sizeof *samples);
    if (!samples)
        return KW_OUT_OF_MEMORY(error);
    kw_vec3 *extras = samples + count;
    list_samples(frame, samples);
    kw_framing framing = {{samples, extras},
                          {count, list_extras(frame, extras)},
                          .aspect = (double)frame->size[0] / frame->size[1]};
    for (size_t k = 0; combs && k < combs->point_count; k++)
        extras[framing.counts[1]++] = combs->points[k];
    kw_chart_leave_room(frame, framing.room);
    kw_camera_fit(&frame->view.camera, &framing, frame->scale);
    for (int k = 0; k < MOST_REFITS && kw_chart_widen_margins(frame, framing.room); k++)
        kw_camera_fit(&frame->view.camera, &framing, frame->scale);
    free(samples);
    return KW_OK;
}

// Measurements scatter about a smooth fit, so the axes of their graph reach out to them. That is by
// at most the model's own size, or one stray point would leave it no room.
static kw_box axes_with_data(const kw_frame *frame)
{
    const kw_view *view = &frame->view;
    kw_box axes = {{-1, -1, -1}, {1, 1, 1}};
    const bool shown = view->data_points && view->axes && !view->plain &&
                       frame->extent->true_y.likeness != KW_LIKENESS_UNKNOWN;
    for (size_t n = 0; shown && n < frame->scene->count; n++) {
        const kw_object *object = frame->scene->objects[n];
        const kw_affine to_box =
            kw_extent_after(frame->extent, kw_affine_after(object->map, object->data.to_model));
        const kw_box box = kw_affine_box(&to_box, object->data.box);
        for (int k = 0; k < 2 && !object->hidden && object->data.count > 0; k++) {
            const kw_vec3 p = k ? box.max : box.min;
            axes = kw_box_include(
                axes, (kw_vec3){kw_clamp(p.x, -3, 3), kw_clamp(p.y, -3, 3), kw_clamp(p.z, -3, 3)});
        }
    }
    return axes;
}

static void choose_proportions(kw_frame *frame)
{
    const kw_view *view = &frame->view;
    const kw_extent *extent = frame->extent;
    const kw_box axes = frame->axes = axes_with_data(frame);
    kw_vec3 stretch =
        kw_extent_stretch(extent, kw_shape_model(frame->lead), view->aspect, view->z_scale);
    if (view->aspect > 0 || (view->aspect == 0 && extent->true_y.likeness == KW_LIKENESS_UNLIKE))
        stretch.y *=
            (axes.max.x - axes.min.x) / (axes.max.y - axes.min.y); // the sides are the axes'
    frame->scale = kw_extent_scene_scale(extent, stretch);
    frame->report.z_scale = view->z_scale > 0 ? view->z_scale : stretch.z / extent->true_z.ratio;
    frame->report.y_scale = stretch.y / extent->true_y.ratio;
}

// How far all that is drawn extends from the origin, in scene units.
static double reach_of(const kw_frame *frame)
{
    double reach = 1;
    KW_FOR_PLACINGS (object, placing, frame->scene) {
        const kw_affine to_box =
            kw_extent_after(frame->extent, kw_part_to_scene(object, placing, placing->part));
        const kw_box box = kw_affine_box(&to_box, placing->part->hull);
        const kw_vec3 farthest = {kw_greater(box.max.x, -box.min.x),
                                  kw_greater(box.max.y, -box.min.y),
                                  kw_greater(box.max.z, -box.min.z)};
        reach = kw_greater(reach, kw_length(kw_times(frame->scale, farthest)));
    }
    return 1.05 * reach + KW_LONGEST_TOOTH * frame->view.comb;
}

static kw_status use_own_camera(kw_frame *frame, bool shared, kw_error *error)
{
    kw_view *view = &frame->view;
    choose_proportions(frame);
    kw_combs *combs = view->comb > 0 ? kw_combs_make(frame) : NULL;
    for (size_t k = 0; combs && k < combs->point_count; k++)
        frame->axes = kw_box_include(frame->axes, combs->points[k]);
    const kw_status status = view->camera.distance > 0 ? KW_OK : place_camera(combs, frame, error);
    free(combs);
    KW_TRY(status);
    const kw_camera *lod = view->frozen.distance > 0 ? &view->frozen : &view->camera;
    const double reach = reach_of(frame);
    frame->turn = kw_camera_to_eye(&view->camera);
    frame->to_eye =
        kw_affine_after(frame->turn, kw_affine_scaling(kw_over(frame->scale, frame->extent->half),
                                                       (kw_vec3){0, 0, 0}));
    frame->lens = kw_camera_lens(&view->camera, frame->size, reach, shared);
    frame->lod_lens = kw_camera_lens(lod, frame->size, reach, false);
    if (lod != &view->camera)
        frame->to_lod = kw_affine_after(kw_camera_to_eye(lod), kw_similarity_inverse(&frame->turn));
    return KW_OK;
}

static kw_status use_host_camera(kw_frame *frame, kw_error *error)
{
    kw_affine to_eye;
    KW_TRY(kw_lens_of_host(frame->view.host, kw_gl_output_current().zero_to_one, &frame->lens,
                           &to_eye, error));
    frame->lod_lens = frame->lens;
    frame->to_eye = kw_affine_after(to_eye, kw_affine_shift(frame->extent->centre));
    frame->turn =
        (kw_affine){kw_normalize(to_eye.x), kw_normalize(to_eye.y), .z = kw_normalize(to_eye.z)};
    frame->scale = kw_extent_scene_scale(frame->extent, (kw_vec3){1, 1, 1});
    frame->report.z_scale = frame->report.y_scale = 1;
    return KW_OK;
}

static kw_linear cut_of(const kw_frame *frame, const kw_plane *plane)
{
    const kw_vec3 normal = kw_normalize(plane->normal);
    kw_linear cut = {kw_scale(-1, normal),
                     kw_dot(normal, kw_sub(plane->point, frame->extent->centre))};
    double least = INFINITY;
    for (size_t k = 0; k < frame->scene->count; k++) {
        const kw_object *object = frame->scene->objects[k];
        const kw_linear own = kw_linear_before(&cut, &object->map);
        least = kw_lesser(least, kw_linear_reach(&own, object->shape->extent.half));
    }
    least = frame->scene->count > 0 ? least : 1;
    cut.offset -= cut_inset * exp2(round(log2(least))); // rounded, so that it stays as objects turn
    return cut;
}

// A camera that is placed stands still, and so do a host's colours while its objects only move.
static kw_status keep_measured(kw_scene *scene, const kw_view *view, kw_error *error)
{
    if (scene->count == 0)
        return view->host ? KW_OK : KW_FAIL(error, KW_ERROR_ARGUMENT, "the renderer has no model");
    const bool stale = view->host ? scene->regrouped : scene->moved && view->camera.distance == 0;
    return stale || !scene->extent.samples ? kw_scene_measure(scene, error) : KW_OK;
}

static kw_status choose_back_end(const kw_renderer *renderer, kw_back_end *back_end,
                                 kw_error *error)
{
    if (*back_end == KW_BACK_END_TESSELLATION && !GLEW_VERSION_4_1)
        return KW_FAIL(error, KW_ERROR_GRAPHICS,
                       "tessellation needs OpenGL 4.1, which %s lacks; it can draw with grids",
                       renderer->device);
    if (*back_end == KW_BACK_END_AUTO)
        *back_end = GLEW_VERSION_4_1 ? KW_BACK_END_TESSELLATION : KW_BACK_END_GRIDS;
    return KW_OK;
}

kw_status kw_frame_plan(const kw_renderer *renderer, const kw_view *view, int width, int height,
                        bool shared, kw_frame *frame, kw_error *error)
{
    kw_scene *scene = (kw_scene *)&renderer->scene; // only its measurements change
    const double started = kw_clock();
    KW_TRY(kw_view_check(view, width, height, error));
    KW_TRY(keep_measured(scene, view, error));
    *frame = (kw_frame){*view,
                        {width, height},
                        scene,
                        scene->count > 0 ? &scene->extent : &nothing.extent,
                        scene->count > 0 ? scene->objects[0]->shape : &nothing,
                        .to_lod = kw_affine_shift((kw_vec3){0, 0, 0}),
                        .report.level = view->level,
                        .pixel_size = 1};
    frame->view.plain |= view->host != NULL;
    frame->view.exact_normals &= !view->moving;
    frame->started = started;
    KW_TRY(choose_back_end(renderer, &frame->view.back_end, error));
    frame->region = kw_whole_picture(frame);
    for (int k = 0; k < KW_MAX_CLIP_PLANES; k++)
        if (kw_length(view->clip[k].normal) > 0)
            frame->cuts[frame->cut_count++] = cut_of(frame, &view->clip[k]);
    kw_colouring_survey(frame);
    KW_TRY(view->host ? use_host_camera(frame, error) : use_own_camera(frame, shared, error));
    frame->gain = kw_lens_magnification(&frame->lod_lens, frame->size) /
                  (stitching_allowance * view->pixel_error);
    return KW_OK;
}

kw_status kw_renderer_aim(const kw_renderer *renderer, kw_view *view, int width, int height,
                          kw_error *error)
{
    KW_REQUIRE(renderer, error);
    KW_REQUIRE(view, error);
    kw_view loose = *view;
    loose.camera.distance = 0;
    loose.host = NULL;
    kw_frame frame;
    KW_TRY(kw_frame_plan(renderer, &loose, width, height, true, &frame, error));
    view->camera = frame.view.camera;
    return KW_OK;
}

kw_status kw_renderer_projection(const kw_renderer *renderer, const kw_view *view, int width,
                                 int height, kw_projection *projection, kw_error *error)
{
    KW_REQUIRE(renderer, error);
    KW_REQUIRE(view, error);
    KW_REQUIRE(projection, error);
    kw_frame frame;
    KW_TRY(kw_frame_plan(renderer, view, width, height, true, &frame, error));
    *projection =
        (kw_projection){frame.extent->centre,
                        view->host ? (kw_vec3){1, 1, 1} : kw_over(frame.scale, frame.extent->half),
                        .axes = frame.lead->axes};
    const kw_linear *const rows[] = {&frame.lens.x, &frame.lens.y, &frame.lens.z, &frame.lens.w};
    for (int row = 0; row < 4; row++) {
        const kw_linear own = kw_linear_before(rows[row], view->host ? &frame.to_eye : &frame.turn);
        for (int column = 0; column < 4; column++)
            projection->scene_to_clip[column][row] =
                column < 3 ? kw_coordinate(own.slope, column) : own.offset;
    }
    return KW_OK;
}
