// One table of what the menus and the keys do.
#include "app.h"

#include <stdlib.h>
#include <string.h>

// A key is a character, or one of these added to GLFW's name for it.
enum { KEY = 1 << 16, CONTROL = 3 << 16, CONTROL_SHIFT = 7 << 16 };

typedef struct action {
    const char *menu, *name, *shortcut; // with no menu, it is only listed
    int key;
    void (*act)(app *a, int value);
    int value;
} action;

static void open_dialog(app *a, int kind)
{
    dialog_open(a, (dialog_kind)kind);
}

static void depart(app *a, int to)
{
    app_depart(a, (departure){.to = (unsigned)to});
}

static void save(app *a, int value)
{
    (void)value;
    session *s = a->session;
    if (s->document.path[0])
        session_save(s, s->document.path);
    else
        dialog_open(a, DIALOG_SAVE);
}

static void export(app *a, int picture)
{
    dialog_export(a, picture                                     ? ".png"
                     : document_is_vessel(&a->session->document) ? ".3mf"
                                                                 : ".stl");
}

static void undo(app *a, int way)
{
    a->session->notice = (kw_error){0};
    session_undo(a->session, way);
}

static void copy_command(app *a, int value)
{
    (void)value;
    char *text = NULL;
    size_t size;
    FILE *stream = open_memstream(&text, &size);
    if (!stream)
        return;
    document_print_command(&a->session->document, "model.json", stream);
    fclose(stream);
    glfwSetClipboardString(a->window, text);
    session_tell(a->session, "Copied the command that makes this model");
    free(text);
}

static void remove_point(app *a, int value)
{
    (void)value;
    if (profile_remove(&a->session->document.profile, a->editor.selected))
        a->editor.selected = -1;
}

static void frame_all(app *a, int reset)
{
    if (reset)
        a->viewport.view = a->viewport.home;
    viewport_frame_all(&a->viewport);
    a->editor.zoom = 0;
}

static void look_from(app *a, int side)
{
    kw_camera *camera = &a->viewport.view.camera;
    camera->azimuth = side < 4 ? 90 * side : 0;
    camera->elevation = side < 4 ? 0 : side == 4 ? 90 : -90;
    viewport_frame_all(&a->viewport);
}

static void orbit(app *a, int way)
{
    kw_camera_orbit(&a->viewport.view.camera, abs(way) == 1 ? 5 * way : 0,
                    abs(way) == 2 ? 2.5 * way : 0);
}

static void zoom(app *a, int way)
{
    kw_camera_zoom(&a->viewport.view.camera, pow(1.15, way));
}

static void refine(app *a, int way)
{
    kw_view *view = &a->viewport.view;
    if (way == 0)
        view->level = view->level > 0 ? 0 : 4;
    else
        viewport_refine(view, pow(2, way));
}

static void next_colouring(app *a, int value)
{
    (void)value;
    kw_view *view = &a->viewport.view;
    view->colouring = (view->colouring + 1) % (KW_COLOUR_OWN + 1);
    view->colouring += view->colouring == KW_COLOUR_RESIDUAL && !a->session->result.samples;
    view->range = (kw_interval){0, 0};
}

static void darken(app *a, int value)
{
    (void)value;
    kw_view *view = &a->viewport.view;
    view->background =
        view->background == KW_BACKGROUND_DARK ? KW_BACKGROUND_LIGHT : KW_BACKGROUND_DARK;
}

static void toggle(app *a, int offset)
{
    *((bool *)a + offset) ^= true;
}

static void cancel(app *a, int value)
{
    (void)value;
    a->editor.selected = -1;
    session_cancel(a->session);
}

#define SWITCH(member) toggle, (int)offsetof(app, member)

static const action actions[] = {
    {"File", "New formula", "Ctrl+N", CONTROL + 'N', depart, TO_FORMULA},
    {"File", "Open...", "Ctrl+O", CONTROL + 'O', open_dialog, DIALOG_OPEN},
    {"File", "Save", "Ctrl+S", CONTROL + 'S', save, 0},
    {"File", "Save as...", "Ctrl+Shift+S", CONTROL_SHIFT + 'S', open_dialog, DIALOG_SAVE},
    {"File", "Export...", "Ctrl+E", CONTROL + 'E', export, false},
    {"File", "Screenshot...", "Ctrl+P", CONTROL + 'P', export, true},
    {"File", "Quit", "Ctrl+Q", CONTROL + 'Q', depart, TO_EXIT},
    {"Edit", "Undo", "Ctrl+Z", CONTROL + 'Z', undo, -1},
    {"Edit", "Redo", "Ctrl+Y", CONTROL + 'Y', undo, 1},
    {NULL, NULL, NULL, CONTROL_SHIFT + 'Z', undo, 1},
    {"Edit", "Delete the point", "Delete", KEY + GLFW_KEY_DELETE, remove_point, 0},
    {NULL, NULL, NULL, KEY + GLFW_KEY_BACKSPACE, remove_point, 0},
    {"Edit", "Snap to the grid", "G", 'g', SWITCH(editor.snap)},
    {"Edit", "Copy as command", "Ctrl+Shift+C", CONTROL_SHIFT + 'C', copy_command, 0},
    {"Edit", "Cancel the fit", "Esc", KEY + GLFW_KEY_ESCAPE, cancel, 0},
    {"Camera", "Frame all", "F", 'f', frame_all, false},
    {"Camera", "First view", "R", 'r', frame_all, true},
    {"Camera", "Front", "1", '1', look_from, 0},
    {"Camera", "Right", "2", '2', look_from, 1},
    {"Camera", "Top", "3", '3', look_from, 4},
    {"Camera", "Back", "4", '4', look_from, 2},
    {"Camera", "Left", "5", '5', look_from, 3},
    {"Camera", "Bottom", "6", '6', look_from, 5},
    {"Camera", "Orthographic", "O", 'o', SWITCH(viewport.view.camera.orthographic)},
    {NULL, "Orbit", "Drag, arrows", KEY + GLFW_KEY_LEFT, orbit, 1},
    {NULL, NULL, NULL, KEY + GLFW_KEY_RIGHT, orbit, -1},
    {NULL, NULL, NULL, KEY + GLFW_KEY_DOWN, orbit, 2},
    {NULL, NULL, NULL, KEY + GLFW_KEY_UP, orbit, -2},
    {NULL, "Pan", "Right-drag", 0, NULL, 0},
    {NULL, "Zoom", "Wheel, PgUp", KEY + GLFW_KEY_PAGE_UP, zoom, 1},
    {NULL, NULL, NULL, KEY + GLFW_KEY_PAGE_DOWN, zoom, -1},
    {NULL, "Add a point", "Double-click", 0, NULL, 0},
    {NULL, "Type a slider's value", "Ctrl+click", 0, NULL, 0},
    {"Show", "Next colouring", "M", 'm', next_colouring, 0},
    {"Show", "Wireframe", "W", 'w', SWITCH(viewport.view.wireframe)},
    {"Show", "Edges", "E", 'e', SWITCH(viewport.view.edges)},
    {"Show", "Knot lines", "K", 'k', SWITCH(viewport.view.knot_lines)},
    {"Show", "Contours", "C", 'c', SWITCH(viewport.view.contours)},
    {"Show", "Control net", "N", 'n', SWITCH(viewport.view.control_net)},
    {"Show", "Data points", "P", 'p', SWITCH(viewport.view.data_points)},
    {"Show", "Axes", "A", 'a', SWITCH(viewport.view.axes)},
    {"Show", "Dark background", "B", 'b', darken, 0},
    {"Show", "Finer triangles", "+", '+', refine, 1},
    {NULL, NULL, NULL, '=', refine, 1},
    {"Show", "Coarser triangles", "-", '-', refine, -1},
    {"Show", "Level or pixel error", "L", 'l', refine, 0},
    {"Show", "Only the model", "H", 'h', SWITCH(hide_panels)},
    {"Help", "Shortcuts", "F1", KEY + GLFW_KEY_F1, open_dialog, DIALOG_SHORTCUTS},
};

static void draw_menu(app *a, const char *menu)
{
    if (!ui_begin_menu(menu))
        return;
    for (const action *c = actions; c < actions + COUNT_OF(actions); c++) {
        const bool ticked = c->act == toggle && *((bool *)a + c->value);
        if (c->menu && strcmp(c->menu, menu) == 0 &&
            ui_menu_item(c->name, c->shortcut, ticked,
                         c->act != undo || history_has(&a->session->history, c->value)))
            c->act(a, c->value);
    }
    for (int k = 0; k < PRESET_COUNT && strcmp(menu, "Presets") == 0; k++)
        if (ui_menu_item(preset_names[k], NULL, false, true))
            app_depart(a, (departure){TO_PRESET, .preset = k});
    ui_end_menu();
}

void actions_draw_menus(app *a)
{
    static const char *const menus[] = {"File", "Edit", "Presets", "Camera", "Show", "Help"};
    if (!ui_begin_menu_bar())
        return;
    for (int k = 0; k < COUNT_OF(menus); k++)
        draw_menu(a, menus[k]);
    ui_end_menu_bar();
}

void actions_obey_keys(app *a)
{
    const event e = a->event;
    const bool control = e.modifiers & (GLFW_MOD_CONTROL | GLFW_MOD_SUPER);
    int key = e.kind == EVENT_CHARACTER ? e.code | (e.code >= 'A' && e.code <= 'Z' ? ' ' : 0) : -1;
    if (e.kind == EVENT_KEY && e.action != GLFW_RELEASE)
        key = e.code + (!control ? KEY : e.modifiers & GLFW_MOD_SHIFT ? CONTROL_SHIFT : CONTROL);
    if (ui_is_busy() || ui_is_typing() || ui_has_popup())
        return;
    for (const action *c = actions; c < actions + COUNT_OF(actions); c++)
        if (c->act && c->key == key)
            c->act(a, c->value);
}

void actions_list(ui_box box)
{
    enum { ROWS = 21 };
    int count = 0;
    for (const action *c = actions; c < actions + COUNT_OF(actions); c++) {
        if (!c->name)
            continue;
        const kw_vec2 at = {box.x + (count < ROWS ? 0 : box.width / 2),
                            box.y + box.height / ROWS * (count % ROWS)};
        ui_label(at, (kw_vec2){0, 0}, UI_DIM, 0, c->shortcut);
        ui_label((kw_vec2){at.x + 112, at.y}, (kw_vec2){0, 0}, UI_INK, 0, c->name);
        count++;
    }
}
