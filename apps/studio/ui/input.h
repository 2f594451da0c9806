// The window's events, in a queue, so that none is lost or reordered when frames are slow.
#pragma once

#include "knotwork/base.h"

#include <GL/glew.h>
#include <GLFW/glfw3.h>

typedef enum event_kind {
    EVENT_NONE,
    EVENT_MOVE,
    EVENT_WHEEL,
    EVENT_BUTTON,
    EVENT_KEY,
    EVENT_CHARACTER
} event_kind;

typedef struct event {
    event_kind kind;
    int code, action, modifiers;
    kw_vec2 at;
} event;

enum { MOST_EVENTS = 4096 };

typedef struct input {
    event queue[MOST_EVENTS];
    int first, count;
    kw_vec2 mouse; // in the window's own units
    unsigned buttons;
    double wheel;
    bool exposed;
    char dropped[1024];
} input;

void input_attach(input *in, GLFWwindow *window);

/// Applies as many events as one frame can show. Returns the last if it is a key or a character.
event input_take(input *in, GLFWwindow *window);
