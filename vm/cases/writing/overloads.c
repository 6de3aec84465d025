#include "vm/cases/writing/overloads.h"

#include <string.h>

#include "vm/classfile/descriptor.h"

static bool declares_rival(const Class *class, const Method *method) {
    unsigned count = descriptor_parameter_count(method->descriptor);
    size_t length = (size_t)(descriptor_result(method->descriptor) - method->descriptor);
    for (const Method *other = class->methods; other < class->methods + class->method_count; other++) {
        if (strcmp(other->name, method->name) == 0 && strncmp(other->descriptor, method->descriptor, length) != 0 &&
            !(other->access & ACC_SYNTHETIC) &&
            (other->access & ACC_VARARGS || descriptor_parameter_count(other->descriptor) == count))
            return true;
    }
    return false;
}

bool method_has_rival(const Class *class, const Method *method) {
    if (declares_rival(class, method)) return true;
    if (*method->name == '<') return false;
    for (const Class *above = class->super; above; above = above->super) {
        if (declares_rival(above, method)) return true;
    }
    for (uint32_t i = 0; i < class->all_interface_count; i++) {
        if (declares_rival(class->all_interfaces[i], method)) return true;
    }
    return false;
}
