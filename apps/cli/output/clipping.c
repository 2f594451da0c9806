#include "clipping.h"

#include "cli/flags/parsers.h"
#include "common/vec.h"

#include <string.h>

// Where a value is drawn along an axis.
static double drawn_at(const kw_axis_meaning *axis, double value)
{
    return axis->logarithmic ? log10(kw_greater(value + axis->log_offset, 1e-300)) : value;
}

static kw_vec3 drawn_point(const kw_axes *axes, kw_vec3 p)
{
    return (kw_vec3){drawn_at(&axes->of[0], p.x), drawn_at(&axes->of[1], p.y),
                     drawn_at(&axes->of[2], p.z)};
}

static kw_vec3 towards_camera(const kw_camera *camera)
{
    const double turn = camera->azimuth * M_PI / 180, tilt = camera->elevation * M_PI / 180;
    return (kw_vec3){sin(turn) * cos(tilt), -cos(turn) * cos(tilt), sin(tilt)};
}

static kw_status place_plane(job *j, const char *text, kw_box box, kw_plane *plane)
{
    asked_clip clip;
    read_clip(text, &clip);
    const kw_axes *axes = kw_model_axes(j->result.model);
    const kw_vec3 n = clip.normal, centre = kw_box_centre(box), half = kw_sub(box.max, centre);
    const double middle = kw_dot(n, centre),
                 reach = fabs(n.x) * half.x + fabs(n.y) * half.y + fabs(n.z) * half.z;
    *plane = (kw_plane){
        isnan(clip.level)
            ? kw_box_centre((kw_box){drawn_point(axes, box.min), drawn_point(axes, box.max)})
            : drawn_point(axes, kw_add_scaled(centre, (clip.level - middle) / kw_dot(n, n), n)),
        n};
    if (clip.either_side && kw_dot(n, towards_camera(&j->settings.view.camera)) < -1e-9)
        plane->normal = kw_scale(-1, n);
    if (reach > 0 && !(fabs(clip.level - middle) >= reach))
        return KW_OK;
    const double side = n.x + n.y + n.z < 0 && text[1] == '>' ? -1 : 1;
    if (clip.either_side || clip.level < middle)
        return KW_FAIL(j->error, KW_ERROR_ARGUMENT,
                       "%s %s misses the model, which lies from %g to %g along it",
                       flag_name(OPTION_CLIP), text, side * middle - reach, side * middle + reach);
    report_warning(&j->report, "%s %s cuts nothing away; choose %s from %g to %g",
                   flag_name(OPTION_CLIP), text, strchr(text, ',') ? "the last number" : "a place",
                   side * middle - reach, side * middle + reach);
    return KW_OK;
}

// The flag's other use is a range, which is the plot's own.
static bool is_plane(const given_option *g)
{
    return g->id == OPTION_CLIP && read_clip(g->text, &(asked_clip){0});
}

bool clipping_is_asked(const job *j)
{
    const pipeline_request *request = &j->settings.request;
    bool any = false;
    for (int k = 0; k < request->given_count; k++)
        any |= is_plane(&request->given[k]);
    return any;
}

// A solid that does not close has no cut face.
static kw_status check_solids(job *j, const kw_model *model)
{
    bool any = kw_model_part_count(model) > 0;
    for (size_t k = 0; k < kw_model_surface_count(model); k++)
        any |= kw_model_traits(model, k).is_solid || kw_model_is_capped(model, k);
    if (!any)
        return KW_OK;
    kw_topology *topology;
    KW_TRY(kw_topology_create(model, KW_CAPS_MARKED, &topology, j->error));
    job_remarks(j, &(kw_notes){""}, &topology->warnings);
    if (topology->opening_count > 0)
        report_note(&j->report, "a shell that is open has no cut face");
    kw_topology_destroy(topology);
    return KW_OK;
}

kw_status clipping_choose(job *j, const kw_model *model)
{
    const pipeline_request *request = &j->settings.request;
    if (!clipping_is_asked(j))
        return KW_OK;
    const kw_box box = kw_model_bounds(model);
    int count = 0;
    for (const given_option *g = request->given; g < request->given + request->given_count; g++) {
        if (!is_plane(g))
            continue;
        if (count == KW_MAX_CLIP_PLANES)
            return KW_FAIL(j->error, KW_ERROR_ARGUMENT, "%s can be given at most %d times",
                           flag_name(OPTION_CLIP), KW_MAX_CLIP_PLANES);
        KW_TRY(place_plane(j, g->text, box, &j->settings.view.clip[count++]));
    }
    return check_solids(j, model);
}
