/* Valid shaders that between them use every instruction in every model that has it, and a judge of their translations.
 * They serve the cases and seed the fuzzer. */
#pragma once

#include "shader/shader.h"

extern const char *const shader_samples[];
extern const size_t shader_sample_count;

/* Twelve choices in a row use every option. */
struct shader_variant shader_samples_variant(const struct shader_info *info, uint32_t choice);
/* Runs SPIRV-Tools' validator for Vulkan 1.1. Returns NULL if all is well, and otherwise a complaint that lasts until
 * the next call. */
const char *shader_samples_validate(const uint32_t *words, size_t size);
/* The same for a shader, translated and specialised as for a driver. */
const char *shader_samples_judge(const struct shader *shader, struct shader_variant variant);
