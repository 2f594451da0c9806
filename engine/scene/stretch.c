// How long each axis is drawn. Terrain and graphs have axes in different units, so their stretch is
// chosen to give a readable relief or aspect ratio.
#include "knotwork/proportions.h"
#include "scene/extent.h"

// Relief is height over width. Within this range, unknown axes are taken to share a unit.
static const kw_interval true_relief = {0.05, 0.6};

// Otherwise z is scaled to this relief, or to less if the ground would be steeper than this RMS.
static const double chosen_relief = 0.4, steepest_slope = 0.75;

// Where z is known to compare with x, it is true to scale up to the first relief. Flat ground is
// exaggerated by a round factor, to at most the second.
static const double tallest_true_relief = 2, exaggerated_relief = 0.25;

// The height of the graph of a function, over its width.
static const double graph_aspect = 0.68;

// A graph of one length against another is true to scale if that height is within this range.
static const kw_interval true_graph = {0.1, 2};

// Curves whose x is their parameter, in the xy plane.
static bool is_graph(const kw_model *model, const kw_extent *extent)
{
    bool graph = kw_model_surface_count(model) == 0 && !kw_model_units(model) && extent->flat[2] &&
                 !extent->flat[1];
    for (size_t k = 0; k < 4 * kw_model_curve_count(model) && graph; k++) {
        const kw_curve *curve = kw_model_curve(model, k / 4);
        const kw_interval domain = kw_curve_domain(curve);
        const double t = domain.min + (domain.max - domain.min) * (double)(k % 4) / 3;
        graph = fabs(kw_curve_point(curve, t).x - t) <= 1e-6 * extent->half.x;
    }
    return graph;
}

// The RMS slope between samples, if the relief were 1.
static double roughness(const kw_extent *extent, kw_vec3 footprint)
{
    double sum = 0;
    for (size_t k = 1; k < extent->sample_count; k++) {
        const kw_vec3 step =
            kw_times(footprint, kw_sub(extent->samples[k], extent->samples[k - 1]));
        const double run = step.x * step.x + step.y * step.y;
        sum += run > 0 ? 2 * step.z * step.z / run : 0;
    }
    return sqrt(sum / (double)extent->sample_count);
}

// The largest of 1, 2, 3 or 5 times a power of ten that is at most the value.
static double round_down(double value)
{
    const double power = pow(10, floor(log10(value))), share = value / power;
    return power * (share >= 5 ? 5 : share >= 3 ? 3 : floor(kw_greater(share, 1)));
}

static double terrain_z_scale(const kw_extent *extent, double y_scale)
{
    const kw_vec3 half = extent->half;
    const kw_axis_ratio z = extent->true_z;
    const double width = kw_greater(half.x, y_scale * half.y), relief = z.ratio * half.z / width;
    const bool known = z.likeness == KW_LIKENESS_ALIKE,
               plausible = z.likeness == KW_LIKENESS_UNKNOWN && y_scale == extent->true_y.ratio;
    if (extent->flat[2] || ((known || plausible) && relief >= true_relief.min &&
                            relief <= (known ? tallest_true_relief : true_relief.max)))
        return z.ratio;
    const double rough = roughness(extent, (kw_vec3){half.x / width, y_scale * half.y / width, 1});
    const double chosen = kw_clamp(steepest_slope / rough, true_relief.min, chosen_relief);
    return known ? z.ratio * round_down(kw_lesser(chosen, exaggerated_relief) / relief)
                 : chosen / relief;
}

static double other_y_scale(const kw_model *model, const kw_extent *extent)
{
    const kw_axis_ratio y = extent->true_y;
    const double height = y.ratio * extent->half.y / extent->half.x;
    const bool fills =
        y.likeness == KW_LIKENESS_UNLIKE ||
        (is_graph(model, extent) && !(y.likeness == KW_LIKENESS_ALIKE && height >= true_graph.min &&
                                      height <= true_graph.max));
    return fills && !extent->flat[0] && !extent->flat[1]
               ? graph_aspect * extent->half.x / extent->half.y
               : y.ratio;
}

static kw_box box_of(const kw_extent *extent)
{
    return (kw_box){kw_sub(extent->centre, extent->half), kw_add(extent->centre, extent->half)};
}

static kw_vec3 stretch_with(const kw_extent *extent, double y_scale)
{
    if (extent->terrain)
        return (kw_vec3){1, y_scale, terrain_z_scale(extent, y_scale)};
    const bool fills = extent->true_z.likeness == KW_LIKENESS_UNLIKE && !extent->flat[2];
    return (kw_vec3){1, y_scale,
                     fills ? graph_aspect * extent->half.x / extent->half.z : extent->true_z.ratio};
}

// A model with units is an object, whatever its labels say.
void kw_extent_choose_stretch(kw_extent *extent, const kw_model *model)
{
    const kw_axes *axes = kw_model_units(model) ? NULL : kw_model_axes(model);
    extent->true_y = kw_axes_compare(axes, 1, box_of(extent));
    extent->true_z = kw_axes_compare(axes, 2, box_of(extent));
    if (!extent->terrain && !is_graph(model, extent) &&
        extent->half.z < 1e-9 * kw_length(extent->half)) {
        extent->flat[2] = true; // or rounding errors would be coloured
        extent->half.z = kw_length(extent->half);
    }
    extent->stretch =
        stretch_with(extent, extent->terrain ? kw_model_y_scale(model, box_of(extent), 0)
                                             : other_y_scale(model, extent));
}

kw_vec3 kw_extent_stretch(const kw_extent *extent, const kw_model *model, double aspect,
                          double z_scale)
{
    kw_vec3 stretch = extent->stretch;
    if (aspect != 0 && !extent->flat[0] && !extent->flat[1])
        stretch = stretch_with(extent, kw_model_y_scale(model, box_of(extent), aspect));
    if (z_scale > 0)
        stretch.z = z_scale * extent->true_z.ratio;
    return stretch;
}

kw_vec3 kw_extent_scene_scale(const kw_extent *extent, kw_vec3 stretch)
{
    const kw_vec3 sides = kw_times(stretch, extent->half);
    const kw_vec3 spanned =
        kw_times(sides, (kw_vec3){!extent->flat[0], !extent->flat[1], !extent->flat[2]});
    const kw_vec3 scale = kw_scale(1 / kw_length(spanned), sides);
    // The floor keeps the matrices invertible in floats.
    return (kw_vec3){kw_clamp(scale.x, 1e-7, 1), kw_clamp(scale.y, 1e-7, 1),
                     kw_clamp(scale.z, 1e-7, 1)};
}
