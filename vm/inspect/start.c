/* Stopping at the start of the program, or of the search on a given line. */
#include "vm/classfile/opcodes.h"
#include "vm/inspect/debugger.h"

void muli_stop_on_entry(MuliDebugger *debugger) {
    debugger->start.on_entry = true;
}

void muli_stop_at_search(MuliDebugger *debugger, const MuliSource *source, uint32_t line) {
    debugger->start.source = sources_add(&debugger->sources, source);
    debugger->start.line = line;
}

/* Whether a call site makes a lambda or a method reference for that method. */
static bool stands_for(const Place *place, const Method *method) {
    const ClassFile *file = place->file;
    Decoded call;
    if (!instruction_decode(place->method->code, place->pc, &call) || call.opcode != JVM_INVOKEDYNAMIC) return false;
    const Bootstrap *bootstrap = &file->bootstraps[file->constants[call.index].bootstrap];
    for (uint32_t i = 0; i < bootstrap->argument_count; i++) {
        const Constant *handle = &file->constants[bootstrap->arguments[i]];
        if (handle->tag == CONSTANT_METHOD_HANDLE && strcmp(handle->member.name, method->name) == 0 &&
            strcmp(handle->member.descriptor, method->descriptor) == 0)
            return true;
    }
    return false;
}

static bool line_refers_to(const Source *source, uint32_t line, const Method *method) {
    Places places = places_on(source, line, line);
    VECTOR_EACH (place, &places) {
        if (place->is_indirect && stands_for(place, method)) return true;
    }
    return false;
}

/* A stream only begins its search when it is read, which can be far from the line that made it. */
static bool is_wanted_region(const Start *start, const Search *search, const Method *entered) {
    if (source_has_class(start->source, entered->owner) && method_extent(entered->code).line == start->line)
        return true;
    MuliLocation read_at;
    if (!muli_search_location(search, &read_at)) return false;
    bool is_same_file = source_has_class(start->source, search_site(search).method->owner);
    if (is_same_file && start->line >= read_at.line && start->line <= read_at.end_line) return true;
    return line_refers_to(start->source, start->line, entered) &&
           !(is_same_file && line_refers_to(start->source, read_at.line, entered));
}

static bool is_program_entry(const MuliDebugger *debugger, const Method *entered) {
    const Machine *machine = &debugger->engine->machine;
    if (!machine->search) return strcmp(entered->name, "main") == 0;
    return !walk_to_program(frozen_walk(machine->reader->context.state.frames)).method;
}

bool start_is_at(MuliDebugger *debugger, const Method *entered) {
    Start *start = &debugger->start;
    const Machine *machine = &debugger->engine->machine;
    if ((!start->on_entry && !start->root) || method_is_generated(entered->info)) return false;
    for (Walk walk = stack_walk(&debugger->vm->stack); walk_next(&walk);) {
        if (walk.method->owner->origin != ORIGIN_PROGRAM) continue;
        if (*walk.method->name == '<' && (start->on_entry || strcmp(walk.method->name, "<clinit>") == 0)) return false;
    }
    if (start->on_entry && is_program_entry(debugger, entered)) {
        start->on_entry = false;
        return true;
    }
    if (!start->root || start->root != machine->node || !is_wanted_region(start, machine->search, entered))
        return false;
    *start = (Start){0};
    return true;
}
