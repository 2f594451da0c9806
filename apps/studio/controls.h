// What the mouse and the keys do to the view.
#pragma once

#include "knotwork/render.h"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

typedef struct controls {
    kw_view view, home;
    double level;     // of the frame on screen
    double cursor[2]; // where it was last seen
    bool stale;       // the window needs a new frame
} controls;

void controls_attach(controls *state, GLFWwindow *window);
