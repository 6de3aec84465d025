#include "vm/cases/inputs/capture.h"

#include "vm/classfile/descriptor.h"
#include "vm/runtime/free/collections.h"
#include "vm/runtime/strings.h"
#include "vm/search/solution/label.h"

enum { MOST_VALUES = 1200, DEEPEST = 40, LONGEST_CONDITION = 100, MOST_CONSTRAINTS_READ = 400 };

typedef struct Captured {
    const Object *object;
    Sample *sample;
} Captured;

typedef struct Capture {
    Vm *vm;
    VECTOR(Captured) objects;
    size_t values, depth;
    bool has_failed;
} Capture;

static const Surroundings ON_ENTRY = {.is_on_entry = true};

static const Sample *capture_value(Capture *capture, Value value, char letter);

static Sample *sample_new(SampleKind kind) {
    Sample *sample = gc_allocate(sizeof *sample);
    sample->kind = kind;
    return sample;
}

static const char *kept(const char *text) {
    return gc_string(text, strlen(text));
}

static void label_terms(Capture *capture, Term **terms, size_t count) {
    capture->has_failed |= assign_own_variables(capture->vm, ON_ENTRY, terms, count, &(bool){0}) != VERDICT_CONSISTENT;
}

static Bits label_of(Capture *capture, Value value, PrimitiveType type) {
    if (!is_symbolic(value.first)) return value_bits(value, type);
    Term *term = slot_term(value.first);
    label_terms(capture, &term, 1);
    return capture->has_failed ? 0 : term->constant;
}

static void capture_text(Capture *capture, Sample *sample, Object *string) {
    Vm *vm = capture->vm;
    Labelled labelled = {.value = object_value(string)};
    capture->has_failed |= label_copy(vm, &labelled, 'L', vm->epoch, ON_ENTRY) != VERDICT_CONSISTENT || vm->signal;
    int32_t length = capture->has_failed ? 0 : string_length(vm, labelled.value.first.object);
    capture->values += (size_t)length;
    for (int32_t i = 0; i < length; i++) GC_PUSH(&sample->units, string_char_at(vm, labelled.value.first.object, i));
}

/* An ordinary array, in which references are still parts. NULL on failure. */
static const Array *elements_of(Capture *capture, Object *object) {
    const Array *array = as_free_array(object);
    if (!array) return (const Array *)object;
    ArrayTerms terms = {0};
    free_array_terms(array, &terms);
    label_terms(capture, terms.items, terms.count);
    Term *const *next = terms.items;
    array = capture->has_failed ? NULL : free_array_with(capture->vm, array, &next, MOST_VALUES + 1);
    capture->has_failed |= !array;
    return array;
}

/* The first `count` elements of one array, or of two in turn. */
static void capture_elements(Capture *capture, Sample *sample, Object *first, Object *second, Bits count) {
    const Array *arrays[] = {elements_of(capture, first), second ? elements_of(capture, second) : NULL};
    for (int32_t i = 0; arrays[0] && i < arrays[0]->length && i < count && !capture->has_failed; i++) {
        for (size_t k = 0; k < COUNT_OF(arrays) && arrays[k]; k++) {
            const Sample *element =
                capture_value(capture, array_get(arrays[k], i), arrays[k]->class->component->letter);
            GC_PUSH(&sample->members, element);
        }
    }
}

static void capture_table(Capture *capture, Sample *sample, const Object *map) {
    const Part *part = as_part(capture->vm, object_get(map, "table").first.object);
    capture->has_failed |= !part || !part->table;
    if (!capture->has_failed)
        capture_elements(capture, sample, (Object *)part->table->keys, (Object *)part->table->values, INT32_MAX);
}

static Sample *sample_made_by(Sample *sample, const Method *maker) {
    sample->class_name = kept(maker->owner->name);
    sample->name = kept(maker->name);
    sample->descriptor = kept(maker->descriptor);
    return sample;
}

static void capture_construction(Capture *capture, Sample *sample, const Part *part) {
    const Construction *construction = part->construction.pointer;
    const Method *maker = construction->maker;
    sample_made_by(sample, maker);
    const Slot *slot = construction->arguments + !(maker->access & ACC_STATIC);
    for (const char *type = maker->descriptor + 1; *type != ')'; type = descriptor_skip(type)) {
        const Sample *argument = capture_value(capture, value_at(slot, *type), *type);
        GC_PUSH(&sample->members, argument);
        slot += descriptor_slots(*type);
    }
    for (const Class *class = maker->owner; class; class = class->super) {
        for (const Field *field = class->fields; field < class->fields + class->field_count; field++) {
            if (field->access & (ACC_STATIC | ACC_FINAL) || !caller_may_use(capture->vm, class, field->access))
                continue;
            Value value = field_get(part->on_entry.object, field);
            const Part *own =
                descriptor_is_reference(*field->descriptor) ? as_part(capture->vm, value.first.object) : NULL;
            if (own ? !own->made_in : !is_symbolic(value.first)) continue;
            FieldSample assigned = {kept(field->name), capture_value(capture, value, *field->descriptor)};
            GC_PUSH(&sample->fields, assigned);
        }
    }
}

static void capture_contents(Capture *capture, Sample *sample, Object *object) {
    Vm *vm = capture->vm;
    Class *class = object->class;
    Value value;
    if (box_open(vm, object, &sample->type, &value)) {
        sample->kind = SAMPLE_BOX;
        sample->bits = label_of(capture, value, sample->type);
    } else if (class == vm->known.string) {
        sample->kind = SAMPLE_STRING;
        capture_text(capture, sample, object);
    } else if (class->access & ACC_ENUM) {
        sample->kind = SAMPLE_CONSTANT;
        sample->class_name = kept((class->super == vm->known.enumeration ? class : class->super)->name);
        sample->name =
            string_utf8(vm, field_get(object, class_field(vm->known.enumeration, "name", NULL)).first.object);
    } else if (class->component) {
        sample->kind = SAMPLE_ARRAY;
        sample->class_name = kept(class->name);
        capture_elements(capture, sample, object, NULL, INT32_MAX);
    } else if (strcmp(class->name, "java/util/ArrayList") == 0) {
        sample->kind = SAMPLE_LIST;
        capture_elements(capture, sample, object_get(object, "elementData").first.object, NULL,
                         label_of(capture, object_get(object, "size"), TYPE_INT));
    } else if (strcmp(class->name, "java/util/HashSet") == 0) {
        sample->kind = SAMPLE_SET;
        capture_table(capture, sample, object_get(object, "map").first.object);
    } else if (strcmp(class->name, "java/util/HashMap") == 0) {
        sample->kind = SAMPLE_MAP;
        capture_table(capture, sample, object);
    } else if (strcmp(class->name, "java/util/Optional") == 0) {
        sample->kind = SAMPLE_OPTIONAL;
        const Sample *present = capture_value(capture, object_get(object, "value"), 'L');
        if (present->kind != SAMPLE_NULL) GC_PUSH(&sample->members, present);
    } else {
        capture->has_failed = true;
    }
}

/* An alias shares the value of the part that made it, but not its construction. */
static const Part *maker_of(const Vm *vm, const Part *part) {
    for (const Input *input = vm->free->inputs.pointer; input; input = input->earlier) {
        if (input->part->value.object == part->value.object) return input->part;
    }
    return part;
}

static const Sample *capture_reference(Capture *capture, Object *object) {
    const Part *part = as_part(capture->vm, object);
    if (part) object = part->made_in ? part->on_entry.object : NULL;
    if (!object) return sample_new(SAMPLE_NULL);
    VECTOR_EACH (earlier, &capture->objects) {
        if (earlier->object == object) return earlier->sample;
    }
    Sample *sample = sample_new(SAMPLE_OBJECT);
    GC_PUSH(&capture->objects, (Captured){object, sample});
    if (part) part = maker_of(capture->vm, part);
    if (part && part->construction.pointer)
        capture_construction(capture, sample, part);
    else
        capture_contents(capture, sample, object);
    return sample;
}

static const Sample *capture_value(Capture *capture, Value value, char letter) {
    capture->has_failed |= ++capture->values > MOST_VALUES || capture->depth > DEEPEST;
    if (capture->has_failed) return sample_new(SAMPLE_NULL);
    if (descriptor_is_reference(letter)) {
        capture->depth++;
        const Sample *sample = capture_reference(capture, value.first.object);
        capture->depth--;
        return sample;
    }
    Sample *sample = sample_new(SAMPLE_PRIMITIVE);
    sample->type = letter_type(letter);
    sample->bits = label_of(capture, value, sample->type);
    return sample;
}

static const Sample *capture_free(Capture *capture, const char *name) {
    for (const Chain *link = capture->vm->free->parameters.pointer; link; link = link->earlier) {
        const FreeParameter *parameter = link->item;
        if (strcmp(parameter->name, name) == 0) return capture_value(capture, parameter->value, parameter->letter);
    }
    /* The path has ended before the method was called. */
    capture->has_failed = true;
    return NULL;
}

/* The choices that the program's own code made, and what the inputs are, say most. The latest say it best. */
static const char *condition_of(const Node *node) {
    const char *text = "";
    for (int read = 0; muli_node_parent(node) && read < MOST_CONSTRAINTS_READ; node = muli_node_parent(node), read++) {
        const Method *method = node_origin(node)->state.frames->method;
        char *constraint = muli_node_constraint(node);
        bool is_own = method->owner->origin == ORIGIN_PROGRAM;
        bool tells =
            is_own ? !strstr(text, constraint) : strstr(constraint, " == null") || strstr(constraint, " instanceof ");
        bool fits = strlen(text) + strlen(constraint) <= LONGEST_CONDITION;
        if (tells && fits) text = gc_format("%s%s%s", constraint, *text ? " && " : "", text);
        free(constraint);
        if (tells && !fits && *text) return gc_format("... && %s", text);
    }
    return text;
}

Call *capture_call(Vm *vm, const Region *region, const Node *node) {
    Capture capture = {.vm = vm};
    Call *call = gc_allocate(sizeof *call);
    if (region->has_free_receiver) call->receiver = capture_free(&capture, "this");
    if (region->constructor) call->receiver = sample_made_by(sample_new(SAMPLE_OBJECT), region->constructor);
    VECTOR_EACH (parameter, &region->parameters) {
        const Sample *argument = parameter->is_free
                                     ? capture_free(&capture, parameter->name)
                                     : capture_value(&capture, region_fixed_value(vm, parameter), parameter->letter);
        GC_PUSH(&call->arguments, argument);
    }
    call->condition = condition_of(node);
    capture.has_failed |= vm->signal || capture.values > MOST_VALUES;
    vm->signal = OUTCOME_NONE;
    return capture.has_failed ? NULL : call;
}

static bool are_equal_strings(const Sample *one, const Sample *other) {
    return one != other && one->kind == SAMPLE_STRING && other->kind == SAMPLE_STRING &&
           one->units.count == other->units.count &&
           (!one->units.count ||
            memcmp(one->units.items, other->units.items, one->units.count * sizeof(uint16_t)) == 0);
}

Call *call_with_strings_apart(const Call *call) {
    Call *apart = gc_allocate(sizeof *apart);
    *apart = (Call){.receiver = call->receiver, .condition = call->condition};
    bool differs = false;
    VECTOR_EACH (argument, &call->arguments) {
        Sample *copy = NULL;
        for (const Sample **earlier = call->arguments.items; earlier < argument && !copy; earlier++) {
            if (are_equal_strings(*earlier, *argument))
                copy = memcpy(gc_allocate(sizeof *copy), *argument, sizeof *copy);
        }
        if (copy) differs = copy->is_unshared = true;
        GC_PUSH(&apart->arguments, copy ? copy : *argument);
    }
    return differs ? apart : NULL;
}

static const Sample *varied(const Sample *element, size_t position) {
    if (element->kind != SAMPLE_PRIMITIVE || element->type == TYPE_BOOLEAN || element->bits) return element;
    Sample *copy = memcpy(gc_allocate(sizeof *copy), element, sizeof *copy);
    int32_t number = (int32_t)(position % 26) + (element->type == TYPE_CHAR ? 'a' : 1);
    Value value = element->type == TYPE_FLOAT    ? float_value((float)number)
                  : element->type == TYPE_DOUBLE ? double_value(number)
                                                 : bits_value(number, element->type);
    copy->bits = value_bits(value, element->type);
    return copy;
}

Call *call_with_varied_elements(const Call *call) {
    Call *other = gc_allocate(sizeof *other);
    *other = (Call){.receiver = call->receiver, .condition = call->condition};
    bool differs = false;
    VECTOR_EACH (argument, &call->arguments) {
        const Sample *sample = *argument;
        Sample *copy = sample->kind == SAMPLE_ARRAY ? sample_new(SAMPLE_ARRAY) : NULL;
        for (size_t i = 0; copy && i < sample->members.count; i++) {
            GC_PUSH(&copy->members, varied(sample->members.items[i], i));
            differs |= copy->members.items[i] != sample->members.items[i];
        }
        if (copy) copy->class_name = sample->class_name;
        GC_PUSH(&other->arguments, copy ? copy : sample);
    }
    return differs ? other : NULL;
}
