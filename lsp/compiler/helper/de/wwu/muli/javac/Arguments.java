package de.wwu.muli.javac;

import com.sun.source.tree.*;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import java.util.ArrayList;
import java.util.List;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.type.*;
import javax.lang.model.util.Types;

/** The arguments that a call has so far, and how well they suit an overload. */
final class Arguments {
    private static final int UNSUITED = 0, SUITED = 1, EXACT = 2, CHOSEN = 3;

    private final Types types;
    /** Null for an argument whose type is not known, or depends on the overload. */
    private final List<TypeMirror> given = new ArrayList<>();
    private final Element chosen;

    /** A path that is no call has no arguments. */
    Arguments(Trees trees, Types types, TreePath call) {
        this.types = types;
        List<? extends Tree> arguments = List.of();
        if (call.getLeaf() instanceof MethodInvocationTree invocation) arguments = invocation.getArguments();
        if (call.getLeaf() instanceof NewClassTree creation) arguments = creation.getArguments();
        boolean isWhole = true;
        for (Tree argument : arguments) {
            TypeMirror type = trees.getTypeMirror(new TreePath(call, argument));
            boolean isKnown = type != null && type.getKind() != TypeKind.ERROR;
            boolean isFunction = argument instanceof LambdaExpressionTree || argument instanceof MemberReferenceTree;
            given.add(isKnown && !isFunction ? type : null);
            isWhole &= isKnown;
        }
        chosen = isWhole ? trees.getElement(call) : null;
    }

    /** More is better; most if javac chose this overload. */
    int fit(ExecutableElement method, ExecutableType type) {
        if (method.equals(chosen)) return CHOSEN;
        List<? extends TypeMirror> wanted = type.getParameterTypes();
        if (given.size() > wanted.size() && !method.isVarArgs()) return UNSUITED;
        int fit = EXACT;
        for (int i = 0; i < Math.min(given.size(), wanted.size() - (method.isVarArgs() ? 1 : 0)); i++) {
            TypeMirror argument = given.get(i), parameter = types.erasure(wanted.get(i));
            if (argument == null) continue;
            if (argument.getKind() == TypeKind.PACKAGE || argument.getKind() == TypeKind.EXECUTABLE
                    || !types.isAssignable(argument, parameter))
                return UNSUITED;
            if (!types.isSameType(types.erasure(argument), parameter)) fit = SUITED;
        }
        return fit;
    }
}
