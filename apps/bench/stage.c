#include "stage.h"

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

void stage_require(kw_status status, const kw_error *error)
{
    if (status == KW_OK)
        return;
    fprintf(stderr, "bench: %s\n", error->message);
    exit(1);
}

static void attach(GLenum attachment, GLenum format)
{
    GLuint buffer;
    glGenRenderbuffers(1, &buffer);
    glBindRenderbuffer(GL_RENDERBUFFER, buffer);
    glRenderbufferStorage(GL_RENDERBUFFER, format, STAGE_WIDTH, STAGE_HEIGHT);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, buffer);
}

kw_renderer *stage_open(void)
{
    // The library finds the device; a context with no attributes is a compatibility one.
    kw_error error;
    kw_context *finder;
    stage_require(kw_context_create(&finder, &error), &error);
    EGLDisplay display = eglGetCurrentDisplay();
    kw_context_destroy(finder);
    eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE,
                   eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, NULL));
    kw_renderer *renderer;
    stage_require(kw_renderer_create(&renderer, &error), &error);

    GLuint framebuffer;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    attach(GL_COLOR_ATTACHMENT0, GL_RGBA8);
    attach(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24);
    glViewport(0, 0, STAGE_WIDTH, STAGE_HEIGHT);
    return renderer;
}

double stage_clock(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

void stage_coverage(bool *covered)
{
    static unsigned char pixels[STAGE_WIDTH * STAGE_HEIGHT][4];
    glReadPixels(0, 0, STAGE_WIDTH, STAGE_HEIGHT, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    for (int k = 0; k < STAGE_WIDTH * STAGE_HEIGHT; k++)
        covered[k] = pixels[k][3] > 0;
}
