#include "points/tensor.h"

static kw_status factor_direction(kw_tensor *tensor, kw_fit_job *job, int d,
                                  const kw_breaks *breaks)
{
    const kw_sequence *along = &tensor->samples->along[d];
    kw_arena *arena = &tensor->arena;
    const kw_basis *basis = &tensor->basis[d];
    tensor->basis[d] = kw_breaks_basis(breaks, along, job->options.degree[d], arena);
    if (arena->failed)
        return KW_OUT_OF_MEMORY(job->error);
    const kw_rows rows = kw_basis_collocate(basis, along->parameters, along->count, arena);
    if (arena->failed)
        return KW_OUT_OF_MEMORY(job->error);
    return kw_band_factor(&tensor->band[d], rows, along->weights,
                          along->closed ? breaks->count : basis->count, along->closed, arena,
                          job->error);
}

kw_status kw_tensor_prepare(kw_tensor *tensor, kw_fit_job *job, const kw_samples *samples,
                            const kw_breaks breaks[2])
{
    *tensor = (kw_tensor){.samples = samples};
    kw_arena *arena = &tensor->arena;
    for (int d = 0; d < 2; d++)
        KW_TRY(factor_direction(tensor, job, d, &breaks[d]));
    KW_TRY(kw_fit_new_result(job, tensor->basis));

    const kw_index rows = samples->along[0].count, columns = tensor->basis[1].count;
    double *first_coordinate = (double *)job->result.points + 3 - samples->plane_count;
    for (int p = 0; p < samples->plane_count; p++) {
        double *halfway = KW_TAKE(arena, double, (rows * columns));
        tensor->halfway[p] = kw_plane_view(halfway, rows, columns, 1, arena);
        tensor->net[p] =
            kw_plane_view(first_coordinate + p, tensor->basis[0].count, columns, 3, arena);
    }
    const kw_index longest = kw_max(rows, samples->along[1].count) + KW_MAX_ORDER;
    tensor->scratch_length = longest * 2 * KW_BAND_LANES;
    tensor->scratch = KW_TAKE(arena, double, (tensor->scratch_length * omp_get_max_threads()));
    return arena->failed ? KW_OUT_OF_MEMORY(job->error) : KW_OK;
}

// Fits neighbouring lines together, one in each lane. Each is measured from its first value,
// which keeps constant lines exact and the digits of data far from zero.
static void solve_lines(const kw_tensor *tensor, int d, const kw_plane *from, const kw_plane *to,
                        kw_index first, kw_index count)
{
    const kw_band *band = &tensor->band[d];
    const kw_index *in = from->offsets[1 - d] + first, *out = to->offsets[1 - d] + first;
    double *lanes = kw_tensor_scratch(tensor), origins[KW_BAND_LANES];
    for (kw_index l = 0; l < count; l++)
        origins[l] = from->values[from->offsets[d][0] + in[l]];
    for (kw_index k = 0; k < band->rows.count; k++) {
        const double *values = from->values + from->offsets[d][k];
        for (kw_index l = 0; l < KW_BAND_LANES; l++)
            lanes[k * KW_BAND_LANES + l] = l < count ? values[in[l]] - origins[l] : 0;
    }
    kw_band_solve(band, lanes, lanes + tensor->scratch_length / 2);
    for (kw_index k = 0; k < tensor->basis[d].count; k++) {
        double *values = to->values + to->offsets[d][k];
        const double *solved = lanes + k % band->size * KW_BAND_LANES;
        for (kw_index l = 0; l < count; l++)
            values[out[l]] = solved[l] + origins[l];
    }
}

static void solve_pass(const kw_tensor *tensor, int d, const kw_plane *from, const kw_plane *to,
                       kw_index lines)
{
#pragma omp parallel for schedule(static) if (kw_tensor_is_large(tensor))
    for (kw_index first = 0; first < lines; first += KW_BAND_LANES)
        solve_lines(tensor, d, from, to, first, kw_min(KW_BAND_LANES, lines - first));
}

void kw_tensor_solve(const kw_tensor *tensor, int plane, const kw_plane *values)
{
    solve_pass(tensor, KW_V, values, &tensor->halfway[plane], tensor->samples->along[0].count);
    solve_pass(tensor, KW_U, &tensor->halfway[plane], &tensor->net[plane], tensor->basis[1].count);
}

static void evaluate_line(const kw_rows *rows, const double *coefficients, double *values)
{
    for (kw_index j = 0; j < rows->count; j++) {
        const double *weights = kw_rows_at(rows, j), *near = coefficients + rows->first[j];
        double sum = 0;
        for (int b = 1; b < rows->width; b++)
            sum += weights[b] * (near[b] - near[0]);
        values[j] = near[0] + sum;
    }
}

void kw_tensor_evaluate_row(const kw_tensor *tensor, int plane, kw_index i, double *work,
                            double *values)
{
    const kw_rows *rows = &tensor->band[0].rows;
    const kw_index columns = tensor->basis[1].count;
    const double *weights = kw_rows_at(rows, i);
    const double *near = kw_plane_at(&tensor->net[plane], rows->first[i], 0);
    for (kw_index j = 0; j < columns; j++) {
        double sum = 0;
        for (int a = 1; a < rows->width; a++)
            sum += weights[a] * (near[3 * (a * columns + j)] - near[3 * j]);
        work[j] = near[3 * j] + sum;
    }
    evaluate_line(&tensor->band[1].rows, work, values);
}

void kw_tensor_evaluate_halfway(const kw_tensor *tensor, int plane, kw_index i, double *values)
{
    evaluate_line(&tensor->band[1].rows, kw_plane_at(&tensor->halfway[plane], i, 0), values);
}
