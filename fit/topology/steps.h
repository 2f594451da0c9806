// The steps of kw_brep_build, in order, and what they share.
#pragma once

#include "common/affine.h"
#include "knotwork/fit.h"
#include "topology/coedge.h"

kw_status kw_brep_add_faces(kw_brep *brep);
kw_status kw_brep_sew(kw_brep *brep);
kw_status kw_brep_add_caps(kw_brep *brep);
kw_status kw_brep_find_shells(kw_brep *brep);
kw_status kw_brep_nest_shells(kw_brep *brep);

/// Loops are added to the last face, and coedges to the last loop.
kw_status kw_brep_begin_face(kw_brep *brep, kw_brep_face face);
kw_status kw_brep_add_coedge(kw_brep *brep, kw_coedge coedge, bool starts_loop);

/// The coedge keeps the part before t. The rest becomes the last of all coedges.
kw_status kw_brep_split_coedge(kw_brep *brep, kw_index coedge, double t);

/// Makes two coedges the uses of one edge, and their ends the same vertices.
void kw_brep_mate(const kw_brep *brep, kw_index a, kw_index b, bool same_way, double gap);
void kw_brep_make_pole(const kw_brep *brep, kw_index coedge);

/// The coedge that stands for the vertex at the start or the end of this one.
kw_index kw_brep_vertex_of(const kw_brep *brep, kw_index coedge, bool end);

/// A free coedge, as a way round an opening.
typedef struct kw_leg {
    kw_index coedge;
    bool forward;
} kw_leg;

typedef struct kw_opening {
    kw_leg *legs;
    kw_index count;
} kw_opening;

/// Chains the free coedges into loops. It works on numbered vertices too.
kw_status kw_brep_openings(const kw_brep *brep, kw_arena *arena, kw_opening **openings,
                           kw_index *count);

/// Whether a body that its file calls a solid is left open.
bool kw_brep_warn_of_gap(const kw_brep *brep, kw_notes *warnings);

/// A surface that spans closed curves in space, as a graph over a plane. `frame` maps that plane's
/// x and y, and the height, into space. `gap` is how far it is from the points.
kw_status kw_span_points(const kw_points *points, kw_affine frame, double tolerance,
                         kw_spline *surface, double *gap, kw_error *error);

// The public view: of a model's own surfaces; its arrays, from its counts; and its order.
kw_status kw_topology_of_part(const kw_model *model, kw_caps caps, kw_topology **topology,
                              kw_error *error);
kw_status kw_topology_allocate(kw_topology *topology, kw_error *error);
void kw_topology_sort_openings(const kw_topology *topology);
