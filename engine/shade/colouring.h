// What a frame's colours stand for, and what the pixel shader needs to show it.
#pragma once

#include "scene/draw_list.h"

/// Says whether the frame has a colour bar, and a floor.
void kw_colouring_survey(kw_frame *frame);

/// Fills the frame's legends, and makes the textures that its colouring needs.
kw_status kw_colouring_prepare(kw_frame *frame, kw_error *error);

/// Those of a batch. It also binds those textures.
void kw_colouring_set_uniforms(const kw_program *program, const kw_drawn *drawn,
                               const kw_frame *frame);

/// Those of contours, knot lines and warnings.
void kw_colouring_set_lines(const kw_program *program, const kw_frame *frame);

/// The legend of the bar, as far as it is known with nothing prepared. Otherwise it has no name.
kw_legend kw_early_legend(const kw_frame *frame);
