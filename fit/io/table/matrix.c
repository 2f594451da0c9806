// A table in which every cell is a height: x runs along the rows, and y down the columns.
#include "io/table/layout.h"

static bool is_monotonic(const double *values, kw_index count, kw_index stride)
{
    if (count < 2)
        return false;
    const double sign = values[stride] > values[0] ? 1 : -1;
    for (kw_index k = 1; k < count; k++)
        if (!(sign * (values[k * stride] - values[(k - 1) * stride]) > 0))
            return false;
    return true;
}

// Rows that all end with a separator seem to have one more column.
static bool has_spare_column(const kw_table *table)
{
    const kw_column *last = &table->columns[table->width - 1];
    return table->separator != ' ' && last->numbers == 0 && last->texts == 0 &&
           kw_slice_length(last->name) == 0;
}

// How many of the first row and the first column could be axes.
static int count_axes(const kw_table *table)
{
    if (table->height <= 2 || table->width <= 2)
        return 0;
    return is_monotonic(table->values + 1, table->width - 1 - has_spare_column(table), 1) +
           is_monotonic(table->values + table->width, table->height - 1, table->width);
}

bool kw_table_has_axes(const kw_table *table)
{
    return table->open_corner && count_axes(table) == 2;
}

// Row names are text, or sit under an empty corner of the header.
static bool has_row_labels(const kw_table *table)
{
    const kw_column *first = &table->columns[0];
    return first->texts > first->numbers || kw_column_is_row_label(table, 0);
}

// Remarks beside the heights.
static kw_index count_text_columns(const kw_table *table)
{
    kw_index count = 0;
    for (kw_index c = table->width - 1;
         c > 0 && table->columns[c].numbers == 0 && table->columns[c].texts > 0; c--)
        count++;
    return count;
}

static kw_status take_axes(const kw_reading *reading, const kw_table *table)
{
    kw_input *input = reading->input;
    const kw_index columns = (kw_index)input->grid.size[0], rows = (kw_index)input->grid.size[1];
    double *x = KW_TAKE(&input->arena, double, columns), *y = KW_TAKE(&input->arena, double, rows);
    if (input->arena.failed)
        return KW_OUT_OF_MEMORY(reading->error);
    for (kw_index i = 0; i < columns; i++)
        x[i] = kw_table_at(table, 0, 1 + i);
    for (kw_index j = 0; j < rows; j++)
        y[j] = kw_table_at(table, 1 + j, 0);
    input->grid.x = x;
    input->grid.y = y;
    input->took_cell = false;
    return KW_OK;
}

kw_status kw_table_as_matrix(const kw_reading *reading, const kw_table *table)
{
    kw_input *input = reading->input;
    // gnuplot's nonuniform matrix has the number of columns in its corner.
    const bool axes = (table->open_corner || (!table->has_header && table->width > 4 &&
                                              table->values[0] == (double)(table->width - 1))) &&
                      count_axes(table) == 2;
    const kw_index top = axes, left = axes || has_row_labels(table);
    const kw_index remarks = count_text_columns(table), rows = table->height - top;
    const kw_index columns = table->width - left - has_spare_column(table) - remarks;
    if (remarks > 0)
        kw_note(&input->notes, "skipped %td column%s of text beside the heights", remarks,
                kw_plural(remarks));
    if (table->open_corner && count_axes(table) == 1)
        kw_note(&input->notes, "the corner is empty, but the first row and column do not both rise "
                               "or fall, so they are heights and not axes");
    for (kw_index c = left; c < left + columns; c++)
        KW_TRY(kw_table_check_column(table, c, reading->error));
    if (rows < 2 || columns < 2)
        return KW_FAIL_AT(reading->error, table->text, table->rows[table->height - 1].line,
                          "the matrix ends here with %td x %td heights; a surface needs at least "
                          "2 x 2",
                          kw_max(columns, 0), rows);
    double *heights;
    KW_TRY(kw_input_make_bare_grid(reading, (const kw_index[]){columns, rows}, &heights));
    for (kw_index j = 0; j < rows; j++)
        for (kw_index i = 0; i < columns; i++)
            heights[i * rows + j] = kw_table_at(table, top + j, left + i);
    KW_TRY(axes ? take_axes(reading, table) : KW_OK);
    kw_input_describe(input, KW_INPUT_GRID, "matrix of %td x %td heights, %s", columns, rows,
                      axes ? "x in the first row and y in the first column"
                           : "x = column and y = row");
    return KW_OK;
}
