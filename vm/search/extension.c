#include "vm/search/extension.h"

void *extension_add(MuliVm *engine, const ExtensionPoints *points, size_t size) {
    Extension **link = &engine->extensions;
    while (*link) link = &(*link)->next;
    *link = gc_allocate(size);
    (*link)->points = points;
    return *link;
}

void extension_remove(MuliVm *engine, const Extension *extension) {
    Extension **link = &engine->extensions;
    while (*link != extension) link = &(*link)->next;
    *link = extension->next;
}

void *extension_find(const MuliVm *engine, const ExtensionPoints *points) {
    Extension *each = engine->extensions;
    while (each && each->points != points) each = each->next;
    return each;
}
