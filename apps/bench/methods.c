#include "methods.h"

#include "accuracy.h"
#include "captured_mesh.h"

enum { MOST_MESH_TRIANGLES = 16000000 };

static kw_view view_of(const methods *m, bench_method method)
{
    kw_view view = method >= BY_SHADED ? m->trial->shaded : m->trial->view;
    view.level = method == BY_UNIFORM ? m->level : view.level;
    view.back_end = method == BY_INSTANCING || method == BY_SHADED_INSTANCING ? KW_BACK_END_GRIDS
                                                                              : KW_BACK_END_AUTO;
    view.moving = method == BY_SHADED_MOVING;
    return view;
}

kw_status methods_draw(methods *m, bench_method method, kw_frame_report *report, kw_error *error)
{
    const trial *t = m->trial;
    const kw_view view = view_of(m, method);
    if (method >= BY_SHADED) {
        glBindFramebuffer(GL_FRAMEBUFFER, t->stage->framebuffers[1]);
        const kw_status status =
            kw_renderer_draw(t->stage->shaded, &view, t->size[0], t->size[1], report, error);
        stage_resolve(t->stage, t->size);
        return status;
    }
    if (method <= BY_UNIFORM)
        return kw_renderer_draw(t->stage->renderer, &view, t->size[0], t->size[1], report, error);
    if (method == BY_REMESH) {
        grid_mesh_refresh(t, &m->mesh);
        report->streamed_bytes = m->mesh.drawn.vertex_count * sizeof(mesh_vertex);
    }
    if (method <= BY_REMESH) {
        const static_mesh *mesh = method == BY_ADAPTIVE_MESH ? &m->captured : &m->mesh.drawn;
        report->buffer_bytes = static_mesh_bytes(mesh);
        static_mesh_draw(t, mesh);
    } else if (method == BY_OPENSUBDIV) {
        report->buffer_bytes = m->osd.bytes;
        opensubdiv_draw(t, &m->osd, m->level);
    } else {
        glu_draw(m->glu, method == BY_GLU_CALLBACKS);
    }
    return KW_OK;
}

static bool is_wanted(const trial *t, bench_method method)
{
    if (method == BY_SHADED)
        return t->methods >> BY_SHADED != 0;
    return (t->methods >> method & 1) || method == reference_of(method);
}

static kw_status choose_level(const trial *t, outcome *fixed, kw_error *error)
{
    const unsigned by_level =
        1U << BY_UNIFORM | 1U << BY_MESH | 1U << BY_REMESH | 1U << BY_OPENSUBDIV;
    if (t->view.level > 0 || !(t->methods & by_level))
        return KW_OK;
    return lowest_level(t, fixed->pixel_error, &fixed->level, &fixed->pixel_error, error);
}

// Methods that only repeat another are passed over in silence, unless they were named.
static const char *obstacle(const methods *m, bench_method method)
{
    const trial *t = m->trial;
    const bool by_level =
        method == BY_UNIFORM || method == BY_MESH || method == BY_REMESH || method == BY_OPENSUBDIV;
    if (method == BY_TESSELLATION && !GLEW_VERSION_4_1)
        return "the driver has no tessellation";
    if (!is_wanted(t, method) || (method == BY_UNIFORM && t->view.level > 0))
        return "";
    if (!t->chosen && method == BY_ADAPTIVE_MESH && t->view.level > 0)
        return "";
    if (method == BY_SHADED_INSTANCING && !GLEW_VERSION_4_1)
        return "with no tessellation, shaded is this";
    if (method > BY_UNIFORM && method < BY_OPENSUBDIV && !t->stage->compatible)
        return "the driver has no compatibility context";
    if (method == BY_ADAPTIVE_MESH && t->orbit != 0)
        return "its triangles are for a still camera";
    return by_level && grid_mesh_triangles(t->model, m->level) >
                           (method == BY_UNIFORM ? KW_MAX_TRIANGLES : MOST_MESH_TRIANGLES)
               ? "too many triangles"
               : NULL;
}

static void set_up_peers(methods *m, double wanted)
{
    const trial *t = m->trial;
    outcome *o = m->trial->outcomes;
    const char *reason = NULL;
    if (!o[BY_GLU].skipped || !o[BY_GLU_CALLBACKS].skipped)
        m->glu = glu_create(t, &reason);
    const double error = m->glu ? glu_match_error(m->glu, wanted) : 0;
    for (int k = BY_GLU; k <= BY_GLU_CALLBACKS; k++) {
        o[k].skipped = o[k].skipped ? o[k].skipped : reason;
        o[k].pixel_error = error;
    }
    reason = o[BY_OPENSUBDIV].skipped ? NULL : opensubdiv_make(t, m->level, &m->osd);
    if (reason)
        o[BY_OPENSUBDIV].skipped = t->chosen ? reason : "";
}

kw_status methods_set_up(methods *m, trial *t, kw_error *error)
{
    *m = (methods){.trial = t};
    outcome *o = t->outcomes, own = {.level = t->view.level};
    KW_TRY(shader_error(t, &t->view, &own.pixel_error, error));
    outcome fixed = own;
    KW_TRY(choose_level(t, &fixed, error));
    m->level = fixed.level;
    for (bench_method k = 0; k < METHOD_COUNT; k++) {
        o[k] =
            k == BY_UNIFORM || k == BY_MESH || k == BY_REMESH || k == BY_OPENSUBDIV ? fixed : own;
        o[k].pixel_error = k >= BY_SHADED ? NAN : o[k].pixel_error;
        o[k].skipped = obstacle(m, k);
    }
    const kw_view grids = view_of(m, BY_INSTANCING);
    KW_TRY(o[BY_INSTANCING].skipped
               ? KW_OK
               : shader_error(t, &grids, &o[BY_INSTANCING].pixel_error, error));
    KW_TRY(o[BY_ADAPTIVE_MESH].skipped ? KW_OK : captured_mesh_make(t, &m->captured, error));
    if (!o[BY_MESH].skipped || !o[BY_REMESH].skipped)
        KW_TRY(grid_mesh_make(t, m->level, &m->mesh, error));
    set_up_peers(m, own.pixel_error);
    return KW_OK;
}

void methods_free(methods *m)
{
    static_mesh_free(&m->captured);
    grid_mesh_free(&m->mesh);
    glu_destroy(m->glu);
    opensubdiv_free(&m->osd);
}
