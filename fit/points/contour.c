// Marching squares, on the field with a negative border round it.
#include "points/contour.h"

#include "base/space.h"

#include <stdlib.h>

typedef struct tracer {
    const kw_field *field;
    kw_index rows, columns; // with the border
    kw_index *next;         // for each side of a cell, the side that the contour goes on to, from 1
    kw_vec3 *ring;
    kw_index count, room;
} tracer;

static double value_at(const tracer *t, kw_index node)
{
    const kw_index i = node / t->columns - 1, j = node % t->columns - 1, columns = t->columns - 2;
    return i < 0 || j < 0 || i >= t->rows - 2 || j >= columns ? -1
                                                              : t->field->values[i * columns + j];
}

// Side 2n runs from node n along u, and side 2n + 1 along v. The inside is kept on the left.
static void link_cell(const tracer *t, kw_index node)
{
    const kw_index corners[4] = {node, node + t->columns, node + t->columns + 1, node + 1};
    const kw_index sides[4] = {2 * node, 2 * corners[1] + 1, 2 * corners[3], 2 * node + 1};
    bool inside[4];
    for (int k = 0; k < 4; k++)
        inside[k] = value_at(t, corners[k]) > 0;
    for (int k = 0; k < 4; k++) {
        if (!inside[k] || inside[(k + 1) % 4])
            continue;
        int n = k + 1;
        while (!inside[(n + 1) % 4])
            n++;
        t->next[sides[k]] = sides[n % 4] + 1;
    }
}

// In cells from the first real node.
static kw_vec3 crossing_of(const tracer *t, kw_index side)
{
    const kw_index node = side / 2, i = node / t->columns, j = node % t->columns;
    const double from = value_at(t, node),
                 share = from / (from - value_at(t, node + (side % 2 ? 1 : t->columns)));
    return (kw_vec3){kw_clamp((double)i - 1 + (side % 2 ? 0 : share), 0, (double)t->rows - 3),
                     kw_clamp((double)j - 1 + (side % 2 ? share : 0), 0, (double)t->columns - 3),
                     0};
}

// A loop keeps exactly to the field's edge.
static bool can_skip(const tracer *t, const kw_vec3 *from, const kw_vec3 *to, double tolerance)
{
    for (const kw_vec3 *p = from + 1; p < to; p++) {
        const bool edge =
            p->x * p->y == 0 || p->x == (double)t->rows - 3 || p->y == (double)t->columns - 3;
        if (kw_segment_distance(*p, *from, *to) > (edge ? 0 : tolerance) + 1e-9)
            return false;
    }
    return true;
}

static void simplify(tracer *t, double tolerance)
{
    kw_index kept = 1;
    for (kw_index from = 0, to = 1; from + 1 < t->count; from = to++) {
        while (to + 1 < t->count && can_skip(t, t->ring + from, t->ring + to + 1, tolerance))
            to++;
        t->ring[kept++] = t->ring[to];
    }
    t->count = kept;
}

static double parameter_at(kw_stops axis, double place)
{
    const double *t = axis.t + (kw_index)place, share = place - floor(place);
    return share == 0 ? t[0] : t[0] + share * (t[1] - t[0]);
}

static kw_status add_loop(tracer *t, kw_index start, double tolerance, kw_trims *trims,
                          kw_error *error)
{
    t->count = 0;
    for (kw_index side = start; side >= 0;) {
        if (!KW_GROW(t->ring, t->room, t->count + 1))
            return KW_OUT_OF_MEMORY(error);
        t->ring[t->count++] = crossing_of(t, side);
        const kw_index next = t->next[side] - 1;
        t->next[side] = 0;
        side = next;
    }
    simplify(t, tolerance);
    if (t->count < 4)
        return KW_OK;
    kw_spline loop;
    KW_TRY(kw_spline_allocate_rows(t->count, 1, false, &loop, error));
    for (kw_index k = 0; k < t->count; k++)
        loop.points[k] = (kw_vec3){parameter_at(t->field->axes[KW_U], t->ring[k].x),
                                   parameter_at(t->field->axes[KW_V], t->ring[k].y), 0};
    return kw_trims_add(trims, &loop, error);
}

kw_status kw_contour(const kw_field *field, double tolerance, kw_trims *trims, kw_error *error)
{
    tracer t = {field, field->axes[KW_U].count + 2, .columns = field->axes[KW_V].count + 2};
    bool whole = true;
    for (kw_index k = 0; k < (t.rows - 2) * (t.columns - 2) && whole; k++)
        whole = field->values[k] > 0;
    if (whole)
        return KW_OK;
    t.next = KW_NEW(kw_index, 2 * t.rows * t.columns);
    if (!t.next)
        return KW_OUT_OF_MEMORY(error);
    for (kw_index i = 0; i + 1 < t.rows; i++)
        for (kw_index j = 0; j + 1 < t.columns; j++)
            link_cell(&t, i * t.columns + j);
    kw_status status = KW_OK;
    for (kw_index side = 0; side < 2 * t.rows * t.columns && status == KW_OK; side++)
        if (t.next[side] > 0)
            status = add_loop(&t, side, tolerance, trims, error);
    free(t.next);
    free(t.ring);
    return status;
}
