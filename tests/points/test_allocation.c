// Fails each allocation of a fit in turn. The linker sends the library's calls through here.
#include "common/try.h"
#include "support/shapes.h"

#include <stdatomic.h>

static atomic_long countdown, alive;

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names
void *__real_malloc(size_t size), *__real_calloc(size_t count, size_t size),
    *__real_realloc(void *block, size_t size);
void __real_free(void *block);

static void *counted(void *block)
{
    alive += block != NULL;
    return block;
}

void *__wrap_malloc(size_t size)
{
    return --countdown == 0 ? NULL : counted(__real_malloc(size));
}

void *__wrap_calloc(size_t count, size_t size)
{
    return --countdown == 0 ? NULL : counted(__real_calloc(count, size));
}

void *__wrap_realloc(void *block, size_t size)
{
    return !block ? __wrap_malloc(size) : --countdown == 0 ? NULL : __real_realloc(block, size);
}

void __wrap_free(void *block)
{
    alive -= block != NULL;
    __real_free(block);
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

enum { SIDE = 12, POINTS = SIDE * SIDE };

static kw_vec3 lattice[POINTS], scatter[POINTS];
static double heights[POINTS];
static kw_fit_options options;

typedef kw_status work(kw_surface **surface, kw_curve **curve, kw_model **model);

static kw_status attempt(work *run, long failing)
{
    kw_surface *surface = NULL;
    kw_curve *curve = NULL;
    kw_model *model = NULL;
    const long before = alive;
    failure.status = KW_OK;
    countdown = failing;
    const kw_status status = run(&surface, &curve, &model);
    CHECK((status == KW_OK) == (surface || curve || model), "allocation %ld: the wrong result",
          failing);
    CHECK(status == KW_OK || (status == KW_ERROR_MEMORY && failure.status == status),
          "allocation %ld: %s", failing, failure.message);
    kw_surface_destroy(surface);
    kw_curve_destroy(curve);
    kw_model_destroy(model);
    CHECK(alive == before, "allocation %ld: %ld blocks leaked", failing, alive - before);
    return status;
}

// A fit that repeats its steps has thousands, of which an even sample is failed, unless
// KNOTWORK_TEST_EVERY_ALLOCATION is set. A few failures are survived, by a slower way.
static void fail_each(work *run, long most_trials)
{
    OK(attempt(run, 0));
    const long total = -countdown,
               step = getenv("KNOTWORK_TEST_EVERY_ALLOCATION") ? 1 : 1 + total / most_trials;
    long trials = 0, refusals = 0;
    for (long k = 1; k <= total; k += step, trials++)
        refusals += attempt(run, k) != KW_OK;
    countdown = 0;
    CHECK(10 * refusals > 9 * trials, "only %ld of %ld failures were reported", refusals, trials);
}

static void prepare(size_t net)
{
    kw_random random = {5};
    for (int k = 0; k < POINTS; k++) {
        const div_t at = div(k, SIDE);
        heights[k] = franke(at.quot / 11.0, at.rem / 11.0);
        lattice[k] = xyz(at.quot / 11.0, at.rem / 11.0, heights[k]);
        scatter[k] = kw_add(lattice[k], random_point(&random, 0.002));
    }
    options = kw_fit_defaults();
    options.net[KW_U] = options.net[KW_V] = net;
}

#define WORK(name, call)                                                                           \
    static kw_status name(kw_surface **surface, kw_curve **curve, kw_model **model)                \
    {                                                                                              \
        (void)surface, (void)curve, (void)model;                                                   \
        return call;                                                                               \
    }

static const kw_points points = {scatter, .count = POINTS}, row = {scatter, .count = SIDE};
static const kw_grid height_grid = {{SIDE, SIDE}, .heights = heights},
                     point_grid = {{SIDE, SIDE}, .points = lattice};
static kw_design design;

WORK(fit_heights, kw_fit_grid(&height_grid, &options, surface, NULL, &failure))
WORK(fit_lattice, kw_fit_grid(&point_grid, &options, surface, NULL, &failure))
WORK(fit_scatter, kw_fit_scattered(&points, &options, surface, NULL, &failure))
WORK(fit_cloud, kw_fit_cloud(&points, &options, surface, NULL, &failure))
WORK(fit_row, kw_fit_curve(&row, &options, curve, NULL, &failure))
WORK(build_vessel, kw_vessel_build(&design, model, NULL, &failure))

static kw_status solve_sums(kw_surface **surface)
{
    kw_accumulator *sums;
    KW_TRY(kw_accumulator_create((kw_box){{-1, -1, 0}, {2, 2, 0}}, &options, &sums, &failure));
    kw_status status = kw_accumulator_add(sums, &points, &failure);
    if (status == KW_OK)
        status = kw_accumulator_solve(sums, &options, surface, NULL, &failure);
    kw_accumulator_destroy(sums);
    return status;
}

static kw_vec3 wave(void *context, double u, double v)
{
    (void)context;
    return xyz(u, v, sin(u) * v);
}

static const kw_function formula = {wave, NULL, {{0, 3}, {0, 1}}, true};
static const kw_curve *sections[2], *path;

WORK(fit_sums, solve_sums(surface))
WORK(fit_formula, kw_approximate_surface(&formula, NULL, surface, NULL, &failure))
WORK(sweep, kw_sweep(sections[0], path, NULL, surface, NULL, &failure))
WORK(loft, kw_loft(&(kw_curve_list){sections, .count = 2}, NULL, surface, NULL, &failure))

TEST(formulas_and_constructions)
{
    sections[0] = ring(xyz(0, 0, 0), 1, 0);
    sections[1] = ring(xyz(0, 0, 3), 2, 1);
    path = CURVE({0, 0, 0}, {1, 0, 5}, {4, 1, 9});
    fail_each(fit_formula, 50);
    fail_each(sweep, 50);
    fail_each(loft, 50);
}

TEST(grids)
{
    for (size_t net = 0; net <= 6; net += 6) {
        prepare(net);
        fail_each(fit_lattice, 100);
        fail_each(fit_heights, 100);
        heights[50] = NAN;
        fail_each(fit_heights, 100);
    }
    prepare(0);
    options.tolerance = 0.02;
    fail_each(fit_heights, 100);
}

TEST(scattered_heights)
{
    prepare(0);
    fail_each(fit_scatter, 15);
    options.tolerance = 0.05;
    fail_each(fit_scatter, 15);
    prepare(6);
    fail_each(fit_scatter, 100);
    fail_each(fit_sums, 100);
    options.norm = KW_NORM_L1;
    fail_each(fit_scatter, 50);
}

TEST(curves)
{
    prepare(0);
    fail_each(fit_row, 100);
    options.control.tension = 2;
    fail_each(fit_row, 100);
    prepare(0);
    options.smoothing = KW_SMOOTH_AUTO;
    fail_each(fit_row, 100);
    prepare(5);
    options.rational = KW_RATIONAL_YES;
    fail_each(fit_row, 100);
}

TEST(vessels)
{
    static const kw_vec3 profile[] = {{30, 0, 0}, {40, 40, 0}, {42, 90, 0}};
    design = kw_design_defaults();
    design.profile = (kw_points){profile, .count = COUNT(profile)};
    design.wall = 3;
    design.handle.present = true;
    fail_each(build_vessel, 150);
}

TEST(clouds)
{
    prepare(5);
    fail_each(fit_cloud, 15);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(formulas_and_constructions),
        cmocka_unit_test(grids),
        cmocka_unit_test(scattered_heights),
        cmocka_unit_test(curves),
        cmocka_unit_test(vessels),
        cmocka_unit_test(clouds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
