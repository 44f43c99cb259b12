#include "meter.h"

#include <stdio.h>
#include <stdlib.h>
#include <windows.h>

#include <psapi.h>

enum { MOST_FRAMES = 1 << 22, FRAMES_A_SAMPLE = 1000 };
#define MEGABYTE 1048576.0

static struct {
    double started, lapped, processor, peak;
    unsigned frames;
    float lengths[MOST_FRAMES]; /* pages that no frame reaches are not in the working set */
    float working_sets[MOST_FRAMES / FRAMES_A_SAMPLE];
} meter;

double meter_now(void)
{
    LARGE_INTEGER ticks, rate;

    QueryPerformanceFrequency(&rate);
    QueryPerformanceCounter(&ticks);
    return 1e3 * ticks.QuadPart / rate.QuadPart;
}

static double milliseconds(FILETIME time)
{
    return ((ULONGLONG)time.dwHighDateTime << 32 | time.dwLowDateTime) / 1e4;
}

/* Of all threads. */
static double processor_time(void)
{
    FILETIME unused, in_kernel, in_program;

    GetProcessTimes(GetCurrentProcess(), &unused, &unused, &in_kernel, &in_program);
    return milliseconds(in_kernel) + milliseconds(in_program);
}

static PROCESS_MEMORY_COUNTERS memory_use(void)
{
    PROCESS_MEMORY_COUNTERS use = {0};

    GetProcessMemoryInfo(GetCurrentProcess(), &use, sizeof(use));
    return use;
}

void meter_start(void)
{
    meter.processor = processor_time();
    meter.started = meter.lapped = meter_now();
}

static void charge_last_frame(void)
{
    double now = meter_now();

    meter.lengths[meter.frames - 1] += now - meter.lapped;
    meter.lapped = now;
}

bool meter_lap(void)
{
    meter.frames++;
    charge_last_frame();
    if (meter.frames % FRAMES_A_SAMPLE == 0)
        meter.working_sets[meter.frames / FRAMES_A_SAMPLE - 1] = memory_use().WorkingSetSize / MEGABYTE;
    return meter.frames < MOST_FRAMES;
}

double meter_seconds(void)
{
    return (meter.lapped - meter.started) / 1e3;
}

void meter_stop(void)
{
    charge_last_frame();
    meter.processor = processor_time() - meter.processor;
    meter.peak = memory_use().PeakWorkingSetSize / MEGABYTE;
}

static int longest_first(const void *left, const void *right)
{
    const float *first = left, *second = right;
    return *first > *second ? -1 : *first < *second;
}

void meter_print(void)
{
    qsort(meter.lengths, meter.frames, sizeof(*meter.lengths), longest_first);
    printf("\"frames\": %u, ", meter.frames);
    printf("\"frame_ms\": %.4f, ", 1e3 * meter_seconds() / meter.frames);
    printf("\"cpu_ms\": %.4f, ", meter.processor / meter.frames);
    printf("\"p99_ms\": %.4f, ", meter.lengths[meter.frames / 100]);
    printf("\"peak_mb\": %.1f, \"memory_mb\": [", meter.peak);
    for (unsigned i = 0; i < meter.frames / FRAMES_A_SAMPLE; i++)
        printf(i ? ", %.1f" : "%.1f", meter.working_sets[i]);
    printf("], ");
}
