// What readers produce, and the readers and writers themselves.
#pragma once

#include "io/text.h"
#include "knotwork/io.h"

struct kw_input {
    kw_input_kind kind;
    char description[256];
    kw_notes notes;
    kw_excerpt labels[3]; // of the columns that hold x, y and z
    kw_model *model;
    kw_grid grid;
    kw_points points;
    kw_points *blocks;
    size_t block_count;
    kw_arena arena; // holds the arrays of the grid or the points
};

/// What a reader is given.
typedef struct kw_reading {
    const kw_text *text;
    kw_read_options options;
    kw_input *input;
    kw_error *error;
} kw_reading;

KW_PRINTF(3, 4)
void kw_input_describe(kw_input *input, kw_input_kind kind, const char *format, ...);

/// `extensions` is a list such as "asc|grd".
bool kw_has_extension(const char *path, const char *extensions);

bool kw_is_model_file(const kw_text *text);
kw_status kw_read_model_file(const kw_reading *reading);
kw_file_writer kw_write_model_file;

bool kw_is_bpt(const kw_text *text);
kw_status kw_read_bpt(const kw_reading *reading);
kw_file_writer kw_write_bpt;

kw_file_writer kw_write_svg;

bool kw_is_esri_grid(const kw_text *text);
kw_status kw_read_esri_grid(const kw_reading *reading);

kw_status kw_read_table(const kw_reading *reading);
