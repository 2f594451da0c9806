// How far drawn triangles are from the surface, in pixels.
#pragma once

#include "trial.h"

/// The largest over the middles of a triangle and of its sides, where those are in view. The
/// corners' points are in scene coordinates.
double triangle_error(const trial *t, const kw_drawn_vertex corners[3]);

/// Of what the shaders draw for this view.
kw_status shader_error(const trial *t, const kw_view *view, double *most, kw_error *error);

/// Finds the lowest fixed level that is within `wanted`, and its error.
kw_status lowest_level(const trial *t, double wanted, int *level, double *most, kw_error *error);
