/* Finds the sets of variables that compete for room: the all-different groups, and cliques of pairs that must be apart.
 */
#include "vm/solver/learn/encode/structure.h"

#include "vm/solver/learn/core/values.h"

enum { TASK_LIMIT = 256, SPARE_VALUES = 3, CLIQUE_WORK = 2000000 };

typedef VECTOR(Task) Tasks;

static Range range_of(const Engine *engine, const Tasks *tasks) {
    Range range = {VALUE_LIMIT, -VALUE_LIMIT};
    VECTOR_EACH (task, tasks)
        range = range_join(range, (Range){affine_low(engine, task->start), affine_high(engine, task->start)});
    return range;
}

/* Where values are scarce, the holes decide; where there are many, the bounds do. */
static void count_room(Engine *engine, const Tasks *tasks) {
    if (tasks->count < 3) return;
    VECTOR(Affine) affines = {0};
    VECTOR_EACH (task, tasks)
        if (task->length == 1 && has_values(engine, task->start.view)) VECTOR_PUSH(&affines, task->start);
    Range range = range_of(engine, tasks);
    bool is_small = affines.count == tasks->count,
         is_scarce = range.high - range.low <= (Wide)tasks->count + SPARE_VALUES;
    if (is_small && is_scarce)
        matching_add(engine, affines.items, affines.count);
    else if (tasks->count <= TASK_LIMIT)
        timeline_add(engine, tasks->items, tasks->count);
    VECTOR_FREE(&affines);
}

static void exploit_groups(Builder *builder) {
    Tasks tasks = {0};
    VECTOR_EACH (group, &builder->groups) {
        tasks.count = 0;
        for (uint32_t i = 0; i < group->count; i++)
            VECTOR_PUSH(&tasks, (Task){builder->grouped.items[group->first + i], 1});
        count_room(builder->engine, &tasks);
    }
    VECTOR_FREE(&tasks);
}

/* The separations as a graph. Entry 2i + side of each table stands for one end of separation i. */
typedef struct Graph {
    const Separation *separations;
    Table by_end, by_pair;
    bool *is_covered;
    uint64_t work;
} Graph;

static Task end_of(const Graph *graph, uint32_t entry) {
    const Separation *separation = &graph->separations[entry / 2];
    return (Task){{separation->views[entry % 2]}, separation->lengths[entry % 2]};
}

static uint64_t task_key(Task task) {
    return hash_mix(hash_mix(1, task.start.view), (uint64_t)task.length);
}

static bool is_same_task(Task one, Task other) {
    return one.start.view == other.start.view && one.length == other.length;
}

static uint32_t find_pair(Graph *graph, Task one, Task other) {
    uint32_t at = table_find(&graph->by_pair, hash_mix(task_key(one), 3 * task_key(other)));
    graph->work++;
    while (at != TABLE_NONE && !(is_same_task(end_of(graph, at), one) && is_same_task(end_of(graph, at ^ 1), other)))
        at = table_next(&graph->by_pair, at);
    return at;
}

/* Grows a clique greedily from one separation. */
static void grow_clique(Graph *graph, uint32_t seed, Tasks *clique) {
    clique->count = 0;
    VECTOR_PUSH(clique, end_of(graph, 2 * seed));
    VECTOR_PUSH(clique, end_of(graph, 2 * seed + 1));
    for (uint32_t at = table_find(&graph->by_end, task_key(clique->items[0])); at != TABLE_NONE;
         at = table_next(&graph->by_end, at)) {
        Task candidate = end_of(graph, at ^ 1);
        size_t met = 0;
        while (met < clique->count && find_pair(graph, candidate, clique->items[met]) != TABLE_NONE) met++;
        if (met == clique->count) VECTOR_PUSH(clique, candidate);
    }
    for (size_t i = 0; i < clique->count; i++)
        for (size_t j = 0; j < i; j++)
            graph->is_covered[find_pair(graph, clique->items[i], clique->items[j]) / 2] = true;
}

/* Counting pays where the tasks fill much of their time. */
static bool is_crowded(const Engine *engine, const Tasks *tasks) {
    Range range = range_of(engine, tasks);
    Wide load = 0;
    VECTOR_EACH (task, tasks) load += task->length;
    return tasks->count > 4 || (tasks->count > 2 && load > range.high - range.low);
}

static void exploit_cliques(Builder *builder) {
    uint32_t count = (uint32_t)builder->separations.count;
    Graph graph = {builder->separations.items, .is_covered = memory_allocate(count + 1)};
    for (uint32_t entry = 0; entry < 2 * count; entry++) {
        table_push(&graph.by_end, task_key(end_of(&graph, entry)));
        table_push(&graph.by_pair, hash_mix(task_key(end_of(&graph, entry)), 3 * task_key(end_of(&graph, entry ^ 1))));
    }
    Tasks clique = {0};
    for (uint32_t seed = 0; seed < count && graph.work < CLIQUE_WORK; seed++) {
        if (graph.is_covered[seed]) continue;
        grow_clique(&graph, seed, &clique);
        if (is_crowded(builder->engine, &clique)) count_room(builder->engine, &clique);
    }
    VECTOR_FREE(&clique);
    table_free(&graph.by_end);
    table_free(&graph.by_pair);
    free(graph.is_covered);
}

void structure_count_room(Builder *builder) {
    exploit_groups(builder);
    exploit_cliques(builder);
}
