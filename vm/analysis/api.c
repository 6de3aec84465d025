#include "vm/analysis/api.h"

#include "base/buffer.h"
#include "vm/analysis/calls.h"

static void call_enumerate(Call *call) {
    bool is_array = call->descriptor[1] == '[';
    may_choose_at(call, is_array ? graph_reach(graph_of(call), call->arguments[0]) : call->arguments[0],
                  MULI_CHOICE_ENUMERATE, is_array ? 0 : 2);
}

static void call_label(Call *call) {
    graph_flow(graph_of(call), graph_filter(graph_of(call), call->arguments[0], ACCEPT_OBJECTS), call->result,
               FLOW_LOCAL);
}

/* The variable is called after the method until the scan of the code sees where it is kept. */
static void call_between(Call *call) {
    graph_flow(graph_of(call), program_declare(call->site->program, call->site->procedure, call->name), call->result,
               FLOW_LOCAL);
}

static void call_ints(Call *call) {
    Graph *graph = graph_of(call);
    Token array = graph_object(graph, NULL);
    graph_add(graph, call->result, array);
    graph_flow(graph, program_declare(call->site->program, call->site->procedure, call->name),
               graph_cell(graph, array, CELL_ELEMENTS), FLOW_ESCAPING);
    may_choose_at(call, call->arguments[0], MULI_CHOICE_ARRAY_SIZE, 0);
}

static void call_optimise(Call *call) {
    may_choose_at(call, call->arguments[0], MULI_CHOICE_COST, 2);
}

static void call_merge(Call *call) {
    static const char *const suppliers[][3] = {{"java/util/function/BooleanSupplier", "getAsBoolean", "()Z"},
                                               {"java/util/function/IntSupplier", "getAsInt", "()I"},
                                               {"java/util/function/LongSupplier", "getAsLong", "()J"},
                                               {"java/util/function/DoubleSupplier", "getAsDouble", "()D"}};
    Program *program = call->site->program;
    Graph *graph = graph_of(call);
    size_t kind = 0;
    while (kind + 1 < COUNT_OF(suppliers) && !strstr(call->descriptor, suppliers[kind][0])) kind++;
    if (call->site->merges) return;
    Merge merge = {call_site_new(program, call->site->procedure, call->site->pc), graph_node(graph, TOKEN_VARIABLE),
                   graph_node(graph, TOKEN_VARIABLE)};
    merge.site->merges = true;
    merge.site->choices = merge.branches;
    VECTOR_PUSH(&program->merges, merge);
    Call *body = call_new(merge.site, JVM_INVOKEINTERFACE, suppliers[kind][0], suppliers[kind][1], suppliers[kind][2]);
    body->arguments[0] = call->arguments[0];
    link_call(body);
    graph_flow(graph, graph_join(graph, body->result, merge.branches), call->result, FLOW_LOCAL);
    may_choose_at(call, merge.exceptions, MULI_CHOICE_MERGE, 2);
}

static void call_search(Call *call) {
    CallSite *site = call->site;
    if (site->starts_search || !site->procedure->info) return;
    CallSite *search = call_site_new(site->program, site->procedure, site->pc);
    search->starts_search = true;
    VECTOR_PUSH(&site->program->searches, search);
    Call *region = call_new(search, JVM_INVOKEINTERFACE, "java/util/function/Supplier", "get", "()Ljava/lang/Object;");
    region->arguments[0] = call->arguments[0];
    link_call(region);
}

void model_api_call(Call *call) {
    static const struct {
        const char *name;
        void (*model)(Call *call);
    } methods[] = {{"enumerate", call_enumerate}, {"label", call_label},       {"between", call_between},
                   {"ints", call_ints},           {"minimize", call_optimise}, {"maximize", call_optimise},
                   {"merge", call_merge},         {"require", call_merge}};
    if (!call->argument_count) return;
    if (strstr(call->descriptor, "(Ljava/util/function/Supplier;")) call_search(call);
    for (size_t i = 0; i < COUNT_OF(methods); i++)
        if (!strcmp(call->name, methods[i].name)) methods[i].model(call);
}

/* A free record is made by its canonical constructor, from free components. */
static void construct_record(CallSite *site, const ClassFile *file, Node reference) {
    Buffer descriptor = {0};
    buffer_add(&descriptor, "(");
    for (uint32_t i = 0; i < file->field_count; i++)
        if (!(file->fields[i].access & ACC_STATIC)) buffer_add(&descriptor, file->fields[i].descriptor);
    buffer_add(&descriptor, ")V");
    Procedure *constructor =
        program_method(site->program, map_get(&site->program->types_by_name, file->name), "<init>", descriptor.data);
    buffer_free(&descriptor);
    if (!constructor) return;
    Call *call = call_new(site, JVM_INVOKESPECIAL, file->name, "<init>", constructor->info->descriptor);
    for (uint32_t i = 1; i < call->argument_count; i++) call->arguments[i] = reference;
    link_call(call);
}

typedef VECTOR(const Type *) Types;

static void add_type_once(Types *types, const Type *type) {
    VECTOR_EACH (known, types) {
        if (*known == type) return;
    }
    if (type) VECTOR_PUSH(types, type);
}

static void add_types_in(const Program *program, const char *signature, Types *types) {
    for (const char *name = signature; (name = strchr(name, 'L'));) {
        size_t length = strcspn(++name, "<;");
        add_type_once(types, map_get_bytes(&program->types_by_name, name, length));
        name += length;
    }
}

Node model_free_reference(CallSite *site, const char *name, const char *signature) {
    Program *program = site->program;
    Node reference = program_declare_reference(program, site->procedure, name);
    Types parts = {0};
    add_types_in(program, signature, &parts);
    for (size_t i = 0;
         i < parts.count && graph_spend(&program->graph, parts.count * (1 + parts.items[i]->file->field_count)); i++) {
        const Type *type = parts.items[i];
        const ClassFile *file = type->file;
        if (file->super_name && !strcmp(file->super_name, "java/lang/Record")) construct_record(site, file, reference);
        for (const Link *link = type->subtypes; link; link = link->next) add_type_once(&parts, link->item);
        for (uint32_t j = 0; j < file->field_count; j++)
            if (!(file->fields[j].access & ACC_STATIC)) add_types_in(program, file->fields[j].descriptor, &parts);
    }
    VECTOR_FREE(&parts);
    return reference;
}
