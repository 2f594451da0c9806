// Telling a cloud from heights. A thin sample shows the shape, but would take the roofs of a town
// for a second layer. So full columns of the data, which are too narrow for that, must agree.
#include "points/cloud/nearest.h"
#include "points/cloud/survey.h"

enum { FEWEST_POINTS = 100, SAMPLE_POINTS = 1000, COLUMNS = 24, MOST_SEARCHED = 200000 };

static const double least_thin = 0.55, least_covered = 0.08;

// Each axis is scaled by its range, as heights often have units of their own.
static kw_vec3 in_box(kw_box box, kw_vec3 point)
{
    const kw_vec3 sides = kw_sub(box.max, box.min), p = kw_sub(point, box.min);
    const kw_vec3 scaled = {sides.x > 0 ? p.x / sides.x : 0, sides.y > 0 ? p.y / sides.y : 0,
                            sides.z > 0 ? p.z / sides.z : 0};
    return kw_point_in_range(scaled) ? scaled : (kw_vec3){0, 0, 0};
}

static bool lies_over_itself(const kw_vec3 *points, kw_index count, double thin, kw_arena *arena)
{
    kw_vec2 *places = KW_TAKE(arena, kw_vec2, count);
    for (kw_index k = 0; k < count && places; k++)
        places[k] = (kw_vec2){points[k].x, points[k].y};
    const kw_survey survey = kw_survey_of(points, count, arena);
    return !arena->failed && survey.thin >= thin &&
           kw_survey_judge(&survey, places).covered > least_covered;
}

static bool columns_agree(const kw_points *points, kw_box box, const kw_vec3 *sample,
                          kw_arena *arena)
{
    kw_index count, found = 0;
    kw_vec3 *all =
        kw_pick_points(points->points, (kw_index)points->count, MOST_SEARCHED, &count, arena);
    kw_vec3 *columns = KW_TAKE(arena, kw_vec3, (kw_index)COLUMNS * KW_MOST_NEAREST);
    bool *taken = KW_TAKE(arena, bool, count);
    if (arena->failed)
        return false;
    for (kw_index k = 0; k < count; k++)
        all[k] = in_box(box, all[k]);
    for (int c = 0; c < COLUMNS; c++) {
        const kw_vec3 middle = sample[c * SAMPLE_POINTS / COLUMNS];
        kw_nearest n = {.room = KW_MOST_NEAREST};
        for (kw_index k = 0; k < count; k++)
            kw_nearest_offer(&n, pow(all[k].x - middle.x, 2) + pow(all[k].y - middle.y, 2), k);
        for (const kw_index *k = n.indices; k < n.indices + n.count; taken[*k++] = true)
            if (!taken[*k])
                columns[found++] = all[*k];
    }
    return lies_over_itself(columns, found, 0, arena);
}

bool kw_points_are_cloud(const kw_points *points)
{
    if (points->count < FEWEST_POINTS)
        return false;
    kw_arena arena = {0};
    kw_index count;
    kw_vec3 *sample =
        kw_pick_points(points->points, (kw_index)points->count, SAMPLE_POINTS, &count, &arena);
    kw_box box = kw_box_empty();
    for (kw_index k = 0; k < count && sample; k++)
        box = kw_box_include(box, sample[k]);
    for (kw_index k = 0; k < count && sample; k++)
        sample[k] = in_box(box, sample[k]);
    const bool cloud =
        sample && lies_over_itself(sample, count, least_thin, &arena) &&
        (points->count <= SAMPLE_POINTS || columns_agree(points, box, sample, &arena));
    kw_arena_free(&arena);
    return cloud;
}
