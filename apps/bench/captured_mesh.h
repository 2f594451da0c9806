// The shaders' own triangles as a static mesh: the least that drawing them can cost.
#pragma once

#include "static_mesh.h"

/// Free the mesh even after a failure.
kw_status captured_mesh_make(const trial *t, static_mesh *mesh, kw_error *error);
