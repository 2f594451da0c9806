#include "support/shapes.h"

#include <stdio.h>

static kw_model *written_and_read(const kw_model *model, const char *name)
{
    kw_model *copy;
    OK(kw_model_write(model, scratch_path(name), &failure));
    OK(kw_model_read(scratch_path(name), &copy, &failure));
    return keep_model(copy);
}

TEST(the_model_file_keeps_every_bit_and_every_name)
{
    kw_random random = {1};
    const char *name = "\"vase\"\\\n\xc3\xa9";
    kw_model *model = model_of(random_surface(&random, (int[]){21, 2}, (size_t[]){25, 7}, true));
    kw_curve *curve;
    OK(kw_curve_copy(random_curve(&random, 3, 9, false), &curve, &failure));
    OK(kw_model_add_curve(model, curve, name, &failure));
    OK(kw_model_set_units(model, "mm", &failure));

    const kw_model *copy = written_and_read(model, "m.json");
    const kw_surface_def a = kw_surface_definition(kw_model_surface(model, 0));
    const kw_surface_def b = kw_surface_definition(kw_model_surface(copy, 0));
    assert_memory_equal(a.points, b.points, sizeof(kw_vec3[175]));
    assert_memory_equal(a.weights, b.weights, sizeof(double[175]));
    assert_memory_equal(a.knots[0], b.knots[0], sizeof(double[47]));
    AT_MOST(curve_gap(curve, kw_model_curve(copy, 0)), 0);
    assert_null(kw_curve_definition(kw_model_curve(copy, 0)).weights);
    assert_string_equal(kw_model_curve_name(copy, 0), name);
    assert_string_equal(kw_model_units(copy), "mm");
}

TEST(the_model_file_keeps_trims_and_labels_and_patches_refuse_them)
{
    kw_random random = {2};
    kw_surface *surface = random_surface(&random, (int[]){3, 3}, (size_t[]){4, 4}, false);
    const kw_curve *hole = ring(xyz(0.5, 0.5, 0), 0.3, 1);
    kw_curve *loop;
    OK(kw_curve_copy(hole, &loop, &failure));
    OK(kw_surface_add_trim(surface, loop, &failure));
    kw_model *model = model_of(surface);
    OK(kw_model_set_label(model, 2, "depth [m]", &failure));
    const kw_model *copy = written_and_read(model, "t.json");
    assert_int_equal(kw_surface_trim_count(kw_model_surface(copy, 0)), 1);
    AT_MOST(curve_gap(hole, kw_surface_trim(kw_model_surface(copy, 0), 0)), 0);
    assert_string_equal(kw_model_label(copy, 2), "depth [m]");
    assert_int_not_equal(kw_model_write(model, scratch_path("t.bpt"), &failure), KW_OK);
    assert_non_null(strstr(failure.message, "trim"));
}

TEST(unknown_keys_are_ignored)
{
    kw_model *model;
    OK(kw_model_read(
        scratch_file("k.json",
                     "{\"format\": \"knotwork\", \"version\": 1, \"note\": [1], \"surfaces\": "
                     "[{\"degree\": [1,1], \"size\": [2,2], \"x\": 0, \"knots\": "
                     "[[0,0,1,1],[0,0,1,1]], \"points\": [[0,0,0],[0,1,0],[1,0,0],[1,1,1]]}]}"),
        &model, &failure));
    NEAR_POINT(kw_surface_point(kw_model_surface(keep_model(model), 0), 0.5, 0.25),
               xyz(0.5, 0.25, 0.125), 1e-15);
}

TEST(bezier_patches_lie_on_their_surface)
{
    kw_random random = {2};
    const kw_surface *surface = random_surface(&random, (int[]){3, 2}, (size_t[]){6, 4}, false);
    const kw_model *patches = written_and_read(model_of(surface), "m.bpt");
    assert_int_equal(kw_model_surface_count(patches), 6);
    for (size_t k = 0; k < 6; k++)
        AT_MOST(
            kw_surface_closest(surface, kw_surface_point(kw_model_surface(patches, k), 0.3, 0.8))
                .distance,
            1e-9);
}

TEST(a_failed_write_leaves_the_old_file)
{
    const char *path = scratch_file("old.bpt", "precious");
    REFUSED(kw_model_write(model_of(sphere(1)), path, &failure), KW_ERROR_DATA, "rational");
    char content[16] = "";
    FILE *stream = fopen(path, "r");
    CHECK(stream && fgets(content, sizeof content, stream), "the file is gone");
    fclose(stream);
    assert_string_equal(content, "precious");
    REFUSED(kw_model_write(model_of(sphere(1)), scratch_path("no/m.json"), &failure), KW_ERROR_FILE,
            "no/m.json");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_model_file_keeps_every_bit_and_every_name),
        cmocka_unit_test(the_model_file_keeps_trims_and_labels_and_patches_refuse_them),
        cmocka_unit_test(unknown_keys_are_ignored),
        cmocka_unit_test(bezier_patches_lie_on_their_surface),
        cmocka_unit_test(a_failed_write_leaves_the_old_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
