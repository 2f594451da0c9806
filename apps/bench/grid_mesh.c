#include "grid_mesh.h"

#include <stdlib.h>

// Lists one direction's parameters, if there is room for them. Each crease appears twice, the
// first time just short of itself, so that both sides have their own normals.
static size_t list_lines(const kw_surface_def *def, int d, int level, double *lines, bool *joined)
{
    size_t count = 0;
    for (const double *k = def->knots[d] + def->degree[d], *end = def->knots[d] + def->size[d];
         k < end; k++) {
        const bool crease = k[1] == k[def->degree[d]];
        for (int n = 0; n < level + crease && k[0] < k[1]; n++, count++)
            if (lines) {
                lines[count] =
                    n < level ? k[0] + (k[1] - k[0]) * n / level : nextafter(k[1], -INFINITY);
                joined[count] = n < level;
            }
    }
    return count;
}

size_t grid_mesh_triangles(const kw_model *model, int level)
{
    size_t total = 0;
    for (size_t k = 0; k < kw_model_surface_count(model); k++) {
        const kw_surface_def def = kw_surface_definition(kw_model_surface(model, k));
        total += 2 * list_lines(&def, KW_U, level, NULL, NULL) *
                 list_lines(&def, KW_V, level, NULL, NULL);
    }
    return total;
}

// `lines` and `joined` have room for both directions.
static void add_surface(const kw_surface *surface, int level, double *lines, bool *joined,
                        GLuint *corners, grid_mesh *mesh)
{
    const kw_surface_def def = kw_surface_definition(surface);
    const size_t rows = list_lines(&def, KW_U, level, lines, joined),
                 columns = list_lines(&def, KW_V, level, lines + rows, joined + rows);
    for (size_t i = 0; i < rows; i++)
        for (size_t j = 0; j < columns; j++) {
            const GLuint at = (GLuint)mesh->drawn.vertex_count++, next = at + (GLuint)columns;
            const GLuint pair[6] = {at, next, next + 1, at, next + 1, at + 1};
            mesh->parameters[at] = (kw_vec2){lines[i], lines[rows + j]};
            if (!joined[i] || !joined[rows + j])
                continue;
            for (size_t k = 0; k < 6; k++)
                corners[3 * mesh->drawn.triangle_count + k] = pair[k];
            mesh->drawn.triangle_count += 2;
        }
}

kw_status grid_mesh_make(const trial *t, int level, grid_mesh *mesh, kw_error *error)
{
    const size_t surfaces = kw_model_surface_count(t->model),
                 room = grid_mesh_triangles(t->model, level) / 2 + 4;
    *mesh = (grid_mesh){calloc(room, sizeof(kw_vec2)), calloc(surfaces + 1, sizeof(size_t)),
                        calloc(room, sizeof(kw_vec3)), calloc(room, sizeof(kw_vec3)),
                        .vertices = calloc(room, sizeof *mesh->vertices)};
    double *lines = calloc(room, sizeof *lines);
    bool *joined = calloc(room, sizeof *joined);
    GLuint *corners = calloc(6 * room, sizeof *corners);
    const bool made = mesh->parameters && mesh->starts && mesh->points && mesh->normals &&
                      mesh->vertices && lines && joined && corners;
    for (size_t k = 0; k < surfaces && made; k++) {
        add_surface(kw_model_surface(t->model, k), level, lines, joined, corners, mesh);
        mesh->starts[k + 1] = mesh->drawn.vertex_count;
    }
    if (made) {
        static_mesh_upload_corners(&mesh->drawn, corners);
        grid_mesh_refresh(t, mesh);
    }
    free(lines);
    free(joined);
    free(corners);
    return made ? KW_OK : KW_OUT_OF_MEMORY(error);
}

void grid_mesh_free(grid_mesh *mesh)
{
    static_mesh_free(&mesh->drawn);
    free(mesh->parameters);
    free(mesh->starts);
    free(mesh->points);
    free(mesh->normals);
    free(mesh->vertices);
}

void grid_mesh_refresh(const trial *t, const grid_mesh *mesh)
{
    for (size_t s = 0; s < kw_model_surface_count(t->model); s++) {
        const size_t first = mesh->starts[s];
        kw_surface_evaluate(kw_model_surface(t->model, s), mesh->parameters + first,
                            mesh->starts[s + 1] - first,
                            &(kw_surface_samples){.points = mesh->points + first,
                                                  .normals = mesh->normals + first});
    }
    for (size_t k = 0; k < mesh->drawn.vertex_count; k++)
        mesh->vertices[k] = mesh_vertex_of(&t->projection, mesh->points[k], mesh->normals[k]);
    static_mesh_upload_vertices(&mesh->drawn, mesh->vertices);
}
