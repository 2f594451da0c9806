#include "outputs.h"
#include "source.h"

static kw_status run(job *j)
{
    KW_TRY(outputs_require(j, "model.json"));
    return source_use(j, outputs_deliver);
}

const command convert_command = {
    .name = "convert",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "write a model in another format",
    .description =
        "Writes a model in the format of each output's extension: .json is the model file,\n"
        ".bpt is Bezier patches, and .stl, .3mf, .obj, .ply and .glb are meshes.\n"
        "Raw data is fitted first, as fit would.\n",
    .flags = OUTPUT_FLAGS RELIEF_FLAGS READ_FLAGS FIT_FLAGS,
    .examples = "  knotwork convert teapot.bpt -o teapot.json\n"
                "  knotwork convert vase.json --mesh-tolerance 0.005 -o vase.3mf\n"
                "  knotwork convert terrain.asc --width 150 --base 3 -o relief.stl\n",
    .run = run,
};
