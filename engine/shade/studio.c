// The textures and uniforms of studio.glsl, and the shadows on the floor. A shape is lit in its own
// coordinates, from its own z, so moving an object costs nothing and its instances share the
// result.
#include "shade/studio.h"

#include "common/try.h"
#include "scene/look.h"
#include "shade/ambient_occlusion.h"
#include "shade/uniforms.h"

#include <stdlib.h>
#include <string.h>

static bool has_cuts(const kw_light_grid *light, const kw_linear cuts[KW_MAX_CLIP_PLANES])
{
    for (int k = 0; k < KW_MAX_CLIP_PLANES; k++)
        if (light->cuts[k].offset != cuts[k].offset ||
            kw_distance(light->cuts[k].slope, cuts[k].slope) > 0)
            return false;
    return true;
}

// Instances are cut in different places, so they are lit whole. In motion, old light will do.
kw_status kw_studio_prepare(const kw_object *object, const kw_frame *frame, kw_error *error)
{
    kw_shape *shape = object->shape;
    kw_light_grid *light = &shape->light;
    const kw_affine centred = kw_frame_centred(frame, kw_extent_then(&shape->extent, &object->map));
    kw_linear cuts[KW_MAX_CLIP_PLANES] = {0};
    for (int k = 0; k < frame->cut_count && shape->users == 1; k++)
        cuts[k] = kw_linear_before(&frame->cuts[k], &centred);
    if (light->texture && (frame->view.moving || (!light->is_stale && has_cuts(light, cuts))))
        return KW_OK;
    light->is_stale = true;
    memcpy(light->cuts, cuts, sizeof cuts);
    uint8_t *cells;
    KW_TRY(kw_light_grid_compute(shape, &cells, error));
    light->is_stale = false;
    if (!light->texture)
        glGenTextures(1, &light->texture);
    kw_gl_bind(KW_UNIT_OCCLUSION, light->texture);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_R8, light->size[0], light->size[1], light->size[2], 0, GL_RED,
                 GL_UNSIGNED_BYTE, cells);
    kw_gl_set_sampling(GL_TEXTURE_3D, GL_LINEAR);
    free(cells);
    return KW_OK;
}

void kw_studio_set_uniforms(const kw_program *program, const kw_light_grid *light)
{
    const kw_vec3 size = {light->size[0], light->size[1], light->size[2]};
    kw_uniform_vector(program, "occlusion_scale", kw_over(light->scale, size));
    kw_uniform_vector(program, "occlusion_centre", kw_over(light->centre, size));
    kw_uniform_vector(program, "occlusion_cell", kw_over((kw_vec3){1, 1, 1}, size));
    kw_uniform_vector(program, "grid_cells", light->scale);
    kw_gl_bind(KW_UNIT_OCCLUSION, light->texture);
}

static bool stands_on_floor(const kw_object *object, const kw_frame *frame)
{
    const kw_affine *m = &object->map,
                    to_box =
                        kw_extent_after(frame->extent, kw_extent_then(&object->shape->extent, m));
    return m->z.z > 0 && fabs(kw_normalize(m->x).z) + fabs(kw_normalize(m->y).z) < 0.02 &&
           fabs(to_box.origin.z - to_box.z.z + 1) < 0.05 * to_box.z.z;
}

// The floor reaches past the depths that the scene spans, so it is clamped to them.
kw_status kw_studio_draw_shadows(kw_programs *programs, const kw_frame *frame, kw_error *error)
{
    const kw_program *program;
    KW_TRY(kw_program_use(programs, (kw_program_key){.kind = KW_PROGRAM_SHADOW}, &program, error));
    kw_uniforms_of_lens(program, frame);
    const double slope = kw_camera_slope(&frame->view.camera);
    kw_uniform_vector(program, "picture_slopes",
                      (kw_vec3){slope * frame->size[0] / frame->size[1], slope,
                                frame->view.camera.orthographic * frame->view.camera.distance});
    glEnable(GL_DEPTH_CLAMP);
    for (size_t k = 0; k < frame->scene->count; k++) {
        const kw_object *object = frame->scene->objects[k];
        if (object->hidden || kw_look_of(object, &frame->view).lighting != KW_LIGHTING_STUDIO ||
            !stands_on_floor(object, frame))
            continue;
        const kw_affine to_eye =
            kw_frame_to_eye(frame, kw_extent_then(&object->shape->extent, &object->map));
        const float opacity = kw_material_record_of(object, KW_NO_INDEX, &frame->view).opacity;
        glFrontFace(kw_affine_determinant(&to_eye) < 0 ? GL_CW : GL_CCW);
        glUniform1f(kw_uniform(program, "darkness"), 0.2F + 0.8F * opacity);
        kw_uniform_affine(program, "box_to_eye", &to_eye);
        kw_studio_set_uniforms(program, &object->shape->light);
        glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
    }
    glFrontFace(GL_CCW);
    glDisable(GL_DEPTH_CLAMP);
    return KW_OK;
}
