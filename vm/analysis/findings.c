/* Runs the analysis, and copies what the solved graph shows into findings for each source. */
#include "vm/analysis/bytecode.h"
#include "vm/analysis/contexts.h"
#include "vm/analysis/library.h"
#include "vm/analysis/merges.h"

/* Findings are written even when solving has used up the budget, so they have one of their own. */
enum { REPORT_BUDGET = 100 * 1000 * 1000 };

typedef struct Report {
    VECTOR(MuliChoicePoint) choice_points;
    VECTOR(MuliSymbol) symbols;
    VECTOR(MuliRegion) regions;
    VECTOR(MuliEntry) entries, explorables;
} Report;

struct MuliAnalysis {
    Map reports; /* by source */
    Map texts;   /* each name once */
    Arena arena;
    bool is_complete;
};

typedef struct Reporter {
    MuliAnalysis *analysis;
    Program *program;
    VECTOR(const char *) names; /* of the dependence that is being gathered */
    bool is_partial;
} Reporter;

const char *muli_choice_kind_name(MuliChoiceKind kind) {
    static const char *const names[] = {"if",        "compare", "switch", "divisor", "index", "arraySize",
                                        "enumerate", "library", "merge",  "cost",    "class"};
    return names[kind];
}

static const char *keep(Reporter *reporter, const char *text) {
    char *kept = map_get(&reporter->analysis->texts, text);
    if (!kept)
        map_put(&reporter->analysis->texts, text, kept = arena_copy(&reporter->analysis->arena, text, strlen(text)));
    return kept;
}

static Report *report_for(Reporter *reporter, const Type *type) {
    Report *report = map_get(&reporter->analysis->reports, type->source);
    if (!report) map_put(&reporter->analysis->reports, type->source, report = memory_allocate(sizeof *report));
    return report;
}

static bool is_declared_outside_search(const Variable *variable) {
    return !variable->declarer || variable->declarer->flags & (IN_MAIN | IN_INITIALISER);
}

/* Code that runs only outside searches meets their variables only in solutions, where they are concrete. */
static void gather_names(Reporter *reporter, const Procedure *viewer, Node node) {
    const GraphNode *entry = &reporter->program->graph.nodes.items[node];
    for (uint32_t i = 0; i < entry->count; i++) {
        if (entry->tokens[i].kind != TOKEN_VARIABLE) continue;
        const Variable *variable = &reporter->program->variables.items[entry->tokens[i].index];
        if (!viewer || viewer->flags & IN_SEARCH || is_declared_outside_search(variable))
            VECTOR_PUSH(&reporter->names, variable->name);
    }
    unsigned most = reporter->program->graph.most_variables;
    reporter->is_partial |= entry->variables[false] == most || entry->variables[true] == most;
}

static int compare_names(const void *left, const void *right) {
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

/* Takes the gathered names. There may be none. */
static MuliDependence take_dependence(Reporter *reporter) {
    MuliDependence dependence = {.is_partial = reporter->is_partial};
    const char **gathered = reporter->names.items;
    size_t count = reporter->names.count;
    reporter->names.count = 0;
    reporter->is_partial = false;
    if (!count) return dependence;
    qsort((void *)gathered, count, sizeof *gathered, compare_names);
    for (size_t i = 0; i < count; i++)
        if (!dependence.count || strcmp(gathered[i], gathered[dependence.count - 1]) != 0)
            gathered[dependence.count++] = keep(reporter, gathered[i]);
    dependence.names =
        arena_copy(&reporter->analysis->arena, (const void *)gathered, dependence.count * sizeof *gathered);
    return dependence;
}

static MuliAnalysisRange range_at(Reporter *reporter, const Procedure *procedure, uint32_t pc) {
    const Code *code = procedure->info->code;
    if (!graph_spend(&reporter->program->graph, code->range_count / 4)) return (MuliAnalysisRange){0};
    SourceRange range = code_range(code, pc);
    return (MuliAnalysisRange){range.line, range.column, range.end_line, range.end_column};
}

/* In a method that also runs inside searches, a variable from a parameter may belong to those calls alone. */
static bool throws_outside_search(const Program *program, const Candidate *candidate) {
    unsigned flags = candidate->procedure->flags;
    const GraphNode *entry = &program->graph.nodes.items[candidate->operand];
    for (uint32_t i = 0; flags & IN_MAIN && i < entry->count; i++) {
        Token token = entry->tokens[i];
        if (token.kind == TOKEN_VARIABLE && is_declared_outside_search(&program->variables.items[token.index]) &&
            !(flags & IN_SEARCH && token.is_inherited))
            return true;
    }
    return false;
}

static void report_choice_points(Reporter *reporter) {
    VECTOR_EACH (candidate, &reporter->program->candidates) {
        if (candidate->procedure->is_derived && !candidate->procedure->callers) continue;
        if (!(candidate->procedure->flags & UNMERGED)) continue;
        gather_names(reporter, candidate->procedure, candidate->operand);
        MuliDependence variables = take_dependence(reporter);
        if (!variables.count) continue;
        Report *report = report_for(reporter, candidate->procedure->type);
        VECTOR_PUSH(&report->choice_points, (MuliChoicePoint){range_at(reporter, candidate->procedure, candidate->pc),
                                                              candidate->kind, candidate->alternatives, variables,
                                                              throws_outside_search(reporter->program, candidate)});
    }
}

static bool is_holder_type(const char *descriptor) {
    return accepted_by(descriptor) == ACCEPT_OBJECTS;
}

static void add_symbol(Reporter *reporter, const Type *type, MuliSymbol symbol) {
    symbol.variables = take_dependence(reporter);
    if (!symbol.variables.count) return;
    symbol.name = keep(reporter, symbol.name);
    symbol.class_name = keep(reporter, type->file->name);
    if (symbol.method_name) symbol.method_name = keep(reporter, symbol.method_name);
    Report *report = report_for(reporter, type);
    VECTOR_PUSH(&report->symbols, symbol);
}

static void set_scope(MuliSymbol *symbol, const Code *code, const LocalVariable *local) {
    symbol->first_line = symbol->last_line = code_line(code, local->start ? local->start - 1U : 0);
    for (uint32_t i = 0; i < code->line_count; i++) {
        const LineNumber *line = &code->lines[i];
        if (line->start < local->start || line->start >= local->start + local->length) continue;
        if (line->line < symbol->first_line) symbol->first_line = line->line;
        if (line->line > symbol->last_line) symbol->last_line = line->line;
    }
}

static int compare_definitions(const void *left, const void *right) {
    uintptr_t one = (uintptr_t)((const Definition *)left)->local;
    uintptr_t other = (uintptr_t)((const Definition *)right)->local;
    return (one > other) - (one < other);
}

static void report_locals(Reporter *reporter) {
    Program *program = reporter->program;
    if (!program->definitions.count) return;
    qsort(program->definitions.items, program->definitions.count, sizeof(Definition), compare_definitions);
    bool is_free = false;
    VECTOR_EACH (definition, &program->definitions) {
        const LocalVariable *local = definition->local;
        gather_names(reporter, definition->procedure, definition->value);
        is_free |= definition->is_free;
        if (definition != &VECTOR_LAST(&program->definitions) && definition[1].local == local) continue;
        const MethodInfo *method = definition->procedure->info;
        MuliSymbol symbol = {local->name, .method_name = method->name, .is_free = is_free,
                             .is_holder = is_holder_type(local->descriptor)};
        if (reporter->names.count && graph_spend(&program->graph, method->code->line_count))
            set_scope(&symbol, method->code, local);
        add_symbol(reporter, definition->procedure->type, symbol);
        is_free = false;
    }
}

static MuliMethodName name_of(Reporter *reporter, const Procedure *procedure) {
    return (MuliMethodName){keep(reporter, procedure->type->file->name), keep(reporter, procedure->info->name),
                            keep(reporter, procedure->info->descriptor)};
}

static void report_members(Reporter *reporter, const Type *type) {
    for (uint32_t i = 0; i < type->file->field_count; i++) {
        const FieldInfo *field = &type->file->fields[i];
        gather_names(reporter, NULL, type->fields[i].node);
        add_symbol(reporter, type,
                   (MuliSymbol){field->name, .is_free = type->fields[i].is_free,
                                .is_holder = is_holder_type(field->descriptor)});
    }
    for (const Procedure *procedure = type->procedures; procedure < type->procedures + type->file->method_count;
         procedure++) {
        bool is_main = procedure_is_main(procedure);
        if (!is_main && !procedure_is_launchable(procedure)) continue;
        Report *report = report_for(reporter, type);
        MuliEntry entry = {name_of(reporter, procedure), code_line(procedure->info->code, 0), is_main};
        if (is_main || procedure->flags & USES_FREE)
            VECTOR_PUSH(&report->entries, entry);
        else
            VECTOR_PUSH(&report->explorables, entry);
    }
}

static void report_region(Reporter *reporter, const CallSite *search) {
    const Procedure *caller = search->procedure;
    MuliRegion region = {range_at(reporter, caller, search->pc), code_line(caller->info->code, search->pc),
                         name_of(reporter, caller)};
    const Procedure *target = search->regions && !search->regions->next ? search->regions->item : NULL;
    if (target && target->info) {
        region.target = name_of(reporter, target);
        region.is_target_launchable = procedure_is_launchable(target);
    }
    Report *report = report_for(reporter, caller->type);
    VECTOR_PUSH(&report->regions, region);
}

/* Choice points and regions both begin with their range. */
static int compare_ranges(const void *left, const void *right) {
    const MuliAnalysisRange *one = left;
    const MuliAnalysisRange *other = right;
    int64_t differences[] = {(int64_t)one->line - other->line, (int64_t)one->column - other->column,
                             (int64_t)one->end_line - other->end_line, (int64_t)one->end_column - other->end_column};
    for (size_t i = 0; i < COUNT_OF(differences); i++)
        if (differences[i]) return differences[i] < 0 ? -1 : 1;
    return 0;
}

static int compare_choice_points(const void *left, const void *right) {
    int order = compare_ranges(left, right);
    return order ? order : (int)((const MuliChoicePoint *)left)->kind - (int)((const MuliChoicePoint *)right)->kind;
}

static int compare_entries(const void *left, const void *right) {
    return (int)((const MuliEntry *)left)->line - (int)((const MuliEntry *)right)->line;
}

/* One place in the text may be several instructions: a `finally` block is copied, and so is a field's initialiser. */
static void merge_choice_points(Reporter *reporter, Report *report) {
    size_t count = 0;
    VECTOR_EACH (point, &report->choice_points) {
        MuliChoicePoint *last = count ? &report->choice_points.items[count - 1] : NULL;
        if (!last || compare_choice_points(last, point) != 0) {
            report->choice_points.items[count++] = *point;
            continue;
        }
        for (size_t i = 0; i < last->variables.count; i++) VECTOR_PUSH(&reporter->names, last->variables.names[i]);
        for (size_t i = 0; i < point->variables.count && last->variables.count < MOST_VARIABLES; i++)
            VECTOR_PUSH(&reporter->names, point->variables.names[i]);
        reporter->is_partial =
            last->variables.is_partial || point->variables.is_partial || last->variables.count >= MOST_VARIABLES;
        last->variables = take_dependence(reporter);
        last->is_outside_search |= point->is_outside_search;
        if (last->alternatives != point->alternatives) last->alternatives = 0;
    }
    report->choice_points.count = count;
}

#define SORT(vector, compare)                                                                                          \
    ((vector)->count ? qsort((vector)->items, (vector)->count, sizeof *(vector)->items, compare) : (void)0)

static void write_reports(Reporter *reporter) {
    report_choice_points(reporter);
    report_locals(reporter);
    VECTOR_EACH (type, &reporter->program->types) report_members(reporter, *type);
    VECTOR_EACH (search, &reporter->program->searches) report_region(reporter, *search);
    MAP_EACH (entry, &reporter->analysis->reports) {
        Report *report = entry->value;
        SORT(&report->choice_points, compare_choice_points);
        SORT(&report->regions, compare_ranges);
        SORT(&report->entries, compare_entries);
        SORT(&report->explorables, compare_entries);
        merge_choice_points(reporter, report);
    }
}

/* What an array or a collection shows is what it holds. A function's captures and a stream's steps are not that. */
static Node shown_value(Graph *graph, Node value, const char *descriptor) {
    if (!is_holder_type(descriptor) || value < FIRST_NODE) return value;
    Node held = graph_node(graph, ACCEPT_ALL & ~TOKEN_MARK);
    graph_flow(graph, value, held, FLOW_LOCAL);
    graph_load(graph, held, CELL_ELEMENTS, held);
    graph_load(graph, held, CELL_KEYS, held);
    return held;
}

static void look_into_holders(Program *program) {
    VECTOR_EACH (definition, &program->definitions) {
        definition->value = shown_value(&program->graph, definition->value, definition->local->descriptor);
    }
    VECTOR_EACH (type, &program->types) {
        for (uint32_t i = 0; i < (*type)->file->field_count; i++)
            (*type)->fields[i].node =
                shown_value(&program->graph, (*type)->fields[i].node, (*type)->file->fields[i].descriptor);
    }
}

/* Solving finds further calls: of the library through method references, and of what a merge runs. */
static void solve(Program *program) {
    do {
        for (size_t i = 0; i < program->library_calls.count && program->graph.budget > 0; i++)
            model_library_call(program->library_calls.items[i]);
        program->library_calls.count = 0;
        graph_solve(&program->graph);
    } while (program->library_calls.count || merges_connect(program));
}

MuliAnalysis *muli_analyse(const MuliAnalysisInput *input) {
    Program program;
    program_start(&program, input);
    VECTOR_EACH (type, &program.types) {
        for (uint32_t i = 0; i < (*type)->file->method_count; i++) analyse_code(&program, &(*type)->procedures[i]);
    }
    look_into_holders(&program);
    solve(&program);
    find_contexts(&program);

    MuliAnalysis *analysis = memory_allocate(sizeof *analysis);
    analysis->is_complete = program.graph.budget > 0;
    program.graph.budget = REPORT_BUDGET;
    Reporter reporter = {analysis, &program};
    write_reports(&reporter);
    analysis->is_complete &= program.graph.budget > 0;
    VECTOR_FREE(&reporter.names);
    program_free(&program);
    return analysis;
}

static void free_report(void *value) {
    Report *report = value;
    VECTOR_FREE(&report->choice_points);
    VECTOR_FREE(&report->symbols);
    VECTOR_FREE(&report->regions);
    VECTOR_FREE(&report->entries);
    VECTOR_FREE(&report->explorables);
    free(report);
}

void muli_analysis_free(MuliAnalysis *analysis) {
    if (!analysis) return;
    map_free(&analysis->reports, free_report);
    map_free(&analysis->texts, NULL);
    arena_free(&analysis->arena);
    free(analysis);
}

MuliFindings muli_analysis_findings(const MuliAnalysis *analysis, const char *source) {
    const Report *report = map_get(&analysis->reports, source);
    if (!report) return (MuliFindings){0};
    return (MuliFindings){report->choice_points.items, report->symbols.items,       report->regions.items,
                          report->entries.items,       report->choice_points.count, report->symbols.count,
                          report->regions.count,       report->entries.count,       report->explorables.items,
                          report->explorables.count};
}

bool muli_analysis_is_complete(const MuliAnalysis *analysis) {
    return analysis->is_complete;
}
