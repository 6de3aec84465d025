package de.wwu.muli.javac;

import com.sun.tools.javac.code.Symbol;
import java.util.*;
import java.util.function.Predicate;
import javax.lang.model.element.*;
import javax.lang.model.type.*;

/**
 * Which types of one file's free references need a concrete class of the program, and which types its own classes
 * supply one for. The server holds the one against the other over a whole project.
 */
final class Inhabitants {
    private static final String PLAIN =
            "java\\.lang\\.(Integer|Long|Short|Byte|Character|Boolean|Float|Double|String|CharSequence)";
    private static final String COLLECTIONS = "java\\.(util\\.(List|Set|Map|Collection|Optional)|lang\\.Iterable)";

    /** Each is the start and the end of a variable's name, a type's qualified name, and whether that is the JDK's. */
    final List<List<Object>> needed = new ArrayList<>();
    final Set<String> supplied = new TreeSet<>();
    private final Descriptions descriptions;
    /** Whether a class is declared in the project's sources. */
    private final Predicate<TypeElement> isOurs;

    Inhabitants(Descriptions descriptions, Predicate<TypeElement> isOurs) {
        this.isOurs = isOurs;
        this.descriptions = descriptions;
    }

    void supply(TypeElement type) {
        if (isAbstract(type)) return;
        for (TypeElement above : descriptions.supertypesOf(type)) supplied.add(above.getQualifiedName().toString());
    }

    private static boolean isAbstract(TypeElement type) {
        return type.getKind() != ElementKind.ENUM && (type.getKind().isInterface()
                || type.getModifiers().contains(Modifier.ABSTRACT));
    }

    /** Of an abstract class on the class path nothing is known. */
    void need(int start, int end, TypeMirror type) {
        if (type instanceof ArrayType array) need(start, end, array.getComponentType());
        if (type instanceof WildcardType wildcard) need(start, end, wildcard.getExtendsBound());
        if (type == null || type.getKind() != TypeKind.DECLARED) return;
        TypeElement element = (TypeElement) ((DeclaredType) type).asElement();
        String name = element.getQualifiedName().toString();
        boolean isJdk = !((Symbol) element).packge().modle.isUnnamed();
        if (name.matches(COLLECTIONS)) {
            for (TypeMirror argument : ((DeclaredType) type).getTypeArguments()) need(start, end, argument);
        } else if (isJdk ? !name.matches(PLAIN) && element.getKind() != ElementKind.ENUM
                && element.getKind() != ElementKind.RECORD
                         : isAbstract(element) && isOurs.test(element)) {
            needed.add(List.of(start, end, name, isJdk));
        }
    }
}
