#include "scene/bodies.h"

#include "common/try.h"
#include "scene/linear.h"

#include <stdlib.h>

typedef struct kw_body {
    kw_model *model; // with no units, so that its mesh keeps its numbers
    kw_box hull;
    kw_mesh *mesh;
    double tolerance; // of that mesh; 0 if none has been tried
} kw_body;

void kw_bodies_free(kw_bodies *bodies)
{
    for (size_t k = 0; k < bodies->count; k++) {
        kw_model_destroy(bodies->items[k].model);
        kw_mesh_destroy(bodies->items[k].mesh);
    }
    free(bodies->items);
    *bodies = (kw_bodies){0};
}

bool kw_model_may_be_closed(const kw_model *model, size_t faces)
{
    const kw_surface *first = kw_model_surface(model, 0);
    return faces > 1 ||
           (faces == 1 && (kw_model_is_capped(model, 0) || kw_surface_is_closed(first, KW_U) ||
                           kw_surface_is_closed(first, KW_V)));
}

static kw_status add_face(kw_bodies *bodies, const kw_model *model, size_t face, kw_error *error)
{
    size_t index = bodies->count; // the faces of a body mostly follow one another
    while (index > 0 && kw_model_traits(bodies->items[index - 1].model, 0).body !=
                            kw_model_traits(model, face).body)
        index--;
    kw_body *body = &bodies->items[index > 0 ? index - 1 : bodies->count++];
    if (!body->model) {
        body->hull = kw_box_empty();
        KW_TRY(kw_model_create(&body->model, error));
    }
    const kw_surface_def def = kw_surface_definition(kw_model_surface(model, face));
    for (size_t k = 0; k < def.size[0] * def.size[1]; k++)
        body->hull = kw_box_include(body->hull, def.points[k]);
    kw_surface *copy;
    KW_TRY(kw_surface_copy(kw_model_surface(model, face), &copy, error));
    return kw_model_add_surface_like(body->model, copy, model, face, error);
}

static kw_status sort_faces(kw_bodies *bodies, const kw_model *model, size_t faces, kw_error *error)
{
    bodies->items = calloc(faces + 1, sizeof *bodies->items);
    if (!bodies->items)
        return KW_OUT_OF_MEMORY(error);
    kw_status status = KW_OK;
    for (size_t k = 0; k < faces && status == KW_OK && kw_model_may_be_closed(model, faces); k++)
        status = add_face(bodies, model, k, error);
    if (status != KW_OK)
        kw_bodies_free(bodies);
    return status;
}

// A body that has no mesh is no solid, and so has no cut face.
static kw_status prepare_mesh(kw_body *body, double tolerance, kw_error *error)
{
    if (body->tolerance > 0 && body->tolerance <= tolerance)
        return KW_OK;
    kw_mesh_options options = kw_mesh_defaults();
    options.tolerance = kw_lesser(tolerance, 0.004 * kw_box_diagonal(body->hull));
    kw_mesh *mesh;
    const kw_status status = kw_mesh_create(body->model, &options, &mesh, NULL);
    if (status == KW_ERROR_MEMORY)
        return KW_OUT_OF_MEMORY(error);
    if (status == KW_OK) {
        kw_mesh_destroy(body->mesh);
        body->mesh = mesh;
    }
    body->tolerance = tolerance;
    return KW_OK;
}

static kw_status cut_body(kw_body *body, kw_plane plane, double tolerance, kw_model *section,
                          kw_error *error)
{
    const kw_interval heights =
        kw_linear_over(&(kw_linear){plane.normal, -kw_dot(plane.normal, plane.point)}, body->hull);
    if (heights.min > 0 || heights.max < 0)
        return KW_OK;
    KW_TRY(prepare_mesh(body, tolerance, error));
    if (!body->mesh)
        return KW_OK;
    kw_model *faces;
    KW_TRY(kw_mesh_section(body->mesh, plane, &faces, error));
    const size_t first = kw_model_surface_count(section);
    const kw_status status = kw_model_append(section, faces, error);
    kw_model_destroy(faces);
    for (size_t k = first; k < kw_model_surface_count(section); k++)
        kw_model_set_traits(section, k, kw_model_traits(body->model, 0));
    return status;
}

kw_status kw_bodies_section(kw_bodies *bodies, const kw_model *model, size_t faces, kw_plane plane,
                            double tolerance, kw_model **section, kw_error *error)
{
    KW_TRY(bodies->items ? KW_OK : sort_faces(bodies, model, faces, error));
    KW_TRY(kw_model_create(section, error));
    kw_status status = KW_OK;
    for (size_t k = 0; k < bodies->count && status == KW_OK; k++)
        status = cut_body(&bodies->items[k], plane, tolerance, *section, error);
    if (status != KW_OK)
        kw_model_destroy(*section);
    return status;
}
