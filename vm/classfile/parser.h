/* What the files of the class file parser share. A parser keeps its first error, and after that every read yields
 * zeros and empty strings, so callers check once at the end rather than after each read. */
#pragma once

#include "base/arena.h"
#include "base/memory.h"
#include "vm/classfile/bytes.h"
#include "vm/classfile/classfile.h"

typedef struct Parser {
    const uint8_t *at, *end;
    ClassFile *file;
    bool trusted; /* the bytes outlive the result, and their names and descriptors need no checks */
    char *error;
} Parser;

void parser_fail(Parser *parser, const char *format, ...) PRINTF_LIKE(2) __attribute__((cold));

/* Moves past `length` bytes and returns their start, or fails and returns NULL. */
static inline const uint8_t *parser_take(Parser *parser, size_t length) {
    if (UNLIKELY(length > (size_t)(parser->end - parser->at) || parser->error)) {
        parser_fail(parser, "the file or one of its attributes ends too early");
        return NULL;
    }
    parser->at += length;
    return parser->at - length;
}

static inline uint16_t parser_u16(Parser *parser) {
    const uint8_t *at = parser_take(parser, 2);
    return at ? big_u16(at) : 0;
}

static inline uint32_t parser_u32(Parser *parser) {
    const uint8_t *at = parser_take(parser, 4);
    return at ? big_u32(at) : 0;
}

/* Reads the count of a table, which must have room for that many entries of at least `entry_size` bytes. */
static inline uint32_t parser_count(Parser *parser, size_t entry_size) {
    uint16_t count = parser_u16(parser);
    if (count * entry_size <= (size_t)(parser->end - parser->at)) return count;
    parser_fail(parser, "a table of %u entries does not fit in the bytes that are left", count);
    return 0;
}

/* pool.c */
void parse_pool(Parser *parser);
/* The constant at `index`, which must have that tag. */
const Constant *parser_constant(Parser *parser, uint32_t index, ConstantTag tag);
/* Reads an index and returns the text of that constant. */
const char *parser_text(Parser *parser, ConstantTag tag);
/* The same, but NULL for the index 0. */
const char *parser_optional_text(Parser *parser, ConstantTag tag);

/* attributes.c */
void parse_field_attributes(Parser *parser, FieldInfo *field);
void parse_method_attributes(Parser *parser, MethodInfo *method);
void parse_class_attributes(Parser *parser);

/* names.c */
bool is_modified_utf8(const uint8_t *bytes, size_t length);
bool is_class_name(const char *name);
bool is_field_name(const char *name);
bool is_method_name(const char *name);
bool is_field_descriptor(const char *descriptor);
bool is_method_descriptor(const char *descriptor);
