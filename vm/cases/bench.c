#include "vm/cases/bench.h"

#include "vm/cases/inputs/supplier.h"
#include "vm/runtime/native.h"
#include "vm/runtime/sandbox.h"
#include "vm/search/program/region.h"
#include "vm/search/run.h"

enum { HASH_VARIATIONS = 8 };

/* The program with the tested class initialised, which may take far longer than a trial. */
typedef struct Start {
    bool is_made;
    Context context;
    Taints taints;
    uint8_t contacts;
    bool has_hashed;
} Start;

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
    Script script = {.vm = vm, .fuel = INT32_MAX};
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
    bench->starts = gc_allocate((HASH_VARIATIONS + 1) * sizeof(Start));
    bench->kinds = gc_allocate(sizeof *bench->kinds);
    *bench->kinds = (Kinds){vm, bench->tested};
    if (!*error) caller_install(vm, bench->kinds);
    return !*error;
}

static void set_static(Vm *vm, const char *class_name, const char *name, Value value) {
    Class *class = class_find(vm, class_name);
    bool is_ready = class && sandbox_initialise(vm, class, INT32_MAX, &(Value){0}) == OUTCOME_RETURNED;
    const Field *field = is_ready ? class_field(class, name, NULL) : NULL;
    if (field) field_set(vm, NULL, field, value);
}

/* As on Windows. A test can set the default locale for itself, but not these. */
static void move_abroad(Vm *vm) {
    Class *latin = class_find(vm, "sun/nio/cs/ISO_8859_1");
    if (latin && sandbox_initialise(vm, latin, INT32_MAX, &(Value){0}) == OUTCOME_RETURNED)
        set_static(vm, "java/nio/charset/Charset", "defaultCharset",
                   field_get(NULL, class_field(latin, "INSTANCE", NULL)));
    set_static(vm, "java/lang/System", "lineSeparator", object_value(string_new(vm, "\r\n")));
}

/* The order of Set.of() and Map.of() differs from run to run on a JVM. */
static void vary(Vm *vm, uint64_t variation) {
    static const char immutable[] = "java/util/ImmutableCollections";
    set_static(vm, immutable, "REVERSE", int_value((int32_t)(variation & 1)));
    set_static(vm, immutable, "SALT32L", long_value((uint32_t)(variation * UINT32_C(0x9E3779B9))));
    if (variation & 1) move_abroad(vm);
}

static uint8_t contacts_so_far(const Vm *vm) {
    return vm->coverage->contacts | (vm->is_unrepeatable ? CONTACT_MACHINE : 0);
}

static void make_start(const Bench *bench, Start *start, uint64_t variation) {
    Vm *vm = bench->vm;
    vary(vm, variation);
    vm->is_unrepeatable = vm->has_salted_hash = false;
    vm->coverage->contacts = 0;
    vm->coverage->tainted = vm->coverage->awaited = (Taints){0};
    /* No test is written for a class that is left half initialised. */
    if (sandbox_initialise(vm, bench->tested, TRIAL_FUEL, &(Value){0}) != OUTCOME_RETURNED) vm->is_unrepeatable = true;
    vm->signal = OUTCOME_NONE;
    *start = (Start){true, context_save(vm), vm->coverage->tainted, contacts_so_far(vm), vm->has_salted_hash};
    /* So that the trials' own taints go to a copy. */
    start->taints.capacity = start->taints.count;
}

/* Gives what leave() needs. */
static Context enter(const Bench *bench, uint64_t variation) {
    Vm *vm = bench->vm;
    Start *start = &bench->starts[variation];
    Context outside = sandbox_enter(vm);
    vm->hash_salt = (uint32_t)variation;
    /* Some runners of tests switch assertions on, and others do not. */
    vm->options.enable_assertions = bench->engine->options.enable_assertions != (variation & 1);
    if (!start->is_made) make_start(bench, start, variation);
    sandbox_leave(vm, &start->context);
    sandbox_enter(vm);
    vm->is_unrepeatable = false;
    vm->has_salted_hash = start->has_hashed;
    vm->coverage->contacts = start->contacts;
    vm->coverage->tainted = start->taints;
    vm->coverage->awaited = (Taints){0};
    return outside;
}

static void leave(Vm *vm, const Context *outside) {
    vm->hash_salt = 0;
    sandbox_leave(vm, outside);
}

typedef struct Attempt {
    Trial *trial;
    bool has_hashed;
    uint8_t contacts;
} Attempt;

static Attempt attempt(const Bench *bench, Names *names, Method *method, const Call *call, uint64_t variation) {
    Context outside = enter(bench, variation);
    Trial *trial = trial_run(names, method, call);
    Attempt done = {trial, bench->vm->has_salted_hash, contacts_so_far(bench->vm)};
    leave(bench->vm, &outside);
    return done;
}

Trial *bench_try(const Bench *bench, Method *method, const Call *call) {
    Attempt first = attempt(bench, names_new(bench->vm, bench->tested), method, call, 0);
    Trial *trial = first.trial;
    if (first.contacts & CONTACT_MULI) *trial = (Trial){method, call, FLAW_MULI, .outcome = ""};
    /* Only later attempts tell of the machine, since the library may read it once to set itself up. */
    for (uint64_t variation = 1, last = 2; variation <= last && !trial->flaw; variation++) {
        Attempt again = attempt(bench, names_new(bench->vm, bench->tested), method, call, variation);
        if (again.has_hashed) last = HASH_VARIATIONS;
        trial->reads_locale |= again.contacts & CONTACT_LOCALE;
        if (again.contacts & CONTACT_MACHINE || !trials_agree(trial, again.trial)) trial->flaw = FLAW_MACHINE;
    }
    if (trial->flaw) return trial;
    VECTOR_EACH (edge, &trial->edges) coverage_cover(bench->vm->coverage, *edge);
    VECTOR_EACH (edge, &trial->side_edges) coverage_cover(bench->vm->coverage, *edge);
    return trial;
}

Trial *bench_glance(const Bench *bench, Method *method, const Call *call) {
    Context outside = enter(bench, 0);
    Trial *trial = trial_glance(names_new(bench->vm, bench->tested), method, call);
    leave(bench->vm, &outside);
    return trial;
}

Trial *bench_write(const Bench *bench, Names *names, const Trial *trial) {
    names->wants_raw_types = trial->wants_raw_types;
    return attempt(bench, names, trial->method, trial->call, 0).trial;
}

bool bench_try_together(const Bench *bench, Trials trials) {
    Vm *vm = bench->vm;
    bool agree = true;
    Context outside = enter(bench, 0);
    for (size_t step = 0; step < 2 * trials.count; step++) {
        Trial *trial = trials.items[step < trials.count ? step : 2 * trials.count - 1 - step];
        vm->coverage->contacts = bench->starts[0].contacts;
        if (trials_agree(trial, trial_run(names_new(vm, bench->tested), trial->method, trial->call))) continue;
        trial->flaw = FLAW_ORDER;
        agree = false;
    }
    leave(vm, &outside);
    return agree;
}
