#include "bench/cases.h"
#include "bench/compare.h"
#include "bench/machine.h"
#include "cli/flags/values.h"
#include "cli/output/outputs.h"
#include "cli/output/progress.h"
#include "commands.h"

#include <string.h>
#include <strings.h>

#define CAMERA_FLAGS FLAG_CAMERA, FLAG_ORTHOGRAPHIC, FLAG_ZOOM, FLAG_Z_SCALE

typedef struct session {
    job *job;
    bench_plan plan;
    stage stage;
    kw_model *model;
    const kw_model *whole; // with its trims, its curves and its parts
    json_t *document, *rows;
} session;

static kw_file_writer *writer_for(const char *path)
{
    const char *dot = strrchr(path, '.');
    return !dot                            ? NULL
           : strcasecmp(dot, ".json") == 0 ? results_write_json
           : strcasecmp(dot, ".csv") == 0  ? results_write_csv
           : strcasecmp(dot, ".svg") == 0  ? results_write_svg
                                           : NULL;
}

// The shaded methods draw the whole model, and the others its bare surfaces.
static kw_status upload(session *s, const kw_model *whole)
{
    s->whole = whole;
    if (s->plan.methods >> BY_SHADED)
        KW_TRY(kw_renderer_set_model(s->stage.shaded, whole, s->job->error));
    return kw_renderer_set_model(s->stage.renderer, s->model, s->job->error);
}

static kw_status take_surfaces(session *s, const kw_model *given)
{
    job *j = s->job;
    bool more;
    KW_TRY(scene_of_surfaces(given, &s->model, &more, j->error));
    if (more)
        report_note(&j->report, "curves and trims are left out of all but the shaded methods, so "
                                "that the rest draw the same");
    return upload(s, given);
}

static kw_status set_scene(session *s, const bench_case *c)
{
    if (s->model && c > s->plan.cases && c->scene == c[-1].scene && c->degree == c[-1].degree &&
        c->patches == c[-1].patches)
        return KW_OK;
    kw_model_destroy(s->model);
    KW_TRY(scene_make(c->scene, c->degree, c->patches, &s->model, s->job->error));
    return upload(s, s->model);
}

static json_t *describe_case(const session *s, const bench_case *c)
{
    static const char *const scenes[] = {"patches", "terrain", "vase"}, *const spacings[] = {
                                                                            "equal", "even", "odd"};
    int degree;
    const json_int_t spans = (json_int_t)scene_count_spans(s->model, &degree);
    const char *path = request_subject(&s->job->settings.request), *slash = strrchr(path, '/'),
               *file = slash ? slash + 1 : path;
    return json_pack(
        "{s:o, s:i, s:I, s:o, s:o, s:s, s:i, s:i}", "scene",
        json_of_text(s->job->settings.request.inputs.count > 0 ? file : scenes[c->scene]), "degree",
        degree, "spans", spans, "level", c->level > 0 ? json_integer(c->level) : json_null(),
        "pixel_error", c->level > 0 ? json_null() : json_real(c->pixel_error), "spacing",
        spacings[c->spacing], "width", c->size[0], "height", c->size[1]);
}

static json_t *describe_view(const settings *asked)
{
    const kw_camera *camera = &asked->view.camera;
    char words[160];
    snprintf(words, sizeof words, "azimuth %g, elevation %g, zoom %g, z scale %g%s",
             camera->azimuth, camera->elevation, asked->zoom > 0 ? asked->zoom : 1,
             asked->view.z_scale, camera->orthographic ? ", orthographic" : "");
    return json_pack("{s:f, s:s}", "orbit", asked->bench.orbit, "camera", words);
}

// Both renderers get one camera, and then frame their own models with it.
static kw_status aim(const session *s, const bench_case *c, const kw_renderer *renderer,
                     kw_view *view)
{
    const settings *asked = &s->job->settings;
    view->camera = asked->view.camera;
    view->z_scale = asked->view.z_scale;
    view->level = c->level;
    view->pixel_error = c->pixel_error;
    view->spacing = c->spacing;
    view->plain = true;
    KW_TRY(kw_renderer_aim(renderer, view, c->size[0], c->size[1], s->job->error));
    kw_camera_zoom(&view->camera, asked->zoom);
    return KW_OK;
}

static kw_status run_case(session *s, const bench_case *c)
{
    settings *asked = &s->job->settings;
    asked->view = kw_view_defaults();
    if (asked->request.inputs.count == 0 && c->scene == SCENE_PATCHES)
        kw_camera_orbit(&asked->view.camera, -27, 29);
    flags_apply_again(asked, OPTIONS(CAMERA_FLAGS));
    trial t = {&s->stage,
               s->model,
               kw_view_defaults(),
               kw_view_for(s->whole),
               {c->size[0], c->size[1]},
               s->plan.methods,
               asked->bench.methods != NULL,
               asked->bench.frames,
               .orbit = asked->bench.orbit};
    t.view.colouring = KW_COLOUR_NORMAL;
    t.view.exact_normals = false;
    KW_TRY(aim(s, c, s->stage.renderer, &t.view));
    KW_TRY(t.methods >> BY_SHADED ? aim(s, c, s->stage.shaded, &t.shaded) : KW_OK);
    KW_TRY(trial_run(&t, s->job->error));
    const size_t first = json_array_size(s->rows);
    json_t *setting = describe_case(s, c);
    results_add(s->rows, setting, &t);
    json_decref(setting);
    for (size_t k = first; k < json_array_size(s->rows); k++)
        json_object_update_new(json_array_get(s->rows, k), describe_view(asked));
    progress_hold();
    if (!asked->json)
        results_print(stdout, s->rows, first);
    progress_release();
    return KW_OK;
}

static kw_status deliver(job *j, json_t *document)
{
    KW_TRY(job_check_warnings(j));
    report_fields(&j->report, json_incref(document));
    for (int k = 0; k < j->settings.outputs.count; k++) {
        const char *path = j->settings.outputs.items[k];
        KW_TRY(kw_file_write(path, writer_for(path), document, j->error));
        report_output(&j->report, path);
    }
    return KW_OK;
}

static void warn_of_spread(job *j, const json_t *rows)
{
    size_t unsure = 0;
    for (size_t k = 0; k < json_array_size(rows); k++)
        unsure += results_is_unsure(json_array_get(rows, k));
    if (unsure > 0)
        report_warning(&j->report,
                       "%zu of %zu times, marked ?, vary too much to conclude from; close other "
                       "programs, and raise %s",
                       unsure, json_array_size(rows), flag_name(FLAG_REPEATS));
}

static kw_status run_all(session *s, const kw_model *given)
{
    job *j = s->job;
    const char *asked = j->settings.bench.device;
    int device = -1;
    if (asked && !read_whole(asked, 0, 1000, &device))
        return KW_FAIL(j->error, KW_ERROR_ARGUMENT,
                       "%s is \"%s\"; it must be a number from 0, or list", flag_name(FLAG_DEVICE),
                       asked);
    KW_TRY(stage_open(&s->stage, device, j->error));
    report_line(&j->report, "driver", "%s; OpenGL %s; %s", glGetString(GL_RENDERER),
                glGetString(GL_VERSION), glGetString(GL_VENDOR));
    if (s->stage.software)
        report_note(&j->report, "this renderer is software, so its figures say nothing of a GPU");
    s->document = machine_describe();
    s->rows = json_object_get(s->document, "results");
    if (given)
        KW_TRY(take_surfaces(s, given));
    KW_TRY(job_check_warnings(j));
    for (const bench_case *c = s->plan.cases; c < s->plan.cases + s->plan.count; c++) {
        progress_tell("measuring", (double)(c - s->plan.cases) / (double)s->plan.count);
        KW_TRY(given ? KW_OK : set_scene(s, c));
        if (GLEW_VERSION_4_1 || c->spacing == KW_SPACING_EQUAL)
            KW_TRY(run_case(s, c));
        else
            report_note(&j->report, "a case is left out, as its spacing needs tessellation");
    }
    warn_of_spread(j, s->rows);
    return deliver(j, s->document);
}

static kw_status list_devices(job *j)
{
    json_t *devices = machine_devices();
    for (size_t k = 0; k < json_array_size(devices); k++) {
        const json_t *d = json_array_get(devices, k);
        if (*row_text(d, "error"))
            report_line(&j->report, "device", "%zu: %s", k, row_text(d, "error"));
        else
            report_line(&j->report, "device", "%zu: %s; OpenGL %s", k, row_text(d, "renderer"),
                        row_text(d, "version"));
    }
    if (json_array_size(devices) == 0)
        report_note(&j->report, "EGL lists no device; bench uses its default driver");
    report_fields(&j->report, json_pack("{s:o}", "devices", devices));
    return KW_OK;
}

static kw_status compare(job *j)
{
    const settings *s = &j->settings;
    if (s->request.inputs.count != 1)
        return KW_FAIL(j->error, KW_ERROR_ARGUMENT,
                       "%s takes two saved runs, as in %s A.json B.json", flag_name(FLAG_COMPARE),
                       flag_name(FLAG_COMPARE));
    const char *idle = GIVEN(&s->request, FLAG_METHODS, FLAG_REPEATS, FLAG_ORBIT, FLAG_DEVICE,
                             SWEEP_FLAGS, CAMERA_FLAGS);
    if (idle)
        return KW_FAIL(j->error, KW_ERROR_ARGUMENT, "%s is for measuring, and not for %s", idle,
                       flag_name(FLAG_COMPARE));
    json_t *document = NULL;
    kw_status status = compare_runs((const char *[]){s->bench.compared, s->request.inputs.items[0]},
                                    &document, j->error);
    if (status == KW_OK && !s->json)
        compare_print(stdout, document);
    if (status == KW_OK && row_number(document, "unmatched") > 0)
        report_note(&j->report, "%.0f rows are left out, as only one run timed them",
                    row_number(document, "unmatched"));
    if (status == KW_OK)
        status = deliver(j, document);
    json_decref(document);
    return status;
}

static kw_status measure(job *j, const kw_model *given)
{
    session s = {.job = j};
    KW_TRY(cases_plan(&j->settings, &s.plan, j->error));
    const kw_status status = run_all(&s, given);
    json_decref(s.document);
    kw_model_destroy(s.model);
    stage_close(&s.stage);
    return status;
}

static kw_status run(job *j)
{
    for (int k = 0; k < j->settings.outputs.count; k++)
        if (!writer_for(j->settings.outputs.items[k]))
            return KW_FAIL(j->error, KW_ERROR_ARGUMENT,
                           "%s: the extension must be .json, .csv or .svg",
                           j->settings.outputs.items[k]);
    KW_TRY(outputs_check_paths(j));
    if (j->settings.bench.device && strcmp(j->settings.bench.device, "list") == 0)
        return list_devices(j);
    if (j->settings.bench.compared)
        return compare(j);
    KW_TRY(j->settings.request.inputs.count > 0 ? job_make(j) : KW_OK);
    return measure(j, j->result.model);
}

const command bench_command = {
    .name = "bench",
    .operands = "[FILE]",
    .most_operands = 1,
    .summary = "measure tessellation shaders against grids, meshes and peers",
    .description = "Draws built-in scenes, or a model, with tessellation shaders, instanced grids, "
                   "meshes, GLU NURBS\n"
                   "and OpenSubdiv, and with the shading that users get. A method is timed only if "
                   "its picture\n"
                   "agrees with the shaders'. Lists have commas between, and every combination is "
                   "run; with none, a\n"
                   "standard set is. Outputs are .json, .csv or an .svg chart.\n",
    .flags = OPTIONS(FLAG_OUTPUT, FLAG_JSON, FLAG_METHODS, FLAG_REPEATS, FLAG_ORBIT, FLAG_DEVICE,
                     FLAG_COMPARE, SWEEP_FLAGS, CAMERA_FLAGS, READ_OPTIONS),
    .examples = "  knotwork bench -o results/gpu.csv -o results/gpu.svg\n"
                "  knotwork bench --levels 8,16,32,64 --degrees 2,3,5 --methods mesh -o "
                "results/degrees.json\n"
                "  knotwork bench terrain.asc --pixel-errors 0.25,1 --camera 20,8 --zoom 4\n",
    .reports_on_stdout = true,
    .job = JOB_CONVERT,
    .run = run,
};
