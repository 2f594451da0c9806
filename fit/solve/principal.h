// Symmetric 3 x 3 matrices, and the principal axes of points.
#pragma once

#include "base/memory.h"
#include "common/vec.h"

typedef struct kw_matrix {
    kw_vec3 rows[3];
} kw_matrix;

/// matrix += a b'
static inline void kw_matrix_add_outer(kw_matrix *matrix, kw_vec3 a, kw_vec3 b)
{
    for (int k = 0; k < 3; k++)
        matrix->rows[k] = kw_add_scaled(matrix->rows[k], kw_coordinate(a, k), b);
}

static inline kw_vec3 kw_matrix_apply(const kw_matrix *matrix, kw_vec3 a)
{
    return (kw_vec3){kw_dot(matrix->rows[0], a), kw_dot(matrix->rows[1], a),
                     kw_dot(matrix->rows[2], a)};
}

typedef struct kw_principal {
    kw_vec3 centre;
    kw_vec3 axes[3];     // right-handed
    double variances[3]; // falling
} kw_principal;

/// The eigenvectors and eigenvalues of a symmetric matrix.
kw_principal kw_principal_of_matrix(kw_matrix matrix);

/// Points that are NaN are left out.
kw_principal kw_principal_of(const kw_vec3 *points, kw_index count);

/// A matrix to a negative power, taken as 0 along axes whose variance is below `least` of the
/// first.
kw_matrix kw_principal_power(const kw_principal *principal, double power, double least);
