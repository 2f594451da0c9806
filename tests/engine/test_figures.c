// Colourings, lines, trims, curves and axes, read back from the pixels.
#include "graphics.h"

enum { SIDE = 200 };

// The graph of a quadratic on [-1, 1] x [-1, 1].
static kw_surface *graph(double xx, double yy, double x)
{
    const double axis[] = {-1, 0, 1};
    double heights[9];
    for (int k = 0; k < 9; k++)
        heights[k] = (xx * axis[k / 3] + x) * axis[k / 3] + yy * axis[k % 3] * axis[k % 3];
    kw_surface *surface;
    OK(kw_fit_grid(&(kw_grid){{3, 3}, heights, .x = axis, .y = axis}, NULL, &surface, NULL,
                   &failure));
    return keep_surface(surface);
}

// The model's square is 180 pixels wide.
static kw_view from_above(const kw_surface *surface)
{
    if (surface)
        OK(kw_renderer_set_model(renderer, model_of(surface), &failure));
    kw_view view = sharp_view(0);
    view.z_scale = 1;
    view.camera = (kw_camera){0, 90, 24, .orthographic = true};
    return view;
}

static const unsigned char *pixel_at(const kw_view *view, kw_vec3 point)
{
    kw_projection p;
    OK(kw_renderer_projection(renderer, view, SIDE, SIDE, &p, &failure));
    const kw_image image = picture(view, SIDE, SIDE);
    const kw_vec3 at = project(&p, SIDE, SIDE, point);
    return pixel(&image, (int)at.x, (int)at.y);
}

static int warmth(const kw_view *view, kw_vec3 point)
{
    const unsigned char *colour = pixel_at(view, point);
    return colour[0] - colour[2];
}

// Dips in brightness along a row.
static int dark_lines(const kw_view *view, int row)
{
    const kw_image image = picture(view, SIDE, SIDE);
    int count = 0;
    for (int x = 16; x < SIDE - 16; x++)
        if (pixel(&image, x, row)[1] <
            0.87 * fmin(pixel(&image, x - 3, row)[1], pixel(&image, x + 3, row)[1])) {
            count++;
            x += 3;
        }
    return count;
}

TEST(trims_cut_an_outline_and_a_hole)
{
    kw_surface *surface = graph(0, 0, 0);
    for (int k = 0; k < 2; k++) {
        kw_curve *loop;
        OK(kw_curve_copy(circle(k ? 0.4 : 1), &loop, &failure));
        OK(kw_surface_add_trim(surface, loop, &failure));
    }
    kw_view view = from_above(surface);
    for (view.level = 0; view.level < 2; view.level++) {
        const kw_image image = picture(&view, SIDE, SIDE);
        NEAR(covered(&image) / (M_PI * 90 * 90 * (1 - 0.4 * 0.4)), 1, 0.02);
        assert_int_equal(pixel(&image, SIDE / 2, SIDE / 2)[3], 0);
    }
}

TEST(a_curve_is_as_wide_as_asked)
{
    kw_model *model;
    kw_curve *curve;
    OK(kw_model_create(&model, &failure));
    OK(kw_curve_copy(circle(7), &curve, &failure));
    OK(kw_model_add_curve(keep_model(model), curve, NULL, &failure));
    OK(kw_renderer_set_model(renderer, model, &failure));
    kw_view view = from_above(NULL);
    view.antialias = true;
    for (int width = 2; width < 10; width += 3) {
        view.curve_width = width;
        const kw_image image = picture(&view, SIDE, SIDE);
        NEAR(covered(&image) / (2 * M_PI * 90 * width), 1, 0.04);
    }
}

TEST(curvature_is_red_on_a_bowl_and_blue_on_a_saddle)
{
    const kw_vec3 middle = {0, 0, 0};
    kw_view view = from_above(graph(0.25, 0.25, 0));
    view.colouring = KW_COLOUR_GAUSSIAN;
    assert_true(warmth(&view, middle) > 40);
    view.range = (kw_interval){0.24, 0.26}; // the true value is in the middle, where it is grey
    NEAR((double)warmth(&view, middle), 0, 15);
    view.colouring = KW_COLOUR_MEAN;
    view.range = (kw_interval){0.48, 0.52};
    NEAR((double)warmth(&view, middle), 0, 15);
    view = from_above(graph(0.25, -0.25, 0));
    view.colouring = KW_COLOUR_GAUSSIAN;
    assert_true(warmth(&view, middle) < -40);
}

TEST(normals_are_colours_and_zebras_have_stripes)
{
    kw_view view = from_above(graph(0, 0, -0.75));
    view.colouring = KW_COLOUR_NORMAL;
    const unsigned char *colour = pixel_at(&view, xyz(0, 0, 0));
    NEAR_POINT(xyz(colour[0], colour[1], colour[2]), kw_scale(127.5, xyz(1.6, 1, 1.8)), 3);
    view = from_above(sphere(1));
    view.colouring = KW_COLOUR_ZEBRA;
    const kw_image image = picture(&view, SIDE, SIDE);
    int changes = 0;
    for (int k = 40; k < SIDE - 40; k++)
        changes += (pixel(&image, k, k)[1] > 110) != (pixel(&image, k + 1, k + 1)[1] > 110);
    assert_true(changes >= 6);
}

TEST(residuals_and_data_points_are_where_the_data_is)
{
    kw_view view = from_above(graph(0, 0, 0.1));
    view.colouring = KW_COLOUR_RESIDUAL;
    REFUSED(kw_renderer_draw(renderer, &view, 9, 9, NULL, &failure), KW_ERROR_ARGUMENT, "data");
    const kw_vec3 data[] = {{-0.5, 0.5, -0.05 + 0.02}, {0.5, -0.5, 0.05 - 0.02}, {NAN, 0, 0}};
    OK(kw_renderer_set_data(renderer, data, COUNT(data), &failure));
    assert_true(warmth(&view, data[0]) > 40 && warmth(&view, data[1]) < -40);
    view.colouring = KW_COLOUR_HEIGHT;
    const kw_image without = picture(&view, SIDE, SIDE);
    view.data_points = true;
    const kw_image with = picture(&view, SIDE, SIDE);
    assert_true(abs(pixel(&with, 55, 55)[1] - pixel(&without, 55, 55)[1]) > 12);
    AT_MOST(changed(&with, &without), 0.01);
}

TEST(contours_knot_lines_and_the_net_are_counted)
{
    kw_surface *ramp = graph(0, 0, 0.5);
    OK(kw_surface_insert_knot(ramp, KW_U, -0.3, 1, &failure));
    OK(kw_surface_insert_knot(ramp, KW_U, 0.6, 1, &failure));
    kw_view view = from_above(ramp);
    view.range = (kw_interval){-9, 1};
    assert_int_equal(dark_lines(&view, 70), 0);
    view.knot_lines = true;
    assert_int_equal(dark_lines(&view, 70), 2);
    view.knot_lines = false;
    view.contours = true;
    view.contour_step = 0.2;
    assert_int_equal(dark_lines(&view, 70), 5);
    view.contours = false;
    view.control_net = view.antialias = true;
    const kw_image netted = picture(&view, SIDE, SIDE);
    const kw_surface_def def = kw_surface_definition(ramp);
    for (size_t i = 0; i < def.size[0]; i++) {
        const unsigned char *dot = pixel(&netted, (int)(100 + 90 * def.points[i * 3 + 1].x), 100);
        assert_true(dot[0] > dot[1] + 50);
    }
}

static double ink(const kw_image *image, int left, int top, int right, int bottom)
{
    double sum = 0;
    for (int y = top; y < bottom; y++)
        for (int x = left; x < right; x++)
            sum += pixel(image, x, y)[3] / 255.0;
    return sum;
}

TEST(a_figure_has_its_title_and_bar_and_stays_within_the_picture)
{
    const kw_model *model = model_of(hills(20, xyz(5e5, 4e6, 0)));
    OK(kw_renderer_set_model(renderer, model, &failure));
    kw_view view = kw_view_for(model);
    view.background = KW_BACKGROUND_TRANSPARENT;
    view.title = "H\u00f6he \xff <b>";
    const kw_image image = picture(&view, 400, 300);
    assert_true(ink(&image, 150, 5, 250, 22) > 40);
    assert_true(ink(&image, 338, 70, 360, 230) > 1000);
    NEAR(ink(&image, 0, 0, 400, 300), ink(&image, 1, 1, 399, 299), 0);
    view.background = KW_BACKGROUND_DARK;
    const kw_image dark = picture(&view, 400, 300);
    assert_true(pixel(&dark, 0, 0)[1] < 40 && pixel(&dark, 0, 0)[3] == 255);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(trims_cut_an_outline_and_a_hole),
        cmocka_unit_test(a_curve_is_as_wide_as_asked),
        cmocka_unit_test(curvature_is_red_on_a_bowl_and_blue_on_a_saddle),
        cmocka_unit_test(normals_are_colours_and_zebras_have_stripes),
        cmocka_unit_test(residuals_and_data_points_are_where_the_data_is),
        cmocka_unit_test(contours_knot_lines_and_the_net_are_counted),
        cmocka_unit_test(a_figure_has_its_title_and_bar_and_stays_within_the_picture),
    };
    return cmocka_run_group_tests(tests, start_graphics, stop_graphics);
}
