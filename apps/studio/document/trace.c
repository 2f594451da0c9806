// Taking a document's profile from its photograph.
#include "session.h"

#include "common/try.h"
#include "common/vec.h"

typedef struct tracing {
    kw_image *image;
    kw_curve *curve;
    kw_model *overlay;
    profile profile;
} tracing;

static kw_status trace(tracing *t, document *d, double height, kw_error *error)
{
    kw_trace_options options = kw_trace_defaults();
    options.height = height;
    kw_trace_report report;
    KW_TRY(kw_image_read(d->photograph.path, &t->image, error));
    KW_TRY(kw_trace_profile(t->image, &options, &t->curve, &t->overlay, &report, error));
    // The overlay's first curve is the axis, which reaches equally far past both ends.
    const kw_vec3 middle = kw_curve_point(kw_model_curve(t->overlay, 0), 0.5);
    const double tilt = report.tilt * M_PI / 180, down = height / 2 / report.scale;
    if (report.source == KW_PROFILE_SILHOUETTE) {
        KW_TRY(profile_follow(&t->profile, t->curve, error));
    } else {
        KW_TRY(profile_take(&t->profile, &(kw_design){.curve = t->curve}, error));
        d->design = kw_design_defaults();
        d->design.solid = !kw_curve_is_closed(t->curve);
    }
    d->profile = t->profile;
    d->photograph.anchor = (kw_vec2){middle.x + down * sin(tilt), middle.y - down * cos(tilt)};
    d->photograph.scale = report.scale;
    d->photograph.tilt = tilt;
    return KW_OK;
}

bool session_trace(session *s)
{
    tracing t = {0};
    kw_error error;
    const kw_status status =
        trace(&t, &s->document, kw_greater(round(s->vessel.height), 10), &error);
    kw_image_destroy(t.image);
    kw_curve_destroy(t.curve);
    kw_model_destroy(t.overlay);
    if (status == KW_OK)
        session_tell(s, "Traced the photograph with %d points", s->document.profile.count);
    return session_check(s, status, &error);
}
