#include "vm/search/solution/text.h"

#include "base/unicode.h"
#include "vm/classfile/descriptor.h"
#include "vm/runtime/free/catalogue.h"
#include "vm/runtime/sandbox.h"
#include "vm/runtime/strings.h"

enum { FUEL_FOR_TO_STRING = 20000000 };

/* An array or an object whose members are being written. */
typedef struct Open {
    const Object *object;
    uint32_t next, written;
    bool is_map; /* the object is an array of its keys and values in turn */
} Open;

typedef VECTOR(Object *) Objects;

typedef struct Writer {
    Vm *vm;
    Buffer *out;
    size_t end;
    bool opens_collections;
    VECTOR(Open) open;
} Writer;

static void write_escaped(Buffer *out, uint32_t code_point, char quote) {
    static const char special[] = "\b\t\n\f\r\\", letters[] = "btnfr\\";
    const char *found = code_point && code_point < 0x80 ? strchr(special, (int)code_point) : NULL;
    if (found || code_point == (uint32_t)quote)
        buffer_format(out, "\\%c", found ? letters[found - special] : quote);
    else if (code_point < ' ' || (code_point >= 0x7F && code_point < 0xA0) || is_high_surrogate(code_point) ||
             is_low_surrogate(code_point) || code_point == 0xFFFE || code_point == 0xFFFF)
        buffer_format(out, "\\u%04x", code_point);
    else
        utf8_encode(out, code_point);
}

static void write_string(const Writer *writer, const Object *string, bool is_quoted) {
    if (is_quoted) buffer_add_char(writer->out, '"');
    int32_t length = string->fields[writer->vm->known.string_value].object ? string_length(writer->vm, string) : 0;
    for (int32_t i = 0; i < length && writer->out->length <= writer->end; i++) {
        uint32_t unit = string_char_at(writer->vm, string, i);
        if (is_high_surrogate(unit) && i + 1 < length && is_low_surrogate(string_char_at(writer->vm, string, i + 1)))
            unit = join_surrogates(unit, string_char_at(writer->vm, string, ++i));
        if (is_quoted || !unit)
            write_escaped(writer->out, unit, '"');
        else
            utf8_encode(writer->out, unit);
    }
    if (is_quoted) buffer_add_char(writer->out, '"');
}

static bool write_result_of(const Writer *writer, Method *method, const Slot *arguments) {
    Value text;
    Context outside = sandbox_enter(writer->vm);
    bool returned = sandbox_call(writer->vm, method, arguments, FUEL_FOR_TO_STRING, &text) == OUTCOME_RETURNED;
    if (returned && text.first.object) write_string(writer, text.first.object, false);
    if (returned && !text.first.object) buffer_add(writer->out, "null");
    sandbox_leave(writer->vm, &outside);
    return returned;
}

/* The JDK's versions differ in the digits that they print, so its own code does it. */
static void write_floating(const Writer *writer, Value value, PrimitiveType type) {
    const char *descriptor = type == TYPE_FLOAT ? "(F)Ljava/lang/String;" : "(D)Ljava/lang/String;";
    Method *to_string = class_declared_method(writer->vm->known.boxes[type], "toString", descriptor);
    if (!write_result_of(writer, to_string, (Slot[]){value.first, value.second}))
        buffer_format(writer->out, "%.17g", type == TYPE_FLOAT ? value.first.as_float : value.second.as_double);
}

static void write_primitive(const Writer *writer, Value value, PrimitiveType type) {
    if (is_symbolic(value.first)) {
        term_format(writer->out, slot_term(value.first));
    } else if (type == TYPE_BOOLEAN) {
        buffer_add(writer->out, value.first.as_int ? "true" : "false");
    } else if (type == TYPE_CHAR) {
        buffer_add_char(writer->out, '\'');
        write_escaped(writer->out, (uint16_t)value.first.as_int, '\'');
        buffer_add_char(writer->out, '\'');
    } else if (type >= TYPE_FLOAT) {
        write_floating(writer, value, type);
    } else {
        buffer_add_integer(writer->out, value_bits(value, type));
    }
}

static bool write_own_text(const Writer *writer, Object *object) {
    Method *inherited = class_declared_method(writer->vm->known.object, "toString", NULL);
    Method *own = class_select(object->class, inherited);
    return own != inherited && write_result_of(writer, own, &(Slot){.object = object});
}

static void open_object(Writer *writer, const Object *object) {
    bool is_array = object->class->component;
    if (!is_array) buffer_add(writer->out, class_simple_name(object->class));
    buffer_add_char(writer->out, is_array ? '[' : '{');
    VECTOR_EACH (outer, &writer->open) {
        if (outer->object != object) continue;
        buffer_add(writer->out, is_array ? "…]" : "…}");
        return;
    }
    GC_PUSH(&writer->open, (Open){.object = object});
}

static void add_entries(const Vm *vm, const Object *map, bool with_values, Objects *items) {
    const Array *table = (Array *)part_resolve(vm, object_get(map, "table").first.object);
    for (int32_t i = 0; table && i < table->length; i++) {
        for (const Object *entry = array_get(table, i).first.object; entry;
             entry = object_get(entry, "next").first.object) {
            GC_PUSH(items, object_get(entry, "key").first.object);
            if (with_values) GC_PUSH(items, object_get(entry, "value").first.object);
        }
    }
}

/* The collections that can be free, which in their own text would show "" as nothing. */
static bool open_collection(Writer *writer, const Object *object) {
    Vm *vm = writer->vm;
    Shape shape = shape_of(vm, object->class);
    Objects items = {0};
    if (shape == SHAPE_LIST) {
        const Array *elements = object_get(object, "elementData").first.array;
        for (int32_t i = 0; i < object_get(object, "size").first.as_int && i < elements->length; i++)
            GC_PUSH(&items, array_get(elements, i).first.object);
    } else if (shape == SHAPE_SET || shape == SHAPE_MAP) {
        add_entries(vm, shape == SHAPE_SET ? object_get(object, "map").first.object : object, shape == SHAPE_MAP,
                    &items);
    } else {
        return false;
    }
    Array *array = array_new(vm, class_array_of(vm, vm->known.object), (int32_t)items.count);
    for (size_t i = 0; array && i < items.count; i++) array_set(vm, array, (int32_t)i, object_value(items.items[i]));
    buffer_add_char(writer->out, shape == SHAPE_MAP ? '{' : '[');
    if (array) GC_PUSH(&writer->open, (Open){.object = (Object *)array, .is_map = shape == SHAPE_MAP});
    return true;
}

static void write_value(Writer *writer, Value value, char letter) {
    Object *object = value.first.object;
    PrimitiveType type = letter_type(letter);
    if (letter == 'V')
        buffer_add(writer->out, "void");
    else if (!descriptor_is_reference(letter) || box_open(writer->vm, object, &type, &value))
        write_primitive(writer, value, type);
    else if (!object)
        buffer_add(writer->out, "null");
    else if (object->class == writer->vm->known.string)
        write_string(writer, object, true);
    else if (!(writer->opens_collections && open_collection(writer, object)) && !write_own_text(writer, object))
        open_object(writer, object);
}

/* The declared field at that position among all of a class's, those of superclasses first; or NULL. */
static const Field *field_at(const Class *class, uint32_t position) {
    uint32_t count = 0;
    for (const Class *each = class; each; each = each->super) count += each->field_count;
    for (; class && position < count; class = class->super) {
        count -= class->field_count;
        if (position >= count) return &class->fields[position - count];
    }
    return NULL;
}

static void write_next_member(Writer *writer) {
    Open *open = &VECTOR_LAST(&writer->open);
    const Class *class = open->object->class;
    const Array *array = class->component ? (const Array *)open->object : NULL;
    const Field *field = array ? NULL : field_at(class, open->next);
    if (array ? open->next == (uint32_t)array->length : !field) {
        buffer_add(writer->out, array && !open->is_map ? "]" : "}");
        writer->open.count--;
        return;
    }
    int32_t index = (int32_t)open->next++;
    if (field && field->access & (ACC_STATIC | ACC_SYNTHETIC)) return;
    if (open->written++) buffer_add(writer->out, open->is_map && index % 2 ? "=" : ", ");
    if (array) {
        write_value(writer, array_get(array, index), class->component->letter);
        return;
    }
    utf8_append_valid(writer->out, field->name, strlen(field->name));
    buffer_add_char(writer->out, '=');
    write_value(writer, field_get(open->object, field), field->descriptor[0]);
}

static void write_all(Writer writer, Value value, char letter) {
    Buffer *out = writer.out;
    write_value(&writer, value, letter);
    while (writer.open.count && out->length <= writer.end) write_next_member(&writer);
    if (out->length <= writer.end) return;
    while (writer.end && (out->data[writer.end] & 0xC0) == 0x80) writer.end--;
    buffer_truncate(out, writer.end);
    buffer_add(out, "…");
}

void text_of_value(Vm *vm, Buffer *out, Value value, char letter, size_t limit) {
    write_all((Writer){.vm = vm, .out = out, .end = out->length + limit}, value, letter);
}

void text_of_input(Vm *vm, Buffer *out, Object *input) {
    write_all((Writer){.vm = vm, .out = out, .end = out->length + TEXT_LIMIT, .opens_collections = true},
              object_value(input), 'L');
}
