// The quick way through a table: rows of nothing but numbers, read on all threads.
#pragma once

#include "io/table/table.h"

/// Which kinds of number some rows had.
typedef struct kw_marks {
    kw_index point_line; // the first with a decimal point; or 0
    kw_index wholes;     // numbers with no mark at all
} kw_marks;

/// Adds rows from about the next `bytes` of the text, up to the first that is not plain. `all` says
/// whether there was none such.
kw_status kw_table_read_plain(kw_table *table, kw_lines *lines, kw_index bytes, kw_marks *marks,
                              bool *all, kw_error *error);
kw_status kw_table_reserve(kw_table *table, kw_index rows, kw_error *error);
