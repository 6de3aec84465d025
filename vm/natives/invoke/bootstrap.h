/* The bootstrap methods that javac's output names. Each adds to a builder, whose first method becomes the site's
 * target, or rejects it. */
#pragma once

#include "vm/natives/invoke/adapt.h"

/* A call site or a dynamic constant. */
typedef struct DynamicSite {
    const ClassFile *file;
    const char *name, *descriptor;
    const Bootstrap *bootstrap;
} DynamicSite;

DynamicSite dynamic_site(const ClassFile *file, const Constant *constant);

/* Whether the site's bootstrap method is this one, given as "java/lang/invoke/ConstantBootstraps.invoke". */
bool site_is_bootstrapped_by(const DynamicSite *site, const char *method);

/* The bootstrap's static argument at `index`, or NULL if there is none. The second also wants that tag. */
const Constant *site_argument(const DynamicSite *site, uint32_t index);
const Constant *site_argument_as(const DynamicSite *site, uint32_t index, ConstantTag tag);

/* The static arguments of LambdaMetafactory. */
enum { LAMBDA_ERASED_TYPE, LAMBDA_IMPLEMENTATION, LAMBDA_INSTANTIATED_TYPE, LAMBDA_FLAGS };

/* lambda.c. The label is what Class.label should be. */
void build_lambda(Builder *builder, const DynamicSite *site);
const char *lambda_label(const DynamicSite *site);

/* Pushes a captured value of the lambda in slot 0, converted. */
void emit_capture(Builder *builder, unsigned index, const char *type, const char *wanted);

/* serialization.c */
void build_write_replace(Builder *builder, const DynamicSite *site);

/* concatenation.c */
void build_concatenation(Builder *builder, const DynamicSite *site);

/* A concatenation in the making: its operands go on the stack, and its text into a recipe. {0} is empty. */
typedef struct Concatenation {
    Buffer recipe, parameters;
} Concatenation;

void concatenation_text(Concatenation *concatenation, const char *text);
/* Takes in the value on top of the stack. */
void concatenation_operand(Concatenation *concatenation, Builder *builder, const char *type);
/* Leaves the string on the stack. */
void concatenation_end(Concatenation *concatenation, Builder *builder);

/* record.c */
void build_record_method(Builder *builder, const DynamicSite *site);

/* switch.c */
void build_switch(Builder *builder, const DynamicSite *site);

/* constants.c */
void build_constant(Builder *builder, const ClassFile *file, const Constant *constant);

/* Begins the first method, which returns a value that is made once. The caller then emits the code that makes it, and
 * ends with cached_value_end(). */
void cached_value_begin(Builder *builder, const char *type);
void cached_value_end(Builder *builder, const char *type);
