#include "outputs.h"

#include "flags.h"
#include "meshes.h"
#include "studio/studio.h"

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

kw_status outputs_check_paths(const job *j)
{
    const settings *s = &j->settings;
    for (int k = 0; k < s->outputs.count; k++) {
        const char *path = s->outputs.items[k];
        bool is_input = same_file(s->points, path);
        for (int n = 0; n < s->operands.count; n++)
            is_input |= same_file(s->operands.items[n], path);
        if (is_input)
            return KW_FAIL(j->error, KW_ERROR_ARGUMENT, "%s is an input; write to another name",
                           path);
        KW_TRY(check_writable(path, j->error));
    }
    return KW_OK;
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
    KW_TRY(meshes_check(j));
    return outputs_check_paths(j);
}

kw_status outputs_require(const job *j, const char *example)
{
    if (j->settings.outputs.count == 0 && !j->settings.open_window)
        return KW_FAIL(j->error, KW_ERROR_ARGUMENT, "name a file to write, as in -o %s", example);
    return outputs_check(j);
}

static kw_status draw_with(job *j, kw_renderer *renderer, const kw_model *model, kw_image *image)
{
    kw_frame_report frame;
    KW_TRY(kw_renderer_set_model(renderer, model, j->error));
    KW_TRY(kw_renderer_picture(renderer, &j->settings.view, image, &frame, j->error));
    const char *device = kw_renderer_device(renderer);
    report_line(&j->report, "drawn", "%zu triangles at level %g, on %s", frame.triangles,
                frame.level, device);
    if (frame.z_scale != 1)
        report_line(&j->report, "", "z at %.3g times the scale of x; --z-scale sets it",
                    frame.z_scale);
    report_fields(&j->report, json_pack("{s:{s:[ii], s:f, s:I, s:f, s:o}}", "picture", "size",
                                        image->width, image->height, "level", frame.level,
                                        "triangles", (json_int_t)frame.triangles, "z_scale",
                                        frame.z_scale, "renderer", json_of_text(device)));
    return KW_OK;
}

static kw_status draw(job *j, const kw_model *model, kw_image **image)
{
    KW_TRY(kw_image_create(j->settings.size[0], j->settings.size[1], image, j->error));
    kw_context *context;
    KW_TRY(kw_context_create(&context, j->error));
    kw_renderer *renderer;
    kw_status status = kw_renderer_create(&renderer, j->error);
    if (status == KW_OK)
        status = draw_with(j, renderer, model, *image);
    if (status == KW_ERROR_DATA)
        kw_error_prefix(j->error, "%s", job_subject(j));
    kw_renderer_destroy(renderer);
    kw_context_destroy(context);
    return status;
}

static kw_status write_kind(job *j, const kw_model *model, const kw_mesh *mesh,
                            const kw_image *image, bool pictures)
{
    for (int k = 0; k < j->settings.outputs.count; k++) {
        const char *path = j->settings.outputs.items[k];
        if (is_picture(path) != pictures)
            continue;
        KW_TRY(pictures                  ? kw_image_write(image, path, j->error)
               : kw_mesh_can_write(path) ? kw_mesh_write(mesh, path, j->error)
                                         : kw_model_write(model, path, j->error));
        report_line(&j->report, "wrote", "%s", path);
        report_append(&j->report, "outputs", json_of_text(path));
    }
    return KW_OK;
}

// Everything is made before anything is written, so that most failures change no file.
static kw_status write_all(job *j, const kw_model *model, kw_mesh **mesh, kw_image **image)
{
    KW_TRY(meshes_make(j, model, mesh));
    if (*mesh)
        report_lap(&j->report, "mesh");
    for (int k = 0; k < j->settings.outputs.count && !*image; k++)
        if (is_picture(j->settings.outputs.items[k]))
            KW_TRY(draw(j, model, image));
    KW_TRY(write_kind(j, model, *mesh, *image, false));
    return write_kind(j, model, *mesh, *image, true);
}

// The flags have the last word over what suits the model.
static void choose_view(settings *s, const kw_model *model)
{
    s->view = kw_view_for(model);
    if (flag_given(s, "--glaze ")) {
        s->view.colouring = KW_COLOUR_GLAZE;
        s->view.glaze = s->design.glaze;
    }
    flags_apply_again(s, VIEW_FLAGS "--plain ");
}

kw_status outputs_deliver(job *j, const kw_model *model)
{
    const settings *s = &j->settings;
    choose_view(&j->settings, model);
    kw_mesh *mesh = NULL;
    kw_image *image = NULL;
    const kw_status status = write_all(j, model, &mesh, &image);
    kw_mesh_destroy(mesh);
    kw_image_destroy(image);
    report_lap(&j->report, "write");
    if (status != KW_OK || !s->open_window)
        return status;
    return studio_show(model, &s->view, job_subject(j), s->size[0], s->size[1], j->error);
}
