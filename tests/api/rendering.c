// render.h, material.h, scene.h and pick.h.
#include "api/trials.h"
#include "knotwork/pick.h"
#include "knotwork/scene.h"

#include <GL/glew.h>

#define THE_RENDERER NEEDED(the.renderer)
#define SIDE INT(32, -1, 0, INT_MAX)
#define REPORT OPTIONAL(&(kw_frame_report){0})

static kw_camera camera = {.field_of_view = 30, .distance = 3};

/// Whether the camera has moved. It is then put back.
static bool moved(void)
{
    const bool still = camera.azimuth == 0 && camera.elevation == 0 && camera.distance == 3 &&
                       camera.target.x == 0 && camera.target.z == 0;
    camera = (kw_camera){.field_of_view = 30, .distance = 3};
    return !still;
}

static const kw_material *material(void)
{
    static kw_material own;
    own = (kw_material){.roughness = NUMBER(0.5, -1, 2),
                        .metal = NUMBER(0.5, -1, 2),
                        .transparency = NUMBER(0, -1, 2)};
    return &own;
}

/// A view that is about to be aimed may have any distance and target.
static kw_view *view(bool aimed)
{
    static kw_view view;
    view = kw_view_defaults();
    view.camera.azimuth = FINITE(view.camera.azimuth);
    view.camera.elevation = NUMBER(view.camera.elevation, 91);
    view.camera.field_of_view = NUMBER(view.camera.field_of_view, 0, 151);
    if (aimed) {
        view.camera.distance = NUMBER(view.camera.distance, -1);
        view.camera.target.x = FINITE(view.camera.target.x);
    }
    view.frozen.distance = NUMBER(view.frozen.distance, -1);
    view.z_scale = NUMBER(view.z_scale, -1);
    view.aspect = NUMBER(view.aspect, -2);
    view.pixel_error = NUMBER(view.pixel_error, 0, 1001);
    view.level = INT(view.level, -1, KW_MAX_LEVEL + 1);
    view.spacing = ENUM(view.spacing, KW_SPACING_ODD);
    view.colouring = ENUM(view.colouring, KW_COLOUR_OWN);
    view.colour_map = ENUM(view.colour_map, KW_MAP_BALANCE);
    view.range.max = FINITE(view.range.max);
    view.warnings.overhang = EXCEPT(view.warnings.overhang, NAN);
    view.background = ENUM(view.background, KW_BACKGROUND_TRANSPARENT);
    view.contour_step = NUMBER(view.contour_step, -1);
    view.curve_width = NUMBER(view.curve_width, -1);
    view.comb = NUMBER(view.comb, -1);
    view.back_end = ENUM(view.back_end, KW_BACK_END_GRIDS);
    view.clip[5].normal.x = FINITE(0);
    static kw_light light;
    light = (kw_light){ENUM(KW_LIGHT_SUN, KW_LIGHT_AMBIENT),
                       {NUMBER(1, 0), 0, 0},
                       .strength = NUMBER(1, -1),
                       .distance = NUMBER(0, -1)};
    view.lights = NEEDED(&light);
    view.light_count = SIZE(1, KW_MAX_LIGHTS + 1);
    view.material = material();
    return NEEDED(&view);
}

static void count_triangles(void *count, __attribute__((unused)) const kw_drawn_vertex *vertices,
                            size_t triangles)
{
    *(size_t *)count += triangles;
}

/// A context with no window has no framebuffer of its own. This one goes with the context.
static void bind_framebuffer(void)
{
    const GLenum formats[] = {GL_RGBA8, GL_DEPTH_COMPONENT24};
    const GLenum attachments[] = {GL_COLOR_ATTACHMENT0, GL_DEPTH_ATTACHMENT};
    GLuint framebuffer, buffers[2];
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glGenRenderbuffers(2, buffers);
    for (int k = 0; k < 2; k++) {
        glBindRenderbuffer(GL_RENDERBUFFER, buffers[k]);
        glRenderbufferStorage(GL_RENDERBUFFER, formats[k], 32, 32);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachments[k], GL_RENDERBUFFER, buffers[k]);
    }
}

static void views(void)
{
    EFFECT(kw_camera_orbit(NEEDED(&camera), FINITE(10), FINITE(20)), moved());
    EFFECT(kw_camera_zoom(NEEDED(&camera), NUMBER(2, 0, -1)), moved());
    EFFECT(kw_camera_pan(NEEDED(&camera), FINITE(0.1), FINITE(0.2)), moved());
    VALUE(kw_view_defaults().pixel_error);
    VALUE(kw_view_for(NEEDED(model_of(the.surface))).axes);
}

static kw_scene *scene;
static kw_object *object;

#define THE_OBJECT NEEDED(object)

/// Whether the scene has lost objects since it had two. It then has two again.
static bool has_shrunk(void)
{
    const bool shrunk = kw_scene_object_count(scene) < 2;
    kw_scene_clear(scene);
    OK(kw_scene_add(scene, model_of(the.surface), &object, &failure));
    OK(kw_scene_add_instance(scene, object, NULL, &failure));
    return shrunk;
}

static bool was_hidden(void)
{
    const bool hidden = !kw_object_is_visible(object);
    kw_object_set_visible(object, true);
    return hidden;
}

static bool had_user_data(void)
{
    const bool had = kw_object_user_data(object) != NULL;
    kw_object_set_user_data(object, NULL);
    return had;
}

static void scenes(void)
{
    scene = kw_renderer_scene(the.renderer);
    has_shrunk();
    VALUE(kw_renderer_scene(THE_RENDERER));
    VALUE(kw_scene_object_count(NEEDED(scene)));
    VALUE(kw_scene_object(NEEDED(scene), INDEX(1, 2)));
    EFFECT(kw_scene_remove(NEEDED(scene), THE_OBJECT), has_shrunk());
    EFFECT(kw_scene_clear(NEEDED(scene)), has_shrunk());
    STATUS(kw_scene_add(NEEDED(scene), NEEDED(the.model), OPTIONAL(&(kw_object *){0}), error));
    STATUS(kw_scene_add_instance(NEEDED(scene), THE_OBJECT, OPTIONAL(&(kw_object *){0}), error));
    STATUS(kw_object_set_transform(
        THE_OBJECT, (kw_transform){{{NUMBER(1, 0)}, {0, 1}, {0, 0, 1, FINITE(1)}}}, error));
    VALUE(kw_object_transform(THE_OBJECT));
    VALUE(kw_object_is_visible(THE_OBJECT));
    EFFECT(kw_object_set_visible(THE_OBJECT, false), was_hidden());
    EFFECT(kw_object_set_user_data(THE_OBJECT, scene), had_user_data());
    kw_object_set_user_data(object, scene);
    VALUE(kw_object_user_data(THE_OBJECT));
}

static void edits(void)
{
    static const kw_vec3 net[25];
    static unsigned char texel[4];
    VALUE(kw_material_preset(KW_PRESET_GOLD).metal);
    STATUS(kw_object_set_material(THE_OBJECT, OPTIONAL(material()), error));
    STATUS(kw_object_set_face_material(THE_OBJECT, INDEX(0, 1), OPTIONAL(material()), error));
    STATUS(kw_object_set_data(THE_OBJECT, NEEDED(net), 1, error));
    STATUS(kw_object_set_field(
        THE_OBJECT,
        OPTIONAL((&(kw_scalar_field){NEEDED(the.surface), .resolution = INT(4, -1, 1, 4097)})),
        error));
    STATUS(kw_object_set_picture(THE_OBJECT,
                                 OPTIONAL((&(kw_image){INT(1, 0, INT_MAX), 1, NEEDED(texel)})),
                                 OPTIONAL(&(kw_transform){{{FINITE(1)}}}), error));
    STATUS(kw_object_move_point(THE_OBJECT, INDEX(0, 1), INDEX(1, 5), INDEX(2, 5),
                                POINT(0.2, 0.5, 1), error));
    STATUS(kw_object_move_points(THE_OBJECT, INDEX(0, 1), NEEDED(net), SIZE(25, 24, 26), error));
    STATUS(kw_object_replace(THE_OBJECT, NEEDED(the.model), error));
}

static void picks(void)
{
    static const float matrix[16] = {1};
    kw_point_pick point;
    size_t count;
    VALUE(kw_host_camera_from(NEEDED(matrix), NEEDED(&matrix[0])).view[0][0]);
    STATUS(kw_renderer_pick(THE_RENDERER, view(true), SIDE, SIDE, (kw_vec2){FINITE(16), 16},
                            NEEDED(&(kw_pick){0}), error));
    STATUS(kw_renderer_pick_point(THE_RENDERER, view(true), SIDE, SIDE, (kw_vec2){16, FINITE(16)},
                                  NUMBER(4, -1), NEEDED(&point), error));
    STATUS(kw_renderer_pick_points(THE_RENDERER, view(true), SIDE, SIDE, (kw_vec2){FINITE(0), 0},
                                   (kw_vec2){9, FINITE(9)}, NEEDED(&point), 1, NEEDED(&count),
                                   error));
}

void render_rows(void)
{
    static unsigned char pixels[32 * 32 * 4];
    size_t triangles = 0;
    views();
    STATUS(kw_context_create(NEW(context), error));
    STATUS(kw_context_create_on(INT(0, -1, 99), NEW(context), error));
    VALUE(kw_context_device_count());
    DESTROY(kw_context_destroy);
    OK(kw_context_create(&the.context, &failure));
    STATUS(kw_renderer_create(NEW(renderer), error));
    DESTROY(kw_renderer_destroy);
    OK(kw_renderer_create(&the.renderer, &failure));
    VALUE(kw_renderer_device(THE_RENDERER));
    STATUS(kw_renderer_set_model(THE_RENDERER, NEEDED(the.model), error));
    STATUS(kw_renderer_move_point(THE_RENDERER, INDEX(0, 1), INDEX(1, 5), INDEX(2, 5),
                                  POINT(0.2, 0.5, 1), error));
    STATUS(kw_renderer_set_data(THE_RENDERER, NEEDED(&(kw_vec3){0.5, 0.5, ANY(1)}), 1, error));
    STATUS(kw_renderer_aim(THE_RENDERER, view(false), SIDE, SIDE, error));
    STATUS(kw_renderer_projection(THE_RENDERER, view(true), SIDE, SIDE, NEEDED(&(kw_projection){0}),
                                  error));
    STATUS(kw_renderer_picture(THE_RENDERER, view(true),
                               NEEDED(&(kw_image){SIDE, SIDE, NEEDED(pixels)}), REPORT, error));
    STATUS(kw_renderer_capture(THE_RENDERER, view(true), SIDE, SIDE, NEEDED(count_triangles),
                               &triangles, error));
    bind_framebuffer();
    STATUS(kw_renderer_draw(THE_RENDERER, view(true), SIDE, SIDE, REPORT, error));
    picks();
    scenes();
    edits();
}
