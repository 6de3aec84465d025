/* The one thread, and references, which are never cleared. */
#include <time.h>

#include "vm/natives/natives.h"

enum { NANOSECONDS_PER_MILLISECOND = 1000000, NAP = 5 * NANOSECONDS_PER_MILLISECOND };

NATIVE(current_thread) {
    return object_value(library_state(vm)->thread);
}

NATIVE(next_thread_id_address) {
    return long_value((int64_t)(intptr_t)&library_state(vm)->next_thread_id);
}

NATIVE(refuse_thread) {
    return throw_unsupported(vm, "starting a thread");
}

NATIVE(start) {
    static const char *const housekeepers[] = {"java/lang/ref/Reference$ReferenceHandler",
                                               "java/lang/ref/Finalizer$FinalizerThread",
                                               "jdk/internal/misc/InnocuousThread"};
    for (size_t i = 0; i < COUNT_OF(housekeepers); i++) {
        if (strcmp(arguments[0].object->class->name, housekeepers[i]) == 0) return NOTHING;
    }
    if (strcmp(caller_class(vm, 1)->name, "java/lang/ApplicationShutdownHooks") == 0)
        return call_virtual(vm, "run", "()V", arguments, NULL);
    return refuse_thread(vm, arguments);
}

static bool is_interrupted(const Vm *vm) {
    return object_get(library_state(vm)->thread, "interrupted").first.as_int;
}

enum { LONGEST_SLEEP_IN_A_TEST = 100 * NANOSECONDS_PER_MILLISECOND };

/* Sleeps in naps, so that a pause or a time limit can come between them. The argument holds what is left. */
static Value sleep_for(Vm *vm, Slot *duration, int64_t unit) {
    if (duration->as_long < 0) return throw_new(vm, "java/lang/IllegalArgumentException", "timeout value is negative");
    if (is_interrupted(vm)) {
        object_set(vm, library_state(vm)->thread, "interrupted", int_value(false));
        return throw_new(vm, "java/lang/InterruptedException", "sleep interrupted");
    }
    if (vm->options.is_confined && duration->as_long > LONGEST_SLEEP_IN_A_TEST / unit)
        return throw_lacking(vm, "java/lang/IllegalStateException", "a test may not sleep for over 100 ms");
    while (duration->as_long > 0 && !vm->in_sandbox && !vm->is_muted && !vm->options.is_confined) {
        int64_t part = duration->as_long < NAP / unit ? duration->as_long : NAP / unit;
        nanosleep(&(struct timespec){.tv_nsec = part * unit}, NULL);
        duration->as_long -= part;
        if (!vm->permanent_depth && vm->host.poll(vm->host.context)) return vm_signal(vm, OUTCOME_TICK);
    }
    return NOTHING;
}

NATIVE(sleep_milliseconds) {
    return native_method(vm)->code ? native_fall_back(vm, arguments)
                                   : sleep_for(vm, &arguments[1], NANOSECONDS_PER_MILLISECOND);
}

NATIVE(sleep_nanoseconds) {
    return sleep_for(vm, &arguments[1], 1);
}

static Value refuse_waiting(Vm *vm) {
    return throw_unsupported(vm, "waiting for another thread");
}

NATIVE(object_wait) {
    return long_at(arguments + 1) ? sleep_for(vm, &arguments[2], NANOSECONDS_PER_MILLISECOND) : refuse_waiting(vm);
}

/* An executor that is left with tasks has no thread for them, and its close() would wait for ever, a day at a time. */
static bool awaits_termination(const Vm *vm) {
    for (Walk walk = stack_walk(&vm->stack); walk_next(&walk) && walk.method->owner->origin != ORIGIN_PROGRAM;) {
        if (strcmp(walk.method->name, "awaitTermination") == 0) return true;
    }
    return false;
}

/* Parking may end early, so one nap is enough; callers that wait for a deadline try again. */
NATIVE(park) {
    if (library_state(vm)->has_permit) {
        vm_write(vm, &library_state(vm)->has_permit, false);
        return NOTHING;
    }
    if (is_interrupted(vm)) return NOTHING;
    if ((!arguments[1].as_int && !long_at(arguments + 2)) || awaits_termination(vm)) return refuse_waiting(vm);
    if (arguments[1].as_int || arguments[3].as_long > NAP) arguments[3].as_long = NAP;
    return sleep_for(vm, &arguments[3], 1);
}

/* A condition refuses while its lock is still held. Otherwise the caller's unlock() would fail and hide the reason. */
NATIVE(await_condition) {
    bool is_endless = native_method(vm)->argument_slots == 1 || awaits_termination(vm);
    bool ends_at_once = is_interrupted(vm) && strcmp(native_method(vm)->name, "awaitUninterruptibly") != 0;
    return is_endless && !ends_at_once ? refuse_waiting(vm) : native_fall_back(vm, arguments);
}

NATIVE(unpark) {
    if (arguments[1].object == library_state(vm)->thread) vm_write(vm, &library_state(vm)->has_permit, true);
    return NOTHING;
}

/* For CompletableFuture the JDK would give the common pool threads, after which no parallel stream could run. */
NATIVE(asynchronous_pool) {
    return construct(vm, "java/util/concurrent/ForkJoinPool", "(I)V", (Slot[]){{0}, int_slot(1)});
}

/* The common pool would keep the task, and nobody would ever join it. */
NATIVE(execute_in_pool) {
    return caller_class(vm, 1)->origin == ORIGIN_PROGRAM ? refuse_thread(vm, arguments)
                                                         : native_fall_back(vm, arguments);
}

NATIVE(all_threads) {
    return object_value(reference_array(vm, "java/lang/Thread", 1, (void *[]){library_state(vm)->thread}));
}

NATIVE(give_traces) {
    return object_value(reference_array(vm, "[Ljava/lang/StackTraceElement;", 1, (void *[]){vm->result.first.object}));
}

/* Is asked only about all_threads(). */
NATIVE(dump_threads) {
    return call_virtual(vm, "getStackTrace", NULL, (Slot[]){object_slot(library_state(vm)->thread)}, give_traces);
}

NATIVE(scoped_value_cache) {
    return object_value(library_state(vm)->scoped_values);
}

NATIVE(set_scoped_value_cache) {
    vm_write(vm, (uint64_t *)&library_state(vm)->scoped_values, arguments[0].bits);
    return NOTHING;
}

NATIVE(refers_to) {
    return int_value(object_get(arguments[0].object, "referent").first.object == arguments[1].object);
}

NATIVE(get_referent) {
    return object_get(arguments[0].object, "referent");
}

NATIVE(clear) {
    object_set(vm, arguments[0].object, "referent", NOTHING);
    return NOTHING;
}

#define CONDITION_NATIVES                                                                                              \
    {"await", NULL, await_condition}, {"awaitNanos", NULL, await_condition}, {                                         \
        "awaitUninterruptibly", NULL, await_condition                                                                  \
    }

const NativeClass thread_natives[] = {
    NATIVES("java/lang/Thread", {"currentThread", NULL, current_thread}, {"currentCarrierThread", NULL, current_thread},
            {"start", "()V", start}, {"start0", NULL, start}, {"getNextThreadIdOffset", NULL, next_thread_id_address},
            {"sleep", "(J)V", sleep_milliseconds}, {"sleep0", NULL, sleep_nanoseconds},
            {"sleepNanos0", NULL, sleep_nanoseconds}, {"holdsLock", NULL, native_true},
            {"setPriority0", NULL, native_nothing}, {"yield", NULL, native_nothing},
            {"interrupt0", NULL, native_nothing}, {"clearInterruptEvent", NULL, native_nothing},
            {"getThreads", NULL, all_threads}, {"dumpThreads", NULL, dump_threads},
            {"scopedValueCache", NULL, scoped_value_cache}, {"setScopedValueCache", NULL, set_scoped_value_cache},
            {"findScopedValueBindings", NULL, native_nothing}, {"setNativeName", NULL, native_nothing},
            {"ensureMaterializedForStackWalk", NULL, native_nothing}),
    NATIVES("jdk/internal/vm/ContinuationSupport", {"isSupported0", NULL, native_nothing}),
    NATIVES("java/util/concurrent/ForkJoinPool", {"asyncCommonPool", NULL, asynchronous_pool},
            {"execute", NULL, execute_in_pool}, {"startDelayScheduler", NULL, refuse_thread}),
    NATIVES("java/util/concurrent/locks/AbstractQueuedSynchronizer$ConditionObject", CONDITION_NATIVES),
    NATIVES("java/util/concurrent/locks/AbstractQueuedLongSynchronizer$ConditionObject", CONDITION_NATIVES),
    NATIVES("java/lang/Object", {"wait", "(J)V", object_wait}),
    NATIVES("jdk/internal/misc/Unsafe", {"park", NULL, park}, {"unpark", NULL, unpark}),
    NATIVES("java/lang/ref/Reference", {"refersTo0", NULL, refers_to}, {"get0", NULL, get_referent},
            {"clear0", NULL, clear}, {"startThreads", NULL, native_nothing}),
    NATIVES("java/lang/ref/Reference$1", {"startThreads", NULL, native_nothing}),
    NATIVES("java/lang/ref/PhantomReference", {"refersTo0", NULL, refers_to}, {"clear0", NULL, clear}),
    NATIVES("jdk/internal/ref/CleanerImpl", {"start", NULL, native_nothing}),
    NATIVES("java/io/FileCleanable", {"register", NULL, native_nothing}),
    {0}};
