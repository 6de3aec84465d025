package de.wwu.muli.javac;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.Parameterizable;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.TypeParameterElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.ExecutableType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;

/** Names and describes the elements of one compilation. */
record Descriptions(Elements elements, Types types) {
    private static final Pattern PACKAGE = Pattern.compile("\\b(?:\\p{Ll}[\\p{L}\\p{N}_]*\\.)+(?=\\p{Lu})");

    static String withoutPackages(Object text) {
        return PACKAGE.matcher(text.toString()).replaceAll("");
    }

    static String nameOf(Element element) {
        Element named = element.getKind() == ElementKind.CONSTRUCTOR ? element.getEnclosingElement() : element;
        return named.getSimpleName().toString();
    }

    /** The class that the element is, or is in, that no other class is around. */
    static TypeElement topLevelOf(Element element) {
        TypeElement top = null;
        for (Element outer = element; outer != null; outer = outer.getEnclosingElement()) {
            if (outer instanceof TypeElement type) top = type;
        }
        return top;
    }

    /** The same for a class or a member in every compilation; null for what only its own file can see. */
    String keyOf(Element element) {
        if (element instanceof TypeElement type) return elements.getBinaryName(type).toString();
        if (element instanceof ExecutableElement method) {
            String parameters = erasures(method.getParameters());
            return keyOf(method.getEnclosingElement()) + "#" + method.getSimpleName() + "(" + parameters + ")";
        }
        return element.getKind().isField() ? keyOf(element.getEnclosingElement()) + "#" + element.getSimpleName()
                                           : null;
    }

    String erasures(List<? extends Element> variables) {
        return variables.stream()
                .map(variable -> types.erasure(variable.asType()).toString().replace("...", "[]"))
                .collect(Collectors.joining(","));
    }

    /** Whether two methods that a class inherits from unrelated supertypes have one signature in it. */
    boolean meetIn(TypeElement type, ExecutableElement one, ExecutableElement other) {
        TypeMirror first = types.erasure(one.getEnclosingElement().asType());
        TypeMirror second = types.erasure(other.getEnclosingElement().asType());
        if (types.isSubtype(first, second) || types.isSubtype(second, first)) return false;
        return typeOf(one, (DeclaredType) type.asType()) instanceof ExecutableType left
                && typeOf(other, (DeclaredType) type.asType()) instanceof ExecutableType right
                && (types.isSubsignature(left, right) || types.isSubsignature(right, left));
    }

    /** All proper supertypes, each once. */
    List<TypeElement> supertypesOf(TypeElement type) {
        List<TypeElement> found = new ArrayList<>(List.of(type));
        for (int i = 0; i < found.size(); i++) {
            if (found.get(i).asType().getKind() != TypeKind.DECLARED) continue;
            for (TypeMirror above : types.directSupertypes(found.get(i).asType())) {
                if (types.asElement(above) instanceof TypeElement next && !found.contains(next)) found.add(next);
            }
        }
        return found.subList(1, found.size());
    }

    /** The element as data. Its type is the one that it has as a member of `site`, unless that is null. */
    Map<String, Object> describe(Element element, DeclaredType site) {
        TypeMirror type = typeOf(element, site);
        List<String> parameters = type instanceof ExecutableType method ? parameters(element, method) : null;
        Element owner = element.getEnclosingElement();
        boolean isMember = owner instanceof TypeElement || element instanceof TypeElement;
        return Json.object("name", nameOf(element), "kind", element.getKind().name().toLowerCase(Locale.ROOT), "key",
                keyOf(element), "signature", signature(element, type, parameters), "parameters", parameters, "owner",
                isMember && owner != null && !owner.toString().startsWith("unnamed") ? owner.toString() : null,
                "static", element.getModifiers().contains(Modifier.STATIC), "final",
                element.getModifiers().contains(Modifier.FINAL), "deprecated", elements.isDeprecated(element));
    }

    TypeMirror typeOf(Element element, DeclaredType site) {
        try {
            return site == null ? element.asType() : types.asMemberOf(site, element);
        } catch (IllegalArgumentException notAMember) {
            return element.asType();
        }
    }

    private static List<String> parameters(Element element, ExecutableType type) {
        ExecutableElement method = (ExecutableElement) element;
        List<String> parameters = new ArrayList<>();
        for (int i = 0; i < method.getParameters().size(); i++) {
            String text = withoutPackages(type.getParameterTypes().get(i));
            if (method.isVarArgs() && i == method.getParameters().size() - 1) text = text.replaceAll("\\[]$", "...");
            parameters.add(text + " " + method.getParameters().get(i).getSimpleName());
        }
        return parameters;
    }

    private static String listed(String lead, String separator, List<? extends TypeMirror> types) {
        if (types.isEmpty()) return "";
        return types.stream().map(Descriptions::withoutPackages).collect(Collectors.joining(separator, lead, ""));
    }

    private static String bounded(TypeParameterElement parameter) {
        String bounds = listed(" extends ", " & ", parameter.getBounds());
        return parameter + (bounds.equals(" extends Object") ? "" : bounds);
    }

    private String signature(Element element, TypeMirror type, List<String> parameters) {
        String prefix = element.getModifiers().contains(Modifier.STATIC) ? "static " : "";
        String generics = element instanceof Parameterizable generic && !generic.getTypeParameters().isEmpty()
                ? generic.getTypeParameters().stream().map(Descriptions::bounded)
                          .collect(Collectors.joining(", ", "<", ">"))
                : "";
        if (type instanceof ExecutableType method) {
            String result =
                    element.getKind() == ElementKind.METHOD ? withoutPackages(method.getReturnType()) + " " : "";
            return prefix + (generics.isEmpty() ? "" : generics + " ") + result + nameOf(element) + "("
                    + String.join(", ", parameters) + ")" + listed(" throws ", ", ", method.getThrownTypes());
        }
        if (element instanceof VariableElement variable) {
            Object constant = variable.getConstantValue();
            return prefix + (element.getModifiers().contains(Modifier.FINAL) ? "final " : "") + withoutPackages(type)
                    + " " + nameOf(element)
                    + (constant == null ? "" : " = " + elements.getConstantExpression(constant));
        }
        return switch (element.getKind()) {
            case TYPE_PARAMETER -> "<" + bounded((TypeParameterElement) element) + ">";
            case ANNOTATION_TYPE -> "@interface " + nameOf(element);
            default -> element.getKind().name().toLowerCase(Locale.ROOT) + " " + nameOf(element) + generics;
        };
    }

    /** Appends all that another file can depend on, so that a change in it can be noticed. */
    void appendInterface(StringBuilder out, Element element) {
        out.append(element.getKind()).append(element.getModifiers()).append(element).append(element.asType());
        if (element instanceof VariableElement variable) out.append(variable.getConstantValue());
        if (element instanceof ExecutableElement method) {
            out.append(method.getThrownTypes()).append(method.getDefaultValue());
        }
        if (element instanceof Parameterizable generic) {
            generic.getTypeParameters().forEach(parameter -> out.append(parameter.getBounds()));
        }
        if (element instanceof TypeElement type) {
            out.append(type.getSuperclass()).append(type.getInterfaces()).append(type.getPermittedSubclasses());
            if (type.getKind() == ElementKind.ANNOTATION_TYPE) out.append(type.getAnnotationMirrors());
            type.getEnclosedElements().forEach(member -> appendInterface(out, member));
        }
    }
}
