#include "vm/cases/inputs/capture.h"

#include "vm/cases/inputs/condition.h"
#include "vm/cases/inputs/makers.h"
#include "vm/cases/inputs/stand_in.h"
#include "vm/classfile/descriptor.h"
#include "vm/runtime/free/call.h"
#include "vm/runtime/free/collections.h"
#include "vm/runtime/strings.h"
#include "vm/search/solution/label.h"

enum { MOST_VALUES = 1200, DEEPEST = 40 };

typedef struct Captured {
    const Object *object;
    Sample *sample;
} Captured;

typedef struct Capture {
    Vm *vm;
    VECTOR(Captured) objects;
    size_t values, depth;
    bool breaks_in, has_failed;
} Capture;

static const Surroundings ON_ENTRY = {.is_on_entry = true};

static Sample *capture_value(Capture *capture, Value value, char letter);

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
            Sample *element = capture_value(capture, array_get(arrays[k], i), arrays[k]->class->component->letter);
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

static void capture_arguments(Capture *capture, Sample *sample, const Construction *call) {
    const Slot *slot = call->arguments + !(call->maker->access & ACC_STATIC);
    for (const char *type = call->maker->descriptor + 1; *type != ')'; type = descriptor_skip(type)) {
        Sample *argument = capture_value(capture, value_at(slot, *type), *type);
        GC_PUSH(&sample->members, argument);
        slot += descriptor_slots(*type);
    }
}

static void capture_fields(Capture *capture, Sample *sample, const Object *object, const Construction *construction) {
    capture->breaks_in |= construction->assignment == ASSIGNS_BY_FORCE;
    for (const Class *class = construction->way->classes.items[0]; class; class = class->super) {
        for (const Field *field = class->fields; field < class->fields + class->field_count; field++) {
            if (!caller_assigns(capture->vm, construction, field)) continue;
            Value value = field_get(object, field);
            const Part *own =
                descriptor_is_reference(*field->descriptor) ? as_part(capture->vm, value.first.object) : NULL;
            if (own ? !own->made_in : !is_symbolic(value.first)) continue;
            Sample *assigned = sample_new(SAMPLE_FIELD), *member = capture_value(capture, value, *field->descriptor);
            assigned->class_name = kept(class->name);
            assigned->name = kept(field->name);
            GC_PUSH(&assigned->members, member);
            GC_PUSH(&sample->fields, assigned);
        }
    }
}

/* The oldest first. */
static void capture_steps(Capture *capture, Sample *sample, const Part *part, const Chain *link) {
    if (!link) return;
    capture_steps(capture, sample, part, link->earlier);
    const Step *step = link->item;
    if (step->part != part) return;
    Sample *call = sample_of_method(step->replaces ? SAMPLE_OBJECT : SAMPLE_STEP, step->call.maker);
    if (step->replaces) GC_PUSH(&call->members, (Sample *)memcpy(gc_allocate(sizeof *sample), sample, sizeof *sample));
    capture_arguments(capture, call, &step->call);
    if (step->replaces)
        *sample = *call;
    else
        GC_PUSH(&sample->steps, call);
}

/* NULL if the method was never called. */
static Sample *capture_answers(Capture *capture, const Object *stand_in, const Method *method) {
    Sample *answers = NULL;
    char letter = *descriptor_result(method->descriptor);
    bool are_alike = true;
    for (const Chain *link = caller_of(capture->vm)->replies.pointer; link; link = link->earlier) {
        const Reply *reply = link->item;
        if (reply->stand_in != stand_in || reply->method != method) continue;
        if (!answers) answers = sample_of_method(SAMPLE_ANSWERS, method);
        if (letter == 'V') break;
        samples_insert(&answers->members, 0, capture_value(capture, reply->value, letter));
        are_alike &=
            answers->members.count == 1 || samples_are_alike(answers->members.items[0], answers->members.items[1]);
    }
    if (answers && are_alike && answers->members.count) answers->members.count = 1;
    return answers;
}

static void capture_stand_in(Capture *capture, Sample *sample, const Object *stand_in) {
    Class *class = stood_in_for(stand_in->class);
    Methods methods = abstract_methods(class);
    sample->kind = SAMPLE_STAND_IN;
    sample->class_name = kept(class->name);
    VECTOR_EACH (method, &methods) {
        Sample *answers = capture_answers(capture, stand_in, *method);
        if (answers) GC_PUSH(&sample->answers, answers);
    }
}

static void capture_constant(Sample *sample, const Way *way) {
    sample->kind = way->constant ? SAMPLE_CONSTANT : SAMPLE_CLASS;
    sample->class_name = kept((way->constant ? way->constant->owner : way->literal)->name);
    sample->name = way->constant ? kept(way->constant->name) : NULL;
}

static void capture_construction(Capture *capture, Sample *sample, const Part *part) {
    const Construction *construction = part->construction.pointer;
    const Caller *caller = caller_of(capture->vm);
    Method *maker = construction->maker;
    if (!maker) {
        capture_constant(sample, construction->way);
        return;
    }
    bool has_receiver = method_has_receiver(maker);
    *sample = *sample_of_method(SAMPLE_OBJECT, has_receiver ? names_face(caller->names, maker) : maker);
    Sample *receiver = has_receiver ? capture_value(capture, (Value){construction->arguments[0]}, 'L') : NULL;
    if (receiver) GC_PUSH(&sample->members, receiver);
    capture_arguments(capture, sample, construction);
    if (stood_in_for(maker->owner)) capture_stand_in(capture, sample, part->value.object);
    if (caller) capture_steps(capture, sample, part, caller->steps.pointer);
    capture_fields(capture, sample, part->on_entry.object, construction);
}

/* The only constant of a private enum is had from the method that hands it out. */
static void capture_hidden_constant(const Caller *caller, Sample *sample, Class *class) {
    Ways ways = {0};
    add_distant_makers(caller->names, caller->kinds, class, &ways);
    VECTOR_EACH (way, &ways) {
        if (way->maker && way->maker->access & ACC_STATIC && !way->maker->argument_slots)
            *sample = *sample_of_method(SAMPLE_OBJECT, way->maker);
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
        if (caller_of(vm) && !names_may_use_class(caller_of(vm)->names, class))
            capture_hidden_constant(caller_of(vm), sample, class);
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
        Sample *present = capture_value(capture, object_get(object, "value"), 'L');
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

static Sample *capture_reference(Capture *capture, Object *object) {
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

static Sample *capture_value(Capture *capture, Value value, char letter) {
    capture->has_failed |= ++capture->values > MOST_VALUES || capture->depth > DEEPEST;
    if (capture->has_failed) return sample_new(SAMPLE_NULL);
    if (descriptor_is_reference(letter)) {
        capture->depth++;
        Sample *sample = capture_reference(capture, value.first.object);
        capture->depth--;
        return sample;
    }
    Sample *sample = sample_new(SAMPLE_PRIMITIVE);
    sample->type = letter_type(letter);
    sample->bits = label_of(capture, value, sample->type);
    return sample;
}

static Sample *capture_free(Capture *capture, const char *name) {
    for (const Chain *link = capture->vm->free->parameters.pointer; link; link = link->earlier) {
        const FreeParameter *parameter = link->item;
        if (strcmp(parameter->name, name) == 0) return capture_value(capture, parameter->value, parameter->letter);
    }
    /* The path has ended before the method was called. */
    capture->has_failed = true;
    return NULL;
}

Call *capture_call(Vm *vm, const Region *region, const Node *node) {
    Capture capture = {.vm = vm};
    Call *call = gc_allocate(sizeof *call);
    if (region->has_free_receiver) call->receiver = capture_free(&capture, "this");
    if (region->constructor) call->receiver = sample_of_method(SAMPLE_OBJECT, region->constructor);
    VECTOR_EACH (parameter, &region->parameters) {
        Sample *argument = parameter->is_free
                               ? capture_free(&capture, parameter->name)
                               : capture_value(&capture, region_fixed_value(vm, parameter), parameter->letter);
        GC_PUSH(&call->arguments, argument);
    }
    call->breaks_in = capture.breaks_in;
    call->condition = condition_of_path(node);
    capture.has_failed |= vm->signal || capture.values > MOST_VALUES;
    vm->signal = OUTCOME_NONE;
    return capture.has_failed ? NULL : call;
}
