#include "vm/search/clock.h"

#include <time.h>

double clock_now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

void clock_start(Clock *clock) {
    clock->began = clock_now();
    clock->is_running = true;
}

void clock_stop(Clock *clock) {
    clock->seconds = clock_seconds(clock);
    clock->is_running = false;
}

double clock_seconds(const Clock *clock) {
    return clock->seconds + (clock->is_running ? clock_now() - clock->began : 0);
}
