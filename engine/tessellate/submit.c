// Issues the draw calls of a plan. A patch is one vertex with no attributes, from whose index the
// control shader finds its record.
#include "tessellate/submit.h"

#include "common/try.h"
#include "shade/colouring.h"
#include "shade/uniforms.h"

#include <limits.h>
#include <string.h>

// Every OpenGL 4 device tessellates a side into this many segments.
enum { MOST_SEGMENTS = 64 };

// Mesa's software pipeline silently loses geometry, and slows down thirtyfold, when one call makes
// more than about 65,000 vertices. GPUs want calls as large as they can be.
int kw_patches_call_limit(const char *device)
{
    return strstr(device, "llvmpipe") || strstr(device, "softpipe") ? 9000 : INT_MAX;
}

// Above this many control points in a span, evaluating at each pixel costs more than it shows.
enum { MOST_EXACT_POINTS = 64 };

typedef struct submission {
    const kw_pass *pass;
    kw_frame *frame;
    const kw_program *program; // the one in use, with the uniforms of `drawn`
    const kw_drawn *drawn;
    kw_error *error;
} submission;

static bool is_in_stage(const kw_run *run, kw_stage stage)
{
    const kw_drawn *drawn = run->drawn;
    const bool curve = run->variant.degree[KW_V] == 0;
    switch (stage) {
    case KW_STAGE_COLOURS:
        return !drawn->is_edges && (curve || drawn->look.opaque);
    case KW_STAGE_LAYER:
        return !curve && drawn->look.transparent;
    case KW_STAGE_EDGES:
        return drawn->is_edges;
    case KW_STAGE_OUTLINES:
        return !curve && run->variant.degree[KW_U] + run->variant.degree[KW_V] > 2;
    default:
        return !curve && drawn->cut < 0;
    }
}

static kw_program_key key_of(const submission *s, const kw_run *run)
{
    const kw_view *view = &s->frame->view;
    const kw_stage stage = s->pass->stage;
    const kw_look *look = &run->drawn->look;
    const int32_t *degree = run->variant.degree;
    kw_program_key key = {run->tiles ? KW_PROGRAM_UNIFORM : KW_PROGRAM_ADAPTIVE,
                          run->variant,
                          (int32_t)stage,
                          (int32_t)view->spacing,
                          s->pass->list->instanced,
                          .clipped = s->frame->cut_count > 0 && stage != KW_STAGE_CAPTURE};
    if (stage != KW_STAGE_COLOURS && stage != KW_STAGE_LAYER)
        return key;
    key.materials = look->materials;
    key.linear = view->host && view->host->linear;
    if (degree[KW_V] == 0)
        return key;
    key.sealed = stage == KW_STAGE_COLOURS && !run->tiles && kw_part_is_sealed(run->drawn->part);
    key.colouring = look->colouring;
    key.lighting = look->lighting;
    key.exact = view->exact_normals && !run->tiles &&
                (degree[0] + 1) * (degree[1] + 1) <= MOST_EXACT_POINTS;
    key.lines = view->contours || view->knot_lines;
    key.wireframe = view->wireframe;
    return key;
}

static void set_lod_uniforms(const kw_program *program, const kw_frame *frame)
{
    const kw_frustum frustum = kw_frame_lod_frustum(frame, &frame->region, frame->pixel_size);
    float planes[KW_PLANES + 1][4];
    for (int k = 0; k <= KW_PLANES; k++)
        kw_linear_to_floats(k < KW_PLANES ? frustum.planes[k] : frustum.depth, planes[k]);
    glUniform4fv(kw_uniform(program, "planes"), KW_PLANES, planes[0]);
    glUniform4fv(kw_uniform(program, "depth_plane"), 1, planes[KW_PLANES]);
    glUniform1f(kw_uniform(program, "near"), (float)frustum.near);
    glUniform1f(kw_uniform(program, "gain"), (float)frame->gain);
    glUniform1i(kw_uniform(program, "equally_spaced"), frame->view.spacing == KW_SPACING_EQUAL);
}

// Overlaps would show through a transparent face, so it is not grown. Where the trims are not
// corrected at each pixel, they grow by as much as a sealed triangle can be out.
static void set_growth(const submission *s, const kw_drawn *drawn)
{
    const kw_program_key *key = &s->program->key;
    const kw_view *view = &s->frame->view;
    const bool grown =
        key->stage == KW_STAGE_COLOURS && (kw_part_is_sealed(drawn->part) || drawn->cut >= 0);
    const float error = s->frame->pixel_size * (float)(view->level > 0 ? 0.5 : view->pixel_error);
    glUniform1f(kw_uniform(s->program, "seal"), error / 2 + 0.05F);
    glUniform2f(kw_uniform(s->program, "trim_growth"),
                !grown                         ? 0
                : key->exact && drawn->cut < 0 ? 0.2F
                                               : 1.4F * error,
                grown);
}

static void use_instances(submission *s, const kw_drawn *drawn)
{
    const kw_pass *pass = s->pass;
    const kw_program_key *key = &s->program->key;
    s->drawn = drawn;
    kw_gl_bind(KW_UNIT_POINTS, drawn->part->points.texture);
    kw_gl_bind(KW_UNIT_RECORDS, drawn->part->records.texture);
    kw_gl_bind(KW_UNIT_TRIMS, drawn->part->trims.texture);
    if (!key->instanced)
        glUniform4fv(kw_uniform(s->program, "instance_rows"),
                     sizeof(kw_instance_record) / sizeof(kw_texel),
                     (const float *)&pass->list->records[drawn - pass->list->items]);
    if (key->variant.degree[KW_V] == 0 || pass->stage > KW_STAGE_LAYER)
        return;
    const bool mixed = drawn->look.opaque && drawn->look.transparent;
    glUniform1i(kw_uniform(s->program, "wanted"), !mixed                          ? 0
                                                  : pass->stage == KW_STAGE_LAYER ? -1
                                                                                  : 1);
    set_growth(s, drawn);
    kw_colouring_set_uniforms(s->program, drawn, s->frame);
}

static kw_status use_run(submission *s, const kw_run *run)
{
    const kw_program_key key = key_of(s, run);
    if (!s->program || memcmp(&key, &s->program->key, sizeof key) != 0) {
        KW_TRY(kw_program_use(s->pass->programs, key, &s->program, s->error));
        set_lod_uniforms(s->program, s->frame);
        kw_uniforms_of_surfaces(s->program, s->frame);
        s->drawn = NULL;
    }
    if (run->drawn != s->drawn)
        use_instances(s, run->drawn);
    const kw_part *part = run->drawn->part;
    kw_gl_bind(KW_UNIT_TILES, (run->tiles  ? &part->tiles.buffer
                               : run->fine ? &s->pass->plan->fine_buffer
                                           : &part->cells.buffer)
                                  ->texture);
    return KW_OK;
}

// `load` is the vertices of one instance.
static void draw(const submission *s, const kw_run *run, int first, int count, int64_t load)
{
    const kw_pass *pass = s->pass;
    const int32_t step =
        (int32_t)kw_clamp((double)pass->call_vertices / (double)load, 1, run->instance_count);
    for (int32_t done = 0; done < run->instance_count; done += step) {
        glUniform1i(kw_uniform(s->program, "first_instance"),
                    (GLint)(run->drawn - pass->list->items) + done);
        if (pass->capture)
            pass->capture(pass->context, false);
        glDrawArraysInstanced(GL_PATCHES, first, count,
                              step < run->instance_count - done ? step
                                                                : run->instance_count - done);
        if (pass->capture)
            pass->capture(pass->context, true);
        // A software renderer fills pixels on other threads, which start only at a flush.
        if (++s->frame->report.draw_calls % 4 == 0 && pass->call_vertices < INT_MAX)
            glFlush();
    }
}

static int divide_up(int a, int b)
{
    return (a + b - 1) / b;
}

static void submit_tiles(const submission *s, const kw_run *run)
{
    const kw_uniform_patch_group *group = run->tiles;
    int segments[2], parts[2], patch_vertices = 1;
    for (int d = 0; d < 2; d++) {
        segments[d] = group->spans[d] * s->frame->view.level;
        parts[d] =
            divide_up(segments[d], MOST_SEGMENTS - (s->frame->view.spacing == KW_SPACING_ODD));
        patch_vertices *= divide_up(segments[d], parts[d]) + 1;
    }
    glUniform1i(kw_uniform(s->program, "first_tile"), group->first);
    glUniform2iv(kw_uniform(s->program, "tile_spans"), 1, group->spans);
    glUniform2iv(kw_uniform(s->program, "tile_segments"), 1, segments);
    glUniform2iv(kw_uniform(s->program, "tile_parts"), 1, parts);
    const int patches = group->count * parts[0] * parts[1],
              step = s->pass->call_vertices / patch_vertices;
    for (int first = 0; first < patches; first += step) {
        const int count = patches - first < step ? patches - first : step;
        draw(s, run, first, count, (int64_t)count * patch_vertices);
    }
}

// Where calls are small anyway, they leave out the cells that the shader would only cull.
static void submit_cells(const submission *s, const kw_run *run)
{
    const int32_t *loads = s->pass->plan->loads + run->first_load;
    const bool small = s->pass->call_vertices < INT_MAX;
    for (int32_t first = 0, next = 0; first < run->count; first = next) {
        int64_t sum = loads[next++];
        while (next < run->count && sum + loads[next] <= s->pass->call_vertices &&
               !(small && (sum == 0) != (loads[next] == 0)))
            sum += loads[next++];
        if (sum > 0)
            draw(s, run, run->first + first, next - first, sum);
    }
}

static bool is_in_view(const kw_plan *plan, const kw_run *run)
{
    for (int32_t k = 0; k < run->count; k++)
        if (plan->loads[run->first_load + (size_t)k] > 0)
            return true;
    return run->tiles != NULL;
}

static void set_clipping(const kw_frame *frame, bool on)
{
    for (int k = 0; k < frame->cut_count; k++)
        (on ? glEnable : glDisable)(GL_CLIP_DISTANCE0 + (GLenum)k);
}

kw_status kw_patches_submit(const kw_pass *pass, kw_frame *frame, kw_error *error)
{
    submission s = {pass, frame, .error = error};
    kw_gl_bind(KW_UNIT_INSTANCES, pass->list->record_buffer.texture);
    kw_gl_bind(KW_UNIT_MATERIALS, pass->list->material_buffer.texture);
    kw_gl_bind(KW_UNIT_COLOUR_MAP, pass->colour_map);
    set_clipping(frame, pass->stage != KW_STAGE_CAPTURE);
    for (size_t k = 0; k < pass->plan->run_count; k++) {
        const kw_run *run = &pass->plan->runs[k];
        if (!is_in_stage(run, pass->stage) || !is_in_view(pass->plan, run))
            continue;
        KW_TRY(use_run(&s, run));
        (run->tiles ? submit_tiles : submit_cells)(&s, run);
    }
    set_clipping(frame, false);
    return KW_OK;
}
