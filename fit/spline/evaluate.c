#include "spline/evaluate.h"

#include "spline/bicubic.h"

enum { MAX_SIDE = KW_MAX_DERIVATIVE + 1, CHUNK = 2048 };

// x, y, z and weight.
typedef kw_quad quad;

// What is constant in a kernel. Passing literals lets the compiler unroll for the common cases.
typedef struct shape {
    int degree[2];
    int order[2];   // highest derivative in each direction
    int side;       // results form a square with this side
    kw_index lanes; // distance between the basis values of one parameter
    bool rational;
} shape;

// Sums the span's control points, less `origin` and in homogeneous form, against the bases.
KW_INLINE void contract(const kw_spline *spline, shape s, kw_index first, const double *along_u,
                        const double *along_v, const quad *origin, quad *sums)
{
    for (int k = 0; k <= s.order[0]; k++)
        for (int l = 0; l <= s.order[1]; l++)
            sums[k * s.side + l] = (quad){0};
    for (int a = 0; a <= s.degree[0]; a++) {
        const kw_index row = first + a * spline->basis[1].count;
        for (int l = 0; l <= s.order[1]; l++) {
            quad row_sum = {0};
            for (int b = 0; b <= s.degree[1]; b++) {
                quad point = KW_QUAD(&spline->points[row + b]) - *origin;
                if (s.rational) {
                    point[3] = 1;
                    point *= spline->weights[row + b];
                }
                row_sum += along_v[(l * (s.degree[1] + 1) + b) * s.lanes] * point;
            }
            for (int k = 0; k <= s.order[0]; k++)
                sums[k * s.side + l] += along_u[(k * (s.degree[0] + 1) + a) * s.lanes] * row_sum;
        }
    }
}

// Leibniz's rule for the derivatives of weight * point, solved for those of the point.
KW_INLINE void divide_by_weight(shape s, quad *sums)
{
    static const double binomial[MAX_SIDE][MAX_SIDE] = {{1},
                                                        {1, 1},
                                                        {1, 2, 1},
                                                        {1, 3, 3, 1},
                                                        {1, 4, 6, 4, 1},
                                                        {1, 5, 10, 10, 5, 1},
                                                        {1, 6, 15, 20, 15, 6, 1}};
    const double inverse = 1 / sums[0][3];
    for (int k = 0; k <= s.order[0]; k++)
        for (int l = 0; l <= s.order[1]; l++) {
            quad value = sums[k * s.side + l];
            const double weight = value[3];
            for (int i = 0; i <= k; i++)
                for (int j = i == 0; j <= l; j++)
                    value -= binomial[k][i] * binomial[l][j] * sums[i * s.side + j][3] *
                             sums[(k - i) * s.side + l - j];
            value *= inverse;
            value[3] = weight;
            sums[k * s.side + l] = value;
        }
}

// Working from a nearby control point keeps the digits of a model far from the origin. Taking the
// nearer end of each direction makes corners exact, and the derivative along a pole exactly zero.
KW_INLINE void derivatives_at(const kw_spline *spline, shape s, kw_index span_u, kw_index span_v,
                              const double *along_u, const double *along_v, kw_vec3 *derivatives)
{
    const kw_index columns = spline->basis[1].count;
    const kw_index first = (span_u - s.degree[0]) * columns + span_v - s.degree[1];
    const kw_index far_u = along_u[s.degree[0] * s.lanes] > along_u[0];
    const kw_index far_v = along_v[s.degree[1] * s.lanes] > along_v[0];
    const quad origin =
        KW_QUAD(&spline->points[first + far_u * s.degree[0] * columns + far_v * s.degree[1]]);
    quad sums[MAX_SIDE * MAX_SIDE];
    contract(spline, s, first, along_u, along_v, &origin, sums);
    if (s.rational)
        divide_by_weight(s, sums);
    sums[0] += origin;
    for (int k = 0; k < s.side; k++)
        for (int l = 0; l < s.side; l++) {
            const int at = k * s.side + l;
            derivatives[at] = l <= s.order[1] ? (kw_vec3){sums[at][0], sums[at][1], sums[at][2]}
                                              : (kw_vec3){0, 0, 0};
        }
}

KW_INLINE shape make_shape(int degree_u, int degree_v, int order, int lanes, bool rational)
{
    return (shape){
        {degree_u, degree_v}, {order, degree_v > 0 ? order : 0}, order + 1, lanes, rational};
}

kw_place kw_spline_locate(const kw_spline *spline, double u, double v)
{
    kw_place place = {.t = {u, v}};
    for (int d = 0; d < 2; d++) {
        const kw_interval domain = kw_basis_domain(&spline->basis[d]);
        place.t[d] = kw_clamp(place.t[d], domain.min, domain.max);
        place.span[d] = kw_basis_find_span(&spline->basis[d], place.t[d]);
    }
    return place;
}

kw_place kw_spline_locate_side(const kw_spline *curve, double t, bool before)
{
    kw_place place = kw_spline_locate(curve, t, 0);
    const kw_basis *basis = &curve->basis[KW_U];
    while (before && place.span[KW_U] > basis->degree &&
           basis->knots[place.span[KW_U]] == place.t[KW_U])
        place.span[KW_U]--;
    return place;
}

void kw_spline_derivatives(const kw_spline *spline, const kw_place *place, int order,
                           kw_vec3 *derivatives)
{
    const shape s = make_shape(spline->basis[0].degree, spline->basis[1].degree, order, 1,
                               spline->weights != NULL);
    double along[2][MAX_SIDE * KW_MAX_ORDER];
    for (int d = 0; d < 2; d++)
        kw_basis_evaluate(&spline->basis[d], place->span[d], place->t[d], s.order[d], along[d]);
    derivatives_at(spline, s, place->span[0], place->span[1], along[0], along[1], derivatives);
    if (isnan(place->t[0]) || isnan(place->t[1]))
        for (int k = 0; k < s.side * s.side; k++)
            derivatives[k] = (kw_vec3){NAN, NAN, NAN};
}

kw_vec3 kw_spline_point(const kw_spline *spline, double u, double v)
{
    const kw_place place = kw_spline_locate(spline, u, v);
    kw_vec3 point;
    kw_spline_derivatives(spline, &place, 0, &point);
    return point;
}

kw_status kw_check_derivative_order(int order, kw_error *error)
{
    if (order < 0 || order > KW_MAX_DERIVATIVE)
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "order is %d; it must be from 0 to %d", order,
                       KW_MAX_DERIVATIVE);
    return KW_OK;
}

KW_INLINE void store(kw_vec3 *array, kw_index index, kw_vec3 value)
{
    if (array)
        array[index] = value;
}

KW_INLINE void store_results(const kw_spline *spline, const kw_batch *batch, kw_index index,
                             int order, const kw_place *place, const kw_vec3 *d)
{
    const kw_surface_samples *out = &batch->out;
    store(out->points, index, d[0]);
    if (batch->heights)
        batch->heights[index] = d[0].z;
    if (order < 1)
        return;
    const kw_vec3 du = d[order + 1], dv = d[1];
    store(out->du, index, du);
    store(out->dv, index, dv);
    if (out->normals || batch->tangents)
        store(out->normals ? out->normals : batch->tangents, index,
              kw_spline_direction(spline, place, du, dv));
    if (order < 2)
        return;
    store(out->duu, index, d[KW_SUU]);
    store(out->duv, index, d[KW_SUV]);
    store(out->dvv, index, d[KW_SVV]);
    if (out->curvatures)
        out->curvatures[index] = kw_spline_curvature(spline, place, d);
    if (batch->bends)
        batch->bends[index] = kw_spline_bend(spline, place, d);
}

// One direction of a group of parameters. Lanes past the end repeat the last parameter.
typedef struct lane_group {
    double t[KW_LANES];
    kw_index spans[KW_LANES];
    double values[3 * KW_MAX_ORDER * KW_LANES];
} lane_group;

KW_INLINE void load_group(const kw_basis *basis, int degree, int order, const double *parameters,
                          kw_index stride, kw_index count, lane_group *group)
{
    const kw_interval domain = kw_basis_domain(basis);
    const double spans_per_unit = kw_basis_spans_per_unit(basis);
    for (int l = 0; l < KW_LANES; l++) {
        const double t = parameters ? parameters[kw_min(l, count - 1) * stride] : 0;
        group->t[l] = kw_clamp(t, domain.min, domain.max);
        group->spans[l] = kw_basis_guess_span(basis, spans_per_unit, group->t[l]);
    }
    kw_basis_evaluate_lanes(basis->knots, degree, KW_LANES, group->spans, group->t, order,
                            group->values);
}

KW_INLINE void evaluate_range(const kw_spline *spline, const kw_batch *batch, shape s,
                              kw_index begin, kw_index end)
{
    for (kw_index at = begin; at < end; at += KW_LANES) {
        const kw_index count = kw_min(KW_LANES, end - at), offset = at * batch->stride;
        lane_group u, v;
        load_group(&spline->basis[0], s.degree[0], s.order[0], batch->u + offset, batch->stride,
                   count, &u);
        load_group(&spline->basis[1], s.degree[1], s.order[1], batch->v ? batch->v + offset : NULL,
                   batch->stride, count, &v);
        for (int l = 0; l < count; l++) {
            const kw_place place = {{u.t[l], v.t[l]}, {u.spans[l], v.spans[l]}};
            kw_vec3 d[KW_JET_LENGTH];
            if (isunordered(u.t[l], v.t[l]))
                kw_spline_derivatives(spline, &place, s.order[0], d);
            else
                derivatives_at(spline, s, u.spans[l], v.spans[l], u.values + l, v.values + l, d);
            store_results(spline, batch, at + l, s.order[0], &place, d);
        }
    }
}

KW_INLINE void evaluate_order(const kw_spline *spline, const kw_batch *batch, int order,
                              kw_index begin, kw_index end)
{
    const int p = spline->basis[0].degree, q = spline->basis[1].degree;
    const bool rational = spline->weights != NULL;
    if (p == 3 && q == 3 && !rational)
        evaluate_range(spline, batch, make_shape(3, 3, order, KW_LANES, false), begin, end);
    else
        evaluate_range(spline, batch, make_shape(p, q, order, KW_LANES, rational), begin, end);
}

static int order_of(const kw_batch *batch)
{
    const kw_surface_samples *out = &batch->out;
    if (out->duu || out->duv || out->dvv || out->curvatures || batch->bends)
        return 2;
    return out->du || out->dv || out->normals || batch->tangents;
}

KW_INLINE void evaluate_any(const kw_spline *spline, const kw_batch *batch, kw_index begin,
                            kw_index end)
{
    const int order = order_of(batch);
    if (order == 2)
        evaluate_order(spline, batch, 2, begin, end);
    else if (order == 1)
        evaluate_order(spline, batch, 1, begin, end);
    else
        evaluate_order(spline, batch, 0, begin, end);
}

KW_KERNEL(evaluate_chunk, evaluate_any,
          (const kw_spline *spline, const kw_batch *batch, kw_index begin, kw_index end),
          (spline, batch, begin, end))

void kw_spline_evaluate(const kw_spline *spline, const kw_batch *batch)
{
    kw_bicubic table = {0};
    const bool tabled = order_of(batch) == 0 && batch->out.points && !batch->heights &&
                        kw_bicubic_prepare(&table, spline, batch->count, false);
#pragma omp parallel for schedule(static) if (batch->count > CHUNK)
    for (kw_index begin = 0; begin < batch->count; begin += CHUNK) {
        const kw_index end = kw_min(begin + CHUNK, batch->count);
        if (tabled)
            kw_bicubic_evaluate(&table, batch, begin, end);
        else
            evaluate_chunk(spline, batch, begin, end);
    }
    kw_arena_free(&table.arena);
}
