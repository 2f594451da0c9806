// The one table of formats, and the public functions that go through it.
#include "io/input.h"
#include "io/mesh_formats.h"
#include "knotwork/solid.h"

#include <string.h>

typedef struct file_format {
    const char *extensions;
    bool (*recognise)(const kw_text *text);
    kw_status (*read)(const kw_reading *reading);
    kw_file_writer *write;      // takes a kw_model; NULL if the format is only read
    kw_file_writer *write_mesh; // instead, takes a kw_mesh
} file_format;

// Text that none of these claims is a table.
static const file_format formats[] = {
    {"json", kw_is_model_file, kw_read_model_file, .write = kw_write_model_file},
    {"bpt", kw_is_bpt, kw_read_bpt, .write = kw_write_bpt},
    {NULL, kw_is_esri_grid, .read = kw_read_esri_grid}, // x y z tables are called .asc too
    {"svg", .write = kw_write_svg},
    {"stl", .write_mesh = kw_write_stl},
    {"3mf", .write_mesh = kw_write_3mf},
    {"obj", .write_mesh = kw_write_obj},
    {"ply", .write_mesh = kw_write_ply},
    {"glb", .write_mesh = kw_write_glb},
};

const char *kw_model_extensions(void)
{
    return ".json .bpt .svg .stl .3mf .obj .ply .glb";
}

enum { FORMAT_COUNT = sizeof formats / sizeof formats[0] };

bool kw_has_extension(const char *path, const char *extensions)
{
    const char *dot = strrchr(path, '.');
    return dot && kw_slice_is(kw_slice_of(dot + 1), extensions);
}

static const file_format *format_named(const char *path)
{
    for (int k = 0; k < FORMAT_COUNT; k++)
        if (formats[k].extensions && kw_has_extension(path, formats[k].extensions))
            return &formats[k];
    return NULL;
}

static kw_status read_any(const kw_reading *reading)
{
    const file_format *format = NULL;
    for (int k = 0; k < FORMAT_COUNT && !format; k++)
        if (formats[k].recognise && formats[k].recognise(reading->text))
            format = &formats[k];
    if (!format)
        format = format_named(reading->text->name);
    if (!format || reading->options.layout == KW_LAYOUT_PARAMETERS)
        return kw_read_table(reading);
    if (!format->read)
        return KW_FAIL(reading->error, KW_ERROR_DATA, "%s: %s are written, but not read",
                       reading->text->name, format->write ? "drawings" : "meshes");
    if (reading->options.columns)
        return KW_FAIL(reading->error, KW_ERROR_ARGUMENT,
                       "%s: --columns is for tables, and this is not one", reading->text->name);
    return format->read(reading);
}

kw_read_options kw_read_defaults(void)
{
    return (kw_read_options){.layout = KW_LAYOUT_AUTO};
}

kw_status kw_input_read(const char *path, const kw_read_options *options, kw_input **input,
                        kw_error *error)
{
    *input = NULL;
    if (options && (unsigned)options->layout > KW_LAYOUT_CONTROLS)
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "layout is not a kw_layout");
    kw_text text;
    const kw_reading reading = {&text, options ? *options : kw_read_defaults(), KW_NEW(kw_input, 1),
                                error};
    if (!reading.input)
        return KW_OUT_OF_MEMORY(error);
    kw_status status = kw_text_load(&text, path, error);
    if (status == KW_OK)
        status = read_any(&reading);
    kw_text_free(&text);
    if (status == KW_OK)
        *input = reading.input;
    else
        kw_input_destroy(reading.input);
    return status;
}

kw_status kw_model_read(const char *path, kw_model **model, kw_error *error)
{
    *model = NULL;
    kw_input *input;
    KW_TRY(kw_input_read(path, NULL, &input, error));
    kw_status status = KW_OK;
    if (input->kind != KW_INPUT_MODEL)
        status = KW_FAIL(error, KW_ERROR_DATA, "%s: holds data (%s), not curves or surfaces", path,
                         input->description);
    *model = input->model;
    input->model = NULL;
    kw_input_destroy(input);
    return status;
}

bool kw_model_can_write(const char *path)
{
    const file_format *format = format_named(path);
    return format && (format->write || format->write_mesh);
}

kw_status kw_model_write(const kw_model *model, const char *path, kw_error *error)
{
    if (!kw_model_can_write(path))
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "%s: the extension must be one of %s", path,
                       kw_model_extensions());
    if (kw_model_solid_count(model) > 0 && !kw_has_extension(path, "json")) {
        kw_model *faces;
        KW_TRY(kw_model_with_faces(model, &faces, error));
        const kw_status status = kw_model_write(faces, path, error);
        kw_model_destroy(faces);
        return status;
    }
    if (!kw_mesh_can_write(path))
        return kw_file_write(path, format_named(path)->write, model, error);
    kw_mesh *mesh;
    KW_TRY(kw_mesh_create(model, NULL, &mesh, error));
    const kw_status status = kw_mesh_write(mesh, path, error);
    kw_mesh_destroy(mesh);
    return status;
}

bool kw_mesh_can_write(const char *path)
{
    const file_format *format = format_named(path);
    return format && format->write_mesh;
}

kw_status kw_mesh_write(const kw_mesh *mesh, const char *path, kw_error *error)
{
    if (!kw_mesh_can_write(path))
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "%s: the extension is not that of a mesh", path);
    return kw_file_write(path, format_named(path)->write_mesh, mesh, error);
}
