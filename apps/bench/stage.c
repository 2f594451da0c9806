#include "stage.h"

#if KNOTWORK_EGL
#include <EGL/egl.h>
#include <EGL/eglext.h>
#endif
#include <string.h>
#include <time.h>

static const char vertex_source[] =
    "#version 120\n"
    "varying vec3 normal;\n"
    "void main() { normal = normalize(gl_Normal); gl_Position = ftransform(); }\n";

static const char fragment_source[] =
    "#version 120\n"
    "varying vec3 normal;\n"
    "void main() {\n"
    "    vec3 unit = normal * (1.5 - 0.5 * dot(normal, normal));\n"
    "    gl_FragColor = vec4(0.5 + 0.5 * (gl_FrontFacing ? unit : -unit), 1);\n"
    "}\n";

static GLuint make_program(void)
{
    const GLuint program = glCreateProgram();
    for (int k = 0; k < 2; k++) {
        const GLuint shader = glCreateShader(k ? GL_FRAGMENT_SHADER : GL_VERTEX_SHADER);
        glShaderSource(shader, 1, (const char *[]){k ? fragment_source : vertex_source}, NULL);
        glCompileShader(shader);
        glAttachShader(program, shader);
        glDeleteShader(shader);
    }
    glLinkProgram(program);
    return program;
}

#if KNOTWORK_EGL
// The library finds the device, and a second context is made on it.
static void open_compatible(stage *s)
{
    const EGLint wanted[] = {EGL_CONTEXT_MAJOR_VERSION,
                             4,
                             EGL_CONTEXT_MINOR_VERSION,
                             1,
                             EGL_CONTEXT_OPENGL_PROFILE_MASK,
                             EGL_CONTEXT_OPENGL_COMPATIBILITY_PROFILE_BIT,
                             EGL_NONE};
    s->display = eglGetCurrentDisplay();
    s->compatible = eglCreateContext(s->display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, wanted);
    if (s->compatible)
        eglMakeCurrent(s->display, EGL_NO_SURFACE, EGL_NO_SURFACE, s->compatible);
}
#endif

kw_status stage_open(stage *s, kw_error *error)
{
    *s = (stage){0};
    KW_TRY(kw_context_create(&s->core, error));
#if KNOTWORK_EGL
    open_compatible(s);
#endif
    KW_TRY(kw_renderer_create(&s->renderer, error));
    s->software = strstr(kw_renderer_device(s->renderer), "llvmpipe") != NULL;
    s->program = s->compatible ? make_program() : 0;
    glGenQueries(2, s->queries);
    glGenRenderbuffers(2, s->buffers);
    glGenFramebuffers(1, &s->framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, s->framebuffer);
    return KW_OK;
}

// The objects go with their context.
void stage_close(stage *s)
{
    kw_renderer_destroy(s->renderer);
#if KNOTWORK_EGL
    if (s->compatible) {
        eglMakeCurrent(s->display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
        eglDestroyContext(s->display, s->compatible);
    }
#endif
    kw_context_destroy(s->core);
}

kw_status stage_resize(const stage *s, const int size[2], kw_error *error)
{
    for (int k = 0; k < 2; k++) {
        glBindRenderbuffer(GL_RENDERBUFFER, s->buffers[k]);
        glRenderbufferStorage(GL_RENDERBUFFER, k ? GL_DEPTH_COMPONENT24 : GL_RGBA8, size[0],
                              size[1]);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, k ? GL_DEPTH_ATTACHMENT : GL_COLOR_ATTACHMENT0,
                                  GL_RENDERBUFFER, s->buffers[k]);
    }
    glViewport(0, 0, size[0], size[1]);
    if (glGetError() != GL_NO_ERROR ||
        glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE)
        return KW_FAIL(error, KW_ERROR_GRAPHICS, "the device has no framebuffer of %d x %d",
                       size[0], size[1]);
    return KW_OK;
}

void stage_begin_compatible(const stage *s, const kw_projection *projection)
{
    glUseProgram(s->program);
    glMatrixMode(GL_PROJECTION);
    glLoadMatrixd(projection->scene_to_clip[0]);
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_LEQUAL);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
}

double stage_clock(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}
