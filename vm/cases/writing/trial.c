#include "vm/cases/writing/trial.h"

#include <ctype.h>

#include "vm/cases/digest.h"
#include "vm/cases/writing/arrange.h"
#include "vm/cases/writing/observe.h"
#include "vm/cases/writing/stub.h"
#include "vm/cases/writing/suspect.h"
#include "vm/cases/writing/title.h"
#include "vm/classfile/descriptor.h"
#include "vm/runtime/sandbox.h"

enum { LITTLE_FUEL = 100000 };

/* How a test is written, which a first run shows. */
typedef struct Manner {
    bool names_inputs; /* whatever the call could change gets a variable */
    bool is_thorough;  /* fields and getters do not show the change */
    bool is_glance;
    const Sample *given_back; /* a part of an input that is the result */
} Manner;

typedef struct Act {
    Manner manner;
    Script script;
    Trial *trial;
    Method *face;
    Arrangement arrangement;
    Invocation invocation;
    const Sample *given_back;
    Expressions inputs; /* those in variables, which the call may change */
    Expressions keys;   /* the arguments that are literals */
    bool has_hidden_change;
    Lines before, assertions;
} Act;

static bool can_change(const Sample *sample) {
    return sample->kind >= SAMPLE_ARRAY && sample->kind != SAMPLE_OPTIONAL;
}

static void name_shared_inputs(Arrangement *arrangement, const Call *call) {
    Samples all = call_samples(call);
    for (size_t i = 0; i < all.count; i++) {
        for (size_t k = 0; can_change(all.items[i]) && k < i; k++) {
            if (all.items[k] == all.items[i]) GC_PUSH(&arrangement->named, all.items[i]);
        }
    }
}

static void arrange(Act *act) {
    const Call *call = act->trial->call;
    Class *owner = act->face->owner;
    Arrangement arrangement = {&act->script};
    name_shared_inputs(&arrangement, call);
    if (call->receiver) GC_PUSH(&arrangement.named, call->receiver);
    if (act->manner.given_back) GC_PUSH(&arrangement.named, act->manner.given_back);
    VECTOR_EACH (argument, &call->arguments) {
        if (act->manner.names_inputs && can_change(*argument)) GC_PUSH(&arrangement.named, *argument);
    }
    Expression receiver = {0};
    if (call->receiver)
        receiver = arrange_value(&arrangement, call->receiver, type_plain(owner), class_simple_name(owner));
    if (call->receiver && can_change(call->receiver)) GC_PUSH(&act->inputs, receiver);
    act->invocation = arrange_invocation(&arrangement, act->face, call->receiver ? &receiver : NULL, call->arguments);
    for (size_t i = 0; i < act->invocation.arguments.count; i++) {
        const Sample *sample = call->arguments.items[i];
        if (act->manner.names_inputs && can_change(sample)) GC_PUSH(&act->inputs, act->invocation.arguments.items[i]);
        if (sample->kind < SAMPLE_ARRAY && sample->kind != SAMPLE_NULL)
            GC_PUSH(&act->keys, act->invocation.arguments.items[i]);
    }
    VECTOR_EACH (sink, &act->script.sinks) GC_PUSH(&act->inputs, *sink);
    act->arrangement = arrangement;
}

static void conclude_thrown(Act *act, const Object *thrown) {
    Vm *vm = act->script.vm;
    Names *names = act->script.names;
    Trial *trial = act->trial;
    Class *usable = names_usable_class(names, thrown->class);
    if (throwable_is_a(vm, thrown, "java/lang/AssertionError")) trial->flaw = FLAW_ASSERTION;
    if (throwable_is_a(vm, thrown, "java/lang/VirtualMachineError") ||
        throwable_is_a(vm, thrown, "java/lang/LinkageError"))
        trial->flaw = FLAW_MACHINE;
    if (!trial->call->breaks_in) trial->suspect = suspect_of(&act->script, trial->method, act->invocation.text, thrown);
    trial->title = gc_format("Throws%s", class_simple_name(usable));
    GC_PUSH(&act->assertions, gc_format("assertThrows(%s.class, () -> %s);", names_without_arguments(names, usable),
                                        act->invocation.text));
}

static bool has_line(Lines lines, const char *line) {
    VECTOR_EACH (each, &lines) {
        if (strcmp(*each, line) == 0) return true;
    }
    return false;
}

/* What is not in `except`. */
static void observe_input(Act *act, Expression input, Lines except, Lines *assertions) {
    Lines now = {0};
    observe(&act->script, input, act->manner.is_thorough ? &act->keys : NULL, &now);
    VECTOR_EACH (line, &now) {
        if (!assertion_is_vague(*line) && !has_line(except, *line) && !has_line(*assertions, *line))
            GC_PUSH(assertions, *line);
    }
}

static Lines observe_changes(Act *act) {
    Lines changes = {0};
    VECTOR_EACH (input, &act->inputs) {
        observe_input(act, *input, act->before, &changes);
        if (changes.count && !act->trial->title) act->trial->title = gc_format("Changes%s", capitalised(input->text));
    }
    act->trial->has_changed = changes.count;
    if (changes.count) act->trial->outcome = "changes";
    return changes;
}

/* The method that hands each element of a result to a Consumer, if nothing else shows them. */
static Method *draining_method(Vm *vm, Expression result) {
    static const char *const drains[][2] = {{"java/util/Iterator", "forEachRemaining"},
                                            {"java/util/stream/Stream", "forEachOrdered"},
                                            {"java/lang/Iterable", "forEach"}};
    if (!descriptor_is_reference(result.type->letter) || !result.value.first.object ||
        class_is_subtype(result.value.first.object->class, class_find(vm, "java/util/Collection")))
        return NULL;
    for (size_t i = 0; i < COUNT_OF(drains); i++) {
        Class *class = class_find(vm, drains[i][0]);
        if (class == result.type || (class_is_subtype(result.type, class) && result.type->origin == ORIGIN_PROGRAM))
            return class_declared_method(class, drains[i][1], NULL);
    }
    return NULL;
}

static bool can_drain(Script script, Method *method, Expression result) {
    Context outside = sandbox_enter(script.vm);
    Expression list, collector = stub_collector(&script, "elements", &list);
    script.fuel = LITTLE_FUEL;
    script_must_call(&script, method, (Slot[]){result.value.first, collector.value.first});
    sandbox_leave(script.vm, &outside);
    return !script.has_failed;
}

/* False, and nothing is done, if it throws or does not end. */
static bool drain(Act *act, Expression result) {
    Script *script = &act->script;
    Method *method = draining_method(script->vm, result);
    if (!method || !can_drain(*script, method, result)) return false;
    Expression list, collector = stub_collector(script, "elements", &list);
    script_must_call(script, method, (Slot[]){result.value.first, collector.value.first});
    GC_PUSH(&script->statements, gc_format("%s.%s(%s);", result.text, method->name, collector.text));
    if (!act->manner.is_glance) observe(script, list, NULL, &act->assertions);
    return true;
}

static void observe_result(Act *act, Expression result) {
    Script *script = &act->script;
    bool constructs = *act->face->name == '<';
    Lines first = {0};
    observe(script, result, NULL, &first);
    bool is_vague = first.count == 1 && assertion_is_vague(first.items[0]);
    if (is_vague && !constructs && drain(act, result)) return;
    Lines thorough = {0};
    if (is_vague) observe(script, result, &act->keys, &thorough);
    bool is_thorough = thorough.count && !assertion_is_vague(thorough.items[0]);
    if (constructs && is_vague && !is_thorough) return;
    /* The overloads of the assertions cannot be told apart by a result whose type is inferred. */
    bool is_inferred =
        descriptor_is_reference(result.type->letter) && attribute_find(act->face->info->attributes, "Signature");
    if (is_inferred || constructs || is_thorough || first.count != 1) {
        const char *type =
            is_thorough ? names_class(script->names, result.type) : names_with_wildcards(script->names, result.type);
        result = script_declare(script, type, constructs ? class_simple_name(result.type) : "result", result);
    }
    observe(script, result, is_thorough ? &act->keys : NULL, &act->assertions);
}

/* Its type is NULL if there is none. */
static Expression result_of(const Act *act, Value value) {
    if (*act->face->name == '<')
        return (Expression){{act->invocation.slots[0]}, act->invocation.text, act->face->owner};
    Class *type = class_of_descriptor(act->script.vm, descriptor_result(act->face->descriptor));
    return (Expression){value, act->invocation.text,
                        type && type->letter != 'V' ? names_usable_class(act->script.names, type) : NULL};
}

/* A getter that now throws gives no new assertion, but its old one no longer holds. */
static bool is_as_before(Act *act) {
    Lines now = {0};
    VECTOR_EACH (input, &act->inputs) observe_input(act, *input, (Lines){0}, &now);
    return now.count == act->before.count;
}

static void conclude_void(Act *act) {
    Lines changes = observe_changes(act);
    GC_PUSH(&act->script.statements, gc_format("%s;", act->invocation.text));
    act->trial->shows_no_change = !changes.count;
    if (!changes.count) act->trial->title = "ChangesNothing";
    act->assertions = changes.count || !is_as_before(act) ? changes : act->before;
}

static void conclude_returned(Act *act, Expression result) {
    Trial *trial = act->trial;
    trial->title = *act->face->name == '<' ? "SetsItsState" : gc_format("Returns%s", title_of(act->script.vm, result));
    VECTOR_EACH (input, &act->arrangement.objects) {
        Expression object = input->expression;
        if (!descriptor_is_reference(result.type->letter) || object.value.first.object != result.value.first.object ||
            act->given_back || input->sample->kind == SAMPLE_OPTIONAL)
            continue;
        act->given_back = input->sample;
        trial->title = gc_format("ReturnsSame%s", capitalised(object.text));
        GC_PUSH(&act->assertions, gc_format("assertSame(%s, %s);", object.text, result.text));
    }
    if (!act->assertions.count) observe_result(act, result);
    /* A constructor whose object shows nothing has not been written. */
    Lines changes = act->assertions.count ? observe_changes(act) : (Lines){0};
    VECTOR_EACH (change, &changes) GC_PUSH(&act->assertions, *change);
}

bool edges_include(Edges edges, const Edge *edge) {
    VECTOR_EACH (each, &edges) {
        if (*each == edge) return true;
    }
    return false;
}

static void add_edges(Edges *edges, const Trace *trace) {
    for (; trace; trace = trace->earlier) {
        if (!edges_include(*edges, trace->edge)) GC_PUSH(edges, trace->edge);
    }
}

static void take_edges(Vm *vm, Edges *edges) {
    add_edges(edges, coverage_trace(vm->coverage));
    coverage_restart_path(vm);
}

static uint64_t digest_of_inputs(const Act *act) {
    uint64_t digest = 0;
    VECTOR_EACH (input, &act->inputs) {
        if (input->value.first.object && !act->manner.is_glance)
            digest += object_digest(act->script.vm, input->value.first.object);
    }
    return digest;
}

static Act *perform(Names *names, Method *method, const Call *call, Manner manner) {
    Vm *vm = names->vm;
    Act *act = gc_allocate(sizeof *act);
    Trial *trial = gc_allocate(sizeof *trial);
    *trial = (Trial){.method = method, .call = call, .outcome = ""};
    *act = (Act){manner,
                 {.vm = vm, .names = names, .fuel = manner.is_glance ? LITTLE_FUEL : TRIAL_FUEL},
                 trial,
                 names_face(names, method)};
    arrange(act);
    take_edges(vm, &trial->side_edges);
    for (size_t i = 0; i < act->inputs.count && !act->script.has_failed && !manner.is_glance; i++)
        observe_input(act, act->inputs.items[i], (Lines){0}, &act->before);
    uint64_t digest = digest_of_inputs(act);
    Value value;
    Outcome outcome = script_call(&act->script, act->face, act->invocation.slots, &value);
    take_edges(vm, &trial->edges);
    act->has_hidden_change = digest != digest_of_inputs(act);
    trial->has_thrown = outcome == OUTCOME_THREW;
    trial->outcome = trial->has_thrown ? value.first.object->class->name : "returns";
    Expression result = result_of(act, value);
    if (outcome != OUTCOME_RETURNED && !trial->has_thrown)
        trial->flaw = FLAW_UNWRITABLE;
    else if (manner.is_glance)
        (void)(!trial->has_thrown && result.type && drain(act, result));
    else if (trial->has_thrown)
        conclude_thrown(act, value.first.object);
    else if (result.type)
        conclude_returned(act, result);
    else
        conclude_void(act);
    if (!trial->flaw && !act->assertions.count && !manner.is_glance) trial->flaw = FLAW_SILENT;
    take_edges(vm, &trial->side_edges);
    vm->signal = OUTCOME_NONE;
    return act;
}

static bool is_mentioned(Lines lines, const char *name) {
    VECTOR_EACH (line, &lines) {
        for (const char *at = *line; (at = strstr(at, name)); at++) {
            if (at > *line && !isalnum((unsigned char)at[-1]) && !isalnum((unsigned char)at[strlen(name)])) return true;
        }
    }
    return false;
}

static const Act *rehearse(const Names *names, Method *method, const Call *call, Manner manner) {
    Context outside = sandbox_enter(names->vm);
    const Act *act = perform(names_new(names->vm, method->owner), method, call, manner);
    sandbox_leave(names->vm, &outside);
    return act;
}

/* An argument needs a variable only if an assertion looks at it. */
static Manner find_manner(const Names *names, Method *method, const Call *call) {
    bool has_any = call->receiver;
    VECTOR_EACH (argument, &call->arguments) has_any |= can_change(*argument);
    if (!has_any) return (Manner){0};
    const Act *act = rehearse(names, method, call, (Manner){true});
    Manner manner = {.is_thorough = act->has_hidden_change && !act->trial->has_changed && !act->trial->has_thrown};
    if (manner.is_thorough) act = rehearse(names, method, call, (Manner){true, true});
    const Trial *trial = act->trial;
    bool looks = trial->has_changed || trial->shows_no_change;
    manner.given_back = act->given_back;
    for (size_t i = call->receiver && can_change(call->receiver); looks && i < act->inputs.count; i++)
        manner.names_inputs |= is_mentioned(act->assertions, act->inputs.items[i].text);
    return manner;
}

Trial *trial_run(Names *names, Method *method, const Call *call) {
    Act *act = perform(names, method, call, find_manner(names, method, call));
    Trial *trial = act->trial;
    trial->statements = act->script.statements;
    trial->checked = trial->has_thrown && !trial->statements.count ? NULL : act->script.checked;
    VECTOR_EACH (assertion, &act->assertions) {
        names_assertion(names, gc_string(*assertion, strcspn(*assertion, "(")));
        GC_PUSH(&trial->statements, *assertion);
        VECTOR_EACH (look, &act->script.looks) {
            if (look->assertion == *assertion) add_edges(&trial->side_edges, look->trace);
        }
    }
    VECTOR_EACH (statement, &trial->statements) trial->size += strlen(*statement);
    return trial;
}

Trial *trial_glance(Names *names, Method *method, const Call *call) {
    return perform(names, method, call, (Manner){.is_glance = true})->trial;
}

bool trials_take_same_path(const Trial *one, const Trial *other) {
    for (size_t i = 0; one->edges.count == other->edges.count && i < one->edges.count; i++) {
        if (one->edges.items[i] != other->edges.items[i]) return false;
    }
    return one->edges.count == other->edges.count && one->has_thrown == other->has_thrown;
}

bool trials_agree(const Trial *one, const Trial *other) {
    if (one->statements.count != other->statements.count) return false;
    for (size_t i = 0; i < one->statements.count; i++) {
        if (strcmp(one->statements.items[i], other->statements.items[i]) != 0) return false;
    }
    return true;
}
