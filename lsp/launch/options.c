#include "lsp/launch/options.h"

#include <errno.h>
#include <stddef.h>
#include <string.h>

typedef enum Kind { TEXT, WORD, PATHS, LIST, PAIRS, SWITCH, COUNT, COUNT_FROM_ZERO, SIZE, SECONDS } Kind;

typedef struct Option {
    const char *flag, *short_flag, *attribute;
    Kind kind;
    unsigned commands;
    size_t offset;
    const char *value; /* its name in the help; for a WORD, the words that it may be */
    const char *help;
} Option;

enum {
    RUNNING = FOR_RUN | FOR_SEARCH,
    EXECUTING = RUNNING | FOR_SPLIT | FOR_TESTS,
    COMPILING = EXECUTING | FOR_COMPILE
};

#define AT(member) offsetof(LaunchOptions, member)

// clang-format off
static const Option table[] = {
    {NULL, NULL, "program", TEXT, 0, AT(program)},
    {NULL, NULL, "args", LIST, 0, AT(arguments)},
    {NULL, NULL, "cwd", TEXT, 0, AT(directory)},
    {"--region", NULL, "region", TEXT, FOR_SEARCH | FOR_SPLIT | FOR_TESTS, AT(region), "R", "the method to search: Class.method, Class::method or method"},
    {"--arg", NULL, "regionArgs", PAIRS, FOR_SEARCH | FOR_SPLIT | FOR_TESTS, AT(region_arguments), "NAME=VALUE", "fix a parameter; the others are free variables"},
    {"--references", NULL, "references", WORD, EXECUTING, AT(references), "fresh|null|alias", "a parameter is new; or also null; or also an earlier input (null)"},
    {"--max-length", NULL, "maxLength", COUNT_FROM_ZERO, EXECUTING, AT(max_length), "N", "of free arrays, strings and collections"},
    {"--strategy", NULL, "strategy", WORD, EXECUTING, AT(strategy), "coverage|dfs|bfs|iddfs", "the order of search (the program's own, else dfs; for tests, coverage)"},
    {"--depth-step", NULL, "depthStep", COUNT, EXECUTING, AT(depth_step), "N", "how far iddfs deepens each time (5)"},
    {"--limit", NULL, "limit", COUNT, RUNNING | FOR_TESTS, AT(limit), "N", "stop a search after N solutions"},
    {"--from", NULL, "from", TEXT, EXECUTING, AT(from), "PATH", "search only below this node, such as 0.1, or this range, such as 0.1-1.0"},
    {"--count", NULL, NULL, SWITCH, FOR_SEARCH, AT(prints_count), NULL, "print only the number of solutions"},
    {"--format", NULL, NULL, WORD, FOR_SEARCH | FOR_TESTS, AT(format), "text|csv|json", "print the solutions as a table, or the report on tests as JSON (text)"},
    {"--tree", NULL, NULL, SWITCH, RUNNING, AT(prints_tree), NULL, "print the search tree at the end"},
    {"--stats", NULL, NULL, SWITCH, RUNNING, AT(prints_stats), NULL, "print each search's counts to standard error"},
    {"--why", NULL, "why", SWITCH, RUNNING, AT(asks_why), NULL, "if there is no solution, show the constraints that clash"},
    {"--profile", NULL, "profile", SWITCH, RUNNING, AT(profiles), NULL, "show the lines on which the searches spend themselves"},
    {"--events", NULL, "record", TEXT, RUNNING, AT(record), "FILE", "record the search events; - is standard output"},
    {"--stream-limit", NULL, "streamLimit", COUNT_FROM_ZERO, RUNNING, AT(stream_limit), "N", "record at most N nodes of each search"},
    {"--compact", NULL, "compact", SWITCH, RUNNING, AT(is_compact), NULL, "record in the compact form, whose size is linear"},
    {"--columns", NULL, "columns", SWITCH, RUNNING, AT(has_columns), NULL, "the same with nodes and solutions in columns, which are faster to read"},
    {"--jobs", NULL, NULL, COUNT, FOR_SEARCH | FOR_TESTS, AT(jobs), "N", "search in N processes"},
    {"--all", NULL, NULL, SWITCH, FOR_TESTS, AT(wants_every_path), NULL, "a test for each path, not a small set that covers the branches"},
    {"--parts", NULL, NULL, COUNT, FOR_SPLIT, AT(parts), "N", "how many parts to print, where the tree has them"},
    {"--directory", "-d", NULL, TEXT, FOR_COMPILE | FOR_TESTS, AT(output), "DIR", "where the class files or the tests go; for tests, - prints them"},
    {"--output", "-o", NULL, TEXT, FOR_VIEW, AT(output), "FILE", "write .txt, .dot, .svg or .html instead of printing"},
    {"--classpath", "-cp", "classpath", PATHS, COMPILING, AT(classpath), "PATHS", "folders and jars, joined by colons"},
    {"--source-path", NULL, "sourcePath", PATHS, COMPILING, AT(source_path), "PATHS", "further folders with sources"},
    {"--encoding", NULL, "encoding", TEXT, COMPILING, AT(encoding), "NAME", "of the sources, such as GBK (UTF-8 or UTF-16, else Windows-1252)"},
    {"--main", NULL, "mainClass", TEXT, FOR_RUN, AT(main_class), "CLASS", "the class whose main runs"},
    {"--enable-assertions", "-ea", "enableAssertions", SWITCH, EXECUTING, AT(enable_assertions), NULL, "check assert statements"},
    {"--overflow", NULL, "overflow", WORD, EXECUTING, AT(overflow), "wrap|exclude", "whether symbolic overflow wraps or fails the path (wrap)"},
    {"--solver", NULL, "solver", WORD, EXECUTING, AT(solver), "auto|z3", "z3 asks Z3 about everything (auto)"},
    {"--timeout", NULL, "timeout", SECONDS, EXECUTING, AT(timeout), "S", "stop after S seconds (for tests, 30)"},
    {"--solver-timeout", NULL, "solverTimeout", SECONDS, EXECUTING, AT(solver_timeout), "S", "give up a node after S seconds in the solver (10; for tests, 1)"},
    {"--max-depth", NULL, "maxDepth", COUNT, EXECUTING, AT(max_depth), "N", "stop at this depth of a tree (1000000)"},
    {"--max-memory", NULL, "maxMemory", SIZE, EXECUTING, AT(max_memory), "SIZE", "such as 512M (4G, or half the RAM if that is less)"},
    {"--jdk", NULL, "jdk", TEXT, COMPILING | FOR_DOCTOR, AT(jdk), "DIR", "the JDK (JAVA_HOME, then javac on the path)"},
};
// clang-format on

static void *place(LaunchOptions *options, const Option *option) {
    return (char *)options + option->offset;
}

void launch_options_free(LaunchOptions *options) {
    for (const Option *option = table; option < table + COUNT_OF(table); option++) {
        if (option->kind >= PATHS && option->kind <= PAIRS) strings_free(place(options, option));
        if (option->kind > WORD) continue;
        free(*(char **)place(options, option));
        *(char **)place(options, option) = NULL;
    }
    json_decref(options->overlays);
    *options = launch_options_default();
}

static bool is_one_of(const char *word, const char *words) {
    for (size_t length; (length = strcspn(words, "|")); words += length + (words[length] == '|')) {
        if (strlen(word) == length && strncmp(word, words, length) == 0) return true;
    }
    return false;
}

static bool read_number(const char *text, Kind kind, uint64_t *number) {
    static const char units[] = "KMGT";
    char *end;
    errno = 0;
    *number = strtoull(text, &end, 10);
    const char *unit = kind == SIZE && *end ? strchr(units, *end & ~0x20) : NULL;
    unsigned shift = unit ? 10 * (unsigned)(unit - units + 1) : 0;
    if (unit) end += 1 + (end[1] == 'B' || end[1] == 'b');
    bool fits = !errno && *number <= (uint64_t)INT64_MAX >> shift;
    *number <<= shift;
    return *text >= '0' && *text <= '9' && !*end && fits && (*number || kind == COUNT_FROM_ZERO);
}

static void add_paths(Strings *paths, const char *list) {
    for (size_t length; *list; list += length + (list[length] == ':')) {
        length = strcspn(list, ":");
        if (length) strings_add(paths, string_copy_length(list, length));
    }
}

/* Returns what was expected instead, or NULL. */
static const char *assign(LaunchOptions *options, const Option *option, const char *text) {
    void *target = place(options, option);
    char *end;
    switch (option->kind) {
    case WORD:
    case TEXT:
        if (option->kind == WORD && !is_one_of(text, option->value)) return option->value;
        free(*(char **)target);
        *(char **)target = string_copy(text);
        return NULL;
    case PATHS: add_paths(target, text); return NULL;
    case LIST:
    case PAIRS: strings_add(target, string_copy(text)); return NULL;
    case SWITCH:
        *(bool *)target = strcmp(text, "true") == 0;
        return is_one_of(text, "true|false") ? NULL : "true or false";
    case SECONDS:
        *(double *)target = strtod(text, &end);
        return !*end && *(double *)target > 0 ? NULL : "a number of seconds above 0";
    case SIZE: return read_number(text, SIZE, target) ? NULL : "a size such as 512M or 2G";
    default:
        return read_number(text, option->kind, target) ? NULL
               : option->kind == COUNT                 ? "a whole number from 1"
                                                       : "a whole number from 0";
    }
}

static bool assign_or_explain(LaunchOptions *options, const Option *option, const char *name, const char *text,
                              char **error) {
    const char *expected = assign(options, option, text);
    if (expected) *error = string_format("%s takes %s, not \"%s\"", name, expected, text);
    return !expected;
}

static bool is_named(const char *name, const char *word, size_t length) {
    return name && strlen(name) == length && strncmp(name, word, length) == 0;
}

bool launch_options_read_flag(LaunchOptions *options, unsigned command, char ***word, char **error) {
    const char *flag = *(*word)++, *value = strchr(flag, '=');
    size_t length = strcspn(flag, "=");
    for (const Option *option = table; option < table + COUNT_OF(table); option++) {
        if (!is_named(option->flag, flag, length) && !is_named(option->short_flag, flag, length)) continue;
        value = value ? value + 1 : option->kind == SWITCH ? "true" : **word ? *(*word)++ : NULL;
        if (option->commands & command && value) return assign_or_explain(options, option, option->flag, value, error);
        *error = value ? string_format("%s does not go with this command", option->flag)
                       : string_format("%s needs a value: %s", flag, option->value);
        return false;
    }
    *error = string_format("there is no option %.*s", (int)length, flag);
    return false;
}

static char *scalar_text(const json_t *value) {
    if (json_is_string(value)) return string_copy(json_string_value(value));
    if (json_is_real(value) && json_real_value(value) > -1e15 && json_real_value(value) < 1e15 &&
        json_real_value(value) == (double)(int64_t)json_real_value(value))
        return string_format("%.0f", json_real_value(value));
    return json_dumps(value, JSON_ENCODE_ANY | JSON_COMPACT);
}

static bool read_attribute(LaunchOptions *options, const Option *option, json_t *value, char **error) {
    bool is_list = option->kind == PATHS || option->kind == LIST;
    const char *key;
    size_t index;
    json_t *item;
    /* Lua has one empty table for both. */
    if ((json_is_array(value) && !json_array_size(value)) || (json_is_object(value) && !json_object_size(value)))
        return true;
    if (is_list && json_is_array(value)) {
        json_array_foreach (value, index, item) strings_add(place(options, option), scalar_text(item));
    } else if (option->kind == PAIRS && json_is_object(value)) {
        json_object_foreach (value, key, item) {
            char *text = scalar_text(item);
            strings_add(place(options, option), string_format("%s=%s", key, text));
            free(text);
        }
    } else if (option->kind == LIST || option->kind == PAIRS || (option->kind <= PATHS && !json_is_string(value))) {
        *error = string_format("%s takes %s", option->attribute,
                               is_list                 ? "an array of strings"
                               : option->kind == PAIRS ? "an object"
                                                       : "a string");
        return false;
    } else {
        char *text = scalar_text(value);
        bool is_read = !*text || assign_or_explain(options, option, option->attribute, text, error);
        free(text);
        return is_read;
    }
    return true;
}

bool launch_options_read_json(LaunchOptions *options, const json_t *configuration, char **error) {
    for (const Option *option = table; option < table + COUNT_OF(table); option++) {
        json_t *value = option->attribute ? json_object_get(configuration, option->attribute) : NULL;
        if (value && !json_is_null(value) && !read_attribute(options, option, value, error)) return false;
    }
    options->overlays = json_incref(json_object_get(configuration, "overlays"));
    return true;
}

void launch_options_describe(unsigned commands, FILE *out) {
    for (const Option *option = table; option < table + COUNT_OF(table); option++) {
        if (!(option->commands & commands)) continue;
        char *usage = string_format("%s%s%s %s", option->short_flag ? option->short_flag : "",
                                    option->short_flag ? ", " : "", option->flag, option->value ? option->value : "");
        fprintf(out, "  %-26s  %s\n", usage, option->help);
        free(usage);
    }
}

static const Option *attribute_of_flag(const char *flag, size_t length) {
    for (const Option *option = table; option < table + COUNT_OF(table); option++) {
        if (option->flag && option->attribute && strlen(option->flag) == length &&
            strncmp(option->flag, flag, length) == 0)
            return option;
    }
    return NULL;
}

char *launch_options_reword(const char *message) {
    if (!message) return NULL;
    Buffer text = {0};
    for (const char *flag; (flag = strstr(message, " --"));) {
        size_t length = strspn(++flag, "-abcdefghijklmnopqrstuvwxyz");
        const Option *option = attribute_of_flag(flag, length);
        /* Backquotes hold a whole command, which stays as it is. */
        if (flag[length] == '`') option = NULL;
        buffer_append(&text, message, (size_t)(flag - message) + (option ? 0 : length));
        if (option) buffer_format(&text, "\"%s\"", option->attribute);
        message = flag + length;
    }
    buffer_add(&text, message);
    return buffer_take(&text);
}
