#include "vm/analysis/library.h"

#include "vm/analysis/api.h"
#include "vm/analysis/behaviours.h"
#include "vm/analysis/calls.h"

/* Longer names are not the JDK's, and matching patterns against them would be slow. */
enum { LONGEST_KNOWN_NAME = 100 };

typedef struct Model {
    Call *call;
    Graph *graph;
    const char *owner;
    unsigned flags;
    /* The arguments, by their part. */
    Node subject; /* the receiver, or the first container of a static method */
    Node others;  /* the other containers and functions */
    Node last;    /* the last of those */
    Node values, keys, positions;
    /* What is derived from them. */
    Node added;    /* the values, and the elements of `others` */
    Node elements; /* and those of the subject */
    Node all_keys;
    Node functions;
    Node returned; /* by the functions */
} Model;

static unsigned find_behaviour(Program *program, const char *owner, const char *name) {
    char key[2 * LONGEST_KNOWN_NAME + 2];
    if (strlen(owner) > LONGEST_KNOWN_NAME || strlen(name) > LONGEST_KNOWN_NAME) return 0;
    stpcpy(stpcpy(stpcpy(key, owner), "."), name);
    unsigned *flags = map_get(&program->behaviours, key);
    if (!flags) {
        graph_spend(&program->graph, 2000);
        flags = PROGRAM_NEW(program, unsigned, 1);
        *flags = library_behaviour(owner, name);
        map_put(&program->behaviours, key, flags);
    }
    return *flags;
}

static void gather(Model *model, Node *into, Node node) {
    *into = graph_join(model->graph, *into, node);
}

static Node load(Model *model, Node objects, Cell cell) {
    if (!(model->graph->nodes.items[objects].accepted & TOKEN_CONTAINER)) return NODE_NONE;
    Node loaded = graph_node(model->graph, ACCEPT_ALL);
    graph_load(model->graph, objects, cell, loaded);
    return loaded;
}

static bool is_position(const Model *model, const char *type) {
    if (!(model->flags & POSITIONS) || (*type != 'I' && !(*type == 'J' && model->flags & ON_STREAM))) return false;
    /* As in Arrays.fill(a, from, to, value) and Arrays.binarySearch(a, value); in the second it only branches. */
    return !(type[1] == ')' && model->flags & STORES && *model->call->name != '<');
}

static bool is_key(const Model *model, unsigned value_index) {
    if (!(model->flags & KEYED) || !strcmp(model->call->name, "setValue")) return false;
    return model->call->opcode == JVM_INVOKESTATIC ? value_index % 2 == 0 : value_index == 0;
}

static void sort_arguments(Model *model) {
    const Call *call = model->call;
    const Node *argument = call->arguments;
    bool has_subject = call->opcode != JVM_INVOKESTATIC;
    if (has_subject) {
        model->subject = *argument++;
        if (accepted_by_class(model->owner) & TOKEN_VARIABLE && *call->name != '<') model->values = model->subject;
    }
    unsigned value_count = 0;
    for (const char *type = call->descriptor + 1; *type != ')'; type = descriptor_skip(type), argument++) {
        bool is_copied_array = model->flags & FILLS_LAST && *type == 'L';
        if (is_position(model, type)) {
            gather(model, &model->positions, *argument);
        } else if (accepted_by(type) & TOKEN_VARIABLE && !is_copied_array) {
            gather(model, is_key(model, value_count++) ? &model->keys : &model->values, *argument);
        } else if (!has_subject) {
            model->subject = *argument;
            has_subject = true;
        } else {
            gather(model, &model->others, model->last = *argument);
        }
    }
}

static void derive(Model *model) {
    Graph *graph = model->graph;
    Node containers = graph_join(graph, model->subject, model->others);
    model->added = graph_join(graph, model->values, load(model, model->others, CELL_ELEMENTS));
    model->elements = graph_join(graph, model->added, load(model, model->subject, CELL_ELEMENTS));
    if (model->flags & HAS_KEYS) model->all_keys = graph_join(graph, model->keys, load(model, containers, CELL_KEYS));
    /* A receiver is a function only in a call like f.andThen(g); otherwise its own methods are called directly. */
    bool subject_is_function = model->call->opcode == JVM_INVOKESTATIC || model->flags & ON_FUNCTION;
    model->functions =
        graph_join(graph, subject_is_function ? containers : model->others, load(model, containers, CELL_HELD));
}

static bool takes_collector(const Model *model) {
    return model->flags & ON_STREAM && strstr(model->call->descriptor, "/Collector;");
}

/* The functions that a sorted map holds compare its keys, and what they return goes nowhere else. */
static Node produced(const Model *model) {
    bool takes_function = strstr(model->call->descriptor, "Ljava/util/function/") || takes_collector(model);
    return takes_function || model->flags & ON_FUNCTION ? model->returned : NODE_NONE;
}

static void run_functions(Model *model) {
    if (model->functions < FIRST_NODE) return;
    Graph *graph = model->graph;
    const char *name = model->call->name;
    model->returned = graph_node(graph, ACCEPT_ALL);

    bool starts_with_key = model->flags & KEYED && strcmp(name, "merge") != 0;
    /* Unless each element is handled alone, a function may be passed what it has returned before. */
    bool is_repeated = !(model->flags & (MAPS | TESTS)) && (model->flags & (QUIET | STORES | KEYED));
    Node rest = is_repeated ? graph_join(graph, model->elements, model->returned) : model->elements;
    if (model->flags & FILLS_LAST) rest = NODE_NONE; /* as in toArray(Integer[]::new), which is passed a size */
    Node first = starts_with_key ? model->all_keys : rest;
    call_back(model->call, model->functions, first, starts_with_key && !produced(model) ? first : rest,
              model->returned);
}

static void branch_on(Model *model, Node values) {
    if (values < FIRST_NODE) return;
    Node reached = graph_reach(model->graph, values);
    Node choices = call_choices(model->call);
    graph_flow(model->graph, reached, choices, FLOW_LOCAL);
    call_comparisons(model->call, reached, choices);
}

/* Collectors.toList() and its like leave no token, and every other collector may compare. */
static void on_collector(void *data, Token token) {
    Model *model = data;
    if (token.kind != TOKEN_CONTAINER || !(model->flags & QUIET)) return;
    model->flags &= ~QUIET;
    branch_on(model, graph_join(model->graph, model->elements, model->returned));
}

static void make_choices(Model *model) {
    Graph *graph = model->graph;
    if (takes_collector(model)) {
        Model *kept = PROGRAM_NEW(model->call->site->program, Model, 1);
        *kept = *model;
        graph_watch(graph, model->others, on_collector, kept);
    }
    if (model->flags & ON_STREAM && model->subject >= FIRST_NODE)
        graph_flow(graph, graph_filter(graph, model->functions, TOKEN_VARIABLE), call_choices(model->call), FLOW_LOCAL);
    if (model->flags & QUIET) {
        if (model->flags & TESTS) branch_on(model, graph_filter(graph, model->returned, ACCEPT_VARIABLES));
    } else if (model->flags & KEYED) {
        branch_on(model, model->all_keys);
        if (!produced(model)) branch_on(model, model->returned);
        /* remove(key, value) and replace(key, old, new) compare values too. */
        if (!strcmp(model->call->name, "remove") || !strcmp(model->call->name, "replace"))
            branch_on(model, model->values < FIRST_NODE ? NODE_NONE : model->elements);
    } else {
        branch_on(model, graph_join(graph, model->elements, model->returned));
        branch_on(model, model->all_keys);
    }
}

static void store(Model *model) {
    Graph *graph = model->graph;
    if (model->flags & FILLS_LAST) graph_store(graph, model->last, CELL_ELEMENTS, model->elements);
    if (!(model->flags & STORES)) return;
    graph_store(graph, model->subject, CELL_ELEMENTS, graph_join(graph, model->added, produced(model)));
    graph_store(graph, model->subject, CELL_KEYS, model->all_keys);
    if (*model->call->name == '<')
        graph_store(graph, model->subject, CELL_HELD, graph_filter(graph, model->functions, TOKEN_ACTOR));
}

static Node given_values(Model *model) {
    Node returned = produced(model);
    if (model->flags & GIVES_KEYS) return model->all_keys;
    if (model->flags & GIVES_ENTRIES) return model->subject;
    if (model->flags & FLATTENS) return load(model, returned, CELL_ELEMENTS);
    if (model->flags & MAPS) return returned;
    return model->flags & TESTS && strcmp(model->call->name, "iterate") != 0
               ? model->elements
               : graph_join(model->graph, model->elements, returned);
}

static void give_container(Model *model, Token container, const char *type) {
    Graph *graph = model->graph;
    graph_add(graph, model->call->result, container);
    if (model->flags & CONCRETE) return;
    Node values = given_values(model);
    Node elements = graph_cell(graph, container, CELL_ELEMENTS);
    Node keys = graph_cell(graph, container, CELL_KEYS);
    graph_flow(graph, values, elements, FLOW_ESCAPING);
    if (strstr(type, "Map") || model->flags & COLLECTS) graph_flow(graph, model->all_keys, keys, FLOW_ESCAPING);
    if (takes_collector(model)) {
        /* It may be a map, from anything to anything, lists of the same included. */
        graph_flow(graph, values, keys, FLOW_ESCAPING);
        graph_store(graph, model->others, CELL_ELEMENTS, values);
        graph_flow(graph, graph_filter(graph, model->others, TOKEN_CONTAINER), elements, FLOW_ESCAPING);
    }
    if (!(model->flags & CALLS_AT_ONCE))
        graph_flow(graph, graph_filter(graph, model->functions, TOKEN_ACTOR), graph_cell(graph, container, CELL_HELD),
                   FLOW_ESCAPING);
}

static bool passes_on_booleans(const char *name) {
    return !strncmp(name, "get", strlen("get")) || !strncmp(name, "logical", strlen("logical")) ||
           !strcmp(name, "booleanValue") || !strcmp(name, "test");
}

/* For a result that is declared as a primitive, a box or Object. */
static void give_value(Model *model, const char *type) {
    Graph *graph = model->graph;
    Node result = model->call->result;
    if (model->flags & CONCRETE || (*type == 'Z' && !passes_on_booleans(model->call->name))) return;
    if (!strcmp(model->call->name, "equals")) return;
    Node values = given_values(model);
    if (*type == 'L') {
        graph_flow(graph, values, result, FLOW_LOCAL);
        return;
    }
    Node reached = graph_reach(graph, graph_join(graph, values, model->all_keys));
    graph_flow(graph, reached, result, FLOW_LOCAL);
    if (!(model->flags & QUIET)) call_comparisons(model->call, reached, result);
}

/* The behaviour by name, sharpened by the descriptor. */
static unsigned behaviour_of(const Call *call, const char *owner) {
    unsigned flags = find_behaviour(call->site->program, owner, call->name);
    bool removes_by_position = flags & REMOVES && call->descriptor[1] != 'L';
    bool makes_empty_collection = *call->name == '<' && flags & POSITIONS &&
                                  (call->descriptor[1] != 'L' || strstr(call->descriptor, "(Ljava/util/Comparator;"));
    return removes_by_position || makes_empty_collection ? flags | QUIET : flags;
}

/* The choices of a stream's step arise when the stream is used up, so they travel with it. */
static void defer_choices(Model *model, Token stream) {
    Call *deferred = PROGRAM_NEW(model->call->site->program, Call, 1);
    *deferred = *model->call;
    deferred->choices = graph_node(model->graph, TOKEN_VARIABLE);
    graph_flow(model->graph, deferred->choices, graph_cell(model->graph, stream, CELL_HELD), FLOW_ESCAPING);
    model->call = deferred;
}

/* A builder keeps the text and returns itself. A string that is being constructed is a value, and no container. */
static void spell(const Model *model) {
    const Call *call = model->call;
    Node text = call_reach(call);
    if (!(model->flags & STORES) || !call->argument_count) {
        graph_flow(model->graph, text, call->result, FLOW_LOCAL);
    } else if (accepted_by_class(model->owner) == ACCEPT_OBJECTS) {
        graph_store(model->graph, call->arguments[0], CELL_ELEMENTS, text);
        graph_flow(model->graph, call->arguments[0], call->result, FLOW_LOCAL);
    } else {
        graph_flow(model->graph, text, call->arguments[0], FLOW_LOCAL);
    }
}

void model_library_call(Call *call) {
    const char *owner = program_library_class(call->site->program, call->owner);
    Model model = {call, &call->site->program->graph, owner, behaviour_of(call, owner)};
    if (!strcmp(owner, MULI_CLASS)) model_api_call(call); /* through a method reference */
    if (model.flags & IGNORED) return;
    if (model.flags & SPELLS) {
        spell(&model);
        return;
    }
    sort_arguments(&model);
    /* A free collection makes its parts as they are used, so even its size is no plain value. */
    Node parts = call->opcode == JVM_INVOKESTATIC ? NODE_NONE : program_free_parts(call->site->program, model.subject);
    if (parts) graph_flow(model.graph, parts, call_choices(call), FLOW_LOCAL);
    if (parts && strchr("IJ", *descriptor_result(call->descriptor)))
        graph_flow(model.graph, parts, call->result, FLOW_LOCAL);
    branch_on(&model, model.positions);
    if (model.flags & VIEW) {
        graph_flow(model.graph, model.subject, call->result, FLOW_LOCAL);
        return;
    }
    const char *type = descriptor_result(call->descriptor);
    bool makes_container = accepted_by(type) == ACCEPT_OBJECTS || model.flags & COLLECTS;
    Token container = makes_container ? graph_object(model.graph, NULL) : (Token){0};
    derive(&model);
    /* IntStream.range(0, n) tests its bounds at once, and then as it goes. */
    if (makes_container && strstr(type, "Ljava/util/stream/") && strstr(type, "Stream;")) {
        if (!(model.flags & QUIET)) branch_on(&model, model.values);
        defer_choices(&model, container);
    }
    run_functions(&model);
    make_choices(&model);
    store(&model);
    if (model.flags & FILLS_LAST) graph_flow(model.graph, model.last, call->result, FLOW_LOCAL);
    if (makes_container) give_container(&model, container, type);
    if (accepted_by(type) & TOKEN_VARIABLE && (!makes_container || model.flags & ON_STREAM)) give_value(&model, type);
}
