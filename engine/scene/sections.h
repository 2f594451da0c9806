// The cut faces of an object's solids, which are kept for as long as their plane stands still.
#pragma once

#include "scene/frame.h"

/// The part that holds the faces which the frame's plane `cut` makes in a placing; or NULL. It is
/// marked as `seen`.
kw_status kw_section_find(kw_object *object, const kw_placing *placing, const kw_frame *frame,
                          int cut, size_t seen, kw_part **part, kw_error *error);

/// Drops those that have another mark.
void kw_sections_prune(kw_object *object, size_t seen);
