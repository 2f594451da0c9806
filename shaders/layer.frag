#version 410 core
// Puts a transparent layer behind those that are drawn already; layers.c has the algebra.

uniform sampler2D layer;
uniform sampler2D layer_depths;
uniform sampler2D in_front; // the earlier layers, blended
uniform vec3 layer_place;   // the viewport's corner, and the layer's texels along a pixel
uniform bool alone;         // give the layer as it is

out vec4 colour;

void main()
{
    ivec2 texel = ivec2((gl_FragCoord.xy - layer_place.xy) * layer_place.z);
    vec4 own = texelFetch(layer, texel, 0), front = alone ? vec4(0) : texelFetch(in_front, texel, 0);
    if (own.a == 0)
        discard;
    colour = own.a * front + (1 - front.a) * own;
    gl_FragDepth = gl_DepthRange.near + gl_DepthRange.diff * texelFetch(layer_depths, texel, 0).r;
}
