#include "support/shapes.h"

static kw_fit_report report;

static kw_surface *fit(kw_points points, kw_fit_options options)
{
    kw_surface *surface;
    OK(kw_fit_scattered(&points, &options, &surface, &report, &failure));
    return keep_surface(surface);
}

static kw_vec3 *scatter(size_t count, double (*f)(double, double), double noise)
{
    kw_random random = {count};
    kw_vec3 *points = scratch(count, sizeof(kw_vec3));
    for (size_t k = 0; k < count; k++) {
        const kw_vec3 p = kw_add(xyz(0.5, 0.5, 0), random_point(&random, 0.5));
        points[k] = xyz(p.x, p.y, f(p.x, p.y) + 2 * noise * p.z);
    }
    return points;
}

static kw_fit_options fixed(size_t net, double smoothing)
{
    kw_fit_options options = kw_fit_defaults();
    options.net[0] = options.net[1] = net;
    options.smoothing = smoothing;
    return options;
}

static double rms_from(const kw_surface *surface, double (*f)(double, double))
{
    double sum = 0;
    for (int i = 2; i < 39; i++)
        for (int j = 2; j < 39; j++)
            sum += pow(kw_surface_point(surface, i / 40.0, j / 40.0).z - f(i / 40.0, j / 40.0), 2);
    return sqrt(sum) / 37;
}

static double plane(double x, double y)
{
    return 3 + x - 2 * y;
}

static double saddle(double x, double y)
{
    return x * x - y * y + x * y;
}

static double cap(double x, double y)
{
    return sqrt(1 - pow(x - 0.5, 2) - pow(y - 0.5, 2));
}

TEST(least_squares_reproduces_a_polynomial_in_each_degree)
{
    kw_fit_options options = fixed(9, 0);
    for (int degree = 2; degree <= KW_MAX_SCATTERED_DEGREE; degree++) {
        options.degree[0] = degree;
        options.degree[1] = KW_MAX_SCATTERED_DEGREE + 2 - degree;
        AT_MOST(
            rms_from(fit((kw_points){scatter(3000, saddle, 0), .count = 3000}, options), saddle),
            1e-9);
    }
}

TEST(three_points_give_their_plane)
{
    const kw_vec3 points[] = {{0, 0, 3}, {1, 0, 4}, {0, 1, 1}};
    AT_MOST(rms_from(fit((kw_points){points, .count = 3}, kw_fit_defaults()), plane), 1e-12);
}

TEST(a_cap_needs_no_flags)
{
    AT_MOST(rms_from(fit((kw_points){scatter(500, cap, 0), .count = 500}, kw_fit_defaults()), cap),
            2e-4);
}

TEST(automatic_smoothing_removes_most_of_the_noise)
{
    const double deviation = 0.1 / sqrt(3);
    const kw_surface *surface =
        fit((kw_points){scatter(6000, franke, 0.1), .count = 6000}, kw_fit_defaults());
    AT_MOST(rms_from(surface, franke), 0.16 * deviation);
    NEAR(report.validation_error, deviation, 0.05 * deviation);
}

TEST(units_and_offsets_do_not_matter)
{
    const kw_vec3 *points = scatter(400, franke, 0.01), offset = {500000, 4100000, 2000};
    kw_vec3 moved[400], tiny[400];
    for (int k = 0; k < 400; k++) {
        moved[k] = kw_add_scaled(offset, 100, points[k]);
        tiny[k] = kw_scale(1e-9, points[k]);
    }
    const kw_fit_options options = fixed(20, KW_SMOOTH_AUTO);
    const double z = kw_surface_point(fit((kw_points){points, .count = 400}, options), 0.3, 0.6).z;
    NEAR(kw_surface_point(fit((kw_points){moved, .count = 400}, options), 500030, 4100060).z,
         2000 + 100 * z, 1e-6);
    NEAR(kw_surface_point(fit((kw_points){tiny, .count = 400}, options), 3e-10, 6e-10).z, 1e-9 * z,
         1e-17);
}

TEST(a_weight_counts_as_repeats)
{
    kw_vec3 *points = scatter(302, franke, 0.1);
    double weights[302];
    for (int k = 0; k < 302; k++)
        weights[k] = k == 7 ? 3 : k < 300;
    points[300].z = NAN; // of weight 0
    const kw_surface *weighted = fit((kw_points){points, weights, .count = 302}, fixed(12, 1e-6));
    assert_int_equal(report.missing, 2);
    points[300] = points[301] = points[7];
    AT_MOST(surface_gap(weighted, fit((kw_points){points, .count = 302}, fixed(12, 1e-6))), 1e-11);
}

TEST(an_empty_region_stays_calm)
{
    kw_vec3 *points = scatter(2000, franke, 0.02);
    size_t count = 0;
    for (int k = 0; k < 2000; k++)
        if (points[k].x < 0.4 || points[k].y < 0.4)
            points[count++] = points[k];
    const kw_box box =
        kw_surface_bounds(fit((kw_points){points, .count = count}, kw_fit_defaults()));
    assert_true(box.min.z > -0.6 && box.max.z < 1.3);
    fit((kw_points){points, .count = count}, fixed(20, 0));
    assert_non_null(strstr(report.notes.text, "smoothing was raised"));
}

TEST(a_tolerance_is_met_without_wild_swings)
{
    const kw_vec3 *points = scatter(400, plane, 0.01);
    kw_fit_options options = kw_fit_defaults();
    options.tolerance = 0.002;
    const kw_surface *surface = fit((kw_points){points, .count = 400}, options);
    for (int k = 0; k < 400; k++)
        NEAR(kw_surface_point(surface, points[k].x, points[k].y).z, points[k].z, 0.002);
    AT_MOST(rms_from(surface, plane), 0.015);
}

TEST(four_million_points_fit_a_small_net)
{
    AT_MOST(rms_from(fit((kw_points){scatter(4000000, franke, 0), .count = 4000000}, fixed(32, 0)),
                     franke),
            2e-5);
    assert_int_equal(report.points, 4000000);
}

static bool give_up(void *calls, const char *stage, double fraction)
{
    assert_true(stage[0] && fraction >= 0 && fraction <= 1);
    return ++*(int *)calls < 3;
}

TEST(a_fit_can_be_cancelled)
{
    int calls = 0;
    kw_fit_options options = kw_fit_defaults();
    options.progress = (kw_progress){give_up, &calls};
    kw_surface *surface;
    REFUSED(kw_fit_scattered(&(kw_points){scatter(300, cap, 0), .count = 300}, &options, &surface,
                             NULL, &failure),
            KW_CANCELLED, "cancelled");
    assert_int_equal(calls, 3);
}

TEST(impossible_fits_are_refused)
{
    const kw_vec3 points[] = {{0, 0, 1}, {1, 2, 5}, {2, 4, 2}, {3, 6, 0}, {3, 0, 0}, {3, 0, 1}};
    kw_fit_options options = fixed(100000, 1);
    kw_surface *surface;
    REFUSED(kw_fit_scattered(&(kw_points){points, .count = 4}, NULL, &surface, NULL, &failure),
            KW_ERROR_DATA, "one line");
    REFUSED(kw_fit_scattered(&(kw_points){points, .count = 6}, &options, &surface, NULL, &failure),
            KW_ERROR_LIMIT, "8 GiB");
    options = kw_fit_defaults();
    options.tolerance = 0.1;
    REFUSED(kw_fit_scattered(&(kw_points){points, .count = 6}, &options, &surface, NULL, &failure),
            KW_ERROR_TOLERANCE, "x = 3, y = 0");
    assert_null(surface);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(least_squares_reproduces_a_polynomial_in_each_degree),
        cmocka_unit_test(three_points_give_their_plane),
        cmocka_unit_test(a_cap_needs_no_flags),
        cmocka_unit_test(automatic_smoothing_removes_most_of_the_noise),
        cmocka_unit_test(units_and_offsets_do_not_matter),
        cmocka_unit_test(a_weight_counts_as_repeats),
        cmocka_unit_test(an_empty_region_stays_calm),
        cmocka_unit_test(a_tolerance_is_met_without_wild_swings),
        cmocka_unit_test(four_million_points_fit_a_small_net),
        cmocka_unit_test(a_fit_can_be_cancelled),
        cmocka_unit_test(impossible_fits_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
