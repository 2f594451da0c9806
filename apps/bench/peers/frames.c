// Times loading and frames as an interactive program has them: 1280 x 720, with 4 samples. It also
// builds against release 1.0, which knows nothing of motion.
//
//   bench_frames MODEL|PATCHES FRAMES PICTURE.png
#include <knotwork/knotwork.h>
#include <knotwork/render.h>

#include <GL/glew.h>
#include <math.h>
#include <stdlib.h>
#include <time.h>

enum { WIDTH = 1280, HEIGHT = 720 };

static kw_error error;

static void check(kw_status status)
{
    if (status != KW_OK) {
        fprintf(stderr, "%s\n", error.message);
        exit(1);
    }
}

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

// Bicubic patches of one wavy sheet.
static kw_model *patches(int count)
{
    static const double knots[] = {0, 0, 0, 0, 1, 1, 1, 1};
    const int side = (int)lrint(sqrt(count));
    kw_model *model;
    check(kw_model_create(&model, &error));
    for (int k = 0; k < side * side; k++) {
        kw_vec3 points[16];
        for (int n = 0; n < 16; n++) {
            const int i = 3 * (k / side) + n / 4, j = 3 * (k % side) + n % 4;
            points[n] = (kw_vec3){i, j, 0.1 * side * sin(9.0 * i / side) * cos(7.0 * j / side)};
        }
        kw_surface *surface;
        check(kw_surface_create(&(kw_surface_def){{3, 3}, {4, 4}, {knots, knots}, .points = points},
                                &surface, &error));
        check(kw_model_add_surface(model, surface, NULL, &error));
    }
    return model;
}

static GLuint bind_framebuffer(int samples)
{
    GLuint framebuffer, buffers[2];
    glGenFramebuffers(1, &framebuffer);
    glGenRenderbuffers(2, buffers);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffer);
    for (int k = 0; k < 2; k++) {
        glBindRenderbuffer(GL_RENDERBUFFER, buffers[k]);
        glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples,
                                         k ? GL_DEPTH_COMPONENT24 : GL_RGBA8, WIDTH, HEIGHT);
        glFramebufferRenderbuffer(GL_DRAW_FRAMEBUFFER,
                                  k ? GL_DEPTH_ATTACHMENT : GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER,
                                  buffers[k]);
    }
    return framebuffer;
}

static void save(GLuint framebuffer, const char *path)
{
    kw_image *image;
    check(kw_image_create(WIDTH, HEIGHT, &image, &error));
    glBindFramebuffer(GL_READ_FRAMEBUFFER, framebuffer);
    const GLuint plain = bind_framebuffer(0);
    glBlitFramebuffer(0, 0, WIDTH, HEIGHT, 0, 0, WIDTH, HEIGHT, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, plain);
    for (int y = 0; y < HEIGHT; y++)
        glReadPixels(0, HEIGHT - 1 - y, WIDTH, 1, GL_RGBA, GL_UNSIGNED_BYTE,
                     image->pixels + (ptrdiff_t)4 * WIDTH * y);
    check(kw_image_write(image, path, &error));
    kw_image_destroy(image);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffer);
}

// The frames before the timed ones let the engine compile all that it will.
static void time_frames(kw_renderer *renderer, kw_view view, double turn, int count,
                        const char *name)
{
    enum { WARM_UP = 3 };
    kw_frame_report report = {0};
    double planning = 0, uploaded = 0;
    printf("\"%s\": {\"seconds\": [", name);
    for (int k = -WARM_UP; k < count; k++) {
        kw_view own = view;
        kw_camera_orbit(&own.camera, turn * (k + 1 - count), 0);
        const double start = now();
        check(kw_renderer_draw(renderer, &own, WIDTH, HEIGHT, &report, &error));
        glFinish();
#ifdef KW_MAX_CLIP_PLANES
        k -= k == -1 && report.compile_seconds > 0;
#endif
        if (k < 0)
            continue;
        printf(k > 0 ? ", %g" : "%g", now() - start);
#ifdef KW_MAX_CLIP_PLANES
        planning += report.plan_seconds / count;
        uploaded += (double)report.streamed_bytes / count;
#endif
    }
    printf("], \"triangles\": %zu, \"planning\": %g, \"uploaded\": %g}, ", report.triangles,
           planning, uploaded);
}

static double time_moving_a_point(kw_renderer *renderer, const kw_model *model)
{
    enum { MOVES = 200 };
    const kw_vec3 point = kw_surface_definition(kw_model_surface(model, 0)).points[0];
    const double start = now();
    for (int k = 0; k < MOVES; k++)
        kw_renderer_move_point(renderer, 0, 0, 0, point, &error);
    return (now() - start) / MOVES;
}

int main(int count, char **words)
{
    if (count != 4)
        return 2;
    char *end;
    const int patch_count = (int)strtol(words[1], &end, 10),
              frames = (int)strtol(words[2], NULL, 10);
    kw_model *model = *end ? NULL : patches(patch_count);
    kw_context *context;
    kw_renderer *renderer;
    check(model ? KW_OK : kw_model_read(words[1], &model, &error));
    check(kw_context_create(&context, &error));
    check(kw_renderer_create(&renderer, &error));
    const GLuint framebuffer = bind_framebuffer(4);
    kw_view view = kw_model_design(model) ? kw_view_for(model) : kw_view_defaults();
    const double start = now();
    check(kw_renderer_set_model(renderer, model, &error));
    check(kw_renderer_aim(renderer, &view, WIDTH, HEIGHT, &error));
    printf("{\"renderer\": \"%s\", \"loading\": %g, ", kw_renderer_device(renderer), now() - start);
    if (frames > 0) {
        time_frames(renderer, view, 0, frames, "rest");
        save(framebuffer, words[3]);
#ifdef KW_MAX_CLIP_PLANES
        view.moving = true;
#endif
        time_frames(renderer, view, 1, frames, "motion");
    }
    printf("\"moving_a_point\": %g}\n", time_moving_a_point(renderer, model));
    kw_renderer_destroy(renderer);
    kw_context_destroy(context);
    kw_model_destroy(model);
    return 0;
}
