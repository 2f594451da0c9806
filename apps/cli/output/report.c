#include "report.h"

#include "common/clock.h"
#include "progress.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

void report_begin(report *r, bool json, FILE *stream)
{
    *r = (report){json_pack("{s:[], s:[], s:{}}", "notes", "warnings", "seconds"), json, stream,
                  .lap = kw_clock()};
}

void report_end(report *r, const kw_error *failure)
{
    progress_end();
    if (failure)
        json_object_set_new(r->fields, "error", json_of_text(failure->message));
    // An unmet tolerance has figures worth reading, and so has a result that is refused for its
    // warnings. Other failures leave standard output empty.
    if (r->json && (!failure || failure->status == KW_ERROR_TOLERANCE || r->refused)) {
        json_dumpf(r->fields, stdout, 0);
        putchar('\n');
    }
    report_tell_warnings(r);
    json_decref(r->fields);
}

// Names come from files, and must not send commands to the terminal.
static void print_line(FILE *stream, const char *label, char *text)
{
    for (char *c = text; *c; c++)
        if ((unsigned char)*c < ' ' || *c == '\x7f')
            *c = '?';
    progress_hold();
    fprintf(stream, "%-9s %s\n", label, text);
    progress_release();
}

void report_line(report *r, const char *label, const char *format, ...)
{
    if (r->json)
        return;
    char text[4096];
    va_list values;
    va_start(values, format);
    vsnprintf(text, sizeof text, format, values);
    va_end(values);
    print_line(r->stream, label, text);
}

void report_fields(report *r, json_t *object)
{
    json_object_update_new(r->fields, object);
}

void report_append(report *r, const char *key, json_t *value)
{
    if (!json_object_get(r->fields, key))
        json_object_set_new(r->fields, key, json_array());
    json_array_append_new(json_object_get(r->fields, key), value);
}

void report_output(report *r, const char *path)
{
    report_line(r, "wrote", "%s", path);
    report_append(r, "outputs", json_of_text(path));
}

void report_note(report *r, const char *format, ...)
{
    char text[sizeof(kw_notes)];
    va_list values;
    va_start(values, format);
    vsnprintf(text, sizeof text, format, values);
    va_end(values);
    report_append(r, "notes", json_of_text(text));
    print_line(stderr, "note", text);
}

void report_warning(report *r, const char *format, ...)
{
    char text[sizeof(kw_notes)];
    va_list values;
    va_start(values, format);
    vsnprintf(text, sizeof text, format, values);
    va_end(values);
    report_append(r, "warnings", json_of_text(text));
}

size_t report_warning_count(const report *r)
{
    return json_array_size(json_object_get(r->fields, "warnings"));
}

void report_tell_warnings(report *r)
{
    if (r->warnings_told < report_warning_count(r))
        fflush(stdout); // so that they are last where both streams go to one file
    while (r->warnings_told < report_warning_count(r)) {
        const json_t *text =
            json_array_get(json_object_get(r->fields, "warnings"), r->warnings_told++);
        char line[sizeof(kw_notes)];
        snprintf(line, sizeof line, "%s", json_string_value(text));
        print_line(stderr, "warning", line);
    }
}

static void add_seconds(report *r, const char *stage, double elapsed)
{
    json_object_set_new(json_object_get(r->fields, "seconds"), stage, json_real(elapsed));
    r->lap = kw_clock();
    progress_name("working");
}

void report_stages(report *r, const pipeline_report *made)
{
    static const char *const names[STAGE_COUNT] = {"read", "fit", "build"};
    for (int stage = 0; stage < STAGE_COUNT; stage++)
        if (made->seconds[stage] > 0)
            add_seconds(r, names[stage], made->seconds[stage]);
}

void report_lap(report *r, const char *stage)
{
    add_seconds(r, stage, kw_clock() - r->lap);
}

json_t *json_of_box(kw_box box)
{
    return json_pack("{s:[fff], s:[fff]}", "min", box.min.x, box.min.y, box.min.z, "max", box.max.x,
                     box.max.y, box.max.z);
}

const char *closure_words(const bool closed[2])
{
    static const char *const words[] = {"", ", closed in u", ", closed in v",
                                        ", closed in u and v"};
    return words[closed[0] + 2 * closed[1]];
}
