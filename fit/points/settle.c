// The least-squares stage of a joint problem: the net and the smoothing by cross-validation, and
// parameter correction (Y. M. Li 1997, sections 2.3 and 3.3).
#include "points/regression.h"

#include <string.h>

// Control points, when the net is left open.
enum { MOST_ON_CURVE = 4000, MOST_ON_SURFACE = 30000 };

static bool is_validated(const kw_problem *p)
{
    const kw_fit_options *o = &p->job->options;
    return o->tolerance == 0 && o->smoothing < 0 && (o->smoothing == KW_SMOOTH_AUTO || !p->ordered);
}

static kw_status correct_parameters(kw_problem *p, bool validate, int rounds, double least_gain)
{
    KW_TRY(kw_problem_reset(p));
    KW_TRY(kw_regression_solve(p, KW_NORM_L2, validate));
    double before = INFINITY;
    for (int round = 0;
         p->sliding && round < rounds && kw_problem_squares(p) < (1 - least_gain) * before;
         round++) {
        before = kw_problem_squares(p);
        KW_TRY(kw_regression_solve(p, KW_NORM_L2, validate && round == 1));
    }
    return KW_OK;
}

typedef struct rung {
    kw_basis knots[2];
    kw_vec2 *at;
    double smoothing, score;
} rung;

static void keep(const kw_problem *p, rung *r)
{
    *r = (rung){{p->knots[0], p->knots[1]}, r->at, p->smoothing, kw_regression_score(p)};
    memcpy(r->at, p->at, kw_bytes(p->count, sizeof *p->at));
}

static void go_back(kw_problem *p, const rung *r)
{
    memcpy(p->knots, r->knots, sizeof p->knots);
    memcpy(p->at, r->at, kw_bytes(p->count, sizeof *p->at));
    p->smoothing = r->smoothing;
}

static kw_status set_spans(kw_problem *p, double spans)
{
    for (int d = 0; d < 2 - p->job->is_curve; d++) {
        const kw_interval domain = kw_basis_domain(&p->knots[d]);
        const kw_index count = kw_max(lround(spans * p->sides[d]), p->closed[d] ? 6 : 1);
        p->knots[d] = kw_basis_take(&p->job->arena, p->knots[d].degree, p->knots[d].degree + count);
        if (!p->knots[d].knots)
            return KW_OUT_OF_MEMORY(p->job->error);
        kw_basis_set_uniform(&p->knots[d], domain);
    }
    return KW_OK;
}

// A net that is too coarse for a winding curve lets points slide to the wrong bend, so a curve is
// also tried from its first parameters.
static kw_status try_rung(kw_problem *p, const kw_vec2 *first, rung *other)
{
    KW_TRY(correct_parameters(p, true, 4, 0.02));
    if (!p->job->is_curve)
        return KW_OK;
    keep(p, other);
    memcpy(p->at, first, kw_bytes(p->count, sizeof *p->at));
    memset(p->tangents, 0, kw_bytes(p->count, sizeof *p->tangents));
    KW_TRY(correct_parameters(p, true, 4, 0.02));
    if (kw_regression_score(p) < 0.5 * other->score)
        return KW_OK;
    go_back(p, other);
    return kw_regression_solve(p, KW_NORM_L2, true);
}

// Ever finer nets, until two in a row bring nothing. Far from the data, that proves nothing yet.
static kw_status climb(kw_problem *p)
{
    kw_arena *arena = &p->job->arena;
    const bool is_curve = p->job->is_curve;
    rung start = {.at = KW_TAKE(arena, kw_vec2, p->count)},
         other = {.at = KW_TAKE(arena, kw_vec2, p->count)};
    rung best = {.at = KW_TAKE(arena, kw_vec2, p->count)};
    if (arena->failed)
        return KW_OUT_OF_MEMORY(p->job->error);
    keep(p, &start);
    const double most = is_curve ? kw_lesser((double)p->count, MOST_ON_CURVE)
                                 : sqrt(kw_lesser(1.5 * (double)p->count, MOST_ON_SURFACE));
    for (int step = 0, idle = 0; idle < (is_curve ? 2 : 1); step++) {
        const double spans = 3 * pow(is_curve ? 2 : 1.7, step);
        if (step > 0 && (spans > most || best.score < 1e-20))
            break;
        KW_TRY(set_spans(p, spans));
        KW_TRY(try_rung(p, start.at, &other));
        const bool better = step == 0 || kw_regression_score(p) < 0.97 * best.score;
        idle = better ? 0 : idle + (!is_curve || best.score < 1e-4);
        if (better)
            keep(p, &best);
    }
    go_back(p, &best);
    KW_TRY(kw_problem_reset(p));
    return kw_regression_solve(p, KW_NORM_L2, true);
}

kw_status kw_problem_settle(kw_problem *problem)
{
    const kw_fit_options *o = &problem->job->options;
    if (problem->choose) {
        KW_TRY(problem->choose(problem));
        return correct_parameters(problem, false, 0, 0);
    }
    if (problem->sliding && o->net[KW_U] == 0 && o->tolerance == 0)
        return climb(problem);
    return correct_parameters(problem, is_validated(problem), o->tolerance > 0 ? 3 : 40,
                              o->tolerance > 0 ? 0.05 : 0.003);
}
