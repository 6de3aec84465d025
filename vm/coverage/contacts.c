#include "vm/coverage/contacts.h"

#include "vm/classfile/descriptor.h"

/* The clock and files are noticed in their natives. These are not, or only when the library first sets itself up. */
static bool asks_machine(const Constant *called) {
    // clang-format off
    static const struct { const char *owner, *name, *descriptor; } calls[] = {
        {"java/lang/System", "getProperty"}, {"java/lang/System", "getProperties"}, {"java/lang/System", "getenv"},
        {"java/lang/System", "lineSeparator"}, {"java/lang/Integer", "getInteger"}, {"java/lang/Long", "getLong"},
        {"java/lang/Boolean", "getBoolean"}, {"java/lang/Math", "random"}, {"java/lang/StrictMath", "random"},
        {"java/lang/Runtime"}, {"java/util/concurrent/ForkJoinPool"},
        {"java/lang/Thread"}, {"java/lang/ProcessHandle"}, {"java/lang/Runtime$Version"},
        {"java/util/Random", "<init>", "()V"}, {"java/util/SplittableRandom", "<init>", "()V"},
        {"java/util/concurrent/ThreadLocalRandom"}, {"java/security/SecureRandom"}, {"java/util/UUID", "randomUUID"},
        {"java/util/Collections", "shuffle", "(Ljava/util/List;)V"}, {"java/util/Locale", "getDefault"},
        {"java/util/TimeZone", "getDefault"}, {"java/time/ZoneId", "systemDefault"}, {"java/util/Calendar", "getInstance"},
        {"java/nio/charset/Charset", "defaultCharset"}, {"java/nio/ByteOrder", "nativeOrder"},
        {"java/io/File", "getAbsolutePath"}, {"java/nio/file/Path", "toAbsolutePath"},
        {"java/util/Locale", "getAvailableLocales"}, {"java/nio/charset/Charset", "availableCharsets"},
        {"java/time/ZoneId", "getAvailableZoneIds"}, {"java/net/URLClassLoader"}, {"java/lang/ClassLoader", "loadClass"},
        {"java/lang/ClassLoader", "getParent"}, {"java/lang/Class", "getProtectionDomain"},
        {NULL, "getResource", "(Ljava/lang/String;)Ljava/net/URL;"},
        /* A JVM gives members in an order of its own, and a test's stack has JUnit's frames. */
        {"java/lang/Class", "getMethods"}, {"java/lang/Class", "getDeclaredMethods"}, {"java/lang/Class", "getConstructors"},
        {"java/lang/Class", "getDeclaredConstructors"}, {"java/lang/Class", "getModule"}, {"java/lang/StackWalker"},
        {NULL, "getStackTrace", "()[Ljava/lang/StackTraceElement;"}, {NULL, "printStackTrace", "(Ljava/io/PrintWriter;)V"},
    };
    // clang-format on
    for (size_t i = 0; i < COUNT_OF(calls); i++) {
        if ((!calls[i].owner || strcmp(calls[i].owner, called->member.owner) == 0) &&
            (!calls[i].name || strcmp(calls[i].name, called->member.name) == 0) &&
            (!calls[i].descriptor || strcmp(calls[i].descriptor, called->member.descriptor) == 0))
            return true;
    }
    return false;
}

static bool approximates(const Constant *called) {
    static const char names[] =
        " sin cos tan asin acos atan atan2 sinh cosh tanh exp expm1 log log10 log1p pow cbrt hypot ";
    return strcmp(called->member.owner, "java/lang/Math") == 0 && strstr(names, gc_format(" %s ", called->member.name));
}

static uint8_t contacts_of_call(const Constant *called) {
    static const char api[] = "de/wwu/muli/";
    if (strncmp(called->member.owner, api, strlen(api)) == 0) return CONTACT_MULI;
    if (strcmp(called->member.name, "sleep") == 0) return 0;
    return asks_machine(called) ? CONTACT_MACHINE : approximates(called) ? CONTACT_APPROXIMATION : 0;
}

/* A reference such as `Math::random` counts where it is made. */
uint8_t contacts_of_instruction(const ClassFile *file, const Decoded *bytecode) {
    if (bytecode->opcode < JVM_INVOKEVIRTUAL || bytecode->opcode > JVM_INVOKEDYNAMIC) return 0;
    const Constant *called = &file->constants[bytecode->index];
    if (bytecode->opcode != JVM_INVOKEDYNAMIC) return contacts_of_call(called);
    const Bootstrap *bootstrap = &file->bootstraps[called->bootstrap];
    uint8_t contacts = 0;
    for (uint32_t i = 0; i < bootstrap->argument_count; i++) {
        const Constant *argument = &file->constants[bootstrap->arguments[i]];
        if (argument->tag == CONSTANT_METHOD_HANDLE) contacts |= contacts_of_call(argument);
    }
    return contacts;
}

uint8_t contacts_of_entry(const Method *method) {
    bool reads = strcmp(method->name, "getDefault") == 0 && strcmp(method->owner->name, "java/util/Locale") == 0;
    return reads ? CONTACT_LOCALE : 0;
}

static bool is_initialiser(const Method *method) {
    return strcmp(method->name, "<clinit>") == 0;
}

bool contacts_bear_on(const Method *method, const Decoded *bytecode) {
    return bytecode->opcode == JVM_GETSTATIC ||
           (is_initialiser(method) &&
            (!bytecode->pc || bytecode->opcode == JVM_PUTSTATIC || bytecode->opcode == JVM_RETURN));
}

static const Field *field_at(Vm *vm, const Method *method, const Decoded *bytecode) {
    Object *exception = vm->exception;
    const Field *field = resolve_field(vm, method->owner, bytecode->index);
    vm->signal = OUTCOME_NONE;
    vm->exception = exception;
    return field;
}

static bool is_among(Taints fields, const Field *field) {
    VECTOR_EACH (each, &fields) {
        if (*each == field) return true;
    }
    return false;
}

void contacts_read_static(Coverage *coverage, const Field *field) {
    bool is_compilers = field && (*field->name == '$' || field->access & ACC_ENUM);
    if (is_among(coverage->tainted, field) || (is_among(coverage->tainted, NULL) && !is_compilers))
        coverage->contacts |= CONTACT_MACHINE;
}

/* Whether a value can go anywhere but into the expression that it is part of. */
static bool leaks(const Method *method, const Decoded *bytecode) {
    uint8_t opcode = bytecode->opcode;
    if (opcode < JVM_INVOKEVIRTUAL || opcode > JVM_INVOKEINTERFACE)
        return bytecode->jumps || opcode == JVM_PUTFIELD || (opcode >= JVM_ISTORE && opcode <= JVM_POP2);
    const Constant *called = &method->owner->file->constants[bytecode->index];
    return *called->member.name != '<' && *descriptor_result(called->member.descriptor) == 'V';
}

/* Whether all since the last assignment to a static field is the expression that this one assigns. */
static bool ends_plain_assignment(const Method *method, uint32_t end) {
    bool is_plain = true;
    Decoded bytecode;
    for (uint32_t pc = 0; pc < end && instruction_decode(method->code, pc, &bytecode); pc += bytecode.length)
        is_plain = bytecode.opcode == JVM_PUTSTATIC || (is_plain && !leaks(method, &bytecode));
    return is_plain;
}

static bool take_machine_contact(Vm *vm) {
    bool has_asked = vm->is_unrepeatable || vm->coverage->contacts & CONTACT_MACHINE;
    vm->is_unrepeatable = false;
    vm->coverage->contacts &= (uint8_t)~CONTACT_MACHINE;
    return has_asked;
}

/* After anything but a plain assignment, any static field may hold what was asked for. What a logger is configured by
 * changes no result. */
static void end_assignment(Vm *vm, Flow *flow, const Decoded *bytecode) {
    if (!take_machine_contact(vm)) return;
    const Field *field = bytecode->opcode == JVM_PUTSTATIC && ends_plain_assignment(flow->method, bytecode->pc)
                             ? field_at(vm, flow->method, bytecode)
                             : NULL;
    if (field && strstr(field->descriptor, "/Logger;")) return;
    Coverage *coverage = vm->coverage;
    if (!is_among(coverage->tainted, field)) GC_PUSH(&coverage->tainted, field);
    flow->had_asked_machine |= field ? is_among(coverage->awaited, field) : coverage->awaited.count > 0;
}

/* A read that starts its class's initialiser comes before the field is filled. */
static void note_read(Coverage *coverage, const Field *field) {
    contacts_read_static(coverage, field);
    if (field && field->owner->origin == ORIGIN_PROGRAM && field->owner->state > CLASS_INITIALISING)
        GC_PUSH(&coverage->awaited, field);
}

void contacts_watch_statics(Vm *vm, Flow *flow, uint32_t pc) {
    Coverage *coverage = vm->coverage;
    Decoded bytecode;
    if (!vm->options.is_confined || vm->in_search || !instruction_decode(flow->method->code, pc, &bytecode)) return;
    if (!pc && is_initialiser(flow->method)) flow->had_asked_machine = take_machine_contact(vm);
    if (is_initialiser(flow->method) && (bytecode.opcode == JVM_PUTSTATIC || bytecode.opcode == JVM_RETURN))
        end_assignment(vm, flow, &bytecode);
    if (bytecode.opcode == JVM_GETSTATIC) note_read(coverage, field_at(vm, flow->method, &bytecode));
    if (bytecode.opcode == JVM_RETURN && flow->had_asked_machine) coverage->contacts |= CONTACT_MACHINE;
}
