// Times one call of the library, or of SISL, after one to warm up. It prints the seconds, and
// writes the numbers that came out, for the two to be compared.
//
//   bench_fitting WORK INPUT OUTPUT [NET SMOOTHING]
#include "common/random.h"
#include "common/try.h"
#include "knotwork/knotwork.h"

#include <sisl.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { PLACES = 1000000 };

typedef struct work {
    const char *path;
    kw_input *input;
    kw_fit_options options;
    kw_surface *surface;
    SISLSurf *peer;
    kw_vec2 *places;
    kw_vec3 *points;
    kw_error error;
} work;

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static kw_status read_table(work *w)
{
    return kw_input_read(w->path, NULL, &w->input, &w->error);
}

static kw_status fit(work *w)
{
    const kw_grid *grid = kw_input_grid(w->input);
    return grid ? kw_fit_grid(grid, &w->options, &w->surface, NULL, &w->error)
                : kw_fit_scattered(kw_input_points(w->input), &w->options, &w->surface, NULL,
                                   &w->error);
}

// Cubic, open, with uniform parameters and no end conditions. Its first direction runs fastest.
static kw_status fit_with_sisl(work *w)
{
    const kw_grid *grid = kw_input_grid(w->input);
    int status;
    s1536((double *)grid->points, (int)grid->size[1], (int)grid->size[0], 3, 2, 0, 0, 0, 0, 4, 4, 1,
          1, &w->peer, &status);
    return status >= 0 ? KW_OK : KW_FAIL(&w->error, KW_ERROR_DATA, "SISL failed with %d", status);
}

static kw_status assemble(work *w)
{
    kw_accumulator *sums;
    KW_TRY(kw_accumulator_create((kw_box){{0, 0, 0}, {1, 1, 0}}, &w->options, &sums, &w->error));
    const kw_status status = kw_accumulator_add(sums, kw_input_points(w->input), &w->error);
    kw_accumulator_destroy(sums);
    return status;
}

static kw_status evaluate(work *w)
{
    kw_surface_evaluate(w->surface, w->places, PLACES, &(kw_surface_samples){.points = w->points});
    return KW_OK;
}

static kw_status prepare_places(work *w)
{
    KW_TRY(fit(w));
    w->places = calloc(PLACES, sizeof *w->places);
    w->points = calloc(PLACES, sizeof *w->points);
    kw_random random = {1};
    const double last = kw_surface_domain(w->surface, KW_U).max;
    for (size_t k = 0; w->places && k < PLACES; k++)
        w->places[k] =
            (kw_vec2){kw_random_between(&random, 0, last), kw_random_between(&random, 0, last)};
    return w->places && w->points ? KW_OK : KW_OUT_OF_MEMORY(&w->error);
}

static kw_status write_points(FILE *stream, const void *context, kw_error *error)
{
    (void)error;
    const work *w = context;
    kw_points out = w->points ? (kw_points){w->points, .count = PLACES} : (kw_points){0};
    if (w->peer)
        out = (kw_points){(const kw_vec3 *)w->peer->ecoef,
                          .count = (size_t)w->peer->in1 * (size_t)w->peer->in2};
    else if (w->surface && !w->points)
        out = (kw_points){kw_surface_definition(w->surface).points,
                          .count = kw_surface_definition(w->surface).size[0] *
                                   kw_surface_definition(w->surface).size[1]};
    else if (!w->surface)
        out = *kw_input_points(w->input);
    fwrite(out.points, sizeof(kw_vec3), out.count, stream);
    return KW_OK;
}

static kw_status measure(work *w, const char *name, const char *output)
{
    kw_status (*run)(work *) = strcmp(name, "read") == 0       ? read_table
                               : strcmp(name, "sisl") == 0     ? fit_with_sisl
                               : strcmp(name, "evaluate") == 0 ? evaluate
                               : strcmp(name, "assemble") == 0 ? assemble
                                                               : fit;
    KW_TRY(run != read_table ? read_table(w) : KW_OK);
    if (w->input && kw_input_grid(w->input) && kw_input_grid(w->input)->points)
        w->options.parameters[KW_U] = w->options.parameters[KW_V] = KW_PARAMETERS_UNIFORM;
    KW_TRY(run == evaluate ? prepare_places(w) : KW_OK);
    KW_TRY(run(w));
    if (run == read_table)
        kw_input_destroy(w->input);
    if (run == fit)
        kw_surface_destroy(w->surface);
    if (w->peer)
        freeSurf(w->peer);
    const double start = now();
    KW_TRY(run(w));
    const double seconds = now() - start;
    printf("{\"seconds\": %g}\n", seconds);
    return kw_file_write(output, write_points, w, &w->error);
}

int main(int count, char **words)
{
    static work w;
    if (count != 4 && count != 6)
        return 2;
    w = (work){words[2], .options = kw_fit_defaults()};
    w.options.trim = false;
    if (count == 6) {
        w.options.net[0] = w.options.net[1] = strtoul(words[4], NULL, 10);
        w.options.smoothing = strtod(words[5], NULL);
    }
    const kw_status status = measure(&w, words[1], words[3]);
    if (status != KW_OK)
        fprintf(stderr, "%s\n", w.error.message);
    return status != KW_OK;
}
