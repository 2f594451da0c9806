// Caps as trimmed surfaces, for what knows only surfaces: the renderer, and most CAD formats.
#include "base/space.h"
#include "knotwork/assembly.h"
#include "spline/compose.h"
#include "spline/conic.h"
#include "spline/trim/trim.h"
#include "spline/trim/wire.h"
#include "topology/coedge.h"

// The plane's x and y as they are in space, with the outside above.
static kw_affine frame_of(const kw_brep *b, const kw_brep_face *face)
{
    const kw_vec3 normal = kw_scale(face->flipped ? -1 : 1, face->normal),
                  x = kw_perpendicular(normal);
    return (kw_affine){x, kw_cross(normal, x), normal,
                       b->vertices[b->coedges[b->loops[face->first_loop]].vertex]};
}

static kw_status make_trim(const kw_brep *b, kw_index coedge, const kw_affine *frame,
                           kw_spline *trim)
{
    const kw_coedge *c = &b->coedges[coedge];
    if (c->trim)
        return kw_coedge_curves(b, c, trim, NULL);
    KW_TRY(kw_edge_curve(b, &b->edges[c->edge], trim));
    if (!kw_coedge_is_forward(b, coedge))
        kw_spline_reverse(trim, KW_U);
    for (kw_vec3 *p = trim->points; p <= kw_spline_last(trim); p++)
        *p = (kw_vec3){kw_dot(kw_sub(*p, frame->origin), frame->x),
                       kw_dot(kw_sub(*p, frame->origin), frame->y), 0};
    return KW_OK;
}

static kw_status add_loop(const kw_brep *b, kw_index loop, const kw_affine *frame, kw_parts *parts,
                          kw_trims *trims)
{
    kw_spline curve = {0};
    KW_FOR_LOOP (k, b, loop) {
        const kw_status status = make_trim(b, k, frame, &curve);
        if (status != KW_OK)
            kw_spline_free(&curve);
        KW_TRY(status);
        kw_spline_set_domain(&curve, KW_U, (kw_interval){0, 1});
        KW_TRY(kw_parts_add(parts, &curve, b->error));
    }
    KW_TRY(kw_parts_join(parts, true, &curve, b->error));
    return kw_trims_add(trims, &curve, b->error);
}

static kw_status make_cap(const kw_brep *b, const kw_brep_face *face, kw_surface *cap)
{
    const kw_affine frame = frame_of(b, face);
    for (kw_index loop = face->first_loop; loop < face->first_loop + face->loop_count; loop++) {
        kw_parts parts = {0};
        const kw_status status = add_loop(b, loop, &frame, &parts, &cap->trims);
        kw_parts_free(&parts);
        KW_TRY(status);
    }
    if (!face->surface)
        return kw_spline_plane(&frame, kw_spline_hull(&cap->trims.loops->spline), &cap->spline,
                               b->error);
    KW_TRY(kw_spline_copy(face->surface, &cap->spline, b->error));
    for (kw_index k = 0; k < cap->trims.count && face->flipped; k++)
        kw_spline_transform(&cap->trims.loops[k].spline,
                            (kw_affine){{0, 1, 0}, {1, 0, 0}, {0, 0, 1}, {0, 0, 0}});
    return face->flipped ? kw_spline_transpose(&cap->spline, b->error) : KW_OK;
}

static kw_status add_caps(kw_brep *b, kw_model *model)
{
    bool any = false;
    for (size_t k = 0; k < kw_model_surface_count(model); k++)
        any |= kw_model_is_capped(model, k);
    if (!any)
        return KW_OK;
    KW_TRY(kw_brep_take_model(b, model, KW_CAPS_MARKED));
    KW_TRY(kw_brep_build(b));
    for (const kw_brep_face *face = b->faces; face < b->faces + b->face_count; face++) {
        if (!face->is_cap)
            continue;
        kw_surface *cap = KW_NEW(kw_surface, 1);
        const kw_status status = cap ? make_cap(b, face, cap) : KW_OUT_OF_MEMORY(b->error);
        if (status != KW_OK)
            kw_surface_destroy(cap);
        KW_TRY(status);
        KW_TRY(kw_model_add_surface(model, cap, "cap", b->error));
        kw_model_set_traits(model, kw_model_surface_count(model) - 1,
                            kw_model_traits(model, face->source));
    }
    return KW_OK;
}

kw_status kw_model_with_caps(const kw_model *model, kw_model **result, kw_error *error)
{
    KW_REQUIRE_RESULT(result, error);
    KW_REQUIRE(model, error);
    KW_TRY(kw_model_flatten(model, result, error));
    kw_brep brep = {.error = error};
    const kw_status status = add_caps(&brep, *result);
    kw_brep_free(&brep);
    if (status != KW_OK) {
        kw_model_destroy(*result);
        *result = NULL;
    }
    return status;
}
