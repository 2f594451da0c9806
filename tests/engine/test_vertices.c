// What the shaders compute, against the double-precision evaluator.
#include "graphics.h"

typedef struct comparison {
    const kw_model *model;
    double point_error, normal_error, parameter_area;
    size_t triangles;
} comparison;

static void compare(void *context_of_sink, const kw_drawn_vertex *vertices, size_t triangles)
{
    comparison *c = context_of_sink;
    c->triangles += triangles;
    for (size_t k = 0; k < 3 * triangles; k++) {
        const kw_drawn_vertex *v = &vertices[k], *first = &vertices[k - k % 3];
        const kw_surface *surface = kw_model_surface(c->model, v->surface);
        assert_true(kw_point_in_range(v->point) && kw_point_in_range(v->normal));
        c->point_error =
            fmax(c->point_error, kw_distance(v->point, kw_surface_point(surface, v->u, v->v)));
        // From just inside the triangle, so that a crease is seen from the right side.
        const double u = v->u + 1e-9 * (first[0].u + first[1].u + first[2].u - 3 * v->u);
        const double w = v->v + 1e-9 * (first[0].v + first[1].v + first[2].v - 3 * v->v);
        const double area = (first[1].u - first->u) * (first[2].v - first->v) -
                            (first[2].u - first->u) * (first[1].v - first->v);
        if (area != 0)
            c->normal_error =
                fmax(c->normal_error, kw_distance(v->normal, kw_surface_normal(surface, u, w)));
        c->parameter_area += area / 6;
    }
}

static comparison capture(const kw_model *model, int level)
{
    comparison c = {.model = model};
    const kw_view view = sharp_view(level);
    OK(kw_renderer_set_model(renderer, model, &failure));
    OK(kw_renderer_capture(renderer, &view, 100, 100, compare, &c, &failure));
    const kw_box box = kw_model_bounds(model);
    AT_MOST(c.point_error, 1e-5 * kw_box_diagonal(box));
    return c;
}

TEST(any_degree_agrees_with_the_evaluator)
{
    kw_random random = {1};
    const int degrees[][2] = {{1, 1}, {2, 3}, {3, 3},  {3, 3},
                              {4, 1}, {7, 5}, {21, 2}, {25, KW_MAX_DEGREE}};
    for (size_t k = 0; k < COUNT(degrees); k++) {
        const size_t size[2] = {(size_t)degrees[k][0] + (k < 4 ? 30 : 3),
                                (size_t)degrees[k][1] + 5};
        const comparison c = capture(model_of(random_surface(&random, degrees[k], size, k % 2)), 5);
        AT_MOST(c.normal_error, 1e-3);
        NEAR(c.parameter_area, 1, 1e-6); // covered once, and counter-clockwise
    }
}

TEST(a_sphere_is_round_past_the_hardware_level)
{
    const comparison c = capture(model_of(sphere(1)), 100);
    assert_int_equal(c.triangles, 8 * 2 * 100 * 100);
    AT_MOST(c.point_error, 1e-6);
    AT_MOST(c.normal_error, 1e-3);
}

static void check_on_cylinder(void *count, const kw_drawn_vertex *vertices, size_t triangles)
{
    for (size_t k = 0; k < 3 * triangles; k++, ++*(int *)count)
        NEAR(hypot(vertices[k].point.x - 5e5, vertices[k].point.y - 4e6), 1, 1e-6);
}

TEST(a_quarter_cylinder_is_exact_far_from_the_origin)
{
    kw_vec3 points[] = {{1, 0, 0}, {1, 0, 1}, {1, 1, 0}, {1, 1, 1}, {0, 1, 0}, {0, 1, 1}};
    for (int k = 0; k < 6; k++)
        points[k] = kw_add(points[k], xyz(5e5, 4e6, 0));
    const kw_surface_def def = {{2, 1},
                                {3, 2},
                                {(double[]){0, 0, 0, 1, 1, 1}, (double[]){0, 0, 1, 1}},
                                points,
                                (double[]){1, 1, M_SQRT1_2, M_SQRT1_2, 1, 1}};
    kw_surface *surface;
    OK(kw_surface_create(&def, &surface, &failure));
    OK(kw_renderer_set_model(renderer, model_of(keep_surface(surface)), &failure));
    const kw_view view = sharp_view(16);
    int count = 0;
    OK(kw_renderer_capture(renderer, &view, 100, 100, check_on_cylinder, &count, &failure));
    assert_int_equal(count, 6 * 16 * 16);
}

TEST(surfaces_of_different_kinds_share_a_model)
{
    kw_random random = {2};
    kw_model *model = model_of(sphere(1));
    for (int k = 0; k < 6; k++) {
        kw_surface *copy;
        OK(kw_surface_copy(
            random_surface(&random, (int[]){3, 3}, (size_t[]){4 + (size_t)k % 3, 4}, k % 2), &copy,
            &failure));
        OK(kw_model_add_surface(model, copy, NULL, &failure));
    }
    NEAR(capture(model, 3).parameter_area, 7, 1e-6);
}

TEST(a_net_finer_than_the_picture_is_drawn_whole_with_few_triangles)
{
    const comparison c = capture(model_of(hills(500, xyz(0, 0, 0))), 0);
    NEAR(c.parameter_area / 1e4, 1, 1e-6);
    AT_MOST((double)c.triangles, 30000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_degree_agrees_with_the_evaluator),
        cmocka_unit_test(a_sphere_is_round_past_the_hardware_level),
        cmocka_unit_test(a_quarter_cylinder_is_exact_far_from_the_origin),
        cmocka_unit_test(surfaces_of_different_kinds_share_a_model),
        cmocka_unit_test(a_net_finer_than_the_picture_is_drawn_whole_with_few_triangles),
    };
    return cmocka_run_group_tests(tests, start_graphics, stop_graphics);
}
