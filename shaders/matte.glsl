// Plain lighting that follows the camera, for colours that carry a value.
// Small triangles run this many times for each pixel, so it has no division and no root.

const vec3 KEY = normalize(vec3(-0.62, 0.66, 0.42));
const vec3 HALFWAY = normalize(KEY + vec3(0, 0, 1));
const vec3 FILL = normalize(vec3(0.75, -0.1, 0.65));

vec3 matte(vec3 colour, vec3 normal)
{
    float key = max(dot(normal, KEY), 0);
    float light = 0.44 + 0.07 * normal.y + key * (0.66 - 0.16 * key) + 0.15 * max(dot(normal, FILL), 0);
    float gloss = max(dot(normal, HALFWAY), 0);
    for (int k = 0; k < 6; k++)
        gloss *= gloss;
#if COLOURING == HEIGHT || COLOURING >= PICTURE
    return colour * light + 0.13 * gloss;
#elif COLOURING == OWN
    return mix(vec3(0.16), vec3(0.94), colour) * light + 0.13 * gloss; // black and white keep their shape
#else
    return colour * (0.45 + 0.52 * light); // shade must not pass for a value
#endif
}
