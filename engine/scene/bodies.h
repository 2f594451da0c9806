// The solids of a part, as meshes from which clipping planes cut faces.
#pragma once

#include "knotwork/mesh.h"

typedef struct kw_bodies {
    struct kw_body *items; // NULL until a plane first cuts them
    size_t count;
} kw_bodies;

/// False for a lone sheet, which may be a huge terrain, and is not worth sewing to find it open.
bool kw_model_may_be_closed(const kw_model *model, size_t faces);

/// The faces that a plane cuts from the first `faces` surfaces of a model, each with its body's
/// colour. They are within the tolerance of the surfaces.
kw_status kw_bodies_section(kw_bodies *bodies, const kw_model *model, size_t faces, kw_plane plane,
                            double tolerance, kw_model **section, kw_error *error);
void kw_bodies_free(kw_bodies *bodies);
