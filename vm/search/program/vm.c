/* Making and releasing the VM of the public API. */
#include <stdio.h>
#include <unistd.h>

#include "vm/natives/library.h"
#include "vm/search/clock.h"
#include "vm/search/debugging/debugging.h"
#include "vm/search/debugging/errand.h"
#include "vm/search/divide/from.h"
#include "vm/search/losses.h"
#include "vm/search/program/api.h"
#include "vm/search/program/program.h"
#include "vm/search/run.h"
#include "vm/search/strategies/coverage.h"
#include "vm/search/strategies/frontier.h"
#include "vm/solver/z3/library.h"

enum { DEFAULT_DEPTH_STEP = 5, DEFAULT_MAX_DEPTH = 1000000, DEFAULT_SOLVER_TIMEOUT = 10 };

#define DEFAULT_MAX_MEMORY ((size_t)4 << 30)

static void output(void *context, int stream, const char *bytes, size_t length) {
    const MuliListener *listener = &((MuliVm *)context)->options.listener;
    if (listener->output) {
        listener->output(listener->context, stream, bytes, length);
        return;
    }
    if (stream == 2) fflush(stdout);
    fwrite(bytes, 1, length, stream == 2 ? stderr : stdout);
}

static ptrdiff_t input(void *context, char *bytes, size_t capacity) {
    const MuliListener *listener = &((MuliVm *)context)->options.listener;
    if (listener->input) return listener->input(listener->context, bytes, capacity);
    fflush(stdout);
    return read(STDIN_FILENO, bytes, capacity);
}

static MuliOptions complete(MuliOptions options) {
    size_t half_the_memory = (size_t)sysconf(_SC_PHYS_PAGES) * (size_t)sysconf(_SC_PAGESIZE) / 2;
    options.jdk = gc_string_or_null(options.jdk);
    options.api = gc_string_or_null(options.api);
    options.from = gc_string_or_null(options.from);
    options.classpath = gc_strings(options.classpath);
    if (!options.depth_step) options.depth_step = DEFAULT_DEPTH_STEP;
    if (!options.max_depth) options.max_depth = DEFAULT_MAX_DEPTH;
    if (options.solver_timeout <= 0) options.solver_timeout = DEFAULT_SOLVER_TIMEOUT;
    if (!options.max_memory)
        options.max_memory = half_the_memory < DEFAULT_MAX_MEMORY ? half_the_memory : DEFAULT_MAX_MEMORY;
    options.keep_tree |= options.debug || (options.strategy && !strategy_is_built_in(options.strategy));
    return options;
}

MuliVm *muli_vm_new(const MuliOptions *given, char **error) {
    if (!given->jdk || !given->api) {
        *error = string_copy("the options must name a JDK and muli-api.jar");
        return NULL;
    }
    if (given->from && !is_node_path(given->from)) {
        *error = string_format("\"%s\" is not the path of a node: write child indexes joined by dots, such as 0.1.1, "
                               "or a range such as 0.1-0.3.2",
                               given->from);
        return NULL;
    }
    heap_start();
    MuliVm *engine = GC_malloc_uncollectable(sizeof *engine);
    const MuliOptions *options = &engine->options;
    engine->options = complete(*given);
    engine->clock = gc_allocate(sizeof *engine->clock);
    engine->run = gc_allocate(sizeof *engine->run);
    engine->losses = gc_allocate(sizeof *engine->losses);
    if (options->keep_tree) debugging_install(engine);
    if (options->from) from_install(engine, options->from);
    Program *program = engine->program = gc_allocate(sizeof *program);
    program->library = java_library;
    program->library.find_native = api_find_native;
    VmOptions own = {.jdk = options->jdk,
                     .api = options->api,
                     .classpath = options->classpath,
                     .max_memory = options->max_memory,
                     .solver_timeout = options->solver_timeout,
                     .enable_assertions = options->enable_assertions,
                     .exclude_overflow = options->exclude_overflow,
                     .z3_only = options->z3_only,
                     .forbids_null = options->references == MULI_REFERENCES_FRESH,
                     .allows_aliases = options->references == MULI_REFERENCES_ALIAS,
                     .has_max_length = options->has_max_length,
                     .max_length = options->max_length < INT32_MAX ? options->max_length : INT32_MAX,
                     .debug = options->debug};
    engine->vm = vm_new(&own, (Host){engine, output, input, engine_poll}, &program->library, error);
    if (!engine->vm) {
        GC_free(engine);
        return NULL;
    }
    engine->vm->reports_throws = options->debug;
    if (options->strategy == &coverage_first) coverage_install(engine);
    program->wait_for_search = api_define_wait(engine->vm);
    return engine;
}

void muli_vm_free(MuliVm *engine) {
    if (!engine) return;
    VECTOR_EACH (each, &engine->searches) {
        const Search *search = *each;
        if (!search->end_reason && search->strategy->destroy) search->strategy->destroy(search->frontier);
    }
    vm_free(engine->vm);
    GC_free(engine);
}

void muli_cancel(MuliVm *engine) {
    engine_drop_errands(engine);
    engine_end_program(engine, MULI_END_CANCELLED, 0, NULL);
    engine->run->has_announced_end = true;
}

int muli_exit_status(const MuliVm *engine) {
    return engine->run->exit_status;
}

const char *muli_exit_message(const MuliVm *engine) {
    return engine->run->exit_message;
}

MuliSearch *muli_find_search(const MuliVm *engine, uint32_t id) {
    return engine->options.keep_tree && id >= 1 && id <= engine->searches.count ? engine->searches.items[id - 1] : NULL;
}

MuliSearch *muli_active_search(const MuliVm *engine) {
    return engine->machine.search;
}

const char *muli_version(void) {
    return MULI_VERSION;
}

const char *muli_solver_version(char **error) {
    const char *version = solver_z3_version();
    if (!version) *error = string_copy(z3_library_problem());
    return version;
}
