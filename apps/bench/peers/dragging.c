// Times whole frames of the studio, in turns: one that moves a profile point, and one that orbits.
#include "studio/app.h"

#include <stdlib.h>

enum { WARM_UP = 4, FRAMES = 30 };

static double time_frame(app *a)
{
    const double start = glfwGetTime();
    app_frame(a);
    glFinish();
    return glfwGetTime() - start;
}

static void measure(app *a, int preset)
{
    session_open_preset(a->session, preset);
    profile *p = &a->session->document.profile;
    for (int k = -WARM_UP; k < FRAMES; k++) {
        const int revision = a->session->revision;
        profile_move(p, 1, kw_add(p->points[1], (kw_vec3){k % 2 ? 0.3 : -0.3, 0, 0}));
        const double drag = time_frame(a);
        kw_camera_orbit(&a->viewport.view.camera, k % 2 ? 1 : -1, 0);
        const double orbit = time_frame(a);
        if (k >= 0)
            printf("{\"preset\": \"%s\", \"drag\": %g, \"orbit\": %g, \"rebuilt\": %d, "
                   "\"renderer\": \"%s\"}\n",
                   preset_names[preset], drag, orbit, a->session->revision - revision,
                   kw_renderer_device(a->viewport.renderer));
    }
    session_restart(a->session);
}

int main(void)
{
    app *a = calloc(1, sizeof *a);
    kw_error error = {.message = "out of memory"};
    const kw_status status =
        a ? app_open(a, &(studio_start){.size = {1280, 720}}, &error) : KW_ERROR_MEMORY;
    if (status == KW_OK) {
        glfwSwapInterval(0);
        for (int k = 0; k < 3; k++)
            measure(a, (int[]){0, 1, 4}[k]);
    } else {
        fprintf(stderr, "%s\n", error.message);
    }
    if (a)
        app_close(a);
    free(a);
    return status != KW_OK;
}
