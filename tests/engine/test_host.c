// Drawing as a guest in another program's OpenGL.
#include "graphics.h"

enum { SIDE = 64 };

static const kw_light daylight = {KW_LIGHT_AMBIENT, .colour = {255, 255, 255}, .strength = 1};

// From z = 5, down the z axis, with x and y from -2 to 2 at z = 0.
static kw_host_camera perspective(bool reversed)
{
    const double near = 0.5, far = 50;
    return (kw_host_camera){{{1}, {0, 1}, {0, 0, 1}, {0, 0, -5, 1}},
                            {{2.5},
                             {0, 2.5},
                             {0, 0, reversed ? 0 : (near + far) / (near - far), -1},
                             {0, 0, reversed ? near : 2 * near * far / (near - far)}},
                            false};
}

static float depth_of(const kw_host_camera *camera, double z, bool zero_to_one)
{
    const double ndc = (camera->projection[2][2] * (z - 5) + camera->projection[3][2]) / (5 - z);
    return (float)(zero_to_one ? ndc : (ndc + 1) / 2);
}

// A ball of radius 1 pokes through the host's wall at z = 0.8, in a disc of radius 0.6.
static void check_wall(bool reversed, double transparency, int samples)
{
    const kw_host_camera camera = perspective(reversed);
    const kw_material red = {{255, 0, 0}, .transparency = transparency};
    kw_view view = kw_view_defaults();
    view.host = &camera;
    view.material = &red;
    view.lights = &daylight;
    view.light_count = 1;
    view.pixel_error = 0.05;
    const canvas c = bind_canvas(SIDE + 30, SIDE + 10, samples);
    glClearBufferfv(GL_COLOR, 0, (const float[]){0, 0, 1, 1});
    glClearBufferfv(GL_DEPTH, 0, (const float[]){depth_of(&camera, 0.8, reversed)});
    glClipControl(GL_LOWER_LEFT, reversed ? GL_ZERO_TO_ONE : GL_NEGATIVE_ONE_TO_ONE);
    glViewport(30, 10, SIDE, SIDE);
    OK(kw_renderer_draw(renderer, &view, SIDE, SIDE, NULL, &failure));
    glClipControl(GL_LOWER_LEFT, GL_NEGATIVE_ONE_TO_ONE);
    float depth = 0;
    if (samples == 0) {
        glReadPixels(30 + SIDE / 2, 10 + SIDE / 2, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, &depth);
        NEAR((double)depth, (double)depth_of(&camera, transparency > 0 ? 0.8 : 1, reversed), 1e-4);
    }
    const kw_image image = read_canvas(&c);
    double area = 0;
    for (int k = 0; k < image.width * image.height; k++)
        area += image.pixels[(ptrdiff_t)4 * k] / (255 * (1 - transparency));
    NEAR(area, M_PI * pow(0.6 * 2.5 / 4.2 * SIDE / 2, 2), 12);
    const int middle = SIDE / 2;
    COLOUR_IS(&image, 30 + middle, middle, 255 * (1 - transparency), 0, 255 * transparency, 255);
}

TEST(our_surfaces_and_the_hosts_hide_each_other)
{
    OK(kw_renderer_set_model(renderer, model_of(sphere(1)), &failure));
    for (int k = 0; k < 8; k++)
        check_wall(k & 1, k & 2 ? 0.5 : 0, k & 4);
}

TEST(any_handedness_gives_the_same_picture)
{
    OK(kw_renderer_set_model(renderer, model_of(hills(9, xyz(-50, -50, 0))), &failure));
    OK(kw_object_set_transform(kw_scene_object(scene, 0),
                               kw_transform_scaling(xyz(0.03, 0.03, 0.03), xyz(0, 0, 0)),
                               &failure));
    kw_host_camera camera = perspective(false);
    kw_view view = sharp_view(0);
    view.colouring = KW_COLOUR_NORMAL;
    view.host = &camera;
    const kw_image right = picture(&view, SIDE, SIDE);
    for (int k = 0; k < 4; k++) {
        camera.view[k][2] *= -1;
        camera.projection[2][k] *= -1;
    }
    const kw_image left = picture(&view, SIDE, SIDE);
    assert_true(covered(&left) > 2000 && changed(&left, &right) == 0);
    camera.projection[1][1] *= -1;
    const kw_image flipped = picture(&view, SIDE, SIDE);
    for (int y = 16; y < 48; y++)
        assert_true(abs(pixel(&flipped, 30, y)[2] - pixel(&right, 30, SIDE - 1 - y)[2]) <= 2);
    camera.projection[2][3] = 0;
    REFUSED(kw_renderer_draw(renderer, &view, 9, 9, NULL, &failure), KW_ERROR_ARGUMENT,
            "projection");
}

TEST(a_linear_host_gets_linear_colours)
{
    OK(kw_renderer_set_model(renderer, square(), &failure));
    kw_host_camera camera = overhead;
    camera.linear = true;
    const kw_view view = {.host = &camera,
                          .pixel_error = 1,
                          .curve_width = 1,
                          .lights = &daylight,
                          .light_count = 1,
                          .material = &(kw_material){.colour = {188, 0, 255}}};
    const kw_image image = picture(&view, 8, 8);
    COLOUR_IS(&image, 4, 4, 128, 0, 255, 255);
}

static const GLenum switches[] = {GL_BLEND,
                                  GL_COLOR_LOGIC_OP,
                                  GL_SCISSOR_TEST,
                                  GL_STENCIL_TEST,
                                  GL_CULL_FACE,
                                  GL_DEPTH_CLAMP,
                                  GL_CLIP_DISTANCE0,
                                  GL_SAMPLE_MASK,
                                  GL_SAMPLE_COVERAGE,
                                  GL_SAMPLE_ALPHA_TO_COVERAGE,
                                  GL_RASTERIZER_DISCARD,
                                  GL_FRAMEBUFFER_SRGB,
                                  GL_SAMPLE_SHADING,
                                  GL_POLYGON_OFFSET_FILL};

static void spoil(bool on)
{
    for (size_t k = 0; k < COUNT(switches); k++)
        (on ? glEnable : glDisable)(switches[k]);
    (on ? glDisable : glEnable)(GL_MULTISAMPLE);
    glDepthMask(!on);
    glColorMask(!on, 1, !on, 1);
    glScissor(0, 0, 5, 5);
    glStencilFunc(GL_NEVER, 0, 0);
    glLogicOp(GL_XOR);
    glSampleMaski(0, 1);
    glSampleCoverage(0.25F, GL_FALSE);
    glBlendEquation(on ? GL_MAX : GL_FUNC_ADD);
    glBlendFunc(GL_DST_COLOR, GL_SRC_ALPHA);
    glBlendFunci(1, GL_ZERO, GL_SRC_COLOR);
    glClipControl(on ? GL_UPPER_LEFT : GL_LOWER_LEFT, on ? GL_ZERO_TO_ONE : GL_NEGATIVE_ONE_TO_ONE);
    glDepthRange(on, !on);
    glDepthFunc(on ? GL_NEVER : GL_LESS);
    glFrontFace(on ? GL_CW : GL_CCW);
    glPixelStorei(GL_UNPACK_SWAP_BYTES, on);
    glPixelStorei(GL_PACK_ROW_LENGTH, 7 * on);
    glViewportIndexedf(1, 3, 3, 3, 3);
}

static void take_state(double numbers[64][4])
{
    static const GLenum names[] = {GL_MULTISAMPLE,
                                   GL_DEPTH_WRITEMASK,
                                   GL_CLIP_ORIGIN,
                                   GL_CLIP_DEPTH_MODE,
                                   GL_DEPTH_FUNC,
                                   GL_FRONT_FACE,
                                   GL_UNPACK_SWAP_BYTES,
                                   GL_PACK_ROW_LENGTH,
                                   GL_MIN_SAMPLE_SHADING_VALUE,
                                   GL_DRAW_FRAMEBUFFER_BINDING},
                        indexed[] = {GL_VIEWPORT,        GL_SCISSOR_BOX,
                                     GL_DEPTH_RANGE,     GL_COLOR_WRITEMASK,
                                     GL_BLEND,           GL_BLEND_SRC_RGB,
                                     GL_BLEND_DST_ALPHA, GL_BLEND_EQUATION_RGB};
    for (size_t k = 0; k < COUNT(switches) + COUNT(names); k++)
        glGetDoublev(k < COUNT(names) ? names[k] : switches[k - COUNT(names)], *numbers++);
    for (GLuint k = 0; k < 2 * COUNT(indexed); k++)
        glGetDoublei_v(indexed[k / 2], k % 2, *numbers++);
}

TEST(no_state_of_the_callers_spoils_a_picture_and_all_is_put_back)
{
    kw_scene_clear(scene);
    const kw_material glass = kw_material_preset(KW_PRESET_GLASS);
    OK(kw_object_set_material(repeat(add(model_of(sphere(1)), shift(0, 0, 0)), shift(1, -1, 0)),
                              &glass, &failure));
    kw_view view = kw_view_defaults();
    view.colouring = KW_COLOUR_GLAZE;
    view.axes = view.edges = true;
    view.clip[0] = (kw_plane){{0, 0, 0.5}, {0, 0, 1}};
    double before[64][4] = {0}, after[64][4] = {0};
    bind_canvas(SIDE, SIDE, 0);
    spoil(true);
    take_state(before);
    const kw_image spoilt = picture(&view, SIDE, SIDE);
    OK(kw_renderer_draw(renderer, &view, SIDE, SIDE, NULL, &failure));
    take_state(after);
    spoil(false);
    const kw_image clean = picture(&view, SIDE, SIDE);
    assert_memory_equal(before, after, sizeof before);
    assert_memory_equal(clean.pixels, spoilt.pixels, (size_t)4 * SIDE * SIDE);
}

TEST(a_second_colour_buffer_is_left_alone)
{
    OK(kw_renderer_set_model(renderer, model_of(sphere(1)), &failure));
    const kw_view view = kw_view_defaults();
    bind_canvas(SIDE, SIDE, 0);
    glDrawBuffers(2, (const GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1});
    glClearBufferfv(GL_COLOR, 1, (const float[]){0, 1, 0, 1});
    OK(kw_renderer_draw(renderer, &view, SIDE, SIDE, NULL, &failure));
    const kw_image second = {1, 1, scratch(1, 4)};
    glReadBuffer(GL_COLOR_ATTACHMENT1);
    glReadPixels(SIDE / 2, SIDE / 2, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, second.pixels);
    COLOUR_IS(&second, 0, 0, 0, 255, 0, 255);
}

TEST(a_frame_stays_in_its_viewport)
{
    OK(kw_renderer_set_model(renderer, model_of(sphere(1)), &failure));
    const kw_view view = kw_view_defaults();
    const canvas c = bind_canvas(2 * SIDE, SIDE, 0);
    for (int k = 1; k >= 0; k--) {
        glViewport(k * SIDE, 0, SIDE, SIDE);
        OK(kw_renderer_draw(renderer, &view, SIDE, SIDE, NULL, &failure));
    }
    const kw_image image = read_canvas(&c);
    assert_true(pixel(&image, SIDE / 2, SIDE / 2)[0] < 200);
    for (int y = 0; y < SIDE; y++)
        for (int x = 0; x < SIDE; x++)
            assert_true(abs(pixel(&image, x, y)[0] - pixel(&image, SIDE + x, y)[0]) <= 2);
}

// Each has a ball of radius 0.577 at its origin, and the second's is 0.4 farther and 0.5 aside.
TEST(two_renderers_in_one_framebuffer_hide_each_other)
{
    const kw_material paints[] = {{.colour = {255, 0, 0}}, {.colour = {0, 255, 0}}};
    kw_renderer *both[2] = {renderer, NULL};
    OK(kw_renderer_create(&both[1], &failure));
    for (int parallel = 0; parallel < 2; parallel++) {
        const canvas c = bind_canvas(SIDE, SIDE, 0);
        kw_view views[2];
        for (int k = 0; k < 2; k++) {
            OK(kw_renderer_set_model(both[k], model_of(sphere(1)), &failure));
            views[k] = sharp_view(0);
            views[k].camera = (kw_camera){0, 0, 24, 5, {-0.5 * k, -0.4 * k, 0}, parallel, false};
            views[k].clear = false;
            views[k].material = &paints[k];
            views[k].lights = &daylight;
            views[k].light_count = 1;
            OK(kw_renderer_draw(both[k], &views[k], SIDE, SIDE, NULL, &failure));
        }
        const kw_image image = read_canvas(&c);
        int wrong = 0, overlapping = 0;
        for (int k = 0; k < SIDE * SIDE; k++) {
            kw_pick picks[2];
            for (int n = 0; n < 2; n++)
                OK(kw_renderer_pick(both[n], &views[n], SIDE, SIDE,
                                    (kw_vec2){k % SIDE + 0.5, floor((double)k / SIDE) + 0.5},
                                    &picks[n], &failure));
            const double gap = (picks[1].point.y - picks[0].point.y) / sqrt(3) + 0.4;
            if (picks[0].object && picks[1].object && fabs(gap) > 0.06 &&
                fabs(picks[0].normal.y) > 0.4) {
                overlapping++;
                wrong += (image.pixels[(ptrdiff_t)4 * k] > 0) != (gap > 0);
            }
        }
        assert_true(overlapping > 200 && wrong == 0);
    }
    kw_renderer_destroy(both[1]);
}

TEST(a_host_may_draw_and_pick_an_empty_scene)
{
    kw_scene_clear(scene);
    kw_view view = kw_view_defaults();
    REFUSED(kw_renderer_draw(renderer, &view, 9, 9, NULL, &failure), KW_ERROR_ARGUMENT, "no model");
    view.host = &overhead;
    view.clip[0].normal.x = 1;
    const kw_image image = picture(&view, 9, 9);
    kw_pick pick;
    OK(kw_renderer_pick(renderer, &view, 9, 9, (kw_vec2){4, 4}, &pick, &failure));
    assert_true(covered(&image) == 0 && !pick.object);
}

TEST(a_deleted_program_may_be_in_use)
{
    const char *source = "#version 410 core\nvoid main() { gl_Position = vec4(0); }";
    const GLuint program = glCreateShaderProgramv(GL_VERTEX_SHADER, 1, &source);
    glUseProgram(program);
    glDeleteProgram(program);
    assert_true(glIsProgram(program));
    OK(kw_renderer_set_model(renderer, model_of(sphere(1)), &failure));
    const kw_view view = sharp_view(0);
    const kw_image image = picture(&view, SIDE, SIDE);
    assert_true(covered(&image) > 0 && glGetError() == GL_NO_ERROR);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(our_surfaces_and_the_hosts_hide_each_other),
        cmocka_unit_test(any_handedness_gives_the_same_picture),
        cmocka_unit_test(a_linear_host_gets_linear_colours),
        cmocka_unit_test(no_state_of_the_callers_spoils_a_picture_and_all_is_put_back),
        cmocka_unit_test(a_second_colour_buffer_is_left_alone),
        cmocka_unit_test(a_frame_stays_in_its_viewport),
        cmocka_unit_test(two_renderers_in_one_framebuffer_hide_each_other),
        cmocka_unit_test(a_host_may_draw_and_pick_an_empty_scene),
        cmocka_unit_test(a_deleted_program_may_be_in_use),
    };
    return cmocka_run_group_tests(tests, start_graphics, stop_graphics);
}
