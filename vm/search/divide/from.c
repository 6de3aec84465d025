#include "vm/search/divide/from.h"

#include "vm/search/extension.h"
#include "vm/search/run.h"
#include "vm/search/search.h"

typedef struct From {
    Extension extension;
    VECTOR(uint32_t) path;
} From;

bool is_node_path(const char *text) {
    enum { MOST_DIGITS = 9 };
    while (*text) {
        size_t digits = strspn(text, "0123456789");
        if (!digits || digits > MOST_DIGITS || (text[digits] && (text[digits] != '.' || !text[digits + 1])))
            return false;
        text += digits + (text[digits] != '\0');
    }
    return true;
}

static void refuse(Search *search, const Node *node) {
    char *path = muli_node_path(node);
    uint32_t count = muli_node_child_count(node);
    const char *message = gc_format("there is no node at the path %s: the node at \"%s\" has %u children",
                                    search->engine->options.from, path, count);
    free(path);
    engine_end_program(search->engine, MULI_END_ERROR, 2, message);
}

/* On the way to the node, only one child of each choice is open. */
static bool follow(Extension *self, Search *search, Node *node, MuliSolution *solution) {
    (void)solution;
    const From *from = (From *)self;
    if (LIKELY(muli_node_depth(node) >= from->path.count) || search->id != 1) return false;
    uint32_t wanted = from->path.items[muli_node_depth(node)];
    if (wanted >= muli_node_child_count(node)) {
        refuse(search, node);
        return true;
    }
    for (uint32_t i = 0; i < node->choice->branch.count; i++)
        node->choice->children[i].flags |= i == wanted ? 0 : NODE_EXCLUDED;
    search_add_open(search, &node->choice->children[wanted], 1);
    return true;
}

void from_install(MuliVm *engine, const char *path) {
    static const ExtensionPoints points = {.takes_node = follow};
    From *from = extension_add(engine, &points, sizeof *from);
    for (char *end; *path; path = end + (*end == '.')) GC_PUSH(&from->path, (uint32_t)strtoul(path, &end, 10));
}
