// The figures of Sarfraz's chapter 12, and the optima of an independent dynamic programme.
#include "support/check.h"

#include <stdio.h>

static kw_input *table_of(const char *name, const char *columns)
{
    char path[512];
    snprintf(path, sizeof path, "%s/sarfraz/sarfraz-%s.csv", SHARED_DATA, name);
    kw_read_options options = kw_read_defaults();
    options.layout = KW_LAYOUT_CURVE;
    options.columns = columns;
    kw_input *input;
    const kw_status status = kw_input_read(path, &options, &input, &failure);
    if (status == KW_ERROR_FILE)
        skip();
    OK(status);
    return input;
}

static kw_trace_report polygon_of(int shape, kw_outline outline, size_t vertices)
{
    kw_input *input = table_of(shape ? "f12.2-semicircle" : "f12.2-chromosome", "x,y");
    kw_trace_options options = kw_trace_defaults();
    options.outline = outline;
    options.vertices = vertices;
    kw_curve *curve;
    kw_trace_report report;
    OK(kw_trace_contour(kw_input_points(input), &options, &curve, &report, &failure));
    assert_int_equal(kw_curve_definition(keep_curve(curve)).size, report.segments + 1);
    kw_input_destroy(input);
    return report;
}

TEST(the_published_figures_come_out)
{
    const struct {
        kw_outline outline;
        size_t vertices;
        double ise, most;
    } rows[] = {{KW_OUTLINE_TEH_CHIN, 15, 7.20, 0.74},
                {KW_OUTLINE_TEH_CHIN, 22, 20.61, 1.00},
                {KW_OUTLINE_SAMAPA, 12, 5.82, 0.79},
                {KW_OUTLINE_SAMAPA, 19, 12.93, 0.74}};
    for (int k = 0; k < 4; k++) {
        const kw_trace_report report = polygon_of(k % 2, rows[k].outline, 0);
        assert_int_equal(report.segments, rows[k].vertices);
        NEAR(report.ise, rows[k].ise, 0.005);
        NEAR(report.max_error, rows[k].most, 0.01);
        NEAR(report.compression, (k % 2 ? 102 : 60) / (double)rows[k].vertices, 1e-12);
    }
}

TEST(the_optima_come_out)
{
    kw_input *table = table_of("s12.6-optimal-ise-computed", "vertices,optimal_ise");
    const kw_points *rows = kw_input_points(table);
    size_t k = 0;
    for (int shape = 0; shape < 2; shape++)
        do
            NEAR(polygon_of(shape, KW_OUTLINE_OPTIMAL, (size_t)rows->points[k].x).ise,
                 rows->points[k].y, 1e-5);
        while (++k < rows->count && rows->points[k].x > rows->points[k - 1].x);
    assert_true(k > 30);
    kw_input_destroy(table);
}

TEST(no_method_beats_the_optimum)
{
    for (int shape = 0; shape < 2; shape++)
        for (kw_outline outline = KW_OUTLINE_SAMAPA; outline < KW_OUTLINE_OPTIMAL; outline++) {
            const kw_trace_report report = polygon_of(shape, outline, 0);
            AT_MOST(polygon_of(shape, KW_OUTLINE_OPTIMAL, report.segments).ise, report.ise + 1e-9);
            AT_MOST(report.max_error, 2);
        }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_published_figures_come_out),
        cmocka_unit_test(the_optima_come_out),
        cmocka_unit_test(no_method_beats_the_optimum),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
