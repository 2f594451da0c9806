#include "points/scattered.h"

#include "points/footprint.h"

#include "points/smoother.h"

#include <stdint.h>

double kw_sites_aspect(const kw_sites *sites)
{
    const kw_interval *domain = sites->domain;
    const double aspect = (domain[0].max - domain[0].min) / (domain[1].max - domain[1].min);
    return aspect > 1e3 || aspect < 1e-3 ? 1 : aspect;
}

void kw_net_for_aspect(const int degree[2], double side, double aspect, kw_index net[2])
{
    net[0] = degree[0] + kw_max(1, lround(side * sqrt(aspect)));
    net[1] = degree[1] + kw_max(1, lround(side / sqrt(aspect)));
}

static kw_status solve_as_given(kw_fit_job *job, const kw_sites *sites, kw_smoother *smoother)
{
    const kw_index net[2] = {(kw_index)job->options.net[0], (kw_index)job->options.net[1]};
    double smoothing = job->options.smoothing;
    KW_TRY(kw_smoother_prepare_even(smoother, sites, job->options.degree, net,
                                    kw_sites_aspect(sites), job->error));
    smoother->tension = kw_greater(job->options.tension, 0);
    KW_TRY(kw_fit_progress(job, "solving", 0.5));
    kw_status status = kw_smoother_solve(smoother, smoothing, job->error);
    if (status == KW_ERROR_DATA && smoothing < kw_smoother_least(smoother)) {
        smoothing = kw_smoother_least(smoother);
        kw_note(&job->report.notes,
                "the smoothing was raised to %.2g, as the data leaves parts of the net free",
                smoothing);
        status = kw_smoother_solve(smoother, smoothing, job->error);
    }
    KW_TRY(status);
    return kw_smoother_keep(smoother, smoothing, job);
}

static kw_status solve(kw_fit_job *job, kw_sites *sites)
{
    const kw_fit_options *o = &job->options;
    if (o->norm != KW_NORM_L2 || o->search || kw_knots_are_uneven(o) ||
        (o->tolerance > 0 && (o->knots[KW_U] || o->knots[KW_V])))
        return kw_scattered_jointly(job, sites);
    if (job->options.tolerance > 0)
        return kw_scattered_refine(job, sites);
    if (job->options.net[0] == 0 || job->options.smoothing < 0)
        return kw_scattered_choose(job, sites);
    kw_smoother smoother;
    const kw_status status = solve_as_given(job, sites, &smoother);
    kw_smoother_free(&smoother);
    return status;
}

// The net and the smoothing are chosen first, without the bound.
static kw_status solve_above_floor(kw_fit_job *job, const kw_sites *sites, kw_smoother *smoother)
{
    KW_TRY(kw_smoother_prepare(smoother, sites, job->result.basis,
                               job->aspect > 0 ? job->aspect : kw_sites_aspect(sites), job->error));
    smoother->tension = job->report.tension;
    KW_TRY(kw_smoother_solve(smoother, job->report.smoothing, job->error));
    KW_TRY(kw_smoother_lift(smoother, job));
    return kw_smoother_keep(smoother, job->report.smoothing, job);
}

static kw_status check_positive(const kw_fit_job *job, const kw_points *points)
{
    if (job->options.tolerance > 0 &&
        (kw_fit_asks_knots(&job->options, KW_U) || kw_fit_asks_knots(&job->options, KW_V)))
        return KW_FAIL(job->error, KW_ERROR_ARGUMENT,
                       "to keep a shape within a tolerance, the knots must be free");
    for (const kw_vec3 *p = points->points; p < points->points + points->count; p++)
        if (kw_fit_is_under(&job->options, p->x, p->z) &&
            (!points->weights || points->weights[p - points->points] > 0))
            return KW_FAIL(
                job->error, KW_ERROR_DATA,
                "the data is too low: %s, at x = %.9g, y = %.9g, is %.9g, which is below %.9g",
                kw_name_row(points, p - points->points).text, p->x, p->y, p->z,
                kw_fit_floor(&job->options, p->x));
    return KW_OK;
}

// Puts the trend back, then measures the finished surface against the caller's own heights.
static void finish(kw_fit_job *job, const kw_points *points, kw_sites *sites)
{
    kw_spline *result = &job->result;
    kw_spline_make_graph(result);
    for (kw_index k = 0; k < kw_spline_point_count(result); k++)
        result->points[k].z += kw_trend_at(&sites->trend, result->points[k].x, result->points[k].y);
    for (kw_index k = 0; k < kw_spline_point_count(result) && job->options.shape; k++)
        result->points[k].z =
            kw_greater(result->points[k].z, kw_fit_floor(&job->options, result->points[k].x));
    kw_site *site = sites->at;
    for (size_t k = 0; k < points->count; k++)
        if (!points->weights || points->weights[k] > 0)
            site++->z = points->points[k].z;
    const kw_misfit misfit = kw_sites_measure(sites, result, NULL);
    job->report.rms_error = sqrt(misfit.squares / (double)sites->count);
    job->report.max_error = misfit.largest;
    job->report.method = job->report.smoothing > 0 ? KW_FIT_SMOOTHING : KW_FIT_APPROXIMATION;
}

kw_status kw_fit_heights(kw_fit_job *job, const kw_points *points)
{
    KW_TRY(kw_fit_check_kind(job, KW_DATA_HEIGHTS));
    for (int d = 0; d < 2; d++) {
        if (job->options.degree[d] > KW_MAX_SCATTERED_DEGREE)
            return KW_FAIL(job->error, KW_ERROR_ARGUMENT,
                           "degree is %d; a scattered or smoothed fit allows at most %d",
                           job->options.degree[d], KW_MAX_SCATTERED_DEGREE);
        kw_fit_limit_degree(job, d, PTRDIFF_MAX);
    }
    kw_sites sites;
    KW_TRY(kw_sites_prepare(job, points, &sites));
    KW_TRY(job->options.shape ? check_positive(job, points) : KW_OK);
    KW_TRY(solve(job, &sites));
    if (job->options.shape && job->options.tolerance == 0) {
        kw_smoother smoother;
        const kw_status status = solve_above_floor(job, &sites, &smoother);
        kw_smoother_free(&smoother);
        KW_TRY(status);
    }
    finish(job, points, &sites);
    return KW_OK;
}

kw_status kw_fit_scattered(const kw_points *points, const kw_fit_options *options,
                           kw_surface **surface, kw_fit_report *report, kw_error *error)
{
    kw_fit_job job;
    kw_status status = kw_fit_begin(&job, options, error);
    if (status == KW_OK)
        status = kw_fit_heights(&job, points);
    if (status == KW_OK && job.options.trim)
        status = kw_trim_to_points(&job, points);
    return kw_fit_end(&job, status, surface, report);
}
