/* What Java's object streams would otherwise generate classes for. */
#include "vm/natives/invoke/bootstrap.h"
#include "vm/natives/invoke/handles.h"
#include "vm/natives/invoke/invoke.h"
#include "vm/natives/natives.h"

#define SERIALIZED_LAMBDA "java/lang/invoke/SerializedLambda"

Value serialization_constructor(Vm *vm, Slot *arguments) {
    const Class *class = mirror_class(arguments[1].object);
    const Class *ancestor = mirror_class(object_get(arguments[2].object, "clazz").first.object);
    Builder builder =
        builder_begin(vm, "jdk/internal/reflect/Serialization", "jdk/internal/reflect/ConstructorAccessorImpl");
    builder_method(&builder, ACC_PUBLIC, "newInstance", "([" OBJECT_TYPE ")" OBJECT_TYPE);
    emit_class(&builder, JVM_NEW, class->name);
    emit(&builder, JVM_DUP);
    emit_member(&builder, JVM_INVOKESPECIAL, ancestor->name, "<init>", "()V");
    emit(&builder, JVM_ARETURN);
    Class *accessor = builder_define(&builder, "java/lang/InternalError");
    Object *constructor = accessor ? object_clone(vm, arguments[2].object) : NULL;
    if (!constructor) return NOTHING;
    object_set(vm, constructor, "constructorAccessor", object_value(object_new(vm, accessor)));
    object_set(vm, constructor, "override", int_value(true));
    return object_value(constructor);
}

/* The ObjectStreamField of that name, or NULL. */
static const Object *stream_field(Vm *vm, const Object *description, const char *name) {
    const Array *fields = object_get(description, "fields").first.array;
    for (int32_t i = 0; i < fields->length; i++) {
        const Object *field = array_get(fields, i).first.object;
        if (strcmp(native_utf8(vm, object_get(field, "name").first.object), name) == 0) return field;
    }
    return NULL;
}

/* The stream has checked that a field is primitive on both sides or on neither. Check Vm.signal afterwards. */
static Value stream_value(Vm *vm, const Field *component, int32_t offset, Array *primitives, const Array *objects) {
    Class *type = class_of_descriptor(vm, component->descriptor);
    if (!type) return NOTHING;
    if (descriptor_is_reference(type->letter)) {
        Object *object = array_get(objects, offset).first.object;
        if (!object || class_is_subtype(object->class, type)) return object_value(object);
        return throw_new(vm, "java/lang/ClassCastException", "Cannot cast %s to %s", class_java_name(object->class),
                         class_java_name(type));
    }
    int32_t size = class_array_of(vm, type)->element_size;
    if (!make_elements_concrete(vm, primitives, offset, size)) return NOTHING;
    uint64_t bits = strchr("BS", type->letter) && primitives->data[offset] > INT8_MAX ? UINT64_MAX : 0;
    for (int32_t i = 0; i < size; i++) bits = bits << 8 | primitives->data[offset + i];
    return bits_value(type->letter == 'Z' ? bits != 0 : (Bits)bits, letter_type(type->letter));
}

/* Takes an ObjectStreamClass, and the primitives and objects that the stream had. A missing component is zero. */
NATIVE(read_record) {
    Class *class = mirror_class(object_get(arguments[0].object, "cl").first.object);
    if (!class_initialise(vm, class)) return NOTHING;
    Slot slots[MOST_ARGUMENT_SLOTS + 1] = {0}, *next = slots + 1;
    const char *parameters = "";
    for (const Field *field = class->fields; field < class->fields + class->field_count; field++) {
        if (field->access & ACC_STATIC || next >= slots + MOST_ARGUMENT_SLOTS) continue;
        const Object *stored = stream_field(vm, arguments[0].object, field->name);
        Value value = stored ? stream_value(vm, field, object_get(stored, "offset").first.as_int, arguments[1].array,
                                            arguments[2].array)
                             : NOTHING;
        if (vm->signal) return NOTHING;
        memcpy(next, &value, sizeof value);
        next += descriptor_slots(*field->descriptor);
        parameters = gc_format("%s%s", parameters, field->descriptor);
    }
    Method *constructor = class_declared_method(class, "<init>", gc_format("(%s)V", parameters));
    return constructor ? construct_instance(vm, constructor, slots, NULL)
                       : throw_new(vm, "java/io/InvalidClassException", "%s has no canonical constructor",
                                   class_java_name(class));
}

Value serialization_record_reader(Vm *vm, Slot *arguments) {
    static const char descriptor[] = "(" OBJECT_TYPE "[B[" OBJECT_TYPE ")" OBJECT_TYPE;
    Handles *handles = handles_of(vm);
    if (!handles->record_reader) {
        Builder builder = builder_begin(vm, "java/io/RecordReader", "java/lang/Object");
        builder_method(&builder, ACC_STATIC, "read", descriptor);
        for (uint32_t slot = 0; slot < 3; slot++) emit_load(&builder, OBJECT_TYPE, slot);
        emit_native(&builder, "readRecord", descriptor, read_record);
        emit(&builder, JVM_ARETURN);
        handles->record_reader = builder_define(&builder, "java/lang/InternalError");
    }
    if (!handles->record_reader) return NOTHING;
    Value reader = method_handle_new(vm, &(Constant){CONSTANT_METHOD_HANDLE, HANDLE_INVOKE_STATIC,
                                                     .member = {handles->record_reader->name, "read", descriptor}});
    return vm->signal ? NOTHING : handle_bind_to(vm, (Slot[]){reader.first, arguments[0]});
}

void build_write_replace(Builder *builder, const DynamicSite *site) {
    const Constant *implementation = site_argument(site, LAMBDA_IMPLEMENTATION);
    builder_method(builder, ACC_PRIVATE | ACC_FINAL, "writeReplace", "()" OBJECT_TYPE);
    emit_class(builder, JVM_NEW, SERIALIZED_LAMBDA);
    emit(builder, JVM_DUP);
    emit_constant(builder, &(Constant){CONSTANT_CLASS, .text = site->file->name});
    emit_string(builder, type_class_name(descriptor_result(site->descriptor)));
    emit_string(builder, site->name);
    emit_string(builder, site_argument(site, LAMBDA_ERASED_TYPE)->text);
    emit_int(builder, implementation->handle_kind);
    emit_string(builder, implementation->member.owner);
    emit_string(builder, implementation->member.name);
    emit_string(builder, implementation->member.descriptor);
    emit_string(builder, site_argument(site, LAMBDA_INSTANTIATED_TYPE)->text);
    emit_int(builder, (int32_t)descriptor_parameter_count(site->descriptor));
    emit_class(builder, JVM_ANEWARRAY, "java/lang/Object");
    unsigned index = 0;
    for (const char *type = site->descriptor + 1; *type != ')'; type = descriptor_skip(type), index++) {
        emit(builder, JVM_DUP);
        emit_int(builder, (int32_t)index);
        emit_capture(builder, index, type, OBJECT_TYPE);
        emit(builder, JVM_AASTORE);
    }
    emit_member(builder, JVM_INVOKESPECIAL, SERIALIZED_LAMBDA, "<init>",
                "(" CLASS_TYPE STRING_TYPE STRING_TYPE STRING_TYPE "I" STRING_TYPE STRING_TYPE STRING_TYPE STRING_TYPE
                "[" OBJECT_TYPE ")V");
    emit(builder, JVM_ARETURN);
}
