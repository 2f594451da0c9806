#include "points/sites.h"

#include "base/hash.h"
#include "spline/evaluate.h"

#include <limits.h>

static double weight_of(const kw_points *points, size_t k)
{
    return points->weights ? points->weights[k] : 1;
}

static kw_status check_points(const kw_points *points, kw_sites *sites, kw_error *error)
{
    kw_box box = kw_box_empty();
    for (size_t k = 0; k < points->count; k++) {
        const kw_vec3 p = points->points[k];
        const double weight = weight_of(points, k);
        if (!(weight >= 0 && weight <= KW_MAX_COORDINATE))
            return KW_FAIL(error, KW_ERROR_DATA, "weights[%zu] is %g; it must be from 0 to %g", k,
                           weight, KW_MAX_COORDINATE);
        if (weight == 0)
            continue;
        if (!kw_point_in_range(p))
            return KW_FAIL(error, KW_ERROR_DATA,
                           "points[%zu] is (%g, %g, %g); coordinates must be within +-%g", k, p.x,
                           p.y, p.z, KW_MAX_COORDINATE);
        box = kw_box_include(box, p);
        sites->count++;
    }
    if (sites->count < 3)
        return KW_FAIL(error, KW_ERROR_DATA, "a surface needs at least 3 points, not %td",
                       sites->count);
    sites->domain[0] = (kw_interval){box.min.x, box.max.x};
    sites->domain[1] = (kw_interval){box.min.y, box.max.y};
    return KW_OK;
}

static void copy_sites(const kw_points *points, double total_weight, kw_sites *sites)
{
    kw_site *site = sites->at;
    double squares = 0;
    for (size_t k = 0; k < points->count; k++) {
        const kw_vec3 p = points->points[k];
        if (weight_of(points, k) == 0)
            continue;
        *site = (kw_site){p.x, p.y, p.z - kw_trend_at(&sites->trend, p.x, p.y),
                          weight_of(points, k) / total_weight};
        squares += site->weight * site->z * site->z;
        sites->heights = (kw_interval){kw_lesser(sites->heights.min, site->z),
                                       kw_greater(sites->heights.max, site->z)};
        site++;
    }
    sites->spread = sqrt(squares);
}

kw_status kw_sites_prepare(kw_fit_job *job, const kw_points *points, kw_sites *sites)
{
    *sites = (kw_sites){0};
    if (points->count > INT_MAX)
        return KW_FAIL(job->error, KW_ERROR_LIMIT, "there are %zu points; the limit is %d",
                       points->count, INT_MAX);
    if (points->count > 0 && !points->points)
        return KW_FAIL(job->error, KW_ERROR_ARGUMENT, "points must not be NULL");
    KW_TRY(check_points(points, sites, job->error));
    job->report.points = (size_t)sites->count;
    job->report.missing += points->count - (size_t)sites->count;

    // The trend is not weighted, so that very uneven weights cannot pass for a line.
    kw_trend_sums sums = {.sides = {sites->domain[0].max - sites->domain[0].min,
                                    sites->domain[1].max - sites->domain[1].min}};
    double total_weight = 0;
    for (size_t k = 0; k < points->count; k++) {
        total_weight += weight_of(points, k);
        if (weight_of(points, k) > 0)
            kw_trend_add(&sums, points->points[k], 1);
    }
    sites->trend = kw_trend_solve(&sums);
    if (sites->trend.collinear)
        return KW_FAIL(job->error, KW_ERROR_DATA,
                       "all %td points lie on one line in x and y, so they fix no surface",
                       sites->count);
    sites->at = KW_TAKE(&job->arena, kw_site, sites->count);
    if (!sites->at)
        return KW_OUT_OF_MEMORY(job->error);
    copy_sites(points, total_weight, sites);
    return KW_OK;
}

// `table` holds 1 more than an index into `merged`, or 0. Returns the slot for this place.
static int *find_slot(int *table, uint64_t mask, const kw_site *merged, const kw_site *site)
{
    for (uint64_t slot = kw_hash_double(kw_hash_double(0, site->x), site->y);; slot++) {
        int *entry = &table[slot & mask];
        if (*entry == 0 || (merged[*entry - 1].x == site->x && merged[*entry - 1].y == site->y))
            return entry;
    }
}

static void merge_site(const kw_site *site, kw_site *into, kw_interval *range,
                       kw_conflict *conflict)
{
    into->weight += site->weight;
    if (into->weight > 0)
        into->z += site->weight / into->weight * (site->z - into->z);
    *range = (kw_interval){kw_lesser(range->min, site->z), kw_greater(range->max, site->z)};
    if (range->max - range->min > conflict->difference)
        *conflict = (kw_conflict){site->x, site->y, range->max - range->min};
}

kw_status kw_sites_merge(kw_fit_job *job, const kw_sites *sites, kw_sites *merged,
                         kw_conflict *conflict)
{
    const kw_index slots = kw_hash_slots(sites->count);
    kw_arena arena = {0};
    int *table = KW_TAKE(&arena, int, slots);
    kw_interval *ranges = KW_TAKE(&arena, kw_interval, sites->count);
    *conflict = (kw_conflict){0};
    *merged = *sites;
    merged->at = KW_TAKE(&job->arena, kw_site, sites->count);
    merged->count = 0;
    const bool failed = arena.failed || !merged->at;
    for (kw_index k = 0; k < sites->count && !failed; k++) {
        const kw_site *site = &sites->at[k];
        int *entry = find_slot(table, (uint64_t)slots - 1, merged->at, site);
        if (*entry > 0) {
            merge_site(site, &merged->at[*entry - 1], &ranges[*entry - 1], conflict);
            continue;
        }
        ranges[merged->count] = (kw_interval){site->z, site->z};
        merged->at[merged->count++] = *site;
        *entry = (int)merged->count;
    }
    kw_arena_free(&arena);
    return failed ? KW_OUT_OF_MEMORY(job->error) : KW_OK;
}

enum { CHUNK = 1024, PARTS = 64 };

static void measure_chunk(const kw_site *sites, kw_index count, const kw_spline *spline,
                          double *residuals, kw_misfit *misfit)
{
    kw_vec3 fitted[CHUNK];
    const double *x = (const double *)sites;
    kw_spline_evaluate(spline, &(kw_batch){.u = x,
                                           .v = x + 1,
                                           .stride = sizeof(kw_site) / sizeof(double),
                                           .count = count,
                                           .out.points = fitted});
    kw_misfit sums = *misfit;
    for (kw_index k = 0; k < count; k++) {
        const double residual = sites[k].z - fitted[k].z;
        sums.weighted_squares += sites[k].weight * residual * residual;
        sums.squares += residual * residual;
        sums.largest = kw_greater(sums.largest, fabs(residual));
        if (residuals)
            residuals[k] = residual;
    }
    *misfit = sums;
}

kw_misfit kw_sites_measure(const kw_sites *sites, const kw_spline *spline, double *residuals)
{
    // Fixed parts, summed in order, give the same choices with any number of threads.
    kw_misfit parts[PARTS] = {0}, total = {0};
#pragma omp parallel for schedule(dynamic) if (sites->count > 4L * CHUNK)
    for (kw_index part = 0; part < PARTS; part++)
        for (kw_index at = part * CHUNK; at < sites->count; at += (kw_index)PARTS * CHUNK)
            measure_chunk(sites->at + at, kw_min(CHUNK, sites->count - at), spline,
                          residuals ? residuals + at : NULL, &parts[part]);
    for (int part = 0; part < PARTS; part++) {
        total.weighted_squares += parts[part].weighted_squares;
        total.squares += parts[part].squares;
        total.largest = kw_greater(total.largest, parts[part].largest);
    }
    return total;
}
