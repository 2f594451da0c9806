// Cutting tiles into patches, and patches into draw calls.
#pragma once

#include "renderer.h"

/// The most vertices that one draw call may tessellate to on this device.
int kw_patches_call_limit(const char *device);

/// Segments per span at which the scene has about one triangle for each of so many pixels.
double kw_patches_choose_level(const kw_tiling *tiling, double pixels);

double kw_patches_count_triangles(const kw_tiling *tiling, double level);

/// One trip of the scene through the shaders.
typedef struct kw_pass {

    int call_vertices; // 0 for the device's limit

    /// If set, is called in place of glDrawArrays, with a program that writes kw_captured.
    void (*capture)(void *context, GLint first_patch, GLsizei patches);
    void *context;
} kw_pass;

kw_status kw_patches_submit(kw_renderer *renderer, kw_frame *frame, const kw_pass *pass,
                            kw_error *error);
