// A studio whose softboxes follow the camera. Roughness blurs their reflections. Light is linear
// until the end.

uniform sampler3D occlusion; // how much of the light from above reaches each place
uniform vec3 occlusion_scale; // from the model's box to the coordinates of that grid
uniform vec3 occlusion_centre;
uniform vec3 occlusion_cell; // the size of one of its cells
uniform vec3 up;

const vec3 KEY = normalize(vec3(-0.74, 0.3, 0.6));
const vec3 WINDOW = normalize(vec3(-0.76, 0.06, 0.62));
const vec3 STRIP = normalize(vec3(0.95, 0.12, -0.05));
const vec3 CANOPY = normalize(vec3(0.1, 1, 0.05));

// A rectangle of light with soft edges. `size` is the tangent of half its width and height.
float softbox(vec3 ray, vec3 centre, vec2 size, float softness, float blur)
{
    vec3 across = normalize(cross(vec3(0, 1, 0.01), centre));
    vec2 wide = size + blur, soft = (softness * size + blur) / wide;
    vec2 place = vec2(dot(ray, across), dot(ray, cross(centre, across))) / (max(dot(ray, centre), 1e-3) * wide);
    vec2 inside = (1 - smoothstep(1 - soft, 1 + soft, abs(place))) * size / wide;
    return inside.x * inside.y * (1 + 0.35 * clamp(place.y, -2, 2));
}

// The light is read a few cells out, clear of those that the surface itself blocks. In the open, a
// face sees only as much sky as it is turned to.
float openness(vec3 point, vec3 outward)
{
    float seen = textureLod(occlusion, occlusion_centre + occlusion_scale * point + 2.6 * occlusion_cell * outward, 0).r;
    return min((seen + 0.16) / (0.76 + 0.4 * outward.z), 1);
}

// Highlights roll off, and the result is encoded for the screen: the roots give the power 1 / 2.2
// to within 1 / 255.
vec3 developed(vec3 lit)
{
    lit *= inversesqrt(sqrt(1 + 0.6 * lit * lit * lit * lit));
    vec3 root = sqrt(lit);
    return min(0.9803 * root + 0.0831 * sqrt(root) - 0.0634 * lit, 1);
}

Shine shine_of(Material m, vec3 normal, vec3 view, float open)
{
    float key = clamp((dot(normal, KEY) + 0.25) / 1.25, 0, 1);
    float light = 0.92 * key * key * (0.3 + 0.7 * open) + 0.1 * max(dot(normal, STRIP), 0) * open +
                  (0.3 + 0.13 * dot(normal, up)) * (0.15 + 0.85 * open);
    vec3 body = m.colour * light * mix(0.45 + 0.55 * m.colour, vec3(1), open); // hollows deepen in colour

    vec3 ray = reflect(-view, normal);
    float blur = 1.3 * max(m.roughness * m.roughness - 0.01, 0);
    float boxes = 13 * softbox(ray, WINDOW, vec2(0.27, 1.05), 0.16, blur) + 7 * softbox(ray, STRIP, vec2(0.11, 0.9), 0.35, blur) +
                  3.5 * softbox(ray, CANOPY, vec2(0.5, 0.4), 0.5, blur);
    float room = 0.22 + 0.6 * smoothstep(-0.15 - blur, 0.35 + blur, -dot(ray, up)) + 0.4 * smoothstep(0.3 - blur, 0.9 + blur, -ray.z);
    float grazing = 1 - clamp(dot(normal, view), 0, 1);
    float fresnel = 0.045 * (1 - 0.5 * blur) + (1 - m.roughness) / 1.5 * grazing * grazing * grazing * grazing * grazing;

    // A metal reflects nearly all, so the softboxes are dimmed for it, as a photographer would.
    vec3 mirrored = m.colour * (0.2 * boxes * open + 0.5 * room * room + 0.22 * light) * (0.2 + 0.8 * open);
    return Shine(mix(body, mirrored, m.metal) * (1 - fresnel), vec3((boxes * open + room) * open * fresnel));
}
