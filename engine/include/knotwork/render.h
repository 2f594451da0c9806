// Drawing models with tessellation shaders, in any OpenGL 4.1 context; or without, in 3.3.
//
// A renderer belongs to the context that was current when it was made, and that context must be
// current in every call. Each call leaves the OpenGL state as it found it. None of that state
// changes a picture, and kw_renderer_draw says what applies to a frame. scene.h has more objects
// than one, and pick.h what is under the pointer.
#ifndef KNOTWORK_RENDER_H
#define KNOTWORK_RENDER_H

#include "knotwork/image.h"
#include "knotwork/material.h"
#include "knotwork/model.h"
#include "knotwork/proportions.h"

#ifdef __cplusplus
extern "C" {
#endif

/// The most segments per knot span.
#define KW_MAX_LEVEL 1024

/// The most triangles in one frame. More is KW_ERROR_LIMIT.
#define KW_MAX_TRIANGLES 200000000

#define KW_MAX_CLIP_PLANES 6

/// An OpenGL context that needs no display, for making pictures.
typedef struct kw_context kw_context;

/// Makes a context on a GPU, or else in software, and makes it current on this thread. A build
/// without EGL uses a hidden window, which needs a display and the main thread.
KW_API kw_status kw_context_create(kw_context **context, kw_error *error);

/// The same, on one of the devices that EGL lists.
KW_API int kw_context_device_count(void);
KW_API kw_status kw_context_create_on(int device, kw_context **context, kw_error *error);
KW_API void kw_context_destroy(kw_context *context);

/// A camera that circles a target, with z up. Lengths are in scene units, in which the model as
/// drawn is centred on the origin and its box has a half diagonal of 1. The box of a scene is
/// measured anew only when a camera has no distance, so one that has stands still as objects move.
typedef struct kw_camera {
    double azimuth;       ///< degrees about z; 0 looks along +y, and 90 along -x
    double elevation;     ///< degrees above the xy plane, from -90 to 90
    double field_of_view; ///< vertical, in degrees, from 1 to 150
    double distance;      ///< from the target; 0 chooses both so that the model fills the picture
    kw_vec3 target;
    bool orthographic; ///< parallel rays, at the scale that the perspective has at the target
    bool steady;       ///< frame the model for every azimuth at once, as on a turntable
} kw_camera;

/// These move a camera that has a distance, as kw_renderer_aim gives it.
KW_API void kw_camera_orbit(kw_camera *camera, double azimuth, double elevation);
KW_API void kw_camera_zoom(kw_camera *camera, double magnification);

/// Slides the model across the picture, by shares of the picture's height.
KW_API void kw_camera_pan(kw_camera *camera, double right, double up);

/// The camera of a program that draws a scene of its own. The matrices are stored by columns. Any
/// perspective will do, with reversed depth or with no far plane; parallel rays must look along -z.
typedef struct kw_host_camera {
    double view[4][4]; ///< from the scene's coordinates to the eye's
    double projection[4][4];
    bool linear; ///< write linear colours and not sRGB, for a program that encodes them later
} kw_host_camera;

/// From two arrays of 16 floats. Far from the origin, fill in the view with doubles instead.
KW_API kw_host_camera kw_host_camera_from(const float *view, const float *projection);

typedef enum kw_colouring {
    KW_COLOUR_HEIGHT = 0,
    KW_COLOUR_GLAZE,    ///< ceramic in studio light, with a soft shadow unless the view is plain
    KW_COLOUR_GAUSSIAN, ///< curvature, in the model's own units
    KW_COLOUR_MEAN,
    KW_COLOUR_RESIDUAL,  ///< how far the nearest data point is above the surface; needs data
    KW_COLOUR_NORMAL,    ///< red, green and blue from x, y and z, with no lighting
    KW_COLOUR_LEVEL,     ///< segments in a knot span
    KW_COLOUR_ZEBRA,     ///< reflected stripes, which break where the surface is not smooth
    KW_COLOUR_STD_ERROR, ///< of the height; needs one surface, with a map from uncertainty.h
    KW_COLOUR_OWN,       ///< each surface's, from its traits; one that has none is grey
} kw_colouring;

/// The first three rise evenly in lightness.
typedef enum kw_colour_map {
    KW_MAP_AUTO = 0, ///< balance for curvature and residuals, ember for levels, and else lagoon
    KW_MAP_LAGOON,
    KW_MAP_EMBER,
    KW_MAP_GREY,
    KW_MAP_BALANCE, ///< blue, through near white in the middle, to red
} kw_colour_map;

typedef enum kw_background {
    KW_BACKGROUND_LIGHT = 0,
    KW_BACKGROUND_DARK,
    KW_BACKGROUND_TRANSPARENT,
} kw_background;

/// How the tessellator divides an edge. The fractional ones let vertices glide as levels change.
typedef enum kw_spacing {
    KW_SPACING_EQUAL = 0,
    KW_SPACING_EVEN,
    KW_SPACING_ODD,
} kw_spacing;

/// What evaluates the surfaces.
typedef enum kw_back_end {
    KW_BACK_END_AUTO = 0,     ///< tessellation, if the driver has it
    KW_BACK_END_TESSELLATION, ///< needs OpenGL 4.1
    KW_BACK_END_GRIDS,        ///< instanced grids, in the vertex shader; needs OpenGL 3.3
} kw_back_end;

/// What a printer would struggle with, tinted on a glaze. Zeros mark nothing.
typedef struct kw_warnings {
    double overhang;        ///< amber where the underside leans by more degrees than this
    kw_interval heights[4]; ///< red between these values of z
} kw_warnings;

/// How to draw. Start from kw_view_defaults(), so that fields added later get their defaults too.
typedef struct kw_view {
    kw_camera camera;

    /// The vertical exaggeration, where the axes say how z compares with x; otherwise the length of
    /// a unit of z, in units of x. 0 chooses one for height fields.
    double z_scale;

    double pixel_error; ///< the farthest that a drawn point is from its place; 0.01 to 1000
    int level;          ///< instead, so many segments in every knot span of a surface; or 0
    kw_spacing spacing;
    kw_camera frozen;   ///< if it has a distance, levels and culling follow it and not the camera
    bool exact_normals; ///< with no level, evaluate the surface at each pixel of all but the
                        ///< tiniest triangles; true by default

    kw_colouring colouring;
    kw_colour_map colour_map;
    kw_interval range; ///< of the colour map; both 0 to follow the values
    kw_colour glaze;
    kw_warnings warnings;
    kw_background background;

    bool wireframe, knot_lines, control_net, data_points, contours;
    double contour_step; ///< 0 for a round one
    double curve_width;  ///< in pixels
    double comb;         ///< draws curvature, with teeth this many times the usual length; or 0

    bool axes;             ///< with ticks, labels and a colour bar
    const char *title;     ///< UTF-8, or NULL
    const char *labels[3]; ///< NULL for the model's own

    bool plain;     ///< the model alone, on a transparent background
    bool clear;     ///< clear colour and depth first; false draws into the caller's scene
    bool antialias; ///< in pictures; a frame has the samples of its framebuffer

    double aspect; ///< the side along x over that along y; KW_ASPECT_EQUAL; or 0 to follow the axes

    /// Replaces the camera. Objects are then at their true scale, and there is no background,
    /// floor, axis or title. OpenGL's clip control and depth range say how depth is stored.
    const kw_host_camera *host;

    const kw_material *material; ///< of objects that have none; or NULL
    const kw_light *lights;      ///< up to KW_MAX_LIGHTS; with none, a studio's follow the camera
    size_t light_count;

    bool edges; ///< draws the true edges of faces, and the outlines of curved ones

    /// What lies on the side of a plane's normal is cut away, and solids show their cut faces. The
    /// planes are in the scene's coordinates. One whose normal is zero cuts nothing.
    kw_plane clip[KW_MAX_CLIP_PLANES];

    /// For frames while things move: no multisampling or exact normals, and a larger pixel error.
    /// Draw again without it when they stop. Pictures ignore it.
    bool moving;
    kw_back_end back_end;
} kw_view;

KW_API kw_view kw_view_defaults(void);

/// The defaults, changed to suit a model: a vessel is glazed and seen from lower down, height
/// fields and curves get axes, and flat curves are seen square on.
KW_API kw_view kw_view_for(const kw_model *model);

/// What a frame held.
typedef struct kw_frame_report {
    int level; ///< 0 if the levels followed the pixel error
    double z_scale;
    size_t triangles; ///< as OpenGL counted them; 0 if the caller is counting primitives too
    size_t draw_calls;
    size_t buffer_bytes;    ///< on the device, for the model and its tiles
    size_t uploaded_bytes;  ///< of control points, since the last report
    double y_scale;         ///< as z_scale is for z
    size_t instance_bytes;  ///< on the device beside those, for transforms and materials
    size_t streamed_bytes;  ///< of patches, transforms and labels that were uploaded for this frame
    double plan_seconds;    ///< on the CPU, before the first draw call
    double compile_seconds; ///< of shaders, since the last report; a driver may put some off
} kw_frame_report;

typedef struct kw_renderer kw_renderer;
typedef struct kw_object kw_object;

/// KW_ERROR_GRAPHICS if no context of OpenGL 3.3 or later is current.
KW_API kw_status kw_renderer_create(kw_renderer **renderer, kw_error *error);
KW_API void kw_renderer_destroy(kw_renderer *renderer);

/// The driver's name for the device, such as "llvmpipe (LLVM 15.0.6, 256 bits)".
KW_API const char *kw_renderer_device(const kw_renderer *renderer);

/// Makes the model the scene's only object. It is copied, and its control nets and knots are
/// uploaded. No change of view uploads them again.
/// KW_ERROR_DATA if there is nothing to draw, and KW_ERROR_LIMIT if the device cannot hold it; the
/// previous model is then kept.
///
/// With logarithmic axes, what is drawn is the result of kw_model_take_logarithms. Projections and
/// captured vertices are then in its numbers, and its control points cannot be moved.
KW_API kw_status kw_renderer_set_model(kw_renderer *renderer, const kw_model *model,
                                       kw_error *error);

/// Moves control point (i, j) of a surface of the first object, and uploads only that. The framing,
/// the axes and the colours of height stay as they were.
KW_API kw_status kw_renderer_move_point(kw_renderer *renderer, size_t surface, size_t i, size_t j,
                                        kw_vec3 point, kw_error *error);

/// Copies the points that the model was fitted to, to draw them and their residuals. Points that
/// are NaN are skipped. A new model drops them.
KW_API kw_status kw_renderer_set_data(kw_renderer *renderer, const kw_vec3 *points, size_t count,
                                      kw_error *error);

// In the functions below, KW_ERROR_ARGUMENT means that the scene is empty, with no host's camera,
// or that the view is out of range. `report` may be NULL.

/// Sets the camera's target and distance so that the model fills a picture of this size.
KW_API kw_status kw_renderer_aim(const kw_renderer *renderer, kw_view *view, int width, int height,
                                 kw_error *error);

/// Where a view puts the model: scene = (point - origin) * scale, and then this matrix.
typedef struct kw_projection {
    kw_vec3 origin, scale;
    double scene_to_clip[4][4]; ///< by columns, as in OpenGL
    kw_axes axes; ///< along a logarithmic one, the point has log10(value + log_offset)
} kw_projection;

KW_API kw_status kw_renderer_projection(const kw_renderer *renderer, const kw_view *view, int width,
                                        int height, kw_projection *projection, kw_error *error);

/// Draws into the first colour buffer of the bound framebuffer, which needs a depth buffer. Alpha
/// is premultiplied. The frame is at the viewport's corner if the viewport has this size or the
/// view has a host's camera, and otherwise at (0, 0). The caller's scissor and stencil apply, and
/// so do its masks unless the camera is a host's. Renderers that look from one eye hide each other
/// correctly.
KW_API kw_status kw_renderer_draw(kw_renderer *renderer, const kw_view *view, int width, int height,
                                  kw_frame_report *report, kw_error *error);

/// Draws off screen and replaces the image's pixels.
KW_API kw_status kw_renderer_picture(kw_renderer *renderer, const kw_view *view, kw_image *image,
                                     kw_frame_report *report, kw_error *error);

/// A vertex as the shaders computed it, in the scene's coordinates.
typedef struct kw_drawn_vertex {
    size_t surface; ///< index in the model
    double u, v;
    kw_vec3 point, normal;
    kw_object *object;
} kw_drawn_vertex;

/// Is given three vertices for each triangle, some triangles at a time.
typedef void kw_triangle_sink(void *context, const kw_drawn_vertex *vertices, size_t triangles);

/// Reads back the triangles of surfaces that kw_renderer_draw would draw, before trimming, to check
/// or to measure them. Caps and cut faces are left out.
KW_API kw_status kw_renderer_capture(kw_renderer *renderer, const kw_view *view, int width,
                                     int height, kw_triangle_sink *sink, void *context,
                                     kw_error *error);

#ifdef __cplusplus
}
#endif

#endif
