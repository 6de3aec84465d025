/* Edge finding, in quadratic time. The tasks that lie within a window must fit into it; and a task that begins in
 * the window but does not fit in beside them comes after them all. For lengths of 1 these windows are Hall intervals.
 * One propagator raises the starts, and another does the same with time reversed. */
#include "vm/solver/learn/propagators/apart.h"

/* Where some tasks end at the earliest: those that begin at `from` or later. */
typedef struct Finish {
    int64_t from, end;
} Finish;

typedef struct Placed {
    Task task;
    int64_t earliest, latest; /* its start and its end */
    Finish finish;            /* the latest among the window's tasks from this one on */
} Placed;

typedef struct Timeline {
    Propagator propagator;
    uint32_t count;
    Placed tasks[]; /* by `earliest` */
} Timeline;

static const Finish NEVER = {0, -4 * VALUE_LIMIT};

static void read_bounds(const Engine *engine, Timeline *line) {
    for (uint32_t i = 0; i < line->count; i++) {
        Placed placed = line->tasks[i];
        placed.earliest = affine_low(engine, placed.task.start);
        placed.latest = affine_high(engine, placed.task.start) + placed.task.length;
        uint32_t place = i;
        for (; place && line->tasks[place - 1].earliest > placed.earliest; place--)
            line->tasks[place] = line->tasks[place - 1];
        line->tasks[place] = placed;
    }
}

/* Cites that the tasks between `from` and `deadline` are too long for a window from there, with `extra` beside them.
 * Those that begin at `inner` or later are cited as doing so. */
static void cite_window(Engine *engine, const Timeline *line, int64_t from, int64_t inner, int64_t deadline,
                        int64_t extra) {
    int64_t end = from + extra - 1;
    for (const Placed *each = line->tasks; each < line->tasks + line->count; each++)
        if (each->earliest >= from && each->latest <= deadline) end += each->task.length;
    for (const Placed *each = line->tasks; each < line->tasks + line->count; each++) {
        if (each->earliest < from || each->latest > deadline) continue;
        int64_t last_start = end - each->task.length;
        because(engine, affine_at_least(each->task.start, each->earliest >= inner ? inner : from));
        because(engine, affine_at_most(each->task.start, last_start < VALUE_LIMIT ? last_start : VALUE_LIMIT));
    }
}

static bool push_after(Engine *engine, const Timeline *line, const Placed *own, int64_t from, Finish finish,
                       int64_t deadline) {
    if (finish.end <= affine_low(engine, own->task.start)) return true;
    size_t first = engine->stored.count;
    cite_window(engine, line, from, finish.from, deadline, own->task.length);
    because(engine, affine_at_least(own->task.start, from));
    return engine_assign(engine, affine_at_least(own->task.start, finish.end), reason_since(engine, first));
}

static bool check_deadline(Engine *engine, Timeline *line, int64_t deadline) {
    int64_t load = 0;
    Finish finish = NEVER;
    for (Placed *each = line->tasks + line->count; each-- > line->tasks;) {
        if (each->latest <= deadline) {
            load += each->task.length;
            if (each->earliest + load > finish.end) finish = (Finish){each->earliest, each->earliest + load};
            if (finish.end > deadline) {
                size_t first = engine->stored.count;
                cite_window(engine, line, finish.from, finish.from, deadline, 0);
                return engine_assign(engine, LITERAL_FALSE, reason_since(engine, first));
            }
        }
        each->finish = finish;
    }
    Finish before = NEVER;
    for (const Placed *each = line->tasks; each < line->tasks + line->count; each++) {
        int64_t length = each->task.length;
        if (each->latest <= deadline) {
            if (each->earliest + load >= before.end) before = (Finish){each->earliest, each->earliest + load};
            load -= length;
        } else if (before.end + length > deadline) {
            Finish last = each->finish.end > before.end ? each->finish : before;
            if (!push_after(engine, line, each, before.from, last, deadline)) return false;
        } else if (each->earliest + load + length > deadline) {
            if (!push_after(engine, line, each, each->earliest, each->finish, deadline)) return false;
        }
    }
    return true;
}

static bool run_timeline(Engine *engine, Propagator *propagator) {
    Timeline *line = (Timeline *)propagator;
    read_bounds(engine, line);
    engine->work += line->count * line->count / 8;
    for (uint32_t i = 0; i < line->count; i++) {
        bool is_repeated = i && line->tasks[i].latest == line->tasks[i - 1].latest;
        if (!is_repeated && !check_deadline(engine, line, line->tasks[i].latest)) return false;
    }
    return true;
}

void timeline_add(Engine *engine, const Task *tasks, size_t count) {
    static const PropagatorKind KIND = {run_timeline, .priority = PRIORITY_OPTIONAL};
    for (uint32_t is_reversed = 0; is_reversed < 2; is_reversed++) {
        Timeline *line = engine_propagator(engine, &KIND, sizeof *line + count * sizeof(Placed));
        line->count = (uint32_t)count;
        for (size_t i = 0; i < count; i++) {
            Task task = tasks[i];
            if (is_reversed) task.start = (Affine){task.start.view ^ 1, -task.start.offset - task.length};
            line->tasks[i].task = task;
            engine_subscribe_bounds(engine, task.start.view, &line->propagator);
        }
        engine_wake(engine, &line->propagator);
    }
}
