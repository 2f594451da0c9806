// The uniforms that stay the same throughout a frame. They are set on the current program.
#pragma once

#include "scene/frame.h"

/// In pixels.
#define KW_EDGE_WIDTH 1.15

/// Those of lens.glsl.
void kw_uniforms_of_lens(const kw_program *program, const kw_frame *frame);

/// Those, and all that a program for splines takes from the frame, but for its levels.
void kw_uniforms_of_surfaces(const kw_program *program, const kw_frame *frame);

/// A colour in sRGB, which is set as the framebuffer wants it.
void kw_uniform_colour(const kw_program *program, const char *name, const kw_frame *frame,
                       kw_vec3 colour);
