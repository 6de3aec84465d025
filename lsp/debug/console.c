#include "lsp/debug/console.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>

#include "lsp/debug/find.h"
#include "lsp/debug/reports.h"
#include "lsp/debug/trees.h"
#include "lsp/view/answers.h"

#define SPACE " \t\r\n"

enum {
    MOST_WORDS = 2,
    SHOWN_NODES = 100,
    SHOWN_MATCHES = 50,
    SHOWN_SOLUTIONS = 100,
    SHOWN_SEARCHES = 100,
    LEVELS_ABOVE_CURRENT = 4
};

/* A command while it runs. */
typedef struct Invocation {
    Session *session;
    Request request;                   /* the `muli/` request that it builds */
    const char *words[MOST_WORDS + 1]; /* after its name, ending with NULL */
    const char *rest;                  /* of the line, from the second of those on */
    Buffer out;
} Invocation;

static void set_number(Invocation *call, const char *name, uint64_t number) {
    json_object_set_new(call->request.arguments, name, json_integer((json_int_t)number));
}

/* Reads the digits at `*cursor` into an argument. */
static bool read_digits(Invocation *call, const char *name, const char **cursor) {
    if (**cursor < '0' || **cursor > '9') return false;
    char *end = NULL;
    errno = 0;
    set_number(call, name, (uint64_t)strtoll(*cursor, &end, 10));
    *cursor = end;
    return !errno;
}

static void read_number(Invocation *call, const char *name, const char *word) {
    const char *cursor = word;
    if (word && (!read_digits(call, name, &cursor) || *cursor))
        request_refuse(&call->request, "the %s must be a number, not \"%.80s\"", name, word);
}

/* "12", "#12" or the path "/0.1"; the last two may follow the number of a search. No word is the node on show. */
static TreePlace read_place(Invocation *call, const char *word) {
    json_t *arguments = call->request.arguments;
    json_object_del(arguments, "path");
    const char *cursor = word;
    if (word && strpbrk(word, "#/")) read_digits(call, "search", &cursor);
    if (!word) {
        MuliSearch *search = trees_read_search(call->session, &call->request);
        if (search) set_number(call, "node", muli_node_id(trees_current_node(call->session, search)));
    } else if (*cursor == '/') {
        json_object_set_new(arguments, "path", json_text(cursor + 1));
    } else {
        cursor += *cursor == '#';
        if (!read_digits(call, "node", &cursor) || *cursor)
            request_refuse(&call->request, "\"%.80s\" names no node: write 12, the path /0.1, or 2#12 for search 2",
                           word);
    }
    return trees_read_place(call->session, &call->request);
}

static bool holds_node(const json_t *subtree, const MuliNode *node) {
    const json_t *nodes = json_object_get(subtree, "nodes");
    for (size_t i = 0; i < json_array_size(nodes); i++) {
        if ((uint64_t)json_integer_value(json_object_get(json_array_get(nodes, i), "id")) == muli_node_id(node))
            return true;
    }
    return false;
}

static void show_tree(Invocation *call) {
    TreePlace place = read_place(call, call->words[0] ? call->words[0] : "0");
    read_number(call, "depth", call->words[1]);
    set_number(call, "limit", SHOWN_NODES);
    json_t *subtree = handle_subtree(call->session, &call->request);
    if (!subtree) return;
    MuliNode *current = trees_current_node(call->session, place.search), *top = current;
    /* In a large tree the user wants to see where the search is, and the root is far from there. */
    if (!call->words[0] && !holds_node(subtree, current)) {
        for (int i = 0; i < LEVELS_ABOVE_CURRENT && muli_node_parent(top); i++) top = muli_node_parent(top);
        set_number(call, "node", muli_node_id(top));
        json_decref(subtree);
        subtree = handle_subtree(call->session, &call->request);
        if (!subtree) return;
        buffer_format(&call->out, "From depth %" PRIu32 " on; \":tree 0\" shows the top.\n", muli_node_depth(top));
    }
    report_tree(&call->out, place.search, current, subtree);
    json_decref(subtree);
}

static void go_to(Invocation *call) {
    TreePlace place = read_place(call, call->words[0]);
    json_decref(handle_goto(call->session, &call->request));
    if (!call->request.error)
        buffer_format(&call->out, "At #%" PRIu64 ". Continue resumes the search where it was.",
                      muli_node_id(place.node));
}

static void explore_below(Invocation *call, const char *node, const char *until) {
    TreePlace place = read_place(call, node);
    if (until) json_object_set_new(call->request.arguments, "until", json_text(until));
    json_decref(handle_explore(call->session, &call->request));
    if (!call->request.error) buffer_format(&call->out, "Exploring from #%" PRIu64 ".", muli_node_id(place.node));
}

static void explore(Invocation *call) {
    const char *first = call->words[0];
    bool lacks_node = first && !call->words[1] && *first >= 'a' && *first <= 'z';
    explore_below(call, lacks_node ? NULL : first, lacks_node ? first : call->words[1]);
}

static void next_solution(Invocation *call) {
    explore_below(call, "0", "solution");
}

/* Once the program is done, the node on show is only the last one, and the question is about the whole search. */
static TreePlace read_place_to_explain(Invocation *call) {
    const MuliStop *stop = session_debugger(call->session) ? muli_debug_stop(session_debugger(call->session)) : NULL;
    bool is_at_node = stop && stop->search && stop->reason != MULI_STOP_EXIT && stop->reason != MULI_STOP_LIMIT;
    return read_place(call, call->words[0] || is_at_node ? call->words[0] : "0");
}

static void explain(Invocation *call) {
    TreePlace place = read_place_to_explain(call);
    if (!place.node) return;
    MuliNodeKind kind = muli_node_kind(place.node);
    bool is_conflict =
        kind == MULI_UNEVALUATED || (kind == MULI_FAIL && muli_node_fail_reason(place.node) == MULI_FAIL_INCONSISTENT);
    json_t *explanation = (is_conflict ? handle_explain : handle_why)(call->session, &call->request);
    if (explanation && is_conflict) report_conflict(&call->out, place.search, place.node, explanation);
    if (explanation && !is_conflict) why_write_text(&call->out, explanation);
    json_decref(explanation);
}

static void show_profile(Invocation *call) {
    set_number(call, "rows", USUAL_PROFILE_ROWS);
    read_number(call, "rows", call->words[0]);
    json_t *profile = call->request.error ? NULL : handle_profile(call->session, &call->request);
    if (profile)
        profile_write_text(&call->out, profile, request_number(&call->request, call->request.arguments, "rows", 0));
    json_decref(profile);
}

static void find_nodes(Invocation *call) {
    const char *what = call->words[0];
    if (strcmp(what, "line") == 0)
        read_number(call, what, call->rest);
    else if (strcmp(what, "constraint") == 0 || strcmp(what, "value") == 0 || strcmp(what, "kind") == 0)
        json_object_set_new(call->request.arguments, what, json_text(call->rest));
    else
        request_refuse(&call->request, "nodes are found by line, constraint, value or kind, not by \"%.80s\"", what);
    set_number(call, "limit", SHOWN_MATCHES);
    json_t *matches = call->request.error ? NULL : handle_find_nodes(call->session, &call->request);
    if (matches && !call->request.error) report_matches(&call->out, matches);
    json_decref(matches);
}

static void compare(Invocation *call) {
    TreePlace first = read_place(call, call->words[0]), second = read_place(call, call->words[1]);
    if (call->request.error) return;
    if (first.search != second.search) request_refuse(&call->request, "both nodes must be in one search");
    json_object_del(call->request.arguments, "path");
    set_number(call, "node", muli_node_id(first.node));
    set_number(call, "other", muli_node_id(second.node));
    json_t *comparison = handle_compare(call->session, &call->request);
    if (comparison) report_comparison(&call->out, first.node, second.node, comparison);
    json_decref(comparison);
}

static void set_strategy(Invocation *call) {
    json_object_set_new(call->request.arguments, "strategy", json_text(call->words[0]));
    read_number(call, "search", call->words[1]);
    json_decref(handle_set_strategy(call->session, &call->request));
    if (!call->request.error) report_search(&call->out, trees_read_search(call->session, &call->request));
}

static void list_solutions(Invocation *call) {
    read_number(call, "search", call->words[0]);
    MuliSearch *search = trees_read_search(call->session, &call->request);
    if (search) report_solutions(&call->out, search, SHOWN_SOLUTIONS);
}

static void list_searches(Invocation *call) {
    if (!trees_read_search(call->session, &call->request)) return;
    const Program *program = call->session->program;
    uint32_t skipped = program->search_count > SHOWN_SEARCHES ? program->search_count - SHOWN_SEARCHES : 0;
    if (skipped) buffer_format(&call->out, "… %" PRIu32 " earlier ones\n", skipped);
    for (uint32_t id = skipped + 1; id <= program->search_count; id++) {
        report_search(&call->out, muli_find_search(program->vm, id));
        buffer_add_char(&call->out, '\n');
    }
}

static void help(Invocation *call);

typedef struct ConsoleCommand {
    const char *name, *alias, *usage, *summary;
    void (*run)(Invocation *call);
    size_t least_words, most_words;
    const char *keywords[5];
} ConsoleCommand;

static const ConsoleCommand commands[] = {
    {":tree", ":subtree", "[NODE [LEVELS]]", "Show the tree, or what is below a node", show_tree, 0, 2},
    {":goto", NULL, "NODE", "Show the stack and the variables at a node", go_to, 1, 1},
    {":why", ":explain", "[NODE]", "Say why there is no solution at or below a node", explain, 0, 1},
    {":profile", NULL, "[ROWS]", "Show where the searches spend themselves", show_profile, 0, 1},
    {":find",
     NULL,
     "line|constraint|value|kind TEXT",
     "List the nodes that have it",
     find_nodes,
     2,
     SIZE_MAX,
     {"line", "constraint", "value", "kind"}},
    {":compare", NULL, "NODE [NODE]", "List what differs between two nodes", compare, 1, 2},
    {":explore",
     NULL,
     "[NODE] [node|solution|exhausted]",
     "Evaluate open nodes at or below a node, now",
     explore,
     0,
     2,
     {"node", "solution", "exhausted"}},
    {":next", NULL, "", "Run to the next solution", next_solution, 0, 0},
    {":strategy",
     ":setStrategy",
     "dfs|bfs|iddfs|coverage [SEARCH]",
     "Go on in another order",
     set_strategy,
     1,
     2,
     {"dfs", "bfs", "iddfs", "coverage"}},
    {":solutions", NULL, "[SEARCH]", "List the solutions so far, with their nodes", list_solutions, 0, 1},
    {":searches", NULL, "", "List the program's searches", list_searches, 0, 0},
    {":help", NULL, "", "Show this list", help, 0, 0},
};

_Static_assert(COUNT_OF(commands) <= CONSOLE_MOST_COMPLETIONS, "every command must fit among the completions");

static void help(Invocation *call) {
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        buffer_format(&call->out, "%-10s %-32s  %s\n", commands[i].name, commands[i].usage, commands[i].summary);
    buffer_add(&call->out,
               "A NODE is 12, the path /0.1, or 2#12 for search 2; one that is left out is the node on show.\n"
               "Anything else is a Java expression, whose effects are undone.");
}

static bool is_word(const char *word, const char *text, size_t length) {
    return word && strlen(word) == length && strncmp(word, text, length) == 0;
}

static const ConsoleCommand *command_of(const char *line) {
    line += strspn(line, SPACE);
    size_t length = strcspn(line, SPACE);
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (is_word(commands[i].name, line, length) || is_word(commands[i].alias, line, length)) return &commands[i];
    }
    return NULL;
}

bool console_is_command(const char *line) {
    return line[strspn(line, SPACE)] == ':';
}

bool console_needs_pause(const char *line) {
    const ConsoleCommand *command = line ? command_of(line) : NULL;
    return command && (command->run == set_strategy || command->run == find_nodes);
}

json_t *console_run(Session *session, Request *request, const char *line) {
    const ConsoleCommand *command = command_of(line);
    if (!command) return request_refuse(request, "there is no command \"%.40s\". \":help\" lists them", line);
    Invocation call = {.session = session, .request.arguments = json_object()};
    char *words = string_copy(line), *rest = NULL;
    size_t count = 0;
    strtok_r(words, SPACE, &rest);
    while (count <= MOST_WORDS && (call.words[count] = strtok_r(NULL, SPACE, &rest))) count++;
    char *tail = count > 1 ? string_copy(line + (call.words[1] - words)) : NULL;
    for (size_t length = tail ? strlen(tail) : 0; length && strchr(SPACE, tail[length - 1]);) tail[--length] = '\0';
    call.rest = tail;
    if (count < command->least_words || count > command->most_words)
        request_refuse(&call.request, "write %s%s%s", command->name, *command->usage ? " " : "", command->usage);
    else
        command->run(&call);
    if (call.out.length && call.out.data[call.out.length - 1] == '\n') buffer_truncate(&call.out, call.out.length - 1);
    json_t *body = json_pack("{s:o, s:i}", "result", json_text(buffer_text(&call.out)), "variablesReference", 0);
    request->error = call.request.error;
    request->needs_stop = call.request.needs_stop;
    json_decref(call.request.arguments);
    buffer_free(&call.out);
    free(tail);
    free(words);
    return body;
}

size_t console_complete(const char *line, MuliCompletion completions[CONSOLE_MOST_COMPLETIONS], size_t *replaced) {
    const char *typed = line + strlen(line);
    while (typed > line && !strchr(SPACE, typed[-1])) typed--;
    *replaced = strlen(typed);
    size_t count = 0;
    if (typed == line + strspn(line, SPACE)) {
        for (size_t i = 0; i < COUNT_OF(commands); i++) {
            if (strncmp(commands[i].name, typed, *replaced) == 0)
                completions[count++] = (MuliCompletion){commands[i].name, "function", commands[i].summary};
        }
        return count;
    }
    const ConsoleCommand *command = command_of(line);
    for (size_t i = 0; command && command->keywords[i]; i++) {
        if (strncmp(command->keywords[i], typed, *replaced) == 0)
            completions[count++] = (MuliCompletion){command->keywords[i], "keyword", NULL};
    }
    return count;
}
