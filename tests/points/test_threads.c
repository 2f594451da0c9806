// Several of the caller's threads fit at once, and read one surface at once.
#include "support/shapes.h"

#include <pthread.h>

enum { THREADS = 6, SIDE = 60, POINTS = SIDE * SIDE };

typedef struct task {
    int kind;
    const kw_surface *source;
    kw_vec3 points[POINTS];
    kw_surface *surface;
    kw_status status;
} task;

static void *perform(void *context)
{
    task *t = context;
    kw_vec2 places[POINTS];
    for (int k = 0; k < POINTS; k++) {
        const div_t at = div(k, SIDE);
        places[k] = (kw_vec2){at.quot / (SIDE - 1.0), at.rem / (SIDE - 1.0)};
    }
    kw_surface_evaluate(t->source, places, POINTS, &(kw_surface_samples){.points = t->points});
    for (int k = 0; k < POINTS; k++)
        t->points[k] = xyz(places[k].x, places[k].y, 0.1 * t->points[k].z);
    kw_fit_options options = kw_fit_defaults();
    options.net[KW_U] = options.net[KW_V] = t->kind == 0 ? 60 : 10;
    options.norm = t->kind == 1 ? KW_NORM_L1 : KW_NORM_L2;
    t->status = t->kind == 2 ? kw_fit_grid(&(kw_grid){{SIDE, SIDE}, .points = t->points}, NULL,
                                           &t->surface, NULL, NULL)
                             : kw_fit_scattered(&(kw_points){t->points, .count = POINTS}, &options,
                                                &t->surface, NULL, NULL);
    return NULL;
}

TEST(fits_at_once_are_the_same_as_fits_in_turn)
{
    kw_random random = {3};
    const kw_surface *source = random_surface(&random, (int[]){3, 3}, (size_t[]){7, 7}, false);
    task *tasks = scratch(THREADS + 3, sizeof *tasks), *alone = tasks + THREADS;
    pthread_t threads[THREADS];
    for (int k = 0; k < THREADS + 3; k++) {
        tasks[k].kind = k % 3;
        tasks[k].source = source;
    }
    for (int k = 0; k < THREADS; k++)
        assert_int_equal(pthread_create(&threads[k], NULL, perform, &tasks[k]), 0);
    for (int k = 0; k < THREADS; k++)
        pthread_join(threads[k], NULL);
    for (int k = 0; k < 3; k++) {
        perform(&alone[k]);
        OK(alone[k].status);
        keep_surface(alone[k].surface);
    }
    for (int k = 0; k < THREADS; k++) {
        OK(tasks[k].status);
        AT_MOST(surface_gap(keep_surface(tasks[k].surface), alone[k % 3].surface), 1e-9);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fits_at_once_are_the_same_as_fits_in_turn),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
