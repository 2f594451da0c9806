#include "controls.h"

#include "studio.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

const char studio_controls[] =
    "  drag, or arrow keys            orbit\n"
    "  right-, middle- or shift-drag  pan\n"
    "  wheel, or Page Up and Down     zoom\n"
    "  + and -                        finer and coarser triangles\n"
    "  L                              a fixed level, or a pixel error\n"
    "  M                              next colouring\n"
    "  W, K, C                        wireframe, knot lines, contours\n"
    "  N, P                           control net, data points\n"
    "  A, B                           axes, dark background\n"
    "  O                              orthographic\n"
    "  1, 2, 3                        from the front, the right and the top\n"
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

void controls_refine(kw_view *view, double factor)
{
    if (view->level > 0)
        view->level = (int)fmin(fmax(view->level * factor, 1), KW_MAX_LEVEL);
    else
        view->pixel_error = fmin(fmax(view->pixel_error / (factor * factor), 1.0 / 32), 512);
}

static void next_colouring(controls *state)
{
    kw_view *view = &state->view;
    view->colouring = (view->colouring + 1) % (KW_COLOUR_ZEBRA + 1);
    view->colouring += view->colouring == KW_COLOUR_RESIDUAL && !state->has_data;
    view->range =
        view->colouring == state->home.colouring ? state->home.range : (kw_interval){0, 0};
}

static void toggle(kw_view *view, int letter)
{
    static const char letters[] = "wkcnpao";
    bool *const switches[] = {&view->wireframe,          &view->knot_lines,  &view->contours,
                              &view->control_net,        &view->data_points, &view->axes,
                              &view->camera.orthographic};
    const char *found = letter ? strchr(letters, letter) : NULL;
    if (found)
        *switches[found - letters] ^= true;
}

// Characters, not keys, so that they are where the user's keyboard has them.
static void on_character(GLFWwindow *window, unsigned character)
{
    controls *state = changing(window);
    kw_view *view = &state->view;
    const int letter = character < 128 ? tolower((int)character) : 0;
    if (letter == '+' || letter == '=')
        controls_refine(view, 2);
    else if (letter == '-' || letter == '_')
        controls_refine(view, 0.5);
    else if (letter == 'l')
        view->level = view->level > 0 ? 0 : 4;
    else if (letter == 'm')
        next_colouring(state);
    else if (letter == 'b')
        view->background =
            view->background == KW_BACKGROUND_DARK ? KW_BACKGROUND_LIGHT : KW_BACKGROUND_DARK;
    else if (letter >= '1' && letter <= '3')
        kw_camera_orbit(&view->camera, 90 * (letter == '2') - view->camera.azimuth,
                        90 * (letter == '3') - view->camera.elevation);
    else if (letter == 'r')
        *view = state->home;
    else if (letter == 'q')
        glfwSetWindowShouldClose(window, true);
    else
        toggle(view, letter);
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
