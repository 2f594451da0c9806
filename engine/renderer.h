// The renderer, which owns the state of every stage. Each folder includes and calls only those
// before it here: gl, scene, shade, tessellate, overlay. Only the files at this level see them all.
#pragma once

#include "overlay/canvas.h"
#include "tessellate/submit.h"

/// Where transparent layers are drawn, one at a time.
typedef struct kw_layers {
    GLuint framebuffers[2]; // for a layer, and for those in front of it
    GLuint colours[2], depths[2];
    GLuint query;
    int size[2];
} kw_layers;

/// The latest frame that was drawn, which serves again if nothing has changed.
typedef struct kw_latest {
    unsigned char *key;  // all that its view holds and points to, and then room for the next one's
    size_t length, room; // the length is 0 if the lists are no longer that frame's
    size_t next_length;
    size_t revision; // of the scene
    kw_frame frame;
} kw_latest;

struct kw_renderer {
    kw_scene scene;
    kw_draw_list list; // of the latest frame
    kw_plan plan;
    kw_grids grids;
    kw_latest latest;
    kw_layers layers;
    kw_strokes strokes;
    kw_texture_buffer comb_buffer;
    kw_programs programs;
    GLuint vertex_array, counter, colour_map;
    int call_vertices; // the most that one draw call may tessellate to
    char device[128];
};

kw_status kw_view_check(const kw_view *view, int width, int height, kw_error *error);

/// Checks the view, and frames the scene if the camera does not. With `shared`, its depths suit a
/// buffer that others draw into. The frame's region is then the whole picture.
kw_status kw_frame_plan(const kw_renderer *renderer, const kw_view *view, int width, int height,
                        bool shared, kw_frame *frame, kw_error *error);

/// Lists and uploads the frame's instances and patches. `reuse` is as for kw_plan_make.
kw_status kw_frame_prepare_patches(kw_renderer *renderer, kw_frame *frame, bool reuse,
                                   kw_error *error);

/// That, and all else that the regions of the frame share.
kw_status kw_frame_prepare(kw_renderer *renderer, kw_frame *frame, bool reuse, kw_error *error);

/// kw_frame_plan for a frame, unless the latest one has this view and scene. Then that is given,
/// and `prepared` is true.
kw_status kw_frame_recall(kw_renderer *renderer, const kw_view *view, int width, int height,
                          kw_frame *frame, bool *prepared, kw_error *error);

/// Keeps the frame that was just recalled and prepared.
void kw_frame_remember(kw_renderer *renderer, const kw_frame *frame);

/// Draws the frame's region into its output.
kw_status kw_frame_draw(kw_renderer *renderer, kw_frame *frame, kw_error *error);

/// Makes the frame's output the one in use, with its test of depth.
void kw_frame_use_output(const kw_frame *frame);

/// One stage of the plan. If `counted`, its triangles are added to the report.
kw_status kw_frame_submit(kw_renderer *renderer, kw_frame *frame, kw_stage stage, bool counted,
                          kw_error *error);

kw_pass kw_renderer_pass(kw_renderer *renderer, kw_stage stage);
void kw_frame_report_to(kw_renderer *renderer, const kw_frame *frame, kw_frame_report *report);

/// Draws what is transparent over the frame's output.
kw_status kw_layers_draw(kw_renderer *renderer, kw_frame *frame, kw_error *error);
void kw_layers_free(kw_layers *layers);
