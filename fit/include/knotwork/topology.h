// How a model's surfaces hang together: faces, the edges that they share, and shells.
//
// Meshes, CAD files and pictures are made from this same structure, so a model that is a solid here
// is one in each of them.
#ifndef KNOTWORK_TOPOLOGY_H
#define KNOTWORK_TOPOLOGY_H

#include "knotwork/mesh.h"

#ifdef __cplusplus
extern "C" {
#endif

/// A part of a surface between its joints or within one of its outlines; or a cap.
typedef struct kw_topology_face {
    size_t surface; ///< in the model, once flattened; KW_NO_INDEX for a cap
    size_t shell;
    bool flipped; ///< the outside is against the surface's normal
    size_t loop_count;
    double area;
} kw_topology_face;

typedef struct kw_topology_edge {
    size_t vertices[2];
    size_t faces[2]; ///< the second is KW_NO_INDEX if the edge is open; on a seam both are one
    kw_vec3 middle;  ///< a point about halfway along it
    double gap;      ///< how far apart its two faces are
} kw_topology_edge;

/// Faces that are joined by edges.
typedef struct kw_topology_shell {
    size_t face_count;
    bool closed;
    size_t outer; ///< the shell in which it is a void; or KW_NO_INDEX
    double area;
    double volume; ///< negative for a void, and 0 unless it is closed
} kw_topology_shell;

/// A loop of open edges.
typedef struct kw_topology_opening {
    size_t shell, edge_count;
    kw_box box;
    double length; ///< to about 1%
} kw_topology_opening;

/// Everything in it is read-only, and lasts until kw_topology_destroy.
typedef struct kw_topology {
    size_t vertex_count, edge_count, face_count, shell_count, opening_count;
    kw_vec3 *vertices;
    kw_topology_edge *edges;
    kw_topology_face *faces;
    kw_topology_shell *shells;
    kw_topology_opening *openings; ///< the longest first

    size_t solid_count; ///< closed shells that are not voids
    size_t open_edge_count;
    double area, volume; ///< integrated on the surfaces; the volume is that of the solids
    double gap;          ///< the widest that was sewn
    kw_notes warnings;   ///< of an opening that cannot be capped
} kw_topology;

/// Sews the model's surfaces, and caps their openings.
KW_API kw_status kw_topology_create(const kw_model *model, kw_caps caps, kw_topology **topology,
                                    kw_error *error);
KW_API void kw_topology_destroy(kw_topology *topology);

/// A copy of the model, in which the caps are trimmed surfaces, after the others. They face out.
/// An assembly is flattened.
KW_API kw_status kw_model_with_caps(const kw_model *model, kw_model **result, kw_error *error);

/// Says for each surface which side is out: 1 if it is a face of a tightly closed shell and its
/// normal points out of the solid, -1 if that points in, and otherwise 0. The model must be no
/// assembly.
KW_API kw_status kw_model_find_outsides(const kw_model *model, signed char *sides, kw_error *error);

/// The edges that a drawing shows, as curves: where surfaces end, meet or have a crease. A smooth
/// seam or joint within one surface is left out. An assembly is flattened.
KW_API kw_status kw_model_edges(const kw_model *model, kw_model **edges, kw_error *error);

#ifdef __cplusplus
}
#endif

#endif
