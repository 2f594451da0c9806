// The ESRI ASCII grid: a header of keys and values, then heights from the north row down.
#include "io/input.h"
#include "knotwork/support/vec.h"

#include <limits.h>

enum { COLUMNS, ROWS, X_CORNER, Y_CORNER, X_CENTRE, Y_CENTRE, CELL, DX, DY, NO_DATA, KEY_COUNT };

static const char *const keys[KEY_COUNT] = {"ncols",
                                            "nrows",
                                            "xllcorner",
                                            "yllcorner",
                                            "xllcenter|xllcentre",
                                            "yllcenter|yllcentre",
                                            "cellsize",
                                            "dx",
                                            "dy",
                                            "nodata_value|nodata"};

typedef struct esri_reader {
    const kw_reading *reading;
    kw_lines lines;
    double header[KEY_COUNT]; // NaN for a key that is absent
    kw_index size[2];
} esri_reader;

static int take_key(kw_slice *line)
{
    kw_slice word;
    if (kw_next_field(line, ' ', &word))
        for (int key = 0; key < KEY_COUNT; key++)
            if (kw_slice_is(word, keys[key]))
                return key;
    return -1;
}

bool kw_is_esri_grid(const kw_text *text)
{
    kw_lines lines = {text->all, 0};
    kw_slice line;
    if (!kw_next_content(&lines, &line))
        return false;
    const int key = take_key(&line);
    return key >= 0 && key != DX && key != DY;
}

static kw_status read_value(esri_reader *r, int key, kw_slice line)
{
    const kw_text *text = r->reading->text;
    kw_error *error = r->reading->error;
    const kw_index number = r->lines.number;
    kw_slice field = kw_trim(line);
    if (!isnan(r->header[key]))
        return KW_FAIL_AT(error, text, number, "this key is given twice");
    kw_next_field(&line, ' ', &field);
    if (key == COLUMNS || key == ROWS)
        KW_TRY(kw_read_count(text, number, field, keys[key], 2, INT_MAX, &r->size[key], error));
    const kw_cell cell = kw_parse_cell(field, &r->header[key], NULL);
    if (key != NO_DATA || cell == KW_CELL_TEXT || cell == KW_CELL_EMPTY)
        KW_TRY(kw_read_number(text, number, field, &r->header[key], error));
    if (key >= CELL && key <= DY && r->header[key] <= 0)
        return KW_FAIL_AT(error, text, number, "%s must be positive", keys[key]);
    return KW_OK;
}

static kw_status read_header(esri_reader *r)
{
    double *header = r->header;
    for (int key = 0; key < KEY_COUNT; key++)
        header[key] = NAN;
    kw_lines ahead = r->lines;
    kw_slice line;
    for (int key; kw_next_content(&ahead, &line) && (key = take_key(&line)) >= 0;) {
        r->lines = ahead;
        KW_TRY(read_value(r, key, line));
    }
    for (int d = 0; d < 2; d++) {
        if (isnan(header[DX + d]))
            header[DX + d] = header[CELL];
        if (isnan(header[X_CENTRE + d]))
            header[X_CENTRE + d] = header[X_CORNER + d] + header[DX + d] / 2;
        const int lacking = isnan(header[COLUMNS + d])    ? COLUMNS + d
                            : isnan(header[DX + d])       ? CELL
                            : isnan(header[X_CENTRE + d]) ? X_CORNER + d
                                                          : -1;
        if (lacking >= 0)
            return KW_FAIL_AT(r->reading->error, r->reading->text, ahead.number,
                              "the header ends here with no %s", keys[lacking]);
    }
    return KW_OK;
}

static kw_status read_height(const esri_reader *r, kw_slice field, double *height)
{
    const kw_cell cell = kw_parse_cell(field, height, NULL);
    // Writers print the lowest float, their usual marker, to varying numbers of digits.
    const double marker = r->header[NO_DATA], slack = fabs(marker) > 1e20 ? 1e-5 * fabs(marker) : 0;
    if (cell == KW_CELL_MISSING || fabs(*height - marker) <= slack)
        *height = NAN;
    else if (cell != KW_CELL_NUMBER)
        return kw_read_number(r->reading->text, r->lines.number, field, height, r->reading->error);
    return KW_OK;
}

// With `heights` NULL this only checks and counts.
static kw_status read_heights(esri_reader *r, double *heights)
{
    const kw_index columns = r->size[0], rows = r->size[1];
    kw_index count = 0;
    for (kw_slice line, field; kw_next_content(&r->lines, &line);)
        for (; kw_next_field(&line, ' ', &field); count++) {
            double height;
            KW_TRY(read_height(r, field, &height));
            if (count == rows * columns)
                return KW_FAIL_AT(r->reading->error, r->reading->text, r->lines.number,
                                  "there are more heights than the header's %td x %td", columns,
                                  rows);
            if (heights)
                heights[count % columns * rows + rows - 1 - count / columns] = height;
        }
    if (count < rows * columns)
        return KW_FAIL_AT(r->reading->error, r->reading->text, r->lines.number,
                          "the file ends after %td of its %td x %td heights; is it cut short?",
                          count, columns, rows);
    return KW_OK;
}

kw_status kw_read_esri_grid(const kw_reading *reading)
{
    kw_input *input = reading->input;
    esri_reader r = {.reading = reading, .lines = {reading->text->all, 0}};
    KW_TRY(read_header(&r));
    // A header that promises more than the text can hold must not decide an allocation.
    if (r.size[0] * r.size[1] > kw_slice_length(r.lines.rest))
        return read_heights(&r, NULL);
    double *heights = KW_TAKE(&input->arena, double, (r.size[0] * r.size[1]));
    double *axes[2] = {KW_TAKE(&input->arena, double, r.size[0]),
                       KW_TAKE(&input->arena, double, r.size[1])};
    if (input->arena.failed)
        return KW_OUT_OF_MEMORY(reading->error);
    KW_TRY(read_heights(&r, heights));
    for (int d = 0; d < 2; d++)
        for (kw_index k = 0; k < r.size[d]; k++)
            axes[d][k] = r.header[X_CENTRE + d] + (double)k * r.header[DX + d];
    input->grid =
        (kw_grid){{(size_t)r.size[0], (size_t)r.size[1]}, heights, .x = axes[0], .y = axes[1]};
    kw_input_describe(input, KW_INPUT_GRID, "ESRI ASCII grid of %td x %td heights", r.size[0],
                      r.size[1]);
    return KW_OK;
}
