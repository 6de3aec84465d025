#include "vm/solver/patience.h"

#include <time.h>

static const double POLL_INTERVAL = 0.009;

static double seconds_now(void) {
    struct timespec clock;
    clock_gettime(CLOCK_MONOTONIC, &clock);
    return (double)clock.tv_sec + (double)clock.tv_nsec * 1e-9;
}

static bool poll_at(Patience *patience, double now) {
    if (!patience->options->poll || now < patience->next_poll) return false;
    bool is_first = patience->next_poll == 0;
    patience->next_poll = now + POLL_INTERVAL;
    return !is_first && patience->options->poll(patience->options->context);
}

Verdict patience_check(Patience *patience) {
    double now = seconds_now();
    if (patience->start == 0) patience->start = now;
    if (poll_at(patience, now)) return VERDICT_INTERRUPTED;
    return patience->limit > 0 && now - patience->start >= patience->limit ? VERDICT_UNDECIDED : VERDICT_CONSISTENT;
}

bool patience_is_interrupted(Patience *patience) {
    return poll_at(patience, seconds_now());
}

void patience_shorten(Patience *patience, double seconds) {
    double limit = seconds_now() - patience->start + seconds;
    if (patience->limit == 0 || limit < patience->limit) patience->limit = limit;
}
