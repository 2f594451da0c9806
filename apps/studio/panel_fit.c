// The settings of a fit or a formula. Each is a flag of the command that makes the model.
#include "app.h"

#include <stdlib.h>
#include <string.h>

// An empty field leaves the flag out. True if it was given a value.
static bool flag_field(recipe *r, const char *label, const char *flag, const char *hint)
{
    char text[200];
    snprintf(text, sizeof text, "%s", recipe_value(r, flag) ? recipe_value(r, flag) : "");
    if (!ui_field(label, text, sizeof text, hint))
        return false;
    recipe_set(r, flag, *text ? text : NULL);
    return *text;
}

// The first choice leaves the flag out.
static void flag_choice(recipe *r, const char *label, const char *flag, const char *const *names,
                        const char *const *values, int count)
{
    int index = count - 1;
    while (index > 0 &&
           !(recipe_value(r, flag) && strcmp(recipe_value(r, flag), values[index]) == 0))
        index--;
    if (ui_choice(label, &index, names, count))
        recipe_set(r, flag, index > 0 ? values[index] : NULL);
}

static void flag_switch(recipe *r, const char *label, const char *flag)
{
    bool on = recipe_value(r, flag) != NULL;
    if (ui_check(label, &on))
        recipe_set(r, flag, on ? "" : NULL);
}

static void draw_degree_and_size(recipe *r, const char *label, const char *flag)
{
    int degree =
        recipe_value(r, "--degree") ? (int)strtol(recipe_value(r, "--degree"), NULL, 10) : 3;
    if (ui_count("Degree", &degree, 1, 7, "%d"))
        recipe_set(r, "--degree", degree == 3 ? NULL : kw_number_format(degree).text);
    if (flag_field(r, label, flag, "automatic, or 40x30"))
        recipe_set(r, "--tolerance", NULL);
    if (flag_field(r, "Tolerance", "--tolerance", "the largest error"))
        recipe_set(r, flag, NULL);
}

static void draw_formula(recipe *r)
{
    char text[WORD_SIZE];
    memcpy(text, r->words[1], sizeof text);
    if (ui_field("#formula", text, sizeof text, "sin(x) * cos(y)") && *text)
        strncpy(r->words[1], text, WORD_SIZE);
    ui_text(UI_DIM, "One in x and y; or three in u and v, or in t, with commas between.");
    static const char *const labels[] = {"x", "y", "u", "v", "t"}, *const flags[] = {"--x", "--y",
                                                                                     "--u", "--v",
                                                                                     "--t"};
    for (int k = 0; k < COUNT_OF(flags); k++)
        flag_field(r, labels[k], flags[k], k < 2 ? "-5:5" : "0:2*pi");
    draw_degree_and_size(r, "Segments", "--segments");
    flag_switch(r, "Rational", "--rational");
}

static void draw_smoothing(recipe *r)
{
    static const char *const names[] = {"as the data needs", "cross-validated", "fixed", "none"},
                             *const values[] = {NULL, "auto", "1e-6", "0"};
    const char *given = recipe_value(r, "--smooth");
    double amount = given ? strtod(given, NULL) : 0;
    int mode = !given ? 0 : strcmp(given, "auto") == 0 ? 1 : amount > 0 ? 2 : 3;
    if (ui_choice("Smoothing", &mode, names, COUNT_OF(names)))
        recipe_set(r, "--smooth", values[mode]);
    double power = log10(amount);
    if (amount > 0 && ui_slider("Amount", &power, (kw_interval){-12, 0}, "10^%.1f", false)) {
        char text[32];
        snprintf(text, sizeof text, "%.2g", pow(10, power));
        recipe_set(r, "--smooth", text);
    }
}

static void draw_method(recipe *r)
{
    static const char *const
        kinds[] = {"as they seem", "heights", "a matrix", "a cloud", "a turned shape"},
        *const kind_words[] = {"", "height", "matrix", "cloud", "revolution"},
        *const methods[] = {"spline", "catmull-rom", "hermite", "b-spline", "genetic"},
        *const norms[] = {"least squares", "L1: ignore outliers", "least maximum"},
        *const norm_words[] = {"", "l1", "linf"}, *const shapes[] = {"any", "positive", "monotone"};
    flag_choice(r, "Data are", "--as", kinds, kind_words, COUNT_OF(kinds));
    flag_field(r, "Columns", "--columns", "x,y,z by name or number");
    flag_choice(r, "Method", "--method", methods, methods, COUNT_OF(methods));
    flag_choice(r, "Error", "--norm", norms, norm_words, COUNT_OF(norms));
    flag_choice(r, "Shape", "--shape", shapes, shapes, COUNT_OF(shapes));
    draw_degree_and_size(r, "Net", "--net");
    draw_smoothing(r);
    flag_switch(r, "Rational", "--rational");
    ui_same_line();
    flag_switch(r, "Untrimmed", "--no-trim");
}

// Each line of a report has its label in the first ten columns.
static void draw_report(const char *report)
{
    while (*report) {
        const int length = (int)strcspn(report, "\n");
        char label[10];
        snprintf(label, sizeof label, "%.9s", report);
        const char *text = report + 10,
                   *file = strncmp(label, "read", 4) == 0 ? strstr(text, ": ") : NULL;
        text = file && file < report + length ? file + 2 : text;
        // A line that wraps by itself may break at a decimal point.
        const char *comma =
            length > 10 && strncmp(label, "error", 5) == 0 ? strstr(text, ", ") : NULL;
        if (comma && comma < report + length) {
            ui_figure(label, "%.*s", (int)(comma - text), text);
            text = comma + 2;
            label[0] = 0;
        }
        if (length > 10)
            ui_figure(label, "%.*s", (int)(report + length - text), text);
        report += length + (report[length] == '\n');
    }
}

static void draw_shaping(app *a)
{
    document *d = &a->session->document;
    bool lattice = d->lattice[0] > 0;
    ui_check("Control points", &a->viewport.view.control_net);
    ui_tip("Shows the net, whose points can be dragged");
    ui_same_line();
    if (ui_check("Lattice", &lattice)) {
        document_set_lattice(d, (const int[]){3 * lattice, 3 * lattice, 2 * lattice});
        viewport_frame_all(&a->viewport);
        kw_camera_zoom(&a->viewport.view.camera, lattice && !a->viewport.view.axes ? 0.7 : 1);
    }
    ui_tip("A cage whose points bend the whole model");
    int size[3] = {d->lattice[0], d->lattice[1], d->lattice[2]};
    for (int k = 0; k < 3 && lattice; k++)
        if (ui_count((const char *[]){"Along x", "Along y", "Along z"}[k], &size[k], 2,
                     MOST_LATTICE, "%d"))
            document_set_lattice(d, size);
    if (d->move_count > 0 && ui_button("Put all points back")) {
        document_drop_moves(d, true);
        document_drop_moves(d, false);
    }
}

void panel_fit(app *a)
{
    session *s = a->session;
    recipe *r = &s->document.recipe;
    const recipe before = *r;
    kw_view *view = &a->viewport.view;
    const bool reads = strcmp(r->words[0], "fit") == 0 || strcmp(r->words[0], "convert") == 0;
    if (strcmp(r->words[0], "plot") == 0 && ui_section("Formula", true))
        draw_formula(r);
    if (reads && (s->result.samples || s->is_new) && ui_section("Method", true))
        draw_method(r);
    // Another net has other control points.
    if (!recipe_equals(r, &before))
        document_drop_moves(&s->document, false);
    if (s->is_new)
        return;
    if (ui_section("Result", true)) {
        bool residuals = view->colouring == KW_COLOUR_RESIDUAL;
        if (s->result.samples) {
            ui_check("Data points", &view->data_points);
            ui_same_line();
        }
        if (s->result.samples && ui_check("Residuals", &residuals))
            view->colouring = residuals ? KW_COLOUR_RESIDUAL : KW_COLOUR_HEIGHT;
        draw_report(s->result.report);
    }
    if (ui_section("Shape it by hand", true))
        draw_shaping(a);
}
