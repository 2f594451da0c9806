// Samples a scalar field into one texture, which has a square tile for each face. A tile's
// outermost texels lie on the edges of the face's domain, so no face is filtered with its
// neighbour.
#include "common/try.h"
#include "knotwork/trim.h"
#include "scene/object.h"

#include <stdlib.h>
#include <string.h>

// Texels along a side of the whole texture, unless a resolution is asked for.
enum { USUAL_SIDE = 1024, LEAST_TILE = 8, MOST_RESOLUTION = 4096, MOST_TEXELS = 1 << 26 };

typedef struct sampler {
    const kw_scalar_field *field;
    kw_trim_map *trims; // of its spline
    kw_box ground;      // of a spline that is read by position
    int columns, rows, side;
    double *values;
    kw_interval range;
    kw_error *error;
} sampler;

void kw_coat_free(kw_coat *coat)
{
    glDeleteTextures(1, &coat->texture);
    free(coat->name);
    *coat = (kw_coat){0};
}

// The largest floats mark missing values in many files.
static bool is_value(double value)
{
    return fabs(value) < 1e38;
}

static double between(kw_interval range, double share)
{
    return share >= 1 ? range.max : range.min + share * (range.max - range.min);
}

static double value_at(const sampler *s, size_t face, kw_vec2 at, kw_vec2 share, kw_vec3 point)
{
    const kw_scalar_field *f = s->field;
    if (f->function)
        return f->function(f->context, face, at.x, at.y, point);
    if (f->by_position) {
        const kw_vec3 own =
            kw_over(kw_sub(point, s->ground.min), kw_sub(s->ground.max, s->ground.min));
        share = (kw_vec2){own.x, own.y};
    }
    if (!(fabs(share.x - 0.5) <= 0.5 + 1e-9 && fabs(share.y - 0.5) <= 0.5 + 1e-9) ||
        !kw_trim_map_contains(s->trims, share))
        return NAN;
    return kw_surface_point(f->spline, between(kw_surface_domain(f->spline, KW_U), share.x),
                            between(kw_surface_domain(f->spline, KW_V), share.y))
        .z;
}

static kw_status sample_face(sampler *s, const kw_placing *placing, size_t index)
{
    const kw_surface *surface = kw_model_surface(placing->part->model, index);
    const size_t face =
        index < placing->part->face_count ? placing->first_face + index : KW_NO_INDEX;
    const ptrdiff_t slot = (ptrdiff_t)(placing->first_slot + index),
                    row = (ptrdiff_t)s->columns * s->side;
    double *tile = s->values + s->side * (slot / s->columns * row + slot % s->columns);
    kw_trim_map *map;
    KW_TRY(kw_trim_map_create(surface, 1e-4, &map, s->error));
    for (int y = 0; y < s->side; y++)
        for (int x = 0; x < s->side; x++) {
            const kw_vec2 share = {x / (s->side - 1.0), y / (s->side - 1.0)},
                          at = {between(kw_surface_domain(surface, KW_U), share.x),
                                between(kw_surface_domain(surface, KW_V), share.y)};
            const double value =
                value_at(s, face, at, share,
                         kw_affine_point(&placing->map, kw_surface_point(surface, at.x, at.y)));
            tile[y * row + x] = value;
            if (is_value(value) && kw_trim_map_contains(map, share))
                s->range =
                    (kw_interval){kw_lesser(s->range.min, value), kw_greater(s->range.max, value)};
        }
    kw_trim_map_destroy(map);
    return KW_OK;
}

static kw_status choose_tiles(sampler *s, size_t slots)
{
    const kw_scalar_field *f = s->field;
    const int most = kw_gl_integer(GL_MAX_TEXTURE_SIZE);
    s->columns = (int)ceil(sqrt((double)slots));
    s->rows = (int)((slots - 1) / (size_t)s->columns) + 1;
    double side = kw_clamp((double)USUAL_SIDE / s->columns, LEAST_TILE, USUAL_SIDE / 2.0);
    if (f->spline && slots == 1) {
        const kw_surface_def def = kw_surface_definition(f->spline);
        side = kw_clamp(3 * kw_greater((double)def.size[0], (double)def.size[1]), side,
                        2 * USUAL_SIDE);
    }
    s->side = f->resolution ? f->resolution : (int)kw_clamp((double)most / s->columns, 2, side);
    if ((double)s->side * s->columns > most ||
        (double)s->side * s->side * s->columns * s->rows > MOST_TEXELS)
        return KW_FAIL(
            s->error, KW_ERROR_LIMIT,
            "%zu faces at a resolution of %d need a texture of %.0f a side, and the limit is %.0f",
            slots, s->side, (double)s->side * s->columns, kw_lesser(most, sqrt(MOST_TEXELS)));
    return KW_OK;
}

// The median of some, and a typical distance from it, which a few wild values do not move.
static kw_vec2 usual_of(const sampler *s, size_t count)
{
    enum { MOST = 1001 };
    double some[MOST];
    size_t taken = 0;
    for (size_t k = 0; k < count && taken < MOST; k += (count / MOST) | 1)
        if (s->values[k] >= s->range.min && s->values[k] <= s->range.max)
            some[taken++] = s->values[k];
    qsort(some, taken, sizeof *some, kw_compare_doubles);
    const double spread = taken > 0 ? some[3 * taken / 4] - some[taken / 4] : 0;
    return (kw_vec2){taken > 0 ? some[taken / 2] : s->range.min,
                     spread > 0 ? spread : s->range.max - s->range.min};
}

// A texel is the value and 1, or two zeros where there is none, so that filtering skips those.
static kw_status make_coat(sampler *s, const kw_shape *shape, float (*texels)[2], kw_coat *coat)
{
    for (const kw_placing *p = shape->placings; p < shape->placings + shape->placing_count; p++)
        for (size_t k = 0; k < kw_model_surface_count(p->part->model); k++)
            KW_TRY(sample_face(s, p, k));
    if (s->range.min > s->range.max)
        return KW_FAIL(s->error, KW_ERROR_DATA, "the field has no value anywhere on the model");
    const double middle = (s->range.min + s->range.max) / 2,
                 least = middle != 0 ? 0.1 * fabs(middle) : 1;
    if (s->range.max - s->range.min <= 1e-12 * fabs(middle))
        s->range = (kw_interval){middle - least, middle + least};
    const size_t count = (size_t)s->columns * (size_t)s->rows * (size_t)s->side * (size_t)s->side;
    const kw_vec2 usual = usual_of(s, count);
    for (size_t k = 0; k < count; k++)
        if (is_value(s->values[k])) {
            texels[k][0] = (float)kw_clamp((s->values[k] - usual.x) / usual.y, -1e30, 1e30);
            texels[k][1] = 1;
        }
    *coat = (kw_coat){0,
                      KW_PAINT_FIELD,
                      count * sizeof *texels,
                      {s->columns, s->side},
                      s->range,
                      usual,
                      .name = strdup(s->field->name ? s->field->name : "")};
    kw_gl_state saved;
    kw_gl_enter(&saved);
    coat->texture = kw_texture_make(KW_UNIT_PICTURE, GL_RG32F, s->columns * s->side,
                                    s->rows * s->side, texels, GL_LINEAR);
    return kw_gl_leave(&saved, coat->name ? KW_OK : KW_OUT_OF_MEMORY(s->error), s->error);
}

static kw_status check(const kw_shape *shape, const kw_scalar_field *f, kw_error *error)
{
    if (!f->spline == !f->function)
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "a field needs either a spline or a function");
    if (f->spline && f->by_position && !kw_surface_is_height_field(f->spline))
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "only a height field can be read by position");
    if (shape->slot_count == 0)
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "the model has no surface for a field to colour");
    return f->resolution ? kw_check_range("`kw_scalar_field.resolution`", f->resolution, 2,
                                          MOST_RESOLUTION, error)
                         : KW_OK;
}

kw_status kw_object_set_field(kw_object *object, const kw_scalar_field *field, kw_error *error)
{
    KW_REQUIRE(object, error);
    object->scene->revision++;
    if (!field) {
        if (object->coat.paint == KW_PAINT_FIELD)
            kw_coat_free(&object->coat);
        return KW_OK;
    }
    KW_TRY(check(object->shape, field, error));
    sampler s = {field, .range = {INFINITY, -INFINITY}, .error = error};
    if (field->spline)
        s.ground = (kw_box){kw_surface_point(field->spline, -INFINITY, -INFINITY),
                            kw_surface_point(field->spline, INFINITY, INFINITY)};
    KW_TRY(choose_tiles(&s, object->shape->slot_count));
    KW_TRY(field->spline ? kw_trim_map_create(field->spline, 1e-4, &s.trims, error) : KW_OK);
    const size_t count = (size_t)s.columns * (size_t)s.rows * (size_t)s.side * (size_t)s.side;
    s.values = calloc(count, sizeof *s.values);
    float(*texels)[2] = calloc(count, sizeof *texels);
    kw_coat coat = {0};
    const kw_status status =
        s.values && texels ? make_coat(&s, object->shape, texels, &coat) : KW_OUT_OF_MEMORY(error);
    kw_trim_map_destroy(s.trims);
    free(s.values);
    free(texels);
    kw_coat_free(status == KW_OK ? &object->coat : &coat);
    if (status == KW_OK)
        object->coat = coat;
    return status;
}
