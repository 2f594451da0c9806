#include "gl/state.h"

#include "common/try.h"

// All are turned off. The first needs OpenGL 4, and the last two a compatibility profile.
static const GLenum switches[KW_SWITCHES] = {GL_SAMPLE_SHADING,      GL_PRIMITIVE_RESTART,
                                             GL_DEPTH_TEST,          GL_CULL_FACE,
                                             GL_RASTERIZER_DISCARD,  GL_POLYGON_OFFSET_FILL,
                                             GL_FRAMEBUFFER_SRGB,    GL_DEPTH_CLAMP,
                                             GL_COLOR_LOGIC_OP,      GL_DITHER,
                                             GL_POLYGON_SMOOTH,      GL_SAMPLE_ALPHA_TO_COVERAGE,
                                             GL_SAMPLE_ALPHA_TO_ONE, GL_SAMPLE_COVERAGE,
                                             GL_SAMPLE_MASK,         GL_CLIP_DISTANCE0,
                                             GL_CLIP_DISTANCE1,      GL_CLIP_DISTANCE2,
                                             GL_CLIP_DISTANCE3,      GL_CLIP_DISTANCE4,
                                             GL_CLIP_DISTANCE5,      GL_CLIP_DISTANCE0 + 6,
                                             GL_CLIP_DISTANCE0 + 7,  GL_ALPHA_TEST,
                                             GL_POLYGON_STIPPLE};

// Each target with the name that reads its binding.
static const GLenum buffer_targets[KW_BUFFER_TARGETS][2] = {
    {GL_COPY_WRITE_BUFFER, GL_COPY_WRITE_BUFFER},
    {GL_PIXEL_PACK_BUFFER, GL_PIXEL_PACK_BUFFER_BINDING},
    {GL_PIXEL_UNPACK_BUFFER, GL_PIXEL_UNPACK_BUFFER_BINDING},
    {GL_TRANSFORM_FEEDBACK_BUFFER, GL_TRANSFORM_FEEDBACK_BUFFER_BINDING}};

// Each setting with its default.
static const GLenum pixel_settings[KW_PIXEL_SETTINGS][2] = {
    {GL_PACK_ALIGNMENT, 4},     {GL_PACK_ROW_LENGTH, 0},    {GL_PACK_SKIP_ROWS, 0},
    {GL_PACK_SKIP_PIXELS, 0},   {GL_UNPACK_SKIP_PIXELS, 0}, {GL_UNPACK_SKIP_ROWS, 0},
    {GL_UNPACK_ROW_LENGTH, 0},  {GL_UNPACK_ALIGNMENT, 4},   {GL_UNPACK_IMAGE_HEIGHT, 0},
    {GL_UNPACK_SKIP_IMAGES, 0}, {GL_PACK_SWAP_BYTES, 0},    {GL_UNPACK_SWAP_BYTES, 0}};

// Of the first colour buffer.
static const GLenum blend_settings[6] = {GL_BLEND_SRC_RGB,      GL_BLEND_DST_RGB,
                                         GL_BLEND_SRC_ALPHA,    GL_BLEND_DST_ALPHA,
                                         GL_BLEND_EQUATION_RGB, GL_BLEND_EQUATION_ALPHA};

static int switch_count(void)
{
    const bool core = kw_gl_integer(GL_CONTEXT_PROFILE_MASK) & GL_CONTEXT_CORE_PROFILE_BIT ||
                      kw_gl_integer(GL_CONTEXT_FLAGS) & GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT;
    return core ? KW_SWITCHES - 2 : KW_SWITCHES;
}

// A program that the caller has deleted lives only while it is in use, so it cannot be put back.
static GLint lasting_program(void)
{
    const GLint program = kw_gl_integer(GL_CURRENT_PROGRAM);
    GLint deleted = GL_FALSE;
    if (program)
        glGetProgramiv((GLuint)program, GL_DELETE_STATUS, &deleted);
    return deleted ? 0 : program;
}

static void take_bindings(kw_gl_state *saved)
{
    saved->paused = GLEW_VERSION_4_1 && kw_gl_integer(GL_TRANSFORM_FEEDBACK_BUFFER_ACTIVE) &&
                    !kw_gl_integer(GL_TRANSFORM_FEEDBACK_BUFFER_PAUSED);
    if (saved->paused)
        glPauseTransformFeedback();
    saved->program = lasting_program();
    glGetIntegerv(GL_VERTEX_ARRAY_BINDING, &saved->vertex_array);
    glGetIntegerv(GL_READ_FRAMEBUFFER_BINDING, &saved->read_framebuffer);
    glGetIntegerv(GL_RENDERBUFFER_BINDING, &saved->renderbuffer);
    glGetIntegerv(GL_ACTIVE_TEXTURE, &saved->active_texture);
    for (int unit = 0; unit < KW_UNITS; unit++) {
        saved->textures[unit] = (GLint)kw_gl_bound(unit);
        glGetIntegerv(GL_SAMPLER_BINDING, &saved->samplers[unit]);
        glBindSampler((GLuint)unit, 0);
    }
    for (int k = 0; k < KW_BUFFER_TARGETS; k++) {
        glGetIntegerv(buffer_targets[k][1], &saved->buffers[k]);
        glBindBuffer(buffer_targets[k][0], 0);
    }
}

// `b` is in the order of the settings.
static void set_blending(bool on, const GLint b[6])
{
    (on ? glEnablei : glDisablei)(GL_BLEND, 0);
    if (!GLEW_VERSION_4_1) {
        glBlendFuncSeparate((GLenum)b[0], (GLenum)b[1], (GLenum)b[2], (GLenum)b[3]);
        glBlendEquationSeparate((GLenum)b[4], (GLenum)b[5]);
        return;
    }
    glBlendFuncSeparatei(0, (GLenum)b[0], (GLenum)b[1], (GLenum)b[2], (GLenum)b[3]);
    if (b[4] == b[5]) // the advanced equations can be set only so
        glBlendEquationi(0, (GLenum)b[4]);
    else
        glBlendEquationSeparatei(0, (GLenum)b[4], (GLenum)b[5]);
}

// The shaders write one colour, so the other buffers would get undefined ones.
static void take_colour_buffers(kw_gl_state *saved)
{
    saved->blending = glIsEnabledi(GL_BLEND, 0);
    for (int k = 0; k < 6; k++)
        glGetIntegerv(blend_settings[k], &saved->blend[k]);
    for (GLuint k = 1; k < KW_COLOUR_BUFFERS; k++) {
        glGetBooleani_v(GL_COLOR_WRITEMASK, k, saved->masks[k]);
        glColorMaski(k, GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
    }
    kw_gl_blend(KW_BLEND_NONE);
}

void kw_gl_enter(kw_gl_state *saved)
{
    // Faults from before this call are not the engine's. A lost context reports one for ever.
    for (int k = 0; k < 16 && glGetError() != GL_NO_ERROR; k++)
        continue;
    take_bindings(saved);
    take_colour_buffers(saved);
    saved->output = kw_gl_output_current();
    glGetIntegerv(GL_POLYGON_MODE, saved->polygon_mode);
    glGetIntegerv(GL_DEPTH_FUNC, &saved->depth_function);
    glGetIntegerv(GL_FRONT_FACE, &saved->front_face);
    glGetFloatv(GL_POLYGON_OFFSET_FACTOR, &saved->polygon_offset[0]);
    glGetFloatv(GL_POLYGON_OFFSET_UNITS, &saved->polygon_offset[1]);
    glGetIntegerv(GL_CULL_FACE_MODE, &saved->cull_face);
    for (int k = 0; k < KW_PIXEL_SETTINGS; k++) {
        glGetIntegerv(pixel_settings[k][0], &saved->pixel_settings[k]);
        glPixelStorei(pixel_settings[k][0], (GLint)pixel_settings[k][1]);
    }
    for (int k = !GLEW_VERSION_4_1, count = switch_count(); k < count; k++) {
        saved->switches[k] = glIsEnabled(switches[k]);
        glDisable(switches[k]);
    }
    glPolygonMode(GL_FRONT_AND_BACK, GL_FILL);
    if (GLEW_VERSION_4_1) {
        glGetIntegerv(GL_PATCH_VERTICES, &saved->patch_vertices);
        glGetFloatv(GL_MIN_SAMPLE_SHADING_VALUE, &saved->sample_shading);
        glPatchParameteri(GL_PATCH_VERTICES, 1);
        glMinSampleShading(1);
    }
}

static void restore_bindings(const kw_gl_state *saved)
{
    glUseProgram((GLuint)saved->program);
    glBindVertexArray((GLuint)saved->vertex_array);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, (GLuint)saved->read_framebuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, (GLuint)saved->renderbuffer);
    for (GLuint unit = 0; unit < KW_UNITS; unit++) {
        kw_gl_bind((int)unit, (GLuint)saved->textures[unit]);
        glBindSampler(unit, (GLuint)saved->samplers[unit]);
    }
    glActiveTexture((GLenum)saved->active_texture);
    for (int k = 0; k < KW_BUFFER_TARGETS; k++)
        glBindBuffer(buffer_targets[k][0], (GLuint)saved->buffers[k]);
    if (saved->paused)
        glResumeTransformFeedback();
}

static void restore_colour_buffers(const kw_gl_state *saved)
{
    set_blending(saved->blending, saved->blend);
    for (GLuint k = 1; k < KW_COLOUR_BUFFERS; k++)
        glColorMaski(k, saved->masks[k][0], saved->masks[k][1], saved->masks[k][2],
                     saved->masks[k][3]);
}

kw_status kw_gl_leave(const kw_gl_state *saved, kw_status status, kw_error *error)
{
    restore_bindings(saved);
    restore_colour_buffers(saved);
    kw_gl_output_use(&saved->output);
    glPolygonMode(GL_FRONT_AND_BACK, (GLenum)saved->polygon_mode[0]);
    glDepthFunc((GLenum)saved->depth_function);
    glFrontFace((GLenum)saved->front_face);
    glCullFace((GLenum)saved->cull_face);
    glPolygonOffset(saved->polygon_offset[0], saved->polygon_offset[1]);
    if (GLEW_VERSION_4_1) {
        glPatchParameteri(GL_PATCH_VERTICES, saved->patch_vertices);
        glMinSampleShading(saved->sample_shading);
    }
    for (int k = 0; k < KW_PIXEL_SETTINGS; k++)
        glPixelStorei(pixel_settings[k][0], saved->pixel_settings[k]);
    for (int k = !GLEW_VERSION_4_1, count = switch_count(); k < count; k++)
        (saved->switches[k] ? glEnable : glDisable)(switches[k]);
    return status == KW_OK ? kw_gl_check(error) : status;
}

kw_status kw_gl_check(kw_error *error)
{
    const GLenum fault = glGetError();
    if (fault == GL_OUT_OF_MEMORY)
        return KW_FAIL(error, KW_ERROR_GRAPHICS, "the graphics device is out of memory");
    if (fault != GL_NO_ERROR)
        return KW_FAIL(error, KW_ERROR_GRAPHICS, "OpenGL reported error 0x%04x", fault);
    return KW_OK;
}

void kw_gl_blend(kw_blending blending)
{
    const GLint from = blending == KW_BLEND_UNDER ? GL_ONE_MINUS_DST_ALPHA : GL_ONE,
                to = blending == KW_BLEND_UNDER ? GL_ONE : GL_ONE_MINUS_SRC_ALPHA;
    set_blending(blending != KW_BLEND_NONE,
                 (const GLint[]){from, to, from, to, GL_FUNC_ADD, GL_FUNC_ADD});
}

bool kw_gl_is_querying(GLenum target)
{
    GLint query = 0;
    glGetQueryiv(target, GL_CURRENT_QUERY, &query);
    return query != 0;
}
