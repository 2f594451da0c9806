// Drawing a frame: what is behind the scene, the scene, and what is in front of it.
#include "common/clock.h"
#include "common/try.h"
#include "overlay/chart.h"
#include "overlay/markers.h"
#include "renderer.h"
#include "shade/colouring.h"
#include "shade/studio.h"
#include "shade/uniforms.h"

#include <string.h>

kw_status kw_frame_prepare_patches(kw_renderer *renderer, kw_frame *frame, bool reuse,
                                   kw_error *error)
{
    renderer->latest.length = 0;
    KW_TRY(kw_draw_list_gather(&renderer->list, frame, error));
    KW_TRY(kw_draw_list_upload(&renderer->list, frame, error));
    KW_TRY(kw_plan_make(&renderer->plan, &renderer->list, frame, reuse, error));
    return frame->view.back_end == KW_BACK_END_GRIDS
               ? kw_grids_make(&renderer->grids, &renderer->plan, &renderer->list, frame, error)
               : KW_OK;
}

kw_status kw_frame_prepare(kw_renderer *renderer, kw_frame *frame, bool reuse, kw_error *error)
{
    KW_TRY(kw_frame_prepare_patches(renderer, frame, reuse, error));
    KW_TRY(kw_colouring_prepare(frame, error));
    KW_TRY(kw_chart_prepare(&renderer->strokes, frame, error));
    frame->report.plan_seconds = kw_clock() - frame->started;
    return KW_OK;
}

kw_pass kw_renderer_pass(kw_renderer *renderer, kw_stage stage)
{
    return (kw_pass){stage,
                     &renderer->programs,
                     renderer->colour_map,
                     &renderer->list,
                     &renderer->plan,
                     &renderer->grids,
                     .call_vertices = renderer->call_vertices};
}

static bool is_reversed(const kw_frame *frame)
{
    return frame->lens.reversed != (frame->output.depth_range[0] > frame->output.depth_range[1]);
}

void kw_frame_use_output(const kw_frame *frame)
{
    kw_gl_output_use(&frame->output);
    glDepthFunc(is_reversed(frame) ? GL_GEQUAL : GL_LEQUAL);
    glFrontFace(kw_lens_mirrors(&frame->lens) ? GL_CW : GL_CCW);
}

static void clear(const kw_frame *frame)
{
    const kw_view *view = &frame->view;
    const float opacity = view->plain || view->background == KW_BACKGROUND_TRANSPARENT ? 0 : 1;
    const kw_vec3 paper = kw_scale(opacity, kw_view_background(view));
    kw_gl_output_clear(&frame->output,
                       (const float[]){(float)paper.x, (float)paper.y, (float)paper.z, opacity},
                       frame->lens.reversed ? 0 : 1);
}

kw_status kw_frame_submit(kw_renderer *renderer, kw_frame *frame, kw_stage stage, bool counted,
                          kw_error *error)
{
    kw_pass pass = kw_renderer_pass(renderer, stage);
    const bool first = frame->region.origin[0] + frame->region.origin[1] == 0;
    pass.specialises = first && (counted || stage != KW_STAGE_LAYER);
    // Reading the count waits for the device, so it is taken only if it is wanted. At a fixed
    // level, every region draws the whole scene.
    const bool repeated =
        (frame->view.level > 0 || frame->view.back_end == KW_BACK_END_GRIDS) && !first;
    pass.counted = counted && frame->counted && !repeated;
    if (!pass.counted || frame->view.back_end == KW_BACK_END_GRIDS ||
        kw_gl_is_querying(GL_PRIMITIVES_GENERATED))
        return kw_patches_submit(&pass, frame, error);
    glBeginQuery(GL_PRIMITIVES_GENERATED, renderer->counter);
    const kw_status status = kw_patches_submit(&pass, frame, error);
    glEndQuery(GL_PRIMITIVES_GENERATED);
    GLuint triangles = 0;
    glGetQueryObjectuiv(renderer->counter, GL_QUERY_RESULT, &triangles);
    frame->report.triangles += triangles;
    return status;
}

// Faces make way for the edges on them by their slope, so a thin wall that faces the eye still
// hides the edges behind it.
static kw_status draw_opaque(kw_renderer *renderer, kw_frame *frame, kw_error *error)
{
    const float reach =
        frame->pixel_size * (float)(KW_EDGE_WIDTH + kw_lesser(frame->view.pixel_error, 4)) / 2 +
        0.5F;
    if (frame->view.edges) {
        glEnable(GL_POLYGON_OFFSET_FILL);
        glPolygonOffset(is_reversed(frame) ? -reach : reach, 0);
    }
    const GLboolean multisampled = frame->output.multisampled;
    frame->output.multisampled = multisampled && !frame->dense;
    kw_frame_use_output(frame);
    KW_TRY(kw_frame_submit(renderer, frame, KW_STAGE_COLOURS, true, error));
    frame->output.multisampled = multisampled;
    kw_frame_use_output(frame);
    glDisable(GL_POLYGON_OFFSET_FILL);
    return KW_OK;
}

static kw_status submit_edges(kw_renderer *renderer, kw_frame *frame, kw_error *error)
{
    KW_TRY(kw_frame_submit(renderer, frame, KW_STAGE_EDGES, false, error));
    return kw_frame_submit(renderer, frame, KW_STAGE_OUTLINES, false, error);
}

// The floor is under everything, so it comes first, and no face that lies on it can fight with it.
static kw_status draw_floor(kw_renderer *renderer, const kw_frame *frame, kw_error *error)
{
    kw_gl_blend(KW_BLEND_OVER);
    glDepthMask(GL_FALSE);
    KW_TRY(kw_studio_draw_shadows(&renderer->programs, frame, error));
    glDepthMask(frame->output.depth_mask);
    kw_gl_blend(KW_BLEND_NONE);
    return KW_OK;
}

// Edges are blended, and hide nothing. But the middle of one must hide the transparent layers
// behind it, so that is drawn again into the depths alone.
static kw_status draw_edges(kw_renderer *renderer, kw_frame *frame, kw_error *error)
{
    kw_gl_blend(KW_BLEND_OVER);
    glDepthMask(GL_FALSE);
    KW_TRY(submit_edges(renderer, frame, error));
    glDepthMask(frame->output.depth_mask);
    kw_gl_blend(KW_BLEND_NONE);
    if (!renderer->list.transparent)
        return KW_OK;
    glColorMaski(0, GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
    frame->least_cover = 0.5F;
    KW_TRY(submit_edges(renderer, frame, error));
    frame->least_cover = 0;
    kw_frame_use_output(frame);
    return KW_OK;
}

kw_status kw_frame_draw(kw_renderer *renderer, kw_frame *frame, kw_error *error)
{
    kw_frame_use_output(frame);
    if (glCheckFramebufferStatus(GL_DRAW_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE)
        return KW_FAIL(error, KW_ERROR_GRAPHICS, "no complete framebuffer is bound to draw into");
    glBindVertexArray(renderer->vertex_array);
    if (frame->view.clear)
        clear(frame);
    KW_TRY(kw_chart_draw(&renderer->programs, &renderer->strokes, frame, 0, frame->strokes_behind,
                         error));
    glEnable(GL_DEPTH_TEST);
    KW_TRY(frame->has_floor ? draw_floor(renderer, frame, error) : KW_OK);
    KW_TRY(draw_opaque(renderer, frame, error));
    KW_TRY(kw_markers_draw(&renderer->programs, &renderer->comb_buffer, frame, error));
    KW_TRY(frame->view.edges ? draw_edges(renderer, frame, error) : KW_OK);
    KW_TRY(renderer->list.transparent ? kw_layers_draw(renderer, frame, error) : KW_OK);
    glDisable(GL_DEPTH_TEST);
    return kw_chart_draw(&renderer->programs, &renderer->strokes, frame, frame->strokes_behind,
                         renderer->strokes.count, error);
}

void kw_frame_report_to(kw_renderer *renderer, const kw_frame *frame, kw_frame_report *report)
{
    if (!report)
        return;
    *report = frame->report;
    report->compile_seconds = renderer->programs.seconds;
    renderer->programs.seconds = 0;
    report->uploaded_bytes = renderer->scene.uploaded_bytes;
    renderer->scene.uploaded_bytes = 0;
}

// A host's way of storing depth goes with its matrices. The engine's own camera keeps only a rising
// range.
static kw_gl_output output_within(const kw_gl_output *callers, const kw_frame *frame)
{
    const bool host = frame->view.host != NULL;
    kw_gl_output o =
        kw_gl_output_plain((GLuint)callers->framebuffer, frame->size[0], frame->size[1]);
    if (host || (callers->viewport[2] == o.viewport[2] && callers->viewport[3] == o.viewport[3]))
        memcpy(o.viewport, callers->viewport, 2 * sizeof *o.viewport);
    if (host || callers->depth_range[0] < callers->depth_range[1])
        memcpy(o.depth_range, callers->depth_range, sizeof o.depth_range);
    if (!host) {
        memcpy(o.colour_mask, callers->colour_mask, sizeof o.colour_mask);
        o.depth_mask = callers->depth_mask;
    }
    memcpy(o.scissor, callers->scissor, sizeof o.scissor);
    o.scissored = callers->scissored;
    o.stencilled = callers->stencilled;
    o.multisampled = callers->multisampled && !frame->view.moving;
    o.zero_to_one = host && callers->zero_to_one;
    o.upper_left = host && callers->upper_left;
    return o;
}

kw_status kw_renderer_draw(kw_renderer *renderer, const kw_view *view, int width, int height,
                           kw_frame_report *report, kw_error *error)
{
    KW_REQUIRE(renderer, error);
    KW_REQUIRE(view, error);
    kw_frame frame;
    bool prepared;
    KW_TRY(kw_frame_recall(renderer, view, width, height, &frame, &prepared, error));
    frame.counted = report != NULL;
    frame.view.clear &= !view->host;
    kw_gl_state saved;
    kw_gl_enter(&saved);
    frame.output = output_within(&saved.output, &frame);
    kw_status status = prepared ? KW_OK : kw_frame_prepare(renderer, &frame, true, error);
    if (status == KW_OK) {
        kw_frame_remember(renderer, &frame);
        status = kw_frame_draw(renderer, &frame, error);
    }
    KW_TRY(kw_gl_leave(&saved, status, error));
    kw_frame_report_to(renderer, &frame, report);
    return KW_OK;
}
