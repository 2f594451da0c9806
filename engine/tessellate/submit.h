// Sending a plan through the shaders, in draw calls that suit the device.
#pragma once

#include "tessellate/grids.h"

/// The most vertices that one draw call may tessellate to on this device.
int kw_patches_call_limit(const char *device);

/// One trip of the scene through the shaders.
typedef struct kw_pass {
    kw_stage stage;
    kw_programs *programs;
    GLuint colour_map;
    const kw_draw_list *list;
    const kw_plan *plan;
    kw_grids *grids;
    int call_vertices;
    bool counted;     // grids add their triangles to the report
    bool specialises; // it may take the time to build a program that only makes later passes faster

    /// When capturing, is called before each draw call, and again after it.
    void (*capture)(void *context, bool after);
    void *context;
} kw_pass;

/// A vertex array must be bound.
kw_status kw_patches_submit(const kw_pass *pass, kw_frame *frame, kw_error *error);
