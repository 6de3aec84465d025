/* One native, in stages. Each stage makes at most one choice, and is run again for its answer. */
#include "vm/runtime/free/make.h"

#include "vm/classfile/descriptor.h"
#include "vm/runtime/free/call.h"
#include "vm/runtime/free/collections.h"
#include "vm/runtime/free/entry.h"
#include "vm/runtime/free/string.h"
#include "vm/runtime/free/undecided.h"
#include "vm/runtime/operations.h"

/* The scratch slots. ARGUMENTS are those of a constructor, and OBJECT is the first of them. */
enum { TYPE, EPOCH, WAY, ARGUMENTS, OBJECT };

static Part *part_in(const Slot *arguments) {
    return arguments[0].pointer;
}

static const Type *type_in(const Vm *vm) {
    return native_scratch(vm)[TYPE].pointer;
}

static Value settle(Vm *vm, Part *part, Object *value, Object *on_entry) {
    vm_write(vm, &part->value.bits, (uintptr_t)value);
    vm_write(vm, &part->on_entry.bits, (uintptr_t)on_entry);
    vm_write(vm, &part->made_in, vm->epoch + 1);
    free_note_made(vm, part->header);
    return object_value(value);
}

static bool can_be_shared(const Vm *vm, const Object *object) {
    return object && !object_is_canonical(vm, object) && shape_of(vm, object->class) != SHAPE_BOX;
}

/* `object` is NULL only after signalling, or for the table of an empty map. */
static Value finish(Vm *vm, Part *part, Object *object) {
    if (vm->signal) return NOTHING;
    if (part->lineage.role == ROLE_DECLARED) return settle(vm, part, object, object);
    Object *on_entry = entry_copy(vm, object, native_scratch(vm)[EPOCH].bits);
    if (vm->options.allows_aliases && !part->table && can_be_shared(vm, object)) {
        Input *input = gc_allocate(sizeof *input);
        const Type *type = type_in(vm);
        *input = (Input){part, type->count ? type : type_plain(object->class), vm->free->inputs.pointer};
        vm_write(vm, &vm->free->inputs.bits, (uintptr_t)input);
    }
    return vm->signal ? NOTHING : settle(vm, part, object, on_entry);
}

static const Way *way_in(const Vm *vm) {
    return native_scratch(vm)[WAY].pointer;
}

static void note_construction(Vm *vm, Part *part, Slot *arguments) {
    Construction *construction = gc_allocate(sizeof *construction);
    *construction = (Construction){way_in(vm)->maker, arguments, way_in(vm)};
    vm_write(vm, &part->construction.bits, (uintptr_t)construction);
}

/* Of the object in Vm.result. */
static Value assign_fields(Vm *vm, Slot *arguments) {
    Part *part = part_in(arguments);
    Object *object = vm->result.first.object;
    for (const Class *class = way_in(vm)->classes.items[0]; class && !vm->signal; class = class->super) {
        for (const Field *field = class->fields; field < class->fields + class->field_count && !vm->signal; field++) {
            bool is_assigned = part->lineage.role == ROLE_DECLARED
                                   ? class->origin == ORIGIN_PROGRAM && !(field->access & ACC_FINAL)
                                   : caller_assigns(vm, part->construction.pointer, field);
            if (is_assigned && !(field->access & ACC_STATIC))
                free_field(vm, object, type_in(vm), &part->lineage, field);
        }
    }
    return finish(vm, part, object);
}

static Value constructed(Vm *vm, Slot *arguments) {
    Part *part = part_in(arguments);
    const Way *way = way_in(vm);
    if (*way->maker->name == '<') vm->result.first = native_scratch(vm)[OBJECT];
    Object *object = vm->result.first.object;
    if (!object || !class_is_subtype(object->class, way->classes.items[0])) return path_fail(vm);
    if (way->attempts) way->attempts->has_succeeded = true;
    note_construction(vm, part, native_scratch(vm)[ARGUMENTS].pointer);
    if (!vm->free->supplier || part->lineage.role == ROLE_DECLARED) return assign_fields(vm, arguments);
    return native_call(vm, vm->free->supplier->prepare, (Slot[]){arguments[0], object_slot(object)}, assign_fields);
}

static Value threw(Vm *vm, Slot *arguments) {
    (void)arguments;
    Attempts *attempts = way_in(vm)->attempts;
    if (attempts && !attempts->thrown) attempts->thrown = throwable_summary(vm, vm->result.first.object);
    return path_fail(vm);
}

static Value call_maker(Vm *vm, Slot *arguments) {
    (void)arguments;
    Slot *scratch = native_scratch(vm);
    Method *maker = way_in(vm)->maker;
    Slot *slots = arguments_made_for(vm, maker, scratch[ARGUMENTS].pointer);
    if (slots && *maker->name == '<') {
        slots[0] = scratch[OBJECT] = object_slot(object_new(vm, maker->owner));
        declare_free_fields(vm, maker->owner, slots[0].object);
    }
    return slots && !vm->signal ? native_try_with_parts(vm, maker, slots, constructed, threw) : NOTHING;
}

static Value construct(Vm *vm, Slot *arguments) {
    const Part *part = part_in(arguments);
    const Method *maker = way_in(vm)->maker;
    if (!class_initialise(vm, maker->owner)) return NOTHING;
    const Type *owner = method_has_receiver(maker) ? type_like(maker->owner, type_in(vm)) : type_in(vm);
    Slot *slots = native_scratch(vm)[ARGUMENTS].pointer = free_arguments(vm, owner, maker, &part->lineage);
    if (!slots) return NOTHING;
    if (method_has_receiver(maker)) {
        Lineage lineage = lineage_of_argument(vm, &part->lineage, "source");
        lineage.role = ROLE_RECEIVER;
        slots[0].pointer = part_new(vm, owner, lineage);
    }
    return native_continue(vm, call_maker);
}

static Value take_constant(Vm *vm, Slot *arguments) {
    const Way *way = way_in(vm);
    if (way->constant && !class_initialise(vm, way->constant->owner)) return NOTHING;
    Object *object = way->constant ? field_get(NULL, way->constant).first.object : class_mirror(vm, way->literal);
    if (!object) return path_fail(vm);
    note_construction(vm, part_in(arguments), NULL);
    return settle(vm, part_in(arguments), object, object);
}

static const char *way_fact(Vm *vm, const Part *part, Ways ways, const Way *way) {
    if (way->text) return gc_format("%s = %s", part->lineage.name, way->text);
    Classes all = {0};
    size_t of_class = 0;
    VECTOR_EACH (each, &ways) {
        VECTOR_EACH (class, &each->classes) classes_add(&all, *class);
        of_class += each->classes.items[0] == way->classes.items[0];
    }
    if (of_class == 1) return classes_fact(part->lineage.name, way->classes, all);
    const char *list = "", *class = class_simple_name(way->maker->owner);
    const Type **types = types_of_parameters(vm, NULL, way->maker);
    for (; types && *types; types++) list = gc_format("%s%s%s", list, *list ? ", " : "", type_text(*types));
    return way->maker->access & ACC_STATIC
               ? gc_format("%s = %s.%s(%s)", part->lineage.name, class, way->maker->name, list)
               : gc_format("%s = new %s(%s)", part->lineage.name, class, list);
}

static Value make_fresh(Vm *vm, Slot *arguments);

static Value make_unconstructed(Vm *vm, Slot *arguments) {
    return finish(vm, part_in(arguments), undecided_object_new(vm, part_in(arguments), way_in(vm)->classes));
}

static Value make_object(Vm *vm, Part *part) {
    Ways ways = ways_of(vm, type_in(vm), part->lineage.role);
    int64_t chosen = cases_decided(vm);
    Cases cases = {0};
    for (size_t i = 0; chosen < 0 && i < ways.count; i++)
        cases_add_fact(vm, &cases, ways.count > 1 ? way_fact(vm, part, ways, &ways.items[i]) : "");
    if (vm->signal || (chosen < 0 && (chosen = cases_offer(vm, cases)) < 0)) return NOTHING;
    Way *way = native_scratch(vm)[WAY].pointer = &ways.items[chosen];
    Class *class = way->classes.items[0];
    if (way->constant || way->literal) return native_continue(vm, take_constant);
    if (!way->maker && shape_of(vm, class) == SHAPE_OBJECT) return native_continue(vm, make_unconstructed);
    native_scratch(vm)[TYPE].pointer = (void *)type_of_subclass(vm, type_in(vm), class);
    return native_continue(vm, way->maker ? construct : make_fresh);
}

static Value make_constant(Vm *vm, Part *part, Class *class) {
    if (!class_initialise(vm, class)) return NOTHING;
    VECTOR(const Field *) constants = {0};
    Cases cases = {0};
    for (const Field *field = class->fields; field < class->fields + class->field_count; field++) {
        if (!(field->access & ACC_ENUM)) continue;
        GC_PUSH(&constants, field);
        cases_add_fact(vm, &cases, gc_format("%s == %s.%s", part->lineage.name, class_simple_name(class), field->name));
    }
    int64_t chosen = cases_decided(vm);
    if (chosen < 0 && (chosen = cases_offer(vm, cases)) < 0) return NOTHING;
    return constants.items ? finish(vm, part, field_get(NULL, constants.items[chosen]).first.object) : NOTHING;
}

static Value make_box(Vm *vm, Part *part, Class *class) {
    PrimitiveType type = TYPE_BOOLEAN;
    while (vm->known.boxes[type] != class) type++;
    Class *cache = box_cache_name(type) ? class_load(vm, box_cache_name(type)) : class;
    if (!cache || !class_initialise(vm, class) || !class_initialise(vm, cache)) return NOTHING;
    Value value = free_value_new(vm, type_plain(class_primitive(vm, type_letter(type))), part->lineage);
    return finish(vm, part, box_canonical(vm, type, value));
}

static Value give_present(Vm *vm, Slot *arguments) {
    Object *optional = object_new(vm, type_in(vm)->class);
    object_set(vm, optional, "value", vm->result);
    finish(vm, part_in(arguments), optional);
    /* The value has a copy of its own. */
    if (!vm->signal && part_in(arguments)->on_entry.object != optional)
        object_set(vm, part_in(arguments)->on_entry.object, "value", (Value){.first = native_scratch(vm)[OBJECT]});
    return object_value(optional);
}

static Value make_optional(Vm *vm, Part *part, Class *class) {
    if (!class_initialise(vm, class)) return NOTHING;
    Cases cases = {0};
    cases_add_fact(vm, &cases, gc_format("%s.isEmpty()", part->lineage.name));
    cases_add_fact(vm, &cases, gc_format("%s.isPresent()", part->lineage.name));
    int64_t chosen = cases_decided(vm);
    if (chosen < 0 && cases_offer(vm, cases) < 0) return NOTHING;
    if (chosen == 0) return finish(vm, part, field_get(NULL, class_field(class, "EMPTY", NULL)).first.object);
    Lineage lineage = lineage_step(&part->lineage, ".get()");
    if (lineage.role == ROLE_INPUT) lineage.role = ROLE_RECEIVER;
    Slot *value = &native_scratch(vm)[OBJECT];
    value->pointer = part_new(vm, type_argument(vm, type_in(vm), 0), lineage);
    return native_call(vm, part_maker(vm), value, give_present);
}

static Value make_fresh(Vm *vm, Slot *arguments) {
    Part *part = part_in(arguments);
    const Type *type = type_in(vm);
    Shape shape = shape_of(vm, type->class);
    const char *obstacle = shape == SHAPE_ARRAY ? NULL : type_obstacle(vm, type, part->lineage.role);
    if (vm->signal) return NOTHING;
    if (obstacle)
        return throw_lacking(vm, "java/lang/UnsupportedOperationException", "%s cannot be free: %s", part->lineage.name,
                             obstacle);
    switch (shape) {
    case SHAPE_OBJECT: return make_object(vm, part);
    case SHAPE_ENUM: return make_constant(vm, part, type->class);
    case SHAPE_BOX: return make_box(vm, part, type->class);
    case SHAPE_OPTIONAL: return make_optional(vm, part, type->class);
    case SHAPE_STRING: return finish(vm, part, free_string_new(vm, &part->lineage));
    case SHAPE_ARRAY: {
        Term *length = free_length_new(vm, lineage_step(&part->lineage, ".length").name);
        return finish(
            vm, part,
            (Object *)free_array_new(vm, type->class, (Source){type_argument(vm, type, 0), part->lineage, length}));
    }
    default: return finish(vm, part, free_collection_new(vm, type, &part->lineage, shape));
    }
}

static Value table_filled(Vm *vm, Slot *arguments) {
    return finish(vm, part_in(arguments), table_adopt(vm, part_in(arguments)->table, vm->result.first.object));
}

static Value fill_table(Vm *vm, const Table *table) {
    Class *class = class_load(vm, PARTS_CLASS);
    if (!class || !class_initialise(vm, class)) return NOTHING;
    return native_call(vm, class_declared_method(class, "filled", NULL),
                       (Slot[]){object_slot(table->keys), object_slot(table->values)}, table_filled);
}

typedef VECTOR(const Part *) Earlier;

/* The oldest first. */
static Earlier aliases_for(const Vm *vm, const Part *part) {
    Earlier newest_first = {0}, aliases = {0};
    const Input *input = part->lineage.is_argument ? part->lineage.aliases : vm->free->inputs.pointer;
    for (; input; input = input->earlier) {
        if (type_fits(input->type, part->type)) GC_PUSH(&newest_first, input->part);
    }
    while (newest_first.count) GC_PUSH(&aliases, VECTOR_POP(&newest_first));
    return aliases;
}

/* Null; a fresh value; each earlier input that fits. Gives 0 for null and 1 for fresh, or -1 after signalling. */
static int64_t choose_reference(Vm *vm, const Part *part, Earlier aliases) {
    bool may_be_null = part->lineage.role == ROLE_INPUT && !vm->options.forbids_null;
    int64_t chosen = cases_decided(vm);
    if (chosen >= 0) return chosen + !may_be_null;
    const char *name = part->lineage.name;
    Cases cases = {0};
    if (may_be_null) cases_add_fact(vm, &cases, gc_format("%s == null", name));
    cases_add_fact(vm, &cases, gc_format(aliases.count ? "%s is new" : "%s != null", name));
    VECTOR_EACH (alias, &aliases) cases_add_fact(vm, &cases, gc_format("%s == %s", name, (*alias)->lineage.name));
    return cases_offer(vm, cases) < 0 ? -1 : 1;
}

static Value make(Vm *vm, Slot *arguments) {
    Part *part = part_in(arguments);
    if (part->made_in) return (Value){.first = part->value};
    if (vm->merging) vm->merging->before_variable(vm);
    bool is_input = part->lineage.role != ROLE_DECLARED;
    if (is_input && !part->table) {
        Earlier aliases = aliases_for(vm, part);
        int64_t chosen = choose_reference(vm, part, aliases);
        if (chosen < 0) return NOTHING;
        if (chosen == 0) return settle(vm, part, NULL, NULL);
        const Part *alias = chosen > 1 && aliases.items ? aliases.items[chosen - 2] : NULL;
        if (alias) return settle(vm, part, alias->value.object, alias->on_entry.object);
    }
    if (is_input && !vm->merging) vm_begin_epoch(vm);
    native_scratch(vm)[TYPE].pointer = (void *)part->type;
    native_scratch(vm)[EPOCH].bits = vm->epoch;
    return part->table ? fill_table(vm, part->table) : native_continue(vm, make_fresh);
}

Method *part_maker(Vm *vm) {
    FreeValues *values = free_values(vm);
    if (!values->make) values->make = native_define(vm, "<make>", "(Ljava/lang/Object;)Ljava/lang/Object;", make);
    return values->make;
}

static Value make_then_retry(Vm *vm, Slot *arguments) {
    return native_call(vm, part_maker(vm), arguments, native_retry_caller);
}

bool part_load(Vm *vm, Slot *slot) {
    Part *part = as_part(vm, slot->object);
    if (part && part->made_in) *slot = part->value;
    if (!part || part->made_in) return true;
    if (!vm->free->make_then_retry)
        vm->free->make_then_retry = native_define(vm, "<make>", "(Ljava/lang/Object;)V", make_then_retry);
    stack_push(&vm->stack, vm->free->make_then_retry, slot);
    vm_signal(vm, SIGNAL_RESUME);
    return false;
}
