#include "support/check.h"

enum { POINTS = 6000 };

static const kw_box square = {{0, 0, 0}, {1, 1, 0}};

// The first two are corners, so that the whole has the accumulator's domain.
static kw_points survey(void)
{
    kw_random random = {7};
    kw_vec3 *points = scratch(POINTS, sizeof *points);
    double *weights = scratch(POINTS, sizeof *weights);
    for (int k = 0; k < POINTS; k++) {
        const double x = k < 2 ? k : kw_random_between(&random, 0, 1),
                     y = k < 2 ? k : kw_random_between(&random, 0, 1);
        points[k] = xyz(x, y, 1e4 + 30 * x + sin(5 * x * y) + kw_random_between(&random, 0, 0.1));
        weights[k] = (k + 1) % 7;
    }
    return (kw_points){points, weights, .count = POINTS};
}

static kw_fit_options settings(double smoothing)
{
    kw_fit_options options = kw_fit_defaults();
    options.net[0] = 14;
    options.net[1] = 11;
    options.smoothing = smoothing;
    return options;
}

static kw_accumulator *sum_of(kw_points all, size_t first, size_t end)
{
    const kw_fit_options options = settings(0);
    kw_accumulator *sums;
    OK(kw_accumulator_create(square, &options, &sums, &failure));
    for (size_t at = first; at < end; at += 1000)
        OK(kw_accumulator_add(sums, &(kw_points){all.points + at, all.weights + at, .count = 1000},
                              &failure));
    return sums;
}

static double gap_from_one_fit(const kw_accumulator *sums, kw_points all, double smoothing)
{
    const kw_fit_options options = settings(smoothing);
    kw_surface *parts, *whole;
    OK(kw_accumulator_solve(sums, &options, &parts, NULL, &failure));
    OK(kw_fit_scattered(&all, &options, &whole, NULL, &failure));
    const kw_surface_def a = kw_surface_definition(keep_surface(parts)),
                         b = kw_surface_definition(keep_surface(whole));
    double gap = 0;
    for (size_t k = 0; k < a.size[0] * a.size[1]; k++)
        gap += kw_distance(a.points[k], b.points[k]);
    return gap / (double)(a.size[0] * a.size[1]);
}

TEST(parts_that_are_saved_and_merged_give_the_fit_of_the_whole)
{
    const kw_points all = survey();
    kw_accumulator *first = sum_of(all, 0, 2000), *second = sum_of(all, 2000, POINTS), *read;
    OK(kw_accumulator_write(second, scratch_path("second.sums"), &failure));
    OK(kw_accumulator_read(scratch_path("second.sums"), &read, &failure));
    AT_MOST(1e-4, gap_from_one_fit(first, all, 1e-6));
    OK(kw_accumulator_merge(first, read, &failure));
    AT_MOST(gap_from_one_fit(first, all, 1e-6), 1e-9);
    AT_MOST(gap_from_one_fit(first, all, 0), 1e-9);
    AT_MOST(gap_from_one_fit(first, all, KW_SMOOTH_AUTO), 5e-3); // a sixth of the noise
    kw_accumulator_destroy(first);
    kw_accumulator_destroy(second);
    kw_accumulator_destroy(read);
}

TEST(what_is_refused_changes_nothing)
{
    const kw_points all = survey();
    kw_accumulator *sums = sum_of(all, 0, POINTS), *other;
    const kw_vec3 strays[] = {{0.5, 0.5, 0}, {1.5, 0.5, 0}, {0.5, 0.5, NAN}};
    REFUSED(kw_accumulator_add(sums, &(kw_points){strays, .count = 2}, &failure), KW_ERROR_DATA,
            "outside");
    REFUSED(kw_accumulator_add(sums, &(kw_points){strays + 2, .count = 1}, &failure), KW_ERROR_DATA,
            "points[0]");
    OK(kw_accumulator_create(square, NULL, &other, &failure));
    REFUSED(kw_accumulator_merge(sums, other, &failure), KW_ERROR_ARGUMENT, "net");
    kw_surface *surface;
    REFUSED(kw_accumulator_solve(other, NULL, &surface, NULL, &failure), KW_ERROR_DATA,
            "at least 3");
    AT_MOST(gap_from_one_fit(sums, all, 1e-6), 1e-9);
    kw_accumulator_destroy(sums);
    kw_accumulator_destroy(other);
    REFUSED(kw_accumulator_read(scratch_file("cut.sums", "Knotwork sums 1\nabc"), &other, &failure),
            KW_ERROR_DATA, "cut.sums");
}

TEST(a_file_of_the_first_release_opens)
{
    const kw_fit_options options = settings(0);
    kw_accumulator *sums;
    kw_surface *surface;
    kw_fit_report report;
    OK(kw_accumulator_read(RELEASES "/1.0/accumulator.sums", &sums, &failure));
    OK(kw_accumulator_solve(sums, &options, &surface, &report, &failure));
    kw_accumulator_destroy(sums);
    assert_int_equal(report.points, 100); // of 7 + x^2 - x y
    NEAR(kw_surface_point(keep_surface(surface), 0.3, 0.8).z, 6.85, 1e-11);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(parts_that_are_saved_and_merged_give_the_fit_of_the_whole),
        cmocka_unit_test(what_is_refused_changes_nothing),
        cmocka_unit_test(a_file_of_the_first_release_opens),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
