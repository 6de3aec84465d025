/* One search in several processes. Whenever fewer are at work than were asked for, one of them forks and each of the
 * two keeps half of its open nodes. So nothing is evaluated twice, and uneven trees balance themselves. */
#pragma once

#include <muli/vm.h>

#include "lsp/cli/summary.h"

typedef struct Jobs Jobs;

/* Forks the first worker, and returns in both processes. NULL with errno set. `limit` is of solutions, or 0. */
Jobs *jobs_start(uint64_t count, uint64_t limit);
bool jobs_is_supervisor(const Jobs *jobs);

/* For a worker's tick, where it learns the best cost so far, and for each of its pauses. The second gives false if the
 * worker is to stop. */
void jobs_tick(Jobs *jobs, MuliVm *vm, MuliSearch *launched);
bool jobs_paused(Jobs *jobs, MuliVm *vm);

/* Output goes out in whole pieces, so the workers' lines do not mix. */
void jobs_print(Jobs *jobs, const char *bytes, size_t length);
void jobs_flush(Jobs *jobs);

/* Whether a solution is within the limit and, if it has a cost, beats those of all workers. If one with a cost is
 * admitted, the others wait until jobs_end_best(), so that the best is printed last. */
bool jobs_admit_solution(Jobs *jobs, Best best);
void jobs_end_best(Jobs *jobs);

bool jobs_first_to_say(Jobs *jobs, const char *text);

/* Ends a worker. `write_failure` is an errno or 0. */
_Noreturn void jobs_leave(Jobs *jobs, Summary summary, int status, const char *message, int write_failure);

/* Asks all workers to stop. Safe in a signal handler. */
void jobs_stop(Jobs *jobs);

/* For the supervisor: waits for all workers, and returns the exit status. The message is borrowed, or NULL. */
int jobs_wait(Jobs *jobs, Summary *summary, const char **message);
