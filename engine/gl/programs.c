// Compiling and caching shader programs. A key's fields become preprocessor definitions, so each
// program holds only the code that its splines and its view need.
#include "gl/programs.h"

#include "common/clock.h"
#include "common/try.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// The build makes these from the files in shaders/.
extern const unsigned char kw_shader_surface_vert[], kw_shader_uniform_tesc[],
    kw_shader_adaptive_tesc[], kw_shader_surface_tese[], kw_shader_wireframe_geom[],
    kw_shader_outline_geom[], kw_shader_stroke_frag[], kw_shader_layer_vert[],
    kw_shader_layer_frag[], kw_shader_uniform_grid_vert[], kw_shader_adaptive_grid_vert[],
    kw_shader_surface_frag[], kw_shader_shadow_vert[], kw_shader_shadow_frag[],
    kw_shader_marks_vert[], kw_shader_marks_frag[], kw_shader_chart_vert[], kw_shader_chart_frag[];

static kw_status attach(GLuint program, GLenum stage, const unsigned char *bytes,
                        const char *defines, kw_error *error)
{
    // The version line is replaced, so that a driver with no tessellation can take the rest.
    const char *version =
        GLEW_VERSION_4_1 ? "#version 410 core\n" : "#version 330 core\n#define precise\n";
    const GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 3,
                   (const char *[]){version, defines, strchr((const char *)bytes, '\n') + 1}, NULL);
    glCompileShader(shader);
    GLint compiled = 0;
    char log[512] = "";
    glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    glGetShaderInfoLog(shader, sizeof log, NULL, log);
    glAttachShader(program, shader);
    glDeleteShader(shader);
    return compiled ? KW_OK
                    : KW_FAIL(error, KW_ERROR_GRAPHICS, "the driver rejects a shader: %s", log);
}

static void write_defines(kw_program_key key, char *text, size_t size)
{
    static const char *const spacings[] = {"equal", "fractional_even", "fractional_odd"};
    const kw_variant *v = &key.variant;
    const struct {
        const char *name;
        int32_t value;
    } defines[] = {
        {"DEGREE_U", v->degree[0]},   {"DEGREE_V", v->degree[1]},   {"RATIONAL", v->rational},
        {"BEZIER", v->bezier},        {"TRIMMED", v->trimmed},      {"SINGULAR", v->singular},
        {"STAGE", key.stage},         {"INSTANCED", key.instanced}, {"CLIPPED", key.clipped},
        {"SEALED", key.sealed},       {"COLOURING", key.colouring}, {"LIGHTING", key.lighting},
        {"MATERIALS", key.materials}, {"EXACT", key.exact},         {"LINES", key.lines},
        {"WIREFRAME", key.wireframe}, {"LINEAR", key.linear},       {"GENERAL", key.general}};
    size_t used =
        (size_t)snprintf(text, size, "#define SPACING %s_spacing\n", spacings[key.spacing]);
    for (size_t k = 0; k < sizeof defines / sizeof *defines; k++)
        used += (size_t)snprintf(text + used, size - used, "#define %s %d\n", defines[k].name,
                                 defines[k].value);
}

static kw_status attach_placing(GLuint program, int32_t kind, const char *defines, kw_error *error)
{
    if (kind >= KW_PROGRAM_UNIFORM_GRIDS)
        return attach(program, GL_VERTEX_SHADER,
                      kind == KW_PROGRAM_UNIFORM_GRIDS ? kw_shader_uniform_grid_vert
                                                       : kw_shader_adaptive_grid_vert,
                      defines, error);
    KW_TRY(attach(program, GL_VERTEX_SHADER, kw_shader_surface_vert, defines, error));
    KW_TRY(attach(program, GL_TESS_CONTROL_SHADER,
                  kind == KW_PROGRAM_UNIFORM ? kw_shader_uniform_tesc : kw_shader_adaptive_tesc,
                  defines, error));
    return attach(program, GL_TESS_EVALUATION_SHADER, kw_shader_surface_tese, defines, error);
}

static kw_status attach_all(GLuint program, kw_program_key key, kw_error *error)
{
    if (key.kind >= KW_PROGRAM_SHADOW) {
        const unsigned char *const pairs[][2] = {{kw_shader_shadow_vert, kw_shader_shadow_frag},
                                                 {kw_shader_marks_vert, kw_shader_marks_frag},
                                                 {kw_shader_chart_vert, kw_shader_chart_frag},
                                                 {kw_shader_layer_vert, kw_shader_layer_frag}};
        KW_TRY(
            attach(program, GL_VERTEX_SHADER, pairs[key.kind - KW_PROGRAM_SHADOW][0], "", error));
        return attach(program, GL_FRAGMENT_SHADER, pairs[key.kind - KW_PROGRAM_SHADOW][1], "",
                      error);
    }
    char defines[512];
    write_defines(key, defines, sizeof defines);
    KW_TRY(attach_placing(program, key.kind, defines, error));
    const bool outlines = key.stage == KW_STAGE_OUTLINES;
    if (key.wireframe || outlines)
        KW_TRY(attach(program, GL_GEOMETRY_SHADER,
                      outlines ? kw_shader_outline_geom : kw_shader_wireframe_geom, defines,
                      error));
    return attach(program, GL_FRAGMENT_SHADER,
                  outlines || key.stage == KW_STAGE_EDGES ? kw_shader_stroke_frag
                                                          : kw_shader_surface_frag,
                  defines, error);
}

static kw_status build(GLuint program, kw_program_key key, kw_error *error)
{
    KW_TRY(attach_all(program, key, error));
    const char *captured[] = {"captured_point", "captured_normal", "captured_t", "captured_place"};
    if (key.stage == KW_STAGE_CAPTURE)
        glTransformFeedbackVaryings(program, 4, captured, GL_INTERLEAVED_ATTRIBS);
    glLinkProgram(program);
    GLint linked = 0;
    char log[512] = "";
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    glGetProgramInfoLog(program, sizeof log, NULL, log);
    return linked
               ? KW_OK
               : KW_FAIL(error, KW_ERROR_GRAPHICS, "the driver cannot link the shaders: %s", log);
}

static void set_constants(const kw_program *program)
{
    static const struct {
        const char *name;
        int value;
    } constants[] = {{"points", KW_UNIT_POINTS},       {"records", KW_UNIT_RECORDS},
                     {"trims", KW_UNIT_TRIMS},         {"tiles", KW_UNIT_TILES},
                     {"marked", KW_UNIT_MARKS},        {"grids", KW_UNIT_MARKS},
                     {"strokes", KW_UNIT_MARKS},       {"colour_map", KW_UNIT_COLOUR_MAP},
                     {"instances", KW_UNIT_INSTANCES}, {"materials", KW_UNIT_MATERIALS},
                     {"picture", KW_UNIT_PICTURE},     {"in_front", KW_UNIT_PICTURE},
                     {"layer", KW_UNIT_LAYER},         {"layer_depths", KW_UNIT_DEPTHS},
                     {"peeled", KW_UNIT_DEPTHS},       {"glyphs", KW_UNIT_PICTURE},
                     {"occlusion", KW_UNIT_OCCLUSION}, {"attempts", 2}};
    glUseProgram(program->name);
    for (size_t k = 0; k < sizeof constants / sizeof *constants; k++)
        glUniform1i(kw_uniform(program, constants[k].name), constants[k].value);
}

static kw_status add(kw_programs *programs, kw_program_key key, kw_error *error)
{
    kw_program *made = calloc(1, sizeof *made);
    if (!made)
        return KW_OUT_OF_MEMORY(error);
    const double start = kw_clock();
    *made = (kw_program){key, glCreateProgram(), programs->first};
    const kw_status status = build(made->name, key, error);
    if (status != KW_OK) {
        glDeleteProgram(made->name);
        free(made);
        return status;
    }
    set_constants(made);
    programs->first = made;
    programs->seconds += kw_clock() - start;
    return KW_OK;
}

static const kw_program *find(const kw_programs *programs, kw_program_key key)
{
    const kw_program *program = programs->first;
    while (program && memcmp(&program->key, &key, sizeof key) != 0)
        program = program->next;
    return program;
}

bool kw_programs_have(const kw_programs *programs, kw_program_key key)
{
    return find(programs, key) != NULL;
}

kw_status kw_program_use(kw_programs *programs, kw_program_key key, const kw_program **program,
                         kw_error *error)
{
    *program = find(programs, key);
    if (!*program) {
        KW_TRY(add(programs, key, error));
        *program = programs->first;
    }
    glUseProgram((*program)->name);
    return KW_OK;
}

void kw_programs_free(kw_programs *programs)
{
    while (programs->first) {
        kw_program *next = programs->first->next;
        glDeleteProgram(programs->first->name);
        free(programs->first);
        programs->first = next;
    }
}

void kw_uniform_vector(const kw_program *program, const char *name, kw_vec3 value)
{
    glUniform3f(kw_uniform(program, name), (float)value.x, (float)value.y, (float)value.z);
}

void kw_uniform_affine(const kw_program *program, const char *name, const kw_affine *map)
{
    const kw_vec3 columns[] = {map->x, map->y, map->z, map->origin};
    float matrix[4][4];
    for (int k = 0; k < 16; k++)
        matrix[k / 4][k % 4] =
            k % 4 < 3 ? (float)kw_coordinate(columns[k / 4], k % 4) : (float)(k == 15);
    glUniformMatrix4fv(kw_uniform(program, name), 1, GL_FALSE, matrix[0]);
}
