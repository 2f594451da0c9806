// Packs a model into three arrays of texels: control points in box coordinates, a record for each
// knot span, and trim segments. A record's knots are relative to its own span, so floats keep their
// precision on large knot vectors.
#include "scene/pack.h"

#include "common/grow.h"
#include "common/try.h"
#include "knotwork/trim.h"

// With more creases than this in one direction, as in a large bilinear grid, tiles cross them.
enum { MOST_CREASES = 256 };

// Records and trims hold indices as floats.
enum { LARGEST_INDEX = 1 << 24 };

// In the unit square. This is about a pixel when the surface is 500 times as wide as the picture.
// Each further level of detail is 16 times as coarse.
static const double trim_tolerance = 2e-6;

// A level of trims with no more texels than this serves the coarser ones too.
enum { FEW_TRIM_TEXELS = 48 };

kw_texel kw_texel_at(const kw_extent *extent, kw_vec3 point)
{
    const kw_vec3 p = kw_extent_to_box(extent, point);
    return (kw_texel){(float)kw_clamp(p.x, -1e18, 1e18), (float)kw_clamp(p.y, -1e18, 1e18),
                      (float)kw_clamp(p.z, -1e18, 1e18), 1};
}

double kw_span_table_parameter(const kw_span_table *table, double place)
{
    const double *edge = table->edges + (size_t)place, share = place - floor(place);
    return share == 0 ? edge[0] : edge[0] + share * (edge[1] - edge[0]);
}

kw_vec3 kw_gpu_spline_point(const kw_gpu_spline *spline, double u, double v)
{
    return spline->surface ? kw_surface_point(spline->surface, u, v)
                           : kw_curve_point(spline->curve, u);
}

double kw_heaviest_weight(const kw_surface_def *def)
{
    double heaviest = 0;
    for (size_t k = 0; def->weights && k < def->size[0] * def->size[1]; k++)
        heaviest = kw_greater(heaviest, def->weights[k]);
    return heaviest;
}

kw_texel kw_control_texel(const kw_surface_def *def, const kw_extent *extent, size_t index,
                          double heaviest)
{
    kw_texel texel = kw_texel_at(extent, def->points[index]);
    texel.w = def->weights ? (float)kw_clamp(def->weights[index] / heaviest, 1e-20, 1) : 1;
    return texel;
}

static void add_points(kw_texels *points, const kw_surface_def *def, const kw_extent *extent)
{
    const double heaviest = kw_heaviest_weight(def);
    for (size_t k = 0; k < def->size[0] * def->size[1]; k++)
        points->items[points->count++] = kw_control_texel(def, extent, k, heaviest);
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

// A parallelogram, which its triangles are exactly.
static bool is_flat(const kw_surface_def *def)
{
    const kw_vec3 *p = def->points;
    return def->size[0] == 2 && def->size[1] == 2 && !def->weights &&
           kw_distance(kw_sub(p[1], p[0]), kw_sub(p[3], p[2])) <=
               1e-7 * kw_lesser(kw_distance(p[1], p[0]), kw_distance(p[2], p[0]));
}

// The layout is described beside basis_at, in spline.glsl.
static void add_record(kw_texels *records, const kw_span_table *table, const double *knots,
                       int degree, int32_t index)
{
    const double start = table->edges[index];
    float numbers[2 * KW_MAX_DEGREE + 2] = {
        0, (float)((start - table->edges[0]) / (table->edges[table->spans] - table->edges[0]))};
    if (index < table->spans) {
        const double *knot = knots + table->knots[index], width = knot[1] - start;
        numbers[0] = (float)(table->knots[index] - degree);
        for (ptrdiff_t j = 1; j < degree; j++) {
            numbers[2 * j] = (float)kw_lesser((start - knot[-j]) / width, 1e18);
            numbers[2 * j + 1] = (float)kw_lesser((knot[1 + j] - start) / width, 1e18);
        }
    }
    memcpy(records->items + records->count, numbers,
           (size_t)table->record_texels * sizeof(kw_texel));
    records->count += (size_t)table->record_texels;
}

static bool add_span_table(kw_texels *records, const kw_surface_def *def, int d,
                           kw_span_table *table)
{
    const double *knots = def->knots[d];
    const int degree = def->degree[d];
    const size_t most = def->size[d] - (size_t)degree + 1;
    *table =
        (kw_span_table){0, (int32_t)records->count, degree < 2 ? 1 : (degree + 1) / 2,
                        .edges = calloc(most, sizeof(double) + sizeof(int32_t) + sizeof(bool))};
    if (!table->edges || !KW_MAKE_ROOM(records->items, records->room,
                                       records->count + most * (size_t)table->record_texels))
        return false;
    table->knots = (int32_t *)(table->edges + most);
    table->breaks = (bool *)(table->knots + most);
    int creases = 0;
    for (int32_t k = degree; k < (int32_t)def->size[d]; k++)
        if (knots[k] < knots[k + 1]) {
            table->edges[table->spans] = knots[k];
            table->knots[table->spans] = k;
            creases += table->breaks[table->spans++] = knots[k + 1 - degree] == knots[k];
        }
    table->edges[table->spans] = knots[def->size[d]];
    table->kinked = creases > MOST_CREASES;
    if (table->kinked)
        memset(table->breaks, 0, most);
    table->breaks[0] = table->breaks[table->spans] = true;
    for (int32_t k = 0; k <= table->spans; k++)
        add_record(records, table, knots, degree, k);
    return true;
}

// The layout is described in trim.glsl.
static kw_status add_trim_level(kw_texels *trims, const kw_surface *surface, double tolerance,
                                kw_error *error)
{
    kw_trim_map *map;
    KW_TRY(kw_trim_map_create(surface, tolerance, &map, error));
    const size_t head = map->bands + 1, count = head + map->starts[map->bands];
    const bool room =
        count < LARGEST_INDEX && KW_MAKE_ROOM(trims->items, trims->room, trims->count + count);
    for (size_t k = 0; room && k < count; k++) {
        kw_texel *texel = &trims->items[trims->count++];
        if (k >= head) {
            const kw_vec2 *p = map->segments[k - head];
            *texel = (kw_texel){(float)p[0].x, (float)p[0].y, (float)p[1].x, (float)p[1].y};
        } else {
            *texel = k == 0 ? (kw_texel){.x = (float)map->bands}
                            : (kw_texel){(float)(head + map->starts[k - 1]),
                                         .y = (float)(head + map->starts[k])};
        }
    }
    kw_trim_map_destroy(map);
    return room ? KW_OK : KW_OUT_OF_MEMORY(error);
}

static kw_status add_trims(kw_texels *trims, const kw_surface *surface, kw_error *error)
{
    if (!KW_MAKE_ROOM(trims->items, trims->room, trims->count + 1))
        return KW_OUT_OF_MEMORY(error);
    const size_t first = trims->count++;
    float starts[4];
    for (size_t level = 0, start = 0; level < 4; level++) {
        if (level == 0 || trims->count - start > FEW_TRIM_TEXELS) {
            start = trims->count;
            KW_TRY(add_trim_level(trims, surface, trim_tolerance * pow(16, (double)level), error));
        }
        starts[level] = (float)(start - first);
    }
    memcpy(&trims->items[first], starts, sizeof starts);
    return trims->count - first < LARGEST_INDEX
               ? KW_OK
               : KW_FAIL(error, KW_ERROR_LIMIT, "a face has more trims than can be drawn");
}

// Morton's order, which interleaves the bits of the coordinates.
static uint32_t place_of(const kw_extent *extent, kw_vec3 point)
{
    const kw_vec3 p = kw_scale(512 / kw_length(extent->half), kw_sub(point, extent->centre));
    uint32_t place = 0;
    for (int axis = 0; axis < 3; axis++) {
        const uint32_t step = (uint32_t)kw_clamp(512 + kw_coordinate(p, axis), 0, 1023);
        for (int bit = 0; bit < 10; bit++)
            place |= (step >> bit & 1) << (3 * bit + axis);
    }
    return place;
}

static kw_status lay_out(kw_gpu_splines *splines, kw_gpu_spline *spline, const kw_extent *extent,
                         kw_error *error)
{
    const kw_surface_def *def = &spline->def;
    spline->net[0] = (int32_t)splines->points.count;
    spline->net[1] = (int32_t)def->size[1];
    spline->net[3] = (int32_t)splines->trims.count;
    for (int d = 0; d < 2; d++) {
        if (!add_span_table(&splines->records, def, d, &spline->span_tables[d]))
            return KW_OUT_OF_MEMORY(error);
        spline->span_tables[d].closed =
            spline->surface && kw_surface_is_closed(spline->surface, (kw_direction)d);
    }
    add_points(&splines->points, def, extent);
    spline->place = place_of(extent, def->points[0]);
    spline->variant = (kw_variant){{def->degree[0], def->degree[1]},
                                   def->weights != NULL,
                                   spline->span_tables[0].spans * spline->span_tables[1].spans == 1,
                                   spline->surface && kw_surface_trim_count(spline->surface) > 0,
                                   is_singular(splines->points.items + spline->net[0], def->size),
                                   is_flat(def)};
    return spline->variant.trimmed ? add_trims(&splines->trims, spline->surface, error) : KW_OK;
}

static kw_gpu_spline spline_of(kw_model *model, size_t index)
{
    static const double unit[] = {0, 1};
    kw_gpu_spline spline = {.surface = kw_model_edit_surface(model, index),
                            .net[2] = (int32_t)index};
    if (spline.surface) {
        spline.def = kw_surface_definition(spline.surface);
        return spline;
    }
    spline.curve = kw_model_curve(model, index - kw_model_surface_count(model));
    const kw_curve_def def = kw_curve_definition(spline.curve);
    spline.def = (kw_surface_def){
        {def.degree, 0}, {def.size, 1}, {def.knots, unit}, def.points, def.weights};
    return spline;
}

static kw_texel colour_of(kw_surface_traits traits)
{
    const kw_colour c = traits.has_colour ? traits.colour : (kw_colour){176, 186, 200};
    return (kw_texel){(float)c.red / 255, (float)c.green / 255, (float)c.blue / 255, 1};
}

static int compare_splines(const void *first, const void *second)
{
    const kw_gpu_spline *a = first, *b = second;
    const int order = memcmp(&a->variant, &b->variant, sizeof a->variant);
    if (order != 0 || a->outside != b->outside)
        return order ? order : a->outside - b->outside;
    return a->place != b->place ? (a->place < b->place ? -1 : 1) : a->net[2] - b->net[2];
}

// Refuses a net that is too large before any memory is spent on it.
static kw_status list_splines(kw_model *model, size_t count, kw_gpu_splines *splines,
                              kw_error *error)
{
    size_t points = 0;
    for (; splines->count < count; splines->count++) {
        splines->items[splines->count] = spline_of(model, splines->count);
        const size_t *size = splines->items[splines->count].def.size;
        points += size[0] * size[1];
        if (size[0] > LARGEST_INDEX || size[1] > LARGEST_INDEX)
            return KW_FAIL(error, KW_ERROR_LIMIT, "at most %d control points in a row can be drawn",
                           LARGEST_INDEX);
    }
    KW_TRY(kw_texture_buffer_check("model's control points", points * sizeof(kw_texel), error));
    splines->points.items = calloc(points + 1, sizeof(kw_texel));
    return splines->points.items ? KW_OK : KW_OUT_OF_MEMORY(error);
}

kw_status kw_gpu_splines_make(kw_model *model, const kw_extent *extent, const signed char *outsides,
                              kw_gpu_splines *splines, kw_error *error)
{
    const size_t surfaces = kw_model_surface_count(model),
                 count = surfaces + kw_model_curve_count(model);
    *splines = (kw_gpu_splines){.items = calloc(count, sizeof(kw_gpu_spline)),
                                .order = calloc(count, sizeof(size_t))};
    kw_texels *records = &splines->records;
    if (!splines->items || !splines->order ||
        !KW_MAKE_ROOM(records->items, records->room, surfaces + 1))
        return KW_OUT_OF_MEMORY(error);
    KW_TRY(list_splines(model, count, splines, error));
    for (size_t k = 0; k < surfaces; k++) {
        records->items[records->count++] = colour_of(kw_model_traits(model, k));
        splines->items[k].outside = (int32_t)outsides[k];
    }
    for (size_t k = 0; k < count; k++)
        KW_TRY(lay_out(splines, &splines->items[k], extent, error));
    qsort(splines->items, count, sizeof(kw_gpu_spline), compare_splines);
    for (size_t k = 0; k < count; k++)
        splines->order[splines->items[k].net[2]] = k;
    return KW_OK;
}

void kw_gpu_splines_drop_uploaded(kw_gpu_splines *splines)
{
    kw_texels *const arrays[] = {&splines->points, &splines->records, &splines->trims};
    for (int k = 0; k < 3; k++) {
        free(arrays[k]->items);
        *arrays[k] = (kw_texels){0};
    }
}

void kw_gpu_splines_free(kw_gpu_splines *splines)
{
    kw_gpu_splines_drop_uploaded(splines);
    for (size_t k = 0; k < 2 * splines->count; k++)
        free(splines->items[k / 2].span_tables[k % 2].edges);
    free(splines->items);
    free(splines->order);
    *splines = (kw_gpu_splines){0};
}
