// The model as an indexed mesh at a fixed level, evaluated on the CPU.
#pragma once

#include "trial.h"

typedef struct grid_mesh {
    kw_vec2 *parameters;
    size_t *starts; // each surface's first vertex, and then the end
    kw_vec3 *points, *normals;
    float (*vertices)[6];
    GLuint buffers[2];
    size_t vertex_count, triangle_count, bytes;
} grid_mesh;

size_t grid_mesh_triangles(const kw_model *model, int level);

/// Free it even after a failure.
kw_status grid_mesh_make(const trial *t, int level, grid_mesh *mesh, kw_error *error);
void grid_mesh_free(grid_mesh *mesh);

/// Evaluates and uploads all vertices again, as a program must when the model moves.
void grid_mesh_refresh(const trial *t, const grid_mesh *mesh);
void grid_mesh_draw(const trial *t, const grid_mesh *mesh);
