/* Comparing the states of two nodes. Only one can be on the heap at a time, so each is written out as a list of
 * names and texts, and the lists are compared. */
#include "vm/inspect/contents.h"
#include "vm/inspect/debugger.h"
#include "vm/inspect/display.h"

enum { MOST_ENTRIES = 200000, MOST_DIFFERENCES = 1000, LONGEST_NAME = 400 };

typedef struct Entry {
    const char *name;
    const char *key;   /* the same on both sides for the same variable */
    const char *state; /* what is compared: for an object only its class, since its members have entries too */
    Typed typed;
    size_t parent; /* one more than its index; 0 for a root */
    bool differs;
    const char *text;
} Entry;

typedef struct Side {
    VECTOR(Entry) entries;
    Map by_key; /* to one more than the index */
    bool is_truncated;
    bool pairs_top; /* both sides end in the same method, be it at different depths of a recursion */
} Side;

static void add_entry(Side *side, const char *name, const char *key, Typed typed, size_t parent) {
    if (side->entries.count == MOST_ENTRIES || strlen(key) > LONGEST_NAME) {
        side->is_truncated = true;
    } else if (!map_get(&side->by_key, key)) {
        GC_PUSH(&side->entries, (Entry){name, key, .typed = typed, .parent = parent});
        map_put(&side->by_key, key, (void *)side->entries.count); /* NOLINT(performance-no-int-to-ptr) */
    }
}

static Entry *entry_for(const Side *side, const char *key) {
    size_t position = (size_t)map_get(&side->by_key, key);
    return position ? &side->entries.items[position - 1] : NULL;
}

/* The other frames pair up by their height and method. */
static void add_locals(MuliDebugger *debugger, Side *side) {
    bool is_top = true;
    for (const Frozen *frame = stack_freeze(debugger->vm); frame; frame = frame->caller) {
        if (frame->method->owner->origin != ORIGIN_PROGRAM || !frame->method->code) continue;
        Scope scope =
            frame_scope(debugger, &(Activation){.site = {frame->method, frame->ip->pc}, .slots = frame->slots});
        Names locals = scope_locals(&scope);
        const char *method = frame->method->name;
        VECTOR_EACH (local, &locals)
            add_entry(side, is_top ? local->name : gc_format("%s: %s", method, local->name),
                      gc_format("%u %s %s", is_top && side->pairs_top ? 0 : frame->height, method, local->name),
                      local->typed, 0);
        is_top = false;
    }
}

static void add_statics(Vm *vm, Side *side) {
    for (size_t i = 0; i < vm->classes.count; i++) {
        const Class *class = vm->classes.items[i];
        Names statics = class->origin == ORIGIN_PROGRAM ? statics_of(vm, class) : (Names){0};
        VECTOR_EACH (each, &statics)
            add_entry(side, gc_format("%s.%s", class_simple_name(class), each->name),
                      gc_format("%s.%s", class->name, each->name), each->typed, 0);
    }
}

static void add_member(Side *side, size_t parent, const char *suffix, Typed typed) {
    const Entry *of = &side->entries.items[parent];
    add_entry(side, gc_format("%s%s", of->name, suffix), gc_format("%s%s", of->key, suffix), typed, parent + 1);
}

/* The elements of maps and sets go by their keys, so that one insertion is one difference. */
static void add_members(Vm *vm, Side *side, size_t index, const Contents *contents) {
    Fields fields = contents_fields(contents);
    VECTOR_EACH (field, &fields)
        add_member(side, index, gc_format(".%s", field_label(*field)), typed_field(vm, contents->object, *field));
    Elements elements = contents_elements(vm, contents, 0, MOST_ENTRIES + 1 - side->entries.count);
    bool is_set = is_instance_of(vm, contents->object, "java/util/Set");
    for (size_t i = 0; i < elements.count; i++) {
        Typed key = is_set ? elements.items[i].value : elements.items[i].key;
        const char *suffix = key.letter ? gc_format("[%s]", display(vm, key, DISPLAY_SHORT)) : gc_format("[%zu]", i);
        add_member(side, index, suffix, elements.items[i].value);
    }
}

static void settle(Vm *vm, Side *side, size_t index, Map *opened) {
    Typed typed = side->entries.items[index].typed;
    Object *object = typed_reference(typed);
    Contents contents = object ? contents_of(vm, object) : (Contents){.shape = SHAPE_ATOM};
    bool is_opaque = contents.shape == SHAPE_OBJECT && object->class->origin == ORIGIN_JDK && own_text(vm, object);
    if (contents.shape == SHAPE_ATOM || is_opaque) {
        side->entries.items[index].state = display(vm, typed, DISPLAY_LONG);
        return;
    }
    side->entries.items[index].state = object->class->name;
    if (!map_put_bytes(opened, (void *)&object, sizeof(Object *), object)) add_members(vm, side, index, &contents);
}

static void write_out(MuliDebugger *debugger, Side *side) {
    Vm *vm = debugger->vm;
    add_locals(debugger, side);
    add_statics(vm, side);
    Map opened = {0};
    for (size_t i = 0; i < side->entries.count; i++) settle(vm, side, i, &opened);
    map_free(&opened, NULL);
}

/* Below an entry that differs as a whole, nothing more is worth saying. */
static void mark_differences(Side *side, const Side *other) {
    VECTOR_EACH (entry, &side->entries) {
        const Entry *parent = entry->parent ? &side->entries.items[entry->parent - 1] : NULL;
        const Entry *twin = entry_for(other, entry->key), *parents_twin = parent ? entry_for(other, parent->key) : NULL;
        if (parent && (!parents_twin || strcmp(parent->state, parents_twin->state) != 0)) continue;
        entry->differs = twin ? strcmp(entry->state, twin->state) != 0 : !other->is_truncated;
    }
}

static void describe_differences(Vm *vm, Side *side) {
    size_t count = 0;
    VECTOR_EACH (entry, &side->entries) {
        if (entry->differs && count++ < MOST_DIFFERENCES) entry->text = display(vm, entry->typed, DISPLAY_SHORT);
    }
}

static void collect_differences(Side sides[2], MuliComparison *result) {
    VECTOR(MuliDifference) differences = {0};
    for (int i = 0; i < 2; i++) {
        VECTOR_EACH (entry, &sides[i].entries) {
            const Entry *twin = entry_for(&sides[!i], entry->key);
            if (!entry->differs || (i && twin)) continue;
            bool is_described = entry->text && (!twin || twin->text) && differences.count < MOST_DIFFERENCES;
            MuliDifference difference = {entry->name};
            difference.values[i] = entry->text;
            difference.values[!i] = twin ? twin->text : NULL;
            if (is_described) GC_PUSH(&differences, difference);
            result->is_truncated |= !is_described;
        }
        result->is_truncated |= sides[i].is_truncated;
    }
    result->differences = differences.items;
    result->difference_count = differences.count;
}

static void collect_constraints(const Vm *vm, Search *search, Node *node, MuliComparison *result, int side) {
    Path path = path_of(search, node, vm->condition);
    VECTOR(MuliConstraint) constraints = {0};
    VECTOR_EACH (imposed, &path) {
        if (imposed->search == search && muli_node_depth(imposed->node) > muli_node_depth(result->ancestor))
            GC_PUSH(&constraints, constraint_of(imposed));
    }
    result->constraints[side] = constraints.items;
    result->constraint_counts[side] = constraints.count;
}

bool muli_compare(MuliDebugger *debugger, MuliSearch *search, MuliNode *node, MuliNode *other, MuliComparison *result,
                  char **error) {
    if (!require_stop(debugger, error)) return false;
    MuliVm *engine = debugger->engine;
    Machine shown = engine->machine;
    Node *nodes[] = {node, other};
    Side sides[2] = {0};
    MuliComparison *comparison = gc_allocate(sizeof *comparison);
    comparison->ancestor = node_common_ancestor(node, other);
    const Method *tops[2];
    for (int i = 0; i < 2; i++) {
        engine_visit(engine, search, nodes[i]);
        tops[i] = present_scope(debugger).site.method;
    }
    sides[0].pairs_top = sides[1].pairs_top = tops[0] == tops[1];
    engine_inquire(engine, true);
    for (int i = 0; i < 2; i++) {
        engine_visit(engine, search, nodes[i]);
        write_out(debugger, &sides[i]);
        collect_constraints(debugger->vm, search, nodes[i], comparison, i);
    }
    for (int i = 1; i >= 0; i--) {
        engine_visit(engine, search, nodes[i]);
        mark_differences(&sides[i], &sides[!i]);
        describe_differences(debugger->vm, &sides[i]);
    }
    if (shown.errand == ERRAND_VISIT)
        engine_visit(engine, shown.search, shown.node);
    else
        engine_end_visit(engine);
    collect_differences(sides, comparison);
    for (int i = 0; i < 2; i++) map_free(&sides[i].by_key, NULL);
    *result = *(const MuliComparison *)view_keep(debugger, comparison);
    return inquiry_end(debugger, error);
}
