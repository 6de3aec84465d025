/* What java.lang.invoke does, without running it: call sites, VarHandles and method handles become small generated
 * classes. Their code is ordinary bytecode, so symbolic values flow through it and its writes are undone like any. */
#pragma once

#include "vm/runtime/native.h"

/* These two are the hooks of the same names in Library. */
Method *invoke_link_dynamic(Vm *vm, Class *from, uint32_t index);
Method *invoke_link_polymorphic(Vm *vm, Class *owner, const char *name, const char *descriptor);

/* The C code for a method of java.lang.invoke, or NULL. */
const NativeEntry *invoke_find_native(Vm *vm, const Method *method);

/* ReflectionFactory.generateConstructor(): a Constructor that makes one class with the constructor of an ancestor. */
Value serialization_constructor(Vm *vm, Slot *arguments);

/* RecordSupport.deserializationCtr(): a handle that makes a record from the values of its fields in a stream. */
Value serialization_record_reader(Vm *vm, Slot *arguments);
