// How the model is drawn, and how finely.
#include "app.h"

static void draw_tessellation(viewport *v)
{
    static const char *const modes[] = {"to a pixel error", "a fixed level"}, *const spacings[] = {
                                                                                  "equal",
                                                                                  "fractional even",
                                                                                  "fractional odd"};
    kw_view *view = &v->view;
    int mode = view->level > 0, spacing = (int)view->spacing;
    if (ui_choice("Triangles", &mode, modes, COUNT_OF(modes)))
        view->level = 4 * mode;
    if (view->level > 0)
        ui_count("Level", &view->level, 1, 64, "%d in each span");
    else if (ui_slider("Pixel error", &view->pixel_error, (kw_interval){0.05, 50}, "%.2f", true))
        view->pixel_error = kw_clamp(view->pixel_error, 0.01, 1000);
    ui_choice("Spacing", &spacing, spacings, COUNT_OF(spacings));
    view->spacing = (kw_spacing)spacing;
    ui_check("Wireframe", &view->wireframe);
    ui_same_line();
    bool by_level = view->colouring == KW_COLOUR_LEVEL, frozen = view->frozen.distance > 0;
    if (ui_check("Colour by level", &by_level)) {
        view->colouring = by_level ? KW_COLOUR_LEVEL : v->home.colouring;
        view->range = (kw_interval){0, 0};
    }
    if (ui_check("Freeze the camera", &frozen))
        view->frozen = frozen ? view->camera : (kw_camera){0};
    ui_tip("Keeps the triangles as they are now, while you look at them from elsewhere");
    ui_figure("Drawn", "%zu triangles", v->frame.triangles);
    ui_figure("Frame", "%.1f ms, %zu draw calls", 1e3 * v->seconds, v->frame.draw_calls);
    ui_figure("Device", "%s", kw_renderer_device(v->renderer));
}

static void draw_colours(viewport *v)
{
    static const char *const colourings[] =
        {"height", "glaze", "Gaussian curvature", "mean curvature", "residual",
         "normal", "level", "zebra stripes",      "standard error", "own colours"},
                             *const maps[] = {"automatic", "lagoon", "ember", "grey", "balance"};
    kw_view *view = &v->view;
    int colouring = (int)view->colouring, map = (int)view->colour_map;
    if (ui_choice("Colour by", &colouring, colourings, COUNT_OF(colourings)))
        view->range = (kw_interval){0, 0};
    ui_choice("Map", &map, maps, COUNT_OF(maps));
    view->colouring = (kw_colouring)colouring;
    view->colour_map = (kw_colour_map)map;
    double stretch = v->frame.z_scale;
    if (ui_number("Scale of z", &stretch, "%.3g") && stretch >= 0) {
        view->z_scale = stretch;
        viewport_frame_all(v);
    }
    ui_tip("1 is true scale, and 0 chooses one");
    bool dark = view->background == KW_BACKGROUND_DARK;
    ui_check("Contours", &view->contours);
    ui_same_line();
    ui_check("Edges", &view->edges);
    ui_check("Knot lines", &view->knot_lines);
    ui_check("Control net", &view->control_net);
    if (ui_check("Axes", &view->axes))
        viewport_frame_all(v);
    ui_check("Orthographic", &view->camera.orthographic);
    if (ui_check("Dark background", &dark))
        view->background = dark ? KW_BACKGROUND_DARK : KW_BACKGROUND_LIGHT;
}

void panel_view(app *a)
{
    if (ui_section("Tessellation", true))
        draw_tessellation(&a->viewport);
    if (ui_section("Appearance", true))
        draw_colours(&a->viewport);
}
