// Gauss-Newton steps towards the nearest point, each halved until it brings the point closer.
#include "spline/evaluate.h"
#include "spline/search.h"

enum { MOST_STEPS = 24 };

// A direction that is pressed against the edge of its range is held there.
static kw_vec2 step_from(const kw_vec3 *d, kw_vec3 target, kw_vec2 at, const kw_interval range[2])
{
    const kw_vec3 miss = kw_sub(target, d[0]), slope[2] = {d[2], d[1]};
    const double t[2] = {at.x, at.y};
    double pull[2], square[2], mixed = kw_dot(slope[0], slope[1]);
    for (int k = 0; k < 2; k++) {
        pull[k] = kw_dot(miss, slope[k]);
        square[k] = (1 + 1e-9) * kw_dot(slope[k], slope[k]);
        if (square[k] == 0 || (pull[k] < 0 ? t[k] <= range[k].min : t[k] >= range[k].max)) {
            pull[k] = mixed = 0;
            square[k] = 1;
        }
    }
    const double determinant = square[0] * square[1] - mixed * mixed;
    return (kw_vec2){(pull[0] * square[1] - pull[1] * mixed) / determinant,
                     (pull[1] * square[0] - pull[0] * mixed) / determinant};
}

kw_surface_hit kw_spline_project(const kw_spline *spline, kw_vec3 target, kw_vec2 start,
                                 const kw_interval range[2])
{
    kw_surface_hit best = {start.x, start.y, .distance = INFINITY};
    kw_vec2 step = {0, 0};
    for (int k = 0; k < MOST_STEPS; k++) {
        const kw_vec2 at = {kw_clamp(best.u + step.x, range[0].min, range[0].max),
                            kw_clamp(best.v + step.y, range[1].min, range[1].max)};
        const kw_place place = kw_spline_locate(spline, at.x, at.y);
        kw_vec3 d[4];
        kw_spline_derivatives(spline, &place, 1, d);
        const double distance = kw_distance(d[0], target), gain = best.distance - distance;
        if (gain > 0) {
            best = (kw_surface_hit){at.x, at.y, d[0], distance};
            step = step_from(d, target, at, range);
        } else {
            step = (kw_vec2){step.x / 2, step.y / 2};
        }
        if (fabs(gain) <= 1e-5 * distance)
            break;
    }
    return best;
}
