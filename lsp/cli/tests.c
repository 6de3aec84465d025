/* `muli tests`. */
#include "lsp/cli/commands.h"
#include "lsp/cli/test_check.h"
#include "lsp/cli/test_file.h"
#include "lsp/cli/test_report.h"
#include "lsp/cli/test_search.h"
#include "lsp/compiler/project.h"
#include "protocol/uri.h"

static bool has_ending(const char *class_name, const char *ending, size_t length) {
    size_t start = strlen(class_name) - length;
    if (length > strlen(class_name) || (start && !strchr("/$", class_name[start - 1]))) return false;
    for (size_t i = 0; i < length; i++) {
        if (class_name[start + i] != ending[i] && !(ending[i] == '.' && strchr("/$", class_name[start + i])))
            return false;
    }
    return true;
}

/* How much of a region's name is that of its class. */
static size_t class_length(const char *region) {
    size_t length = region ? strcspn(region, "(") : 0;
    while (length && !strchr(".:", region[length - 1])) length--;
    while (length && strchr(".:", region[length - 1])) length--;
    return length;
}

/* The one that the region names; else the one named like the file, or the file's first. NULL if there is none. */
static char *class_to_test(const Launch *launch) {
    const LaunchOptions *options = launch->options;
    if (!launch->compilation.jar) return string_copy(options->program);
    size_t length = class_length(options->region);
    const char *wanted = length ? options->region : path_name(options->program), *found = NULL;
    if (!length) length = strcspn(wanted, ".");
    VECTOR_EACH (class, &launch->compilation.classes) {
        if (class->is_in_target && has_ending(class->name, wanted, length)) return dotted_name(class->name);
        if (class->is_in_target && !found && !strchr(class->name, '$')) found = class->name;
    }
    return found ? dotted_name(found) : NULL;
}

static bool prints_source(const LaunchOptions *options) {
    return strcmp(options->output, "-") == 0;
}

static int conclude(MuliCases *cases, Launch *launch, const TestFile *file, int interruption) {
    const LaunchOptions *options = launch->options;
    const MuliCasesReport *report = conclude_with_javac(cases, launch, file->class_name);
    char *error = NULL;
    bool writes = report->source && !prints_source(options);
    if (writes && !test_file_write(file, report->source, &error)) return refuse(error);
    char *real = writes ? path_resolve(file->path) : NULL;
    if (wants_json(options))
        test_report_print_json(report, real, (Locator){launch, launch_source_of});
    else if (report->source && prints_source(options))
        fputs(report->source, stdout);
    else
        test_report_print(report, writes ? file->path : NULL, prints_source(options) ? stderr : stdout);
    free(real);
    return finish_stream(stdout, "standard output", interruption ? STATUS_SIGNAL + interruption : 0);
}

static int generate(Launch *launch, const char *class_name) {
    static MuliCases *cases;
    const LaunchOptions *options = launch->options;
    MuliCasesRequest request = {class_name, options->region, (const char *const *)options->region_arguments.items,
                                options->wants_every_path};
    MuliOptions base = {0};
    TestFile file = {0};
    char *error = NULL;
    if (launch_fill_options(launch, &base, &error)) cases = muli_cases_new(&base, &request, &error);
    bool is_ready = cases && test_file_choose(&file, options->output, class_name, muli_cases_method(cases), &error);
    int status = is_ready ? conclude(cases, launch, &file, search_for_tests(cases, options)) : refuse(error);
    test_file_free(&file);
    return status;
}

int command_tests(LaunchOptions *options) {
    static Launch launch;
    if (!options->output || !*options->output || !options->program)
        return refuse(string_copy("usage: muli tests [OPTIONS] -d DIR TARGET"));
    if (options->region_arguments.count && !options->region)
        return refuse(string_copy("--arg needs --region, to name the method whose parameter it fixes"));
    if (options->format && strcmp(options->format, "csv") == 0)
        return refuse(string_copy("the report of muli tests comes as text or json, not as csv"));
    if (options->from && !options->region)
        return refuse(string_copy("--from needs --region, to name the method whose tree it is in"));
    options->explores_all = true;
    if (!prepare_aloud(&launch, options)) return STATUS_USAGE;
    char *class_name = class_to_test(&launch);
    int status =
        class_name ? generate(&launch, class_name) : refuse(string_format("%s declares no class", options->program));
    free(class_name);
    return status;
}
