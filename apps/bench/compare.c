// The interval of a ratio runs from one end of each median's interval to the other, so it holds
// with a confidence of at least 90%. Two times differ only if it leaves out 1.
#include "compare.h"

#include "common/json_text.h"

static kw_status load(const char *path, json_t **run, kw_error *error)
{
    json_error_t fault;
    *run = json_load_file(path, 0, &fault);
    if (!*run && fault.line < 1)
        return KW_FAIL(error, KW_ERROR_FILE, "%s: cannot be opened", path);
    if (!*run)
        return KW_FAIL(error, KW_ERROR_DATA, "%s:%d: %s; a run is saved by -o FILE.json", path,
                       fault.line, fault.text);
    if (!json_is_array(json_object_get(*run, "results")) ||
        !json_is_object(json_object_get(*run, "driver")))
        return KW_FAIL(error, KW_ERROR_DATA,
                       "%s: is no run of knotwork bench; one is saved by -o FILE.json", path);
    return KW_OK;
}

static bool is_timed(const json_t *row)
{
    return row_number(row, "frames") > 0 && row_number(row, "wall_ms_min") > 1e-9 &&
           row_number(row, "wall_ms") >= row_number(row, "wall_ms_min") &&
           row_number(row, "wall_ms_max") >= row_number(row, "wall_ms") &&
           row_number(row, "wall_ms_max") < 1e12;
}

static json_t *find_twin(const json_t *row, const json_t *rows)
{
    char name[512], other[512];
    results_name_case(row, name, sizeof name);
    for (size_t k = 0; k < json_array_size(rows); k++) {
        json_t *twin = json_array_get(rows, k);
        results_name_case(twin, other, sizeof other);
        if (is_timed(twin) && strcmp(name, other) == 0 &&
            strcmp(row_text(row, "method"), row_text(twin, "method")) == 0)
            return twin;
    }
    return NULL;
}

// A run of release 1.0 has no interval, and its range serves.
static json_t *brief(const json_t *row, const char *run)
{
    static const char *const keys[] = {"scene",       "degree",      "spans",     "level",
                                       "pixel_error", "spacing",     "width",     "height",
                                       "orbit",       "method",      "frames",    "wall_ms",
                                       "wall_ms_min", "wall_ms_max", "triangles", "camera"};
    json_t *own = json_pack("{s:s}", "run", run);
    for (size_t k = 0; k < sizeof keys / sizeof *keys; k++)
        json_object_set(own, keys[k],
                        json_object_get(row, keys[k]) ? json_object_get(row, keys[k])
                                                      : json_null());
    const bool known = row_number(row, "wall_ms_low") >= row_number(row, "wall_ms_min") &&
                       row_number(row, "wall_ms_high") >= row_number(row, "wall_ms");
    json_object_update_new(own, json_pack("{s:f, s:f, s:n, s:n, s:n, s:n}", "wall_ms_low",
                                          row_number(row, known ? "wall_ms_low" : "wall_ms_min"),
                                          "wall_ms_high",
                                          row_number(row, known ? "wall_ms_high" : "wall_ms_max"),
                                          "ratio", "ratio_low", "ratio_high", "verdict"));
    return own;
}

static const char *verdict(const json_t *a, const json_t *b, kw_interval ratio)
{
    const char *cameras[2] = {row_text(a, "camera"), row_text(b, "camera")};
    if (*cameras[0] && *cameras[1] && strcmp(cameras[0], cameras[1]) != 0)
        return "the cameras differ";
    if (row_number(a, "frames") < 6 || row_number(b, "frames") < 6)
        return "too few frames";
    return ratio.max < 1 ? "B is faster" : ratio.min > 1 ? "B is slower" : "no clear difference";
}

static void add_pair(json_t *rows, const json_t *first, const json_t *second)
{
    json_t *a = brief(first, "A"), *b = brief(second, "B");
    const double low = row_number(b, "wall_ms_low") / row_number(a, "wall_ms_high"),
                 high = row_number(b, "wall_ms_high") / row_number(a, "wall_ms_low");
    json_object_update_new(b, json_pack("{s:f, s:f, s:f, s:s}", "ratio",
                                        row_number(b, "wall_ms") / row_number(a, "wall_ms"),
                                        "ratio_low", low, "ratio_high", high, "verdict",
                                        verdict(a, b, (kw_interval){low, high})));
    json_array_append_new(rows, a);
    json_array_append_new(rows, b);
}

static kw_status pair_up(const char *const paths[2], json_t *const runs[2], json_t **document,
                         kw_error *error)
{
    const json_t *first = json_object_get(runs[0], "results");
    json_t *rows = json_array();
    for (size_t k = 0; k < json_array_size(first); k++) {
        const json_t *row = json_array_get(first, k),
                     *twin =
                         is_timed(row) ? find_twin(row, json_object_get(runs[1], "results")) : NULL;
        if (twin)
            add_pair(rows, row, twin);
    }
    const size_t unmatched = json_array_size(first) +
                             json_array_size(json_object_get(runs[1], "results")) -
                             json_array_size(rows);
    for (int k = 0; k < 2; k++) {
        json_object_del(runs[k], "results");
        json_object_set_new(runs[k], "file", json_of_text(paths[k]));
    }
    *document = json_pack(
        "{s:{s:o}, s:[OO], s:I, s:o}", "driver", "renderer",
        json_sprintf("A: %s; B: %s", row_text(json_object_get(runs[0], "driver"), "renderer"),
                     row_text(json_object_get(runs[1], "driver"), "renderer")),
        "runs", runs[0], runs[1], "unmatched", (json_int_t)unmatched, "results", rows);
    if (!*document)
        return KW_OUT_OF_MEMORY(error);
    return json_array_size(rows) > 0
               ? KW_OK
               : KW_FAIL(error, KW_ERROR_DATA,
                         "%s and %s have timed no case in common; the scene, level or pixel error, "
                         "spacing, size, orbit and method must all match",
                         paths[0], paths[1]);
}

kw_status compare_runs(const char *const paths[2], json_t **document, kw_error *error)
{
    json_t *runs[2] = {NULL, NULL};
    kw_status status = KW_OK;
    for (int k = 0; k < 2 && status == KW_OK; k++)
        status = load(paths[k], &runs[k], error);
    if (status == KW_OK)
        status = pair_up(paths, runs, document, error);
    json_decref(runs[0]);
    json_decref(runs[1]);
    return status;
}

void compare_print(FILE *stream, const json_t *document)
{
    for (size_t k = 0; k < 2; k++) {
        const json_t *run = json_array_get(json_object_get(document, "runs"), k),
                     *driver = json_object_get(run, "driver");
        fprintf(stream, "%c  %s: Knotwork %s  %s\n   %s; OpenGL %s  %s\n", "AB"[k],
                row_text(run, "file"), row_text(run, "knotwork"), row_text(run, "date"),
                row_text(driver, "renderer"), row_text(driver, "version"),
                row_text(json_object_get(run, "machine"), "processor"));
    }
    const json_t *rows = json_object_get(document, "results");
    char name[512], last[512] = "";
    for (size_t k = 0; k < json_array_size(rows); k += 2) {
        const json_t *a = json_array_get(rows, k), *b = json_array_get(rows, k + 1);
        results_name_case(a, name, sizeof name);
        if (strcmp(name, last) != 0)
            fprintf(stream, "\n%s\n  %-16s %9s %9s %7s %15s\n", name, "method", "A ms", "B ms",
                    "B / A", "interval");
        memcpy(last, name, sizeof last);
        fprintf(stream, "  %-16s %9.2f %9.2f %7.2f %6.2f to %5.2f  %s", row_text(a, "method"),
                row_number(a, "wall_ms"), row_number(b, "wall_ms"), row_number(b, "ratio"),
                row_number(b, "ratio_low"), row_number(b, "ratio_high"), row_text(b, "verdict"));
        if (fabs(row_number(b, "triangles") - row_number(a, "triangles")) >
            0.01 * row_number(a, "triangles"))
            fprintf(stream, "; %.0f and %.0f triangles", row_number(a, "triangles"),
                    row_number(b, "triangles"));
        fputc('\n', stream);
    }
}
