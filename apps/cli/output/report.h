// What a command tells its user: lines as it goes or, with --json, one object at the end.
#pragma once

#include "common/json_text.h"
#include "pipeline/report.h"

#include <jansson.h>
#include <stdio.h>

typedef struct report {
    json_t *fields;
    bool json;
    FILE *stream; // for the lines
    double lap;
    size_t entries_told; // of the pipeline's report
    size_t warnings_told;
    bool refused; // for its warnings
} report;

void report_begin(report *r, bool json, FILE *stream);

/// Prints the JSON, if it is wanted, with the failure if there was one; and then the warnings.
void report_end(report *r, const kw_error *failure);

/// A labelled line for people. It is left out with --json.
KW_PRINTF(3, 4) void report_line(report *r, const char *label, const char *format, ...);

/// Adds the members of a Jansson object, and takes the object.
void report_fields(report *r, json_t *object);

/// Takes the value.
void report_append(report *r, const char *key, json_t *value);

/// Says that a file was written.
void report_output(report *r, const char *path);

/// Notes go to standard error, and into the JSON.
KW_PRINTF(2, 3) void report_note(report *r, const char *format, ...);

/// Warnings go there too, but are held back to be printed last.
KW_PRINTF(2, 3) void report_warning(report *r, const char *format, ...);
size_t report_warning_count(const report *r);

/// Prints those that are held back.
void report_tell_warnings(report *r);

/// Adds the times of the pipeline's stages to "seconds", and begins a lap.
void report_stages(report *r, const pipeline_report *made);

/// Adds the time since the last lap.
void report_lap(report *r, const char *stage);

/// Such as ", closed in u"; empty if neither direction is.
const char *closure_words(const bool closed[2]);

json_t *json_of_box(kw_box box);
