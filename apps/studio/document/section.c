#include "section.h"

#include "common/vec.h"
#include "knotwork/vessel.h"

#include <stdlib.h>
#include <string.h>

// Only a side that faces back counts, so a sharp edge is not thin.
static double thickness_at(const kw_vec2 *p, int k)
{
    const kw_vec3 along = kw_normalize((kw_vec3){p[k + 1].x - p[k].x, p[k + 1].y - p[k].y, 0});
    const kw_vec2 from = {(p[k].x + p[k + 1].x) / 2, (p[k].y + p[k + 1].y) / 2};
    double least = along.y > 0.7 ? 2 * from.x / along.y : INFINITY;
    for (int n = 0; n + 1 < SECTION_POINTS; n++) {
        const double before = (p[n].x - from.x) * along.x + (p[n].y - from.y) * along.y,
                     after = (p[n + 1].x - from.x) * along.x + (p[n + 1].y - from.y) * along.y;
        if (before < 0 || after >= 0 ||
            before - after < 0.7 * hypot(p[n + 1].x - p[n].x, p[n + 1].y - p[n].y))
            continue;
        const double share = before / (before - after);
        const double depth = (p[n].y + share * (p[n + 1].y - p[n].y) - from.y) * along.x -
                             (p[n].x + share * (p[n + 1].x - p[n].x) - from.x) * along.y;
        least = depth > 0 ? kw_lesser(least, depth) : least;
    }
    return least;
}

// Half of the samples follow the knots, so that a small rim is round.
void section_measure(section *s, const kw_model *vessel)
{
    const kw_surface *body = kw_model_surface(vessel, 0);
    const kw_surface_def def = kw_surface_definition(body);
    const double *knots = def.knots[KW_V] + def.degree[KW_V];
    const int spans = (int)def.size[KW_V] - def.degree[KW_V];
    double places[SECTION_POINTS];
    int count = 0, distinct = 0;
    for (int k = 0; k < spans; k++)
        distinct += knots[k + 1] > knots[k];
    const int steps = SECTION_POINTS / 2 / (distinct > 0 ? distinct : 1);
    for (int k = 0; k < spans; k++)
        for (int n = 0; n < steps && knots[k + 1] > knots[k]; n++)
            places[count++] = knots[k] + (knots[k + 1] - knots[k]) * n / steps;
    for (int k = count; k < SECTION_POINTS; k++)
        places[k] =
            knots[0] + (knots[spans] - knots[0]) * (k + 1 - count) / (SECTION_POINTS - count);
    qsort(places, SECTION_POINTS, sizeof *places, kw_compare_doubles);
    for (int k = 0; k < SECTION_POINTS; k++) {
        const kw_vec3 p = kw_surface_point(body, def.knots[KW_U][0], places[k]);
        s->points[k] = (kw_vec2){hypot(p.x, p.y), p.z};
    }
    const kw_design *design = kw_model_design(vessel);
    const bool closed = design->wall > 0 || design->solid || kw_surface_is_closed(body, KW_V);
    for (int k = 0; k < SECTION_POINTS; k++)
        s->thickness[k] =
            k + 1 < SECTION_POINTS && closed && s->points[k].x > 0 && s->points[k + 1].x > 0
                ? thickness_at(s->points, k)
                : INFINITY;
}

void section_find_thin(const section *s, double limit, kw_warnings *warnings)
{
    const int most = sizeof warnings->heights / sizeof *warnings->heights;
    int count = 0;
    memset(warnings->heights, 0, sizeof warnings->heights);
    for (int k = 0; k + 1 < SECTION_POINTS; k++) {
        if (s->thickness[k] >= 0.98 * limit)
            continue;
        const kw_interval own = {kw_lesser(s->points[k].y, s->points[k + 1].y) - limit / 2,
                                 kw_greater(s->points[k].y, s->points[k + 1].y) + limit / 2};
        int n = 0;
        while (n < count && n + 1 < most &&
               (own.min > warnings->heights[n].max || own.max < warnings->heights[n].min))
            n++;
        kw_interval *band = &warnings->heights[n];
        *band = n == count
                    ? own
                    : (kw_interval){kw_lesser(band->min, own.min), kw_greater(band->max, own.max)};
        count += n == count;
    }
}
