#include "vm/cases/bench.h"

#include "vm/runtime/native.h"
#include "vm/runtime/sandbox.h"
#include "vm/search/program/region.h"
#include "vm/search/run.h"

enum { HASH_VARIATIONS = 8, HASHES_APART = 1000003 };

static bool boot(Vm *vm) {
    stack_push(&vm->stack, native_define(vm, "<boot>", "()V", vm->library->boot), NULL);
    Outcome outcome;
    do {
        vm->fuel = FUEL_PER_TICK;
        outcome = interpreter_run(vm);
    } while (outcome == OUTCOME_TICK);
    return outcome == OUTCOME_RETURNED;
}

/* Printing is then no contact with the machine. The sandbox in which this is done is never left. */
static bool silence(Vm *vm) {
    Script script = {.vm = vm};
    sandbox_enter(vm);
    Class *printer = class_load(vm, "java/io/PrintStream"), *system = class_load(vm, "java/lang/System");
    if (!printer || !system || sandbox_initialise(vm, printer, INT32_MAX, &(Value){0}) != OUTCOME_RETURNED)
        return false;
    Slot slots[] = {object_slot(object_new(vm, printer)),
                    script_call_library(&script, "java/io/OutputStream", "nullOutputStream", NULL, NULL).first};
    script_call_library(&script, printer->name, "<init>", "(Ljava/io/OutputStream;)V", slots);
    field_set(vm, NULL, class_field(system, "out", NULL), (Value){slots[0]});
    field_set(vm, NULL, class_field(system, "err", NULL), (Value){slots[0]});
    return !script.has_failed;
}

bool bench_open(Bench *bench, const MuliOptions *options, const char *class_name, char **error) {
    bench->engine = muli_vm_new(options, error);
    if (!bench->engine) return false;
    Vm *vm = bench->vm = bench->engine->vm;
    Coverage *coverage = coverage_start(vm);
    if (!boot(vm) || !silence(vm)) {
        *error = string_copy("the JDK's class library does not start; `muli doctor` shows which JDK is in use");
        return false;
    }
    vm->options.is_confined = true;
    bench->tested = program_class(vm, class_name, error);
    if (!bench->tested && !*error) *error = string_format("there is no class %s on the class path", class_name);
    if (bench->tested &&
        (bench->tested->origin != ORIGIN_PROGRAM || !names_may_use_class(names_new(vm, bench->tested), bench->tested)))
        *error =
            string_format("no test can be in the package of %s and use it: it is private, or the JDK's", class_name);
    if (!*error && bench->tested) coverage->focus = gc_string(bench->tested->name, strlen(bench->tested->name));
    bench->kinds = gc_allocate(sizeof *bench->kinds);
    *bench->kinds = (Kinds){vm, bench->tested};
    return !*error;
}

/* Identity hash codes, and the order of Set.of() and Map.of(), differ from run to run on a JVM. */
static void vary(Vm *vm, uint64_t variation) {
    vm_write(vm, &vm->path_hashes, variation * HASHES_APART);
    Class *immutable = class_find(vm, "java/util/ImmutableCollections");
    if (!immutable || sandbox_initialise(vm, immutable, INT32_MAX, &(Value){0}) != OUTCOME_RETURNED) return;
    const Field *reverse = class_field(immutable, "REVERSE", "Z"), *salt = class_field(immutable, "SALT32L", "J");
    if (reverse) field_set(vm, NULL, reverse, int_value((int32_t)(variation & 1)));
    if (salt) field_set(vm, NULL, salt, long_value((uint32_t)(variation * UINT32_C(0x9E3779B9))));
}

typedef struct Attempt {
    Trial *trial;
    bool has_hashed, has_asked_machine;
} Attempt;

static Attempt attempt(Names *names, Method *method, const Call *call, uint64_t variation) {
    Vm *vm = names->vm;
    Context outside = sandbox_enter(vm);
    vary(vm, variation);
    vm->is_unrepeatable = vm->coverage->has_asked_machine = vm->coverage->has_approximated = false;
    Trial *trial = trial_run(names, method, call);
    Attempt done = {trial, vm->path_hashes != variation * HASHES_APART,
                    vm->is_unrepeatable || vm->coverage->has_asked_machine};
    sandbox_leave(vm, &outside);
    return done;
}

Trial *bench_try(const Bench *bench, Method *method, const Call *call) {
    Trial *trial = attempt(names_new(bench->vm, bench->tested), method, call, 0).trial;
    /* Only later attempts tell of the machine, since the library may read it once to set itself up. */
    for (uint64_t variation = 1, last = 2; variation <= last && !trial->flaw; variation++) {
        Attempt again = attempt(names_new(bench->vm, bench->tested), method, call, variation);
        if (again.has_hashed) last = HASH_VARIATIONS;
        if (again.has_asked_machine || !trials_agree(trial, again.trial)) trial->flaw = FLAW_MACHINE;
    }
    if (trial->flaw) return trial;
    VECTOR_EACH (edge, &trial->edges) coverage_cover(bench->vm->coverage, *edge);
    return trial;
}

Trial *bench_write(Names *names, const Trial *trial) {
    return attempt(names, trial->method, trial->call, 0).trial;
}

bool bench_try_together(const Bench *bench, Trials trials) {
    Vm *vm = bench->vm;
    bool agree = true;
    Context outside = sandbox_enter(vm);
    vary(vm, 0);
    for (size_t step = 0; step < 2 * trials.count; step++) {
        Trial *trial = trials.items[step < trials.count ? step : 2 * trials.count - 1 - step];
        vm->coverage->has_approximated = false;
        if (trials_agree(trial, trial_run(names_new(vm, bench->tested), trial->method, trial->call))) continue;
        trial->flaw = FLAW_ORDER;
        agree = false;
    }
    sandbox_leave(vm, &outside);
    return agree;
}
