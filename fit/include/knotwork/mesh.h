// Triangles for export. Drawing does not use them.
#ifndef KNOTWORK_MESH_H
#define KNOTWORK_MESH_H

#include "knotwork/model.h"
#include "knotwork/proportions.h"

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/// The most triangles in a mesh. More is KW_ERROR_LIMIT.
#define KW_MAX_MESH_TRIANGLES 40000000

/// Which openings are closed with caps: flat ones, or thin plates where they are warped.
typedef enum kw_caps {
    KW_CAPS_MARKED = 0, ///< those of surfaces that the model marks as capped
    KW_CAPS_ALL,        ///< all; a height field becomes a relief on a base
    KW_CAPS_NONE,
} kw_caps;

/// Start from kw_mesh_defaults().
typedef struct kw_mesh_options {
    /// The largest gap between the triangles and the surface, in the mesh's units. 0 is 1e-4 of the
    /// model's diagonal, or more, with a note, if that would take over 2 million triangles.
    double tolerance;
    kw_caps caps;

    // Any of these makes a relief. They are for height fields alone. A relief has the proportions
    // and the logarithms that its axes call for, as proportions.h gives them.
    double base;    ///< thickness under the lowest point; 0 for 2% of the width
    double width;   ///< scales the longer side to so many mm; 0 keeps the data's coordinates
    double z_scale; ///< as in a kw_view; 0 for true scale, if that is printable

    kw_progress progress;
    double aspect; ///< of a relief: the side along x over that along y; KW_ASPECT_EQUAL; or 0
} kw_mesh_options;

KW_API kw_mesh_options kw_mesh_defaults(void);

/// A point with one of its normals. It has more than one on a crease.
typedef struct kw_mesh_vertex {
    uint32_t point;
    float normal[3];
} kw_mesh_vertex;

/// Everything in it is read-only, and lasts until kw_mesh_destroy.
typedef struct kw_mesh {
    size_t point_count, vertex_count, triangle_count;
    float (*points)[3]; ///< all different within a shell, so its triangles share them
    kw_mesh_vertex *vertices;
    uint32_t (*triangles)[3]; ///< vertices, anticlockwise from outside
    kw_vec3 origin;           ///< add it to the points; zero unless floats would lose the detail
    char *units;              ///< NULL if they are not known

    double tolerance, gap; ///< what was aimed at, and the largest gap that was measured
    size_t shells;         ///< connected parts
    size_t open_edges;     ///< those without exactly two opposite triangles; 0 if it is watertight
    double area, volume;   ///< the volume is 0 unless it is watertight
    kw_notes notes;
    kw_notes warnings; ///< why the result may not be what was wanted, each with its cure
} kw_mesh;

/// Meshes the model's surfaces. `options` may be NULL. KW_ERROR_DATA means that there is no area,
/// or that an opening cannot be capped; KW_ERROR_TOLERANCE, that floats cannot hold the tolerance.
KW_API kw_status kw_mesh_create(const kw_model *model, const kw_mesh_options *options,
                                kw_mesh **mesh, kw_error *error);
KW_API void kw_mesh_destroy(kw_mesh *mesh);

/// The faces that a plane cuts from the mesh's closed shells, as trimmed flat surfaces that face
/// along its normal. Solids that overlap give one face. If the plane misses, the model is empty.
KW_API kw_status kw_mesh_section(const kw_mesh *mesh, kw_plane plane, kw_model **faces,
                                 kw_error *error);

#ifdef __cplusplus
}
#endif

#endif
