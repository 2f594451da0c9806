#include "trial.h"

#include "accuracy.h"
#include "glu.h"
#include "grid_mesh.h"

#include <stdlib.h>

enum { LEAST_FRAMES = 3, USUAL_FRAMES = 9, MOST_MESH_TRIANGLES = 16000000 };

// Of the slowest method's frames, when their number is left open.
static const double seconds_to_spend = 0.35;

// Two methods put their vertices and diagonals in different places, so some pixels may differ.
static const double most_difference = 0.03;
enum { MOST_SHADE_DIFFERENCE = 64 };

typedef struct contest {
    trial *trial;
    kw_view uniform;
    grid_mesh mesh;
    glu *glu;
    unsigned char *pixels[2]; // the shaders', and another method's
    double times[METHOD_COUNT][2][MOST_FRAMES];
    kw_error *error;
} contest;

static kw_status draw(contest *c, bench_method method, kw_frame_report *report)
{
    const trial *t = c->trial;
    if (method <= BY_UNIFORM)
        return kw_renderer_draw(t->stage->renderer, method == BY_UNIFORM ? &c->uniform : &t->view,
                                t->size[0], t->size[1], report, c->error);
    if (method == BY_REMESH)
        grid_mesh_refresh(t, &c->mesh);
    if (method <= BY_REMESH)
        grid_mesh_draw(t, &c->mesh);
    else
        glu_draw(c->glu, method == BY_GLU_CALLBACKS);
    return KW_OK;
}

static double compare_pictures(const contest *c)
{
    size_t covered = 0, different = 0;
    for (size_t k = 0; k < 4 * (size_t)c->trial->size[0] * (size_t)c->trial->size[1]; k += 4) {
        bool differs = false;
        for (size_t channel = k; channel < k + 4; channel++)
            differs |= abs(c->pixels[0][channel] - c->pixels[1][channel]) > MOST_SHADE_DIFFERENCE;
        covered += c->pixels[0][k + 3] > 0;
        different += differs;
    }
    return covered > 0 ? (double)different / (double)covered : 1;
}

// The first frame compiles shaders and fills caches. It is counted and compared, and timed apart.
static kw_status warm_up(contest *c, bench_method method)
{
    const trial *t = c->trial;
    outcome *o = &c->trial->outcomes[method];
    kw_frame_report report = {0};
    const double start = stage_clock();
    glBeginQuery(GL_PRIMITIVES_GENERATED, t->stage->queries[0]);
    const kw_status status = draw(c, method, &report);
    glEndQuery(GL_PRIMITIVES_GENERATED);
    glFinish();
    o->warm_up = stage_clock() - start;
    GLuint64 triangles = 0;
    glGetQueryObjectui64v(t->stage->queries[0], GL_QUERY_RESULT, &triangles);
    o->triangles = triangles;
    o->buffer_bytes =
        method == BY_MESH || method == BY_REMESH ? c->mesh.bytes : report.buffer_bytes;
    for (int k = method != BY_TESSELLATION; k < 2; k++)
        glReadPixels(0, 0, t->size[0], t->size[1], GL_RGBA, GL_UNSIGNED_BYTE, c->pixels[k]);
    o->difference = compare_pictures(c);
    o->agrees = o->difference <= most_difference;
    return status;
}

static kw_status choose_level(contest *c, outcome *fixed)
{
    trial *t = c->trial;
    const unsigned by_level = 1U << BY_UNIFORM | 1U << BY_MESH | 1U << BY_REMESH;
    *fixed = t->outcomes[BY_TESSELLATION];
    if (t->view.level > 0 || !(t->methods & by_level))
        return KW_OK;
    return lowest_level(t, fixed->pixel_error, &fixed->level, &fixed->pixel_error, c->error);
}

static const char *obstacle(const contest *c, bench_method method, int level)
{
    const trial *t = c->trial;
    if (method == BY_TESSELLATION)
        return NULL;
    if (!(t->methods >> method & 1) || (method == BY_UNIFORM && t->view.level > 0))
        return "";
    if (method > BY_UNIFORM && !t->stage->compatible)
        return "the driver has no compatibility context";
    if (method >= BY_GLU)
        return NULL;
    return grid_mesh_triangles(t->model, level) >
                   (method == BY_UNIFORM ? KW_MAX_TRIANGLES : MOST_MESH_TRIANGLES)
               ? "too many triangles"
               : NULL;
}

static kw_status set_up(contest *c)
{
    trial *t = c->trial;
    outcome *o = t->outcomes, fixed;
    o[BY_TESSELLATION] = (outcome){.level = t->view.level};
    KW_TRY(shader_error(t, &t->view, &o[BY_TESSELLATION].pixel_error, c->error));
    KW_TRY(choose_level(c, &fixed));
    c->uniform = t->view;
    c->uniform.level = fixed.level;
    for (int m = BY_UNIFORM; m < METHOD_COUNT; m++) {
        o[m] = m < BY_GLU ? fixed : o[BY_TESSELLATION];
        o[m].skipped = obstacle(c, (bench_method)m, fixed.level);
    }
    if (!o[BY_MESH].skipped || !o[BY_REMESH].skipped)
        KW_TRY(grid_mesh_make(t, fixed.level, &c->mesh, c->error));
    const char *reason = NULL;
    if (!o[BY_GLU].skipped || !o[BY_GLU_CALLBACKS].skipped)
        c->glu = glu_create(t, &reason);
    const double error = c->glu ? glu_match_error(c->glu, o[BY_TESSELLATION].pixel_error) : 0;
    for (int m = BY_GLU; m < METHOD_COUNT; m++) {
        o[m].skipped = o[m].skipped ? o[m].skipped : reason;
        o[m].pixel_error = error;
    }
    return KW_OK;
}

static kw_status time_frame(contest *c, bench_method method, double *slowest)
{
    outcome *o = &c->trial->outcomes[method];
    const GLuint query = c->trial->stage->queries[1];
    const double start = stage_clock();
    glBeginQuery(GL_TIME_ELAPSED, query);
    const kw_status status = draw(c, method, NULL);
    glEndQuery(GL_TIME_ELAPSED);
    glFinish();
    c->times[method][0][o->frames] = stage_clock() - start;
    *slowest = kw_greater(*slowest, c->times[method][0][o->frames]);
    GLuint64 nanoseconds = 0;
    glGetQueryObjectui64v(query, GL_QUERY_RESULT, &nanoseconds);
    c->times[method][1][o->frames++] = 1e-9 * (double)nanoseconds;
    return status;
}

static spread spread_of(double *times, int count)
{
    qsort(times, (size_t)count, sizeof *times, kw_compare_doubles);
    return count > 0 ? (spread){(times[(count - 1) / 2] + times[count / 2]) / 2, times[0],
                                times[count - 1]}
                     : (spread){0, 0, 0};
}

// The methods take turns, so that a slow moment of the machine falls on all alike.
static kw_status hold(contest *c)
{
    trial *t = c->trial;
    KW_TRY(set_up(c));
    for (int m = 0; m < METHOD_COUNT; m++)
        if (!t->outcomes[m].skipped)
            KW_TRY(warm_up(c, (bench_method)m));
    double spent = 0;
    for (int frame = 0; frame < (t->frames > 0 ? t->frames : USUAL_FRAMES); frame++) {
        if (t->frames == 0 && frame >= LEAST_FRAMES && spent > seconds_to_spend)
            break;
        double slowest = 0;
        for (int m = 0; m < METHOD_COUNT; m++)
            if (t->outcomes[m].agrees)
                KW_TRY(time_frame(c, (bench_method)m, &slowest));
        spent += slowest;
    }
    for (int m = 0; m < METHOD_COUNT; m++) {
        t->outcomes[m].wall = spread_of(c->times[m][0], t->outcomes[m].frames);
        t->outcomes[m].gpu = spread_of(c->times[m][1], t->outcomes[m].frames);
    }
    return KW_OK;
}

kw_status trial_run(trial *t, kw_error *error)
{
    KW_TRY(stage_resize(t->stage, t->size, error));
    KW_TRY(kw_renderer_projection(t->stage->renderer, &t->view, t->size[0], t->size[1],
                                  &t->projection, error));
    const size_t bytes = 4 * (size_t)t->size[0] * (size_t)t->size[1];
    contest *c = calloc(1, sizeof *c + 2 * bytes);
    if (!c)
        return KW_OUT_OF_MEMORY(error);
    c->trial = t;
    c->error = error;
    c->pixels[0] = (unsigned char *)(c + 1);
    c->pixels[1] = c->pixels[0] + bytes;
    const kw_status status = hold(c);
    grid_mesh_free(&c->mesh);
    glu_destroy(c->glu);
    free(c);
    return status;
}
