// Simplifying, and levels of detail.
#include "support/shapes.h"

static kw_function_report report;

static const kw_surface *simplified(const kw_surface *surface, double tolerance)
{
    kw_function_options options = kw_function_defaults();
    options.tolerance = tolerance;
    kw_model *result;
    OK(kw_model_simplify(model_of(surface), &options, &result, &report, &failure));
    return kw_model_surface(keep_model(result), 0);
}

static kw_curve *wavy(size_t count)
{
    kw_vec3 *points = scratch(count, sizeof *points);
    for (size_t k = 0; k < count; k++) {
        const double t = (double)k / (double)count;
        points[k] = xyz(10 * t, sin(9 * t) + 0.1 * sin(150 * t), t * t);
    }
    return curve_through(points, count, false);
}

static kw_curve *level_of(const kw_pyramid *pyramid, size_t level)
{
    kw_curve *curve;
    OK(kw_pyramid_curve(pyramid, level, &curve, &failure));
    return keep_curve(curve);
}

TEST(refining_and_simplifying_gives_back_the_net)
{
    kw_random random = {1};
    for (int trial = 0; trial < 16; trial++) {
        const kw_surface *source = trial == 0 ? sphere(1)
                                              : random_surface(&random, (int[]){1 + trial % 4, 3},
                                                               (size_t[]){8, 6}, trial % 2);
        kw_surface *fine;
        OK(kw_surface_copy(source, &fine, &failure));
        keep_surface(fine);
        for (int k = 0; k < 14; k++)
            OK(kw_surface_insert_knot(fine, (kw_direction)(k % 2),
                                      kw_random_between(&random, 0.01, 0.99), k == 3 ? 2 : 1,
                                      &failure));
        const kw_surface_def a = kw_surface_definition(source),
                             b = kw_surface_definition(simplified(fine, trial < 8 ? 1e-8 : 1e-5));
        CHECK(a.size[0] == b.size[0] && a.size[1] == b.size[1], "trial %d leaves %zu x %zu", trial,
              b.size[0], b.size[1]);
        for (size_t k = 0; k < a.size[0] * a.size[1]; k++)
            NEAR_POINT(a.points[k], b.points[k], 1e-9);
    }
}

TEST(a_simplified_surface_is_small_and_within_its_proven_bound)
{
    double heights[70 * 60];
    for (int i = 0; i < 70; i++)
        for (int j = 0; j < 60; j++)
            heights[i * 60 + j] = franke(i / 69.0, j / 59.0);
    kw_surface *surface;
    OK(kw_fit_grid(&(kw_grid){{70, 60}, .heights = heights}, NULL, &surface, NULL, &failure));
    const kw_surface *small = simplified(keep_surface(surface), 1e-3);
    AT_MOST(report.max_error, 1e-3);
    AT_MOST(surface_gap(surface, small), report.max_error);
    AT_MOST((double)report.control_points, 500);
    assert_true(kw_surface_is_height_field(small));
}

TEST(every_kind_of_level_gives_back_the_original)
{
    kw_random random = {2};
    for (int trial = 0; trial < 18; trial++) {
        const kw_decimation kind = (kw_decimation)(trial % 3);
        const kw_surface *source =
            random_surface(&random, (int[]){1 + trial % 5, 3}, (size_t[]){30, 17}, trial % 2);
        kw_pyramid *pyramid;
        kw_surface *finest;
        OK(kw_pyramid_of_surface(source, kind, &pyramid, &failure));
        const size_t levels = kw_pyramid_level_count(pyramid),
                     count = kw_pyramid_coefficient_count(pyramid);
        OK(kw_pyramid_surface(pyramid, levels - 1, &finest, &failure));
        kw_pyramid_destroy(pyramid);
        AT_MOST(surface_gap(source, keep_surface(finest)), kind == KW_DECIMATE_POINTS ? 0 : 1e-9);
        assert_true((levels > 1 || trial % 2) && (kind == KW_DECIMATE_KNOTS || count == 510));
    }
}

TEST(point_decimation_has_the_published_counts)
{
    const size_t counts[] = {259, 130, 66, 34, 18, 10, 6};
    kw_pyramid *pyramid;
    OK(kw_pyramid_of_curve(wavy(259), KW_DECIMATE_POINTS, &pyramid, &failure));
    for (size_t k = 0; k < COUNT(counts); k++)
        assert_int_equal(
            kw_curve_definition(level_of(pyramid, kw_pyramid_level_count(pyramid) - 1 - k)).size,
            counts[k]);
    kw_pyramid_destroy(pyramid);
}

TEST(wavelet_details_are_orthogonal_to_the_coarser_level)
{
    const kw_curve *curve = wavy(67);
    kw_pyramid *pyramid;
    OK(kw_pyramid_of_curve(curve, KW_DECIMATE_WAVELETS, &pyramid, &failure));
    double before = INFINITY;
    for (size_t level = 0; level + 1 < kw_pyramid_level_count(pyramid); level++) {
        const kw_curve *coarse = level_of(pyramid, level), *fine = level_of(pyramid, level + 1);
        double product = 0, squares = 0;
        for (int k = 0; k < 4000; k++) {
            const double t = (k + 0.5) / 4000;
            product += kw_dot(kw_sub(kw_curve_point(fine, t), kw_curve_point(coarse, t)),
                              kw_curve_point(coarse, t)) /
                       4000;
            squares += pow(kw_distance(kw_curve_point(curve, t), kw_curve_point(coarse, t)), 2);
        }
        NEAR(product, 0, 1e-5);
        AT_MOST(squares, before);
        before = squares;
    }
    kw_pyramid_destroy(pyramid);
}

// The change in the finest level is then just the smooth change in the coarse one.
TEST(an_edit_at_a_coarse_level_keeps_the_detail)
{
    const kw_curve *curve = wavy(131);
    for (int kind = 0; kind < 3; kind++) {
        kw_pyramid *pyramid;
        OK(kw_pyramid_of_curve(curve, (kw_decimation)kind, &pyramid, &failure));
        const kw_curve *before = level_of(pyramid, 2);
        OK(kw_pyramid_move(pyramid, 2, 3, 0, xyz(0, 0, 2), &failure));
        const kw_curve *after = level_of(pyramid, 2),
                       *edited = level_of(pyramid, kw_pyramid_level_count(pyramid) - 1);
        REFUSED(kw_pyramid_move(pyramid, 2, 99, 0, xyz(0, 0, 2), &failure), KW_ERROR_ARGUMENT,
                "control points");
        kw_pyramid_destroy(pyramid);
        assert_true(curve_gap(curve, edited) > 1);
        for (int k = 0; k <= 100; k++) {
            const kw_vec3 change =
                kw_sub(kw_curve_point(edited, k / 100.0), kw_curve_point(curve, k / 100.0));
            const double coarse =
                kw_curve_point(after, k / 100.0).z - kw_curve_point(before, k / 100.0).z;
            NEAR_POINT(change, xyz(0, 0, kind == KW_DECIMATE_POINTS ? change.z : coarse), 1e-11);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(refining_and_simplifying_gives_back_the_net),
        cmocka_unit_test(a_simplified_surface_is_small_and_within_its_proven_bound),
        cmocka_unit_test(every_kind_of_level_gives_back_the_original),
        cmocka_unit_test(point_decimation_has_the_published_counts),
        cmocka_unit_test(wavelet_details_are_orthogonal_to_the_coarser_level),
        cmocka_unit_test(an_edit_at_a_coarse_level_keeps_the_detail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
