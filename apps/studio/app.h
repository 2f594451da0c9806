// The state of the window, which its parts share.
#pragma once

#include "common/vec.h"
#include "document/session.h"
#include "studio.h"
#include "ui/input.h"
#include "ui/ui.h"

/// The 3D view. It is drawn into a texture, and again only when it has changed.
typedef struct viewport {
    kw_renderer *renderer;
    kw_view view, home, drawn;
    GLuint framebuffers[2], renderbuffers[3],
        texture; // to draw into, and to resolve its samples into
    int size[2];
    ui_box box;
    int revision, openings; // of the session, as the renderer has them
    bool stale, has_model, is_slow;
    double zoom; // for the first framing
    kw_projection projection;
    kw_frame_report frame;
    double seconds; // that the last frame took

    bool holding; // a control point, or a point of the lattice
    move held;    // with the offset that it had
    kw_vec3 held_point;
    kw_vec2 grip; // from the mouse to the point

    char reading[200]; // of the place under the mouse
} viewport;

/// The profile, on its grid.
typedef struct editor {
    kw_vec2 centre; // in mm
    double zoom;    // points to a mm; 0 to frame the profile
    ui_box box;
    int selected;
    bool dragging;
    kw_vec2 grip; // from the mouse to the point
    bool comb, snap;
    double snap_step, opacity;
    GLuint photograph;
    int photograph_size[2];
    char photograph_path[WORD_SIZE];
} editor;

typedef enum dialog_kind {
    DIALOG_NONE,
    DIALOG_OPEN,
    DIALOG_PHOTOGRAPH,
    DIALOG_SAVE,
    DIALOG_EXPORT,
    DIALOG_REPLACE,
    DIALOG_UNSAVED,
    DIALOG_RECOVER,
    DIALOG_SHORTCUTS,
} dialog_kind;

/// What replaces the document, once its unsaved work has been asked about.
typedef struct departure {
    enum { TO_NOWHERE, TO_EXIT, TO_FILE, TO_PRESET, TO_FORMULA } to;
    int preset;
    char path[WORD_SIZE];
} departure;

typedef struct dialogs {
    dialog_kind kind, asker; // the second is the one that a question interrupts
    int age;                 // frames since it opened, or since its field was reset

    char folder[WORD_SIZE], name[WORD_SIZE], complaint[1024];
    departure departure;
    recovery found;
    document recovered;
    void (*list_shortcuts)(ui_box box); // the actions open dialogs, so the dialogs do not call them
} dialogs;

typedef struct app {
    GLFWwindow *window;
    input input;
    event event; // of this frame
    session *session;
    viewport viewport;
    editor editor;
    dialogs dialogs;
    double scale; // pixels to a point
    int tab;
    bool hide_panels, warn, started, finished;
    double thinnest, steepest; // that print well
} app;

kw_status app_open(app *a, const studio_start *start, kw_error *error);
void app_close(app *a);

/// Takes input, updates the model, and draws.
void app_frame(app *a);

void actions_draw_menus(app *a);
void actions_obey_keys(app *a);
void actions_list(ui_box box);

void dialog_open(app *a, dialog_kind kind);
void dialog_export(app *a, const char *extension);
void dialog_draw(app *a);

/// Asks first, if there is unsaved work.
void app_depart(app *a, departure to);
void app_open_file(app *a, const char *path);

void viewport_draw(app *a, ui_box box);
void viewport_frame_all(viewport *v);
void viewport_refine(kw_view *view, double factor);
bool viewport_save_picture(app *a, const char *path);
void viewport_free(viewport *v);

/// Moves a point of the lattice or of the control net. True while one is held.
bool handles_drag(app *a, const ui_pointer *pointer);

/// Draws the lattice, and reads out what is under the mouse.
void handles_draw(app *a, const ui_pointer *pointer);

void editor_draw(app *a, ui_box box);
kw_vec2 editor_place(const editor *e, double radius, double height);
void editor_draw_ground(app *a);

/// Puts a picture behind the profile.
bool editor_take_photograph(app *a, const char *path);

void panel_design(app *a);
void panel_fit(app *a);
void panel_report(const pipeline_report *report);
void panel_remarks(const kw_notes *notes, const kw_notes *warnings);
void panel_view(app *a);

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof *(array)))

/// The last part of a path.
const char *base_name(const char *path);
