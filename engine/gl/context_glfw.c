// Where there is no EGL, a context for pictures is that of a hidden window.
#include "common/try.h"
#include "knotwork/render.h"

#if !KNOTWORK_EGL
#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

kw_status kw_context_create(kw_context **context, kw_error *error)
{
    KW_REQUIRE_RESULT(context, error);
    GLFWwindow *window = NULL;
    for (int major = 4; major >= 3 && !window && glfwInit(); major--) {
        glfwWindowHint(GLFW_VISIBLE, GLFW_FALSE);
        glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, major);
        glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, major == 4 ? 1 : 3);
        glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
        glfwWindowHint(GLFW_OPENGL_FORWARD_COMPAT, GLFW_TRUE);
        window = glfwCreateWindow(16, 16, "Knotwork", NULL, NULL);
        glfwDefaultWindowHints();
    }
    *context = (kw_context *)window;
    if (!window)
        return KW_FAIL(error, KW_ERROR_GRAPHICS,
                       "without EGL, pictures need a display that offers OpenGL 3.3");
    glfwMakeContextCurrent(window);
    return KW_OK;
}

int kw_context_device_count(void)
{
    return 1;
}

kw_status kw_context_create_on(int device, kw_context **context, kw_error *error)
{
    KW_REQUIRE_RESULT(context, error);
    KW_TRY(kw_check_range("`kw_context_create_on.device`", device, 0, 0, error));
    return kw_context_create(context, error);
}

// GLFW is left running, as the caller may have windows too.
void kw_context_destroy(kw_context *context)
{
    if (context)
        glfwDestroyWindow((GLFWwindow *)context);
}
#endif
