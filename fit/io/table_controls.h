// The named columns that give a curve's points their controls.
#pragma once

#include "io/table.h"

/// Whether a column of this name holds a control or a corner mark, which most rows leave empty.
bool kw_is_optional_column(kw_slice name);
bool kw_is_control_column(kw_slice name);

/// Reads a name of a piece, in any case.
bool kw_parse_piece(kw_slice word, kw_piece *piece);

/// Fills one control for each row of the table, from the columns that are marked. `up` is the axis
/// that holds heights: 1 or 2.
kw_status kw_table_read_controls(const kw_table *table, const bool *columns, int up,
                                 kw_control *controls, kw_error *error);
