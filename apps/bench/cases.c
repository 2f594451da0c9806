#include "cases.h"

#include "cli/flags/values.h"
#include "common/try.h"

#include <string.h>

enum { MOST_PATCHES = 16000000, MOST_SEPARATE_PATCHES = 262144 };

static const bench_case usual = {SCENE_PATCHES, 3, 256, 16, 0.5, KW_SPACING_EQUAL, {1280, 720}};

// Each changes one thing in a case.
typedef bool setter(const char *text, bench_case *c);

static bool set_scene(const char *text, bench_case *c)
{
    int index;
    const bool valid = read_choice(text, BENCH_SCENES, &index);
    c->scene = (scene_kind)index;
    return valid;
}

static bool set_degree(const char *text, bench_case *c)
{
    return read_whole(text, 1, KW_MAX_DEGREE, &c->degree);
}

static bool set_patches(const char *text, bench_case *c)
{
    return read_whole(text, 1, c->scene == SCENE_PATCHES ? MOST_SEPARATE_PATCHES : MOST_PATCHES,
                      &c->patches);
}

static bool set_size(const char *text, bench_case *c)
{
    return read_pair(text, 16, KW_MAX_IMAGE_SIDE, c->size);
}

static bool set_spacing(const char *text, bench_case *c)
{
    return as_spacing(text, &c->spacing);
}

static bool set_level(const char *text, bench_case *c)
{
    return read_whole(text, 1, KW_MAX_LEVEL, &c->level);
}

static bool set_pixel_error(const char *text, bench_case *c)
{
    c->level = 0;
    return read_positive(text, &c->pixel_error) && c->pixel_error >= 0.01 && c->pixel_error <= 1000;
}

// False at the end of a list with commas between.
static bool take_item(const char **list, char item[32])
{
    if (!*list)
        return false;
    const size_t length = strcspn(*list, ",");
    snprintf(item, 32, "%.*s", (int)length, *list);
    *list = (*list)[length] ? *list + length + 1 : NULL;
    return true;
}

// Adds, for each of the listed values, a changed copy of a case.
static kw_status vary(option id, const char *list, setter *set, bench_case base, bench_plan *plan,
                      kw_error *error)
{
    char item[32];
    while (take_item(&list, item)) {
        if (plan->count == MOST_CASES)
            return KW_FAIL(error, KW_ERROR_ARGUMENT, "the lists make over %d cases", MOST_CASES);
        plan->cases[plan->count] = base;
        if (!set(item, &plan->cases[plan->count++]))
            return KW_FAIL(error, KW_ERROR_ARGUMENT,
                           "%s cannot take \"%s\"; it is misspelt or out of range", flag_name(id),
                           item);
    }
    return KW_OK;
}

static kw_status multiply(option id, const char *list, setter *set, bench_plan *plan,
                          kw_error *error)
{
    const bench_plan before = *plan;
    plan->count = list ? 0 : plan->count;
    for (int k = 0; k < before.count; k++)
        KW_TRY(vary(id, list, set, before.cases[k], plan, error));
    return KW_OK;
}

// One thing at a time, about the usual case.
static kw_status plan_standard(bench_plan *plan, kw_error *error)
{
    KW_TRY(vary(NO_OPTION, "4,16,32", set_level, usual, plan, error));
    KW_TRY(vary(NO_OPTION, "5", set_degree, usual, plan, error));
    KW_TRY(vary(NO_OPTION, "16", set_patches, usual, plan, error));
    KW_TRY(vary(NO_OPTION, "even", set_spacing, usual, plan, error));
    KW_TRY(vary(NO_OPTION, "640x360", set_size, usual, plan, error));
    bench_case adaptive = usual;
    adaptive.level = 0;
    return vary(NO_OPTION, "terrain,vase", set_scene, adaptive, plan, error);
}

static kw_status choose_methods(const char *list, bench_plan *plan, kw_error *error)
{
    plan->methods = list ? 0 : (1U << METHOD_COUNT) - 1;
    char item[32];
    for (int index; take_item(&list, item); plan->methods |= 1U << index)
        if (!read_choice(item, BENCH_METHODS, &index))
            return KW_FAIL(error, KW_ERROR_ARGUMENT,
                           "%s cannot take \"%s\"; they are " BENCH_METHODS,
                           flag_name(FLAG_METHODS), item);
    return KW_OK;
}

kw_status cases_plan(const settings *s, bench_plan *plan, kw_error *error)
{
    const bench_lists *lists = &s->bench;
    const char *idle = GIVEN(&s->request, FLAG_SCENES, FLAG_DEGREES, FLAG_PATCHES);
    if (idle && s->request.inputs.count > 0)
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "%s is for the built-in scenes, not for a file",
                       idle);
    if (lists->frames > MOST_FRAMES)
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "%s is %d; the limit is %d",
                       flag_name(FLAG_REPEATS), lists->frames, MOST_FRAMES);
    if (fabs(lists->orbit) > 180)
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "%s is %g; it must be from -180 to 180",
                       flag_name(FLAG_ORBIT), lists->orbit);
    plan->count = 0;
    KW_TRY(choose_methods(lists->methods, plan, error));
    if (!GIVEN(&s->request, SWEEP_FLAGS) && s->request.inputs.count == 0)
        return plan_standard(plan, error);
    plan->cases[plan->count++] = usual;
    KW_TRY(multiply(FLAG_SCENES, lists->scenes, set_scene, plan, error));
    KW_TRY(multiply(FLAG_DEGREES, lists->degrees, set_degree, plan, error));
    KW_TRY(multiply(FLAG_PATCHES, lists->patches, set_patches, plan, error));
    KW_TRY(multiply(FLAG_SIZES, lists->sizes, set_size, plan, error));
    KW_TRY(multiply(FLAG_SPACINGS, lists->spacings, set_spacing, plan, error));
    // A file may have any number of spans, so only a pixel error is sure to suit it.
    const bool open = !lists->levels && !lists->pixel_errors;
    const char *levels = open && s->request.inputs.count == 0 ? "16" : lists->levels,
               *errors = open && !levels ? "0.5" : lists->pixel_errors;
    const bench_plan before = *plan;
    plan->count = 0;
    for (int k = 0; k < before.count; k++) {
        KW_TRY(vary(FLAG_LEVELS, levels, set_level, before.cases[k], plan, error));
        KW_TRY(vary(FLAG_PIXEL_ERRORS, errors, set_pixel_error, before.cases[k], plan, error));
    }
    return KW_OK;
}
