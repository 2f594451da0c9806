#include "points/job.h"

#include "spline/search.h"
#include "spline/trim.h"

#include <limits.h>

kw_fit_options kw_fit_defaults(void)
{
    return (kw_fit_options){
        .degree = {3, 3}, .smoothing = KW_SMOOTH_DEFAULT, .tension = KW_TENSION_AUTO, .trim = true};
}

static kw_status check_direction(const kw_fit_options *options, int d, kw_error *error)
{
    if (options->degree[d] < 1 || options->degree[d] > KW_MAX_DEGREE)
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "degree is %d; it must be from 1 to %d",
                       options->degree[d], KW_MAX_DEGREE);
    if ((options->net[0] > 0 || options->net[1] > 0) && options->net[d] < 2)
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "net is %zu x %zu; it must be at least 2 x 2",
                       options->net[0], options->net[1]);
    if (options->net[d] > INT_MAX)
        return KW_FAIL(error, KW_ERROR_LIMIT, "net is %zu; the limit is %d", options->net[d],
                       INT_MAX);
    if ((unsigned)options->closed[d] > KW_CLOSED_NEVER)
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "closed[%d] is not a kw_closure", d);
    return KW_OK;
}

kw_status kw_fit_begin(kw_fit_job *job, const kw_fit_options *options, kw_error *error)
{
    *job = (kw_fit_job){.options = options ? *options : kw_fit_defaults(), .error = error};
    options = &job->options;
    for (int d = 0; d < 2; d++)
        KW_TRY(check_direction(options, d, error));
    if (!(options->tolerance >= 0 && isfinite(options->tolerance)))
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "tolerance is %g; it must be positive",
                       options->tolerance);
    if (options->tolerance > 0 && options->net[0] > 0)
        return KW_FAIL(error, KW_ERROR_ARGUMENT,
                       "a tolerance chooses the net itself; give a net or a tolerance, not both");
    if (!(options->smoothing >= 0 && isfinite(options->smoothing)) &&
        options->smoothing != KW_SMOOTH_DEFAULT && options->smoothing != KW_SMOOTH_AUTO)
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "smoothing is %g; it must be 0 or more",
                       options->smoothing);
    if (!(options->tension >= 0 && options->tension <= 1e12) && options->tension != KW_TENSION_AUTO)
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "tension is %g; it must be from 0 to 1e12",
                       options->tension);
    if ((unsigned)options->parameters > KW_PARAMETERS_CENTRIPETAL)
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "parameters is not a kw_parameters");
    return KW_OK;
}

kw_status kw_fit_begin_curve(kw_fit_job *job, const kw_fit_options *options, kw_error *error)
{
    kw_fit_options both = options ? *options : kw_fit_defaults();
    both.degree[KW_V] = both.degree[KW_U];
    both.net[KW_V] = both.net[KW_U];
    KW_TRY(kw_fit_begin(job, &both, error));
    job->is_curve = true;
    job->options.degree[KW_V] = 0;
    job->options.net[KW_V] = 0;
    if (both.smoothing > 0 || both.smoothing == KW_SMOOTH_AUTO || both.tension > 0)
        return KW_FAIL(error, KW_ERROR_ARGUMENT,
                       "smoothing is for heights; give a curve a net or a tolerance");
    if (!(both.corner_angle >= 0 && both.corner_angle <= 180))
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "corner_angle is %g; it must be from 0 to 180",
                       both.corner_angle);
    return KW_OK;
}

static void describe_result(kw_fit_job *job)
{
    for (int d = 0; d < 2; d++) {
        job->report.degree[d] = job->result.basis[d].degree;
        job->report.net[d] = (size_t)job->result.basis[d].count;
    }
}

static kw_status check_result(const kw_fit_job *job)
{
    if (kw_spline_check(&job->result, job->error) != KW_OK) {
        kw_error_prefix(job->error, "the fit is out of range");
        return KW_ERROR_DATA;
    }
    const kw_fit_report *report = &job->report;
    if (job->options.tolerance > 0 && !(report->max_error <= job->options.tolerance))
        return KW_FAIL(job->error, KW_ERROR_TOLERANCE,
                       "the tolerance %g cannot be met: the error is still %.4g with a %zu x %zu "
                       "net; ask for a larger tolerance%s",
                       job->options.tolerance, report->max_error, report->net[0], report->net[1],
                       job->options.smoothing > 0 ? " or less smoothing" : "");
    return KW_OK;
}

kw_status kw_fit_conclude(kw_fit_job *job, kw_status status, kw_fit_report *report)
{
    kw_arena_free(&job->arena);
    describe_result(job);
    if (report)
        *report = job->report;
    if (status == KW_OK)
        status = check_result(job);
    if (status != KW_OK)
        kw_spline_free(&job->result);
    return status;
}

kw_status kw_fit_end(kw_fit_job *job, kw_status status, kw_surface **surface, kw_fit_report *report)
{
    *surface = NULL;
    job->report.trims = (size_t)job->trims.count;
    status = kw_fit_conclude(job, status, report);
    if (status == KW_OK)
        status = kw_surface_wrap(&job->result, surface, job->error);
    if (status == KW_OK)
        (*surface)->trims = job->trims;
    else
        kw_trims_free(&job->trims);
    return status;
}

kw_status kw_fit_check_height_options(const kw_fit_job *job)
{
    for (int d = 0; d < 2; d++)
        if (job->options.closed[d] == KW_CLOSED_ALWAYS ||
            job->options.closed[d] == KW_CLOSED_IF_NEAR)
            return KW_FAIL(job->error, KW_ERROR_ARGUMENT,
                           "heights cannot be closed; only a grid of 3D points can");
    if (job->options.parameters != KW_PARAMETERS_AUTO)
        return KW_FAIL(job->error, KW_ERROR_ARGUMENT,
                       "the parameters of heights are x and y; only a grid of 3D points has a "
                       "choice");
    return KW_OK;
}

void kw_fit_limit_degree(kw_fit_job *job, int direction, kw_index rows)
{
    const kw_index net = (kw_index)job->options.net[direction];
    const bool by_net = net > 0 && net < rows;
    const kw_index size = by_net ? net : rows;
    if (job->options.degree[direction] < size)
        return;
    job->options.degree[direction] = (int)size - 1;
    kw_note(&job->report.notes, "the degree in %c was lowered to %td, as there are only %td %s",
            "uv"[direction], size - 1, size, by_net ? "control points" : "distinct rows");
}

kw_status kw_fit_new_result(kw_fit_job *job, const kw_basis basis[2])
{
    kw_spline_free(&job->result);
    return kw_spline_allocate(basis, false, &job->result, job->error);
}

void kw_spline_make_graph(kw_spline *spline)
{
    const kw_index columns = spline->basis[1].count;
    for (kw_index j = 0; j < columns; j++)
        spline->points[j].y = kw_basis_greville(&spline->basis[1], j);
#pragma omp parallel for schedule(static) if (kw_spline_point_count(spline) > 100000)
    for (kw_index i = 0; i < spline->basis[0].count; i++) {
        const double x = kw_basis_greville(&spline->basis[0], i);
        for (kw_index j = 0; j < columns; j++) {
            spline->points[i * columns + j].x = x;
            if (i > 0)
                spline->points[i * columns + j].y = spline->points[j].y;
        }
    }
}

static double overshoot(kw_box box, kw_box data)
{
    double most = 0;
    for (int axis = 0; axis < 3; axis++)
        most = kw_greater(most, kw_greater(kw_coordinate(kw_sub(box.max, data.max), axis),
                                           kw_coordinate(kw_sub(data.min, box.min), axis)));
    return most;
}

void kw_note_swing(kw_notes *notes, const kw_spline *spline, kw_box data, const char *what)
{
    const double far = 0.1 * kw_box_diagonal(data);
    const double swing = overshoot(kw_spline_hull(spline), data) > far
                             ? overshoot(kw_spline_bounds(spline), data)
                             : 0;
    if (swing > far)
        kw_note(notes,
                "the shape swings %.3g beyond its %s; more %s, or straight pieces between them, "
                "would hold it in",
                swing, what, what);
}
