// The named columns that give a curve's points their controls.
#pragma once

#include "io/table/table.h"

/// Whether a column of this name holds a control or a corner mark, which most rows leave empty.
bool kw_is_optional_column(kw_slice name);
bool kw_is_control_column(kw_slice name);

/// Reads a name of a piece, in any case.
bool kw_parse_piece(kw_slice word, kw_piece *piece);

/// What the controls of a table go with.
typedef struct kw_control_frame {
    const bool *columns;     // marks those that hold controls
    const kw_points *points; // one for each row that is not empty
    bool lacks_y;            // the coordinates are x and z
    bool upright;            // there are two, and the second is a height: _y and _z both mean it
} kw_control_frame;

kw_status kw_table_read_controls(const kw_table *table, const kw_control_frame *frame,
                                 kw_control *controls, kw_arena *arena, kw_error *error);
