// Text for JSON, which must be UTF-8.
#pragma once

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

/// A JSON string of any bytes, such as a file name; null for NULL.
static inline json_t *json_of_text(const char *text)
{
    if (!text)
        return json_null();
    json_t *string = json_string(text);
    char *ascii = string ? NULL : strdup(text);
    if (!ascii)
        return string;
    for (char *c = ascii; *c; c++)
        if ((unsigned char)*c > 127)
            *c = '?';
    string = json_string(ascii);
    free(ascii);
    return string;
}
