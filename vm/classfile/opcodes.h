/* The JVM's instructions, and the decoding of their operands. */
#pragma once

#include "vm/classfile/classfile.h"

/* X(name, value, length, effect). A length of 0 depends on the operands. An effect lists the types that are popped,
 * then ">", then the type that is pushed, with "A" for a reference; it is empty where the opcode alone does not tell.
 */
#define JVM_OPCODES(X)                                                                                                 \
    X(NOP, 0, 1, ">")                                                                                                  \
    X(ACONST_NULL, 1, 1, ">A")                                                                                         \
    X(ICONST_M1, 2, 1, ">I")                                                                                           \
    X(ICONST_0, 3, 1, ">I")                                                                                            \
    X(ICONST_1, 4, 1, ">I")                                                                                            \
    X(ICONST_2, 5, 1, ">I")                                                                                            \
    X(ICONST_3, 6, 1, ">I")                                                                                            \
    X(ICONST_4, 7, 1, ">I")                                                                                            \
    X(ICONST_5, 8, 1, ">I")                                                                                            \
    X(LCONST_0, 9, 1, ">J")                                                                                            \
    X(LCONST_1, 10, 1, ">J")                                                                                           \
    X(FCONST_0, 11, 1, ">F")                                                                                           \
    X(FCONST_1, 12, 1, ">F")                                                                                           \
    X(FCONST_2, 13, 1, ">F")                                                                                           \
    X(DCONST_0, 14, 1, ">D")                                                                                           \
    X(DCONST_1, 15, 1, ">D")                                                                                           \
    X(BIPUSH, 16, 2, ">I")                                                                                             \
    X(SIPUSH, 17, 3, ">I")                                                                                             \
    X(LDC, 18, 2, "")                                                                                                  \
    X(LDC_W, 19, 3, "")                                                                                                \
    X(LDC2_W, 20, 3, "")                                                                                               \
    X(ILOAD, 21, 2, ">I")                                                                                              \
    X(LLOAD, 22, 2, ">J")                                                                                              \
    X(FLOAD, 23, 2, ">F")                                                                                              \
    X(DLOAD, 24, 2, ">D")                                                                                              \
    X(ALOAD, 25, 2, ">A")                                                                                              \
    X(ILOAD_0, 26, 1, ">I")                                                                                            \
    X(ILOAD_1, 27, 1, ">I")                                                                                            \
    X(ILOAD_2, 28, 1, ">I")                                                                                            \
    X(ILOAD_3, 29, 1, ">I")                                                                                            \
    X(LLOAD_0, 30, 1, ">J")                                                                                            \
    X(LLOAD_1, 31, 1, ">J")                                                                                            \
    X(LLOAD_2, 32, 1, ">J")                                                                                            \
    X(LLOAD_3, 33, 1, ">J")                                                                                            \
    X(FLOAD_0, 34, 1, ">F")                                                                                            \
    X(FLOAD_1, 35, 1, ">F")                                                                                            \
    X(FLOAD_2, 36, 1, ">F")                                                                                            \
    X(FLOAD_3, 37, 1, ">F")                                                                                            \
    X(DLOAD_0, 38, 1, ">D")                                                                                            \
    X(DLOAD_1, 39, 1, ">D")                                                                                            \
    X(DLOAD_2, 40, 1, ">D")                                                                                            \
    X(DLOAD_3, 41, 1, ">D")                                                                                            \
    X(ALOAD_0, 42, 1, ">A")                                                                                            \
    X(ALOAD_1, 43, 1, ">A")                                                                                            \
    X(ALOAD_2, 44, 1, ">A")                                                                                            \
    X(ALOAD_3, 45, 1, ">A")                                                                                            \
    X(IALOAD, 46, 1, "AI>I")                                                                                           \
    X(LALOAD, 47, 1, "AI>J")                                                                                           \
    X(FALOAD, 48, 1, "AI>F")                                                                                           \
    X(DALOAD, 49, 1, "AI>D")                                                                                           \
    X(AALOAD, 50, 1, "AI>A")                                                                                           \
    X(BALOAD, 51, 1, "AI>I")                                                                                           \
    X(CALOAD, 52, 1, "AI>I")                                                                                           \
    X(SALOAD, 53, 1, "AI>I")                                                                                           \
    X(ISTORE, 54, 2, "I>")                                                                                             \
    X(LSTORE, 55, 2, "J>")                                                                                             \
    X(FSTORE, 56, 2, "F>")                                                                                             \
    X(DSTORE, 57, 2, "D>")                                                                                             \
    X(ASTORE, 58, 2, "A>")                                                                                             \
    X(ISTORE_0, 59, 1, "I>")                                                                                           \
    X(ISTORE_1, 60, 1, "I>")                                                                                           \
    X(ISTORE_2, 61, 1, "I>")                                                                                           \
    X(ISTORE_3, 62, 1, "I>")                                                                                           \
    X(LSTORE_0, 63, 1, "J>")                                                                                           \
    X(LSTORE_1, 64, 1, "J>")                                                                                           \
    X(LSTORE_2, 65, 1, "J>")                                                                                           \
    X(LSTORE_3, 66, 1, "J>")                                                                                           \
    X(FSTORE_0, 67, 1, "F>")                                                                                           \
    X(FSTORE_1, 68, 1, "F>")                                                                                           \
    X(FSTORE_2, 69, 1, "F>")                                                                                           \
    X(FSTORE_3, 70, 1, "F>")                                                                                           \
    X(DSTORE_0, 71, 1, "D>")                                                                                           \
    X(DSTORE_1, 72, 1, "D>")                                                                                           \
    X(DSTORE_2, 73, 1, "D>")                                                                                           \
    X(DSTORE_3, 74, 1, "D>")                                                                                           \
    X(ASTORE_0, 75, 1, "A>")                                                                                           \
    X(ASTORE_1, 76, 1, "A>")                                                                                           \
    X(ASTORE_2, 77, 1, "A>")                                                                                           \
    X(ASTORE_3, 78, 1, "A>")                                                                                           \
    X(IASTORE, 79, 1, "AII>")                                                                                          \
    X(LASTORE, 80, 1, "AIJ>")                                                                                          \
    X(FASTORE, 81, 1, "AIF>")                                                                                          \
    X(DASTORE, 82, 1, "AID>")                                                                                          \
    X(AASTORE, 83, 1, "AIA>")                                                                                          \
    X(BASTORE, 84, 1, "AII>")                                                                                          \
    X(CASTORE, 85, 1, "AII>")                                                                                          \
    X(SASTORE, 86, 1, "AII>")                                                                                          \
    X(POP, 87, 1, "")                                                                                                  \
    X(POP2, 88, 1, "")                                                                                                 \
    X(DUP, 89, 1, "")                                                                                                  \
    X(DUP_X1, 90, 1, "")                                                                                               \
    X(DUP_X2, 91, 1, "")                                                                                               \
    X(DUP2, 92, 1, "")                                                                                                 \
    X(DUP2_X1, 93, 1, "")                                                                                              \
    X(DUP2_X2, 94, 1, "")                                                                                              \
    X(SWAP, 95, 1, "")                                                                                                 \
    X(IADD, 96, 1, "II>I")                                                                                             \
    X(LADD, 97, 1, "JJ>J")                                                                                             \
    X(FADD, 98, 1, "FF>F")                                                                                             \
    X(DADD, 99, 1, "DD>D")                                                                                             \
    X(ISUB, 100, 1, "II>I")                                                                                            \
    X(LSUB, 101, 1, "JJ>J")                                                                                            \
    X(FSUB, 102, 1, "FF>F")                                                                                            \
    X(DSUB, 103, 1, "DD>D")                                                                                            \
    X(IMUL, 104, 1, "II>I")                                                                                            \
    X(LMUL, 105, 1, "JJ>J")                                                                                            \
    X(FMUL, 106, 1, "FF>F")                                                                                            \
    X(DMUL, 107, 1, "DD>D")                                                                                            \
    X(IDIV, 108, 1, "II>I")                                                                                            \
    X(LDIV, 109, 1, "JJ>J")                                                                                            \
    X(FDIV, 110, 1, "FF>F")                                                                                            \
    X(DDIV, 111, 1, "DD>D")                                                                                            \
    X(IREM, 112, 1, "II>I")                                                                                            \
    X(LREM, 113, 1, "JJ>J")                                                                                            \
    X(FREM, 114, 1, "FF>F")                                                                                            \
    X(DREM, 115, 1, "DD>D")                                                                                            \
    X(INEG, 116, 1, "I>I")                                                                                             \
    X(LNEG, 117, 1, "J>J")                                                                                             \
    X(FNEG, 118, 1, "F>F")                                                                                             \
    X(DNEG, 119, 1, "D>D")                                                                                             \
    X(ISHL, 120, 1, "II>I")                                                                                            \
    X(LSHL, 121, 1, "JI>J")                                                                                            \
    X(ISHR, 122, 1, "II>I")                                                                                            \
    X(LSHR, 123, 1, "JI>J")                                                                                            \
    X(IUSHR, 124, 1, "II>I")                                                                                           \
    X(LUSHR, 125, 1, "JI>J")                                                                                           \
    X(IAND, 126, 1, "II>I")                                                                                            \
    X(LAND, 127, 1, "JJ>J")                                                                                            \
    X(IOR, 128, 1, "II>I")                                                                                             \
    X(LOR, 129, 1, "JJ>J")                                                                                             \
    X(IXOR, 130, 1, "II>I")                                                                                            \
    X(LXOR, 131, 1, "JJ>J")                                                                                            \
    X(IINC, 132, 3, ">")                                                                                               \
    X(I2L, 133, 1, "I>J")                                                                                              \
    X(I2F, 134, 1, "I>F")                                                                                              \
    X(I2D, 135, 1, "I>D")                                                                                              \
    X(L2I, 136, 1, "J>I")                                                                                              \
    X(L2F, 137, 1, "J>F")                                                                                              \
    X(L2D, 138, 1, "J>D")                                                                                              \
    X(F2I, 139, 1, "F>I")                                                                                              \
    X(F2L, 140, 1, "F>J")                                                                                              \
    X(F2D, 141, 1, "F>D")                                                                                              \
    X(D2I, 142, 1, "D>I")                                                                                              \
    X(D2L, 143, 1, "D>J")                                                                                              \
    X(D2F, 144, 1, "D>F")                                                                                              \
    X(I2B, 145, 1, "I>I")                                                                                              \
    X(I2C, 146, 1, "I>I")                                                                                              \
    X(I2S, 147, 1, "I>I")                                                                                              \
    X(LCMP, 148, 1, "JJ>I")                                                                                            \
    X(FCMPL, 149, 1, "FF>I")                                                                                           \
    X(FCMPG, 150, 1, "FF>I")                                                                                           \
    X(DCMPL, 151, 1, "DD>I")                                                                                           \
    X(DCMPG, 152, 1, "DD>I")                                                                                           \
    X(IFEQ, 153, 3, "I>")                                                                                              \
    X(IFNE, 154, 3, "I>")                                                                                              \
    X(IFLT, 155, 3, "I>")                                                                                              \
    X(IFGE, 156, 3, "I>")                                                                                              \
    X(IFGT, 157, 3, "I>")                                                                                              \
    X(IFLE, 158, 3, "I>")                                                                                              \
    X(IF_ICMPEQ, 159, 3, "II>")                                                                                        \
    X(IF_ICMPNE, 160, 3, "II>")                                                                                        \
    X(IF_ICMPLT, 161, 3, "II>")                                                                                        \
    X(IF_ICMPGE, 162, 3, "II>")                                                                                        \
    X(IF_ICMPGT, 163, 3, "II>")                                                                                        \
    X(IF_ICMPLE, 164, 3, "II>")                                                                                        \
    X(IF_ACMPEQ, 165, 3, "AA>")                                                                                        \
    X(IF_ACMPNE, 166, 3, "AA>")                                                                                        \
    X(GOTO, 167, 3, ">")                                                                                               \
    X(JSR, 168, 3, "")                                                                                                 \
    X(RET, 169, 2, "")                                                                                                 \
    X(TABLESWITCH, 170, 0, "I>")                                                                                       \
    X(LOOKUPSWITCH, 171, 0, "I>")                                                                                      \
    X(IRETURN, 172, 1, "I>")                                                                                           \
    X(LRETURN, 173, 1, "J>")                                                                                           \
    X(FRETURN, 174, 1, "F>")                                                                                           \
    X(DRETURN, 175, 1, "D>")                                                                                           \
    X(ARETURN, 176, 1, "A>")                                                                                           \
    X(RETURN, 177, 1, ">")                                                                                             \
    X(GETSTATIC, 178, 3, "")                                                                                           \
    X(PUTSTATIC, 179, 3, "")                                                                                           \
    X(GETFIELD, 180, 3, "")                                                                                            \
    X(PUTFIELD, 181, 3, "")                                                                                            \
    X(INVOKEVIRTUAL, 182, 3, "")                                                                                       \
    X(INVOKESPECIAL, 183, 3, "")                                                                                       \
    X(INVOKESTATIC, 184, 3, "")                                                                                        \
    X(INVOKEINTERFACE, 185, 5, "")                                                                                     \
    X(INVOKEDYNAMIC, 186, 5, "")                                                                                       \
    X(NEW, 187, 3, ">A")                                                                                               \
    X(NEWARRAY, 188, 2, "I>A")                                                                                         \
    X(ANEWARRAY, 189, 3, "I>A")                                                                                        \
    X(ARRAYLENGTH, 190, 1, "A>I")                                                                                      \
    X(ATHROW, 191, 1, "A>")                                                                                            \
    X(CHECKCAST, 192, 3, "A>A")                                                                                        \
    X(INSTANCEOF, 193, 3, "A>I")                                                                                       \
    X(MONITORENTER, 194, 1, "A>")                                                                                      \
    X(MONITOREXIT, 195, 1, "A>")                                                                                       \
    X(WIDE, 196, 0, "")                                                                                                \
    X(MULTIANEWARRAY, 197, 4, "")                                                                                      \
    X(IFNULL, 198, 3, "A>")                                                                                            \
    X(IFNONNULL, 199, 3, "A>")                                                                                         \
    X(GOTO_W, 200, 5, ">")                                                                                             \
    X(JSR_W, 201, 5, "")

typedef enum JvmOpcode {
#define JVM_OPCODE_CONSTANT(name, value, length, effect) JVM_##name = (value),
    JVM_OPCODES(JVM_OPCODE_CONSTANT)
#undef JVM_OPCODE_CONSTANT
} JvmOpcode;

enum { JVM_OPCODE_COUNT = JVM_JSR_W + 1 };

/* In bytes, or 0 if the opcode is unknown or the instruction does not end within the code. */
uint32_t instruction_length(const Code *code, uint32_t pc);

/* These take an opcode below JVM_OPCODE_COUNT. The name is in upper case. */
const char *opcode_name(uint8_t opcode);
const char *opcode_effect(uint8_t opcode);

/* An instruction with its short and wide forms folded into the plain one: `iload_1` and `wide iload` are JVM_ILOAD,
 * `ldc_w` is JVM_LDC, `goto_w` is JVM_GOTO and `jsr_w` is JVM_JSR. */
typedef struct Decoded {
    uint8_t opcode;
    uint32_t pc, length;
    uint32_t index;      /* a local's slot, an index into the pool, or the type of a `newarray` */
    int32_t immediate;   /* of `bipush`, `sipush` and `iinc`; the dimensions of `multianewarray` */
    bool jumps;          /* whether there is a `target` */
    int64_t target;      /* of a jump, or a switch's default */
    uint32_t case_count; /* of a switch */
} Decoded;

typedef struct CaseTarget {
    int32_t key;
    int64_t target;
} CaseTarget;

/* False where instruction_length() is 0. */
bool instruction_decode(const Code *code, uint32_t pc, Decoded *out);
CaseTarget instruction_case(const Code *code, const Decoded *instruction, uint32_t index);

/* Whether the instruction at `pc` calls Free.newReference(), and the result goes straight into a local or into a field
 * of the same class, by `*store`. */
bool code_stores_free_reference(const ClassFile *file, const Code *code, uint32_t pc, Decoded *store);

/* Whether the next instruction can follow this decoded opcode directly. */
bool opcode_falls_through(uint8_t opcode);

static inline bool opcode_is_conditional(uint8_t opcode) {
    return (opcode >= JVM_IFEQ && opcode <= JVM_IF_ACMPNE) || opcode == JVM_IFNULL || opcode == JVM_IFNONNULL;
}

static inline bool opcode_is_switch(uint8_t opcode) {
    return opcode == JVM_TABLESWITCH || opcode == JVM_LOOKUPSWITCH;
}

/* What `pop`, `dup`, `swap` and their kin do to the top slots of the operand stack. */
typedef struct StackShuffle {
    uint32_t taken;     /* how many slots it takes */
    uint32_t top;       /* how many of those, from the top, move as one */
    const char *result; /* the slots that it leaves, each a digit that counts from the lowest one taken */
} StackShuffle;

StackShuffle opcode_shuffle(uint8_t opcode);

/* The descriptor's letter for the operand of `newarray`, or NUL. */
static inline char newarray_letter(uint32_t type) {
    return (char)(type >= 4 && type <= 11 ? "ZCFDBSIJ"[type - 4] : '\0');
}
