// What makes a picture a figure: axes, a colour bar and a title.
#pragma once

#include "overlay/canvas.h"
#include "scene/frame.h"

/// The part of the picture, from -1 to 1 each way, that is left for the model.
void kw_chart_leave_room(const kw_frame *frame, kw_interval room[2]);

/// Takes from that room whatever the labels of the axes lack, as the frame's camera sees them.
/// False if all are in the picture already, and clear of the colour bar and the title.
bool kw_chart_widen_margins(const kw_frame *frame, kw_interval room[2]);

/// Lays the chart out as strokes, and uploads them.
kw_status kw_chart_prepare(kw_strokes *strokes, kw_frame *frame, kw_error *error);
kw_status kw_chart_draw(kw_programs *programs, const kw_strokes *strokes, const kw_frame *frame,
                        size_t first, size_t end, kw_error *error);

/// What the parts of a chart are drawn with.
typedef struct kw_chart {
    const kw_frame *frame;
    kw_strokes *strokes;
    double em; // the size of its text, in pixels
    kw_vec3 ink;
} kw_chart;

/// Adds the panes behind the model, and returns how many strokes those took. Then adds the scales.
size_t kw_chart_add_axes(const kw_chart *chart);

/// Raises `excess` to how many pixels the labels pass each side of the page, or run under the bar.
/// It draws nothing, and needs no strokes.
void kw_chart_measure_axes(const kw_chart *chart, kw_box page, kw_box bar, kw_interval excess[2]);
