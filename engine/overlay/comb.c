// Curvature combs. A tooth points away from the centre of curvature, with a length in proportion to
// the curvature. Teeth are evenly spaced in a measure that adds turning to arc length, so tight
// bends get more. Lengths are scaled by their 95th percentile, so that one cusp cannot shrink the
// rest.
#include "overlay/comb.h"

#include "scene/ranges.h"

#include <stdlib.h>

enum { STEPS_PER_TOOTH = 8, TEETH_PER_DIAGONAL = 110, ROUGH_STEPS = 64 };

// Nearly all teeth are shorter than this share of the model's diagonal, and none is over twice it.
static const double usual_length = 0.09;

typedef struct comb_curve {
    const kw_extent *extent;
    kw_affine map; // from its box coordinates to scene units
    const kw_curve *curve;
    double diagonal;
} comb_curve;

// Each span gets an equal share of the steps.
static double parameter_at(const comb_curve *c, double share)
{
    const kw_curve_def def = kw_curve_definition(c->curve);
    const double place = share * (double)(def.size - (size_t)def.degree),
                 *knots = def.knots + def.degree + (size_t)place;
    size_t low = 0, high = 1;
    const double *first = def.knots + def.degree, *last = def.knots + def.size;
    if (knots >= last)
        return *last;
    // The empty spans at a repeated knot give their steps to the span that follows them.
    while (knots - low > first && knots[-(ptrdiff_t)low - 1] == *knots)
        low++;
    while (knots + high < last && knots[high] == *knots)
        high++;
    return *knots +
           (knots[high] - *knots) * ((double)low + place - floor(place)) / (double)(low + high);
}

static kw_vec3 drawn_at(const comb_curve *c, double t)
{
    return kw_affine_point(&c->map, kw_extent_to_box(c->extent, kw_curve_point(c->curve, t)));
}

static kw_vec3 drawn_way(const comb_curve *c, kw_vec3 way)
{
    return kw_affine_vector(&c->map, kw_over(way, c->extent->half));
}

// Arc length plus a multiple of the turn: about the distance between the tips of short teeth.
static double step_length(const comb_curve *c, double from, double to)
{
    return kw_distance(drawn_at(c, from), drawn_at(c, to)) +
           0.6 * usual_length * c->diagonal *
               kw_distance(kw_normalize(drawn_way(c, kw_curve_tangent(c->curve, from))),
                           kw_normalize(drawn_way(c, kw_curve_tangent(c->curve, to))));
}

static double length_of(const comb_curve *c, size_t steps)
{
    double length = 0;
    for (size_t k = 0; k < steps; k++)
        length += step_length(c, parameter_at(c, (double)k / (double)steps),
                              parameter_at(c, (double)(k + 1) / (double)steps));
    return length;
}

// Points away from the centre of curvature.
static kw_vec3 curvature_at(const comb_curve *c, double t)
{
    kw_vec3 d[3];
    kw_curve_derivatives(c->curve, t, 2, d, NULL);
    const kw_vec3 speed = drawn_way(c, d[1]), way = kw_normalize(speed);
    const kw_vec3 bend =
        kw_scale(1 / kw_dot(speed, speed), kw_cross(way, kw_cross(way, drawn_way(c, d[2]))));
    return kw_point_in_range(bend) && kw_length(bend) > 1e-7 ? bend : (kw_vec3){0, 0, 0};
}

// Writes the curvature vectors in place of the tips, and then the roots. set_lengths makes the
// tips.
static void place_teeth(const comb_curve *c, size_t teeth, kw_vec3 *points)
{
    const size_t steps = STEPS_PER_TOOTH * teeth;
    const double gap = length_of(c, steps) / (double)(teeth - 1);
    double t[2] = {parameter_at(c, 0), parameter_at(c, 0)}, passed[2] = {0, 0};
    for (size_t n = 0, k = 0; n < teeth; n++) {
        while (passed[1] < gap * (double)n && k < steps) {
            t[0] = t[1];
            t[1] = parameter_at(c, (double)++k / (double)steps);
            passed[0] = passed[1];
            passed[1] += step_length(c, t[0], t[1]);
        }
        const double at =
            t[0] +
            (t[1] - t[0]) * kw_lesser((gap * (double)n - passed[0]) / (passed[1] - passed[0]), 1);
        points[n] = curvature_at(c, at);
        points[teeth + n] = drawn_at(c, at);
    }
}

static bool set_lengths(kw_combs *combs, kw_vec3 scale, double length)
{
    kw_vec2 *sizes = calloc(KW_MOST_TEETH, sizeof *sizes);
    if (!sizes)
        return false;
    size_t count = 0;
    for (size_t k = 0; k < combs->count; count += combs->teeth[k++])
        for (size_t n = 0; n < combs->teeth[k]; n++)
            sizes[count + n] = (kw_vec2){kw_length(combs->points[2 * count + n]), 1};
    const double usual = kw_magnitude_quantile(sizes, count, 0.95);
    free(sizes);
    kw_vec3 *tip = combs->points;
    for (size_t k = 0; k < combs->count; tip += combs->teeth[k++])
        for (size_t n = 0; n < combs->teeth[k]; n++, tip++) {
            kw_vec3 *root = tip + combs->teeth[k];
            const double own = usual > 0 ? length * kw_lesser(kw_length(*tip) / usual, 2) : 0;
            *tip = kw_over(kw_add_scaled(*root, own, kw_normalize(*tip)), scale);
            *root = kw_over(*root, scale);
        }
    return true;
}

static void add_combs(kw_combs *combs, comb_curve c, const kw_model *model, size_t curves)
{
    for (size_t k = 0; k < kw_model_curve_count(model) && combs->count < curves; k++) {
        c.curve = kw_model_curve(model, k);
        const size_t room = KW_MOST_TEETH / curves,
                     teeth = (size_t)kw_clamp(TEETH_PER_DIAGONAL * length_of(&c, ROUGH_STEPS) /
                                                  c.diagonal,
                                              4, (double)room);
        place_teeth(&c, teeth, combs->points + combs->point_count);
        combs->teeth[combs->count++] = teeth;
        combs->point_count += 2 * teeth;
    }
}

kw_combs *kw_combs_make(const kw_frame *frame)
{
    kw_combs *combs = calloc(1, sizeof *combs);
    if (!combs)
        return NULL;
    const double diagonal =
        2 * kw_length(kw_times(frame->scale, kw_extent_unit_box(frame->extent).max));
    const kw_affine to_scene = kw_affine_scaling(frame->scale, (kw_vec3){0, 0, 0});
    size_t curves = 0;
    KW_FOR_PLACINGS (object, placing, frame->scene)
        curves += kw_model_curve_count(placing->part->model);
    KW_FOR_PLACINGS (object, placing, frame->scene) {
        const kw_affine to_box =
            kw_extent_after(frame->extent, kw_part_to_scene(object, placing, placing->part));
        add_combs(combs,
                  (comb_curve){&placing->part->extent, kw_affine_after(to_scene, to_box),
                               .diagonal = diagonal},
                  placing->part->model, curves < KW_MOST_COMBS ? curves : KW_MOST_COMBS);
    }
    if (set_lengths(combs, frame->scale, frame->view.comb * usual_length * diagonal))
        return combs;
    free(combs);
    return NULL;
}
