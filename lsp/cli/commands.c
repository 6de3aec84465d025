/* The small commands, and what all share. */
#include "lsp/cli/commands.h"

#include <errno.h>
#include <signal.h>
#include <string.h>

#include "lsp/view/view.h"

int refuse(char *message) {
    fprintf(stderr, "muli: %s\n", message);
    free(message);
    return STATUS_USAGE;
}

static void print_messages(const Compilation *compilation) {
    VECTOR_EACH (message, &compilation->messages) fputs(message->text, stderr);
}

bool prepare_aloud(Launch *launch, const LaunchOptions *options) {
    char *error = NULL;
    bool is_prepared = launch_prepare(launch, options, &error);
    print_messages(&launch->compilation);
    if (error) refuse(error);
    return is_prepared;
}

int finish_stream(FILE *stream, const char *name, int status) {
    if (fflush(stream) == 0 && !ferror(stream)) return status;
    if (errno == EPIPE) return STATUS_SIGNAL + SIGPIPE;
    return refuse(string_format("cannot write to %s: %s", name, strerror(errno)));
}

int command_compile(LaunchOptions *options) {
    if (!options->output || !options->program) return refuse(string_copy("usage: muli compile -d DIR SOURCE..."));
    Jdk jdk;
    char *error = NULL;
    if (!jdk_find(&jdk, options->jdk, &error)) return refuse(error);
    CompileRequest request = {.jdk = &jdk,
                              .classpath = options->classpath,
                              .source_path = options->source_path,
                              .encoding = options->encoding,
                              .output = options->output};
    strings_add(&request.targets, string_copy(options->program));
    VECTOR_EACH (source, &options->arguments) strings_add(&request.targets, string_copy(*source));
    Compilation compilation;
    bool is_compiled = compile(&compilation, &request);
    print_messages(&compilation);
    compilation_free(&compilation);
    strings_free(&request.targets);
    jdk_free(&jdk);
    return is_compiled ? 0 : STATUS_USAGE;
}

int command_view(LaunchOptions *options) {
    if (!options->program) return refuse(string_copy("usage: muli view RECORDING [-o FILE]"));
    char *error = NULL;
    char *page = options->output && ends_with(options->output, ".html") ? data_file("tree-view.html", &error) : NULL;
    int status = error ? refuse(error) : view_recording(options->program, options->output, page);
    free(page);
    return status;
}

/* Frees both texts. */
static bool report(const char *what, char *found, char *error) {
    printf("%-8s %s%s\n", what, found ? "" : "MISSING: ", found ? found : error);
    bool is_there = found;
    free(found);
    free(error);
    return is_there;
}

static char *describe_jdk(const char *given, char **error) {
    Jdk jdk;
    if (!jdk_find(&jdk, given, error)) return NULL;
    char *api = data_file("muli-api.jar", error);
    MuliVm *vm = api ? muli_vm_new(&(MuliOptions){.jdk = jdk.home, .api = api}, error) : NULL;
    char *text = vm ? string_format("%s in %s", jdk.version, jdk.home) : NULL;
    muli_vm_free(vm);
    free(api);
    jdk_free(&jdk);
    return text;
}

int command_doctor(LaunchOptions *options) {
    static const char *const files[] = {"muli-api.jar", "muli-legacy.jar", "muli-javac.jar", "tree-view.html"};
    char *executable = own_executable(), *error = NULL;
    report("Muli", string_format("%s at %s", muli_version(), executable), NULL);
    free(executable);
    char *found = describe_jdk(options->jdk, &error);
    bool is_well = report("JDK", found, error);
    error = NULL;
    found = string_copy(muli_solver_version(&error));
    is_well &= report("Z3", found, error);
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        error = NULL;
        found = data_file(files[i], &error);
        is_well &= report("Data", found, error);
    }
    found = cache_directory();
    report("Cache", found ? found : string_copy("none can be written to, so every run compiles; set XDG_CACHE_HOME"),
           NULL);
    return is_well ? 0 : STATUS_USAGE;
}
