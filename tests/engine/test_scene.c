// Objects, their transforms, and the uploads that they share.
#include "accuracy.h"

static kw_model *transformed(const kw_model *model, kw_transform transform)
{
    kw_model *result;
    OK(kw_model_transform(model, transform, &result, &failure));
    return keep_model(result);
}

static kw_view view_of_normals(void)
{
    kw_view view = sharp_view(0);
    view.colouring = KW_COLOUR_NORMAL;
    view.pixel_error = 0.1;
    return view;
}

TEST(a_transform_draws_as_the_transformed_model)
{
    kw_random random = {3};
    const kw_model *ball = model_of(sphere(1));
    kw_view view = view_of_normals();
    view.host = &overhead;
    for (int k = 0; k < 6; k++) {
        const kw_transform transform = random_transform(&random, 0.3);
        OK(kw_renderer_set_model(renderer, transformed(ball, transform), &failure));
        const kw_image baked = picture(&view, 120, 120);
        kw_scene_clear(scene);
        add(ball, transform);
        const kw_image placed = picture(&view, 120, 120);
        assert_true(covered(&placed) > 600);
        AT_MOST(changed(&baked, &placed), 0.002);
    }
}

TEST(hiding_and_removing_leave_the_others)
{
    kw_scene_clear(scene);
    kw_object *left = add(square(), shift(-1, 1, 0)), *right = repeat(left, shift(1, -1, 0));
    kw_view view = sharp_view(0);
    view.host = &overhead;
    kw_image image = picture(&view, 40, 40);
    NEAR(covered(&image), 800, 0);
    kw_object_set_visible(right, false);
    image = picture(&view, 40, 40);
    assert_true(covered(&image) == 400 && pixel(&image, 10, 10)[3] == 255);
    kw_scene_remove(scene, left);
    image = picture(&view, 40, 40);
    NEAR(covered(&image), 0, 0);
    kw_object_set_visible(right, true);
    image = picture(&view, 40, 40);
    assert_true(covered(&image) == 400 && pixel(&image, 30, 30)[3] == 255);
    assert_true(kw_scene_object_count(scene) == 1 && kw_scene_object(scene, 0) == right);
}

TEST(an_edit_touches_one_object)
{
    kw_scene_clear(scene);
    kw_object *left = add(square(), shift(-1, 1, 0)), *right = repeat(left, shift(1, -1, 0));
    add(model_of(hills(40, xyz(500, 0, 0))), shift(0, 0, 0));
    kw_view view = sharp_view(0);
    view.host = &overhead;
    report_of(&view, 40, 40);
    OK(kw_object_move_point(right, 0, 1, 1, xyz(0, 0, 0), &failure));
    kw_image image = picture(&view, 80, 80);
    NEAR(covered(&image), 1600 + 800, 40);
    assert_int_equal(report_of(&view, 40, 40).uploaded_bytes,
                     4 * 16 + 12); // its own copy, and the point
    OK(kw_object_move_points(right, 0, (kw_vec3[]){{0, 0, 0}, {0, 1, 0}, {1, 0, 0}, {1, 1, 0}}, 4,
                             &failure));
    assert_int_equal(report_of(&view, 40, 40).uploaded_bytes, 4 * 16);
    OK(kw_object_replace(left, transformed(model_of(sphere(0.5)), shift(0, 0, 1)), &failure));
    assert_int_equal(report_of(&view, 40, 40).uploaded_bytes, 9 * 5 * 16);
    image = picture(&view, 80, 80);
    NEAR(covered(&image), 100 * M_PI + 400, 20);
}

TEST(a_placed_camera_stands_still_while_objects_move)
{
    kw_scene_clear(scene);
    kw_object *still = add(model_of(sphere(1)), shift(0, 0, 0)),
              *moving = repeat(still, shift(3, 0, 0));
    kw_view view = view_of_normals();
    OK(kw_renderer_aim(renderer, &view, 90, 90, &failure));
    kw_object_set_visible(moving, false);
    const kw_image alone = picture(&view, 90, 90);
    kw_object_set_visible(moving, true);
    OK(kw_object_set_transform(moving, shift(0, 0, 50), &failure));
    const kw_image moved = picture(&view, 90, 90);
    NEAR(changed(&alone, &moved), 0, 0);
    view.camera.distance = 0;
    const kw_image both = picture(&view, 90, 90);
    assert_true(covered(&both) > 4 && covered(&both) < covered(&alone) / 20);
}

TEST(map_coordinates_are_as_steady_as_the_origin)
{
    const kw_vec3 far = {512345.678, 5412345.678, 1234.5};
    const kw_model *ball = model_of(sphere(0.01));
    kw_image images[2];
    for (int k = 0; k < 2; k++) {
        const kw_vec3 origin = kw_scale(k, far);
        kw_scene_clear(scene);
        repeat(add(ball, kw_transform_translation(origin)),
               kw_transform_translation(kw_add(origin, xyz(9e4, 0, 0))));
        kw_host_camera camera = overhead;
        for (int axis = 0; axis < 3; axis++) {
            camera.view[axis][axis] = 150;
            camera.view[3][axis] = -150 * kw_coordinate(origin, axis);
        }
        kw_view view = view_of_normals();
        view.host = &camera;
        images[k] = picture(&view, 120, 120);
    }
    NEAR(covered(&images[1]), M_PI * 45 * 45, 30);
    AT_MOST(changed(&images[0], &images[1]), 2e-4);
}

TEST(a_thousand_instances_take_the_memory_of_one)
{
    kw_scene_clear(scene);
    const kw_object *first = add(model_of(hills(30, xyz(0, 0, 0))), shift(0, 0, 0));
    kw_view view = sharp_view(0);
    view.z_scale = 1;
    const kw_frame_report one = report_of(&view, 200, 150);
    for (int k = 1; k < 1000; k++)
        repeat(first, shift(110 * (k % 40), 110 * floor(k / 40.0), 0));
    const kw_frame_report all = report_of(&view, 200, 150);
    assert_true(all.triangles >= 2000 && all.draw_calls < 100 && all.uploaded_bytes == 0);
    AT_MOST((double)all.buffer_bytes, 1.2 * (double)one.buffer_bytes);
    AT_MOST((double)all.instance_bytes, 1000 * (GLEW_VERSION_4_1 ? 144 : 400));
}

// `flat` has the faces of every object's model.
static void check_from_seeded_cameras(const kw_model *flat, int count)
{
    kw_random random = {11};
    for (int k = 0; k < count; k++) {
        kw_view view = sharp_view(0);
        view.colouring = KW_COLOUR_OWN;
        view.pixel_error = exp2(kw_random_between(&random, -1.5, 1));
        view.camera =
            (kw_camera){kw_random_between(&random, 0, 360), kw_random_between(&random, -90, 90),
                        kw_random_between(&random, 15, 70), .orthographic = k % 5 == 4};
        OK(kw_renderer_aim(renderer, &view, WIDTH, HEIGHT, &failure));
        kw_camera_zoom(&view.camera, 1 + k % 3 * 0.6);
        const double share = error_of(flat, &view) / view.pixel_error;
        CHECK(share <= 1 && share > 0.05, "camera %d is off by %g of what was asked", k, share);
        CHECK(see_through(&view) == 0, "camera %d sees through", k);
    }
}

TEST(an_instanced_scene_is_accurate_and_whole)
{
    kw_random random = {5};
    kw_surface *halves[2];
    OK(kw_surface_split(sphere(1), KW_V, 0.37, &halves[0], &halves[1], &failure));
    OK(kw_surface_insert_knot(halves[1], KW_U, 0.1, 1, &failure));
    kw_model *ball = model_of(keep_surface(halves[0]));
    OK(kw_model_add_surface(ball, halves[1], NULL, &failure));
    kw_scene_clear(scene);
    const kw_object *first = add(ball, kw_transform_scaling(xyz(5, 5, 5), xyz(0, 0, 0)));
    for (int k = 0; k < 40; k++)
        repeat(first, random_transform(&random, 10));
    check_from_seeded_cameras(ball, cameras());
}

TEST(step_solids_are_accurate_and_whole)
{
    static const char *const names[] = {"step/occ_as1_assembly.step", "step/nx_audio_jack.step",
                                        "step/ideas_dm1_assembly_inch.step",
                                        "step/solvespace_multicolour.step",
                                        "step/onshape_hand_plate_metre.step"};
    for (size_t k = 0; k < COUNT(names); k++) {
        const kw_model *model = shared_model(names[k]);
        kw_model *flat;
        OK(kw_model_flatten(model, &flat, &failure));
        OK(kw_renderer_set_model(renderer, model, &failure));
        check_from_seeded_cameras(keep_model(flat), cameras() / 2);
    }
}

TEST(an_assembly_uploads_each_part_once)
{
    const kw_model *model = shared_model("step/occ_as1_assembly.step");
    kw_model *flat;
    OK(kw_model_flatten(model, &flat, &failure));
    kw_view view = kw_view_for(model);
    kw_image images[2];
    size_t bytes[2];
    for (int k = 0; k < 2; k++) {
        OK(kw_renderer_set_model(renderer, k ? keep_model(flat) : model, &failure));
        OK(k ? KW_OK : kw_renderer_aim(renderer, &view, 160, 120, &failure));
        bytes[k] = report_of(&view, 16, 12).buffer_bytes;
        images[k] = picture(&view, 160, 120);
    }
    AT_MOST((double)bytes[0], 0.5 * (double)bytes[1]);
    AT_MOST(changed(&images[0], &images[1]), 0.002);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_transform_draws_as_the_transformed_model),
        cmocka_unit_test(hiding_and_removing_leave_the_others),
        cmocka_unit_test(an_edit_touches_one_object),
        cmocka_unit_test(a_placed_camera_stands_still_while_objects_move),
        cmocka_unit_test(map_coordinates_are_as_steady_as_the_origin),
        cmocka_unit_test(a_thousand_instances_take_the_memory_of_one),
        cmocka_unit_test(an_instanced_scene_is_accurate_and_whole),
        cmocka_unit_test(step_solids_are_accurate_and_whole),
        cmocka_unit_test(an_assembly_uploads_each_part_once),
    };
    return cmocka_run_group_tests(tests, start_graphics, stop_graphics);
}
