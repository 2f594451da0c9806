// Numerical integration.
#pragma once

/// The Gauss-Legendre rule on [0, 1], which is exact up to degree 2 * count - 1.
void kw_gauss_legendre(int count, double *nodes, double *weights);

/// The Gauss-Lobatto rule on [0, 1], which has nodes at both ends and is exact up to degree 2 *
/// count - 3.
void kw_gauss_lobatto(int count, double *nodes, double *weights);
