/* Comparing the states of two nodes. Only one can be on the heap at a time, so each is written out as a graph of texts.
 * The two graphs are then walked side by side, which compares what a name leads to, however many other names it has. */
#include "vm/explain/names.h"
#include "vm/inspect/contents.h"
#include "vm/inspect/debugger.h"
#include "vm/inspect/display.h"

enum { MOST_ENTRIES = 200000, MOST_DIFFERENCES = 1000, LONGEST_NAME = 400 };

typedef struct Entry {
    const char *name;  /* of a root; of a member, what follows its parent's */
    const char *key;   /* the same on both sides for the same variable */
    const char *state; /* what is compared: for an object only its class */
    Typed typed;
    struct Group *members;
} Entry;

/* The roots of a side, or the members of one object. */
typedef struct Group {
    VECTOR(Entry) entries;
    bool is_truncated;
} Group;

typedef struct Side {
    VECTOR(Group *) groups; /* the roots first */
    size_t entry_count;
    bool pairs_top; /* both sides end in the same method, be it at different depths of a recursion */
} Side;

static Group *group_new(Side *side) {
    GC_PUSH(&side->groups, gc_allocate(sizeof(Group)));
    return VECTOR_LAST(&side->groups);
}

/* Adds to the newest group. */
static void add_entry(Side *side, const char *name, const char *key, Typed typed) {
    Group *group = VECTOR_LAST(&side->groups);
    if (side->entry_count == MOST_ENTRIES) {
        group->is_truncated = true;
    } else {
        GC_PUSH(&group->entries, (Entry){name, key, .typed = typed});
        side->entry_count++;
    }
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
                      local->typed);
        is_top = false;
    }
}

static void add_statics(Vm *vm, Side *side) {
    for (size_t i = 0; i < vm->classes.count; i++) {
        const Class *class = vm->classes.items[i];
        Names statics = class->origin == ORIGIN_PROGRAM ? statics_of(vm, class) : (Names){0};
        VECTOR_EACH (each, &statics)
            add_entry(side, gc_format("%s.%s", class_simple_name(class), each->name),
                      gc_format("%s.%s", class->name, each->name), each->typed);
    }
}

static void add_result(MuliDebugger *debugger, Side *side) {
    Scope scope = frame_scope(debugger, NULL);
    const char *name = scope.node->kind == MULI_VALUE ? "$result" : "$exception";
    Typed result = scope_result(&scope);
    if (result.letter && result.letter != 'V') add_entry(side, name, name, result);
}

/* The elements of maps and sets go by their keys, so that one insertion is one difference. */
static Group *members_of(Vm *vm, Side *side, const Contents *contents) {
    Group *group = group_new(side);
    VECTOR_EACH (member, &contents->open) {
        const char *suffix = member->suffix ? member->suffix : gc_format(".%s", member->name);
        add_entry(side, suffix, suffix, member->typed);
    }
    Fields fields = contents_fields(contents);
    VECTOR_EACH (field, &fields)
        add_entry(side, gc_format(".%s", field_label(*field)),
                  gc_format("%s.%s", (*field)->owner->name, (*field)->name), typed_field(vm, contents->object, *field));
    Elements elements = contents_elements(vm, contents, 0, MOST_ENTRIES + 1 - side->entry_count);
    bool is_set = is_instance_of(vm, contents->object, "java/util/Set");
    for (size_t i = 0; i < elements.count; i++) {
        Typed key = is_set ? elements.items[i].value : elements.items[i].key;
        const char *suffix = key.letter ? gc_format("[%s]", display(vm, key, DISPLAY_SHORT)) : gc_format("[%zu]", i);
        add_entry(side, suffix, suffix, elements.items[i].value);
    }
    return group;
}

static void settle(Vm *vm, Side *side, Entry *entry, Map *opened) {
    Object *object = typed_reference(entry->typed);
    entry->members = map_get_bytes(opened, (void *)&object, sizeof(Object *));
    if (!entry->members) {
        Contents contents = object ? contents_of(vm, object) : (Contents){.shape = SHAPE_ATOM};
        bool is_opaque = contents.shape == SHAPE_OBJECT && object->class->origin == ORIGIN_JDK && own_text(vm, object);
        if (contents.shape == SHAPE_ATOM || is_opaque) {
            entry->state = display(vm, entry->typed, DISPLAY_LONG);
            return;
        }
        entry->members = members_of(vm, side, &contents);
        map_put_bytes(opened, (void *)&object, sizeof(Object *), entry->members);
    }
    entry->state = object->class->undecided ? typed_type_name(entry->typed) : object->class->name;
}

static void write_out(MuliDebugger *debugger, Side *side) {
    Vm *vm = debugger->vm;
    group_new(side);
    add_result(debugger, side);
    add_locals(debugger, side);
    add_statics(vm, side);
    Map opened = {0};
    for (size_t i = 0; i < side->groups.count; i++) {
        Group *group = side->groups.items[i];
        VECTOR_EACH (entry, &group->entries) settle(vm, side, entry, &opened);
    }
    map_free(&opened, NULL);
}

/* What one name means on the two sides. Either entry may be NULL. */
typedef struct Pair {
    const char *name;
    const Entry *entries[2];
} Pair;

typedef struct Matcher {
    VECTOR(Pair) alike, differing;
    Map matched; /* pairs of groups */
    size_t compared;
    bool is_truncated;
} Matcher;

static void match_entries(Matcher *matcher, const char *prefix, const Entry *one, const Entry *other) {
    bool differs = !one || !other || strcmp(one->state, other->state) != 0;
    matcher->compared++;
    if (!differs && (!one->members || !other->members)) return;
    const Group *groups[] = {differs ? NULL : one->members, differs ? NULL : other->members};
    if (!differs && map_put_bytes(&matcher->matched, (const void *)groups, sizeof groups, matcher)) return;
    Pair pair = {gc_format("%s%s", prefix, (one ? one : other)->name), {one, other}};
    if (differs ? matcher->differing.count == MOST_DIFFERENCES : strlen(pair.name) > LONGEST_NAME)
        matcher->is_truncated = true;
    else if (differs)
        GC_PUSH(&matcher->differing, pair);
    else
        GC_PUSH(&matcher->alike, pair);
}

static void match_groups(Matcher *matcher, const char *prefix, const Group *one, const Group *other) {
    Map keys[2] = {0};
    matcher->is_truncated |= one->is_truncated || other->is_truncated;
    VECTOR_EACH (entry, &other->entries) {
        if (!map_get(&keys[1], entry->key)) map_put(&keys[1], entry->key, (void *)entry);
    }
    VECTOR_EACH (entry, &one->entries) {
        const Entry *twin = map_get(&keys[1], entry->key);
        if (!map_put(&keys[0], entry->key, (void *)entry) && (twin || !other->is_truncated))
            match_entries(matcher, prefix, entry, twin);
    }
    VECTOR_EACH (entry, &other->entries) {
        if (!one->is_truncated && !map_put(&keys[0], entry->key, (void *)entry))
            match_entries(matcher, prefix, NULL, entry);
    }
    for (int i = 0; i < 2; i++) map_free(&keys[i], NULL);
}

static Matcher match_sides(const Side sides[2]) {
    Matcher matcher = {0};
    match_groups(&matcher, "", sides[0].groups.items[0], sides[1].groups.items[0]);
    size_t next = 0;
    for (; next < matcher.alike.count && matcher.compared <= 2 * (size_t)MOST_ENTRIES; next++) {
        Pair pair = matcher.alike.items[next];
        match_groups(&matcher, pair.name, pair.entries[0]->members, pair.entries[1]->members);
    }
    matcher.is_truncated |= next < matcher.alike.count;
    map_free(&matcher.matched, NULL);
    return matcher;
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

static void describe_differences(MuliDebugger *debugger, Search *search, Node *nodes[2], const Matcher *matcher,
                                 MuliComparison *result) {
    MuliDifference *differences = gc_allocate((matcher->differing.count + 1) * sizeof *differences);
    for (int side = 1; side >= 0; side--) {
        engine_visit(debugger->engine, search, nodes[side]);
        for (size_t i = 0; i < matcher->differing.count; i++) {
            const Pair *pair = &matcher->differing.items[i];
            differences[i].name = pair->name;
            if (pair->entries[side])
                differences[i].values[side] = display(debugger->vm, pair->entries[side]->typed, DISPLAY_SHORT);
        }
    }
    result->differences = differences;
    result->difference_count = matcher->differing.count;
    result->is_truncated = matcher->is_truncated;
}

bool muli_compare(MuliDebugger *debugger, MuliSearch *search, MuliNode *node, MuliNode *other, MuliComparison *result,
                  char **error) {
    if (!require_stop(debugger, error)) return false;
    MuliVm *engine = debugger->engine;
    Excursion excursion = excursion_begin(engine);
    excursion.has_left = true;
    Node *nodes[] = {node, other};
    Side sides[2] = {0};
    MuliComparison *comparison = gc_allocate(sizeof *comparison);
    comparison->ancestor = node_common_ancestor(node, other);
    const Method *tops[2];
    for (int i = 0; i < 2; i++) {
        engine_visit(engine, search, nodes[i]);
        names_learn_here(engine, stack_freeze(debugger->vm));
        tops[i] = present_scope(debugger).site.method;
    }
    sides[0].pairs_top = sides[1].pairs_top = tops[0] == tops[1];
    engine_inquire(engine, true);
    for (int i = 0; i < 2; i++) {
        engine_visit(engine, search, nodes[i]);
        write_out(debugger, &sides[i]);
        collect_constraints(debugger->vm, search, nodes[i], comparison, i);
    }
    Matcher matcher = match_sides(sides);
    describe_differences(debugger, search, nodes, &matcher, comparison);
    excursion_end(&excursion);
    *result = *(const MuliComparison *)view_keep(debugger, comparison);
    return inquiry_end(debugger, error);
}
