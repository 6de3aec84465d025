/* The state of the machine that runs Java code. It knows paths, but not the tree that they form. */
#pragma once

#include "base/map.h"
#include "vm/runtime/choice.h"
#include "vm/runtime/heap.h"
#include "vm/runtime/object.h"
#include "vm/runtime/stack.h"
#include "vm/runtime/trail.h"
#include "vm/solver/solver.h"

/* Why the interpreter has returned. Natives and slow paths raise these as Vm.signal. */
typedef enum Outcome {
    OUTCOME_NONE,
    OUTCOME_RETURNED,     /* the bottom frame returned Vm.result */
    OUTCOME_THREW,        /* Vm.exception left the bottom frame */
    OUTCOME_FAILED,       /* Muli.fail() */
    OUTCOME_INCONSISTENT, /* the path condition turned out to have no solution */
    OUTCOME_UNDECIDED,    /* the solver ran out of time */
    OUTCOME_UNSUPPORTED,  /* the path needs what this VM lacks: see Vm.error */
    OUTCOME_BOUND,        /* the path cannot beat the best solution so far */
    OUTCOME_CHOICE,       /* see Vm.branch */
    OUTCOME_SEARCH,       /* Search.take() is the top frame, and waits for interpreter_return() */
    OUTCOME_TICK,         /* the fuel ran out or the solver was interrupted; running again goes on */
    OUTCOME_HOOK,         /* the top frame is at a hook; running again goes on */
    OUTCOME_THROWING,     /* with Vm.reports_throws: Vm.exception is about to unwind; running again goes on */
    OUTCOME_EXITED,       /* System.exit(), with Vm.exit_status */
    OUTCOME_NO_MEMORY,
    OUTCOME_ERROR, /* the program cannot go on: see Vm.error */
    /* These never leave the interpreter. */
    SIGNAL_THROW,
    SIGNAL_RESUME, /* the frames have changed: go on at the top one */
    SIGNAL_JOIN,   /* for Vm.merging: the top frame is where ways may join, or a way has ended */
    SIGNAL_WORLD,  /* for Vm.merging: the top frame is an unrepeatable native, which has not run */
} Outcome;

typedef struct Merging Merging;

/* Everything about a point on a path except the heap's contents, which `segment` stands for. */
typedef struct State {
    Frozen *frames;
    Segment *segment;
    Condition *condition;
    Term *variables; /* the last one declared */
} State;

/* A pin that gave up other possible values. */
typedef struct LoosePin {
    struct LoosePin *next;
    Site site;
    bool is_label; /* the program asked for it, with Muli.label() */
} LoosePin;

/* What the layer above supplies: vm/natives/library.h has the one instance. */
typedef struct Library {
    /* The C code for a method that is not the program's own, `<clinit>` included, or NULL. Asked at its first call. */
    const struct NativeEntry *(*find_native)(Vm *vm, const Method *method);
    /* For the call site at `index` of the pool, a static method with its descriptor; for a dynamic constant, a method
     * handle or a method type, a static method without parameters that gives it. NULL after throwing. */
    Method *(*link_dynamic)(Vm *vm, Class *from, uint32_t index);
    /* For a signature-polymorphic method of VarHandle or MethodHandle, a static method whose parameters are the
     * receiver and then those of `descriptor`. NULL after throwing. */
    Method *(*link_polymorphic)(Vm *vm, Class *owner, const char *name, const char *descriptor);
    /* Natives, with no arguments, that bring java.base up before the program and run its shutdown hooks after it. */
    Value (*boot)(Vm *vm, Slot *arguments);
    Value (*shut_down)(Vm *vm, Slot *arguments);
    /* A native that is passed a throwable which left main, and reports it as the JDK does. */
    Value (*report_uncaught)(Vm *vm, Slot *arguments);
    /* Closes what the natives hold outside the collected heap. */
    void (*release)(Vm *vm);
} Library;

/* How the VM reaches the world. */
typedef struct Host {
    void *context;
    void (*output)(void *context, int stream, const char *bytes, size_t length);
    ptrdiff_t (*input)(void *context, char *bytes, size_t capacity);
    /* Keeps the clock and the client served during a long wait in C. True asks for OUTCOME_TICK. */
    bool (*poll)(void *context);
} Host;

typedef struct VmOptions {
    const char *jdk, *api;
    const char *const *classpath;
    size_t max_memory;
    double solver_timeout;
    bool enable_assertions, exclude_overflow, z3_only;
    bool forbids_null, allows_aliases; /* of the references that a launched region is passed */
    bool frees_receiver;               /* even if its class has a constructor without parameters */
    bool is_confined;                  /* a path that would use files or end the process is unsupported */
    bool has_max_length;
    uint32_t max_length;
    bool debug; /* translate the program's own code with hooks */
} VmOptions;

/* The classes and fields that C code uses all the time. */
typedef struct Known {
    Class *object, *string, *class, *throwable, *cloneable, *serializable, *enumeration;
    Class *boxes[TYPE_DOUBLE + 1], *primitive_arrays[TYPE_DOUBLE + 1];
    uint32_t string_value, string_coder; /* indexes into Object.fields */
} Known;

struct Vm {
    /* An object whose header is below `epoch` is older than the present node, so writes to it go on the trail.
     * While `epoch` is 0, nothing is trailed and new objects count as older than every search. */
    uint64_t epoch;
    uint8_t signal; /* Outcome */
    bool stops_at_every_hook;
    bool reports_throws;
    bool in_search;  /* choices, pins and fail() are allowed */
    bool in_sandbox; /* what runs will be undone at once, so natives must not touch the world */
    bool is_muted;   /* what runs has run before: output is dropped */
    /* Set by whatever might go another way if it ran again, such as reading a file or the clock. */
    bool is_unrepeatable;
    int32_t fuel;            /* calls and backward jumps until OUTCOME_TICK */
    Merging *merging;        /* NULL outside Muli.merge() */
    struct FreeValues *free; /* NULL until there is a free reference: see free/part.h */
    Stack stack;
    Trail trail;
    Condition *condition;
    Term *variables;
    Branch branch;
    Decision decision;
    Object *exception;
    Value result;
    LoosePin *loose_pins;     /* of this node */
    Frozen *last_frames;      /* when debugging: at the return of the outermost method of the program in a region */
    uint32_t permanent_depth; /* how many calls are running whose effects are for good; nothing may stop in them */
    const struct Ownership *ownership; /* of the innermost search, or NULL: see identity.h */
    uint64_t epochs;                   /* how many there have been */
    uint64_t path_hashes;              /* how many identity hash codes the objects of this path have taken */
    uint32_t hash_salt;                /* changes every identity hash code, which shows what depends on them */
    bool has_salted_hash;
    uint64_t has_symbolic_text; /* whether this path has made any; trailed */
    Slot initialisations;       /* these two belong to constants.c; trailed */
    uint64_t constants_epoch;
    Slot cost; /* belongs to vm/search/objective.c; trailed */
    int exit_status;
    const char *error;
    const char *lacking; /* what a call for good has thrown an error about, in place of OUTCOME_UNSUPPORTED */
    Heap heap;
    Known known;
    Solver *solver;
    int jdk_version; /* 17, 25 */
    VmOptions options;
    Host host;
    const Library *library;
    void *library_data; /* belongs to vm/natives; on the collected heap */
    void *text_data;    /* belongs to vm/runtime/text; on the collected heap */
    void *merge_data;   /* belongs to vm/merge; on the collected heap */
    void *invoke_data;  /* belongs to vm/natives/invoke; on the collected heap */
    /* Called when a method of the program has been translated, so that a debugger can arm its hooks. May be NULL. */
    void (*on_translated)(void *context, Method *method);
    void *on_translated_context;
    /* These belong to vm/coverage, and may be NULL. For each pc of a method the second gives the `a` of a PROBE to put
     * there, or 0; or NULL for none at all. */
    struct Coverage *coverage;
    const uint8_t *(*find_probes)(Vm *vm, Method *method);
    void (*on_probe)(Vm *vm, const Method *method, const Instruction *probe);
    Method *initialiser, *initialiser_then_retry;
    VECTOR(const char *) loading; /* the classes that wait for their supertypes */
    Class *primitives[TYPE_DOUBLE + 2];
    struct ClassPath *jdk_path, *api_path, *program_path;
    VECTOR(Class *) classes; /* in the order of loading */
    Map classes_by_name, strings, variable_names;
    VECTOR(void *) retained; /* what only those maps and translated code point to */
    Vm *next;                /* in the list of all VMs, which the collector scans */
};

/* NULL on failure, with a message in `*error` for free(). */
Vm *vm_new(const VmOptions *options, Host host, const Library *library, char **error);
void vm_free(Vm *vm);

/* Keeps a block of the collected heap alive as long as the VM, and returns it. */
void *vm_retain(Vm *vm, void *block);

/* Makes every existing object old, so that writes to it are trailed from now on. Epochs inside a search are odd. */
static inline void vm_begin_epoch(Vm *vm) {
    vm->epoch = (2 * ++vm->epochs + vm->in_search) << EPOCH_SHIFT;
}

/* Above the header of every existing object, and not above that of any made in a later epoch. */
static inline uint64_t vm_next_epoch(const Vm *vm) {
    return (2 * vm->epochs + 2) << EPOCH_SHIFT;
}

/* Freezes the stack and seals the trail. */
static inline State vm_capture(Vm *vm) {
    return (State){stack_freeze(vm), trail_seal(&vm->trail), vm->condition, vm->variables};
}

/* Goes to a state in the same tree of segments. Nothing may be open on the trail. */
static inline void vm_restore(Vm *vm, const State *state) {
    if (vm->trail.segment != state->segment) trail_navigate(&vm->trail, state->segment);
    stack_restore(&vm->stack, state->frames);
    vm->condition = state->condition;
    vm->variables = state->variables;
}

/* Writes a word of the VM's own, such as a static field, so that the path's end undoes it. */
static inline void vm_write(Vm *vm, uint64_t *location, uint64_t value) {
    if (vm->epoch) trail_word(&vm->trail, location);
    *location = value;
}

/* The program's standard output and error. */
void vm_output(Vm *vm, int stream, const char *bytes, size_t length);

/* Ends the program with status 2. For what no Java code should catch, such as a damaged class file. */
Value vm_fatal(Vm *vm, const char *format, ...) PRINTF_LIKE(2);

/* Runs the top frame until there is an outcome. It never recurses. */
Outcome interpreter_run(Vm *vm);

/* Makes the native method in the top frame return. */
void interpreter_return(Vm *vm, Value result);
