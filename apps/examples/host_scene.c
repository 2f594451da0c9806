// A program with a camera and a cube of its own, and a vase that passes through the cube.
#include "window.h"

#include <cglm/cglm.h>

static const char *const sources[] = {
    "#version 410 core\n"
    "uniform mat4 to_clip;\n"
    "out vec3 point;\n"
    "void main() {\n"
    "    int bit = 1 << gl_VertexID;\n" // the corners of a strip of 14
    "    point = vec3((0x287a & bit) != 0, (0x02af & bit) != 0, (0x31e3 & bit) != 0) - 0.5;\n"
    "    gl_Position = to_clip * vec4(point, 1);\n"
    "}\n",
    "#version 410 core\n"
    "in vec3 point;\n"
    "out vec4 colour;\n"
    "void main() {\n"
    "    vec3 normal = normalize(cross(dFdx(point), dFdy(point)));\n"
    "    colour = vec4(vec3(0.9, 0.3, 0.2) * (0.7 + dot(normal, vec3(0.1, 0.3, 0.15))), 1);\n"
    "}\n"};

static GLuint cube_program(void)
{
    const GLuint program = glCreateProgram();
    for (int k = 0; k < 2; k++) {
        const GLuint shader = glCreateShader(k == 0 ? GL_VERTEX_SHADER : GL_FRAGMENT_SHADER);
        glShaderSource(shader, 1, &sources[k], NULL);
        glCompileShader(shader);
        glAttachShader(program, shader);
    }
    glLinkProgram(program);
    return program;
}

// This program has y up, and a model has z up.
static void place(kw_object *vase, float x)
{
    mat4 matrix;
    glm_translate_make(matrix, (vec3){x, -1, 0});
    glm_rotate_x(matrix, -GLM_PI_2f, matrix);
    check(kw_object_set_transform(vase, kw_transform_from_columns(matrix[0]), &error));
}

int main(int count, char **words)
{
    window w = window_open("Knotwork in our scene", count, words);
    kw_object *glazed = add_vase(w.scene), *clear;
    check(kw_scene_add_instance(w.scene, glazed, &clear, &error));
    const kw_material glaze = kw_material_preset(KW_PRESET_GLAZE),
                      glass = kw_material_preset(KW_PRESET_GLASS);
    check(kw_object_set_material(glazed, &glaze, &error));
    check(kw_object_set_material(clear, &glass, &error));
    place(clear, 0.8F);

    // Knotwork puts all of this back after each call, so it is set only once.
    GLuint vertex_array;
    glGenVertexArrays(1, &vertex_array);
    glBindVertexArray(vertex_array);
    const GLuint program = cube_program();
    glUseProgram(program);
    glEnable(GL_DEPTH_TEST);
    glClearColor(0.96F, 0.93F, 0.86F, 1);
    do {
        mat4 view, projection, to_clip;
        const float turn = 0.4F + 0.3F * (float)w.time;
        glm_lookat((vec3){5 * sinf(turn), 2, 5 * cosf(turn)}, GLM_VEC3_ZERO, GLM_YUP, view);
        glm_perspective(glm_rad(35), (float)w.width / (float)w.height, 0.1F, 100, projection);
        glm_mat4_mul(projection, view, to_clip);
        glViewport(0, 0, w.width, w.height);
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
        glUniformMatrix4fv(glGetUniformLocation(program, "to_clip"), 1, GL_FALSE, to_clip[0]);
        glDrawArrays(GL_TRIANGLE_STRIP, 0, 14);

        // Glass shows what is drawn before it, so Knotwork comes after the opaque meshes.
        const kw_host_camera camera = kw_host_camera_from(view[0], projection[0]);
        kw_view own = kw_view_defaults();
        own.host = &camera;
        place(glazed, -0.8F + 0.3F * sinf((float)w.time));
        check(kw_renderer_draw(w.renderer, &own, w.width, w.height, NULL, &error));
    } while (window_next(&w));
    window_close(&w);
    return 0;
}
