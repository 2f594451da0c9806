#include "outputs.h"
#include "source.h"

static kw_status run(job *j)
{
    j->settings.open_window = true;
    return source_use(j, outputs_deliver);
}

const command view_command = {
    .name = "view",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "explore a model or a data file in a window",
    .description = "Opens a window on a model. Raw data is fitted first, as fit would.\n",
    .flags = VIEW_FLAGS READ_FLAGS FIT_FLAGS,
    .examples = "  knotwork view survey.csv\n"
                "  knotwork view teapot.bpt --level 4 --wireframe\n",
    .run = run,
};
