package de.wwu.muli.language;

import com.sun.source.tree.*;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import java.util.*;
import javax.lang.model.element.*;
import javax.lang.model.type.*;
import javax.lang.model.util.ElementFilter;

/** Lists what could stand in place of one name in an attributed file: for completion, and for signature help. */
final class Candidates {
    private final Trees trees;
    private final Descriptions descriptions;
    private final CompilationUnitTree unit;
    private final List<Map<String, Object>> found = new ArrayList<>();
    private final Set<String> seen = new HashSet<>();
    private Scope scope;

    Candidates(Trees trees, Descriptions descriptions, CompilationUnitTree unit) {
        this.trees = trees;
        this.descriptions = descriptions;
        this.unit = unit;
    }

    /** The candidates for the name that ends at `end`, nearest first. */
    List<Map<String, Object>> at(int end) {
        TreePath path = nameEndingAt(end);
        if (path == null) return found;
        scope = trees.getScope(path);
        Tree leaf = path.getLeaf();
        if (leaf instanceof MemberSelectTree select) {
            addMembersOf(new TreePath(path, select.getExpression()), false);
        } else if (leaf instanceof MemberReferenceTree reference) {
            addMembersOf(new TreePath(path, reference.getQualifierExpression()), true);
        } else {
            addEnumConstantsForCase(path);
            addScope();
        }
        if (trees.getElement(path) instanceof TypeElement type) addConstructors(type);
        if (trees.getElement(path) instanceof ExecutableElement called && called.getKind() == ElementKind.CONSTRUCTOR) {
            addConstructors((TypeElement) called.getEnclosingElement());
        }
        return found;
    }

    private TreePath nameEndingAt(int end) {
        TreePath[] result = {null};
        new TreePathScanner<Void, Void>() {
            @Override
            public Void scan(Tree tree, Void unused) {
                boolean isName = tree instanceof IdentifierTree || tree instanceof MemberSelectTree
                        || tree instanceof MemberReferenceTree;
                if (isName && trees.getSourcePositions().getEndPosition(unit, tree) == end) {
                    result[0] = new TreePath(getCurrentPath(), tree);
                }
                return super.scan(tree, unused);
            }

            @Override
            public Void visitErroneous(ErroneousTree tree, Void unused) {
                return scan(tree.getErrorTrees(), unused);
            }
        }.scan(new TreePath(unit), null);
        return result[0];
    }

    private void add(Element element, DeclaredType site) {
        String name = element.getSimpleName().toString();
        if (name.isEmpty() || name.equals("this") || name.equals("super") || name.contains("$")
                || name.contains("<clinit") || name.equals("<error>")) {
            return;
        }
        Map<String, Object> candidate = descriptions.describe(element, site);
        // What is nearer hides what has the same name, or for a method the same parameter types.
        String key = String.valueOf(candidate.get("key"));
        if (seen.add(element instanceof ExecutableElement ? key.substring(key.indexOf('#')) : name))
            found.add(candidate);
    }

    private void addConstructors(TypeElement type) {
        if (!(type.asType() instanceof DeclaredType site) || site.getKind() == TypeKind.ERROR) return;
        for (Element constructor : ElementFilter.constructorsIn(type.getEnclosedElements())) {
            if (trees.isAccessible(scope, constructor, site)) add(constructor, null);
        }
    }

    private void addMembers(DeclaredType site, boolean wantsStatic, boolean wantsInstance) {
        TypeElement type = (TypeElement) site.asElement();
        List<TypeElement> owners = new ArrayList<>(List.of(type));
        owners.addAll(descriptions.supertypesOf(type));
        for (TypeElement owner : owners) {
            for (Element member : owner.getEnclosedElements()) {
                boolean isStatic = member.getModifiers().contains(Modifier.STATIC) || member instanceof TypeElement;
                boolean isInherited = owner == type
                        || !(isStatic && member.getKind() == ElementKind.METHOD && owner.getKind().isInterface());
                boolean isNamed =
                        member.getKind() != ElementKind.CONSTRUCTOR && member.getKind() != ElementKind.RECORD_COMPONENT;
                if (isNamed && isInherited && (isStatic ? wantsStatic : wantsInstance)
                        && trees.isAccessible(scope, member, site)) {
                    add(member, member instanceof TypeElement ? null : site);
                }
            }
        }
    }

    private void addMembersOf(TreePath qualifier, boolean isMethodReference) {
        Element element = trees.getElement(qualifier);
        TypeMirror type = trees.getTypeMirror(qualifier);
        while (type instanceof TypeVariable variable) type = variable.getUpperBound();
        if (type instanceof UnionType) type = ((DeclaredType) type).asElement().asType();
        boolean namesType = element instanceof TypeElement && !(qualifier.getLeaf() instanceof NewClassTree);
        if (type instanceof IntersectionType intersection) {
            for (TypeMirror bound : intersection.getBounds()) addMembers((DeclaredType) bound, false, true);
        } else if (type instanceof ArrayType) {
            found.add(Json.object("name", "length", "kind", "field", "signature", "final int length"));
            found.add(Json.object("name", "clone", "kind", "method", "parameters", List.of(), "signature",
                    Descriptions.withoutPackages(type) + " clone()"));
            addMembers((DeclaredType) descriptions.elements().getTypeElement("java.lang.Object").asType(), false, true);
        } else if (type instanceof DeclaredType site && site.getKind() == TypeKind.DECLARED) {
            addMembers(site, namesType, !namesType || isMethodReference);
        }
    }

    private void addEnumConstantsForCase(TreePath path) {
        TreePath around = path.getParentPath();
        if (around.getLeaf().getKind().name().equals("CONSTANT_CASE_LABEL")) around = around.getParentPath();
        if (!(around.getLeaf() instanceof CaseTree)) return;
        Tree choice = around.getParentPath().getLeaf();
        Tree selector = choice instanceof SwitchTree statement ? statement.getExpression()
                                                               : ((SwitchExpressionTree) choice).getExpression();
        if (trees.getTypeMirror(new TreePath(around.getParentPath(), selector)) instanceof DeclaredType type) {
            for (Element member : type.asElement().getEnclosedElements()) {
                if (member.getKind() == ElementKind.ENUM_CONSTANT) add(member, null);
            }
        }
    }

    private void addScope() {
        for (Scope outer = scope; outer != null && outer.getEnclosingClass() != null;
                outer = outer.getEnclosingScope()) {
            for (Element local : outer.getLocalElements()) add(local, null);
        }
        Element inner = scope.getEnclosingMethod() != null ? scope.getEnclosingMethod() : scope.getEnclosingClass();
        boolean hasInstance = true;
        for (Element outer = inner; outer != null; outer = outer.getEnclosingElement()) {
            if (outer instanceof TypeElement && outer.asType() instanceof DeclaredType site) {
                addMembers(site, true, hasInstance);
            }
            hasInstance &= !outer.getModifiers().contains(Modifier.STATIC);
        }
        for (ImportTree imported : unit.getImports()) {
            if (imported.isStatic() && imported.getQualifiedIdentifier() instanceof MemberSelectTree select)
                addImport(select);
        }
    }

    private void addImport(MemberSelectTree select) {
        TypeElement type = descriptions.elements().getTypeElement(select.getExpression().toString());
        if (type == null) return;
        for (Element member : type.getEnclosedElements()) {
            boolean isNamed =
                    select.getIdentifier().contentEquals("*") || member.getSimpleName().equals(select.getIdentifier());
            if (isNamed && member.getModifiers().contains(Modifier.STATIC)
                    && trees.isAccessible(scope, member, (DeclaredType) type.asType())) {
                add(member, null);
            }
        }
    }
}
