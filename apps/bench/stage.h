// Where a benchmark draws: a context that old OpenGL can use too, and its framebuffers.
#pragma once

#include "common/try.h"
#include "knotwork/render.h"

#include <GL/glew.h>

enum { STAGE_SAMPLES = 4, STAGE_QUERIES = 8 };

typedef struct stage {
    kw_context *core;
    void *display, *compatible; // of EGL; the second is NULL if the driver has no such context
    kw_renderer *renderer;
    kw_renderer *shaded;                // has the model whole, as its users see it
    GLuint framebuffers[2], buffers[4]; // plain, and multisampled
    GLuint queries[STAGE_QUERIES];
    GLuint program; // for the other methods: colours by normal, as the renderer does
    bool software;
} stage;

/// `device` is one of EGL's, or -1 for any. Close the stage even after a failure.
kw_status stage_open(stage *s, int device, kw_error *error);
void stage_close(stage *s);

/// The second framebuffer is made only if it is asked for. Leaves the plain framebuffer bound.
kw_status stage_resize(const stage *s, const int size[2], bool multisampled, kw_error *error);

/// Averages the multisampled framebuffer into the plain one, and binds that.
void stage_resolve(const stage *s, const int size[2]);

/// Clears the framebuffer, and sets up old OpenGL to draw in scene coordinates.
void stage_begin_compatible(const stage *s, const kw_projection *projection);

/// A program of `count` shaders, each with its stage and its source; or 0 if it does not link.
GLuint stage_program(const GLenum *stages, const char *const *sources, int count);

bool stage_is_software(const char *renderer);
