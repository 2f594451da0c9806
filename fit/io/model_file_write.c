// The file is streamed, as a tree of JSON values for a large net takes ten times its memory.
#include "io/input.h"
#include "io/model_file.h"
#include "spline/spline.h"

#include <jansson.h>

static kw_status write_text(FILE *stream, const char *indent, const char *key, const char *text,
                            kw_error *error)
{
    if (!text)
        return KW_OK;
    json_t *string = json_string(text);
    if (!string)
        return KW_FAIL(error, KW_ERROR_DATA, "the %s is not valid UTF-8", key);
    fprintf(stream, "%s\"%s\": ", indent, key);
    json_dumpf(string, stream, JSON_ENCODE_ANY);
    fputs(",\n", stream);
    json_decref(string);
    return KW_OK;
}

static void write_numbers(FILE *stream, const double *numbers, kw_index count)
{
    for (kw_index k = 0; k < count; k++) {
        fputs(k == 0 ? "[" : ", ", stream);
        fputs(kw_format_number(numbers[k]).text, stream);
    }
    fputc(']', stream);
}

static void write_basis(FILE *stream, const kw_spline *spline)
{
    const kw_basis *u = &spline->basis[0], *v = &spline->basis[1];
    if (kw_spline_is_curve(spline)) {
        fprintf(stream, "   \"degree\": %d,\n   \"knots\": ", u->degree);
        write_numbers(stream, u->knots, kw_basis_knot_count(u));
        return;
    }
    fprintf(stream, "   \"degree\": [%d, %d],\n   \"size\": [%td, %td],\n   \"knots\": [",
            u->degree, v->degree, u->count, v->count);
    write_numbers(stream, u->knots, kw_basis_knot_count(u));
    fputs(",\n             ", stream);
    write_numbers(stream, v->knots, kw_basis_knot_count(v));
    fputc(']', stream);
}

static kw_status write_spline(FILE *stream, const kw_spline *spline, const char *name, bool first,
                              kw_error *error)
{
    fputs(first ? "\n  {\n" : ",\n  {\n", stream);
    KW_TRY(write_text(stream, "   ", "name", name, error));
    write_basis(stream, spline);
    for (kw_index k = 0; k < kw_spline_point_count(spline); k++) {
        const kw_vec3 p = spline->points[k];
        fputs(k == 0 ? ",\n   \"points\": [\n    " : ",\n    ", stream);
        write_numbers(stream, (const double[]){p.x, p.y, p.z}, 3);
    }
    fputc(']', stream);
    if (spline->weights) {
        fputs(",\n   \"weights\": ", stream);
        write_numbers(stream, spline->weights, kw_spline_point_count(spline));
    }
    fputs("\n  }", stream);
    return KW_OK;
}

kw_status kw_write_model_file(FILE *stream, const void *context, kw_error *error)
{
    const kw_model *model = context;
    fprintf(stream, "{\n \"format\": \"knotwork\",\n \"version\": %d,\n", KW_MODEL_FILE_VERSION);
    KW_TRY(write_text(stream, " ", "units", kw_model_units(model), error));
    fputs(" \"curves\": [", stream);
    for (size_t k = 0; k < kw_model_curve_count(model); k++)
        KW_TRY(write_spline(stream, &kw_model_curve(model, k)->spline,
                            kw_model_curve_name(model, k), k == 0, error));
    fputs("],\n \"surfaces\": [", stream);
    for (size_t k = 0; k < kw_model_surface_count(model); k++)
        KW_TRY(write_spline(stream, &kw_model_surface(model, k)->spline,
                            kw_model_surface_name(model, k), k == 0, error));
    fputs("]\n}\n", stream);
    return KW_OK;
}
