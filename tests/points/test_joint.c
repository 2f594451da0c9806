// Norms, weights, constraints and the affine metric.
#include "support/shapes.h"

enum { SIDE = 21, SAMPLES = 120 };

static kw_fit_report report;

static kw_curve *fit_curve(kw_points points, const kw_fit_options *options)
{
    kw_curve *curve;
    OK(kw_fit_curve(&points, options, &curve, &report, &failure));
    return keep_curve(curve);
}

static kw_surface *fit_grid(const kw_vec3 *points, const kw_fit_options *options)
{
    kw_surface *surface;
    OK(kw_fit_grid(&(kw_grid){{SIDE, SIDE}, .points = points}, options, &surface, &report,
                   &failure));
    return keep_surface(surface);
}

static kw_fit_options with_net(int degree, size_t net)
{
    kw_fit_options options = kw_fit_defaults();
    options.degree[0] = options.degree[1] = degree;
    options.net[0] = options.net[1] = net;
    return options;
}

static kw_numbers even(size_t count)
{
    double *t = scratch(count, sizeof *t);
    for (size_t k = 0; k < count; k++)
        t[k] = (double)k / (double)(count - 1);
    return (kw_numbers){t, count};
}

static kw_points along(kw_vec3 (*shape)(double), size_t count, double noise)
{
    kw_random random = {count};
    kw_vec3 *points = scratch(count, sizeof *points);
    for (size_t k = 0; k < count; k++)
        points[k] = kw_add(shape((double)k / (double)(count - 1)), random_point(&random, noise));
    return (kw_points){points, .count = count};
}

static kw_vec3 quarter(double t)
{
    return xyz(cos(t * M_PI / 2), sin(t * M_PI / 2), 0);
}

static kw_vec3 wave(double t)
{
    return xyz(4 * t, sin(7 * t), t * t);
}

// A patch of a torus, or with no hole of a sphere, sampled evenly in its angles.
static kw_vec3 *ring_patch(double major, double noise)
{
    kw_random random = {1};
    kw_vec3 *points = scratch((size_t)SIDE * SIDE, sizeof *points);
    for (int i = 0; i < SIDE; i++)
        for (int j = 0; j < SIDE; j++) {
            const double a = 1.4 * i / (SIDE - 1), b = -0.3 + 1.3 * j / (SIDE - 1),
                         r = major + cos(b);
            points[i * SIDE + j] =
                kw_add(xyz(r * cos(a), r * sin(a), sin(b)), random_point(&random, noise));
        }
    return points;
}

static double off_ring(const kw_surface *surface, double major)
{
    double most = 0;
    for (int i = 0; i <= 30; i++)
        for (int j = 0; j <= 30; j++) {
            const kw_vec3 p = kw_surface_point(surface, i / 30.0, j / 30.0);
            most = fmax(most, fabs(hypot(hypot(p.x, p.y) - major, p.z) - 1));
        }
    return most;
}

TEST(splines_are_recovered_from_their_samples_in_every_norm)
{
    kw_random random = {1};
    for (int trial = 0; trial < 9; trial++) {
        const kw_surface *surface =
            random_surface(&random, (int[]){2 + trial % 2, 3}, (size_t[]){5, 5}, false);
        const kw_curve *curve = random_curve(&random, 2 + trial / 3, 8, false);
        const kw_surface_def def = kw_surface_definition(surface);
        const kw_curve_def line = kw_curve_definition(curve);
        kw_fit_options options = kw_fit_defaults();
        options.norm = (kw_norm)(trial % 3);
        options.degree[0] = line.degree;
        options.given_parameters[0] = even(400);
        options.given_knots[0] = (kw_numbers){line.knots, line.size + (size_t)line.degree + 1};
        kw_vec3 points[SIDE * SIDE];
        for (int k = 0; k < 400; k++)
            points[k] = kw_curve_point(curve, k / 399.0);
        AT_MOST(curve_gap(curve, fit_curve((kw_points){points, .count = 400}, &options)), 1e-9);
        for (int d = 0; d < 2; d++) {
            options.degree[d] = def.degree[d];
            options.given_parameters[d] = even(SIDE);
            options.given_knots[d] = (kw_numbers){def.knots[d], 6 + (size_t)def.degree[d]};
        }
        for (int k = 0; k < SIDE * SIDE; k++)
            points[k] = kw_surface_point(surface, options.given_parameters[0].values[k / SIDE],
                                         options.given_parameters[1].values[k % SIDE]);
        AT_MOST(surface_gap(surface, fit_grid(points, &options)), 1e-9);
    }
}

TEST(a_quarter_circle_has_the_published_weight_and_is_then_exact)
{
    for (size_t count = 5; count <= 100; count += 95) {
        kw_fit_options options = with_net(2, 3);
        options.rational = KW_RATIONAL_ALGEBRAIC;
        const double *w =
            kw_curve_definition(fit_curve(along(quarter, count, 0), &options)).weights;
        NEAR(w[1] / sqrt(w[0] * w[2]), count == 5 ? 0.799 : 0.803, 6e-4);
        options.rational = KW_RATIONAL_YES;
        for (int norm = 0; norm < 3 && count > 5; norm++) {
            options.norm = (kw_norm)norm;
            const kw_curve *arc = fit_curve(along(quarter, count, 0), &options);
            for (int k = 0; k <= 50; k++)
                NEAR(kw_length(kw_curve_point(arc, k / 50.0)), 1, 1e-9);
            NEAR_POINT(kw_curve_point(arc, 1), quarter(1), 1e-9);
        }
    }
}

TEST(patches_of_a_torus_and_a_sphere_are_recovered)
{
    kw_fit_options options = with_net(2, 3);
    options.rational = KW_RATIONAL_YES;
    for (int trial = 0; trial < 6; trial++) {
        const double major = trial % 2 ? 3 : 0;
        options.norm = (kw_norm)(trial / 2);
        AT_MOST(off_ring(fit_grid(ring_patch(major, 0), &options), major), 1e-9);
        AT_MOST(report.max_error, 1e-9);
    }
}

static double norm_of(const kw_curve *curve, kw_points points, kw_norm norm)
{
    double sum = 0;
    for (size_t k = 0; k < 3 * points.count; k++) {
        const size_t n = k / 3;
        const kw_vec3 miss =
            kw_sub(points.points[n], kw_curve_point(curve, (double)n / (double)(points.count - 1)));
        const double error = fabs(kw_coordinate(miss, (int)(k % 3)));
        sum = norm == KW_NORM_LINF ? fmax(sum, error) : sum + pow(error, 2 - (int)norm);
    }
    return sum;
}

TEST(weights_are_positive_and_never_make_a_fit_worse)
{
    for (int trial = 0; trial < 12; trial++) {
        const kw_points points = along(wave, 40 + (size_t)trial, trial < 6 ? 0.2 : 0.001);
        kw_fit_options options = with_net(3, 7);
        options.norm = (kw_norm)(trial % 3);
        options.given_parameters[0] = even(points.count);
        const double polynomial = norm_of(fit_curve(points, &options), points, options.norm);
        options.rational = trial % 2 ? KW_RATIONAL_YES : KW_RATIONAL_ALGEBRAIC;
        const kw_curve *curve = fit_curve(points, &options);
        AT_MOST(norm_of(curve, points, options.norm), (trial % 2 ? 0.999 : 1 + 1e-12) * polynomial);
        for (int k = 0; k < 7 && kw_curve_definition(curve).weights; k++)
            assert_true(kw_curve_definition(curve).weights[k] > 0);
    }
}

static kw_vec3 mapped(const kw_vec3 map[4], kw_vec3 p)
{
    return kw_add(map[3], xyz(kw_dot(map[0], p), kw_dot(map[1], p), kw_dot(map[2], p)));
}

TEST(affine_invariant_fits_commute_with_affine_maps)
{
    kw_random random = {2};
    for (int trial = 0; trial < 20; trial++) {
        kw_vec3 map[4], moved[SIDE * SIDE], *points = ring_patch(2, 0.05);
        for (int k = 0; k < 4; k++)
            map[k] = random_point(&random, pow(5, k));
        for (int k = 0; k < SIDE * SIDE; k++) {
            points[k].z *= trial % 4 != 3; // some are flat
            moved[k] = mapped(map, points[k]);
        }
        kw_fit_options options = with_net(3, trial % 2 ? 8 : 0);
        options.metric = KW_METRIC_AFFINE;
        options.parameters[0] = options.parameters[1] =
            trial % 5 == 1 ? KW_PARAMETERS_AREA : (kw_parameters)(trial % 5);
        NEAR_POINT(mapped(map, kw_surface_point(fit_grid(points, &options), 0.3, 0.8)),
                   kw_surface_point(fit_grid(moved, &options), 0.3, 0.8), 1e-8);
        NEAR_POINT(
            mapped(map, kw_curve_point(fit_curve((kw_points){points, .count = 30}, &options), 0.4)),
            kw_curve_point(fit_curve((kw_points){moved, .count = 30}, &options), 0.4), 1e-8);
    }
}

TEST(exact_points_and_pinned_ends_are_met_with_any_method)
{
    kw_points points = along(wave, SAMPLES, 0.05);
    double weights[SAMPLES];
    for (int k = 0; k < SAMPLES; k++)
        weights[k] = k == 30 || k == 77 ? INFINITY : 1;
    points.weights = weights;
    for (int trial = 0; trial < 12; trial++) {
        kw_fit_options options = with_net(3, trial / 3 == 3 ? 0 : 12);
        options.norm = (kw_norm)(trial % 3);
        options.smoothing = trial / 3 % 2 ? KW_SMOOTH_AUTO : 0;
        options.rational = trial / 3 == 2;
        options.pin_ends = true;
        const kw_curve *curve = fit_curve(points, &options);
        const int met[] = {0, 30, 77, SAMPLES - 1};
        for (int k = 0; k < 4; k++)
            AT_MOST(kw_curve_closest(curve, points.points[met[k]]).distance, 1e-8);
    }
    for (int k = 0; k < 20; k++)
        weights[5 * k + 1] = INFINITY;
    const kw_fit_options options = with_net(3, 6);
    kw_curve *curve;
    REFUSED(kw_fit_curve(&points, &options, &curve, NULL, &failure), KW_ERROR_DATA, "larger net");
}

TEST(automatic_smoothing_sees_through_noise)
{
    kw_fit_options options = kw_fit_defaults();
    options.smoothing = KW_SMOOTH_AUTO;
    const kw_curve *curve = fit_curve(along(wave, 600, 0.05), &options);
    for (int k = 1; k < 50; k++)
        AT_MOST(kw_curve_closest(curve, wave(k / 50.0)).distance, 0.015);
    NEAR(report.rms_error, 0.05 * sqrt(2.0 / 3), 0.004);
    AT_MOST(off_ring(fit_grid(ring_patch(2, 0.02), &options), 2), 0.016);
}

TEST(a_tolerance_is_met_with_any_norm_rule_or_ends)
{
    const kw_points points = along(wave, SAMPLES, 0);
    for (int trial = 0; trial < 12; trial++) {
        kw_fit_options options = kw_fit_defaults();
        options.tolerance = 1e-3;
        options.norm = (kw_norm)(trial % 3);
        options.knots[0] = (kw_knots)(trial % 5);
        options.ends[0] = trial % 4 == 1 ? KW_ENDS_BESSEL : KW_ENDS_NOT_A_KNOT;
        options.rational = trial % 4 == 2;
        const kw_curve *curve = fit_curve(points, &options);
        for (int k = 0; k < SAMPLES; k++)
            AT_MOST(kw_curve_closest(curve, points.points[k]).distance, 1e-3);
        AT_MOST((double)report.net[0], 70);
    }
}

static double rms_from_franke(const kw_vec3 *points, size_t count, kw_norm norm)
{
    kw_fit_options options = kw_fit_defaults();
    options.norm = norm;
    options.trim = false;
    kw_surface *surface;
    OK(kw_fit_scattered(&(kw_points){points, .count = count}, &options, &surface, &report,
                        &failure));
    keep_surface(surface);
    double sum = 0;
    for (int i = 1; i < 30; i++)
        for (int j = 1; j < 30; j++)
            sum += pow(kw_surface_point(surface, i / 30.0, j / 30.0).z - franke(i / 30.0, j / 30.0),
                       2);
    return sqrt(sum) / 29;
}

TEST(l1_ignores_gross_outliers)
{
    kw_random random = {3};
    kw_vec3 points[1500];
    for (size_t k = 0; k < COUNT(points); k++) {
        points[k] = kw_add(xyz(0.5, 0.5, 0), random_point(&random, 0.5));
        points[k].z = franke(points[k].x, points[k].y) +
                      0.02 * (points[k].z + kw_random_between(&random, -0.5, 0.5));
    }
    const double clean = rms_from_franke(points, COUNT(points), KW_NORM_L2);
    for (size_t k = 0; k < COUNT(points); k += 20)
        points[k].z += kw_random_between(&random, 1, 5);
    AT_MOST(rms_from_franke(points, COUNT(points), KW_NORM_L1), 2 * clean);
    assert_true(rms_from_franke(points, COUNT(points), KW_NORM_L2) > 10 * clean);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(splines_are_recovered_from_their_samples_in_every_norm),
        cmocka_unit_test(a_quarter_circle_has_the_published_weight_and_is_then_exact),
        cmocka_unit_test(patches_of_a_torus_and_a_sphere_are_recovered),
        cmocka_unit_test(weights_are_positive_and_never_make_a_fit_worse),
        cmocka_unit_test(affine_invariant_fits_commute_with_affine_maps),
        cmocka_unit_test(exact_points_and_pinned_ends_are_met_with_any_method),
        cmocka_unit_test(automatic_smoothing_sees_through_noise),
        cmocka_unit_test(a_tolerance_is_met_with_any_norm_rule_or_ends),
        cmocka_unit_test(l1_ignores_gross_outliers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
