// Where a benchmark draws: a context that old OpenGL can use too, a framebuffer and a clock.
#pragma once

#include "common/try.h"
#include "knotwork/render.h"

#include <GL/glew.h>

typedef struct stage {
    kw_context *core;
    void *display, *compatible; // of EGL; the second is NULL if the driver has no such context
    kw_renderer *renderer;
    GLuint framebuffer, buffers[2], queries[2];
    GLuint program; // for the other methods: colours by normal, as the renderer does
    bool software;
} stage;

/// Close it even after a failure.
kw_status stage_open(stage *s, kw_error *error);
void stage_close(stage *s);

kw_status stage_resize(const stage *s, const int size[2], kw_error *error);

/// Clears the framebuffer, and sets up old OpenGL to draw in scene coordinates.
void stage_begin_compatible(const stage *s, const kw_projection *projection);

double stage_clock(void);
