// A program for exactly one kind of spline is the fastest, but each takes up to a quarter of a
// second to build, and a CAD part can have thirty kinds. So a general program, which takes the
// degrees as uniforms, stands in at first. Each later frame builds one special program, until all
// are there.
#include "tessellate/choice.h"

#include <string.h>

// Above this many control points in a span, evaluating at each pixel costs more than it shows.
enum { MOST_EXACT_POINTS = 64 };

// So many special programs cost little more than the general ones.
enum { FEW_PROGRAMS = 2 };

bool kw_run_is_in_stage(const kw_run *run, kw_stage stage)
{
    const kw_drawn *drawn = run->drawn;
    const bool curve = run->variant.degree[KW_V] == 0;
    switch (stage) {
    case KW_STAGE_COLOURS:
        return !drawn->is_edges && (curve || drawn->look.opaque);
    case KW_STAGE_LAYER:
        return !curve && drawn->look.transparent;
    case KW_STAGE_EDGES:
        return drawn->is_edges;
    case KW_STAGE_OUTLINES:
        return !curve && run->variant.degree[KW_U] + run->variant.degree[KW_V] > 2;
    default:
        return !curve && drawn->cut < 0;
    }
}

static bool is_small(const int32_t degree[2])
{
    return (degree[0] + 1) * (degree[1] + 1) <= MOST_EXACT_POINTS;
}

static kw_program_key key_of(const kw_choice *s, const kw_run *run)
{
    const kw_view *view = &s->frame->view;
    const kw_stage stage = s->pass->stage;
    const kw_look *look = &run->drawn->look;
    const int32_t *degree = run->variant.degree;
    const bool grids = view->back_end == KW_BACK_END_GRIDS;
    kw_program_key key = {(run->tiles ? KW_PROGRAM_UNIFORM : KW_PROGRAM_ADAPTIVE) +
                              (grids ? KW_PROGRAM_UNIFORM_GRIDS : 0),
                          run->variant,
                          false,
                          (int32_t)stage,
                          grids ? 0 : (int32_t)view->spacing,
                          s->pass->list->instanced,
                          .clipped = s->frame->cut_count > 0 && stage != KW_STAGE_CAPTURE};
    key.variant.flat &= !run->drawn->part->is_edited;
    if (stage != KW_STAGE_COLOURS && stage != KW_STAGE_LAYER)
        return key;
    key.materials = look->materials;
    key.linear = view->host && view->host->linear;
    if (degree[KW_V] == 0)
        return key;
    key.sealed = stage == KW_STAGE_COLOURS && !run->tiles && kw_part_is_sealed(run->drawn->part);
    key.colouring = look->colouring;
    key.lighting = look->lighting;
    key.exact = view->exact_normals && !key.variant.flat && !run->tiles && is_small(degree);
    key.lines = view->contours || view->knot_lines;
    key.wireframe = view->wireframe;
    return key;
}

static int class_of(const kw_variant *v)
{
    return v->degree[0] > 3 || v->degree[1] > 3;
}

// Where planes are many they fill most of the picture, and their own program is quick to build.
static kw_program_key generalised(const kw_choice *c, kw_program_key key)
{
    const kw_variant *cover = &c->covers[class_of(&key.variant)];
    if ((key.variant.flat && c->many_planes) || !is_small(key.variant.degree) ||
        !is_small(cover->degree))
        return key;
    key.exact |= key.variant.flat && key.stage <= KW_STAGE_LAYER &&
                 key.kind % 2 == KW_PROGRAM_ADAPTIVE && c->frame->view.exact_normals;
    key.variant = key.variant.degree[KW_V] > 0
                      ? *cover
                      : (kw_variant){{cover->degree[KW_U], 0}, .rational = true};
    key.general = true;
    return key;
}

static void find_covers(kw_choice *c)
{
    const kw_plan *plan = c->pass->plan;
    double cells = 0, planes = 0;
    for (const kw_run *run = plan->runs; run < plan->runs + plan->run_count; run++) {
        const kw_variant *own = &run->variant;
        kw_variant *cover = &c->covers[class_of(own)];
        if (!kw_run_is_in_stage(run, c->pass->stage) || !is_small(own->degree))
            continue;
        for (int d = 0; d < 2; d++)
            cover->degree[d] =
                own->degree[d] > cover->degree[d] ? own->degree[d] : cover->degree[d];
        cover->rational |= own->rational;
        cover->trimmed |= own->trimmed;
        cover->singular |= own->singular;
        cells += run->count;
        planes += own->flat * run->count;
    }
    c->many_planes = planes > 0.05 * cells;
}

kw_choice kw_choice_begin(const kw_pass *pass, const kw_frame *frame)
{
    kw_choice c = {.pass = pass, .frame = frame};
    find_covers(&c);
    const kw_run *runs = pass->plan->runs;
    kw_program_key last = {.kind = -1};
    int missing = 0;
    bool covered = true; // by general programs that are built
    for (const kw_run *run = runs; run < runs + pass->plan->run_count; run++) {
        const kw_program_key key = key_of(&c, run), general = generalised(&c, key);
        if (!kw_run_is_in_stage(run, pass->stage) || memcmp(&key, &last, sizeof key) == 0 ||
            !general.general)
            continue;
        last = key;
        if (kw_programs_have(pass->programs, key))
            continue;
        missing++;
        covered &= kw_programs_have(pass->programs, general);
    }
    c.allowance = covered ? pass->specialises : missing <= FEW_PROGRAMS ? missing : 0;
    return c;
}

kw_program_key kw_choice_of(kw_choice *choice, const kw_run *run, bool exact)
{
    kw_program_key key = key_of(choice, run);
    key.exact &= exact;
    const kw_program_key general = generalised(choice, key);
    if (!general.general || kw_programs_have(choice->pass->programs, key))
        return key;
    if (choice->allowance == 0)
        return general;
    choice->allowance--;
    return key;
}
