// The flags that set the fields of meshes and pictures, which the pipeline does not know.
#include "pipeline/wording.h"
#include "flags.h"

static const term terms[] = {
    {"kw_mesh_options.tolerance", .id = FLAG_MESH_TOLERANCE},
    {"kw_mesh_options.base", .id = OPTION_BASE},
    {"kw_mesh_options.width", .id = FLAG_WIDTH},
    {"kw_mesh_options.z_scale", .id = FLAG_Z_SCALE},
    {"kw_mesh_options.aspect", .id = FLAG_ASPECT},

    {"kw_view.aspect", .id = FLAG_ASPECT},
    {"kw_view.level", .id = FLAG_LEVEL},
    {"kw_view.pixel_error", .id = FLAG_PIXEL_ERROR},
    {"kw_view.z_scale", .id = FLAG_Z_SCALE},
    {"kw_view.range", .id = FLAG_RANGE},
    {"kw_view.contour_step", .id = FLAG_CONTOURS},
    {"kw_view.curve_width", .id = FLAG_CURVE_WIDTH},
    {"kw_view.comb", .id = FLAG_COMB},
    {"kw_context_create_on.device", .id = FLAG_DEVICE},
    {0},
};

void flags_reword(const settings *s, char *message, size_t size)
{
    request_reword(&s->request, terms, message, size);
}
