#version 410 core
// A patch has one vertex and no attributes. Its number says which tile it is.

uniform int first_instance;

out ivec2 patch_number; // and that of its instance

void main()
{
    patch_number = ivec2(gl_VertexID, first_instance + gl_InstanceID);
}
