// Binary PLY, in the model's own units and axes. A vertex there has one normal, so normals are left
// out to keep the mesh joined at its creases.
#include "io/triangles/triangles.h"

static void put_doubles(FILE *stream, kw_vec3 a)
{
    uint64_t bits[3];
    memcpy(bits, &a, sizeof bits);
    for (int k = 0; k < 3; k++)
        kw_put_bytes(stream, bits[k], 8);
}

kw_status kw_write_ply(FILE *stream, const void *context, kw_error *error)
{
    (void)error;
    const kw_mesh *mesh = context;
    const bool far = kw_length(mesh->origin) > 0;
    fprintf(stream,
            "ply\nformat binary_little_endian 1.0\ncomment Knotwork mesh\nelement vertex %zu\n",
            mesh->point_count);
    for (int axis = 0; axis < 3; axis++)
        fprintf(stream, "property %s %c\n", far ? "double" : "float", "xyz"[axis]);
    fprintf(stream, "element face %zu\nproperty list uchar int vertex_indices\nend_header\n",
            mesh->triangle_count);
    for (size_t k = 0; k < mesh->point_count; k++)
        (far ? put_doubles : kw_put_floats)(stream, kw_add(mesh->origin, kw_mesh_offset(mesh, k)));
    for (size_t t = 0; t < mesh->triangle_count; t++) {
        kw_put_bytes(stream, 3, 1);
        for (int k = 0; k < 3; k++)
            kw_put_bytes(stream, kw_mesh_corner(mesh, t, k), 4);
    }
    return KW_OK;
}
