#include "vm/runtime/vm.h"

#include <gc/gc_mark.h>
#include <stdio.h>

#include "vm/classfile/classpath.h"
#include "vm/runtime/operations.h"

enum { OLDEST_JDK = 17, CLASS_VERSION_OFFSET = 44 };

static Vm *all_vms;
static GC_push_other_roots_proc push_other_roots;

/* A stack is scanned only as far as it is in use. */
static void push_stacks(void) {
    if (push_other_roots) push_other_roots();
    for (const Vm *vm = all_vms; vm; vm = vm->next) {
        const Frame *top = vm->stack.frame;
        GC_push_all_eager(vm->stack.slots, top->slots + (top->method ? top->method->frame_size : 0) + 2);
    }
}

static void register_roots(Vm *vm) {
    if (GC_get_push_other_roots() != push_stacks) {
        push_other_roots = GC_get_push_other_roots();
        GC_set_push_other_roots(push_stacks);
    }
    vm->next = all_vms;
    all_vms = vm;
}

static bool open_class_paths(Vm *vm, char **error) {
    vm->jdk_path = classpath_new();
    vm->api_path = classpath_new();
    vm->program_path = classpath_new();
    if (!classpath_add_jdk(vm->jdk_path, vm->options.jdk, error)) return false;
    classpath_set_parent(vm->api_path, vm->jdk_path);
    classpath_set_parent(vm->program_path, vm->api_path);
    if (!classpath_add(vm->api_path, vm->options.api, error)) return false;
    for (const char *const *entry = vm->options.classpath; entry && *entry; entry++) {
        if (!classpath_add(vm->program_path, *entry, error)) return false;
    }
    return true;
}

static bool load_known_classes(Vm *vm) {
    static const char *const boxes[] = {"java/lang/Boolean", "java/lang/Byte",    "java/lang/Character",
                                        "java/lang/Short",   "java/lang/Integer", "java/lang/Long",
                                        "java/lang/Float",   "java/lang/Double"};
    Known *known = &vm->known;
    known->object = class_find(vm, "java/lang/Object");
    known->cloneable = class_find(vm, "java/lang/Cloneable");
    known->serializable = class_find(vm, "java/io/Serializable");
    Class *string = class_find(vm, "java/lang/String");
    if (!known->object || !known->cloneable || !known->serializable || !string) return false;
    vm->jdk_version = known->object->file->major_version - CLASS_VERSION_OFFSET;
    if (vm->jdk_version < OLDEST_JDK) return false;
    for (PrimitiveType type = TYPE_BOOLEAN; type <= TYPE_DOUBLE; type++)
        known->primitive_arrays[type] = class_array_of(vm, class_primitive(vm, type_letter(type)));
    known->string = string;
    known->string_value = class_field(string, "value", NULL)->slot;
    known->string_coder = class_field(string, "coder", NULL)->slot;
    known->class = class_find(vm, "java/lang/Class");
    known->throwable = class_find(vm, "java/lang/Throwable");
    known->enumeration = class_find(vm, "java/lang/Enum");
    for (PrimitiveType type = TYPE_BOOLEAN; type <= TYPE_DOUBLE; type++)
        known->boxes[type] = class_find(vm, boxes[type]);
    return !vm->signal && known->class && known->throwable && known->enumeration;
}

static bool poll_for_solver(void *context) {
    const Vm *vm = context;
    return vm->host.poll(vm->host.context);
}

Vm *vm_new(const VmOptions *options, Host host, const Library *library, char **error) {
    heap_start();
    Vm *vm = GC_malloc_uncollectable(sizeof *vm);
    vm->options = *options;
    vm->host = host;
    vm->library = library;
    vm->trail.heap = &vm->heap;
    stack_create(&vm->stack);
    register_roots(vm);
    vm->solver = solver_new((SolverOptions){
        .z3_only = options->z3_only, .timeout = options->solver_timeout, .poll = poll_for_solver, .context = vm});
    if (!open_class_paths(vm, error)) goto failed;
    if (!load_known_classes(vm)) {
        *error = string_format("cannot use the JDK in %s: %s. Muli needs JDK %d or later", options->jdk,
                               vm->error ? vm->error : "its java.base is too old or incomplete", OLDEST_JDK);
        goto failed;
    }
    initialisers_define(vm);
    return vm;

failed:
    vm_free(vm);
    return NULL;
}

void vm_free(Vm *vm) {
    if (vm->initialiser && vm->library->release) vm->library->release(vm);
    VECTOR_EACH (class, &vm->classes) {
        if ((*class)->file) classfile_free((ClassFile *)(*class)->file);
    }
    map_free(&vm->classes_by_name, NULL);
    map_free(&vm->strings, NULL);
    map_free(&vm->variable_names, NULL);
    classpath_free(vm->program_path);
    classpath_free(vm->api_path);
    classpath_free(vm->jdk_path);
    solver_free(vm->solver);
    Vm **link = &all_vms;
    while (*link != vm) link = &(*link)->next;
    *link = vm->next;
    stack_destroy(&vm->stack);
    GC_free(vm);
}

void *vm_retain(Vm *vm, void *block) {
    GC_PUSH(&vm->retained, block);
    return block;
}

void vm_output(Vm *vm, int stream, const char *bytes, size_t length) {
    vm->is_unrepeatable = true;
    if (length && !vm->in_sandbox && !vm->is_muted) vm->host.output(vm->host.context, stream, bytes, length);
}

Value vm_fatal(Vm *vm, const char *format, ...) {
    Buffer message = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vformat(&message, format, arguments);
    va_end(arguments);
    vm->error = gc_string(buffer_text(&message), message.length);
    buffer_free(&message);
    return vm_signal(vm, OUTCOME_ERROR);
}
