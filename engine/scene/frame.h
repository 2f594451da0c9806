// One frame of a view: what every stage of drawing reads.
#pragma once

#include "scene/camera.h"
#include "scene/object.h"

/// What the colours stand for.
typedef struct kw_legend {
    const char *name; // NULL if they stand for no value
    kw_interval range;
    kw_colour_map map;
    bool powers;                 // the range is of exponents of 2
    const kw_axis_meaning *axis; // that the range is of places on; or NULL
} kw_legend;

/// A view with every open choice made. Its box coordinates are those of the scene's extent.
typedef struct kw_frame {
    kw_view view;
    int size[2]; // of the picture, as it is shown
    kw_scene *scene;
    const kw_extent *extent;
    const kw_shape *lead; // of the first object, which gives the axes their meaning
    kw_vec3 scale;        // from box coordinates to scene units
    kw_box axes;          // in box coordinates: the scene's box, with its combs and its data
    bool has_bar, shows_field, has_floor;

    kw_affine to_eye; // from the scene's coordinates, less the extent's centre
    kw_affine turn;   // takes the scene's axes to the eye's, with no stretch
    kw_lens lens;
    kw_lens lod_lens;                   // of the camera that picks the levels
    kw_affine to_lod;                   // from the eye to that camera's
    double gain;                        // from a length at depth 1 to multiples of the pixel error
    kw_linear cuts[KW_MAX_CLIP_PLANES]; // of what to_eye takes; their positive side stays
    int cut_count;

    kw_legend legend;      // of the colour bar
    size_t strokes_behind; // the model; the rest are in front
    bool counted;          // the triangles are wanted
    double started;        // by kw_clock
    kw_frame_report report;

    kw_gl_output output;
    float least_cover; // of a pixel, for an edge to be drawn there
    bool dense; // its surfaces need no multisampling, as their triangles are smaller than pixels
    kw_region region;
    float pixel_size; // drawn pixels along one side of a pixel that is shown
} kw_frame;

/// A map into the scene's coordinates, as one into those that the frame's to_eye and cuts take.
static inline kw_affine kw_frame_centred(const kw_frame *frame, kw_affine to_scene)
{
    to_scene.origin = kw_sub(to_scene.origin, frame->extent->centre);
    return to_scene;
}

static inline kw_affine kw_frame_to_eye(const kw_frame *frame, kw_affine to_scene)
{
    return kw_affine_after(frame->to_eye, kw_frame_centred(frame, to_scene));
}

/// Whether the clipping planes leave a point, given as the cuts take it. Plane `spared` does not
/// count.
static inline bool kw_frame_keeps(const kw_frame *frame, kw_vec3 centred, int spared)
{
    for (int k = 0; k < frame->cut_count; k++)
        if (k != spared && kw_linear_at(&frame->cuts[k], centred) < 0)
            return false;
    return true;
}

/// In eye coordinates: what the camera that picks the levels sees of a region. `margin` is in
/// multiples of how far lines and errors reach.
static inline kw_frustum kw_frame_lod_frustum(const kw_frame *frame, const kw_region *region,
                                              double margin)
{
    const double reach = 2 + kw_greater(frame->view.curve_width, frame->view.pixel_error);
    const kw_frustum own = kw_lens_frustum(&frame->lod_lens, region, margin * reach);
    return kw_frustum_before(&own, &frame->to_lod);
}

/// To box coordinates, from ones that run from -1 to 1 along the axes.
static inline kw_vec3 kw_frame_from_axes(const kw_frame *frame, kw_vec3 point)
{
    const kw_vec3 centre = kw_box_centre(frame->axes);
    return kw_add(centre, kw_times(point, kw_sub(frame->axes.max, centre)));
}

static inline kw_region kw_whole_picture(const kw_frame *frame)
{
    return (kw_region){.picture = {frame->size[0], frame->size[1]},
                       .size = {frame->size[0], frame->size[1]}};
}

static inline bool kw_view_is_dark(const kw_view *view)
{
    return view->background == KW_BACKGROUND_DARK && (!view->plain || view->host);
}

static inline kw_vec3 kw_view_background(const kw_view *view)
{
    return kw_view_is_dark(view) ? (kw_vec3){0.085, 0.09, 0.11} : (kw_vec3){1, 1, 1};
}
