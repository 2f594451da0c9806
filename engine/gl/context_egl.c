// A context with no window and no display, through EGL.
#include "common/try.h"
#include "knotwork/render.h"

#if KNOTWORK_EGL
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <stdlib.h>

struct kw_context {
    EGLDisplay display;
    EGLContext context;
};

static bool open_platform(kw_context *made, EGLenum platform, void *device, bool tessellating)
{
    const EGLint wanted[] = {EGL_CONTEXT_MAJOR_VERSION,
                             tessellating ? 4 : 3,
                             EGL_CONTEXT_MINOR_VERSION,
                             tessellating ? 1 : 3,
                             EGL_CONTEXT_OPENGL_PROFILE_MASK,
                             EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
                             EGL_NONE};
    made->display = eglGetPlatformDisplay(platform, device, NULL);
    if (!made->display || !eglInitialize(made->display, NULL, NULL) || !eglBindAPI(EGL_OPENGL_API))
        return false;
    made->context = eglCreateContext(made->display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, wanted);
    if (!made->context)
        return false;
    if (eglMakeCurrent(made->display, EGL_NO_SURFACE, EGL_NO_SURFACE, made->context))
        return true;
    eglDestroyContext(made->display, made->context);
    return false;
}

enum { MOST_DEVICES = 16 };

static int list_devices(EGLDeviceEXT devices[MOST_DEVICES])
{
    EGLint count = 0;
    const PFNEGLQUERYDEVICESEXTPROC query =
        (PFNEGLQUERYDEVICESEXTPROC)eglGetProcAddress("eglQueryDevicesEXT");
    return query && query(MOST_DEVICES, devices, &count) ? count : 0;
}

int kw_context_device_count(void)
{
    EGLDeviceEXT devices[MOST_DEVICES];
    return list_devices(devices);
}

// Drivers other than Mesa are reached only as devices. Any with tessellation comes first.
static bool open_any(kw_context *made, int device)
{
    EGLDeviceEXT devices[MOST_DEVICES];
    const int count = list_devices(devices);
    for (int tessellating = 1; tessellating >= 0; tessellating--) {
        for (int k = 0; k < count; k++)
            if ((device < 0 || k == device) &&
                open_platform(made, EGL_PLATFORM_DEVICE_EXT, devices[k], tessellating))
                return true;
        if (device < 0 && open_platform(made, EGL_PLATFORM_SURFACELESS_MESA, NULL, tessellating))
            return true;
    }
    return false;
}

static kw_status create(int device, kw_context **context, kw_error *error)
{
    kw_context *made = calloc(1, sizeof *made);
    if (!made)
        return KW_OUT_OF_MEMORY(error);
    if (open_any(made, device)) {
        *context = made;
        return KW_OK;
    }
    free(made);
    if (device >= 0)
        return KW_FAIL(error, KW_ERROR_GRAPHICS, "device %d does not offer OpenGL 3.3", device);
    return KW_FAIL(error, KW_ERROR_GRAPHICS,
                   "no EGL driver offers OpenGL 3.3. Unset any variable that picks a driver, such "
                   "as GALLIUM_DRIVER; or, on Debian, "
                   "install libegl-mesa0 and libgl1-mesa-dri, which draw in software");
}

kw_status kw_context_create(kw_context **context, kw_error *error)
{
    KW_REQUIRE_RESULT(context, error);
    return create(-1, context, error);
}

kw_status kw_context_create_on(int device, kw_context **context, kw_error *error)
{
    KW_REQUIRE_RESULT(context, error);
    const int count = kw_context_device_count();
    if (count == 0)
        return KW_FAIL(error, KW_ERROR_GRAPHICS, "EGL lists no device to pick");
    if (device < 0 || device >= count)
        return KW_FAIL(error, KW_ERROR_ARGUMENT,
                       "`kw_context_create_on.device` is %d; it must be from 0 to %d", device,
                       count - 1);
    return create(device, context, error);
}

// The display is left open, as other contexts of the process share it.
void kw_context_destroy(kw_context *context)
{
    if (!context)
        return;
    if (eglGetCurrentContext() == context->context)
        eglMakeCurrent(context->display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    eglDestroyContext(context->display, context->context);
    free(context);
}
#endif
