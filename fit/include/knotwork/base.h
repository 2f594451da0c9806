// Types that every other header shares: status codes, errors, vectors and progress.
//
// A function that can fail returns a kw_status and takes a kw_error last, which may be NULL.
// On failure its output objects are NULL and its inputs are unchanged. Any function that
// allocates may return KW_ERROR_MEMORY. Destroy functions accept NULL. An object may be read
// from many threads at once, but changed from only one.
#ifndef KNOTWORK_BASE_H
#define KNOTWORK_BASE_H

#include <stdbool.h>
#include <stddef.h>

#if defined(__GNUC__)
#define KW_API __attribute__((visibility("default")))
#define KW_PRINTF(format_at, values_at) __attribute__((format(printf, format_at, values_at)))
#else
#define KW_API
#define KW_PRINTF(format_at, values_at)
#endif

#ifdef __cplusplus
extern "C" {
#endif

/// The highest degree of a curve, or of a surface in one direction.
#define KW_MAX_DEGREE 31

/// The highest order of derivative that can be evaluated.
#define KW_MAX_DERIVATIVE 6

/// The largest magnitude of a coordinate or knot. Its reciprocal is the shortest knot span.
#define KW_MAX_COORDINATE 1e60

typedef enum kw_status {
    KW_OK = 0,
    KW_ERROR_ARGUMENT,  ///< an option or argument is out of range, or contradicts another
    KW_ERROR_DATA,      ///< the data, or the content of a file, is malformed or degenerate
    KW_ERROR_FILE,      ///< a file cannot be opened, read or written
    KW_ERROR_LIMIT,     ///< the work is past a documented limit
    KW_ERROR_MEMORY,    ///< an allocation failed
    KW_ERROR_TOLERANCE, ///< the tolerance asked for cannot be met
    KW_ERROR_GRAPHICS,  ///< OpenGL is missing, too old, or reported a fault
    KW_CANCELLED,       ///< the progress callback asked to stop
} kw_status;

/// Written only on failure.
typedef struct kw_error {
    kw_status status;
    char message[1024]; ///< names the field, row or line, the cause and, if there is one, the cure
} kw_error;

/// Things a user should know about work that succeeded. Each note ends with a newline.
typedef struct kw_notes {
    char text[1024];
} kw_notes;

typedef struct kw_vec2 {
    double x, y;
} kw_vec2;

typedef struct kw_vec3 {
    double x, y, z;
} kw_vec3;

typedef struct kw_interval {
    double min, max;
} kw_interval;

typedef struct kw_box {
    kw_vec3 min, max;
} kw_box;

typedef struct kw_plane {
    kw_vec3 point, normal;
} kw_plane;

/// In sRGB.
typedef struct kw_colour {
    unsigned char red, green, blue;
} kw_colour;

/// A parameter direction of a surface. It also indexes every array of two.
typedef enum kw_direction {
    KW_U = 0,
    KW_V = 1,
} kw_direction;

/// L1 and L-infinity are of the errors in each coordinate.
typedef enum kw_norm { KW_NORM_L2 = 0, KW_NORM_L1, KW_NORM_LINF } kw_norm;

/// Lets long work be watched and cancelled.
typedef struct kw_progress {
    /// Called on the caller's thread with an estimate from 0 to 1. Return false to cancel.
    /// May be NULL.
    bool (*callback)(void *context, const char *stage, double fraction);
    void *context;
} kw_progress;

/// Fills an error, as a callback that fails should. Does nothing if `error` is NULL.
KW_API KW_PRINTF(3, 4) void kw_error_set(kw_error *error, kw_status status, const char *format,
                                         ...);

/// Puts a place, such as a file name, in front of the message.
KW_API KW_PRINTF(2, 3) void kw_error_prefix(kw_error *error, const char *format, ...);

/// Gives the caller's own word for a name in a message, or NULL if it has none.
typedef const char *kw_wording(void *context, const char *name);

/// Messages and notes put the names of fields and arguments in backquotes, after their struct or
/// function: `kw_fit_options.degree`, `kw_extrude.offset`, or with a value to give,
/// `kw_fit_options.trim = false`. This replaces each with the caller's word, such as a flag or a
/// label, or else with what follows its first dot. `size` is the room in `message`, which is cut
/// short if need be. `wording` may be NULL.
KW_API void kw_message_reword(char *message, size_t size, kw_wording *wording, void *context);

/// The release, as "major.minor.patch".
KW_API const char *kw_version(void);

/// The vector instructions in use: "avx512", "avx2" or "portable". The environment variable
/// KNOTWORK_ISA can name a lower one; OMP_NUM_THREADS sets the number of threads.
KW_API const char *kw_instruction_set(void);

#ifdef __cplusplus
}
#endif

#endif
