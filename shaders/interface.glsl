// The GLSL side of include/shader/interface.h.

#define SET_PIXEL_BLOCKS 0
#define SET_VERTEX_BLOCKS 1
#define SET_PIXEL_TEXTURES 2

#define BLOCK_VERTEX_DATA 0
#define BLOCK_MATERIAL 1
#define BLOCK_LIGHTS 2
#define BLOCK_VERTEX_STATE 3
#define BLOCK_PIXEL_DATA 4
#define BLOCK_PIXEL_STATE 5

#define VARYING_TEXCOORD 0
#define VARYING_DIFFUSE 8
#define VARYING_SPECULAR 9
#define VARYING_FOG 10
// Between the two fixed-function shaders alone, for per-pixel lighting.
#define VARYING_POSITION 11
#define VARYING_NORMAL 12

const uint SAMPLER_2D = 1, SAMPLER_CUBE = 2, SAMPLER_VOLUME = 3, SAMPLER_SHADOW = 4, SAMPLER_FETCH4 = 5;
const uint INPUT_UBYTE4 = 1, INPUT_SHORT2 = 2, INPUT_SHORT4 = 3, INPUT_UDEC3 = 4, INPUT_DEC3N = 5;

// Specialization constant 0 has this value in a general shader, which then reads its key from a uniform block.
const uint FROM_BLOCK = 0xffffffffu;

uint field(uint word, uint shift, uint bits)
{
    return word >> shift & (1u << bits) - 1u;
}

bool flag(uint word, uint shift)
{
    return field(word, shift, 1u) != 0u;
}
