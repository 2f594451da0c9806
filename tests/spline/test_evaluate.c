#include "support/shapes.h"

TEST(a_circle_has_its_radius_tangent_and_curvature)
{
    const kw_curve *curve = circle(3);
    assert_true(kw_curve_is_closed(curve));
    for (int k = 0; k <= 100; k++) {
        const kw_vec3 p = kw_curve_point(curve, k / 100.0);
        NEAR(kw_length(p), 3, 1e-14);
        NEAR_POINT(kw_curve_tangent(curve, k / 100.0), xyz(-p.y / 3, p.x / 3, 0), 1e-14);
        NEAR(kw_curve_curvature(curve, k / 100.0), 1 / 3.0, 1e-14);
    }
}

TEST(a_sphere_has_its_normal_and_curvature_even_at_the_poles)
{
    const kw_surface *surface = sphere(2);
    assert_true(kw_surface_is_closed(surface, KW_U));
    assert_false(kw_surface_is_closed(surface, KW_V));
    for (int i = 0; i <= 12; i++)
        for (int j = 0; j <= 10; j++) {
            const double u = i / 12.0, v = j / 10.0, slack = j % 10 ? 1e-12 : 1e-4;
            const kw_vec3 p = kw_surface_point(surface, u, v);
            const kw_curvature bend = kw_surface_curvature(surface, u, v);
            NEAR(kw_length(p), 2, 1e-14);
            NEAR_POINT(kw_surface_normal(surface, u, v), kw_scale(0.5, p), 1e-7);
            NEAR(bend.gaussian, 0.25, slack);
            NEAR(bend.mean, -0.5, slack);
        }
}

// Control points i / n and i (i - 1) / (n (n - 1)) give t and t^2 in any degree.
TEST(every_degree_reproduces_a_parabola)
{
    for (int n = 2; n <= KW_MAX_DEGREE; n++) {
        double knots[2 * KW_MAX_DEGREE + 2];
        kw_vec3 points[KW_MAX_DEGREE + 1], d[4];
        for (int i = 0; i <= n; i++) {
            knots[i] = 0;
            knots[n + 1 + i] = 1;
            points[i] = xyz((double)i / n, i * (i - 1.0) / (n * (n - 1.0)), 0);
        }
        kw_curve *curve;
        OK(kw_curve_create(&(kw_curve_def){n, (size_t)n + 1, knots, points, NULL}, &curve,
                           &failure));
        OK(kw_curve_derivatives(keep_curve(curve), 0.3, 3, d, &failure));
        NEAR_POINT(d[0], xyz(0.3, 0.09, 0), 1e-14);
        NEAR_POINT(d[1], xyz(1, 0.6, 0), 1e-13);
        NEAR_POINT(d[2], xyz(0, 2, 0), 1e-12);
        NEAR_POINT(d[3], xyz(0, 0, 0), 1e-10);
    }
}

TEST(each_derivative_is_the_slope_of_the_one_before)
{
    kw_random random = {1};
    for (int trial = 0; trial < 20; trial++) {
        const kw_surface *surface =
            random_surface(&random, (int[]){2 + trial % 4, 3}, (size_t[]){7, 6}, trial % 2);
        const double u = kw_random_between(&random, 0, 1), v = kw_random_between(&random, 0, 1),
                     h = 1e-6;
        kw_vec3 at[16], beside[4][16];
        OK(kw_surface_derivatives(surface, u, v, 3, at, &failure));
        for (int k = 0; k < 4; k++)
            OK(kw_surface_derivatives(surface, u + h * ((k == 0) - (k == 1)),
                                      v + h * ((k == 2) - (k == 3)), 3, beside[k], &failure));
        for (int k = 0; k < 11; k += k % 4 == 2 ? 2 : 1) {
            NEAR_POINT(kw_scale(0.5 / h, kw_sub(beside[0][k], beside[1][k])), at[k + 4],
                       1e-5 * (1 + kw_length(at[k + 4])));
            NEAR_POINT(kw_scale(0.5 / h, kw_sub(beside[2][k], beside[3][k])), at[k + 1],
                       1e-5 * (1 + kw_length(at[k + 1])));
        }
    }
}

TEST(surface_batches_agree_with_single_points)
{
    enum { N = 5003 };
    kw_random random = {2};
    kw_vec2 *at = scratch(N, sizeof *at);
    for (int k = 0; k < N; k++)
        at[k] = (kw_vec2){kw_random_between(&random, -0.1, 1.1), (k % 37) / 36.0};
    kw_vec3 *out = scratch((size_t)5 * N, sizeof *out);
    const kw_surface_samples samples = {.points = out,
                                        .du = out + N,
                                        .duv = out + 2L * N,
                                        .normals = out + 3L * N,
                                        .curvatures = scratch(N, sizeof(kw_curvature))};
    const int degrees[][2] = {{1, 1}, {2, 2}, {3, 3}, {3, 3}, {5, 2}, {3, 25}};
    for (size_t trial = 0; trial < COUNT(degrees); trial++) {
        const kw_surface *surface =
            random_surface(&random, degrees[trial], (size_t[]){12, 28}, trial % 2);
        kw_surface_evaluate(surface, at, N, &samples);
        kw_surface_evaluate(surface, at, N, &(kw_surface_samples){.points = out + 4L * N});
        for (int k = 0; k < N; k += 7) {
            kw_vec3 d[4];
            OK(kw_surface_derivatives(surface, at[k].x, at[k].y, 1, d, &failure));
            const double mean = kw_surface_curvature(surface, at[k].x, at[k].y).mean;
            NEAR_POINT(samples.points[k], d[0], 1e-13);
            NEAR_POINT(out[4 * N + k], d[0], 1e-13);
            NEAR_POINT(samples.du[k], d[2], 1e-11);
            NEAR_POINT(samples.duv[k], d[3], 1e-9);
            NEAR_POINT(samples.normals[k], kw_normalize(kw_cross(d[2], d[1])), 1e-10);
            NEAR(samples.curvatures[k].mean, mean, 1e-8 * (1 + fabs(mean)));
        }
    }
}

TEST(grids_agree_with_single_points_in_any_order)
{
    kw_random random = {5};
    const double u[] = {1, 0, 0.31, 0.31, 0.9}, v[] = {0.5, 1, 0}, beyond[] = {0, 1.01, 1};
    const size_t counts[] = {COUNT(u), COUNT(v)};
    kw_vec3 points[COUNT(u) * COUNT(v)];
    for (int trial = 0; trial < 6; trial++) {
        const kw_surface *surface =
            random_surface(&random, (int[]){1 + trial, 3}, (size_t[]){9, 6}, trial % 2);
        OK(kw_surface_evaluate_grid(surface, (const double *[]){u, v}, counts, points, &failure));
        for (size_t k = 0; k < COUNT(points); k++)
            NEAR_POINT(points[k], kw_surface_point(surface, u[k / COUNT(v)], v[k % COUNT(v)]),
                       1e-13);
    }
    assert_int_equal(
        kw_surface_evaluate_grid(sphere(1), (const double *[]){u, beyond}, counts, points, NULL),
        KW_ERROR_ARGUMENT);
}

TEST(curve_batches_agree_with_single_points)
{
    kw_random random = {3};
    const kw_curve *curve = random_curve(&random, 4, 15, true);
    double t[21], bends[21];
    kw_vec3 points[21], tangents[21];
    for (int k = 0; k < 21; k++)
        t[k] = k / 20.0;
    kw_curve_evaluate(
        curve, t, 21,
        &(kw_curve_samples){.points = points, .tangents = tangents, .curvatures = bends});
    for (int k = 0; k < 21; k++) {
        NEAR_POINT(points[k], kw_curve_point(curve, t[k]), 1e-14);
        NEAR_POINT(tangents[k], kw_curve_tangent(curve, t[k]), 1e-12);
        NEAR(bends[k], kw_curve_curvature(curve, t[k]), 1e-10 * bends[k]);
    }
}

TEST(parameters_are_clamped_and_nan_stays_nan)
{
    kw_random random = {4};
    const kw_curve *curve = random_curve(&random, 3, 8, false);
    const kw_curve_def def = kw_curve_definition(curve);
    kw_vec3 batch[3];
    kw_curve_evaluate(curve, (double[]){-0.00001, 1.00001, NAN}, 3,
                      &(kw_curve_samples){.points = batch});
    NEAR_POINT(batch[0], def.points[0], 1e-15);
    NEAR_POINT(batch[1], def.points[7], 1e-15);
    NEAR_POINT(kw_curve_point(curve, -INFINITY), def.points[0], 1e-15);
    assert_true(isnan(batch[2].x) && isnan(kw_curve_point(curve, NAN).x));
    assert_true(isnan(kw_surface_normal(sphere(1), 0.5, NAN).x));
}

TEST(close_triple_knots_are_distinct)
{
    const double a = 1000, b = 1000.00002,
                 knots[] = {0, 0, 0, 0, a, a, a, b, b, b, 2000, 2000, 2000, 2000};
    kw_vec3 points[10];
    for (int k = 0; k < 10; k++)
        points[k] = xyz(k, k % 2, 0);
    kw_curve *curve;
    OK(kw_curve_create(&(kw_curve_def){3, 10, knots, points, NULL}, &curve, &failure));
    NEAR_POINT(kw_curve_point(keep_curve(curve), a), points[3], 1e-12);
    NEAR_POINT(kw_curve_point(curve, b), points[6], 1e-12);
}

TEST(unclamped_knots_are_clamped_exactly)
{
    const kw_vec3 p[] = {{1, 0, 0}, {0, 1, 0}, {-1, 0, 0}, {0, -1, 0},
                         {1, 0, 0}, {0, 1, 0}, {-1, 0, 0}};
    kw_curve *curve;
    OK(kw_curve_create(&(kw_curve_def){3, 7, (double[]){0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10}, p, NULL},
                       &curve, &failure));
    assert_true(kw_curve_is_closed(keep_curve(curve)));
    NEAR(kw_curve_definition(curve).knots[0], 3, 0);
    for (int k = 0; k <= 4; k++)
        NEAR_POINT(kw_curve_point(curve, 3 + k), kw_scale(2 / 3.0, p[k + 1]), 1e-15);
}

TEST(a_wrong_definition_names_its_entry)
{
    const kw_vec3 p[] = {{0, 0, 0}, {1, 0, 0}, {2, NAN, 0}};
    const double knots[] = {0, 0, 1, 1}, falling[] = {0, 0, 2, 1};
    kw_curve *curve;
    REFUSED(kw_curve_create(&(kw_curve_def){1, 2, falling, p, NULL}, &curve, &failure),
            KW_ERROR_DATA, "knots[3]");
    REFUSED(kw_curve_create(&(kw_curve_def){1, 2, knots, p + 1, NULL}, &curve, &failure),
            KW_ERROR_DATA, "points[1]");
    REFUSED(kw_curve_create(&(kw_curve_def){1, 2, knots, p, (double[]){1, 0}}, &curve, &failure),
            KW_ERROR_DATA, "weights[1]");
    REFUSED(kw_curve_create(&(kw_curve_def){2, 2, knots, p, NULL}, &curve, &failure), KW_ERROR_DATA,
            "at least 3");
    assert_null(curve);
}

// These tests also run on each lower set, which proves nothing unless it is really in use.
TEST(the_environment_can_lower_the_instruction_set)
{
    const char *asked = getenv("KNOTWORK_ISA"), *used = kw_instruction_set();
    const bool portable = strcmp(used, "portable") == 0;
    if (asked)
        assert_true(portable || strcmp(used, asked) == 0);
    else
        assert_true(portable || strcmp(used, "avx2") == 0 || strcmp(used, "avx512") == 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_circle_has_its_radius_tangent_and_curvature),
        cmocka_unit_test(a_sphere_has_its_normal_and_curvature_even_at_the_poles),
        cmocka_unit_test(every_degree_reproduces_a_parabola),
        cmocka_unit_test(each_derivative_is_the_slope_of_the_one_before),
        cmocka_unit_test(surface_batches_agree_with_single_points),
        cmocka_unit_test(grids_agree_with_single_points_in_any_order),
        cmocka_unit_test(curve_batches_agree_with_single_points),
        cmocka_unit_test(parameters_are_clamped_and_nan_stays_nan),
        cmocka_unit_test(close_triple_knots_are_distinct),
        cmocka_unit_test(unclamped_knots_are_clamped_exactly),
        cmocka_unit_test(a_wrong_definition_names_its_entry),
        cmocka_unit_test(the_environment_can_lower_the_instruction_set),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
