#include "shade/uniforms.h"

#include "scene/look.h"
#include "shade/colouring.h"

#include <string.h>

void kw_uniform_colour(const kw_program *program, const char *name, const kw_frame *frame,
                       kw_vec3 colour)
{
    const bool linear = frame->view.host && frame->view.host->linear;
    kw_uniform_vector(
        program, name,
        linear ? (kw_vec3){kw_decode(colour.x), kw_decode(colour.y), kw_decode(colour.z)} : colour);
}

void kw_uniforms_of_lens(const kw_program *program, const kw_frame *frame)
{
    const float *viewport = frame->output.viewport;
    mat4 projection;
    kw_lens_matrix(&frame->lens, &frame->region, projection);
    glUniformMatrix4fv(kw_uniform(program, "projection"), 1, GL_FALSE, projection[0]);
    glUniform4f(kw_uniform(program, "viewport"), viewport[2] / 2,
                viewport[3] / (frame->output.upper_left ? -2.0F : 2.0F),
                viewport[0] + viewport[2] / 2, viewport[1] + viewport[3] / 2);
    glUniform1f(kw_uniform(program, "pixel_length"),
                2 / (viewport[3] * hypotf(projection[0][1], projection[1][1])));
    glUniform1i(kw_uniform(program, "orthographic"), frame->lens.orthographic);
}

static void set_clip_planes(const kw_program *program, const kw_frame *frame)
{
    const kw_affine from_eye = kw_affine_inverse(&frame->to_eye);
    float planes[KW_MAX_CLIP_PLANES][4] = {0};
    for (int k = 0; k < frame->cut_count; k++) {
        const kw_linear plane = kw_linear_before(&frame->cuts[k], &from_eye);
        kw_linear_to_floats(kw_linear_blend(1 / kw_length(plane.slope), &plane, 0, &plane),
                            planes[k]);
    }
    glUniform4fv(kw_uniform(program, "clip_planes"), KW_MAX_CLIP_PLANES, planes[0]);
}

static void set_lamps(const kw_program *program, const kw_frame *frame)
{
    const double unit = cbrt(fabs(kw_affine_determinant(&frame->to_eye)));
    float places[KW_MAX_LIGHTS][4] = {0}, colours[KW_MAX_LIGHTS][4] = {0};
    kw_vec3 ambient = {0, 0, 0};
    int count = 0;
    for (size_t k = 0; k < frame->view.light_count; k++) {
        const kw_light *light = &frame->view.lights[k];
        const kw_vec3 colour = kw_scale(light->strength, kw_linear_colour(light->colour));
        if (light->kind == KW_LIGHT_AMBIENT) {
            ambient = kw_add(ambient, colour);
            continue;
        }
        const bool sun = light->kind == KW_LIGHT_SUN;
        const kw_vec3 place = light->follows_camera ? kw_scale(unit, light->place)
                              : sun                 ? kw_affine_vector(&frame->turn, light->place)
                                    : kw_frame_to_eye(frame, kw_affine_shift(light->place)).origin;
        kw_linear_to_floats((kw_linear){sun ? kw_normalize(place) : place, !sun}, places[count]);
        kw_linear_to_floats((kw_linear){colour, sun ? 0 : pow(unit * light->distance, 2)},
                            colours[count++]);
    }
    glUniform4fv(kw_uniform(program, "lamp_places"), KW_MAX_LIGHTS, places[0]);
    glUniform4fv(kw_uniform(program, "lamp_colours"), KW_MAX_LIGHTS, colours[0]);
    glUniform1i(kw_uniform(program, "lamp_count"), count);
    kw_uniform_vector(program, "ambient", ambient);
}

// A curve is lifted by enough to clear a steep face. Under edges the faces are pushed back by their
// slope instead, and only the error of their triangles is left.
static void set_stroke(const kw_program *program, const kw_frame *frame)
{
    const kw_view *view = &frame->view;
    const bool curve = program->key.stage == KW_STAGE_COLOURS;
    const double half =
        frame->pixel_size * (curve ? view->curve_width : KW_EDGE_WIDTH) / 2 + (curve ? 0 : 0.5);
    glUniform2f(
        kw_uniform(program, "stroke"), (float)half,
        (float)(curve ? 3 * half : frame->pixel_size * (0.1 + kw_lesser(view->pixel_error, 4))));
    if (curve)
        kw_uniform_vector(program, "ink",
                          kw_view_is_dark(view) ? (kw_vec3){0.45, 0.72, 1}
                                                : (kw_vec3){0.11, 0.3, 0.62});
    else
        kw_uniform_colour(program, "ink", frame, (kw_vec3){0.07, 0.08, 0.11});
}

static void set_turn(const kw_program *program, const kw_frame *frame)
{
    float rows[3][4], matrix[3][3];
    for (int k = 0; k < 3; k++) {
        kw_linear_to_floats(kw_affine_row(&frame->turn, k), rows[k]);
        memcpy(matrix[k], rows[k], sizeof matrix[k]);
    }
    glUniformMatrix3fv(kw_uniform(program, "scene_to_eye"), 1, GL_TRUE, matrix[0]);
    // A host's world may have any axis up, so there the studio turns with the camera.
    kw_uniform_vector(program, "up", frame->view.host ? (kw_vec3){0, 0.94, 0.34} : frame->turn.z);
}

void kw_uniforms_of_surfaces(const kw_program *program, const kw_frame *frame)
{
    float offsets[KW_MOST_SAMPLES][2] = {0};
    glUniform1i(kw_uniform(program, "sample_count"), kw_gl_output_samples(&frame->output, offsets));
    glUniform2fv(kw_uniform(program, "sample_offsets"), KW_MOST_SAMPLES, offsets[0]);
    glUniform2f(kw_uniform(program, "depth_sense"), frame->lens.reversed ? -1 : 1,
                frame->lens.zero_to_one ? 1 : 0.5F);
    kw_uniforms_of_lens(program, frame);
    set_clip_planes(program, frame);
    set_lamps(program, frame);
    set_stroke(program, frame);
    set_turn(program, frame);
    glUniform1f(kw_uniform(program, "least_cover"), frame->least_cover);
    glUniform1f(kw_uniform(program, "cut_line"),
                frame->view.edges ? (float)KW_EDGE_WIDTH * frame->pixel_size : 0);
    kw_colouring_set_lines(program, frame);
}
