// Which side of each surface is the outside of a solid.
#include "model/assembly.h"
#include "topology/brep.h"

#include <string.h>

// A share of the size. Through a wider gap, the inside can be seen.
static const double widest_gap = 1e-4;

static kw_status find(kw_brep *b, const kw_model *model, signed char *sides)
{
    KW_TRY(kw_brep_take_model(b, model, KW_CAPS_MARKED));
    KW_TRY(kw_brep_build(b));
    bool *leaky = KW_TAKE(&b->arena, bool, b->shell_count),
         *mixed = KW_TAKE(&b->arena, bool, b->source_count);
    if (b->arena.failed)
        return KW_OUT_OF_MEMORY(b->error);
    for (const kw_coedge *c = b->coedges; c < b->coedges + b->coedge_count; c++)
        leaky[b->faces[c->face].shell] |= c->gap > widest_gap * b->size;
    for (const kw_brep_face *face = b->faces; face < b->faces + b->face_count; face++) {
        const signed char side = face->flipped ? -1 : 1;
        if (face->is_cap)
            continue;
        mixed[face->source] |=
            !b->shells[face->shell].closed || leaky[face->shell] || sides[face->source] == -side;
        sides[face->source] = (signed char)(mixed[face->source] ? 0 : side);
    }
    return KW_OK;
}

kw_status kw_model_find_outsides(const kw_model *model, signed char *sides, kw_error *error)
{
    KW_REQUIRE(model, error);
    const size_t count = kw_model_surface_count(model);
    KW_REQUIRE_ITEMS(sides, count, error);
    KW_TRY(kw_model_require_flat(model, error));
    if (count == 0)
        return KW_OK;
    memset(sides, 0, count);
    kw_brep brep = {.only_creases = true, .error = error};
    const kw_status status = find(&brep, model, sides);
    kw_brep_free(&brep);
    return status;
}
