#include "trial.h"

#include "common/clock.h"
#include "methods.h"

#include <stdlib.h>

enum { LEAST_FRAMES = 3, USUAL_FRAMES = 9, MOST_WARM_UPS = 200 };

// Of the slowest method's frames, when their number is left open.
static const double seconds_to_spend = 0.35;

// Two methods put their vertices and diagonals in different places, so some pixels may differ.
static const double most_difference = 0.03;
enum { MOST_SHADE_DIFFERENCE = 64 };

enum { WALL, GPU, CPU, PLANNING, UPLOADS, MEASURES };
enum { TRIANGLES_QUERY, TIME_QUERY, FIRST_COUNTER };

static const GLenum counters[COUNTERS] = {
    GL_VERTEX_SHADER_INVOCATIONS_ARB, GL_TESS_EVALUATION_SHADER_INVOCATIONS_ARB,
    GL_FRAGMENT_SHADER_INVOCATIONS_ARB, GL_CLIPPING_OUTPUT_PRIMITIVES_ARB};

typedef struct contest {
    trial *trial;
    methods methods;
    unsigned char *pixels[2]; // the reference's, and another method's
    double measures[METHOD_COUNT][MEASURES][MOST_FRAMES];
    kw_error *error;
} contest;

static double query_result(const trial *t, int query)
{
    GLuint64 result = 0;
    glGetQueryObjectui64v(t->stage->queries[query], GL_QUERY_RESULT, &result);
    return (double)result;
}

// While triangles are counted here, the engine does not wait to count them itself.
static kw_status draw(contest *c, bench_method method, kw_frame_report *report,
                      double measures[MEASURES])
{
    const trial *t = c->trial;
    *report = (kw_frame_report){0};
    const double start = kw_clock();
    glBeginQuery(GL_PRIMITIVES_GENERATED, t->stage->queries[TRIANGLES_QUERY]);
    glBeginQuery(GL_TIME_ELAPSED, t->stage->queries[TIME_QUERY]);
    const kw_status status = methods_draw(&c->methods, method, report, c->error);
    measures[CPU] = kw_clock() - start;
    glEndQuery(GL_TIME_ELAPSED);
    glEndQuery(GL_PRIMITIVES_GENERATED);
    glFinish();
    measures[WALL] = kw_clock() - start;
    measures[GPU] = 1e-9 * query_result(t, TIME_QUERY);
    measures[PLANNING] = report->plan_seconds;
    measures[UPLOADS] = (double)(report->streamed_bytes + report->uploaded_bytes);
    return status;
}

static bool differ(const unsigned char *a, const unsigned char *b)
{
    bool differs = false;
    for (int channel = 0; channel < 4; channel++)
        differs |= abs(a[channel] - b[channel]) > MOST_SHADE_DIFFERENCE;
    return differs;
}

// A pixel agrees if it matches one of the reference's within `reach`.
static double compare_pictures(const contest *c, ptrdiff_t reach)
{
    const ptrdiff_t width = c->trial->size[0], count = width * c->trial->size[1];
    size_t covered = 0, different = 0;
    for (ptrdiff_t k = 0; k < count; k++) {
        bool differs = true;
        for (ptrdiff_t y = -reach; y <= reach; y++)
            for (ptrdiff_t n = k + y * width - reach; n <= k + y * width + reach; n++)
                differs = differs && (n < 0 || n >= count ||
                                      differ(c->pixels[0] + 4 * n, c->pixels[1] + 4 * k));
        covered += c->pixels[0][4 * k + 3] > 0;
        different += differs;
    }
    return covered > 0 ? (double)different / (double)covered : 1;
}

static kw_status count_work(contest *c, bench_method method, outcome *o)
{
    const trial *t = c->trial;
    const bool counting = GLEW_ARB_pipeline_statistics_query && GLEW_VERSION_4_1;
    kw_frame_report report;
    double measures[MEASURES];
    for (int k = 0; k < COUNTERS && counting; k++)
        glBeginQuery(counters[k], t->stage->queries[FIRST_COUNTER + k]);
    const kw_status status = draw(c, method, &report, measures);
    for (int k = 0; k < COUNTERS && counting; k++)
        glEndQuery(counters[k]);
    for (int k = 0; k < COUNTERS; k++)
        o->counters[k] = counting ? query_result(t, FIRST_COUNTER + k) : NAN;
    o->triangles =
        report.triangles > 0 ? report.triangles : (size_t)query_result(t, TRIANGLES_QUERY);
    o->buffer_bytes = report.buffer_bytes;
    return status;
}

// The first frames compile shaders and fill caches. The one after them is counted and compared.
static kw_status warm_up(contest *c, bench_method method)
{
    const trial *t = c->trial;
    outcome *o = &c->trial->outcomes[method];
    kw_frame_report report = {.compile_seconds = 1};
    for (int k = 0; k < MOST_WARM_UPS && report.compile_seconds > 0; k++) {
        double measures[MEASURES];
        KW_TRY(draw(c, method, &report, measures));
        o->warm_up = k == 0 ? measures[WALL] : o->warm_up;
        o->compiling += report.compile_seconds;
    }
    KW_TRY(count_work(c, method, o));
    for (int k = method != reference_of(method); k < 2; k++)
        glReadPixels(0, 0, t->size[0], t->size[1], GL_RGBA, GL_UNSIGNED_BYTE, c->pixels[k]);
    o->difference = compare_pictures(c, method == BY_SHADED_MOVING);
    o->agrees = o->difference <= most_difference;
    return KW_OK;
}

// Another method has had the renderer since, so with a still camera a frame first restores its
// plan.
static kw_status time_frame(contest *c, bench_method method, double *slowest)
{
    outcome *o = &c->trial->outcomes[method];
    kw_frame_report report;
    double measures[MEASURES];
    if (c->trial->orbit == 0 && (method <= BY_UNIFORM || method >= BY_SHADED))
        KW_TRY(draw(c, method, &report, measures));
    KW_TRY(draw(c, method, &report, measures));
    for (int k = 0; k < MEASURES; k++)
        c->measures[method][k][o->frames] = measures[k];
    o->frames++;
    *slowest = kw_greater(*slowest, measures[WALL]);
    return KW_OK;
}

static kw_status turn_camera(trial *t, double degrees, kw_error *error)
{
    kw_camera_orbit(&t->view.camera, degrees, 0);
    kw_camera_orbit(&t->shaded.camera, degrees, 0);
    return kw_renderer_projection(t->stage->renderer, &t->view, t->size[0], t->size[1],
                                  &t->projection, error);
}

// The methods take turns, so that a slow moment of the machine falls on all alike.
static kw_status hold(contest *c)
{
    trial *t = c->trial;
    KW_TRY(turn_camera(t, 0, c->error));
    KW_TRY(methods_set_up(&c->methods, t, c->error));
    for (bench_method m = 0; m < METHOD_COUNT; m++)
        KW_TRY(t->outcomes[m].skipped ? KW_OK : warm_up(c, m));
    double spent = 0;
    for (int frame = 0; frame < (t->frames > 0 ? t->frames : USUAL_FRAMES); frame++) {
        if (t->frames == 0 && frame >= LEAST_FRAMES && spent > seconds_to_spend)
            break;
        double slowest = 0;
        KW_TRY(turn_camera(t, t->orbit, c->error));
        for (bench_method m = 0; m < METHOD_COUNT; m++)
            KW_TRY(t->outcomes[m].agrees ? time_frame(c, m, &slowest) : KW_OK);
        spent += slowest;
    }
    for (int m = 0; m < METHOD_COUNT; m++) {
        outcome *o = &t->outcomes[m];
        spread *const spreads[MEASURES] = {&o->wall, &o->gpu, &o->cpu, &o->planning, &o->uploads};
        for (int k = 0; k < MEASURES; k++)
            *spreads[k] = spread_of(c->measures[m][k], o->frames);
    }
    return KW_OK;
}

kw_status trial_run(trial *t, kw_error *error)
{
    KW_TRY(stage_resize(t->stage, t->size, t->methods >> BY_SHADED != 0, error));
    const size_t bytes = 4 * (size_t)t->size[0] * (size_t)t->size[1];
    contest *c = calloc(1, sizeof *c + 2 * bytes);
    if (!c)
        return KW_OUT_OF_MEMORY(error);
    c->trial = t;
    c->error = error;
    c->pixels[0] = (unsigned char *)(c + 1);
    c->pixels[1] = c->pixels[0] + bytes;
    const kw_status status = hold(c);
    methods_free(&c->methods);
    free(c);
    return status;
}
