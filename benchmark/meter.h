/* Time and memory, over a run of frames. */
#pragma once

#include <stdbool.h>

/* Milliseconds from an arbitrary start. */
double meter_now(void);

void meter_start(void);
/* Counts a frame. False if there is no room to count another. */
bool meter_lap(void);
/* From the start to the last lap. */
double meter_seconds(void);
/* What passed since the last lap counts as part of that frame. */
void meter_stop(void);

/* The figures, as members of a JSON object that each end in a comma. */
void meter_print(void);
