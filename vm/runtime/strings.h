/* java.lang.String objects, made and read from C. These are concrete; text/text.h has the others. */
#pragma once

#include "vm/runtime/intern.h"

/* From UTF-8 or the modified UTF-8 of class files. NULL text gives null. */
Object *string_new(Vm *vm, const char *text);
Object *string_from_utf8(Vm *vm, const char *text, size_t length);
Object *string_from_utf16(Vm *vm, const uint16_t *units, size_t count);

int32_t string_length(const Vm *vm, const Object *string);
uint16_t string_char_at(const Vm *vm, const Object *string, int32_t index);

/* As UTF-8, in which a lone surrogate becomes U+FFFD. The second gives a copy on the collected heap. */
void string_append_utf8(const Vm *vm, const Object *string, Buffer *out);
const char *string_utf8(const Vm *vm, const Object *string);
