// The promises of adaptive tessellation: the pixel error, no cracks, and cost that follows the
// view.
#include "accuracy.h"

#include <unistd.h>

// It looks at a place on the model, from up to `zoom` times nearer than shows the whole.
static kw_view random_view(const kw_model *model, kw_random *random, double zoom)
{
    kw_view view = sharp_view(0);
    view.pixel_error = exp2(kw_random_between(random, -2, 1.5));
    view.camera = (kw_camera){kw_random_between(random, 0, 360), kw_random_between(random, -90, 90),
                              kw_random_between(random, 15, 80),
                              .orthographic = kw_random_between(random, 0, 1) < 0.2};
    OK(kw_renderer_aim(renderer, &view, WIDTH, HEIGHT, &failure));
    if (zoom == 1)
        return view;
    kw_projection p;
    OK(kw_renderer_projection(renderer, &view, WIDTH, HEIGHT, &p, &failure));
    const kw_surface *surface = kw_model_surface(
        model, (size_t)kw_random_between(random, 0, (double)kw_model_surface_count(model)));
    const kw_interval u = kw_surface_domain(surface, KW_U), v = kw_surface_domain(surface, KW_V);
    const kw_vec3 at = kw_sub(kw_surface_point(surface, kw_random_between(random, u.min, u.max),
                                               kw_random_between(random, v.min, v.max)),
                              p.origin);
    view.camera.target = xyz(at.x * p.scale.x, at.y * p.scale.y, at.z * p.scale.z);
    kw_camera_zoom(&view.camera, zoom);
    return view;
}

static void check_from_everywhere(const kw_model *model, kw_spacing spacing)
{
    OK(kw_renderer_set_model(renderer, model, &failure));
    kw_random random = {7};
    double worst = 0;
    for (int k = 0; k < cameras(); k++) {
        kw_view view = random_view(model, &random, pow(1000, k % 6 / 5.0));
        view.spacing = spacing;
        const double share = error_of(model, &view) / view.pixel_error;
        CHECK(share <= 1, "camera %d is off by %g of what was asked", k, share);
        CHECK(pinholes(&view) == 0, "camera %d sees through", k);
        worst = fmax(worst, share);
    }
    if (getenv("KNOTWORK_TEST_CAMERAS"))
        print_message("at worst %.3f of the error asked for\n", worst);
    assert_true(worst > 0.2); // or triangles are being wasted
}

// The steps of its profile, and so its knot spans, differ a hundredfold.
static kw_model *uneven_vase(void)
{
    const kw_vec3 profile[] = {{30, 0, 0},   {52, 60, 0},  {52.1, 60.6, 0},
                               {40, 120, 0}, {20, 165, 0}, {29, 200, 0}};
    kw_design design = kw_design_defaults();
    design.profile = (kw_points){profile, .count = COUNT(profile)};
    design.wall = 3;
    kw_model *model;
    OK(kw_vessel_build(&design, &model, NULL, &failure));
    return keep_model(model);
}

TEST(the_teapot_is_accurate_and_whole_from_everywhere)
{
    const char *path = SHARED_DATA "/patches/teapot.bpt";
    if (access(path, R_OK) != 0)
        skip();
    kw_model *model;
    OK(kw_model_read(path, &model, &failure));
    check_from_everywhere(keep_model(model), KW_SPACING_EQUAL);
}

TEST(a_vase_is_accurate_and_whole_from_everywhere)
{
    check_from_everywhere(uneven_vase(), KW_SPACING_EQUAL);
}

TEST(a_terrain_is_accurate_and_whole_from_everywhere)
{
    check_from_everywhere(model_of(hills(150, xyz(5e5, 4e6, 1000))), KW_SPACING_EQUAL);
}

TEST(a_rough_rational_surface_is_accurate_with_fractional_spacing)
{
    kw_random random = {4};
    const kw_model *model =
        model_of(random_surface(&random, (int[]){3, 2}, (size_t[]){8, 7}, true));
    check_from_everywhere(model, KW_SPACING_EVEN);
    check_from_everywhere(model, KW_SPACING_ODD);
}

// Each side adds a number that its reverse takes away.
static void add_sides(void *sum, const kw_drawn_vertex *vertices, size_t triangles)
{
    for (size_t k = 0; k < 3 * triangles; k++) {
        uint64_t keys[2] = {0, 0};
        for (size_t n = 0; n < 6; n++) {
            const kw_vec3 p = vertices[n < 3 ? k : k - k % 3 + (k + 1) % 3].point;
            const double number = kw_coordinate(p, (int)(n % 3)) + 0.0;
            uint64_t bits;
            memcpy(&bits, &number, sizeof bits);
            keys[n / 3] = kw_random_bits(&(kw_random){keys[n / 3] ^ bits});
        }
        *(uint64_t *)sum += keys[0] * (keys[1] >> 7) - keys[1] * (keys[0] >> 7);
    }
}

TEST(tiles_seams_and_poles_share_their_vertices_to_the_bit)
{
    const kw_model *models[] = {model_of(sphere(1)), uneven_vase(),
                                model_of(hills(9, xyz(0, 0, 0)))};
    kw_random random = {8};
    for (int m = 0; m < 3; m++) {
        OK(kw_renderer_set_model(renderer, models[m], &failure));
        for (int k = 0; k < 6; k++) {
            kw_view view = random_view(models[m], &random, 1);
            view.spacing = m == 0 ? (kw_spacing)(k % 3) : KW_SPACING_EQUAL;
            uint64_t unmatched = 0;
            OK(kw_renderer_capture(renderer, &view, 900, 700, add_sides, &unmatched, &failure));
            assert_int_equal(unmatched != 0, m == 2); // only the terrain has a border
        }
    }
}

// From inside, one layer covers the picture, so nothing can hide a crack.
TEST(surfaces_with_other_knots_meet_without_a_crack)
{
    kw_surface *halves[2];
    OK(kw_surface_split(sphere(1), KW_V, 0.37, &halves[0], &halves[1], &failure));
    OK(kw_surface_insert_knot(halves[1], KW_U, 0.1, 1, &failure));
    OK(kw_surface_elevate(halves[1], KW_U, 1, &failure));
    kw_model *model = model_of(keep_surface(halves[0]));
    OK(kw_model_add_surface(model, halves[1], NULL, &failure));
    OK(kw_renderer_set_model(renderer, model, &failure));
    kw_random random = {9};
    for (int k = 0; k < 2 * cameras(); k++) {
        kw_view view = sharp_view(0);
        view.pixel_error = exp2(kw_random_between(&random, -2, 3));
        view.camera =
            (kw_camera){kw_random_between(&random, 0, 360), kw_random_between(&random, -20, 60), 70,
                        0.05, .target = random_point(&random, 0.25)};
        const kw_image image = picture(&view, WIDTH, HEIGHT);
        NEAR(covered(&image), WIDTH * HEIGHT, 0);
    }
}

TEST(triangles_follow_the_error_and_the_view)
{
    const kw_model *model = model_of(hills(150, xyz(0, 0, 0)));
    OK(kw_renderer_set_model(renderer, model, &failure));
    kw_view view = sharp_view(0);
    OK(kw_renderer_aim(renderer, &view, 600, 450, &failure));
    const double whole = (double)report_of(&view, 600, 450).triangles;
    view.pixel_error /= 4;
    NEAR((double)report_of(&view, 600, 450).triangles / whole, 4, 1.2);
    view.pixel_error *= 4;
    kw_camera_zoom(&view.camera, 30);
    AT_MOST((double)report_of(&view, 600, 450).triangles, whole);
    kw_camera_pan(&view.camera, 100, 0);
    assert_int_equal(report_of(&view, 600, 450).triangles, 0);
}

TEST(a_survey_grid_looks_as_it_does_at_the_origin)
{
    kw_view view = sharp_view(0);
    kw_image images[2];
    for (int k = 0; k < 2; k++) {
        OK(kw_renderer_set_model(renderer, model_of(hills(40, xyz(k * 5e5, k * 4e6, 0))),
                                 &failure));
        OK(kw_renderer_aim(renderer, &view, WIDTH, HEIGHT, &failure));
        kw_camera_zoom(&view.camera, 5);
        images[k] = picture(&view, WIDTH, HEIGHT);
    }
    assert_true(covered(&images[0]) > WIDTH * HEIGHT / 2.0);
    AT_MOST(changed(&images[0], &images[1]), 0.001);
}

TEST(moving_a_point_uploads_it_alone_and_stays_accurate)
{
    kw_model *model = model_of(hills(40, xyz(0, 0, 0)));
    OK(kw_renderer_set_model(renderer, model, &failure));
    const kw_view view = sharp_view(0);
    assert_true(report_of(&view, WIDTH, HEIGHT).uploaded_bytes >= (size_t)40 * 40 * 12);
    kw_surface *surface = kw_model_edit_surface(model, 0);
    const kw_vec3 point = kw_add(kw_surface_definition(surface).points[25 * 40 + 9], xyz(0, 0, 30));
    OK(kw_surface_set_point(surface, 25, 9, point, &failure));
    assert_true(error_of(model, &view) > 5);
    OK(kw_renderer_move_point(renderer, 0, 25, 9, point, &failure));
    assert_in_range(report_of(&view, WIDTH, HEIGHT).uploaded_bytes, 12, 16);
    AT_MOST(error_of(model, &view), view.pixel_error);
    REFUSED(kw_renderer_move_point(renderer, 0, 40, 0, point, &failure), KW_ERROR_ARGUMENT, "40");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_teapot_is_accurate_and_whole_from_everywhere),
        cmocka_unit_test(a_vase_is_accurate_and_whole_from_everywhere),
        cmocka_unit_test(a_terrain_is_accurate_and_whole_from_everywhere),
        cmocka_unit_test(a_rough_rational_surface_is_accurate_with_fractional_spacing),
        cmocka_unit_test(tiles_seams_and_poles_share_their_vertices_to_the_bit),
        cmocka_unit_test(surfaces_with_other_knots_meet_without_a_crack),
        cmocka_unit_test(triangles_follow_the_error_and_the_view),
        cmocka_unit_test(a_survey_grid_looks_as_it_does_at_the_origin),
        cmocka_unit_test(moving_a_point_uploads_it_alone_and_stays_accurate),
    };
    return cmocka_run_group_tests(tests, start_graphics, stop_graphics);
}
