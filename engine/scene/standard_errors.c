#include "scene/standard_errors.h"

#include "common/try.h"
#include "knotwork/uncertainty.h"
#include "scene/ranges.h"

#include <stdlib.h>

// Over two texels for each step of the finest map.
enum { SIDE = 1024 };

void kw_standard_errors_free(kw_standard_errors *errors)
{
    glDeleteTextures(1, &errors->texture);
    *errors = (kw_standard_errors){0};
}

static kw_interval usual_range(const kw_surface *surface, const kw_extent *extent, kw_vec2 *values)
{
    for (size_t k = 0; k < extent->place_count; k++) {
        const kw_sample_place *p = &extent->places[k];
        values[k] =
            (kw_vec2){kw_surface_uncertainty(surface, p->at.x, p->at.y).standard_error, p->area};
    }
    const double most = kw_magnitude_quantile(values, extent->place_count, 0.98);
    return (kw_interval){0, most > 0 ? most : 1};
}

static void sample(const kw_surface *surface, float *texels)
{
    const kw_interval u = kw_surface_domain(surface, KW_U), v = kw_surface_domain(surface, KW_V);
    for (int y = 0; y < SIDE; y++)
        for (int x = 0; x < SIDE; x++) {
            const kw_uncertainty at =
                kw_surface_uncertainty(surface, u.min + (x + 0.5) / SIDE * (u.max - u.min),
                                       v.min + (y + 0.5) / SIDE * (v.max - v.min));
            texels[y * SIDE + x] = (float)kw_lesser(at.standard_error, 1e30);
        }
}

kw_status kw_standard_errors_prepare(kw_standard_errors *errors, const kw_model *model,
                                     const kw_extent *extent, kw_error *error)
{
    const kw_surface *surface = kw_model_surface(model, 0);
    if (kw_model_surface_count(model) != 1 || !kw_surface_uncertainty_map(surface).values)
        return KW_FAIL(error, KW_ERROR_ARGUMENT,
                       "colouring by standard error needs one surface, which was fitted with "
                       "`kw_fit_options.uncertainty`");
    if (errors->texture)
        return KW_OK;
    float *texels = calloc((size_t)SIDE * SIDE, sizeof *texels);
    kw_vec2 *values = calloc(extent->place_count + 1, sizeof *values);
    if (texels && values) {
        errors->usual = usual_range(surface, extent, values);
        sample(surface, texels);
        errors->texture = kw_texture_make(KW_UNIT_PICTURE, GL_R32F, SIDE, SIDE, texels, GL_LINEAR);
    }
    free(texels);
    free(values);
    return errors->texture ? KW_OK : KW_OUT_OF_MEMORY(error);
}
