// A pond whose control points move in every frame. Only they are uploaded.
#include "window.h"

#include <math.h>

enum { SIDE = 48, DEGREE = 3 };

static void ripple(kw_vec3 net[SIDE][SIDE], double time)
{
    for (int i = 0; i < SIDE; i++)
        for (int j = 0; j < SIDE; j++) {
            const double x = 20.0 * i / (SIDE - 1) - 10, y = 20.0 * j / (SIDE - 1) - 10,
                         r = hypot(x, y);
            net[i][j] = (kw_vec3){x, y, 2 * cos(1.6 * r - 4 * time) / (1 + 0.1 * r * r)};
        }
}

static kw_object *add_pond(kw_scene *scene, const kw_vec3 *net)
{
    double knots[SIDE + DEGREE + 1];
    for (int k = 0; k <= SIDE + DEGREE; k++)
        knots[k] = fmin(fmax(k - DEGREE, 0), SIDE - DEGREE);
    kw_surface *surface;
    kw_model *model;
    kw_object *pond;
    check(kw_surface_create(
        &(kw_surface_def){{DEGREE, DEGREE}, {SIDE, SIDE}, {knots, knots}, .points = net}, &surface,
        &error));
    check(kw_model_create(&model, &error));
    check(kw_model_add_surface(model, surface, "pond", &error));
    check(kw_scene_add(scene, model, &pond, &error));
    kw_model_destroy(model);
    return pond;
}

int main(int count, char **words)
{
    static kw_vec3 net[SIDE][SIDE];
    window w = window_open("A surface that moves", count, words);
    ripple(net, 0);
    kw_object *pond = add_pond(w.scene, net[0]);
    kw_view view = kw_view_defaults();
    view.range = (kw_interval){-1.5, 1.5};
    kw_frame_report report;
    do {
        ripple(net, w.time);
        check(kw_object_move_points(pond, 0, net[0], (size_t)SIDE * SIDE, &error));
        check(kw_renderer_draw(w.renderer, &view, w.width, w.height, &report, &error));
    } while (window_next(&w));
    printf("%zu bytes were uploaded for the last frame\n", report.uploaded_bytes);
    window_close(&w);
    return 0;
}
