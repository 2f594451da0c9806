#include "tiles.h"

#include "knotwork/support/try.h"

#include <stdlib.h>
#include <string.h>

// With more creases than this in one direction, as in a large bilinear grid, each is too small to
// see, and tiles cross them.
enum { MOST_CREASES = 256 };

// A record holds the index of a control point as a float.
enum { LONGEST_ROW = 1 << 24 };

// One side of a tile.
typedef struct run {
    int32_t first_record, spans, last_span;
} run;

typedef struct keyed_tile {
    kw_tile_group key;
    kw_tile tile;
} keyed_tile;

typedef struct builder {
    kw_tiling *tiling;
    run *runs[2];
    keyed_tile *tiles;
    size_t tile_capacity;
} builder;

static size_t record_texels(int degree)
{
    return (size_t)(degree + 1) / 2;
}

static void add_points(kw_tiling *tiling, const kw_surface_def *def, const kw_shape *shape)
{
    const size_t count = def->size[0] * def->size[1];
    double heaviest = 0;
    for (size_t k = 0; k < count && def->weights; k++)
        heaviest = kw_greater(heaviest, def->weights[k]);
    for (size_t k = 0; k < count; k++) {
        const kw_vec3 p = kw_shape_to_box(shape, def->points[k]);
        const double weight = def->weights ? kw_greater(def->weights[k] / heaviest, 1e-20) : 1;
        tiling->points[tiling->point_count++] =
            (kw_texel){(float)kw_clamp(p.x, -1e18, 1e18), (float)kw_clamp(p.y, -1e18, 1e18),
                       (float)kw_clamp(p.z, -1e18, 1e18), (float)weight};
    }
}

static kw_vec3 leg(const kw_texel *from, const kw_texel *to)
{
    return (kw_vec3){to->x - from->x, to->y - from->y, to->z - from->z};
}

static bool are_parallel(kw_vec3 a, kw_vec3 b)
{
    const kw_vec3 area = kw_cross(a, b);
    return kw_dot(area, area) <= 1e-10 * kw_dot(a, a) * kw_dot(b, b);
}

static bool is_singular(const kw_texel *net, const size_t size[2])
{
    for (size_t i = 0; i + 1 < size[0]; i++)
        for (const kw_texel *p = net + i * size[1]; p + 1 < net + (i + 1) * size[1]; p++) {
            const kw_texel *q = p + size[1];
            const kw_vec3 along_u[2] = {leg(p, q), leg(p + 1, q + 1)};
            const kw_vec3 along_v[2] = {leg(p, p + 1), leg(q, q + 1)};
            for (int corner = 0; corner < 4; corner++)
                if (are_parallel(along_u[corner / 2], along_v[corner % 2]))
                    return true;
        }
    return false;
}

// The layout is described beside basis_at, in surface.tese.
static void add_record(kw_tiling *tiling, const double *knots, int degree, size_t span)
{
    const double start = knots[span], width = knots[span + 1] - start;
    float numbers[2 * KW_MAX_DEGREE + 2] = {(float)(span - (size_t)degree)};
    for (size_t j = 1; j < (size_t)degree; j++) {
        numbers[2 * j] = (float)kw_lesser((start - knots[span - j]) / width, 1e18);
        numbers[2 * j + 1] = (float)kw_lesser((knots[span + 1 + j] - start) / width, 1e18);
    }
    memcpy(tiling->records + tiling->record_count, numbers,
           record_texels(degree) * sizeof(kw_texel));
    tiling->record_spans[tiling->record_count] = (kw_interval){start, knots[span + 1]};
    tiling->record_count += record_texels(degree);
}

static bool starts_at_crease(const double *knots, int degree, size_t span)
{
    return knots[span] < knots[span + 1] && knots[span + 1 - (size_t)degree] == knots[span];
}

// Writes the records of one direction, and returns the number of runs they form.
static size_t add_direction(kw_tiling *tiling, const kw_surface_def *def, int d, run *runs)
{
    const double *knots = def->knots[d];
    const int degree = def->degree[d];
    size_t creases = 0, count = 0;
    for (size_t span = (size_t)degree; span < def->size[d]; span++)
        creases += starts_at_crease(knots, degree, span);
    for (size_t span = (size_t)degree; span < def->size[d]; span++) {
        if (knots[span] == knots[span + 1])
            continue;
        const bool crease = creases <= MOST_CREASES && starts_at_crease(knots, degree, span);
        if (count > 0 && !crease)
            runs[count - 1].last_span++;
        if (count == 0 || crease || runs[count - 1].spans == KW_TILE_SPANS)
            runs[count++] = (run){.first_record = (int32_t)tiling->record_count};
        runs[count - 1].spans++;
        add_record(tiling, knots, degree, span);
    }
    return count;
}

static bool reserve_tiles(builder *b, size_t more)
{
    const size_t needed = b->tiling->tile_count + more;
    if (b->tiles && needed <= b->tile_capacity)
        return true;
    keyed_tile *grown = realloc(b->tiles, (2 * needed + 1) * sizeof *grown);
    if (!grown)
        return false;
    b->tiles = grown;
    b->tile_capacity = 2 * needed;
    return true;
}

static bool add_surface(builder *b, const kw_surface_def *def, size_t index, const kw_shape *shape)
{
    kw_tiling *tiling = b->tiling;
    const size_t counts[2] = {add_direction(tiling, def, KW_U, b->runs[0]),
                              add_direction(tiling, def, KW_V, b->runs[1])};
    if (!reserve_tiles(b, counts[0] * counts[1]))
        return false;
    const size_t first_point = tiling->point_count;
    add_points(tiling, def, shape);
    const kw_variant variant = {{def->degree[0], def->degree[1]},
                                def->weights != NULL,
                                is_singular(tiling->points + first_point, def->size)};
    for (const run *u = b->runs[0]; u < b->runs[0] + counts[0]; u++)
        for (const run *v = b->runs[1]; v < b->runs[1] + counts[1]; v++) {
            const kw_tile tile = {.first_point = (int32_t)first_point,
                                  .row_length = (int32_t)def->size[1],
                                  .surface = (int32_t)index,
                                  .first_record = {u->first_record, v->first_record},
                                  .last_span = {u->last_span, v->last_span}};
            b->tiles[tiling->tile_count++] =
                (keyed_tile){{variant, {u->spans, v->spans}, 0, 0}, tile};
            tiling->span_count += u->spans * v->spans;
        }
    return true;
}

static int compare_keys(const keyed_tile *a, const keyed_tile *b)
{
    return memcmp(&a->key, &b->key, sizeof a->key);
}

static int compare_tiles(const void *first, const void *second)
{
    const keyed_tile *a = first, *b = second;
    int order = compare_keys(a, b);
    for (int d = 0; d < 2 && order == 0; d++)
        order = a->tile.first_record[d] - b->tile.first_record[d];
    return order;
}

static bool group_tiles(const builder *b)
{
    kw_tiling *tiling = b->tiling;
    tiling->tiles = calloc(tiling->tile_count + 1, sizeof(kw_tile));
    tiling->groups = calloc(tiling->tile_count + 1, sizeof(kw_tile_group));
    if (!b->tiles || !tiling->tiles || !tiling->groups)
        return false;
    qsort(b->tiles, tiling->tile_count, sizeof *b->tiles, compare_tiles);
    for (size_t k = 0; k < tiling->tile_count; k++) {
        if (k == 0 || compare_keys(&b->tiles[k - 1], &b->tiles[k]) != 0) {
            tiling->groups[tiling->group_count] = b->tiles[k].key;
            tiling->groups[tiling->group_count++].first = (int32_t)k;
        }
        tiling->groups[tiling->group_count - 1].count++;
        tiling->tiles[k] = b->tiles[k].tile;
    }
    return true;
}

typedef struct sizes {
    size_t points, records, longest_row;
} sizes;

static sizes measure(const kw_model *model)
{
    sizes total = {1, 1, 1};
    for (size_t k = 0; k < kw_model_surface_count(model); k++) {
        const kw_surface_def def = kw_surface_definition(kw_model_surface(model, k));
        total.points += def.size[0] * def.size[1];
        for (int d = 0; d < 2; d++) {
            total.records += (def.size[d] - (size_t)def.degree[d]) * record_texels(def.degree[d]);
            total.longest_row = def.size[d] > total.longest_row ? def.size[d] : total.longest_row;
        }
    }
    return total;
}

kw_status kw_tiling_make(const kw_model *model, const kw_shape *shape, size_t most_texels,
                         kw_tiling *tiling, kw_error *error)
{
    *tiling = (kw_tiling){0};
    const sizes total = measure(model);
    // A tile takes two texels, and has more than one control point to itself.
    if (2 * total.points > most_texels || total.records > most_texels ||
        total.longest_row > LONGEST_ROW)
        return KW_FAIL(
            error, KW_ERROR_LIMIT,
            "the model has %zu control points; this device can draw %zu, and %d in a row",
            total.points - 1, most_texels / 2, LONGEST_ROW);
    tiling->points = calloc(total.points, sizeof(kw_texel));
    tiling->records = calloc(total.records, sizeof(kw_texel));
    tiling->record_spans = calloc(total.records, sizeof(kw_interval));
    builder b = {
        .tiling = tiling,
        .runs = {calloc(total.longest_row, sizeof(run)), calloc(total.longest_row, sizeof(run))}};
    bool made = tiling->points && tiling->records && tiling->record_spans && b.runs[0] && b.runs[1];
    for (size_t k = 0; k < kw_model_surface_count(model) && made; k++) {
        const kw_surface_def def = kw_surface_definition(kw_model_surface(model, k));
        made = add_surface(&b, &def, k, shape);
    }
    made = made && group_tiles(&b);
    free(b.runs[0]);
    free(b.runs[1]);
    free(b.tiles);
    return made ? KW_OK : KW_OUT_OF_MEMORY(error);
}

void kw_tiling_drop_uploaded(kw_tiling *tiling)
{
    free(tiling->points);
    free(tiling->records);
    free(tiling->tiles);
    tiling->points = tiling->records = NULL;
    tiling->tiles = NULL;
}

void kw_tiling_free(kw_tiling *tiling)
{
    kw_tiling_drop_uploaded(tiling);
    free(tiling->record_spans);
    free(tiling->groups);
    *tiling = (kw_tiling){0};
}
