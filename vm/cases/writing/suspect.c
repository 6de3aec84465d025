#include "vm/cases/writing/suspect.h"

#include "vm/classfile/opcodes.h"
#include "vm/runtime/native.h"
#include "vm/search/tree.h"

/* Whether the library's method is one that programs call in order to throw. */
static bool is_a_check(const Method *method) {
    size_t length = strlen(method->name);
    return strcmp(method->owner->name, "java/util/Objects") == 0 ||
           strncmp(method->name, "check", strlen("check")) == 0 || strcmp(method->name, "orElseThrow") == 0 ||
           (length > strlen("Exact") && strcmp(method->name + length - strlen("Exact"), "Exact") == 0);
}

/* Sets where the program's own code was. */
static bool is_on_purpose(Vm *vm, const Object *thrown, Site *site) {
    const Array *backtrace = field_get(thrown, class_field(vm->known.throwable, "backtrace", NULL)).first.array;
    const BacktraceEntry *entries = backtrace ? ARRAY_DATA(const BacktraceEntry, backtrace) : NULL;
    for (int32_t i = 0; backtrace && i < backtrace->length / 2; i++) {
        Method *method = entries[i].method;
        if (method->owner->origin != ORIGIN_PROGRAM || !method->code) continue;
        *site = (Site){method, (uint32_t)entries[i].pc};
        return i ? is_a_check(entries[i - 1].method) : method->code->bytes[entries[i].pc] == JVM_INVOKESPECIAL;
    }
    return true;
}

bool throwable_is_a(Vm *vm, const Object *thrown, const char *class_name) {
    return class_is_subtype(thrown->class, class_find(vm, class_name));
}

static const char *on_one_line(Lines statements, const char *call) {
    Buffer text = {0};
    VECTOR_EACH (statement, &statements) {
        for (const char *rest = *statement; *rest; rest += strspn(rest, "\n ")) {
            size_t length = strcspn(rest, "\n");
            buffer_format(&text, "%.*s ", (int)length, rest);
            rest += length;
        }
    }
    const char *line = gc_format("%s%s", buffer_text(&text), call);
    buffer_free(&text);
    return line;
}

MuliSuspect suspect_of(const Script *script, const Method *method, const char *call, const Object *thrown) {
    Vm *vm = script->vm;
    Site site = {0};
    bool is_checked =
        !throwable_is_a(vm, thrown, "java/lang/RuntimeException") && !throwable_is_a(vm, thrown, "java/lang/Error");
    /* With raw types, the test may be the one that has mixed classes up. */
    bool is_tests_own = script->names->has_raw_types && throwable_is_a(vm, thrown, "java/lang/ClassCastException");
    bool is_meant = is_on_purpose(vm, thrown, &site) || method_declares_thrown(vm, method, thrown->class) ||
                    is_checked || is_tests_own;
    if (is_meant && !throwable_is_a(vm, thrown, "java/lang/AssertionError")) return (MuliSuspect){0};
    MuliSuspect suspect = {.exception = throwable_summary(vm, thrown), .call = on_one_line(script->statements, call)};
    site_location(site, &suspect.location);
    return suspect;
}
