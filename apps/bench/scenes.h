// The built-in scenes.
#pragma once

#include "knotwork/model.h"

#define BENCH_SCENES "patches|terrain|vase"

typedef enum scene_kind { SCENE_PATCHES, SCENE_TERRAIN, SCENE_VASE } scene_kind;

/// `count` is the number of rational Bezier patches, or of the terrain's knot spans, and is rounded
/// to a square. The vase takes neither it nor the degree.
kw_status scene_make(scene_kind kind, int degree, int count, kw_model **model, kw_error *error);
