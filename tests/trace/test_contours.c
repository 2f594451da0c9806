// Pictures, their contours, and the corners and outlines of those.
#include "support/shapes.h"

#include <stdio.h>

enum { SIDE = 120, FINE = 8 };

static const kw_vec3 middle = {60.3, 59.6, 0};

// Each is negative inside its shape.
static double disc(kw_vec3 p)
{
    return kw_length(p) - 45;
}

static double washer(kw_vec3 p)
{
    return kw_greater(disc(p), 20 - kw_length(p));
}

static double square(kw_vec3 p)
{
    return kw_greater(fabs(0.96 * p.x + 0.28 * p.y), fabs(0.28 * p.x - 0.96 * p.y)) - 38;
}

static double bar(kw_vec3 p)
{
    return kw_greater(fabs(p.x) - 45, fabs(p.y) - 3.5);
}

static double half_disc(kw_vec3 p)
{
    return kw_greater(disc(p), -0.8 * p.x - 0.6 * p.y);
}

static kw_image *picture_of(double (*shape)(kw_vec3), const int paper[4], const int ink[4])
{
    kw_image *image = scratch(1, sizeof *image);
    *image = (kw_image){SIDE, SIDE, scratch((size_t)SIDE * SIDE, 4)};
    for (int k = 0; k < SIDE * SIDE; k++) {
        const int column = k % SIDE, row = SIDE - 1 - k / SIDE;
        int covered = 0;
        for (int i = 0; i < FINE; i++)
            for (int j = 0; j < FINE; j++)
                covered += shape(kw_sub(xyz(column + (i + 0.5) / FINE, row + (j + 0.5) / FINE, 0),
                                        middle)) < 0;
        for (int c = 0; c < 4; c++)
            image->pixels[4 * k + c] =
                (unsigned char)(paper[c] + (ink[c] - paper[c]) * covered / (FINE * FINE));
    }
    return image;
}

static const int white[] = {255, 255, 255, 255}, black[] = {0, 0, 0, 255};

static kw_points copy_of(kw_points points)
{
    kw_vec3 *copy = scratch(points.count, sizeof *copy);
    return (kw_points){memcpy(copy, points.points, points.count * sizeof *copy),
                       .count = points.count};
}

static kw_points edge_of(double (*shape)(kw_vec3))
{
    kw_contours *contours;
    OK(kw_contours_create(picture_of(shape, white, black), NULL, &contours, &failure));
    const kw_points edge = copy_of(kw_contours_edge(contours, 0));
    kw_contours_destroy(contours);
    return edge;
}

static double area_of(kw_points ring)
{
    double area = 0;
    for (size_t k = 0; k < ring.count; k++)
        area += kw_cross(ring.points[k], ring.points[(k + 1) % ring.count]).z / 2;
    return area;
}

TEST(edges_are_found_to_a_fraction_of_a_pixel_in_any_colours)
{
    const int colours[][2][4] = {{{255, 255, 255, 255}, {0, 0, 0, 255}},
                                 {{10, 10, 10, 255}, {240, 240, 240, 255}},
                                 {{200, 60, 60, 255}, {60, 130, 60, 255}},
                                 {{255, 255, 255, 0}, {255, 255, 255, 255}}};
    for (size_t n = 0; n < COUNT(colours); n++) {
        kw_image *image = picture_of(washer, colours[n][0], colours[n][1]);
        memcpy(image->pixels + 4L * (5 * SIDE + 5), image->pixels + 4L * (30 * SIDE + 60), 4);
        kw_contours *contours;
        OK(kw_contours_create(image, NULL, &contours, &failure));
        assert_int_equal(kw_contours_count(contours), 2);
        double area = 0;
        for (size_t c = 0; c < 2; c++) {
            const kw_points edge = kw_contours_edge(contours, c);
            area += area_of(edge);
            for (size_t k = 0; k < edge.count; k++)
                NEAR(washer(kw_sub(edge.points[k], middle)), 0, 0.15);
        }
        NEAR(area, M_PI * (45 * 45 - 20 * 20), 8);
        kw_contours_destroy(contours);
    }
    kw_contours *none;
    REFUSED(kw_contours_create(picture_of(disc, white, white), NULL, &none, &failure),
            KW_ERROR_DATA, "stands out");
}

static int count_corners(kw_points edge, kw_detector detector)
{
    kw_trace_options options = kw_trace_defaults();
    options.detector = detector;
    bool *corners = scratch(edge.count, sizeof *corners);
    OK(kw_trace_corners(&edge, &options, corners, &failure));
    int count = 0;
    for (size_t k = 0; k < edge.count; k++)
        count += corners[k];
    return count;
}

TEST(a_contours_pixels_are_a_chain_just_inside_its_edge)
{
    kw_contours *contours;
    OK(kw_contours_create(picture_of(disc, white, black), NULL, &contours, &failure));
    const kw_points chain = copy_of(kw_contours_pixels(contours, 0));
    kw_contours_destroy(contours);
    NEAR(area_of(chain), M_PI * 44.5 * 44.5, 40);
    for (size_t k = 0; k < chain.count; k++) {
        const kw_vec3 p = chain.points[k];
        NEAR(fmod(p.x, 1), 0.5, 0);
        NEAR(fmod(p.y, 1), 0.5, 0);
        NEAR(disc(kw_sub(p, middle)), -0.5, 0.6);
        NEAR(kw_distance(p, chain.points[(k + 1) % chain.count]), 1.2, 0.22);
    }
}

TEST(a_square_has_four_corners_and_a_circle_none)
{
    const kw_points round = edge_of(disc), sharp = edge_of(square);
    for (kw_detector d = KW_DETECTOR_AUTO; d <= KW_DETECTOR_CS99; d++) {
        assert_int_equal(count_corners(sharp, d), 4);
        assert_int_equal(count_corners(round, d), 0);
    }
    assert_int_equal(count_corners(edge_of(bar), KW_DETECTOR_AUTO), 4);
}

// Their arms are a share of the contour, so they need a long one.
TEST(the_classic_detectors_find_the_corners_of_a_chain_of_pixels)
{
    enum { EDGE = 200 };
    kw_vec3 *points = scratch(4L * EDGE, sizeof *points);
    for (int k = 0; k < EDGE; k++) {
        points[k] = xyz(k, 0, 0);
        points[k + EDGE] = xyz(EDGE, k, 0);
        points[k + 2 * EDGE] = xyz(EDGE - k, EDGE, 0);
        points[k + 3 * EDGE] = xyz(0, EDGE - k, 0);
    }
    for (kw_detector d = KW_DETECTOR_RJ73; d <= KW_DETECTOR_BT87; d++)
        assert_int_equal(count_corners((kw_points){.points = points, .count = 4L * EDGE}, d), 4);
}

static int count_kinks(const kw_curve *curve)
{
    const kw_curve_def def = kw_curve_definition(curve);
    const double first = def.knots[0], last = def.knots[def.size], step = 1e-9 * (last - first);
    int kinks = 0;
    for (size_t k = (size_t)def.degree; k < def.size; k++) {
        const double t = def.knots[k];
        kinks += t < def.knots[k + 1] &&
                 kw_distance(kw_curve_tangent(curve, t + step),
                             kw_curve_tangent(curve, (t > first ? t : last) - step)) > 1e-4;
    }
    return kinks;
}

TEST(outlines_keep_to_the_tolerance_and_are_smooth_but_for_corners)
{
    const kw_points edge = edge_of(half_disc);
    kw_trace_options options = kw_trace_defaults();
    for (int n = 0; n < 9; n++) {
        options.outline = (kw_outline)(n % 3);
        options.tolerance = (double[]){0.3, 0.7, 1.5}[n / 3];
        kw_curve *curve;
        kw_trace_report report;
        OK(kw_trace_contour(&edge, &options, &curve, &report, &failure));
        assert_int_equal(count_kinks(keep_curve(curve)), 2);
        assert_int_equal(kw_curve_definition(curve).degree, n % 3 == 2 ? 2 : 3);
        double most = 0;
        for (size_t k = 0; k < edge.count; k++)
            most = kw_greater(most, kw_curve_closest(curve, edge.points[k]).distance);
        AT_MOST(most, report.max_error + 1e-6);
        AT_MOST(report.max_error, options.tolerance);
        AT_MOST((double)report.segments, 24);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(edges_are_found_to_a_fraction_of_a_pixel_in_any_colours),
        cmocka_unit_test(a_contours_pixels_are_a_chain_just_inside_its_edge),
        cmocka_unit_test(a_square_has_four_corners_and_a_circle_none),
        cmocka_unit_test(the_classic_detectors_find_the_corners_of_a_chain_of_pixels),
        cmocka_unit_test(outlines_keep_to_the_tolerance_and_are_smooth_but_for_corners),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
