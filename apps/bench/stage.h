// What the drawing benchmarks share: a context that old OpenGL can use too, and a clock.
#pragma once

#include "knotwork/render.h"

#include <GL/glew.h>

enum { STAGE_WIDTH = 1280, STAGE_HEIGHT = 720 };

/// Opens a compatibility context with a framebuffer bound, and makes a renderer in it.
kw_renderer *stage_open(void);

/// Ends the program, with the message, unless the status is KW_OK.
void stage_require(kw_status status, const kw_error *error);

double stage_clock(void);

/// Which pixels differ from the transparent background.
void stage_coverage(bool *covered);
