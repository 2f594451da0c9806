// The kinds of value that a flag can have. Each reader is false unless the text is of its kind.
#pragma once

#include <stdbool.h>

// Each list is in the order of its enumeration.
#define LAYOUTS "height|matrix|cloud|revolution"
#define DATE_ORDERS "dmy|mdy"
#define PARAMETERS "uniform|chord|centripetal|angular|area|x"
#define METRICS "euclidean|affine"
#define KNOT_RULES "uniform|averaged|parameters|de-boor"
#define ENDS "not-a-knot|clamped|bessel|natural|quadratic|multiple|closed"
#define NORMS "l2|l1|linf"
#define DECIMATIONS "wavelets|knots|points"
#define SEEDS "plane|cylinder"
#define METHODS                                                                                    \
    "spline|lines|hermite|cardinal|catmull-rom|kochanek-bartels|b-spline|beta|genetic|evolution|"  \
    "annealing|arcs|conics"
#define PIECES "cubic|line|arc|ellipse|conic|spiral"
#define SHAPES "positive|monotone|convex|piecewise"
#define SLOPES "arithmetic|geometric|harmonic"
#define DETECTORS "auto|ms06|sam06|cs99|rj73|rw75|fd77|bt87|none"
#define OUTLINES "bezier|hermite|quadratic|samapa|teh-chin|marji-siy|wu|optimal"
#define FRAMES "minimal|frenet|upright"
#define COLOURINGS "height|glaze|gaussian|mean|residual|normal|level|zebra|std-error|own"
#define EXTRAS "std-error|prediction-error"
#define COLOUR_MAPS "lagoon|ember|grey|balance"
#define MATERIALS "plastic|clay|glaze|glass|transparent|steel|gold|copper"
#define BACKGROUNDS "light|dark|transparent"
#define SPACINGS "equal|even|odd"
#define VIEWS "front|right|back|left|top|bottom"

typedef bool flag_reader(const char *text, void *field);

/// Takes any text that is not empty, and leaves it to flags_resolve().
flag_reader as_later;

flag_reader as_unit, as_date_order, as_region;

flag_reader as_streaming, as_switch, as_off, as_text, as_texts, as_positive, as_not_negative,
    as_ordinal, as_level, as_size, as_degree, as_counts, as_net, as_smoothing, as_layout,
    as_level_number, as_decimation, as_segments, as_two_bounds, as_metric, as_norm, as_rational,
    as_order, as_closure, as_camera, as_parameter, as_number, as_vector, as_direction, as_two_sizes,
    as_radii, as_scales, as_factors, as_rotation, as_foot, as_flutes, as_yes_or_no, as_colour,
    as_method, as_frames, as_colouring, as_colour_map, as_background, as_spacing, as_range,
    as_contours, as_piece, as_shape, as_extras, as_log, as_line, as_slopes, as_comb, as_aspect,
    as_detector, as_outline, as_material;

/// An axis, such as y; a place, such as z=10; what stays, such as z<10; or A,B,C,D to keep
/// Ax + By + Cz <= D.
struct asked_clip;
bool read_clip(const char *text, struct asked_clip *clip);
