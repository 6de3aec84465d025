/* The attributes of classes, fields, methods and code. */
#include <stdlib.h>
#include <string.h>

#include "vm/classfile/parser.h"

typedef struct AttributeReader {
    const char *name;
    void (*read)(Parser *parser, void *owner);
} AttributeReader;

static const uint8_t *keep_bytes(Parser *parser, size_t length) {
    const uint8_t *bytes = parser_take(parser, length);
    return bytes && !parser->trusted ? arena_copy(parser->file->arena, bytes, length) : bytes;
}

static void read_attribute(Parser *parser, const AttributeReader *reader, uint32_t length, void *owner) {
    const uint8_t *start = parser_take(parser, length);
    if (!start) return;
    const uint8_t *outer_end = parser->end;
    parser->end = parser->at;
    parser->at = start;
    reader->read(parser, owner);
    if (parser->at != parser->end) parser_fail(parser, "the attribute %s is longer than its contents", reader->name);
    parser->end = outer_end;
}

/* `readers` ends with an entry without a name. The attributes that it does not list go to `others`, unless NULL. */
static void read_attributes(Parser *parser, const AttributeReader *readers, void *owner, Attributes *others) {
    uint32_t count = parser_count(parser, 6);
    Attribute *kept = NULL;
    for (uint32_t i = 0; i < count && !parser->error; i++) {
        const char *name = parser_text(parser, CONSTANT_UTF8);
        uint32_t length = parser_u32(parser);
        const AttributeReader *reader = readers;
        while (reader->name && (reader->name[0] != name[0] || strcmp(reader->name, name) != 0)) reader++;
        if (reader->name) {
            read_attribute(parser, reader, length, owner);
        } else if (others) {
            if (!kept) others->items = kept = ARENA_ARRAY(parser->file->arena, Attribute, count - i);
            kept[others->count++] = (Attribute){name, keep_bytes(parser, length), length};
        } else {
            parser_take(parser, length);
        }
    }
}

/* A table of a method may be split over several attributes. The room for it doubles, so joining them is linear. */
static void *extend_table(Parser *parser, const void *table, uint32_t count, uint32_t more, size_t entry_size,
                          uint32_t *capacity) {
    if (table && count + more <= *capacity) return (void *)table;
    *capacity = 2 * count + more;
    void *extended = arena_allocate(parser->file->arena, *capacity * entry_size);
    if (table) memcpy(extended, table, count * entry_size);
    return extended;
}

typedef struct CodeInProgress {
    Code *code;
    uint32_t line_capacity, local_capacity;
} CodeInProgress;

static void read_lines(Parser *parser, void *owner) {
    CodeInProgress *progress = owner;
    Code *code = progress->code;
    uint32_t count = parser_count(parser, 4);
    LineNumber *lines =
        extend_table(parser, code->lines, code->line_count, count, sizeof *lines, &progress->line_capacity);
    code->lines = lines;
    for (uint32_t i = 0; i < count; i++) {
        LineNumber *line = &lines[code->line_count++];
        line->start = parser_u16(parser);
        line->line = parser_u16(parser);
        if (line->start >= code->length) parser_fail(parser, "line %u begins outside the code", line->line);
    }
}

static int compare_lines(const void *left, const void *right) {
    return ((const LineNumber *)left)->start - ((const LineNumber *)right)->start;
}

static void sort_lines(Code *code) {
    for (uint32_t i = 1; i < code->line_count; i++) {
        if (code->lines[i - 1].start <= code->lines[i].start) continue;
        qsort((void *)code->lines, code->line_count, sizeof(LineNumber), compare_lines);
        return;
    }
}

static void read_locals(Parser *parser, void *owner) {
    CodeInProgress *progress = owner;
    Code *code = progress->code;
    uint32_t count = parser_count(parser, 10);
    LocalVariable *locals =
        extend_table(parser, code->locals, code->local_count, count, sizeof *locals, &progress->local_capacity);
    code->locals = locals;
    for (uint32_t i = 0; i < count && !parser->error; i++) {
        LocalVariable *local = &locals[code->local_count++];
        local->start = parser_u16(parser);
        local->length = parser_u16(parser);
        local->name = parser_text(parser, CONSTANT_UTF8);
        local->descriptor = parser_text(parser, CONSTANT_UTF8);
        local->slot = parser_u16(parser);
        if (parser->trusted) continue;
        unsigned slots = local->descriptor[0] == 'J' || local->descriptor[0] == 'D' ? 2 : 1;
        if (!is_field_descriptor(local->descriptor) || local->slot + slots > code->max_locals ||
            (uint32_t)local->start + local->length > code->length)
            parser_fail(parser, "the local variable %s has a wrong type, slot or scope", local->name);
    }
}

static void read_ranges(Parser *parser, void *owner) {
    Code *code = ((CodeInProgress *)owner)->code;
    code->range_count = parser_count(parser, 22);
    CodeRange *ranges = ARENA_ARRAY(parser->file->arena, CodeRange, code->range_count);
    code->ranges = ranges;
    for (CodeRange *entry = ranges; entry < ranges + code->range_count; entry++) {
        entry->start = parser_u16(parser);
        entry->end = parser_u16(parser);
        entry->flags = parser_u16(parser);
        entry->range.line = parser_u32(parser);
        entry->range.column = parser_u32(parser);
        entry->range.end_line = parser_u32(parser);
        entry->range.end_column = parser_u32(parser);
    }
}

static void read_handlers(Parser *parser, Code *code) {
    code->handler_count = parser_count(parser, 8);
    ExceptionHandler *handlers = ARENA_ARRAY(parser->file->arena, ExceptionHandler, code->handler_count);
    code->handlers = handlers;
    for (ExceptionHandler *handler = handlers; handler < handlers + code->handler_count; handler++) {
        handler->start = parser_u16(parser);
        handler->end = parser_u16(parser);
        handler->handler = parser_u16(parser);
        handler->type = parser_u16(parser);
        if (handler->type) parser_constant(parser, handler->type, CONSTANT_CLASS);
        if (handler->start >= handler->end || handler->end > code->length || handler->handler >= code->length)
            parser_fail(parser, "an exception handler lies outside the code");
    }
}

static void read_code(Parser *parser, void *owner) {
    static const AttributeReader readers[] = {
        {"LineNumberTable", read_lines}, {"LocalVariableTable", read_locals}, {"MuliRanges", read_ranges}, {0}};
    MethodInfo *method = owner;
    if (method->code) parser_fail(parser, "the method %s has two bodies", method->name);
    Code *code = ARENA_ARRAY(parser->file->arena, Code, 1);
    method->code = code;
    code->max_stack = parser_u16(parser);
    code->max_locals = parser_u16(parser);
    code->length = parser_u32(parser);
    if (code->length == 0 || code->length > UINT16_MAX)
        parser_fail(parser, "the method %s has %u bytes of code", method->name, code->length);
    code->bytes = keep_bytes(parser, code->length);
    read_handlers(parser, code);
    read_attributes(parser, readers, &(CodeInProgress){code}, NULL);
    sort_lines(code);
}

static void read_free_variables(Parser *parser, void *owner) {
    MethodInfo *method = owner;
    method->free_variable_count = parser_count(parser, 4);
    FreeVariable *variables = ARENA_ARRAY(parser->file->arena, FreeVariable, method->free_variable_count);
    method->free_variables = variables;
    for (uint32_t i = 0; i < method->free_variable_count; i++) {
        variables[i].name = parser_text(parser, CONSTANT_UTF8);
        variables[i].slot = parser_u16(parser);
    }
}

/* The original's compiler also lists a lambda's free variables with the method around it, which has no such locals. */
static void drop_those_of_lambdas(Parser *parser, MethodInfo *method) {
    enum { MOST_COMPARISONS = 1 << 20 };
    uint64_t comparisons = method->code ? (uint64_t)method->free_variable_count * method->code->local_count : 0;
    if (parser->error || !comparisons || comparisons > MOST_COMPARISONS) return;
    FreeVariable *own = ARENA_ARRAY(parser->file->arena, FreeVariable, method->free_variable_count);
    uint32_t count = 0;
    for (uint32_t i = 0; i < method->free_variable_count; i++) {
        if (method_free_local(method, i)) own[count++] = method->free_variables[i];
    }
    method->free_variables = own;
    method->free_variable_count = count;
}

void parse_method_attributes(Parser *parser, MethodInfo *method) {
    static const AttributeReader readers[] = {{"Code", read_code}, {"FreeVariables", read_free_variables}, {0}};
    read_attributes(parser, readers, method, &method->attributes);
    drop_those_of_lambdas(parser, method);
}

static ConstantTag tag_of_initial_value(const char *descriptor) {
    switch (*descriptor) {
    case 'J': return CONSTANT_LONG;
    case 'F': return CONSTANT_FLOAT;
    case 'D': return CONSTANT_DOUBLE;
    case 'L':
    case '[': return strcmp(descriptor, "Ljava/lang/String;") ? CONSTANT_UNUSED : CONSTANT_STRING;
    default: return CONSTANT_INTEGER;
    }
}

static void read_constant_value(Parser *parser, void *owner) {
    FieldInfo *field = owner;
    uint16_t index = parser_u16(parser);
    if (!(field->access & ACC_STATIC)) return; /* JVMS 4.7.2: ignored there */
    ConstantTag tag = tag_of_initial_value(field->descriptor);
    if (tag == CONSTANT_UNUSED)
        parser_fail(parser, "the field %s cannot have a constant value", field->name);
    else
        parser_constant(parser, index, tag);
    field->constant_value = index;
}

static void read_free_field(Parser *parser, void *owner) {
    parser->at = parser->end;
    ((FieldInfo *)owner)->is_free = true;
}

void parse_field_attributes(Parser *parser, FieldInfo *field) {
    static const AttributeReader readers[] = {
        {"ConstantValue", read_constant_value}, {"FreeField", read_free_field}, {0}};
    read_attributes(parser, readers, field, &field->attributes);
}

static void read_source_file(Parser *parser, void *owner) {
    ((ClassFile *)owner)->source_file = parser_text(parser, CONSTANT_UTF8);
}

static void read_bootstrap(Parser *parser, Bootstrap *bootstrap) {
    const ClassFile *file = parser->file;
    bootstrap->method = parser_u16(parser);
    parser_constant(parser, bootstrap->method, CONSTANT_METHOD_HANDLE);
    bootstrap->argument_count = (uint16_t)parser_count(parser, 2);
    uint16_t *arguments = ARENA_ARRAY(file->arena, uint16_t, bootstrap->argument_count);
    bootstrap->arguments = arguments;
    for (uint32_t i = 0; i < bootstrap->argument_count; i++) {
        arguments[i] = parser_u16(parser);
        if (arguments[i] >= file->constant_count || !constant_is_loadable(&file->constants[arguments[i]]))
            parser_fail(parser, "constant %u cannot be an argument of a bootstrap method", arguments[i]);
    }
}

static void read_bootstraps(Parser *parser, void *owner) {
    ClassFile *file = owner;
    file->bootstrap_count = parser_count(parser, 4);
    Bootstrap *bootstraps = ARENA_ARRAY(file->arena, Bootstrap, file->bootstrap_count);
    file->bootstraps = bootstraps;
    for (uint32_t i = 0; i < file->bootstrap_count; i++) read_bootstrap(parser, &bootstraps[i]);
}

static void read_inner_classes(Parser *parser, void *owner) {
    ClassFile *file = owner;
    file->inner_class_count = parser_count(parser, 8);
    InnerClass *classes = ARENA_ARRAY(file->arena, InnerClass, file->inner_class_count);
    file->inner_classes = classes;
    for (InnerClass *entry = classes; entry < classes + file->inner_class_count; entry++) {
        entry->inner = parser_text(parser, CONSTANT_CLASS);
        entry->outer = parser_optional_text(parser, CONSTANT_CLASS);
        entry->simple_name = parser_optional_text(parser, CONSTANT_UTF8);
        entry->access = parser_u16(parser);
    }
}

void parse_class_attributes(Parser *parser) {
    static const AttributeReader readers[] = {{"SourceFile", read_source_file},
                                              {"BootstrapMethods", read_bootstraps},
                                              {"InnerClasses", read_inner_classes},
                                              {0}};
    read_attributes(parser, readers, parser->file, &parser->file->attributes);
}

const Attribute *attribute_find(Attributes attributes, const char *name) {
    for (uint32_t i = 0; i < attributes.count; i++)
        if (!strcmp(attributes.items[i].name, name)) return &attributes.items[i];
    return NULL;
}

uint32_t attribute_u2(const Attribute *attribute, uint32_t offset) {
    return attribute && offset + 2 <= attribute->length
               ? (uint32_t)attribute->bytes[offset] << 8 | attribute->bytes[offset + 1]
               : 0;
}

const char *constant_text(const ClassFile *file, uint32_t index) {
    const Constant *constant = index && index < file->constant_count ? &file->constants[index] : NULL;
    return constant && (constant->tag == CONSTANT_UTF8 || constant->tag == CONSTANT_CLASS) ? constant->text : NULL;
}

const char *attribute_signature(const ClassFile *file, Attributes attributes) {
    return constant_text(file, attribute_u2(attribute_find(attributes, "Signature"), 0));
}

const InnerClass *classfile_nesting(const ClassFile *file) {
    for (uint32_t i = 0; file && i < file->inner_class_count; i++) {
        if (!strcmp(file->inner_classes[i].inner, file->name)) return &file->inner_classes[i];
    }
    return NULL;
}
