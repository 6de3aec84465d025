#include "vm/runtime/instances.h"

#include "vm/classfile/descriptor.h"
#include "vm/runtime/identity.h"
#include "vm/runtime/text/text.h"

typedef struct Factory {
    const char *owner, *name;
} Factory;

/* Their arguments are strings, primitives, or objects that never change. */
static const Factory factories[] = {
    {"java/util/Currency", "getInstance"},
    {"java/util/Currency", "getAvailableCurrencies"},
    {"java/util/Locale", "getInstance"},
    {"sun/util/locale/BaseLocale", "getInstance"},
    {"java/nio/charset/Charset", "lookup"},
    {"java/time/ZoneOffset", "ofTotalSeconds"},
    {"java/time/temporal/WeekFields", "of"},
    {"java/time/format/DecimalStyle", "of"},
    {"java/time/zone/ZoneRulesProvider", "getRules"},
    {"java/lang/Runtime", "version"},
    {"java/time/chrono/AbstractChronology", "initCache"},
};

static Value make_for_good(Vm *vm, Slot *arguments) {
    Method *method = native_method(vm);
    if (!vm->epoch || !vm->in_search) return native_fall_back(vm, arguments);
    Slot *argument = arguments;
    for (const char *type = method->descriptor + 1; *type != ')'; type = descriptor_skip(type)) {
        /* What is made of a symbolic number is the path's own. */
        if (is_symbolic(*argument)) return native_fall_back(vm, arguments);
        Object *object = descriptor_is_reference(*type) ? argument->object : NULL;
        if (object && object->class == vm->known.string) {
            if (!make_text_concrete(vm, object)) return NOTHING;
            argument->object = string_lasting_copy(vm, object);
        }
        argument += descriptor_slots(*type);
    }
    return native_call_for_good(vm, method, arguments, NULL);
}

const NativeEntry *instances_find_native(const Method *method) {
    static const NativeEntry entry = {"<instance>", NULL, make_for_good, NATIVE_SYMBOLIC | NATIVE_HIDDEN};
    for (const Factory *each = factories; method->access & ACC_STATIC && each < factories + COUNT_OF(factories);
         each++) {
        if (strcmp(each->name, method->name) == 0 && strcmp(each->owner, method->owner->name) == 0) return &entry;
    }
    return NULL;
}
