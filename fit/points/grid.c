// Fitting a grid: the choice of method and knots.
#include "points/footprint.h"
#include "points/grid_errors.h"
#include "points/scattered.h"
#include "spline/knots.h"

static bool interpolates(const kw_fit_job *job, const kw_samples *samples,
                         const kw_breaks breaks[2])
{
    for (int d = 0; d < 2; d++)
        if (breaks[d].count <
            kw_interpolation_break_count(&samples->along[d], job->options.degree[d]))
            return false;
    return true;
}

// A row that is one point must stay exactly one, or the surface has a pinhole there.
static void close_poles(const kw_samples *samples, kw_spline *spline)
{
    for (int d = 0; d < 2; d++)
        for (int end = 0; end < 2; end++) {
            const kw_sequence *along = &samples->along[d];
            if (!along->collapsed[end])
                continue;
            const kw_vec3 pole =
                kw_grid_point(samples->grid, d, along->sources[end * (along->count - 1)], 0);
            kw_vec3 *edge =
                spline->points + end * (spline->basis[d].count - 1) * kw_spline_stride(spline, d);
            for (kw_index k = 0; k < spline->basis[1 - d].count; k++)
                edge[k * kw_spline_stride(spline, 1 - d)] = pole;
        }
}

// `again` says whether the breaks were changed for another attempt.
static kw_status attempt(kw_fit_job *job, const kw_samples *samples, kw_breaks breaks[2],
                         kw_tensor *tensor, bool *again)
{
    const double tolerance = job->options.tolerance;
    const bool exact = interpolates(job, samples, breaks);
    job->report.method = exact ? KW_FIT_INTERPOLATION : KW_FIT_LEAST_SQUARES;
    KW_TRY(kw_tensor_prepare(tensor, job, samples, breaks));
    if (samples->missing && !exact && tolerance == 0)
        KW_TRY(kw_tensor_solve_with_holes(tensor, job));
    else
        for (int p = 0; p < samples->plane_count; p++)
            kw_tensor_solve(tensor, p, &samples->planes[p]);
    close_poles(samples, &job->result);
    KW_TRY(kw_grid_measure(tensor, job));
    if (tolerance > 0 && job->report.max_error > tolerance)
        return kw_grid_add_breaks(tensor, job, breaks, again);
    return KW_OK;
}

static kw_status choose_breaks(kw_fit_job *job, const kw_sequence *along, int d, kw_breaks *breaks)
{
    kw_fit_limit_degree(job, d, along->count + along->closed);
    const int degree = job->options.degree[d];
    const kw_index most = kw_interpolation_break_count(along, degree);
    const kw_index net = (kw_index)job->options.net[d];
    kw_index count = net > 0 ? net - degree - !along->closed : most;
    if (along->closed && count < 3)
        return KW_FAIL(job->error, KW_ERROR_ARGUMENT,
                       "closed in %c with degree %d, the net must be at least %d", "uv"[d], degree,
                       degree + 3);
    if (count > most) {
        kw_note(&job->report.notes, "the net in %c was reduced, as there are only %td rows",
                "uv"[d], along -> count);
        count = most;
    }
    breaks->places = KW_TAKE(&job->arena, double, along->count);
    if (!breaks->places)
        return KW_OUT_OF_MEMORY(job->error);
    kw_breaks_spread(breaks, along, degree, count);
    if (job->options.tolerance > 0) {
        // Start from the fewest that make a surface.
        breaks->count = along->closed ? kw_min(4, most) : 0;
        for (kw_index k = 0; k < breaks->count; k++)
            breaks->places[k] = breaks->places[k * most / breaks->count];
    }
    return KW_OK;
}

static kw_status cut_at_seams(kw_fit_job *job, const kw_samples *samples)
{
    for (int d = 0; d < 2; d++)
        if (samples->along[d].closed) {
            KW_TRY(kw_spline_trim(&job->result, d, (kw_interval){0, 1}, job->error));
            kw_spline_close(&job->result, d);
        }
    return KW_OK;
}

kw_status kw_fit_samples(kw_fit_job *job, kw_samples *samples)
{
    if (job->options.tension > 0)
        return KW_FAIL(job->error, KW_ERROR_ARGUMENT, "on a grid, tension needs smoothing");
    kw_breaks breaks[2];
    for (int d = 0; d < 2; d++)
        KW_TRY(choose_breaks(job, &samples->along[d], d, &breaks[d]));
    if (job->report.missing > 0)
        KW_TRY(kw_samples_fill(job, samples));
    for (bool again = true; again;) {
        const double error = job->report.max_error;
        KW_TRY(kw_fit_progress(job, job->is_curve ? "fitting the curve" : "fitting the grid",
                               error > 0 ? sqrt(job->options.tolerance / error) : 0));
        kw_tensor tensor;
        again = false;
        const kw_status status = attempt(job, samples, breaks, &tensor, &again);
        kw_arena_free(&tensor.arena);
        KW_TRY(status);
    }
    if (samples->plane_count == 1)
        kw_spline_make_graph(&job->result);
    return cut_at_seams(job, samples);
}

// The bending penalty does not separate into two passes, so the samples are fitted as points.
static kw_status fit_smoothly(kw_fit_job *job, const kw_samples *samples)
{
    if (samples->plane_count > 1)
        return KW_FAIL(job->error, KW_ERROR_ARGUMENT,
                       "smoothing is for heights; give a grid of 3D points a net or a tolerance");
    kw_vec3 *points = KW_TAKE(&job->arena, kw_vec3, (kw_index)job->report.points);
    if (!points)
        return KW_OUT_OF_MEMORY(job->error);
    const kw_sequence *along = samples->along;
    size_t count = 0;
    for (kw_index i = 0; i < along[0].count; i++)
        for (kw_index j = 0; j < along[1].count; j++) {
            const double z = *kw_plane_at(&samples->planes[0], i, j);
            if (!isnan(z))
                points[count++] = (kw_vec3){along[0].parameters[i], along[1].parameters[j], z};
        }
    return kw_fit_heights(job, &(kw_points){.points = points, .count = count});
}

kw_status kw_fit_grid(const kw_grid *grid, const kw_fit_options *options, kw_surface **surface,
                      kw_fit_report *report, kw_error *error)
{
    kw_fit_job job;
    kw_samples samples;
    kw_status status = kw_fit_begin(&job, options, error);
    if (status == KW_OK)
        status = kw_samples_prepare(&job, grid, &samples);
    if (status == KW_OK && job.options.trim && job.report.missing > 0)
        status = kw_trim_to_samples(&job, &samples);
    if (status == KW_OK) {
        const bool smooth = job.options.smoothing > 0 || job.options.smoothing == KW_SMOOTH_AUTO;
        status = smooth ? fit_smoothly(&job, &samples) : kw_fit_samples(&job, &samples);
    }
    return kw_fit_end(&job, status, surface, report);
}
