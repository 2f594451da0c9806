// The widgets, in C. Sizes are in points, which are pixels on an ordinary screen.
#pragma once

#include "knotwork/base.h"

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

struct GLFWwindow;

typedef struct ui_box {
    double x, y, width, height;
} ui_box;

/// Red, green, blue and opacity, as in 0xff8800ff.
typedef uint32_t ui_colour;

enum { UI_MENU_HEIGHT = 27 };

void ui_start(struct GLFWwindow *window);
void ui_stop(void);

/// `scale` is pixels to a point. The mouse is in points, and `buttons` has a bit for each.
void ui_begin_frame(kw_vec2 size, double scale, kw_vec2 mouse, unsigned buttons, double wheel);
void ui_end_frame(void);
void ui_give_key(struct GLFWwindow *window, int key, int action);
void ui_give_character(unsigned character);

/// Whether any widget is being dragged or typed in; whether one is typed in; whether a menu or a
/// dialog is open.
bool ui_is_busy(void);
bool ui_is_typing(void);
bool ui_has_popup(void);

void ui_begin_panel(const char *name, ui_box box, bool padded);
void ui_end_panel(void);
bool ui_begin_menu_bar(void);
void ui_end_menu_bar(void);
bool ui_begin_menu(const char *name);
void ui_end_menu(void);
bool ui_menu_item(const char *name, const char *shortcut, bool ticked, bool enabled);
bool ui_begin_dialog(const char *title, double width);
void ui_end_dialog(bool close);
void ui_begin_list(double height);
void ui_end_list(void);

void ui_same_line(void);
bool ui_section(const char *title, bool open);
void ui_text(ui_colour colour, const char *text);

/// A dim label, and text in the column of the widgets.
KW_PRINTF(2, 3) void ui_figure(const char *label, const char *format, ...);
void ui_tip(const char *text);

// These are true when the user has changed the value.
bool ui_button(const char *label);
bool ui_tab(const char *label, bool chosen, double width);
bool ui_list_item(const char *label);
bool ui_check(const char *label, bool *value);
bool ui_slider(const char *label, double *value, kw_interval range, const char *format,
               bool logarithmic);
bool ui_count(const char *label, int *value, int least, int most, const char *format);
bool ui_choice(const char *label, int *index, const char *const *names, int count);
bool ui_colour_picker(const char *label, kw_colour *colour);

/// The value changes when typing ends.
bool ui_number(const char *label, double *value, const char *format);
bool ui_field(const char *label, char *text, size_t size, const char *hint);

/// One that takes the keyboard. The text changes at once, and it is true on Enter.
bool ui_prompt(char *text, size_t size, bool take_focus);
void ui_progress(double fraction, const char *text);

/// What the mouse does on a canvas.
typedef struct ui_pointer {
    kw_vec2 at, moved;
    double wheel;
    bool over, held;            // it is over the canvas; a drag that began there goes on
    bool pressed, double_click; // the left button, just now
    bool left, other, shift;
} ui_pointer;

/// Leaves room to draw in.
ui_box ui_space(double height);

/// Fills the panel. Drawing is clipped to it.
ui_pointer ui_canvas(ui_box box);
void ui_line(const kw_vec2 *points, int count, ui_colour colour, double width);
void ui_dot(kw_vec2 centre, double radius, bool square, ui_colour fill, ui_colour edge);
void ui_fill(ui_box box, ui_colour colour);

/// The corners are those at the texture's (0, 0), (1, 0), (1, 1) and (0, 1).
void ui_picture(unsigned texture, const kw_vec2 corners[4], ui_colour tint);

/// `align` is the share of the text's size that lies before the place.
void ui_label(kw_vec2 at, kw_vec2 align, ui_colour colour, ui_colour ground, const char *text);

#define UI_INK 0xe8eaeeffU
#define UI_DIM 0x9aa1adffU
#define UI_GOOD 0x8fd6a8ffU
#define UI_WARN 0xffbd52ffU
#define UI_BAD 0xff8a80ffU

#ifdef __cplusplus
}
#endif
