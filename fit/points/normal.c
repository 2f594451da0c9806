// A product of basis functions is a polynomial on each cell, so a cell's share of the equations
// follows from the moments of its sites: 65 sums per bicubic site, where products would need 152.
// The moments are of Chebyshev polynomials, which stay accurate at high degrees.
#include "points/normal.h"

#include <string.h>

enum { MAX_TERMS = 2 * KW_MAX_SCATTERED_DEGREE + 1, BLOCK = 32 };

// The basis of one direction in Chebyshev polynomials, span by span. Each span has order + 1 rows
// of `order` series: row a holds the products of function a with the others, and the last row the
// functions themselves.
typedef struct expansion {
    const kw_basis *basis;
    int order, terms;
    double *series;
} expansion;

typedef struct assembly {
    const kw_sites *sites;
    expansion along[2];
    int width;        // the terms in v, rounded up to whole vectors
    int height;       // a cell's rows: the terms in u for the matrix, then for the right side
    int *sorted;      // the sites, by span of u
    kw_index *starts; // where each span's sites begin
    const kw_stencil *matrix;
    double *right;
    double *scratch; // for each thread: the moments of a strip of cells, then their sums along v
    kw_index moment_length, scratch_length;
} assembly;

KW_INLINE double *series_at(const expansion *e, kw_index cell, int a, int b)
{
    return e->series + ((cell * (e->order + 1) + a) * e->order + b) * e->terms;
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
                    series_at(e, cell, a, b)[k] += share * values[a] * values[b];
        }
    }
}

static expansion expand(const kw_basis *basis, kw_arena *arena)
{
    const kw_index cells = basis->count - basis->degree;
    expansion e = {basis, basis->degree + 1, 2 * basis->degree + 1, NULL};
    e.series = KW_TAKE(arena, double, (cells * (e.order + 1) * e.order * e.terms));
    for (kw_index cell = 0; cell < cells && e.series; cell++)
        expand_span(&e, cell);
    return e;
}

static void sort_by_span(const assembly *job, int *cells)
{
    const kw_basis *basis = job->along[0].basis;
    const double slope = kw_basis_spans_per_unit(basis);
    const kw_index count = job->sites->count;
#pragma omp parallel for schedule(static) if (count > 10000)
    for (kw_index k = 0; k < count; k++)
        cells[k] = (int)kw_basis_guess_span(basis, slope, job->sites->at[k].x) - basis->degree;
    for (kw_index k = 0; k < count; k++)
        job->starts[cells[k] + 2]++;
    for (kw_index cell = 0; cell < basis->count - basis->degree; cell++)
        job->starts[cell + 2] += job->starts[cell + 1];
    for (kw_index k = 0; k < count; k++)
        job->sorted[job->starts[cells[k] + 1]++] = (int)k;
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

KW_INLINE double within_span(const kw_basis *basis, kw_index span, double t)
{
    return 2 * (t - basis->knots[span]) / kw_basis_span_width(basis, span) - 1;
}

KW_INLINE void add_block(const assembly *job, int degree, int width, kw_index strip,
                         const int *indices, kw_index count, double *moments)
{
    const kw_basis *u = job->along[0].basis, *v = job->along[1].basis;
    const double slope = kw_basis_spans_per_unit(v);
    const int terms = 2 * degree + 1;
    kw_site sites[BLOCK];
    kw_index cells[BLOCK];
    double s[BLOCK], t[BLOCK], in_u[MAX_TERMS][BLOCK], in_v[MAX_TERMS + 1][BLOCK];
    for (int l = 0; l < BLOCK; l++)
        sites[l] = job->sites->at[indices[kw_min(l, count - 1)]];
    for (int l = 0; l < BLOCK; l++) {
        const kw_index span = kw_basis_guess_span(v, slope, sites[l].y);
        cells[l] = span - v->degree;
        s[l] = within_span(u, strip + degree, sites[l].x);
        t[l] = within_span(v, span, sites[l].y);
    }
    chebyshev(s, terms, in_u);
    chebyshev(t, width, in_v);
    for (int l = 0; l < count; l++) {
        double *cell = moments + cells[l] * (terms + degree + 1) * width, line[MAX_TERMS + 1];
        for (int m = 0; m < width; m++)
            line[m] = in_v[m][l] * sites[l].weight;
        for (int k = 0; k < terms + degree + 1; k++) {
            const double factor = k < terms ? in_u[k][l] : in_u[k - terms][l] * sites[l].z;
#pragma omp simd
            for (int m = 0; m < width; m++)
                cell[k * width + m] += factor * line[m];
        }
    }
}

KW_INLINE double dot(const double *a, const double *b, int count)
{
    double sum = 0;
    for (int k = 0; k < count; k++)
        sum += a[k] * b[k];
    return sum;
}

// Row k of `lines` becomes, for Chebyshev term k in u, a row of the stencil or of the right side.
KW_INLINE void contract_v(const assembly *job, kw_index cell, const double *moments, double *lines)
{
    const expansion *v = &job->along[1];
    const kw_index length = kw_stencil_row_length(job->matrix);
    const int reach = job->matrix->reach[1];
    for (kw_index k = 0; k < job->height; k++) {
        const double *sums = moments + k * job->width;
        double *line = lines + k * length;
        for (int a = 0; a < v->order; a++) {
            if (k >= job->along[0].terms) {
                line[cell + a] += dot(sums, series_at(v, cell, v->order, a), v->order);
                continue;
            }
            double *diagonal = line + (cell + a) * (2 * reach + 1) + reach;
            for (int b = 0; b < v->order; b++)
                diagonal[b - a] += dot(sums, series_at(v, cell, a, b), v->terms);
        }
    }
}

KW_INLINE void add_series(double *restrict sum, kw_index count, const double *series, int terms,
                          const double *restrict lines, kw_index length)
{
    for (kw_index k = 0; k < terms; k++)
        for (kw_index j = 0; j < count; j++)
            sum[j] += series[k] * lines[k * length + j];
}

KW_INLINE void contract_u(const assembly *job, kw_index strip, const double *lines)
{
    const expansion *u = &job->along[0];
    const kw_stencil *matrix = job->matrix;
    const kw_index length = kw_stencil_row_length(matrix), columns = matrix->size[1];
    for (int a = 0; a < u->order; a++) {
        for (int b = a; b < u->order; b++)
            add_series(kw_stencil_at(matrix, strip + a, 0, b - a, -matrix->reach[1]), length,
                       series_at(u, strip, a, b), u->terms, lines, length);
        add_series(job->right + (strip + a) * columns, columns, series_at(u, strip, u->order, a),
                   u->order, lines + u->terms * length, length);
    }
}

KW_INLINE void assemble_any_strip(const assembly *job, kw_index strip)
{
    double *moments = job->scratch + omp_get_thread_num() * job->scratch_length;
    double *lines = moments + job->moment_length;
    memset(moments, 0, kw_bytes(job->scratch_length, sizeof(double)));
    const int degree = job->along[0].basis->degree;
    const kw_index end = job->starts[strip + 1], cell_length = (kw_index)job->height * job->width;
    for (kw_index at = job->starts[strip]; at < end; at += BLOCK) {
        const kw_index count = kw_min(BLOCK, end - at);
        for (kw_index next = at + BLOCK; next < kw_min(at + 2L * BLOCK, end); next++)
            __builtin_prefetch(&job->sites->at[job->sorted[next]]);
        if (degree == 3 && job->width == KW_LANES)
            add_block(job, 3, KW_LANES, strip, job->sorted + at, count, moments);
        else
            add_block(job, degree, job->width, strip, job->sorted + at, count, moments);
    }
    for (kw_index cell = 0; cell * cell_length < job->moment_length; cell++)
        if (moments[cell * cell_length] > 0)
            contract_v(job, cell, moments + cell * cell_length, lines);
    contract_u(job, strip, lines);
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
                    .sorted = KW_TAKE(&arena, int, sites->count),
                    .starts = KW_TAKE(&arena, kw_index, strips + 2),
                    .matrix = matrix};
    job.right = right;
    job.width = (job.along[1].terms + KW_LANES - 1) / KW_LANES * KW_LANES;
    job.height = job.along[0].terms + job.along[0].order;
    job.moment_length = (basis[1].count - basis[1].degree) * job.height * job.width;
    job.scratch_length = job.moment_length + job.height * kw_stencil_row_length(matrix);
    job.scratch = KW_TAKE(&arena, double, (job.scratch_length * omp_get_max_threads()));
    int *cells = KW_TAKE(&arena, int, sites->count);
    const bool failed = arena.failed;
    if (!failed) {
        sort_by_span(&job, cells);
        assemble_strips(&job, strips);
    }
    kw_arena_free(&arena);
    return failed ? KW_OUT_OF_MEMORY(error) : KW_OK;
}
