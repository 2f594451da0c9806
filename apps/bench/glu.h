// The model drawn by GLU NURBS, which is loaded at run time if it is there.
#pragma once

#include "trial.h"

typedef struct glu glu;

/// NULL, with the reason, if GLU cannot draw this model. With no level, it samples by its own
/// measure of the pixel error.
glu *glu_create(const trial *t, const char **reason);
void glu_destroy(glu *g);

/// With `callbacks` GLU evaluates the vertices itself, and otherwise OpenGL's evaluators do.
void glu_draw(glu *g, bool callbacks);

/// Tunes GLU's tolerance to give about `wanted`, and returns the measured error. NaN at a fixed
/// level, where GLU does not tell the parameters of its vertices.
double glu_match_error(glu *g, double wanted);
