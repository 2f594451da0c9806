// The points that a model was fitted to, and their residuals.
#pragma once

#include "scene/pack.h"

/// The points that a model was fitted to.
typedef struct kw_data {
    kw_vec3 *points;
    size_t count;
    kw_affine to_model; // from the box coordinates in which they are uploaded
    kw_box box;         // in those
    kw_texture_buffer buffer;
    GLuint residuals;      // a texture over the surface's domain; 0 until it is needed
    double usual_residual; // nearly all are smaller
} kw_data;

/// Copies and uploads the points that have a place on the axes. Free the data even after a failure.
kw_status kw_data_make(const kw_vec3 *points, size_t count, const kw_axes *axes,
                       const kw_extent *extent, kw_data *data, kw_error *error);
void kw_data_free(kw_data *data);

/// Makes the texture of residuals, unless it is made already.
kw_status kw_data_prepare_residuals(kw_data *data, const kw_model *model, kw_error *error);
