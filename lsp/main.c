/* The executable: picks the command and reads its options. */
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>

#include "lsp/cli/commands.h"
#include "lsp/debug/adapter.h"
#include "lsp/language/server.h"

typedef struct Command {
    const char *name;
    unsigned kind;
    int (*perform)(LaunchOptions *options);
    const char *usage, *summary;
} Command;

/* These read their own arguments. */
typedef struct Server {
    const char *name;
    int (*serve)(int argc, char **argv);
    const char *summary;
} Server;

// clang-format off
static const Command commands[] = {
    {"run", FOR_RUN, command_run, "[OPTIONS] TARGET [ARG...]", "run a program's main method"},
    {"search", FOR_SEARCH, command_run, "[OPTIONS] --region R TARGET", "search one method, printing each solution as it is found"},
    {"tests", FOR_TESTS, command_tests, "[OPTIONS] -d DIR TARGET", "write JUnit 5 tests for the methods of a class"},
    {"compile", FOR_COMPILE, command_compile, "-d DIR SOURCE...", "write class files, which run without their sources"},
    {"view", FOR_VIEW, command_view, "RECORDING [-o FILE]", "show a recording as text, DOT, SVG or a web page"},
    {"split", FOR_SPLIT, command_split, "--parts N [OPTIONS] --region R TARGET", "print parts of similar size that cover a tree, for --from"},
    {"doctor", FOR_DOCTOR, command_doctor, "", "show the JDK, Z3 and cache in use, and what is missing"},
};
// clang-format on

/* How the language server runs a program: a launch configuration comes on standard input, and events go out. */
static int launch_main(int argc, char **argv) {
    (void)argc, (void)argv;
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    static LaunchOptions options;
    json_error_t failure;
    json_t *configuration = json_loadf(stdin, JSON_ALLOW_NUL, &failure);
    if (!configuration) return refuse(string_format("the launch configuration is not valid JSON: %s", failure.text));
    char *error = NULL;
    options = launch_options_default();
    bool is_read = launch_options_read_json(&options, configuration, &error);
    json_decref(configuration);
    if (!is_read) return refuse(error);
    free(options.record);
    options.record = string_copy("-");
    if (options.stream_limit == NOT_GIVEN) options.stream_limit = EDITOR_STREAM_LIMIT;
    return command_run(&options);
}

static const Server servers[] = {
    {"dap", debug_adapter_main, "serve a debugger's client on standard input and output"},
    {"lsp", language_server_main, "serve the Language Server Protocol on standard input and output"},
    {"launch", launch_main, NULL},
};

static int print_help(const Command *only) {
    if (only) {
        printf("usage: muli %s %s\n\n%c%s.\n\nOptions:\n", only->name, only->usage, only->summary[0] - 'a' + 'A',
               only->summary + 1);
    } else {
        puts("Muli is Java with logic variables and encapsulated search.\n\nusage:");
        for (size_t i = 0; i < COUNT_OF(commands); i++)
            printf("  muli %s %s\n      %s\n", commands[i].name, commands[i].usage, commands[i].summary);
        for (size_t i = 0; i < COUNT_OF(servers); i++) {
            if (servers[i].summary) printf("  muli %s\n      %s\n", servers[i].name, servers[i].summary);
        }
        puts("  muli --help | --version\n\nTARGET is a .muli or .java file, or a class name with "
             "--classpath.\n\nOptions:");
    }
    launch_options_describe(only ? only->kind : ~0U, stdout);
    puts("\nExit status: 0 done, 1 uncaught exception, 2 wrong usage or the program does not compile or load,\n"
         "3 stopped by a limit or a node was undecided.");
    return finish_stream(stdout, "standard output", 0);
}

static bool asks_for_help(const char *word) {
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static int misuse(const Command *command, char *message) {
    fprintf(stderr, "muli: %s\nTry `muli %s%s--help`.\n", message, command ? command->name : "", command ? " " : "");
    free(message);
    return STATUS_USAGE;
}

/* What follows the target of `run` belongs to the program. The other commands take options anywhere. */
static int perform(const Command *command, char **word) {
    static LaunchOptions options;
    options = launch_options_default();
    char *error = NULL;
    for (bool takes_flags = true; *word;) {
        if (takes_flags && asks_for_help(*word)) return print_help(command);
        if (takes_flags && strcmp(*word, "--") == 0) {
            takes_flags = false;
            word++;
        } else if (takes_flags && (*word)[0] == '-' && (*word)[1]) {
            if (!launch_options_read_flag(&options, command->kind, &word, &error)) return misuse(command, error);
        } else if (!options.program && command->kind != FOR_DOCTOR) {
            options.program = string_copy(*word++);
            takes_flags &= command->kind != FOR_RUN;
        } else if (command->kind & (FOR_RUN | FOR_COMPILE)) {
            strings_add(&options.arguments, string_copy(*word++));
        } else {
            return misuse(command, string_format("\"%s\" is one argument too many", *word));
        }
    }
    if (command->kind & (FOR_SEARCH | FOR_SPLIT) && !options.region)
        return misuse(command, string_copy("name the method to search with --region"));
    return command->perform(&options);
}

int main(int argc, char **argv) {
    if (argc < 2) return misuse(NULL, string_copy("name a command, such as `muli run Queens.muli`"));
    if (asks_for_help(argv[1]) || strcmp(argv[1], "help") == 0) return print_help(NULL);
    if (strcmp(argv[1], "--version") == 0) {
        printf("muli %s\n", muli_version());
        return finish_stream(stdout, "standard output", 0);
    }
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (strcmp(argv[1], commands[i].name) == 0) return perform(&commands[i], argv + 2);
    }
    for (size_t i = 0; i < COUNT_OF(servers); i++) {
        if (strcmp(argv[1], servers[i].name) == 0) return servers[i].serve(argc - 1, argv + 1);
    }
    return misuse(NULL, string_format("there is no command \"%s\"", argv[1]));
}
