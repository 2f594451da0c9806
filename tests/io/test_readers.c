#include "support/check.h"

#include <stdio.h>

static kw_input *input;

static kw_status read_text(const char *name, const char *text, const char *columns)
{
    kw_read_options options = kw_read_defaults();
    options.columns = columns;
    kw_input_destroy(input);
    return kw_input_read(scratch_file(name, text), &options, &input, &failure);
}

TEST(a_table_reads_the_same_however_it_is_saved)
{
    const char *const tables[] = {
        "0 0 1.5\n4 1 -2\n1 3 1000\n5 7 0.25\n",
        "\xef\xbb\xbfx,y,z\r\n0,0,1.5\r\n4,1,-2\r\n1,3,1e3\r\n5,7,.25",
        "Survey of May\n\nX [m];Y [m];Depth\n0;0;1,5\n4;1;-2\n1;3;1000\n5;7;0,25\n;;\n",
        "# comment\r 0\t0\t1.5D0\r+4\t1\t-2\r1\t3\t1000 # high\r5\t7\t0.25\r",
        ("\"name\",\"elev\",\"northing\",\"easting\"\n\"a, "
         "b\",1.5,0,0\nc,-2,1,4\nd,NA,9,9\ne,1000,3,1\nf,\"0.25\",7,5\n"),
    };
    const kw_vec3 expected[] = {{0, 0, 1.5}, {4, 1, -2}, {1, 3, 1000}, {5, 7, 0.25}};
    for (size_t k = 0; k < COUNT(tables); k++) {
        OK(read_text("table.csv", tables[k], NULL));
        assert_int_equal(kw_input_content(input), KW_INPUT_POINTS);
        assert_int_equal(kw_input_points(input)->count, 4);
        assert_memory_equal(kw_input_points(input)->points, expected, sizeof expected);
    }
    assert_non_null(strstr(kw_input_notes(input)->text, "line 4"));
}

TEST(columns_are_picked_by_name_or_number)
{
    OK(read_text("t.csv", "a,b,c,d\n1,2,3,4\n5,7,7,8\n9,1,2,3\n", "C,1,b,d"));
    NEAR_POINT(kw_input_points(input)->points[0], xyz(3, 1, 2), 0);
    NEAR(kw_input_points(input)->weights[1], 8, 0);
    REFUSED(read_text("t.csv", "a,b,c\n1,2,3\n", "a,b,q"), KW_ERROR_DATA, "named a, b, c");
}

TEST(a_shuffled_uneven_lattice_is_a_grid)
{
    OK(read_text("t.xyz", "1 5 4\n0 0 0\n7 6 8\n1 0 3\n0 6 2\n7 5 7\n0 5 1\n7 0 6\n1 6 5\n", NULL));
    const kw_grid *grid = kw_input_grid(input);
    CHECK(grid && grid->size[0] == 3 && grid->size[1] == 3, "not a 3 x 3 grid");
    for (int k = 0; k < 9; k++)
        NEAR(grid->heights[k], k, 0);
    NEAR(grid->x[2], 7, 0);
}

TEST(a_matrix_has_x_along_its_rows)
{
    OK(read_text("m.csv", "1,2,3,4,5,checked\n6,7,,9,10,ok\n", NULL));
    const kw_grid *grid = kw_input_grid(input);
    CHECK(grid && grid->size[0] == 5 && grid->size[1] == 2, "not a 5 x 2 grid");
    NEAR(grid->heights[1], 6, 0);
    assert_true(isnan(grid->heights[5]));
}

TEST(an_esri_grid_has_north_first_and_heights_at_cell_centres)
{
    OK(read_text("g.asc",
                 "NCOLS 3\nNROWS 2\nXLLCORNER 100\nYLLCORNER 200\nCELLSIZE 10\nNODATA_value "
                 "-9999\n1 2 3\n4 -9999 6\n",
                 NULL));
    kw_surface *surface;
    kw_fit_report report;
    OK(kw_fit_grid(kw_input_grid(input), NULL, &surface, &report, &failure));
    assert_int_equal(report.missing, 1);
    NEAR(kw_surface_point(keep_surface(surface), 105, 215).z, 1, 1e-12);
    NEAR(kw_surface_point(surface, 125, 205).z, 6, 1e-12);
}

TEST(gnuplot_blocks_are_rows_of_a_grid)
{
    OK(read_text("g.dat", "1 0 0\n0 1 0\n-1 0 0\n\n2 0 1\n0 2 1\n-2 0 1\n", NULL));
    const kw_grid *grid = kw_input_grid(input);
    CHECK(grid && grid->points && grid->size[0] == 2 && grid->size[1] == 3, "not a 2 x 3 grid");
    NEAR_POINT(grid->points[4], xyz(0, 2, 1), 0);
}

TEST(bad_files_name_the_line_and_the_cause)
{
    const char *const cases[][3] = {
        {"a.csv", "", "a.csv:1: the file is empty"},
        {"a.csv", "x,y,z\n", "a.csv:1: "},
        {"a.csv", "0,0,1\n1,0,2\n0,1,abc\n1,1,3\n", "a.csv:3: "},
        {"a.csv", "0,0,1\n1,0,2\n0,1,1e999\n1,1,3\n", "a.csv:3: "},
        {"a.xyz", "0 0 1\n1 0 2\n0 1 3\n1 1", "a.xyz:4: "},
        {"a.xyz", "0 0 1\n1 0 2\n", "at least 3"},
        {"a.asc", "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2\n3\n", "a.asc:7: "},
        {"a.asc", "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 0\n1 2\n3 4\n", "cellsize"},
        {"a.asc", "ncols 900000\nnrows 900000\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2\n",
         "a.asc:6: "},
        {"a.bpt", "1\n1 1\n0 0 0\n0 1 0\n1 0 0\n", "a.bpt:5: "},
        {"a.bpt", "1\n1 99\n0 0 0\n", "a.bpt:2: "},
        {"a.json", "{\"format\": \"knotwork\",\n\"version\": 1, \"surfaces\": [", "a.json:2: "},
        {"a.json", "{\"format\": \"knotwork\", \"version\": 99}", "version 99"},
        {"a.json", "{\"format\": \"knotwork\", \"version\": 1, \"curves\": [{\"degree\": 1}]}",
         "curves[0]: points"},
    };
    for (size_t k = 0; k < COUNT(cases); k++)
        REFUSED(read_text(cases[k][0], cases[k][1], NULL), KW_ERROR_DATA, cases[k][2]);
    REFUSED(kw_input_read(scratch_path("absent"), NULL, &input, &failure), KW_ERROR_FILE, "absent");
}

TEST(numbers_are_rounded_as_the_c_library_rounds_them)
{
    enum { ROWS = 20000 };
    kw_random random = {1};
    char *text = scratch(ROWS, 64), *end = text;
    double *expected = scratch(ROWS, sizeof(double));
    for (int k = 0; k < ROWS; k++) {
        const double value = kw_random_between(&random, -1, 1) * pow(10, k % 61 - 30);
        char number[40];
        snprintf(number, sizeof number, "%.*g", 1 + k % 21, value);
        expected[k] = strtod(number, NULL);
        end += snprintf(end, 64, "%d %d %s\n", k, k * 7919 % ROWS, number);
        NEAR(strtod(kw_number_format(value).text, NULL), value, 0);
    }
    OK(read_text("n.xyz", text, NULL));
    for (int k = 0; k < ROWS; k++)
        NEAR(kw_input_points(input)->points[k].z, expected[k], 0);
}

// Whatever the damage, a reader gives an answer; the sanitizers watch how.
TEST(damaged_files_are_read_or_refused_by_name)
{
    const char *const samples[][2] = {
        {"f.csv", "x;y;z\n0;0;1,5\n4;1;\"2\"\n\n1;3;1e3\n5;7;0,25\n"},
        {"f.dat", "1 0 0\n0 1 0\n-1 0 0\n\n2 0 1\n0 2 1\n-2 0 1\n"},
        {"f.txt", ",1,2,3\n1,5,6,7\n2,8,9,1\n3,2,3,4\n"},
        {"f.asc", "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2\n3 4\n"},
        {"f.bpt", "1\n1 1\n0 0 0\n0 1 0\n1 0 0\n1 1 1\n"},
        {"f.json", "{\"format\":\"knotwork\",\"version\":1,\"curves\":[{\"degree\":1,\"knots\":[0,"
                   "0,1,1],\"points\":[[0,0,0],[1,1,1]]}]}"},
    };
    const char noise[] = "0199-.,; \t\n\r\"#eE[]\xff";
    kw_random random = {2};
    for (size_t trial = 0; trial < 6000; trial++) {
        const char *const *sample = samples[trial % COUNT(samples)];
        char text[200];
        const size_t length = (size_t)snprintf(text, sizeof text, "%s", sample[1]);
        for (size_t k = 0; k <= trial % 5; k++)
            text[kw_random_bits(&random) % length] = noise[kw_random_bits(&random) % sizeof noise];
        if (read_text(sample[0], text, NULL) != KW_OK)
            CHECK(!input && strstr(failure.message, sample[0]), "%s", failure.message);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_table_reads_the_same_however_it_is_saved),
        cmocka_unit_test(columns_are_picked_by_name_or_number),
        cmocka_unit_test(a_shuffled_uneven_lattice_is_a_grid),
        cmocka_unit_test(a_matrix_has_x_along_its_rows),
        cmocka_unit_test(an_esri_grid_has_north_first_and_heights_at_cell_centres),
        cmocka_unit_test(gnuplot_blocks_are_rows_of_a_grid),
        cmocka_unit_test(bad_files_name_the_line_and_the_cause),
        cmocka_unit_test(numbers_are_rounded_as_the_c_library_rounds_them),
        cmocka_unit_test(damaged_files_are_read_or_refused_by_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
