// Cuts surfaces into tiles, and sorts those by shader variant and size, so that each group is one
// draw call.
#include "scene/tiles.h"

#include "common/grow.h"
#include "common/try.h"

typedef struct keyed_tile {
    kw_uniform_patch_group key;
    kw_uniform_patch tile;
} keyed_tile;

typedef struct builder {
    keyed_tile *tiles;
    size_t count, room;
    double span_count;
} builder;

static int32_t tile_end(const kw_span_table *table, int32_t first)
{
    int32_t end = first + 1;
    while (!table->breaks[end] && end - first < KW_TILE_SPANS)
        end++;
    return end;
}

static bool add_spline(builder *b, const kw_gpu_spline *spline)
{
    const kw_span_table *u = &spline->span_tables[KW_U], *v = &spline->span_tables[KW_V];
    for (int32_t i = 0; i < u->spans; i = tile_end(u, i))
        for (int32_t j = 0; j < v->spans; j = tile_end(v, j)) {
            if (!KW_MAKE_ROOM(b->tiles, b->room, b->count + 1))
                return false;
            const int32_t spans[2] = {tile_end(u, i) - i, tile_end(v, j) - j};
            kw_uniform_patch tile = {.first_record = {u->first_record + i * u->record_texels,
                                                      v->first_record + j * v->record_texels},
                                     .last_span = {spans[0] - u->breaks[i + spans[0]],
                                                   spans[1] - v->breaks[j + spans[1]]}};
            memcpy(tile.net, spline->net, sizeof tile.net);
            b->tiles[b->count++] =
                (keyed_tile){{spline->variant, {spans[0], spans[1]}, 0, 0}, tile};
            b->span_count += spans[0] * spans[1];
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

static kw_status group_tiles(const builder *b, kw_uniform_patch *tiles, kw_cache *cache,
                             kw_error *error)
{
    size_t groups = 0;
    qsort(b->tiles, b->count, sizeof *b->tiles, compare_tiles);
    for (size_t k = 0; k < b->count; k++) {
        groups += k == 0 || compare_keys(&b->tiles[k - 1], &b->tiles[k]) != 0;
        tiles[k] = b->tiles[k].tile;
    }
    KW_TRY(kw_texture_buffer_fill(
        &cache->buffer,
        (kw_upload){"model's tiles", tiles, b->count * sizeof *tiles, .integers = true}, error));
    kw_uniform_patches *tiling = cache->data =
        calloc(1, sizeof *tiling + groups * sizeof *tiling->groups);
    if (!tiling)
        return KW_OUT_OF_MEMORY(error);
    tiling->span_count = b->span_count;
    for (size_t k = 0; k < b->count; k++) {
        if (k == 0 || compare_keys(&b->tiles[k - 1], &b->tiles[k]) != 0) {
            tiling->groups[tiling->group_count] = b->tiles[k].key;
            tiling->groups[tiling->group_count++].first = (int32_t)k;
        }
        tiling->groups[tiling->group_count - 1].count++;
    }
    return KW_OK;
}

kw_status kw_uniform_patches_make(kw_part *part, kw_error *error)
{
    builder b = {0};
    bool made = KW_MAKE_ROOM(b.tiles, b.room, 1);
    for (size_t k = 0; k < part->splines.count && made; k++)
        made = !part->splines.items[k].surface || add_spline(&b, &part->splines.items[k]);
    kw_uniform_patch *tiles = made ? calloc(b.count + 1, sizeof *tiles) : NULL;
    const kw_status status =
        tiles ? group_tiles(&b, tiles, &part->tiles, error) : KW_OUT_OF_MEMORY(error);
    free(tiles);
    free(b.tiles);
    return status;
}
