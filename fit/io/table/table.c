#include "io/table/table.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_TITLE_LINES = 200 };

typedef struct reader {
    kw_table *table;
    kw_census typical;
    int header_merit;
    kw_index sparse_header; // the line of a header under which rows may stop short; or 0
    kw_index gap;           // blank lines

    kw_index point_line, comma_line; // where each decimal mark first appears
    kw_slice comma_cell;
    bool commas_are_decimal; // some comma cannot be a thousands separator
    bool has_whole;          // some number has no mark at all
    kw_error *error;
} reader;

static bool starts_data(const reader *r, kw_census line)
{
    if (line.fields != r->typical.fields)
        return line.numbers >= 2 && line.texts <= r->typical.texts && line.numbers > line.texts;
    if (line.numbers == 0)
        return false;
    return line.first == KW_CELL_NUMBER || line.texts <= r->typical.texts ||
           line.numbers > line.texts;
}

// Of the lines above the data, the header is the last that names the most of x, y and z.
static void consider_header(reader *r, kw_slice line)
{
    kw_table *table = r->table;
    const bool comment = kw_is_comment(line);
    while (comment && line.begin < line.end && strchr("#%/ \t", *line.begin))
        line.begin++;
    char separator = table->separator;
    if (comment && kw_take_census(line, separator).fields == 1)
        separator = ' ';
    const kw_census census = kw_take_census(line, separator);
    // R leaves out the name of its column of row names, and rows may end with a spare separator.
    const kw_index lacking = table->width - census.fields;
    const kw_index skipped = lacking == 1 && r->typical.first == KW_CELL_TEXT;
    if (lacking < 0 || lacking > skipped + r->typical.empty || 2 * census.texts <= census.fields)
        return;
    int merit = 0;
    kw_slice rest = line, name;
    while (kw_next_field(&rest, separator, &name))
        merit += kw_column_role(name) >= 0;
    if (merit < r->header_merit || (comment && merit < 2))
        return;
    for (kw_index c = skipped; kw_next_field(&line, separator, &name); c++)
        table->columns[c].name = name;
    r->header_merit = merit;
    table->has_header = true;
}

static bool could_be_thousands(kw_slice number)
{
    const char *first = number.begin + (*number.begin == '-' || *number.begin == '+');
    const kw_index length = number.end - first;
    return length >= 5 && length <= 7 && number.end[-4] == ',' && *first != '0';
}

static void note_mark(reader *r, char mark, kw_slice cell, kw_index line)
{
    if (mark == '.' && r->point_line == 0)
        r->point_line = line;
    if (mark == ',' && r->comma_line == 0) {
        r->comma_line = line;
        r->comma_cell = cell;
    }
    r->commas_are_decimal |= mark == ',' && !could_be_thousands(cell);
    r->has_whole |= mark == 0;
}

static kw_status check_marks(const reader *r)
{
    if (r->comma_line == 0)
        return KW_OK;
    const kw_excerpt cell = kw_quote(r->comma_cell);
    if (r->point_line > 0)
        return KW_FAIL_AT(r->error, r->table->text, r->comma_line,
                          "\"%s\" has a comma, but line %td has a decimal point; use one decimal "
                          "mark and no thousands separators",
                          cell.text, r->point_line);
    if (!r->commas_are_decimal && r->has_whole)
        return KW_FAIL_AT(r->error, r->table->text, r->comma_line,
                          "the comma in \"%s\" could mark decimals or thousands; save the numbers "
                          "with a decimal point and no thousands separators",
                          cell.text);
    return KW_OK;
}

static void read_cell(reader *r, kw_slice field, kw_index c, kw_index line, double *value)
{
    kw_table *table = r->table;
    kw_column *column = &table->columns[c];
    char mark;
    const kw_cell cell = kw_parse_cell(field, value, &mark);
    if (cell == KW_CELL_NUMBER) {
        column->numbers++;
        note_mark(r, mark, field, line);
    } else if (cell == KW_CELL_TEXT || cell == KW_CELL_HUGE) {
        column->texts += cell == KW_CELL_TEXT;
        *value = NAN;
        if (column->bad_line == 0) {
            column->bad_line = line;
            column->bad_cell = field;
        }
    }
}

static kw_status make_room(kw_table *table, kw_error *error)
{
    kw_row *rows = kw_reserve(table->rows, &table->row_capacity, table->height + 1, sizeof *rows);
    if (rows)
        table->rows = rows;
    double *values = kw_reserve(table->values, &table->value_capacity,
                                (table->height + 1) * table->width, sizeof *values);
    if (values)
        table->values = values;
    return rows && values ? KW_OK : KW_OUT_OF_MEMORY(error);
}

static kw_status read_row(reader *r, kw_slice line, kw_index number)
{
    kw_table *table = r->table;
    KW_TRY(make_room(table, r->error));
    double *values = table->values + table->height * table->width;
    kw_index count = 0, filled = 0;
    for (kw_slice field; kw_next_field(&line, table->separator, &field); count++) {
        if (count < table->width)
            read_cell(r, field, count, number, &values[count]);
        filled = kw_slice_length(field) > 0 ? count + 1 : filled;
    }
    // A short row is cut off, unless all it lacks is a spare separator or a remark.
    const bool complete = r->sparse_header > 0 || (count == table->width - 1 && table->height > 0 &&
                                                   table->columns[count].numbers == 0);
    if (filled > table->width || (count < table->width && filled > 0 && !complete))
        return KW_FAIL_AT(r->error, table->text, number,
                          "this row has %td field%s, where the others have %td%s", count,
                          kw_plural(count), table->width,
                          count < table->width ? "; is it cut short?" : "");
    for (; count < table->width; count++)
        values[count] = NAN;
    table->rows[table->height++] = (kw_row){number, r->gap > 0, r->gap > 1, filled == 0};
    r->gap = 0;
    return KW_OK;
}

static kw_status read_above_data(reader *r, kw_slice line, kw_index number)
{
    kw_table *table = r->table;
    const kw_census census = kw_take_census(line, table->separator);
    if (kw_is_comment(line) ||
        (r->sparse_header > 0 ? number <= r->sparse_header : !starts_data(r, census))) {
        table->title_lines += !kw_is_comment(line) && census.empty < census.fields;
        if (r->sparse_header == 0 || number == r->sparse_header)
            consider_header(r, line);
        return KW_OK;
    }
    table->open_corner =
        !table->has_header && census.numbers >= 2 &&
        census.numbers + census.empty - (census.first == KW_CELL_EMPTY) == census.fields - 1 &&
        (census.first == KW_CELL_EMPTY || census.first == KW_CELL_TEXT);
    r->gap = 0;
    return read_row(r, line, number);
}

static kw_status complain_of_no_numbers(const kw_text *text, kw_error *error)
{
    kw_lines lines = {text->all, 0};
    kw_slice line = {0};
    kw_next_content(&lines, &line);
    return KW_FAIL_AT(error, text, lines.number, "found no rows of numbers; this line reads \"%s\"",
                      kw_quote(kw_trim(line)).text);
}

// Such a header, and not the usual row, says how the table is separated and how wide it is.
static void find_sparse_header(reader *r, char separator, kw_name_test *is_optional)
{
    kw_lines lines = {r->table->text->all, 0};
    for (kw_slice line; lines.number < MOST_TITLE_LINES && kw_next_content(&lines, &line);) {
        const kw_census census = kw_take_census(line, separator);
        if (census.first == KW_CELL_NUMBER || (census.numbers >= 2 && starts_data(r, census)))
            break;
        int coordinates = 0, optional = 0;
        for (kw_slice name; kw_next_field(&line, separator, &name);) {
            optional += is_optional(name);
            coordinates += kw_column_role(name) >= 0;
        }
        if (census.numbers == 0 && optional > 0 && coordinates > 0 &&
            census.fields >= r->typical.fields &&
            (separator != ' ' || r->table->separator == ' ')) {
            r->sparse_header = lines.number;
            r->table->width = census.fields;
            r->table->separator = separator;
        }
    }
}

kw_status kw_table_read(kw_table *table, const kw_text *text, kw_name_test *is_optional,
                        kw_error *error)
{
    reader r = {.table = table, .error = error};
    *table = (kw_table){.text = text, .separator = kw_guess_separator(text, &r.typical)};
    table->width = r.typical.fields;
    for (const char *c = KW_SEPARATORS; is_optional && *c && r.sparse_header == 0; c++)
        find_sparse_header(&r, *c, is_optional);
    table->columns = KW_NEW(kw_column, table->width);
    if (!table->columns)
        return KW_OUT_OF_MEMORY(error);
    kw_lines lines = {text->all, 0};
    for (kw_slice line; table->width > 0 && kw_next_line(&lines, &line);) {
        const bool blank = kw_slice_length(kw_trim(line)) == 0;
        if (blank && (table->separator != '\t' || kw_slice_length(line) != table->width - 1))
            r.gap++;
        else if (table->height == 0)
            KW_TRY(read_above_data(&r, line, lines.number));
        else if (!kw_is_comment(line))
            KW_TRY(read_row(&r, line, lines.number));
    }
    while (table->height > 0 && table->rows[table->height - 1].empty)
        table->height--;
    return table->height > 0 ? check_marks(&r) : complain_of_no_numbers(text, error);
}

void kw_table_free(kw_table *table)
{
    free(table->columns);
    free(table->rows);
    free(table->values);
    *table = (kw_table){0};
}

kw_status kw_table_check_column(const kw_table *table, kw_index column, kw_error *error)
{
    const kw_column *c = &table->columns[column];
    double value;
    return c->bad_line ? kw_read_number(table->text, c->bad_line, c->bad_cell, &value, error)
                       : KW_OK;
}
