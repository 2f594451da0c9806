// As much of CSS as drawing programs write: declarations in a style, and rules for classes.
#include "io/svg/svg.h"

#include <string.h>

static kw_slice declared(kw_slice block, const char *name)
{
    kw_slice found = {0};
    for (const char *at = block.begin; at != block.end;) {
        const char *end = kw_find_text((kw_slice){at, block.end}, ";");
        kw_slice own = {at, end ? end : block.end};
        const char *colon = kw_svg_skip(&own) ? kw_find_text(own, ":") : NULL;
        if (colon && kw_slice_is(kw_trim((kw_slice){own.begin, colon}), name))
            found = kw_trim((kw_slice){colon + 1, own.end});
        at = end ? end + 1 : block.end;
    }
    return found;
}

static kw_slice of_class(kw_slice sheet, kw_slice class, const char *name)
{
    char selector[64];
    snprintf(selector, sizeof selector, ".%.*s", (int)kw_min(kw_slice_length(class), 60),
             class.begin);
    kw_slice found = {0};
    while ((sheet.begin = kw_find_text(sheet, selector))) {
        sheet.begin += strlen(selector);
        if (sheet.begin == sheet.end || !strchr(" ,{\r\n", *sheet.begin))
            continue;
        const char *open = kw_find_text(sheet, "{"),
                   *close = open ? kw_find_text((kw_slice){open, sheet.end}, "}") : NULL;
        if (!close)
            break;
        const kw_slice value = declared((kw_slice){open + 1, close}, name);
        found = value.begin ? value : found;
        sheet.begin = close;
    }
    return found;
}

kw_slice kw_svg_style(kw_slice sheet, const kw_element *element, const char *name)
{
    kw_slice value = declared(kw_attribute(element, "style"), name),
             classes = kw_attribute(element, "class");
    for (kw_slice class; !value.begin && kw_next_field(&classes, ' ', &class);)
        value = of_class(sheet, class, name);
    return value.begin ? value : kw_attribute(element, name);
}
