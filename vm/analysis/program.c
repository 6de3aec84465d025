/* The program's classes, and the look-up of their members. A damaged project may have cycles among its supertypes. */
#include "vm/analysis/program.h"

MuliAnalysisClass *muli_analysis_class_new(const void *bytes, size_t length, const char *source, char **error) {
    ClassFile *file = classfile_parse(bytes, length, error);
    if (!file || !classfile_verify(file, error)) {
        classfile_free(file);
        return NULL;
    }
    MuliAnalysisClass *parsed = ARENA_ARRAY(file->arena, MuliAnalysisClass, 1);
    *parsed = (MuliAnalysisClass){file, arena_copy(file->arena, source, strlen(source))};
    return parsed;
}

void muli_analysis_class_free(MuliAnalysisClass *parsed) {
    if (parsed) classfile_free(parsed->file);
}

void link_add(Program *program, Link **list, void *item) {
    Link *link = PROGRAM_NEW(program, Link, 1);
    *link = (Link){*list, item};
    *list = link;
}

static unsigned accepted_by_name(const char *name, size_t length) {
    static const struct {
        const char *name;
        unsigned accepted;
    } special[] = {
        {"String", ACCEPT_VARIABLES},  {"Object", ACCEPT_ALL},
        {"Integer", ACCEPT_VARIABLES}, {"CharSequence", ACCEPT_ALL},
        {"Boolean", ACCEPT_VARIABLES}, {"Long", ACCEPT_VARIABLES},
        {"Double", ACCEPT_VARIABLES},  {"Character", ACCEPT_VARIABLES},
        {"Float", ACCEPT_VARIABLES},   {"Short", ACCEPT_VARIABLES},
        {"Byte", ACCEPT_VARIABLES},    {"Comparable", ACCEPT_ALL},
        {"Number", ACCEPT_ALL},        {"Class", 0},
    };
    size_t package = strlen("java/lang/");
    if (length <= package || strncmp(name, "java/", strlen("java/")) != 0) return ACCEPT_OBJECTS;
    if (strncmp(name, "java/lang/", package) != 0)
        return strncmp(name, "java/io/Serializable", length) ? ACCEPT_OBJECTS : ACCEPT_ALL;
    for (size_t i = 0; i < COUNT_OF(special); i++)
        if (!strncmp(special[i].name, name + package, length - package) && !special[i].name[length - package])
            return special[i].accepted;
    return ACCEPT_OBJECTS;
}

unsigned accepted_by_class(const char *name) {
    return accepted_by_name(name, strlen(name));
}

unsigned accepted_by(const char *descriptor) {
    if (*descriptor == 'L') return accepted_by_name(descriptor + 1, strcspn(descriptor + 1, ";"));
    return *descriptor == 'V' ? 0 : *descriptor == '[' ? ACCEPT_OBJECTS : ACCEPT_VARIABLES;
}

Node program_declare(Program *program, Procedure *declarer, const char *name) {
    if (declarer) declarer->flags |= USES_FREE;
    VECTOR_PUSH(&program->variables, (Variable){name, declarer});
    Node node = graph_node(&program->graph, ACCEPT_VARIABLES);
    graph_add(&program->graph, node, (Token){TOKEN_VARIABLE, false, (uint32_t)program->variables.count - 1});
    return node;
}

Node program_declare_reference(Program *program, Procedure *declarer, const char *name) {
    Graph *graph = &program->graph;
    Token object = graph_object(graph, NULL);
    Node node = graph_node_with(graph, object);
    graph_flow(graph, program_declare(program, declarer, name), node, FLOW_LOCAL);
    for (Cell cell = 0; cell < CELL_COUNT; cell++)
        if (cell != CELL_HELD) graph_flow(graph, node, graph_cell(graph, object, cell), FLOW_ESCAPING);
    return node;
}

Node program_free_parts(Program *program, Node objects) {
    if (!program->has_free_references || objects < FIRST_NODE) return NODE_NONE;
    Node parts = graph_node(&program->graph, ACCEPT_ALL);
    graph_load(&program->graph, objects, CELL_FREE, parts);
    return parts;
}

void procedure_start(Program *program, Procedure *procedure, const char *descriptor, bool has_receiver) {
    Graph *graph = &program->graph;
    procedure->parameters = PROGRAM_NEW(program, Node, has_receiver + descriptor_parameter_count(descriptor));
    if (has_receiver) procedure->parameters[procedure->parameter_count++] = graph_node(graph, ACCEPT_OBJECTS);
    for (const char *type = descriptor + 1; *type != ')'; type = descriptor_skip(type))
        procedure->parameters[procedure->parameter_count++] = graph_node(graph, accepted_by(type));
    procedure->result = graph_node(graph, accepted_by(descriptor_result(descriptor)));
    for (uint32_t i = 0; procedure->result && i < procedure->parameter_count; i++)
        graph_add(graph, procedure->parameters[i], (Token){TOKEN_MARK, false, i * MARK_FORMS + MARK_ITSELF});
    VECTOR_PUSH(&program->procedures, procedure);
}

static bool declares_free_reference(const ClassFile *file) {
    for (uint32_t i = 1; i < file->constant_count; i++)
        if (file->constants[i].tag == CONSTANT_UTF8 && !strcmp(file->constants[i].text, "newReference")) return true;
    return false;
}

static void add_type(Program *program, const MuliAnalysisClass *parsed) {
    const ClassFile *file = parsed->file;
    if (map_get(&program->types_by_name, file->name) || program->graph.budget <= 0) return;
    Type *type = PROGRAM_NEW(program, Type, 1);
    *type = (Type){file, parsed->source, .fields = PROGRAM_NEW(program, FieldState, file->field_count),
                   .procedures = PROGRAM_NEW(program, Procedure, file->method_count)};
    for (uint32_t i = 0; i < file->field_count; i++) {
        const FieldInfo *field = &file->fields[i];
        type->fields[i] = field->is_free ? (FieldState){program_declare(program, NULL, field->name), true}
                                         : (FieldState){graph_node(&program->graph, accepted_by(field->descriptor))};
    }
    for (uint32_t i = 0; i < file->method_count; i++) {
        const MethodInfo *method = &file->methods[i];
        type->procedures[i] = (Procedure){type, method};
        procedure_start(program, &type->procedures[i], method->descriptor, !(method->access & ACC_STATIC));
    }
    program->has_free_references |= declares_free_reference(file);
    map_put(&program->types_by_name, file->name, type);
    VECTOR_PUSH(&program->types, type);
}

static bool gives_no_role(const char *library_type) {
    static const char *const names[] = {"java/lang/Object",     "java/lang/Record",    "java/lang/Enum",
                                        "java/lang/Comparable", "java/lang/Cloneable", "java/io/Serializable"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (!strcmp(library_type, names[i])) return true;
    return false;
}

static void link_supertypes(Program *program, Type *type) {
    Type *super = type->file->super_name ? map_get(&program->types_by_name, type->file->super_name) : NULL;
    const Type *ancestor = super;
    while (ancestor && ancestor != type && graph_spend(&program->graph, 1)) ancestor = ancestor->super;
    if (super && !ancestor) {
        type->super = super;
        link_add(program, &super->subtypes, type);
    }
    type->has_library_role = !super && type->file->super_name && !gives_no_role(type->file->super_name);
    for (uint32_t i = 0; i < type->file->interface_count; i++) {
        Type *interface = map_get(&program->types_by_name, type->file->interfaces[i]);
        type->has_library_role |= !interface && !gives_no_role(type->file->interfaces[i]);
        if (interface) link_add(program, &interface->subtypes, type);
    }
}

/* A subclass may be the one that implements the library's methods. */
static void pass_on_roles(Program *program) {
    program->walk.count = 0;
    VECTOR_EACH (type, &program->types) {
        if ((*type)->has_library_role) VECTOR_PUSH(&program->walk, *type);
    }
    while (program->walk.count) {
        for (const Link *link = VECTOR_POP(&program->walk)->subtypes; link; link = link->next) {
            Type *subtype = link->item;
            if (!subtype->has_library_role) VECTOR_PUSH(&program->walk, subtype);
            subtype->has_library_role = true;
        }
    }
}

static void mark_launched(Program *program, const MuliMethodName *name) {
    Type *type = map_get(&program->types_by_name, name->class_name);
    for (uint32_t i = 0; type && i < type->file->method_count; i++) {
        const MethodInfo *method = &type->file->methods[i];
        if (!strcmp(method->name, name->name) && (!name->descriptor || !strcmp(method->descriptor, name->descriptor)))
            type->procedures[i].is_launched = true;
    }
}

void program_start(Program *program, const MuliAnalysisInput *input) {
    *program = (Program){0};
    size_t method_count = 0;
    for (size_t i = 0; i < input->class_count; i++) method_count += input->classes[i]->file->method_count;
    graph_start(&program->graph, method_count);
    for (size_t i = 0; i < input->class_count; i++) add_type(program, input->classes[i]);
    VECTOR_EACH (type, &program->types) link_supertypes(program, *type);
    pass_on_roles(program);
    for (size_t i = 0; i < input->launched_count; i++) mark_launched(program, &input->launched[i]);
}

void program_free(Program *program) {
    graph_free(&program->graph);
    map_free(&program->types_by_name, NULL);
    map_free(&program->dispatchers, NULL);
    map_free(&program->applications, NULL);
    map_free(&program->shared_invocations, NULL);
    map_free(&program->behaviours, NULL);
    VECTOR_FREE(&program->types);
    VECTOR_FREE(&program->walk);
    VECTOR_FREE(&program->procedures);
    VECTOR_FREE(&program->variables);
    VECTOR_FREE(&program->candidates);
    VECTOR_FREE(&program->definitions);
    VECTOR_FREE(&program->searches);
    VECTOR_FREE(&program->lambdas);
    VECTOR_FREE(&program->merges);
    map_free(&program->merged_flows, NULL);
    VECTOR_FREE(&program->library_calls);
}

/* Lists in Program.walk the type, its superclasses, and then their interfaces, nearest first. */
static void list_supertypes(Program *program, Type *type) {
    program->walk.count = 0;
    program->visits++;
    for (; type; type = type->super) VECTOR_PUSH(&program->walk, type);
    for (size_t next = 0; next < program->walk.count; next++) {
        const ClassFile *file = program->walk.items[next]->file;
        graph_spend(&program->graph, 1 + 4 * file->interface_count + (file->method_count + file->field_count) / 4);
        for (uint32_t i = 0; i < file->interface_count; i++) {
            Type *interface = map_get(&program->types_by_name, file->interfaces[i]);
            if (!interface || interface->visit == program->visits) continue;
            interface->visit = program->visits;
            VECTOR_PUSH(&program->walk, interface);
        }
    }
}

FieldState *program_field(Program *program, const Constant *field) {
    list_supertypes(program, map_get(&program->types_by_name, field->member.owner));
    VECTOR_EACH (type, &program->walk) {
        for (uint32_t i = 0; i < (*type)->file->field_count; i++)
            if (!strcmp((*type)->file->fields[i].name, field->member.name)) return &(*type)->fields[i];
    }
    return NULL;
}

Procedure *program_method(Program *program, Type *type, const char *name, const char *descriptor) {
    list_supertypes(program, type);
    Procedure *without_code = NULL;
    VECTOR_EACH (super, &program->walk) {
        for (uint32_t i = 0; i < (*super)->file->method_count; i++) {
            const MethodInfo *method = &(*super)->file->methods[i];
            if (strcmp(method->name, name) != 0 || strcmp(method->descriptor, descriptor) != 0) continue;
            if (method->code) return &(*super)->procedures[i];
            if (!without_code) without_code = &(*super)->procedures[i];
        }
    }
    return without_code;
}

const char *program_library_class(const Program *program, const char *name) {
    const Type *type = map_get(&program->types_by_name, name);
    if (!type) return name;
    while (type->super) type = type->super;
    return type->file->super_name ? type->file->super_name : name;
}
