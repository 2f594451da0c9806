// Materials, lights, transparency, fields and pictures, against the numbers that they should give.
#include "graphics.h"

static const kw_light daylight = {KW_LIGHT_AMBIENT, .colour = {255, 255, 255}, .strength = 1};

static kw_view unshaded(void)
{
    kw_view view = sharp_view(0);
    view.host = &overhead;
    view.lights = &daylight;
    view.light_count = 1;
    return view;
}

static double encoded(double linear)
{
    return 255 * (1.055 * pow(linear, 1 / 2.4) - 0.055);
}

static void paint(kw_object *object, kw_colour colour, double transparency)
{
    OK(kw_object_set_material(
        object, &(kw_material){colour, .roughness = 1, .transparency = transparency}, &failure));
}

TEST(lights_follow_lamberts_law_and_the_inverse_square)
{
    OK(kw_renderer_set_model(renderer, square(), &failure));
    paint(kw_scene_object(scene, 0), (kw_colour){255, 255, 255}, 0);
    kw_light lights[] = {{KW_LIGHT_SUN, {sqrt(3), 0, 1}, {255, 0, 0}, .strength = 1},
                         {KW_LIGHT_POINT, {0, 0, 4}, {0, 255, 0}, 1, .distance = 2},
                         {KW_LIGHT_SUN, {0, 0, -1}, {0, 0, 255}, .strength = 1}};
    kw_view view = unshaded();
    view.lights = lights;
    view.light_count = COUNT(lights);
    const kw_image image = picture(&view, 41, 41);
    COLOUR_IS(&image, 20, 20, encoded(0.5), encoded(0.25), 0, 255);
}

static int brighter_than(const kw_image *image, int channel, int least)
{
    int count = 0;
    for (int k = 0; k < image->width * image->height; k++)
        count += image->pixels[4 * k + channel] > least;
    return count;
}

TEST(roughness_widens_a_highlight_and_metal_tints_it)
{
    OK(kw_renderer_set_model(renderer, model_of(sphere(1.9)), &failure));
    kw_material blue = {{0, 0, 255}, .roughness = 0.15};
    kw_view view = unshaded();
    view.lights = &(kw_light){KW_LIGHT_SUN, {0, 0, 1}, {255, 255, 255}, 1, .follows_camera = true};
    view.material = &blue;
    const kw_image smooth = picture(&view, 99, 99);
    blue.roughness = 0.45;
    const kw_image rough = picture(&view, 99, 99);
    blue.metal = 1;
    const kw_image metal = picture(&view, 99, 99);
    assert_true(pixel(&smooth, 49, 49)[0] == 255 && pixel(&rough, 49, 49)[0] < 200);
    assert_true(brighter_than(&rough, 0, 60) > 3 * brighter_than(&smooth, 0, 60));
    assert_true(brighter_than(&metal, 0, 10) == 0 && pixel(&metal, 49, 49)[2] == 255);
}

// Two sheets cross, so no order of the objects is right for both sides. A third is opaque, and
// hides the lower one where y > 0.
TEST(transparency_is_right_in_any_order)
{
    const kw_transform places[] = {kw_transform_rotation((kw_axis){.direction = {0, 1, 0}}, 30),
                                   kw_transform_rotation((kw_axis){.direction = {0, 1, 0}}, -30),
                                   shift(0, 1, 0)};
    const kw_colour colours[] = {{255, 0, 0}, {0, 255, 0}, {0, 0, 255}};
    kw_view view = unshaded();
    for (int k = 0; k < 6; k++) {
        kw_scene_clear(scene);
        for (int n = 0; n < 3; n++) {
            const int index = (k + (k < 3 ? n : 3 - n)) % 3;
            paint(add(square(), places[index]), colours[index], (double[]){0.4, 0.75, 0}[index]);
        }
        const kw_image image = picture(&view, 40, 40);
        COLOUR_IS(&image, 15, 25, 255 * 0.6 / 0.7, 255 * 0.1 / 0.7, 0, 255 * 0.7);
        COLOUR_IS(&image, 25, 25, 255 * 0.45 / 0.7, 255 * 0.25 / 0.7, 0, 255 * 0.7);
        COLOUR_IS(&image, 15, 15, 255 * 0.6, 0, 255 * 0.4, 255);
        COLOUR_IS(&image, 25, 15, 0, 255 * 0.25, 255 * 0.75, 255);
    }
}

TEST(glass_is_clearest_where_it_faces_the_eye)
{
    OK(kw_renderer_set_model(renderer, model_of(sphere(1.9)), &failure));
    const kw_material glass = kw_material_preset(KW_PRESET_GLASS);
    kw_view view = unshaded();
    view.material = &glass;
    const kw_image image = picture(&view, 99, 99);
    NEAR(pixel(&image, 49, 49)[3] / 255.0, 1 - 0.9 * 0.9, 0.01);
    assert_true(pixel(&image, 6, 49)[3] > 150);
}

static kw_model *row_of_squares(void)
{
    kw_model *model, *part;
    OK(kw_model_create(&model, &failure));
    OK(kw_model_copy(square(), &part, &failure));
    OK(kw_model_add_part(model, part, &failure));
    for (int k = 0; k < 3; k++)
        OK(kw_model_add_instance(
            model, KW_NO_INDEX,
            (kw_instance){0,
                          kw_transform_then(kw_transform_scaling(xyz(0.5, 0.5, 0.5), xyz(0, 0, 0)),
                                            shift(k - 1, 0, 0)),
                          NULL},
            &failure));
    return keep_model(model);
}

TEST(each_face_of_an_assembly_takes_its_own_material)
{
    OK(kw_renderer_set_model(renderer, row_of_squares(), &failure));
    kw_object *object = kw_scene_object(scene, 0);
    paint(object, (kw_colour){255, 0, 0}, 0);
    OK(kw_object_set_face_material(object, 1, &(kw_material){{0, 255, 0}, .transparency = 0.5},
                                   &failure));
    OK(kw_object_set_face_material(object, 2, &(kw_material){.colour = {0, 0, 255}}, &failure));
    const kw_view view = unshaded();
    kw_image image = picture(&view, 40, 40);
    COLOUR_IS(&image, 10, 20, 255, 0, 0, 255);
    COLOUR_IS(&image, 20, 20, 0, 255, 0, 128);
    COLOUR_IS(&image, 30, 20, 0, 0, 255, 255);
    OK(kw_object_set_face_material(object, 1, NULL, &failure));
    image = picture(&view, 40, 40);
    COLOUR_IS(&image, 20, 20, 255, 0, 0, 255);
}

static double height_of(__attribute__((unused)) void *context_, __attribute__((unused)) size_t face,
                        __attribute__((unused)) double u, __attribute__((unused)) double v,
                        kw_vec3 point)
{
    return 1e9 + point.z;
}

TEST(a_field_of_heights_looks_as_heights_do)
{
    kw_surface *ground = hills(12, xyz(5e5, 4e6, 0));
    OK(kw_renderer_set_model(renderer, model_of(ground), &failure));
    kw_view view = unshaded();
    view.host = NULL;
    const kw_image heights = picture(&view, 120, 90);
    const kw_scalar_field fields[] = {
        {.function = height_of}, {.spline = ground}, {ground, .by_position = true}};
    for (size_t k = 0; k < COUNT(fields); k++) {
        OK(kw_object_set_field(kw_scene_object(scene, 0), &fields[k], &failure));
        view.colouring = KW_COLOUR_OWN;
        const kw_image image = picture(&view, 120, 90);
        AT_MOST(changed(&heights, &image), 0);
    }
    const kw_scalar_field elsewhere = {hills(5, xyz(0, 0, 0)), .by_position = true};
    REFUSED(kw_object_set_field(kw_scene_object(scene, 0), &elsewhere, &failure), KW_ERROR_DATA,
            "no value");
}

static double number_of(__attribute__((unused)) void *context_, size_t face,
                        __attribute__((unused)) double u, __attribute__((unused)) double v,
                        kw_vec3 point)
{
    return point.y < -0.25 ? NAN : (double)face;
}

TEST(a_field_has_a_tile_for_each_face_and_gaps_where_it_has_no_value)
{
    OK(kw_renderer_set_model(renderer, row_of_squares(), &failure));
    OK(kw_object_set_field(kw_scene_object(scene, 0), &(kw_scalar_field){.function = number_of},
                           &failure));
    kw_view view = unshaded();
    view.colour_map = KW_MAP_BALANCE;
    const kw_image image = picture(&view, 80, 80);
    for (int x = 10; x < 70; x++) {
        const unsigned char *p = pixel(&image, x, 38);
        assert_true(x < 30 ? p[2] > p[0] + 80 : x < 50 ? p[1] > 235 : p[0] > p[2] + 80);
        COLOUR_IS(&image, x, 48, 191, 191, 191, 255);
    }
}

TEST(a_picture_lies_by_parameters_or_by_projection)
{
    unsigned char texels[8][8][4] = {0};
    for (int k = 0; k < 64; k++) {
        const int x = k % 8, y = k / 8;
        texels[y][x][y < 4 ? x / 4 : 2] = 255;
        texels[y][x][3] = y >= 4 && x >= 4 ? 0 : 255;
    }
    const kw_image quarters = {8, 8, texels[0][0]};
    OK(kw_renderer_set_model(renderer, square(), &failure));
    kw_object *object = kw_scene_object(scene, 0);
    paint(object, (kw_colour){9, 99, 199}, 0);
    const kw_view view = unshaded();
    for (int projected = 0; projected < 2; projected++) {
        const int reach = projected ? 5 : 10;
        OK(kw_object_set_picture(
            object, &quarters, projected ? &(kw_transform){{{1, 0, 0, 0.5}, {0, 1, 0, 0.5}}} : NULL,
            &failure));
        const kw_image image = picture(&view, 80, 80);
        COLOUR_IS(&image, 40 - reach, 40 - reach, 255, 0, 0, 255);
        COLOUR_IS(&image, 40 + reach, 40 - reach, 0, 255, 0, 255);
        COLOUR_IS(&image, 40 - reach, 40 + reach, 0, 0, 255, 255);
        COLOUR_IS(&image, 40 + reach, 40 + reach, 9, 99, 199, 255);
        assert_true((pixel(&image, 24, 24)[0] == 255) != projected);
    }
}

static double wild_at_one_corner(__attribute__((unused)) void *context_,
                                 __attribute__((unused)) size_t face,
                                 __attribute__((unused)) double u, __attribute__((unused)) double v,
                                 kw_vec3 point)
{
    return point.x > 0.9 && point.y > 0.9 ? -1e25 : 400 + point.x;
}

TEST(a_wild_value_spoils_no_other_and_an_object_with_no_field_is_not_mapped)
{
    kw_scene_clear(scene);
    kw_object *first = add(square(), shift(0, 1, 0));
    repeat(first, shift(0, -1, 1));
    OK(kw_object_set_field(first, &(kw_scalar_field){.function = wild_at_one_corner}, &failure));
    kw_view view = unshaded();
    view.colour_map = KW_MAP_BALANCE;
    view.range = (kw_interval){399, 401};
    const kw_image image = picture(&view, 80, 80);
    assert_true(pixel(&image, 22, 30)[2] > pixel(&image, 22, 30)[0] + 60 &&
                pixel(&image, 58, 30)[0] > pixel(&image, 58, 30)[2] + 60);
    COLOUR_IS(&image, 40, 60, 176, 186, 200, 255);
}

TEST(a_spline_has_no_value_outside_its_trims)
{
    kw_surface *patch;
    kw_curve *loop;
    OK(kw_surface_copy(
        kw_model_surface(ramp((kw_box){{-1, -1, 0}, {1, 1, 9}}, (size_t[]){2, 2}, NULL), 0), &patch,
        &failure));
    const kw_interval u = kw_surface_domain(keep_surface(patch), KW_U);
    OK(kw_curve_copy(ring(xyz((u.min + u.max) / 2, (u.min + u.max) / 2, 0), (u.max - u.min) / 4, 0),
                     &loop, &failure));
    OK(kw_surface_add_trim(patch, loop, &failure));
    OK(kw_renderer_set_model(renderer, square(), &failure));
    OK(kw_object_set_field(kw_scene_object(scene, 0),
                           &(kw_scalar_field){patch, .by_position = true}, &failure));
    const kw_view view = unshaded();
    const kw_image image = picture(&view, 80, 80);
    COLOUR_IS(&image, 25, 25, 191, 191, 191, 255);
    assert_true(pixel(&image, 48, 40)[0] > 200 && pixel(&image, 31, 40)[0] < 100);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lights_follow_lamberts_law_and_the_inverse_square),
        cmocka_unit_test(roughness_widens_a_highlight_and_metal_tints_it),
        cmocka_unit_test(transparency_is_right_in_any_order),
        cmocka_unit_test(glass_is_clearest_where_it_faces_the_eye),
        cmocka_unit_test(each_face_of_an_assembly_takes_its_own_material),
        cmocka_unit_test(a_field_of_heights_looks_as_heights_do),
        cmocka_unit_test(a_field_has_a_tile_for_each_face_and_gaps_where_it_has_no_value),
        cmocka_unit_test(a_picture_lies_by_parameters_or_by_projection),
        cmocka_unit_test(a_wild_value_spoils_no_other_and_an_object_with_no_field_is_not_mapped),
        cmocka_unit_test(a_spline_has_no_value_outside_its_trims),
    };
    return cmocka_run_group_tests(tests, start_graphics, stop_graphics);
}
