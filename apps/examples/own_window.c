// Draws a model in the caller's own window, on the caller's own background.
//
//   own_window MODEL [FRAMES]
#include <knotwork/knotwork.h>
#include <knotwork/render.h>

#include <GLFW/glfw3.h>
#include <stdlib.h>

static GLFWwindow *open_window(void)
{
    if (!glfwInit())
        return NULL;
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 4);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 1);
    glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
    glfwWindowHint(GLFW_SAMPLES, 4);
    GLFWwindow *window = glfwCreateWindow(640, 480, "Knotwork in our window", NULL, NULL);
    glfwMakeContextCurrent(window);
    return window;
}

// Each call of the renderer leaves OpenGL as it was, so the clear colour is set only once.
static kw_status spin(GLFWwindow *window, kw_renderer *renderer, kw_view view, long frames,
                      kw_error *error)
{
    kw_status status = KW_OK;
    view.clear = false;
    view.camera.steady = true;
    glClearColor(0.96F, 0.93F, 0.86F, 1);
    for (long k = 0; k != frames && status == KW_OK && !glfwWindowShouldClose(window); k++) {
        int width, height;
        glfwGetFramebufferSize(window, &width, &height);
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
        view.camera.azimuth = 30 * glfwGetTime();
        if (width > 0 && height > 0)
            status = kw_renderer_draw(renderer, &view, width, height, NULL, error);
        glfwSwapBuffers(window);
        glfwPollEvents();
    }
    return status;
}

int main(int count, char **words)
{
    GLFWwindow *window = count > 1 ? open_window() : NULL;
    if (!window) {
        fputs("own_window needs a model file, and a display with OpenGL 4.1\n", stderr);
        return 1;
    }
    kw_model *model;
    kw_renderer *renderer = NULL;
    kw_error error;
    kw_status status = kw_model_read(words[1], &model, &error);
    if (status == KW_OK)
        status = kw_renderer_create(&renderer, &error);
    if (status == KW_OK)
        status = kw_renderer_set_model(renderer, model, &error);
    if (status == KW_OK)
        status = spin(window, renderer, kw_view_for(model),
                      count > 2 ? strtol(words[2], NULL, 10) : -1, &error);
    if (status != KW_OK)
        fprintf(stderr, "%s\n", error.message);
    kw_renderer_destroy(renderer);
    kw_model_destroy(model);
    glfwTerminate();
    return status != KW_OK;
}
