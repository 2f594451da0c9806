// The colours of height: a spiral through Oklab (Ottosson 2020) from indigo through teal and green
// to sand. Lightness rises evenly, so the order survives printing in grey and colour blindness.
#include "colour_map.h"

#include "gl_state.h"
#include "knotwork/support/vec.h"

enum { STEPS = 256 };

static kw_vec3 oklab_to_linear(kw_vec3 lab)
{
    const kw_vec3 cones = {pow(kw_dot(lab, (kw_vec3){1, 0.3963377774, 0.2158037573}), 3),
                           pow(kw_dot(lab, (kw_vec3){1, -0.1055613458, -0.0638541728}), 3),
                           pow(kw_dot(lab, (kw_vec3){1, -0.0894841775, -1.2914855480}), 3)};
    return (kw_vec3){kw_dot(cones, (kw_vec3){4.0767416621, -3.3077115913, 0.2309699292}),
                     kw_dot(cones, (kw_vec3){-1.2684380046, 2.6097574011, -0.3413193965}),
                     kw_dot(cones, (kw_vec3){-0.0041960863, -0.7034186147, 1.7076147010})};
}

static float encode(double linear)
{
    const double srgb = linear < 0.0031308 ? 12.92 * linear : 1.055 * pow(linear, 1 / 2.4) - 0.055;
    return (float)kw_clamp(srgb, 0, 1);
}

void kw_colour_map_upload(void)
{
    float colours[STEPS][4];
    for (int k = 0; k < STEPS; k++) {
        const double t = k / (STEPS - 1.0);
        const double hue = (280 - 195 * t) * M_PI / 180, chroma = 0.115 + 0.02 * cos(2 * M_PI * t);
        const kw_vec3 rgb =
            oklab_to_linear((kw_vec3){0.45 + 0.47 * t, chroma * cos(hue), chroma * sin(hue)});
        for (int channel = 0; channel < 4; channel++)
            colours[k][channel] = channel < 3 ? encode(kw_coordinate(rgb, channel)) : 1;
    }
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, STEPS, 1, 0, GL_RGBA, GL_FLOAT, colours);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
}
