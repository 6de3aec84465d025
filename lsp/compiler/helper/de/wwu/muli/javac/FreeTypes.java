package de.wwu.muli.javac;

import com.sun.source.util.JavacTask;
import com.sun.source.util.TaskEvent;
import com.sun.source.util.TaskListener;
import com.sun.tools.javac.tree.JCTree;
import com.sun.tools.javac.tree.TreeInfo;
import com.sun.tools.javac.tree.TreeScanner;
import java.util.HashSet;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.*;

/**
 * Tells the VM the type of a free reference. The rewriter knows no types, and leaves {@code Free.newReference("name",
 * "")}; once a class is attributed, the second string becomes the declared type's generic signature (JVMS 4.7.9.1).
 */
final class FreeTypes extends TreeScanner implements TaskListener {
    private final JavacTask task;
    private final Set<String> names, fieldNames;
    /** The type variables whose bounds are being written. */
    private final Set<Element> open = new HashSet<>();

    /** It adds the simple name of each class that it writes to `names`, and those of fields to `fieldNames`. */
    FreeTypes(JavacTask task, Set<String> names, Set<String> fieldNames) {
        this.task = task;
        this.names = names;
        this.fieldNames = fieldNames;
    }

    @Override
    public void finished(TaskEvent event) {
        if (event.getKind() != TaskEvent.Kind.ANALYZE) return;
        for (var declaration : event.getCompilationUnit().getTypeDecls()) {
            if (declaration instanceof JCTree.JCClassDecl type && type.sym == event.getTypeElement()) scan(type);
        }
    }

    @Override
    public void visitVarDef(JCTree.JCVariableDecl variable) {
        if (variable.sym != null && variable.sym.getKind() == ElementKind.FIELD && !variable.sym.isStatic()
                && variable.sym.type.getKind() == TypeKind.DECLARED) {
            fieldNames.add(variable.sym.type.tsym.name.toString());
        }
        if (isFree(variable)
                && ((JCTree.JCMethodInvocation) variable.init).args.last() instanceof JCTree.JCLiteral literal
                && "".equals(literal.value)) {
            literal.value = signatureOf(variable.sym.type);
            literal.type = literal.type.baseType().constType(literal.value);
        }
        super.visitVarDef(variable);
    }

    static boolean isFree(JCTree.JCVariableDecl variable) {
        if (variable.sym == null || !(variable.init instanceof JCTree.JCMethodInvocation call)) return false;
        Element method = TreeInfo.symbol(call.meth);
        return method != null && method.getSimpleName().contentEquals("newReference")
                && String.valueOf(method.getEnclosingElement()).equals("de.wwu.muli.freevar.Free");
    }

    private String signatureOf(TypeMirror type) {
        return switch (type.getKind()) {
            case BOOLEAN -> "Z";
            case LONG -> "J";
            case BYTE, CHAR, SHORT, INT, FLOAT, DOUBLE -> type.getKind().name().substring(0, 1);
            case ARRAY -> "[" + signatureOf(((ArrayType) type).getComponentType());
            case DECLARED -> "L" + classSignature((DeclaredType) type) + ";";
            case INTERSECTION -> signatureOf(((IntersectionType) type).getBounds().get(0));
            case TYPEVAR -> boundSignature((TypeVariable) type);
            case WILDCARD -> wildcardSignature((WildcardType) type);
            default -> "Ljava/lang/Object;";
        };
    }

    /** Inside its own bound, as in {@code T extends Comparable<T>}, a variable is erased. */
    private String boundSignature(TypeVariable variable) {
        if (!open.add(variable.asElement())) return signatureOf(task.getTypes().erasure(variable));
        String signature = signatureOf(variable.getUpperBound());
        open.remove(variable.asElement());
        return signature;
    }

    private String wildcardSignature(WildcardType wildcard) {
        if (wildcard.getExtendsBound() != null) return "+" + signatureOf(wildcard.getExtendsBound());
        return wildcard.getSuperBound() != null ? "-" + signatureOf(wildcard.getSuperBound()) : "*";
    }

    private String classSignature(DeclaredType type) {
        TypeElement element = (TypeElement) type.asElement();
        names.add(element.getSimpleName().toString());
        boolean isMember = element.getEnclosingElement() instanceof TypeElement;
        String outer = isMember && type.getEnclosingType() instanceof DeclaredType around ? classSignature(around) : "";
        StringBuilder out = new StringBuilder(outer.contains("<")
                ? outer + "." + element.getSimpleName()
                : task.getElements().getBinaryName(element).toString().replace('.', '/'));
        if (type.getTypeArguments().isEmpty()) return out.toString();
        out.append('<');
        for (TypeMirror argument : type.getTypeArguments()) out.append(signatureOf(argument));
        return out.append('>').toString();
    }
}
