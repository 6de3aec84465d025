/* A parsed class file. All of it lives in one arena that classfile_free() releases, and none of it points into the
 * bytes it was parsed from. Strings are NUL-terminated modified UTF-8; class names use slashes. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    ACC_PUBLIC = 0x1,
    ACC_PRIVATE = 0x2,
    ACC_PROTECTED = 0x4,
    ACC_STATIC = 0x8,
    ACC_FINAL = 0x10,
    ACC_SYNCHRONIZED = 0x20,
    ACC_BRIDGE = 0x40,
    ACC_VOLATILE = 0x40,
    ACC_VARARGS = 0x80,
    ACC_TRANSIENT = 0x80,
    ACC_NATIVE = 0x100,
    ACC_INTERFACE = 0x200,
    ACC_ABSTRACT = 0x400,
    ACC_SYNTHETIC = 0x1000,
    ACC_ANNOTATION = 0x2000,
    ACC_ENUM = 0x4000,
};

typedef enum ConstantTag {
    CONSTANT_UNUSED = 0,
    CONSTANT_UTF8 = 1,
    CONSTANT_INTEGER = 3,
    CONSTANT_FLOAT = 4,
    CONSTANT_LONG = 5,
    CONSTANT_DOUBLE = 6,
    CONSTANT_CLASS = 7,
    CONSTANT_STRING = 8,
    CONSTANT_FIELD = 9,
    CONSTANT_METHOD = 10,
    CONSTANT_INTERFACE_METHOD = 11,
    CONSTANT_NAME_AND_TYPE = 12,
    CONSTANT_METHOD_HANDLE = 15,
    CONSTANT_METHOD_TYPE = 16,
    CONSTANT_DYNAMIC = 17,
    CONSTANT_INVOKE_DYNAMIC = 18,
    CONSTANT_MODULE = 19,
    CONSTANT_PACKAGE = 20,
} ConstantTag;

typedef enum HandleKind {
    HANDLE_GET_FIELD = 1,
    HANDLE_GET_STATIC,
    HANDLE_PUT_FIELD,
    HANDLE_PUT_STATIC,
    HANDLE_INVOKE_VIRTUAL,
    HANDLE_INVOKE_STATIC,
    HANDLE_INVOKE_SPECIAL,
    HANDLE_NEW_INVOKE_SPECIAL,
    HANDLE_INVOKE_INTERFACE,
} HandleKind;

/* A constant with its indirections already followed. */
typedef struct Constant {
    uint8_t tag;         /* ConstantTag */
    uint8_t handle_kind; /* of a method handle, whose member is in `member` */
    uint16_t bootstrap;  /* of a dynamic constant or call site: an index into ClassFile.bootstraps */
    union {
        int64_t bits; /* an integer sign-extended, or the IEEE 754 bits of a double, or of a float in the low half */
        const char *text; /* UTF8, STRING, CLASS (a name, or an array's descriptor), METHOD_TYPE */
        struct {
            const char *owner, *name, *descriptor; /* `owner` is NULL for NAME_AND_TYPE and the dynamic ones */
        } member;
    };
} Constant;

/* Whether `ldc` or a bootstrap method can take it. */
static inline bool constant_is_loadable(const Constant *constant) {
    return (constant->tag >= CONSTANT_INTEGER && constant->tag <= CONSTANT_STRING) ||
           (constant->tag >= CONSTANT_METHOD_HANDLE && constant->tag <= CONSTANT_DYNAMIC);
}

/* The type of such a constant. */
const char *constant_descriptor(const Constant *constant);

typedef struct ExceptionHandler {
    uint16_t start, end, handler; /* [start, end) */
    uint16_t type;                /* a CONSTANT_CLASS, or 0 for any */
} ExceptionHandler;

typedef struct LineNumber {
    uint16_t start, line;
} LineNumber;

typedef struct LocalVariable {
    const char *name, *descriptor;
    uint16_t start, length, slot;
} LocalVariable;

/* An entry of the original implementation's FreeVariables attribute. */
typedef struct FreeVariable {
    const char *name;
    uint16_t slot;
} FreeVariable;

/* A stretch of the user's own text. Counts from 1 in UTF-16 units; the end is exclusive. A column of 0 is unknown. */
typedef struct SourceRange {
    uint32_t line, column, end_line, end_column;
} SourceRange;

enum { CRT_STATEMENT = 0x1, CRT_BLOCK = 0x2, CRT_FLOW_CONTROLLER = 0x8, CRT_FLOW_TARGET = 0x10, CRT_INVOKE = 0x20 };

/* An entry of the MuliRanges attribute: the code in [start, end] came from `range`. `flags` are javac's CRT_ flags. */
typedef struct CodeRange {
    uint16_t start, end, flags;
    SourceRange range;
} CodeRange;

typedef struct Code {
    const uint8_t *bytes;
    uint32_t length;
    uint16_t max_stack, max_locals;
    const ExceptionHandler *handlers;
    const LineNumber *lines; /* ascending by start */
    const LocalVariable *locals;
    const CodeRange *ranges;
    uint32_t handler_count, line_count, local_count, range_count;
} Code;

/* An attribute that the parser does not interpret. */
typedef struct Attribute {
    const char *name;
    const uint8_t *bytes;
    uint32_t length;
} Attribute;

typedef struct Attributes {
    const Attribute *items;
    uint32_t count;
} Attributes;

typedef struct FieldInfo {
    const char *name, *descriptor;
    uint16_t access;
    uint16_t constant_value; /* an index into the pool, or 0 */
    bool is_free;            /* has the original implementation's FreeField attribute */
    Attributes attributes;
} FieldInfo;

typedef struct MethodInfo {
    const char *name, *descriptor;
    uint16_t access;
    const Code *code; /* NULL if abstract or native */
    const FreeVariable *free_variables;
    uint32_t free_variable_count;
    Attributes attributes;
} MethodInfo;

typedef struct Bootstrap {
    uint16_t method; /* a CONSTANT_METHOD_HANDLE */
    uint16_t argument_count;
    const uint16_t *arguments;
} Bootstrap;

typedef struct InnerClass {
    const char *inner, *outer, *simple_name; /* the last two may be NULL */
    uint16_t access;
} InnerClass;

typedef struct ClassFile {
    uint16_t major_version, access;
    const char *name, *super_name; /* `super_name` is NULL for java/lang/Object */
    const char *source_file;       /* or NULL */
    const char *const *interfaces;
    const Constant *constants;
    const FieldInfo *fields;
    const MethodInfo *methods;
    const Bootstrap *bootstraps;
    const InnerClass *inner_classes;
    uint32_t interface_count, constant_count, field_count, method_count, bootstrap_count, inner_class_count;
    Attributes attributes;
    struct Arena *arena;
} ClassFile;

enum { CLASSFILE_SIZE_LIMIT = 64 << 20 };

/* Checks the structure and the constant pool. On failure returns NULL and a message in `*error`, for free(). */
ClassFile *classfile_parse(const uint8_t *bytes, size_t length, char **error);

/* For the JDK's own classes: checks no names, and leaves code and attributes in `bytes`, which must outlive the result.
 */
ClassFile *classfile_parse_trusted(const uint8_t *bytes, size_t length, char **error);

/* Checks the code of every method: operands, jump targets, stack depth, and references against numbers. */
bool classfile_verify(const ClassFile *file, char **error);

typedef struct Ancestry {
    const char *super_name;
    bool is_interface;
} Ancestry;

/* Tells the verifier about other classes. `find` gives NULL for one that does not exist. */
typedef struct Hierarchy {
    void *context;
    const Ancestry *(*find)(void *context, const char *name);
} Hierarchy;

/* As classfile_verify(), and also checks that each object is of the class that it is used as. */
bool classfile_verify_in(const ClassFile *file, const Hierarchy *hierarchy, char **error);

/* An empty class file with its arena, for building one in memory. */
ClassFile *classfile_new(void);
void classfile_free(ClassFile *file);

/* The attribute of that name, or NULL. */
const Attribute *attribute_find(Attributes attributes, const char *name);

/* The big-endian number at that offset of an attribute, or 0 beyond its end. */
uint32_t attribute_u2(const Attribute *attribute, uint32_t offset);

/* The text of a UTF8 or CLASS constant, or NULL if the index names none. */
const char *constant_text(const ClassFile *file, uint32_t index);

/* The generic signature among the attributes of a class or one of its members, or NULL. */
const char *attribute_signature(const ClassFile *file, Attributes attributes);

/* Where the class is declared. NULL for one that is not nested. */
const InnerClass *classfile_nesting(const ClassFile *file);

/* The source line of the instruction at `pc`, or 0. */
uint32_t code_line(const Code *code, uint32_t pc);

/* The text that the instruction at `pc` stands for: for a branch or a switch its own condition, otherwise the
 * innermost range around it. Without ranges, the line alone. */
SourceRange code_range(const Code *code, uint32_t pc);

/* The local variable that is live in `slot` at `pc`, or NULL. */
const LocalVariable *code_local(const Code *code, uint32_t slot, uint32_t pc);

/* Name and type of the entry `index` of a method's FreeVariables, or NULL. */
const LocalVariable *method_free_local(const MethodInfo *method, uint32_t index);

/* Whether the instruction at `pc` is the original implementation's `new FreeVariablePlaceholder`. */
bool code_creates_placeholder(const ClassFile *file, const Code *code, uint32_t pc);

/* If so, and an `astore` follows, the variable that the two declare. Otherwise NULL. */
const LocalVariable *code_declared_free(const ClassFile *file, const Code *code, uint32_t pc);
