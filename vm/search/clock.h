/* The time that a program has spent inside muli_run(). */
#pragma once

#include <stdbool.h>

typedef struct Clock {
    bool is_running;
    double seconds; /* up to `began` */
    double began;
} Clock;

/* Seconds since some fixed moment. */
double clock_now(void);

void clock_start(Clock *clock);
void clock_stop(Clock *clock);
double clock_seconds(const Clock *clock);
