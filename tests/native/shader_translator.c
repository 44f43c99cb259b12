/* The translator's output is valid, and declares no more than it needs. What it computes is checked in tests/d3d9. */
#include "harness/assembler.h"
#include "harness/test.h"
#include "shader/spirv.h"
#include "shader_samples.h"

TEST(samples_are_valid_in_every_variant)
{
    for (size_t i = 0; i < shader_sample_count; i++) {
        struct shader *shader;
        test_context("sample %zu", i);
        REQUIRE(shader_parse(assemble("%s", shader_samples[i]).tokens, SIZE_MAX, true, &shader, NULL) == SHADER_OK);
        for (uint32_t choice = 0; choice < 12; choice++) {
            const char *complaint =
                shader_samples_judge(shader, shader_samples_variant(shader_get_info(shader), choice));
            CHECK_THAT(!complaint, "variant %u: %s", choice, complaint);
        }
        shader_destroy(shader);
    }
}

/* What a translation is made of. */
struct census {
    uint32_t bindings[SHADER_SET_COUNT]; /* a bit for each, by set */
    uint32_t built_ins, invariants, selections;
};

static struct census take_census(const char *text, struct shader_variant variant)
{
    struct shader *shader;
    size_t size;
    REQUIRE(shader_parse(assemble("%s", text).tokens, SIZE_MAX, true, &shader, NULL) == SHADER_OK);
    variant.linkage = shader_standard_linkage;
    uint32_t *words = shader_translate(shader, &variant, &size), set = 0;
    shader_destroy(shader);
    REQUIRE(words);

    struct census census = {0};
    for (const uint32_t *word = words + SPIRV_HEADER_WORDS; word < words + size / sizeof(*words);
         word += spirv_length(word)) {
        census.selections += spirv_operation(word) == SpvOpSelect;
        if (spirv_operation(word) != SpvOpDecorate)
            continue;
        set = word[2] == SpvDecorationDescriptorSet ? word[3] : set;
        census.bindings[set] |= word[2] == SpvDecorationBinding ? 1u << word[3] : 0;
        census.built_ins |= word[2] == SpvDecorationBuiltIn ? 1u << word[3] : 0;
        census.invariants += word[2] == SpvDecorationInvariant;
    }
    memory_free(words);
    return census;
}

TEST(vertex_shaders_declare_what_they_use)
{
    struct census census =
        take_census("vs_2_0; def c0, 0, 0, 0, 1; mov oPos, c0; mov oPts, c0.w", (struct shader_variant){0});
    CHECK_EQUAL(census.bindings[SHADER_SET_VERTEX_BLOCKS], 1 << SHADER_BLOCK_VERTEX_STATE); /* for the depth bias */
    CHECK_EQUAL(census.built_ins, 1 << SpvBuiltInPosition);
    CHECK_EQUAL(census.invariants, 1);

    census = take_census("vs_2_0; mov oPos, c0", (struct shader_variant){.clip_plane_count = 2, .point_size = true});
    CHECK_EQUAL(census.bindings[SHADER_SET_VERTEX_BLOCKS],
                1 << SHADER_BLOCK_VERTEX_DATA | 1 << SHADER_BLOCK_VERTEX_STATE);
    CHECK_EQUAL(census.built_ins, 1 << SpvBuiltInPosition | 1 << SpvBuiltInPointSize | 1 << SpvBuiltInClipDistance);

    census =
        take_census("vs_3_0; texldl o0, c300, s2", (struct shader_variant){.sampler_kinds = {[2] = SHADER_SAMPLER_2D}});
    CHECK_EQUAL(census.bindings[SHADER_SET_VERTEX_BLOCKS], 1 << SHADER_BLOCK_VERTEX_STATE);
    CHECK_EQUAL(census.bindings[SHADER_SET_VERTEX_TEXTURES], 1 << 2 | 1 << SHADER_BINDING_LARGE_CONSTANTS);
}

TEST(an_unbound_sampler_has_no_binding)
{
    struct shader_variant variant = {.sampler_kinds = {[1] = SHADER_SAMPLER_CUBE, [2] = SHADER_SAMPLER_2D}};
    struct census census = take_census("ps_1_1; tex t0; tex t1; add r0, t0, t1", variant);
    CHECK_EQUAL(census.bindings[SHADER_SET_PIXEL_TEXTURES], 1 << 1);
    CHECK_EQUAL(census.bindings[SHADER_SET_PIXEL_BLOCKS], 1 << SHADER_BLOCK_PIXEL_STATE);
}

static uint32_t count_selections(const char *text)
{
    return take_census(text, (struct shader_variant){0}).selections;
}

TEST(products_are_guarded_only_where_it_can_matter)
{
    uint32_t unguarded = count_selections("vs_2_0; mov oPos, r0");
    CHECK_EQUAL(count_selections("vs_2_0; mul oPos, r0, r1"), unguarded + 2);
    CHECK_EQUAL(count_selections("vs_2_0; def c0, 2, 0, 0, 0; mul oPos, r0, c0.y"), unguarded + 2);
    CHECK_EQUAL(count_selections("vs_2_0; def c0, 2, 0, 0, 0; mul oPos, r0, c0.x"), unguarded);
    CHECK_EQUAL(count_selections("vs_2_0; dp3 oPos, r0, r0"), unguarded);
    CHECK_EQUAL(count_selections("ps_1_1; mul r0, v0, v1"), count_selections("ps_1_1; add r0, v0, v1"));
}
