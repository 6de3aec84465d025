#include "vm/explain/scan.h"

#include "vm/classfile/descriptor.h"
#include "vm/classfile/opcodes.h"
#include "vm/explain/declared.h"
#include "vm/explain/moment.h"
#include "vm/explain/reach.h"
#include "vm/runtime/operations.h"

enum { COST_OF_A_SCAN = 128, REWARD_FOR_A_NAME = 512, MOST_FRAMES_TO_COMPARE = 32, CONSTRAINTS_PER_STEP = 2 };

typedef struct Scan {
    Naming *naming;
    ScanRoots roots;
    Reach reach;
    const Frozen *frame; /* whose locals are being followed; NULL for statics and the result */
    bool is_passing, is_result;
    int64_t earned;
    Map taken; /* the labels of the path's variables, each to its variable; filled when it is first needed */
} Scan;

static bool has_lost_frame(const Alias *alias, const Frozen *frames) {
    if (!alias->method) return false;
    for (int i = 0; frames && frames->height > alias->height; i++, frames = frames->caller) {
        if (i == MOST_FRAMES_TO_COMPARE) return false;
    }
    return !frames || frames->height < alias->height || frames->method != alias->method;
}

/* A part of a free reference is declared with its way, as `head.next.value`, and a case with its text. */
static bool is_declared_by_place(const Term *variable) {
    return strpbrk(variable->variable.name, ".[ ");
}

bool name_is_stale(const Term *variable, const Frozen *frames) {
    const Alias *alias = alias_of(variable);
    return alias ? !alias->scan || alias->is_passing || has_lost_frame(alias, frames) : !is_declared_by_place(variable);
}

static bool is_better_than(const Scan *scan, const Term *variable, const Alias *alias) {
    if (alias && alias->scan == scan->naming->scans) return false;
    bool is_unnamed = !alias || !alias->scan;
    /* Nobody would say `result[0]` for the only x. */
    if (scan->is_result)
        return (is_unnamed || (!alias->text && variable->variable.ordinal == 1)) &&
               variable_name(scan->reach.vm, variable->variable.name)->count > 1;
    if (is_unnamed || has_lost_frame(alias, scan->roots.frames)) return true;
    if (scan->is_passing) return false;
    return alias->is_passing || (scan->frame ? scan->frame->height : 0) < alias->height;
}

static void note_taken_labels(Scan *scan) {
    Buffer label = {0};
    for (Term *each = scan->roots.variables; each; each = each->variable.previous) {
        buffer_truncate(&label, 0);
        label_format_variable(&label, each);
        map_put(&scan->taken, label.data, each);
        scan->reach.steps -= 4;
    }
    buffer_free(&label);
}

/* A place can hold one variable after another, so the second gets a number as a declared name does. */
static const char *unique_label(Scan *scan, Term *variable, Buffer *text) {
    if (!scan->taken.count) note_taken_labels(scan);
    size_t length = text->length;
    const Term *holder;
    for (uint32_t ordinal = 2; (holder = map_get(&scan->taken, text->data)) && holder != variable; ordinal++) {
        if (--scan->reach.steps < 0) return NULL;
        buffer_truncate(text, length);
        buffer_format(text, "#%u", ordinal);
    }
    map_put(&scan->taken, text->data, variable);
    return gc_string(text->data, text->length);
}

static void rename_variable(Scan *scan, Term *variable, const char *text) {
    Naming *naming = scan->naming;
    Alias *alias = alias_for(variable);
    if (text ? !alias->text || strcmp(text, alias->text) != 0 : alias->text != NULL) {
        alias->renamed_in = naming->scans;
        naming->renamed_in = naming->scans;
        if (variable->variable.index < naming->oldest_renamed) naming->oldest_renamed = variable->variable.index;
    }
    if (!alias->scan || alias->renamed_in == naming->scans) scan->earned += REWARD_FOR_A_NAME;
    alias->text = text;
    alias->method = scan->frame ? scan->frame->method : NULL;
    alias->height = scan->frame ? scan->frame->height : 0;
    alias->is_passing = scan->is_passing;
    alias->scan = naming->scans;
    alias->requests = 0;
}

static void on_found(void *context, Term *variable, const Link *link) {
    Scan *scan = context;
    if (is_declared_by_place(variable) || !is_better_than(scan, variable, alias_of(variable))) return;
    Buffer text = {0};
    if (reach_spell(&scan->reach, link, &text) && text.length) {
        bool is_declared_so = strcmp(text.data, variable->variable.name) == 0;
        const char *label = is_declared_so ? NULL : unique_label(scan, variable, &text);
        if (label || is_declared_so) rename_variable(scan, variable, label);
    }
    buffer_free(&text);
}

static bool writes_slot(const Decoded *instruction, uint32_t slot) {
    uint8_t opcode = instruction->opcode;
    return (opcode == JVM_IINC || (opcode >= JVM_ISTORE && opcode <= JVM_ASTORE_3)) && instruction->index == slot;
}

static const struct LocalNote *note_on(Scan *scan, const Code *code, const LocalVariable *local) {
    struct LocalNote *note = &scan->naming->locals[(uintptr_t)local / sizeof *local % COUNT_OF(scan->naming->locals)];
    if (note->local == local) return note;
    *note = (struct LocalNote){local};
    Decoded each;
    for (uint32_t pc = local->start; pc < code->length && instruction_decode(code, pc, &each); pc += each.length) {
        note->is_in_loop |= each.jumps && each.target < local->start;
        note->is_assigned_again |= pc - local->start < local->length && writes_slot(&each, local->slot);
        scan->reach.steps--;
    }
    return note;
}

/* The kinds of locals, in the order in which they give names. */
typedef enum Role {
    ROLE_DECLARATION, /* the only variable of its name, where it was declared */
    ROLE_OBJECT,
    ROLE_NUMBER, /* `int first = pick();` */
    ROLE_PASSING,
    ROLE_NONE,
} Role;

static Role role_of(Scan *scan, const Frozen *frame, const LocalVariable *local) {
    uint32_t pc = frame->ip->pc;
    if (pc < local->start || pc - local->start >= local->length || local->slot >= frame->slot_count) return ROLE_NONE;
    Slot slot = frame->slots[local->slot];
    bool is_reference = descriptor_is_reference(*local->descriptor);
    if (is_reference ? !slot.object : !is_symbolic(slot) || slot_term(slot)->operation != TERM_VARIABLE)
        return ROLE_NONE;
    const struct LocalNote *note = note_on(scan, frame->method->code, local);
    if (is_reference) return note->is_in_loop ? ROLE_PASSING : ROLE_OBJECT;
    if (note->is_in_loop) return ROLE_NONE;
    const Term *variable = slot_term(slot);
    if (strcmp(variable->variable.name, local->name) == 0)
        return variable->variable.ordinal == 1 ? ROLE_DECLARATION : ROLE_NONE;
    return note->is_assigned_again || local->slot < frame->method->argument_slots ? ROLE_NONE : ROLE_NUMBER;
}

/* Each group of roots may take half of the steps, so that one large table does not hide all the rest. */
static void follow(Scan *scan) {
    reach_follow(&scan->reach, scan->reach.steps / 2);
}

static void scan_locals(Scan *scan, const Frozen *frame, Role role) {
    const Code *code = frame->method->code;
    scan->frame = frame;
    scan->is_passing = role == ROLE_PASSING;
    scan->reach.steps--;
    for (const LocalVariable *local = code->locals; local < code->locals + code->local_count; local++) {
        if (role_of(scan, frame, local) != role) continue;
        const char *name = strcmp(local->name, "this") == 0 ? "" : local->name;
        reach_add_root(&scan->reach, name, frame->slots[local->slot], *local->descriptor);
    }
    follow(scan);
}

static void scan_statics(Scan *scan) {
    const Vm *vm = scan->reach.vm;
    Naming *naming = scan->naming;
    for (; naming->classes_seen < vm->classes.count; naming->classes_seen++) {
        const Class *class = vm->classes.items[naming->classes_seen];
        if (class->origin == ORIGIN_PROGRAM) GC_PUSH(&naming->classes, class);
    }
    scan->frame = NULL;
    scan->is_passing = false;
    VECTOR_EACH (each, &naming->classes) {
        const Class *class = *each;
        scan->reach.steps--;
        if (class->state > CLASS_INITIALISING) continue;
        for (const Field *field = class->fields; field < class->fields + class->field_count; field++) {
            if (field->access & ACC_STATIC && !(field->access & ACC_SYNTHETIC))
                reach_add_root(&scan->reach, field->name, class->statics[field->slot], *field->descriptor);
        }
    }
    follow(scan);
}

static void scan_frames(Scan *scan) {
    VECTOR(const Frozen *) frames = {0};
    for (const Frozen *frame = scan->roots.frames; frame; frame = frame->caller) {
        if (frame_is_written(frame->method)) VECTOR_PUSH(&frames, frame);
        scan->reach.steps--;
    }
    for (size_t i = frames.count; i-- && scan->reach.steps > 0;) {
        for (Role role = ROLE_DECLARATION; role < ROLE_PASSING; role++) scan_locals(scan, frames.items[i], role);
        if (i + 1 == frames.count) scan_statics(scan);
    }
    if (!frames.count) scan_statics(scan);
    for (size_t i = frames.count; i-- && scan->reach.steps > 0;) scan_locals(scan, frames.items[i], ROLE_PASSING);
    VECTOR_FREE(&frames);
}

/* Like a declared name, this one gives way to any that a later scan finds. */
static void name_as_declared(Scan *scan, const Condition *bound) {
    const char *local = local_declared_by(bound);
    const Alias *alias = local ? alias_of(bound->left) : NULL;
    if (!local || (alias && alias->text)) return;
    Buffer text = {0};
    buffer_add(&text, local);
    const char *label = unique_label(scan, bound->left, &text);
    buffer_free(&text);
    if (!label) return;
    rename_variable(scan, bound->left, label);
    alias_of(bound->left)->scan = 0;
}

/* What is left of the variables of Muli.between(), such as those of a loop that only sums them; the oldest first. */
static void scan_declarations(Scan *scan) {
    Vm *vm = scan->reach.vm;
    if (!variable_name(vm, "between")->count || condition_length(vm->condition) > scan->reach.steps) return;
    VECTOR(const Condition *) bounds = {0};
    for (const Condition *each = vm->condition; each; each = each->parent) VECTOR_PUSH(&bounds, each);
    scan->reach.steps -= (int64_t)bounds.count / CONSTRAINTS_PER_STEP;
    while (bounds.count) name_as_declared(scan, VECTOR_POP(&bounds));
    VECTOR_FREE(&bounds);
}

int64_t scan_for_names(Vm *vm, Naming *naming, ScanRoots roots, int64_t steps) {
    Scan scan = {naming, roots, {vm, steps - COST_OF_A_SCAN, on_found, &scan}};
    naming->scans++;
    scan_frames(&scan);
    if (roots.result) {
        scan.frame = NULL;
        scan.is_passing = false;
        scan.is_result = true;
        reach_add_root(&scan.reach, "result", object_slot(roots.result), 'L');
        reach_follow(&scan.reach, 0);
    }
    scan_declarations(&scan);
    reach_free(&scan.reach);
    map_free(&scan.taken, NULL);
    return scan.reach.steps + scan.earned;
}
