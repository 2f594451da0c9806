// One context and renderer for all the tests of a program.
#pragma once

#include "common/affine.h"
#include "knotwork/pick.h"
#include "knotwork/scene.h"
#include "support/shapes.h"

#include <GL/glew.h>
#include <unistd.h>

static kw_context *context;
static kw_renderer *renderer;

static kw_scene *scene;

// Any message from the driver ends the program, as it may come from a thread of its own.
static void GLAPIENTRY complain(GLenum source, GLenum type, GLuint id, GLenum severity,
                                GLsizei length, const GLchar *message,
                                __attribute__((unused)) const void *user)
{
    fprintf(stderr, "OpenGL says (%x, %x, %u, %x): %.*s\n", source, type, id, severity, length,
            message);
    abort();
}

static inline int start_graphics(__attribute__((unused)) void **state)
{
    OK(kw_context_create(&context, &failure));
    OK(kw_renderer_create(&renderer, &failure));
    scene = kw_renderer_scene(renderer);
    const char *driver = getenv("KNOTWORK_TEST_DRIVER");
    char found[256];
    snprintf(found, sizeof found, "%s, %s", glGetString(GL_RENDERER), glGetString(GL_VERSION));
    CHECK(!driver || strstr(found, driver), "the driver is %s, and not %s", found, driver);
    glEnable(GL_DEBUG_OUTPUT);
    glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
    glDebugMessageControl(GL_DONT_CARE, GL_DONT_CARE, GL_DONT_CARE, 0, NULL, GL_TRUE);
    glDebugMessageControl(GL_DONT_CARE, GL_DONT_CARE, GL_DEBUG_SEVERITY_NOTIFICATION, 0, NULL,
                          GL_FALSE);
    glDebugMessageCallback(complain, NULL);
    return 0;
}

static inline int stop_graphics(__attribute__((unused)) void **state)
{
    kw_renderer_destroy(renderer);
    kw_context_destroy(context);
    return 0;
}

/// Skips the test if the file is absent.
static inline kw_model *shared_model(const char *name)
{
    char path[512];
    kw_model *model;
    snprintf(path, sizeof path, SHARED_DATA "/%s", name);
    if (access(path, R_OK) != 0)
        skip();
    OK(kw_model_read(path, &model, &failure));
    return keep_model(model);
}

static inline kw_object *add(const kw_model *model, kw_transform transform)
{
    kw_object *object;
    OK(kw_scene_add(scene, model, &object, &failure));
    OK(kw_object_set_transform(object, transform, &failure));
    return object;
}

static inline kw_object *repeat(const kw_object *original, kw_transform transform)
{
    kw_object *object;
    OK(kw_scene_add_instance(scene, original, &object, &failure));
    OK(kw_object_set_transform(object, transform, &failure));
    return object;
}

static inline kw_transform shift(double x, double y, double z)
{
    return kw_transform_translation(xyz(x, y, z));
}

static inline kw_vec3 mapped(kw_transform transform, kw_vec3 point)
{
    const kw_affine map = kw_affine_of(transform);
    return kw_affine_point(&map, point);
}

/// It turns, stretches unevenly, may mirror, and moves by up to `reach`.
static inline kw_transform random_transform(kw_random *random, double reach)
{
    const kw_vec3 factors = {kw_random_between(random, 0.5, 2) *
                                 (kw_random_between(random, 0, 1) < 0.5 ? -1 : 1),
                             kw_random_between(random, 0.5, 2), kw_random_between(random, 0.5, 2)};
    const kw_transform turn = kw_transform_rotation((kw_axis){.direction = random_point(random, 1)},
                                                    kw_random_between(random, 0, 360));
    return kw_transform_then(kw_transform_then(turn, kw_transform_scaling(factors, xyz(0, 0, 0))),
                             kw_transform_translation(random_point(random, reach)));
}

/// From -1 to 1 in x and y, facing up.
static inline kw_model *square(void)
{
    return ramp((kw_box){{-1, -1, 0}, {1, 1, 0}}, (size_t[]){2, 2}, NULL);
}

/// Looks down on x and y from -2 to 2, and sees z from -10 to 10.
static const kw_host_camera overhead = {
    {{1}, {0, 1}, {0, 0, 1}, {0, 0, 0, 1}}, {{0.5}, {0, 0.5}, {0, 0, -0.1}, {0, 0, 0, 1}}, false};

/// A framebuffer, which is left bound.
typedef struct canvas {
    GLuint framebuffer, buffers[3];
    int width, height;
} canvas;

static inline canvas bind_canvas(int width, int height, int samples)
{
    const GLenum formats[] = {GL_RGBA8, GL_RGBA8, GL_DEPTH32F_STENCIL8},
                 places[] = {GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1,
                             GL_DEPTH_STENCIL_ATTACHMENT};
    canvas c = {.width = width, .height = height};
    glGenFramebuffers(1, &c.framebuffer);
    glGenRenderbuffers(3, c.buffers);
    glBindFramebuffer(GL_FRAMEBUFFER, c.framebuffer);
    for (int k = 0; k < 3; k++) {
        glBindRenderbuffer(GL_RENDERBUFFER, c.buffers[k]);
        glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, formats[k], width, height);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, places[k], GL_RENDERBUFFER, c.buffers[k]);
    }
    glViewport(0, 0, width, height);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    return c;
}

/// Its pixels, as they are stored, with the top row first. It is bound again afterwards.
static inline kw_image read_canvas(const canvas *c)
{
    kw_image image = {c->width, c->height, scratch((size_t)c->width * (size_t)c->height, 4)};
    const canvas plain = bind_canvas(c->width, c->height, 0);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, c->framebuffer);
    glBlitFramebuffer(0, 0, c->width, c->height, 0, 0, c->width, c->height, GL_COLOR_BUFFER_BIT,
                      GL_NEAREST);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, plain.framebuffer);
    for (int y = 0; y < c->height; y++)
        glReadPixels(0, c->height - 1 - y, c->width, 1, GL_RGBA, GL_UNSIGNED_BYTE,
                     image.pixels + (ptrdiff_t)4 * y * c->width);
    glDeleteFramebuffers(1, &plain.framebuffer);
    glDeleteRenderbuffers(3, plain.buffers);
    glBindFramebuffer(GL_FRAMEBUFFER, c->framebuffer);
    return image;
}

/// A view in which a pixel is either covered or not.
static inline kw_view sharp_view(int level)
{
    kw_view view = kw_view_defaults();
    view.level = level;
    view.plain = true;
    view.antialias = false;
    return view;
}

static inline kw_image picture(const kw_view *view, int width, int height)
{
    kw_image image = {width, height, scratch((size_t)width * (size_t)height, 4)};
    OK(kw_renderer_picture(renderer, view, &image, NULL, &failure));
    return image;
}

static inline kw_frame_report report_of(const kw_view *view, int width, int height)
{
    kw_frame_report report;
    kw_image image = {width, height, scratch((size_t)width * (size_t)height, 4)};
    OK(kw_renderer_picture(renderer, view, &image, &report, &failure));
    return report;
}

/// Where a point of the model is, in pixels from the top left corner. z is from -1 to 1 in view.
static inline kw_vec3 project(const kw_projection *p, int width, int height, kw_vec3 point)
{
    const kw_vec3 offset = kw_sub(point, p->origin);
    const double own[] = {offset.x * p->scale.x, offset.y * p->scale.y, offset.z * p->scale.z, 1};
    double clip[4] = {0};
    for (int k = 0; k < 16; k++)
        clip[k % 4] += p->scene_to_clip[k / 4][k % 4] * own[k / 4];
    return xyz(width * (1 + clip[0] / clip[3]) / 2, height * (1 - clip[1] / clip[3]) / 2,
               clip[3] > 0 ? clip[2] / clip[3] : 2);
}

/// Hills on a square of side 100 with its corner at `corner`, interpolated on size x size.
static inline kw_surface *hills(size_t size, kw_vec3 corner)
{
    double *x = scratch(size, sizeof *x), *y = scratch(size, sizeof *y);
    double *heights = scratch(size * size, sizeof *heights);
    const double step = 1 / (double)(size - 1);
    for (size_t i = 0; i < size; i++) {
        x[i] = corner.x + 100 * step * (double)i;
        y[i] = corner.y + 100 * step * (double)i;
        for (size_t j = 0; j < size; j++)
            heights[i * size + j] = corner.z + 25 * franke(step * (double)i, step * (double)j) +
                                    sin(40 * step * (double)i) * sin(31 * step * (double)j);
    }
    kw_surface *surface;
    OK(kw_fit_grid(&(kw_grid){{size, size}, heights, .x = x, .y = y}, NULL, &surface, NULL,
                   &failure));
    return keep_surface(surface);
}

static inline const unsigned char *pixel(const kw_image *image, int x, int y)
{
    return image->pixels + 4 * ((ptrdiff_t)y * image->width + x);
}

/// The share of pixels that differ by more than drivers do.
static inline double changed(const kw_image *a, const kw_image *b)
{
    double count = 0;
    for (int k = 0; k < 4 * a->width * a->height; k += 4) {
        bool differs = false;
        for (int n = k; n < k + 4; n++)
            differs |= abs(a->pixels[n] - b->pixels[n]) > 12;
        count += differs;
    }
    return count / (a->width * a->height);
}

static inline double covered(const kw_image *image)
{
    double sum = 0;
    for (int k = 0; k < image->width * image->height; k++)
        sum += image->pixels[4 * k + 3] / 255.0;
    return sum;
}

/// Each channel of a pixel is within 2 of these.
#define COLOUR_IS(image, x, y, ...)                                                                \
    for (int channel = 0; channel < 4; channel++)                                                  \
    NEAR((double)pixel(image, x, y)[channel], ((const double[]){__VA_ARGS__})[channel], 2)
