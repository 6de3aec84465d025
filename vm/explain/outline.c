#include "vm/explain/outline.h"

#include "vm/classfile/opcodes.h"
#include "vm/solver/table.h"

enum { MOST_NODES = 500000, NODES_BETWEEN_POLLS = 2048, FRAMES_IN_A_KEY = 8, BOTH_DOOMED = 3 };

/* A node that is still to be read. */
typedef struct Pending {
    Node *node;
    const Case *within;
    uint32_t previous;
} Pending;

typedef struct Outliner {
    Search *search;
    Outline outline;
    VECTOR(Pending) pending;
    Buffer text;
} Outliner;

/* Inner ranges come first, so this is the narrowest. NULL if the class has no ranges. */
static const CodeRange *statement_around(const Code *code, uint32_t pc) {
    for (const CodeRange *entry = code->ranges; entry < code->ranges + code->range_count; entry++) {
        if (entry->flags & CRT_STATEMENT && entry->start <= pc && pc <= entry->end) return entry;
    }
    return NULL;
}

static bool is_later_in_statement(const Code *code, uint32_t pc, uint32_t later) {
    const CodeRange *statement = statement_around(code, pc);
    return later > pc && (statement ? later <= statement->end : code_line(code, pc) == code_line(code, later));
}

bool case_may_jump_away(const Case *taken) {
    Site site = walk_to_program(frozen_walk(node_origin(taken->node)->state.frames));
    const CodeRange *statement = site.method ? statement_around(site.method->code, site.pc) : NULL;
    Decoded each;
    for (uint32_t pc = site.pc; statement && pc <= statement->end && instruction_decode(site.method->code, pc, &each);
         pc += each.length) {
        if (each.opcode >= JVM_IRETURN && each.opcode <= JVM_RETURN) return true;
        if (each.opcode == JVM_GOTO && (each.target < statement->start || each.target > statement->end + 1))
            return true;
    }
    return !statement;
}

/* Whether the outermost frame that has moved between two stacks is still in the statement that it was in. */
static bool stays_in_statement(const Frozen *before, const Frozen *after) {
    const Frozen *from = NULL, *to = NULL;
    while (before && after && before != after) {
        uint32_t height = before->height > after->height ? before->height : after->height;
        if (before->height == after->height && (before->method != after->method || before->ip->pc != after->ip->pc)) {
            from = before;
            to = after;
        }
        if (before->height == height) before = before->caller;
        if (after->height == height) after = after->caller;
    }
    return from && from->method == to->method && frame_is_written(from->method) &&
           is_later_in_statement(from->method->code, from->ip->pc, to->ip->pc);
}

static bool is_explicit(const Node *node) {
    return node->kind == MULI_FAIL && node->reason == MULI_FAIL_EXPLICIT;
}

bool alternative_goes_on(const Node *child) {
    return child->kind == MULI_FAIL ? child->leaf && !is_explicit(child) : child->kind != MULI_UNEVALUATED;
}

bool alternative_is_ruled_out(const Node *child) {
    const Choice *choice = node_origin(child);
    if (choice->branch.doomed == BOTH_DOOMED) return false;
    if (choice->branch.doomed) return choice->branch.doomed >> (child->index & 1) & 1;
    if (!is_explicit(child) || choice->branch.kind == BRANCH_ENUMERATE) return false;
    if (child->leaf && stays_in_statement(choice->state.frames, child->leaf->debug->state.frames)) return true;
    /* A failure further on may have nothing to do with the choice, unless another alternative escapes it. */
    for (uint32_t i = 0; i < choice->branch.count; i++) {
        if (alternative_goes_on(&choice->children[i])) return true;
    }
    return false;
}

const Frozen *step_frames(const Step *step) {
    return step->imposed ? constraint_frames(step->imposed) : step->node->choice->state.frames;
}

static uint64_t key_of(Outliner *outliner, const Step *step) {
    Buffer *text = &outliner->text;
    buffer_truncate(text, 0);
    if (step->imposed)
        constraint_format(text, step->imposed->relation, step->imposed->left, step->imposed->right);
    else
        branch_format(text, &step->node->choice->branch, 0);
    uint64_t key = step->within ? step->within->key : 0;
    for (size_t i = 0; i < text->length; i++) key = hash_mix(key, (uint8_t)text->data[i]);
    const Frozen *frame = step_frames(step);
    for (int i = 0; frame && i < FRAMES_IN_A_KEY; i++, frame = frame->caller)
        key = hash_mix(hash_mix(key, (uintptr_t)frame->method), frame->ip->pc);
    return key;
}

static void add_step(Outliner *outliner, Pending *at, const Condition *imposed) {
    Step step = {at->node, imposed, .within_before = at->within, .previous = at->previous, .is_last = true};
    const Frozen *frames = step_frames(&step);
    while (frames && at->within && !stays_in_statement(node_origin(at->within->node)->state.frames, frames))
        at->within = at->within->outer;
    step.within = at->within;
    step.key = key_of(outliner, &step);
    step.topic = step.within ? step.within->topic : step.key;
    if (at->previous != NO_STEP) outliner->outline.steps.items[at->previous].is_last = false;
    at->previous = (uint32_t)outliner->outline.steps.count;
    GC_PUSH(&outliner->outline.steps, step);
}

/* A pin is a case like any other, and no demand. */
static void add_imposed(Outliner *outliner, Pending *at) {
    State state;
    if (is_explicit(at->node) || !node_state(outliner->search, at->node, &state)) return;
    uint32_t first = condition_length(node_condition(at->node));
    VECTOR(const Condition *) imposed = {0};
    for (const Condition *each = state.condition; condition_length(each) > first; each = each->parent) {
        if (each->relation != RELATION_IDENTICAL) VECTOR_PUSH(&imposed, each);
    }
    while (imposed.count) add_step(outliner, at, VECTOR_POP(&imposed));
    VECTOR_FREE(&imposed);
}

static void add_children(Outliner *outliner, const Pending *at) {
    const Step *step = &VECTOR_LAST(&outliner->outline.steps);
    uint32_t count = muli_node_child_count(at->node), allowed = 0;
    for (uint32_t i = 0; i < count && allowed < 2; i++)
        allowed += !alternative_is_ruled_out(muli_node_child(at->node, i));
    for (uint32_t i = count; i--;) {
        Pending child = {muli_node_child(at->node, i), at->within, at->previous};
        if (allowed > 1 && alternative_goes_on(child.node)) {
            Case *taken = gc_allocate(sizeof *taken);
            *taken = (Case){at->within, child.node, hash_mix(step->key, i + 1), step->topic};
            child.within = taken;
        }
        GC_PUSH(&outliner->pending, child);
    }
}

Outline outline_subtree(Search *search, Node *top, void (*leaf)(void *context, const Node *node), void *context) {
    const Host *host = &search->engine->vm->host;
    Outliner outliner = {search};
    GC_PUSH(&outliner.pending, (Pending){top, NULL, NO_STEP});
    for (size_t count = 1; outliner.pending.count && count <= MOST_NODES; count++) {
        if (count % NODES_BETWEEN_POLLS == 0 && (outliner.outline.is_cancelled = host->poll(host->context))) break;
        Pending at = VECTOR_POP(&outliner.pending);
        add_imposed(&outliner, &at);
        if (at.node->kind == MULI_FAIL) leaf(context, at.node);
        if (at.node->kind != MULI_CHOICE) continue;
        if (muli_node_child(at.node, 0)) {
            add_step(&outliner, &at, NULL);
            add_children(&outliner, &at);
        } else {
            outliner.outline.has_pruned = true;
        }
    }
    outliner.outline.is_partial = outliner.pending.count;
    buffer_free(&outliner.text);
    return outliner.outline;
}
