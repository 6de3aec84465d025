#include "vm/runtime/text/look.h"

#include "vm/runtime/decide.h"
#include "vm/runtime/text/digits.h"
#include "vm/runtime/text/free.h"
#include "vm/solver/logic.h"

/* The scratch slots: the parts, how many of them are done, and the length of a free one. */
enum { PARTS, DONE, LENGTH };

/* A builder has this much room beyond its first string. A formatter is at most that many calls deep at a value. */
enum { BUILDER_ROOM = 16, FORMATTER_DEPTH = 12 };

typedef VECTOR(Term *) Terms;

void text_note_symbolic(Vm *vm) {
    if (vm->in_search && !vm->has_symbolic_text) vm_write(vm, &vm->has_symbolic_text, true);
}

/* Once a path has symbolic text, asking about each further character would cost more than it saves. */
static Characters characters_to_ask_about(const Vm *vm, const Recipe *recipe) {
    return recipe && recipe->kind == RECIPE_CHARACTERS && !vm->has_symbolic_text ? characters_of(vm, recipe->text)
                                                                                 : (Characters){0};
}

static bool has_value(const Recipe *recipe) {
    return recipe && recipe->term && recipe->kind != RECIPE_FREE;
}

static void give_only_values(Vm *vm, Object *part, Term **terms) {
    const Recipe *recipe = text_recipe(part);
    if (has_value(recipe) && (*terms)->operation == TERM_CONSTANT) {
        Recipe known = *recipe;
        known.term = *terms;
        Object *string = string_of_recipe(vm, known);
        if (text_is_deferred(string))
            text_defer(vm, part, known);
        else
            text_assign(vm, part, string, 0);
    }
    if (!recipe || recipe->kind != RECIPE_CHARACTERS) return;
    CharacterList list = {0};
    for (int32_t i = characters_to_ask_about(vm, recipe).length; i > 0; i--)
        GC_PUSH(&list, character_of_term(*terms++));
    text_assign(vm, part, list.count ? string_of_characters(vm, &list) : recipe->text, 0);
}

static bool take_only_values_of(Vm *vm, const Parts *parts) {
    Terms terms = {0};
    size_t *starts = gc_allocate(parts->count * sizeof *starts);
    for (size_t i = 0; i < parts->count; i++) {
        const Recipe *recipe = text_recipe(parts->items[i]);
        Characters characters = characters_to_ask_about(vm, recipe);
        starts[i] = terms.count;
        if (has_value(recipe)) GC_PUSH(&terms, recipe->term);
        for (int32_t k = 0; k < characters.length; k++) GC_PUSH(&terms, character_term(characters, k));
    }
    if (!take_only_values(vm, terms.items, terms.count)) return false;
    for (size_t i = 0; i < parts->count; i++)
        give_only_values(vm, parts->items[i], terms.count ? terms.items + starts[i] : NULL);
    VECTOR_EACH (term, &terms) {
        if ((*term)->operation != TERM_CONSTANT) text_note_symbolic(vm);
    }
    return true;
}

bool text_take_only_values(Vm *vm, Object *text) {
    Parts parts = text_parts(text);
    return take_only_values_of(vm, &parts);
}

/* The sign, and then the number of digits, fewest first. Each answer goes into the recipe before the next choice. */
static Object *spell_integer(Vm *vm, Object *part) {
    Recipe recipe = *text_recipe(part);
    if (!recipe.sign) {
        Answer answer =
            decide_if_open(vm, term_relation(RELATION_GREATER_EQUAL, recipe.term, term_constant(recipe.type, 0)));
        if (answer == ANSWER_PENDING) return NULL;
        recipe.sign = answer == ANSWER_YES ? 1 : -1;
        recipe.digits = 1;
    }
    bool is_negative = recipe.sign < 0;
    if (is_negative && recipe.is_unsigned) return digits_of_all_bits(vm, recipe.term, recipe.radix);
    for (;; recipe.digits++) {
        text_defer(vm, part, recipe);
        Answer answer = decide_if_open(vm, digits_suffice(recipe.term, recipe.radix, is_negative, recipe.digits));
        if (answer == ANSWER_PENDING) return NULL;
        if (answer == ANSWER_YES) return digits_of_term(vm, recipe.term, recipe.radix, is_negative, recipe.digits);
    }
}

static Object *spell_boolean(Vm *vm, Term *term) {
    Answer answer = decide_if_open(vm, term_truth(term));
    return answer == ANSWER_PENDING ? NULL : string_of_value(vm, int_value(answer == ANSWER_YES), TYPE_BOOLEAN);
}

static Value next_part(Vm *vm, Slot *arguments);

static Object *present_part(const Vm *vm) {
    const Slot *scratch = native_scratch(vm);
    return ((const Parts *)scratch[PARTS].pointer)->items[scratch[DONE].as_int];
}

static Value take_result(Vm *vm, Slot *arguments) {
    (void)arguments;
    text_assign(vm, present_part(vm), vm->result.first.object, 0);
    return native_continue(vm, next_part);
}

static Value operand_of(const Recipe *recipe) {
    if (!recipe->term) return object_value(recipe->text);
    return recipe->term->operation == TERM_CONSTANT ? bits_value(recipe->term->constant, recipe->type)
                                                    : term_value(recipe->term);
}

/* The JDK's code can format a symbolic integer or string, but only a concrete floating-point number. */
static Value call_for(Vm *vm, const Recipe *recipe) {
    Value operand = operand_of(recipe);
    bool must_be_concrete = recipe->kind == RECIPE_CALL || recipe->type >= TYPE_FLOAT;
    if (must_be_concrete && !make_value_concrete(vm, &operand, recipe->type)) return NOTHING;
    if (recipe->kind == RECIPE_CALL && !class_initialise(vm, recipe->method->owner)) return NOTHING;
    Slot parameters[] = {object_slot(recipe->receiver), operand.first, operand.second};
    if (recipe->kind == RECIPE_CALL)
        return native_call(vm, recipe->method, parameters + !recipe->receiver, take_result);
    Array *operands = array_new(vm, class_array_of(vm, vm->known.object), 1);
    array_set(vm, operands, 0, recipe->term ? object_value(box_new(vm, recipe->type, operand)) : operand);
    Method *format = class_declared_method(
        vm->known.string, "format", "(Ljava/util/Locale;Ljava/lang/String;[Ljava/lang/Object;)Ljava/lang/String;");
    return native_call(vm, format,
                       (Slot[]){object_slot(recipe->locale), object_slot(recipe->format), object_slot(operands)},
                       take_result);
}

static Object *spell_free(Vm *vm, Object *part) {
    Term *term = text_recipe(part)->term;
    if (vm->decision.kind == BRANCH_NONE && !take_only_values(vm, &term, 1)) return NULL;
    Slot *length = &native_scratch(vm)[LENGTH];
    *length = term->horizon ? term_slot(term) : int_slot((int32_t)term->constant);
    text_note_symbolic(vm);
    return enumerate_slot(vm, length, TYPE_INT) ? free_characters(vm, part, length->as_int) : NULL;
}

/* False after signalling. */
static bool work_out_part(Vm *vm, Object *part) {
    const Recipe *recipe = text_recipe(part);
    Object *string = NULL;
    switch (recipe->kind) {
    case RECIPE_JOIN: native_call(vm, text_working_out(vm), &(Slot){.object = part}, next_part); break;
    case RECIPE_CHARACTERS: string = recipe->text; break;
    case RECIPE_BOOLEAN: string = spell_boolean(vm, recipe->term); break;
    case RECIPE_INTEGER: string = spell_integer(vm, part); break;
    case RECIPE_FREE: string = spell_free(vm, part); break;
    case RECIPE_CASE:
    case RECIPE_DERIVED:
        native_call(vm, recipe->method, (Slot[]){object_slot(recipe->text), object_slot(recipe->locale)}, take_result);
        break;
    default: call_for(vm, recipe); break;
    }
    if (string) text_assign(vm, part, string, 0);
    return string;
}

static int64_t parts_length(const Vm *vm, Object *text) {
    Parts parts = text_parts(text);
    int64_t length = 0;
    VECTOR_EACH (part, &parts) length += string_length(vm, *part);
    return length;
}

/* What a builder's capacity would have grown to, one append after the other. */
static int32_t grown_capacity(const Vm *vm, const Recipe *join) {
    Parts appended = {0};
    for (; join->earlier; join = join->earlier) GC_PUSH(&appended, join->text);
    int64_t length = parts_length(vm, join->text);
    int64_t capacity = join->capacity == CAPACITY_FROM_TEXT ? length + BUILDER_ROOM : join->capacity;
    while (appended.count) {
        length += parts_length(vm, VECTOR_POP(&appended));
        if (length > capacity) capacity = length > 2 * capacity + 2 ? length : 2 * capacity + 2;
    }
    return capacity < INT32_MAX / 2 ? (int32_t)capacity : 0;
}

static Value join_parts(Vm *vm, Object *text, const Parts *parts) {
    const Recipe *join = text_recipe(text);
    if (!join) return NOTHING;
    CharacterList list = {0};
    VECTOR_EACH (part, parts) {
        Characters characters = characters_of(vm, *part);
        if (list.count == list.capacity && !vm_make_room(vm, list.count * sizeof(Slot))) return NOTHING;
        characters_copy(&list, characters, 0, characters.length);
    }
    text_assign(vm, text, string_of_characters(vm, &list),
                text->class == vm->known.string ? 0 : grown_capacity(vm, join));
    return NOTHING;
}

static Value next_part(Vm *vm, Slot *arguments) {
    Slot *scratch = native_scratch(vm);
    const Parts *parts = scratch[PARTS].pointer;
    for (; (size_t)scratch[DONE].as_int < parts->count; scratch[DONE].as_int++) {
        if (text_is_deferred(present_part(vm)) && !work_out_part(vm, present_part(vm))) return NOTHING;
    }
    return join_parts(vm, arguments[0].object, parts);
}

static Value work_out(Vm *vm, Slot *arguments) {
    Parts *parts = gc_allocate(sizeof *parts);
    *parts = text_parts(arguments[0].object);
    native_scratch(vm)[PARTS].pointer = parts;
    native_scratch(vm)[DONE] = int_slot(0);
    return take_only_values_of(vm, parts) ? native_continue(vm, next_part) : NOTHING;
}

static Value work_out_then_retry(Vm *vm, Slot *arguments) {
    return native_call(vm, text_working_out(vm), arguments, native_retry_caller);
}

TextState *text_state(Vm *vm) {
    if (vm->text_data) return vm->text_data;
    TextState *state = vm->text_data = gc_allocate(sizeof *state);
    state->work_out = native_define(vm, "<text>", "(Ljava/lang/Object;)V", work_out);
    state->work_out_then_retry = native_define(vm, "<text>", "(Ljava/lang/Object;)V", work_out_then_retry);
    return state;
}

Method *text_working_out(Vm *vm) {
    return text_state(vm)->work_out;
}

bool text_is_being_worked_out(Vm *vm) {
    Walk walk = stack_walk(&vm->stack);
    for (int depth = 0; depth < FORMATTER_DEPTH && walk_next(&walk); depth++) {
        if (walk.method == text_working_out(vm)) return true;
    }
    return false;
}

bool text_look_into(Vm *vm, Object *text) {
    if (!text || !text_is_deferred(text)) return true;
    stack_push(&vm->stack, text_state(vm)->work_out_then_retry, &(Slot){.object = text});
    vm_signal(vm, SIGNAL_RESUME);
    return false;
}
