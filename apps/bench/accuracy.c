#include "accuracy.h"

#include <stdlib.h>

// False if the point is out of view.
static bool to_pixels(const trial *t, kw_vec3 scene, kw_vec3 *pixels)
{
    const double(*m)[4] = t->projection.scene_to_clip;
    double clip[4];
    for (int row = 0; row < 4; row++)
        clip[row] = m[0][row] * scene.x + m[1][row] * scene.y + m[2][row] * scene.z + m[3][row];
    *pixels = (kw_vec3){t->size[0] * clip[0] / clip[3] / 2, t->size[1] * clip[1] / clip[3] / 2, 0};
    return fabs(clip[0]) <= clip[3] && fabs(clip[1]) <= clip[3] && fabs(clip[2]) <= clip[3];
}

double triangle_error(const trial *t, const kw_drawn_vertex corners[3])
{
    double most = 0;
    for (int k = 0; k < 4; k++) {
        kw_drawn_vertex blend = {0};
        for (int n = 0; n < 3; n++) {
            const double share = k == 3 ? 1.0 / 3 : 0.5 * (n != k);
            blend.u += share * corners[n].u;
            blend.v += share * corners[n].v;
            blend.point = kw_add_scaled(blend.point, share, corners[n].point);
        }
        kw_vec3 drawn, exact;
        if (!to_pixels(t, blend.point, &drawn))
            continue;
        to_pixels(
            t,
            to_scene(&t->projection, kw_surface_point(kw_model_surface(t->model, corners->surface),
                                                      blend.u, blend.v)),
            &exact);
        most = kw_greater(kw_distance(drawn, exact), most);
    }
    return most;
}

typedef struct tally {
    const trial *trial;
    double most;
} tally;

static void measure_captured(void *context, const kw_drawn_vertex *vertices, size_t triangles)
{
    tally *sum = context;
    for (const kw_drawn_vertex *v = vertices; v < vertices + 3 * triangles; v += 3) {
        kw_drawn_vertex corners[3] = {v[0], v[1], v[2]};
        for (int k = 0; k < 3; k++)
            corners[k].point = to_scene(&sum->trial->projection, v[k].point);
        sum->most = kw_greater(triangle_error(sum->trial, corners), sum->most);
    }
}

kw_status shader_error(const trial *t, const kw_view *view, double *most, kw_error *error)
{
    tally sum = {t, 0};
    KW_TRY(kw_renderer_capture(t->stage->renderer, view, t->size[0], t->size[1], measure_captured,
                               &sum, error));
    *most = sum.most;
    return KW_OK;
}

typedef struct span {
    size_t surface;
    const double *u, *v; // its knots
    double error;        // at level 2
} span;

static kw_drawn_vertex corner_of(const trial *t, const span *s, int level, int i, int j)
{
    const double u = s->u[0] + (s->u[1] - s->u[0]) * i / level,
                 v = s->v[0] + (s->v[1] - s->v[0]) * j / level;
    return (kw_drawn_vertex){
        s->surface, u, v,
        .point = to_scene(&t->projection,
                          kw_surface_point(kw_model_surface(t->model, s->surface), u, v))};
}

static double span_error(const trial *t, const span *s, int level)
{
    double most = 0;
    for (int k = 0; k < level * level; k++) {
        const int i = k / level, j = k % level;
        const kw_drawn_vertex ring[5] = {
            corner_of(t, s, level, i, j), corner_of(t, s, level, i + 1, j),
            corner_of(t, s, level, i + 1, j + 1), corner_of(t, s, level, i, j + 1),
            corner_of(t, s, level, i, j)};
        most = kw_greater(most, kw_greater(triangle_error(t, ring), triangle_error(t, ring + 2)));
    }
    return most;
}

static int worst_first(const void *a, const void *b)
{
    return kw_compare_doubles(&((const span *)b)->error, &((const span *)a)->error);
}

static size_t list_spans(const trial *t, span *spans)
{
    size_t count = 0;
    for (size_t k = 0; k < kw_model_surface_count(t->model); k++) {
        const kw_surface_def def = kw_surface_definition(kw_model_surface(t->model, k));
        for (const double *u = def.knots[0] + def.degree[0]; u < def.knots[0] + def.size[0]; u++)
            for (const double *v = def.knots[1] + def.degree[1]; v < def.knots[1] + def.size[1];
                 v++, count++)
                if (spans && u[0] < u[1] && v[0] < v[1]) {
                    spans[count] = (span){k, u, v, 0};
                    spans[count].error = span_error(t, &spans[count], 2);
                }
    }
    return count;
}

// Only the spans that are worst at level 2 are tried at higher ones. That can only favour them.
kw_status lowest_level(const trial *t, double wanted, int *level, double *most, kw_error *error)
{
    enum { SUSPECTS = 64 };
    const size_t count = list_spans(t, NULL);
    span *spans = calloc(count + 1, sizeof *spans);
    if (!spans)
        return KW_OUT_OF_MEMORY(error);
    list_spans(t, spans);
    qsort(spans, count, sizeof *spans, worst_first);
    for (*level = 1; *level <= 128; *level += 1 + *level / 32) {
        *most = 0;
        for (size_t k = 0; k < count && k < SUSPECTS && spans[k].error > 0 && *most <= wanted; k++)
            *most = kw_greater(*most, span_error(t, &spans[k], *level));
        if (*most <= wanted)
            break;
    }
    free(spans);
    return KW_OK;
}
