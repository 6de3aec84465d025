/* Starting a program: its main method, or one region. The bottom frame is a native that boots java.base, runs the
 * program, and returns the exit status. */
#include "vm/classfile/descriptor.h"
#include "vm/runtime/free/call.h"
#include "vm/runtime/free/make.h"
#include "vm/runtime/native.h"
#include "vm/search/program/program.h"
#include "vm/search/program/region.h"
#include "vm/search/strategies/frontier.h"

/* The scratch slots of the natives here. */
enum { RECEIVER, ARGUMENTS, STATUS };

typedef struct Launch {
    Region region;                /* the main method too is described as one */
    const char *const *arguments; /* of main; NULL for a search */
    Method *invoke;
} Launch;

static Launch *launch_of(const Vm *vm) {
    return engine_of(vm)->program->launch;
}

static Slot main_arguments(Vm *vm, const char *const *arguments) {
    int32_t count = 0;
    while (arguments[count]) count++;
    Array *array = array_new(vm, class_array_of(vm, vm->known.string), count);
    for (int32_t i = 0; array && i < count; i++) array_set(vm, array, i, object_value(string_new(vm, arguments[i])));
    return object_slot(array);
}

static Value free_parameter(Vm *vm, const char *name, const Type *type, Role role) {
    char letter = type->class->letter;
    Value value = descriptor_is_reference(letter) ? object_value(part_new(vm, type, lineage_root(name, role)))
                                                  : term_value(variable_declare(vm, letter_type(letter), name));
    if (!vm->free) return value;
    FreeParameter *parameter = gc_allocate(sizeof *parameter);
    *parameter = (FreeParameter){name, letter, value};
    chain_add(vm, &vm->free->parameters, parameter);
    return value;
}

static Value give_receiver(Vm *vm, Slot *unused) {
    (void)unused;
    return (Value){.first = native_scratch(vm)[RECEIVER]};
}

static Value pass_arguments(Vm *vm, Slot *unused) {
    (void)unused;
    const Region *region = &launch_of(vm)->region;
    const Slot *arguments = native_scratch(vm)[ARGUMENTS].pointer;
    Native then = region_constructs(region) ? give_receiver : NULL;
    VECTOR_EACH (parameter, &region->parameters) {
        if (parameter->is_free && descriptor_is_reference(parameter->letter))
            return native_try_with_parts(vm, region->method, arguments, then, NULL);
    }
    return native_call(
        vm, region->has_free_receiver ? class_select(arguments[0].object->class, region->method) : region->method,
        arguments, then);
}

static Value call_method(Vm *vm, Slot *unused) {
    (void)unused;
    const Launch *launch = launch_of(vm);
    const Method *method = launch->region.method;
    Slot *next = native_scratch(vm)[ARGUMENTS].pointer = gc_allocate((method->argument_slots + 1U) * sizeof(Slot));
    if (!(method->access & ACC_STATIC)) *next++ = native_scratch(vm)[RECEIVER];
    if (launch->arguments) *next = main_arguments(vm, launch->arguments);
    VECTOR_EACH (parameter, &launch->region.parameters) {
        Value value = parameter->is_free ? free_parameter(vm, parameter->name, parameter->type, ROLE_INPUT)
                                         : region_fixed_value(vm, parameter);
        *next++ = value.first;
        if (descriptor_slots(parameter->letter) == 2) *next++ = value.second;
    }
    return vm->signal ? NOTHING : native_continue(vm, pass_arguments);
}

static Value call_on_result(Vm *vm, Slot *arguments) {
    native_scratch(vm)[RECEIVER] = vm->result.first;
    return call_method(vm, arguments);
}

static Value invoke(Vm *vm, Slot *arguments) {
    const Region *region = &launch_of(vm)->region;
    if (!class_initialise(vm, region->class)) return NOTHING;
    VECTOR_EACH (parameter, &region->parameters) {
        if (parameter->text && !class_initialise(vm, parameter->type->class)) return NOTHING;
    }
    if (region->has_free_receiver) {
        Value receiver = free_parameter(vm, "this", type_plain(region->class), ROLE_RECEIVER);
        return native_call(vm, part_maker(vm), &receiver.first, call_on_result);
    }
    if (!region->constructor && !region_constructs(region)) return call_method(vm, arguments);
    Slot *receiver = &native_scratch(vm)[RECEIVER];
    receiver->object = object_new(vm, region->class);
    declare_free_fields(vm, region->class, receiver->object);
    if (vm->signal) return NOTHING;
    return region->constructor ? native_call(vm, region->constructor, receiver, call_method)
                               : call_method(vm, arguments);
}

static Value give_status(Vm *vm, Slot *arguments) {
    (void)arguments;
    return (Value){.first = native_scratch(vm)[STATUS]};
}

static Value shut_down(Vm *vm, Slot *arguments) {
    (void)arguments;
    return native_call(vm, native_define(vm, "<shut down>", "()V", vm->library->shut_down), NULL, give_status);
}

static Value report_uncaught(Vm *vm, Slot *arguments) {
    (void)arguments;
    Slot throwable = vm->result.first;
    native_scratch(vm)[STATUS] = int_slot(1);
    return native_call(vm, native_define(vm, "<uncaught>", "(Ljava/lang/Throwable;)V", vm->library->report_uncaught),
                       &throwable, shut_down);
}

static Value run_program(Vm *vm, Slot *arguments) {
    (void)arguments;
    const Launch *launch = launch_of(vm);
    if (launch->arguments) return native_try(vm, launch->invoke, NULL, shut_down, report_uncaught);
    return native_call(vm, engine_of(vm)->program->wait_for_search, (Slot[4]){0}, shut_down);
}

static Value start(Vm *vm, Slot *arguments) {
    (void)arguments;
    native_scratch(vm)[STATUS] = int_slot(0);
    return native_call(vm, native_define(vm, "<boot>", "()V", vm->library->boot), NULL, run_program);
}

static Search *launch_search(MuliVm *engine, Reader *reader) {
    Vm *vm = engine->vm;
    const Launch *launch = engine->program->launch;
    Method *method = launch->region.method;
    stack_restore(&vm->stack, NULL);
    stack_push(&vm->stack, launch->invoke, NULL);
    const MuliStrategy *strategy = engine->options.strategy ? engine->options.strategy : &depth_first;
    Search *search =
        search_new(engine, reader, strategy, (State){.frames = stack_freeze(vm)}, *region_result(&launch->region));
    search->region = gc_format("%s.%s", class_java_name(launch->region.class), method->name);
    search->site = (Site){method, 0};
    if (launch->region.has_free_receiver) GC_PUSH(&search->parameters, "this");
    VECTOR_EACH (parameter, &launch->region.parameters) {
        if (parameter->is_free) GC_PUSH(&search->parameters, parameter->name);
    }
    search_add_open(search, muli_search_root(search), 1);
    search_announce(search);
    return search;
}

static bool begin(MuliVm *engine, Launch *launch, char **error) {
    Vm *vm = engine->vm;
    if (engine->program->launch) {
        *error = string_copy("a VM runs one program; make another for the next");
        return false;
    }
    engine->program->launch = launch;
    engine->launch_search = launch_search;
    launch->invoke = native_define(vm, "<invoke>", gc_format("()%s", region_result(&launch->region)), invoke);
    stack_push(&vm->stack, native_define(vm, "<start>", "()I", start), NULL);
    return true;
}

/* Since Java 25, main may also be an instance method, and may have no parameter. */
static Method *find_main(const Class *class) {
    static const char *const descriptors[] = {"([Ljava/lang/String;)V", "()V"};
    for (size_t i = 0; i < COUNT_OF(descriptors); i++) {
        Method *method = class_method(class, "main", descriptors[i]);
        if (method && method->code && !(method->access & ACC_PRIVATE)) return method;
    }
    return NULL;
}

bool muli_start_main(MuliVm *engine, const char *class_name, const char *const *arguments, char **error) {
    Launch *launch = gc_allocate(sizeof *launch);
    Region *region = &launch->region;
    *error = NULL;
    launch->arguments = gc_strings(arguments);
    region->class = program_class(engine->vm, class_name, error);
    region->method = region->class ? find_main(region->class) : NULL;
    if (region->method && !(region->method->access & ACC_STATIC))
        region->constructor = class_declared_method(region->class, "<init>", "()V");
    if (!region->class && !*error)
        *error = string_format("there is no class %s on the class path", class_name);
    else if (region->class && !region->method)
        *error = string_format("%s has no main method; to search one of its methods, use `muli search --region`",
                               class_name);
    else if (region->method && !(region->method->access & ACC_STATIC) &&
             (!region->constructor || region->class->access & ACC_ABSTRACT))
        *error = string_format("main is an instance method, and %s cannot be made without arguments", class_name);
    return !*error && begin(engine, launch, error);
}

bool muli_start_search(MuliVm *engine, const char *region, const char *const *classes, const char *const *arguments,
                       char **error) {
    Launch *launch = gc_allocate(sizeof *launch);
    return region_find(engine->vm, &launch->region, region, classes, arguments, error) && begin(engine, launch, error);
}
