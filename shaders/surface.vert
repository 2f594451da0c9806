#version 410 core
// A patch has one vertex and no attributes. Its number says which tile it is.

out int patch_number;

void main()
{
    patch_number = gl_VertexID;
}
