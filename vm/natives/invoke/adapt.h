/* The code that joins a caller's types to a member's: conversions, and the use of a method handle constant. */
#pragma once

#include "vm/natives/invoke/builder.h"

/* "java/lang/Integer" for the letter 'I'. */
const char *box_class_name(char letter);

/* Converts the top of the stack as MethodHandle.asType() does: it casts, boxes, unboxes and widens, drops a value for
 * void and makes a zero of void. Rejects the builder if there is no such conversion. */
void emit_conversion(Builder *builder, const char *from, const char *to);

/* An Object[] of the parameters of an instance method with that descriptor, or null if it has none. */
void emit_boxed_arguments(Builder *builder, const char *descriptor);

/* What a CONSTANT_MethodHandle takes, its receiver included, and gives, as a method's descriptor. */
const char *handle_descriptor(const Constant *handle);

/* These go before and after the code that pushes the arguments. */
void emit_handle_start(Builder *builder, const Constant *handle);
void emit_handle_end(Builder *builder, const Constant *handle);
