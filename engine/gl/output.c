#include "gl/output.h"

static bool has_clip_control(void)
{
    return GLEW_VERSION_4_5 || GLEW_ARB_clip_control;
}

kw_gl_output kw_gl_output_current(void)
{
    kw_gl_output o = {.framebuffer = kw_gl_integer(GL_DRAW_FRAMEBUFFER_BINDING),
                      .scissored = glIsEnabled(GL_SCISSOR_TEST),
                      .stencilled = glIsEnabled(GL_STENCIL_TEST),
                      .multisampled = glIsEnabled(GL_MULTISAMPLE)};
    glGetFloatv(GL_VIEWPORT, o.viewport);
    glGetIntegerv(GL_SCISSOR_BOX, o.scissor);
    glGetBooleani_v(GL_COLOR_WRITEMASK, 0, o.colour_mask);
    glGetBooleanv(GL_DEPTH_WRITEMASK, &o.depth_mask);
    glGetDoublev(GL_DEPTH_RANGE, o.depth_range);
    o.zero_to_one = has_clip_control() && kw_gl_integer(GL_CLIP_DEPTH_MODE) == GL_ZERO_TO_ONE;
    o.upper_left = has_clip_control() && kw_gl_integer(GL_CLIP_ORIGIN) == GL_UPPER_LEFT;
    return o;
}

kw_gl_output kw_gl_output_plain(GLuint framebuffer, int width, int height)
{
    return (kw_gl_output){.framebuffer = (GLint)framebuffer,
                          .viewport = {0, 0, (float)width, (float)height},
                          .multisampled = GL_TRUE,
                          .colour_mask = {GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE},
                          .depth_mask = GL_TRUE,
                          .depth_range = {0, 1}};
}

static void use_viewport(const kw_gl_output *o)
{
    if (GLEW_VERSION_4_1) {
        glViewportIndexedfv(0, o->viewport);
        glScissorIndexedv(0, o->scissor);
        (o->scissored ? glEnablei : glDisablei)(GL_SCISSOR_TEST, 0);
        glDepthRangeIndexed(0, o->depth_range[0], o->depth_range[1]);
        return;
    }
    glViewport((GLint)o->viewport[0], (GLint)o->viewport[1], (GLint)o->viewport[2],
               (GLint)o->viewport[3]);
    glScissor(o->scissor[0], o->scissor[1], o->scissor[2], o->scissor[3]);
    (o->scissored ? glEnable : glDisable)(GL_SCISSOR_TEST);
    glDepthRange(o->depth_range[0], o->depth_range[1]);
}

void kw_gl_output_use(const kw_gl_output *o)
{
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, (GLuint)o->framebuffer);
    use_viewport(o);
    (o->stencilled ? glEnable : glDisable)(GL_STENCIL_TEST);
    (o->multisampled ? glEnable : glDisable)(GL_MULTISAMPLE);
    glColorMaski(0, o->colour_mask[0], o->colour_mask[1], o->colour_mask[2], o->colour_mask[3]);
    glDepthMask(o->depth_mask);
    if (has_clip_control())
        glClipControl(o->upper_left ? GL_UPPER_LEFT : GL_LOWER_LEFT,
                      o->zero_to_one ? GL_ZERO_TO_ONE : GL_NEGATIVE_ONE_TO_ONE);
}

void kw_gl_output_clear(const kw_gl_output *output, const float colour[4], float depth)
{
    kw_gl_output within = *output;
    within.scissored = GL_TRUE;
    for (int d = 0; d < 2; d++) {
        GLint low = (GLint)output->viewport[d], high = low + (GLint)output->viewport[d + 2];
        const GLint from = output->scissor[d], size = output->scissor[d + 2];
        if (output->scissored) {
            high = (long long)from + size < high ? from + size : high;
            low = from > low ? from : low;
        }
        within.scissor[d] = low;
        within.scissor[d + 2] = high > low ? high - low : 0;
    }
    kw_gl_output_use(&within);
    glClearBufferfv(GL_COLOR, 0, colour);
    glClearBufferfv(GL_DEPTH, 0, &depth);
    kw_gl_output_use(output);
}

int kw_gl_output_samples(const kw_gl_output *output, float offsets[KW_MOST_SAMPLES][2])
{
    const int count = output->multisampled && GLEW_VERSION_4_1 ? kw_gl_integer(GL_SAMPLES) : 0;
    if (count < 2 || count > KW_MOST_SAMPLES)
        return 0;
    for (int k = 0; k < count; k++) {
        glGetMultisamplefv(GL_SAMPLE_POSITION, (GLuint)k, offsets[k]);
        offsets[k][0] -= 0.5F;
        offsets[k][1] -= 0.5F;
    }
    return count;
}
