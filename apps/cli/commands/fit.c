#include "outputs.h"
#include "source.h"

static kw_status run(job *j)
{
    KW_TRY(outputs_check(j));
    return source_fit_and_use(j, outputs_deliver);
}

const command fit_command = {
    .name = "fit",
    .operands = "DATA",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "fit a surface to a grid or to scattered heights",
    .description =
        "Fits a surface to a table of x y z rows, a matrix, a gnuplot grid or an ESRI ASCII grid.\n"
        "A grid is interpolated. Scattered points are smoothed as much as predicts new points "
        "best.\n"
        "DATA may be - for standard input. With no -o, only the report is printed.\n",
    .flags = OUTPUT_FLAGS RELIEF_FLAGS READ_FLAGS FIT_FLAGS,
    .examples = "  knotwork fit survey.csv -o survey.json -o survey.png\n"
                "  knotwork fit terrain.asc --tolerance 0.5 -o terrain.json\n"
                "  knotwork fit wells.csv --columns east,north,depth --net 40x30 --view\n",
    .run = run,
};
