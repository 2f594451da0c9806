#include "support/shapes.h"

static kw_curve *copy_of(const kw_curve *curve)
{
    kw_curve *copy;
    OK(kw_curve_copy(curve, &copy, &failure));
    return keep_curve(copy);
}

TEST(refining_and_elevating_keep_a_curve)
{
    kw_random random = {1};
    for (int degree = 1; degree <= 28; degree += 3) {
        const kw_curve *curve = random_curve(&random, degree, (size_t)degree + 7, degree % 2);
        kw_curve *changed = copy_of(curve);
        OK(kw_curve_refine(changed, (double[]){0.9, 0.013, 0.5}, 3, &failure));
        assert_int_equal(kw_curve_definition(changed).size, degree + 10);
        OK(kw_curve_elevate(changed, 2, &failure));
        assert_int_equal(kw_curve_definition(changed).degree, degree + 2);
        AT_MOST(curve_gap(curve, changed), 1e-11);
    }
}

TEST(removal_undoes_insertion)
{
    kw_random random = {2};
    for (int degree = 1; degree <= 9; degree++) {
        const kw_curve *curve = random_curve(&random, degree, 14, degree % 2);
        kw_curve *changed = copy_of(curve);
        int removed;
        OK(kw_curve_insert_knot(changed, 0.437, degree, &failure));
        OK(kw_curve_remove_knot(changed, 0.437, degree, 1e-9, &removed, &failure));
        assert_int_equal(removed, degree);
        for (int k = 0; k < 14; k++)
            NEAR_POINT(kw_curve_definition(changed).points[k], kw_curve_definition(curve).points[k],
                       1e-9);
    }
}

TEST(removal_stays_within_its_tolerance)
{
    kw_random random = {3};
    int outcomes[2] = {0};
    for (int trial = 0; trial < 200; trial++) {
        const kw_curve *curve = random_curve(&random, 2 + trial % 4, 12, trial % 3 == 0);
        const double tolerance = pow(10, kw_random_between(&random, -2, 0.5));
        kw_curve *changed = copy_of(curve);
        int removed;
        OK(kw_curve_remove_knot(changed, kw_curve_definition(curve).knots[8], 2, tolerance,
                                &removed, &failure));
        AT_MOST(curve_gap(curve, changed), tolerance);
        outcomes[removed > 0]++;
    }
    assert_true(outcomes[0] > 20 && outcomes[1] > 20);
}

TEST(the_parts_of_a_split_curve_are_the_curve)
{
    kw_random random = {4};
    const kw_curve *curve = random_curve(&random, 4, 12, true);
    const double places[] = {0.3, kw_curve_definition(curve).knots[8]};
    for (size_t k = 0; k < COUNT(places); k++) {
        kw_curve *before, *after;
        OK(kw_curve_split(curve, places[k], &before, &after, &failure));
        NEAR(kw_curve_domain(before).max, places[k], 0);
        NEAR(kw_curve_domain(after).min, places[k], 0);
        AT_MOST(curve_gap(keep_curve(before), curve), 1e-13);
        AT_MOST(curve_gap(keep_curve(after), curve), 1e-13);
    }
}

TEST(every_operation_keeps_a_surface)
{
    kw_random random = {5};
    for (int trial = 0; trial < 8; trial++) {
        const kw_direction d = trial % 2 ? KW_U : KW_V;
        const kw_surface *surface =
            random_surface(&random, (int[]){2 + trial, 3}, (size_t[]){13, 9}, trial & 2);
        kw_surface *changed, *before, *after;
        int removed;
        OK(kw_surface_copy(surface, &changed, &failure));
        OK(kw_surface_insert_knot(keep_surface(changed), d, 0.41, 2, &failure));
        OK(kw_surface_refine(changed, d, (double[]){0.7, 0.1}, 2, &failure));
        OK(kw_surface_remove_knot(changed, d, 0.41, 2, 1e-10, &removed, &failure));
        OK(kw_surface_elevate(changed, d, 1, &failure));
        OK(kw_surface_split(changed, d, 0.6, &before, &after, &failure));
        assert_int_equal(removed, 2);
        AT_MOST(surface_gap(keep_surface(before), surface), 1e-11);
        AT_MOST(surface_gap(keep_surface(after), surface), 1e-11);
    }
}

TEST(a_refused_operation_changes_nothing)
{
    kw_curve *curve = circle(1), *before, *after;
    REFUSED(kw_curve_insert_knot(curve, 0.25, 1, &failure), KW_ERROR_ARGUMENT, "0.25");
    REFUSED(kw_curve_refine(curve, (double[]){0.1, NAN}, 2, &failure), KW_ERROR_ARGUMENT, "nan");
    REFUSED(kw_curve_elevate(curve, 30, &failure), KW_ERROR_ARGUMENT, "31");
    REFUSED(kw_curve_split(curve, 1, &before, &after, &failure), KW_ERROR_ARGUMENT,
            "strictly between");
    assert_int_equal(kw_curve_definition(curve).size, 9);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(refining_and_elevating_keep_a_curve),
        cmocka_unit_test(removal_undoes_insertion),
        cmocka_unit_test(removal_stays_within_its_tolerance),
        cmocka_unit_test(the_parts_of_a_split_curve_are_the_curve),
        cmocka_unit_test(every_operation_keeps_a_surface),
        cmocka_unit_test(a_refused_operation_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
