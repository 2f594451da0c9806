// What a list of points, a cut or a move may be depends on the data. So one that is malformed
// becomes a value that no data can take, and the pipeline says what would have been right.
#include "resolve.h"

#include "common/try.h"
#include "flags.h"
#include "pipeline/formula.h"
#include "values.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct resolver {
    pipeline_request *request;
    pool *storage;
    kw_error *error;
} resolver;

static const char *text_of(resolver z, option id)
{
    return request_text(z.request, id, LAST_USE);
}

// What is said of u holds for v too, unless v has its own flag.
static const char *text_in(resolver z, int d, option of_u, option of_v)
{
    return d == KW_V && text_of(z, of_v) ? text_of(z, of_v) : text_of(z, of_u);
}

static size_t count_items(const char *list)
{
    size_t count = 1;
    for (; *list; list++)
        count += *list == ',';
    return count;
}

// `names` are what else the value could have been.
static kw_status take_file(resolver z, option id, const char *text, const char *names,
                           const char **file)
{
    *file = text;
    if (access(text, F_OK) == 0)
        return KW_OK;
    return KW_FAIL(z.error, KW_ERROR_ARGUMENT,
                   "%s is \"%s\"; it must be %s%snumbers with commas between, or a file of them",
                   flag_name(id), text, names, *names ? ", " : "");
}

static kw_status take_numbers(resolver z, option id, const char *text, const char *names,
                              kw_numbers *numbers, const char **file)
{
    const size_t count = count_items(text);
    double *values = pool_take(z.storage, count, sizeof *values);
    if (!values)
        return KW_OUT_OF_MEMORY(z.error);
    if (!read_numbers(text, 1, (int)count, values))
        return take_file(z, id, text, names, file);
    *numbers = (kw_numbers){values, count};
    return KW_OK;
}

// A slope is that of y for a curve, and of z for heights.
static kw_status take_tangents(resolver z, const char *text, int d)
{
    const option id = d == KW_U ? OPTION_TANGENTS : OPTION_TANGENTS_V;
    double v[6] = {0};
    const size_t given = count_items(text);
    if (!read_numbers(text, 2, 6, v))
        return take_file(z, id, text, "", &z.request->files.tangents[d]);
    if (given % 2 == 1)
        return KW_FAIL(z.error, KW_ERROR_ARGUMENT,
                       "%s needs 2, 4 or 6 numbers, half of them for each end", flag_name(id));
    kw_vec3 *values = pool_take(z.storage, 2, sizeof *values);
    if (!values)
        return KW_OUT_OF_MEMORY(z.error);
    for (size_t k = 0; k < 2; k++) {
        const double *own = v + k * given / 2;
        values[k] = given == 2 ? (kw_vec3){1, own[0], z.request->kind == JOB_CURVE ? 0 : own[0]}
                               : (kw_vec3){own[0], own[1], given == 6 ? own[2] : 0};
    }
    z.request->fit.tangents[d] = (kw_vectors){values, 2};
    return KW_OK;
}

static kw_status resolve_ends(resolver z, int d)
{
    kw_fit_options *o = &z.request->fit;
    const char *name = text_in(z, d, OPTION_ENDS, OPTION_ENDS_V),
               *own = text_of(z, d == KW_U ? OPTION_ENDS : OPTION_ENDS_V),
               *tangents = text_of(z, d == KW_U ? OPTION_TANGENTS : OPTION_TANGENTS_V);
    int index = tangents ? KW_ENDS_CLAMPED : KW_ENDS_NOT_A_KNOT;
    if (name && !read_choice(name, ENDS, &index))
        return KW_FAIL(z.error, KW_ERROR_ARGUMENT, "%s is \"%s\"; it must be %s",
                       flag_name(OPTION_ENDS), name, ENDS);
    if (index > KW_ENDS_MULTIPLE)
        o->closed[d] = KW_CLOSED_ALWAYS;
    // Where --closed names one direction, --ends speaks of the other.
    else if (!own || text_of(z, OPTION_ENDS_V) || o->closed[d] != KW_CLOSED_ALWAYS ||
             o->closed[1 - d] == KW_CLOSED_ALWAYS)
        o->ends[d] = o->closed[d] == KW_CLOSED_ALWAYS && !own ? KW_ENDS_NOT_A_KNOT : (kw_ends)index;
    return tangents ? take_tangents(z, tangents, d) : KW_OK;
}

static kw_status resolve_direction(resolver z, int d)
{
    kw_fit_options *o = &z.request->fit;
    fit_files *files = &z.request->files;
    const char *parameters = text_in(z, d, OPTION_PARAM, OPTION_PARAM_V),
               *knots = text_in(z, d, OPTION_KNOTS, OPTION_KNOTS_V);
    int index;
    if (parameters && read_choice(parameters, PARAMETERS, &index))
        o->parameters[d] = (kw_parameters)(KW_PARAMETERS_UNIFORM + index);
    else if (parameters)
        KW_TRY(take_numbers(z, OPTION_PARAM, parameters, PARAMETERS, &o->given_parameters[d],
                            &files->parameters[d]));
    else if (GIVEN(z.request, OPTION_EXPONENT))
        o->parameters[d] = KW_PARAMETERS_CENTRIPETAL;
    if (knots && read_choice(knots, KNOT_RULES, &index))
        o->knots[d] = (kw_knots)(KW_KNOTS_UNIFORM + index);
    else if (knots)
        KW_TRY(
            take_numbers(z, OPTION_KNOTS, knots, KNOT_RULES, &o->given_knots[d], &files->knots[d]));
    return resolve_ends(z, d);
}

static kw_status resolve_seed(resolver z, const char *text)
{
    pipeline_request *r = z.request;
    int number;
    if (read_whole(text, 0, INT_MAX, &number)) {
        r->fit.random_seed = (unsigned)number;
        if (!method_is_search(r->method))
            return KW_FAIL(z.error, KW_ERROR_ARGUMENT,
                           "%s with a number is for %s genetic, evolution or annealing",
                           flag_name(OPTION_SEED), flag_name(OPTION_METHOD));
    } else if (read_choice(text, SEEDS, &number)) {
        r->fit.seed = (kw_seed)(KW_SEED_PLANE + number);
    } else {
        r->files.seed = text;
    }
    return KW_OK;
}

static kw_status resolve_points(resolver z, option id, point_choice *choice)
{
    const char *text = text_of(z, id);
    if (!text)
        return KW_OK;
    *choice =
        (point_choice){.chosen = true, .all = id == OPTION_CORNERS && strcmp(text, "all") == 0};
    if (choice->all || (id == OPTION_CORNERS && strcmp(text, "none") == 0))
        return KW_OK;
    choice->count = count_items(text);
    size_t *numbers = pool_take(z.storage, choice->count, sizeof *numbers);
    if (!numbers)
        return KW_OUT_OF_MEMORY(z.error);
    choice->numbers = numbers;
    for (size_t k = 0; k < choice->count; k++) {
        char *end;
        const long number = strtol(text, &end, 10);
        if (number < 1 || (*end && *end != ','))
            break;
        numbers[k] = (size_t)number;
        text = end + 1;
    }
    return KW_OK;
}

// Such as "v=0.5".
static cut read_cut(const char *text)
{
    cut at = {-1, 0};
    if (text[0] && strchr("uvw", text[0]) && text[1] == '=' && read_numbers(text + 2, 1, 1, &at.t))
        at.direction = text[0] - 'u';
    return at;
}

// "I,J,...,DX,DY,DZ", with indices from 1.
static point_move read_move(const char *text)
{
    double v[6] = {0};
    point_move m = {0};
    if (!read_numbers(text, 4, 6, v))
        return m;
    const int count = (int)count_items(text) - 3;
    for (int k = 0; k < count; k++) {
        if (v[k] < 1 || v[k] >= 1e9 || v[k] != floor(v[k]))
            return m;
        m.index[k] = (size_t)v[k] - 1;
    }
    m.index_count = count;
    m.offset = (kw_vec3){v[count], v[count + 1], v[count + 2]};
    return m;
}

static kw_status resolve_changes(resolver z)
{
    pipeline_request *r = z.request;
    point_move *moves = pool_take(z.storage, (size_t)r->given_count, sizeof *moves);
    cut *knots = pool_take(z.storage, (size_t)r->given_count, sizeof *knots);
    if (!moves || !knots)
        return KW_OUT_OF_MEMORY(z.error);
    r->moves = moves;
    r->new_knots = knots;
    for (const given_option *g = r->given; g < r->given + r->given_count; g++) {
        if (g->id == OPTION_MOVE)
            moves[r->move_count++] = read_move(g->text);
        else if (g->id == OPTION_INSERT_KNOT)
            knots[r->new_knot_count++] = read_cut(g->text);
        else if (g->id == OPTION_SPLIT)
            r->split = read_cut(g->text);
        else if (g->id == OPTION_SLICE)
            r->slice = read_cut(g->text);
        else if (g->id == OPTION_LATTICE)
            r->lattice = read_sizes_in_three(g->text, r->lattice_size) ? NULL : g->text;
    }
    return KW_OK;
}

kw_status flags_resolve_ranges(pipeline_request *r, kw_error *error)
{
    static const option ids[] = {OPTION_X, OPTION_Y, OPTION_T, OPTION_U, OPTION_V};
    for (size_t k = 0; k < sizeof ids / sizeof *ids; k++) {
        const char *text = request_text(r, ids[k], LAST_USE);
        KW_TRY(text ? formula_read_range(flag_name(ids[k]), text, &r->ranges[k], error) : KW_OK);
    }
    for (const given_option *g = r->given; g < r->given + r->given_count; g++) {
        if (g->id != OPTION_CLIP || read_clip(g->text, &(asked_clip){0}))
            continue;
        if (r->kind != JOB_PLOT)
            return KW_FAIL(error, KW_ERROR_ARGUMENT,
                           "%s is \"%s\"; it must be an axis, such as y; a place, such as z=10; "
                           "what stays, such as 'z<10'; or A,B,C,D to keep Ax + By + Cz <= D",
                           flag_name(OPTION_CLIP), g->text);
        KW_TRY(formula_read_range(flag_name(OPTION_CLIP), g->text, &r->function.clip, error));
    }
    return KW_OK;
}

kw_status flags_resolve(pipeline_request *r, pool *storage, kw_error *error)
{
    const resolver z = {r, storage, error};
    const char *seed = text_of(z, OPTION_SEED);
    for (int d = 0; d < 2; d++)
        KW_TRY(resolve_direction(z, d));
    KW_TRY(seed ? resolve_seed(z, seed) : KW_OK);
    KW_TRY(resolve_points(z, OPTION_CORNERS, &r->corners));
    KW_TRY(resolve_points(z, OPTION_EXACT, &r->exact));
    KW_TRY(resolve_changes(z));
    return flags_resolve_ranges(r, error);
}
