#include "results.h"

#include <string.h>

// A method that was not timed has null for its times.
static json_t *figure(bool known, double value)
{
    return known ? json_real(value) : json_null();
}

// A software renderer is all on the CPU, so there only the planning counts as the CPU's.
static const char *limit_of(const outcome *o, bool software)
{
    return (software ? 2 * o->planning.median > o->wall.median : o->cpu.median > o->gpu.median)
               ? "cpu"
               : "device";
}

static void add_details(json_t *row, const outcome *o, bool software)
{
    static const char *const counters[COUNTERS] = {"vertex_invocations", "evaluation_invocations",
                                                   "fragment_invocations", "rasterised_triangles"};
    const struct {
        const char *key;
        double seconds;
    } times[] = {{"wall_ms_p95", o->wall.p95}, {"wall_ms_p99", o->wall.p99},
                 {"wall_ms_low", o->wall.low}, {"wall_ms_high", o->wall.high},
                 {"cpu_ms", o->cpu.median},    {"plan_ms", o->planning.median},
                 {"compile_ms", o->compiling}};
    const bool timed = o->frames > 0;
    for (size_t k = 0; k < sizeof times / sizeof *times; k++)
        json_object_set_new(row, times[k].key, figure(timed, 1e3 * times[k].seconds));
    json_object_set_new(row, "uploaded_bytes",
                        timed ? json_integer((json_int_t)o->uploads.median) : json_null());
    json_object_set_new(row, "limited_by",
                        timed ? json_string(limit_of(o, software)) : json_null());
    for (int k = 0; k < COUNTERS; k++)
        json_object_set_new(row, counters[k],
                            timed && !isnan(o->counters[k])
                                ? json_integer((json_int_t)o->counters[k])
                                : json_null());
}

static json_t *row_of(const outcome *o, const outcome *reference)
{
    const bool ran = !o->skipped, timed = o->frames > 0;
    return json_pack(
        "{s:s, s:o, s:o, s:o, s:o, s:o, s:o, s:i, s:o, s:o, s:o, s:o, s:o, s:o, s:o, s:o}",
        "status",
        !ran        ? o->skipped
        : o->agrees ? "ok"
                    : "drew another picture",
        "drawn_level", o->level > 0 ? json_integer(o->level) : json_null(), "triangles",
        ran ? json_integer((json_int_t)o->triangles) : json_null(), "buffer_bytes",
        ran ? json_integer((json_int_t)o->buffer_bytes) : json_null(), "measured_pixel_error",
        figure(ran && !isnan(o->pixel_error), o->pixel_error), "pixels_different",
        figure(ran, o->difference), "warm_up_ms", figure(ran, 1e3 * o->warm_up), "frames",
        o->frames, "wall_ms", figure(timed, 1e3 * o->wall.median), "wall_ms_min",
        figure(timed, 1e3 * o->wall.least), "wall_ms_max", figure(timed, 1e3 * o->wall.most),
        "gpu_ms", figure(timed, 1e3 * o->gpu.median), "gpu_ms_min",
        figure(timed, 1e3 * o->gpu.least), "gpu_ms_max", figure(timed, 1e3 * o->gpu.most),
        "triangles_per_second", figure(timed, (double)o->triangles / o->wall.median), "time_ratio",
        figure(timed && reference->frames > 0, o->wall.median / reference->wall.median));
}

void results_add(json_t *rows, json_t *setting, const trial *t)
{
    const char *name = BENCH_METHODS;
    for (const outcome *o = t->outcomes; o < t->outcomes + METHOD_COUNT; o++) {
        const size_t length = strcspn(name, "|");
        if (!o->skipped || *o->skipped) {
            json_t *row = json_copy(setting);
            json_object_set_new(row, "method", json_stringn(name, length));
            json_object_update_new(
                row, row_of(o, &t->outcomes[reference_of((bench_method)(o - t->outcomes))]));
            add_details(row, o, t->stage->software);
            json_array_append_new(rows, row);
        }
        name += length + (name[length] != '\0');
    }
}

void results_name_case(const json_t *row, char *name, size_t room)
{
    const bool fixed = row_number(row, "level") > 0;
    snprintf(name, room, "%s: degree %.0f, %.0f spans, %s %g, %s spacing, %.0f x %.0f",
             row_text(row, "scene"), row_number(row, "degree"), row_number(row, "spans"),
             fixed ? "level" : "pixel error", row_number(row, fixed ? "level" : "pixel_error"),
             row_text(row, "spacing"), row_number(row, "width"), row_number(row, "height"));
    if (row_number(row, "orbit") != 0)
        snprintf(name + strlen(name), room - strlen(name), ", turning %g degrees a frame",
                 row_number(row, "orbit"));
    for (char *c = name; *c; c++)
        if ((unsigned char)*c < ' ' || *c == '\x7f')
            *c = '?';
}

void results_print(FILE *stream, const json_t *rows, size_t first)
{
    char name[512];
    results_name_case(json_array_get(rows, first), name, sizeof name);
    fprintf(stream, "\n%s\n  %-16s %8s  %19s %8s %6s %8s %7s %9s %6s %10s %9s %8s\n", name,
            "method", "wall ms", "least to most", "99%", "ratio", "GPU ms", "plan ms", "upload kB",
            "limit", "triangles", "buffer kB", "error px");
    for (size_t k = first; k < json_array_size(rows); k++) {
        const json_t *r = json_array_get(rows, k);
        if (results_starts_shading(r))
            fputs("  with shading, trims and multisampling:\n", stream);
        fprintf(stream, "  %-16s ", row_text(r, "method"));
        if (row_number(r, "frames") == 0) {
            fprintf(stream, "not timed: %s\n", row_text(r, "status"));
            continue;
        }
        char range[64];
        snprintf(range, sizeof range, "%.2f to %.2f", row_number(r, "wall_ms_min"),
                 row_number(r, "wall_ms_max"));
        fprintf(stream, "%8.2f%c %19s %8.2f %6.2f %8.2f %7.2f %9.0f %6s %10.0f %9.0f",
                row_number(r, "wall_ms"), results_is_unsure(r) ? '?' : ' ', range,
                row_number(r, "wall_ms_p99"), row_number(r, "time_ratio"), row_number(r, "gpu_ms"),
                row_number(r, "plan_ms"), row_number(r, "uploaded_bytes") / 1e3,
                row_text(r, "limited_by"), row_number(r, "triangles"),
                row_number(r, "buffer_bytes") / 1e3);
        if (json_is_number(json_object_get(r, "measured_pixel_error")))
            fprintf(stream, " %8.3f", row_number(r, "measured_pixel_error"));
        if (row_number(r, "drawn_level") != row_number(r, "level"))
            fprintf(stream, " at level %.0f", row_number(r, "drawn_level"));
        fputc('\n', stream);
    }
    fflush(stream);
}

bool results_is_unsure(const json_t *row)
{
    return row_number(row, "wall_ms_high") - row_number(row, "wall_ms_low") >
           0.25 * row_number(row, "wall_ms");
}

bool results_starts_shading(const json_t *row)
{
    return strcmp(row_text(row, "method"), "shaded") == 0 && strcmp(row_text(row, "run"), "B") != 0;
}

kw_status results_write_json(FILE *stream, const void *context, kw_error *error)
{
    const bool written = json_dumpf(context, stream, JSON_INDENT(1) | JSON_REAL_PRECISION(6)) == 0;
    fputc('\n', stream);
    return written ? KW_OK : KW_OUT_OF_MEMORY(error);
}

// A spreadsheet would run text that starts like a formula.
static void write_cell(FILE *stream, const json_t *value)
{
    const char *text = json_string_value(value);
    if (json_is_number(value))
        fprintf(stream, "%.9g", json_number_value(value));
    if (!text)
        return;
    fputs(*text && strchr("=+-@\t\r", *text) ? "\"'" : "\"", stream);
    for (; *text; text++)
        fprintf(stream, *text == '"' ? "%c\"" : "%c", *text);
    fputc('"', stream);
}

// The renderer stands after the ratio, as readers may count columns.
static void write_line(FILE *stream, json_t *row, const json_t *renderer, bool heading)
{
    for (void *at = json_object_iter(row); at; at = json_object_iter_next(row, at)) {
        const char *key = json_object_iter_key(at);
        if (heading)
            fputs(key, stream);
        else
            write_cell(stream, json_object_iter_value(at));
        if (strcmp(key, "time_ratio") == 0 || strcmp(key, "verdict") == 0) {
            fputs(heading ? ",renderer" : ",", stream);
            write_cell(stream, heading ? NULL : renderer);
        }
        fputc(json_object_iter_next(row, at) ? ',' : '\n', stream);
    }
}

kw_status results_write_csv(FILE *stream, const void *context, kw_error *error)
{
    (void)error;
    const json_t *rows = json_object_get(context, "results"),
                 *renderer = json_object_get(json_object_get(context, "driver"), "renderer");
    write_line(stream, json_array_get(rows, 0), renderer, true);
    for (size_t k = 0; k < json_array_size(rows); k++)
        write_line(stream, json_array_get(rows, k), renderer, false);
    return KW_OK;
}
