/* java.util.logging is switched off for code under test, since it reads a file and the clock, on which no result of
 * that code depends. Every other program runs the library's own code. */
#include "vm/natives/natives.h"

NATIVE(is_loggable) {
    return vm->options.is_confined ? int_value(false) : native_fall_back(vm, arguments);
}

NATIVE(read_configuration) {
    return vm->options.is_confined ? NOTHING : native_fall_back(vm, arguments);
}

const NativeClass logging_natives[] = {
    NATIVES("java/util/logging/Logger", {"isLoggable", NULL, is_loggable, NATIVE_HIDDEN}),
    NATIVES("java/util/logging/LogManager", {"readPrimordialConfiguration", NULL, read_configuration, NATIVE_HIDDEN}),
    {0}};
