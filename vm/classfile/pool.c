/* The constant pool. Entries may refer forward, so it is read first and its references are followed in rounds. */
#include <string.h>

#include "vm/classfile/parser.h"

static const struct {
    const char *name;
    uint8_t size;  /* of what follows the tag */
    uint8_t round; /* an entry refers only to those of earlier rounds */
} tags[] = {
    [CONSTANT_UTF8] = {"text", 2, 0},
    [CONSTANT_INTEGER] = {"int", 4, 0},
    [CONSTANT_FLOAT] = {"float", 4, 0},
    [CONSTANT_LONG] = {"long", 8, 0},
    [CONSTANT_DOUBLE] = {"double", 8, 0},
    [CONSTANT_CLASS] = {"class", 2, 1},
    [CONSTANT_STRING] = {"string", 2, 1},
    [CONSTANT_FIELD] = {"field", 4, 2},
    [CONSTANT_METHOD] = {"method", 4, 2},
    [CONSTANT_INTERFACE_METHOD] = {"interface method", 4, 2},
    [CONSTANT_NAME_AND_TYPE] = {"name and type", 4, 1},
    [CONSTANT_METHOD_HANDLE] = {"method handle", 3, 3},
    [CONSTANT_METHOD_TYPE] = {"method type", 2, 1},
    [CONSTANT_DYNAMIC] = {"dynamic constant", 4, 2},
    [CONSTANT_INVOKE_DYNAMIC] = {"call site", 4, 2},
    [CONSTANT_MODULE] = {"module", 2, 1},
    [CONSTANT_PACKAGE] = {"package", 2, 1},
};

enum { LAST_ROUND = 3 };

const Constant *parser_constant(Parser *parser, uint32_t index, ConstantTag tag) {
    static const Constant empty = {.member = {"", "", ""}};
    const ClassFile *file = parser->file;
    if (LIKELY(!parser->error && index < file->constant_count && file->constants[index].tag == tag))
        return &file->constants[index];
    parser_fail(parser, "constant %u is used as \"%s\" but is not that", index, tags[tag].name);
    return &empty;
}

const char *parser_text(Parser *parser, ConstantTag tag) {
    return parser_constant(parser, parser_u16(parser), tag)->text;
}

const char *parser_optional_text(Parser *parser, ConstantTag tag) {
    uint16_t index = parser_u16(parser);
    return index ? parser_constant(parser, index, tag)->text : NULL;
}

/* Leaves an entry's operands in `bits`; for a text, its offset from `start` and its length. */
static void read_entry(Parser *parser, Constant *constant, uint32_t index, const uint8_t *start) {
    const uint8_t *tag = parser_take(parser, 1);
    if (!tag) return;
    if (*tag >= COUNT_OF(tags) || !tags[*tag].name) {
        parser_fail(parser, "constant %u has the unknown tag %u", index, *tag);
        return;
    }
    const uint8_t *operands = parser_take(parser, tags[*tag].size);
    if (!operands) return;
    uint64_t bits = 0;
    for (unsigned i = 0; i < tags[*tag].size; i++) bits = bits << 8 | operands[i];
    constant->tag = *tag;
    constant->bits = *tag == CONSTANT_INTEGER ? (int32_t)bits : (int64_t)bits;
    if (*tag != CONSTANT_UTF8) return;
    const uint8_t *text = parser_take(parser, bits);
    if (!text) return;
    if (!parser->trusted && !is_modified_utf8(text, bits)) parser_fail(parser, "constant %u is not valid text", index);
    constant->bits |= (text - start) << 16;
}

static void follow_handle(Parser *parser, Constant *constant, uint32_t kind, uint32_t index) {
    if (kind < HANDLE_GET_FIELD || kind > HANDLE_INVOKE_INTERFACE) {
        parser_fail(parser, "a method handle has the unknown kind %u", kind);
        return;
    }
    ConstantTag tag = kind <= HANDLE_PUT_STATIC ? CONSTANT_FIELD : CONSTANT_METHOD;
    bool either = kind == HANDLE_INVOKE_STATIC || kind == HANDLE_INVOKE_SPECIAL;
    if (kind == HANDLE_INVOKE_INTERFACE || (either && index < parser->file->constant_count &&
                                            parser->file->constants[index].tag == CONSTANT_INTERFACE_METHOD))
        tag = CONSTANT_INTERFACE_METHOD;
    constant->handle_kind = (uint8_t)kind;
    constant->member = parser_constant(parser, index, tag)->member;
    if (tag != CONSTANT_FIELD && (kind == HANDLE_NEW_INVOKE_SPECIAL) != (constant->member.name[0] == '<'))
        parser_fail(parser, "a method handle of kind %u cannot name %s", kind, constant->member.name);
}

static void follow_references(Parser *parser, Constant *constant) {
    uint32_t first = (uint32_t)constant->bits >> 16;
    uint32_t second = constant->bits & 0xFFFF;
    switch (constant->tag) {
    case CONSTANT_NAME_AND_TYPE:
        constant->member.owner = NULL;
        constant->member.name = parser_constant(parser, first, CONSTANT_UTF8)->text;
        constant->member.descriptor = parser_constant(parser, second, CONSTANT_UTF8)->text;
        break;
    case CONSTANT_FIELD:
    case CONSTANT_METHOD:
    case CONSTANT_INTERFACE_METHOD:
        constant->member = parser_constant(parser, second, CONSTANT_NAME_AND_TYPE)->member;
        constant->member.owner = parser_constant(parser, first, CONSTANT_CLASS)->text;
        break;
    case CONSTANT_DYNAMIC:
    case CONSTANT_INVOKE_DYNAMIC:
        constant->bootstrap = (uint16_t)first;
        constant->member = parser_constant(parser, second, CONSTANT_NAME_AND_TYPE)->member;
        break;
    case CONSTANT_METHOD_HANDLE: follow_handle(parser, constant, first, second); break;
    default: constant->text = parser_constant(parser, second, CONSTANT_UTF8)->text;
    }
}

static bool is_callable(const char *name, const char *descriptor) {
    if (!is_method_name(name) || !is_method_descriptor(descriptor)) return false;
    return *name != '<' || (!strcmp(name, "<init>") && !strcmp(descriptor + strlen(descriptor) - 2, ")V"));
}

static bool is_well_formed(const Constant *constant) {
    switch (constant->tag) {
    case CONSTANT_CLASS:
        return constant->text[0] == '[' ? is_field_descriptor(constant->text) : is_class_name(constant->text);
    case CONSTANT_METHOD_TYPE: return is_method_descriptor(constant->text);
    case CONSTANT_FIELD:
    case CONSTANT_DYNAMIC:
        return is_field_name(constant->member.name) && is_field_descriptor(constant->member.descriptor);
    case CONSTANT_METHOD:
    case CONSTANT_INTERFACE_METHOD:
    case CONSTANT_INVOKE_DYNAMIC: return is_callable(constant->member.name, constant->member.descriptor);
    default: return true;
    }
}

/* One copy of the pool holds all its texts: the byte after each, which has been read by now, becomes its NUL. */
static void place_texts(Parser *parser, Constant *constants, const uint8_t *start) {
    char *copy = arena_copy(parser->file->arena, start, (size_t)(parser->at - start));
    for (uint32_t i = 1; i < parser->file->constant_count; i++) {
        if (constants[i].tag != CONSTANT_UTF8) continue;
        char *text = copy + (constants[i].bits >> 16);
        text[constants[i].bits & 0xFFFF] = '\0';
        constants[i].text = text;
    }
}

void parse_pool(Parser *parser) {
    uint32_t count = parser_count(parser, 3);
    Constant *constants = ARENA_ARRAY(parser->file->arena, Constant, count);
    parser->file->constants = constants;
    parser->file->constant_count = count;

    const uint8_t *start = parser->at;
    for (uint32_t i = 1; i < count && !parser->error; i++) {
        read_entry(parser, &constants[i], i, start);
        if ((constants[i].tag == CONSTANT_LONG || constants[i].tag == CONSTANT_DOUBLE) && ++i == count)
            parser_fail(parser, "the last constant needs two entries");
    }
    if (parser->error) return;
    place_texts(parser, constants, start);

    for (unsigned round = 1; round <= LAST_ROUND; round++)
        for (uint32_t i = 1; i < count; i++)
            if (tags[constants[i].tag].round == round) follow_references(parser, &constants[i]);

    for (uint32_t i = 1; i < count && !parser->trusted && !parser->error; i++)
        if (!is_well_formed(&constants[i]))
            parser_fail(parser, "constant %u (%s) has a malformed name or descriptor", i, tags[constants[i].tag].name);
}

const char *constant_descriptor(const Constant *constant) {
    static const char *const descriptors[] = {
        [CONSTANT_INTEGER] = "I",
        [CONSTANT_FLOAT] = "F",
        [CONSTANT_LONG] = "J",
        [CONSTANT_DOUBLE] = "D",
        [CONSTANT_CLASS] = "Ljava/lang/Class;",
        [CONSTANT_STRING] = "Ljava/lang/String;",
        [CONSTANT_METHOD_HANDLE] = "Ljava/lang/invoke/MethodHandle;",
        [CONSTANT_METHOD_TYPE] = "Ljava/lang/invoke/MethodType;",
    };
    return constant->tag == CONSTANT_DYNAMIC ? constant->member.descriptor : descriptors[constant->tag];
}
