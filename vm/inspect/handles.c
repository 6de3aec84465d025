/* What a client holds between requests. Handles count on from stop to stop, so a stale one is never another value. */
#include "vm/inspect/debugger.h"

MuliHandle handle_new(MuliDebugger *debugger, Reference reference) {
    GC_PUSH(&debugger->view.references, reference);
    return debugger->first_handle + (MuliHandle)debugger->view.references.count - 1;
}

bool handle_find(MuliDebugger *debugger, MuliHandle handle, Reference *reference, char **error) {
    if (!require_stop(debugger, error)) return false;
    if (handle >= debugger->first_handle && handle - debugger->first_handle < debugger->view.references.count) {
        *reference = debugger->view.references.items[handle - debugger->first_handle];
        return true;
    }
    *error = handle && handle < debugger->first_handle
                 ? string_format("the id %u is stale: it belongs to an earlier stop", handle)
                 : string_format("the id %u is unknown", handle);
    return false;
}

const void *view_keep(MuliDebugger *debugger, const void *result) {
    /* An empty list is no failure. */
    if (!result) result = gc_allocate(1);
    GC_PUSH(&debugger->view.results, result);
    return result;
}

bool inquiry_end(MuliDebugger *debugger, char **error) {
    if (!engine_inquire(debugger->engine, false)) return true;
    *error = string_copy("cancelled");
    return false;
}
