#include "support/shapes.h"

static kw_fit_report report;

static kw_surface *fit(const kw_grid *grid, kw_fit_options options)
{
    kw_surface *surface;
    OK(kw_fit_grid(grid, &options, &surface, &report, &failure));
    return keep_surface(surface);
}

static double *sample(size_t rows, size_t columns, double (*f)(double, double))
{
    double *heights = scratch(rows * columns, sizeof(double));
    for (size_t i = 0; i < rows; i++)
        for (size_t j = 0; j < columns; j++)
            heights[i * columns + j] =
                f((double)i / (double)(rows - 1), (double)j / (double)(columns - 1));
    return heights;
}

static double cubic(double x, double y)
{
    return x * x * x * y - 2 * y * y * y + x * y + 1;
}

static double plane(double x, double y)
{
    return 3 + x - 2 * y;
}

// Measured here, so that the report is checked too.
static double largest_error(const kw_surface *surface, const kw_grid *grid)
{
    double largest = 0;
    for (size_t i = 0; i < grid->size[0]; i++)
        for (size_t j = 0; j < grid->size[1]; j++) {
            const double z = kw_surface_point(surface, (double)i, (double)j).z;
            assert_true(isfinite(z));
            largest = fmax(largest, fabs(z - grid->heights[i * grid->size[1] + j]));
        }
    NEAR(largest, report.max_error, 1e-9 * (1 + largest));
    return largest;
}

TEST(a_cubic_is_reproduced_on_uneven_and_falling_axes)
{
    const double x[] = {0, 0.1, 0.15, 0.6, 0.9, 1}, y[] = {1, 0.8, 0.3, 0.25, 0};
    double heights[30];
    for (int k = 0; k < 30; k++)
        heights[k] = cubic(x[k / 5], y[k % 5]);
    const kw_surface *surface = fit(&(kw_grid){{6, 5}, heights, .x = x, .y = y}, kw_fit_defaults());
    assert_true(kw_surface_is_height_field(surface));
    assert_int_equal(report.method, KW_FIT_INTERPOLATION);
    for (int k = 0; k < 50; k++)
        NEAR_POINT(kw_surface_point(surface, k / 49.0, 0.43),
                   xyz(k / 49.0, 0.43, cubic(k / 49.0, 0.43)), 1e-13);
}

TEST(every_degree_interpolates)
{
    const kw_grid grid = {{40, 33}, .heights = sample(40, 33, franke)};
    kw_fit_options options = kw_fit_defaults();
    for (int degree = 1; degree <= 25; degree += 3) {
        options.degree[0] = options.degree[1] = degree;
        AT_MOST(largest_error(fit(&grid, options), &grid), 1e-9);
    }
}

TEST(a_plane_fits_the_smallest_net)
{
    const kw_grid grid = {{3, 3}, .heights = sample(3, 3, plane)};
    kw_fit_options options = kw_fit_defaults();
    options.degree[0] = options.degree[1] = 1;
    options.net[0] = options.net[1] = 2;
    AT_MOST(largest_error(fit(&grid, options), &grid), 1e-14);
    fit(&grid, kw_fit_defaults());
    assert_non_null(strstr(report.notes.text, "lowered to 2"));
}

TEST(missing_cells_do_not_disturb_the_rest)
{
    double *heights = sample(30, 30, cubic);
    for (int k = 0; k < 900; k++)
        if (hypot(floor(k / 30.0) - 12, k % 30 - 15) < 4 || k % 97 == 0)
            heights[k] = NAN;
    const kw_grid grid = {{30, 30}, .heights = heights};
    const kw_surface *surface = fit(&grid, kw_fit_defaults());
    assert_int_equal(report.points + report.missing, 900);
    AT_MOST(largest_error(surface, &grid), 1e-13);
    NEAR(kw_surface_point(surface, 12, 15).z, cubic(12 / 29.0, 15 / 29.0), 2e-3);

    kw_fit_options options = kw_fit_defaults();
    options.net[0] = options.net[1] = 8;
    AT_MOST(largest_error(fit(&grid, options), &grid), 1e-6);
}

TEST(a_tolerance_is_met_with_few_control_points)
{
    const kw_grid grid = {{200, 150}, .heights = sample(200, 150, franke)};
    kw_fit_options options = kw_fit_defaults();
    options.tolerance = 1e-3;
    AT_MOST(largest_error(fit(&grid, options), &grid), 1e-3);
    AT_MOST((double)(report.net[0] * report.net[1]), 625);
}

TEST(a_tiny_tolerance_is_met_on_random_integers)
{
    kw_random random = {1};
    double *heights = scratch((size_t)1000 * 1700, sizeof(double));
    for (int k = 0; k < 1000 * 1700; k++)
        heights[k] = (double)(kw_random_bits(&random) % 256);
    const kw_grid grid = {{1000, 1700}, .heights = heights};
    kw_fit_options options = kw_fit_defaults();
    options.tolerance = 1e-6;
    const kw_surface *surface = fit(&grid, options);
    AT_MOST(report.max_error, 1e-6);
    for (int k = 0; k < 1000; k++)
        NEAR(kw_surface_point(surface, k, k + 600).z, heights[k * 1701 + 600], 1e-6);
}

TEST(a_tolerance_below_the_noise_does_not_overshoot)
{
    kw_random random = {2};
    double *heights = sample(20, 20, plane);
    for (int k = 0; k < 400; k++)
        heights[k] += kw_random_between(&random, -0.01, 0.01);
    kw_fit_options options = kw_fit_defaults();
    options.tolerance = 0.004;
    const kw_surface *surface = fit(&(kw_grid){{20, 20}, .heights = heights}, options);
    for (int i = 0; i <= 95; i++)
        for (int j = 0; j <= 95; j++)
            NEAR(kw_surface_point(surface, i / 5.0, j / 5.0).z, plane(i / 95.0, j / 95.0), 0.03);
}

TEST(a_hemisphere_has_a_normal_at_its_pole)
{
    kw_vec3 points[40];
    for (int i = 0; i < 5; i++)
        for (int j = 0; j < 8; j++)
            points[i * 8 + j] = xyz(sin(i * M_PI / 8) * cos(j * M_PI / 4),
                                    sin(i * M_PI / 8) * sin(j * M_PI / 4), cos(i * M_PI / 8));
    kw_fit_options options = kw_fit_defaults();
    options.closed[1] = KW_CLOSED_IF_NEAR;
    const kw_surface *surface = fit(&(kw_grid){{5, 8}, .points = points}, options);
    assert_true(kw_surface_is_closed(surface, KW_V));
    for (int k = 0; k < 40; k++)
        AT_MOST(kw_surface_closest(surface, points[k]).distance, 1e-9);
    NEAR_POINT(kw_surface_normal(surface, 0, 0.3), xyz(0, 0, 1), 0.02);
}

TEST(derivatives_agree_across_the_seam_of_a_rippled_ring)
{
    kw_vec3 points[4 * 49];
    for (int i = 0; i < 4; i++)
        for (int j = 0; j <= 48; j++) {
            const double angle = j * M_PI / 24, radius = 1 + 0.05 * sin(15 * angle + 1);
            points[i * 49 + j] = xyz(radius * cos(angle), radius * sin(angle), i);
        }
    kw_fit_options options = kw_fit_defaults();
    for (int trial = 0; trial < 6; trial++) {
        options.degree[1] = 3 + trial % 3;
        options.tolerance = trial < 3 ? 0 : 0.04;
        const kw_surface *surface = fit(&(kw_grid){{4, 49}, .points = points}, options);
        kw_vec3 start[9], end[9];
        OK(kw_surface_derivatives(surface, 0.4, 0, 2, start, &failure));
        OK(kw_surface_derivatives(surface, 0.4, 1, 2, end, &failure));
        for (int k = 0; k < 3; k++)
            NEAR_POINT(start[k], end[k], 1e-9 * kw_length(start[k]));
        AT_MOST(report.max_error, options.tolerance + 1e-12);
    }
}

TEST(degenerate_grids_are_refused)
{
    kw_surface *surface;
    const double flat[4] = {0}, infinite[4] = {0, INFINITY}, none[4] = {NAN, NAN, NAN, NAN};
    const kw_vec3 line[] = {{0, 0, 0}, {1, 1, 1}, {2, 2, 2}, {3, 3, 3}};
    REFUSED(kw_fit_grid(&(kw_grid){{1, 4}, .heights = flat}, NULL, &surface, NULL, &failure),
            KW_ERROR_DATA, "2 x 2");
    REFUSED(kw_fit_grid(&(kw_grid){{2, 2}, .heights = infinite}, NULL, &surface, NULL, &failure),
            KW_ERROR_DATA, "(0, 1)");
    REFUSED(kw_fit_grid(&(kw_grid){{2, 2}, .heights = none}, NULL, &surface, NULL, &failure),
            KW_ERROR_DATA, "missing");
    REFUSED(
        kw_fit_grid(&(kw_grid){{2, 2}, .heights = flat, .x = flat}, NULL, &surface, NULL, &failure),
        KW_ERROR_DATA, "x[1]");
    REFUSED(kw_fit_grid(&(kw_grid){{2, 2}, .points = line}, NULL, &surface, NULL, &failure),
            KW_ERROR_DATA, "one line");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_cubic_is_reproduced_on_uneven_and_falling_axes),
        cmocka_unit_test(every_degree_interpolates),
        cmocka_unit_test(a_plane_fits_the_smallest_net),
        cmocka_unit_test(missing_cells_do_not_disturb_the_rest),
        cmocka_unit_test(a_tolerance_is_met_with_few_control_points),
        cmocka_unit_test(a_tiny_tolerance_is_met_on_random_integers),
        cmocka_unit_test(a_tolerance_below_the_noise_does_not_overshoot),
        cmocka_unit_test(a_hemisphere_has_a_normal_at_its_pole),
        cmocka_unit_test(derivatives_agree_across_the_seam_of_a_rippled_ring),
        cmocka_unit_test(degenerate_grids_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
