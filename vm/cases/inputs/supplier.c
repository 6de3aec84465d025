#include "vm/cases/inputs/supplier.h"

#include "vm/cases/inputs/history.h"
#include "vm/cases/inputs/makers.h"
#include "vm/cases/inputs/recipes.h"
#include "vm/cases/inputs/stand_in.h"
#include "vm/coverage/coverage.h"

/* A stand-in with more methods than this is only written where there is nothing else, and with very many not at all. */
enum { FEW_METHODS = 3, MOST_METHODS = 24 };

static bool wants_stand_in(const Caller *caller, Class *declared, bool has_ways) {
    if (!can_stand_in(caller->names, declared) || has_recipe(declared)) return false;
    size_t count = abstract_methods(declared).count;
    if (!has_ways) return count <= MOST_METHODS;
    return declared->origin == ORIGIN_PROGRAM ? count <= FEW_METHODS
                                              : count == 1 && !class_is_subtype(caller->vm->known.string, declared) &&
                                                    declared->access & ACC_INTERFACE;
}

static void add_subclasses(Supplier *self, Class *declared, Classes *found) {
    Caller *caller = (Caller *)self;
    bool has_other_ways = has_recipe(declared) || wants_stand_in(caller, declared, true);
    kinds_add_subclasses(caller->kinds, caller->vm, declared, has_other_ways, found);
}

/* To code that does not ask, one box is as good as another. */
static bool is_superfluous_box(const Caller *caller, const Class *declared, const Class *class) {
    const Vm *vm = caller->vm;
    if (shape_of(vm, class) != SHAPE_BOX || class == vm->known.boxes[TYPE_INT]) return false;
    if (class == vm->known.boxes[TYPE_DOUBLE] && declared == class->super) return false;
    Classes mentioned = kinds_mentioned(caller->kinds);
    VECTOR_EACH (each, &mentioned) {
        if (strcmp((*each)->name, class->name) == 0) return false;
    }
    return true;
}

/* A bare Object has nothing to assert but its identity, and is only needed beside a test for strings or numbers. */
static bool is_superfluous_object(const Caller *caller, const Class *class) {
    if (class != caller->vm->known.object) return false;
    Classes mentioned = kinds_mentioned(caller->kinds);
    VECTOR_EACH (each, &mentioned) {
        if (class_is_subtype(caller->kinds->vm->known.boxes[TYPE_INT], *each)) return false;
    }
    return true;
}

static bool can_write(const Caller *caller, const Way *way) {
    Class *class = way->classes.items[0];
    if (!way->maker) return names_may_use_class(caller->names, class);
    return names_face(caller->names, way->maker) && !(class_is_inner(class) && *way->maker->name == '<');
}

/* Of the JDK's constructors and factories, the first few are the plain ones. */
static bool is_far_fetched(const Way *way, Ways kept) {
    enum { MOST_OF_A_CLASS = 3 };
    size_t count = 0;
    VECTOR_EACH (other, &kept) count += other->classes.items[0] == way->classes.items[0];
    return way->classes.items[0]->origin == ORIGIN_JDK && count >= MOST_OF_A_CLASS;
}

static Ways revise_ways(Supplier *self, Class *declared, Ways usual) {
    Caller *caller = (Caller *)self;
    Ways ways = {0};
    caller->has_sampled |=
        declared != caller->vm->free->caller && (declared->origin != ORIGIN_PROGRAM || !(declared->access & ACC_FINAL));
    add_recipes(caller->vm, declared, declared, &ways);
    VECTOR_EACH (way, &usual) {
        Class *class = way->classes.items[0];
        if (!has_recipe(class)) {
            if (can_write(caller, way) && !is_superfluous_box(caller, declared, class) &&
                !is_superfluous_object(caller, class) && !is_far_fetched(way, ways))
                GC_PUSH(&ways, *way);
        } else if (class != declared && (way == usual.items || way[-1].classes.items[0] != class)) {
            add_recipes(caller->vm, class, declared, &ways);
        }
    }
    if (!ways.count && declared->origin == ORIGIN_PROGRAM)
        add_distant_makers(caller->names, caller->kinds, declared, &ways);
    else if (declared->origin == ORIGIN_PROGRAM)
        add_plain_factories(caller->names, declared, &ways);
    if (wants_stand_in(caller, declared, ways.count)) add_stand_ins(caller->names, declared, &ways);
    return ways;
}

static Value prepare(Vm *vm, Slot *arguments) {
    stand_in_note_made(vm, arguments[0].pointer, arguments[1].object);
    return native_continue(vm, history_take_steps);
}

Caller *caller_install(Vm *vm, Kinds *kinds) {
    static const char descriptor[] = "(Ljava/lang/Object;Ljava/lang/Object;)Ljava/lang/Object;";
    Caller *caller = gc_allocate(sizeof *caller);
    Class *tested = class_find(vm, kinds->tested->name);
    *caller = (Caller){{add_subclasses, revise_ways, native_define(vm, "<make>", descriptor, prepare)},
                       vm,
                       names_new(vm, tested),
                       kinds};
    free_values(vm)->supplier = &caller->supplier;
    vm->free->caller = tested;
    vm->coverage->family = nest_below(vm, tested);
    return caller;
}
