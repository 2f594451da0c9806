#include "support/shapes.h"

static kw_fit_report report;

static kw_curve *fit(kw_points points, kw_fit_options options)
{
    kw_curve *curve;
    OK(kw_fit_curve(&points, &options, &curve, &report, &failure));
    return keep_curve(curve);
}

static double turn_at(const kw_curve *curve, kw_vec3 point)
{
    const double t = kw_curve_closest(curve, point).t;
    return kw_distance(kw_curve_tangent(curve, fmod(t + 1 - 1e-7, 1)),
                       kw_curve_tangent(curve, fmod(t + 1e-7, 1)));
}

TEST(a_repeated_point_changes_nothing)
{
    NEAR(curve_gap(CURVE({20, 0, 0}, {30, 20, 0}, {30, 20, 0}, {15, 60, 0}, {22, 80, 0}),
                   CURVE({20, 0, 0}, {30, 20, 0}, {15, 60, 0}, {22, 80, 0})),
         0, 0);
}

TEST(two_distinct_points_give_a_line_and_a_note)
{
    const kw_vec3 points[] = {{1, 2, 3}, {1, 2, 3}, {5, 2, 3}, {5, 2, 3}};
    NEAR_POINT(kw_curve_point(fit((kw_points){points, .count = 4}, kw_fit_defaults()), 0.25),
               xyz(2, 2, 3), 1e-15);
    assert_non_null(strstr(report.notes.text, "degree was lowered to 1"));
}

TEST(random_points_are_met_at_any_degree_open_or_closed)
{
    kw_random random = {3};
    for (int trial = 0; trial < 60; trial++) {
        kw_vec3 points[24];
        bool corners[24];
        const size_t count = 3 + (size_t)trial % 21;
        for (size_t k = 0; k < count; k++) {
            points[k] = random_point(&random, 5);
            corners[k] = trial % 3 == 0 && kw_random_between(&random, 0, 1) < 0.2;
        }
        kw_fit_options options = kw_fit_defaults();
        options.degree[KW_U] = 1 + trial % 5;
        options.closed[KW_U] = trial % 2 ? KW_CLOSED_ALWAYS : KW_CLOSED_NEVER;
        const kw_curve *curve = fit((kw_points){points, NULL, count, .corners = corners}, options);
        assert_int_equal(kw_curve_is_closed(curve), trial % 2);
        for (size_t k = 0; k < count; k++)
            AT_MOST(kw_curve_closest(curve, points[k]).distance, 1e-9);
    }
}

TEST(only_marked_corners_are_sharp_and_a_seam_is_not)
{
    const kw_vec3 points[] = {{0, 0, 0}, {2, -1, 0}, {4, 0, 0}, {4, 3, 0}, {1, 4, 0}, {0, 0, 0}};
    const bool corners[] = {false, false, true, false, false, false};
    const kw_curve *curve =
        fit((kw_points){points, NULL, 6, .corners = corners}, kw_fit_defaults());
    assert_true(report.closed[KW_U] && report.corners == 1);
    for (int k = 0; k < 5; k++)
        assert_int_equal(turn_at(curve, points[k]) > 1e-4, corners[k]);
    AT_MOST(turn_at(fit((kw_points){points, .count = 6}, kw_fit_defaults()), points[0]), 1e-4);
}

TEST(a_corner_angle_finds_the_corners_of_a_square)
{
    const kw_vec3 points[] = {{0, 0, 0}, {1, 0, 0}, {2, 0, 0}, {2, 2, 0}, {0, 2, 0}, {0, 0, 0}};
    kw_fit_options options = kw_fit_defaults();
    options.corner_angle = 89;
    NEAR_POINT(kw_curve_point(fit((kw_points){points, .count = 6}, options), 0.625), xyz(1, 2, 0),
               1e-14);
    assert_int_equal(report.corners, 4);
}

TEST(least_squares_meets_a_tolerance_and_its_pins)
{
    enum { N = 400 };
    kw_random random = {5};
    kw_vec3 points[N];
    bool corners[N] = {[150] = true};
    for (int k = 0; k < N; k++)
        points[k] =
            kw_add(xyz(0.1 * k, 3 * fabs(sin((k - 150) / 120.0)), 0), random_point(&random, 0.01));
    kw_fit_options options = kw_fit_defaults();
    options.tolerance = 0.03;
    options.pin_ends = true;
    const kw_curve *curve = fit((kw_points){points, NULL, N, .corners = corners}, options);
    AT_MOST((double)report.net[KW_U], 30);
    for (int k = 0; k < N; k++)
        AT_MOST(kw_curve_closest(curve, points[k]).distance,
                k % (N - 1) == 0 || k == 150 ? 1e-12 : 0.03);
    options.tolerance = 0;
    options.net[KW_U] = 17;
    assert_int_equal(
        kw_curve_definition(fit((kw_points){points, NULL, N, .corners = corners}, options)).size,
        17);
}

TEST(bad_points_are_refused)
{
    kw_vec3 points[] = {{1, 1, 1}, {1, 1, 1}, {2, 1, NAN}};
    kw_curve *curve;
    REFUSED(kw_fit_curve(&(kw_points){points, .count = 2}, NULL, &curve, NULL, &failure),
            KW_ERROR_DATA, "2 distinct points");
    REFUSED(kw_fit_curve(&(kw_points){points, .count = 3}, NULL, &curve, NULL, &failure),
            KW_ERROR_DATA, "point 3");
    points[2].z = 0;
    kw_fit_options options = kw_fit_defaults();
    options.closed[KW_U] = KW_CLOSED_ALWAYS;
    REFUSED(kw_fit_curve(&(kw_points){points, .count = 3}, &options, &curve, NULL, &failure),
            KW_ERROR_DATA, "3 distinct points");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_repeated_point_changes_nothing),
        cmocka_unit_test(two_distinct_points_give_a_line_and_a_note),
        cmocka_unit_test(random_points_are_met_at_any_degree_open_or_closed),
        cmocka_unit_test(only_marked_corners_are_sharp_and_a_seam_is_not),
        cmocka_unit_test(a_corner_angle_finds_the_corners_of_a_square),
        cmocka_unit_test(least_squares_meets_a_tolerance_and_its_pins),
        cmocka_unit_test(bad_points_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
