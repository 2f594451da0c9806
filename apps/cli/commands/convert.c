#include "outputs.h"
#include "source.h"
#include "values.h"

#include <string.h>

static kw_status add_slices(job *j, const kw_model *model, kw_model *slices)
{
    const char *text = j->settings.slice;
    double t;
    if (!strchr("uvw", text[0]) || text[1] != '=' || !read_numbers(text + 2, 1, 1, &t))
        return KW_FAIL(j->error, KW_ERROR_ARGUMENT, "--slice is \"%s\"; it must be like w=0.5",
                       text);
    if (kw_model_solid_count(model) == 0)
        return KW_FAIL(j->error, KW_ERROR_DATA, "%s: holds no solid to slice", job_subject(j));
    for (size_t k = 0; k < kw_model_solid_count(model); k++) {
        kw_surface *slice;
        KW_TRY(kw_solid_slice(kw_model_solid(model, k), text[0] - 'u', t, &slice, j->error));
        KW_TRY(kw_model_add_surface(slices, slice, kw_model_solid_name(model, k), j->error));
    }
    KW_TRY(kw_model_set_units(slices, kw_model_units(model), j->error));
    return outputs_deliver(j, slices);
}

static kw_status deliver_slices(job *j, const kw_model *model)
{
    kw_model *slices;
    KW_TRY(kw_model_create(&slices, j->error));
    const kw_status status = add_slices(j, model, slices);
    kw_model_destroy(slices);
    return status;
}

static kw_status run(job *j)
{
    KW_TRY(outputs_require(j, "model.json"));
    return source_use(j, j->settings.slice ? deliver_slices : outputs_deliver);
}

const command convert_command = {
    .name = "convert",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "write a model in another format",
    .description =
        "Writes a model in the format of each output's extension: .json is the model file,\n"
        ".igs, .step, .nurbs.obj, .geomdl.json and .bpt are exact, .svg is for flat curves,\n"
        "and .stl, .3mf, .obj, .ply and .glb are meshes.\n"
        "Raw data is fitted first, as fit would.\n",
    .flags = OUTPUT_FLAGS RELIEF_FLAGS READ_FLAGS FIT_FLAGS "--slice ",
    .examples = "  knotwork convert teapot.bpt -o teapot.json\n"
                "  knotwork convert vase.json -o vase.step\n"
                "  knotwork convert vase.json --mesh-tolerance 0.005 -o vase.3mf\n"
                "  knotwork convert terrain.asc --width 150 --base 3 -o relief.stl\n",
    .run = run,
};
