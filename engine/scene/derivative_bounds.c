// Bounds on the position and the second derivatives of a spline, for blocks of its spans.
//
// The derivatives of a polynomial spline are splines whose control points are differences of its
// own, so the convex hull property bounds them. On rough data that is about twice as tight for each
// span's Bezier net, which is used where it can be afforded. The corresponding bound for a rational
// spline is far too loose along a tube, so there the derivatives are sampled, with a margin.
#include "scene/derivative_bounds.h"

#include "common/try.h"

#include <stdlib.h>

enum { MOST_BLOCKS = 128, MOST_SAMPLES = 24, MOST_BEZIER_ORDER = 6, MOST_BEZIER_SPANS = 1 << 20 };

static const double sampling_margin = 1.15;

// On a chord at least two spans long, creases that are a span apart give up to this many times the
// error of a smooth curve that turns as far.
static const double kink_factor = 2;

typedef struct block_bounds {
    const kw_gpu_spline *spline;
    kw_vec3 scale;    // to box coordinates
    double length[2]; // of the domain
    kw_vec3 most[KW_BOUND_COUNT];
} block_bounds;

static void raise_to(block_bounds *s, int bound, double factor, kw_vec3 value)
{
    kw_vec3 *most = &s->most[bound];
    *most = (kw_vec3){kw_greater(most->x, factor * fabs(value.x)),
                      kw_greater(most->y, factor * fabs(value.y)),
                      kw_greater(most->z, factor * fabs(value.z))};
}

// What turns the difference of control points i and i + 1 into a derivative of this order.
static double difference_factor(const block_bounds *s, int d, int32_t i, int order)
{
    const double *knots = s->spline->def.knots[d];
    const int degree = s->spline->def.degree[d];
    const double width = knots[i + degree + 1] - knots[i + order];
    return width > 0 ? (degree + 1 - order) * s->length[d] / width : 0;
}

// `first` and `last` are control points. A kink is looked for one step past the block.
static void bound_direction(block_bounds *s, int d, const int32_t first[2], const int32_t last[2],
                            bool bends)
{
    const kw_surface_def *def = &s->spline->def;
    const ptrdiff_t along = d == KW_U ? (ptrdiff_t)def->size[1] : 1,
                    across = d == KW_U ? 1 : (ptrdiff_t)def->size[1];
    const int32_t end =
        last[d] + (s->spline->span_tables[d].kinked && last[d] + 1 < (int32_t)def->size[d]);
    for (int32_t i = first[d]; i + 2 <= end; i++) {
        const double before = difference_factor(s, d, i, 1),
                     after = difference_factor(s, d, i + 1, 1),
                     turn = difference_factor(s, d, i, 2);
        const int bound = turn > 0 ? KW_UU + 2 * d : KW_KINK_U + d;
        const double factor =
            turn > 0 ? turn * (bends && i + 2 <= last[d]) : kink_factor * kw_greater(before, after);
        for (int32_t k = first[1 - d]; k <= last[1 - d] && factor > 0; k++) {
            const kw_vec3 *p = def->points + i * along + k * across;
            raise_to(s, bound, factor,
                     kw_sub(kw_scale(after, kw_sub(p[2 * along], p[along])),
                            kw_scale(before, kw_sub(p[along], p[0]))));
        }
    }
}

static void bound_twist(block_bounds *s, const int32_t first[2], const int32_t last[2])
{
    const ptrdiff_t row = (ptrdiff_t)s->spline->def.size[1];
    for (int32_t j = first[KW_V]; j < last[KW_V]; j++) {
        const double across = difference_factor(s, KW_V, j, 1);
        for (int32_t i = first[KW_U]; i < last[KW_U]; i++) {
            const kw_vec3 *p = s->spline->def.points + i * row + j;
            raise_to(s, KW_UV, across * difference_factor(s, KW_U, i, 1),
                     kw_sub(kw_sub(p[row + 1], p[row]), kw_sub(p[1], p[0])));
        }
    }
}

// Turns the control points of one span into its Bezier points, by inserting each end in turn.
static void to_bezier(kw_vec3 *p, ptrdiff_t step, const double *knot, int degree)
{
    for (int r = 1; r < degree; r++)
        for (int i = 0; i + r < degree; i++) {
            const double low = knot[i + r - degree], share = (knot[0] - low) / (knot[i + 1] - low);
            p[i * step] = kw_add_scaled(p[i * step], share, kw_sub(p[(i + 1) * step], p[i * step]));
        }
    for (int r = 1; r < degree; r++)
        for (int i = degree; i > r; i--) {
            const double share = (knot[1] - knot[0]) / (knot[i - r + 1] - knot[0]);
            p[i * step] =
                kw_add_scaled(p[(i - 1) * step], share, kw_sub(p[i * step], p[(i - 1) * step]));
        }
}

static void bound_span(block_bounds *s, const int32_t span[2])
{
    enum { ROW = MOST_BEZIER_ORDER };
    const kw_surface_def *def = &s->spline->def;
    const int p = def->degree[0], q = def->degree[1];
    const int32_t row = s->spline->span_tables[0].knots[span[0]],
                  column = s->spline->span_tables[1].knots[span[1]];
    const double *u = def->knots[0] + row, *v = def->knots[1] + column;
    const kw_vec3 *first = def->points + (size_t)(row - p) * def->size[1] + (column - q);
    kw_vec3 net[ROW * ROW];
    for (ptrdiff_t i = 0; i <= p; i++) {
        for (ptrdiff_t j = 0; j <= q; j++)
            net[i * ROW + j] = kw_sub(first[i * (ptrdiff_t)def->size[1] + j], *first);
        to_bezier(net + i * ROW, 1, v, q);
    }
    for (int j = 0; j <= q; j++)
        to_bezier(net + j, ROW, u, p);
    const double across = s->length[0] / (u[1] - u[0]), along = s->length[1] / (v[1] - v[0]);
    for (int i = 0; i <= p; i++)
        for (int j = 0; j <= q; j++) {
            const kw_vec3 *b = net + (ptrdiff_t)i * ROW + j;
            if (i + 2 <= p)
                raise_to(s, KW_UU, p * (p - 1) * across * across,
                         kw_add_scaled(kw_add(b[0], b[(ptrdiff_t)2 * ROW]), -2, b[ROW]));
            if (j + 2 <= q)
                raise_to(s, KW_VV, q * (q - 1) * along * along,
                         kw_add_scaled(kw_add(b[0], b[2]), -2, b[1]));
            if (i < p && j < q)
                raise_to(s, KW_UV, p * q * across * along,
                         kw_sub(kw_add(b[0], b[ROW + 1]), kw_add(b[1], b[ROW])));
        }
}

// Unequal weights crowd the bending into less of the span.
static int sample_count(const kw_surface_def *def, int d, const int32_t knots[2])
{
    const ptrdiff_t row = (ptrdiff_t)def->size[1], along = d == KW_U ? row : 1;
    double ratio = 1;
    for (int i = d == KW_U; i <= def->degree[0]; i++)
        for (int j = d == KW_V; j <= def->degree[1]; j++) {
            const double *w = def->weights + (knots[0] - def->degree[0] + i) * row + knots[1] -
                              def->degree[1] + j;
            ratio = kw_greater(ratio, kw_greater(w[0] / w[-along], w[-along] / w[0]));
        }
    return (int)kw_lesser(def->degree[d] + 1 + 2 * sqrt(ratio - 1), MOST_SAMPLES);
}

static void sample_span(block_bounds *s, const int32_t span[2])
{
    const kw_gpu_spline *spline = s->spline;
    const int32_t knots[2] = {spline->span_tables[0].knots[span[0]],
                              spline->span_tables[1].knots[span[1]]};
    const int rows = sample_count(&spline->def, KW_U, knots),
              columns = sample_count(&spline->def, KW_V, knots);
    kw_vec2 at[MOST_SAMPLES * MOST_SAMPLES];
    kw_vec3 second[3][MOST_SAMPLES * MOST_SAMPLES];
    double t[MOST_SAMPLES];
    for (int i = 0; i < rows; i++) {
        t[i] = kw_span_table_parameter(&spline->span_tables[0],
                                       span[0] + (i + 1e-4) / (rows - 1 + 2e-4));
        for (int j = 0; j < columns; j++)
            at[i * columns + j] = (kw_vec2){
                t[i], kw_span_table_parameter(&spline->span_tables[1],
                                              span[1] + (j + 1e-4) / (columns - 1 + 2e-4))};
    }
    const size_t count = (size_t)rows * (size_t)columns;
    if (spline->surface)
        kw_surface_evaluate(
            spline->surface, at, count,
            &(kw_surface_samples){.duu = second[0], .duv = second[1], .dvv = second[2]});
    else
        kw_curve_evaluate(spline->curve, t, count, &(kw_curve_samples){.dtt = second[0]});
    for (int n = 0; n < (spline->surface ? 3 : 1); n++)
        for (size_t k = 0; k < count; k++)
            raise_to(s, KW_UU + n, sampling_margin * s->length[n / 2] * s->length[n > 0],
                     second[n][k]);
}

static void measure_block(const kw_gpu_spline *spline, const kw_extent *extent,
                          const kw_derivative_bounds *blocks, int32_t row, int32_t column)
{
    const kw_surface_def *def = &spline->def;
    const int32_t *spans[2] = {blocks->starts[0] + row, blocks->starts[1] + column};
    block_bounds s = {
        .spline = spline,
        .scale =
            kw_over((kw_vec3){!extent->flat[0], !extent->flat[1], !extent->flat[2]}, extent->half)};
    int32_t first[2], last[2];
    for (int d = 0; d < 2; d++) {
        const kw_span_table *table = &spline->span_tables[d];
        s.length[d] = table->edges[table->spans] - table->edges[0];
        first[d] = table->knots[spans[d][0]] - def->degree[d];
        last[d] = table->knots[spans[d][1] - 1];
    }
    kw_box box = kw_box_empty();
    for (int32_t i = first[0]; i <= last[0]; i++)
        for (int32_t j = first[1]; j <= last[1]; j++)
            box = kw_box_include(box, def->points[(size_t)i * def->size[1] + (size_t)j]);
    const bool by_span =
        def->weights ||
        (def->degree[0] < MOST_BEZIER_ORDER && def->degree[1] < MOST_BEZIER_ORDER &&
         !spline->variant.bezier &&
         (double)spline->span_tables[0].spans * spline->span_tables[1].spans <= MOST_BEZIER_SPANS);
    for (int d = 0; d < 2; d++)
        bound_direction(&s, d, first, last, !by_span);
    if (!by_span)
        bound_twist(&s, first, last);
    for (int32_t i = spans[0][0]; i < spans[0][1] && by_span; i++)
        for (int32_t j = spans[1][0]; j < spans[1][1]; j++)
            (def->weights ? sample_span : bound_span)(&s, (const int32_t[]){i, j});
    s.most[KW_LOW] = kw_sub(extent->centre, box.min);
    s.most[KW_HIGH] = kw_sub(box.max, extent->centre);
    for (int k = 0; k < 3 * KW_BOUND_COUNT; k++)
        blocks->bounds[row * blocks->count[1] + column].most[k / 3][k % 3] =
            (float)kw_clamp(kw_coordinate(kw_times(s.scale, s.most[k / 3]), k % 3), -1e30, 1e30);
}

static bool divide(const kw_span_table *table, int d, kw_derivative_bounds *blocks)
{
    const int32_t size = (table->spans + MOST_BLOCKS - 1) / MOST_BLOCKS;
    int32_t *starts = blocks->starts[d] = calloc((size_t)table->spans + 1, sizeof(int32_t));
    blocks->owners[d] = calloc((size_t)table->spans, sizeof(int32_t));
    blocks->widest[d] = calloc((size_t)table->spans, sizeof(double));
    if (!starts || !blocks->owners[d] || !blocks->widest[d])
        return false;
    int32_t block = -1;
    for (int32_t span = 0; span < table->spans; span++) {
        if (block < 0 || table->breaks[span] || span - starts[block] == size)
            starts[++block] = span;
        blocks->owners[d][span] = block;
        blocks->widest[d][block] = kw_greater(blocks->widest[d][block],
                                              (table->edges[span + 1] - table->edges[span]) /
                                                  (table->edges[table->spans] - table->edges[0]));
    }
    blocks->count[d] = block + 1;
    starts[block + 1] = table->spans;
    return true;
}

void kw_derivative_bounds_free(kw_gpu_spline *spline)
{
    kw_derivative_bounds *blocks = spline->blocks;
    if (!blocks)
        return;
    for (int d = 0; d < 2; d++) {
        free(blocks->starts[d]);
        free(blocks->owners[d]);
        free(blocks->widest[d]);
    }
    free(blocks->bounds);
    free(blocks);
    spline->blocks = NULL;
}

kw_status kw_derivative_bounds_prepare(kw_gpu_spline *spline, const kw_extent *extent,
                                       kw_error *error)
{
    if (spline->blocks)
        return KW_OK;
    kw_derivative_bounds *blocks = spline->blocks = calloc(1, sizeof *blocks);
    if (blocks && divide(&spline->span_tables[0], KW_U, blocks) &&
        divide(&spline->span_tables[1], KW_V, blocks))
        blocks->bounds =
            calloc((size_t)blocks->count[0] * (size_t)blocks->count[1] + 1, sizeof(kw_bounds));
    if (!blocks || !blocks->bounds) {
        kw_derivative_bounds_free(spline);
        return KW_OUT_OF_MEMORY(error);
    }
    for (int32_t row = 0; row < blocks->count[0]; row++)
        for (int32_t column = 0; column < blocks->count[1]; column++)
            measure_block(spline, extent, blocks, row, column);
    return KW_OK;
}

static bool depends_on(const kw_gpu_spline *spline, int d, int32_t block, size_t point)
{
    const int32_t *knots = spline->span_tables[d].knots, *spans = spline->blocks->starts[d] + block;
    return knots[spans[0]] - spline->def.degree[d] <= (int32_t)point &&
           (int32_t)point <= knots[spans[1] - 1] + 1;
}

void kw_derivative_bounds_update(const kw_gpu_spline *spline, const kw_extent *extent,
                                 const size_t point[2])
{
    for (int32_t row = 0; spline->blocks && row < spline->blocks->count[0]; row++)
        for (int32_t column = 0;
             column < spline->blocks->count[1] && depends_on(spline, KW_U, row, point[0]); column++)
            if (depends_on(spline, KW_V, column, point[1]))
                measure_block(spline, extent, spline->blocks, row, column);
}

// The bounds of the blocks from `first` to `last`, inclusive, and their widest spans.
static kw_bounds merge(const kw_derivative_bounds *blocks, const int32_t first[2],
                       const int32_t last[2], double widest[2])
{
    kw_bounds all = blocks->bounds[first[0] * blocks->count[1] + first[1]];
    float *most = (float *)&all;
    for (int32_t row = first[0]; row <= last[0]; row++)
        for (int32_t column = first[1]; column <= last[1]; column++) {
            const float *own = (const float *)&blocks->bounds[row * blocks->count[1] + column];
            for (int k = 0; k < 3 * KW_BOUND_COUNT; k++)
                most[k] = most[k] > own[k] ? most[k] : own[k];
        }
    for (int d = 0; d < 2; d++) {
        widest[d] = 0;
        for (int32_t k = first[d]; k <= last[d]; k++)
            widest[d] = kw_greater(widest[d], blocks->widest[d][k]);
    }
    return all;
}

static kw_vec3 bound_of(const kw_bounds *bounds, int which, double factor)
{
    const float *most = bounds->most[which];
    return kw_scale(factor, (kw_vec3){most[0], most[1], most[2]});
}

kw_bending kw_bending_over(const kw_gpu_spline *spline, const double u[2], const double v[2])
{
    const double *const ends[2] = {u, v}, spans[2] = {u[1] - u[0], v[1] - v[0]};
    int32_t first[2], last[2];
    for (int d = 0; d < 2; d++) {
        first[d] = spline->blocks->owners[d][(int32_t)ends[d][0]];
        last[d] = spline->blocks->owners[d][(int32_t)ceil(ends[d][1]) - 1];
    }
    double widest[2];
    const kw_bounds b = merge(spline->blocks, first, last, widest);
    const double across = spans[0] * widest[0], along = spans[1] * widest[1];
    return (kw_bending){{bound_of(&b, KW_UU, across * across), bound_of(&b, KW_VV, along * along)},
                        {bound_of(&b, KW_KINK_U, (spans[0] > 1) * across * across),
                         bound_of(&b, KW_KINK_V, (spans[1] > 1) * along * along)},
                        bound_of(&b, KW_UV, across * along),
                        {bound_of(&b, KW_LOW, -1), bound_of(&b, KW_HIGH, 1)},
                        first[0] == last[0] || first[1] == last[1]};
}

void kw_corners_of(const kw_gpu_spline *spline, const kw_extent *extent, const double u[2],
                   const double v[2], kw_vec3 corners[4])
{
    for (int k = 0; k < 4; k++)
        corners[k] = kw_extent_to_box(
            extent,
            kw_gpu_spline_point(spline, kw_span_table_parameter(&spline->span_tables[0], u[k / 2]),
                                kw_span_table_parameter(&spline->span_tables[1], v[k % 2])));
}
