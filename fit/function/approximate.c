// Interpolates at nodes, measures at the quarters between them, and halves what is too far off.
#include "function/approximate.h"

#include "points/skin.h"

#include <string.h>

enum { PROBES = 4, MOST_ROUNDS = 40, MOST_POINTS = 2000000 };

// The largest error lies a little beside the probes.
static const double margin = 0.8;

// The function at every probe. Every fourth is a node.
typedef struct table {
    kw_index intervals;
    double *t;
    kw_vec3 *rows;
    bool *split; // for each interval
    kw_arena arena;
} table;

static kw_status take_table(const kw_row_function *f, kw_index intervals, table *made,
                            kw_error *error)
{
    const kw_index count = PROBES * intervals + 1;
    *made = (table){.intervals = intervals};
    made->t = KW_TAKE(&made->arena, double, count);
    made->rows = KW_TAKE(&made->arena, kw_vec3, (count * f->width));
    made->split = KW_TAKE(&made->arena, bool, intervals);
    return made->arena.failed ? KW_OUT_OF_MEMORY(error) : KW_OK;
}

static void probe(const kw_row_function *f, const table *at, kw_index k, double t)
{
    at->t[k] = t;
    f->evaluate(f->context, t, at->rows + k * f->width);
}

static kw_status start(const kw_row_function *f, int degree, table *first, kw_error *error)
{
    const kw_index spans = f->stops.count - 1, cuts = (degree + spans - !f->closed) / spans;
    if (spans * cuts * f->width > MOST_POINTS)
        return KW_FAIL(error, KW_ERROR_LIMIT,
                       "the shape needs over %d control points; fit its curves with fewer",
                       MOST_POINTS);
    KW_TRY(take_table(f, spans * cuts, first, error));
    const kw_stops probes = kw_stops_divide(f->stops, PROBES * cuts, &first->arena);
    if (!probes.t)
        return KW_OUT_OF_MEMORY(error);
    for (kw_index k = 0; k < probes.count; k++)
        probe(f, first, k, probes.t[k]);
    return KW_OK;
}

static kw_status interpolate(const kw_row_function *f, table *at, int degree, kw_spline *result,
                             kw_error *error)
{
    kw_spline *nodes = kw_spline_take(&at->arena, 1);
    double *parameters = KW_TAKE(&at->arena, double, at->intervals + 1);
    if (!nodes || !parameters)
        return KW_OUT_OF_MEMORY(error);
    KW_TRY(kw_spline_allocate_rows(at->intervals + !f->closed, f->width, false, nodes, error));
    for (kw_index k = 0; k <= at->intervals; k++)
        parameters[k] = at->t[PROBES * k];
    for (kw_index k = 0; k < nodes->basis[KW_U].count; k++)
        memcpy(nodes->points + k * f->width, at->rows + PROBES * k * f->width,
               kw_bytes(f->width, sizeof(kw_vec3)));
    kw_spline_free(result);
    return kw_skin(nodes, parameters, f->closed, degree, result, error);
}

static double row_error(const kw_spline *spline, double t, const kw_vec3 *row)
{
    const kw_basis *basis = &spline->basis[KW_U];
    const kw_index span = kw_basis_find_span(basis, t), width = spline->basis[KW_V].count;
    const kw_vec3 *near = spline->points + (span - basis->degree) * width;
    double values[KW_MAX_ORDER], most = 0;
    kw_basis_evaluate(basis, span, t, 0, values);
    for (kw_index j = 0; j < width; j++) {
        kw_vec3 miss = {0, 0, 0};
        for (int a = 0; a <= basis->degree; a++)
            miss = kw_add_scaled(miss, values[a], kw_sub(near[a * width + j], row[j]));
        most = isnan(kw_dot(miss, miss)) ? INFINITY : kw_greater(most, kw_dot(miss, miss));
    }
    return sqrt(most);
}

// Marks the intervals to split, and returns how many there are.
static kw_index measure(const kw_spline *spline, const table *at, double tolerance, double *worst)
{
    kw_index count = 0;
    *worst = 0;
    for (kw_index k = 0; k < at->intervals; k++) {
        double most = 0;
        for (kw_index p = PROBES * k + 1; p < PROBES * (k + 1); p++)
            most = kw_greater(
                most, row_error(spline, at->t[p], at->rows + p * spline->basis[KW_V].count));
        at->split[k] = most > margin * tolerance;
        count += at->split[k];
        *worst = kw_greater(*worst, most);
    }
    return count;
}

static kw_status refine(const kw_row_function *f, table *at, kw_index splits, kw_error *error)
{
    table old = *at;
    const kw_status status = take_table(f, old.intervals + splits, at, error);
    for (kw_index k = 0, next = 0; status == KW_OK && k <= PROBES * old.intervals; k++) {
        if (k > 0 && old.split[(k - 1) / PROBES])
            probe(f, at, next++, (old.t[k - 1] + old.t[k]) / 2);
        at->t[next] = old.t[k];
        memcpy(at->rows + next++ * f->width, old.rows + k * f->width,
               kw_bytes(f->width, sizeof(kw_vec3)));
    }
    kw_arena_free(&old.arena);
    return status;
}

static kw_status converge(const kw_row_function *f, int degree, double tolerance, table *at,
                          kw_spline *result, double *worst, kw_error *error)
{
    KW_TRY(start(f, degree, at, error));
    for (int round = 0; round < MOST_ROUNDS; round++) {
        KW_TRY(interpolate(f, at, degree, result, error));
        const kw_index splits = measure(result, at, tolerance, worst);
        if (splits == 0)
            return KW_OK;
        if ((at->intervals + splits) * f->width > MOST_POINTS || isinf(*worst))
            break;
        KW_TRY(refine(f, at, splits, error));
    }
    return KW_FAIL(
        error, KW_ERROR_TOLERANCE,
        "the tolerance %g cannot be met: the error is still %.3g with %td control points",
        tolerance, *worst, kw_spline_point_count(result));
}

kw_status kw_approximate(const kw_row_function *function, int degree, double tolerance,
                         kw_spline *result, double *gap, kw_error *error)
{
    *result = (kw_spline){0};
    if (!function->stops.t)
        return KW_OUT_OF_MEMORY(error);
    table at = {0};
    double worst = 0;
    const kw_status status = converge(function, degree, tolerance, &at, result, &worst, error);
    kw_arena_free(&at.arena);
    if (status != KW_OK)
        kw_spline_free(result);
    if (gap)
        *gap = kw_greater(*gap, worst);
    return status;
}

kw_stops kw_stops_within(const kw_basis *basis, kw_interval range, kw_arena *arena)
{
    const kw_index first = kw_basis_find_span(basis, range.min),
                   last = kw_basis_find_span(basis, range.max);
    const kw_index room = last - first + 2;
    const double apart = 0.01 * (range.max - range.min) / (double)room;
    kw_stops stops = {KW_TAKE(arena, double, room), 0};
    if (!stops.t)
        return stops;
    stops.t[stops.count++] = range.min;
    for (kw_index k = first + 1; k <= last; k++)
        if (basis->knots[k] > stops.t[stops.count - 1] + apart &&
            basis->knots[k] < range.max - apart)
            stops.t[stops.count++] = basis->knots[k];
    stops.t[stops.count++] = range.max;
    return stops;
}
