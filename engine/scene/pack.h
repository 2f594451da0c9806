// A model laid out for the shaders: control points, a record for each knot span, and trims.
#pragma once

#include "gl/programs.h"
#include "scene/extent.h"

#include <stdint.h>

/// One direction of a spline. Empty spans are left out.
typedef struct kw_span_table {
    int32_t spans, first_record, record_texels;
    double *edges;  // the parameters where spans start, and then the end; it owns the next two
    int32_t *knots; // for each span, the index of its first knot
    bool *breaks;   // for each edge, whether tiles must end there
    bool kinked;    // there are too many creases for tiles to end at each
    bool closed;
} kw_span_table;

/// A surface or a curve of the renderer's own copy of the model.
typedef struct kw_gpu_spline {
    kw_surface *surface; // NULL for a curve
    const kw_curve *curve;
    kw_surface_def def;
    kw_variant variant;
    int32_t outside; // as kw_model_find_outsides has it
    uint32_t place;  // along a curve that fills the model's box
    int32_t net[4];  // first control point, row length, index among the surfaces, first trim texel
    kw_span_table span_tables[2];
    struct kw_derivative_bounds *blocks; // NULL until they are needed
} kw_gpu_spline;

typedef struct kw_texel {
    float x, y, z, w;
} kw_texel;

typedef struct kw_texels {
    kw_texel *items;
    size_t count, room;
} kw_texels;

typedef struct kw_gpu_splines {
    kw_gpu_spline *items; // those of one variant are together, and within that near ones
    size_t count;
    size_t *order; // the item of each surface, and then of each curve
    kw_texels points, records, trims;
} kw_gpu_splines;

/// `outsides` has one for each surface. Free the splines even after a failure.
kw_status kw_gpu_splines_make(kw_model *model, const kw_extent *extent, const signed char *outsides,
                              kw_gpu_splines *splines, kw_error *error);

/// Frees the arrays that only the GPU reads.
void kw_gpu_splines_drop_uploaded(kw_gpu_splines *splines);
void kw_gpu_splines_free(kw_gpu_splines *splines);

kw_texel kw_texel_at(const kw_extent *extent, kw_vec3 point);

/// Weights are uploaded as shares of the heaviest.
double kw_heaviest_weight(const kw_surface_def *def);
kw_texel kw_control_texel(const kw_surface_def *def, const kw_extent *extent, size_t index,
                          double heaviest);

/// The parameter at a place that is counted in spans.
double kw_span_table_parameter(const kw_span_table *table, double place);
kw_vec3 kw_gpu_spline_point(const kw_gpu_spline *spline, double u, double v);
