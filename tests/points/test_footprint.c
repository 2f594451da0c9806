// Fits are trimmed to where their data is.
#include "support/shapes.h"

static bool exists_at(const kw_surface *surface, double x, double y)
{
    const kw_interval u = kw_surface_domain(surface, KW_U), v = kw_surface_domain(surface, KW_V);
    kw_trim_map *map;
    OK(kw_trim_map_create(surface, 1e-6, &map, &failure));
    const bool exists = kw_trim_map_contains(
        map, (kw_vec2){(x - u.min) / (u.max - u.min), (y - v.min) / (v.max - v.min)});
    kw_trim_map_destroy(map);
    return exists;
}

TEST(missing_cells_are_holes)
{
    kw_random random = {1};
    double heights[12 * 15];
    for (size_t k = 0; k < COUNT(heights); k++)
        heights[k] = kw_random_between(&random, 0, 1) < 0.25 ? NAN : 1;
    kw_surface *surface;
    OK(kw_fit_grid(&(kw_grid){{12, 15}, .heights = heights}, NULL, &surface, NULL, &failure));
    keep_surface(surface);
    for (int i = 1; i < 11; i++)
        for (int j = 1; j < 14; j++)
            assert_int_equal(exists_at(surface, i + 0.1, j - 0.1), !isnan(heights[i * 15 + j]));
}

TEST(a_ring_of_points_keeps_neither_its_middle_nor_the_corners)
{
    kw_random random = {2};
    kw_vec3 points[1500];
    for (size_t k = 0; k < COUNT(points); k++) {
        const double r = sqrt(kw_random_between(&random, 0.25, 1));
        points[k] = xyz(r * cos((double)k), r * sin((double)k), r);
    }
    kw_fit_options options = kw_fit_defaults();
    options.net[0] = options.net[1] = 8;
    for (int k = 0; k < 2; k++, options.trim = false) {
        kw_surface *surface;
        OK(kw_fit_scattered(&(kw_points){points, .count = COUNT(points)}, &options, &surface, NULL,
                            &failure));
        assert_int_equal(kw_surface_trim_count(keep_surface(surface)), options.trim ? 2 : 0);
        assert_int_equal(exists_at(surface, 0.3, 0.2), !options.trim);
        assert_int_equal(exists_at(surface, 0.85, -0.85), !options.trim);
        for (size_t n = 0; n < COUNT(points); n += 5)
            assert_true(exists_at(surface, 0.999 * points[n].x, 0.999 * points[n].y));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(missing_cells_are_holes),
        cmocka_unit_test(a_ring_of_points_keeps_neither_its_middle_nor_the_corners),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
