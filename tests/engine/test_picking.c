// Picks, against closed forms, the evaluator and the picture.
#include "graphics.h"

enum { WIDTH = 120, HEIGHT = 90 };

static kw_pick pick_at(const kw_view *view, double x, double y)
{
    kw_pick pick;
    OK(kw_renderer_pick(renderer, view, WIDTH, HEIGHT, (kw_vec2){x, y}, &pick, &failure));
    return pick;
}

TEST(a_ball_is_met_where_its_equation_says)
{
    OK(kw_renderer_set_model(renderer, model_of(sphere(1.5)), &failure));
    kw_view view = sharp_view(0);
    view.host = &overhead;
    kw_random random = {1};
    for (int k = 0; k < 300; k++) {
        // The first three are the pole, the seam and just within the outline.
        const double x = k < 3 ? k * 0.749999 : kw_random_between(&random, -2, 2),
                     y = k < 3 ? 0 : kw_random_between(&random, -2, 2);
        const kw_pick pick = pick_at(&view, (x + 2) / 4 * WIDTH, (2 - y) / 4 * HEIGHT);
        assert_true((pick.object != NULL) == (hypot(x, y) < 1.5));
        if (!pick.object)
            continue;
        const kw_vec3 point = {x, y, sqrt(2.25 - x * x - y * y)};
        NEAR_POINT(pick.point, point, 1e-6);
        NEAR_POINT(pick.normal, kw_scale(1 / 1.5, point), 1e-6);
        assert_false(pick.from_behind);
    }
}

// The point is on its face and under its pixel, and the picture shows its normal there.
static void check_against_picture(const kw_model *flat, kw_random *random)
{
    kw_view view = sharp_view(0);
    view.colouring = KW_COLOUR_NORMAL;
    view.pixel_error = 0.05;
    view.z_scale = 1;
    view.camera.azimuth = kw_random_between(random, 0, 360);
    const kw_image image = picture(&view, WIDTH, HEIGHT);
    kw_projection projection;
    OK(kw_renderer_projection(renderer, &view, WIDTH, HEIGHT, &projection, &failure));
    int hits = 0, unlike = 0;
    for (int k = 0; k < WIDTH * HEIGHT; k += 17) {
        const int x = k % WIDTH, y = k / WIDTH;
        const kw_pick pick = pick_at(&view, x + 0.5, y + 0.5);
        const unsigned char *p = pixel(&image, x, y);
        const kw_vec3 shown = {p[0] / 127.5 - 1, p[1] / 127.5 - 1, p[2] / 127.5 - 1};
        unlike += pick.object
                      ? kw_distance(shown, kw_scale(pick.from_behind ? -1 : 1, pick.normal)) > 0.15
                      : p[3] > 0;
        if (!pick.object)
            continue;
        hits++;
        const kw_vec3 exact =
            mapped(kw_object_transform(pick.object),
                   kw_surface_point(kw_model_surface(flat, pick.face), pick.u, pick.v));
        const kw_vec3 place = project(&projection, WIDTH, HEIGHT, exact);
        NEAR_POINT(pick.point, exact, 1e-6 / projection.scale.x);
        AT_MOST(hypot(place.x - x - 0.5, place.y - y - 0.5), 1e-6 * HEIGHT);
    }
    CHECK(hits > 150 && unlike <= hits / 20, "%d of %d picks differ from the picture", unlike,
          hits);
}

TEST(picks_agree_with_the_evaluator_and_the_picture)
{
    kw_random random = {4};
    const kw_model *ground = model_of(hills(20, xyz(-50, -50, 0)));
    kw_scene_clear(scene);
    const kw_transform far = shift(5e5, 5e6, 0);
    const kw_object *first = add(ground, far);
    for (int k = 0; k < 4; k++)
        repeat(first, kw_transform_then(random_transform(&random, 60), far));
    check_against_picture(ground, &random);
    const kw_model *rough =
        model_of(random_surface(&random, (int[]){4, 1}, (size_t[]){9, 5}, true));
    OK(kw_renderer_set_model(renderer, rough, &failure));
    check_against_picture(rough, &random);
}

TEST(the_faces_of_an_assembly_are_numbered_as_when_it_is_flattened)
{
    kw_random random = {4};
    const kw_model *model = shared_model("step/occ_as1_assembly.step");
    kw_model *flat;
    OK(kw_model_flatten(model, &flat, &failure));
    OK(kw_renderer_set_model(renderer, model, &failure));
    check_against_picture(keep_model(flat), &random);
    const kw_view view = sharp_view(0);
    assert_string_equal(pick_at(&view, WIDTH / 2.0, 0.8 * HEIGHT).part, "plate");
}

TEST(what_is_cut_away_or_hidden_is_not_picked)
{
    kw_scene_clear(scene);
    kw_object *ball = add(model_of(sphere(1)), shift(0, 0, 0)),
              *lid = add(square(), shift(0, 0, 3));
    kw_view view = sharp_view(0);
    view.host = &overhead;
    assert_ptr_equal(pick_at(&view, 65, 45).object, lid);
    kw_object_set_visible(lid, false);
    assert_ptr_equal(pick_at(&view, 65, 45).object, ball);
    view.clip[0] = (kw_plane){{0, 0, 0.5}, {0, 0, 1}};
    const kw_pick cut = pick_at(&view, 65, 45);
    assert_true(cut.object == ball && cut.face == KW_NO_INDEX);
    NEAR_POINT(cut.point, xyz(1.0 / 6, 0, 0.5), 1e-4);
}

TEST(control_points_are_picked_by_point_and_by_box)
{
    kw_scene_clear(scene);
    const kw_object *lower =
        add(ramp((kw_box){{-1, -1, 0}, {1, 1, 0}}, (size_t[]){3, 3}, NULL), shift(0, 0, 0));
    const kw_object *upper = repeat(lower, shift(1, 0, 2));
    kw_view view = sharp_view(0);
    view.host = &overhead;
    kw_point_pick pick, picks[3];
    OK(kw_renderer_pick_point(renderer, &view, 100, 100, (kw_vec2){52, 24}, 5, &pick, &failure));
    assert_true(pick.object == upper && !pick.on_curve && pick.index == 0 && pick.i == 0 &&
                pick.j == 2);
    NEAR_POINT(pick.point, xyz(0, 1, 2), 1e-12);
    NEAR(hypot(pick.place.x - 50, pick.place.y - 25), 0, 1e-9);
    OK(kw_renderer_pick_point(renderer, &view, 100, 100, (kw_vec2){52, 24}, 2, &pick, &failure));
    assert_null(pick.object);
    size_t count;
    OK(kw_renderer_pick_points(renderer, &view, 100, 100, (kw_vec2){60, 60}, (kw_vec2){0, 0}, picks,
                               3, &count, &failure));
    assert_true(count == 6 && picks[0].object == lower && picks[0].i == 0 && picks[0].j == 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_ball_is_met_where_its_equation_says),
        cmocka_unit_test(picks_agree_with_the_evaluator_and_the_picture),
        cmocka_unit_test(the_faces_of_an_assembly_are_numbered_as_when_it_is_flattened),
        cmocka_unit_test(what_is_cut_away_or_hidden_is_not_picked),
        cmocka_unit_test(control_points_are_picked_by_point_and_by_box),
    };
    return cmocka_run_group_tests(tests, start_graphics, stop_graphics);
}
