// From the two sides of a silhouette to one radius, leaving out handles.
#include "trace/profile.h"

static void bridge(double *values, kw_index from, kw_index to)
{
    for (kw_index k = from + 1; k < to; k++)
        values[k] =
            values[from] + (values[to] - values[from]) * (double)(k - from) / (double)(to - from);
}

// Through a handle the wall itself is seen. Where the handle joins it, it is bridged.
static void look_through(const kw_extents *rows, const kw_extents *hole, int side)
{
    double *outer = rows->sides[side];
    kw_index first = -1, last = -1, widest = 0;
    for (kw_index k = 0; k < rows->count; k++)
        if (isfinite(hole->sides[side][k])) {
            widest = first < 0 || hole->sides[side][k] > hole->sides[side][widest] ? k : widest;
            first = first < 0 ? k : first;
            last = k;
        }
    const double thickness = outer[widest] - hole->sides[side][widest];
    if (last - first < 8 || thickness > 1.5 * (hole->sides[0][widest] + hole->sides[1][widest]))
        return;
    const kw_index inset = (last - first) / 7, joint = lround(2 * thickness / rows->pitch);
    for (kw_index k = first + inset; k <= last - inset; k++)
        outer[k] = -hole->sides[!side][k];
    bridge(outer, kw_max(first - joint, 0), first + inset);
    bridge(outer, last - inset, kw_min(last + joint, rows->count - 1));
}

static kw_box upright_box(const kw_profiler *p, kw_ring ring)
{
    kw_box box = kw_box_empty();
    for (kw_index i = 0; i < ring.count; i++)
        box = kw_box_include(box, kw_upright_from_picture(p->upright, ring.points[i]));
    return box;
}

// A pair of handles is as symmetric as the vessel, so it shows only by its two holes.
static void remove_handle_pair(kw_profiler *p, const kw_contours *contours, const kw_extents *rows)
{
    const kw_contour *shape = kw_contours_largest(contours), *holes[2] = {NULL, NULL};
    kw_box boxes[2];
    for (const kw_contour *c = contours->items; c < contours->items + contours->count; c++) {
        const kw_box box =
            -c->area > 0.002 * shape->area ? upright_box(p, c->edge) : kw_box_empty();
        const int side = box.min.x > 0;
        if (box.min.x < box.max.x && box.min.x * box.max.x > 0 &&
            (!holes[side] || c->area < holes[side]->area)) {
            holes[side] = c;
            boxes[side] = box;
        }
    }
    if (!holes[0] || !holes[1] ||
        kw_distance(kw_mirror(kw_box_centre(boxes[0]), (kw_vec3){1, 0, 0}),
                    kw_box_centre(boxes[1])) > 0.2 * kw_box_diagonal(boxes[1]))
        return;
    for (int side = 0; side < 2; side++) {
        const kw_extents hole = kw_extents_like(rows, holes[side]->edge, p->upright, &p->arena);
        if (!p->arena.failed)
            look_through(rows, &hole, side);
    }
    kw_note(&p->report.notes,
            "left out a pair of handles, and guessed the wall where they join it");
}

// A handle or a lost edge goes out and back, so the true side is the one that wanders less.
static void follow_calmer_side(const kw_extents *rows, kw_index from, kw_index to, double *radii)
{
    double wander[2] = {0, 0};
    for (kw_index k = 2 * from; k < 2 * to; k++)
        wander[k % 2] += fabs(rows->sides[k % 2][k / 2 + 1] - rows->sides[k % 2][k / 2]);
    const double *side = rows->sides[wander[1] < wander[0]];
    radii[from] = from > 0 ? radii[from] - side[from] : 0;
    radii[to] = to + 1 < rows->count ? radii[to] - side[to] : 0;
    bridge(radii, from, to);
    for (kw_index k = from; k <= to; k++)
        radii[k] += side[k];
}

static void drop_rows_off_axis(kw_extents *rows)
{
    while (rows->count > 2 &&
           kw_lesser(rows->sides[0][rows->count - 1], rows->sides[1][rows->count - 1]) <= 0)
        rows->count--;
    while (rows->count > 2 && kw_lesser(rows->sides[0][0], rows->sides[1][0]) <= 0)
        *rows = (kw_extents){rows->count - 1,
                             rows->bottom + rows->pitch,
                             rows->pitch,
                             {rows->sides[0] + 1, rows->sides[1] + 1}};
}

double *kw_profile_radii(kw_profiler *p, const kw_contours *contours, kw_extents *rows)
{
    const double slack = kw_symmetry_slack(kw_contours_largest(contours)->edge);
    remove_handle_pair(p, contours, rows);
    drop_rows_off_axis(rows);
    double *radii = KW_TAKE(&p->arena, double, rows->count), uneven = 0;
    for (kw_index k = 0; k < rows->count && radii; k++)
        radii[k] = (rows->sides[0][k] + rows->sides[1][k]) / 2;
    const kw_index margin = lround(3 * slack / rows->pitch);
    for (kw_index from = 0, done = 0; from < rows->count && radii; from++) {
        kw_index to = from, far = 0;
        for (; to < rows->count && fabs(rows->sides[0][to] - rows->sides[1][to]) > 2 * slack; to++)
            far += fabs(rows->sides[0][to] - rows->sides[1][to]) > 8 * slack;
        if (far > margin && kw_max(from - margin, done) < kw_min(to + margin, rows->count - 1)) {
            follow_calmer_side(rows, kw_max(from - margin, done),
                               kw_min(to + margin, rows->count - 1), radii);
            done = kw_min(to + margin, rows->count - 1);
            uneven += (double)(to - from) / (double)rows->count;
        }
        from = to;
    }
    if (uneven > 0)
        kw_note(&p->report.notes,
                "over %.0f%% of the height the sides differ, as at a handle, so only the smoother "
                "one counts",
                100 * uneven);
    return radii;
}
