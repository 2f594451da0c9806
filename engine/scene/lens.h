// A projection, of the engine's own camera or of a host's. Eye coordinates have x to the right, y
// up and z towards the viewer.
#pragma once

#include "knotwork/render.h"
#include "scene/linear.h"

#include <cglm/types.h>

/// The part of a picture that is being drawn, in pixels from its bottom left corner.
typedef struct kw_region {
    int picture[2];
    int origin[2], size[2];
} kw_region;

typedef struct kw_lens {
    kw_linear x, y, z, w; // clip coordinates of the whole picture; w is 1, or else the depth
    bool orthographic;
    bool zero_to_one; // z is clipped at 0, and not at -w
    bool reversed;    // z over w falls with distance
} kw_lens;

enum { KW_PLANES = 5 };

typedef struct kw_frustum {
    kw_linear
        planes[KW_PLANES]; // a visible point is on their positive side; the last is the near one
    kw_linear depth;       // by which the perspective divides
    double near;           // the least such depth
} kw_frustum;

/// `slopes` are those of the sides of the view; with parallel rays, they are half its sides. The
/// far depth of a perspective may be infinite.
kw_lens kw_lens_make(kw_vec2 slopes, bool orthographic, kw_interval depths);

/// Also gives the map from the scene's coordinates to the eye's.
kw_status kw_lens_of_host(const kw_host_camera *host, bool zero_to_one, kw_lens *lens,
                          kw_affine *to_eye, kw_error *error);

/// The planes lie `margin` pixels outside the region.
kw_frustum kw_lens_frustum(const kw_lens *lens, const kw_region *region, double margin);
kw_frustum kw_frustum_before(const kw_frustum *frustum, const kw_affine *map);
bool kw_frustum_meets(const kw_frustum *frustum, kw_box box);

/// Whether a point is between the near plane and the far one.
bool kw_lens_reaches(const kw_lens *lens, kw_vec3 eye);

/// The most pixels that a unit step moves a point of depth 1, anywhere in the picture.
double kw_lens_magnification(const kw_lens *lens, const int size[2]);

/// Whether it turns anticlockwise into clockwise.
bool kw_lens_mirrors(const kw_lens *lens);

void kw_lens_matrix(const kw_lens *lens, const kw_region *region, mat4 matrix);
