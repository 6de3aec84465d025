/* `muli split`: searches breadth first until the tree has enough parts that do not simply fail. */
#include <string.h>

#include "lsp/cli/commands.h"

typedef struct Splitter {
    MuliVm *vm;
    uint64_t wanted, found;
    uint32_t first_depth; /* of the node that --from names */
} Splitter;

static bool is_dead(const MuliNode *node) {
    return muli_node_kind(node) == MULI_FAIL && muli_node_fail_reason(node) != MULI_FAIL_UNDECIDED;
}

/* A choice is a part until its children have been evaluated and take its place. */
static void on_node(void *context, MuliSearch *search, MuliNode *node) {
    Splitter *splitter = context;
    if (muli_search_id(search) != 1 || muli_node_depth(node) < splitter->first_depth) return;
    bool is_top = muli_node_depth(node) == splitter->first_depth;
    bool is_last = is_top || muli_node_index(node) + 1 == muli_node_child_count(muli_node_parent(node));
    splitter->found += !is_dead(node);
    splitter->found -= is_last && !is_top;
    if (is_last && splitter->found >= splitter->wanted) muli_pause(splitter->vm);
}

/* An inner search keeps the strategy that it has in the real run, since its order can shape the outer tree. */
static void go_breadth_first(void *context, MuliSearch *search) {
    (void)context;
    if (muli_search_id(search) == 1) muli_search_set_strategy(search, muli_strategy_named("bfs"));
}

static void drop_output(void *context, int stream, const char *bytes, size_t length) {
    (void)context, (void)stream, (void)bytes, (void)length;
}

static bool is_divided(const MuliNode *node, uint32_t first_depth) {
    const MuliNode *first = muli_node_child(node, 0);
    return first && (muli_node_depth(node) < first_depth || muli_node_kind(first) != MULI_UNEVALUATED);
}

static void print_parts(const Splitter *splitter, const char *from) {
    VECTOR(MuliNode *) waiting = {0};
    VECTOR_PUSH(&waiting, muli_search_root(muli_find_search(splitter->vm, 1)));
    while (waiting.count) {
        const MuliNode *node = VECTOR_POP(&waiting);
        if (is_divided(node, splitter->first_depth)) {
            for (uint32_t i = muli_node_child_count(node); i-- > 0;) VECTOR_PUSH(&waiting, muli_node_child(node, i));
        } else if (!is_dead(node) && muli_node_kind(node) != MULI_UNEVALUATED) {
            char *path = muli_node_path(node);
            puts(path);
            free(path);
        }
    }
    VECTOR_FREE(&waiting);
    if (!splitter->found) puts(from);
}

int command_split(LaunchOptions *options) {
    static Launch launch;
    static Splitter splitter;
    if (!options->parts) return refuse(string_copy("usage: muli split --parts N [OPTIONS] --region R TARGET"));
    if (!prepare_aloud(&launch, options)) return STATUS_USAGE;
    const char *from = options->from ? options->from : "";
    splitter = (Splitter){.wanted = options->parts, .first_depth = *from != '\0'};
    for (const char *dot = from; (dot = strchr(dot, '.')); dot++) splitter.first_depth++;
    MuliOptions base = {
        .keep_tree = true,
        .listener = {.context = &splitter, .output = drop_output, .node = on_node, .search_started = go_breadth_first}};
    char *error = NULL;
    splitter.vm = launch_start(&launch, base, &error);
    if (!splitter.vm) return refuse(error);
    muli_run(splitter.vm);
    if (muli_exit_message(splitter.vm) ||
        (muli_exit_status(splitter.vm) && muli_exit_status(splitter.vm) != STATUS_LIMIT)) {
        refuse(string_copy(muli_exit_message(splitter.vm) ? muli_exit_message(splitter.vm)
                                                          : "the program exited before its tree was divided"));
        return muli_exit_status(splitter.vm);
    }
    print_parts(&splitter, from);
    return finish_stream(stdout, "standard output", 0);
}
