// Fitting with controls, and looking at the joints of the result.
#pragma once

#include "support/shapes.h"

static inline kw_fit_options even(kw_family family)
{
    kw_fit_options options = kw_fit_defaults();
    options.family = family;
    options.parameters[KW_U] = KW_PARAMETERS_UNIFORM;
    return options;
}

static inline const kw_curve *shaped(const kw_vec3 *points, const kw_control *controls,
                                     size_t count, kw_fit_options options)
{
    kw_curve *curve;
    OK(kw_fit_curve(&(kw_points){points, .count = count, .controls = controls}, &options, &curve,
                    NULL, &failure));
    return keep_curve(curve);
}

/// The point and two derivatives on each side of a parameter. The ends of the domain are
/// neighbours.
typedef struct joint {
    kw_vec3 before[3], after[3];
} joint;

static inline joint joint_at(const kw_curve *curve, double t)
{
    const kw_interval domain = kw_curve_domain(curve);
    const kw_curve_def def = kw_curve_definition(curve);
    for (size_t k = 0; k <= def.size; k++)
        t = fabs(def.knots[k] - t) < 1e-12 ? def.knots[k] : t;
    joint j;
    OK(kw_curve_derivatives(curve, t > domain.min ? nextafter(t, -INFINITY) : domain.max, 2,
                            j.before, &failure));
    OK(kw_curve_derivatives(curve, t < domain.max ? t : domain.min, 2, j.after, &failure));
    return j;
}

static inline kw_vec3 flat(double x, double y)
{
    return xyz(x, y, 0);
}

static inline kw_vec3 heading(double degrees)
{
    return flat(cos(degrees * M_PI / 180), sin(degrees * M_PI / 180));
}
