// A product of basis functions is a polynomial on each cell, so a cell's share of the equations
// follows from the moments of its sites: 65 sums per bicubic site, where products would need 152.
// The moments are of Chebyshev polynomials, which stay accurate at high degrees.
#include "points/normal.h"

#include <string.h>

enum { MAX_TERMS = 2 * KW_MAX_SCATTERED_DEGREE + 1, BLOCK = 32, PARTS = 16 };
enum { APART = 32 }; // ints between the counters of two threads, to keep them off one cache line

// The basis of one direction in Chebyshev polynomials, span by span. Each span has order + 1 rows
// of `order` series: row a holds the products of function a with the others, and the last row the
// functions themselves.
typedef struct expansion {
    const kw_basis *basis;
    int order, terms;
    bool even;
    double *series;
} expansion;

typedef struct assembly {
    const kw_sites *sites;
    expansion along[2];
    int width;        // the terms in v, rounded up to whole vectors
    int height;       // a cell's rows: the terms in u for the matrix, then for the right side
    int *sorted;      // the sites by span of u, and a block more to look ahead into
    kw_index *starts; // where each span's sites begin
    const kw_stencil *matrix;
    double *right;
    double *scratch; // for each thread: the moments of a strip of cells, then their sums along v
    kw_index moment_length, scratch_length;
} assembly;

// The series of a row lie side by side, so term k of this one is k * order further on.
KW_INLINE double *series_at(const expansion *e, kw_index cell, int a, int b)
{
    return e->series + (cell * (e->order + 1) + a) * e->order * e->terms + b;
}

// A discrete cosine transform of values at the Chebyshev nodes gives the series exactly.
static void expand_span(const expansion *e, kw_index cell)
{
    const kw_basis *basis = e->basis;
    // Knots measured from the span keep the nodes exact for data far from zero.
    double knots[2 * KW_MAX_ORDER], values[KW_MAX_ORDER + 1];
    for (int k = 0; k < 2 * e->order; k++)
        knots[k] = basis->knots[cell + k] - basis->knots[cell + basis->degree];
    const kw_basis local = {basis->degree, e->order, knots};
    for (int n = 0; n < e->terms; n++) {
        const double angle = M_PI * (n + 0.5) / e->terms;
        kw_basis_evaluate(&local, basis->degree, knots[e->order] * (1 + cos(angle)) / 2, 0, values);
        values[e->order] = 1;
        for (int k = 0; k < e->terms; k++) {
            const double share = (k == 0 ? 1 : 2) * cos(k * angle) / e->terms;
            for (int a = 0; a <= e->order; a++)
                for (int b = 0; b < e->order; b++)
                    series_at(e, cell, a, b)[(kw_index)k * e->order] +=
                        share * values[a] * values[b];
        }
    }
}

static expansion expand(const kw_basis *basis, kw_arena *arena)
{
    const kw_index cells = basis->count - basis->degree;
    expansion e = {basis, basis->degree + 1, 2 * basis->degree + 1, kw_basis_is_even(basis), NULL};
    e.series = KW_TAKE(arena, double, (cells * (e.order + 1) * e.order * e.terms));
    for (kw_index cell = 0; cell < cells && e.series; cell++)
        expand_span(&e, cell);
    return e;
}

KW_INLINE kw_index span_of(const kw_basis *basis, bool even, double slope, double t)
{
    const int guess = kw_basis_guess(basis, slope, t);
    return even ? guess : kw_basis_mend_guess(basis, guess, t);
}

// A counting sort, in which each part of the sites has its own counters.
static void sort_by_span(const assembly *job, int *cells, int *counters)
{
    const kw_basis basis = *job->along[0].basis;
    const double slope = kw_basis_spans_per_unit(&basis);
    const kw_index count = job->sites->count, strips = basis.count - basis.degree,
                   line = strips + APART;
#pragma omp parallel for schedule(static) if (count > 10000)
    for (kw_index part = 0; part < PARTS; part++)
        for (kw_index k = count * part / PARTS, end = count * (part + 1) / PARTS; k < end; k++) {
            cells[k] =
                (int)span_of(&basis, job->along[0].even, slope, job->sites->at[k].x) - basis.degree;
            counters[part * line + cells[k]]++;
        }
    for (kw_index strip = 0, next = 0; strip < strips; job->starts[++strip] = next)
        for (kw_index part = 0; part < PARTS; part++) {
            const int own = counters[part * line + strip];
            counters[part * line + strip] = (int)next;
            next += own;
        }
#pragma omp parallel for schedule(static) if (count > 10000)
    for (kw_index part = 0; part < PARTS; part++)
        for (kw_index k = count * part / PARTS, end = count * (part + 1) / PARTS; k < end; k++)
            job->sorted[counters[part * line + cells[k]]++] = (int)k;
}

// Polynomial k at t[l] goes to table[k][l].
KW_INLINE void chebyshev(const double *t, int terms, double (*table)[BLOCK])
{
    for (int l = 0; l < BLOCK; l++) {
        table[0][l] = 1;
        table[1][l] = t[l];
    }
    for (int k = 2; k < terms; k++)
        for (int l = 0; l < BLOCK; l++)
            table[k][l] = 2 * t[l] * table[k - 1][l] - table[k - 2][l];
}

// `sums` gets factor times line, in whole vectors.
KW_INLINE void add_line(double *sums, double factor, const kw_quad *line, int count)
{
    for (int m = 0; 4 * m < count; m++)
        ((kw_quad *)sums)[m] += factor * line[m];
}

KW_INLINE void add_block(const assembly *job, const int degree[2], int width, kw_index strip,
                         const int *indices, kw_index count, double *moments)
{
    const kw_basis *u = job->along[0].basis,
                   v = {degree[1], job->along[1].basis->count, job->along[1].basis->knots};
    const double slope = kw_basis_spans_per_unit(&v);
    const int terms = 2 * degree[0] + 1;
    kw_index cells[BLOCK];
    double s[BLOCK], t[BLOCK], z[BLOCK], weights[BLOCK], widths[BLOCK];
    double in_u[MAX_TERMS][BLOCK], in_v[MAX_TERMS + 1][BLOCK];
    for (int l = 0; l < BLOCK; l++) {
        const kw_site *site = &job->sites->at[indices[kw_min(l, count - 1)]];
        const kw_index span = span_of(&v, job->along[1].even, slope, site->y);
        cells[l] = span - v.degree;
        s[l] = site->x;
        t[l] = site->y - v.knots[span];
        widths[l] = kw_basis_span_width(&v, span);
        z[l] = site->z;
        weights[l] = site->weight;
    }
    for (int l = 0; l < BLOCK; l++) {
        s[l] =
            2 * (s[l] - u->knots[strip + degree[0]]) / kw_basis_span_width(u, strip + degree[0]) -
            1;
        t[l] = 2 * t[l] / widths[l] - 1;
    }
    chebyshev(s, terms, in_u);
    chebyshev(t, width, in_v);
    for (int l = 0; l < count; l++) {
        __builtin_prefetch(&job->sites->at[indices[l + BLOCK]]);
        double *cell = moments + cells[l] * (terms + degree[0] + 1) * width;
        kw_quad line[(MAX_TERMS + 1) / 4] = {0};
        for (kw_index m = 0; m < width; m += 4)
            line[m / 4] =
                weights[l] * (kw_quad){in_v[m][l], in_v[m + 1][l], in_v[m + 2][l], in_v[m + 3][l]};
        for (kw_index k = 0; k < terms; k++)
            add_line(cell + k * width, in_u[k][l], line, width);
        for (int m = 0; 4 * m <= degree[1]; m++)
            line[m] *= z[l];
        for (kw_index k = 0; k <= degree[0]; k++)
            add_line(cell + (terms + k) * width, in_u[k][l], line, degree[1] + 1);
    }
}

KW_INLINE void add_combination(double *restrict sums, const double *factors, int terms,
                               const double *series, int order)
{
    double own[KW_MAX_SCATTERED_DEGREE + 1] = {0};
    for (kw_index k = 0; k < terms; k++)
#pragma omp simd
        for (int b = 0; b < order; b++)
            own[b] += factors[k] * series[k * order + b];
    for (int b = 0; b < order; b++)
        sums[b] += own[b];
}

// Row k of `lines` becomes, for Chebyshev term k in u, a row of the stencil or of the right side.
KW_INLINE void contract_v(const assembly *job, int order, kw_index cell, const double *moments,
                          double *lines)
{
    const expansion *v = &job->along[1];
    const kw_index length = kw_stencil_row_length(job->matrix), terms = job->along[0].terms;
    const int reach = job->matrix->reach[1];
    for (int a = 0; a < order; a++)
        for (kw_index k = 0; k < terms; k++)
            add_combination(lines + k * length + (cell + a) * (2 * reach + 1) + reach - a,
                            moments + k * job->width, 2 * order - 1, series_at(v, cell, a, 0),
                            order);
    for (kw_index k = terms; k < job->height; k++)
        add_combination(lines + k * length + cell, moments + k * job->width, order,
                        series_at(v, cell, order, 0), order);
}

KW_INLINE void add_series(double *restrict sum, kw_index count, const double *series, int terms,
                          int order, const double *restrict lines, kw_index length)
{
    for (kw_index k = 0; k < terms; k++)
        for (kw_index j = 0; j < count; j++)
            sum[j] += series[k * order] * lines[k * length + j];
}

KW_INLINE void contract_u(const assembly *job, kw_index strip, const double *lines)
{
    const expansion *u = &job->along[0];
    const kw_stencil *matrix = job->matrix;
    const kw_index length = kw_stencil_row_length(matrix), columns = matrix->size[1];
    for (int a = 0; a < u->order; a++) {
        for (int b = a; b < u->order; b++)
            add_series(kw_stencil_at(matrix, strip + a, 0, b - a, -matrix->reach[1]), length,
                       series_at(u, strip, a, b), u->terms, u->order, lines, length);
        add_series(job->right + (strip + a) * columns, columns, series_at(u, strip, u->order, a),
                   u->order, u->order, lines + u->terms * length, length);
    }
}

KW_INLINE void assemble_degrees(const assembly *job, const int degree[2], int width, kw_index strip)
{
    double *moments = job->scratch + omp_get_thread_num() * job->scratch_length;
    double *lines = moments + job->moment_length;
    memset(moments, 0, kw_bytes(job->scratch_length, sizeof(double)));
    const kw_index end = job->starts[strip + 1], cell_length = (kw_index)job->height * job->width;
    for (kw_index at = job->starts[strip]; at < end; at += BLOCK)
        add_block(job, degree, width, strip, job->sorted + at, kw_min(BLOCK, end - at), moments);
    for (kw_index cell = 0; cell * cell_length < job->moment_length; cell++)
        if (moments[cell * cell_length] > 0)
            contract_v(job, degree[1] + 1, cell, moments + cell * cell_length, lines);
    contract_u(job, strip, lines);
}

KW_INLINE void assemble_any_strip(const assembly *job, kw_index strip)
{
    const int degree[2] = {job->along[0].basis->degree, job->along[1].basis->degree};
    if (degree[0] == 3 && degree[1] == 3)
        assemble_degrees(job, (const int[]){3, 3}, 8, strip);
    else
        assemble_degrees(job, degree, job->width, strip);
}

KW_KERNEL(assemble_strip, assemble_any_strip, (const assembly *job, kw_index strip), (job, strip))

static void assemble_strips(const assembly *job, kw_index strips)
{
    // Strips that are `order` apart share no unknown, so threads need no locks.
    const int order = job->along[0].order;
#pragma omp parallel if (job->sites->count > 2000)
    for (int phase = 0; phase < order; phase++) {
#pragma omp for schedule(dynamic)
        for (kw_index strip = phase; strip < strips; strip += order)
            if (job->starts[strip + 1] > job->starts[strip])
                assemble_strip(job, strip);
    }
}

kw_status kw_normal_equations(const kw_sites *sites, const kw_basis basis[2],
                              const kw_stencil *matrix, double *right, kw_error *error)
{
    kw_arena arena = {0};
    const kw_index strips = basis[0].count - basis[0].degree;
    assembly job = {.sites = sites,
                    .along = {expand(&basis[0], &arena), expand(&basis[1], &arena)},
                    .sorted = KW_TAKE(&arena, int, sites->count + BLOCK),
                    .starts = KW_TAKE(&arena, kw_index, strips + 2),
                    .matrix = matrix};
    job.right = right;
    job.width = (job.along[1].terms + 3) / 4 * 4;
    job.height = job.along[0].terms + job.along[0].order;
    job.moment_length = (basis[1].count - basis[1].degree) * job.height * job.width;
    job.scratch_length = job.moment_length + job.height * kw_stencil_row_length(matrix);
    job.scratch = KW_TAKE(&arena, double, (job.scratch_length * omp_get_max_threads()));
    int *cells = KW_TAKE(&arena, int, sites->count);
    int *counters = KW_TAKE(&arena, int, (PARTS * (strips + APART)));
    const bool failed = arena.failed;
    if (!failed) {
        sort_by_span(&job, cells, counters);
        assemble_strips(&job, strips);
    }
    kw_arena_free(&arena);
    return failed ? KW_OUT_OF_MEMORY(error) : KW_OK;
}
