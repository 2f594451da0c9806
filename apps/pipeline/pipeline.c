// Runs a job. Every result leaves through finish().
#include "common/clock.h"
#include "jobs/jobs.h"
#include "load.h"
#include "wording.h"

#include <stdlib.h>

static const struct {
    job_maker *make;
    job_checker *check;
    int least_inputs, most_inputs;
} jobs[JOB_COUNT] = {
    [JOB_VESSEL] = {make_vessel, NULL, 0, 0},
    [JOB_FIT] = {make_fit, check_fit, 1, 1},
    [JOB_CONVERT] = {make_convert, check_convert, 1, MOST_ITEMS},
    [JOB_CURVE] = {make_curve, check_curve, 0, 1},
    [JOB_REVOLVE] = {make_revolve, NULL, 1, 1},
    [JOB_SWEEP] = {make_sweep, check_sweep, 2, 2},
    [JOB_LOFT] = {make_loft, NULL, 1, MOST_ITEMS},
    [JOB_EXTRUDE] = {make_extrude, check_extrude, 1, 1},
    [JOB_PATCH] = {make_patch, NULL, 1, MOST_ITEMS},
    [JOB_MERGE] = {make_merge, NULL, 1, MOST_ITEMS},
    [JOB_PLOT] = {make_plot, check_plot, 1, MOST_ITEMS},
    [JOB_TRACE] = {make_trace, check_trace, 1, 1},
    [JOB_TRANSFORM] = {make_transform, check_transform, 1, 1},
    [JOB_DEFORM] = {make_deform, check_deform, 1, 1},
    [JOB_SIMPLIFY] = {make_simplify, check_simplify, 1, 1},
    [JOB_INSPECT] = {make_inspect, NULL, 1, 1},
    [JOB_SAMPLE] = {make_sample, check_sample, 1, 1},
};

kw_status pipeline_check(const pipeline_request *request, kw_error *error)
{
    if ((unsigned)request->kind >= JOB_COUNT)
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "there is no such kind of job");
    const int least = jobs[request->kind].least_inputs, most = jobs[request->kind].most_inputs;
    if (request->inputs.count < least || request->inputs.count > most)
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "this job takes from %d to %d inputs, not %d",
                       least, most, request->inputs.count);
    return jobs[request->kind].check ? jobs[request->kind].check(request, error) : KW_OK;
}

static void keep_only_report(pipeline_result *result)
{
    kw_model_destroy(result->model);
    kw_input_destroy(result->data);
    kw_model_destroy(result->profile);
    kw_model_destroy(result->lattice);
    kw_image_destroy(result->picture);
    kw_model_destroy(result->overlay);
    kw_topology_destroy(result->topology);
    free(result->samples.listed);
    *result = (pipeline_result){.report = result->report};
}

void pipeline_result_free(pipeline_result *result)
{
    keep_only_report(result);
    pipeline_report_free(&result->report);
}

static void release(work *w)
{
    kw_input_destroy(w->input);
    kw_model_destroy(w->source);
    kw_model_destroy(w->other);
    kw_model_destroy(w->seed);
    for (int d = 0; d < 2; d++) {
        free(w->parameters[d]);
        free(w->knots[d]);
        free(w->tangents[d]);
    }
}

// The model keeps the choice, so that every format has the same caps. A relief is the mesher's.
static void choose_caps(const work *w)
{
    kw_model *model = w->result->model;
    for (size_t k = 0; k < kw_model_surface_count(model) && (w->request.solid || w->request.open);
         k++)
        if (!kw_surface_is_height_field(kw_model_surface(model, k)) && !kw_model_design(model))
            kw_model_set_capped(model, k, w->request.solid);
}

// The model, its data and the whole report are at hand here, for whatever concerns every job.
static kw_status finish(work *w, kw_status status)
{
    if (status == KW_OK && w->lost_entry)
        status = KW_OUT_OF_MEMORY(w->error);
    if (status == KW_OK && w->request.solid && w->result->model)
        status = load_flatten(w, &w->result->model);
    if (status == KW_OK)
        choose_caps(w);
    release(w);
    if (status != KW_OK)
        keep_only_report(w->result);
    if (status != KW_OK && w->error)
        request_reword(&w->request, NULL, w->error->message, sizeof w->error->message);
    return status;
}

kw_status pipeline_run(const pipeline_request *request, const pipeline_observer *observer,
                       pipeline_result *result, kw_error *error)
{
    *result = (pipeline_result){0};
    KW_TRY(pipeline_check(request, error));
    work w = {.request = *request, .result = result, .error = error, .lap = kw_clock()};
    if (observer) {
        w.observer = *observer;
        w.request.fit.progress = observer->progress;
    }
    const kw_status status = fit_options_complete(&w);
    return finish(&w, status == KW_OK ? jobs[request->kind].make(&w) : status);
}
