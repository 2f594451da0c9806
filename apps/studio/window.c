// The window, which is drawn only when something has changed.
#include "controls.h"
#include "knotwork/support/try.h"
#include "studio.h"

#include <stdio.h>

typedef struct studio {
    GLFWwindow *window;
    kw_renderer *renderer;
    controls controls;
    const char *name;
    bool drawn;
} studio;

static kw_status no_window(kw_error *error)
{
    const char *cause = NULL;
    glfwGetError(&cause);
    return KW_FAIL(error, KW_ERROR_GRAPHICS,
                   "cannot open a window (%s); with no display, ask for a picture: -o FILE.png",
                   cause ? cause : "no reason given");
}

static kw_status open_window(studio *s, int width, int height, kw_error *error)
{
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 4);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 1);
    glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
    glfwWindowHint(GLFW_OPENGL_FORWARD_COMPAT, true);
    glfwWindowHint(GLFW_SCALE_TO_MONITOR, true);
    glfwWindowHint(GLFW_SAMPLES, 4);
    s->window = glfwCreateWindow(width, height, "Knotwork", NULL, NULL);
    if (!s->window)
        return no_window(error);
    glfwMakeContextCurrent(s->window);
    glfwSwapInterval(1);
    controls_attach(&s->controls, s->window);
    return KW_OK;
}

static kw_status redraw(studio *s, kw_error *error)
{
    int width, height;
    glfwGetFramebufferSize(s->window, &width, &height);
    if (width == 0 || height == 0)
        return KW_OK; // minimised
    kw_view *view = &s->controls.view;
    kw_frame_report frame;
    kw_status status = kw_renderer_draw(s->renderer, view, width, height, &frame, error);
    while (status == KW_ERROR_LIMIT && s->drawn && view->pixel_error < 100) {
        controls_refine(view, 0.5); // + was pressed too often
        view->level = view->level == 1 ? 0 : view->level;
        status = kw_renderer_draw(s->renderer, view, width, height, &frame, error);
    }
    KW_TRY(status);
    glfwSwapBuffers(s->window);
    s->drawn = true;

    char title[512];
    snprintf(title, sizeof title, "%.300s - %s %g, %zu triangles - Knotwork", s->name,
             view->level > 0 ? "level" : "pixel error",
             view->level > 0 ? view->level : view->pixel_error, frame.triangles);
    glfwSetWindowTitle(s->window, title);
    return KW_OK;
}

static kw_status run(studio *s, const studio_exhibit *exhibit, kw_error *error)
{
    const int width = exhibit->size[0], height = exhibit->size[1];
    KW_TRY(open_window(s, width, height, error));
    KW_TRY(kw_renderer_create(&s->renderer, error));
    KW_TRY(kw_renderer_set_model(s->renderer, exhibit->model, error));
    KW_TRY(exhibit->add_data(exhibit->context, s->renderer, &s->controls.has_data));
    s->controls.has_data &= kw_model_surface_count(exhibit->model) == 1;
    KW_TRY(kw_renderer_frame(s->renderer, &s->controls.view, width, height, error));
    kw_camera_zoom(&s->controls.view.camera,
                   exhibit->zoom > 0 ? exhibit->zoom : 0.92); // room to turn
    s->controls.home = s->controls.view;
    while (!glfwWindowShouldClose(s->window)) {
        if (s->controls.stale) {
            s->controls.stale = false;
            KW_TRY(redraw(s, error));
        }
        glfwWaitEvents();
    }
    return KW_OK;
}

kw_status studio_show(const studio_exhibit *exhibit, kw_error *error)
{
    if (!glfwInit())
        return no_window(error);
    studio s = {.controls = {.view = exhibit->view, .stale = true}, .name = exhibit->name};
    const kw_status status = run(&s, exhibit, error);
    kw_renderer_destroy(s.renderer);
    glfwTerminate();
    return status;
}
