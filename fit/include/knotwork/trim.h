// Trim loops, which say how much of a surface exists.
//
// A loop is a closed curve whose x and y are the surface's u and v. A surface with no loops is
// whole. Otherwise what exists is inside an odd number of them: within an outline, but not within
// a hole. Loops must not cross. Drawing, meshing, bounds and the model file honour them;
// evaluation and the closest point do not.
#ifndef KNOTWORK_TRIM_H
#define KNOTWORK_TRIM_H

#include "knotwork/curve.h"
#include "knotwork/surface.h"

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/// The surface takes the loop, and destroys it even if this fails. KW_ERROR_DATA if it is open.
KW_API kw_status kw_surface_add_trim(kw_surface *surface, kw_curve *loop, kw_error *error);
KW_API void kw_surface_clear_trims(kw_surface *surface);

KW_API size_t kw_surface_trim_count(const kw_surface *surface);

/// It belongs to the surface. NULL past the count.
KW_API const kw_curve *kw_surface_trim(const kw_surface *surface, size_t index);

/// The loops as straight segments, with the domain scaled to the unit square. They are listed by
/// the equal bands of v that they touch, so that a point is tested against only a few. Read-only.
typedef struct kw_trim_map {
    size_t bands;     ///< 0 for a whole surface
    uint32_t *starts; ///< of each band's segments, and then their end
    kw_vec2 (*segments)[2];
} kw_trim_map;

/// `tolerance` is how far a segment may be from its loop, in the unit square: from 1e-9 to 1.
KW_API kw_status kw_trim_map_create(const kw_surface *surface, double tolerance, kw_trim_map **map,
                                    kw_error *error);
KW_API void kw_trim_map_destroy(kw_trim_map *map);
KW_API bool kw_trim_map_contains(const kw_trim_map *map, kw_vec2 place);

#ifdef __cplusplus
}
#endif

#endif
