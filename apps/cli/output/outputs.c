#include "outputs.h"

#include "clipping.h"
#include "meshes.h"
#include "pictures.h"
#include "progress.h"
#include "tracings.h"
#include "window.h"

#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_picture(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, ".png") == 0;
}

bool outputs_has_format(const char *path)
{
    return is_picture(path) || kw_model_can_write(path);
}

static bool same_file(const char *a, const char *b)
{
    struct stat first, second;
    return a && stat(a, &first) == 0 && stat(b, &second) == 0 && S_ISREG(first.st_mode) &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

static kw_status check_writable(const char *path, kw_error *error)
{
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%s", path);
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    if (exists && S_ISDIR(old.st_mode))
        return KW_FAIL(error, KW_ERROR_FILE, "%s: cannot write: it is a folder", path);
    if (access(exists ? path : dirname(folder), W_OK) != 0)
        return KW_FAIL(error, KW_ERROR_FILE, "%s: cannot write: %s", path,
                       errno == ENOENT ? "its folder does not exist" : strerror(errno));
    return KW_OK;
}

static kw_status check_path(const job *j, const char *path)
{
    const settings *s = &j->settings;
    const pipeline_request *r = &s->request;
    bool is_input = same_file(r->places.table, path) || same_file(s->data, path) ||
                    same_file(r->files.seed, path) || same_file(r->onto, path) ||
                    same_file(r->lattice, path);
    for (int n = 0; n < r->inputs.count; n++)
        is_input |= same_file(r->inputs.items[n], path);
    if (is_input)
        return KW_FAIL(j->error, KW_ERROR_ARGUMENT, "%s is an input; write to another name", path);
    return check_writable(path, j->error);
}

kw_status outputs_check_paths(const job *j)
{
    const settings *s = &j->settings;
    for (int k = 0; k < s->outputs.count; k++)
        KW_TRY(check_path(j, s->outputs.items[k]));
    KW_TRY(s->profile ? check_path(j, s->profile) : KW_OK);
    return s->saved_lattice ? check_path(j, s->saved_lattice) : KW_OK;
}

kw_status outputs_check(const job *j)
{
    for (int k = 0; k < j->settings.outputs.count; k++) {
        const char *path = j->settings.outputs.items[k];
        if (!outputs_has_format(path))
            return KW_FAIL(j->error, KW_ERROR_ARGUMENT,
                           "%s: the extension must be .png or one of %s", path,
                           kw_model_extensions());
    }
    if (clipping_is_asked(j) && !job_writes(j, ".png") && !j->settings.open_window)
        return KW_FAIL(j->error, KW_ERROR_ARGUMENT,
                       "a plane of %s cuts only pictures; write a .png, or open the window",
                       flag_name(OPTION_CLIP));
    KW_TRY(meshes_check(j));
    KW_TRY(pictures_check(j));
    return outputs_check_paths(j);
}

kw_status outputs_require(const job *j, const char *example)
{
    if (j->settings.outputs.count == 0 && !j->settings.open_window)
        return KW_FAIL(j->error, KW_ERROR_ARGUMENT, "name a file to write, as in -o %s", example);
    return outputs_check(j);
}

// It is a warning if a solid was asked for, and no mesh is there to be that solid.
static void remark_on_caps(job *j, const kw_model *model, const char *path)
{
    const char *dot = strrchr(path, '.');
    bool capped = false;
    for (size_t k = 0; k < kw_model_surface_count(model); k++)
        capped |= kw_model_is_capped(model, k);
    const bool keeps_caps = strncasecmp(dot, ".st", 3) == 0 || strncasecmp(dot, ".ig", 3) == 0 ||
                            (strcasecmp(dot, ".json") == 0 && !strstr(path, ".geomdl."));
    const bool asked = GIVEN(&j->settings.request, OPTION_SOLID, FLAG_WIDTH),
               unmet = asked && !meshes_wanted(&j->settings);
    if (capped && !keeps_caps)
        (unmet ? report_warning : report_note)(
            &j->report, "%s holds the surfaces without their caps; .step and .igs have those too",
            path);
    else if (!capped && asked && !kw_model_design(model))
        (unmet ? report_warning
               : report_note)(&j->report, "--solid and --width change meshes, but not %s%s", path,
                              unmet ? "; write an .stl or a .3mf for a solid" : "");
}

// A mesh has said this already.
static kw_status check_solid(job *j, const kw_model *model)
{
    bool capped = false;
    for (size_t k = 0; k < kw_model_surface_count(model); k++)
        capped |= kw_model_is_capped(model, k);
    if (!capped || meshes_wanted(&j->settings) ||
        !(job_writes(j, ".step") || job_writes(j, ".stp") || job_writes(j, ".igs") ||
          job_writes(j, ".iges")))
        return KW_OK;
    kw_topology *topology;
    KW_TRY(kw_topology_create(model, KW_CAPS_MARKED, &topology, j->error));
    job_remarks(j, &(kw_notes){""}, &topology->warnings);
    kw_topology_destroy(topology);
    return KW_OK;
}

// In the order that they are written.
typedef enum output_kind { OUTPUT_TRACING, OUTPUT_MODEL, OUTPUT_PICTURE } output_kind;

static output_kind kind_of(const job *j, const char *path)
{
    return tracings_takes(j, path) ? OUTPUT_TRACING
           : is_picture(path)      ? OUTPUT_PICTURE
                                   : OUTPUT_MODEL;
}

static kw_status prepare_all(job *j, const kw_model *shown, kw_mesh **mesh, easel *e)
{
    const text_list *outputs = &j->settings.outputs;
    KW_TRY(clipping_choose(j, shown));
    KW_TRY(meshes_make(j, shown, mesh));
    KW_TRY(check_solid(j, shown));
    if (*mesh)
        report_lap(&j->report, "mesh");
    for (int k = 0; k < outputs->count; k++) {
        const char *path = outputs->items[k];
        if (kind_of(j, path) == OUTPUT_PICTURE && !e->image)
            KW_TRY(pictures_draw(j, shown, e));
        if (kind_of(j, path) == OUTPUT_MODEL && !kw_mesh_can_write(path))
            remark_on_caps(j, j->result.model, path);
    }
    return job_check_warnings(j);
}

static kw_status write_model(job *j, const kw_model *model, const kw_mesh *mesh, const char *path)
{
    KW_TRY(mesh && kw_mesh_can_write(path) ? kw_mesh_write(mesh, path, j->error)
                                           : kw_model_write(model, path, j->error));
    report_output(&j->report, path);
    return KW_OK;
}

static kw_status write_one(job *j, const kw_mesh *mesh, const easel *e, const char *path)
{
    const output_kind kind = kind_of(j, path);
    return kind == OUTPUT_TRACING   ? tracings_write(j, path)
           : kind == OUTPUT_PICTURE ? pictures_write(j, e, path)
                                    : write_model(j, j->result.model, mesh, path);
}

static kw_status write_all(job *j, const kw_mesh *mesh, const easel *e)
{
    const settings *s = &j->settings;
    progress_name("writing");
    KW_TRY(s->saved_lattice ? write_model(j, j->result.lattice, NULL, s->saved_lattice) : KW_OK);
    KW_TRY(s->profile ? write_model(j, j->result.profile, NULL, s->profile) : KW_OK);
    for (output_kind kind = OUTPUT_TRACING; kind <= OUTPUT_PICTURE; kind++)
        for (int k = 0; k < s->outputs.count; k++)
            if (kind_of(j, s->outputs.items[k]) == kind)
                KW_TRY(write_one(j, mesh, e, s->outputs.items[k]));
    return KW_OK;
}

// Everything is made before anything is written, so that a warning or a failure changes no file.
// Solids are drawn and meshed as their faces.
kw_status outputs_deliver(job *j)
{
    const kw_model *model = j->result.model;
    KW_TRY(pictures_choose_view(j));
    kw_model *faces = NULL;
    KW_TRY(kw_model_solid_count(model) > 0 ? kw_model_with_faces(model, &faces, j->error) : KW_OK);
    const kw_model *shown = faces ? faces : model;
    kw_mesh *mesh = NULL;
    easel e = {0};
    kw_status status = prepare_all(j, shown, &mesh, &e);
    if (status == KW_OK)
        status = write_all(j, mesh, &e);
    kw_mesh_destroy(mesh);
    pictures_close(&e);
    report_lap(&j->report, "write");
    if (status == KW_OK && j->settings.open_window)
        status = window_show(j);
    kw_model_destroy(faces);
    return status;
}
