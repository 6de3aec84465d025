#include "vm/search/divide/from.h"

#include "vm/search/extension.h"
#include "vm/search/run.h"
#include "vm/search/search.h"

/* One end of the range. */
typedef struct Edge {
    VECTOR(uint32_t) path;
    const Node *next; /* on that path, and not yet handed to the strategy; NULL for the root */
} Edge;

typedef struct From {
    Extension extension;
    Edge first, last;
} From;

/* Moves `*text` past child indexes that are joined by dots. False if there is none, or a dot ends them. */
static bool skip_path(const char **text) {
    enum { MOST_DIGITS = 9 };
    for (;; ++*text) {
        size_t digits = strspn(*text, "0123456789");
        if (!digits || digits > MOST_DIGITS) return false;
        *text += digits;
        if (**text != '.') return true;
    }
}

static bool is_in_order(const char *first, const char *last) {
    for (char *first_end, *last_end;; first = first_end + 1, last = last_end + 1) {
        unsigned long one = strtoul(first, &first_end, 10), other = strtoul(last, &last_end, 10);
        if (one != other || *first_end != '.' || *last_end != '.') return one <= other;
    }
}

bool is_node_path(const char *text) {
    const char *rest = text;
    if (!*text) return true;
    if (!skip_path(&rest)) return false;
    if (*rest != '-') return !*rest;
    const char *last = ++rest;
    return skip_path(&rest) && !*rest && is_in_order(text, last);
}

static void refuse(Search *search, const Node *node) {
    char *path = muli_node_path(node);
    uint32_t count = muli_node_child_count(node);
    const char *message = gc_format("there is no node at the path %s: the node at \"%s\" has %u children",
                                    search->engine->options.from, path, count);
    free(path);
    engine_end_program(search->engine, MULI_END_ERROR, 2, message);
}

static bool leads_through(const Edge *edge, const Node *node) {
    uint32_t depth = muli_node_depth(node);
    return depth < edge->path.count && (node == edge->next || !depth);
}

/* On the way to either end of the range, the children beyond that way are not open. */
static bool follow(Extension *self, Search *search, Node *node, MuliSolution *solution) {
    (void)solution;
    From *from = (From *)self;
    bool has_first = leads_through(&from->first, node), has_last = leads_through(&from->last, node);
    if (LIKELY(!has_first && !has_last) || search->id != 1) return false;
    /* What the range has found so far may rule out the way to its end. */
    if (node->kind == MULI_FAIL && node->reason == MULI_FAIL_BOUND) return false;
    uint32_t depth = muli_node_depth(node), count = muli_node_child_count(node);
    uint32_t first = has_first ? from->first.path.items[depth] : 0;
    uint32_t last = has_last ? from->last.path.items[depth] : count - 1;
    if (first >= count || last >= count) {
        refuse(search, node);
        return true;
    }
    Node *children = node->choice->children;
    if (has_first) from->first.next = &children[first];
    if (has_last) from->last.next = &children[last];
    for (uint32_t i = 0; i < count; i++) children[i].flags |= i < first || i > last ? NODE_EXCLUDED : 0;
    search_add_open(search, &children[first], last - first + 1);
    return true;
}

static void read_edge(Edge *edge, const char *path) {
    for (char *end; *path && *path != '-'; path = end + (*end == '.'))
        GC_PUSH(&edge->path, (uint32_t)strtoul(path, &end, 10));
}

void from_install(MuliVm *engine, const char *path) {
    static const ExtensionPoints points = {.takes_node = follow};
    From *from = extension_add(engine, &points, sizeof *from);
    const char *dash = strchr(path, '-');
    read_edge(&from->first, path);
    read_edge(&from->last, dash ? dash + 1 : path);
}
