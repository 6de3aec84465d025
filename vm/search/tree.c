#include "vm/search/tree.h"

const char *muli_node_kind_name(MuliNodeKind kind) {
    static const char *const names[] = {"unevaluated", "choice", "value", "exception", "fail"};
    return names[kind];
}

const char *muli_fail_reason_name(MuliFailReason reason) {
    static const char *const names[] = {"explicit", "inconsistent", "undecided", "unsupported", "bound"};
    return names[reason];
}

Condition *node_condition(const Node *node) {
    const Choice *origin = node_origin(node);
    return origin->node ? branch_constrain(&origin->branch, node->index, origin->state.condition)
                        : origin->state.condition;
}

Node *node_walk(Node *node, const Node *top, bool descend) {
    Node *child = descend ? node_present_child(node, 0) : NULL;
    if (child) return child;
    for (; node != top; node = muli_node_parent(node)) {
        if (node->index + 1 < node_origin(node)->branch.count) return node + 1;
    }
    return NULL;
}

Node *node_common_ancestor(Node *one, Node *other) {
    while (one != other) {
        if (muli_node_depth(one) >= muli_node_depth(other))
            one = muli_node_parent(one);
        else
            other = muli_node_parent(other);
    }
    return one;
}

bool site_location(Site site, MuliLocation *location) {
    if (!site.method) return false;
    const Class *class = site.method->owner;
    SourceRange range = code_range(site.method->code, site.pc);
    *location = (MuliLocation){class->name,  class->file->source_file, range.line,
                               range.column, range.end_line,           range.end_column};
    return range.line != 0;
}

uint64_t muli_node_id(const Node *node) {
    return node_origin(node)->first_id + node->index;
}

Node *muli_node_parent(const Node *node) {
    return node_origin(node)->node;
}

Node *muli_node_sibling(Node *node, uint32_t offset) {
    return node + offset;
}

uint32_t muli_node_index(const Node *node) {
    return node->index;
}

uint32_t muli_node_depth(const Node *node) {
    return node_origin(node)->child_depth;
}

MuliNodeKind muli_node_kind(const Node *node) {
    return node->kind;
}

MuliFailReason muli_node_fail_reason(const Node *node) {
    return node->reason;
}

uint32_t muli_node_child_count(const Node *node) {
    return node->kind == MULI_CHOICE && node->choice ? node->choice->branch.count : 0;
}

bool muli_node_is_pruned(const Node *node) {
    return node->flags & NODE_PRUNED;
}

Node *node_present_child(const Node *node, uint32_t index) {
    bool is_present = index < muli_node_child_count(node) && !(node->flags & (NODE_PRUNED | NODE_SHED));
    return is_present ? &node->choice->children[index] : NULL;
}

char *muli_node_constraint(const Node *node) {
    if (!muli_node_parent(node)) return NULL;
    Buffer text = {0};
    branch_format(&text, &node_origin(node)->branch, node->index);
    return buffer_take(&text);
}

char *muli_node_path(const Node *node) {
    /* Written from the end of the most room that it can need. */
    enum { LONGEST_STEP = sizeof "4294967295" };
    size_t size = (size_t)muli_node_depth(node) * LONGEST_STEP + 1;
    char *path = memory_resize(NULL, size), *end = path + size - 1, *first = end;
    *end = '\0';
    for (const Node *parent; (parent = node_origin(node)->node); node = parent) {
        if (first != end) *--first = '.';
        uint32_t index = node->index;
        for (; index >= 10; index /= 10) *--first = (char)('0' + index % 10);
        *--first = (char)('0' + index);
    }
    return memmove(path, first, (size_t)(end - first) + 1);
}

const char *muli_node_text(const Node *node) {
    return (node->kind == MULI_VALUE || node->kind == MULI_EXCEPTION) && node->leaf ? node->leaf->text : NULL;
}

const char *muli_node_message(const Node *node) {
    return node->kind == MULI_FAIL && node->leaf ? node->leaf->text : NULL;
}

bool muli_node_cost(const Node *node, int64_t *cost) {
    bool has_cost = node->kind == MULI_VALUE && node->leaf && node->leaf->cost;
    if (has_cost) *cost = *node->leaf->cost;
    return has_cost;
}

bool muli_node_is_choice_of_cost(const Node *node) {
    return muli_node_child_count(node) && node->choice->branch.kind == BRANCH_COST;
}

bool muli_node_location(const Node *node, MuliLocation *location) {
    if (node->kind == MULI_UNEVALUATED || !node->leaf) return false;
    if (node->kind != MULI_CHOICE) return site_location(node->leaf->site, location);
    Site site = walk_to_program(frozen_walk(node->choice->state.frames));
    if (!site.method) site = walk_to_program(frozen_walk(node->choice->reader->context.state.frames));
    return site_location(site, location);
}
