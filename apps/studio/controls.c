#include "controls.h"

#include "studio.h"

#include <math.h>

const char studio_controls[] = "  drag, or arrow keys            orbit\n"
                               "  right-, middle- or shift-drag  pan\n"
                               "  wheel, or Page Up and Down     zoom\n"
                               "  + and -                        double and halve the level\n"
                               "  W                              wireframe\n"
                               "  R                              back to the first view\n"
                               "  Esc or Q                       close\n";

static controls *changing(GLFWwindow *window)
{
    controls *state = glfwGetWindowUserPointer(window);
    state->stale = true;
    return state;
}

static bool pressed(GLFWwindow *window, int button)
{
    return glfwGetMouseButton(window, button) == GLFW_PRESS;
}

static void on_cursor(GLFWwindow *window, double x, double y)
{
    controls *state = glfwGetWindowUserPointer(window);
    int height;
    glfwGetWindowSize(window, NULL, &height);
    const double right = (x - state->cursor[0]) / fmax(height, 1);
    const double down = (y - state->cursor[1]) / fmax(height, 1);
    state->cursor[0] = x;
    state->cursor[1] = y;
    const bool shift =
        glfwGetKey(window, GLFW_KEY_LEFT_SHIFT) || glfwGetKey(window, GLFW_KEY_RIGHT_SHIFT);
    const bool left = pressed(window, GLFW_MOUSE_BUTTON_LEFT);
    if (pressed(window, GLFW_MOUSE_BUTTON_RIGHT) || pressed(window, GLFW_MOUSE_BUTTON_MIDDLE) ||
        (left && shift))
        kw_camera_pan(&changing(window)->view.camera, right, -down);
    else if (left)
        kw_camera_orbit(&changing(window)->view.camera, -240 * right, 240 * down);
}

static void on_scroll(GLFWwindow *window, double across, double notches)
{
    (void)across;
    kw_camera_zoom(&changing(window)->view.camera, pow(1.15, notches));
}

static void on_key(GLFWwindow *window, int key, int code, int action, int modifiers)
{
    (void)code;
    (void)modifiers;
    if (action == GLFW_RELEASE)
        return;
    if (key == GLFW_KEY_ESCAPE)
        glfwSetWindowShouldClose(window, true);
    if (key == GLFW_KEY_PAGE_UP || key == GLFW_KEY_PAGE_DOWN)
        on_scroll(window, 0, key == GLFW_KEY_PAGE_UP ? 1 : -1);
    const int turn = (key == GLFW_KEY_LEFT) - (key == GLFW_KEY_RIGHT);
    const int tilt = (key == GLFW_KEY_DOWN) - (key == GLFW_KEY_UP);
    if (turn != 0 || tilt != 0)
        kw_camera_orbit(&changing(window)->view.camera, 5 * turn, 5 * tilt);
}

static void scale_level(controls *state, double factor)
{
    const double level = state->view.level > 0 ? state->view.level : state->level;
    if (level >= 1 || factor > 1)
        state->view.level = (int)fmin(fmax(level * factor, 1), KW_MAX_LEVEL);
}

// Characters, not keys, so that they are where the user's keyboard has them.
static void on_character(GLFWwindow *window, unsigned character)
{
    controls *state = changing(window);
    if (character == '+' || character == '=')
        scale_level(state, 2);
    else if (character == '-' || character == '_')
        scale_level(state, 0.5);
    else if (character == 'w' || character == 'W')
        state->view.wireframe = !state->view.wireframe;
    else if (character == 'r' || character == 'R')
        state->view = state->home;
    else if (character == 'q' || character == 'Q')
        glfwSetWindowShouldClose(window, true);
}

static void on_refresh(GLFWwindow *window)
{
    changing(window);
}

static void on_resize(GLFWwindow *window, int width, int height)
{
    (void)width;
    (void)height;
    changing(window);
}

void controls_attach(controls *state, GLFWwindow *window)
{
    glfwSetWindowUserPointer(window, state);
    glfwGetCursorPos(window, &state->cursor[0], &state->cursor[1]);
    glfwSetCursorPosCallback(window, on_cursor);
    glfwSetScrollCallback(window, on_scroll);
    glfwSetKeyCallback(window, on_key);
    glfwSetCharCallback(window, on_character);
    glfwSetWindowRefreshCallback(window, on_refresh);
    glfwSetFramebufferSizeCallback(window, on_resize);
}
