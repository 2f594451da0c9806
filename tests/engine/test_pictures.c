#include "graphics.h"

#include <GL/glew.h>

// Seen from above, the graph of a function over a square is that square, at any level.
TEST(no_pixel_is_lost_at_any_level)
{
    double heights[19 * 19] = {0};
    for (int i = 3; i < 16; i++)
        for (int j = 3; j < 16; j++)
            heights[i * 19 + j] = 1e-3 * sin(i * j);
    kw_surface *surface;
    OK(kw_fit_grid(&(kw_grid){{19, 19}, .heights = heights}, NULL, &surface, NULL, &failure));
    OK(kw_renderer_set_model(renderer, model_of(keep_surface(surface)), &failure));
    for (int level = 1; level <= 64; level++) {
        kw_view view = sharp_view(level);
        view.z_scale = 1;
        view.camera.azimuth = 0;
        view.camera.elevation = 90;
        const kw_image image = picture(&view, 300, 300);
        NEAR(covered(&image), 270 * 270, 0);
    }
}

TEST(a_sphere_down_its_axis_is_a_full_smooth_disc)
{
    OK(kw_renderer_set_model(renderer, model_of(sphere(1)), &failure));
    kw_view view = sharp_view(48);
    view.camera.elevation = 90;
    const kw_image image = picture(&view, 401, 401);
    NEAR(covered(&image) / (M_PI * pow(0.45 * 401, 2)), 1, 0.004);
    for (int y = 190; y <= 210; y++)
        for (int x = 190; x <= 210; x++) {
            NEAR((double)pixel(&image, x, y)[1], pixel(&image, 200, 200)[1], 12);
            assert_true(pixel(&image, x, y)[1] > 120);
        }
}

TEST(high_is_up_and_light_and_edges_are_smooth)
{
    OK(kw_renderer_set_model(renderer, model_of(sphere(1)), &failure));
    kw_view view = kw_view_defaults();
    view.camera.elevation = 0;
    const kw_image opaque = picture(&view, 200, 100);
    assert_true(pixel(&opaque, 100, 12)[0] > pixel(&opaque, 100, 88)[0] + 100);
    assert_memory_equal(pixel(&opaque, 3, 50), "\xff\xff\xff\xff", 4);
    view.plain = true;
    const kw_image plain = picture(&view, 200, 100);
    int partial = 0;
    for (int k = 0; k < 200 * 100; k++)
        partial += plain.pixels[4 * k + 3] % 255 != 0;
    assert_in_range(partial, 200, 400);
}

TEST(a_wireframe_darkens_edges_and_nothing_else)
{
    OK(kw_renderer_set_model(renderer, model_of(sphere(1)), &failure));
    kw_view view = sharp_view(4);
    const kw_image solid = picture(&view, 400, 400);
    view.wireframe = true;
    const kw_image wired = picture(&view, 400, 400);
    double darker = 0;
    for (int k = 0; k < 4 * 400 * 400; k += 4) {
        assert_int_equal(wired.pixels[k + 3], solid.pixels[k + 3]);
        darker += wired.pixels[k + 1] < solid.pixels[k + 1] - 20;
    }
    NEAR(darker / covered(&solid), 0.08, 0.05);
}

TEST(a_picture_larger_than_a_framebuffer_has_no_seam)
{
    OK(kw_renderer_set_model(renderer, model_of(sphere(1)), &failure));
    const kw_view view = sharp_view(32);
    const kw_image small = picture(&view, 200, 100), wide = picture(&view, 8200, 100);
    NEAR(covered(&wide), covered(&small), 16);
    for (int x = 60; x < 140; x++)
        NEAR((double)pixel(&wide, 4000 + x, 50)[1], pixel(&small, x, 50)[1], 2);
}

static double drawn_z_scale(double rise, double asked)
{
    const double heights[] = {0, rise / 2, rise / 2, rise}, axis[] = {0, 10};
    kw_surface *surface;
    OK(kw_fit_grid(&(kw_grid){{2, 2}, heights, .x = axis, .y = axis}, NULL, &surface, NULL,
                   &failure));
    OK(kw_renderer_set_model(renderer, model_of(keep_surface(surface)), &failure));
    kw_view view = sharp_view(1);
    view.z_scale = asked;
    kw_frame_report report;
    OK(kw_renderer_picture(renderer, &view, &(kw_image){1, 1, (unsigned char[4]){0}}, &report,
                           &failure));
    return report.z_scale;
}

TEST(heights_in_other_units_get_a_sensible_scale)
{
    NEAR(drawn_z_scale(2, 0), 1, 0);
    NEAR(drawn_z_scale(0, 0), 1, 0);
    NEAR(drawn_z_scale(5000, 0) * 5000, 4, 1);
    NEAR(drawn_z_scale(1e-6, 0) * 1e-6, 4, 1);
    NEAR(drawn_z_scale(5000, 3), 3, 0);
}

TEST(drawing_into_the_callers_framebuffer_keeps_the_state)
{
    GLuint framebuffer, colour;
    glGenFramebuffers(1, &framebuffer);
    glGenRenderbuffers(1, &colour);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, colour);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 64, 64);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, colour);
    glClearBufferfv(GL_COLOR, 0, (float[]){1, 0, 0, 1});
    glEnable(GL_CULL_FACE);
    glViewport(1, 2, 3, 4);

    kw_view view = sharp_view(8);
    view.clear = false;
    view.wireframe = true;
    OK(kw_renderer_set_model(renderer, model_of(sphere(1)), &failure));
    OK(kw_renderer_draw(renderer, &view, 64, 64, NULL, &failure));

    unsigned char corner[4], middle[4];
    GLint viewport[4], program;
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, corner);
    glReadPixels(32, 32, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, middle);
    glGetIntegerv(GL_VIEWPORT, viewport);
    glGetIntegerv(GL_CURRENT_PROGRAM, &program);
    assert_true(corner[0] == 255 && corner[1] == 0 && middle[0] < 200);
    assert_true(viewport[3] == 4 && program == 0 && glIsEnabled(GL_CULL_FACE) &&
                !glIsEnabled(GL_DEPTH_TEST));
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    if (KNOTWORK_EGL) // a hidden window has a framebuffer of its own
        REFUSED(kw_renderer_draw(renderer, &view, 64, 64, NULL, &failure), KW_ERROR_GRAPHICS,
                "framebuffer");
}

static int uploads;
static PFNGLBUFFERDATAPROC real_buffer_data;

static void GLAPIENTRY count_upload(GLenum target, GLsizeiptr size, const void *data, GLenum usage)
{
    uploads++;
    real_buffer_data(target, size, data, usage);
}

TEST(a_new_level_uploads_nothing)
{
    real_buffer_data = glBufferData;
    glBufferData = count_upload;
    OK(kw_renderer_set_model(renderer, model_of(sphere(1)), &failure));
    const int before = uploads;
    const kw_view coarse = sharp_view(1), fine = sharp_view(70);
    const kw_image images[] = {picture(&coarse, 99, 99), picture(&fine, 99, 99)};
    glBufferData = real_buffer_data;
    assert_true(before > 0 && uploads == before && covered(&images[0]) < 0.8 * covered(&images[1]));
}

TEST(what_cannot_be_drawn_is_refused)
{
    kw_random random = {1};
    kw_model *empty;
    OK(kw_model_create(&empty, &failure));
    OK(kw_renderer_set_model(
        renderer, model_of(random_surface(&random, (int[]){1, 1}, (size_t[]){30, 30}, false)),
        &failure));
    REFUSED(kw_renderer_set_model(renderer, keep_model(empty), &failure), KW_ERROR_DATA, "to draw");
    kw_view view = sharp_view(KW_MAX_LEVEL);
    REFUSED(kw_renderer_draw(renderer, &view, 9, 9, NULL, &failure), KW_ERROR_LIMIT, "is 344");
    view.camera.elevation = NAN;
    REFUSED(kw_renderer_draw(renderer, &view, 9, 9, NULL, &failure), KW_ERROR_ARGUMENT,
            "elevation");
}

TEST(a_vessel_is_glazed_and_stands_on_its_shadow)
{
    kw_design design = kw_design_defaults();
    design.profile = (kw_points){(const kw_vec3[]){{30, 0, 0}, {30, 80, 0}}, .count = 2};
    design.wall = 3;
    design.glaze = (kw_colour){200, 40, 40};
    kw_model *model;
    OK(kw_vessel_build(&design, &model, NULL, &failure));
    OK(kw_renderer_set_model(renderer, keep_model(model), &failure));
    kw_view view = kw_view_for(model);
    view.level = 12;
    const kw_image staged = picture(&view, 200, 200);
    assert_true(pixel(&staged, 100, 110)[0] > pixel(&staged, 100, 110)[1] + 60);
    const unsigned char *near = pixel(&staged, 100, 182), *far = pixel(&staged, 100, 193);
    assert_true(near[1] + 10 < far[1] && far[1] < 255 && abs(near[0] - near[1]) < 3);
    assert_memory_equal(pixel(&staged, 100, 199), "\xff\xff\xff\xff", 4);

    view.plain = true;
    assert_int_equal(pixel(&(kw_image[]){picture(&view, 200, 200)}[0], 100, 195)[3], 0);
    view.camera.elevation = 90;
    const kw_image inside = picture(&view, 200, 200);
    assert_true(pixel(&inside, 100, 100)[0] + 25 < pixel(&inside, 100, 14)[0]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_pixel_is_lost_at_any_level),
        cmocka_unit_test(a_sphere_down_its_axis_is_a_full_smooth_disc),
        cmocka_unit_test(high_is_up_and_light_and_edges_are_smooth),
        cmocka_unit_test(a_wireframe_darkens_edges_and_nothing_else),
        cmocka_unit_test(a_picture_larger_than_a_framebuffer_has_no_seam),
        cmocka_unit_test(heights_in_other_units_get_a_sensible_scale),
        cmocka_unit_test(drawing_into_the_callers_framebuffer_keeps_the_state),
        cmocka_unit_test(a_new_level_uploads_nothing),
        cmocka_unit_test(what_cannot_be_drawn_is_refused),
        cmocka_unit_test(a_vessel_is_glazed_and_stands_on_its_shadow),
    };
    return cmocka_run_group_tests(tests, start_graphics, stop_graphics);
}
