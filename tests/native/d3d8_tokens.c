/* The token streams of Direct3D 8's vertex shaders. */
#include "d3d8/tokens.h"
#include "harness/test.h"

#include <string.h>

#define STREAM(number) (0x20000000U | (number))
#define LOAD(input, type) (0x40000000U | (type) << 16 | (input))
#define SKIP(words) (0x50000000U | (words) << 16)
#define CONSTANTS(first, count) (0x80000000U | (count) << 25 | (first))
#define EXTENSION(count) (0xa0000000U | (count) << 24)
#define END 0xffffffffU
#define ONE 0x3f800000U

TEST(elements_follow_their_streams)
{
    static const uint32_t tokens[] = {STREAM(2),    LOAD(0, 2), SKIP(3),           LOAD(6, 4), 0,
                                      EXTENSION(1), END,        CONSTANTS(127, 1), END,        0,
                                      ONE,          0,          STREAM(0),         LOAD(9, 7), END};
    static const struct tokens_element expected[] = {
        {2, 0, 2, 0, 0, 0}, {2, 24, 4, 0, 10, 1}, {0, 0, 7, 0, 5, 2}, {0xff, 0, 17, 0, 0, 0}};
    struct tokens_declaration declaration;
    struct shader_error error;
    REQUIRE(tokens_parse_declaration(tokens, SIZE_MAX, true, &declaration, &error));
    CHECK_EQUAL(declaration.size, sizeof(tokens));
    CHECK_EQUAL(declaration.registers, 1 << 0 | 1 << 6 | 1 << 9);
    CHECK(!memcmp(declaration.elements, expected, sizeof(expected)));
    CHECK(declaration.has_constant[127] && !declaration.has_constant[128] && declaration.constants[127][2] == 1);
    for (size_t size = 0; size < sizeof(tokens); size++)
        CHECK(!tokens_parse_declaration(tokens, size, true, &declaration, &error));
}

TEST(bad_declarations_are_refused)
{
    static const uint32_t rows[][4] = {
        {LOAD(0, 2), END},
        {STREAM(0), LOAD(0, 8), END},
        {STREAM(0), LOAD(17, 2), END},
        {STREAM(0), LOAD(5, 4), LOAD(5, 4), END},
        {STREAM(0), LOAD(3, 1), END},
        {0xc0000000, END},
    };
    struct tokens_declaration declaration;
    struct shader_error error;
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        CHECK_THAT(!tokens_parse_declaration(rows[i], sizeof(rows[i]), true, &declaration, &error), "row %zu", i);
}

/* Zero is a token that does nothing, in both. */
TEST(length_is_limited)
{
    static uint32_t tokens[TOKENS_MAX + 1];
    struct tokens_declaration declaration;
    struct tokens_function function = {0};
    struct shader_error error;
    for (uint32_t last = TOKENS_MAX; last >= TOKENS_MAX - 1; last--) {
        tokens[0] = 0;
        tokens[last] = END;
        CHECK_EQUAL(tokens_parse_declaration(tokens, SIZE_MAX, true, &declaration, &error), last < TOKENS_MAX);
        tokens[0] = 0xfffe0101;
        tokens[last] = 0xffff;
        CHECK_EQUAL(tokens_convert_function(tokens, SIZE_MAX, 0, &function, &error),
                    last < TOKENS_MAX ? SHADER_OK : SHADER_INVALID);
    }
    memory_free(function.bytecode);
}

TEST(a_function_gains_declarations)
{
    /* vs_1_0, a comment and a constant that hold the end token's bits, mov oPos, v7 */
    static const uint32_t tokens[] = {0xfffe0100, 0x0001fffe, 0xffff, 81,         0xa00f0000, 0xffff, 0,
                                      0,          0,          1,      0xc00f0000, 0x90e40007, 0xffff};
    struct tokens_function function;
    struct shader_error error;
    CHECK_EQUAL(tokens_convert_function(tokens, SIZE_MAX, 1 << 6, &function, &error), SHADER_INVALID);
    for (size_t size = 0; size < sizeof(tokens); size++)
        CHECK_EQUAL(tokens_convert_function(tokens, size, 1 << 7, &function, &error), SHADER_INVALID);
    REQUIRE(tokens_convert_function(tokens, SIZE_MAX, 1 << 7, &function, &error) == SHADER_OK);
    test_defer(memory_free, function.bytecode);
    CHECK_EQUAL(function.size, sizeof(tokens));

    struct shader *shader;
    REQUIRE(shader_parse(function.bytecode, SIZE_MAX, false, &shader, &error) == SHADER_OK);
    CHECK_EQUAL(shader_get_info(shader)->inputs, 1 << 7);
    CHECK_EQUAL(shader_get_info(shader)->input_semantics[7], SHADER_SEMANTIC(5, 0));
    shader_destroy(shader);
}

TEST(a_damaged_function_is_not_read_past_its_end)
{
    /* mov oPos, v0, and a surplus parameter that reads as a long comment */
    static const uint32_t tokens[] = {0xfffe0101, 1, 0xc00f0000, 0x90e40000, 0xfffffffe, 0xffff};
    struct tokens_function function;
    struct shader_error error;
    CHECK_EQUAL(tokens_convert_function(tokens, sizeof(tokens), 1, &function, &error), SHADER_INVALID);
}
