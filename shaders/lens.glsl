// From eye coordinates to the framebuffer's pixels.

uniform mat4 projection;
uniform vec4 viewport;      // half its size, and its centre
uniform float pixel_length; // in eye coordinates, where w is 1
uniform bool orthographic;

vec3 towards_eye(vec3 eye)
{
    return orthographic ? vec3(0, 0, 1) : -eye * inversesqrt(max(dot(eye, eye), 1e-36));
}

// How far a point at this clip position moves in pixels, for a small step in eye coordinates.
vec2 pixel_step(vec4 position, vec3 step)
{
    vec4 motion = projection * vec4(step, 0);
    return (motion.xy - position.xy * (motion.w / position.w)) * viewport.xy / position.w;
}

vec4 shifted(vec4 position, vec2 pixels)
{
    return position + vec4(pixels / viewport.xy * position.w, 0, 0);
}

// The clip position of a point, with the depth of one that is so many pixels nearer.
vec4 lifted(vec3 eye, float pixels)
{
    vec4 position = projection * vec4(eye, 1);
    vec4 nearer = position + projection[2] * (pixels * pixel_length * position.w);
    position.z = nearer.z / nearer.w * position.w;
    return position;
}
