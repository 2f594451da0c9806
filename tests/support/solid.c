#include "support/solid.h"

typedef struct edge {
    float ends[2][3];
} edge;

kw_mesh *mesh_of(const kw_model *model, double tolerance, kw_caps caps)
{
    kw_mesh_options options = kw_mesh_defaults();
    options.tolerance = tolerance;
    options.caps = caps;
    kw_mesh *mesh;
    OK(kw_mesh_create(model, &options, &mesh, &failure));
    return keep_mesh(mesh);
}

static const float *floats_of(const kw_mesh *mesh, size_t triangle, int corner)
{
    return mesh->points[mesh->vertices[mesh->triangles[triangle][corner % 3]].point];
}

kw_vec3 mesh_corner(const kw_mesh *mesh, size_t triangle, int corner)
{
    const float *p = floats_of(mesh, triangle, corner);
    return xyz(p[0], p[1], p[2]);
}

static int compare_edges(const void *first, const void *second)
{
    const edge *a = first, *b = second;
    for (int k = 0; k < 6; k++)
        if (a->ends[k / 3][k % 3] != b->ends[k / 3][k % 3])
            return a->ends[k / 3][k % 3] < b->ends[k / 3][k % 3] ? -1 : 1;
    return 0;
}

static kw_vec3 area_of(const kw_mesh *mesh, size_t triangle)
{
    const kw_vec3 first = mesh_corner(mesh, triangle, 0);
    return kw_cross(kw_sub(mesh_corner(mesh, triangle, 1), first),
                    kw_sub(mesh_corner(mesh, triangle, 2), first));
}

size_t open_edges(const kw_mesh *mesh)
{
    const size_t count = 3 * mesh->triangle_count;
    edge *edges = calloc(count + 1, sizeof *edges);
    CHECK(edges, "out of memory");
    for (size_t k = 0; k < count; k++)
        for (int end = 0; end < 2; end++)
            memcpy(edges[k].ends[end], floats_of(mesh, k / 3, (int)(k % 3) + end),
                   sizeof edges->ends[0]);
    qsort(edges, count, sizeof *edges, compare_edges);
    size_t open = 0;
    for (size_t k = 0; k < count; k++) {
        edge opposite;
        for (int end = 0; end < 2; end++)
            memcpy(opposite.ends[end], edges[k].ends[1 - end], sizeof opposite.ends[0]);
        open += !bsearch(&opposite, edges, count, sizeof *edges, compare_edges) ||
                (k > 0 && compare_edges(&edges[k - 1], &edges[k]) == 0);
    }
    free(edges);
    for (size_t t = 0; t < mesh->triangle_count; t++)
        CHECK(kw_length(area_of(mesh, t)) > 0, "triangle %zu has no area", t);
    return open;
}

double solid_volume(const kw_mesh *mesh)
{
    const size_t open = open_edges(mesh);
    CHECK(open == 0 && mesh->open_edges == 0, "%zu edges are open, and %zu are reported", open,
          mesh->open_edges);
    double volume = 0;
    for (size_t t = 0; t < mesh->triangle_count; t++)
        volume += kw_dot(area_of(mesh, t), mesh_corner(mesh, t, 0)) / 6;
    CHECK(volume > 0, "the volume is %g", volume);
    return volume;
}

double capped_volume(const kw_surface *surface, double tolerance)
{
    return solid_volume(mesh_of(model_of(surface), tolerance, KW_CAPS_ALL));
}
