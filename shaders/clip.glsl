// The view's clipping planes, for the last stage before the pixels.

#if CLIPPED
uniform vec4 clip_planes[6]; // in eye coordinates; what is on their positive side stays

// A cut face is spared by the plane that it lies in.
void clip_at(vec3 eye, int spared)
{
#define CLIP(k) gl_ClipDistance[k] = spared == k ? 1 : dot(clip_planes[k], vec4(eye, 1));
    CLIP(0) CLIP(1) CLIP(2) CLIP(3) CLIP(4) CLIP(5)
}
#else
#define clip_at(eye, spared)
#endif
