#include "io/data/raster.h"

#include <math.h>

static kw_status read_height(const kw_raster *raster, const kw_words *words, kw_slice word,
                             double *height)
{
    const kw_cell cell = kw_parse_cell(word, height, NULL);
    if (cell == KW_CELL_MISSING ||
        (*height >= raster->missing.min && *height <= raster->missing.max) ||
        (cell == KW_CELL_TEXT && kw_slice_is(word, "*")))
        *height = NAN;
    else if (cell != KW_CELL_NUMBER)
        return kw_read_number(words->text, words->lines.number, word, height, words->error);
    return KW_OK;
}

kw_status kw_raster_read(const kw_reading *reading, const kw_raster *raster, kw_words *words)
{
    const kw_index columns = raster->size[0], rows = raster->size[1];
    double *heights = NULL;
    // A header that promises more than the text can hold must not decide an allocation.
    if (columns * rows <= kw_slice_length(reading->text->all))
        KW_TRY(kw_input_make_grid(reading, raster->size, raster->origin, raster->step, &heights));
    kw_index count = 0;
    for (kw_slice word; kw_next_word(words, &word); count++) {
        double height;
        KW_TRY(read_height(raster, words, word, &height));
        if (count == rows * columns)
            return KW_FAIL_HERE(words, "there are more heights than the header's %td x %td",
                                columns, rows);
        const kw_index row = raster->north_first ? rows - 1 - count / columns : count / columns;
        if (heights)
            heights[count % columns * rows + row] = height;
    }
    if (count < rows * columns)
        return KW_FAIL_HERE(words,
                            "the file ends after %td of its %td x %td heights; is it cut short?",
                            count, columns, rows);
    kw_input_describe(reading->input, KW_INPUT_GRID, "%s of %td x %td heights", raster->format,
                      columns, rows);
    return KW_OK;
}
