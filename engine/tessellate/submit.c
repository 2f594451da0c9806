// Issues the draw calls of a plan. A patch is one vertex with no attributes, from whose index the
// control shader finds its record.
#include "tessellate/submit.h"

#include "common/try.h"
#include "shade/colouring.h"
#include "shade/uniforms.h"
#include "tessellate/choice.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

// Every OpenGL 4 device tessellates a side into this many segments.
enum { MOST_SEGMENTS = 64 };

// Mesa's software pipeline silently loses geometry, and slows down thirtyfold, when one call makes
// more than about 65,000 vertices. GPUs want calls as large as they can be.
int kw_patches_call_limit(const char *device)
{
    return strstr(device, "llvmpipe") || strstr(device, "softpipe") ? 9000 : INT_MAX;
}

typedef struct submission {
    const kw_pass *pass;
    kw_frame *frame;
    kw_choice choice;
    const kw_program *program; // the one in use, with the uniforms of `drawn`
    const kw_drawn *drawn;
    kw_error *error;
} submission;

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
    glUniform1i(kw_uniform(program, "equally_spaced"), program->key.spacing == KW_SPACING_EQUAL);
    glUniform1f(kw_uniform(program, "tiny"), (float)(KW_TINY_TRIANGLE / frame->view.pixel_error));
}

// Overlaps would show through a transparent face, so it is not grown. Where the trims are not
// corrected at each pixel, they grow by as much as a sealed triangle can be out. So they do, by
// less, where a neighbour's seal may be culled with its back.
static void set_growth(const submission *s, const kw_drawn *drawn)
{
    const kw_program_key *key = &s->program->key;
    const kw_view *view = &s->frame->view;
    const bool grown =
        key->stage == KW_STAGE_COLOURS && (kw_part_is_sealed(drawn->part) || drawn->cut >= 0);
    const float error = s->frame->pixel_size * (float)(view->level > 0 ? 0.5 : view->pixel_error);
    kw_uniform_vector(s->program, "sides", drawn->part->sides);
    glUniform1f(kw_uniform(s->program, "seal"), key->variant.flat ? 0.05F : error / 2 + 0.05F);
    const float growth = drawn->cut >= 0                     ? 0.2F
                         : !key->exact && !key->variant.flat ? 1.4F * error
                         : drawn->winding != 0               ? fmaxf(0.2F, 0.6F * error)
                                                             : 0.2F;
    glUniform2f(kw_uniform(s->program, "trim_growth"), grown ? growth : 0, grown);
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

static kw_status use_run(submission *s, const kw_run *run, bool exact)
{
    const kw_program_key key = kw_choice_of(&s->choice, run, exact);
    if (!s->program || memcmp(&key, &s->program->key, sizeof key) != 0) {
        KW_TRY(kw_program_use(s->pass->programs, key, &s->program, s->error));
        set_lod_uniforms(s->program, s->frame);
        kw_uniforms_of_surfaces(s->program, s->frame);
        s->drawn = NULL;
    }
    if (run->drawn != s->drawn)
        use_instances(s, run->drawn);
    if (key.general)
        glUniform3i(kw_uniform(s->program, "kind"), run->variant.degree[KW_U],
                    run->variant.degree[KW_V], run->variant.trimmed);
    (run->outside != 0 && s->pass->stage == KW_STAGE_COLOURS ? glEnable : glDisable)(GL_CULL_FACE);
    const bool flipped = kw_lens_mirrors(&s->frame->lens) != s->frame->output.upper_left;
    glUniform1f(kw_uniform(s->program, "seen_turn"),
                (float)(flipped ? -run->outside : run->outside));
    glCullFace(run->outside < 0 ? GL_FRONT : GL_BACK);
    const kw_part *part = run->drawn->part;
    kw_gl_bind(KW_UNIT_TILES, (run->tiles  ? &part->tiles.buffer
                               : run->fine ? &s->pass->plan->fine_buffer
                                           : &part->cells.buffer)
                                  ->texture);
    return KW_OK;
}

// Of `count` patches from `first`, or with a `grid` of so many instances of that.
static void call(const submission *s, int first, int count, int instances, const int32_t *grid)
{
    const kw_pass *pass = s->pass;
    if (pass->capture)
        pass->capture(pass->context, false);
    if (grid) {
        glUniform3i(kw_uniform(s->program, "grid"), grid[0], grid[1], first);
        kw_grids_draw(pass->grids, grid, count);
        s->frame->report.triangles +=
            (size_t)(pass->counted * 2 * grid[0] * grid[1]) * (size_t)count;
    } else {
        glDrawArraysInstanced(GL_PATCHES, first, count, instances);
    }
    if (pass->capture)
        pass->capture(pass->context, true);
    // A software renderer fills pixels on other threads, which start only at a flush.
    if (++s->frame->report.draw_calls % 4 == 0 && pass->call_vertices < INT_MAX)
        glFlush();
}

// `load` is the vertices of one instance.
static void draw(const submission *s, const kw_run *run, int first, int count, int64_t load,
                 const int32_t *grid)
{
    const int32_t step = grid ? 1
                              : (int32_t)kw_clamp((double)s->pass->call_vertices / (double)load, 1,
                                                  run->instance_count);
    for (int32_t done = 0; done < run->instance_count; done += step) {
        glUniform1i(kw_uniform(s->program, "first_instance"),
                    (GLint)(run->drawn - s->pass->list->items) + done);
        call(s, first, count, step < run->instance_count - done ? step : run->instance_count - done,
             grid);
    }
}

static int divide_up(int a, int b)
{
    return (a + b - 1) / b;
}

static void submit_tiles(const submission *s, const kw_run *run)
{
    const kw_uniform_patch_group *group = run->tiles;
    int segments[2], parts[2], grid[2], patch_vertices = 1;
    for (int d = 0; d < 2; d++) {
        segments[d] = group->spans[d] * s->frame->view.level;
        parts[d] =
            divide_up(segments[d], MOST_SEGMENTS - (s->program->key.spacing == KW_SPACING_ODD));
        grid[d] = divide_up(segments[d], parts[d]);
        patch_vertices *= grid[d] + 1;
    }
    glUniform1i(kw_uniform(s->program, "first_tile"), group->first);
    glUniform2iv(kw_uniform(s->program, "tile_spans"), 1, group->spans);
    glUniform2iv(kw_uniform(s->program, "tile_segments"), 1, segments);
    glUniform2iv(kw_uniform(s->program, "tile_parts"), 1, parts);
    const int patches = group->count * parts[0] * parts[1],
              step = s->pass->call_vertices / patch_vertices;
    for (int first = 0; first < patches; first += step) {
        const int count = patches - first < step ? patches - first : step;
        draw(s, run, first, count, (int64_t)count * patch_vertices,
             s->frame->view.back_end == KW_BACK_END_GRIDS ? grid : NULL);
    }
}

// `tiny` is 1 for the cells that have tiny triangles, -1 for the others, and 0 for all.
static int32_t load_of(const submission *s, const kw_run *run, int32_t cell, int tiny)
{
    const int32_t load = kw_run_load(s->pass->plan, run, cell);
    return load * tiny > 0 ? 0 : abs(load);
}

// Where calls are small anyway, they leave out the cells that the shader would only cull.
static void submit_cells(const submission *s, const kw_run *run, int tiny)
{
    if (s->pass->call_vertices == INT_MAX) {
        draw(s, run, run->first, run->count, 1, NULL);
        return;
    }
    for (int32_t first = 0, next = 0; first < run->count; first = next) {
        int64_t sum = load_of(s, run, next++, tiny);
        while (next < run->count && sum + load_of(s, run, next, tiny) <= s->pass->call_vertices &&
               (sum == 0) == (load_of(s, run, next, tiny) == 0))
            sum += load_of(s, run, next++, tiny);
        if (sum > 0)
            draw(s, run, run->first + first, next - first, sum, NULL);
    }
}

static void submit_grids(const submission *s, const kw_run *run)
{
    const kw_grids *grids = s->pass->grids;
    const size_t *range = grids->starts + (run - s->pass->plan->runs);
    kw_gl_bind(KW_UNIT_MARKS, grids->buffer.texture);
    for (size_t first = range[0], next = first; first < range[1]; first = next) {
        const int32_t *size = grids->records[first].size;
        const size_t most = (size_t)(s->pass->call_vertices / ((size[0] + 1) * (size[1] + 1)));
        while (next < range[1] && next - first < most &&
               memcmp(grids->records[next].size, size, 2 * sizeof *size) == 0)
            next++;
        call(s, (int)first, (int)(next - first), 1, size);
    }
}

static bool is_in_view(const kw_plan *plan, const kw_run *run)
{
    for (int32_t k = 0; k < run->count; k++)
        if (kw_run_load(plan, run, k) != 0)
            return true;
    return run->tiles != NULL;
}

// The pixel shader skips the exact surface on tiny triangles. A software renderer pays for both
// sides of a branch, so there they are drawn apart, by a program that has only the one.
static kw_status submit_run(submission *s, const kw_run *run)
{
    KW_TRY(use_run(s, run, true));
    const kw_program_key *key = &s->program->key;
    if (run->tiles) {
        submit_tiles(s, run);
    } else if (s->frame->view.back_end == KW_BACK_END_GRIDS) {
        submit_grids(s, run);
    } else if (run->dense && key->exact && !(key->sealed && run->variant.trimmed) &&
               s->pass->call_vertices < INT_MAX) {
        submit_cells(s, run, -1);
        KW_TRY(use_run(s, run, false));
        submit_cells(s, run, 1);
    } else {
        submit_cells(s, run, 0);
    }
    return KW_OK;
}

static void set_clipping(const kw_frame *frame, bool on)
{
    for (int k = 0; k < frame->cut_count; k++)
        (on ? glEnable : glDisable)(GL_CLIP_DISTANCE0 + (GLenum)k);
}

kw_status kw_patches_submit(const kw_pass *pass, kw_frame *frame, kw_error *error)
{
    submission s = {pass, frame, kw_choice_begin(pass, frame), .error = error};
    kw_gl_bind(KW_UNIT_INSTANCES, pass->list->record_buffer.texture);
    kw_gl_bind(KW_UNIT_MATERIALS, pass->list->material_buffer.texture);
    kw_gl_bind(KW_UNIT_COLOUR_MAP, pass->colour_map);
    set_clipping(frame, pass->stage != KW_STAGE_CAPTURE);
    for (size_t k = 0; k < pass->plan->run_count; k++) {
        const kw_run *run = &pass->plan->runs[k];
        if (!kw_run_is_in_stage(run, pass->stage) || !is_in_view(pass->plan, run))
            continue;
        KW_TRY(submit_run(&s, run));
    }
    set_clipping(frame, false);
    glDisable(GL_CULL_FACE);
    return KW_OK;
}
