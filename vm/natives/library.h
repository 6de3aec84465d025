/* What the JDK's java.base expects of a VM, for JDK 17 to 25. */
#pragma once

#include "vm/runtime/vm.h"

extern const Library java_library;
