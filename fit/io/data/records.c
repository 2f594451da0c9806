#include "io/data/records.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

bool kw_scalar_is_known(kw_scalar type)
{
    return (type.kind == 'f' || type.kind == 'i' || type.kind == 'u') &&
           (type.size == 8 || type.size == 4 || type.size == 2 ||
            (type.size == 1 && type.kind != 'f'));
}

static double half_float(uint64_t bits)
{
    const int exponent = (int)(bits >> 10 & 31);
    const double fraction = (double)(bits & 1023);
    const double size = exponent == 31 ? NAN
                        : exponent     ? ldexp(1024 + fraction, exponent - 25)
                                       : ldexp(fraction, -24);
    return bits >> 15 ? -size : size;
}

double kw_scalar_at(kw_scalar type, const char *bytes)
{
    uint64_t bits = 0;
    const bool native =
        !type.big_endian && type.size == 8 && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__;
    if (native)
        memcpy(&bits, bytes, 8);
    for (int k = 0; k < type.size && !native; k++)
        bits = bits << 8 | (unsigned char)bytes[type.big_endian ? k : type.size - 1 - k];
    if (type.kind != 'f') {
        const bool negative = type.kind == 'i' && bytes[type.big_endian ? 0 : type.size - 1] & 0x80;
        const uint64_t above = type.size < 8 ? UINT64_MAX << 8 * type.size : 0;
        return negative ? -1 - (double)~(bits | above) : (double)bits;
    }
    const uint32_t low = (uint32_t)bits;
    double wide;
    float narrow;
    memcpy(&wide, &bits, sizeof wide);
    memcpy(&narrow, &low, sizeof narrow);
    return type.size == 8 ? wide : type.size == 4 ? narrow : half_float(bits);
}

kw_status kw_records_add_field(kw_records *records, kw_record_field field, kw_slice name,
                               const kw_words *words)
{
    static const char *const axes[] = {"x", "y", "z"};
    if (records->field_count == KW_MOST_FIELDS)
        return KW_FAIL_HERE(words, "a record may have %d fields", KW_MOST_FIELDS);
    field.axis = field.length.size == 0 && field.repeats == 1 ? KW_FIND(name, axes) : -1;
    records->fields[records->field_count++] = field;
    return KW_OK;
}

// False at the end of the file.
static bool read_binary(const kw_records *records, kw_slice *rest, double point[3])
{
    for (const kw_record_field *f = records->fields; f < records->fields + records->field_count;
         f++) {
        if (f->length.size > kw_slice_length(*rest))
            return false;
        const double repeats =
            f->length.size ? kw_scalar_at(f->length, rest->begin) : (double)f->repeats;
        rest->begin += f->length.size;
        if (!(repeats >= 0 && repeats * f->type.size <= (double)kw_slice_length(*rest)))
            return false;
        if (f->axis >= 0)
            point[f->axis] = kw_scalar_at(f->type, rest->begin);
        rest->begin += (kw_index)repeats * f->type.size;
    }
    return true;
}

static kw_status read_text(const kw_records *records, kw_words *words, double point[3])
{
    for (const kw_record_field *f = records->fields; f < records->fields + records->field_count;
         f++) {
        kw_index repeats = f->repeats;
        if (f->length.size)
            KW_TRY(kw_take_count(words, "the length of a list", 0, INT32_MAX, &repeats));
        for (kw_slice word; repeats > 0; repeats--) {
            if (!kw_word_on_line(words, &word))
                return KW_FAIL_HERE(
                    words, "this row has fewer fields than the header names; is it cut short?");
            if (f->axis >= 0 && kw_parse_cell(word, &point[f->axis], NULL) == KW_CELL_TEXT)
                return KW_FAIL_HERE(words, "\"%s\" is not a number", kw_quote(word).text);
        }
    }
    return kw_words_left_on_line(*words) > 0
               ? KW_FAIL_HERE(words, "this row has more fields than the header names")
               : KW_OK;
}

static kw_status check_axes(const kw_records *records, const kw_words *words)
{
    for (int axis = 0; axis < 3; axis++) {
        int k = 0;
        while (k < records->field_count && records->fields[k].axis != axis)
            k++;
        if (k == records->field_count)
            return KW_FAIL_HERE(words, "the header ends here, and gives the points no %c",
                                "xyz"[axis]);
    }
    return KW_OK;
}

kw_status kw_records_read(const kw_reading *reading, const kw_records *records, kw_words *words,
                          kw_vec3 **points)
{
    if (points) {
        KW_TRY(check_axes(records, words));
        // Each takes at least three bytes, so a false count cannot decide the allocation.
        *points = KW_TAKE(&reading->input->arena, kw_vec3,
                          kw_min(records->count, kw_slice_length(words->lines.rest) / 3 + 1));
        if (!*points)
            return KW_OUT_OF_MEMORY(reading->error);
    }
    for (kw_index k = 0; k < records->count && records->field_count > 0; k++) {
        double p[3] = {0};
        if (records->binary ? !read_binary(records, &words->lines.rest, p)
                            : !kw_words_next_line(words))
            return KW_FAIL_HERE(words,
                                "the file ends after %td of its %td records; is it cut short?", k,
                                records->count);
        KW_TRY(records->binary ? KW_OK : read_text(records, words, p));
        if (points)
            (*points)[k] = (kw_vec3){p[0], p[1], p[2]};
    }
    return KW_OK;
}
