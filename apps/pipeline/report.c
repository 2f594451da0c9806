#include "common/clock.h"
#include "wording.h"
#include "work.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

const report_entry *pipeline_report_find(const pipeline_report *report, entry_kind kind)
{
    for (size_t k = report->count; k-- > 0;)
        if (report->entries[k].kind == kind)
            return &report->entries[k];
    return NULL;
}

void pipeline_report_free(pipeline_report *report)
{
    free(report->entries);
    *report = (pipeline_report){0};
}

const char *fit_entry_method(const fit_entry *fit)
{
    static const char *const names[][4] = {
        {"interpolation", "least squares", "smoothing", "control polygon"},
        {"interpolation", "least absolute errors", "smoothing in L1", "control polygon"},
        {"interpolation", "least maximum error", "smoothing in L-infinity", "control polygon"}};
    return names[fit->norm][fit->made.method];
}

double work_lap(work *w, work_stage stage)
{
    const double elapsed = kw_clock() - w->lap;
    w->result->report.seconds[stage] += elapsed;
    w->lap += elapsed;
    return elapsed;
}

void work_report(work *w, const report_entry *entry)
{
    pipeline_report *report = &w->result->report;
    if (report->count == report->room) {
        const size_t room = 2 * report->room + 8;
        report_entry *grown = realloc(report->entries, room * sizeof *grown);
        w->lost_entry |= !grown;
        if (!grown)
            return;
        report->entries = grown;
        report->room = room;
    }
    report->entries[report->count++] = *entry;
}

bool notes_next(const char **text, kw_notes *line)
{
    if (!**text)
        return false;
    const size_t length = strcspn(*text, "\n");
    snprintf(line->text, sizeof line->text, "%.*s", (int)length, *text);
    *text += length + ((*text)[length] == '\n');
    return true;
}

static bool has_warning(const pipeline_report *report, const char *text)
{
    for (size_t k = 0; k < report->count; k++)
        if (report->entries[k].kind == ENTRY_WARNING && strcmp(report->entries[k].note, text) == 0)
            return true;
    return false;
}

KW_PRINTF(3, 0) static void remark(work *w, entry_kind kind, const char *format, va_list values)
{
    report_entry entry = {.kind = kind};
    vsnprintf(entry.note, sizeof entry.note, format, values);
    request_reword(&w->request, NULL, entry.note, sizeof entry.note);
    if (kind == ENTRY_NOTE || !has_warning(&w->result->report, entry.note))
        work_report(w, &entry);
}

void work_note(work *w, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    remark(w, ENTRY_NOTE, format, values);
    va_end(values);
}

void work_warn(work *w, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    remark(w, ENTRY_WARNING, format, values);
    va_end(values);
}

void work_remarks(work *w, const char *name, const kw_notes *notes, const kw_notes *warnings)
{
    kw_notes line;
    for (const char *text = notes->text; notes_next(&text, &line);)
        work_note(w, "%s%s%s", name, *name ? ": " : "", line.text);
    for (const char *text = warnings->text; notes_next(&text, &line);)
        work_warn(w, "%s%s%s", name, *name ? ": " : "", line.text);
}

void work_input_remarks(work *w, const char *name, const kw_input *input)
{
    work_remarks(w, name, kw_input_notes(input), kw_input_warnings(input));
}

void work_report_fit(work *w, const kw_fit_report *fit)
{
    const kw_fit_options *options = &w->request.fit;
    const bool chosen = fit->validation_error > 0 && options->smoothing < 0;
    work_report(w, &(report_entry){ENTRY_FIT,
                                   .fit = {*fit, options->norm, chosen, work_lap(w, STAGE_FIT)}});
    work_remarks(w, "", &fit->notes, &fit->warnings);
}

surface_entry surface_entry_of(const kw_surface *surface)
{
    const kw_surface_def def = kw_surface_definition(surface);
    return (surface_entry){
        .degree = {def.degree[0], def.degree[1]},
        .net = {def.size[0], def.size[1]},
        .closed = {kw_surface_is_closed(surface, KW_U), kw_surface_is_closed(surface, KW_V)},
        .rational = def.weights != NULL,
        .trimmed = kw_surface_trim_count(surface) > 0};
}
