#include "cli/output/outputs.h"
#include "commands.h"

static kw_status run(job *j)
{
    KW_TRY(job_check(j));
    KW_TRY(outputs_require(j, "picture.png"));
    KW_TRY(job_make(j));
    return outputs_deliver(j);
}

const command render_command = {
    .name = "render",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "draw a model or a data file as a PNG",
    .description = "Draws a model with tessellation shaders. It needs no display and no GPU.\n"
                   "Raw data is fitted first, as fit would.\n",
    .flags = OPTIONS(OUTPUT_FLAGS, RELIEF_FLAGS, READ_OPTIONS, FIT_OPTIONS),
    .examples =
        "  knotwork render teapot.bpt -o teapot.png\n"
        "  knotwork render survey.json --z-scale 2 --camera 120,40 --size 2400x1600 -o map.png\n"
        "  knotwork render teapot.bpt --material copper --clip y -o half.png\n"
        "  knotwork render teapot.bpt --level 4 --wireframe --plain -o coarse.png\n",
    .job = JOB_CONVERT,
    .run = run,
};
