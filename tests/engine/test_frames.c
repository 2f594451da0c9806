// What makes frames fast: kept plans, culling, motion, general programs, and the second back end.
#include "accuracy.h"

// Patches of the same hills, so many along each side.
static kw_model *quilt(size_t side)
{
    static const double knots[] = {0, 0, 0, 1, 1, 1};
    kw_model *model;
    OK(kw_model_create(&model, &failure));
    for (size_t k = 0; k < side * side; k++) {
        kw_vec3 points[9];
        for (size_t n = 0; n < 9; n++) {
            const size_t i = 2 * (k / side) + n / 3, j = 2 * (k % side) + n % 3;
            const double x = (double)i / (double)(2 * side), y = (double)j / (double)(2 * side);
            points[n] = xyz(x, y, 0.3 * franke(x, y));
        }
        kw_surface *surface;
        OK(kw_surface_create(&(kw_surface_def){{2, 2}, {3, 3}, {knots, knots}, .points = points},
                             &surface, &failure));
        OK(kw_model_add_surface(model, surface, NULL, &failure));
    }
    return keep_model(model);
}

static kw_frame_report draw(const kw_view *view)
{
    kw_frame_report report;
    OK(kw_renderer_draw(renderer, view, WIDTH, HEIGHT, &report, &failure));
    return report;
}

static kw_view aimed(kw_view view)
{
    OK(kw_renderer_aim(renderer, &view, WIDTH, HEIGHT, &failure));
    return view;
}

TEST(a_still_frame_is_neither_planned_nor_uploaded_but_every_change_shows)
{
    OK(kw_renderer_set_model(renderer, model_of(hills(30, xyz(0, 0, 0))), &failure));
    const canvas c = bind_canvas(WIDTH, HEIGHT, 0);
    char title[] = "one";
    kw_material material = {.colour = {200, 0, 0}, .roughness = 1};
    kw_view view = kw_view_defaults();
    view.title = title;
    view.material = &material;
    view = aimed(view);
    for (int change = 0; change < 5; change++) {
        const kw_image before = read_canvas(&c);
        if (change == 1)
            title[0] = 'M';
        material.colour.blue = change == 2 ? 200 : material.colour.blue;
        if (change == 3)
            OK(kw_renderer_move_point(renderer, 0, 15, 15, xyz(50, 50, 90), &failure));
        if (change == 4)
            OK(kw_object_set_transform(kw_scene_object(scene, 0), shift(9, 0, 0), &failure));
        const kw_frame_report first = draw(&view);
        const kw_image planned = read_canvas(&c);
        OK(kw_renderer_pick(renderer, &view, WIDTH, HEIGHT, (kw_vec2){99, 99}, &(kw_pick){0},
                            &failure));
        const kw_frame_report again = draw(&view);
        const kw_image kept = read_canvas(&c);
        assert_true(first.plan_seconds > 0 && first.streamed_bytes > 0 &&
                    changed(&before, &planned) > 0);
        assert_true(again.plan_seconds == 0 && again.streamed_bytes == 0 &&
                    again.triangles == first.triangles);
        assert_memory_equal(planned.pixels, kept.pixels, (size_t)4 * WIDTH * HEIGHT);
    }
}

TEST(many_patches_are_uploaded_once_and_an_edit_sends_one)
{
    const kw_model *model = quilt(40);
    OK(kw_renderer_set_model(renderer, model, &failure));
    bind_canvas(WIDTH, HEIGHT, 0);
    kw_view view = aimed(sharp_view(0));
    const kw_frame_report whole = draw(&view);
    kw_camera_orbit(&view.camera, 3, 0);
    assert_int_equal(draw(&view).streamed_bytes, 0);
    OK(kw_renderer_move_point(renderer, 820, 1, 1, xyz(0.51, 0.51, 0.2), &failure));
    AT_MOST((double)draw(&view).streamed_bytes, (double)whole.streamed_bytes / 1600);
    OK(kw_renderer_set_model(renderer, model, &failure));
    kw_camera_zoom(&view.camera, 8);
    AT_MOST((double)draw(&view).triangles, 0.6 * (double)whole.triangles);
    AT_MOST(error_of(model, &view), 0.5);
    assert_int_equal(see_through(&view), 0);
}

TEST(fine_cells_are_kept_in_an_orbit_and_cut_anew_in_a_zoom)
{
    OK(kw_renderer_set_model(renderer, model_of(hills(60, xyz(0, 0, 0))), &failure));
    const canvas c = bind_canvas(WIDTH, HEIGHT, 0);
    kw_view view = sharp_view(0);
    view.pixel_error = 0.1;
    view = aimed(view);
    assert_true(draw(&view).streamed_bytes > 0);
    kw_camera_orbit(&view.camera, 2, 0);
    assert_int_equal(draw(&view).streamed_bytes, 0);
    kw_camera_zoom(&view.camera, 3);
    assert_true(draw(&view).streamed_bytes > 0);
    const kw_image frame = read_canvas(&c), still = picture(&view, WIDTH, HEIGHT);
    AT_MOST(changed(&frame, &still), 0.001);
}

TEST(motion_is_coarser_and_a_picture_ignores_it)
{
    const kw_model *model = model_of(hills(30, xyz(0, 0, 0)));
    OK(kw_renderer_set_model(renderer, model, &failure));
    const canvas c = bind_canvas(WIDTH, HEIGHT, 4);
    kw_view view = aimed(sharp_view(0));
    const kw_frame_report rest = draw(&view);
    const kw_image still = read_canvas(&c), before = picture(&view, WIDTH, HEIGHT);
    view.moving = true;
    AT_MOST((double)draw(&view).triangles, 0.5 * (double)rest.triangles);
    const kw_image moving = read_canvas(&c), after = picture(&view, WIDTH, HEIGHT);
    NEAR(covered(&moving), covered(&still), 0.01 * covered(&still));
    AT_MOST(error_of(model, &view), 1.5);
    NEAR(changed(&before, &after), 0, 0);
}

static GLuint samples_drawn(const kw_view *view)
{
    GLuint query, count;
    glGenQueries(1, &query);
    glBeginQuery(GL_SAMPLES_PASSED, query);
    draw(view);
    glEndQuery(GL_SAMPLES_PASSED);
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &count);
    glDeleteQueries(1, &query);
    return count;
}

// With no depth written, every face that is not culled passes.
TEST(the_backs_of_solids_are_culled_unless_they_can_be_seen)
{
    const canvas c = bind_canvas(WIDTH, HEIGHT, 0);
    kw_surface *inverted;
    kw_surface_def def = kw_surface_definition(sphere(1));
    kw_vec3 *points = memcpy(scratch(45, sizeof *points), def.points, 45 * sizeof *points);
    for (int k = 0; k < 45; k++)
        points[k].x *= -1;
    def.points = points;
    OK(kw_surface_create(&def, &inverted, &failure));
    keep_surface(inverted);
    for (int k = 0; k < 4; k++) {
        kw_scene_clear(scene);
        add(model_of(k & 1 ? inverted : sphere(1)),
            kw_transform_scaling(xyz(1, k & 2 ? -1 : 1, 1), xyz(0, 0, 0)));
        kw_view view = aimed(sharp_view(0));
        view.colouring = KW_COLOUR_NORMAL;
        view.camera.elevation = 90;
        draw(&view);
        const kw_image image = read_canvas(&c);
        glClear(GL_DEPTH_BUFFER_BIT);
        glDepthMask(GL_FALSE);
        NEAR((double)samples_drawn(&view), covered(&image), 3);
        glDepthMask(GL_TRUE);
        kw_pick pick;
        float depth;
        kw_projection projection;
        draw(&view);
        OK(kw_renderer_pick(renderer, &view, WIDTH, HEIGHT, (kw_vec2){WIDTH / 2.0, HEIGHT / 2.0},
                            &pick, &failure));
        OK(kw_renderer_projection(renderer, &view, WIDTH, HEIGHT, &projection, &failure));
        glReadPixels(WIDTH / 2, HEIGHT / 2, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, &depth);
        NEAR(2.0 * depth - 1, project(&projection, WIDTH, HEIGHT, pick.point).z, 1e-3);
        view.camera.distance = 0.1;
        const kw_image within = picture(&view, 20, 20);
        NEAR(covered(&within), 400, 0);
    }
}

static kw_model *assortment(void)
{
    kw_random random = {9};
    kw_model *model;
    OK(kw_model_create(&model, &failure));
    for (int k = 0; k < 6; k++) {
        const int degree[] = {1 + k, 1 + k % 3};
        kw_model *moved;
        OK(kw_model_transform(
            model_of(random_surface(&random, degree, (size_t[]){(size_t)(2 + k + k % 2), 4},
                                    k % 3 == 1)),
            shift(3 * k, 0, 0), &moved, &failure));
        OK(kw_model_append(model, keep_model(moved), &failure));
    }
    return keep_model(model);
}

static int programs_made;
static PFNGLCREATEPROGRAMPROC real_create_program;

static GLuint GLAPIENTRY count_program(void)
{
    programs_made++;
    return real_create_program();
}

TEST(general_programs_come_first_and_draw_what_special_ones_do)
{
    OK(kw_renderer_set_model(renderer, assortment(), &failure));
    kw_view view = sharp_view(0);
    view.colouring = KW_COLOUR_NORMAL;
    real_create_program = glCreateProgram;
    glCreateProgram = count_program;
    const kw_image first = picture(&view, WIDTH, HEIGHT);
    assert_int_equal(programs_made, 2);
    for (int k = 1; k <= 7; k++) {
        const kw_image later = picture(&view, WIDTH, HEIGHT);
        assert_int_equal(programs_made, 2 + (k < 6 ? k : 6));
        AT_MOST(changed(&first, &later), 1e-4);
    }
    glCreateProgram = real_create_program;
}

TEST(grids_draw_what_the_tessellator_does)
{
    kw_model *model = quilt(3);
    kw_curve *curve;
    OK(kw_curve_copy(CURVE({0, 0, 0.5}, {0.5, 0.2, 0.7}, {1, 1, 0.4}), &curve, &failure));
    OK(kw_model_add_curve(model, curve, NULL, &failure));
    kw_scene_clear(scene);
    repeat(add(model, shift(0, 0, 0)), kw_transform_scaling(xyz(-1, 1, 2), xyz(0, 0, 0)));
    for (int level = 0; level <= 70; level += 35) {
        kw_view view = sharp_view(level);
        view.pixel_error = 0.1;
        const kw_image tessellated = picture(&view, WIDTH, HEIGHT);
        const size_t triangles = report_of(&view, WIDTH, HEIGHT).triangles;
        view.back_end = KW_BACK_END_GRIDS;
        const kw_image instanced = picture(&view, WIDTH, HEIGHT);
        AT_MOST(changed(&tessellated, &instanced), 0.002);
        NEAR((double)report_of(&view, WIDTH, HEIGHT).triangles, (double)triangles,
             (level > 0 ? 0.01 : 0.5) * (double)triangles);
        AT_MOST(error_of(model, &view), 0.1);
    }
}

// Each pixel is dark if a side of a triangle is near it.
TEST(a_wireframe_has_light_between_its_lines)
{
    OK(kw_renderer_set_model(renderer, square(), &failure));
    kw_view view = sharp_view(2);
    view.host = &overhead;
    view.colouring = KW_COLOUR_NORMAL;
    view.wireframe = true;
    for (view.back_end = KW_BACK_END_TESSELLATION; view.back_end <= KW_BACK_END_GRIDS;
         view.back_end++) {
        const kw_image image = picture(&view, 161, 161);
        assert_true(pixel(&image, 80, 60)[2] < 140 && pixel(&image, 60, 50)[2] == 255);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_still_frame_is_neither_planned_nor_uploaded_but_every_change_shows),
        cmocka_unit_test(many_patches_are_uploaded_once_and_an_edit_sends_one),
        cmocka_unit_test(fine_cells_are_kept_in_an_orbit_and_cut_anew_in_a_zoom),
        cmocka_unit_test(motion_is_coarser_and_a_picture_ignores_it),
        cmocka_unit_test(the_backs_of_solids_are_culled_unless_they_can_be_seen),
        cmocka_unit_test(general_programs_come_first_and_draw_what_special_ones_do),
        cmocka_unit_test(grids_draw_what_the_tessellator_does),
        cmocka_unit_test(a_wireframe_has_light_between_its_lines),
    };
    return cmocka_run_group_tests(tests, start_graphics, stop_graphics);
}
