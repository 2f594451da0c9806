// The material of a face, laid out as kw_material_record.

struct Material {
    vec3 colour; // linear
    float opacity, roughness, metal, glass;
    float own_colour; // 0 to keep that of the view
};

#if MATERIALS
uniform samplerBuffer materials;

Material material_of(int instance, int surface)
{
    ivec4 slots = ivec4(instance_row(instance, SLOTS));
    int first = 2 * (slots.x + slots.y * (slots.z + surface));
    vec4 a = texelFetch(materials, first), b = texelFetch(materials, first + 1);
    return Material(a.rgb, a.a, b.x, b.y, b.z, b.w);
}
#else
#define material_of(instance, surface) Material(vec3(0), 1, 0.1, 0, 0, 0)
#endif
