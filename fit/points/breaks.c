#include "points/breaks.h"

void kw_breaks_spread(kw_breaks *breaks, const kw_sequence *rows, int degree, kw_index count)
{
    const double first = kw_first_interpolation_break(rows, degree);
    const double last_row = (double)(rows->count - 1);
    double start, step;
    if (rows->closed) {
        start = count == rows->count ? first : 0;
        step = (double)rows->count / (double)count;
    } else {
        start = count == 1 ? last_row / 2 : kw_greater(last_row / (double)(count + 1), first);
        step = count == 1 ? last_row / 2 : (last_row - 2 * start) / (double)(count - 1);
    }
    // Crowded breaks that drift against the rows make the system nearly singular.
    const bool snap = step < 2 && !(rows->closed && start != first);
    for (kw_index k = 0; k < count; k++) {
        const double place = start + step * (double)k;
        breaks->places[k] = snap ? first + floor(place - first + 0.5) : place;
    }
    breaks->count = count;
}

static double parameter_at(const kw_sequence *rows, double place)
{
    const double *t = rows->parameters + (kw_index)place;
    const double fraction = place - floor(place);
    return fraction == 0 ? t[0] : t[0] + fraction * (t[1] - t[0]);
}

kw_basis kw_breaks_basis(const kw_breaks *breaks, const kw_sequence *rows, int degree,
                         kw_arena *arena)
{
    kw_basis basis = kw_basis_take(arena, degree, breaks->count + degree + 1);
    if (arena->failed)
        return basis;
    for (kw_index k = 0; k < breaks->count; k++)
        basis.knots[degree + 1 + k] = parameter_at(rows, breaks->places[k]);
    if (!rows->closed) {
        // The one column of a curve has the range [0, 1].
        kw_basis_set_ends(&basis, (kw_interval){rows->parameters[0],
                                                rows->parameters[kw_max(rows->count - 1, 1)]});
        return basis;
    }
    for (kw_index k = degree; k >= 0; k--)
        basis.knots[k] = basis.knots[k + breaks->count] - 1;
    for (kw_index k = basis.count; k < kw_basis_knot_count(&basis); k++)
        basis.knots[k] = basis.knots[k - breaks->count] + 1;
    return basis;
}
