// Picking surfaces and control points, on the CPU and in doubles.
#include "knotwork/pick.h"

#include "common/try.h"
#include "knotwork/trim.h"
#include "renderer.h"
#include "scene/ray.h"

// In the unit square of a face's domain.
static const double trim_tolerance = 1e-7;

typedef struct picker {
    const kw_frame *frame;
    const kw_drawn *drawn;
    kw_pick *pick;
    double nearest; // its z in eye coordinates
    kw_status status;
    kw_error *error;
} picker;

static bool is_within_trims(picker *p, const kw_surface *surface, kw_vec2 at)
{
    const kw_interval u = kw_surface_domain(surface, KW_U), v = kw_surface_domain(surface, KW_V);
    kw_trim_map *map = NULL;
    if (p->status == KW_OK)
        p->status = kw_trim_map_create(surface, trim_tolerance, &map, p->error);
    const bool inside =
        map && kw_trim_map_contains(map, (kw_vec2){(at.x - u.min) / (u.max - u.min),
                                                   (at.y - v.min) / (v.max - v.min)});
    kw_trim_map_destroy(map);
    return inside;
}

static void take_hit(void *context, const kw_gpu_spline *spline, kw_vec2 at)
{
    picker *p = context;
    const kw_frame *frame = p->frame;
    const kw_drawn *d = p->drawn;
    const kw_affine to_scene = kw_affine_after(d->object->map, d->placing->map);
    const kw_vec3 point = kw_affine_point(&to_scene, kw_surface_point(spline->surface, at.x, at.y)),
                  centred = kw_sub(point, frame->extent->centre),
                  eye = kw_affine_point(&frame->to_eye, centred);
    if (eye.z <= p->nearest || !kw_lens_reaches(&frame->lens, eye) ||
        !kw_frame_keeps(frame, centred, d->cut) || !is_within_trims(p, spline->surface, at))
        return;
    const kw_vec3 normal =
                      kw_affine_normal(&to_scene, kw_surface_normal(spline->surface, at.x, at.y)),
                  sight = frame->lens.orthographic ? (kw_vec3){0, 0, -1} : eye;
    const size_t index = (size_t)spline->net[2];
    p->nearest = eye.z;
    *p->pick = (kw_pick){d->object,
                         d->cut < 0 && index < d->part->face_count ? d->placing->first_face + index
                                                                   : KW_NO_INDEX,
                         at.x,
                         at.y,
                         point,
                         normal,
                         kw_dot(kw_affine_normal(&frame->to_eye, normal), sight) > 0,
                         d->placing->name};
}

static kw_status search_instance(picker *p, const kw_linear across[2])
{
    kw_part *part = p->drawn->part;
    kw_line_of_sight line;
    for (int k = 0; k < 2; k++) {
        line.across[k] = kw_linear_before(&across[k], &p->drawn->to_eye);
        const kw_interval range = kw_linear_over(&line.across[k], part->hull);
        if (kw_greater(range.min, -range.max) > 0.01 * (range.max - range.min))
            return KW_OK;
    }
    for (size_t k = 0; k < part->splines.count && p->status == KW_OK; k++)
        if (part->splines.items[k].surface)
            KW_TRY(kw_find_hits(part, &part->splines.items[k], &line, take_hit, p, p->error));
    return p->status;
}

static kw_status search_scene(const kw_draw_list *list, picker *p, kw_vec2 place)
{
    const kw_frame *frame = p->frame;
    const kw_lens *lens = &frame->lens;
    const kw_linear across[2] = {
        kw_linear_blend(1, &lens->x, 1 - 2 * place.x / frame->size[0], &lens->w),
        kw_linear_blend(1, &lens->y, 2 * place.y / frame->size[1] - 1, &lens->w)};
    for (size_t k = 0; k < list->count; k++) {
        p->drawn = &list->items[k];
        KW_TRY(search_instance(p, across));
    }
    return KW_OK;
}

static kw_status check_place(kw_vec2 place, kw_error *error)
{
    return fabs(place.x) + fabs(place.y) <= 1e9
               ? KW_OK
               : KW_FAIL(error, KW_ERROR_ARGUMENT, "the place (%g, %g) is no pixel", place.x,
                         place.y);
}

kw_status kw_renderer_pick(kw_renderer *renderer, const kw_view *view, int width, int height,
                           kw_vec2 place, kw_pick *pick, kw_error *error)
{
    KW_REQUIRE(pick, error);
    *pick = (kw_pick){.face = KW_NO_INDEX};
    KW_REQUIRE(renderer, error);
    KW_REQUIRE(view, error);
    KW_TRY(check_place(place, error));
    kw_frame frame;
    bool listed;
    KW_TRY(kw_frame_recall(renderer, view, width, height, &frame, &listed, error));
    if (place.x < 0 || place.y < 0 || place.x > width || place.y > height)
        return KW_OK;
    picker p = {&frame, .pick = pick, .nearest = -INFINITY, .error = error};
    kw_gl_state saved; // cut faces may have to be made
    kw_gl_enter(&saved);
    KW_TRY(kw_gl_leave(&saved, listed ? KW_OK : kw_draw_list_gather(&renderer->list, &frame, error),
                       error));
    return search_scene(&renderer->list, &p, place);
}

typedef void point_visitor(void *context, const kw_point_pick *point, double depth);

static void visit_net(const kw_frame *frame, const kw_gpu_spline *spline, const kw_affine *to_scene,
                      kw_point_pick own, point_visitor *visit, void *context)
{
    const kw_lens *lens = &frame->lens;
    for (size_t k = 0; k < spline->def.size[0] * spline->def.size[1]; k++) {
        own.i = k / spline->def.size[1];
        own.j = k % spline->def.size[1];
        own.point = kw_affine_point(to_scene, spline->def.points[k]);
        const kw_vec3 eye =
            kw_affine_point(&frame->to_eye, kw_sub(own.point, frame->extent->centre));
        const double w = kw_linear_at(&lens->w, eye);
        own.place = (kw_vec2){frame->size[0] * (1 + kw_linear_at(&lens->x, eye) / w) / 2,
                              frame->size[1] * (1 - kw_linear_at(&lens->y, eye) / w) / 2};
        if (w > 0)
            visit(context, &own, -eye.z);
    }
}

// In the order of objects, faces and curves. Caps have no points to move.
static kw_status visit_points(kw_renderer *renderer, const kw_view *view, const int size[2],
                              point_visitor *visit, void *context, kw_error *error)
{
    KW_REQUIRE(renderer, error);
    KW_REQUIRE(view, error);
    kw_frame frame;
    KW_TRY(kw_frame_plan(renderer, view, size[0], size[1], true, &frame, error));
    KW_FOR_PLACINGS (object, placing, frame.scene) {
        const kw_part *part = placing->part;
        const kw_affine to_scene = kw_affine_after(object->map, placing->map);
        const size_t surfaces = kw_model_surface_count(part->model);
        for (size_t k = 0; k < part->splines.count; k++) {
            const kw_point_pick own = {object, k >= surfaces,
                                       .index = k < surfaces ? placing->first_face + k
                                                             : placing->first_curve + k - surfaces};
            if (k < part->face_count || k >= surfaces)
                visit_net(&frame, &part->splines.items[part->splines.order[k]], &to_scene, own,
                          visit, context);
        }
    }
    return KW_OK;
}

typedef struct nearest {
    kw_vec2 place;
    double reach; // in pixels
    double least, depth;
    kw_point_pick *pick;
} nearest;

static void take_if_nearer(void *context, const kw_point_pick *point, double depth)
{
    nearest *n = context;
    const double distance = hypot(point->place.x - n->place.x, point->place.y - n->place.y);
    n->least = kw_lesser(n->least, distance);
    if (distance <= n->reach && depth < n->depth) {
        n->depth = depth;
        *n->pick = *point;
    }
}

kw_status kw_renderer_pick_point(kw_renderer *renderer, const kw_view *view, int width, int height,
                                 kw_vec2 place, double radius, kw_point_pick *pick, kw_error *error)
{
    KW_REQUIRE(pick, error);
    *pick = (kw_point_pick){0};
    KW_TRY(check_place(place, error));
    KW_TRY(kw_check_range("the radius", radius, 0, 1e9, error));
    // The first round only finds the least distance.
    nearest n = {place, -1, INFINITY, INFINITY, pick};
    KW_TRY(visit_points(renderer, view, (const int[]){width, height}, take_if_nearer, &n, error));
    n.reach = kw_lesser(n.least + 1, radius);
    return visit_points(renderer, view, (const int[]){width, height}, take_if_nearer, &n, error);
}

typedef struct boxed {
    kw_vec2 corners[2];
    kw_point_pick *picks;
    size_t capacity, count;
} boxed;

static void take_if_within(void *context, const kw_point_pick *point, double depth)
{
    boxed *b = context;
    const kw_vec2 at = point->place, *c = b->corners;
    (void)depth;
    if ((at.x - c[0].x) * (at.x - c[1].x) > 0 || (at.y - c[0].y) * (at.y - c[1].y) > 0)
        return;
    if (b->count < b->capacity)
        b->picks[b->count] = *point;
    b->count++;
}

kw_status kw_renderer_pick_points(kw_renderer *renderer, const kw_view *view, int width, int height,
                                  kw_vec2 corner, kw_vec2 opposite, kw_point_pick *picks,
                                  size_t capacity, size_t *count, kw_error *error)
{
    KW_REQUIRE(count, error);
    *count = 0;
    KW_REQUIRE_ITEMS(picks, capacity, error);
    KW_TRY(check_place(corner, error));
    KW_TRY(check_place(opposite, error));
    boxed b = {{corner, opposite}, picks, .capacity = capacity};
    KW_TRY(visit_points(renderer, view, (const int[]){width, height}, take_if_within, &b, error));
    *count = b.count;
    return KW_OK;
}
