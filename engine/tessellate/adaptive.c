// Cuts a spline into cells. A cell is one patch for the hardware tessellator.
//
// The first cuts are at the creases. Each round finds every cell's levels, by adaptive_patch.c, and
// halves the rows and columns that have a cell whose level is too high. Cuts run across the whole
// spline, so there are no T-junctions.
#include "tessellate/adaptive.h"

#include "common/grow.h"
#include "common/try.h"
#include "scene/derivative_bounds.h"

enum { MOST_ROUNDS = 40, MOST_CELLS = 2000000 };

// The levels above which a cell is split. Its level comes from its largest second derivative and
// its nearest depth, so a cell that covers several spans (usual) or a range of depths (deep) is
// split sooner, to save triangles. Otherwise the limit is half the hardware's 64, as an edge's
// level may be doubled.
static const double most_level = 30, usual_level = 20, deep_level = 8;

typedef struct subdivider {
    const kw_part *part;
    const kw_gpu_spline *spline;
    kw_sights sights;
    kw_cells *cells;
} subdivider;

static bool make_room(kw_cuts *c, size_t count)
{
    return KW_MAKE_ROOM(c->places, c->room, count) && KW_MAKE_ROOM(c->split, c->split_room, count);
}

static bool start_cuts(const kw_span_table *table, kw_cuts *c)
{
    c->count = 0;
    for (int32_t k = 0; k <= table->spans; k++) {
        if (!table->breaks[k])
            continue;
        if (!make_room(c, c->count + 1))
            return false;
        c->places[c->count++] = k;
    }
    return true;
}

// At the edge of a block if there is one, else at a knot, else halfway.
static double middle_of(const kw_derivative_bounds *blocks, int d, const double ends[2])
{
    const double middle = (ends[0] + ends[1]) / 2;
    if (ends[1] - ends[0] <= 1)
        return middle;
    const int32_t *edges = blocks->starts[d] + blocks->owners[d][(int32_t)middle];
    const double nearest =
        edges[edges[0] <= ends[0] || (edges[1] < ends[1] && edges[1] - middle < middle - edges[0])];
    return nearest > ends[0] && nearest < ends[1] ? nearest : floor(middle);
}

static bool add_cuts(const kw_derivative_bounds *blocks, int d, kw_cuts *c)
{
    size_t count = c->count;
    for (size_t k = 0; k + 1 < c->count; k++)
        count += c->split[k];
    if (!make_room(c, count))
        return false;
    for (size_t from = c->count - 1, to = count - 1; from > 0; from--) {
        const double ends[2] = {c->places[from - 1], c->places[from]};
        c->places[to--] = ends[1];
        if (c->split[from - 1])
            c->places[to--] = middle_of(blocks, d, ends);
    }
    c->count = count;
    return true;
}

bool kw_cell_wants_split(const kw_adaptive_patch *cell, const kw_tess_levels *tess, int d,
                         bool is_curve, double tolerance)
{
    const double spans = kw_adaptive_patch_spans(cell, d), limit = tess->depth_ratio > 1.5
                                                                       ? deep_level
                                                                   : spans > 1 ? usual_level
                                                                               : most_level;
    const bool deep = tess->depth_ratio > 4 && tess->levels[1 - d] > most_level && !is_curve;
    return (tess->levels[d] > kw_lesser(tolerance * limit, most_level) || deep) && spans > 0x1p-18;
}

// Writes the spline's cells after the finished ones. Returns whether any should be split.
static bool try_cuts(const subdivider *c)
{
    const kw_cuts *u = &c->cells->cuts[KW_U], *v = &c->cells->cuts[KW_V];
    memset(u->split, 0, u->count);
    memset(v->split, 0, v->count);
    bool any = false;
    kw_adaptive_patch *cell = c->cells->items + c->cells->count;
    for (size_t i = 0; i + 1 < u->count; i++)
        for (size_t j = 0; j + 1 < v->count; j++, cell++) {
            kw_adaptive_patch_make(c->part, c->spline, c->sights, u->places + i, v->places + j,
                                   cell);
            const kw_tess_levels tess = kw_adaptive_patch_levels(cell, c->sights);
            any |= u->split[i] |= kw_cell_wants_split(cell, &tess, KW_U, !c->spline->surface, 1);
            any |= v->split[j] |= kw_cell_wants_split(cell, &tess, KW_V, !c->spline->surface, 1);
        }
    return any;
}

static bool is_pole(const kw_gpu_spline *spline, int d, int end)
{
    const kw_surface_def *def = &spline->def;
    const size_t along = d == KW_U ? def->size[1] : 1, across = d == KW_U ? 1 : def->size[1];
    const kw_vec3 *edge = def->points + (size_t)end * (def->size[d] - 1) * along;
    for (size_t k = 1; k < def->size[1 - d]; k++)
        if (kw_distance(edge[k * across], edge[0]) > 0)
            return false;
    return true;
}

// Where a crease meets an open edge, its two cells seal that in different directions. So it is
// sealed as well.
static void link_side(const subdivider *c, int side)
{
    const kw_cuts *cuts = c->cells->cuts;
    const int32_t counts[2] = {(int32_t)cuts[0].count - 1, (int32_t)cuts[1].count - 1},
                  steps[2] = {counts[1], 1};
    const int d = side % 2, end = side / 2, way = 2 * end - 1;
    const kw_span_table *table = &c->spline->span_tables[d];
    const bool sealed = c->spline->surface && kw_part_is_sealed(c->part),
               pole = sealed && is_pole(c->spline, d, end);
    for (int32_t k = 0; k < counts[0] * counts[1]; k++) {
        const int32_t index = (int32_t)c->cells->count + k, along = k / steps[d] % counts[d];
        const bool outer = along == end * (counts[d] - 1);
        const double place = cuts[d].places[along + end];
        kw_adaptive_patch *cell = &c->cells->items[index];
        cell->neighbours[side] = !outer          ? index + way * steps[d]
                                 : table->closed ? index - way * (counts[d] - 1) * steps[d]
                                                 : KW_NO_NEIGHBOUR;
        if (sealed && !(outer && pole) && place == floor(place) && table->breaks[(int32_t)place])
            cell->sealed_sides += (float)(1 << side);
    }
}

kw_status kw_cells_add(kw_cells *cells, const kw_part *part, kw_gpu_spline *spline,
                       kw_sights sights, kw_error *error)
{
    const subdivider c = {part, spline, sights, cells};
    KW_TRY(kw_derivative_bounds_prepare(spline, &part->extent, error));
    if (!start_cuts(&spline->span_tables[0], &cells->cuts[0]) ||
        !start_cuts(&spline->span_tables[1], &cells->cuts[1]))
        return KW_OUT_OF_MEMORY(error);
    for (int round = 0;; round++) {
        const size_t count = (cells->cuts[0].count - 1) * (cells->cuts[1].count - 1);
        if (cells->count + count > MOST_CELLS)
            return KW_FAIL(error, KW_ERROR_LIMIT,
                           "that pixel error needs over %d tiles; allow a larger one", MOST_CELLS);
        if (!KW_MAKE_ROOM(cells->items, cells->room, cells->count + count))
            return KW_OUT_OF_MEMORY(error);
        if (!try_cuts(&c) || round == MOST_ROUNDS) {
            for (int side = 0; side < 4; side++)
                link_side(&c, side);
            cells->count += count;
            return KW_OK;
        }
        if (!add_cuts(spline->blocks, KW_U, &cells->cuts[0]) ||
            !add_cuts(spline->blocks, KW_V, &cells->cuts[1]))
            return KW_OUT_OF_MEMORY(error);
    }
}

void kw_cells_copy(kw_adaptive_patch *to, int32_t place, const kw_adaptive_patch *from,
                   int32_t first, int32_t count)
{
    for (int32_t k = 0; k < count; k++) {
        to[place + k] = from[first + k];
        for (int32_t *other = to[place + k].neighbours; other < to[place + k].neighbours + 4;
             other++)
            *other += *other >= 0 ? place - first : 0;
    }
}

void kw_cells_free(kw_cells *cells)
{
    free(cells->items);
    for (int d = 0; d < 2; d++) {
        free(cells->cuts[d].places);
        free(cells->cuts[d].split);
    }
    *cells = (kw_cells){0};
}
