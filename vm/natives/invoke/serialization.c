/* What Java's object streams would otherwise generate classes for. */
#include "vm/natives/invoke/bootstrap.h"
#include "vm/natives/invoke/invoke.h"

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
