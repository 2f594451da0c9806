// Affine maps of space.
#pragma once

#include "common/vec.h"
#include "knotwork/place.h"

typedef struct kw_affine {
    kw_vec3 x, y, z; // where the axes go
    kw_vec3 origin;
} kw_affine;

static inline kw_affine kw_affine_scaling(kw_vec3 scales, kw_vec3 origin)
{
    return (kw_affine){{scales.x, 0, 0}, {0, scales.y, 0}, {0, 0, scales.z}, origin};
}

static inline kw_affine kw_affine_shift(kw_vec3 origin)
{
    return kw_affine_scaling((kw_vec3){1, 1, 1}, origin);
}

static inline kw_vec3 kw_affine_vector(const kw_affine *map, kw_vec3 v)
{
    return kw_add_scaled(kw_add_scaled(kw_scale(v.x, map->x), v.y, map->y), v.z, map->z);
}

static inline kw_vec3 kw_affine_point(const kw_affine *map, kw_vec3 p)
{
    return kw_add(kw_affine_vector(map, p), map->origin);
}

/// The inverse of a map that keeps angles.
static inline kw_affine kw_similarity_inverse(const kw_affine *m)
{
    const double s = 1 / kw_dot(m->x, m->x);
    kw_affine inverse = {{s * m->x.x, s * m->y.x, s * m->z.x},
                         {s * m->x.y, s * m->y.y, s * m->z.y},
                         .z = {s * m->x.z, s * m->y.z, s * m->z.z}};
    inverse.origin = kw_scale(-1, kw_affine_vector(&inverse, m->origin));
    return inverse;
}

/// The box round a box's image. An empty one stays empty.
static inline kw_box kw_affine_box(const kw_affine *map, kw_box box)
{
    kw_box image = kw_box_empty();
    for (int k = 0; k < 8 && box.min.x <= box.max.x; k++)
        image =
            kw_box_include(image, kw_affine_point(map, (kw_vec3){k & 1 ? box.max.x : box.min.x,
                                                                 k & 2 ? box.max.y : box.min.y,
                                                                 k & 4 ? box.max.z : box.min.z}));
    return image;
}

/// The map that applies `inner` first.
static inline kw_affine kw_affine_after(kw_affine outer, kw_affine inner)
{
    return (kw_affine){kw_affine_vector(&outer, inner.x), kw_affine_vector(&outer, inner.y),
                       kw_affine_vector(&outer, inner.z), kw_affine_point(&outer, inner.origin)};
}

static inline double kw_affine_determinant(const kw_affine *m)
{
    return kw_dot(m->x, kw_cross(m->y, m->z));
}

static inline kw_affine kw_affine_of(kw_transform t)
{
    kw_vec3 c[4];
    for (int k = 0; k < 4; k++)
        c[k] = (kw_vec3){t.rows[0][k], t.rows[1][k], t.rows[2][k]};
    return (kw_affine){c[0], c[1], c[2], c[3]};
}

static inline kw_transform kw_transform_of(kw_affine a)
{
    return (kw_transform){{{a.x.x, a.y.x, a.z.x, a.origin.x},
                           {a.x.y, a.y.y, a.z.y, a.origin.y},
                           {a.x.z, a.y.z, a.z.z, a.origin.z}}};
}
