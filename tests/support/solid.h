// Judging a mesh as a slicer would, from nothing but the floats of its triangles.
#pragma once

#include "support/shapes.h"

/// Lasts until the program ends. A tolerance of 0 is the default.
kw_mesh *mesh_of(const kw_model *model, double tolerance, kw_caps caps);

kw_vec3 mesh_corner(const kw_mesh *mesh, size_t triangle, int corner);

/// Edges that lack exactly one opposite edge. Fails the test if a triangle has no area.
size_t open_edges(const kw_mesh *mesh);

/// The volume. Fails the test unless the mesh is watertight and faces out.
double solid_volume(const kw_mesh *mesh);

/// The volume of a surface's mesh, with every opening capped.
double capped_volume(const kw_surface *surface, double tolerance);
