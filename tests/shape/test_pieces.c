#include "shape/joints.h"

static const kw_curve *piece(kw_vec3 start, kw_vec3 end, kw_control control, kw_vec3 last_tangent)
{
    return shaped((kw_vec3[]){start, end}, (kw_control[]){control, {.tangent = last_tangent}}, 2,
                  kw_fit_defaults());
}

static void check_round(const kw_curve *curve, kw_vec3 centre, double radius)
{
    for (int k = 0; k <= 50; k++)
        NEAR(kw_distance(kw_curve_point(curve, k / 50.0), centre), radius, 1e-12);
}

static const kw_vec3 none = {0, 0, 0};

TEST(every_kind_of_arc_is_exact)
{
    kw_random random = {1};
    for (int trial = 0; trial < 200; trial++) {
        const double first = kw_random_between(&random, 0, 360), way = trial % 2 ? 1 : -1,
                     sweep = way * kw_random_between(&random, 5, 340);
        const kw_vec3 centre = random_point(&random, 3),
                      start = kw_add_scaled(centre, 2, heading(first)),
                      end = kw_add_scaled(centre, 2, heading(first + sweep)),
                      middle = kw_add_scaled(centre, 2, heading(first + sweep / 2));
        const kw_control kinds[] = {{.piece = KW_PIECE_ARC, .tangent = heading(first + 90 * way)},
                                    {.piece = KW_PIECE_ARC},
                                    {.via = middle, .has_via = true},
                                    {.centre = centre, .has_centre = true},
                                    {.arc_radius = 2 * way}};
        for (int k = 0; k < (fabs(sweep) < 175 ? 5 : 3); k++) {
            const kw_curve *arc =
                piece(start, end, kinds[k], k == 1 ? heading(first + sweep + 90 * way) : none);
            check_round(arc, centre, 2);
            NEAR_POINT(kw_curve_point(arc, 0.5), middle, 1e-12);
        }
    }
    NEAR_POINT(
        kw_curve_point(piece(flat(1, 0), flat(-1, 0), (kw_control){.has_centre = true}, none), 0.5),
        flat(0, 1), 1e-15);
    NEAR_POINT(
        kw_curve_point(piece(flat(1, 0), flat(-1, 0), (kw_control){.arc_radius = -1}, none), 0.5),
        flat(0, -1), 1e-15);
}

TEST(three_points_and_arcs_make_a_circle)
{
    kw_fit_options options = kw_fit_defaults();
    options.closed[KW_U] = KW_CLOSED_ALWAYS;
    options.control.piece = KW_PIECE_ARC;
    const kw_curve *curve =
        shaped((kw_vec3[]){{3, 0, 4}, {0, 5, 0}, {-3, 0, -4}}, NULL, 3, options);
    assert_true(kw_curve_is_closed(curve));
    check_round(curve, none, 5);
}

TEST(ellipses_are_exact)
{
    kw_random random = {2};
    for (int trial = 0; trial < 100; trial++) {
        const kw_vec3 centre = random_point(&random, 2), x = kw_normalize(random_point(&random, 1)),
                      y = kw_normalize(kw_cross(x, random_point(&random, 1)));
        const kw_vec3 a = heading(kw_random_between(&random, -15, 15)),
                      b = heading(kw_random_between(&random, 50, 130));
        const kw_curve *arc =
            piece(kw_add_scaled(kw_add_scaled(centre, 4 * a.x, x), a.y, y),
                  kw_add_scaled(kw_add_scaled(centre, 4 * b.x, x), b.y, y),
                  (kw_control){.centre = centre, .has_centre = true, .axis = x}, none);
        for (int k = 0; k <= 50; k++) {
            const kw_vec3 p = kw_sub(kw_curve_point(arc, k / 50.0), centre);
            NEAR(hypot(kw_dot(p, x) / 4, kw_dot(p, y)), 1, 1e-12);
        }
    }
    const kw_curve *quarter =
        piece(flat(3, 0), flat(0, 2), (kw_control){.piece = KW_PIECE_ELLIPSE, .tangent = {0, 1, 0}},
              flat(-1, 0));
    for (int k = 0; k <= 50; k++)
        NEAR(
            hypot(kw_curve_point(quarter, k / 50.0).x / 3, kw_curve_point(quarter, k / 50.0).y / 2),
            1, 1e-12);
}

TEST(conics_meet_their_weights_and_via_points)
{
    kw_control control = {.tangent = {1, -2, 0}, .conic_weight = 1};
    const kw_curve *parabola = piece(flat(-1, 1), flat(2, 4), control, flat(1, 4));
    control = (kw_control){
        .piece = KW_PIECE_CONIC, .tangent = {1, -4, 0}, .via = {1, 1, 0}, .has_via = true};
    const kw_curve *hyperbola = piece(flat(0.5, 2), flat(3, 1.0 / 3), control, flat(9, -1));
    for (int k = 0; k <= 20; k++) {
        const kw_vec3 p = kw_curve_point(parabola, k / 20.0),
                      q = kw_curve_point(hyperbola, k / 20.0);
        NEAR(p.y, p.x * p.x, 1e-13);
        NEAR(q.x * q.y, 1, 1e-13);
    }
    control.conic_weight = 0.4;
    AT_MOST(kw_curve_closest(piece(flat(0, 0), flat(5, 0), control, none), control.via).distance,
            1e-9);
}

TEST(mixed_pieces_meet_smoothly_round_a_closed_curve)
{
    kw_random random = {3};
    kw_fit_options options = kw_fit_defaults();
    options.closed[KW_U] = KW_CLOSED_ALWAYS;
    for (int trial = 0; trial < 300; trial++) {
        kw_vec3 points[9];
        kw_control controls[9] = {0};
        for (int k = 0; k < 9; k++) {
            points[k] = kw_scale(kw_random_between(&random, 1, 1.05), heading(40 * k));
            controls[k].piece =
                k % 2 || k == 8 ? KW_PIECE_CUBIC : (kw_piece)kw_random_between(&random, 0, 5.99);
        }
        controls[3].piece = trial % 2 && !controls[4].piece ? KW_PIECE_ARC : KW_PIECE_CUBIC;
        const kw_curve *curve = shaped(points, controls, 9, options);
        const kw_curve_def def = kw_curve_definition(curve);
        for (size_t k = 0; k < def.size; k++) {
            const joint j = joint_at(curve, def.knots[k]);
            NEAR_POINT(kw_normalize(j.before[1]), kw_normalize(j.after[1]), 1e-9);
        }
        AT_MOST(kw_curve_closest(curve, points[trial % 9]).distance, 1e-9);
    }
}

static const kw_curve *spiral(double first, double last, double weight)
{
    return piece(
        flat(-1, 0), flat(1, 0),
        (kw_control){.piece = KW_PIECE_SPIRAL, .tangent = heading(-first), .conic_weight = weight},
        heading(last));
}

TEST(spirals_have_monotone_curvature_for_all_angles)
{
    kw_random random = {4};
    for (int trial = 0; trial < 2000; trial++) {
        const double most = trial % 3 ? 175 : 60, first = kw_random_between(&random, 2, most),
                     last = kw_random_between(&random, 2, most);
        const kw_curve *curve = spiral(first, last, 0);
        NEAR_POINT(kw_curve_tangent(curve, 0), heading(-first), 1e-9);
        NEAR_POINT(kw_curve_tangent(curve, 1), heading(last), 1e-9);
        double before = 0;
        for (int k = 0; k <= 60; k++) {
            const double own = kw_curve_curvature(curve, (first < last ? k : 60 - k) / 60.0);
            CHECK(own >= before * (1 - 1e-8), "%g and %g give no spiral", first, last);
            before = own;
        }
    }
    check_round(spiral(30, 30, 0), flat(0, sqrt(3)), 2);
    check_round(spiral(90, 90, 0), none, 1);
}

TEST(spirals_have_the_published_values)
{
    const double b = 0.047023, c = 0.514306;
    const kw_curve *conic = spiral(atan2(c, 1 + b) * 180 / M_PI, atan2(c, 1 - b) * 180 / M_PI, 0.9);
    NEAR(kw_curve_curvature(conic, 0), 0.4, 1e-5);
    NEAR(kw_curve_curvature(conic, 1), 0.5, 1e-5);
    const kw_curve *mixed = spiral(30, 80, 0);
    NEAR(1 / kw_curve_curvature(mixed, 1), 0.417990, 1e-6);
    const double at = kw_curve_definition(mixed).knots[3];
    NEAR(kw_curve_curvature(mixed, at - 1e-5), kw_curve_curvature(mixed, at), 1e-7);
}

TEST(pieces_that_cannot_be_made_name_their_row)
{
    const struct {
        kw_control control;
        const char *cause;
    } cases[] = {
        {{.arc_radius = 0.9}, "at least 1,"},
        {{.centre = {0.5, 1, 0}, .has_centre = true}, "the centre is"},
        {{.piece = KW_PIECE_ELLIPSE, .centre = {0, 1, 0}, .has_centre = true}, "one ellipse"},
        {{.piece = KW_PIECE_ARC, .tangent = {-1, 0, 0}}, "straight away"},
        {{.piece = KW_PIECE_CONIC, .tangent = {1, 1, 0}}, "one side"},
        {{.piece = KW_PIECE_CONIC, .tangent = {-2, -1, 0}}, "less than 180"},
        {{.piece = KW_PIECE_SPIRAL, .tangent = {2, -1, 0}, .conic_weight = 3}, "is a spiral for"},
        {{.piece = KW_PIECE_LINE, .arc_radius = 3}, "for an arc"},
        {{.tension = NAN}, "not finite"},
        {{.piece_tension = -1}, "above -1"}};
    for (size_t k = 0; k < COUNT(cases); k++) {
        const kw_points points = {(kw_vec3[]){{-1, 0, 0}, {1, 0, 0}}, .count = 2,
                                  .controls =
                                      (kw_control[]){cases[k].control, {.tangent = {1, 1, 0}}}};
        kw_curve *curve;
        REFUSED(kw_fit_curve(&points, NULL, &curve, NULL, &failure), KW_ERROR_DATA, cases[k].cause);
        assert_non_null(strstr(failure.message, "row 1"));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_of_arc_is_exact),
        cmocka_unit_test(three_points_and_arcs_make_a_circle),
        cmocka_unit_test(ellipses_are_exact),
        cmocka_unit_test(conics_meet_their_weights_and_via_points),
        cmocka_unit_test(mixed_pieces_meet_smoothly_round_a_closed_curve),
        cmocka_unit_test(spirals_have_monotone_curvature_for_all_angles),
        cmocka_unit_test(spirals_have_the_published_values),
        cmocka_unit_test(pieces_that_cannot_be_made_name_their_row),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
