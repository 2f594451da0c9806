#include "support/shapes.h"

TEST(the_closest_point_of_a_sphere_is_along_the_radius)
{
    kw_random random = {1};
    const kw_surface *surface = sphere(2);
    for (int trial = 0; trial < 100; trial++) {
        const kw_vec3 target = trial ? random_point(&random, 3) : xyz(0, 0, 5);
        const kw_surface_hit hit = kw_surface_closest(surface, target);
        NEAR(hit.distance, fabs(kw_length(target) - 2), 1e-10);
        NEAR_POINT(hit.point, kw_scale(2, kw_normalize(target)), 1e-6);
    }
    NEAR(kw_surface_closest(surface, xyz(0, 0, 0)).distance, 2, 1e-12);
}

TEST(no_sample_of_a_curve_is_closer_or_out_of_bounds)
{
    kw_random random = {2};
    for (int trial = 0; trial < 60; trial++) {
        const kw_curve *curve = random_curve(&random, 1 + trial % 6, 15, trial % 2);
        const kw_vec3 target = random_point(&random, 1);
        const kw_curve_hit hit = kw_curve_closest(curve, target);
        const kw_box bounds = kw_curve_bounds(curve);
        kw_box sampled = kw_box_empty();
        NEAR(kw_distance(kw_curve_point(curve, hit.t), target), hit.distance, 1e-14);
        for (int k = 0; k <= 3000; k++) {
            const kw_vec3 p = kw_curve_point(curve, k / 3000.0);
            AT_MOST(hit.distance, kw_distance(p, target) + 1e-9);
            sampled = kw_box_include(sampled, p);
        }
        AT_MOST(kw_box_diagonal(kw_box_union(bounds, sampled)), kw_box_diagonal(bounds) + 1e-9);
        AT_MOST(kw_box_diagonal(bounds), kw_box_diagonal(sampled) + 0.03);
    }
}

TEST(no_sample_of_a_surface_is_closer_or_out_of_bounds)
{
    kw_random random = {3};
    for (int trial = 0; trial < 30; trial++) {
        const kw_surface *surface =
            random_surface(&random, (int[]){1 + trial % 4, 3}, (size_t[]){8, 9}, trial % 2);
        const kw_vec3 target = kw_add(xyz(0.5, 0.5, 0), random_point(&random, 0.7));
        const kw_surface_hit hit = kw_surface_closest(surface, target);
        const kw_box bounds = kw_surface_bounds(surface);
        NEAR(kw_distance(kw_surface_point(surface, hit.u, hit.v), target), hit.distance, 1e-14);
        for (int i = 0; i <= 80; i++)
            for (int j = 0; j <= 80; j++) {
                const kw_vec3 p = kw_surface_point(surface, i / 80.0, j / 80.0);
                AT_MOST(hit.distance, kw_distance(p, target) + 1e-9);
                AT_MOST(kw_box_diagonal(kw_box_include(bounds, p)), kw_box_diagonal(bounds) + 1e-9);
            }
    }
}

TEST(bounds_are_those_of_the_shape_and_not_of_its_net)
{
    const kw_vec3 points[] = {{0, 0, 0}, {1, 4, 0}, {2, 0, 0}};
    kw_curve *arch;
    OK(kw_curve_create(&(kw_curve_def){2, 3, (double[]){0, 0, 0, 1, 1, 1}, points, NULL}, &arch,
                       &failure));
    NEAR_POINT(kw_curve_bounds(keep_curve(arch)).max, xyz(2, 2, 0), 1e-9);
    NEAR_POINT(kw_surface_bounds(sphere(3)).min, xyz(-3, -3, -3), 1e-9);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_closest_point_of_a_sphere_is_along_the_radius),
        cmocka_unit_test(no_sample_of_a_curve_is_closer_or_out_of_bounds),
        cmocka_unit_test(no_sample_of_a_surface_is_closer_or_out_of_bounds),
        cmocka_unit_test(bounds_are_those_of_the_shape_and_not_of_its_net),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
