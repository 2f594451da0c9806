// Where drawing goes: the part of OpenGL's state that a frame may take from the caller.
#pragma once

#include <GL/glew.h>
#include <stdbool.h>

enum { KW_MOST_SAMPLES = 16 };

typedef struct kw_gl_output {
    GLint framebuffer;
    GLfloat viewport[4];
    GLint scissor[4];
    GLboolean scissored, stencilled, multisampled, colour_mask[4], depth_mask;
    GLdouble depth_range[2];
    bool zero_to_one, upper_left; // as glClipControl has them
} kw_gl_output;

static inline int kw_gl_integer(GLenum name)
{
    GLint value = 0;
    glGetIntegerv(name, &value);
    return value;
}

kw_gl_output kw_gl_output_current(void);

/// All of a framebuffer of this size, with OpenGL's defaults.
kw_gl_output kw_gl_output_plain(GLuint framebuffer, int width, int height);

/// Changes only the first viewport, scissor and colour buffer.
void kw_gl_output_use(const kw_gl_output *output);

/// Clears what is within the viewport of the output that is in use. `colour` is premultiplied.
void kw_gl_output_clear(const kw_gl_output *output, const float colour[4], float depth);

/// Where the samples of that output are, from the middle of a pixel. Returns how many, or 0 if a
/// pixel counts as one.
int kw_gl_output_samples(const kw_gl_output *output, float offsets[KW_MOST_SAMPLES][2]);
