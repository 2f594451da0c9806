// Drawing models with tessellation shaders, in any OpenGL 4.1 context.
//
// A renderer belongs to the context that was current when it was made, and that context must be
// current in every call. Each call leaves the OpenGL state as it found it. Depth, culling,
// blending and polygon mode are set as needed; the scissor, stencil and masks are the caller's.
#ifndef KNOTWORK_RENDER_H
#define KNOTWORK_RENDER_H

#include "knotwork/image.h"
#include "knotwork/model.h"

#ifdef __cplusplus
extern "C" {
#endif

/// The most segments per knot span.
#define KW_MAX_LEVEL 1024

/// The most triangles in one frame. More is KW_ERROR_LIMIT.
#define KW_MAX_TRIANGLES 200000000

/// An OpenGL context that needs no display, for making pictures.
typedef struct kw_context kw_context;

/// Makes a context on a GPU, or else in software, and makes it current on this thread.
KW_API kw_status kw_context_create(kw_context **context, kw_error *error);
KW_API void kw_context_destroy(kw_context *context);

/// A camera that circles a target, with z up. Lengths are in scene units, in which the model as
/// drawn is centred on the origin and its box has a half diagonal of 1.
typedef struct kw_camera {
    double azimuth;       ///< degrees about z; 0 looks along +y, and 90 along -x
    double elevation;     ///< degrees above the xy plane, from -90 to 90
    double field_of_view; ///< vertical, in degrees, from 1 to 150
    double distance;      ///< from the target; 0 chooses both so that the model fills the picture
    kw_vec3 target;
} kw_camera;

/// These move a camera that has a distance, as kw_renderer_frame gives it.
KW_API void kw_camera_orbit(kw_camera *camera, double azimuth, double elevation);
KW_API void kw_camera_zoom(kw_camera *camera, double magnification);

/// Slides the model across the picture, by shares of the picture's height.
KW_API void kw_camera_pan(kw_camera *camera, double right, double up);

typedef enum kw_colouring {
    KW_COLOUR_HEIGHT = 0,
    KW_COLOUR_GLAZE, ///< ceramic in studio light, with a soft shadow unless the view is plain
} kw_colouring;

/// How to draw. Start from kw_view_defaults(), so that fields added later get their defaults too.
typedef struct kw_view {
    kw_camera camera;
    kw_colouring colouring;
    kw_colour glaze;
    int level;      ///< segments per knot span; 0 lets the renderer choose
    double z_scale; ///< length of a unit of z, in units of x; 0 chooses one for height fields
    bool wireframe; ///< draw the triangles' edges too
    bool plain;     ///< the model alone, on a transparent background
    bool clear;     ///< clear colour and depth first; false draws into the caller's scene
    bool antialias; ///< in pictures; a frame has the samples of its framebuffer
} kw_view;

KW_API kw_view kw_view_defaults(void);

/// The defaults, changed to suit a model: a vessel is glazed, and seen from lower down.
KW_API kw_view kw_view_for(const kw_model *model);

/// What a frame held.
typedef struct kw_frame_report {
    double level; ///< below 1 when one segment crosses several spans
    double z_scale;
    size_t triangles;
    size_t draw_calls;
} kw_frame_report;

typedef struct kw_renderer kw_renderer;

/// KW_ERROR_GRAPHICS if no context of OpenGL 4.1 or later is current.
KW_API kw_status kw_renderer_create(kw_renderer **renderer, kw_error *error);
KW_API void kw_renderer_destroy(kw_renderer *renderer);

/// The driver's name for the device, such as "llvmpipe (LLVM 15.0.6, 256 bits)".
KW_API const char *kw_renderer_device(const kw_renderer *renderer);

/// Uploads the control nets and knots of the model's surfaces, and keeps no reference to it. No
/// change of view uploads anything. KW_ERROR_DATA if there is nothing to draw, and KW_ERROR_LIMIT
/// if the device cannot hold it; the previous model is then kept.
KW_API kw_status kw_renderer_set_model(kw_renderer *renderer, const kw_model *model,
                                       kw_error *error);

// In the functions below, KW_ERROR_ARGUMENT means that no model is set or that the view is out of
// range. `report` may be NULL.

/// Sets the camera's target and distance so that the model fills a picture of this size.
KW_API kw_status kw_renderer_frame(const kw_renderer *renderer, kw_view *view, int width,
                                   int height, kw_error *error);

/// Draws into the bound framebuffer, which needs a depth buffer. Alpha is premultiplied.
KW_API kw_status kw_renderer_draw(kw_renderer *renderer, const kw_view *view, int width, int height,
                                  kw_frame_report *report, kw_error *error);

/// Draws off screen and replaces the image's pixels.
KW_API kw_status kw_renderer_picture(kw_renderer *renderer, const kw_view *view, kw_image *image,
                                     kw_frame_report *report, kw_error *error);

/// A vertex as the shaders computed it, in the model's own coordinates.
typedef struct kw_drawn_vertex {
    size_t surface; ///< index in the model
    double u, v;
    kw_vec3 point, normal;
} kw_drawn_vertex;

/// Is given three vertices for each triangle, some triangles at a time.
typedef void kw_triangle_sink(void *context, const kw_drawn_vertex *vertices, size_t triangles);

/// Reads back the triangles that kw_renderer_draw would draw, to check or to measure them.
KW_API kw_status kw_renderer_capture(kw_renderer *renderer, const kw_view *view, int width,
                                     int height, kw_triangle_sink *sink, void *context,
                                     kw_error *error);

#ifdef __cplusplus
}
#endif

#endif
