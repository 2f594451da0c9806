// Intersects a line with a surface, by subdivision and then Newton's method.
//
// Seen along the line, a rectangle of the surface lies within its sag of the hull of its four
// corners. It is dropped if some direction separates that from the line, and halved otherwise. Once
// it is flat, it holds at most one hit, which Newton's method finds on the exact surface.
#include "scene/ray.h"

#include "common/try.h"
#include "scene/derivative_bounds.h"

enum { DEEPEST = 100, MOST_STEPS = 24 };

// In box coordinates.
static const double flat_enough = 2e-6, slack = 4e-7, on_the_line = 1e-9;

typedef struct search {
    const kw_extent *extent;
    const kw_gpu_spline *spline;
    kw_linear across[2]; // with slopes of length 1
    kw_hit_sink *sink;
    void *context;
} search;

static kw_vec2 seen(const search *s, kw_vec3 point)
{
    return (kw_vec2){kw_linear_at(&s->across[0], point), kw_linear_at(&s->across[1], point)};
}

static bool misses_box(const search *s, kw_box box)
{
    for (int k = 0; k < 2; k++) {
        const kw_interval range = kw_linear_over(&s->across[k], box);
        if (range.min > 2 * slack || range.max < -2 * slack)
            return true;
    }
    return false;
}

// The directions are those of the two functions, and those square to the sides.
static bool misses_hull(const search *s, const kw_vec3 corners[4], kw_vec3 sag)
{
    const kw_vec2 first = seen(s, corners[0]), last = seen(s, corners[3]), a = seen(s, corners[1]),
                  b = seen(s, corners[2]);
    const kw_vec2 ways[] = {{1, 0},
                            {0, 1},
                            {a.y - first.y + last.y - b.y, first.x - a.x + b.x - last.x},
                            {b.y - first.y + last.y - a.y, first.x - b.x + a.x - last.x}};
    for (int k = 0; k < 4; k++) {
        const kw_linear f = kw_linear_blend(ways[k].x, &s->across[0], ways[k].y, &s->across[1]);
        const double reach = kw_linear_reach(&f, kw_add(sag, (kw_vec3){slack, slack, slack}));
        int above = 0, below = 0;
        for (int n = 0; n < 4; n++) {
            above += kw_linear_at(&f, corners[n]) > reach;
            below += kw_linear_at(&f, corners[n]) < -reach;
        }
        if (above == 4 || below == 4)
            return true;
    }
    return false;
}

// The step is slightly damped, so that it exists at a pole too.
static void refine(const search *s, const double u[2], const double v[2])
{
    const kw_span_table *tables = s->spline->span_tables;
    const kw_interval range[2] = {
        {kw_span_table_parameter(&tables[0], u[0]), kw_span_table_parameter(&tables[0], u[1])},
        {kw_span_table_parameter(&tables[1], v[0]), kw_span_table_parameter(&tables[1], v[1])}};
    const double widths[2] = {range[0].max - range[0].min, range[1].max - range[1].min};
    kw_vec2 at = {range[0].min + widths[0] / 2, range[1].min + widths[1] / 2}, miss = {0, 0};
    for (int step = 0; step < MOST_STEPS; step++) {
        kw_vec3 d[4];
        kw_surface_derivatives(s->spline->surface, at.x, at.y, 1, d, NULL);
        miss = seen(s, kw_extent_to_box(s->extent, d[0]));
        const kw_vec3 du = kw_scale(widths[0], kw_over(d[2], s->extent->half)),
                      dv = kw_scale(widths[1], kw_over(d[1], s->extent->half));
        const kw_vec2 a = {kw_dot(s->across[0].slope, du), kw_dot(s->across[1].slope, du)},
                      b = {kw_dot(s->across[0].slope, dv), kw_dot(s->across[1].slope, dv)};
        const double aa = (1 + 1e-12) * (a.x * a.x + a.y * a.y) + 1e-40,
                     bb = (1 + 1e-12) * (b.x * b.x + b.y * b.y) + 1e-40, ab = a.x * b.x + a.y * b.y,
                     ra = a.x * miss.x + a.y * miss.y, rb = b.x * miss.x + b.y * miss.y;
        if (hypot(miss.x, miss.y) < 1e-14 || step == MOST_STEPS - 1)
            break;
        at = (kw_vec2){kw_clamp(at.x - widths[0] * (bb * ra - ab * rb) / (aa * bb - ab * ab),
                                range[0].min, range[0].max),
                       kw_clamp(at.y - widths[1] * (aa * rb - ab * ra) / (aa * bb - ab * ab),
                                range[1].min, range[1].max)};
    }
    // Far from the origin, the surface's own points are rounded more coarsely than that.
    const double rounding = 1e-15 * kw_length(kw_over(s->extent->centre, s->extent->half));
    if (hypot(miss.x, miss.y) <= on_the_line + rounding)
        s->sink(s->context, s->spline, at);
}

// The crease inside it that is nearest to its middle; or 0.
static double crease_in(const kw_span_table *table, const double ends[2])
{
    const int32_t middle = (int32_t)((ends[0] + ends[1]) / 2);
    for (int32_t low = middle, high = middle + 1; low > ends[0] || high < ends[1]; low--, high++) {
        if (low > ends[0] && table->breaks[low])
            return low;
        if (high < ends[1] && table->breaks[high])
            return high;
    }
    return 0;
}

static double middle_of(const double ends[2])
{
    return ends[1] - ends[0] > 1 ? floor((ends[0] + ends[1]) / 2) : (ends[0] + ends[1]) / 2;
}

static void descend(const search *s, const double u[2], const double v[2], int depth)
{
    const kw_bending b = kw_bending_over(s->spline, u, v);
    if (misses_box(s, b.box))
        return;
    const double creases[2] = {crease_in(&s->spline->span_tables[0], u),
                               crease_in(&s->spline->span_tables[1], v)};
    int d = creases[KW_U] > 0 ? KW_U : KW_V;
    if (creases[d] == 0) {
        kw_vec3 c[4];
        kw_corners_of(s->spline, s->extent, u, v, c);
        if (misses_hull(s, c, kw_bending_sag(&b)))
            return;
        const double twist = kw_length(b.twist),
                     bends[2] = {kw_length(kw_add(b.bends[0], b.kinks[0])),
                                 kw_length(kw_add(b.bends[1], b.kinks[1]))};
        if (bends[0] + bends[1] + twist < 8 * flat_enough || depth == DEEPEST) {
            refine(s, u, v);
            return;
        }
        const bool longer = kw_distance(c[0], c[1]) + kw_distance(c[2], c[3]) >
                            kw_distance(c[0], c[2]) + kw_distance(c[1], c[3]);
        d = twist > bends[0] + bends[1] ? longer : bends[1] > bends[0];
    }
    const double *ends = d == KW_U ? u : v, middle = creases[d] > 0 ? creases[d] : middle_of(ends);
    for (int k = 0; k < 2; k++) {
        const double half[2] = {k ? middle : ends[0], k ? ends[1] : middle};
        descend(s, d == KW_U ? half : u, d == KW_U ? v : half, depth + 1);
    }
}

kw_status kw_find_hits(const kw_part *part, kw_gpu_spline *spline, const kw_line_of_sight *line,
                       kw_hit_sink *sink, void *context, kw_error *error)
{
    KW_TRY(kw_derivative_bounds_prepare(spline, &part->extent, error));
    search s = {&part->extent, spline, .sink = sink, .context = context};
    for (int k = 0; k < 2; k++)
        s.across[k] = kw_linear_blend(1 / kw_length(line->across[k].slope), &line->across[k], 0,
                                      &line->across[k]);
    descend(&s, (const double[]){0, spline->span_tables[0].spans},
            (const double[]){0, spline->span_tables[1].spans}, 0);
    return KW_OK;
}
