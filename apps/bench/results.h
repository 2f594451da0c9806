// A benchmark's results, as JSON rows, and the forms that they are written in.
#pragma once

#include "knotwork/io.h"
#include "trial.h"

#include <jansson.h>

/// Appends a row for each method that was asked for. Each starts with the members of `setting`.
void results_add(json_t *rows, json_t *setting, const trial *t);

/// The same words for the rows of one case, such as "patches, degree 3, 256 patches, level 16".
void results_name_case(const json_t *row, char *name, size_t room);

/// Prints the rows from `first` on, which are one case.
void results_print(FILE *stream, const json_t *rows, size_t first);

/// Whether the interval of its median is wider than a quarter of that median.
bool results_is_unsure(const json_t *row);

/// Whether it is the first of a case's rows that do the work of shading.
bool results_starts_shading(const json_t *row);

/// These take an object with the "driver" and the "results".
kw_file_writer results_write_json, results_write_csv, results_write_svg;

static inline double row_number(const json_t *row, const char *key)
{
    return json_number_value(json_object_get(row, key));
}

static inline const char *row_text(const json_t *row, const char *key)
{
    const char *text = json_string_value(json_object_get(row, key));
    return text ? text : "";
}
