// A thousand vases that turn and bob, from one upload.
#include "window.h"

#include <math.h>

enum { COLUMNS = 40, ROWS = 25 };

static kw_transform pose(size_t index, double time)
{
    const size_t column = index % COLUMNS, row = index / COLUMNS;
    const double x = 2.2 * (double)column, y = 2.2 * (double)row, wave = 0.12 * (x + y) - 2 * time;
    const kw_transform lean =
        kw_transform_rotation((kw_axis){{0, 0, 1}, {1, -1, 0}}, 25 * cos(wave));
    return kw_transform_then(lean, kw_transform_translation((kw_vec3){x, y, 2 * sin(wave)}));
}

static void move_all(const window *w)
{
    for (size_t k = 0; k < kw_scene_object_count(w->scene); k++)
        check(kw_object_set_transform(kw_scene_object(w->scene, k), pose(k, w->time), &error));
}

int main(int count, char **words)
{
    window w = window_open("A thousand instances", count, words);
    kw_object *vase = add_vase(w.scene);
    for (int k = 0; k < COLUMNS * ROWS; k++) {
        kw_material glaze = kw_material_preset(KW_PRESET_GLAZE);
        glaze.colour = (kw_colour){(unsigned char)(30 + 5 * (k % COLUMNS)), 110,
                                   (unsigned char)(220 - 7 * (k / COLUMNS))};
        if (k > 0)
            check(kw_scene_add_instance(w.scene, vase, &vase, &error));
        check(kw_object_set_material(vase, &glaze, &error));
    }

    // Once it is aimed, the camera stands still while the objects move.
    kw_view view = kw_view_defaults();
    move_all(&w);
    check(kw_renderer_aim(w.renderer, &view, w.width, w.height, &error));
    kw_frame_report report;
    do {
        move_all(&w);
        check(kw_renderer_draw(w.renderer, &view, w.width, w.height, &report, &error));
    } while (window_next(&w));
    printf("%zu objects in %zu bytes, and %zu more for their transforms and materials\n",
           kw_scene_object_count(w.scene), report.buffer_bytes, report.instance_bytes);
    window_close(&w);
    return 0;
}
