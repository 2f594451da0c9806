#version 410 core
// A letter is cut from a field of distances, so it is sharp at any size.

uniform sampler2D glyphs;

in vec2 glyph_place; // negative for a solid stroke
in vec4 tint;
out vec4 colour;

void main()
{
    float inside = textureLod(glyphs, glyph_place, 0).r - 0.5;
    float slope = length(vec2(dFdx(inside), dFdy(inside)));
    float cover = glyph_place.x < 0 ? 1 : clamp(0.5 + inside / max(slope, 1e-4), 0, 1);
    colour = vec4(tint.rgb, 1) * tint.a * cover;
}
