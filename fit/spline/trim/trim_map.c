// Tests whether a point of the domain survives a surface's trim loops.
//
// The loops are flattened by recursive bisection, in the domain scaled to the unit square. Their
// segments are then listed by the equal bands of v that they touch. The even-odd rule
// (base/polygon.h) thus needs only the segments of the point's own band.
#include "base/polygon.h"
#include "base/space.h"
#include "spline/evaluate.h"
#include "spline/trim/trim.h"

#include <stdlib.h>
#include <string.h>

enum { DEEPEST = 16, MOST_BANDS = 4096, MOST_ENTRIES = 16000000 };

typedef struct flattener {
    const kw_spline *surface, *loop;
    double tolerance;
    kw_segments *segments;
    bool failed;
} flattener;

static kw_vec3 unit_point(const flattener *f, double t)
{
    const kw_vec3 p = kw_spline_point(f->loop, t, 0);
    return (kw_vec3){kw_to_unit(&f->surface->basis[KW_U], p.x),
                     kw_to_unit(&f->surface->basis[KW_V], p.y), 0};
}

static void flatten(flattener *f, kw_interval t, kw_vec3 from, kw_vec3 to, int depth)
{
    const double middle = (t.min + t.max) / 2;
    const bool straight = f->loop->basis[KW_U].degree == 1;
    const kw_vec3 between = straight ? from : unit_point(f, middle);
    if (!straight && !f->failed &&
        (depth < 2 || (depth < DEEPEST && kw_segment_distance(between, from, to) > f->tolerance))) {
        flatten(f, (kw_interval){t.min, middle}, from, between, depth + 1);
        flatten(f, (kw_interval){middle, t.max}, between, to, depth + 1);
        return;
    }
    kw_segments *s = f->segments;
    f->failed =
        f->failed || s->count >= MOST_ENTRIES / 2 || !KW_GROW(s->ends, s->room, s->count + 1);
    if (!f->failed)
        memcpy(s->ends[s->count++], (kw_vec2[]){{from.x, from.y}, {to.x, to.y}}, sizeof *s->ends);
}

kw_status kw_trims_flatten(const kw_surface *surface, double tolerance, kw_segments *segments,
                           kw_error *error)
{
    flattener f = {.surface = &surface->spline, .tolerance = tolerance, .segments = segments};
    for (kw_index k = 0; k < surface->trims.count; k++) {
        f.loop = &surface->trims.loops[k].spline;
        const kw_basis *basis = &f.loop->basis[KW_U];
        const kw_vec3 start = unit_point(&f, basis->knots[0]);
        kw_vec3 from = start;
        for (kw_index span = basis->degree; span < basis->count; span++) {
            const kw_interval t = {basis->knots[span], basis->knots[span + 1]};
            const kw_vec3 to = span + 1 < basis->count ? unit_point(&f, t.max) : start;
            if (t.min < t.max)
                flatten(&f, t, from, to, 0);
            from = to;
        }
    }
    if (f.failed && segments->count < MOST_ENTRIES / 2)
        return KW_OUT_OF_MEMORY(error);
    return f.failed ? KW_FAIL(error, KW_ERROR_LIMIT, "the trim loops need over %d segments",
                              MOST_ENTRIES / 2)
                    : KW_OK;
}

static size_t band_of(size_t bands, double v)
{
    return (size_t)kw_clamp(v * (double)bands, 0, (double)bands - 1);
}

// One pass of a counting sort. Before `segments` exists, it counts each band into starts[band + 2].
static void sort_into_bands(const kw_segments *segments, const kw_trim_map *map)
{
    for (kw_index k = 0; k < segments->count; k++) {
        const kw_vec2 *p = segments->ends[k];
        const size_t last = band_of(map->bands, kw_greater(p[0].y, p[1].y));
        for (size_t band = band_of(map->bands, kw_lesser(p[0].y, p[1].y)); band <= last; band++) {
            if (map->segments)
                memcpy(map->segments[map->starts[band + 1]++], p, sizeof *map->segments);
            else
                map->starts[band + 2]++;
        }
    }
}

static kw_status make_map(const kw_segments *segments, kw_index most_bands, kw_trim_map **map,
                          kw_error *error)
{
    double rise = 1;
    for (kw_index k = 0; k < segments->count; k++)
        rise += kw_lesser(fabs(segments->ends[k][1].y - segments->ends[k][0].y), 1);
    kw_trim_map *made = *map = KW_NEW(kw_trim_map, 1);
    if (made) {
        made->bands = (size_t)kw_min(kw_min(segments->count, most_bands),
                                     1 + (kw_index)(MOST_ENTRIES / 4.0 / rise));
        made->starts = KW_NEW(uint32_t, (kw_index)made->bands + 2);
    }
    if (made && made->starts) {
        sort_into_bands(segments, made);
        for (size_t band = 1; band < made->bands + 2; band++)
            made->starts[band] += made->starts[band - 1];
        made->segments = kw_allocate(made->starts[made->bands + 1], sizeof *made->segments);
    }
    if (made && made->segments) {
        sort_into_bands(segments, made);
        return KW_OK;
    }
    kw_trim_map_destroy(made);
    *map = NULL;
    return KW_OUT_OF_MEMORY(error);
}

kw_status kw_trim_map_of(const kw_segments *segments, kw_trim_map **map, kw_error *error)
{
    return make_map(segments, MOST_BANDS, map, error);
}

// Bands are many tolerances high, so that a search for what is near a place takes in few of them.
kw_status kw_trim_map_create(const kw_surface *surface, double tolerance, kw_trim_map **map,
                             kw_error *error)
{
    KW_REQUIRE_RESULT(map, error);
    KW_REQUIRE(surface, error);
    if (!(tolerance >= 1e-9 && tolerance <= 1))
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "tolerance is %g; it must be from 1e-9 to 1",
                       tolerance);
    kw_segments segments = {0};
    kw_status status = kw_trims_flatten(surface, tolerance, &segments, error);
    if (status == KW_OK)
        status = make_map(&segments, (kw_index)kw_clamp(1 / (32 * tolerance), 1, MOST_BANDS), map,
                          error);
    free(segments.ends);
    return status;
}

void kw_trim_map_destroy(kw_trim_map *map)
{
    if (!map)
        return;
    free(map->starts);
    free(map->segments);
    free(map);
}

// A loop often runs along the domain's edge, and a place there counts as just within the domain.
bool kw_trim_map_contains(const kw_trim_map *map, kw_vec2 place)
{
    if (!map)
        return false;
    if (map->bands == 0 || isnan(place.x + place.y))
        return map->bands == 0;
    const double u = kw_clamp(place.x, 1e-12, 1 - 1e-12), v = kw_clamp(place.y, 1e-12, 1 - 1e-12);
    const size_t band = band_of(map->bands, v);
    bool inside = false;
    for (uint32_t k = map->starts[band]; k < map->starts[band + 1]; k++)
        inside ^= kw_ray_crosses_edge((kw_vec2){u, v}, map->segments[k][0], map->segments[k][1]);
    return inside;
}
