#include "source.h"

#include "flags.h"

kw_status source_read(job *j, const char *path, kw_input **input)
{
    KW_TRY(kw_input_read(path, &j->settings.read, input, j->error));
    report_lap(&j->report, "read");
    report_line(&j->report, "read", "%s: %s", path, kw_input_description(*input));
    if (!json_object_get(j->report.fields, "input"))
        report_fields(&j->report, json_pack("{s:o, s:o}", "input", json_of_text(path), "read_as",
                                            json_of_text(kw_input_description(*input))));
    report_notes(&j->report, kw_input_notes(*input));
    return KW_OK;
}

static void print_fit(job *j, const kw_fit_report *fit, const char *method, double seconds)
{
    report *r = &j->report;

    report_line(r, "fitted", "%zu points by %s, in %.3f s", fit->points, method, seconds);
    if (fit->degree[1] == 0)
        report_line(r, "curve", "degree %d, %zu control points, %zu corner%s%s", fit->degree[0],
                    fit->net[0], fit->corners, fit->corners == 1 ? "" : "s",
                    fit->closed[0] ? ", closed" : "");
    else
        report_line(r, "surface", "degree %d x %d, net %zu x %zu%s", fit->degree[0], fit->degree[1],
                    fit->net[0], fit->net[1], closure_words(fit->closed));
    if (fit->method == KW_FIT_SMOOTHING)
        report_line(r, "smooth", "%.3g with tension %.3g%s", fit->smoothing, fit->tension,
                    fit->validation_error > 0 && j->settings.fit.smoothing < 0
                        ? ", chosen by cross-validation"
                        : "");
    if (fit->trims > 0)
        report_line(r, "trimmed", "to the data, by %zu loop%s; --no-trim keeps the rectangle",
                    fit->trims, fit->trims == 1 ? "" : "s");
    report_fields(r, json_pack("{s:I}", "trims", (json_int_t)fit->trims));
    report_line(r, "error", "RMS %.4g, maximum %.4g", fit->rms_error, fit->max_error);
    if (fit->validation_error > 0)
        report_line(r, "", "cross-validated RMS %.4g", fit->validation_error);
}

void source_report_fit(job *j, const kw_fit_report *fit)
{
    const char *const methods[] = {"interpolation", "least squares", "smoothing"};
    report *r = &j->report;
    print_fit(j, fit, methods[fit->method], report_lap(r, "fit"));
    report_fields(r, json_pack("{s:s, s:I, s:I, s:[ii], s:[II], s:[bb], s:f, s:f, s:f, s:f}",
                               "method", methods[fit->method], "points", (json_int_t)fit->points,
                               "missing", (json_int_t)fit->missing, "degree", fit->degree[0],
                               fit->degree[1], "net", (json_int_t)fit->net[0],
                               (json_int_t)fit->net[1], "closed", fit->closed[0], fit->closed[1],
                               "smoothing", fit->smoothing, "tension", fit->tension, "rms_error",
                               fit->rms_error, "max_error", fit->max_error));
    if (fit->degree[1] == 0)
        report_fields(r, json_pack("{s:i, s:I, s:b, s:I}", "degree", fit->degree[0], "net",
                                   (json_int_t)fit->net[0], "closed", fit->closed[0], "corners",
                                   (json_int_t)fit->corners));
    if (fit->validation_error > 0)
        report_fields(r, json_pack("{s:f}", "validation_error", fit->validation_error));
    report_notes(r, &fit->notes);
}

static kw_status fit_into(job *j, const kw_input *input, kw_model *model)
{
    for (int axis = 0; axis < 3; axis++)
        KW_TRY(kw_model_set_label(model, axis, kw_input_label(input, axis), j->error));
    const kw_fit_options *options = &j->settings.fit;
    kw_surface *surface;
    kw_fit_report fit;
    const kw_status status =
        kw_input_grid(input)
            ? kw_fit_grid(kw_input_grid(input), options, &surface, &fit, j->error)
            : kw_fit_scattered(kw_input_points(input), options, &surface, &fit, j->error);
    if (status == KW_OK || (status == KW_ERROR_TOLERANCE && fit.net[0] > 0))
        source_report_fit(j, &fit);
    if (status == KW_OK)
        return kw_model_add_surface(model, surface, NULL, j->error);
    kw_error_prefix(j->error, "%s", j->settings.operands.items[0]);
    return status;
}

static kw_status use_input(job *j, const kw_input *input, bool must_fit, model_user *use)
{
    const char *path = j->settings.operands.items[0];
    if (kw_input_model(input)) {
        const char *idle = flag_given(&j->settings, FIT_FLAGS "--as ");
        if (must_fit)
            return KW_FAIL(j->error, KW_ERROR_DATA,
                           "%s: holds a model already, not data to fit; use render or convert",
                           path);
        if (idle)
            return KW_FAIL(j->error, KW_ERROR_ARGUMENT, "%s is for raw data, and %s holds a model",
                           idle, path);
        return use(j, kw_input_model(input));
    }
    kw_model *model;
    KW_TRY(kw_model_create(&model, j->error));
    kw_status status = fit_into(j, input, model);
    j->data = input;
    if (status == KW_OK)
        status = use(j, model);
    j->data = NULL;
    kw_model_destroy(model);
    return status;
}

static kw_status read_and_use(job *j, bool must_fit, model_user *use)
{
    kw_input *input;
    KW_TRY(source_read(j, j->settings.operands.items[0], &input));
    const kw_status status = use_input(j, input, must_fit, use);
    kw_input_destroy(input);
    return status;
}

kw_status source_use(job *j, model_user *use)
{
    return read_and_use(j, false, use);
}

kw_status source_fit_and_use(job *j, model_user *use)
{
    return read_and_use(j, true, use);
}

kw_vec3 source_grid_sample(const kw_grid *grid, size_t k)
{
    const size_t i = k / grid->size[1], j = k % grid->size[1];
    if (grid->points)
        return grid->points[k];
    return (kw_vec3){grid->x ? grid->x[i] : (double)i, grid->y ? grid->y[j] : (double)j,
                     grid->heights[k]};
}
