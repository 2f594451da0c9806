// The 3D view.
#include "app.h"

#include "common/try.h"
#include "pipeline/view.h"

#include <string.h>

enum { SAMPLES = 4 };

// So that the model stays in view as it turns.
static const double room_to_turn = 0.92;

void viewport_free(viewport *v)
{
    glDeleteFramebuffers(2, v->framebuffers);
    glDeleteRenderbuffers(3, v->renderbuffers);
    glDeleteTextures(1, &v->texture);
}

static void attach(const viewport *v, int index, GLenum attachment, GLenum format, int samples)
{
    glBindRenderbuffer(GL_RENDERBUFFER, v->renderbuffers[index]);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, v->size[0], v->size[1]);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, v->renderbuffers[index]);
}

static void resize(viewport *v, int width, int height)
{
    if (width == v->size[0] && height == v->size[1])
        return;
    viewport_free(v);
    v->size[0] = width;
    v->size[1] = height;
    v->stale = true;
    glGenFramebuffers(2, v->framebuffers);
    glGenRenderbuffers(3, v->renderbuffers);
    glGenTextures(1, &v->texture);
    glBindFramebuffer(GL_FRAMEBUFFER, v->framebuffers[0]);
    attach(v, 0, GL_COLOR_ATTACHMENT0, GL_RGBA8, SAMPLES);
    attach(v, 1, GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24, SAMPLES);
    glBindFramebuffer(GL_FRAMEBUFFER, v->framebuffers[1]);
    attach(v, 2, GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24, 0);
    glBindTexture(GL_TEXTURE_2D, v->texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, width, height, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, v->texture, 0);
}

void viewport_frame_all(viewport *v)
{
    if (kw_renderer_aim(v->renderer, &v->view, v->size[0], v->size[1], NULL) == KW_OK)
        kw_camera_zoom(&v->view.camera, v->zoom > 0 ? v->zoom : room_to_turn);
}

void viewport_refine(kw_view *view, double factor)
{
    if (view->level > 0)
        view->level = (int)kw_clamp(view->level * factor, 1, KW_MAX_LEVEL);
    else
        view->pixel_error = kw_clamp(view->pixel_error / (factor * factor), 1.0 / 32, 512);
}

static kw_status upload(const session *s, kw_renderer *renderer, kw_error *error)
{
    kw_model *faces = NULL;
    KW_TRY(kw_model_solid_count(s->model) > 0 ? kw_model_with_faces(s->model, &faces, error)
                                              : KW_OK);
    const kw_status status = kw_renderer_set_model(renderer, faces ? faces : s->model, error);
    kw_model_destroy(faces);
    return status == KW_OK && s->result.samples
               ? kw_renderer_set_data(renderer, s->result.samples, s->result.sample_count, error)
               : status;
}

// The scene's units follow the model's box, so the camera is moved to keep the picture still.
static void hold_still(viewport *v, const kw_projection *before)
{
    kw_projection after;
    v->view.z_scale = v->frame.z_scale;
    if (kw_renderer_projection(v->renderer, &v->view, v->size[0], v->size[1], &after, NULL) !=
        KW_OK)
        return;
    kw_camera *camera = &v->view.camera;
    const double ratio = after.scale.x / before->scale.x;
    const kw_vec3 shift = kw_sub(before->origin, after.origin);
    camera->target = kw_add_scaled(
        (kw_vec3){shift.x * after.scale.x, shift.y * after.scale.y, shift.z * after.scale.z}, ratio,
        camera->target);
    camera->distance *= ratio;
}

static void follow_model(app *a)
{
    session *s = a->session;
    viewport *v = &a->viewport;
    kw_error error;
    if (v->revision == s->revision)
        return;
    v->revision = s->revision;
    v->stale = true;
    const bool had_model = v->has_model;
    v->has_model = session_check(s, upload(s, v->renderer, &error), &error);
    if (v->openings == s->openings && had_model) {
        if (v->has_model && s->document.move_count > 0)
            hold_still(v, &v->projection);
        return;
    }
    // The first view may have come from the command line.
    if (v->openings > 0 || v->home.pixel_error == 0)
        v->home = s->result.model ? s->result.view : kw_view_for(s->model);
    v->zoom = v->openings > 0 ? 0 : v->zoom;
    v->openings = s->openings;
    v->view = v->home;
    viewport_frame_all(v);
    a->editor.zoom = 0;
    a->editor.selected = -1;
}

static void follow_document(app *a)
{
    const session *s = a->session;
    kw_view *view = &a->viewport.view;
    const bool vessel = kw_model_design(s->model) != NULL;
    view->title = s->result.title[0] ? s->result.title : NULL;
    view->glaze = vessel ? kw_model_design(s->model)->glaze : view->glaze;
    view->warnings = (kw_warnings){.overhang = vessel && a->warn ? a->steepest : 0};
    if (vessel && a->warn)
        section_find_thin(&s->section, a->thinnest, &view->warnings);
    if ((view->colouring == KW_COLOUR_RESIDUAL && !s->result.samples) ||
        (view->colouring == KW_COLOUR_STD_ERROR && !model_has_errors(s->model)))
        view->colouring = KW_COLOUR_HEIGHT;
    view->data_points &= s->result.samples != NULL;
    if (view->background == KW_BACKGROUND_TRANSPARENT)
        view->background = KW_BACKGROUND_LIGHT;
}

// In seconds. Where a frame takes longer, a drag gets quicker ones until the button is let go.
static const double slow_frame = 0.012;

static bool has_changed(const void *view, const void *drawn)
{
    return memcmp(view, drawn, sizeof(kw_view)) != 0;
}

static void render(app *a)
{
    viewport *v = &a->viewport;
    const bool dragging = a->input.buttons != 0 && v->is_slow;
    v->view.moving = v->drawn.moving && dragging;
    if (!v->stale && !has_changed(&v->view, &v->drawn))
        return;
    v->view.moving = dragging;
    kw_error error;
    const double start = glfwGetTime();
    glBindFramebuffer(GL_FRAMEBUFFER, v->framebuffers[0]);
    const kw_status status =
        kw_renderer_draw(v->renderer, &v->view, v->size[0], v->size[1], &v->frame, &error);
    if (session_check(a->session, status, &error)) {
        glBindFramebuffer(GL_DRAW_FRAMEBUFFER, v->framebuffers[1]);
        glBlitFramebuffer(0, 0, v->size[0], v->size[1], 0, 0, v->size[0], v->size[1],
                          GL_COLOR_BUFFER_BIT, GL_NEAREST);
        kw_renderer_projection(v->renderer, &v->view, v->size[0], v->size[1], &v->projection, NULL);
        glFinish();
        v->seconds = glfwGetTime() - start;
        v->is_slow = v->view.moving ? v->is_slow : v->seconds > slow_frame;
    }
    memcpy(&v->drawn, &v->view, sizeof v->drawn);
    v->stale = false;
}

bool viewport_save_picture(app *a, const char *path)
{
    viewport *v = &a->viewport;
    kw_image *image;
    kw_error error;
    kw_status status = kw_image_create(v->size[0], v->size[1], &image, &error);
    if (status == KW_OK)
        status = kw_renderer_picture(v->renderer, &v->view, image, NULL, &error);
    if (status == KW_OK)
        status = kw_image_write(image, path, &error);
    kw_image_destroy(image);
    session_tell(a->session, "Wrote %s", path);
    return session_check(a->session, status, &error);
}

static void steer(viewport *v, const ui_pointer *p)
{
    const double right = p->moved.x / v->box.height, down = p->moved.y / v->box.height;
    if (p->held && (p->other || p->shift))
        kw_camera_pan(&v->view.camera, right, -down);
    else if (p->held && (right != 0 || down != 0))
        kw_camera_orbit(&v->view.camera, -240 * right, 240 * down);
    if (p->wheel != 0)
        kw_camera_zoom(&v->view.camera, pow(1.15, p->wheel));
}

static void draw_captions(const app *a)
{
    const viewport *v = &a->viewport;
    const ui_box box = v->box;
    const ui_colour ink = v->view.background == KW_BACKGROUND_DARK ? UI_DIM : 0x6b7280ff;
    char text[160];
    snprintf(text, sizeof text, "%zu triangles, %.1f ms%s", v->frame.triangles, 1e3 * v->seconds,
             v->view.frozen.distance > 0 ? ", frozen" : "");
    ui_label((kw_vec2){box.x + box.width - 12, box.y + box.height - 10}, (kw_vec2){1, 1}, ink, 0,
             text);
    if (v->reading[0])
        ui_label((kw_vec2){box.x + 16, box.y + box.height - 14}, (kw_vec2){0, 1}, UI_INK,
                 0x24272de0, v->reading);
    const kw_warnings *w = &v->view.warnings;
    const bool steep = w->overhang > 0 && a->session->vessel.overhang > w->overhang,
               thin = w->heights[0].max > w->heights[0].min;
    snprintf(text, sizeof text, "Overhang of more than %.0f°", w->overhang);
    if (steep && a->session->fault.status == KW_OK)
        ui_label((kw_vec2){box.x + 16, box.y + 14}, (kw_vec2){0, 0}, 0x24272dff, UI_WARN, text);
    snprintf(text, sizeof text, "Wall of less than %.1f mm", a->thinnest);
    if (thin && a->session->fault.status == KW_OK)
        ui_label((kw_vec2){box.x + 16, box.y + 14 + 28 * steep}, (kw_vec2){0, 0}, UI_INK,
                 0xd0342cff, text);
    if (a->session->fault.status != KW_OK)
        ui_label((kw_vec2){box.x + box.width / 2, box.y + 14}, (kw_vec2){0.5, 0}, UI_INK,
                 0xb3362cf0, "This is the last model that worked. Ctrl+Z goes back.");
}

void viewport_draw(app *a, ui_box box)
{
    viewport *v = &a->viewport;
    v->box = box;
    ui_begin_panel("view", box, false);
    const ui_pointer pointer = ui_canvas(box);
    resize(v, (int)kw_greater(round(a->scale * box.width), 1),
           (int)kw_greater(round(a->scale * box.height), 1));
    follow_model(a);
    if (v->has_model && !a->session->is_new) {
        if (!handles_drag(a, &pointer))
            steer(v, &pointer);
        follow_document(a);
        render(a);
        const double right = box.x + box.width, bottom = box.y + box.height;
        ui_picture(
            v->texture,
            (const kw_vec2[]){{box.x, bottom}, {right, bottom}, {right, box.y}, {box.x, box.y}},
            0xffffffff);
        handles_draw(a, &pointer);
        draw_captions(a);
    } else {
        ui_fill(box, 0xffffffff);
    }
    ui_end_panel();
}
