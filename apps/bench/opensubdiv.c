// OpenSubdiv's regular patch is one span of a uniform bicubic B-spline. Every polynomial span up to
// that degree is one, with control points that follow from its points at the thirds of its sides.
#include "opensubdiv.h"

#include "opensubdiv_source.h"
#include "scenes.h"

#include <stdlib.h>

enum { MOST_LEVEL = 64, MOST_PATCHES = 1 << 20, SOFTWARE_VERTICES = 9000 };

static const char callbacks[] = "uniform mat4 to_clip;\n"
                                "uniform float level;\n"
                                "mat4 OsdModelViewMatrix() { return mat4(1); }\n"
                                "mat4 OsdProjectionMatrix() { return to_clip; }\n"
                                "float OsdTessLevel() { return level; }\n"
                                "int OsdPrimitiveIdBase() { return 0; }\n";

static const char fragment_source[] =
    "#version 410 core\n"
    "struct OutputVertex { vec4 position; vec3 normal, tangent, bitangent; vec4 patchCoord; vec2 "
    "tessCoord; };\n"
    "in block { OutputVertex v; } inpt;\n"
    "out vec4 colour;\n"
    "void main() {\n"
    "    vec3 unit = inpt.v.normal * (1.5 - 0.5 * dot(inpt.v.normal, inpt.v.normal));\n"
    "    colour = vec4(0.5 + 0.5 * (gl_FrontFacing ? unit : -unit), 1);\n"
    "}\n";

// From four points at 0, 1/3, 2/3 and 1, to the control points.
static const double to_controls[4][4] = {
    {12.5, -24, 16.5, -4}, {-2, 7.5, -6, 1.5}, {1.5, -6, 7.5, -2}, {-4, 16.5, -24, 12.5}};

static GLuint make_program(void)
{
    char *sources[3];
    for (int k = 0; k < 3; k++)
        sources[k] = opensubdiv_source(k, "#version 410 core\n", callbacks);
    const GLuint program =
        !sources[0] || !sources[1] || !sources[2]
            ? 0
            : stage_program((const GLenum[]){GL_VERTEX_SHADER, GL_TESS_CONTROL_SHADER,
                                             GL_TESS_EVALUATION_SHADER, GL_FRAGMENT_SHADER},
                            (const char *[]){sources[0], sources[1], sources[2], fragment_source},
                            4);
    for (int k = 0; k < 3; k++)
        free(sources[k]);
    return program;
}

// The first parameter runs fastest.
static void convert_span(const trial *t, const kw_surface *surface, const double *u,
                         const double *v, float controls[16][3])
{
    kw_vec3 points[4][4];
    for (int i = 0; i < 4; i++)
        for (int j = 0; j < 4; j++)
            points[i][j] =
                to_scene(&t->projection, kw_surface_point(surface, u[0] + (u[1] - u[0]) * i / 3,
                                                          v[0] + (v[1] - v[0]) * j / 3));
    for (int k = 0; k < 16; k++) {
        kw_vec3 sum = {0, 0, 0};
        for (int n = 0; n < 16; n++)
            sum = kw_add_scaled(sum, to_controls[k % 4][n / 4] * to_controls[k / 4][n % 4],
                                points[n / 4][n % 4]);
        for (int axis = 0; axis < 3; axis++)
            controls[k][axis] = (float)kw_coordinate(sum, axis);
    }
}

static void convert_model(const trial *t, float (*controls)[16][3])
{
    for (size_t k = 0; k < kw_model_surface_count(t->model); k++) {
        const kw_surface_def def = kw_surface_definition(kw_model_surface(t->model, k));
        for (const double *u = def.knots[0] + def.degree[0]; u < def.knots[0] + def.size[0]; u++)
            for (const double *v = def.knots[1] + def.degree[1]; v < def.knots[1] + def.size[1];
                 v++)
                if (u[0] < u[1] && v[0] < v[1])
                    convert_span(t, kw_model_surface(t->model, k), u, v, *controls++);
    }
}

// Each patch is at depth 1 of its face, with no boundary and no transition.
static void upload(opensubdiv *osd, const void *controls, GLint (*parameters)[3])
{
    for (size_t k = 0; k < osd->patches; k++)
        parameters[k][1] = 1;
    osd->bytes = osd->patches * (sizeof(float[16][3]) + sizeof *parameters);
    glGenVertexArrays(1, &osd->vertex_array);
    glGenBuffers(2, osd->buffers);
    glGenTextures(1, &osd->texture);
    glBindVertexArray(osd->vertex_array);
    glBindBuffer(GL_ARRAY_BUFFER, osd->buffers[1]);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(osd->patches * sizeof *parameters), parameters,
                 GL_STATIC_DRAW);
    glBindTexture(GL_TEXTURE_BUFFER, osd->texture);
    glTexBuffer(GL_TEXTURE_BUFFER, GL_RGB32I, osd->buffers[1]);
    glBindBuffer(GL_ARRAY_BUFFER, osd->buffers[0]);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(osd->patches * sizeof(float[16][3])), controls,
                 GL_STATIC_DRAW);
    glVertexAttribPointer(0, 3, GL_FLOAT, GL_FALSE, 0, NULL);
    glEnableVertexAttribArray(0);
    glBindVertexArray(0);
}

const char *opensubdiv_make(const trial *t, int level, opensubdiv *osd)
{
    int degree;
    osd->patches = scene_count_spans(t->model, &degree);
    bool rational = false;
    for (size_t k = 0; k < kw_model_surface_count(t->model); k++)
        rational |= kw_surface_definition(kw_model_surface(t->model, k)).weights != NULL;
    if (!GLEW_VERSION_4_1)
        return "the driver has no tessellation";
    if (rational || degree > 3)
        return "it draws only polynomial bicubics";
    if (level > MOST_LEVEL || osd->patches > MOST_PATCHES)
        return "too many patches, or too high a level";
    osd->program = make_program();
    if (!osd->program)
        return "OpenSubdiv is not installed; on Debian it is libosd-dev";
    float(*controls)[16][3] = calloc(osd->patches, sizeof *controls);
    GLint(*parameters)[3] = calloc(osd->patches, sizeof *parameters);
    if (controls && parameters) {
        convert_model(t, controls);
        upload(osd, controls, parameters);
    }
    free(controls);
    free(parameters);
    return osd->bytes > 0 ? NULL : "out of memory";
}

void opensubdiv_draw(const trial *t, const opensubdiv *osd, int level)
{
    float to_clip[16];
    for (int k = 0; k < 16; k++)
        to_clip[k] = (float)t->projection.scene_to_clip[k / 4][k % 4];
    glUseProgram(osd->program);
    glUniformMatrix4fv(glGetUniformLocation(osd->program, "to_clip"), 1, GL_FALSE, to_clip);
    glUniform1f(glGetUniformLocation(osd->program, "level"), (float)level);
    glBindVertexArray(osd->vertex_array);
    glBindTexture(GL_TEXTURE_BUFFER, osd->texture);
    glPatchParameteri(GL_PATCH_VERTICES, 16);
    glEnable(GL_DEPTH_TEST);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    const size_t step = t->stage->software
                            ? (size_t)(SOFTWARE_VERTICES / ((level + 1) * (level + 1)))
                            : osd->patches;
    for (size_t first = 0; first < osd->patches; first += step) {
        glDrawArrays(GL_PATCHES, 16 * (GLint)first,
                     16 * (GLsizei)(osd->patches - first < step ? osd->patches - first : step));
        if (first / step % 4 == 3)
            glFlush();
    }
    glBindVertexArray(0);
    glUseProgram(0);
}

void opensubdiv_free(const opensubdiv *osd)
{
    glDeleteProgram(osd->program);
    glDeleteVertexArrays(1, &osd->vertex_array);
    glDeleteBuffers(2, osd->buffers);
    glDeleteTextures(1, &osd->texture);
}
