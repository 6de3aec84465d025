/* The verifier on hand-assembled methods. Each case is the static method `m` of a class `T`. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "tests/unit/main.h"
#include "vm/classfile/opcodes.h"

enum { CAT = 1, CAT_INIT, CAT_LIVES, PET_NAME, PLACEHOLDER, NUMBER };

static const Constant pool[] = {
    [CAT] = {CONSTANT_CLASS, .text = "Cat"},
    [CAT_INIT] = {CONSTANT_METHOD, .member = {"Cat", "<init>", "()V"}},
    [CAT_LIVES] = {CONSTANT_FIELD, .member = {"Cat", "lives", "I"}},
    [PET_NAME] = {CONSTANT_FIELD, .member = {"Pet", "name", "I"}},
    [PLACEHOLDER] = {CONSTANT_CLASS, .text = "de/wwu/muli/freevar/FreeVariablePlaceholder"},
    [NUMBER] = {CONSTANT_LONG, .bits = 7},
};

static const Ancestry *find_ancestry(void *context, const char *name) {
    (void)context;
    static const Ancestry pet = {"Pet"};
    static const Ancestry object = {"java/lang/Object"};
    if (!strcmp(name, "Cat") || !strcmp(name, "Dog")) return &pet;
    return !strcmp(name, "Pet") || !strcmp(name, "java/lang/Throwable") ? &object : NULL;
}

typedef struct Case {
    const char *descriptor;
    const char *complaint; /* a part of the message, or NULL if the method is sound */
    const uint8_t *bytes;
    uint32_t length;
    uint16_t version;
    ExceptionHandler handler;
    LocalVariable free; /* listed in FreeVariables, if it has a name */
} Case;

#define CODE(...) (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__})
/* Leaves the first or the second parameter on the stack, as the third says. */
#define EITHER JVM_ILOAD_2, JVM_IFEQ, 0, 7, JVM_ALOAD_0, JVM_GOTO, 0, 4, JVM_ALOAD_1

static const Case cases[] = {
    {"(I)I", NULL, CODE(JVM_ILOAD_0, JVM_IRETURN)},
    {"()V", "unknown or cut short", CODE(0xEE)},
    {"()V", "unknown or cut short", CODE(JVM_SIPUSH, 0)},
    {"()V", "runs off the end", CODE(JVM_NOP)},
    {"()V", "no instruction begins", CODE(JVM_GOTO, 0, 1)},
    {"()V", "no instruction begins", CODE(JVM_GOTO, 0xFF, 0xFF)},
    {"()V", "stack is empty", CODE(JVM_POP, JVM_RETURN)},
    {"()V", "stack overflows", CODE(JVM_LCONST_0, JVM_LCONST_0, JVM_ICONST_0, JVM_RETURN)},
    {"()V", "different depths", CODE(JVM_ICONST_0, JVM_GOTO, 0xFF, 0xFF)},
    {"()V", "no local variable 3", CODE(JVM_RETURN, JVM_LLOAD_3)},
    {"()I", "finds no usable value", CODE(JVM_ILOAD_1, JVM_IRETURN)},
    {"(I)V", "needs a reference and finds int", CODE(JVM_ALOAD_0, JVM_RETURN)},
    {"(LCat;)I", "needs int and finds Cat", CODE(JVM_ALOAD_0, JVM_IRETURN)},
    {"(I)J", "returns another type", CODE(JVM_ILOAD_0, JVM_IRETURN)},
    {"()V", "splits a long", CODE(JVM_LCONST_0, JVM_POP, JVM_RETURN)},
    {"(J)J", "no usable value", CODE(JVM_ICONST_0, JVM_ISTORE_1, JVM_LLOAD_0, JVM_LRETURN)},
    {"()V", "cannot load constant", CODE(JVM_LDC, NUMBER, JVM_RETURN)},
    {"()V", "not of the kind", CODE(JVM_GETSTATIC, 0, CAT, JVM_RETURN)},
    {"()V", "not of the kind", CODE(JVM_NEW, 0, 99, JVM_RETURN)},
    {"([J)I", "array of its own kind", CODE(JVM_ALOAD_0, JVM_ICONST_0, JVM_IALOAD, JVM_IRETURN)},
    {"(LCat;)I", "array of its own kind", CODE(JVM_ALOAD_0, JVM_ARRAYLENGTH, JVM_IRETURN)},
    {"(LDog;)I", "needs Cat and finds Dog", CODE(JVM_ALOAD_0, JVM_GETFIELD, 0, CAT_LIVES, JVM_IRETURN)},
    {"(LMissing;)I", NULL, CODE(JVM_ALOAD_0, JVM_GETFIELD, 0, CAT_LIVES, JVM_IRETURN)},
    {"(LCat;LDog;Z)I", NULL, CODE(EITHER, JVM_GETFIELD, 0, PET_NAME, JVM_IRETURN)},
    {"(LCat;LDog;Z)I", "needs Cat and finds", CODE(EITHER, JVM_GETFIELD, 0, CAT_LIVES, JVM_IRETURN)},
    {"([LCat;[LDog;Z)[LPet;", NULL, CODE(EITHER, JVM_ARETURN)},
    {"(LCat;)V", "needs java/lang/Throwable", CODE(JVM_ALOAD_0, JVM_ATHROW)},
    {"()LCat;", NULL, CODE(JVM_NEW, 0, CAT, JVM_DUP, JVM_INVOKESPECIAL, 0, CAT_INIT, JVM_ARETURN)},
    {"()LCat;", "unconstructed", CODE(JVM_NEW, 0, CAT, JVM_ARETURN)},
    /* A handler sees a local as any instruction in its range may have left it. */
    {"(I)I", "no usable value",
     CODE(JVM_ACONST_NULL, JVM_ASTORE_0, JVM_ICONST_0, JVM_IRETURN, JVM_ILOAD_0, JVM_IRETURN), .handler = {0, 4, 4}},
    /* The two callers of a subroutine keep their own types in a local that it does not touch. */
    {"()I", NULL,
     CODE(JVM_FCONST_0, JVM_FSTORE_0, JVM_JSR, 0, 11, JVM_FLOAD_0, JVM_F2I, JVM_ISTORE_0, JVM_JSR, 0, 5, JVM_ILOAD_0,
          JVM_IRETURN, JVM_ASTORE_1, JVM_RET, 1),
     49},
    {"()V", "no subroutines", CODE(JVM_JSR, 0, 3, JVM_RETURN)},
    {"(I)V", "needs a return address", CODE(JVM_RET, 0), 49},
    /* The original implementation's free variables: declared by a placeholder, or free from the start. */
    {"()J", NULL, CODE(JVM_NEW, 0, PLACEHOLDER, JVM_ASTORE_1, JVM_LLOAD_1, JVM_LRETURN), 52,
     .free = {"x", "J", 4, 2, 1}},
    {"()I", NULL, CODE(JVM_ILOAD_1, JVM_IRETURN), 52, .free = {"x", "Z", 0, 2, 1}},
    {"()V", "not in the LocalVariableTable", CODE(JVM_NEW, 0, PLACEHOLDER, JVM_ASTORE_1, JVM_RETURN), 52},
};

static char *verify(const Code *code, const Case *test) {
    FreeVariable variable = {test->free.name, test->free.slot};
    MethodInfo method = {"m", test->descriptor, ACC_STATIC, code, &variable, test->free.name != NULL};
    ClassFile file = {test->version ? test->version : 61,
                      0,
                      "T",
                      "java/lang/Object",
                      .constants = pool,
                      .constant_count = COUNT_OF(pool),
                      .methods = &method,
                      .method_count = 1};
    char *error = NULL;
    bool is_sound = classfile_verify_in(&file, &(Hierarchy){NULL, find_ancestry}, &error);
    ck_assert(is_sound == !error);
    return error;
}

START_TEST(judges_each_method) {
    const Case *test = &cases[_i];
    Code code = {test->bytes,
                 test->length,
                 4,
                 4,
                 &test->handler,
                 .handler_count = test->handler.end > 0,
                 .locals = &test->free,
                 .local_count = test->free.name != NULL};
    char *error = verify(&code, test);
    if (test->complaint)
        ck_assert_msg(error && strstr(error, test->complaint), "wanted \"%s\", got: %s", test->complaint,
                      error ? error : "nothing");
    else
        ck_assert_msg(!error, "%s", error);
    free(error);
}
END_TEST

START_TEST(refuses_a_method_that_would_take_gigabytes) {
    enum { JUMPS = 20000 };
    static uint8_t bytes[3 * JUMPS + 1];
    for (size_t i = 0; i < JUMPS; i++) memcpy(bytes + 3 * i, (uint8_t[]){JVM_GOTO, 0, 3}, 3);
    bytes[sizeof bytes - 1] = JVM_RETURN;
    char *error = verify(&(Code){bytes, sizeof bytes, 0, UINT16_MAX}, &(Case){"()V"});
    ck_assert_ptr_nonnull(strstr(error, "limit"));
    free(error);
}
END_TEST

Suite *test_suite(void) {
    TCase *tests = tcase_create("verifier");
    tcase_set_timeout(tests, 60);
    tcase_add_loop_test(tests, judges_each_method, 0, COUNT_OF(cases));
    tcase_add_test(tests, refuses_a_method_that_would_take_gigabytes);
    Suite *suite = suite_create("verifier");
    suite_add_tcase(suite, tests);
    return suite;
}
