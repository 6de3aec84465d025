#include "vm/solver/patience.h"

#include <time.h>

static const double POLL_INTERVAL = 0.009;

Verdict patience_check(Patience *patience) {
    struct timespec clock;
    clock_gettime(CLOCK_MONOTONIC, &clock);
    double now = (double)clock.tv_sec + (double)clock.tv_nsec * 1e-9;
    if (patience->start == 0) {
        patience->start = now;
        patience->next_poll = now + POLL_INTERVAL;
    }
    if (patience->options->poll && now >= patience->next_poll) {
        patience->next_poll = now + POLL_INTERVAL;
        if (patience->options->poll(patience->options->context)) return VERDICT_INTERRUPTED;
    }
    return patience->limit > 0 && now - patience->start >= patience->limit ? VERDICT_UNDECIDED : VERDICT_CONSISTENT;
}
