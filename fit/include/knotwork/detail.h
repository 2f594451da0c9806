// Fewer control points: within a tolerance, or as levels of detail (Sarfraz 2008, chapter 15).
#ifndef KNOTWORK_DETAIL_H
#define KNOTWORK_DETAIL_H

#include "knotwork/function.h"

#ifdef __cplusplus
extern "C" {
#endif

/// Removes knots while the result stays within the tolerance at every parameter. The report's error
/// is a proven bound, not a sample. Options and result are as for kw_model_offset, but the degree
/// is kept.
KW_API kw_status kw_model_simplify(const kw_model *model, const kw_function_options *options,
                                   kw_model **result, kw_function_report *report, kw_error *error);

/// How a coarser level is made. The first two drop every other simple knot and project by least
/// squares.
typedef enum kw_decimation {
    KW_DECIMATE_WAVELETS = 0, ///< keeps one detail for each knot, orthogonal to the coarser level
    KW_DECIMATE_KNOTS,        ///< keeps the whole difference
    KW_DECIMATE_POINTS, ///< sets every other control point aside; it has no bound on the error
} kw_decimation;

/// A curve or a surface as its coarsest level, 0, and the details that give back each finer one.
typedef struct kw_pyramid kw_pyramid;

KW_API kw_status kw_pyramid_of_curve(const kw_curve *curve, kw_decimation decimation,
                                     kw_pyramid **pyramid, kw_error *error);
KW_API kw_status kw_pyramid_of_surface(const kw_surface *surface, kw_decimation decimation,
                                       kw_pyramid **pyramid, kw_error *error);
KW_API void kw_pyramid_destroy(kw_pyramid *pyramid);

/// The last level is the original.
KW_API size_t kw_pyramid_level_count(const kw_pyramid *pyramid);

/// The points that it holds, in its coarsest level and all details.
KW_API size_t kw_pyramid_coefficient_count(const kw_pyramid *pyramid);

/// Rebuilds a level. KW_ERROR_ARGUMENT if there is no such level, or the pyramid is of the other
/// kind.
KW_API kw_status kw_pyramid_curve(const kw_pyramid *pyramid, size_t level, kw_curve **curve,
                                  kw_error *error);
KW_API kw_status kw_pyramid_surface(const kw_pyramid *pyramid, size_t level, kw_surface **surface,
                                    kw_error *error);

/// Moves control point (i, j) of a level by an offset, with any that share its seam or pole. The
/// finer details stay, and ride on the change.
KW_API kw_status kw_pyramid_move(kw_pyramid *pyramid, size_t level, size_t i, size_t j,
                                 kw_vec3 offset, kw_error *error);

/// Every curve and surface at a level, or whole if it has fewer. The report's error is a proven
/// bound.
KW_API kw_status kw_model_at_level(const kw_model *model, kw_decimation decimation, size_t level,
                                   kw_model **result, kw_function_report *report, kw_error *error);

#ifdef __cplusplus
}
#endif

#endif
