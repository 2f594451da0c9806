#include "flags.h"

#include "values.h"

#include <limits.h>
#include <math.h>
#include <string.h>

#define LAYOUTS "height|matrix"
#define PARAMETERS "uniform|chord|centripetal"

static bool as_switch(const char *text, void *field)
{
    (void)text;
    *(bool *)field = true;
    return true;
}

static bool as_text(const char *text, void *field)
{
    *(const char **)field = text;
    return *text != '\0';
}

static bool as_texts(const char *text, void *field)
{
    text_list *list = field;
    return as_text(text, &list->items[list->count++]);
}

static bool as_positive(const char *text, void *field)
{
    return read_positive(text, field);
}

static bool as_not_negative(const char *text, void *field)
{
    return read_numbers(text, 1, 1, field) && *(double *)field >= 0;
}

static bool as_ordinal(const char *text, void *field)
{
    return read_whole(text, 1, INT_MAX, field);
}

static bool as_level(const char *text, void *field)
{
    return read_whole(text, 1, KW_MAX_LEVEL, field);
}

static bool as_size(const char *text, void *field)
{
    return read_pair(text, 1, KW_MAX_IMAGE_SIDE, field);
}

static bool as_degree(const char *text, void *field)
{
    return read_pair(text, 1, KW_MAX_DEGREE, field);
}

static bool as_counts(const char *text, void *field)
{
    return read_pair(text, 2, INT_MAX, field);
}

static bool as_net(const char *text, void *field)
{
    int pair[2] = {0};
    const bool valid = as_counts(text, pair);
    for (int d = 0; d < 2; d++)
        ((size_t *)field)[d] = (size_t)pair[d];
    return valid;
}

static bool as_smoothing(const char *text, void *field)
{
    *(double *)field = KW_SMOOTH_AUTO;
    return strcmp(text, "auto") == 0 || as_not_negative(text, field);
}

static bool as_layout(const char *text, void *field)
{
    int index;
    const bool valid = read_choice(text, LAYOUTS, &index);
    *(kw_layout *)field = (kw_layout)(KW_LAYOUT_HEIGHTS + index);
    return valid;
}

static bool as_parameters(const char *text, void *field)
{
    int index;
    const bool valid = read_choice(text, PARAMETERS, &index);
    *(kw_parameters *)field = (kw_parameters)(KW_PARAMETERS_UNIFORM + index);
    return valid;
}

static bool as_closure(const char *text, void *field)
{
    int directions = 0; // one bit for each
    if (text && !read_choice(text, "none|u|v|uv", &directions))
        return false;
    for (int d = 0; d < 2; d++)
        ((kw_closure *)field)[d] = !text                 ? KW_CLOSED_IF_NEAR
                                   : directions >> d & 1 ? KW_CLOSED_ALWAYS
                                                         : KW_CLOSED_NEVER;
    return true;
}

static bool as_camera(const char *text, void *field)
{
    kw_camera *camera = field;
    double angles[2] = {0};
    const bool valid = read_numbers(text, 2, 2, angles) && fabs(angles[1]) <= 90;
    camera->azimuth = angles[0];
    camera->elevation = angles[1];
    return valid;
}

static bool as_parameter(const char *text, void *field)
{
    vec2_list *list = field;
    double at[2] = {NAN, NAN};
    const bool valid = read_numbers(text, 1, 2, at);
    list->items[list->count++] = (kw_vec2){at[0], at[1]};
    return valid;
}

#define AT(member) offsetof(settings, member)

const flag flags[] = {
    {"--output", "FILE", "write this file, in the format of its extension; may repeat",
     "a file name", as_texts, AT(outputs)},
    {"--view", NULL, "open the result in a window", NULL, as_switch, AT(open_window)},
    {"--json", NULL, "print the report as one JSON object on standard output", NULL, as_switch,
     AT(json)},

    {"--columns", "X,Y,Z[,W]", "columns of a table, by name or by number from 1; W is a weight",
     "names or numbers", as_text, AT(read.columns)},
    {"--as", LAYOUTS, "each row of a table is x, y and a height; or each cell is a height", NULL,
     as_layout, AT(read.layout)},

    {"--degree", "P[xQ]", "degree; 3 by default", "whole numbers from 1 to 31, such as 3 or 3x2",
     as_degree, AT(fit.degree)},
    {"--net", "N[xM]", "number of control points",
     "whole numbers of at least 2, such as 32 or 40x20", as_net, AT(fit.net)},
    {"--tolerance", "E", "use as few control points as keep every error within E",
     "a positive number", as_positive, AT(fit.tolerance)},
    {"--smooth", "auto|LAMBDA",
     "weight of the bending penalty; auto by default for scattered points",
     "auto, or a number that is not negative", as_smoothing, AT(fit.smoothing)},
    {"--tension", "T", "penalise slope too, to level out gaps; automatic with --smooth auto",
     "a number that is not negative", as_not_negative, AT(fit.tension)},
    {"--param", PARAMETERS, "how ordered 3D points are spaced in their parameters", NULL,
     as_parameters, AT(fit.parameters)},
    {"--closed", "[=u|v|uv|none]", "join the ends smoothly; alone, wherever they are a step apart",
     "u, v, uv or none", as_closure, AT(fit.closed)},

    {"--size", "WxH", "size of the picture or window, in pixels; 1280x960 by default",
     "a width and height from 1 to 16384, such as 1600x900", as_size, AT(size)},
    {"--level", "N", "segments per knot span; by default, enough for the picture",
     "a whole number from 1 to 1024", as_level, AT(view.level)},
    {"--z-scale", "S", "draw z at S times the scale of x; 1 is true scale", "a positive number",
     as_positive, AT(view.z_scale)},
    {"--camera", "AZ,EL", "degrees round the z axis, and above the xy plane",
     "two angles, the second from -90 to 90, such as 30,20", as_camera, AT(view.camera)},
    {"--wireframe", NULL, "draw the edges of the triangles", NULL, as_switch, AT(view.wireframe)},
    {"--plain", NULL, "the model alone, on a transparent background", NULL, as_switch,
     AT(view.plain)},

    {"--grid", "N[xM]", "sample evenly, edges included; 11x11 by default",
     "whole numbers of at least 2, such as 50 or 40x20", as_counts, AT(grid)},
    {"--at", "U[,V]", "sample at these parameters; may repeat",
     "one or two numbers, such as 0.5,0.25", as_parameter, AT(at)},
    {"--points", "FILE", "sample at the parameters in the first two columns of a table",
     "a file name", as_text, AT(points)},
    {"--surface", "K", "only this surface, counted from 1", "a whole number from 1", as_ordinal,
     AT(surface)},
    {"--curve", "K", "only this curve, counted from 1", "a whole number from 1", as_ordinal,
     AT(curve)},

    {"--help", NULL, "show this help", NULL, as_switch, AT(help)},
    {0},
};

settings settings_defaults(void)
{
    return (settings){.read = kw_read_defaults(),
                      .fit = kw_fit_defaults(),
                      .view = kw_view_defaults(),
                      .size = {1280, 960},
                      .grid = {11, 11}};
}

bool flag_listed(const char *names, const char *name)
{
    const size_t length = strlen(name);
    for (const char *at = strstr(names, name); at; at = strstr(at + 1, name))
        if (at[length] == ' ')
            return true;
    return false;
}

const char *flag_given(const settings *s, const char *names)
{
    for (int k = 0; k < s->given.count; k++)
        if (flag_listed(names, s->given.items[k]))
            return s->given.items[k];
    return NULL;
}
