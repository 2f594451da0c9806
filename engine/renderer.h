// What the parts of the renderer share.
#pragma once

#include "camera.h"
#include "programs.h"
#include "sky.h"

/// A model on the GPU.
typedef struct kw_scene {
    kw_shape shape;
    kw_tiling tiling;
    GLuint buffers[KW_UNIT_COLOUR_MAP], textures[KW_UNIT_COLOUR_MAP];
    kw_sky sky; // its cells are freed once they are in the texture
    GLuint sky_texture;
} kw_scene;

struct kw_renderer {
    kw_scene scene;
    kw_program *programs;
    GLuint vertex_array, colour_map;
    int call_vertices; // the most that one draw call may tessellate to
    char device[128];
};

/// A view with every open choice made.
typedef struct kw_frame {
    kw_view view;
    kw_vec3 scale;    // from box coordinates to scene units
    float pixel_size; // drawn pixels along one side of a pixel that is shown
    kw_frame_report report;
    kw_matrices matrices;
} kw_frame;

kw_status kw_frame_plan(const kw_renderer *renderer, const kw_view *view, int width, int height,
                        kw_frame *frame, kw_error *error);

/// Draws one region of the frame into the corner of the bound framebuffer.
kw_status kw_frame_draw(kw_renderer *renderer, kw_frame *frame, const kw_region *region,
                        kw_error *error);
