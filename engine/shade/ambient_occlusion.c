// Ambient occlusion on a voxel grid: the fraction of an overhead light that reaches each cell.
//
// Samples of the surfaces mark the cells that are occupied. Parallel light from each direction of a
// Fibonacci spiral is passed down the layers, and stops at those cells. A direction only shifts one
// layer against the next, so every step is a plain loop over rows of bytes. The sum is then
// blurred.
#include "shade/ambient_occlusion.h"

#include "common/try.h"
#include "knotwork/trim.h"

#include <stdlib.h>
#include <string.h>

// Cells along the model's longest side, and beside it for the shadow.
enum { SIDE = 48, MARGIN = 16, HEADROOM = 4 };

enum { DIRECTIONS = 51, SHARE = 255 / DIRECTIONS, MOST_SAMPLES = 400 };

// The sine of the lowest light's angle from overhead. A ray then crosses under 1.5 cells a layer.
static const double widest_sine = 0.82;

typedef struct voxels {
    const int *size;
    uint8_t *cells; // 0 where there is a surface, and otherwise 255; once lit, the light
} voxels;

typedef struct voxeliser {
    const kw_shape *shape;
    voxels grid;
    kw_vec3 *points; // room for the samples of a surface
    kw_error *error;
} voxeliser;

static size_t cell_count(const voxels *occlusion)
{
    return (size_t)occlusion->size[0] * (size_t)occlusion->size[1] * (size_t)occlusion->size[2];
}

static double greville(const kw_surface_def *def, int d, size_t i)
{
    double sum = 0;
    for (int k = 1; k <= def->degree[d]; k++)
        sum += def->knots[d][i + (size_t)k] - def->knots[d][i + 1];
    return def->knots[d][i + 1] + sum / def->degree[d];
}

// In cells: the longest leg of the net from row i to the next.
static double longest_leg(const kw_surface_def *def, int d, size_t i, kw_vec3 scale)
{
    const size_t along = d == KW_U ? def->size[1] : 1, across = d == KW_U ? 1 : def->size[1];
    double most = 0;
    for (size_t k = 0; k < def->size[1 - d]; k += 1 + def->size[1 - d] / 32) {
        const kw_vec3 *p = def->points + i * along + k * across;
        most = kw_greater(most, kw_length(kw_times(scale, kw_sub(p[along], p[0]))));
    }
    return most;
}

// Parameters that are about a cell apart. Returns how many.
static size_t space_samples(const kw_surface_def *def, int d, kw_vec3 scale, double *t)
{
    double total = 0, behind = 0;
    for (size_t i = 0; i + 1 < def->size[d]; i++)
        total += longest_leg(def, d, i, scale);
    const double step = kw_greater(0.9, total / (MOST_SAMPLES - 2)),
                 last = def->knots[d][def->size[d]];
    size_t count = 0;
    for (size_t i = 0; i + 1 < def->size[d]; i++) {
        const double leg = longest_leg(def, d, i, scale), from = greville(def, d, i),
                     to = greville(def, d, i + 1);
        for (; (double)count * step < behind + leg && count + 1 < MOST_SAMPLES; count++)
            t[count] = kw_clamp(from + ((double)count * step - behind) / leg * (to - from),
                                def->knots[d][0], last);
        behind += leg;
    }
    t[count] = last;
    return count + 1;
}

// Marks 2 x 2 cells, so that no slanting ray slips through a wall.
static void mark_occupied(const voxels *occlusion, kw_vec3 at)
{
    const ptrdiff_t row = occlusion->size[0];
    const ptrdiff_t x = (ptrdiff_t)kw_clamp(at.x - 0.5, 0, occlusion->size[0] - 2),
                    y = (ptrdiff_t)kw_clamp(at.y - 0.5, 0, occlusion->size[1] - 2);
    uint8_t *cell =
        occlusion->cells +
        ((ptrdiff_t)kw_clamp(at.z, 0, occlusion->size[2] - 1) * occlusion->size[1] + y) * row + x;
    cell[0] = cell[1] = cell[row] = cell[row + 1] = 0;
}

static bool is_kept(const kw_light_grid *light, kw_vec3 in_box)
{
    for (int k = 0; k < KW_MAX_CLIP_PLANES; k++)
        if (kw_linear_at(&light->cuts[k], in_box) < 0)
            return false;
    return true;
}

// Leaves those that are within the trims at the start of the points, and gives their count.
static kw_status sample(const voxeliser *v, const kw_surface *surface, kw_vec3 scale, size_t *count)
{
    const kw_surface_def def = kw_surface_definition(surface);
    const kw_interval across = kw_surface_domain(surface, KW_U),
                      along = kw_surface_domain(surface, KW_V);
    double t[2][MOST_SAMPLES];
    const size_t counts[2] = {space_samples(&def, KW_U, scale, t[0]),
                              space_samples(&def, KW_V, scale, t[1])};
    KW_TRY(kw_surface_evaluate_grid(surface, (const double *[]){t[0], t[1]}, counts, v->points,
                                    v->error));
    kw_trim_map *map;
    KW_TRY(kw_trim_map_create(surface, 5e-4, &map, v->error));
    *count = 0;
    for (size_t i = 0; i < counts[0]; i++)
        for (size_t j = 0; j < counts[1]; j++)
            if (kw_trim_map_contains(map,
                                     (kw_vec2){(t[0][i] - across.min) / (across.max - across.min),
                                               (t[1][j] - along.min) / (along.max - along.min)}))
                v->points[(*count)++] = v->points[i * counts[1] + j];
    kw_trim_map_destroy(map);
    return KW_OK;
}

static kw_status mark_placing(const voxeliser *v, const kw_placing *placing)
{
    const kw_light_grid *light = &v->shape->light;
    const kw_extent *extent = &v->shape->extent;
    const kw_vec3 scale = kw_scale(kw_length(placing->map.x), kw_over(light->scale, extent->half));
    for (size_t k = 0; k < kw_model_surface_count(placing->part->model); k++) {
        size_t count;
        KW_TRY(sample(v, kw_model_surface(placing->part->model, k), scale, &count));
        for (size_t n = 0; n < count; n++) {
            const kw_vec3 in_box =
                kw_extent_to_box(extent, kw_affine_point(&placing->map, v->points[n]));
            if (is_kept(light, in_box))
                mark_occupied(&v->grid, kw_add(light->centre, kw_times(light->scale, in_box)));
        }
    }
    return KW_OK;
}

static void lay_out(const kw_extent *extent, kw_light_grid *light)
{
    const kw_vec3 sides = kw_extent_scene_scale(extent, extent->stretch);
    const kw_vec3 half =
        kw_scale(SIDE / 2.0 / kw_greater(sides.x, kw_greater(sides.y, sides.z)), sides);
    light->size[0] = ((int)(2 * half.x) + 2 * MARGIN + 15) / 16 * 16;
    light->size[1] = (int)(2 * half.y) + 2 * MARGIN;
    light->size[2] = (int)(2 * half.z) + HEADROOM;
    light->scale = half;
    light->centre = (kw_vec3){light->size[0] / 2.0, light->size[1] / 2.0, half.z + 0.5};
}

// Rows are a multiple of 16 long, so the inner loop is one vector operation.
static void pass_row(ptrdiff_t length, uint8_t *restrict light, const uint8_t *restrict open,
                     uint8_t *restrict sum)
{
    for (ptrdiff_t x = 0; x < length; x += 16)
        for (ptrdiff_t k = x; k < x + 16; k++) {
            light[k] &= open[k];
            sum[k] = (uint8_t)(sum[k] + light[k]);
        }
}

// The light is a plane, wider than a layer by as far as its rays slant on their way down.
static void add_light_from(const voxels *occlusion, int direction, uint8_t *light, uint8_t *sums)
{
    const double sine = widest_sine * sqrt((direction + 0.5) / DIRECTIONS),
                 slope = sine / sqrt(1 - sine * sine);
    const double turn = direction * M_PI * (3 - sqrt(5)),
                 slant[2] = {slope * cos(turn), slope * sin(turn)};
    const int layers = occlusion->size[2];
    const ptrdiff_t reach[2] = {labs(lrint(slant[0] * layers)), labs(lrint(slant[1] * layers))},
                    row = occlusion->size[0] + reach[0];
    memset(light, SHARE, (size_t)(row * (occlusion->size[1] + reach[1])));
    for (int z = layers - 1; z >= 0; z--) {
        uint8_t *window = light + (lrint(slant[1] * z) + (slant[1] < 0) * reach[1]) * row +
                          lrint(slant[0] * z) + (slant[0] < 0) * reach[0];
        for (ptrdiff_t y = 0, at = (ptrdiff_t)z * occlusion->size[1] * occlusion->size[0];
             y < occlusion->size[1]; y++, at += occlusion->size[0])
            pass_row(occlusion->size[0], window + y * row, occlusion->cells + at, sums + at);
    }
}

// The margins are alike on all sides, so running from the end of one row into the next is harmless.
static void blur(const uint8_t *restrict from, uint8_t *restrict to, size_t count, size_t step)
{
    memcpy(to, from, count);
    for (size_t k = step; k + step < count; k++)
        to[k] = (uint8_t)((from[k - step] + 2 * from[k] + from[k + step] + 2) / 4);
}

static kw_status shine(const voxels *occlusion, kw_error *error)
{
    const size_t count = cell_count(occlusion), row = (size_t)occlusion->size[0],
                 reach = 2 * (size_t)occlusion->size[2];
    uint8_t *sums = calloc(count + (row + reach) * ((size_t)occlusion->size[1] + reach), 1);
    if (!sums)
        return KW_OUT_OF_MEMORY(error);
    for (int direction = 0; direction < DIRECTIONS; direction++)
        add_light_from(occlusion, direction, sums + count, sums);
    const size_t steps[] = {1, row, row * (size_t)occlusion->size[1], 1, row};
    for (int k = 0; k < 5; k++)
        blur(k % 2 ? occlusion->cells : sums, k % 2 ? sums : occlusion->cells, count, steps[k]);
    free(sums);
    return KW_OK;
}

kw_status kw_light_grid_compute(kw_shape *shape, uint8_t **cells, kw_error *error)
{
    lay_out(&shape->extent, &shape->light);
    voxeliser v = {shape,
                   {shape->light.size, NULL},
                   malloc(sizeof(kw_vec3) * MOST_SAMPLES * MOST_SAMPLES),
                   error};
    *cells = v.grid.cells = malloc(cell_count(&v.grid));
    kw_status status = *cells && v.points ? KW_OK : KW_OUT_OF_MEMORY(error);
    if (status == KW_OK)
        memset(*cells, 255, cell_count(&v.grid));
    for (size_t k = 0; k < shape->placing_count && status == KW_OK; k++)
        status = mark_placing(&v, &shape->placings[k]);
    free(v.points);
    if (status == KW_OK)
        status = shine(&v.grid, error);
    if (status != KW_OK)
        free(*cells);
    return status;
}
