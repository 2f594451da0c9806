// What the examples with a scene share: a window, a renderer in it, and their command line.
//
//   EXAMPLE [FRAMES [PICTURE.png]]
//
// With FRAMES it stops after so many, and can save the last.
#pragma once

#include <GL/glew.h>
#include <GLFW/glfw3.h>
#include <knotwork/knotwork.h>
#include <knotwork/scene.h>
#include <stdlib.h>

typedef struct window {
    GLFWwindow *glfw;
    kw_renderer *renderer;
    kw_scene *scene;
    int width, height; // in pixels
    double time;       // in seconds
    long frames_left;  // negative for no end
    const char *picture;
} window;

static kw_error error;

static inline void check(kw_status status)
{
    if (status != KW_OK) {
        fprintf(stderr, "%s\n", error.message);
        exit(1);
    }
}

static inline window window_open(const char *title, int count, char **words)
{
    glfwInit();
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 4);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 1);
    glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
    glfwWindowHint(GLFW_SAMPLES, 4);
    window w = {glfwCreateWindow(800, 600, title, NULL, NULL), .width = 800, .height = 600,
                .frames_left = count > 1 ? strtol(words[1], NULL, 10) : -1,
                .picture = count > 2 ? words[2] : NULL};
    glfwMakeContextCurrent(w.glfw);
    check(kw_renderer_create(&w.renderer, &error));
    glewInit();
    w.scene = kw_renderer_scene(w.renderer);
    glfwGetFramebufferSize(w.glfw, &w.width, &w.height);
    return w;
}

static inline void window_save(const window *w)
{
    kw_image *image;
    check(kw_image_create(w->width, w->height, &image, &error));
    for (int y = 0; y < w->height; y++)
        glReadPixels(0, w->height - 1 - y, w->width, 1, GL_RGBA, GL_UNSIGNED_BYTE,
                     image->pixels + (ptrdiff_t)4 * y * w->width);
    check(kw_image_write(image, w->picture, &error));
    kw_image_destroy(image);
}

/// Shows the frame that was drawn, and says whether another is wanted.
static inline bool window_next(window *w)
{
    if (--w->frames_left == 0 && w->picture)
        window_save(w);
    glfwSwapBuffers(w->glfw);
    do {
        glfwPollEvents();
        glfwGetFramebufferSize(w->glfw, &w->width, &w->height);
    } while (w->width == 0 || w->height == 0);
    w->time = w->frames_left < 0 ? glfwGetTime() : w->time + 0.1;
    return w->frames_left != 0 && !glfwWindowShouldClose(w->glfw);
}

static inline void window_close(const window *w)
{
    kw_renderer_destroy(w->renderer);
    glfwTerminate();
}

/// Adds a vase that is 2 high, and stands on the origin.
static inline kw_object *add_vase(kw_scene *scene)
{
    const kw_vec3 profile[] = {
        {0.35, 0, 0}, {0.62, 0.6, 0}, {0.45, 1.3, 0}, {0.24, 1.7, 0}, {0.36, 2, 0}};
    kw_design design = kw_design_defaults();
    design.profile = (kw_points){profile, .count = 5};
    design.wall = 0.04;
    kw_model *model;
    kw_object *object;
    check(kw_vessel_build(&design, &model, NULL, &error));
    check(kw_scene_add(scene, model, &object, &error));
    kw_model_destroy(model);
    return object;
}
