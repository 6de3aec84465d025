#include "vm/runtime/free/access.h"

#include "vm/classfile/descriptor.h"
#include "vm/classfile/opcodes.h"
#include "vm/runtime/free/collections.h"
#include "vm/runtime/free/undecided.h"
#include "vm/runtime/operations.h"

Part *part_declare(Vm *vm, const Type *type, const char *name) {
    const char *obstacle = type ? type_obstacle(vm, type, ROLE_DECLARED) : NULL;
    if (obstacle && !vm->signal) {
        Site site = walk_to_program(stack_walk(&vm->stack));
        const char *file = site.method ? site.method->owner->file->source_file : NULL;
        vm_fatal(vm, "%s%s %s cannot be free: %s",
                 file ? gc_format("%s:%u: ", file, code_line(site.method->code, site.pc)) : "", type_text(type), name,
                 obstacle);
    }
    return vm->signal ? NULL : part_new(vm, type, lineage_root(name, ROLE_DECLARED));
}

Value free_declare(Vm *vm, Slot *arguments) {
    if (!arguments[0].object || !arguments[1].object) return throw_null_pointer(vm);
    if (vm->merging) vm->merging->before_variable(vm);
    const Type *type = type_of_signature(vm, string_utf8(vm, arguments[1].object));
    if (type && !descriptor_is_reference(type->class->letter))
        return throw_new(vm, "java/lang/IllegalArgumentException", "%s is no reference type", type_text(type));
    Part *part = part_declare(vm, type, string_utf8(vm, arguments[0].object));
    if (!part) return NOTHING;
    Walk caller = stack_walk(&vm->stack);
    walk_next(&caller);
    bool is_stored =
        walk_next(&caller) && caller.method->code && caller.method->owner->origin == ORIGIN_PROGRAM &&
        code_stores_free_reference(caller.method->owner->file, caller.method->code, caller.pc, &(Decoded){0});
    return is_stored ? object_value(part) : native_call(vm, part_maker(vm), &(Slot){.pointer = part}, NULL);
}

void slow_load_part(Vm *vm, Slot value) {
    Frame *frame = vm->stack.frame;
    if (part_load(vm, &value)) frame->slots[frame->ip++->c] = value;
}

void slow_declare_part(Vm *vm) {
    Frame *frame = vm->stack.frame;
    const LocalVariable *local = frame->ip->data;
    Part *part = part_declare(vm, type_of_signature(vm, local->descriptor), local->name);
    if (part) frame->slots[frame->ip++->c].pointer = part;
}

void slow_free_array_access(Vm *vm, Array *array) {
    Frame *frame = vm->stack.frame;
    Slot index = frame->slots[frame->ip->b], *other = frame->slots + frame->ip->c;
    Class *component = array->class->component;
    bool holds_references = descriptor_is_reference(component->letter);
    if (!free_array_check(vm, array, index)) return;
    if (frame_opcode(frame) <= JVM_SALOAD) {
        Value value;
        if (!free_array_read(vm, array, index, &value) || (holds_references && !part_load(vm, &value.first))) return;
        slots_store(other, value, descriptor_slots(component->letter));
    } else {
        if (holds_references && !array_accepts(vm, array, other->object)) return;
        free_array_write(vm, array, index, value_at(other, component->letter));
    }
    frame->ip++;
}

void slow_free_array_length(Vm *vm) {
    Frame *frame = vm->stack.frame;
    frame->slots[frame->ip->c] = free_array_length(frame->slots[frame->ip->a].array).first;
    frame->ip++;
}

static bool is_named(const Method *method, const char *owner, const char *name) {
    return strcmp(method->owner->name, owner) == 0 && (!name || strcmp(method->name, name) == 0);
}

static Value start_again(Vm *vm, Slot *arguments) {
    (void)arguments;
    vm->stack.frame->ip = vm->stack.frame->method->entry;
    return vm_signal(vm, SIGNAL_RESUME);
}

static Value settle_array(Vm *vm, Slot *arguments) {
    free_array_settle(vm, native_scratch(vm)[0].array, vm->result.first.array);
    return start_again(vm, arguments);
}

static Value call_parts(Vm *vm, const char *name, const Slot *arguments, Native then) {
    Class *class = class_load(vm, PARTS_CLASS);
    if (!class || !class_initialise(vm, class)) return NOTHING;
    return native_call(vm, class_declared_method(class, name, NULL), arguments, then);
}

/* Whether the native looks at the elements of an argument, and does not only pass it on. */
static bool reads_elements(const Method *method, const char *type) {
    if (*type == '[') return true;
    if (is_named(method, "java/lang/reflect/Array", NULL)) return type == method->descriptor + 1;
    return is_named(method, "java/lang/System", "arraycopy") ||
           (strncmp(method->owner->name, "jdk/internal/", strlen("jdk/internal/")) == 0 &&
            *descriptor_skip(type) == 'J') ||
           is_named(method, "jdk/internal/util/ArraysSupport", NULL);
}

static bool needs_exact_class(const Method *method) {
    return is_named(method, "java/lang/Object", "getClass") || is_named(method, "java/lang/Object", "clone") ||
           strstr(method->owner->name, "/reflect/");
}

static bool can_copy_elements(Object *from, Object *to) {
    const Class *one = from ? from->class->component : NULL, *other = to ? to->class->component : NULL;
    return one && other &&
           (one == other || (descriptor_is_reference(one->letter) && descriptor_is_reference(other->letter)));
}

/* False if the call has been answered in `*result`, or after signalling. `type` is NULL for the receiver. */
static bool prepare_array(Vm *vm, Slot *arguments, Slot *argument, const char *type, Value *result) {
    const Method *method = native_method(vm);
    Array *ordinary = free_array_contents(argument->array)->ordinary;
    if (is_named(method, "java/lang/Object", "clone")) {
        *result = object_value(free_array_clone(vm, argument->array));
    } else if (is_named(method, "java/lang/reflect/Array", "getLength")) {
        *result = free_array_length(argument->array);
    } else if (!type || !reads_elements(method, type)) {
        return true;
    } else if (ordinary) {
        argument->array = ordinary;
        return true;
    } else if (is_named(method, "java/lang/System", "arraycopy")) {
        if (!can_copy_elements(arguments[0].object, arguments[2].object)) return true;
        call_parts(vm, "copy", arguments, NULL);
    } else if (method->code && is_named(method, "java/util/Arrays", NULL)) {
        native_fall_back(vm, arguments);
    } else {
        native_scratch(vm)[0] = *argument;
        call_parts(vm, "ordinary", argument, settle_array);
    }
    return false;
}

static bool prepare_argument(Vm *vm, Slot *arguments, Slot *argument, const char *type, Value *result) {
    const Method *method = native_method(vm);
    Object *object = argument->object;
    if (as_free_array(object)) return prepare_array(vm, arguments, argument, type, result);
    if (!object || !object->class->undecided) return true;
    if (is_named(method, "java/lang/Class", "isInstance"))
        return decide_instance(vm, object, mirror_class(arguments[0].object)) != ANSWER_PENDING;
    return !needs_exact_class(method) || decide_class(vm, object);
}

/* For System.arraycopy between ordinary arrays, which checks the class of each element. */
static bool decide_copied_elements(Vm *vm, const Slot *arguments) {
    const Array *from = arguments[0].array, *to = arguments[2].array;
    if (!can_copy_elements(arguments[0].object, arguments[2].object) || class_is_subtype(from->class, to->class))
        return true;
    bool is_known = !is_symbolic(arguments[1]) && !is_symbolic(arguments[4]) && arguments[1].as_int >= 0;
    int64_t first = is_known ? arguments[1].as_int : 0, end = is_known ? first + arguments[4].as_int : from->length;
    for (int64_t i = first; i < end && i < from->length; i++) {
        Object *element = array_get(from, (int32_t)i).first.object;
        if (element && decide_instance(vm, element, to->class->component) == ANSWER_PENDING) return false;
    }
    return true;
}

bool free_prepare_native(Vm *vm, Slot *arguments, Value *result) {
    const Method *method = native_method(vm);
    /* The VM's own pass pointers that are no objects. */
    if (!method->info) return true;
    *result = NOTHING;
    Slot *argument = arguments;
    if (!(method->access & ACC_STATIC) && !prepare_argument(vm, arguments, argument++, NULL, result)) return false;
    for (const char *type = method->descriptor + 1; *type != ')'; type = descriptor_skip(type)) {
        if (descriptor_is_reference(*type) && !prepare_argument(vm, arguments, argument, type, result)) return false;
        argument += descriptor_slots(*type);
    }
    return !vm->free->undecided || !is_named(method, "java/lang/System", "arraycopy") ||
           decide_copied_elements(vm, arguments);
}

Value free_finish_native(Vm *vm, Value result) {
    const Method *method = vm->signal ? NULL : native_method(vm);
    bool is_part = method && method->info && method->owner->origin == ORIGIN_JDK &&
                   descriptor_is_reference(*descriptor_result(method->descriptor)) && as_part(vm, result.first.object);
    return is_part ? native_call(vm, part_maker(vm), &result.first, NULL) : result;
}
