// Drawing a frame: what is behind the scene, the scene, and what is in front of it.
#include "common/try.h"
#include "overlay/chart.h"
#include "overlay/markers.h"
#include "renderer.h"
#include "shade/colouring.h"
#include "shade/studio.h"

#include <string.h>

kw_status kw_frame_prepare_patches(kw_renderer *renderer, kw_frame *frame, kw_error *error)
{
    KW_TRY(kw_draw_list_gather(&renderer->list, frame, error));
    KW_TRY(kw_draw_list_upload(&renderer->list, frame, error));
    return kw_plan_make(&renderer->plan, &renderer->list, frame, error);
}

kw_status kw_frame_prepare(kw_renderer *renderer, kw_frame *frame, kw_error *error)
{
    KW_TRY(kw_frame_prepare_patches(renderer, frame, error));
    KW_TRY(kw_colouring_prepare(frame, error));
    return kw_chart_prepare(&renderer->strokes, frame, error);
}

kw_pass kw_renderer_pass(kw_renderer *renderer, kw_stage stage)
{
    return (kw_pass){
        stage,           &renderer->programs, renderer->colour_map,
        &renderer->list, &renderer->plan,     .call_vertices = renderer->call_vertices};
}

void kw_frame_use_output(const kw_frame *frame)
{
    const double *range = frame->output.depth_range;
    kw_gl_output_use(&frame->output);
    glDepthFunc(frame->lens.reversed != (range[0] > range[1]) ? GL_GEQUAL : GL_LEQUAL);
    glFrontFace(kw_lens_mirrors(&frame->lens) ? GL_CW : GL_CCW);
}

static void clear(const kw_frame *frame)
{
    const kw_view *view = &frame->view;
    const float opacity = view->plain || view->background == KW_BACKGROUND_TRANSPARENT ? 0 : 1;
    const kw_vec3 paper = kw_scale(opacity, kw_view_background(view));
    kw_gl_output_clear(&frame->output,
                       (const float[]){(float)paper.x, (float)paper.y, (float)paper.z, opacity},
                       !frame->lens.reversed);
}

kw_status kw_frame_submit(kw_renderer *renderer, kw_frame *frame, kw_stage stage, bool counted,
                          kw_error *error)
{
    const kw_pass pass = kw_renderer_pass(renderer, stage);
    // Reading the count waits for the device, so it is taken only if it is wanted. At a fixed
    // level, every region draws the whole scene.
    const bool repeated =
        frame->view.level > 0 && frame->region.origin[0] + frame->region.origin[1] > 0;
    if (!counted || !frame->counted || repeated || kw_gl_is_querying(GL_PRIMITIVES_GENERATED))
        return kw_patches_submit(&pass, frame, error);
    glBeginQuery(GL_PRIMITIVES_GENERATED, renderer->counter);
    const kw_status status = kw_patches_submit(&pass, frame, error);
    glEndQuery(GL_PRIMITIVES_GENERATED);
    GLuint triangles = 0;
    glGetQueryObjectuiv(renderer->counter, GL_QUERY_RESULT, &triangles);
    frame->report.triangles += triangles;
    return status;
}

// These are blended, and hide nothing.
static kw_status draw_shadows_and_edges(kw_renderer *renderer, kw_frame *frame, kw_error *error)
{
    kw_gl_blend(true);
    glDepthMask(GL_FALSE);
    KW_TRY(frame->has_floor ? kw_studio_draw_shadows(&renderer->programs, frame, error) : KW_OK);
    for (kw_stage stage = KW_STAGE_EDGES; stage <= KW_STAGE_OUTLINES && frame->view.edges; stage++)
        KW_TRY(kw_frame_submit(renderer, frame, stage, false, error));
    glDepthMask(frame->output.depth_mask);
    kw_gl_blend(false);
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
    KW_TRY(kw_frame_submit(renderer, frame, KW_STAGE_COLOURS, true, error));
    KW_TRY(kw_markers_draw(&renderer->programs, &renderer->comb_buffer, frame, error));
    KW_TRY(draw_shadows_and_edges(renderer, frame, error));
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
    o.multisampled = callers->multisampled;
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
    KW_TRY(kw_frame_plan(renderer, view, width, height, true, &frame, error));
    frame.counted = report != NULL;
    frame.view.clear &= !view->host;
    kw_gl_state saved;
    kw_gl_enter(&saved);
    frame.output = output_within(&saved.output, &frame);
    kw_status status = kw_frame_prepare(renderer, &frame, error);
    if (status == KW_OK)
        status = kw_frame_draw(renderer, &frame, error);
    KW_TRY(kw_gl_leave(&saved, status, error));
    kw_frame_report_to(renderer, &frame, report);
    return KW_OK;
}
