// Planning a frame from a view, and drawing it.
#include "glaze.h"
#include "knotwork/support/try.h"
#include "knotwork/vessel.h"
#include "patches.h"

kw_view kw_view_defaults(void)
{
    return (kw_view){.camera = {.azimuth = 32, .elevation = 33, .field_of_view = 24},
                     .glaze = kw_design_defaults().glaze,
                     .clear = true,
                     .antialias = true};
}

kw_view kw_view_for(const kw_model *model)
{
    kw_view view = kw_view_defaults();
    if (kw_model_design(model)) {
        view.colouring = KW_COLOUR_GLAZE;
        view.glaze = kw_model_design(model)->glaze;
        view.camera.azimuth = 24;
        view.camera.elevation = 21;
    }
    return view;
}

static kw_status check_view(const kw_renderer *renderer, const kw_view *view, int width, int height,
                            kw_error *error)
{
    if (renderer->scene.tiling.group_count == 0)
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "the renderer has no model");
    if (width < 1 || height < 1 || width > KW_MAX_IMAGE_SIDE || height > KW_MAX_IMAGE_SIDE)
        return KW_FAIL(error, KW_ERROR_ARGUMENT,
                       "the size is %d x %d; each side must be from 1 to %d", width, height,
                       KW_MAX_IMAGE_SIDE);
    if (view->level < 0 || view->level > KW_MAX_LEVEL)
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "level is %d; it must be from 1 to %d",
                       view->level, KW_MAX_LEVEL);
    if (!(view->z_scale >= 0 && view->z_scale <= KW_MAX_COORDINATE))
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "z_scale is %g; it must be from 0 to %g",
                       view->z_scale, KW_MAX_COORDINATE);
    if ((unsigned)view->colouring > KW_COLOUR_GLAZE)
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "colouring is not a kw_colouring");
    return kw_camera_check(&view->camera, error);
}

static bool has_shadow(const kw_view *view)
{
    return view->colouring == KW_COLOUR_GLAZE && !view->plain;
}

// The share of the picture's width or height that a framed model takes.
static double fill_of(const kw_view *view)
{
    return has_shadow(view) ? 0.8 : 0.9;
}

kw_status kw_renderer_frame(const kw_renderer *renderer, kw_view *view, int width, int height,
                            kw_error *error)
{
    KW_TRY(check_view(renderer, view, width, height, error));
    const kw_shape *shape = &renderer->scene.shape;
    kw_camera_fit(&view->camera, shape, kw_shape_scene_scale(shape, view->z_scale),
                  (double)width / height, fill_of(view));
    return KW_OK;
}

kw_status kw_frame_plan(const kw_renderer *renderer, const kw_view *view, int width, int height,
                        kw_frame *frame, kw_error *error)
{
    KW_TRY(check_view(renderer, view, width, height, error));
    const kw_scene *scene = &renderer->scene;
    // Edges can be told apart only on triangles of many pixels.
    const double pixels = kw_lesser((double)width * height, 2e7) / (view->wireframe ? 200 : 1);
    const double level =
        view->level > 0 ? view->level : kw_patches_choose_level(&scene->tiling, pixels);
    const double triangles = kw_patches_count_triangles(&scene->tiling, level);
    if (triangles > KW_MAX_TRIANGLES)
        return KW_FAIL(error, KW_ERROR_LIMIT,
                       "level %g makes %.0f triangles, and the limit is %d; the highest level for "
                       "this model is %.0f",
                       level, triangles, KW_MAX_TRIANGLES,
                       floor(level * sqrt(KW_MAX_TRIANGLES / triangles)));
    *frame =
        (kw_frame){.view = *view,
                   .scale = kw_shape_scene_scale(&scene->shape, view->z_scale),
                   .pixel_size = 1,
                   .report = {.level = level,
                              .z_scale = view->z_scale > 0 ? view->z_scale : scene->shape.stretch.z,
                              .triangles = (size_t)triangles}};
    if (view->camera.distance == 0)
        kw_camera_fit(&frame->view.camera, &scene->shape, frame->scale, (double)width / height,
                      fill_of(view));
    return KW_OK;
}

static void clear(const kw_view *view)
{
    const float shade = view->plain ? 0 : 1, farthest = 1;
    glClearBufferfv(GL_COLOR, 0, (const float[]){shade, shade, shade, shade});
    glClearBufferfv(GL_DEPTH, 0, &farthest);
}

kw_status kw_frame_draw(kw_renderer *renderer, kw_frame *frame, const kw_region *region,
                        kw_error *error)
{
    kw_camera_matrices(&frame->view.camera, frame->scale, region, &frame->matrices);
    glViewport(0, 0, region->size[0], region->size[1]);
    if (frame->view.clear)
        clear(&frame->view);
    glEnable(GL_DEPTH_TEST);
    KW_TRY(kw_patches_submit(renderer, frame, &(kw_pass){0}, error));
    return has_shadow(&frame->view) ? kw_glaze_draw_shadow(renderer, frame, region, error) : KW_OK;
}

kw_status kw_renderer_draw(kw_renderer *renderer, const kw_view *view, int width, int height,
                           kw_frame_report *report, kw_error *error)
{
    kw_frame frame;
    KW_TRY(kw_frame_plan(renderer, view, width, height, &frame, error));
    const kw_region whole = {.picture = {width, height}, .size = {width, height}};
    kw_gl_state saved;
    kw_gl_enter(&saved);
    KW_TRY(kw_gl_leave(&saved, kw_frame_draw(renderer, &frame, &whole, error), error));
    if (report)
        *report = frame.report;
    return KW_OK;
}
