// The vase under the pointer turns to gold, and a click prints the exact point on it.
#include "window.h"

#include <knotwork/pick.h>

// GLFW gives the pointer in screen units, of which a pixel may be a fraction. With no pointer over
// the window, it is the middle.
static kw_vec2 pointer(const window *w)
{
    kw_vec2 at;
    int width, height;
    if (w->frames_left > 0 || !glfwGetWindowAttrib(w->glfw, GLFW_HOVERED))
        return (kw_vec2){w->width / 2.0, w->height / 2.0};
    glfwGetCursorPos(w->glfw, &at.x, &at.y);
    glfwGetWindowSize(w->glfw, &width, &height);
    return (kw_vec2){at.x * w->width / width, at.y * w->height / height};
}

static void print(const kw_pick *pick)
{
    const kw_vec3 p = pick->point, n = pick->normal;
    printf(
        "%s vase, face %zu at (%.6f, %.6f): point (%.6f, %.6f, %.6f), normal (%.3f, %.3f, %.3f)\n",
        (const char *)kw_object_user_data(pick->object), pick->face, pick->u, pick->v, p.x, p.y,
        p.z, n.x, n.y, n.z);
}

int main(int count, char **words)
{
    static char names[][8] = {"left", "middle", "right"};
    window w = window_open("Picking", count, words);
    kw_object *vase = add_vase(w.scene);
    for (int k = 0; k < 3; k++) {
        if (k > 0)
            check(kw_scene_add_instance(w.scene, vase, &vase, &error));
        check(kw_object_set_transform(
            vase, kw_transform_translation((kw_vec3){1.5 * (k - 1), 0, 0}), &error));
        kw_object_set_user_data(vase, names[k]);
    }

    const kw_material clay = kw_material_preset(KW_PRESET_CLAY),
                      gold = kw_material_preset(KW_PRESET_GOLD);
    kw_view view = kw_view_defaults();
    view.camera.elevation = 20;
    view.material = &clay;
    bool was_down = false;
    do {
        kw_pick pick;
        check(kw_renderer_pick(w.renderer, &view, w.width, w.height, pointer(&w), &pick, &error));
        for (size_t k = 0; k < 3; k++) {
            kw_object *object = kw_scene_object(w.scene, k);
            check(kw_object_set_material(object, object == pick.object ? &gold : NULL, &error));
        }
        const bool down = glfwGetMouseButton(w.glfw, GLFW_MOUSE_BUTTON_LEFT) || w.frames_left == 1;
        if (pick.object && down && !was_down)
            print(&pick);
        was_down = down;
        check(kw_renderer_draw(w.renderer, &view, w.width, w.height, NULL, &error));
    } while (window_next(&w));
    window_close(&w);
    return 0;
}
