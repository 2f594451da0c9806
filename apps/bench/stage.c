#include "stage.h"

#if KNOTWORK_EGL
#include <EGL/egl.h>
#include <EGL/eglext.h>
#endif
#include <string.h>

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

GLuint stage_program(const GLenum *stages, const char *const *sources, int count)
{
    const GLuint program = glCreateProgram();
    for (int k = 0; k < count; k++) {
        const GLuint shader = glCreateShader(stages[k]);
        glShaderSource(shader, 1, &sources[k], NULL);
        glCompileShader(shader);
        glAttachShader(program, shader);
        glDeleteShader(shader);
    }
    GLint linked = 0;
    glLinkProgram(program);
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    if (!linked)
        glDeleteProgram(program);
    return linked ? program : 0;
}

#if KNOTWORK_EGL
// The library finds the device, and a second context is made on it.
static void open_compatible(stage *s)
{
    const bool tessellating = glGetString(GL_VERSION)[0] >= '4';
    const EGLint wanted[] = {EGL_CONTEXT_MAJOR_VERSION,
                             tessellating ? 4 : 3,
                             EGL_CONTEXT_MINOR_VERSION,
                             tessellating ? 1 : 3,
                             EGL_CONTEXT_OPENGL_PROFILE_MASK,
                             EGL_CONTEXT_OPENGL_COMPATIBILITY_PROFILE_BIT,
                             EGL_NONE};
    s->display = eglGetCurrentDisplay();
    s->compatible = eglCreateContext(s->display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, wanted);
    if (s->compatible)
        eglMakeCurrent(s->display, EGL_NO_SURFACE, EGL_NO_SURFACE, s->compatible);
}
#endif

bool stage_is_software(const char *renderer)
{
    return strstr(renderer, "llvmpipe") || strstr(renderer, "softpipe");
}

kw_status stage_open(stage *s, int device, kw_error *error)
{
    *s = (stage){0};
    KW_TRY(device < 0 ? kw_context_create(&s->core, error)
                      : kw_context_create_on(device, &s->core, error));
#if KNOTWORK_EGL
    open_compatible(s);
#endif
    KW_TRY(kw_renderer_create(&s->renderer, error));
    KW_TRY(kw_renderer_create(&s->shaded, error));
    s->software = stage_is_software(kw_renderer_device(s->renderer));
    if (s->compatible)
        s->program = stage_program((const GLenum[]){GL_VERTEX_SHADER, GL_FRAGMENT_SHADER},
                                   (const char *[]){vertex_source, fragment_source}, 2);
    glGenQueries(STAGE_QUERIES, s->queries);
    glGenRenderbuffers(4, s->buffers);
    glGenFramebuffers(2, s->framebuffers);
    return KW_OK;
}

// The objects go with their context.
void stage_close(stage *s)
{
    kw_renderer_destroy(s->renderer);
    kw_renderer_destroy(s->shaded);
#if KNOTWORK_EGL
    if (s->compatible) {
        eglMakeCurrent(s->display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
        eglDestroyContext(s->display, s->compatible);
    }
#endif
    kw_context_destroy(s->core);
}

kw_status stage_resize(const stage *s, const int size[2], bool multisampled, kw_error *error)
{
    GLint most = 0;
    glGetIntegerv(GL_MAX_SAMPLES, &most);
    for (int k = multisampled ? 3 : 1; k >= 0; k--) {
        glBindFramebuffer(GL_FRAMEBUFFER, s->framebuffers[k / 2]);
        glBindRenderbuffer(GL_RENDERBUFFER, s->buffers[k]);
        glRenderbufferStorageMultisample(GL_RENDERBUFFER,
                                         k > 1 && most >= STAGE_SAMPLES ? STAGE_SAMPLES : 0,
                                         k % 2 ? GL_DEPTH_COMPONENT24 : GL_RGBA8, size[0], size[1]);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER,
                                  k % 2 ? GL_DEPTH_ATTACHMENT : GL_COLOR_ATTACHMENT0,
                                  GL_RENDERBUFFER, s->buffers[k]);
    }
    glViewport(0, 0, size[0], size[1]);
    if (glGetError() != GL_NO_ERROR ||
        glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE)
        return KW_FAIL(error, KW_ERROR_GRAPHICS, "the device has no framebuffer of %d x %d",
                       size[0], size[1]);
    return KW_OK;
}

void stage_resolve(const stage *s, const int size[2])
{
    glBindFramebuffer(GL_READ_FRAMEBUFFER, s->framebuffers[1]);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, s->framebuffers[0]);
    glBlitFramebuffer(0, 0, size[0], size[1], 0, 0, size[0], size[1], GL_COLOR_BUFFER_BIT,
                      GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, s->framebuffers[0]);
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
