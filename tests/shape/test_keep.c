#include "shape/joints.h"

enum { SETS = 2000, MOST = 8, DENSE = 24 };

// Sizes over several decades, with some that are exactly 0.
static double wild(kw_random *random)
{
    return kw_random_between(random, 0, 1) < 0.15 ? 0 : pow(10, kw_random_between(random, -2, 1));
}

static size_t random_data(kw_random *random, const kw_fit_options *o, kw_vec3 *points)
{
    const size_t count = (size_t)kw_random_between(random, 2, MOST + 0.99);
    const bool graph = o->parameters[KW_U] == KW_PARAMETERS_X;
    const double way = kw_random_between(random, -1, 1) > 0 ? 1 : -1;
    double slope = o->shape & KW_SHAPE_MONOTONE ? wild(random) : -3 * wild(random), angle = 0,
           least = 0;
    points[0] = flat(0, 0);
    for (size_t k = 1; k < count; k++) {
        const double step = 0.05 + wild(random);
        slope = o->shape & KW_SHAPE_CONVEX
                    ? slope + wild(random)
                    : wild(random) *
                          (o->shape & KW_SHAPE_MONOTONE ? 1 : kw_random_between(random, -1, 1));
        angle += kw_lesser(wild(random) * 30, 150);
        points[k] = kw_add_scaled(points[k - 1], step,
                                  !graph && o->shape == KW_SHAPE_CONVEX ? heading(way * angle)
                                                                        : flat(1, way * slope));
        least = kw_lesser(least, points[k].y);
    }
    for (size_t k = 0; k < count && o->shape & KW_SHAPE_POSITIVE; k++)
        points[k].y = (o->shape == KW_SHAPE_POSITIVE ? wild(random) : points[k].y - least) +
                      o->above[0] + o->above[1] * points[k].x;
    return count;
}

static void check_piece(const kw_curve *curve, const kw_fit_options *o, const kw_vec3 *ends,
                        const double *knots, double turns[2])
{
    const kw_vec3 chord = kw_sub(ends[1], ends[0]);
    const double noise = 1e-12 * (1 + kw_length(ends[1]));
    kw_vec3 before = kw_curve_point(curve, knots[0]), leg = {0, 0, 0};
    NEAR_POINT(before, ends[0], noise);
    for (int k = 1; k <= DENSE; k++) {
        const kw_vec3 p = kw_curve_point(curve, knots[0] + (knots[1] - knots[0]) *
                                                               (1 - cos(M_PI * k / DENSE)) / 2),
                      step = kw_sub(p, before);
        if (o->shape & KW_SHAPE_POSITIVE)
            AT_MOST(o->above[0] + o->above[1] * p.x - p.y, noise);
        if (o->shape & (KW_SHAPE_MONOTONE | KW_SHAPE_PIECEWISE))
            AT_MOST(kw_greater(-copysign(1, chord.x) * step.x,
                               chord.y == 0 ? fabs(step.y) : -copysign(1, chord.y) * step.y),
                    noise);
        const double turn =
            kw_cross(leg, step).z / (kw_length(leg) + kw_length(step) + 1e-30) / noise;
        turns[turn > 0] = kw_greater(turns[turn > 0], fabs(turn));
        before = p;
        leg = step;
    }
}

static void check_rule(unsigned shape, bool graph, bool polynomial, double slope)
{
    kw_random random = {shape};
    for (int trial = 0; trial < SETS; trial++) {
        kw_fit_options o = kw_fit_defaults();
        o.parameters[KW_U] = graph       ? KW_PARAMETERS_X
                             : trial % 5 ? KW_PARAMETERS_CHORD
                                         : KW_PARAMETERS_UNIFORM;
        o.shape = shape;
        o.slopes = (kw_slopes)(trial % 3);
        o.polynomial = polynomial;
        o.above[0] = o.above[1] = slope;
        o.control.piece_tension = polynomial || trial % 2 ? 0 : -2;
        kw_vec3 points[MOST];
        const size_t count = random_data(&random, &o, points);
        kw_curve *curve;
        OK(kw_fit_curve(&(kw_points){points, .count = count}, &o, &curve, NULL, &failure));
        const kw_curve_def def = kw_curve_definition(curve);
        assert_true(!polynomial || !def.weights);
        double turns[2] = {0, 0};
        for (size_t i = 0; i + 1 < count; i++) {
            check_piece(curve, &o, points + i, def.knots + 3 * i + 3, turns);
            const joint j = joint_at(curve, def.knots[3 * i + 3]);
            const double kink = kw_cross(kw_normalize(j.before[1]), kw_normalize(j.after[1])).z;
            turns[kink > 0] = kw_greater(turns[kink > 0], i > 0 ? 1e6 * fabs(kink) : 0);
            if (i > 0 && !polynomial && !(shape & KW_SHAPE_CONVEX))
                NEAR_POINT(j.before[1], j.after[1], 1e-6 * (1 + kw_length(j.after[1])));
        }
        CHECK(!(shape & KW_SHAPE_CONVEX) || kw_lesser(turns[0], turns[1]) <= 1,
              "set %d of shape %u turns both ways", trial, shape);
        kw_curve_destroy(curve);
    }
}

TEST(graphs_keep_their_shape)
{
    for (unsigned shape = 1; shape <= KW_SHAPE_PIECEWISE; shape++)
        check_rule(shape, true, false, 0);
    check_rule(KW_SHAPE_POSITIVE, true, false, 0.5);
}

TEST(plane_curves_keep_their_shape)
{
    for (unsigned shape = KW_SHAPE_MONOTONE; shape <= KW_SHAPE_PIECEWISE; shape += 2)
        check_rule(shape, false, false, 0);
}

TEST(polynomial_forms_keep_their_shape)
{
    check_rule(KW_SHAPE_POSITIVE, true, true, 0);
    check_rule(KW_SHAPE_POSITIVE, true, true, -2);
    check_rule(KW_SHAPE_MONOTONE, true, true, 0);
    check_rule(KW_SHAPE_MONOTONE, false, true, 0);
}

TEST(strictly_convex_data_gives_a_smooth_curve_and_a_parabola_is_reproduced)
{
    kw_vec3 points[6];
    for (int k = 0; k < 6; k++)
        points[k] = flat(k - 2.5, pow(k - 2.5, 2));
    kw_fit_options o = kw_fit_defaults();
    o.shape = KW_SHAPE_CONVEX;
    o.closed[KW_U] = KW_CLOSED_ALWAYS;
    const kw_curve *loop = shaped(points, NULL, 6, o);
    for (size_t k = 0; k < 6; k++) {
        const joint j = joint_at(loop, kw_curve_definition(loop).knots[3 * k + 3]);
        NEAR_POINT(j.before[1], j.after[1], 1e-9);
    }
    o.closed[KW_U] = KW_CLOSED_NEVER;
    o.parameters[KW_U] = KW_PARAMETERS_X;
    for (int k = 0; k <= 50; k++)
        NEAR(kw_curve_point(shaped(points, NULL, 6, o), k / 10.0 - 2.5).y, pow(k / 10.0 - 2.5, 2),
             1e-13);
}

static void random_heights(kw_random *random, bool monotone, int trial, double heights[30])
{
    for (int k = 0; k < 30; k++)
        heights[k] =
            wild(random) +
            (monotone ? kw_greater(k >= 5 ? heights[k - 5] : 0, k % 5 ? heights[k - 1] : 0) : 0);
    for (int k = 0; k < 30 && monotone && trial % 2; k++)
        heights[k] *= -1;
    for (int k = 0; k < 3 && trial % 5 == 0; k++)
        heights[(int)kw_random_between(random, 0, 29.9)] = NAN;
}

// The control net has the shape, and that proves it for every point of the surface.
TEST(height_grids_keep_their_shape)
{
    kw_random random = {11};
    for (int trial = 0; trial < 2 * SETS; trial++) {
        const bool monotone = trial >= SETS;
        double heights[30], x[6] = {0}, y[5] = {0};
        random_heights(&random, monotone, trial, heights);
        for (int k = 1; k < 6; k++) {
            x[k] = x[k - 1] + 0.1 + wild(&random);
            y[k - (k == 5)] = y[k - 1] - 0.1 - wild(&random);
        }
        kw_fit_options o = kw_fit_defaults();
        o.shape = monotone ? KW_SHAPE_MONOTONE : KW_SHAPE_POSITIVE;
        o.trim = false;
        kw_surface *surface;
        OK(kw_fit_grid(&(kw_grid){{6, 5}, heights, .x = x, .y = y}, &o, &surface, NULL, &failure));
        const kw_vec3 *net = kw_surface_definition(surface).points;
        const double way = trial % 2 ? -1 : 1;
        for (int k = 0; k < 120; k++)
            assert_true(monotone ? (k < 10 || way * (net[k].z - net[k - 10].z) >= 0) &&
                                       (k % 10 == 0 || way * (net[k - 1].z - net[k].z) >= 0)
                                 : net[k].z >= 0);
        for (int k = 0; k < 30; k++)
            if (!isnan(heights[k]))
                NEAR(kw_surface_point(surface, x[k / 5], y[k % 5]).z, heights[k], 1e-11);
        kw_surface_destroy(surface);
    }
}

TEST(smooth_heights_that_are_in_no_danger_give_the_plain_spline)
{
    double heights[12 * 12];
    for (int k = 0; k < 144; k++)
        heights[k] = exp(0.1 * floor(k / 12.0)) * (20 - k % 12);
    const kw_grid grid = {{12, 12}, .heights = heights};
    kw_fit_options o = kw_fit_defaults();
    kw_surface *plain, *kept;
    OK(kw_fit_grid(&grid, &o, &plain, NULL, &failure));
    keep_surface(plain);
    for (o.shape = 1; o.shape <= 3; o.shape++) {
        OK(kw_fit_grid(&grid, &o, &kept, NULL, &failure));
        AT_MOST(surface_gap(plain, keep_surface(kept)), 1e-11);
    }
}

static double least_height(const kw_surface *surface)
{
    const kw_surface_def def = kw_surface_definition(surface);
    double least = INFINITY;
    for (size_t k = 0; k < def.size[0] * def.size[1]; k++)
        least = kw_lesser(least, def.points[k].z);
    return least;
}

TEST(scattered_rainfall_is_never_negative)
{
    kw_random random = {12};
    for (int trial = 0; trial < SETS; trial++) {
        kw_vec3 points[200];
        const size_t count = trial < 3 ? 200 : 20;
        for (kw_vec3 *p = points; p < points + count; p++) {
            *p = random_point(&random, 1);
            p->z = trial < 3 ? kw_greater(0, 1 - 4 * (p->x * p->x + p->y * p->y)) : wild(&random);
        }
        kw_fit_options o = kw_fit_defaults();
        o.trim = false;
        o.tolerance = trial == 1 ? 0.02 : 0;
        o.net[0] = o.net[1] = trial < 2 ? 0 : trial == 2 ? 16 : 5;
        o.smoothing = trial < 2 ? o.smoothing : 1e-6;
        kw_surface *surface;
        kw_fit_report plain = {0}, report;
        if (trial < 3) {
            OK(kw_fit_scattered(&(kw_points){points, .count = count}, &o, &surface, &plain,
                                &failure));
            AT_MOST(kw_surface_bounds(keep_surface(surface)).min.z, -0.005);
        }
        o.shape = KW_SHAPE_POSITIVE;
        OK(kw_fit_scattered(&(kw_points){points, .count = count}, &o, &surface, &report, &failure));
        AT_MOST(0, least_height(surface));
        AT_MOST(trial < 3 ? report.rms_error : 0, 2 * plain.rms_error + 0.005);
        kw_surface_destroy(surface);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(graphs_keep_their_shape),
        cmocka_unit_test(plane_curves_keep_their_shape),
        cmocka_unit_test(polynomial_forms_keep_their_shape),
        cmocka_unit_test(strictly_convex_data_gives_a_smooth_curve_and_a_parabola_is_reproduced),
        cmocka_unit_test(height_grids_keep_their_shape),
        cmocka_unit_test(smooth_heights_that_are_in_no_danger_give_the_plain_spline),
        cmocka_unit_test(scattered_rainfall_is_never_negative),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
