// Edges, cut faces, caps, and the edges of trimmed faces.
#include "accuracy.h"

static const kw_axis upright = {.direction = {0, 0, 1}};

static kw_model *turned(const kw_curve *profile, double angle)
{
    kw_surface *surface;
    OK(kw_revolve(profile, upright, angle, &surface, &failure));
    kw_model *model = model_of(keep_surface(surface));
    kw_model_set_capped(model, 0, true);
    return model;
}

// Its radii are 1 and 1.5, and it is 1 high.
static kw_model *tube(double angle)
{
    return turned(POLYGON({1, 0, -0.5}, {1.5, 0, -0.5}, {1.5, 0, 0.5}, {1, 0, 0.5}, {1, 0, -0.5}),
                  angle);
}

static kw_model *disc(void)
{
    kw_model *model = square();
    kw_surface *surface = kw_model_edit_surface(model, 0);
    const kw_interval u = kw_surface_domain(surface, KW_U);
    kw_curve *loop;
    OK(kw_curve_copy(ring(xyz((u.min + u.max) / 2, (u.min + u.max) / 2, 0), (u.max - u.min) / 2, 0),
                     &loop, &failure));
    OK(kw_surface_add_trim(surface, loop, &failure));
    return model;
}

static kw_view from_above(void)
{
    kw_view view = sharp_view(0);
    view.host = &overhead;
    view.colouring = KW_COLOUR_NORMAL;
    view.pixel_error = 0.1;
    return view;
}

// In square units of the scene, on a picture of 200 pixels a side.
static double area_facing(const kw_view *view, kw_vec3 normal)
{
    const kw_image image = picture(view, 200, 200);
    double count = 0;
    for (int k = 0; k < 200 * 200; k++) {
        const unsigned char *p = pixel(&image, k % 200, k / 200);
        count += p[3] > 0 && kw_distance(xyz(p[0] / 127.5 - 1, p[1] / 127.5 - 1, p[2] / 127.5 - 1),
                                         normal) < 0.01;
    }
    return count / 2500;
}

TEST(a_plane_shows_the_cut_face_of_a_solid_but_not_of_a_sheet)
{
    kw_view view = from_above();
    view.clip[0] = (kw_plane){{0, 0, 0.9}, {0, 0, 1}};
    kw_model *hollow = model_of(sphere(1.5));
    OK(kw_model_append(hollow, model_of(sphere(1.2)), &failure));
    OK(kw_renderer_set_model(renderer, hollow, &failure));
    NEAR(area_facing(&view, xyz(0, 0, 1)), M_PI * (1.5 * 1.5 - 1.2 * 1.2), 0.12);
    view.clip[1] = (kw_plane){{0, 0, 0}, {1, 0, 0}};
    NEAR(area_facing(&view, xyz(0, 0, 1)), M_PI * (1.5 * 1.5 - 1.2 * 1.2) / 2, 0.06);
    kw_model *open = turned(POLYGON({1, 0, -2}, {1.5, 0, 2}), 360);
    kw_model_set_capped(open, 0, false);
    OK(kw_renderer_set_model(renderer, open, &failure));
    NEAR(area_facing(&view, xyz(0, 0, 1)), 0, 0);
}

TEST(each_instance_is_cut_where_it_lies)
{
    kw_scene_clear(scene);
    const kw_object *ball = add(model_of(sphere(1)), shift(-1, 1, 0));
    kw_object *squashed =
        repeat(ball, kw_transform_then(kw_transform_scaling(xyz(-1, 0.5, 2), xyz(0, 0, 0)),
                                       shift(1, -1, 1.2)));
    kw_view view = from_above();
    view.clip[0] = (kw_plane){{0, 0, 0}, {0, 0, 1}};
    NEAR(area_facing(&view, xyz(0, 0, 1)), M_PI * (1 + 0.5 * 0.64), 0.08);
    OK(kw_object_set_transform(squashed, shift(1, -1, 0.8), &failure));
    NEAR(area_facing(&view, xyz(0, 0, 1)), M_PI * (1 + 0.36), 0.08);
}

TEST(a_plane_in_a_face_leaves_no_speckles)
{
    OK(kw_renderer_set_model(renderer, tube(360), &failure));
    kw_view view = from_above();
    view.clip[0] = (kw_plane){{0, 0, 0.5}, {0, 0, 1}};
    NEAR(area_facing(&view, xyz(0, 0, 1)), M_PI * 1.25, 0.1);
}

TEST(the_ends_of_a_part_turn_are_capped)
{
    kw_scene_clear(scene);
    add(tube(180), kw_transform_rotation((kw_axis){.direction = {1, 0, 0}}, -90));
    const kw_view view = from_above();
    NEAR(area_facing(&view, xyz(0, 0, 1)), 2 * 0.5, 0.05);
}

// The length of the dark lines, in units of the scene, as they are 1.15 pixels wide.
static double line_length(kw_view view)
{
    const kw_light daylight = {KW_LIGHT_AMBIENT, .colour = {255, 255, 255}, .strength = 1};
    view.colouring = KW_COLOUR_OWN;
    view.material = &(kw_material){.colour = {255, 255, 255}};
    view.lights = &daylight;
    view.light_count = 1;
    view.edges = true;
    const kw_image image = picture(&view, 200, 200);
    double ink = 0, partial = 0;
    for (int k = 0; k < 200 * 200; k++) {
        const unsigned char *p = pixel(&image, k % 200, k / 200);
        const double share = (255 - p[0]) / (0.93 * 255) * p[3] / 255;
        ink += share;
        partial += share > 0.2 && share < 0.8;
    }
    assert_true(partial > 0.2 * ink || view.clip[0].normal.x > 0); // or curved ones are not smooth
    return ink / 1.15 / 50;
}

TEST(edges_and_outlines_are_drawn_but_not_seams)
{
    OK(kw_renderer_set_model(renderer, disc(), &failure));
    NEAR(line_length(from_above()), 2 * M_PI, 0.3);
    kw_scene_clear(scene);
    add(model_of(sphere(1.5)), kw_transform_rotation((kw_axis){.direction = {1, 1, 0}}, 50));
    NEAR(line_length(from_above()), 3 * M_PI, 0.7);
    add(square(),
        kw_transform_then(kw_transform_scaling(xyz(3, 3, 1), xyz(0, 0, 0)), shift(-3, 0, 2)));
    NEAR(line_length(from_above()), 1.5 * M_PI + 4, 0.5);
}

TEST(trim_edges_are_smooth_in_a_multisampled_frame)
{
    if (!GLEW_VERSION_4_1)
        skip(); // a shader cannot choose its samples
    OK(kw_renderer_set_model(renderer, disc(), &failure));
    kw_view view = from_above();
    for (int exact = 0; exact < 2; exact++) {
        view.exact_normals = exact;
        const canvas c = bind_canvas(100, 100, 4);
        OK(kw_renderer_draw(renderer, &view, 100, 100, NULL, &failure));
        const kw_image image = read_canvas(&c);
        for (int k = 0; k < 100 * 100; k++) {
            const double inside = 25 - hypot(k % 100 - 49.5, floor(k / 100.0) - 49.5);
            NEAR(image.pixels[4 * k + 3] / 255.0, kw_clamp(0.5 + inside, 0, 1), 0.3);
        }
    }
}

static int see_through_from_all_round(const kw_model *model)
{
    kw_random random = {2};
    OK(kw_renderer_set_model(renderer, model, &failure));
    int count = 0;
    for (int k = 0; k < cameras(); k++) {
        kw_view view = sharp_view(0);
        view.camera.azimuth = kw_random_between(&random, 0, 360);
        view.camera.elevation = kw_random_between(&random, -80, 80);
        view.exact_normals = k % 3 > 0;
        count += see_through(&view);
    }
    return count;
}

// It is one sheet, so nothing behind a crack would hide it.
TEST(a_face_and_the_patch_in_its_hole_leave_no_pinholes)
{
    kw_model *model = NULL;
    for (size_t k = 0; k < 2; k++) {
        kw_surface *hill;
        kw_curve *loop;
        OK(kw_surface_copy(hills(6, xyz(0, 0, 0)), &hill, &failure));
        const kw_interval u = kw_surface_domain(hill, KW_U);
        const double side = u.max - u.min;
        OK(kw_curve_copy(ring(xyz(u.min + side / 2, u.min + side / 2, 0), 0.37 * side, 0), &loop,
                         &failure));
        OK(kw_surface_add_trim(hill, loop, &failure));
        if (k == 0) {
            OK(kw_surface_insert_knot(hill, KW_U, u.min + 0.41 * side, 3, &failure));
            model = model_of(keep_surface(hill));
            continue;
        }
        OK(kw_curve_copy(POLYGON({u.min, u.min, 0}, {u.max, u.min, 0}, {u.max, u.max, 0},
                                 {u.min, u.max, 0}, {u.min, u.min, 0}),
                         &loop, &failure));
        OK(kw_surface_add_trim(hill, loop, &failure));
        OK(kw_model_add_surface(model, hill, NULL, &failure));
    }
    assert_int_equal(see_through_from_all_round(model), 0);
}

TEST(a_shadow_honours_trims)
{
    kw_model *table = turned(POLYGON({0.05, 0, -0.3}, {0.05, 0, 0}), 360);
    OK(kw_model_append(table, disc(), &failure));
    OK(kw_renderer_set_model(renderer, table, &failure));
    kw_view view = kw_view_defaults();
    view.colouring = KW_COLOUR_GLAZE;
    view.camera = (kw_camera){0, 90, 24, 8, .orthographic = true};
    const kw_image image = picture(&view, 101, 101);
    const int beside = pixel(&image, 50 + 24, 50)[0],
              at_corner = pixel(&image, 50 + 17, 50 + 17)[0];
    assert_true(beside < 250);
    NEAR((double)beside, (double)at_corner, 6);
}

TEST(a_thin_wall_hides_edges_and_a_plane_draws_one_across_a_sheet)
{
    kw_scene_clear(scene);
    add(disc(), shift(0, 0, -0.02));
    add(square(), kw_transform_scaling(xyz(3, 3, 1), xyz(0, 0, 0)));
    kw_view view = from_above();
    view.clip[0] = (kw_plane){{1.5, 0, 0}, {1, 0, 0}};
    NEAR(line_length(view), 4, 1);
}

TEST(an_edge_is_not_painted_over_by_the_layers_behind_it)
{
    kw_scene_clear(scene);
    add(square(), shift(0, 0, 1));
    for (int k = 0; k < 4; k++)
        add(square(),
            kw_transform_then(kw_transform_scaling(xyz(3, 3, 1), xyz(0, 0, 0)), shift(0, 0, -k)));
    kw_view view = from_above();
    view.material = &(kw_material){.transparency = 0.4};
    view.edges = true;
    const kw_image image = picture(&view, 202, 202);
    assert_true(pixel(&image, 50, 100)[2] < 90 && pixel(&image, 60, 100)[2] > 240);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_plane_shows_the_cut_face_of_a_solid_but_not_of_a_sheet),
        cmocka_unit_test(each_instance_is_cut_where_it_lies),
        cmocka_unit_test(a_plane_in_a_face_leaves_no_speckles),
        cmocka_unit_test(the_ends_of_a_part_turn_are_capped),
        cmocka_unit_test(edges_and_outlines_are_drawn_but_not_seams),
        cmocka_unit_test(trim_edges_are_smooth_in_a_multisampled_frame),
        cmocka_unit_test(a_face_and_the_patch_in_its_hole_leave_no_pinholes),
        cmocka_unit_test(a_shadow_honours_trims),
        cmocka_unit_test(a_thin_wall_hides_edges_and_a_plane_draws_one_across_a_sheet),
        cmocka_unit_test(an_edge_is_not_painted_over_by_the_layers_behind_it),
    };
    return cmocka_run_group_tests(tests, start_graphics, stop_graphics);
}
