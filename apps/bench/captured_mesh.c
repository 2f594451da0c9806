// Triangles are read back a patch at a time, so a small table of recent vertices finds nearly all
// that they share.
#include "captured_mesh.h"

#include "common/grow.h"
#include "common/random.h"

#include <stdlib.h>
#include <string.h>

enum { RECENT = 1 << 16 };

typedef struct collector {
    const trial *trial;
    static_mesh *mesh;
    mesh_vertex *vertices;
    GLuint *corners, recent[RECENT]; // numbers from 1
    size_t vertex_room, corner_room;
    bool failed;
} collector;

static GLuint number_of(collector *c, mesh_vertex vertex)
{
    uint64_t bits[3], known[3];
    memcpy(bits, &vertex, sizeof bits);
    GLuint *slot = &c->recent[kw_random_bits(&(kw_random){bits[0] ^ (bits[1] * 31)}) % RECENT];
    if (*slot > 0)
        memcpy(known, &c->vertices[*slot - 1], sizeof known);
    if (*slot == 0 || memcmp(known, bits, sizeof bits) != 0) {
        c->vertices[c->mesh->vertex_count] = vertex;
        *slot = (GLuint)++c->mesh->vertex_count;
    }
    return *slot - 1;
}

static void collect(void *context, const kw_drawn_vertex *vertices, size_t triangles)
{
    collector *c = context;
    static_mesh *mesh = c->mesh;
    c->failed =
        c->failed ||
        !KW_MAKE_ROOM(c->vertices, c->vertex_room, mesh->vertex_count + 3 * triangles + 1) ||
        !KW_MAKE_ROOM(c->corners, c->corner_room, 3 * (mesh->triangle_count + triangles) + 1);
    for (size_t k = 0; k < 3 * triangles && !c->failed; k++)
        c->corners[3 * mesh->triangle_count + k] = number_of(
            c, mesh_vertex_of(&c->trial->projection, vertices[k].point, vertices[k].normal));
    mesh->triangle_count += triangles;
}

kw_status captured_mesh_make(const trial *t, static_mesh *mesh, kw_error *error)
{
    collector *c = calloc(1, sizeof *c);
    if (!c)
        return KW_OUT_OF_MEMORY(error);
    c->trial = t;
    c->mesh = mesh;
    kw_status status = kw_renderer_capture(t->stage->renderer, &t->view, t->size[0], t->size[1],
                                           collect, c, error);
    if (status == KW_OK && c->failed)
        status = KW_OUT_OF_MEMORY(error);
    if (status == KW_OK) {
        static_mesh_upload_corners(mesh, c->corners);
        static_mesh_upload_vertices(mesh, c->vertices);
    }
    free(c->vertices);
    free(c->corners);
    free(c);
    return status;
}
