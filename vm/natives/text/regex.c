/* Regular expressions on symbolic strings. The JDK's matcher runs as it is, but each of its character classes is one
 * choice. */
#include "vm/natives/text/tables.h"
#include "vm/natives/text/text_natives.h"

NATIVE(by_last_argument) {
    unsigned position = native_method(vm)->argument_slots - 1U;
    return is_symbolic(arguments[position]) ? native_by_table(vm, arguments, position, NULL)
                                            : native_fall_back(vm, arguments);
}

/* The classes are lambdas, whose names differ between releases. */
const NativeEntry *regex_find_native(const Method *method) {
    static const NativeEntry entry = IF_SYMBOLIC("is", NULL, by_last_argument);
    static const char package[] = "java/util/regex/", ending[] = "I)Z";
    if (method->owner->origin != ORIGIN_JDK || !method->code ||
        strncmp(method->owner->name, package, strlen(package)) != 0)
        return NULL;
    bool is_class = strcmp(method->name, "is") == 0 || strncmp(method->name, "lambda$", strlen("lambda$")) == 0;
    return is_class && strcmp(method->descriptor + strlen(method->descriptor) - strlen(ending), ending) == 0 ? &entry
                                                                                                             : NULL;
}

static Object *new_node(Vm *vm, const char *class_name, Object *next) {
    Class *class = library_class(vm, class_name);
    Object *node = class ? object_new(vm, class) : NULL;
    if (node) object_set(vm, node, "next", object_value(next));
    return node;
}

/* Boyer and Moore look each character up in a table. The plain search that they stand for does not. */
NATIVE(find_literal) {
    const Object *self = arguments[0].object;
    if (!text_is_symbolic(vm, arguments[3].object)) return native_fall_back(vm, arguments);
    Object *literal = new_node(vm, "java/util/regex/Pattern$Slice", object_get(self, "next").first.object);
    Object *start = literal ? new_node(vm, "java/util/regex/Pattern$Start", literal) : NULL;
    if (!start) return NOTHING;
    object_set(vm, literal, "buffer", object_get(self, "buffer"));
    object_set(vm, start, "minLength", int_value(object_get(self, "buffer").first.array->length));
    return call_virtual(vm, "match", NULL, (Slot[]){object_slot(start), arguments[1], arguments[2], arguments[3]},
                        NULL);
}

const NativeClass regex_natives[] = {NATIVES("java/util/regex/Pattern$BnM", ALWAYS("match", NULL, find_literal)),
                                     NATIVES("java/util/regex/ASCII", IF_SYMBOLIC("toLower", NULL, by_last_argument),
                                             IF_SYMBOLIC("toUpper", NULL, by_last_argument)),
                                     {0}};
