// The results as a chart: one dot for each median on a logarithmic scale, with a line for its
// range.
#include "results.h"

#include "common/json_text.h"

enum { WIDTH = 960, LEFT = 160, RIGHT = 190, TOP = 96, ROW = 17, HEADING = 32 };

static void write_text(FILE *stream, double x, double y, const char *style, const char *text)
{
    fprintf(stream, "<text x=\"%.1f\" y=\"%.1f\" %s>", x, y, style);
    for (; *text; text++) {
        if (strchr("<>&", *text))
            fprintf(stream, "&#%d;", *text);
        else
            fputc((unsigned char)*text < ' ' ? '?' : *text, stream);
    }
    fputs("</text>\n", stream);
}

static bool starts_case(const json_t *rows, size_t index)
{
    char names[2][512] = {""};
    for (size_t k = 0; k < 2 && k <= index; k++)
        results_name_case(json_array_get(rows, index - k), names[k], sizeof names[k]);
    return strcmp(names[0], names[1]) != 0;
}

static double place_of(kw_interval decades, double milliseconds)
{
    return LEFT + (WIDTH - LEFT - RIGHT) * (log10(milliseconds) - decades.min) /
                      (decades.max - decades.min);
}

static void write_row(FILE *stream, const json_t *row, kw_interval decades, double y)
{
    const char *method = row_text(row, "method"), *run = row_text(row, "run");
    char label[96];
    snprintf(label, sizeof label, *run ? "%.60s, %s" : "%.60s%s", method, run);
    const char *colour = *run ? (*run == 'A' ? "#777777" : "#1c4d9e")
                         : strcmp(method, "tessellation") == 0 || strcmp(method, "shaded") == 0
                             ? "#1c4d9e"
                         : strstr(method, "glu")  ? "#b8431f"
                         : strstr(method, "mesh") ? "#1f8a70"
                                                  : "#7a5aa6";
    write_text(stream, LEFT - 12, y + 4, "text-anchor=\"end\"", label);
    if (row_number(row, "frames") == 0) {
        write_text(stream, LEFT + 4, y + 4, "fill=\"#777\"", row_text(row, "status"));
        return;
    }
    const double end = place_of(decades, row_number(row, *run ? "wall_ms_high" : "wall_ms_max"));
    fprintf(stream,
            "<path d=\"M%.1f %.1fH%.1f\" stroke=\"%s\" stroke-width=\"2\" "
            "opacity=\"0.5\"/>\n<circle cx=\"%.1f\" cy=\"%.1f\" r=\"4\" fill=\"%s\"/>\n",
            place_of(decades, row_number(row, *run ? "wall_ms_low" : "wall_ms_min")), y, end,
            colour, place_of(decades, row_number(row, "wall_ms")), y, colour);
    snprintf(label, sizeof label, "%.*f ms%s", row_number(row, "wall_ms") < 10 ? 2 : 0,
             row_number(row, "wall_ms"), !*run && results_is_unsure(row) ? " ?" : "");
    if (*run == 'B')
        snprintf(label + strlen(label), sizeof label - strlen(label), " (%.2f): %s",
                 row_number(row, "ratio"), row_text(row, "verdict"));
    write_text(stream, end + 10, y + 4, "fill=\"#555\"", label);
}

static void write_scale(FILE *stream, kw_interval decades, int height)
{
    for (int decade = (int)decades.min; decade <= decades.max; decade++) {
        char label[32];
        snprintf(label, sizeof label, "%g ms", pow(10, decade));
        write_text(stream, place_of(decades, pow(10, decade)), TOP - 8, "text-anchor=\"middle\"",
                   label);
        for (int step = 1; step < 10 && decade + log10(step) <= decades.max; step++)
            fprintf(stream, "<path d=\"M%.1f %dV%d\" stroke=\"%s\"/>\n",
                    place_of(decades, step * pow(10, decade)), TOP, height - 12,
                    step == 1 ? "#ccc" : "#f0f0f0");
    }
}

static void write_heading(FILE *stream, const json_t *document)
{
    const json_t *runs = json_object_get(document, "runs");
    write_text(stream, 16, 26, "font-size=\"16\"",
               runs ? "Wall time of a frame: median, and its 95% interval"
                    : "Wall time of a frame: median, and least to most");
    for (size_t k = 0; k < (runs ? 2 : 1); k++) {
        const json_t *run = runs ? json_array_get(runs, k) : document,
                     *driver = json_object_get(run, "driver");
        char line[512];
        snprintf(line, sizeof line, "%s%.80s%s%.200s; OpenGL %.100s%s",
                 !runs ? ""
                 : k   ? "B, "
                       : "A, ",
                 row_text(run, "file"), runs ? ": " : "", row_text(driver, "renderer"),
                 row_text(driver, "version"),
                 stage_is_software(row_text(driver, "renderer")) ? "; software, not a GPU" : "");
        json_t *text = json_of_text(line); // a cut may have split a character
        write_text(stream, 16, 44 + 16 * (double)k, "fill=\"#555\"", json_string_value(text));
        json_decref(text);
    }
    if (!runs)
        write_text(stream, 16, 60, "fill=\"#555\"",
                   "Blue is a reference, green a mesh and red GLU. Below a dashed line, frames are "
                   "fully shaded. A time with ? varies too much.");
}

kw_status results_write_svg(FILE *stream, const void *context, kw_error *error)
{
    (void)error;
    const json_t *rows = json_object_get(context, "results");
    kw_interval decades = {9, -9};
    int height = TOP + 24;
    for (size_t k = 0; k < json_array_size(rows); k++) {
        const json_t *row = json_array_get(rows, k);
        height += ROW + HEADING * starts_case(rows, k);
        if (row_number(row, "frames") > 0)
            decades =
                (kw_interval){kw_lesser(decades.min, floor(log10(row_number(row, "wall_ms_min")))),
                              kw_greater(decades.max, log10(row_number(row, "wall_ms_max")) + 0.1)};
    }
    fprintf(stream,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
            "font-family=\"sans-serif\" font-size=\"12\" fill=\"#222\">\n"
            "<rect width=\"%d\" height=\"%d\" fill=\"white\"/>\n",
            WIDTH, height, WIDTH, height);
    write_heading(stream, context);
    write_scale(stream, decades, height);
    double y = TOP;
    for (size_t k = 0; k < json_array_size(rows); k++) {
        const json_t *row = json_array_get(rows, k);
        char name[512];
        results_name_case(row, name, sizeof name);
        y += ROW + HEADING * starts_case(rows, k);
        if (starts_case(rows, k))
            write_text(stream, 16, y - ROW, "font-weight=\"bold\"", name);
        if (results_starts_shading(row))
            fprintf(stream, "<path d=\"M16 %.1fH%d\" stroke=\"#999\" stroke-dasharray=\"3 3\"/>\n",
                    y - ROW / 2.0, WIDTH - RIGHT);
        write_row(stream, row, decades, y);
    }
    fputs("</svg>\n", stream);
    return KW_OK;
}
