// Plans a frame. The instances of a batch that are far enough draw their part's coarse cells. The
// near ones share finer cells, of just those splines that need them. So memory does not grow with
// the number of instances, and the control shader still picks each one's own levels.
#include "tessellate/plan.h"

#include "common/grow.h"
#include "common/try.h"
#include "tessellate/coarse.h"

#include <stdlib.h>

typedef struct planner {
    kw_plan *plan;
    const kw_frame *frame;
    kw_frustum frustum; // in eye coordinates
    double triangles;   // of cells, about
    double spans;       // of tiles
    kw_error *error;
} planner;

// Instances that draw the same cells.
typedef struct group {
    const kw_drawn *drawn;
    int32_t count;
    kw_sights sights;
    double weight; // their triangles, over those of the one that has most
    bool far;
} group;

static kw_status add_run(const planner *p, kw_run run)
{
    kw_plan *plan = p->plan;
    kw_run *last = plan->run_count > 0 ? &plan->runs[plan->run_count - 1] : NULL;
    if (last && last->drawn == run.drawn && !last->tiles && !run.tiles && last->fine == run.fine &&
        last->first + last->count == run.first &&
        memcmp(&last->variant, &run.variant, sizeof run.variant) == 0) {
        last->count += run.count;
        return KW_OK;
    }
    if (!KW_MAKE_ROOM(plan->runs, plan->run_room, plan->run_count + 1))
        return KW_OUT_OF_MEMORY(p->error);
    plan->runs[plan->run_count++] = run;
    return KW_OK;
}

// Writes the cells' loads after the finished ones. `split` may be NULL.
static kw_status weigh(const planner *p, const group *g, const kw_adaptive_patch *cells,
                       const kw_run *run, double *triangles, bool *split)
{
    kw_plan *plan = p->plan;
    if (!KW_MAKE_ROOM(plan->loads, plan->load_room, plan->load_count + (size_t)run->count))
        return KW_OUT_OF_MEMORY(p->error);
    *triangles = 0;
    for (int32_t k = 0; k < run->count; k++) {
        const kw_adaptive_patch *cell = &cells[run->first + k];
        const kw_tess_levels tess = kw_adaptive_patch_levels(cell, g->sights);
        const double across = kw_lesser(tess.levels[0], 64), along = kw_lesser(tess.levels[1], 64);
        plan->loads[plan->load_count + (size_t)k] =
            across > 0 ? (int32_t)((across + 4) * (along + 4)) + 32 : 0;
        *triangles += 2 * across * along;
        for (int d = 0; d < 2 && split; d++)
            *split |= kw_cell_wants_split(cell, &tess, d, run->variant.degree[KW_V] == 0);
    }
    return KW_OK;
}

static kw_status plan_spline(planner *p, const group *g, size_t index)
{
    kw_plan *plan = p->plan;
    kw_part *part = g->drawn->part;
    const kw_coarse_cells *coarse = part->cells.data;
    kw_gpu_spline *spline = &part->splines.items[index];
    kw_run run = {g->drawn,
                  g->count,
                  spline->variant,
                  .first = coarse->starts[index],
                  .count = coarse->starts[index + 1] - coarse->starts[index],
                  .first_load = plan->load_count};
    double triangles;
    KW_TRY(weigh(p, g, coarse->items, &run, &triangles, g->far ? NULL : &run.fine));
    if (run.fine) {
        run.first = (int32_t)plan->fine.count;
        KW_TRY(kw_cells_add(&plan->fine, part, spline, g->sights, p->error));
        run.count = (int32_t)plan->fine.count - run.first;
        KW_TRY(weigh(p, g, plan->fine.items, &run, &triangles, NULL));
    }
    plan->load_count += (size_t)run.count;
    p->triangles += g->weight * triangles;
    return add_run(p, run);
}

static kw_status plan_group(planner *p, const group *g)
{
    if (g->count == 0)
        return KW_OK;
    const kw_gpu_splines *splines = &g->drawn->part->splines;
    for (size_t k = 0; k < splines->count; k++)
        KW_TRY(p->frame->view.level > 0 && splines->items[k].surface ? KW_OK
                                                                     : plan_spline(p, g, k));
    return KW_OK;
}

static kw_sight sight_of(const planner *p, const kw_drawn *drawn)
{
    return (kw_sight){kw_frustum_before(&p->frustum, &drawn->to_eye), p->frame->gain * drawn->gain};
}

// Gain over depth, at its nearest.
static double scale_of(const planner *p, const kw_drawn *drawn)
{
    const kw_linear depth = kw_linear_before(&p->frustum.depth, &drawn->to_eye);
    return p->frame->gain * drawn->gain /
           kw_greater(kw_linear_over(&depth, drawn->part->hull).min, p->frustum.near);
}

// An instance that is small in the picture needs about the same all over, so one even sight stands
// for all of those.
static kw_status form_group(const planner *p, const kw_drawn *drawn, int32_t count, bool far,
                            group *g)
{
    kw_plan *plan = p->plan;
    if (!KW_MAKE_ROOM(plan->sights, plan->sight_room, (size_t)count + 1))
        return KW_OUT_OF_MEMORY(p->error);
    const double small =
        kw_lesser(p->frame->size[0], p->frame->size[1]) / (4 * p->frame->view.pixel_error);
    double even = 0, most = 0, sum = 0;
    size_t sights = 0;
    for (const kw_drawn *d = drawn; d < drawn + count; d++) {
        const double scale = scale_of(p, d);
        if (!far && (count == 1 || scale > small))
            plan->sights[sights++] = sight_of(p, d);
        else
            even = kw_greater(even, scale);
        most = kw_greater(most, scale);
        sum += scale;
    }
    if (even > 0)
        plan->sights[sights++] = kw_even_sight(even);
    *g = (group){drawn, count, {plan->sights, sights}, most > 0 ? sum / most : 0, far};
    return KW_OK;
}

static kw_status plan_cells(planner *p, const kw_drawn *drawn, int32_t count)
{
    KW_TRY(kw_coarse_cells_prepare(drawn->part, p->error));
    const kw_coarse_cells *coarse = drawn->part->cells.data;
    int32_t near = count;
    while (count > 1 && near > 0 && scale_of(p, &drawn[near - 1]) <= coarse->capacity)
        near--;
    group g;
    KW_TRY(form_group(p, drawn, near, false, &g));
    KW_TRY(plan_group(p, &g));
    KW_TRY(form_group(p, drawn + near, count - near, true, &g));
    return plan_group(p, &g);
}

static kw_status plan_batch(planner *p, const kw_drawn *drawn, int32_t count)
{
    kw_part *part = drawn->part;
    if (p->frame->view.level == 0 || kw_model_curve_count(part->model) > 0)
        KW_TRY(plan_cells(p, drawn, count));
    if (p->frame->view.level == 0)
        return KW_OK;
    const kw_uniform_patches *tiling = part->tiles.data;
    p->spans += count * tiling->span_count;
    for (const kw_uniform_patch_group *g = tiling->groups; g < tiling->groups + tiling->group_count;
         g++)
        KW_TRY(add_run(p, (kw_run){drawn, count, g->variant, .tiles = g}));
    return KW_OK;
}

static kw_status check_load(const planner *p)
{
    const int level = p->frame->view.level;
    const double triangles = 2.0 * level * level * p->spans;
    if (triangles > KW_MAX_TRIANGLES)
        return KW_FAIL(p->error, KW_ERROR_LIMIT,
                       "level %d makes %.0f triangles, and the limit is %d; the highest level for "
                       "this model is %.0f",
                       level, triangles, KW_MAX_TRIANGLES,
                       floor(level * sqrt(KW_MAX_TRIANGLES / triangles)));
    if (p->triangles > KW_MAX_TRIANGLES)
        return KW_FAIL(
            p->error, KW_ERROR_LIMIT,
            "that pixel error needs about %.0f triangles, and the limit is %d; allow a larger one",
            p->triangles, KW_MAX_TRIANGLES);
    return KW_OK;
}

static int compare_runs(const void *first, const void *second)
{
    const kw_run *a = first, *b = second;
    int order = memcmp(&a->variant, &b->variant, sizeof a->variant);
    order = order ? order : memcmp(&a->drawn->look, &b->drawn->look, sizeof a->drawn->look);
    order = order ? order : (a->drawn > b->drawn) - (a->drawn < b->drawn);
    order = order ? order : (a->tiles > b->tiles) - (a->tiles < b->tiles);
    return order ? order : a->fine != b->fine ? a->fine - b->fine : a->first - b->first;
}

// Of all objects, in view or not. A shape counts once, shared among its users.
static size_t count_bytes(const kw_scene *scene)
{
    double bytes = 0;
    for (size_t k = 0; k < scene->count; k++) {
        const kw_object *object = scene->objects[k];
        for (size_t n = 0; n < object->shape->part_count; n++)
            bytes += (double)kw_part_bytes(object->shape->parts[n]) / (double)object->shape->users;
        for (size_t n = 0; n < object->section_count; n++)
            bytes += (double)kw_part_bytes(object->sections[n].part);
        bytes += (double)object->coat.bytes;
    }
    return (size_t)llrint(bytes);
}

kw_status kw_plan_make(kw_plan *plan, const kw_draw_list *list, kw_frame *frame, kw_error *error)
{
    // The margin is wider than the shader's, so that all that the shader keeps has been cut.
    const kw_region whole = kw_whole_picture(frame);
    planner p = {plan, frame, kw_frame_lod_frustum(frame, &whole, 2), .error = error};
    plan->run_count = plan->load_count = plan->fine.count = 0;
    for (const kw_batch *b = list->batches; b < list->batches + list->batch_count; b++)
        KW_TRY(plan_batch(&p, &list->items[b->first], b->count));
    KW_TRY(check_load(&p));
    if (plan->run_count > 1)
        qsort(plan->runs, plan->run_count, sizeof *plan->runs, compare_runs);
    const kw_upload fine = {"patches at this pixel error", plan->fine.items,
                            plan->fine.count * sizeof(kw_adaptive_patch), true, true};
    frame->report.buffer_bytes = count_bytes(frame->scene) + fine.bytes;
    return fine.bytes > 0 ? kw_texture_buffer_fill(&plan->fine_buffer, fine, error) : KW_OK;
}

void kw_plan_free(kw_plan *plan)
{
    free(plan->runs);
    free(plan->loads);
    free(plan->sights);
    kw_cells_free(&plan->fine);
    kw_texture_buffer_free(&plan->fine_buffer);
}
