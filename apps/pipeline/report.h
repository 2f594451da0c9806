// What the pipeline tells of a job: entries in the order that they happened. Fronts give the words.
#pragma once

#include "knotwork/knotwork.h"

typedef enum work_stage { STAGE_READ, STAGE_FIT, STAGE_BUILD, STAGE_COUNT } work_stage;

typedef struct read_entry {
    const char *path;      // the request's
    char description[512]; // how the file was understood
    int picture[2];        // its size in pixels; 0 unless it was read to be traced
} read_entry;

typedef struct data_entry {
    size_t points, missing;
    size_t grid[2]; // 0 for a list of points
    kw_box bounds;
    kw_axes axes;
} data_entry;

typedef struct fit_entry {
    kw_fit_report made;
    kw_norm norm;
    bool smoothing_was_chosen; // from the data
    double seconds;
} fit_entry;

typedef struct axis_entry {
    kw_axis axis;
    double coverage; // the angle that the scan covers
} axis_entry;

typedef struct surface_entry {
    int degree[2];
    size_t net[2];
    bool closed[2], rational, trimmed;
    double max_error; // of its construction
} surface_entry;

typedef struct approximation_entry {
    kw_function_report made;
    bool proven; // the error is a bound, and not the largest that was sampled
    size_t curves, surfaces;
    surface_entry surface; // if there is exactly one
    double seconds;
} approximation_entry;

typedef struct vessel_entry {
    kw_vessel_report made;
    kw_box bounds;
    bool has_handle;
} vessel_entry;

typedef struct trace_entry {
    kw_trace_report made;
    bool in_pixels; // of the errors
    double height;  // that the profile was scaled to; or 0
    double seconds;
} trace_entry;

typedef struct edit_entry {
    size_t level, finest_level;
} edit_entry;

typedef enum entry_kind {
    ENTRY_NOTE,    // what was assumed or skipped
    ENTRY_WARNING, // why the result may not be what was wanted, and the cure
    ENTRY_READ,
    ENTRY_DATA,
    ENTRY_FIT,
    ENTRY_AXIS,
    ENTRY_SURFACE,
    ENTRY_APPROXIMATION,
    ENTRY_VESSEL,
    ENTRY_TRACE,
    ENTRY_EDIT,
    ENTRY_WALL,
} entry_kind;

/// The notes and warnings of the library's reports follow them, each as an entry of its own.
typedef struct report_entry {
    entry_kind kind;
    union {
        char note[sizeof(kw_notes)]; // or warning
        read_entry read;
        data_entry data;
        fit_entry fit;
        axis_entry axis;
        surface_entry surface;
        approximation_entry approximation;
        vessel_entry vessel;
        trace_entry trace;
        edit_entry edit;
        double thinnest_wall; // in mm
    };
} report_entry;

typedef struct pipeline_report {
    report_entry *entries;
    size_t count, room;
    double seconds[STAGE_COUNT]; // 0 for a stage that the job did not have
} pipeline_report;

/// The last entry of this kind, or NULL.
const report_entry *pipeline_report_find(const pipeline_report *report, entry_kind kind);
void pipeline_report_free(pipeline_report *report);

/// Copies the first of the lines of notes at `*text`, and moves past it. False if there is none.
bool notes_next(const char **text, kw_notes *line);

/// Such as "least squares".
const char *fit_entry_method(const fit_entry *fit);
