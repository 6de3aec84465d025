#include "vm/analysis/calls.h"

CallSite *call_site_new(Program *program, Procedure *procedure, uint32_t pc) {
    CallSite *site = PROGRAM_NEW(program, CallSite, 1);
    *site = (CallSite){program, procedure, pc};
    return site;
}

Call *call_new(CallSite *site, uint8_t opcode, const char *owner, const char *name, const char *descriptor) {
    Program *program = site->program;
    uint32_t count = (opcode != JVM_INVOKESTATIC) + descriptor_parameter_count(descriptor);
    Call *call = PROGRAM_NEW(program, Call, 1);
    *call = (Call){site, opcode, owner, name, descriptor, PROGRAM_NEW(program, Node, count), count};
    call->result = graph_node(&program->graph, accepted_by(descriptor_result(descriptor)));
    return call;
}

Node call_choices(const Call *call) {
    CallSite *site = call->site;
    if (call->choices) return call->choices;
    if (!site->choices) {
        site->choices = graph_node(graph_of(call), TOKEN_VARIABLE);
        VECTOR_PUSH(&site->program->candidates,
                    (Candidate){site->procedure, site->pc, site->choices, MULI_CHOICE_LIBRARY});
    }
    return site->choices;
}

Node call_reach(const Call *call) {
    Graph *graph = graph_of(call);
    Node all = NODE_NONE;
    for (uint32_t i = 0; i < call->argument_count; i++) all = graph_join(graph, all, call->arguments[i]);
    return graph_filter(graph, graph_reach(graph, all), ACCEPT_VARIABLES);
}

/* What the callee made itself comes back as it is; what it got from this call, by the way of the marks. */
static void on_return(void *data, Token token) {
    const Call *call = data;
    Graph *graph = graph_of(call);
    if (token.kind != TOKEN_MARK) {
        if (!token.is_inherited) graph_add(graph, call->result, token);
        return;
    }
    if (token.index / MARK_FORMS >= call->argument_count) return;
    Node argument = call->arguments[token.index / MARK_FORMS];
    switch (token.index % MARK_FORMS) {
    case MARK_ITSELF: graph_flow(graph, argument, call->result, FLOW_LOCAL); break;
    case MARK_ELEMENT: graph_load(graph, argument, CELL_ELEMENTS, call->result); break;
    default: {
        Node reached = graph_reach(graph, argument);
        for (Cell cell = 0; cell < CELL_COUNT; cell++) graph_load(graph, reached, cell, call->result);
    }
    }
}

static void note_callee(CallSite *site, Procedure *callee) {
    link_add(site->program, site->starts_search || site->merges ? &site->regions : &site->procedure->callees, callee);
    if (site->merges) link_add(site->program, &site->procedure->merged, callee);
    if (!site->starts_search) link_add(site->program, &callee->callers, site->procedure);
}

static void enter_procedure(Call *call, Procedure *callee) {
    for (uint32_t i = 0; i < call->argument_count && i < callee->parameter_count; i++)
        graph_flow(graph_of(call), call->arguments[i], callee->parameters[i], FLOW_INHERITED);
    if (call->result) graph_watch(graph_of(call), callee->result, on_return, call);
    note_callee(call->site, callee);
}

/* Makes `dispatcher` call the method as each subtype has it. */
static void call_overriders(Program *program, Procedure *dispatcher, const Call *original) {
    CallSite *site = call_site_new(program, dispatcher, 0);
    Call *call = PROGRAM_NEW(program, Call, 1);
    *call = (Call){site, .arguments = dispatcher->parameters, dispatcher->parameter_count, dispatcher->result};
    Map seen = {0};
    VECTOR(Type *) pending = {0};
    VECTOR_PUSH(&pending, dispatcher->type);
    while (pending.count && graph_spend(&program->graph, 16)) {
        Type *type = VECTOR_POP(&pending);
        if (map_put_bytes(&seen, (void *)&type, sizeof(Type *), type)) continue;
        Procedure *callee = program_method(program, type, original->name, original->descriptor);
        if (callee && callee->info->code && !map_put_bytes(&seen, (void *)&callee, sizeof(Procedure *), callee))
            enter_procedure(call, callee);
        for (const Link *link = type->subtypes; link; link = link->next) VECTOR_PUSH(&pending, link->item);
    }
    VECTOR_FREE(&pending);
    map_free(&seen, NULL);
}

/* All virtual calls of one method share this, so that their number does not multiply that of the overriders. */
static Procedure *find_dispatcher(Program *program, Type *type, const Call *call) {
    char *key = string_format("%s.%s%s", call->owner, call->name, call->descriptor);
    Procedure *dispatcher = map_get(&program->dispatchers, key);
    if (!dispatcher) {
        dispatcher = PROGRAM_NEW(program, Procedure, 1);
        dispatcher->type = type;
        procedure_start(program, dispatcher, call->descriptor, true);
        map_put(&program->dispatchers, key, dispatcher);
        call_overriders(program, dispatcher, call);
    }
    free(key);
    return dispatcher;
}

static uint8_t handle_opcode(const Constant *handle) {
    switch (handle->handle_kind) {
    case HANDLE_INVOKE_STATIC: return JVM_INVOKESTATIC;
    case HANDLE_INVOKE_VIRTUAL:
    case HANDLE_INVOKE_INTERFACE: return JVM_INVOKEVIRTUAL;
    default: return JVM_INVOKESPECIAL;
    }
}

/* A call whose arguments are nodes of their own, made once for each site, actor and method: that bounds the graph. */
static Call *application(const Call *from, const void *actor, uint8_t opcode, const char *owner, const char *name,
                         const char *descriptor, bool *is_new) {
    Program *program = from->site->program;
    const void *key[] = {from->site, actor, name, descriptor};
    Call *call = map_get_bytes(&program->applications, (const void *)key, sizeof key);
    *is_new = !call;
    graph_spend(&program->graph, 32);
    if (call) return call;
    call = call_new(from->site, opcode, owner, name, descriptor);
    call->choices = from->choices;
    for (uint32_t i = 0; i < call->argument_count; i++) call->arguments[i] = graph_node(&program->graph, ACCEPT_ALL);
    map_put_bytes(&program->applications, (const void *)key, sizeof key, call);
    return call;
}

typedef enum Manner {
    BY_NAME,     /* the method that the call names */
    AS_FUNCTION, /* whatever library code may call on a function that it is passed */
    AS_COMPARED, /* equals(), hashCode() and compareTo() */
} Manner;

/* What is done with each actor that reaches a node. */
typedef struct Invocation {
    const Call *from;
    Manner manner;
    const Node *arguments; /* the last also stands for all that follow */
    uint32_t argument_count;
    Node result;
    bool is_shared;
} Invocation;

static void pass_arguments(const Invocation *invocation, const Call *call, uint32_t first) {
    for (uint32_t i = first; i < call->argument_count && invocation->argument_count; i++) {
        uint32_t index = i - first < invocation->argument_count ? i - first : invocation->argument_count - 1;
        graph_flow(graph_of(call), invocation->arguments[index], call->arguments[i], FLOW_LOCAL);
    }
    graph_flow(graph_of(call), call->result, invocation->result, FLOW_LOCAL);
}

static void apply_lambda(const Invocation *invocation, const Actor *lambda) {
    const Constant *handle = lambda->implementation;
    bool is_new;
    Call *call = application(invocation->from, lambda, handle_opcode(handle), handle->member.owner, handle->member.name,
                             handle->member.descriptor, &is_new);
    uint32_t first = handle->handle_kind == HANDLE_NEW_INVOKE_SPECIAL;
    if (is_new) {
        if (first) call->arguments[0] = instance_new(call->site->program, handle->member.owner);
        for (uint32_t i = 0; i < lambda->capture_count && first + i < call->argument_count; i++)
            graph_flow(graph_of(call), lambda->captures[i], call->arguments[first + i], FLOW_LOCAL);
        link_call(call);
    }
    if (first) graph_flow(graph_of(call), call->arguments[0], invocation->result, FLOW_LOCAL);
    pass_arguments(invocation, call, first + lambda->capture_count);
}

static void apply_method(const Invocation *invocation, Token object, Procedure *method) {
    if (!method || !method->info->code || method->info->access & ACC_STATIC) return;
    bool is_new;
    Call *call = application(invocation->from, method, JVM_INVOKESPECIAL, method->type->file->name, method->info->name,
                             method->info->descriptor, &is_new);
    if (is_new) enter_procedure(call, method);
    graph_add(graph_of(call), call->arguments[0], object);
    pass_arguments(invocation, call, 1);
}

static bool is_comparison(const char *name) {
    return !strcmp(name, "equals") || !strcmp(name, "hashCode") || !strcmp(name, "compareTo");
}

/* The library's interfaces are not at hand, so any public method may be one of theirs. */
static void apply_methods(const Invocation *invocation, Token token, Type *type) {
    bool comparisons = invocation->manner == AS_COMPARED;
    for (; type && (comparisons || type->has_library_role); type = type->super) {
        for (uint32_t i = 0; i < type->file->method_count && graph_spend(graph_of(invocation->from), 1); i++) {
            const MethodInfo *method = &type->file->methods[i];
            if (method->access & ACC_PUBLIC && *method->name != '<' && is_comparison(method->name) == comparisons)
                apply_method(invocation, token, &type->procedures[i]);
        }
    }
}

static void on_actor(void *data, Token token);

/* Where an invocation stands for many calls, of the crowd or of all methods of a class, all of its kind share them. */
static const Invocation *shared_invocation(const Invocation *original, Token actor) {
    const Call *from = original->from;
    Program *program = from->site->program;
    char *key = original->manner == BY_NAME ? string_format("%s%s %s", from->name, from->descriptor, from->owner)
                                            : string_format("%d %u", original->manner, (unsigned)actor.index);
    Invocation *shared = map_get(&program->shared_invocations, key);
    if (!shared) {
        Procedure *procedure = PROGRAM_NEW(program, Procedure, 1);
        procedure_start(program, procedure, "()V", false);
        Call *call = PROGRAM_NEW(program, Call, 1);
        *call = (Call){call_site_new(program, procedure, 0),
                       from->opcode,
                       from->owner,
                       from->name,
                       from->descriptor,
                       .choices = graph_node(&program->graph, TOKEN_VARIABLE)};
        Node *arguments = PROGRAM_NEW(program, Node, original->argument_count);
        for (uint32_t i = 0; i < original->argument_count; i++) arguments[i] = graph_node(&program->graph, ACCEPT_ALL);
        shared = PROGRAM_NEW(program, Invocation, 1);
        *shared = (Invocation){
            call, original->manner, arguments, original->argument_count, graph_node(&program->graph, ACCEPT_ALL), true};
        map_put(&program->shared_invocations, key, shared);
        actor.is_inherited = false;
        graph_watch(&program->graph,
                    actor.index == CROWD ? program->graph.crowd : graph_node_with(&program->graph, actor), on_actor,
                    shared);
    }
    free(key);
    return shared;
}

static void apply_shared(const Invocation *invocation, Token actor) {
    const Invocation *shared = shared_invocation(invocation, actor);
    Graph *graph = graph_of(shared->from);
    for (uint32_t i = 0; i < shared->argument_count; i++)
        graph_flow(graph, invocation->arguments[i], shared->arguments[i], FLOW_ESCAPING);
    graph_flow(graph, shared->result, invocation->result, FLOW_LOCAL);
    graph_flow(graph, shared->from->choices, call_choices(invocation->from), FLOW_LOCAL);
    note_callee(invocation->from->site, shared->from->site->procedure);
}

static void on_actor(void *data, Token token) {
    const Invocation *invocation = data;
    if (token.kind != TOKEN_ACTOR) return;
    const Call *call = invocation->from;
    Program *program = call->site->program;
    const Actor *actor = program->graph.objects.items[token.index].actor;
    if (token.index == CROWD || (actor->type && invocation->manner != BY_NAME && !invocation->is_shared)) {
        apply_shared(invocation, token);
    } else if (!actor->type) {
        if (invocation->manner == AS_FUNCTION ||
            (invocation->manner == BY_NAME && !strcmp(actor->method_name, call->name)))
            apply_lambda(invocation, actor);
    } else if (invocation->manner != BY_NAME) {
        apply_methods(invocation, token, actor->type);
    } else if (!map_get(&program->types_by_name, call->owner)) {
        apply_method(invocation, token, program_method(program, actor->type, call->name, call->descriptor));
    }
}

static void watch_actors(Node actors, Invocation invocation) {
    Program *program = invocation.from->site->program;
    if (!(program->graph.nodes.items[actors].accepted & TOKEN_ACTOR)) return;
    invocation.arguments =
        arena_copy(&program->graph.arena, invocation.arguments, invocation.argument_count * sizeof(Node));
    graph_watch(&program->graph, actors, on_actor, arena_copy(&program->graph.arena, &invocation, sizeof invocation));
}

void call_back(const Call *call, Node functions, Node first, Node rest, Node result) {
    watch_actors(functions, (Invocation){call, AS_FUNCTION, (Node[]){first, rest}, 2, result});
}

void call_comparisons(const Call *call, Node elements, Node result) {
    watch_actors(elements, (Invocation){call, AS_COMPARED, .result = result});
}

void may_choose_at(const Call *call, Node operand, MuliChoiceKind kind, uint32_t alternatives) {
    const CallSite *site = call->site;
    if (operand < FIRST_NODE) return;
    /* Through the crowd, a method reference has no instruction of its own. */
    if (site->procedure->info)
        VECTOR_PUSH(&site->program->candidates, (Candidate){site->procedure, site->pc, operand, kind, alternatives});
    else
        graph_flow(graph_of(call), operand, call_choices(call), FLOW_LOCAL);
}

static bool is_function_call(const Call *call) {
    static const char *const methods[] = {"apply", "accept", "test", "get", "compare", "run", "call"};
    if (strncmp(call->owner, "java/util/function/", strlen("java/util/function/")) != 0 &&
        strcmp(call->owner, "java/util/Comparator") != 0 && strcmp(call->owner, "java/lang/Runnable") != 0 &&
        strcmp(call->owner, "java/util/concurrent/Callable") != 0)
        return false;
    for (size_t i = 0; i < COUNT_OF(methods); i++)
        if (!strncmp(call->name, methods[i], strlen(methods[i]))) return true;
    return false;
}

/* A function is library code only if the library made it, as Comparator.comparing() does. */
static void on_function_receiver(void *data, Token token) {
    Call *call = data;
    if (token.kind != TOKEN_CONTAINER || call->is_modelled) return;
    call->is_modelled = true;
    VECTOR_PUSH(&call->site->program->library_calls, call);
}

static bool needs_exact_class(const char *method) {
    return !strcmp(method, "getClass") || !strcmp(method, "ordinal") || !strcmp(method, "name") ||
           !strcmp(method, "toString");
}

void link_call(Call *call) {
    Program *program = call->site->program;
    Type *type = map_get(&program->types_by_name, call->owner);
    Procedure *declared = type ? program_method(program, type, call->name, call->descriptor) : NULL;
    bool is_virtual = (call->opcode == JVM_INVOKEVIRTUAL || call->opcode == JVM_INVOKEINTERFACE) &&
                      !(declared && declared->info->access & (ACC_PRIVATE | ACC_FINAL));
    if (is_virtual && (!type || type->file->access & ACC_INTERFACE))
        watch_actors(call->arguments[0],
                     (Invocation){call, BY_NAME, call->arguments + 1, call->argument_count - 1, call->result});
    Procedure *dispatcher = is_virtual && type && type->subtypes ? find_dispatcher(program, type, call) : NULL;
    if (dispatcher || declared) enter_procedure(call, dispatcher ? dispatcher : declared);
    bool has_several = dispatcher && dispatcher->callees && dispatcher->callees->next;
    if (has_several || (is_virtual && !declared && needs_exact_class(call->name)))
        may_choose_at(call, program_free_parts(program, call->arguments[0]), MULI_CHOICE_CLASS, 0);
    if (declared) return;
    if (is_virtual && is_function_call(call))
        graph_watch(&program->graph, call->arguments[0], on_function_receiver, call);
    else
        VECTOR_PUSH(&program->library_calls, call);
}

Node lambda_new(CallSite *site, const Constant *implementation, const Call *creation) {
    Program *program = site->program;
    if (implementation->handle_kind < HANDLE_INVOKE_VIRTUAL) return NODE_NONE;
    Type *type = map_get(&program->types_by_name, implementation->member.owner);
    Procedure *body =
        type ? program_method(program, type, implementation->member.name, implementation->member.descriptor) : NULL;
    if (body && !(body->info->access & ACC_SYNTHETIC)) body = NULL;
    if (body) VECTOR_PUSH(&program->lambdas, (Creation){site->procedure, body});

    Actor *lambda = PROGRAM_NEW(program, Actor, 1);
    *lambda = (Actor){NULL, creation->name, implementation, PROGRAM_NEW(program, Node, creation->argument_count),
                      creation->argument_count};
    for (uint32_t i = 0; i < lambda->capture_count; i++) {
        lambda->captures[i] = graph_node(&program->graph, ACCEPT_ALL);
        graph_flow(&program->graph, creation->arguments[i], lambda->captures[i], FLOW_ESCAPING);
        /* The body sees its captures even if no call of it is found. */
        if (body && i < body->parameter_count)
            graph_flow(&program->graph, lambda->captures[i], body->parameters[i], FLOW_INHERITED);
    }
    return graph_node_with(&program->graph, graph_object(&program->graph, lambda));
}

/* Whether library code can call an instance or keep values in it. Other objects need no token. */
static bool is_known_to_library(const Type *type) {
    for (; type; type = type->super) {
        if (type->has_library_role) return true;
        for (uint32_t i = 0; i < type->file->method_count; i++)
            if (is_comparison(type->file->methods[i].name)) return true;
    }
    return false;
}

Node instance_new(Program *program, const char *class_name) {
    Graph *graph = &program->graph;
    Type *type = map_get(&program->types_by_name, class_name);
    if (!type) return accepted_by_class(class_name) ? graph_node_with(graph, graph_object(graph, NULL)) : NODE_NONE;
    if (!type->has_instances && is_known_to_library(type)) {
        Actor *actor = PROGRAM_NEW(program, Actor, 1);
        actor->type = type;
        type->instances = graph_node_with(graph, graph_object(graph, actor));
    }
    type->has_instances = true;
    return type->instances;
}
