// The section of a mesh by a plane.
//
// A point on the plane counts as below it, so a triangle that is cut has exactly one side that goes
// down through the plane and one that comes up. The chord between them ends where the next
// triangle's starts, so chords are chained by the numbers of those sides, with no tolerance. The
// loops are then filled by their winding, which leaves voids empty and joins solids that overlap.
#include "base/hash.h"
#include "base/space.h"
#include "knotwork/mesh.h"
#include "spline/conic.h"
#include "spline/trim/region.h"
#include "spline/trim/trim.h"
#include "spline/trim/wire.h"

#include <stdlib.h>

typedef struct chord {
    uint64_t from, to; // sides of triangles, each as its upper point and its lower
    bool used;
} chord;

typedef struct section {
    const kw_mesh *mesh;
    kw_affine frame; // z is along the plane's normal
    kw_vec3 *points; // in that frame
    bool *open;      // for each point, whether its shell is; or NULL if none is
    chord *chords;
    kw_index count, room;
    kw_parts loops;
    kw_arena arena;
    kw_error *error;
} section;

static uint32_t corner_of(const kw_mesh *mesh, size_t triangle, int corner)
{
    return mesh->vertices[mesh->triangles[triangle][corner % 3]].point;
}

static uint64_t side_of(uint32_t from, uint32_t to)
{
    return (uint64_t)from << 32 | to;
}

static uint32_t shell_of(uint32_t *parents, uint32_t point)
{
    while (parents[point] != point)
        point = parents[point] = parents[parents[point]];
    return point;
}

// In a closed shell each side is run once each way, so hashes that change sign with it sum to 0.
static void find_open_shells(section *s)
{
    const kw_mesh *mesh = s->mesh;
    uint32_t *parents = KW_TAKE(&s->arena, uint32_t, (kw_index)mesh->point_count);
    uint64_t *sums = KW_TAKE(&s->arena, uint64_t, (kw_index)mesh->point_count);
    s->open = KW_TAKE(&s->arena, bool, (kw_index)mesh->point_count);
    if (s->arena.failed)
        return;
    for (uint32_t k = 0; k < mesh->point_count; k++)
        parents[k] = k;
    for (size_t k = 0; k < 3 * mesh->triangle_count; k++) {
        const uint32_t a = corner_of(mesh, k / 3, (int)(k % 3)),
                       b = corner_of(mesh, k / 3, (int)(k % 3) + 1);
        const uint32_t own = shell_of(parents, a), other = shell_of(parents, b);
        parents[other] = own;
        sums[own] += (other != own ? sums[other] : 0) +
                     kw_random_bits(&(kw_random){side_of(a, b)}) -
                     kw_random_bits(&(kw_random){side_of(b, a)});
    }
    for (uint32_t k = 0; k < mesh->point_count; k++)
        s->open[k] = sums[shell_of(parents, k)] != 0;
}

static int compare_chords(const void *first, const void *second)
{
    const chord *a = first, *b = second;
    return (a->from > b->from) - (a->from < b->from);
}

static kw_status find_chords(section *s)
{
    for (size_t k = 0; k < s->mesh->triangle_count; k++) {
        chord c = {0};
        for (int n = 0; n < 3; n++) {
            const uint32_t a = corner_of(s->mesh, k, n), b = corner_of(s->mesh, k, n + 1);
            if (s->points[a].z > 0 && s->points[b].z <= 0)
                c.from = side_of(a, b);
            if (s->points[a].z <= 0 && s->points[b].z > 0)
                c.to = side_of(b, a);
        }
        if (c.from == c.to || (s->open && s->open[corner_of(s->mesh, k, 0)]))
            continue;
        if (!KW_GROW(s->chords, s->room, s->count + 1))
            return KW_OUT_OF_MEMORY(s->error);
        s->chords[s->count++] = c;
    }
    if (s->count > 0)
        qsort(s->chords, (size_t)s->count, sizeof *s->chords, compare_chords);
    return KW_OK;
}

static kw_vec3 crossing_of(const section *s, uint64_t side)
{
    const kw_vec3 above = s->points[side >> 32], below = s->points[(uint32_t)side];
    const kw_vec3 p = kw_add_scaled(below, below.z / (below.z - above.z), kw_sub(above, below));
    return (kw_vec3){p.x, p.y, 0};
}

// `corners` has room for them all, and `knots` for two more.
static kw_status add_loop(section *s, chord *c, kw_vec3 *corners, double *knots)
{
    kw_index count = 0;
    for (; c && !c->used; c = bsearch(&(chord){.from = c->to}, s->chords, (size_t)s->count,
                                      sizeof *c, compare_chords)) {
        c->used = true;
        corners[count] = crossing_of(s, c->from);
        count += count == 0 || kw_distance(corners[count], corners[count - 1]) > 0;
    }
    count -= kw_distance(corners[0], corners[count - 1]) == 0;
    if (count < 3)
        return KW_OK;
    corners[count++] = corners[0];
    for (kw_index k = 0; k < count + 2; k++)
        knots[k] = (double)kw_min(kw_max(k - 1, 0), count - 1);
    kw_spline loop;
    KW_TRY(kw_spline_allocate((const kw_basis[]){{1, count, knots}, {0, 1, (double[]){0, 1}}},
                              false, &loop, s->error));
    memcpy(loop.points, corners, kw_bytes(count, sizeof *corners));
    return kw_parts_add(&s->loops, &loop, s->error);
}

static kw_status find_loops(section *s)
{
    const kw_mesh *mesh = s->mesh;
    const kw_affine inverse = kw_similarity_inverse(&s->frame);
    s->points = KW_TAKE(&s->arena, kw_vec3, (kw_index)mesh->point_count);
    if (mesh->open_edges > 0)
        find_open_shells(s);
    if (s->arena.failed)
        return KW_OUT_OF_MEMORY(s->error);
    for (size_t k = 0; k < mesh->point_count; k++) {
        const kw_vec3 p = {mesh->points[k][0], mesh->points[k][1], mesh->points[k][2]};
        s->points[k] = kw_affine_vector(&inverse, kw_add(p, kw_sub(mesh->origin, s->frame.origin)));
    }
    KW_TRY(find_chords(s));
    kw_vec3 *corners = KW_TAKE(&s->arena, kw_vec3, s->count + 1);
    double *knots = KW_TAKE(&s->arena, double, s->count + 3);
    if (s->arena.failed)
        return KW_OUT_OF_MEMORY(s->error);
    for (kw_index k = 0; k < s->count; k++)
        KW_TRY(s->chords[k].used ? KW_OK : add_loop(s, &s->chords[k], corners, knots));
    return KW_OK;
}

static kw_status add_faces(section *s, kw_model *model)
{
    KW_TRY(find_loops(s));
    kw_region region = {0};
    if (s->loops.count > 0)
        KW_TRY(
            kw_region_paint(&(kw_layer){s->loops.items, s->loops.count, KW_FILL_NONZERO, KW_UNION},
                            1, kw_box_empty(), &s->arena, &region, s->error));
    kw_surface *face = NULL;
    for (kw_index k = 0; k < region.count; k++) {
        if (region.loops[k].outline == k) {
            kw_spline plane;
            KW_TRY(kw_spline_plane(&s->frame, kw_spline_hull(region.loops[k].curve), &plane,
                                   s->error));
            KW_TRY(kw_surface_wrap(&plane, &face, s->error));
            KW_TRY(kw_model_add_surface(model, face, "section", s->error));
        }
        KW_TRY(face ? kw_trims_add(&face->trims, region.loops[k].curve, s->error) : KW_OK);
    }
    return KW_OK;
}

kw_status kw_mesh_section(const kw_mesh *mesh, kw_plane plane, kw_model **faces, kw_error *error)
{
    KW_REQUIRE_RESULT(faces, error);
    KW_REQUIRE(mesh, error);
    if (!kw_point_in_range(plane.point) || !kw_point_in_range(plane.normal) ||
        kw_length(plane.normal) == 0)
        return KW_FAIL(error, KW_ERROR_ARGUMENT,
                       "the plane needs a point, and a normal that has a length, within +-1e60");
    const kw_vec3 normal = kw_normalize(plane.normal), x = kw_perpendicular(normal);
    const double height = kw_dot(kw_sub(plane.point, mesh->origin), normal);
    section s = {mesh,
                 {x, kw_cross(normal, x), normal, kw_add_scaled(mesh->origin, height, normal)},
                 .error = error};
    KW_TRY(kw_model_create(faces, error));
    kw_status status = add_faces(&s, *faces);
    if (status == KW_OK && mesh->units)
        status = kw_model_set_units(*faces, mesh->units, error);
    free(s.chords);
    kw_parts_free(&s.loops);
    kw_arena_free(&s.arena);
    if (status != KW_OK) {
        kw_model_destroy(*faces);
        *faces = NULL;
    }
    return status;
}
