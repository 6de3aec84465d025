/* Bringing java.base up and down: System, Runtime and the standard streams.
 * Only the first of the JDK's three start-up phases runs. The others build the module system, which loader.c replaces.
 */
#include <sys/utsname.h>
#include <time.h>
#include <unistd.h>

#include "vm/natives/natives.h"

enum { BOOTED = 4, NORMAL_PRIORITY = 5, THREAD_RUNNABLE = 5, NANOSECONDS = 1000000000 };

NATIVE(finish_boot) {
    const Class *system = library_class(vm, "java/lang/System"), *misc = library_class(vm, "jdk/internal/misc/VM");
    library_state(vm)->out = static_get(system, "out").first.object;
    library_state(vm)->err = static_get(system, "err").first.object;
    field_set(vm, NULL, class_field(misc, "initLevel", NULL), int_value(BOOTED));
    return NOTHING;
}

NATIVE(start_system) {
    if (!library_class(vm, "java/lang/ref/Reference") || !library_class(vm, "java/lang/reflect/Method")) return NOTHING;
    return call_static(vm, "java/lang/System", "initPhase1", "()V", NULL, finish_boot);
}

NATIVE(start_thread) {
    Object *thread = library_state(vm)->thread,
           *holder = class_field(thread->class, "holder", NULL) ? object_get(thread, "holder").first.object : thread;
    object_set(vm, holder, "threadStatus", int_value(THREAD_RUNNABLE));
    object_set_if_present(vm, thread, "eetop", long_value(1));
    return start_system(vm, arguments);
}

NATIVE(construct_thread) {
    Class *class = library_class(vm, "java/lang/Thread");
    if (!class) return NOTHING;
    Object *thread = library_state(vm)->thread = object_new(vm, class);
    object_set_if_present(vm, thread, "priority", int_value(NORMAL_PRIORITY));
    Slot parameters[] = {object_slot(thread), native_scratch(vm)[0], object_slot(string_literal(vm, "main"))};
    return call_static(vm, "java/lang/Thread", "<init>", "(Ljava/lang/ThreadGroup;Ljava/lang/String;)V", parameters,
                       start_thread);
}

Value library_boot(Vm *vm, Slot *arguments) {
    static const char *const first[] = {"java/lang/String", "java/lang/System", "java/lang/Class",
                                        "java/lang/ThreadGroup", "java/lang/Throwable"};
    (void)arguments;
    if (!vm->library_data) vm->library_data = gc_allocate(sizeof(LibraryState));
    library_state(vm)->next_thread_id = 3;
    for (size_t i = 0; i < COUNT_OF(first); i++) {
        if (!library_class(vm, first[i])) return NOTHING;
    }
    Slot *group = native_scratch(vm);
    group->object = object_new(vm, library_class(vm, "java/lang/ThreadGroup"));
    object_set(vm, group->object, "name", object_value(string_literal(vm, "main")));
    object_set(vm, group->object, "maxPriority", int_value(10));
    return construct_thread(vm, arguments);
}

Value library_shut_down(Vm *vm, Slot *arguments) {
    (void)arguments;
    /* A program that has not loaded the class has registered no hook. */
    if (!map_get(&vm->classes_by_name, "java/lang/Shutdown")) return NOTHING;
    return call_static(vm, "java/lang/Shutdown", "shutdown", "()V", NULL, NULL);
}

Value library_report_uncaught(Vm *vm, Slot *arguments) {
    Object *thread = library_state(vm)->thread;
    Method *dispatch = class_method(thread->class, "dispatchUncaughtException", NULL);
    return native_try(vm, dispatch, (Slot[]){object_slot(thread), arguments[0]}, NULL, native_nothing);
}

static const char *environment_or(const char *name, const char *otherwise) {
    const char *value = getenv(name);
    return value && *value ? value : otherwise;
}

NATIVE(vm_properties) {
    struct utsname system;
    uname(&system);
    char directory[4096];
    const char *class_path = "", *version = gc_format("%d", vm->jdk_version);
    for (const char *const *entry = vm->options.classpath; entry && *entry; entry++)
        class_path = gc_format("%s%s%s", class_path, *class_path ? ":" : "", *entry);
    const char *properties[][2] = {{"java.home", vm->options.jdk},
                                   {"java.class.path", class_path},
                                   {"java.library.path", ""},
                                   {"sun.boot.library.path", ""},
                                   {"java.io.tmpdir", "/tmp"},
                                   {"java.vm.name", "Muli Logic Virtual Machine"},
                                   {"java.vm.vendor", "Muli"},
                                   {"java.vm.version", MULI_VERSION},
                                   {"java.vm.info", "interpreted mode"},
                                   {"java.vm.specification.name", "Java Virtual Machine Specification"},
                                   {"java.vm.specification.version", version},
                                   {"os.name", system.sysname},
                                   {"os.version", system.release},
                                   {"os.arch", strcmp(system.machine, "x86_64") == 0 ? "amd64" : system.machine},
                                   {"file.separator", "/"},
                                   {"path.separator", ":"},
                                   {"line.separator", "\n"},
                                   {"user.home", environment_or("HOME", "/")},
                                   {"user.name", environment_or("USER", "?")},
                                   {"user.dir", getcwd(directory, sizeof directory) ? directory : "/"},
                                   {"user.language", "en"},
                                   {"file.encoding", "UTF-8"},
                                   {"native.encoding", "UTF-8"},
                                   {"sun.jnu.encoding", "UTF-8"},
                                   {"stdin.encoding", "UTF-8"},
                                   {"stdout.encoding", "UTF-8"},
                                   {"stderr.encoding", "UTF-8"},
                                   {"sun.arch.data.model", "64"},
                                   {"jdk.reflect.useNativeAccessorOnly", "true"},
                                   {"sun.reflect.inflationThreshold", "2147483647"},
                                   {"java.util.concurrent.ForkJoinPool.common.parallelism", "0"}};
    void *strings[2 * COUNT_OF(properties)];
    for (size_t i = 0; i < COUNT_OF(strings); i++) strings[i] = string_new(vm, properties[i / 2][i % 2]);
    return object_value(reference_array(vm, "java/lang/String", COUNT_OF(strings), strings));
}

NATIVE(platform_properties) {
    int32_t count = static_get(native_method(vm)->owner, "FIXED_LENGTH").first.as_int;
    return object_value(array_new(vm, class_array_of(vm, vm->known.string), count));
}

/* Output is not undone, so no Java object may hold any of it back. */
NATIVE(new_print_stream) {
    return construct(vm, "java/io/PrintStream", "(Ljava/io/OutputStream;Z)V",
                     (Slot[]){{0}, arguments[0], int_slot(true)});
}

/* setIn0, setOut0 and setErr0 */
NATIVE(set_stream) {
    const Method *method = native_method(vm);
    const char *name = method->name[3] == 'I' ? "in" : method->name[3] == 'O' ? "out" : "err";
    field_set(vm, NULL, class_field(method->owner, name, NULL), (Value){.first = arguments[0]});
    return NOTHING;
}

static int64_t nanoseconds(clockid_t clock) {
    struct timespec time;
    clock_gettime(clock, &time);
    return (int64_t)time.tv_sec * NANOSECONDS + time.tv_nsec;
}

NATIVE(nano_time) {
    return long_value(nanoseconds(CLOCK_MONOTONIC));
}

NATIVE(current_time_millis) {
    return long_value(nanoseconds(CLOCK_REALTIME) / 1000000);
}

NATIVE(nano_time_adjustment) {
    int64_t now = nanoseconds(CLOCK_REALTIME), offset = long_at(arguments), seconds = now / NANOSECONDS;
    bool is_near = offset > seconds - UINT32_MAX && offset < seconds + UINT32_MAX;
    return long_value(is_near ? (seconds - offset) * NANOSECONDS + now % NANOSECONDS : -1);
}

NATIVE(environment) {
    VECTOR(void *) parts = {0};
    for (char **entry = environ; *entry; entry++) {
        const char *equals = strchr(*entry, '=');
        if (!equals) continue;
        GC_PUSH(&parts, byte_array(vm, *entry, (size_t)(equals - *entry)));
        GC_PUSH(&parts, byte_array(vm, equals + 1, strlen(equals + 1)));
    }
    return object_value(reference_array(vm, "[B", parts.count, parts.items));
}

NATIVE(halt) {
    if (vm->options.is_confined)
        return throw_lacking(vm, "java/lang/SecurityException", "code under test may not end the process");
    vm->exit_status = arguments[0].as_int;
    return vm_signal(vm, OUTCOME_EXITED);
}

NATIVE(max_memory) {
    return long_value((int64_t)vm->options.max_memory);
}

NATIVE(total_memory) {
    return long_value((int64_t)GC_get_heap_size());
}

NATIVE(free_memory) {
    return long_value((int64_t)GC_get_free_bytes());
}

/* The JDK's own libraries are not needed: what is missing of them is reported at the native method. */
NATIVE(load_library) {
    if (arguments[1].object && mirror_class(arguments[1].object)->origin == ORIGIN_JDK) return NOTHING;
    return throw_lacking(vm, "java/lang/UnsatisfiedLinkError",
                         "loading a native library (JNI) is not supported by Muli");
}

NATIVE(refuse_window) {
    return throw_unsupported(vm, "opening a window");
}

NATIVE(refuse_management) {
    return throw_unsupported(vm, "java.lang.management");
}

NATIVE(refuse_foreign) {
    return throw_unsupported(vm, "java.lang.foreign");
}

NATIVE(process_id) {
    return long_value(getpid());
}

/* A counter that nobody reads. */
NATIVE(new_counter) {
    return call_static(vm, "java/nio/ByteBuffer", "allocate", NULL, (Slot[]){int_slot(sizeof(int64_t))}, NULL);
}

NATIVE(refuse_process) {
    return throw_unsupported(vm, "starting a process");
}

NATIVE(refuse_network) {
    return throw_unsupported(vm, "networking");
}

/* Fixed, so that Set.of() and Map.of() iterate alike in every run, and so does a search over them. */
NATIVE(iteration_seed) {
    return long_value(1);
}

const NativeClass boot_natives[] = {
    NATIVES("java/lang/System", {"newPrintStream", NULL, new_print_stream}, {"setIn0", NULL, set_stream},
            {"setOut0", NULL, set_stream}, {"setErr0", NULL, set_stream},
            {"nanoTime", NULL, nano_time, NATIVE_UNREPEATABLE},
            {"currentTimeMillis", NULL, current_time_millis, NATIVE_UNREPEATABLE}),
    NATIVES("jdk/internal/util/SystemProps$Raw", {"vmProperties", NULL, vm_properties},
            {"platformProperties", NULL, platform_properties}),
    NATIVES("jdk/internal/misc/VM", {"initialize", NULL, native_nothing},
            {"initializeOSEnvironment", NULL, native_nothing},
            {"getNanoTimeAdjustment", NULL, nano_time_adjustment, NATIVE_UNREPEATABLE},
            {"latestUserDefinedLoader0", NULL, native_nothing}, {"isSetUID", NULL, native_nothing}),
    NATIVES("jdk/internal/misc/CDS", {"isDumpingClassList0", NULL, native_nothing},
            {"isDumpingArchive0", NULL, native_nothing}, {"isSharingEnabled0", NULL, native_nothing},
            {"getCDSConfigStatus", NULL, native_nothing}, {"initializeFromArchive", NULL, native_nothing},
            {"getRandomSeedForDumping", NULL, iteration_seed}),
    NATIVES("jdk/internal/misc/PreviewFeatures", {"isPreviewEnabled", NULL, native_nothing}),
    NATIVES("java/lang/Terminator", {"setup", NULL, native_nothing}),
    NATIVES("java/lang/Shutdown", {"beforeHalt", NULL, native_nothing}, {"logRuntimeExit", NULL, native_nothing},
            {"halt0", NULL, halt}),
    NATIVES("java/lang/Runtime", {"availableProcessors", NULL, native_true}, {"maxMemory", NULL, max_memory},
            {"totalMemory", NULL, total_memory, NATIVE_UNREPEATABLE},
            {"freeMemory", NULL, free_memory, NATIVE_UNREPEATABLE}, {"gc", NULL, native_nothing},
            {"runFinalization", NULL, native_nothing}, {"load0", NULL, load_library},
            {"loadLibrary0", NULL, load_library}),
    NATIVES("jdk/internal/perf/Perf", {"createLong", NULL, new_counter}),
    NATIVES("java/awt/GraphicsEnvironment", {"isHeadless", NULL, native_true}, {"checkHeadless", NULL, refuse_window}),
    NATIVES("java/lang/management/ManagementFactory", {"getPlatformMXBean", NULL, refuse_management},
            {"getPlatformMXBeans", NULL, refuse_management}, {"getPlatformMBeanServer", NULL, refuse_management}),
    NATIVES("java/lang/invoke/VarHandles", {"memorySegmentViewHandle", NULL, refuse_foreign}),
    NATIVES("java/lang/foreign/Linker", {"nativeLinker", NULL, refuse_foreign}),
    NATIVES("java/lang/ProcessHandleImpl", {"getCurrentPid0", NULL, process_id}, {"isAlive0", NULL, native_nothing}),
    NATIVES("java/lang/ProcessEnvironment", {"environ", NULL, environment}),
    NATIVES("java/lang/ProcessImpl", {"init", NULL, native_nothing}),
    NATIVES("java/lang/ProcessBuilder", {"start", NULL, refuse_process}),
    NATIVES("java/net/Socket", {"<init>", NULL, refuse_network}),
    NATIVES("java/net/ServerSocket", {"<init>", NULL, refuse_network}),
    NATIVES("java/net/DatagramSocket", {"<init>", NULL, refuse_network}),
    NATIVES("java/net/InetAddress", {"<clinit>", NULL, native_nothing}, {"getAllByName", NULL, refuse_network},
            {"getLocalHost", NULL, refuse_network}, {"getLoopbackAddress", NULL, refuse_network},
            {"getByAddress", NULL, refuse_network}),
    NATIVES("java/nio/channels/spi/SelectorProvider", {"provider", NULL, refuse_network}),
    NATIVES("sun/net/www/protocol/http/Handler", {"openConnection", NULL, refuse_network}),
    NATIVES("sun/net/www/protocol/https/Handler", {"openConnection", NULL, refuse_network}),
    {0}};
