// Direct3D's lighting equations, in camera space. docs/lighting.md states them.

const uint LIGHT_MODEL_DIRECT3D = 0, LIGHT_MODEL_RETAINED = 1, LIGHT_MODEL_RETAINED_RANGE = 2;
const uint SOURCE_MATERIAL = 0, SOURCE_DIFFUSE = 1, SOURCE_SPECULAR = 2;
const uint LIGHTS_MAX = 128;

// Huge, yet the product of two is finite, so that a zero colour still gives zero.
const float HUGE = 1e18;

// struct light_uniform
struct Light {
    vec4 diffuse, specular, ambient;
    vec3 position;
    float range;
    vec3 direction;
    float falloff;
    vec3 attenuation;
    float unused;
    float cosine_inner, cosine_outer, cone_scale;
};

layout(set = SET_VERTEX_BLOCKS, binding = BLOCK_LIGHTS) uniform Lights {
    Light lights[LIGHTS_MAX];
};

// struct material_block
layout(set = SET_VERTEX_BLOCKS, binding = BLOCK_MATERIAL) uniform Material {
    vec4 diffuse, ambient, specular, emissive;
    vec3 scene_ambient;
    float power;
} material;

// struct lighting_key. The lights come sorted: directional, point, spot.
struct LightingKey {
    uint directional, point, spot;
    uint model;
    bool specular, local_viewer, linear_cones, ambient;
    uint sources;
};

LightingKey unpack_lighting_key(uint counts, uint flags)
{
    return LightingKey(field(counts, 0, 8), field(counts, 8, 8), field(counts, 16, 8), field(flags, 0, 2),
                       flag(flags, 2), flag(flags, 3), flag(flags, 4), !flag(flags, 13), field(flags, 5, 8));
}

// A zero vector stays zero.
vec3 unit(vec3 vector)
{
    return vector * inversesqrt(max(dot(vector, vector), 1e-36));
}

// mix() with a condition selects without a branch, which drivers compile much faster.
float attenuate(uint model, vec3 terms, float range, float distance)
{
    bool by_range = model == LIGHT_MODEL_RETAINED_RANGE;
    float x = mix(distance, (range - distance) / max(range, 1.0 / HUGE), by_range);
    float sum = terms.x + x * (terms.y + x * terms.z);
    float factor = mix(mix(1.0 / sum, HUGE, abs(sum) < 1.0 / HUGE), sum, by_range);
    return mix(mix(min(factor, 1.0), factor, model == LIGHT_MODEL_DIRECT3D), 0.0, distance > range);
}

float cone(uint i, vec3 to_light, bool linear)
{
    float rho = dot(to_light, lights[i].direction), inner = lights[i].cosine_inner, outer = lights[i].cosine_outer;
    float between = (rho - outer) * lights[i].cone_scale;
    between = mix(min(pow(between, lights[i].falloff), HUGE), between, linear);
    return mix(mix(between, 0.0, rho <= outer), 1.0, rho > inner);
}

vec4 source(uint sources, uint which, vec4 own, vec4 diffuse, vec4 specular)
{
    uint chosen = field(sources, 2 * which, 2);
    return chosen == SOURCE_DIFFUSE ? diffuse : chosen == SOURCE_SPECULAR ? specular : own;
}

struct Sums {
    vec3 ambient, diffuse;
    vec4 specular;
};

void add_light(LightingKey key, uint i, vec3 position, vec3 normal, vec3 to_viewer, inout Sums sums)
{
    vec3 to_light = lights[i].direction;
    float factor = 1.0;
    if (i >= key.directional) {
        vec3 offset = lights[i].position - position;
        float squared = dot(offset, offset), reciprocal = inversesqrt(max(squared, 1e-36));
        to_light = offset * reciprocal;
        factor = attenuate(key.model, lights[i].attenuation, lights[i].range, squared * reciprocal);
        if (i >= key.directional + key.point)
            factor *= cone(i, to_light, key.linear_cones);
    }

    float facing = dot(normal, to_light);
    if (key.ambient)
        sums.ambient += factor * lights[i].ambient.rgb;
    sums.diffuse += factor * max(facing, 0.0) * lights[i].diffuse.rgb;
    if (key.specular) {
        vec3 halfway = to_light + to_viewer;
        float mirrored = dot(normal, halfway) * inversesqrt(max(dot(halfway, halfway), 1e-36));
        float highlight = factor * min(pow(mirrored, material.power), HUGE);
        sums.specular += mix(0.0, highlight, min(facing, mirrored) > 0.0) * lights[i].specular;
    }
}

// Takes the vertex's two colours and gives the lit ones.
void shine(LightingKey key, bool general, vec3 position, vec3 normal, inout vec4 diffuse, inout vec4 specular)
{
    vec3 to_viewer = key.local_viewer ? unit(-position) : vec3(0.0, 0.0, -1.0);
    Sums sums = Sums(material.scene_ambient, vec3(0.0), vec4(0.0));

    // Unrolled by hand: asked to unroll the loop, Mesa does so for the whole array before it knows the count.
    uint count = key.directional + key.point + key.spot, unrolled = general ? 0 : min(count, 8);
#define LIGHT(i) if (i < unrolled) add_light(key, i, position, normal, to_viewer, sums);
    LIGHT(0) LIGHT(1) LIGHT(2) LIGHT(3) LIGHT(4) LIGHT(5) LIGHT(6) LIGHT(7)
    if (general || count > 8) {
        [[dont_unroll]] for (uint i = unrolled; i < count; i++)
            add_light(key, i, position, normal, to_viewer, sums);
    }

    vec4 own_diffuse = source(key.sources, 0, material.diffuse, diffuse, specular);
    vec3 own_ambient = source(key.sources, 1, material.ambient, diffuse, specular).rgb;
    vec3 own_emissive = source(key.sources, 3, material.emissive, diffuse, specular).rgb;
    if (key.specular)
        specular = source(key.sources, 2, material.specular, diffuse, specular) * sums.specular;
    diffuse = vec4(own_emissive + own_ambient * sums.ambient + own_diffuse.rgb * sums.diffuse, own_diffuse.a);
}
