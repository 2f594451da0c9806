// What the mouse and the keys do to the view.
#pragma once

#include "knotwork/render.h"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

typedef struct controls {
    kw_view view, home;
    bool has_data;    // so residuals can be shown
    double cursor[2]; // where it was last seen
    bool stale;       // the window needs a new frame
} controls;

void controls_attach(controls *state, GLFWwindow *window);

/// Multiplies the number of segments along an edge, by the level or by the pixel error.
void controls_refine(kw_view *view, double factor);
