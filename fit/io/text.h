// The text reader that every text format shares: decoding, lines, fields and their numbers.
#pragma once

#include "base/error.h"
#include "base/memory.h"
#include "knotwork/io.h"

typedef struct kw_slice {
    const char *begin, *end;
} kw_slice;

/// A whole file as UTF-8, with no byte-order mark.
typedef struct kw_text {
    const char *name; // for messages
    kw_slice all;
    char *storage;
} kw_text;

/// Reads UTF-8, UTF-16 or Windows-1252. Free the text even after a failure.
kw_status kw_text_load(kw_text *text, const char *path, kw_error *error);

/// The same for any file, as it is.
kw_status kw_bytes_load(kw_text *bytes, const char *path, kw_error *error);
void kw_text_free(kw_text *text);

/// Fails with "name:line: message".
#define KW_FAIL_AT(error, text, line, ...)                                                         \
    (kw_error_set(error, KW_ERROR_DATA, __VA_ARGS__),                                              \
     kw_error_prefix(error, "%s:%td", (text)->name, (kw_index)(line)), (kw_status)KW_ERROR_DATA)

typedef struct kw_lines {
    kw_slice rest;
    kw_index number; // of the line last taken, from 1
} kw_lines;

/// Takes a line that ends with LF, CR LF or CR. False at the end of the text.
bool kw_next_line(kw_lines *lines, kw_slice *line);

/// Takes the next line that is neither blank nor a comment.
bool kw_next_content(kw_lines *lines, kw_slice *line);

/// Whether the line starts with #, % or //, and is not a spreadsheet's #N/A.
bool kw_is_comment(kw_slice line);

/// Takes a field off the front of `line`, without its padding or quotes. The separator ' ' means
/// any run of blanks. A # that starts a field starts a comment. False when no field is left.
bool kw_next_field(kw_slice *line, char separator, kw_slice *field);

static inline kw_index kw_slice_length(kw_slice slice)
{
    return slice.end - slice.begin;
}

kw_slice kw_slice_of(const char *text);
kw_slice kw_trim(kw_slice slice);

/// Compares, ignoring case, with each of the lower-case words in "one|two|three".
bool kw_slice_is(kw_slice slice, const char *words);
bool kw_slices_match(kw_slice a, kw_slice b);

/// The start of a slice, safe to show in a message.
typedef struct kw_excerpt {
    char text[48];
} kw_excerpt;

kw_excerpt kw_quote(kw_slice slice);

typedef enum kw_cell {
    KW_CELL_NUMBER,
    KW_CELL_EMPTY,
    KW_CELL_MISSING, // NaN, NA and their like
    KW_CELL_HUGE,    // infinite, or past KW_MAX_COORDINATE
    KW_CELL_TEXT,
} kw_cell;

/// Reads a correctly rounded number with a decimal point or comma and an E or D exponent, in any
/// locale. `value` is NaN if the field is no number. `mark` gets '.', ',' or 0, and may be NULL.
kw_cell kw_parse_cell(kw_slice field, double *value, char *mark);

/// Text that reads back as exactly this float, in any locale.
kw_number_text kw_format_float(float value);

/// Fails, naming the line and the field, unless the field is a number.
kw_status kw_read_number(const kw_text *text, kw_index line, kw_slice field, double *value,
                         kw_error *error);

/// The same for a whole number from `least` to `most`; `what` names it in the message.
kw_status kw_read_count(const kw_text *text, kw_index line, kw_slice field, const char *what,
                        kw_index least, kw_index most, kw_index *count, kw_error *error);
