// Lines and conics as exact splines (Piegl and Tiller, The NURBS Book, chapter 7).
//
// A conic arc is a rational quadratic Bezier curve. Its control points are its ends and the apex,
// where the end tangents meet. A circular arc of angle a has the weights 1, cos(a / 2) and 1.
// Longer arcs are cut into spans of at most 90 degrees, and an ellipse is a circle's affine image.
#include "spline/conic.h"

#include "base/space.h"
#include "knotwork/construct.h"

kw_status kw_spline_line(kw_vec3 start, kw_vec3 end, kw_spline *line, kw_error *error)
{
    KW_TRY(kw_spline_allocate_rows(2, 1, false, line, error));
    line->points[0] = start;
    line->points[1] = end;
    return KW_OK;
}

kw_status kw_spline_ellipse(kw_vec3 centre, kw_vec3 first, kw_vec3 second, double angle,
                            kw_spline *arc, kw_error *error)
{
    const kw_index spans = (kw_index)kw_clamp(ceil(angle / 90 - 1e-9), 1, 4);
    const double step = angle / (double)spans;
    double knots[12];
    kw_basis basis = {2, 2 * spans + 1, knots};
    for (kw_index k = 1; k < spans; k++)
        knots[2 * k + 1] = knots[2 * k + 2] = (double)k / (double)spans;
    kw_basis_set_ends(&basis, (kw_interval){0, 1});
    KW_TRY(kw_spline_allocate_curve(&basis, true, arc, error));
    for (kw_index k = 0; k < basis.count; k++) {
        // The apex of a span is the sum of its ends over 1 + cos(step), which is exact for 90.
        const kw_index before = k / 2, after = (k + 1) / 2;
        const kw_vec2 a = kw_turn(step * (double)before), b = kw_turn(step * (double)after);
        const double scale = 1 / (1 + (k % 2 ? kw_turn(step).x : 1));
        arc->points[k] = kw_add_scaled(kw_add_scaled(centre, scale * (a.x + b.x), first),
                                       scale * (a.y + b.y), second);
        arc->weights[k] = k % 2 ? sqrt((1 + kw_turn(step).x) / 2) : 1;
    }
    return KW_OK;
}

kw_status kw_spline_conic(kw_vec3 start, kw_vec3 apex, kw_vec3 end, double weight, kw_spline *conic,
                          kw_error *error)
{
    KW_TRY(kw_spline_allocate_curve(&(kw_basis){2, 3, (double[]){0, 0, 0, 1, 1, 1}}, true, conic,
                                    error));
    for (int k = 0; k < 3; k++) {
        conic->points[k] = k == 0 ? start : k == 1 ? apex : end;
        conic->weights[k] = k == 1 ? weight : 1;
    }
    return KW_OK;
}

double kw_roundest_weight(kw_vec3 start, kw_vec3 apex, kw_vec3 end)
{
    return kw_distance(start, end) / M_SQRT2 /
           hypot(kw_distance(start, apex), kw_distance(end, apex));
}

// A flat arc is made without its centre, which is far away.
kw_status kw_spline_arc(kw_vec3 start, kw_vec3 tangent, kw_vec3 end, kw_spline *arc,
                        kw_error *error)
{
    const kw_vec3 chord = kw_sub(end, start);
    const double angle = kw_angle(tangent, chord), half = kw_length(chord) / 2;
    if (angle <= M_PI / 4)
        return kw_spline_conic(start, kw_add_scaled(start, half / cos(angle), tangent), end,
                               cos(angle), arc, error);
    const double radius = half / sin(angle);
    const kw_vec3 inward = kw_scale(radius, kw_normalize(kw_reject(chord, tangent)));
    KW_TRY(kw_spline_ellipse(kw_add(start, inward), kw_scale(-1, inward), kw_scale(radius, tangent),
                             angle * 360 / M_PI, arc, error));
    arc->points[0] = start;
    arc->points[arc->basis[KW_U].count - 1] = end;
    return KW_OK;
}

static kw_status check_points(kw_vec3 a, kw_vec3 b, kw_vec3 c, kw_error *error)
{
    if (!kw_point_in_range(a) || !kw_point_in_range(b) || !kw_point_in_range(c))
        return KW_FAIL(error, KW_ERROR_DATA, "coordinates must be within +-%g", KW_MAX_COORDINATE);
    return KW_OK;
}

kw_status kw_curve_line(kw_vec3 start, kw_vec3 end, kw_curve **curve, kw_error *error)
{
    KW_REQUIRE_RESULT(curve, error);
    KW_TRY(check_points(start, end, end, error));
    kw_spline line;
    KW_TRY(kw_spline_line(start, end, &line, error));
    return kw_curve_wrap(&line, curve, error);
}

kw_status kw_curve_ellipse(kw_vec3 centre, kw_vec3 first, kw_vec3 second, double angle,
                           kw_curve **curve, kw_error *error)
{
    KW_REQUIRE_RESULT(curve, error);
    KW_TRY(check_points(centre, first, second, error));
    if (!(angle > 0 && angle <= 360))
        return KW_FAIL(error, KW_ERROR_ARGUMENT,
                       "`kw_curve_ellipse.angle` is %g; it must be above 0 and at most 360", angle);
    if (kw_length(kw_cross(kw_normalize(first), kw_normalize(second))) == 0)
        return KW_FAIL(error, KW_ERROR_DATA, "the two radii of an ellipse must span a plane");
    kw_spline arc;
    KW_TRY(kw_spline_ellipse(centre, first, second, angle, &arc, error));
    return kw_curve_wrap(&arc, curve, error);
}

kw_status kw_curve_arc(kw_vec3 start, kw_vec3 via, kw_vec3 end, bool whole, kw_curve **curve,
                       kw_error *error)
{
    KW_REQUIRE_RESULT(curve, error);
    KW_TRY(check_points(start, via, end, error));
    const kw_vec3 a = kw_sub(via, start), b = kw_sub(end, start), cross = kw_cross(a, b);
    const double bend = kw_angle(a, kw_sub(end, via));
    if (kw_length(cross) <= 1e-8 * kw_length(a) * kw_length(b)) {
        if (whole || bend > 1 || kw_length(b) == 0)
            return KW_FAIL(error, KW_ERROR_DATA,
                           "the three points are in a row, so no circle passes through them");
        return kw_curve_line(start, end, curve, error);
    }
    const kw_vec3 normal = kw_normalize(cross);
    const kw_vec3 first =
        kw_scale(0.5 / kw_length(cross),
                 kw_cross(normal, kw_sub(kw_scale(kw_dot(a, a), b), kw_scale(kw_dot(b, b), a))));
    KW_TRY(kw_curve_ellipse(kw_sub(start, first), first, kw_cross(normal, first),
                            whole ? 360 : bend * 360 / M_PI, curve, error));
    const kw_spline *arc = &(*curve)->spline;
    arc->points[0] = start;
    arc->points[arc->basis[KW_U].count - 1] = whole ? start : end;
    return KW_OK;
}

kw_status kw_curve_conic(kw_vec3 start, kw_vec3 apex, kw_vec3 end, double weight, kw_curve **curve,
                         kw_error *error)
{
    KW_REQUIRE_RESULT(curve, error);
    KW_TRY(check_points(start, apex, end, error));
    if (kw_distance(start, end) == 0)
        return KW_FAIL(error, KW_ERROR_DATA, "the ends of a conic must differ");
    if (weight == 0)
        weight = kw_roundest_weight(start, apex, end);
    const kw_curve_def def = {2, 3, (const double[]){0, 0, 0, 1, 1, 1},
                              (const kw_vec3[]){start, apex, end}, (const double[]){1, weight, 1}};
    return kw_curve_create(&def, curve, error);
}

kw_status kw_spline_plane(const kw_affine *frame, kw_box box, kw_spline *plane, kw_error *error)
{
    const kw_vec3 margin = kw_scale(0.01, kw_sub(box.max, box.min)), low = kw_sub(box.min, margin),
                  high = kw_add(box.max, margin);
    KW_TRY(kw_spline_allocate((const kw_basis[]){{1, 2, (double[]){low.x, low.x, high.x, high.x}},
                                                 {1, 2, (double[]){low.y, low.y, high.y, high.y}}},
                              false, plane, error));
    for (int k = 0; k < 4; k++)
        plane->points[k] =
            kw_affine_point(frame, (kw_vec3){k > 1 ? high.x : low.x, k % 2 ? high.y : low.y, 0});
    return KW_OK;
}
