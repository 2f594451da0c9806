// Indexed triangles on the device, in scene coordinates.
#pragma once

#include "trial.h"

typedef struct mesh_vertex {
    float point[3], normal[3];
} mesh_vertex;

typedef struct static_mesh {
    GLuint buffers[2];
    size_t vertex_count, triangle_count;
} static_mesh;

mesh_vertex mesh_vertex_of(const kw_projection *projection, kw_vec3 point, kw_vec3 normal);

/// The counts must be set. The corners come first.
void static_mesh_upload_corners(static_mesh *mesh, const GLuint *corners);
void static_mesh_upload_vertices(const static_mesh *mesh, const mesh_vertex *vertices);
void static_mesh_draw(const trial *t, const static_mesh *mesh);
void static_mesh_free(const static_mesh *mesh);

static inline size_t static_mesh_bytes(const static_mesh *mesh)
{
    return mesh->vertex_count * sizeof(mesh_vertex) + 3 * mesh->triangle_count * sizeof(GLuint);
}
