// Plans a frame. The instances of a batch that are far enough draw their part's coarse cells. The
// near ones share finer cells, of just those splines that need them. So memory does not grow with
// the number of instances, and the control shader still picks each one's own levels. The part's
// tree settles whole ranges of splines at once, as out of view or as far enough.
#include "tessellate/plan.h"

#include "common/grow.h"
#include "common/try.h"
#include "tessellate/coarse.h"

#include <stdlib.h>

// A range is taken whole if no cell needs a higher level than this. Past so many splines, it must
// also be in view all over.
static const double low_level = 8, full_level = 20;
enum { FEW_SPLINES = 256 };

// So many tiny triangles in one spline are worth a program of their own.
enum { MANY_TRIANGLES = 50000 };

typedef struct planner {
    kw_plan *plan;
    kw_frame *frame;
    kw_frustum frustum; // in eye coordinates
    double triangles;   // of cells, about
    double spans;       // of tiles
    size_t reusable;    // the next of the earlier refinements
    bool recut;         // the fine cells are not those of the last plan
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

typedef struct weight {
    double triangles, dense_triangles, usual_load;
    bool too_coarse;
} weight;

static bool continues(const kw_run *last, const kw_run *run)
{
    return last->drawn == run->drawn && !last->tiles && !run->tiles && last->fine == run->fine &&
           last->dense == run->dense && last->first + last->count == run->first &&
           last->outside == run->outside && (last->load > 0) == (run->load > 0) &&
           last->load <= 2 * run->load && run->load <= 2 * last->load &&
           memcmp(&last->variant, &run->variant, sizeof run->variant) == 0;
}

static kw_status add_run(const planner *p, kw_run run)
{
    kw_plan *plan = p->plan;
    if (!KW_MAKE_ROOM(plan->runs, plan->run_room, plan->run_count + 1))
        return KW_OUT_OF_MEMORY(p->error);
    kw_run *last = &plan->runs[plan->run_count - (plan->run_count > 0)];
    if (plan->run_count > 0 && continues(last, &run)) {
        last->count += run.count;
        last->load = last->load > run.load ? last->load : run.load;
        return KW_OK;
    }
    plan->runs[plan->run_count++] = run;
    return KW_OK;
}

static int32_t load_of(const kw_tess_levels *tess)
{
    return tess->levels[0] > 0 ? (int32_t)((kw_lesser(tess->levels[0], 64) + 4) *
                                           (kw_lesser(tess->levels[1], 64) + 4)) +
                                     32
                               : 0;
}

// Writes the cells' loads after the finished ones.
static kw_status weigh(const planner *p, const group *g, const kw_adaptive_patch *cells,
                       int32_t count, double tolerance, weight *w)
{
    kw_plan *plan = p->plan;
    if (!KW_MAKE_ROOM(plan->loads, plan->load_room, plan->load_count + (size_t)count))
        return KW_OUT_OF_MEMORY(p->error);
    const bool is_curve = (size_t)cells->net[2] >= kw_model_surface_count(g->drawn->part->model);
    double seen = 0;
    *w = (weight){0};
    for (int32_t k = 0; k < count; k++) {
        const kw_tess_levels tess = kw_adaptive_patch_levels(&cells[k], g->sights);
        const bool dense = tess.size * p->frame->view.pixel_error < KW_TINY_TRIANGLE;
        const double triangles = 2 * kw_lesser(tess.levels[0], 64) * kw_lesser(tess.levels[1], 64);
        plan->loads[plan->load_count + (size_t)k] = dense ? -load_of(&tess) : load_of(&tess);
        seen += tess.levels[0] > 0;
        w->triangles += triangles;
        w->dense_triangles += dense * triangles;
        for (int d = 0; d < 2; d++)
            w->too_coarse |= kw_cell_wants_split(&cells[k], &tess, d, is_curve, tolerance);
    }
    w->usual_load = w->triangles / kw_greater(seen, 1);
    return KW_OK;
}

// Plans come in about the same order, so only the next few are tried.
static const kw_refinement *find_earlier(planner *p, const kw_refinement *wanted)
{
    const kw_fine_cells *earlier = &p->plan->earlier;
    for (size_t k = p->reusable; k < earlier->count && k < p->reusable + 16; k++)
        if (earlier->refinements[k].edition == wanted->edition &&
            earlier->refinements[k].spline == wanted->spline) {
            p->reusable = k + 1;
            return &earlier->refinements[k];
        }
    return NULL;
}

static kw_status refine(planner *p, const group *g, size_t index, kw_run *run, weight *w)
{
    kw_fine_cells *fine = &p->plan->fine;
    kw_part *part = g->drawn->part;
    const kw_adaptive_patch *earlier = p->plan->earlier.cells.items;
    kw_refinement made = {((const kw_coarse_cells *)part->cells.data)->edition, index,
                          .first = (int32_t)fine->cells.count};
    const kw_refinement *old = find_earlier(p, &made);
    KW_TRY(old ? weigh(p, g, earlier + old->first, old->count, 1.5, w) : KW_OK);
    if (!KW_MAKE_ROOM(fine->refinements, fine->room, fine->count + 1) ||
        !KW_MAKE_ROOM(fine->cells.items, fine->cells.room,
                      fine->cells.count + (old ? (size_t)old->count : 1)))
        return KW_OUT_OF_MEMORY(p->error);
    if (old && !w->too_coarse && w->usual_load > 0.6 * old->usual_load) {
        kw_cells_copy(fine->cells.items, made.first, earlier, old->first, old->count);
        fine->cells.count += (size_t)old->count;
        made.usual_load = old->usual_load;
        p->recut |= made.first != old->first;
    } else {
        KW_TRY(kw_cells_add(&fine->cells, part, &part->splines.items[index], g->sights, p->error));
        KW_TRY(weigh(p, g, fine->cells.items + made.first, (int32_t)fine->cells.count - made.first,
                     1, w));
        made.usual_load = w->usual_load;
        p->recut = true;
    }
    run->fine = true;
    run->first = made.first;
    run->count = made.count = (int32_t)fine->cells.count - made.first;
    fine->refinements[fine->count++] = made;
    return KW_OK;
}

static kw_run run_of(const planner *p, const group *g, size_t first, size_t end)
{
    const kw_coarse_cells *coarse = g->drawn->part->cells.data;
    const kw_gpu_spline *spline = &g->drawn->part->splines.items[first];
    return (kw_run){g->drawn,
                    g->count,
                    spline->variant,
                    .first = coarse->starts[first],
                    .count = coarse->starts[end] - coarse->starts[first],
                    .outside = g->drawn->winding * spline->outside,
                    .first_load = p->plan->load_count};
}

static kw_status plan_spline(planner *p, const group *g, size_t index)
{
    const kw_coarse_cells *coarse = g->drawn->part->cells.data;
    kw_run run = run_of(p, g, index, index + 1);
    weight w;
    if (p->frame->view.level > 0 && run.variant.degree[KW_V] > 0)
        return KW_OK;
    KW_TRY(weigh(p, g, coarse->items + run.first, run.count, 1, &w));
    KW_TRY(w.too_coarse && !g->far ? refine(p, g, index, &run, &w) : KW_OK);
    p->plan->load_count += (size_t)run.count;
    p->triangles += g->weight * w.triangles;
    p->plan->dense_triangles += g->weight * w.dense_triangles;
    run.dense = w.dense_triangles > 0.5 * w.triangles && w.triangles > MANY_TRIANGLES;
    return add_run(p, run);
}

static bool is_all_in_view(const group *g, const kw_adaptive_patch *bound)
{
    for (size_t k = 0; k < KW_PLANES * g->sights.count; k++)
        if (kw_linear_over(&g->sights.items[k / KW_PLANES].frustum.planes[k % KW_PLANES],
                           kw_adaptive_patch_box(bound))
                .min < 0)
            return false;
    return true;
}

static kw_status plan_node(planner *p, const group *g, kw_node node)
{
    const kw_adaptive_patch *bound =
        &((const kw_coarse_cells *)g->drawn->part->cells.data)->bounds[node.index];
    const kw_gpu_spline *first = &g->drawn->part->splines.items[node.first],
                        *last = first + (node.end - node.first - 1);
    const kw_tess_levels tess = kw_adaptive_patch_levels(bound, g->sights);
    if (tess.levels[0] == 0)
        return KW_OK;
    if (p->frame->view.level == 0 && kw_greater(tess.levels[0], tess.levels[1]) <= low_level &&
        first->outside == last->outside &&
        memcmp(&first->variant, &last->variant, sizeof first->variant) == 0 &&
        (last - first < FEW_SPLINES || is_all_in_view(g, bound))) {
        kw_run run = run_of(p, g, node.first, node.end);
        run.load = load_of(&tess);
        p->triangles += g->weight * run.count * tess.levels[0] * tess.levels[1];
        return add_run(p, run);
    }
    for (size_t k = 0; k < 2 && !kw_node_is_leaf(node); k++)
        KW_TRY(plan_node(p, g, kw_node_half(node, k)));
    for (size_t k = node.first; k < node.end && kw_node_is_leaf(node); k++)
        KW_TRY(plan_spline(p, g, k));
    return KW_OK;
}

static kw_status plan_group(planner *p, const group *g)
{
    return g->count > 0 ? plan_node(p, g, kw_root_of(g->drawn->part)) : KW_OK;
}

static kw_sight sight_of(const planner *p, const kw_drawn *drawn)
{
    return (kw_sight){kw_frustum_before(&p->frustum, &drawn->to_eye), p->frame->gain * drawn->gain,
                      drawn->part->sides};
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
        plan->sights[sights++] = kw_even_sight(drawn->part, even);
    *g = (group){drawn, count, {plan->sights, sights}, most > 0 ? sum / most : 0, far};
    return KW_OK;
}

static kw_status plan_cells(planner *p, const kw_drawn *drawn, int32_t count)
{
    KW_TRY(kw_coarse_cells_prepare(drawn->part, &p->plan->editions,
                                   &p->frame->report.streamed_bytes, p->error));
    // A level is half the root of the bend times the scale.
    const kw_adaptive_patch *all = &((const kw_coarse_cells *)drawn->part->cells.data)->bounds[1];
    const double bend = fmaxf(all->bend_u, all->bend_v);
    int32_t near = count;
    while (count > 1 && near > 0 &&
           scale_of(p, &drawn[near - 1]) * bend <= 4 * full_level * full_level)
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

kw_status kw_plan_make(kw_plan *plan, const kw_draw_list *list, kw_frame *frame, bool reuse,
                       kw_error *error)
{
    // The margin is wider than the shader's, so that all that the shader keeps has been cut.
    const kw_region whole = kw_whole_picture(frame);
    planner p = {plan, frame, kw_frame_lod_frustum(frame, &whole, 2), .error = error};
    const kw_fine_cells spare = plan->earlier;
    plan->earlier = plan->fine;
    plan->fine = spare;
    plan->earlier.count *= reuse && plan->is_whole;
    plan->is_whole = false;
    plan->dense_triangles = 0;
    plan->run_count = plan->load_count = plan->fine.count = plan->fine.cells.count = 0;
    for (const kw_batch *b = list->batches; b < list->batches + list->batch_count; b++)
        KW_TRY(plan_batch(&p, &list->items[b->first], b->count));
    KW_TRY(check_load(&p));
    if (plan->run_count > 1)
        qsort(plan->runs, plan->run_count, sizeof *plan->runs, compare_runs);
    const kw_upload fine = {"patches at this pixel error", plan->fine.cells.items,
                            plan->fine.cells.count * sizeof(kw_adaptive_patch), true, true};
    frame->report.buffer_bytes = count_bytes(frame->scene) + fine.bytes;
    frame->report.streamed_bytes += p.recut * fine.bytes;
    KW_TRY(p.recut ? kw_texture_buffer_fill(&plan->fine_buffer, fine, error) : KW_OK);
    plan->is_whole = true;
    return KW_OK;
}

void kw_plan_free(kw_plan *plan)
{
    free(plan->runs);
    free(plan->loads);
    free(plan->sights);
    kw_cells_free(&plan->fine.cells);
    kw_cells_free(&plan->earlier.cells);
    free(plan->fine.refinements);
    free(plan->earlier.refinements);
    kw_texture_buffer_free(&plan->fine_buffer);
}
