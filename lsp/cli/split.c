/* `muli split`: surveys a tree, cuts it into pieces that are much smaller than a part, and joins neighbours into parts.
 */
#include <string.h>
#include <time.h>

#include "lsp/cli/commands.h"
#include "lsp/cli/survey.h"

enum {
    LEAST_EFFORT = 200000,
    EFFORT_PER_PART = 1000,
    MOST_EFFORT = 2000000,
    EFFORT_PER_SOLVER_CALL = 100,
    PIECES_PER_PART = 16,
    DEEPEST_CUT = 10000, /* unless there are too few pieces: a path must fit on a command line */
};

/* Only a tree with slow nodes meets this limit, and only its parts can differ from run to run. */
static const clock_t LONGEST_SURVEY = 5 * CLOCKS_PER_SEC;

typedef struct Splitter {
    MuliVm *vm;
    MuliSearch *search;
    Survey survey;
    uint64_t wanted, budget;
} Splitter;

typedef struct Piece {
    const Subtree *subtree;
    double size; /* with the dead subtrees that follow it */
} Piece;

typedef VECTOR(Piece) Pieces;

static bool has_enough(const Splitter *splitter) {
    return splitter->search && splitter->survey.live_count >= splitter->wanted;
}

static void on_node(void *context, MuliSearch *search, MuliNode *node) {
    (void)node;
    Splitter *splitter = context;
    if (search != splitter->search || !has_enough(splitter)) return;
    if (splitter->survey.effort + EFFORT_PER_SOLVER_CALL * muli_search_stats(search).solver_calls > splitter->budget)
        muli_pause(splitter->vm);
}

static void on_tick(void *context) {
    Splitter *splitter = context;
    if (has_enough(splitter) && clock() > LONGEST_SURVEY) muli_pause(splitter->vm);
}

/* An inner search keeps the strategy that it has in the real run, since its order can shape the outer tree. */
static void on_search_started(void *context, MuliSearch *search) {
    Splitter *splitter = context;
    if (muli_search_id(search) != 1) return;
    splitter->search = search;
    survey_begin(&splitter->survey, search);
}

static void drop_output(void *context, int stream, const char *bytes, size_t length) {
    (void)context, (void)stream, (void)bytes, (void)length;
}

/* Left to right, and without those that are dead. */
static void cut(Pieces *pieces, const Subtree *root, double largest, uint32_t deepest) {
    VECTOR(const Subtree *) waiting = {0};
    VECTOR_PUSH(&waiting, root);
    pieces->count = 0;
    while (waiting.count) {
        const Subtree *subtree = VECTOR_POP(&waiting);
        if (subtree->is_dead) {
            if (pieces->count) VECTOR_LAST(pieces).size += subtree->size;
        } else if (subtree->is_entered && subtree->size > largest && muli_node_depth(subtree->top) < deepest) {
            for (uint32_t i = subtree->child_count; i-- > 0;) VECTOR_PUSH(&waiting, &subtree->children[i]);
        } else {
            VECTOR_PUSH(pieces, (Piece){subtree, subtree->size});
        }
    }
    VECTOR_FREE(&waiting);
}

/* Whether only dead siblings lie beyond it, to the left (-1) or to the right (1). */
static bool is_outermost(const Subtree *subtree, int direction) {
    const Subtree *siblings = subtree->parent->children;
    for (int64_t i = subtree - siblings + direction; i >= 0 && i < subtree->parent->child_count; i += direction) {
        if (!siblings[i].is_dead) return false;
    }
    return true;
}

static const Subtree *common_ancestor(const Subtree *one, const Subtree *other) {
    while (one != other) {
        if (muli_node_depth(one->top) >= muli_node_depth(other->top))
            one = one->parent;
        else
            other = other->parent;
    }
    return one;
}

/* The shortest path that begins or ends a range as this subtree does. */
static const Subtree *widen(const Subtree *subtree, const Subtree *ancestor, int direction) {
    while (subtree != ancestor && is_outermost(subtree, direction)) subtree = subtree->parent;
    return subtree;
}

/* The subtree's path; or `bound`, one end of --from, if that lies inside it. */
static char *path_within(const Subtree *subtree, const char *bound, size_t bound_length) {
    char *path = muli_node_path(subtree->top);
    size_t length = strlen(path);
    if (length >= bound_length || strncmp(path, bound, length) != 0 || (length && bound[length] != '.')) return path;
    free(path);
    return string_copy_length(bound, bound_length);
}

static void print_part(const Subtree *first, const Subtree *last, const char *from) {
    const Subtree *ancestor = common_ancestor(first, last);
    const char *dash = strchr(from, '-'), *from_last = dash ? dash + 1 : from;
    first = widen(first, ancestor, -1);
    last = widen(last, ancestor, 1);
    if (first != last && first == ancestor) first = ancestor->children;
    if (first != last && last == ancestor) last = &ancestor->children[ancestor->child_count - 1];
    char *start = path_within(first, from, strcspn(from, "-")), *end = path_within(last, from_last, strlen(from_last));
    if (strcmp(start, end) == 0)
        puts(start);
    else
        printf("%s-%s\n", start, end);
    free(start);
    free(end);
}

static void print_parts(Pieces pieces, uint64_t wanted, const char *from) {
    double rest = 0;
    VECTOR_EACH (piece, &pieces) rest += piece->size;
    for (size_t first = 0, end; first < pieces.count; first = end, wanted--) {
        double size = pieces.items[first].size;
        for (end = first + 1; pieces.count - end >= wanted; size += pieces.items[end++].size) {
            if (wanted > 1 && size + pieces.items[end].size / 2 > rest / (double)wanted) break;
        }
        print_part(pieces.items[first].subtree, pieces.items[end - 1].subtree, from);
        rest -= size;
    }
    if (!pieces.count) puts(from);
}

static void divide(const Subtree *root, uint64_t wanted, const char *from) {
    Pieces pieces = {0};
    cut(&pieces, root, root->size / (double)wanted / PIECES_PER_PART, DEEPEST_CUT);
    for (uint64_t deepest = DEEPEST_CUT; pieces.count < wanted && deepest <= MOST_EFFORT; deepest *= 2)
        cut(&pieces, root, 0, (uint32_t)deepest);
    print_parts(pieces, wanted, from);
    VECTOR_FREE(&pieces);
}

/* A limit or an exit that the survey runs into after it has enough parts is for one of those to report. */
static bool has_failed(const Splitter *splitter) {
    int status = muli_exit_status(splitter->vm);
    if (status != STATUS_USAGE && has_enough(splitter)) return false;
    return !splitter->search || muli_exit_message(splitter->vm) || (status && status != STATUS_LIMIT);
}

int command_split(LaunchOptions *options) {
    static Launch launch;
    static Splitter splitter;
    if (!options->parts) return refuse(string_copy("usage: muli split --parts N [OPTIONS] --region R TARGET"));
    if (!prepare_aloud(&launch, options)) return STATUS_USAGE;
    bool has_many = options->parts > (MOST_EFFORT - LEAST_EFFORT) / EFFORT_PER_PART;
    splitter = (Splitter){.wanted = options->parts,
                          .budget = has_many ? MOST_EFFORT : LEAST_EFFORT + EFFORT_PER_PART * options->parts};
    MuliOptions base = {.keep_tree = true,
                        .listener = {.context = &splitter,
                                     .output = drop_output,
                                     .node = on_node,
                                     .search_started = on_search_started,
                                     .tick = on_tick}};
    char *error = NULL;
    splitter.vm = launch_start(&launch, base, &error);
    if (!splitter.vm) return refuse(error);
    muli_run(splitter.vm);
    if (has_failed(&splitter)) {
        const char *message = muli_exit_message(splitter.vm);
        refuse(string_copy(message ? message : "the program exited before its tree was divided"));
        return muli_exit_status(splitter.vm);
    }
    divide(survey_end(&splitter.survey), options->parts, options->from ? options->from : "");
    return finish_stream(stdout, "standard output", 0);
}
