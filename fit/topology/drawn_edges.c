// The edges of a B-rep that a drawing shows.
#include "knotwork/assembly.h"
#include "topology/coedge.h"

enum { SAMPLES = 5 };

// The cosine of 3 degrees.
static const double smooth_cosine = 0.9986;

static bool is_crease(const kw_brep *b, const kw_coedge *c)
{
    const kw_coedge *mate = &b->coedges[c->mate];
    for (int k = 0; k < SAMPLES; k++) {
        const kw_coedge_frame own =
            kw_coedge_frame_at(b, c, kw_coedge_parameter(c, (k + 0.5) / SAMPLES));
        const kw_coedge_frame other =
            kw_coedge_frame_at(b, mate, kw_coedge_nearest(b, mate, own.point).t);
        if (-kw_dot(own.inward, other.inward) < smooth_cosine)
            return true;
    }
    return false;
}

static bool is_drawn(const kw_brep *b, const kw_brep_edge *edge)
{
    const kw_coedge *c = &b->coedges[edge->coedge];
    return c->mate == KW_NONE ||
           b->faces[c->face].source != b->faces[b->coedges[c->mate].face].source || is_crease(b, c);
}

static kw_status add_edges(kw_brep *b, const kw_model *model, kw_model *edges)
{
    KW_TRY(kw_model_inherit_axes(edges, model, b->error));
    if (kw_model_surface_count(model) == 0)
        return KW_OK;
    KW_TRY(kw_brep_take_model(b, model, KW_CAPS_NONE));
    KW_TRY(kw_brep_build(b));
    for (const kw_brep_edge *edge = b->edges; edge < b->edges + b->edge_count; edge++) {
        if (!is_drawn(b, edge))
            continue;
        kw_spline spline = {0};
        kw_curve *curve = NULL;
        kw_status status = kw_edge_curve(b, edge, &spline);
        if (status == KW_OK)
            status = kw_curve_wrap(&spline, &curve, b->error);
        kw_spline_free(&spline);
        KW_TRY(status);
        KW_TRY(kw_model_add_curve(edges, curve, NULL, b->error));
    }
    return KW_OK;
}

kw_status kw_model_edges(const kw_model *model, kw_model **edges, kw_error *error)
{
    KW_REQUIRE_RESULT(edges, error);
    KW_REQUIRE(model, error);
    kw_model *flat = NULL;
    if (kw_model_part_count(model) > 0)
        KW_TRY(kw_model_flatten(model, &flat, error));
    kw_brep brep = {.only_creases = true, .error = error};
    kw_status status = kw_model_create(edges, error);
    if (status == KW_OK)
        status = add_edges(&brep, flat ? flat : model, *edges);
    kw_brep_free(&brep);
    kw_model_destroy(flat);
    if (status != KW_OK) {
        kw_model_destroy(*edges);
        *edges = NULL;
    }
    return status;
}
