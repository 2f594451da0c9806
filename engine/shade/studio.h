// The studio: the shade within each object, and its shadow on the floor.
#pragma once

#include "scene/frame.h"

/// Lights the object's shape, unless it is lit already.
kw_status kw_studio_prepare(const kw_object *object, const kw_frame *frame, kw_error *error);
void kw_studio_set_uniforms(const kw_program *program, const kw_light_grid *light);

/// Of the objects that stand upright at the bottom of the scene.
kw_status kw_studio_draw_shadows(kw_programs *programs, const kw_frame *frame, kw_error *error);
