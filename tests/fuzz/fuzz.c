#include "fuzz.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

int LLVMFuzzerInitialize(int *count, char ***arguments);

static const char *corpus;

void fuzz_add_seed(const void *data, size_t size)
{
    static unsigned count;
    char path[4096];
    snprintf(path, sizeof(path), "%s/seed-%u", corpus, count++);
    FILE *file = fopen(path, "wb");
    if (!file || fwrite(data, 1, size, file) != size || fclose(file))
        abort();
}

/* The argument may also be a file: an input to try again. */
int LLVMFuzzerInitialize(int *count, char ***arguments)
{
    struct stat found;
    corpus = (*arguments)[*count - 1];
    if (*count > 1 && *corpus != '-' && (!mkdir(corpus, 0777) || (!stat(corpus, &found) && S_ISDIR(found.st_mode))))
        fuzz_write_seeds();
    return 0;
}
