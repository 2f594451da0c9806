#include "commands.h"

const command plot_command = {
    .name = "plot",
    .operands = "FORMULA...",
    .least_operands = 1,
    .most_operands = 16,
    .summary = "make a curve or a surface from formulas",
    .description =
        "Formulas in x are graphs, and one in x and y (or r, their distance from 0) is a height.\n"
        "Two or three in t are the coordinates of a curve, and three in u and v those of a "
        "surface.\n"
        "They may use + - * / ^, comparisons, A ? B : C, pi, e and the usual functions.\n",
    .flags = OPTIONS(OUTPUT_FLAGS, OPTION_WALL, RELIEF_FLAGS, OPTION_X, OPTION_Y, OPTION_T,
                     OPTION_U, OPTION_V, OPTION_DEGREE, OPTION_TOLERANCE, OPTION_SEGMENTS,
                     OPTION_RATIONAL, OPTION_DERIVATIVE_TOLERANCES, OPTION_DERIVATIVE_WEIGHTS),
    .examples =
        "  knotwork plot 'sin(x)*cos(y)' --x=-pi:pi --y=-pi:pi -o figures/waves.png\n"
        "  knotwork plot 'tan(x)' 'abs(x)' --clip=-4:4 -o figures/graphs.png\n"
        "  knotwork plot 'cos(t)' 'sin(t)' 't/6' --t=0:6*pi --tolerance 1e-6 -o paths/helix.json\n",
    .takes_formulas = true,
    .job = JOB_PLOT,
    .run = job_make_and_deliver,
};
