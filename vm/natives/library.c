#include "vm/natives/library.h"

#include "vm/natives/invoke/invoke.h"
#include "vm/natives/natives.h"
#include "vm/natives/text/text_natives.h"

static const NativeClass *const tables[] = {
    annotation_natives,  array_natives,     boot_natives,    channel_natives,   checksum_natives,   class_natives,
    compression_natives, confined_natives,  io_natives,      loader_natives,    math_natives,       metadata_natives,
    nio_natives,         number_natives,    object_natives,  proxy_natives,     reflection_natives, resource_natives,
    thread_natives,      throwable_natives, unsafe_natives,  walker_natives,    builder_natives,    casing_natives,
    character_natives,   comparing_natives, folding_natives, formatter_natives, hashing_natives,    making_natives,
    number_text_natives, printing_natives,  regex_natives,   unbounded_natives};

typedef VECTOR(const NativeEntry *) EntryLists;

static bool touches_files(const NativeClass *table) {
    return table == channel_natives || table == io_natives || table == metadata_natives || table == nio_natives;
}

static const NativeEntry *as_unrepeatable(const NativeEntry *entries) {
    size_t count = 0;
    while (entries[count].name) count++;
    NativeEntry *copies = memcpy(gc_allocate((count + 1) * sizeof *copies), entries, count * sizeof *copies);
    for (size_t i = 0; i < count; i++) copies[i].flags |= NATIVE_UNREPEATABLE;
    return copies;
}

/* A class may stand in several tables. */
static const EntryLists *entries_of(Class *class) {
    if (class->library_data) return class->library_data;
    EntryLists *lists = class->library_data = gc_allocate(sizeof *lists);
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        for (const NativeClass *each = tables[i]; each->name; each++) {
            if (strcmp(each->name, class->name) != 0) continue;
            GC_PUSH(lists, touches_files(tables[i]) ? as_unrepeatable(each->entries) : each->entries);
        }
    }
    return lists;
}

static const NativeEntry *find_entry(Vm *vm, const Method *method) {
    static const NativeEntry no_set_up = {.function = native_nothing};
    VECTOR_EACH (list, entries_of(method->owner)) {
        for (const NativeEntry *entry = *list; entry->name; entry++) {
            if (strcmp(entry->name, method->name) == 0 &&
                (!entry->descriptor || strcmp(entry->descriptor, method->descriptor) == 0))
                return entry;
        }
    }
    const NativeEntry *entry = strcmp(method->owner->name, "jdk/internal/misc/Unsafe") == 0
                                   ? unsafe_find_accessor(method)
                                   : invoke_find_native(vm, method);
    if (!entry) entry = regex_find_native(method);
    bool is_set_up = !method->code && (strcmp(method->name, "registerNatives") == 0 ||
                                       strcmp(method->name, "initIDs") == 0 || strcmp(method->name, "initNative") == 0);
    return !entry && is_set_up ? &no_set_up : entry;
}

static const NativeEntry *find_native(Vm *vm, const Method *method) {
    return taking_concrete_strings(method, find_entry(vm, method));
}

const Library java_library = {.find_native = find_native,
                              .link_dynamic = invoke_link_dynamic,
                              .link_polymorphic = invoke_link_polymorphic,
                              .boot = library_boot,
                              .shut_down = library_shut_down,
                              .report_uncaught = library_report_uncaught,
                              .release = library_release};
