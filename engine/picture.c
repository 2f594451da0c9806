// Drawing off screen, a region at a time, so that a picture can be larger than a framebuffer.
#include "common/try.h"
#include "renderer.h"

#include <stdlib.h>

enum { LONGEST_SIDE = 4096, USUAL_AREA = 1 << 20 };

typedef struct target {
    GLuint framebuffers[2], renderbuffers[3]; // to draw into, and to resolve its samples into
    int size[2];
    int factor; // drawn pixels along one side of a picture's pixel
    unsigned char *pixels;
} target;

static void attach(const target *t, int index, GLenum attachment, GLenum format, int samples)
{
    glBindRenderbuffer(GL_RENDERBUFFER, t->renderbuffers[index]);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, t->size[0], t->size[1]);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, t->renderbuffers[index]);
}

static void make_target(target *t, int samples)
{
    glGenFramebuffers(2, t->framebuffers);
    glGenRenderbuffers(3, t->renderbuffers);
    glBindFramebuffer(GL_FRAMEBUFFER, t->framebuffers[0]);
    attach(t, 0, GL_COLOR_ATTACHMENT0, GL_RGBA8, samples);
    attach(t, 1, GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT32F, samples);
    glBindFramebuffer(GL_FRAMEBUFFER, t->framebuffers[1]);
    attach(t, 2, GL_COLOR_ATTACHMENT0, GL_RGBA8, 0);
}

static void read_back(const target *t, const int size[2])
{
    glBindFramebuffer(GL_READ_FRAMEBUFFER, t->framebuffers[0]);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, t->framebuffers[1]);
    glBlitFramebuffer(0, 0, size[0], size[1], 0, 0, size[0], size[1], GL_COLOR_BUFFER_BIT,
                      GL_NEAREST);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, t->framebuffers[1]);
    glReadPixels(0, 0, size[0], size[1], GL_RGBA, GL_UNSIGNED_BYTE, t->pixels);
}

// Averages a square of premultiplied pixels into one with straight alpha.
static void shrink(const unsigned char *from, ptrdiff_t row, int factor, unsigned char *to)
{
    int sum[4] = {0};
    for (int y = 0; y < factor; y++)
        for (int k = 0; k < 4 * factor; k++)
            sum[k % 4] += from[y * row + k];
    for (int channel = 0; channel < 3; channel++)
        to[channel] =
            (unsigned char)kw_lesser(255.0 * sum[channel] / kw_greater(sum[3], 1) + 0.5, 255);
    to[3] = (unsigned char)lrint((double)sum[3] / (factor * factor));
}

static void copy_region(const target *t, const kw_region *region, kw_image *image)
{
    const ptrdiff_t row = (ptrdiff_t)4 * region->size[0];
    for (ptrdiff_t y = 0; y < region->size[1]; y += t->factor) {
        const ptrdiff_t line = image->height - 1 - (region->origin[1] + y) / t->factor;
        unsigned char *to =
            image->pixels + 4 * (line * image->width + region->origin[0] / t->factor);
        for (ptrdiff_t x = 0; x < region->size[0]; x += t->factor, to += 4)
            shrink(t->pixels + y * row + 4 * x, row, t->factor, to);
    }
}

static int at_most(int value, int limit)
{
    return value < limit ? value : limit;
}

// It is even, so that no pixel of the picture is split between regions.
static int longest_region(void)
{
    GLint viewport[2] = {LONGEST_SIDE, LONGEST_SIDE};
    glGetIntegerv(GL_MAX_VIEWPORT_DIMS, viewport);
    const int side =
        at_most(kw_gl_integer(GL_MAX_RENDERBUFFER_SIZE), kw_gl_integer(GL_MAX_TEXTURE_SIZE));
    return at_most(at_most(viewport[0], viewport[1]), at_most(side, LONGEST_SIDE)) & ~1;
}

static kw_status draw_regions(kw_renderer *renderer, kw_frame *frame, const target *t,
                              kw_image *image, kw_error *error)
{
    const int width = image->width * t->factor, height = image->height * t->factor;
    KW_TRY(kw_frame_prepare(renderer, frame, false, error));
    frame->dense =
        t->factor > 1 && renderer->plan.dense_triangles > 0.5 * image->width * image->height;
    for (int y = 0; y < height; y += t->size[1])
        for (int x = 0; x < width; x += t->size[0]) {
            const kw_region region = frame->region =
                (kw_region){{width, height},
                            {x, y},
                            {at_most(t->size[0], width - x), at_most(t->size[1], height - y)}};
            frame->output = kw_gl_output_plain(t->framebuffers[0], region.size[0], region.size[1]);
            frame->output.zero_to_one = frame->lens.zero_to_one;
            KW_TRY(kw_frame_draw(renderer, frame, error));
            read_back(t, region.size);
            KW_TRY(kw_gl_check(error));
            copy_region(t, &region, image);
        }
    return KW_OK;
}

kw_status kw_renderer_picture(kw_renderer *renderer, const kw_view *view, kw_image *image,
                              kw_frame_report *report, kw_error *error)
{
    KW_REQUIRE(renderer, error);
    KW_REQUIRE(view, error);
    KW_REQUIRE(image, error);
    KW_REQUIRE(image->pixels, error);
    kw_view still = *view;
    still.moving = false;
    kw_frame frame;
    KW_TRY(kw_frame_plan(renderer, &still, image->width, image->height, false, &frame, error));
    frame.view.clear = true;
    frame.counted = report != NULL;

    // Multisampling smooths only edges. Drawing at twice the size smooths fine relief too.
    const bool small = image->width <= LONGEST_SIDE && image->height <= LONGEST_SIDE;
    target t = {.factor = view->antialias && small ? 2 : 1};
    frame.pixel_size = (float)t.factor;
    t.size[0] = at_most(image->width * t.factor, longest_region());
    t.size[1] = at_most(image->height * t.factor, longest_region());
    // Bands save memory, and cost little where the control shader culls what is outside them.
    if (view->level == 0 && frame.view.back_end == KW_BACK_END_TESSELLATION)
        t.size[1] = at_most(t.size[1], (USUAL_AREA / t.size[0]) & ~1);
    t.pixels = calloc((size_t)t.size[0] * (size_t)t.size[1], 4);
    if (!t.pixels)
        return KW_OUT_OF_MEMORY(error);

    kw_gl_state saved;
    kw_gl_enter(&saved);
    make_target(&t, view->antialias ? at_most(kw_gl_integer(GL_MAX_SAMPLES), 4) : 0);
    const kw_status status =
        kw_gl_leave(&saved, draw_regions(renderer, &frame, &t, image, error), error);
    glDeleteFramebuffers(2, t.framebuffers);
    glDeleteRenderbuffers(3, t.renderbuffers);
    kw_layers_free(&renderer->layers);
    free(t.pixels);
    if (status == KW_OK)
        kw_frame_report_to(renderer, &frame, report);
    return status;
}
