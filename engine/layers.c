// Transparency by depth peeling (Everitt 2001), which does not depend on the order of drawing.
//
// Each pass draws, off screen, the nearest transparent faces behind the last pass's. That layer is
// then blended into the output at its own depth, so the output's depth buffer hides it without ever
// being read. With F the blend of the layers in front, and c and a the layer's premultiplied colour
// and alpha, the output D holds F + (1 - F.a) B over a background B, and should come to hold
//   F + (1 - F.a) (c + (1 - a) B)  =  (1 - a) D + a F + (1 - F.a) c,
// which is an ordinary blend. Layers come nearest first, so only the farthest are ever left out.
#include "common/try.h"
#include "renderer.h"

#include <string.h>

enum { MOST_LAYERS = 32 };

void kw_layers_free(kw_layers *layers)
{
    glDeleteTextures(2, layers->colours);
    glDeleteTextures(2, layers->depths);
    glDeleteFramebuffers(2, layers->framebuffers);
    glDeleteQueries(1, &layers->query);
    *layers = (kw_layers){0};
}

static void attach(GLuint framebuffer, GLenum attachment, GLuint texture)
{
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffer);
    glFramebufferTexture2D(GL_DRAW_FRAMEBUFFER, attachment, GL_TEXTURE_2D, texture, 0);
}

static void make_room(kw_layers *layers, int width, int height)
{
    if (width <= layers->size[0] && height <= layers->size[1])
        return;
    const int size[2] = {width > layers->size[0] ? width : layers->size[0],
                         height > layers->size[1] ? height : layers->size[1]};
    kw_layers_free(layers);
    memcpy(layers->size, size, sizeof size);
    glGenFramebuffers(2, layers->framebuffers);
    glGenQueries(1, &layers->query);
    for (int k = 0; k < 2; k++) {
        layers->depths[k] = kw_texture_make(KW_UNIT_DEPTHS, GL_DEPTH_COMPONENT32F, size[0], size[1],
                                            NULL, GL_NEAREST);
        layers->colours[k] =
            kw_texture_make(KW_UNIT_LAYER, GL_RGBA16, size[0], size[1], NULL, GL_NEAREST);
        attach(layers->framebuffers[k], GL_COLOR_ATTACHMENT0, layers->colours[k]);
    }
    kw_gl_bind(KW_UNIT_LAYER, 0);
}

// The same frame, off screen. Layers have no samples, so for an output that has they are twice as
// large.
static kw_status frame_for_layers(const kw_frame *frame, kw_frame *own, kw_error *error)
{
    const int most = kw_gl_integer(GL_MAX_TEXTURE_SIZE), *size = frame->region.size;
    if (size[0] > most || size[1] > most)
        return KW_FAIL(error, KW_ERROR_LIMIT,
                       "on this device, a frame with transparency is at most %d pixels a side",
                       most);
    float offsets[KW_MOST_SAMPLES][2];
    const bool fine = frame->pixel_size == 1 && kw_gl_output_samples(&frame->output, offsets) > 0 &&
                      2 * size[0] <= most && 2 * size[1] <= most;
    const int factor = fine ? 2 : 1;
    *own = *frame;
    own->output = kw_gl_output_plain(0, factor * size[0], factor * size[1]);
    own->output.zero_to_one = frame->output.zero_to_one;
    own->output.upper_left = frame->output.upper_left;
    own->pixel_size *= (float)factor;
    for (int d = 0; d < 2; d++) {
        own->region.picture[d] *= factor;
        own->region.origin[d] *= factor;
        own->region.size[d] *= factor;
    }
    return KW_OK;
}

static void start_layer(const kw_layers *layers, const kw_frame *own, int number, bool far)
{
    attach(layers->framebuffers[0], GL_DEPTH_ATTACHMENT, layers->depths[number % 2]);
    kw_frame_use_output(own);
    kw_gl_output_clear(&own->output, (const float[4]){0}, far != own->lens.reversed ? 1 : 0);
}

// While the caller counts samples itself, every layer is taken to have some.
static kw_status peel(kw_renderer *renderer, kw_frame *own, int number, bool *any, kw_error *error)
{
    const kw_layers *layers = &renderer->layers;
    const bool asking =
        !kw_gl_is_querying(GL_SAMPLES_PASSED) && !kw_gl_is_querying(GL_ANY_SAMPLES_PASSED) &&
        !(GLEW_VERSION_4_3 && kw_gl_is_querying(GL_ANY_SAMPLES_PASSED_CONSERVATIVE));
    kw_gl_bind(KW_UNIT_DEPTHS, layers->depths[(number + 1) % 2]);
    start_layer(layers, own, number, true);
    if (asking)
        glBeginQuery(GL_ANY_SAMPLES_PASSED, layers->query);
    const kw_status status = kw_frame_submit(renderer, own, KW_STAGE_LAYER, number == 0, error);
    GLuint passed = 1;
    if (asking) {
        glEndQuery(GL_ANY_SAMPLES_PASSED);
        glGetQueryObjectuiv(layers->query, GL_QUERY_RESULT, &passed);
    }
    *any = passed;
    return status;
}

static kw_status blend_layer(kw_renderer *renderer, const kw_frame *frame, const kw_frame *own,
                             int number, kw_error *error)
{
    const kw_layers *layers = &renderer->layers;
    const kw_program *program;
    KW_TRY(kw_program_use(&renderer->programs, (kw_program_key){.kind = KW_PROGRAM_LAYER}, &program,
                          error));
    const float factor = own->pixel_size / frame->pixel_size;
    kw_frame_use_output(frame);
    kw_gl_bind(KW_UNIT_LAYER, layers->colours[0]);
    kw_gl_bind(KW_UNIT_DEPTHS, layers->depths[number % 2]);
    kw_gl_bind(KW_UNIT_PICTURE, layers->colours[1]);
    glUniform3f(kw_uniform(program, "layer_place"), frame->output.viewport[0],
                frame->output.viewport[1], factor);
    glUniform1i(kw_uniform(program, "alone"), false);
    kw_gl_blend(KW_BLEND_OVER);
    glDepthMask(GL_FALSE);
    if (factor > 1)
        glEnable(GL_SAMPLE_SHADING);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    if (factor > 1)
        glDisable(GL_SAMPLE_SHADING);

    kw_gl_output front = own->output;
    front.framebuffer = (GLint)layers->framebuffers[1];
    kw_gl_bind(KW_UNIT_PICTURE, 0);
    kw_gl_output_use(&front);
    glUniform3f(kw_uniform(program, "layer_place"), 0, 0, 1);
    glUniform1i(kw_uniform(program, "alone"), true);
    kw_gl_blend(KW_BLEND_UNDER);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    kw_gl_blend(KW_BLEND_NONE);
    kw_gl_bind(KW_UNIT_LAYER, 0);
    return KW_OK;
}

kw_status kw_layers_draw(kw_renderer *renderer, kw_frame *frame, kw_error *error)
{
    kw_layers *layers = &renderer->layers;
    kw_frame own;
    KW_TRY(frame_for_layers(frame, &own, error));
    make_room(layers, own.region.size[0], own.region.size[1]);
    own.output.framebuffer = (GLint)layers->framebuffers[1];
    kw_gl_output_clear(&own.output, (const float[4]){0}, 0);
    own.output.framebuffer = (GLint)layers->framebuffers[0];
    start_layer(layers, &own, 1, false);
    bool any = true;
    for (int number = 0; number < MOST_LAYERS && any; number++) {
        KW_TRY(peel(renderer, &own, number, &any, error));
        KW_TRY(any ? blend_layer(renderer, frame, &own, number, error) : KW_OK);
    }
    frame->report = own.report;
    kw_frame_use_output(frame);
    return KW_OK;
}
