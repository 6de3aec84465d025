/* The outline of a class file: header, fields and methods. */
#include <stdlib.h>
#include <string.h>

#include "base/buffer.h"
#include "base/map.h"
#include "vm/classfile/parser.h"

enum { OLDEST_VERSION = 45, ACC_MODULE = 0x8000 };

static const uint32_t CLASS_MAGIC = 0xCAFEBABE;

void parser_fail(Parser *parser, const char *format, ...) {
    if (parser->error) return;
    Buffer message = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vformat(&message, format, arguments);
    va_end(arguments);
    parser->error = buffer_take(&message);
}

static void parse_header(Parser *parser) {
    if (parser->end - parser->at < 4 || parser_u32(parser) != CLASS_MAGIC)
        parser_fail(parser, "it does not begin like a class file");
    parser_u16(parser);
    parser->file->major_version = parser_u16(parser);
    if (parser->file->major_version < OLDEST_VERSION)
        parser_fail(parser, "there is no class file version %u", parser->file->major_version);
}

static const char *read_class_name(Parser *parser) {
    const char *name = parser_text(parser, CONSTANT_CLASS);
    if (*name == '[') parser_fail(parser, "the array type %s stands where a class is needed", name);
    return name;
}

static void parse_ancestry(Parser *parser) {
    ClassFile *file = parser->file;
    file->access = parser_u16(parser);
    file->name = read_class_name(parser);
    if (!strcmp(file->name, "java/lang/Object") || (file->access & ACC_MODULE && !strcmp(file->name, "module-info"))) {
        if (parser_u16(parser)) parser_fail(parser, "%s cannot have a superclass", file->name);
    } else {
        file->super_name = read_class_name(parser);
    }
    file->interface_count = parser_count(parser, 2);
    const char **interfaces = ARENA_ARRAY(file->arena, const char *, file->interface_count);
    file->interfaces = interfaces;
    for (uint32_t i = 0; i < file->interface_count; i++) interfaces[i] = read_class_name(parser);
}

static void parse_fields(Parser *parser) {
    ClassFile *file = parser->file;
    file->field_count = parser_count(parser, 8);
    FieldInfo *fields = ARENA_ARRAY(file->arena, FieldInfo, file->field_count);
    file->fields = fields;
    for (FieldInfo *field = fields; field < fields + file->field_count && !parser->error; field++) {
        field->access = parser_u16(parser);
        field->name = parser_text(parser, CONSTANT_UTF8);
        field->descriptor = parser_text(parser, CONSTANT_UTF8);
        parse_field_attributes(parser, field);
    }
}

static void parse_methods(Parser *parser) {
    ClassFile *file = parser->file;
    file->method_count = parser_count(parser, 8);
    MethodInfo *methods = ARENA_ARRAY(file->arena, MethodInfo, file->method_count);
    file->methods = methods;
    for (MethodInfo *method = methods; method < methods + file->method_count && !parser->error; method++) {
        method->access = parser_u16(parser);
        method->name = parser_text(parser, CONSTANT_UTF8);
        method->descriptor = parser_text(parser, CONSTANT_UTF8);
        parse_method_attributes(parser, method);
    }
}

static void check_unique(Parser *parser, Map *seen, const char *name, const char *descriptor) {
    /* Hashes stand for the texts, so that many members with one long name cannot make the map huge. */
    uint32_t key[] = {hash_bytes(name, strlen(name)), hash_bytes(descriptor, strlen(descriptor))};
    const char *earlier = map_put_bytes(seen, key, sizeof key, (void *)name);
    if (earlier && !strcmp(earlier, name)) parser_fail(parser, "%s is declared twice with one type", name);
}

static void check_field(Parser *parser, const FieldInfo *field) {
    if (!is_field_name(field->name) || !is_field_descriptor(field->descriptor))
        parser_fail(parser, "the field %s has a malformed name or descriptor", field->name);
    if (parser->file->access & ACC_INTERFACE && !(field->access & ACC_STATIC))
        parser_fail(parser, "the field %s of an interface is not static", field->name);
}

static void check_method(Parser *parser, const MethodInfo *method) {
    if (!is_method_name(method->name) || !is_method_descriptor(method->descriptor))
        parser_fail(parser, "the method %s has a malformed name or descriptor", method->name);
    if (!method->code == !(method->access & (ACC_ABSTRACT | ACC_NATIVE)))
        parser_fail(parser, "the method %s %s", method->name, method->code ? "must not have code" : "has no code");
    bool is_static = method->access & ACC_STATIC;
    if ((!strcmp(method->name, "<init>") && (is_static || !method->code)) ||
        (!strcmp(method->name, "<clinit>") && (!is_static || !method->code || strcmp(method->descriptor, "()V") != 0)))
        parser_fail(parser, "the method %s has wrong modifiers or parameters", method->name);
    for (uint32_t i = 0; i < method->free_variable_count; i++)
        if (!method->code || method->free_variables[i].slot >= method->code->max_locals)
            parser_fail(parser, "the free variable %s has no slot", method->free_variables[i].name);
}

static void check_members(Parser *parser) {
    const ClassFile *file = parser->file;
    Map seen = {0};
    for (uint32_t i = 0; i < file->field_count && !parser->error; i++) {
        check_field(parser, &file->fields[i]);
        check_unique(parser, &seen, file->fields[i].name, file->fields[i].descriptor);
    }
    for (uint32_t i = 0; i < file->method_count && !parser->error; i++) {
        check_method(parser, &file->methods[i]);
        check_unique(parser, &seen, file->methods[i].name, file->methods[i].descriptor);
    }
    map_free(&seen, NULL);
}

static void check_bootstrap_references(Parser *parser) {
    const ClassFile *file = parser->file;
    for (uint32_t i = 1; i < file->constant_count; i++) {
        const Constant *constant = &file->constants[i];
        if ((constant->tag == CONSTANT_DYNAMIC || constant->tag == CONSTANT_INVOKE_DYNAMIC) &&
            constant->bootstrap >= file->bootstrap_count)
            parser_fail(parser, "constant %u names a bootstrap method that does not exist", i);
    }
}

ClassFile *classfile_new(void) {
    Arena arena = {0};
    ClassFile *file = ARENA_ARRAY(&arena, ClassFile, 1);
    file->arena = ARENA_ARRAY(&arena, Arena, 1);
    *file->arena = arena;
    return file;
}

static ClassFile *parse(const uint8_t *bytes, size_t length, bool trusted, char **error) {
    if (length == 0 || length > CLASSFILE_SIZE_LIMIT) {
        *error = length ? string_format("it is larger than the limit of %d MiB", CLASSFILE_SIZE_LIMIT >> 20)
                        : string_copy("it is empty");
        return NULL;
    }
    ClassFile *file = classfile_new();
    Parser parser = {bytes, bytes + length, file, trusted};
    parse_header(&parser);
    parse_pool(&parser);
    parse_ancestry(&parser);
    parse_fields(&parser);
    parse_methods(&parser);
    parse_class_attributes(&parser);
    if (parser.at != parser.end) parser_fail(&parser, "there are bytes after its end");
    if (!trusted && !parser.error) {
        check_members(&parser);
        check_bootstrap_references(&parser);
    }
    if (!parser.error) return file;
    classfile_free(file);
    *error = parser.error;
    return NULL;
}

ClassFile *classfile_parse(const uint8_t *bytes, size_t length, char **error) {
    return parse(bytes, length, false, error);
}

ClassFile *classfile_parse_trusted(const uint8_t *bytes, size_t length, char **error) {
    return parse(bytes, length, true, error);
}

void classfile_free(ClassFile *file) {
    if (!file) return;
    Arena arena = *file->arena; /* the original lies in one of its own blocks */
    arena_free(&arena);
}
