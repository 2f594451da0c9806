// The stages of a joint fit: least squares, the norm, the weights, and more knots if it is too far
// off.
#include "points/knot_rules.h"
#include "points/regression.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_ROBUST_ROUNDS = 5, MOST_ROUNDS = 60, MOST_CONTROL_POINTS = 60000 };

// An outlier is this many median misses off, and at least this share of the data's size.
static const double outlier_medians = 6.5, least_outlier = 0.01;

// With this times the RMS error as the noise, L1 smooths Gaussian errors as much as L2 does.
static const double noise_factor = 1.25;

// With a tolerance: smoothing at which a net that is too coarse shows as error, and not as swings.
static const double tolerance_share = 1e-3;

// Of the data's size. Points that are farther off may have slid to the wrong bend, so they start
// again.
static const double trusted_error = 0.002;

// Gives outliers no weight. Returns how many points changed sides.
static kw_index mark_outliers(const kw_problem *p, const double *given, double *sizes,
                              bool *outliers)
{
    for (kw_index k = 0; k < p->count; k++)
        sizes[k] = kw_length(p->misses[k]);
    qsort(sizes, (size_t)p->count, sizeof *sizes, kw_compare_doubles);
    kw_box box = kw_box_empty();
    for (kw_index k = 0; k < p->count; k++)
        box = kw_box_include(box, kw_sub(p->points[k], p->misses[k]));
    const double limit = kw_greater(
        kw_greater(outlier_medians * sizes[p->count / 2], sizes[p->count - 1 - p->count / 4]),
        least_outlier * kw_box_diagonal(box));
    kw_index changed = 0;
    for (kw_index k = 0; k < p->count; k++) {
        const bool outlier = kw_length(p->misses[k]) > limit;
        changed += outlier != outliers[k];
        outliers[k] = outlier;
        p->weights[k] = outlier ? 0 : given[k];
    }
    return changed;
}

// Outliers would spoil what least squares chooses, so for L1 it chooses again without them.
static kw_status solve_in_norm(kw_problem *p, double *given, double *sizes, bool *outliers)
{
    const kw_fit_options *o = &p->job->options;
    memcpy(given, p->weights, kw_bytes(p->count, sizeof *given));
    for (int round = 1;; round++) {
        KW_TRY(kw_problem_settle(p));
        p->noise = noise_factor * sqrt(kw_problem_squares(p)) + 1e-12;
        memcpy(p->weights, given, kw_bytes(p->count, sizeof *given));
        KW_TRY(o->norm == KW_NORM_L2 ? KW_OK : kw_regression_solve(p, o->norm, false));
        if (o->norm != KW_NORM_L1 || round == MOST_ROBUST_ROUNDS || o->tolerance > 0 ||
            !(p->sliding || (p->smoothing > 0 && !p->raised)))
            return KW_OK;
        if (mark_outliers(p, given, sizes, outliers) <= (round > 1 ? p->count / 500 : 0)) {
            memcpy(p->weights, given, kw_bytes(p->count, sizeof *given));
            return KW_OK;
        }
    }
}

static kw_status solve(kw_problem *p)
{
    kw_arena arena = {0};
    double *numbers = KW_TAKE(&arena, double, 2 * p->count);
    bool *outliers = KW_TAKE(&arena, bool, p->count);
    const kw_status status = arena.failed ? KW_OUT_OF_MEMORY(p->job->error)
                                          : solve_in_norm(p, numbers, numbers + p->count, outliers);
    kw_arena_free(&arena);
    KW_TRY(status);
    return p->job->options.rational ? kw_problem_make_rational(p) : KW_OK;
}

// A rule keeps placing the knots as the net grows. Otherwise they go where the errors are.
static kw_status grow(kw_problem *p, const double *errors, double limit, bool *grown)
{
    kw_fit_job *job = p->job;
    kw_basis finer[2] = {p->knots[0], p->knots[1]};
    for (int d = 0; d < 2 - job->is_curve; d++) {
        const kw_index count = p->knots[d].count;
        if (job->options.knots[d] != KW_KNOTS_AUTO)
            KW_TRY(kw_knots_choose(job, d, &p->rows[d], count + 1 + count / 6, &finer[d]));
        else
            finer[d] = kw_knots_split(
                &p->knots[d], (kw_errors_along){(const double *)p->at + d, errors, 2, p->count},
                limit, &job->arena);
    }
    const kw_index count = finer[0].count * finer[1].count;
    *grown = count > p->knots[0].count * p->knots[1].count &&
             count <= kw_min(MOST_CONTROL_POINTS, (job->is_curve ? 4 : 30) * p->count + 64);
    if (*grown)
        memcpy(p->knots, finer, sizeof finer);
    return job->arena.failed ? KW_OUT_OF_MEMORY(job->error) : KW_OK;
}

static kw_status meet_tolerance(kw_problem *p)
{
    const kw_fit_options *o = &p->job->options;
    const double tolerance = (1 - 1e-6) * o->tolerance / p->size;
    const bool sliding = p->sliding;
    double *errors = KW_TAKE(&p->job->arena, double, p->count), before = INFINITY;
    double share =
        o->smoothing < 0 && (!p->ordered || o->smoothing == KW_SMOOTH_AUTO) ? tolerance_share : 0;
    kw_vec2 *first = KW_TAKE(&p->job->arena, kw_vec2, p->count);
    if (!errors || !first)
        return KW_OUT_OF_MEMORY(p->job->error);
    memcpy(first, p->at, kw_bytes(p->count, sizeof *first));
    bool grown = true;
    for (int round = 0; grown && round < MOST_ROUNDS; round++) {
        p->share = share;
        p->smoothing = kw_greater(o->smoothing, 0);
        p->raised = false;
        p->sliding = sliding;
        KW_TRY(solve(p));
        double largest = 0;
        for (kw_index k = 0; k < p->count; k++)
            largest = kw_greater(largest, errors[k] = kw_length(p->misses[k]));
        if (largest <= tolerance)
            break;
        share /= largest > 0.5 * before && share > 1e-7 ? 2 : 1;
        before = largest;
        KW_TRY(grow(p, errors, kw_greater(tolerance, 0.4 * largest), &grown));
        if (grown && (largest > trusted_error || !sliding))
            memcpy(p->at, first, kw_bytes(p->count, sizeof *first));
    }
    return KW_OK;
}

kw_status kw_problem_fit(kw_problem *problem)
{
    kw_fit_job *job = problem->job;
    KW_TRY(job->options.tolerance > 0 ? meet_tolerance(problem) : solve(problem));
    if (problem->freedom > 0 && job->options.norm == KW_NORM_L2 && !job->options.rational &&
        isfinite(kw_regression_score(problem)))
        job->report.validation_error = problem->size * sqrt(kw_regression_score(problem));
    return kw_problem_finish(problem);
}
