// The model as an indexed mesh at a fixed level, evaluated on the CPU.
#pragma once

#include "static_mesh.h"

typedef struct grid_mesh {
    kw_vec2 *parameters;
    size_t *starts; // each surface's first vertex, and then the end
    kw_vec3 *points, *normals;
    mesh_vertex *vertices;
    static_mesh drawn;
} grid_mesh;

size_t grid_mesh_triangles(const kw_model *model, int level);

/// Free it even after a failure.
kw_status grid_mesh_make(const trial *t, int level, grid_mesh *mesh, kw_error *error);
void grid_mesh_free(grid_mesh *mesh);

/// Evaluates and uploads all vertices again, as a program must when the model moves.
void grid_mesh_refresh(const trial *t, const grid_mesh *mesh);
