#include "input.h"

#include "ui.h"

#include <stdio.h>

static void add(GLFWwindow *window, event e)
{
    input *in = glfwGetWindowUserPointer(window);
    if (in->count < MOST_EVENTS)
        in->queue[(in->first + in->count++) % MOST_EVENTS] = e;
}

static void on_cursor(GLFWwindow *window, double x, double y)
{
    add(window, (event){EVENT_MOVE, .at = {x, y}});
}

static void on_scroll(GLFWwindow *window, double x, double y)
{
    add(window, (event){EVENT_WHEEL, .at = {x, y}});
}

static void on_button(GLFWwindow *window, int button, int action, int modifiers)
{
    add(window, (event){EVENT_BUTTON, button, action, .modifiers = modifiers});
}

// A letter is named by what the user's keyboard has there.
static void on_key(GLFWwindow *window, int key, int code, int action, int modifiers)
{
    const char *name = glfwGetKeyName(key, code);
    const bool letter = name && name[0] >= 'a' && name[0] <= 'z' && !name[1];
    if (key != GLFW_KEY_UNKNOWN)
        add(window, (event){EVENT_KEY, letter ? GLFW_KEY_A + name[0] - 'a' : key, action,
                            .modifiers = modifiers});
}

static void on_character(GLFWwindow *window, unsigned character)
{
    add(window, (event){EVENT_CHARACTER, .code = (int)character});
}

static void on_refresh(GLFWwindow *window)
{
    ((input *)glfwGetWindowUserPointer(window))->exposed = true;
}

static void on_resize(GLFWwindow *window, int width, int height)
{
    (void)width;
    (void)height;
    on_refresh(window);
}

static void on_drop(GLFWwindow *window, int count, const char **paths)
{
    input *in = glfwGetWindowUserPointer(window);
    snprintf(in->dropped, sizeof in->dropped, "%s", count > 0 ? paths[0] : "");
    in->exposed = true;
}

void input_attach(input *in, GLFWwindow *window)
{
    glfwSetWindowUserPointer(window, in);
    glfwGetCursorPos(window, &in->mouse.x, &in->mouse.y);
    glfwSetCursorPosCallback(window, on_cursor);
    glfwSetScrollCallback(window, on_scroll);
    glfwSetMouseButtonCallback(window, on_button);
    glfwSetKeyCallback(window, on_key);
    glfwSetCharCallback(window, on_character);
    glfwSetWindowRefreshCallback(window, on_refresh);
    glfwSetWindowCloseCallback(window, on_refresh);
    glfwSetFramebufferSizeCallback(window, on_resize);
    glfwSetDropCallback(window, on_drop);
}

// Moves merge. A button or a key gets a frame to itself, once the mouse has arrived.
event input_take(input *in, GLFWwindow *window)
{
    in->wheel = 0;
    for (bool moved = false; in->count > 0; moved = true) {
        const event e = in->queue[in->first];
        if (moved && e.kind > EVENT_WHEEL)
            break;
        in->first = (in->first + 1) % MOST_EVENTS;
        in->count--;
        if (e.kind == EVENT_MOVE)
            in->mouse = e.at;
        if (e.kind == EVENT_WHEEL)
            in->wheel += e.at.y;
        if (e.kind == EVENT_BUTTON)
            in->buttons = (in->buttons & ~(1U << e.code)) | (unsigned)(e.action == GLFW_PRESS)
                                                                << e.code;
        if (e.kind == EVENT_KEY && e.action != GLFW_REPEAT)
            ui_give_key(window, e.code, e.action);
        if (e.kind == EVENT_CHARACTER)
            ui_give_character((unsigned)e.code);
        if (e.kind > EVENT_WHEEL)
            return e;
    }
    return (event){.kind = EVENT_NONE};
}
