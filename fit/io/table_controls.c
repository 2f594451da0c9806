#include "io/table_controls.h"

#include "base/space.h"
#include "shape/controls.h"

#include <ctype.h>
#include <string.h>

enum { UP = 3 };

typedef enum kind { NONE, NUMBER, PIECE, ANGLE, SLOPE } kind;

typedef struct meaning {
    kind kind;
    const kw_control_field *field;
    int axis;
} meaning;

// Lower case, with underscores between words and no unit.
static kw_excerpt key_of(kw_slice name)
{
    const char *end = name.begin;
    while (end < name.end && !strchr("[(", *end))
        end++;
    kw_excerpt key = kw_quote(kw_trim((kw_slice){name.begin, end}));
    for (char *c = key.text; *c; c++)
        *c = (char)(strchr(" -.", *c) ? '_' : tolower((unsigned char)*c));
    if (strncmp(key.text, "center", 6) == 0)
        memcpy(key.text + 4, (const char[]){'r', 'e'}, 2);
    return key;
}

static meaning meaning_of(kw_slice name)
{
    static const char *const suffixes[] = {"_x|_r|_radius", "_y", "_z", "_h|_height"},
                             *const steps[] = {"dx", "dy", "dz"};
    const kw_excerpt key = key_of(name);
    const kw_slice whole = kw_slice_of(key.text);
    for (const kw_control_field *f = kw_control_fields; f->name; f++) {
        const size_t length = strlen(f->name);
        if (f->size == 1 && kw_slice_is(whole, f->name))
            return (meaning){NUMBER, f, 0};
        for (int axis = 0; axis <= UP && f->size == 3; axis++)
            if ((strncmp(key.text, f->name, length) == 0 &&
                 kw_slice_is(kw_slice_of(key.text + length), suffixes[axis])) ||
                (f->offset == offsetof(kw_control, tangent) && axis < UP &&
                 kw_slice_is(whole, steps[axis])))
                return (meaning){NUMBER, f, axis};
    }
    return (meaning){.kind = kw_slice_is(whole, "piece|kind|piece_kind") ? PIECE
                             : kw_slice_is(whole, "angle")               ? ANGLE
                             : kw_slice_is(whole, "slope")               ? SLOPE
                                                                         : NONE};
}

bool kw_is_control_column(kw_slice name)
{
    return kw_slice_length(name) > 0 && meaning_of(name).kind != NONE;
}

bool kw_is_optional_column(kw_slice name)
{
    return kw_is_control_column(name) || kw_slice_is(kw_column_word(name), "corner|corners|sharp");
}

// The table keeps only numbers, so the words are taken from its text again.
static kw_status read_pieces(const kw_table *table, kw_index column, kw_control *controls,
                             kw_error *error)
{
    kw_lines lines = {table->text->all, 0};
    for (kw_index r = 0; r < table->height; r++) {
        kw_slice line = {0}, word = {0};
        while (lines.number < table->rows[r].line)
            kw_next_line(&lines, &line);
        kw_index c = 0;
        while (c <= column && kw_next_field(&line, table->separator, &word))
            c++;
        double value;
        const kw_cell cell = c > column ? kw_parse_cell(word, &value, NULL) : KW_CELL_EMPTY;
        if (cell != KW_CELL_EMPTY && cell != KW_CELL_MISSING && !kw_slice_is(word, "-") &&
            !kw_parse_piece(word, &controls[r].piece))
            return KW_FAIL_AT(error, table->text, lines.number,
                              "the piece is \"%s\"; it must be " KW_PIECE_NAMES,
                              kw_quote(word).text);
    }
    return KW_OK;
}

bool kw_parse_piece(kw_slice word, kw_piece *piece)
{
    for (int k = 0; k <= KW_PIECE_SPIRAL; k++)
        if (kw_slice_is(word, kw_piece_names[k])) {
            *piece = (kw_piece)k;
            return true;
        }
    return false;
}

static void set(meaning m, int up, double value, kw_control *control)
{
    const kw_vec2 way = m.kind == ANGLE ? kw_turn(value) : (kw_vec2){1, value};
    if (m.kind == NUMBER)
        kw_control_set(control, m.field, m.axis == UP ? up : m.axis, value);
    else
        control->tangent = (kw_vec3){way.x, up == 1 ? way.y : 0, up == 2 ? way.y : 0};
}

kw_status kw_table_read_controls(const kw_table *table, const bool *columns, int up,
                                 kw_control *controls, kw_error *error)
{
    for (kw_index c = 0; c < table->width; c++) {
        if (!columns[c])
            continue;
        const meaning m = meaning_of(table->columns[c].name);
        KW_TRY(m.kind == PIECE ? read_pieces(table, c, controls, error)
                               : kw_table_check_column(table, c, error));
        for (kw_index r = 0; r < table->height && m.kind != PIECE; r++)
            if (!isnan(kw_table_at(table, r, c)))
                set(m, up, kw_table_at(table, r, c), &controls[r]);
    }
    return KW_OK;
}
