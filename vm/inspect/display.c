#include "vm/inspect/display.h"

#include "base/unicode.h"
#include "vm/explain/label.h"
#include "vm/inspect/contents.h"
#include "vm/runtime/text/text.h"
#include "vm/search/solution/text.h"

enum { DEEPEST_LEVEL = 3, MOST_EXAMPLE_VARIABLES = 12, MOST_QUESTIONS = 64 };

typedef struct Writer {
    Vm *vm;
    Buffer out;
    size_t limit;
    uint32_t questions; /* put to the solver so far */
} Writer;

const char *text_keep(Buffer *text) {
    Buffer valid = {0};
    utf8_append_valid(&valid, buffer_text(text), text->length);
    const char *kept = gc_string(buffer_text(&valid), valid.length);
    buffer_free(&valid);
    buffer_free(text);
    return kept;
}

static void write_bits(Vm *vm, Buffer *out, Bits bits, char letter) {
    text_of_value(vm, out, bits_value(bits, letter_type(letter)), letter, DISPLAY_SHORT);
}

const char *display_range(Vm *vm, Typed typed, const char *label) {
    Term *term = typed_symbol(typed);
    Buffer out = {0}, range = {0};
    bool is_single = false;
    Verdict verdict = solver_describe(vm->solver, vm->condition, term, &range, &is_single);
    Bits bits;
    if (verdict == VERDICT_CONSISTENT && is_single &&
        solver_label(vm->solver, vm->condition, &term, 1, &bits) == VERDICT_CONSISTENT) {
        write_bits(vm, &out, bits, typed.letter);
    } else {
        if (label)
            buffer_add(&out, label);
        else
            label_format_term(&out, term);
        if (verdict == VERDICT_CONSISTENT)
            buffer_format(&out, " ∈ %s", typed.letter == 'Z' ? "{false, true}" : buffer_text(&range));
        else
            buffer_add(&out, verdict == VERDICT_INCONSISTENT ? " ∈ ∅" : " (the solver gave no range in time)");
    }
    buffer_free(&range);
    return text_keep(&out);
}

static bool is_full(const Writer *writer) {
    return writer->out.length >= writer->limit;
}

static void write_primitive(Writer *writer, Typed typed) {
    Term *term = typed_symbol(typed);
    Bits bits;
    if (term && writer->questions++ < MOST_QUESTIONS && path_fixes(writer->vm, term, &bits))
        write_bits(writer->vm, &writer->out, bits, typed.letter);
    else if (term)
        label_format_term(&writer->out, term);
    else
        text_of_value(writer->vm, &writer->out, typed.value, typed.letter, writer->limit);
}

/* An open part shows as {term}. */
static void write_string(Writer *writer, Object *string, size_t limit) {
    Object *known = text_as_known(writer->vm, string);
    if (text_is_symbolic(writer->vm, known)) {
        Buffer text = {0};
        label_format_text(&text, writer->vm, known);
        known = string_from_utf8(writer->vm, buffer_text(&text), text.length);
        buffer_free(&text);
    }
    text_of_value(writer->vm, &writer->out, object_value(known), 'L', limit);
}

/* `length ∈ 1..9`, or `length=3`. */
static void write_length(Writer *writer, const Member *length) {
    const char *range = display_range(writer->vm, length->typed, length->name);
    if (strncmp(range, length->name, strlen(length->name)) != 0) buffer_format(&writer->out, "%s=", length->name);
    buffer_add(&writer->out, range);
}

static bool write_own_text(Writer *writer, Object *object, bool is_quoted) {
    Object *text = own_text(writer->vm, object);
    if (!text) return false;
    if (is_quoted) {
        write_string(writer, text, writer->limit);
        return true;
    }
    const char *bytes = string_utf8(writer->vm, text);
    size_t length = strnlen(bytes, writer->limit);
    while (length && (bytes[length] & 0xC0) == 0x80) length--;
    buffer_format(&writer->out, "%.*s%s", (int)length, bytes, bytes[length] ? "…" : "");
    return true;
}

/* NOLINTBEGIN(misc-no-recursion): DEEPEST_LEVEL bounds it. */
static void write_value(Writer *writer, Typed typed, uint32_t level);

static void write_elements(Writer *writer, const Contents *contents, uint32_t level) {
    buffer_add(&writer->out, contents->shape == SHAPE_MAP ? "{" : "[");
    size_t most = level < DEEPEST_LEVEL ? writer->limit / strlen("0, ") + 1 : 0, written = 0;
    Elements elements = most ? contents_elements(writer->vm, contents, 0, most) : (Elements){0};
    for (; written < elements.count && !is_full(writer); written++) {
        if (written) buffer_add(&writer->out, ", ");
        if (contents->shape == SHAPE_MAP) {
            write_value(writer, elements.items[written].key, level + 1);
            buffer_add(&writer->out, "=");
        }
        write_value(writer, elements.items[written].value, level + 1);
    }
    bool is_cut = written < contents->count;
    if (is_cut) buffer_add(&writer->out, written ? ", …" : "…");
    buffer_add(&writer->out, contents->shape == SHAPE_MAP ? "}" : "]");
    if (is_cut && level == 0) buffer_format(&writer->out, " (%u elements)", contents->count);
}

static void write_fields(Writer *writer, const Contents *contents, uint32_t level) {
    buffer_format(&writer->out, open_classes(contents->object).count ? "(%s){" : "%s{",
                  typed_type_name(typed_object(contents->object)));
    Members members = contents->open;
    Fields fields = contents_fields(contents);
    VECTOR_EACH (field, &fields) {
        if (!((*field)->access & ACC_SYNTHETIC))
            GC_PUSH(&members, (Member){(*field)->name, .typed = typed_field(writer->vm, contents->object, *field)});
    }
    const char *separator = "";
    VECTOR_EACH (member, &members) {
        buffer_add(&writer->out, separator);
        if (level >= DEEPEST_LEVEL || is_full(writer)) {
            buffer_add(&writer->out, "…");
            break;
        }
        if (!level && contents->open.count && member == members.items && typed_symbol(member->typed)) {
            write_length(writer, member);
        } else {
            buffer_format(&writer->out, "%s=", member->name);
            write_value(writer, member->typed, level + 1);
        }
        separator = ", ";
    }
    buffer_add(&writer->out, "}");
}

static void write_object(Writer *writer, Object *object, uint32_t level) {
    Vm *vm = writer->vm;
    Contents contents = contents_of(vm, object);
    bool is_optional = level < DEEPEST_LEVEL && strcmp(object->class->name, "java/util/Optional") == 0;
    if (contents.shape >= SHAPE_ARRAY) {
        write_elements(writer, &contents, level);
    } else if (object->class->label) {
        buffer_format(&writer->out, "lambda %s", object->class->label);
    } else if (is_optional && object_get(object, "value").first.object) {
        buffer_add(&writer->out, "Optional[");
        write_value(writer, typed_object(object_get(object, "value").first.object), level + 1);
        buffer_add(&writer->out, "]");
    } else if (!write_own_text(writer, object, is_instance_of(vm, object, "java/lang/AbstractStringBuilder"))) {
        if (class_is_subtype(object->class, vm->known.throwable))
            buffer_add(&writer->out, throwable_summary(vm, object));
        else
            write_fields(writer, &contents, level);
    }
}

static void write_value(Writer *writer, Typed typed, uint32_t level) {
    typed = typed_unboxed(writer->vm, typed);
    Object *object = typed_reference(typed);
    if (typed_is_primitive(typed))
        write_primitive(writer, typed);
    else if (typed_is_unmade(writer->vm, typed))
        buffer_add(&writer->out, level ? "?" : unmade_description(writer->vm, typed));
    else if (object && object->class != writer->vm->known.string)
        write_object(writer, object, level);
    else if (object)
        write_string(writer, object, level ? writer->limit : DISPLAY_LONG);
    else
        text_of_value(writer->vm, &writer->out, typed.value, typed.letter, writer->limit);
}
/* NOLINTEND(misc-no-recursion) */

const char *display(Vm *vm, Typed typed, size_t limit) {
    typed = typed_unboxed(vm, typed);
    if (typed_symbol(typed)) return display_range(vm, typed, NULL);
    Writer writer = {.vm = vm, .limit = limit};
    write_value(&writer, typed, 0);
    Member length = {"length", .typed = text_open_length(vm, typed_reference(typed))};
    if (length.typed.letter) {
        buffer_add(&writer.out, " (");
        write_length(&writer, &length);
        buffer_add(&writer.out, ")");
    }
    return text_keep(&writer.out);
}

typedef VECTOR(Term *) Terms;

static int by_declaration(const void *one, const void *other) {
    uint32_t left = (*(Term *const *)one)->variable.index, right = (*(Term *const *)other)->variable.index;
    return (left > right) - (left < right);
}

static Terms variables_in(Term *term) {
    Terms variables = {0}, waiting = {0};
    Map seen = {0};
    GC_PUSH(&waiting, term);
    while (waiting.count) {
        Term *each = VECTOR_POP(&waiting);
        if (!each || each->operation == TERM_CONSTANT || map_put_bytes(&seen, (void *)&each, sizeof(Term *), each))
            continue;
        if (each->operation == TERM_VARIABLE) {
            if (strcmp(each->variable.name, GUESS_NAME) != 0) GC_PUSH(&variables, each);
        } else {
            for (uint32_t i = 0; i < term_operand_count(each); i++) GC_PUSH(&waiting, term_operand(each, i));
        }
    }
    map_free(&seen, NULL);
    if (variables.count) qsort((void *)variables.items, variables.count, sizeof(Term *), by_declaration);
    return variables;
}

static void write_example(Vm *vm, Buffer *out, Term *condition) {
    Terms variables = variables_in(condition);
    size_t count = variables.count < MOST_EXAMPLE_VARIABLES ? variables.count : MOST_EXAMPLE_VARIABLES;
    Bits values[MOST_EXAMPLE_VARIABLES];
    if (solver_label(vm->solver, condition_assuming(vm, condition, true), variables.items, count, values) !=
        VERDICT_CONSISTENT)
        return;
    for (size_t i = 0; i < count; i++) {
        buffer_format(out, "%s%s = ", i ? ", " : ", e.g. ", label_of_variable(variables.items[i]));
        write_bits(vm, out, values[i], type_letter(variables.items[i]->type));
    }
    if (count < variables.count) buffer_add(out, ", …");
}

const char *display_condition(Vm *vm, Term *condition) {
    Verdict can_hold = path_allows(vm, condition, true);
    if (can_hold == VERDICT_INCONSISTENT) return "never";
    if (can_hold != VERDICT_CONSISTENT) return "undecided: the solver ran out of time";
    Verdict can_fail = path_allows(vm, condition, false);
    if (can_fail == VERDICT_INCONSISTENT) return "always";
    Buffer out = {0};
    buffer_add(&out, "possible");
    write_example(vm, &out, condition);
    if (can_fail != VERDICT_CONSISTENT) buffer_add(&out, " (and perhaps always: the solver ran out of time)");
    return text_keep(&out);
}
