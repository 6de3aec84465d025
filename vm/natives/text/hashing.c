/* String.hashCode(). That of a symbolic string is a term, but one that is hard to solve for. A switch and a look-up in
 * a hash table only use it to find the string among some others, so there the choices are which of those it equals. */
#include "vm/classfile/opcodes.h"
#include "vm/natives/text/text_natives.h"
#include "vm/runtime/free/part.h"

enum { MOST_TESTS_OF_A_CASE = 64 };

/* The scratch slots. */
enum { SOUGHT, NEXT };

/* The strings that the caller will compare with. */
typedef struct Sought {
    Parts candidates;
    bool needs_hash;      /* also for a string that is none of them */
    int32_t hash_of_none; /* otherwise, one that finds nothing */
} Sought;

static Value concrete_hash(Vm *vm, Object *string) {
    const Field **cache = &library_state(vm)->string_hash;
    if (UNLIKELY(!*cache)) *cache = class_field(string->class, "hash", NULL);
    uint32_t hash = (uint32_t)string->fields[(*cache)->slot].as_int;
    if (hash) return int_value((int32_t)hash);
    const Array *bytes = text_bytes(string);
    if (string->fields[TEXT_CODER].as_int) {
        for (int32_t i = 0; i < bytes->length / 2; i++) hash = 31 * hash + ARRAY_DATA(const uint16_t, bytes)[i];
    } else {
        for (int32_t i = 0; i < bytes->length; i++) hash = 31 * hash + bytes->data[i];
    }
    if (hash) field_set(vm, string, *cache, int_value((int32_t)hash));
    return int_value((int32_t)hash);
}

/* A sum of products with constants, in which the concrete characters are one summand. */
NATIVE(computed_hash) {
    Object *string = arguments[0].object;
    if (!text_look_into(vm, string)) return NOTHING;
    if (!text_has_symbols(string)) return concrete_hash(vm, string);
    Characters characters = characters_of(vm, string);
    Term *sum = NULL;
    uint32_t rest = 0, factor = 1;
    for (int32_t i = characters.length; i-- > 0; factor *= 31) {
        Slot character = character_at(characters, i);
        if (!is_symbolic(character)) {
            rest += factor * (uint32_t)character.as_int;
            continue;
        }
        Term *summand = slot_term(character);
        if (factor != 1)
            summand = term_binary(TERM_MULTIPLY, TYPE_INT, term_constant(TYPE_INT, (int32_t)factor), summand);
        sum = sum ? term_binary(TERM_ADD, TYPE_INT, summand, sum) : summand;
    }
    if (!sum) return int_value((int32_t)rest);
    return term_value(rest ? term_binary(TERM_ADD, TYPE_INT, sum, term_constant(TYPE_INT, (int32_t)rest)) : sum);
}

static Decoded next_instruction(const Code *code, uint32_t *pc) {
    Decoded instruction = {0};
    if (*pc < code->length && instruction_decode(code, *pc, &instruction)) *pc += instruction.length;
    return instruction;
}

static bool calls_equals(const Constant *constants, Decoded call) {
    return call.opcode == JVM_INVOKEVIRTUAL && strcmp(constants[call.index].member.name, "equals") == 0 &&
           strcmp(constants[call.index].member.descriptor, "(Ljava/lang/Object;)Z") == 0;
}

/* Whether the case only compares the string with literals, and goes to the default if it equals none. */
static bool collect_case(Vm *vm, const Walk *caller, const Object *string, uint32_t pc, int64_t otherwise,
                         Sought *sought) {
    const Code *code = caller->method->code;
    const Constant *constants = caller->method->owner->file->constants;
    for (int tests = 0; pc != otherwise; tests++) {
        Decoded load = next_instruction(code, &pc);
        if (load.opcode == JVM_GOTO) return load.target == otherwise;
        Decoded literal = next_instruction(code, &pc), call = next_instruction(code, &pc);
        Decoded jump = next_instruction(code, &pc);
        if (tests == MOST_TESTS_OF_A_CASE || load.opcode != JVM_ALOAD || caller->slots[load.index].object != string ||
            literal.opcode != JVM_LDC || constants[literal.index].tag != CONSTANT_STRING ||
            !calls_equals(constants, call) || (jump.opcode != JVM_IFEQ && jump.opcode != JVM_IFNE))
            return false;
        GC_PUSH(&sought->candidates, string_literal(vm, constants[literal.index].text));
        if (jump.opcode == JVM_IFEQ) pc = (uint32_t)jump.target;
    }
    return true;
}

static bool collect_switch(Vm *vm, const Walk *caller, const Object *string, Sought *sought) {
    const Code *code = caller->method->code;
    uint32_t pc = caller->pc;
    next_instruction(code, &pc);
    Decoded dispatch = next_instruction(code, &pc);
    if (!opcode_is_switch(dispatch.opcode)) return false;
    for (uint32_t i = 0; i < dispatch.case_count; i++) {
        CaseTarget each = instruction_case(code, &dispatch, i);
        if (!collect_case(vm, caller, string, (uint32_t)each.target, dispatch.target, sought)) return false;
        if (each.key == sought->hash_of_none) sought->hash_of_none++;
    }
    return true;
}

static void add_candidate(const Vm *vm, Object *key, Sought *sought) {
    if (key && key->class == vm->known.string) GC_PUSH(&sought->candidates, key);
}

/* False if the table is still free, or if a bin is no plain list: a ConcurrentHashMap has such bins, with no key. */
static bool collect_chains(const Vm *vm, const Object *map, Sought *sought) {
    const Array *table = (Array *)part_resolve(vm, object_get(map, "table").first.object);
    if (as_part(vm, (const Object *)table)) return false;
    for (int32_t i = 0; table && i < table->length; i++) {
        for (const Object *node = array_get(table, i).first.object; node;
             node = object_get(node, "next").first.object) {
            Object *key = object_get(node, "key").first.object;
            if (!key && object_get(node, "hash").first.bits) return false;
            add_candidate(vm, key, sought);
        }
    }
    return true;
}

static bool is_method(const Walk *frame, const char *owner, const char *name) {
    return strcmp(frame->method->owner->name, owner) == 0 && strcmp(frame->method->name, name) == 0;
}

static bool collect_table(const Vm *vm, Walk caller, Sought *sought) {
    static const struct {
        const char *owner, *method;
        bool adds;
    } uses[] = {{"java/util/HashMap", "getNode"},       {"java/util/HashMap", "remove"},
                {"java/util/HashMap", "put", true},     {"java/util/HashMap", "putIfAbsent", true},
                {"java/util/HashMap", "merge", true},   {"java/util/HashMap", "computeIfAbsent", true},
                {"java/util/HashMap", "compute", true}, {"java/util/Hashtable", "get"},
                {"java/util/Hashtable", "containsKey"}, {"java/util/concurrent/ConcurrentHashMap", "get"}};
    if (is_method(&caller, "java/util/HashMap", "hash") && !walk_next(&caller)) return false;
    for (size_t i = 0; i < COUNT_OF(uses); i++) {
        if (!is_method(&caller, uses[i].owner, uses[i].method)) continue;
        sought->needs_hash = uses[i].adds;
        return collect_chains(vm, caller.slots[0].object, sought);
    }
    bool is_map = is_method(&caller, "java/util/ImmutableCollections$MapN", "probe");
    if (!is_map && !is_method(&caller, "java/util/ImmutableCollections$SetN", "probe")) return false;
    const Array *table = object_get(caller.slots[0].object, is_map ? "table" : "elements").first.array;
    for (int32_t i = 0; i < table->length; i += 1 + is_map) add_candidate(vm, array_get(table, i).first.object, sought);
    sought->needs_hash = !walk_next(&caller) || caller.method->name[0] == '<';
    return true;
}

NATIVE(try_candidates) {
    Slot *scratch = native_scratch(vm);
    const Sought *sought = scratch[SOUGHT].pointer;
    for (; (size_t)scratch[NEXT].as_int < sought->candidates.count; scratch[NEXT].as_int++) {
        Answer is_equal = decide_equal(vm, arguments[0].object, sought->candidates.items[scratch[NEXT].as_int]);
        if (is_equal != ANSWER_NO) return is_equal == ANSWER_YES ? native_continue(vm, computed_hash) : NOTHING;
    }
    return sought->needs_hash ? native_continue(vm, computed_hash) : int_value(sought->hash_of_none);
}

NATIVE(hash_code) {
    Object *string = arguments[0].object;
    if (LIKELY(!text_has_symbols(string))) return concrete_hash(vm, string);
    if (!text_take_only_values(vm, string)) return NOTHING;
    Sought *sought = gc_allocate(sizeof *sought);
    Walk caller = stack_walk(&vm->stack);
    walk_next(&caller);
    if (!text_has_symbols(string) || !walk_next(&caller) || caller.method->native || !caller.method->code ||
        !(collect_switch(vm, &caller, string, sought) || collect_table(vm, caller, sought)))
        return computed_hash(vm, arguments);
    native_scratch(vm)[SOUGHT].pointer = sought;
    native_scratch(vm)[NEXT] = int_slot(0);
    return native_continue(vm, try_candidates);
}

const NativeClass hashing_natives[] = {NATIVES("java/lang/String", ALWAYS("hashCode", NULL, hash_code)), {0}};
