/* What the fuzzers share. The last argument of each is a folder for its corpus, which gets the seeds. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* Each fuzzer defines these two. */
void fuzz_write_seeds(void);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

void fuzz_add_seed(const void *data, size_t size);
