// Points in no order: curves, sheets, turned shapes, and patches to merge.
#include "support/shapes.h"

typedef kw_vec3 shape(double u, double v);

static kw_fit_report report;

static double gaussian(kw_random *random)
{
    return sqrt(-2 * log(kw_random_between(random, 1e-12, 1))) *
           cos(kw_random_between(random, 0, 2 * M_PI));
}

// A rotation that takes z to (0.48, 0.6, 0.64), and a shift.
static kw_vec3 tilted(kw_vec3 p)
{
    return xyz(0.8 * p.x - 0.36 * p.y + 0.48 * p.z + 7, 0.8 * p.y + 0.6 * p.z - 3,
               -0.6 * p.x - 0.48 * p.y + 0.64 * p.z);
}

static kw_points scan(shape *f, size_t count, double noise)
{
    kw_random random = {count};
    kw_vec3 *points = scratch(count, sizeof *points);
    for (size_t k = 0; k < count; k++) {
        const double u = kw_random_between(&random, 0, 1), v = kw_random_between(&random, 0, 1);
        const double x = gaussian(&random), y = gaussian(&random), z = gaussian(&random);
        points[k] = kw_add_scaled(tilted(f(u, v)), noise, xyz(x, y, z));
    }
    return (kw_points){points, .count = count};
}

static kw_surface *fit(kw_points points, const kw_fit_options *options)
{
    kw_surface *surface;
    OK(kw_fit_cloud(&points, options, &surface, &report, &failure));
    return keep_surface(surface);
}

static double rms_from(const kw_surface *surface, shape *f)
{
    double sum = 0;
    for (int i = 1; i < 12; i++)
        for (int j = 1; j < 12; j++)
            sum += pow(kw_surface_closest(surface, tilted(f(i / 12.0, j / 12.0))).distance, 2);
    return sqrt(sum) / 11;
}

static kw_vec3 turned(double radius, double degrees, double height)
{
    return xyz(radius * cos(degrees * M_PI / 180), radius * sin(degrees * M_PI / 180), height);
}

static double vase_radius(double v)
{
    return 35 + 14 * sin(5.5 * v);
}

static kw_vec3 half_cylinder(double u, double v)
{
    return turned(20, 180 * u, 60 * v);
}

static kw_vec3 sherd(double u, double v)
{
    return turned(vase_radius(v), 120 * u, 150 * v);
}

static kw_vec3 pot(double u, double v)
{
    const double angle = 2.2 * sqrt(v);
    return turned(50 * sin(angle) * (1 + 0.03 * cos(6 * M_PI * u)), 360 * u, -40 * cos(angle));
}

static kw_vec3 saddle(double u, double v)
{
    return xyz(2 * u, v, 0.3 * sin(5 * u) * cos(3 * v));
}

static kw_vec3 scroll(double u, double v)
{
    return turned(10 + 20 * u, 700 * u, 40 * v);
}

static kw_vec3 spiral(double u, __attribute__((unused)) double v)
{
    return turned(1 + 3 * u, 900 * u, 0);
}

static kw_vec3 flower(double u, __attribute__((unused)) double v)
{
    return turned(3 + cos(10 * M_PI * u), 360 * u, sin(4 * M_PI * u));
}

TEST(unordered_points_give_an_open_or_a_closed_curve)
{
    kw_fit_options options = kw_fit_defaults();
    options.order = KW_ORDER_DETECT;
    for (int trial = 0; trial < 4; trial++) {
        shape *f = trial % 2 ? flower : spiral;
        const double noise = trial < 2 ? 0.05 : 0;
        const kw_points points = scan(f, trial < 2 ? 1500 : 400, noise);
        options.tolerance = trial < 2 ? 0 : 1e-3;
        kw_curve *curve;
        OK(kw_fit_curve(&points, &options, &curve, &report, &failure));
        keep_curve(curve);
        assert_int_equal(report.closed[0], trial % 2);
        NEAR(report.rms_error, noise * M_SQRT2, 0.1 * noise + 1e-3);
        for (int k = 1; k < 60; k++)
            AT_MOST(kw_curve_closest(curve, tilted(f(k / 60.0, 0))).distance, 0.8 * noise + 5e-3);
    }
}

TEST(a_half_cylinder_is_fitted_to_its_noise)
{
    const kw_surface *surface = fit(scan(half_cylinder, 3000, 0.1), NULL);
    NEAR(report.rms_error, 0.1, 0.005);
    AT_MOST(rms_from(surface, half_cylinder), 0.025);
    assert_false(report.closed[0] || report.closed[1]);
}

TEST(a_tolerance_holds_for_the_orthogonal_distance)
{
    const kw_points points = scan(saddle, 1500, 0);
    kw_fit_options options = kw_fit_defaults();
    options.tolerance = 1e-4;
    const kw_surface *surface = fit(points, &options);
    for (size_t k = 0; k < points.count; k += 7)
        AT_MOST(kw_surface_closest(surface, points.points[k]).distance, 1e-4);
    AT_MOST(rms_from(surface, saddle), 1e-4);
    assert_int_equal(report.seed, KW_SEED_PLANE);
}

TEST(a_pot_becomes_a_closed_surface_with_a_floor)
{
    const kw_points points = scan(pot, 3000, 0.1);
    assert_true(kw_points_are_cloud(&points));
    const kw_surface *surface = fit(points, NULL);
    assert_true(kw_surface_is_closed(surface, KW_U));
    NEAR(report.rms_error, 0.1, 0.01);
    AT_MOST(rms_from(surface, pot), 0.05);
    AT_MOST(kw_surface_closest(surface, tilted(pot(0, 0))).distance, 0.3);
}

TEST(a_scroll_needs_a_seed)
{
    const kw_points points = scan(scroll, 2500, 0.02);
    kw_surface *surface;
    REFUSED(kw_fit_cloud(&points, NULL, &surface, NULL, &failure), KW_ERROR_DATA,
            "no single sheet");
    kw_vec3 rough[20][2];
    for (int k = 0; k < 40; k++)
        rough[k / 2][k % 2] = tilted(kw_scale(1.04, scroll((k - k % 2) / 38.0, k % 2)));
    OK(kw_fit_grid(&(kw_grid){{20, 2}, .points = rough[0]}, NULL, &surface, NULL, &failure));
    kw_fit_options options = kw_fit_defaults();
    options.seed_surface = keep_surface(surface);
    AT_MOST(rms_from(fit(points, &options), scroll), 0.015);
}

TEST(noisy_heights_are_no_cloud)
{
    kw_random random = {5};
    kw_vec3 points[2000];
    for (int trial = 0; trial < 6; trial++) {
        for (size_t k = 0; k < COUNT(points); k++) {
            points[k] = kw_add(xyz(0.5, 0.5, 0), random_point(&random, 0.5));
            points[k].z =
                1e3 * (franke(points[k].x, points[k].y) + pow(10, 1 - trial) * gaussian(&random) +
                       (k % 20 == 0 ? trial % 2 * 3 : 0));
        }
        assert_false(kw_points_are_cloud(&(kw_points){points, .count = COUNT(points)}));
    }
    for (kw_vec3 *p = points; p < points + COUNT(points); p++)
        p->z = fmod(3 * p->x, 1) > 0.5 && fmod(3 * p->y, 1) > 0.5; // roofs
    assert_false(kw_points_are_cloud(&(kw_points){points, .count = COUNT(points)}));
}

TEST(a_sherd_gives_back_its_axis_and_its_profile)
{
    for (size_t count = 2000; count < 2003; count++) {
        const kw_points points = scan(sherd, count, 0.3);
        kw_surface *surface;
        kw_revolution found;
        OK(kw_fit_revolution(&points, NULL, &surface, &found, &report, &failure));
        keep_curve(found.profile);
        AT_MOST(kw_distance(found.axis.direction, xyz(0.48, 0.6, 0.64)), 0.5 * M_PI / 180);
        NEAR_POINT(found.axis.point, tilted(xyz(0, 0, 0)), 1.5);
        NEAR(found.coverage, 120, 4);
        AT_MOST(rms_from(keep_surface(surface), sherd), 0.06);
        AT_MOST(kw_curve_closest(found.profile, xyz(vase_radius(0.3), 45, 0)).distance, 0.4);
    }
}

static kw_vec3 plate(double x, double y)
{
    return xyz(x, y, 6 * sin(x / 30) * cos(y / 40) + x * x / 400);
}

// Three quarters of a ring, in six sectors. Each is trimmed out of a rectangle of its own.
static kw_model *horseshoe(void)
{
    kw_model *model;
    OK(kw_model_create(&model, &failure));
    for (int n = 0; n < 6; n++) {
        kw_vec3 outline[41];
        kw_box box = kw_box_empty();
        for (int k = 0; k < 41; k++) {
            outline[k] =
                turned(k % 40 < 20 ? 60 : 30, 45 * (n + (k % 40 < 20 ? k % 40 : 39 - k) / 19.0), 0);
            box = kw_box_include(box, outline[k]);
        }
        double x[14], y[14], heights[14 * 14];
        for (int k = 0; k < 14; k++) {
            x[k] = box.min.x - 2 + (box.max.x - box.min.x + 4) * k / 13;
            y[k] = box.min.y - 2 + (box.max.y - box.min.y + 4) * k / 13;
        }
        for (int k = 0; k < 14 * 14; k++)
            heights[k] = plate(x[k / 14], y[k % 14]).z;
        kw_surface *patch;
        kw_curve *loop;
        OK(kw_fit_grid(&(kw_grid){{14, 14}, heights, .x = x, .y = y}, NULL, &patch, NULL,
                       &failure));
        OK(kw_curve_copy(curve_through(outline, 41, true), &loop, &failure));
        OK(kw_surface_add_trim(patch, loop, &failure));
        OK(kw_model_add_surface(model, patch, NULL, &failure));
    }
    return keep_model(model);
}

static double area_of(const kw_model *model)
{
    kw_mesh *mesh;
    OK(kw_mesh_create(model, NULL, &mesh, &failure));
    return keep_mesh(mesh)->area;
}

TEST(a_horseshoe_of_six_trimmed_patches_becomes_one)
{
    const kw_model *patches = horseshoe();
    kw_fit_options options = kw_fit_defaults();
    options.tolerance = 0.005;
    kw_surface *surface;
    OK(kw_model_merge(patches, &options, &surface, &report, &failure));
    kw_random random = {6};
    for (int k = 0; k < 200; k++) {
        const kw_vec3 p =
            turned(kw_random_between(&random, 30, 59.9), kw_random_between(&random, 0, 270), 0);
        AT_MOST(kw_surface_closest(surface, plate(p.x, p.y)).distance, 0.005);
    }
    assert_int_equal(kw_surface_trim_count(surface), 1);
    assert_true(kw_surface_normal(surface, 0, 0).z > 0);
    NEAR(area_of(model_of(keep_surface(surface))) / area_of(patches), 1, 0.01);
    AT_MOST(kw_box_diagonal(kw_surface_bounds(surface)),
            1.01 * kw_box_diagonal(kw_model_bounds(patches)));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(unordered_points_give_an_open_or_a_closed_curve),
        cmocka_unit_test(a_half_cylinder_is_fitted_to_its_noise),
        cmocka_unit_test(a_tolerance_holds_for_the_orthogonal_distance),
        cmocka_unit_test(a_pot_becomes_a_closed_surface_with_a_floor),
        cmocka_unit_test(a_scroll_needs_a_seed),
        cmocka_unit_test(noisy_heights_are_no_cloud),
        cmocka_unit_test(a_sherd_gives_back_its_axis_and_its_profile),
        cmocka_unit_test(a_horseshoe_of_six_trimmed_patches_becomes_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
