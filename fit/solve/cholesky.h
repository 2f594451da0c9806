// Multifrontal Cholesky factorisation of a stencil matrix (Duff and Reid 1983). Nearly all the
// arithmetic is in dense BLAS calls, and separate branches of the tree run on separate threads.
#pragma once

#include "solve/dissection.h"
#include "solve/stencil.h"

typedef struct kw_cholesky {
    kw_dissection tree;
    double *factor;
} kw_cholesky;

/// Prepares for matrices of one shape; the arguments are those of kw_dissect. Rows and columns of
/// inactive unknowns are ignored. Free the solver even after a failure.
kw_status kw_cholesky_plan(kw_cholesky *solver, const kw_index size[2], const int reach[2],
                           const bool *active, kw_error *error);
void kw_cholesky_free(kw_cholesky *solver);

/// KW_ERROR_DATA if the matrix is singular: if a pivot is not above `least_pivot`.
kw_status kw_cholesky_factor(kw_cholesky *solver, const kw_stencil *matrix, double least_pivot,
                             kw_error *error);

// The two halves of a solve, x = L^-1 x and x = L^-T x. Right side r of unknown k is
// x[k * sides + r].
kw_status kw_cholesky_forward(const kw_cholesky *solver, double *x, int sides, kw_error *error);
kw_status kw_cholesky_back(const kw_cholesky *solver, double *x, int sides, kw_error *error);

/// All three steps.
kw_status kw_cholesky_solve(kw_cholesky *solver, const kw_stencil *matrix, double least_pivot,
                            double *x, int sides, kw_error *error);
