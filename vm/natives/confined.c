/* What code under test finds different in the library. Every other program runs the library's own code. */
#include "vm/natives/natives.h"

/* Logging reads a file and the clock, on which no result of that code depends. */
NATIVE(is_loggable) {
    return vm->options.is_confined ? int_value(false) : native_fall_back(vm, arguments);
}

NATIVE(read_configuration) {
    return vm->options.is_confined ? NOTHING : native_fall_back(vm, arguments);
}

/* This VM has no modules, so it cannot tell what `java` would refuse. It takes the caller and the member's class. */
NATIVE(check_can_set_accessible) {
    const Object *caller = arguments[1].object;
    bool breaks_in = caller && mirror_class(caller)->origin == ORIGIN_PROGRAM &&
                     mirror_class(arguments[2].object)->origin == ORIGIN_JDK;
    return vm->options.is_confined && breaks_in
               ? throw_unsupported(vm, "opening a member of the JDK in code under test")
               : native_fall_back(vm, arguments);
}

const NativeClass confined_natives[] = {
    NATIVES("java/util/logging/Logger", {"isLoggable", NULL, is_loggable, NATIVE_HIDDEN}),
    NATIVES("java/util/logging/LogManager", {"readPrimordialConfiguration", NULL, read_configuration, NATIVE_HIDDEN}),
    NATIVES("java/lang/reflect/AccessibleObject", {"checkCanSetAccessible", "(Ljava/lang/Class;Ljava/lang/Class;Z)Z",
                                                   check_can_set_accessible, NATIVE_HIDDEN}),
    {0}};
