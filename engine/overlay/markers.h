// Control nets, data points and combs.
#pragma once

#include "scene/frame.h"

kw_status kw_markers_draw(kw_programs *programs, kw_texture_buffer *comb_buffer,
                          const kw_frame *frame, kw_error *error);
