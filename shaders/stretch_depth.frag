#version 450
#extension GL_GOOGLE_include_directive : require
// Stretches depths.
#include "interface.glsl"
#include "stretch.glsl"

layout(set = SET_PIXEL_TEXTURES, binding = 0) uniform sampler2D image;

void main()
{
    gl_FragDepth = texelFetch(image, ivec2(source_place()), int(source.level)).r;
}
