package de.wwu.muli.javac;

import com.sun.source.tree.*;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import com.sun.tools.javac.tree.JCTree;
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
    private final Map<String, Object> answer = Json.object("candidates", found);
    /** The classes around the name, innermost first. The scope has only crippled copies of local ones. */
    private final List<TypeElement> enclosing = new ArrayList<>();
    private Scope scope;
    private Arguments arguments;

    Candidates(Trees trees, Descriptions descriptions, CompilationUnitTree unit) {
        this.trees = trees;
        this.descriptions = descriptions;
        this.unit = unit;
    }

    /**
     * The {@code candidates} for the name that ends at `end`, nearest first. The answer also says whether that name
     * {@code declares} a variable or a method, and whether it {@code followsType} or {@code followsEnclosingType}.
     */
    Map<String, Object> at(int end) {
        TreePath path = nameEndingAt(end);
        if (path == null) return answer;
        scope = trees.getScope(path);
        for (TreePath outer = path; outer != null; outer = outer.getParentPath()) {
            if (outer.getLeaf() instanceof ClassTree && trees.getElement(outer) instanceof TypeElement type) {
                enclosing.add(type);
            }
        }
        Tree leaf = path.getLeaf();
        TreePath call = path.getParentPath();
        if (call.getLeaf() instanceof ParameterizedTypeTree) call = call.getParentPath();
        arguments = new Arguments(trees, descriptions.types(), call);
        if (leaf instanceof MemberSelectTree select) {
            addMembersOf(new TreePath(path, select.getExpression()), false);
        } else if (leaf instanceof MemberReferenceTree reference) {
            addMembersOf(new TreePath(path, reference.getQualifierExpression()), true);
        } else {
            addEnumConstantsForCase(path);
            addScope(path);
        }
        if (constructed(path) instanceof TypeElement type) addConstructors(type);
        return answer;
    }

    private Element constructed(TreePath path) {
        TypeElement own = enclosing.isEmpty() ? null : enclosing.get(0);
        String name = path.getLeaf() instanceof IdentifierTree identifier ? identifier.getName().toString() : "";
        if (own != null && name.equals("this")) return own;
        if (own != null && name.equals("super")) return descriptions.types().asElement(own.getSuperclass());
        Element element = trees.getElement(path);
        boolean isConstructor = element != null && element.getKind() == ElementKind.CONSTRUCTOR;
        return isConstructor ? element.getEnclosingElement() : element;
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
                Name declared = tree instanceof VariableTree variable ? variable.getName()
                        : tree instanceof MethodTree method && method.getReturnType() != null ? method.getName() : null;
                if (declared != null && ((JCTree) tree).pos + declared.length() == end) answer.put("declares", true);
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
        if (element instanceof ExecutableElement method
                && descriptions.typeOf(method, site) instanceof ExecutableType type) {
            candidate.put("fit", arguments.fit(method, type));
        }
        // What is nearer hides what has the same name, or for a method the same parameter types.
        String key = String.valueOf(candidate.get("key"));
        if (seen.add(element instanceof ExecutableElement ? key.substring(key.indexOf('#')) : name))
            found.add(candidate);
    }

    private void addConstructors(TypeElement type) {
        if (!(type.asType() instanceof DeclaredType site) || site.getKind() == TypeKind.ERROR) return;
        for (Element constructor : ElementFilter.constructorsIn(type.getEnclosedElements())) {
            // A protected one serves `super(` and anonymous classes.
            boolean isProtected = constructor.getModifiers().contains(Modifier.PROTECTED);
            if (isProtected || trees.isAccessible(scope, constructor, site)) add(constructor, null);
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
                boolean isOwn = enclosing.contains(type)
                        && (owner == type || member.getModifiers().contains(Modifier.PROTECTED));
                if (isNamed && isInherited && (isStatic ? wantsStatic : wantsInstance)
                        && (isOwn || trees.isAccessible(scope, member, site))) {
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
        Tree named = qualifier.getLeaf();
        if (namesType || named instanceof ArrayTypeTree || named instanceof PrimitiveTypeTree) {
            answer.put("followsType", true);
        }
        if (namesType && enclosing.contains(element)) answer.put("followsEnclosingType", true);
        if (named instanceof ArrayTypeTree && !isMethodReference) return;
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

    private boolean isStatic(TreePath path) {
        Tree tree = path.getLeaf();
        if (tree instanceof BlockTree block) return block.isStatic();
        boolean declares = tree instanceof ClassTree || tree instanceof MethodTree || tree instanceof VariableTree;
        Element element = declares ? trees.getElement(path) : null;
        return element != null && element.getModifiers().contains(Modifier.STATIC);
    }

    private void addScope(TreePath path) {
        for (Scope outer = scope; outer != null && outer.getEnclosingClass() != null;
                outer = outer.getEnclosingScope()) {
            for (Element local : outer.getLocalElements()) add(local, null);
        }
        boolean hasInstance = true;
        for (TreePath outer = path; outer != null; outer = outer.getParentPath()) {
            if (outer.getLeaf() instanceof ClassTree && trees.getElement(outer) instanceof TypeElement type
                    && type.asType() instanceof DeclaredType site) {
                addMembers(site, true, hasInstance);
            }
            hasInstance &= !isStatic(outer);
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
