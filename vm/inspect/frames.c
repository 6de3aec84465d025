/* The stack on show: the frames of the innermost search, a border, those of its reader, and so on outwards.
 * Frames are frozen before they are shown, so running code in a sandbox leaves them alone. */
#include "vm/explain/names.h"
#include "vm/inspect/debugger.h"
#include "vm/inspect/display.h"
#include "vm/runtime/text/describe.h"

enum { MOST_CAUSES = 32 };

static const Frozen *present_frames(MuliDebugger *debugger) {
    const Frozen *frames = stack_freeze(debugger->vm);
    /* The interpreter expects its top frame to be live. */
    stack_top(&debugger->vm->stack);
    bool has_ended = !debugger->engine->machine.search && engine_is_over(debugger->engine);
    return has_ended && !walk_to_program(frozen_walk(frames)).method ? debugger->last_frames : frames;
}

Scope frame_scope(MuliDebugger *debugger, const Activation *frame) {
    const Machine *machine = &debugger->engine->machine;
    return (Scope){.vm = debugger->vm,
                   .sources = &debugger->sources,
                   .site = frame ? frame->site : (Site){0},
                   .slots = frame ? frame->slots : NULL,
                   .search = machine->search,
                   .node = machine->search ? machine->node : NULL,
                   .is_at_end = machine->errand == ERRAND_VISIT,
                   .thrown = debugger->view.thrown};
}

/* Where there is no frame of the program, the place of the search still gives a class for names. */
static Site fallback_site(const MuliDebugger *debugger) {
    const Search *search = debugger->engine->machine.search;
    if (!search) search = debugger->last_search;
    return search ? search_site(search) : (Site){0};
}

Scope present_scope(MuliDebugger *debugger) {
    const Frozen *frame = present_frames(debugger);
    while (frame && !frame_is_written(frame->method)) frame = frame->caller;
    Activation top = {.site = frame ? (Site){frame->method, frame->ip->pc} : fallback_site(debugger),
                      .slots = frame ? frame->slots : NULL};
    return frame_scope(debugger, &top);
}

/* Library frames only tell something between two of the program's own. */
static void add_frames(View *view, const Frozen *frames) {
    size_t first = view->frames.count, end = first;
    for (; frames; frames = frames->caller) {
        Activation frame = {MULI_FRAME_PROGRAM, {frames->method, frames->ip->pc}, frames->slots};
        const NativeEntry *native = frames->method->native;
        if (frame_is_written(frames->method)) {
            GC_PUSH(&view->frames, frame);
            end = view->frames.count;
        } else if (end > first && frames->method->owner->origin == ORIGIN_JDK &&
                   !(native && native->flags & NATIVE_HIDDEN)) {
            frame.kind = MULI_FRAME_LIBRARY;
            if (native || !frames->method->code) frame.slots = NULL;
            GC_PUSH(&view->frames, frame);
        }
    }
    view->frames.count = end;
}

static bool is_at_branch(const MuliDebugger *debugger) {
    const Machine *machine = &debugger->engine->machine;
    if (machine->errand == ERRAND_VISIT) return machine->node->kind <= MULI_CHOICE || !machine->node->leaf;
    return decision_is_pending(debugger->vm->decision);
}

static void build_frames(MuliDebugger *debugger) {
    View *view = &debugger->view;
    const Machine *machine = &debugger->engine->machine;
    if (view->has_frames) return;
    view->has_frames = true;
    const Frozen *frames = present_frames(debugger);
    names_learn_here(debugger->engine, frames);
    add_frames(view, frames);
    if (view->frames.count)
        view->frames.items[0].is_at_branch = is_at_branch(debugger);
    else if (fallback_site(debugger).method)
        GC_PUSH(&view->frames, (Activation){MULI_FRAME_PROGRAM, fallback_site(debugger)});
    Activation border = {MULI_FRAME_SEARCH, .search = machine->search, .node = machine->node};
    for (const Reader *reader = machine->reader; reader; reader = reader->outer) {
        GC_PUSH(&view->frames, border);
        add_frames(view, reader->context.state.frames);
        border.search = reader->search;
        border.node = reader->node;
    }
}

static const char *frame_name(const Activation *frame) {
    if (frame->kind == MULI_FRAME_SEARCH) {
        uint32_t id = muli_search_id(frame->search);
        return gc_format("%s: %s, node %llu", id ? gc_format("search %u", id) : "replayed search",
                         muli_search_region(frame->search), (unsigned long long)muli_node_id(frame->node));
    }
    const Method *method = frame->site.method;
    return gc_format("%s.%s(%s)", class_simple_name(method->owner), method->name, parameter_list(method->descriptor));
}

static MuliLocation frame_location(const Activation *frame) {
    const Method *method = frame->site.method;
    MuliLocation location = {0};
    if (!method || (frame->is_at_branch && site_location(frame->site, &location))) return location;
    SourceRange range =
        method->code && !method->native ? statement_range(method->code, frame->site.pc) : (SourceRange){0};
    return range_location(method->owner->file, range);
}

const MuliFrame *muli_frames(MuliDebugger *debugger, size_t start, size_t limit, size_t *count, size_t *total) {
    VECTOR(MuliFrame) frames = {0};
    if (debugger->is_stopped) build_frames(debugger);
    *total = debugger->view.frames.count;
    for (size_t i = start; i < *total && (!limit || frames.count < limit); i++) {
        Activation *frame = &debugger->view.frames.items[i];
        if (!frame->handle) frame->handle = handle_new(debugger, (Reference){REFERENCE_FRAME, frame});
        GC_PUSH(&frames, (MuliFrame){frame->handle, frame->kind, frame_name(frame), frame_location(frame)});
    }
    *count = frames.count;
    return view_keep(debugger, frames.items);
}

bool frame_find(MuliDebugger *debugger, MuliHandle handle, const Activation **frame, char **error) {
    if (!require_stop(debugger, error)) return false;
    build_frames(debugger);
    Reference reference = {REFERENCE_FRAME, debugger->view.frames.items};
    if (handle && !handle_find(debugger, handle, &reference, error)) return false;
    *frame = reference.frame;
    if (reference.kind != REFERENCE_FRAME) *error = string_format("the id %u is not that of a stack frame", handle);
    return reference.kind == REFERENCE_FRAME;
}

static Object *throwable_part(const Vm *vm, const Object *throwable, const char *name) {
    return field_get(throwable, class_field(vm->known.throwable, name, NULL)).first.object;
}

static const char *stack_trace(const Vm *vm, const Object *throwable) {
    Buffer text = {0};
    buffer_add(&text, throwable_summary(vm, throwable));
    const Array *backtrace = (const Array *)throwable_part(vm, throwable, "backtrace");
    for (int32_t i = 0; backtrace && i < backtrace->length / 2; i++) {
        const BacktraceEntry *entry = &ARRAY_DATA(const BacktraceEntry, backtrace)[i];
        const Method *method = entry->method;
        const char *file = method->owner->file->source_file;
        buffer_format(&text, "\n\tat %s.%s(%s", class_java_name(method->owner), method->name,
                      file ? file : "Unknown Source");
        uint32_t line = method->code && !method->native ? code_line(method->code, (uint32_t)entry->pc) : 0;
        if (line) buffer_format(&text, ":%u", line);
        buffer_add_char(&text, ')');
    }
    return text_keep(&text);
}

const MuliException *muli_exception(MuliDebugger *debugger) {
    if (!debugger->is_stopped) return NULL;
    Vm *vm = debugger->vm;
    Scope scope = frame_scope(debugger, NULL);
    const MuliException *first = NULL, **link = &first;
    const Object *throwable = typed_reference(scope_search_variable(&scope, "$exception"));
    for (int i = 0; throwable && i < MOST_CAUSES; i++) {
        const Object *message = throwable_part(vm, throwable, "detailMessage"),
                     *cause = throwable_part(vm, throwable, "cause");
        MuliException *exception = gc_allocate(sizeof *exception);
        *exception = (MuliException){class_java_name(throwable->class), message ? text_description(vm, message) : NULL,
                                     stack_trace(vm, throwable), debugger->view.is_uncaught};
        *link = exception;
        link = &exception->cause;
        throwable = cause == throwable ? NULL : cause;
    }
    return first ? view_keep(debugger, first) : NULL;
}
