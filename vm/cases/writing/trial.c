#include "vm/cases/writing/trial.h"

#include <ctype.h>
#include <inttypes.h>

#include "vm/cases/writing/arrange.h"
#include "vm/cases/writing/literals.h"
#include "vm/cases/writing/observe.h"
#include "vm/classfile/descriptor.h"
#include "vm/classfile/opcodes.h"
#include "vm/runtime/native.h"
#include "vm/runtime/sandbox.h"
#include "vm/search/tree.h"

typedef struct Act {
    Script script;
    Trial *trial;
    Invocation invocation;
    const char *text;          /* of the whole call */
    VECTOR(Expression) inputs; /* those in variables, which the call may change */
    Lines before, assertions;
} Act;

static const char *capitalised(const char *word) {
    char *copy = gc_string(word, strlen(word));
    *copy = (char)toupper((unsigned char)*copy);
    return copy;
}

static bool can_change(const Sample *sample) {
    return sample->kind >= SAMPLE_ARRAY && sample->kind != SAMPLE_OPTIONAL;
}

/* With `names_inputs`, whatever the call could change gets a variable. */
static void arrange(Act *act, bool names_inputs) {
    Script *script = &act->script;
    const Call *call = act->trial->call;
    Class *owner = act->trial->method->owner;
    Arrangement arrangement = {script};
    Expression receiver = {.text = names_class(script->names, owner)};
    if (call->receiver) GC_PUSH(&arrangement.named, call->receiver);
    VECTOR_EACH (argument, &call->arguments) {
        if (names_inputs && can_change(*argument)) GC_PUSH(&arrangement.named, *argument);
    }
    if (call->receiver)
        receiver = arrange_value(&arrangement, call->receiver, type_plain(owner), class_simple_name(owner));
    if (call->receiver && can_change(call->receiver)) GC_PUSH(&act->inputs, receiver);
    act->invocation =
        arrange_invocation(&arrangement, act->trial->method, NULL, call->arguments.items, call->arguments.count);
    if (call->receiver) act->invocation.slots[0] = receiver.value.first;
    /* A subclass may have overloads of its own. */
    if (call->receiver && receiver.type != owner && !script->has_failed &&
        class_method(receiver.type, act->trial->method->name, NULL)->owner != owner)
        receiver.text = gc_format("((%s) %s)", names_class(script->names, owner), receiver.text);
    act->text = gc_format("%s.%s", receiver.text, act->invocation.text);
    for (size_t i = 0; names_inputs && i < act->invocation.arguments.count; i++) {
        if (can_change(call->arguments.items[i])) GC_PUSH(&act->inputs, act->invocation.arguments.items[i]);
    }
}

/* Whether the library's method is one that programs call in order to throw. */
static bool is_a_check(const Method *method) {
    size_t length = strlen(method->name);
    return strcmp(method->owner->name, "java/util/Objects") == 0 || strcmp(method->name, "orElseThrow") == 0 ||
           (length > strlen("Exact") && strcmp(method->name + length - strlen("Exact"), "Exact") == 0);
}

/* Sets where the program's own code was. */
static bool is_on_purpose(Vm *vm, const Object *thrown, Site *site) {
    const Array *backtrace = field_get(thrown, class_field(vm->known.throwable, "backtrace", NULL)).first.array;
    const BacktraceEntry *entries = backtrace ? ARRAY_DATA(const BacktraceEntry, backtrace) : NULL;
    for (int32_t i = 0; backtrace && i < backtrace->length / 2; i++) {
        Method *method = entries[i].method;
        if (method->owner->origin != ORIGIN_PROGRAM || !method->code) continue;
        *site = (Site){method, (uint32_t)entries[i].pc};
        return i ? is_a_check(entries[i - 1].method) : method->code->bytes[entries[i].pc] == JVM_INVOKESPECIAL;
    }
    return true;
}

static void note_suspect(Act *act, const Object *thrown, Site site) {
    MuliSuspect *suspect = &act->trial->suspect;
    suspect->exception = throwable_summary(act->script.vm, thrown);
    site_location(site, &suspect->location);
    suspect->call = "";
    VECTOR_EACH (statement, &act->script.statements) suspect->call = gc_format("%s%s ", suspect->call, *statement);
    suspect->call = gc_format("%s%s", suspect->call, act->text);
}

static void conclude_thrown(Act *act, const Object *thrown) {
    Vm *vm = act->script.vm;
    Names *names = act->script.names;
    Trial *trial = act->trial;
    Class *class = thrown->class, *usable = names_usable_class(names, class);
    Site site = {0};
    bool is_meant = is_on_purpose(vm, thrown, &site) || method_declares_thrown(vm, trial->method, class) ||
                    !(class_is_subtype(class, class_find(vm, "java/lang/RuntimeException")) ||
                      class_is_subtype(class, class_find(vm, "java/lang/Error")));
    if (class_is_subtype(class, class_find(vm, "java/lang/AssertionError"))) trial->flaw = FLAW_ASSERTION;
    if (class_is_subtype(class, class_find(vm, "java/lang/VirtualMachineError")) ||
        class_is_subtype(class, class_find(vm, "java/lang/LinkageError")))
        trial->flaw = FLAW_MACHINE;
    if (!is_meant || trial->flaw == FLAW_ASSERTION) note_suspect(act, thrown, site);
    trial->has_thrown = true;
    trial->outcome = class->name;
    trial->title = gc_format("Throws%s", class_simple_name(usable));
    GC_PUSH(&act->assertions, gc_format("assertThrows(%s.class, () -> %s);", names_class(names, usable), act->text));
}

static const char *title_of_number(Bits bits) {
    static const char *const words[] = {"MinusOne", "Zero", "One"};
    enum { LARGEST_NAMED = 9999 };
    if (bits >= -1 && bits <= 1) return words[bits + 1];
    return bits > 0 && bits <= LARGEST_NAMED ? gc_format("%" PRId64, bits) : bits < 0 ? "Negative" : "Positive";
}

static const char *title_of(Vm *vm, Expression result) {
    Object *object = result.value.first.object;
    PrimitiveType type = letter_type(result.type->letter);
    if (descriptor_is_reference(result.type->letter)) {
        if (!object) return "Null";
        if (object->class->component) return ((Array *)object)->length ? "Array" : "EmptyArray";
        if (object->class == vm->known.string) return string_length(vm, object) ? "Text" : "EmptyText";
        if (!box_open(vm, object, &type, &result.value))
            return class_simple_name(result.type->component ? vm->known.object : result.type);
    }
    Bits bits = value_bits(result.value, type);
    if (type == TYPE_BOOLEAN) return bits ? "True" : "False";
    return type == TYPE_CHAR ? "Character" : type >= TYPE_FLOAT && bits ? "Number" : title_of_number(bits);
}

static bool has_line(Lines lines, const char *line) {
    VECTOR_EACH (each, &lines) {
        if (strcmp(*each, line) == 0) return true;
    }
    return false;
}

static void observe_changes(Act *act, Lines *changes) {
    VECTOR_EACH (input, &act->inputs) {
        Lines now = {0};
        observe(&act->script, *input, &now);
        VECTOR_EACH (line, &now) {
            if (has_line(act->before, *line) || has_line(*changes, *line)) continue;
            if (!act->trial->title) act->trial->title = gc_format("Changes%s", capitalised(input->text));
            GC_PUSH(changes, *line);
        }
    }
    act->trial->has_changed = changes->count;
}

static void conclude_returned(Act *act, Value value) {
    Script *script = &act->script;
    Trial *trial = act->trial;
    Class *type = class_of_descriptor(script->vm, descriptor_result(trial->method->descriptor));
    Lines changes = {0};
    observe_changes(act, &changes);
    trial->outcome = trial->has_changed ? "changes" : "returns";
    if (!type || type->letter == 'V') {
        GC_PUSH(&script->statements, gc_format("%s;", act->text));
        trial->shows_no_change = !changes.count;
        if (!changes.count) trial->title = "ChangesNothing";
        act->assertions = changes.count ? changes : act->before;
        return;
    }
    Expression result = {value, act->text, names_usable_class(script->names, type)};
    trial->title = gc_format("Returns%s", title_of(script->vm, result));
    VECTOR_EACH (input, &act->inputs) {
        if (!descriptor_is_reference(type->letter) || input->value.first.object != value.first.object ||
            act->assertions.count)
            continue;
        trial->title = gc_format("ReturnsSame%s", capitalised(input->text));
        GC_PUSH(&act->assertions, gc_format("assertSame(%s, %s);", input->text, act->text));
    }
    /* The overloads of the assertions cannot be told apart by a result whose type is inferred. */
    bool is_inferred =
        descriptor_is_reference(type->letter) && attribute_find(trial->method->info->attributes, "Signature");
    if (!act->assertions.count) {
        if (is_inferred || !observes_at_once(script, result))
            result = script_declare(script, names_class(script->names, result.type), "result", result);
        observe(script, result, &act->assertions);
    }
    VECTOR_EACH (change, &changes) GC_PUSH(&act->assertions, *change);
}

static bool is_mentioned(Lines lines, const char *name) {
    VECTOR_EACH (line, &lines) {
        for (const char *at = *line; (at = strstr(at, name)); at++) {
            if (at > *line && !isalnum((unsigned char)at[-1]) && !isalnum((unsigned char)at[strlen(name)])) return true;
        }
    }
    return false;
}

static Act *perform(Names *names, Method *method, const Call *call, bool names_inputs) {
    Vm *vm = names->vm;
    Act *act = gc_allocate(sizeof *act);
    Trial *trial = act->trial = gc_allocate(sizeof *trial);
    *trial = (Trial){.method = method, .call = call, .outcome = ""};
    act->script = (Script){.vm = vm, .names = names};
    arrange(act, names_inputs);
    for (size_t i = 0; i < act->inputs.count && !act->script.has_failed; i++)
        observe(&act->script, act->inputs.items[i], &act->before);
    Value value;
    Outcome outcome = script_call(&act->script, method, act->invocation.slots, &value);
    if (outcome == OUTCOME_THREW)
        conclude_thrown(act, value.first.object);
    else if (outcome == OUTCOME_RETURNED)
        conclude_returned(act, value);
    else
        trial->flaw = FLAW_UNWRITABLE;
    if (!trial->flaw && !act->assertions.count) trial->flaw = FLAW_SILENT;
    vm->signal = OUTCOME_NONE;
    return act;
}

/* An argument needs a variable only if an assertion looks at it, which a first run shows. */
static bool needs_named_inputs(const Names *names, Method *method, const Call *call) {
    bool has_any = false;
    VECTOR_EACH (argument, &call->arguments) has_any |= can_change(*argument);
    if (!has_any) return false;
    Context outside = sandbox_enter(names->vm);
    const Act *act = perform(names_new(names->vm, method->owner), method, call, true);
    sandbox_leave(names->vm, &outside);
    const Trial *trial = act->trial;
    bool looks = trial->has_changed || trial->shows_no_change || (trial->title && strstr(trial->title, "ReturnsSame"));
    for (size_t i = call->receiver && can_change(call->receiver); looks && i < act->inputs.count; i++) {
        if (is_mentioned(act->assertions, act->inputs.items[i].text)) return true;
    }
    return false;
}

Trial *trial_run(Names *names, Method *method, const Call *call) {
    Act *act = perform(names, method, call, needs_named_inputs(names, method, call));
    Trial *trial = act->trial;
    trial->statements = act->script.statements;
    trial->checked = trial->has_thrown && !trial->statements.count ? NULL : act->script.checked;
    VECTOR_EACH (assertion, &act->assertions) {
        names_assertion(names, gc_string(*assertion, strcspn(*assertion, "(")));
        GC_PUSH(&trial->statements, *assertion);
    }
    VECTOR_EACH (statement, &trial->statements) trial->size += strlen(*statement);
    for (const Trace *trace = coverage_trace(names->vm->coverage); trace; trace = trace->earlier)
        GC_PUSH(&trial->edges, trace->edge);
    return trial;
}

bool trials_agree(const Trial *one, const Trial *other) {
    if (one->statements.count != other->statements.count) return false;
    for (size_t i = 0; i < one->statements.count; i++) {
        if (strcmp(one->statements.items[i], other->statements.items[i]) != 0) return false;
    }
    return true;
}
