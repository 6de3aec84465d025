/* Binding breakpoints to places, and arming the hooks there. Code without a breakpoint pays one test for each hook. */
#include "vm/inspect/debugger.h"

/* "a.Coins.pair(int, long)" taken apart. */
typedef struct FunctionName {
    const char *class_name, *method, *parameters; /* the first and the last may be NULL */
} FunctionName;

static const char *without_spaces(const char *text) {
    char *copy = gc_string(text, strlen(text)), *end = copy;
    for (; *text; text++) {
        if (*text != ' ') *end++ = *text;
    }
    *end = '\0';
    return copy;
}

static FunctionName function_name(const char *given) {
    const char *text = without_spaces(given), *open = strchr(text, '(');
    FunctionName name = {.parameters = open ? gc_string(open + 1, strcspn(open + 1, ")")) : NULL};
    const char *end = open ? open : text + strlen(text), *start = end;
    while (start > text && !strchr(".:#", start[-1])) start--;
    name.method = gc_string(start, (size_t)(end - start));
    while (start > text && strchr(".:#", start[-1])) start--;
    if (start > text) name.class_name = gc_string(text, (size_t)(start - text));
    return name;
}

static bool is_named(FunctionName name, const ClassFile *file, const MethodInfo *method) {
    if (!method->code || method_is_generated(method)) return false;
    if (name.parameters && strcmp(name.parameters, without_spaces(parameter_list(method->descriptor))) != 0)
        return false;
    bool is_constructor = strcmp(method->name, "<init>") == 0;
    if (is_constructor && class_name_ends_with(file->name, name.method)) return true;
    return (strcmp(method->name, name.method) == 0 || (is_constructor && strcmp(name.method, "new") == 0)) &&
           (!name.class_name || class_name_ends_with(file->name, name.class_name));
}

/* Any dot may part a package from a class, or a class from one inside it. */
static void read_named_class(Sources *sources, const char *class_name) {
    char *name = gc_string(class_name, strlen(class_name));
    for (char *dot = name; (dot = strchr(dot, '.'));) *dot = '/';
    for (char *slash; !sources_add_class(sources, name) && (slash = strrchr(name, '/'));) *slash = '$';
}

static const char *bind_function(MuliDebugger *debugger, Breakpoint *breakpoint) {
    FunctionName name = function_name(breakpoint->function);
    if (name.class_name) read_named_class(&debugger->sources, name.class_name);
    VECTOR_EACH (file, &debugger->sources.files) {
        for (const MethodInfo *method = (*file)->methods; method < (*file)->methods + (*file)->method_count; method++) {
            if (is_named(name, *file, method))
                GC_PUSH(&breakpoint->places,
                        (Place){*file, method, .kind = PLACE_ENTRY, .range = statement_range(method->code, 0)});
        }
    }
    breakpoint->binding.is_pending = !breakpoint->places.count;
    if (breakpoint->places.count) return NULL;
    return gc_format("the program has no method %s so far; library methods take no breakpoints", breakpoint->function);
}

/* The innermost method whose braces are around a line. */
static const MethodInfo *method_around(const Source *source, uint32_t line) {
    const MethodInfo *found = NULL;
    SourceRange best = {.end_line = UINT32_MAX};
    VECTOR_EACH (file, &source->files) {
        for (const MethodInfo *method = (*file)->methods; method < (*file)->methods + (*file)->method_count; method++) {
            if (!method->code || method_is_generated(method)) continue;
            SourceRange extent = method_extent(method->code);
            if (line < extent.line || line > extent.end_line ||
                extent.end_line - extent.line >= best.end_line - best.line)
                continue;
            found = method;
            best = extent;
        }
    }
    return found;
}

static bool covers(SourceRange range, uint32_t column) {
    return range.column && range.column <= column && (range.end_line != range.line || column < range.end_column);
}

static uint32_t width(SourceRange range) {
    return range.end_line == range.line ? range.end_column - range.column : UINT32_MAX;
}

/* The narrowest place that begins at a column, or else is around it, or else the next one. */
static const Place *place_at_column(Places places, uint32_t column) {
    const Place *best = NULL;
    VECTOR_EACH (place, &places) {
        if (!covers(place->range, column)) continue;
        bool is_tie = best && best->range.column == place->range.column;
        if (!is_tie ||
            (best->is_indirect != place->is_indirect ? best->is_indirect : width(place->range) < width(best->range)))
            best = place;
    }
    for (size_t i = 0; i < places.count && !best; i++) {
        if (places.items[i].range.column > column) best = &places.items[i];
    }
    return best ? best : &VECTOR_LAST(&places);
}

static bool is_same_stretch(SourceRange range, SourceRange other) {
    return range.column == other.column && width(range) == width(other);
}

static void bind_among(Breakpoint *breakpoint, uint32_t line, uint32_t column) {
    Places all = places_on(breakpoint->source, line, line), fitting = {0};
    VECTOR_EACH (place, &all) {
        if ((place->kind == PLACE_CHOICE) == breakpoint->is_choice) GC_PUSH(&fitting, *place);
    }
    const Place *chosen = column && fitting.count ? place_at_column(fitting, column) : NULL;
    /* One condition can stand in the code several times: in a finally clause, or as a comparison and its branch. */
    VECTOR_EACH (place, &fitting) {
        if (chosen ? is_same_stretch(place->range, chosen->range) : breakpoint->is_choice || place->begins_line)
            GC_PUSH(&breakpoint->places, *place);
    }
}

static const char *bind_line(Breakpoint *breakpoint) {
    const Source *source = breakpoint->source;
    bind_among(breakpoint, breakpoint->line, breakpoint->column);
    const MethodInfo *around = breakpoint->places.count ? NULL : method_around(source, breakpoint->line);
    uint32_t last = around && !breakpoint->is_choice ? method_extent(around->code).end_line : 0;
    for (uint32_t line = breakpoint->line + 1; line <= last && !breakpoint->places.count; line++)
        bind_among(breakpoint, line, 0);
    if (breakpoint->places.count) return NULL;
    breakpoint->binding.is_pending = !source->is_complete && !around;
    if (!source->files.count) return gc_format("no class of the program comes from %s so far", source->name);
    if (breakpoint->is_choice)
        return gc_format(
            "nothing on line %u can make a choice: it has no condition, switch, index, division, call or reference",
            breakpoint->line);
    return gc_format("there is no code on line %u", breakpoint->line);
}

static const Place *main_place(const Breakpoint *breakpoint) {
    VECTOR_EACH (place, &breakpoint->places) {
        if (!place->is_indirect) return place;
    }
    return breakpoint->places.items;
}

static void bind(MuliDebugger *debugger, Breakpoint *breakpoint) {
    breakpoint->places = (Places){0};
    MuliBinding *binding = &breakpoint->binding;
    *binding = (MuliBinding){.is_choice = breakpoint->is_choice, .message = breakpoint->problem};
    if (!binding->message)
        binding->message = breakpoint->source ? bind_line(breakpoint) : bind_function(debugger, breakpoint);
    binding->is_bound = !binding->message;
    if (binding->is_bound)
        binding->location = range_location(main_place(breakpoint)->file, main_place(breakpoint)->range);
}

static bool is_wanted(const MuliDebugger *debugger, const Method *method, const Instruction *hook, bool follows_entry) {
    /* The locals of main stay on show when the program has ended. */
    if (hook->a & HOOK_RETURN && strcmp(method->name, "main") == 0) return true;
    bool is_entry = hook->a & HOOK_ENTRY || follows_entry;
    VECTOR_EACH (breakpoint, &debugger->breakpoints) {
        VECTOR_EACH (place, &(*breakpoint)->places) {
            bool fits = place->kind == PLACE_ENTRY
                            ? is_entry
                            : place->kind == PLACE_STATEMENT && hook->a & (HOOK_LINE | HOOK_STATEMENT);
            if (fits && place_is_at(place, method, hook->pc)) return true;
        }
    }
    return false;
}

static void arm(const MuliDebugger *debugger, Method *method) {
    bool follows_entry = false;
    for (uint32_t i = 0; i < method->instruction_count; i++) {
        Instruction *hook = &method->instructions[i];
        bool is_hook = instruction_is_hook(hook);
        if (is_hook) hook->b = is_wanted(debugger, method, hook, follows_entry);
        /* Whoever is told of the entry must be told of the hook after it too. */
        if (is_hook && follows_entry) hook->b |= hook[-1].b;
        follows_entry = is_hook && hook->a & HOOK_ENTRY;
    }
}

static void arm_all(const MuliDebugger *debugger) {
    VECTOR_EACH (class, &debugger->vm->classes) {
        for (uint32_t i = 0; (*class)->origin == ORIGIN_PROGRAM && i < (*class)->method_count; i++)
            arm(debugger, &(*class)->methods[i]);
    }
}

static void bind_again(MuliDebugger *debugger) {
    VECTOR_EACH (each, &debugger->breakpoints) {
        Breakpoint *breakpoint = *each;
        bool was_bound = breakpoint->binding.is_bound;
        bind(debugger, breakpoint);
        if (!was_bound && breakpoint->binding.is_bound && debugger->listener.bound)
            debugger->listener.bound(debugger->listener.context, breakpoint->id, &breakpoint->binding.location);
    }
}

void breakpoints_notice(void *context, Method *translated) {
    MuliDebugger *debugger = context;
    if (sources_add_class(&debugger->sources, translated->owner->name)) bind_again(debugger);
    arm(debugger, translated);
}

static Breakpoint *breakpoint_new(const MuliDebugger *debugger, Source *source, const MuliBreakpoint *given) {
    Breakpoint *breakpoint = gc_allocate(sizeof *breakpoint);
    const char *function = given->function ? given->function : "";
    *breakpoint = (Breakpoint){given->id, given->line, given->column, .function = gc_string(function, strlen(function)),
                               .source = source};
    breakpoint->problem =
        trigger_parse(&breakpoint->trigger, given->condition, given->hit_condition, given->log_message);
    breakpoint->is_choice =
        source && (given->is_choice || expression_mentions(breakpoint->trigger.condition, "$choice"));
    VECTOR_EACH (old, &debugger->breakpoints) {
        if ((*old)->id == given->id) breakpoint->trigger.hits = (*old)->trigger.hits;
    }
    return breakpoint;
}

void muli_set_breakpoints(MuliDebugger *debugger, const MuliSource *given, const MuliBreakpoint *breakpoints,
                          size_t count, MuliBinding *bindings) {
    size_t known_files = debugger->sources.files.count;
    Source *source = given ? sources_add(&debugger->sources, given) : NULL;
    __typeof__(debugger->breakpoints) next = {0};
    for (size_t i = 0; i < count; i++) {
        GC_PUSH(&next, breakpoint_new(debugger, source, &breakpoints[i]));
        bind(debugger, VECTOR_LAST(&next));
    }
    VECTOR_EACH (old, &debugger->breakpoints) {
        if ((*old)->source == source)
            trigger_free(&(*old)->trigger);
        else
            GC_PUSH(&next, *old);
    }
    debugger->breakpoints = next;
    if (debugger->sources.files.count > known_files) bind_again(debugger);
    for (size_t i = 0; i < count; i++) bindings[i] = next.items[i]->binding;
    arm_all(debugger);
}

MuliPlace *muli_breakpoint_places(MuliDebugger *debugger, const MuliSource *source, uint32_t line, uint32_t end_line,
                                  size_t *count) {
    size_t known_files = debugger->sources.files.count;
    Places places = places_on(sources_add(&debugger->sources, source), line, end_line);
    if (debugger->sources.files.count > known_files) bind_again(debugger);
    MuliPlace *result = memory_allocate((places.count + 1) * sizeof *result);
    const Place *last = NULL;
    *count = 0;
    VECTOR_EACH (place, &places) {
        bool is_repeated = last && last->range.line == place->range.line && last->range.column == place->range.column;
        if (place->is_indirect || is_repeated) continue;
        result[(*count)++] = (MuliPlace){range_location(place->file, place->range), place->kind == PLACE_CHOICE};
        last = place;
    }
    return result;
}

bool muli_set_filter(MuliDebugger *debugger, MuliFilter which, bool is_on, const char *condition, char **error) {
    Filter *filter = &debugger->filters[which];
    trigger_free(&filter->trigger);
    const char *problem = trigger_parse(&filter->trigger, is_on ? condition : NULL, NULL, NULL);
    filter->is_on = is_on && !problem;
    filter->has_complained = false;
    if (problem) *error = string_copy(problem);
    return !problem;
}
