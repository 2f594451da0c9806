#include "parsers.h"

#include "common/vec.h"
#include "settings.h"
#include "values.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

bool as_switch(const char *text, void *field)
{
    (void)text;
    *(bool *)field = true;
    return true;
}

bool as_off(const char *text, void *field)
{
    (void)text;
    *(bool *)field = false;
    return true;
}

bool as_text(const char *text, void *field)
{
    *(const char **)field = text;
    return *text != '\0';
}

bool as_later(const char *text, void *field)
{
    (void)field;
    return *text != '\0';
}

bool as_texts(const char *text, void *field)
{
    text_list *list = field;
    return as_text(text, &list->items[list->count++]);
}

bool as_positive(const char *text, void *field)
{
    return read_positive(text, field);
}

bool as_not_negative(const char *text, void *field)
{
    return read_numbers(text, 1, 1, field) && *(double *)field >= 0;
}

bool as_ordinal(const char *text, void *field)
{
    return read_whole(text, 1, INT_MAX, field);
}

bool as_level(const char *text, void *field)
{
    return read_whole(text, 1, KW_MAX_LEVEL, field);
}

bool as_size(const char *text, void *field)
{
    return read_pair(text, 1, KW_MAX_IMAGE_SIDE, field);
}

bool as_degree(const char *text, void *field)
{
    return read_pair(text, 1, KW_MAX_DEGREE, field);
}

bool as_counts(const char *text, void *field)
{
    return read_pair(text, 2, INT_MAX, field);
}

bool as_net(const char *text, void *field)
{
    int pair[2] = {0};
    const bool valid = as_counts(text, pair);
    for (int d = 0; d < 2; d++)
        ((size_t *)field)[d] = (size_t)pair[d];
    return valid;
}

bool as_smoothing(const char *text, void *field)
{
    *(double *)field = KW_SMOOTH_AUTO;
    return strcmp(text, "auto") == 0 || as_not_negative(text, field);
}

bool as_layout(const char *text, void *field)
{
    pipeline_request *r = field;
    int index;
    const bool valid = read_choice(text, LAYOUTS, &index);
    r->revolution = index == 3;
    r->read.layout = r->revolution ? KW_LAYOUT_CLOUD : (kw_layout)(KW_LAYOUT_HEIGHTS + index);
    return valid;
}

bool as_unit(const char *text, void *field)
{
    return as_text(text, field) && (kw_unit_millimetres(text) > 0 || strcmp(text, "deg") == 0);
}

bool as_date_order(const char *text, void *field)
{
    int index;
    const bool valid = read_choice(text, DATE_ORDERS, &index);
    *(kw_date_order *)field = valid ? (kw_date_order)(KW_DATES_DMY + index) : KW_DATES_AUTO;
    return valid;
}

bool as_region(const char *text, void *field)
{
    double ends[4];
    for (int k = 0; k < 4; k++) {
        char one[64];
        const size_t length = strcspn(text, ",");
        snprintf(one, sizeof one, "%.*s", (int)length, text);
        if (length >= sizeof one || (text[length] == ',') != (k < 3) ||
            !(read_numbers(one, 1, 1, &ends[k]) || kw_date_parse(one, KW_DATES_AUTO, &ends[k])))
            return false;
        text += length + (k < 3);
    }
    kw_interval *region = field;
    region[0] = (kw_interval){ends[0], ends[1]};
    region[1] = (kw_interval){ends[2], ends[3]};
    return ends[0] < ends[1] && ends[2] < ends[3];
}

bool as_rational(const char *text, void *field)
{
    int index = KW_RATIONAL_YES;
    const bool valid = !text || read_choice(text, "no|yes|algebraic", &index);
    *(kw_rational *)field = (kw_rational)index;
    return valid;
}

bool as_order(const char *text, void *field)
{
    bool unordered;
    const bool valid = as_yes_or_no(text, &unordered);
    *(kw_order *)field = unordered ? KW_ORDER_NONE : KW_ORDER_GIVEN;
    return valid;
}

bool as_streaming(const char *text, void *field)
{
    bool always;
    const bool valid = as_yes_or_no(text, &always);
    *(streaming *)field = always ? STREAM_ALWAYS : STREAM_NEVER;
    return valid;
}

bool as_closure(const char *text, void *field)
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

bool as_camera(const char *text, void *field)
{
    kw_camera *camera = field;
    int view;
    if (read_choice(text, VIEWS, &view)) {
        camera->azimuth = view < 4 ? 90 * view : 0;
        camera->elevation = view < 4 ? 0 : view == 4 ? 90 : -90;
        camera->orthographic = true;
        return true;
    }
    double angles[2] = {0};
    const bool valid = read_numbers(text, 2, 2, angles) && fabs(angles[1]) <= 90;
    camera->azimuth = angles[0];
    camera->elevation = angles[1];
    return valid;
}

static bool read_number_or_date(const char *text, double *value)
{
    return read_numbers(text, 1, 1, value) || kw_date_parse(text, KW_DATES_AUTO, value);
}

bool read_clip(const char *text, asked_clip *clip)
{
    double n[4];
    if (read_numbers(text, 4, 4, n)) {
        *clip = (asked_clip){{n[0], n[1], n[2]}, n[3], false};
        return fabs(n[0]) + fabs(n[1]) + fabs(n[2]) > 0;
    }
    const int axis = (text[0] | ' ') - 'x';
    if (axis < 0 || axis > 2)
        return false;
    const char *relation = text + 1 + strspn(text + 1, " ");
    const double side = *relation == '>' ? -1 : 1;
    *clip = (asked_clip){{side * (axis == 0), side * (axis == 1), side * (axis == 2)},
                         NAN,
                         !*relation || *relation == '='};
    if (!*relation)
        return true;
    const bool valid = strchr("=<>", *relation) && read_number_or_date(relation + 1, &clip->level);
    clip->level *= side;
    return valid;
}

bool as_parameter(const char *text, void *field)
{
    vec2_list *list = field;
    double at[2] = {NAN, NAN};
    char first[64];
    const size_t length = strcspn(text, ",");
    snprintf(first, sizeof first, "%.*s", (int)length, text);
    const bool valid = length < sizeof first && read_number_or_date(first, &at[0]) &&
                       (!text[length] || read_number_or_date(text + length + 1, &at[1]));
    list->items[list->count++] = (kw_vec2){at[0], at[1]};
    return valid;
}

bool as_number(const char *text, void *field)
{
    return read_numbers(text, 1, 1, field);
}

bool as_vector(const char *text, void *field)
{
    double v[3] = {0};
    const bool valid = read_numbers(text, 3, 3, v);
    *(kw_vec3 *)field = (kw_vec3){v[0], v[1], v[2]};
    return valid && fmax(fabs(v[0]), fmax(fabs(v[1]), fabs(v[2]))) <= KW_MAX_COORDINATE;
}

bool as_direction(const char *text, void *field)
{
    int axis;
    if (!read_choice(text, "x|y|z", &axis))
        return as_vector(text, field) && kw_length(*(kw_vec3 *)field) > 0;
    *(kw_vec3 *)field = (kw_vec3){axis == 0, axis == 1, axis == 2};
    return true;
}

static bool read_sizes(const char *text, int least, int most, double *sizes)
{
    bool valid = read_numbers(text, least, most, sizes);
    for (int k = 0; k < most; k++)
        valid = valid && sizes[k] >= 0;
    return valid;
}

bool as_two_sizes(const char *text, void *field)
{
    const double *sizes = field;
    return read_sizes(text, 2, 2, field) && sizes[0] > 0 && sizes[1] > 0;
}

bool as_radii(const char *text, void *field)
{
    double *radii = field;
    const bool valid = read_sizes(text, 1, 2, radii);
    radii[1] = strchr(text, ',') ? radii[1] : radii[0];
    return valid && radii[0] > 0 && radii[1] > 0;
}

bool as_scales(const char *text, void *field)
{
    double *scales = field;
    scales[0] = 1;
    return strchr(text, ',') ? read_sizes(text, 2, 2, scales) : read_sizes(text, 1, 1, scales + 1);
}

bool as_factors(const char *text, void *field)
{
    factor_list *f = field;
    *f = (factor_list){.count = 1};
    for (const char *c = text; *c; c++)
        f->count += *c == ',';
    return read_numbers(text, 1, 3, f->values) &&
           kw_point_in_range((kw_vec3){f->values[0], f->values[1], f->values[2]});
}

bool as_rotation(const char *text, void *field)
{
    rotation *r = field;
    *r = (rotation){0};
    const char *axis = *text && text[1] && strchr("=:,", text[1]) ? strchr("xyz", *text) : NULL;
    if (!axis && strchr(text, ','))
        return as_vector(text, &r->angles);
    double angle = 0;
    const bool valid = read_numbers(axis ? text + 2 : text, 1, 1, &angle) && kw_in_range(angle);
    *(!axis          ? &r->angle
      : *axis == 'x' ? &r->angles.x
      : *axis == 'y' ? &r->angles.y
                     : &r->angles.z) = angle;
    return valid;
}

bool as_foot(const char *text, void *field)
{
    double sizes[3] = {0};
    const bool valid = read_sizes(text, 1, 3, sizes);
    *(kw_foot *)field = (kw_foot){sizes[0], sizes[1], sizes[2]};
    return valid;
}

bool as_flutes(const char *text, void *field)
{
    return read_whole(text, 0, KW_MAX_FLUTES, field);
}

bool as_yes_or_no(const char *text, void *field)
{
    int index = 1;
    const bool valid = !text || read_choice(text, "no|yes", &index);
    *(bool *)field = index == 1;
    return valid;
}

bool as_colour(const char *text, void *field)
{
    return kw_colour_parse(text, field);
}

bool as_colouring(const char *text, void *field)
{
    int index;
    const bool valid = read_choice(text, COLOURINGS, &index);
    *(kw_colouring *)field = (kw_colouring)(KW_COLOUR_HEIGHT + index);
    return valid;
}

bool as_colour_map(const char *text, void *field)
{
    int index;
    const bool valid = read_choice(text, COLOUR_MAPS, &index);
    *(kw_colour_map *)field = (kw_colour_map)(KW_MAP_LAGOON + index);
    return valid;
}

bool as_range(const char *text, void *field)
{
    double ends[2] = {0};
    const bool valid = read_numbers(text, 2, 2, ends);
    *(kw_interval *)field = (kw_interval){ends[0], ends[1]};
    return valid && ends[0] < ends[1];
}

bool as_aspect(const char *text, void *field)
{
    int index;
    if (read_choice(text, "auto|equal", &index)) {
        *(double *)field = index == 0 ? 0 : KW_ASPECT_EQUAL;
        return true;
    }
    char first[64];
    const size_t length = strcspn(text, ":");
    double x, y;
    snprintf(first, sizeof first, "%.*s", (int)length, text);
    if (!text[length] || !read_positive(first, &x) || !read_positive(text + length + 1, &y))
        return false;
    *(double *)field = x / y;
    return x / y > 0;
}

bool as_contours(const char *text, void *field)
{
    kw_view *view = field;
    view->contours = true;
    return !text || read_positive(text, &view->contour_step);
}

bool as_level_number(const char *text, void *field)
{
    return read_whole(text, 0, INT_MAX, field);
}

bool as_segments(const char *text, void *field)
{
    return read_pair(text, 1, INT_MAX, field);
}

bool as_two_bounds(const char *text, void *field)
{
    return read_sizes(text, 1, 2, field);
}

// Sets a bit for each of the choices that the text lists.
static bool read_bits(const char *text, const char *choices, unsigned *bits)
{
    for (const char *at = text;; at += strcspn(at, ",") + 1) {
        char word[32];
        int index;
        snprintf(word, sizeof word, "%.*s", (int)strcspn(at, ","), at);
        if (!read_choice(word, choices, &index))
            return false;
        *bits |= 1U << index;
        if (!strchr(at, ','))
            return true;
    }
}

bool as_shape(const char *text, void *field)
{
    return read_bits(text, SHAPES, field);
}

bool as_extras(const char *text, void *field)
{
    return read_bits(text, EXTRAS, field);
}

bool as_log(const char *text, void *field)
{
    unsigned *bits = field;
    *bits = 0;
    return read_bits(text, "x|y|z|none", bits) && *bits <= KW_LOG_NONE;
}

bool as_line(const char *text, void *field)
{
    kw_fit_options *options = field;
    options->shape |= KW_SHAPE_POSITIVE;
    return read_numbers(text, 1, 2, options->above);
}

bool as_comb(const char *text, void *field)
{
    *(double *)field = 1;
    return !text || read_positive(text, field);
}

// Defines the reader of an enumeration whose names are listed in order.
#define CHOICE(reader, names, type)                                                                \
    bool reader(const char *text, void *field)                                                     \
    {                                                                                              \
        int index = 0;                                                                             \
        const bool valid = read_choice(text, names, &index);                                       \
        *(type *)field = (type)index;                                                              \
        return valid;                                                                              \
    }

CHOICE(as_metric, METRICS, kw_metric)
CHOICE(as_norm, NORMS, kw_norm)
CHOICE(as_method, METHODS, curve_method)
CHOICE(as_frames, FRAMES, kw_frames)
CHOICE(as_material, MATERIALS, kw_preset)
CHOICE(as_background, BACKGROUNDS, kw_background)
CHOICE(as_spacing, SPACINGS, kw_spacing)
CHOICE(as_decimation, DECIMATIONS, kw_decimation)
CHOICE(as_piece, PIECES, kw_piece)
CHOICE(as_slopes, SLOPES, kw_slopes)
CHOICE(as_detector, DETECTORS, kw_detector)
CHOICE(as_outline, OUTLINES, kw_outline)
