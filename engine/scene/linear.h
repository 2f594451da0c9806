// Linear functions of a point, which stand for planes, depths and clip coordinates.
#pragma once

#include "common/affine.h"

typedef struct kw_linear {
    kw_vec3 slope;
    double offset;
} kw_linear;

static inline kw_vec3 kw_times(kw_vec3 a, kw_vec3 b)
{
    return (kw_vec3){a.x * b.x, a.y * b.y, a.z * b.z};
}

static inline kw_vec3 kw_over(kw_vec3 a, kw_vec3 b)
{
    return (kw_vec3){a.x / b.x, a.y / b.y, a.z / b.z};
}

static inline double kw_linear_at(const kw_linear *f, kw_vec3 point)
{
    return kw_dot(f->slope, point) + f->offset;
}

/// How much it changes from the centre of a box to the farthest corner.
static inline double kw_linear_reach(const kw_linear *f, kw_vec3 half)
{
    return fabs(f->slope.x) * half.x + fabs(f->slope.y) * half.y + fabs(f->slope.z) * half.z;
}

static inline kw_interval kw_linear_over(const kw_linear *f, kw_box box)
{
    const kw_vec3 centre = kw_box_centre(box);
    const double middle = kw_linear_at(f, centre),
                 reach = kw_linear_reach(f, kw_sub(box.max, centre));
    return (kw_interval){middle - reach, middle + reach};
}

/// a f + b g
static inline kw_linear kw_linear_blend(double a, const kw_linear *f, double b, const kw_linear *g)
{
    return (kw_linear){kw_add_scaled(kw_scale(a, f->slope), b, g->slope),
                       a * f->offset + b * g->offset};
}

/// The function of a point before the map.
static inline kw_linear kw_linear_before(const kw_linear *f, const kw_affine *map)
{
    return (kw_linear){
        {kw_dot(f->slope, map->x), kw_dot(f->slope, map->y), kw_dot(f->slope, map->z)},
        kw_linear_at(f, map->origin)};
}

/// One coordinate of the image of a point.
static inline kw_linear kw_affine_row(const kw_affine *map, int axis)
{
    return kw_linear_before(&(kw_linear){{axis == 0, axis == 1, axis == 2}, 0}, map);
}

static inline void kw_linear_to_floats(kw_linear f, float numbers[4])
{
    for (int k = 0; k < 4; k++)
        numbers[k] = (float)kw_clamp(k < 3 ? kw_coordinate(f.slope, k) : f.offset, -1e30, 1e30);
}

static inline kw_affine kw_affine_inverse(const kw_affine *m)
{
    const double s = 1 / kw_affine_determinant(m);
    const kw_vec3 a = kw_scale(s, kw_cross(m->y, m->z)), b = kw_scale(s, kw_cross(m->z, m->x)),
                  c = kw_scale(s, kw_cross(m->x, m->y));
    return (kw_affine){{a.x, b.x, c.x},
                       {a.y, b.y, c.y},
                       {a.z, b.z, c.z},
                       {-kw_dot(a, m->origin), -kw_dot(b, m->origin), -kw_dot(c, m->origin)}};
}

/// Whether its numbers are in range, and it does not flatten space.
static inline bool kw_affine_is_regular(const kw_affine *m)
{
    const kw_affine unit = {kw_normalize(m->x), kw_normalize(m->y), .z = kw_normalize(m->z)};
    return kw_point_in_range(m->x) && kw_point_in_range(m->y) && kw_point_in_range(m->z) &&
           kw_point_in_range(m->origin) && fabs(kw_affine_determinant(&unit)) > 1e-12 &&
           fabs(kw_affine_determinant(m)) > 1e-180;
}

/// A bound on how much it lengthens a vector, by Gershgorin's circles. It is exact if the axes stay
/// square to one another.
static inline double kw_affine_gain(const kw_affine *m)
{
    const double xy = fabs(kw_dot(m->x, m->y)), yz = fabs(kw_dot(m->y, m->z)),
                 zx = fabs(kw_dot(m->z, m->x));
    return sqrt(kw_greater(kw_dot(m->x, m->x) + xy + zx,
                           kw_greater(kw_dot(m->y, m->y) + xy + yz, kw_dot(m->z, m->z) + yz + zx)));
}

/// The unit normal of a plane's image, on the same side of it.
static inline kw_vec3 kw_affine_normal(const kw_affine *m, kw_vec3 normal)
{
    const kw_affine inverse = kw_affine_inverse(m);
    return kw_normalize(kw_linear_before(&(kw_linear){normal, 0}, &inverse).slope);
}
