#include "static_mesh.h"

// A software renderer starts filling pixels on its other threads only at a flush.
enum { SOFTWARE_BATCH = 65536 };

mesh_vertex mesh_vertex_of(const kw_projection *projection, kw_vec3 point, kw_vec3 normal)
{
    const kw_vec3 p = to_scene(projection, point), scale = projection->scale;
    const double least = kw_lesser(scale.x, kw_lesser(scale.y, scale.z));
    return (mesh_vertex){{(float)p.x, (float)p.y, (float)p.z},
                         {(float)(normal.x * least / scale.x), (float)(normal.y * least / scale.y),
                          (float)(normal.z * least / scale.z)}};
}

void static_mesh_upload_corners(static_mesh *mesh, const GLuint *corners)
{
    glGenBuffers(2, mesh->buffers);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, mesh->buffers[1]);
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, (GLsizeiptr)(3 * mesh->triangle_count * sizeof *corners),
                 corners, GL_STATIC_DRAW);
}

void static_mesh_upload_vertices(const static_mesh *mesh, const mesh_vertex *vertices)
{
    glBindBuffer(GL_ARRAY_BUFFER, mesh->buffers[0]);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(mesh->vertex_count * sizeof *vertices), vertices,
                 GL_STATIC_DRAW);
}

void static_mesh_free(const static_mesh *mesh)
{
    glDeleteBuffers(2, mesh->buffers);
}

// OpenGL takes an offset into a buffer as a pointer.
static const void *offset_of(size_t bytes)
{
    return (const void *)bytes; // NOLINT(performance-no-int-to-ptr)
}

void static_mesh_draw(const trial *t, const static_mesh *mesh)
{
    stage_begin_compatible(t->stage, &t->projection);
    glBindBuffer(GL_ARRAY_BUFFER, mesh->buffers[0]);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, mesh->buffers[1]);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_NORMAL_ARRAY);
    glVertexPointer(3, GL_FLOAT, sizeof(mesh_vertex), NULL);
    glNormalPointer(GL_FLOAT, sizeof(mesh_vertex), offset_of(3 * sizeof(float)));
    const size_t total = mesh->triangle_count, batch = t->stage->software ? SOFTWARE_BATCH : total;
    for (size_t first = 0; first < total; first += batch) {
        glDrawElements(GL_TRIANGLES, 3 * (GLsizei)(total - first < batch ? total - first : batch),
                       GL_UNSIGNED_INT, offset_of(3 * first * sizeof(GLuint)));
        glFlush();
    }
    glDisableClientState(GL_VERTEX_ARRAY);
    glDisableClientState(GL_NORMAL_ARRAY);
}
