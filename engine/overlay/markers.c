// Draws data points, control nets and combs. marks.vert expands each dot or leg into two triangles
// of a fixed size in pixels.
#include "overlay/markers.h"

#include "common/try.h"
#include "overlay/comb.h"
#include "shade/uniforms.h"

#include <stdlib.h>

// Vertices are counted in 32 bits, twelve to a control point.
enum { MOST_NET_POINTS = 20000000 };

typedef struct style {
    double size; // in pixels
    kw_vec3 fill, rim;
} style;

static void set_style(const kw_program *program, const kw_frame *frame, style s)
{
    const kw_region whole = kw_whole_picture(frame);
    glUniform2f(kw_uniform(program, "mark_size"), (float)s.size * frame->pixel_size / 2,
                frame->lens.orthographic ? -1e30F
                                         : (float)kw_lens_frustum(&frame->lens, &whole, 0).near);
    kw_uniform_colour(program, "fill", frame, s.fill);
    kw_uniform_colour(program, "rim", frame, s.rim);
}

static void use_points(const kw_program *program, const kw_frame *frame,
                       const kw_texture_buffer *points, kw_affine to_scene)
{
    const kw_affine to_eye = kw_frame_to_eye(frame, to_scene);
    kw_uniform_affine(program, "box_to_eye", &to_eye);
    kw_gl_bind(KW_UNIT_MARKS, points->texture);
}

// Dots shrink as they multiply, so that the surface still shows between them.
static double dot_size(const kw_frame *frame, size_t count)
{
    const double side = sqrt((double)frame->size[0] * frame->size[1]);
    return kw_greater(kw_lesser(0.2 * side / sqrt((double)count), side / 100), 1.2);
}

static void draw_dots(const kw_program *program, size_t count)
{
    glUniform3i(kw_uniform(program, "rows"), 0, 0, 0);
    glDrawArrays(GL_TRIANGLES, 0, 6 * (GLsizei)count);
}

static kw_status draw_nets(const kw_program *program, const kw_frame *frame, kw_error *error)
{
    size_t count = 0;
    KW_FOR_PLACINGS (object, placing, frame->scene)
        count += placing->part->points.bytes / sizeof(kw_texel);
    if (count > MOST_NET_POINTS)
        return KW_FAIL(error, KW_ERROR_LIMIT,
                       "the control net has %zu points; at most %d can be drawn", count,
                       MOST_NET_POINTS);
    const kw_vec3 orange = {0.93, 0.45, 0.1}, brown = {0.6, 0.25, 0.05};
    KW_FOR_PLACINGS (object, placing, frame->scene) {
        const kw_part *part = placing->part;
        use_points(program, frame, &part->points, kw_part_to_scene(object, placing, part));
        set_style(program, frame,
                  (style){kw_clamp(dot_size(frame, count) / 4, 0.6, 1.2), orange, orange});
        for (const kw_gpu_spline *s = part->splines.items;
             s < part->splines.items + part->splines.count; s++) {
            glUniform3i(kw_uniform(program, "rows"), s->net[0], s->net[1], (GLint)s->def.size[0]);
            glDrawArrays(GL_TRIANGLES, 0, 12 * (GLsizei)(s->def.size[0] * s->def.size[1]));
        }
        set_style(program, frame, (style){dot_size(frame, count), orange, brown});
        draw_dots(program, part->points.bytes / sizeof(kw_texel));
    }
    return KW_OK;
}

static void draw_data(const kw_program *program, const kw_frame *frame, const kw_object *object)
{
    const double size = dot_size(frame, object->data.count);
    const kw_vec3 ink = {0.1, 0.1, 0.14}, white = {1, 1, 1};
    use_points(program, frame, &object->data.buffer,
               kw_affine_after(object->map, object->data.to_model));
    set_style(program, frame, (style){size, ink, size > 5 ? white : ink});
    draw_dots(program, object->data.count);
}

// A comb is a net of two rows, of which only the legs that start at the tips are drawn.
static kw_status draw_combs(const kw_program *program, kw_texture_buffer *comb_buffer,
                            const kw_frame *frame, kw_error *error)
{
    kw_combs *combs = kw_combs_make(frame);
    kw_texel *texels = combs ? calloc(combs->point_count + 1, sizeof *texels) : NULL;
    if (!texels) {
        free(combs);
        return KW_OUT_OF_MEMORY(error);
    }
    for (size_t k = 0; k < combs->point_count; k++)
        texels[k] = (kw_texel){(float)combs->points[k].x, (float)combs->points[k].y,
                               (float)combs->points[k].z, 1};
    const kw_status status = kw_texture_buffer_fill(
        comb_buffer,
        (kw_upload){"combs", texels, (combs->point_count + 1) * sizeof *texels, .streamed = true},
        error);
    use_points(program, frame, comb_buffer,
               kw_affine_scaling(frame->extent->half, frame->extent->centre));
    const kw_vec3 rose = {0.86, 0.4, 0.5};
    set_style(program, frame, (style){0.9, rose, rose});
    for (size_t k = 0, first = 0; status == KW_OK && k < combs->count;
         first += 2 * combs->teeth[k++]) {
        glUniform3i(kw_uniform(program, "rows"), (GLint)first, (GLint)combs->teeth[k], 2);
        glDrawArrays(GL_TRIANGLES, 0, 12 * (GLsizei)combs->teeth[k]);
    }
    free(texels);
    free(combs);
    return status;
}

kw_status kw_markers_draw(kw_programs *programs, kw_texture_buffer *comb_buffer,
                          const kw_frame *frame, kw_error *error)
{
    const kw_view *view = &frame->view;
    if (!view->data_points && !view->control_net && view->comb == 0)
        return KW_OK;
    const kw_program *program;
    KW_TRY(kw_program_use(programs, (kw_program_key){.kind = KW_PROGRAM_MARKS}, &program, error));
    kw_uniforms_of_lens(program, frame);
    if (!view->host)
        glEnable(GL_DEPTH_CLAMP); // all can reach beyond the model's depths
    KW_TRY(view->comb > 0 ? draw_combs(program, comb_buffer, frame, error) : KW_OK);
    for (size_t k = 0; k < frame->scene->count && view->data_points; k++)
        if (!frame->scene->objects[k]->hidden && frame->scene->objects[k]->data.count > 0)
            draw_data(program, frame, frame->scene->objects[k]);
    KW_TRY(view->control_net ? draw_nets(program, frame, error) : KW_OK);
    glDisable(GL_DEPTH_CLAMP);
    return KW_OK;
}
