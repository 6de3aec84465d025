#include "lsp/launch/launch.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "lsp/compiler/project.h"

static bool compile_program(Launch *launch) {
    const LaunchOptions *options = launch->options;
    CompileRequest request = {.jdk = &launch->jdk,
                              .classpath = options->classpath,
                              .source_path = options->source_path,
                              .encoding = options->encoding,
                              .region = options->region         ? options->region
                                        : options->explores_all ? "*"
                                                                : NULL,
                              .overlays = options->overlays};
    strings_add(&request.targets, string_copy(options->program));
    bool is_compiled = compile(&launch->compilation, &request);
    strings_free(&request.targets);
    if (is_compiled) strings_add(&launch->classpath, string_copy(launch->compilation.jar));
    return is_compiled;
}

static const char *class_target(const LaunchOptions *options) {
    return options->program ? options->program : options->main_class;
}

bool launch_prepare(Launch *launch, const LaunchOptions *options, char **error) {
    *launch = (Launch){.options = options};
    const char *target = class_target(options);
    *error = NULL;
    if (!target && !(options->region && options->classpath.count))
        *error = string_copy("no program is named: give a .muli or .java file, or a class and its class path");
    else if (options->directory && chdir(options->directory) != 0)
        *error = string_format("cannot work in %s: %s", options->directory, strerror(errno));
    else if (target && !is_source_name(target) &&
             (strchr(target, '/') || (access(target, F_OK) == 0 && !is_directory(target))))
        *error = string_format("%s is neither a .muli or .java file nor a class name. Name a class without .class, and "
                               "give its folder or jar with --classpath",
                               target);
    if (*error || !jdk_find(&launch->jdk, options->jdk, error)) return false;
    if (target && is_source_name(target) && !compile_program(launch)) return false;
    VECTOR_EACH (entry, &options->classpath) strings_add(&launch->classpath, string_copy(*entry));
    VECTOR_EACH (folder, &launch->compilation.resources) strings_add(&launch->classpath, string_copy(*folder));
    if (!launch->classpath.count) strings_add(&launch->classpath, string_copy("."));
    return true;
}

/* With `only_mains`, those that can be run. */
static Strings target_classes(const Launch *launch, bool only_mains) {
    Strings names = {0};
    VECTOR_EACH (class, &launch->compilation.classes) {
        if (class->is_in_target && (class->has_main || !only_mains)) strings_add(&names, dotted_name(class->name));
    }
    if (!launch->compilation.jar && class_target(launch->options))
        strings_add(&names, string_copy(class_target(launch->options)));
    return names;
}

static bool has_simple_name(const char *class, const char *name, size_t length) {
    const char *dot = strrchr(class, '.'), *simple = dot ? dot + 1 : class;
    return strlen(simple) == length && strncmp(simple, name, length) == 0;
}

static const char *choose_main(const Launch *launch, Strings mains, Strings all, char **error) {
    const LaunchOptions *options = launch->options;
    const char *wanted = options->main_class ? options->main_class : path_name(options->program);
    VECTOR_EACH (class, &all) {
        if (options->main_class && has_simple_name(*class, wanted, strlen(wanted))) return *class;
    }
    if (options->main_class) return options->main_class;
    VECTOR_EACH (class, &mains) {
        if (mains.count == 1 || has_simple_name(*class, wanted, strcspn(wanted, "."))) return *class;
    }
    Buffer text = {0};
    if (mains.count)
        buffer_format(&text,
                      "%s has several main methods; choose with --main (the attribute mainClass):", options->program);
    else
        buffer_format(
            &text,
            "%s has no main method. To search one of its methods, use `muli search --region` (the attribute region)",
            options->program);
    VECTOR_EACH (class, &mains) buffer_format(&text, " %s", *class);
    *error = buffer_take(&text);
    return NULL;
}

static bool start_program(const Launch *launch, MuliVm *vm, char **error) {
    const LaunchOptions *options = launch->options;
    Strings all = target_classes(launch, false), mains = target_classes(launch, true);
    const char *main_class = options->region ? NULL : choose_main(launch, mains, all, error);
    bool is_started =
        options->region
            ? muli_start_search(vm, options->region, (const char *const *)all.items,
                                (const char *const *)options->region_arguments.items, error)
            : main_class && muli_start_main(vm, main_class, (const char *const *)options->arguments.items, error);
    strings_free(&all);
    strings_free(&mains);
    return is_started;
}

static uint32_t clamped(uint64_t number) {
    return number < INT32_MAX ? (uint32_t)number : INT32_MAX;
}

static MuliReferences references_named(const char *word) {
    if (word && strcmp(word, "fresh") == 0) return MULI_REFERENCES_FRESH;
    return word && strcmp(word, "alias") == 0 ? MULI_REFERENCES_ALIAS : MULI_REFERENCES_NULL;
}

bool launch_fill_options(Launch *launch, MuliOptions *base, char **error) {
    const LaunchOptions *options = launch->options;
    if (!launch->api) launch->api = data_file("muli-api.jar", error);
    base->jdk = launch->jdk.home;
    base->api = launch->api;
    base->classpath = (const char *const *)launch->classpath.items;
    if (!base->strategy && options->strategy) base->strategy = muli_strategy_named(options->strategy);
    base->depth_step = clamped(options->depth_step);
    base->limit = options->limit;
    base->from = options->from;
    base->timeout = options->timeout;
    base->solver_timeout = options->solver_timeout;
    base->max_depth = clamped(options->max_depth);
    base->max_memory = options->max_memory;
    base->references = references_named(options->references);
    base->has_max_length = options->max_length != NOT_GIVEN;
    base->max_length = clamped(options->max_length);
    base->enable_assertions = options->enable_assertions;
    base->exclude_overflow = options->overflow && strcmp(options->overflow, "exclude") == 0;
    base->z3_only = options->solver && strcmp(options->solver, "z3") == 0;
    return launch->api;
}

MuliVm *launch_start(Launch *launch, MuliOptions base, char **error) {
    MuliVm *vm = launch_fill_options(launch, &base, error) ? muli_vm_new(&base, error) : NULL;
    if (!vm || start_program(launch, vm, error)) return vm;
    muli_vm_free(vm);
    return NULL;
}

static char *find_source(const Launch *launch, const MuliLocation *location) {
    char *found = string_copy(compilation_source_of(&launch->compilation, location->class_name));
    int package_length = (int)(path_name(location->class_name) - location->class_name);
    VECTOR_EACH (root, &launch->options->source_path) {
        if (found || !location->source_file) break;
        char *candidate =
            string_format("%s/%.*s%s", *root, package_length, location->class_name, location->source_file);
        found = realpath(candidate, NULL);
        free(candidate);
    }
    return found ? found : string_copy("");
}

const char *launch_source_of(void *context, const MuliLocation *location) {
    Launch *launch = context;
    char *path = map_get(&launch->sources, location->class_name);
    if (!path) map_put(&launch->sources, location->class_name, path = find_source(launch, location));
    return *path ? path : NULL;
}

void launch_free(Launch *launch) {
    map_free(&launch->sources, free);
    strings_free(&launch->classpath);
    compilation_free(&launch->compilation);
    jdk_free(&launch->jdk);
    free(launch->api);
}
