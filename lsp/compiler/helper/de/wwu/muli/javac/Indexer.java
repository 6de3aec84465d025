package de.wwu.muli.javac;

import com.sun.source.tree.*;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import com.sun.tools.javac.tree.JCTree;
import java.util.*;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.lang.model.element.*;
import javax.lang.model.type.*;
import javax.lang.model.util.ElementFilter;

/** Lists every name in an attributed file, and what it stands for. Offsets are into the text that javac saw. */
final class Indexer extends TreePathScanner<Void, Void> {
    private static final int READ = 0, WRITE = 1, DECLARE = 2, IMPORT_SEVERAL = 3;
    private static final Set<String> KEYWORDS = Set.of("this", "super", "class");
    private static final Set<Modifier> NOT_VIRTUAL = Set.of(Modifier.STATIC, Modifier.PRIVATE);
    private static final Pattern CLASS_HEAD =
            Pattern.compile("(?:class|interface|enum|record)(?:\\s|/\\*(?s:.*?)\\*/|//.*)++");

    private final Trees trees;
    private final Descriptions descriptions;
    private final CompilationUnitTree unit;
    private final String text;
    /** The file that declares a top-level class, or null for a library's. */
    private final Function<TypeElement, String> fileOf;

    private final List<Map<String, Object>> symbols = new ArrayList<>();
    private final Map<Element, Integer> numbers = new HashMap<>();
    private final Map<Integer, Set<Integer>> related = new HashMap<>();
    private final TreeMap<Integer, List<Integer>> occurrences = new TreeMap<>();
    private final Set<String> usedFiles = new TreeSet<>();
    private final Set<TypeMirror> notedTypes = Collections.newSetFromMap(new IdentityHashMap<>());
    private final List<List<Integer>> calls = new ArrayList<>();
    private final List<List<Object>> guards = new ArrayList<>();
    private final Inhabitants inhabitants;

    Indexer(Trees trees, Descriptions descriptions, CompilationUnitTree unit, String text,
            Function<TypeElement, String> fileOf) {
        this.trees = trees;
        this.descriptions = descriptions;
        this.unit = unit;
        this.text = text;
        this.fileOf = fileOf;
        inhabitants = new Inhabitants(descriptions, type -> noteFileOf(type) != null);
    }

    /** What has been scanned so far. */
    Map<String, Object> index() {
        return Json.object("symbols", symbols, "occurrences", occurrences.values(), "uses", usedFiles, "calls", calls,
                "guards", guards, "needed", inhabitants.needed, "supplied", inhabitants.supplied);
    }

    private int startOf(Tree tree) {
        return (int) trees.getSourcePositions().getStartPosition(unit, tree);
    }

    /** Negative for a tree that javac made up. */
    private int endOf(Tree tree) {
        return (int) trees.getSourcePositions().getEndPosition(unit, tree);
    }

    /** A record's component is one name to its user, but a field, an accessor and a parameter to javac. */
    private Element merged(Element element) {
        Element owner = element.getEnclosingElement();
        if (element.getKind() == ElementKind.PARAMETER && isCanonicalConstructor(owner)) {
            owner = owner.getEnclosingElement();
        } else if (!(element instanceof ExecutableElement method && method.getParameters().isEmpty())) {
            return element;
        }
        if (owner.getKind() != ElementKind.RECORD) return element;
        for (VariableElement field : ElementFilter.fieldsIn(owner.getEnclosedElements())) {
            if (isComponent(field) && field.getSimpleName().equals(element.getSimpleName())) return field;
        }
        return element;
    }

    private static boolean isComponent(Element element) {
        return element.getKind() == ElementKind.FIELD && !element.getModifiers().contains(Modifier.STATIC)
                && element.getEnclosingElement().getKind() == ElementKind.RECORD;
    }

    private boolean isCanonicalConstructor(Element element) {
        Element owner = element.getEnclosingElement();
        if (element.getKind() != ElementKind.CONSTRUCTOR || owner.getKind() != ElementKind.RECORD) return false;
        String components =
                descriptions.erasures(owner.getEnclosedElements().stream().filter(Indexer::isComponent).toList());
        return components.equals(descriptions.erasures(((ExecutableElement) element).getParameters()));
    }

    private String noteFileOf(Element element) {
        TypeElement top = Descriptions.topLevelOf(element);
        String file = top == null ? null : fileOf.apply(top);
        if (file != null) usedFiles.add(file);
        return file;
    }

    /** The meaning of the file depends on the types that flow through it, also on those that it never names. */
    private void noteFilesOf(TypeMirror type) {
        if (type == null || !notedTypes.add(type)) return;
        if (type instanceof ArrayType array) {
            noteFilesOf(array.getComponentType());
        } else if (type instanceof WildcardType wildcard) {
            noteFilesOf(wildcard.getExtendsBound());
            noteFilesOf(wildcard.getSuperBound());
        } else if (type instanceof TypeVariable variable) {
            noteFilesOf(variable.getUpperBound());
        } else if (type instanceof ExecutableType method) {
            noteFilesOf(method.getReturnType());
            method.getParameterTypes().forEach(this::noteFilesOf);
            method.getThrownTypes().forEach(this::noteFilesOf);
        } else if (type instanceof IntersectionType intersection) {
            intersection.getBounds().forEach(this::noteFilesOf);
        } else if (type instanceof DeclaredType declared) {
            declared.getTypeArguments().forEach(this::noteFilesOf);
            if (declared.asElement() instanceof TypeElement element && noteFileOf(element) != null) {
                noteFilesOf(element.getSuperclass());
                element.getInterfaces().forEach(this::noteFilesOf);
            }
        }
    }

    private int numberOf(Element element) {
        Integer known = numbers.get(element);
        if (known != null) return known;
        int number = symbols.size();
        Map<String, Object> symbol = descriptions.describe(element, null);
        symbols.add(symbol);
        numbers.put(element, number);
        String file = noteFileOf(element);
        if (file != null) symbol.put("file", file);
        if (file != null) noteFilesOf(element.asType());
        if (element.getKind() == ElementKind.CONSTRUCTOR) {
            relate(element, element.getEnclosingElement());
        } else if (element.getModifiers().contains(Modifier.PRIVATE) && !isComponent(element)) {
            symbol.put("private", true);
        }
        return number;
    }

    private void relate(Element element, Element relative) {
        int number = numberOf(merged(element));
        Set<Integer> relatives = related.computeIfAbsent(number, key -> new TreeSet<>());
        symbols.get(number).put("related", relatives);
        relatives.add(numberOf(merged(relative)));
    }

    /** Notes that a name stands at `start`. Returns its symbol, or null if the text has no such name there. */
    private Map<String, Object> note(Element found, int start, int role) {
        if (found == null || start < 0 || found instanceof PackageElement || found instanceof ModuleElement)
            return null;
        String name = Descriptions.nameOf(found);
        boolean isUnresolved = found instanceof TypeElement && found.asType().getKind() == TypeKind.ERROR;
        if (isUnresolved || name.isEmpty() || KEYWORDS.contains(name) || !text.startsWith(name, start)) return null;
        if (occurrences.containsKey(start)) return null;
        Element element = merged(found);
        int number = numberOf(element);
        occurrences.put(start, List.of(start, start + name.length(), number, element == found ? role : READ));
        return element == found ? symbols.get(number) : null;
    }

    private Map<String, Object> declare(Tree tree, int nameStart) {
        Element element = trees.getElement(getCurrentPath());
        Map<String, Object> symbol = endOf(tree) < 0 ? null : note(element, nameStart, DECLARE);
        if (symbol == null) return null;
        symbol.put("extent", List.of(startOf(tree), endOf(tree)));
        Element owner = element.getEnclosingElement();
        if (numbers.containsKey(owner)) symbol.put("parent", numbers.get(owner));
        String comment = trees.getDocComment(getCurrentPath());
        if (comment != null) symbol.put("comment", comment);
        return symbol;
    }

    private void use(Tree tree, Name name) {
        TreePath path = getCurrentPath();
        Element element = trees.getElement(path);
        Tree parent = path.getParentPath().getLeaf();
        if (parent instanceof ParameterizedTypeTree generic && generic.getType() == tree) {
            path = path.getParentPath();
            parent = path.getParentPath().getLeaf();
        }
        if (parent instanceof NewClassTree creation && creation.getIdentifier() == path.getLeaf()
                && creation.getClassBody() == null
                && trees.getElement(path.getParentPath()) instanceof ExecutableElement constructor) {
            element = constructor;
        }
        int role = isWritten(tree, parent) ? WRITE : READ;
        if (parent instanceof ImportTree imported && imported.isStatic()) {
            List<? extends Element> members = importedMembers(tree, name);
            element = members.isEmpty() ? null : members.get(0);
            if (members.size() > 1) role = IMPORT_SEVERAL;
        }
        if (endOf(tree) >= 0 && !KEYWORDS.contains(name.toString())) {
            note(element, endOf(tree) - name.length(), role);
        }
    }

    private List<? extends Element> importedMembers(Tree tree, Name name) {
        if (!(tree instanceof MemberSelectTree select)) return List.of();
        if (!(trees.getElement(new TreePath(getCurrentPath(), select.getExpression())) instanceof TypeElement type))
            return List.of();
        return descriptions.elements()
                .getAllMembers(type)
                .stream()
                .filter(member -> member.getSimpleName().equals(name))
                .filter(member -> member.getModifiers().contains(Modifier.STATIC))
                .toList();
    }

    private static boolean isWritten(Tree tree, Tree parent) {
        return parent instanceof AssignmentTree assignment && assignment.getVariable() == tree
                || parent instanceof CompoundAssignmentTree compound && compound.getVariable() == tree
                || parent instanceof UnaryTree && parent.getKind().name().endsWith("CREMENT");
    }

    @Override
    public Void visitClass(ClassTree tree, Void unused) {
        Matcher head = CLASS_HEAD.matcher(text);
        if (startOf(tree) >= 0 && head.find(Math.max(startOf(tree), endOf(tree.getModifiers())))) {
            declare(tree, head.end());
        }
        if (trees.getElement(getCurrentPath()) instanceof TypeElement type) {
            noteFilesOf(type.asType());
            relateOverrides(type);
            inhabitants.supply(type);
        }
        return super.visitClass(tree, unused);
    }

    @Override
    public Void visitMethod(MethodTree tree, Void unused) {
        Map<String, Object> symbol = declare(tree, ((JCTree) tree).pos);
        if (symbol != null && tree.getBody() != null && isCallable(trees.getElement(getCurrentPath())))
            symbol.put("callable", true);
        return super.visitMethod(tree, unused);
    }

    /** Whether its own class is enough to call it. */
    private static boolean isCallable(Element method) {
        TypeElement owner = (TypeElement) method.getEnclosingElement();
        boolean isConcrete = !owner.getModifiers().contains(Modifier.ABSTRACT);
        if (method.getKind() == ElementKind.METHOD) return isConcrete || method.getModifiers().contains(Modifier.STATIC);
        boolean isInner = owner.getNestingKind().isNested() && !owner.getModifiers().contains(Modifier.STATIC);
        return isConcrete && !isInner && !method.getModifiers().contains(Modifier.PRIVATE);
    }

    private static List<ExecutableElement> virtualMethodsOf(TypeElement type) {
        List<ExecutableElement> methods = new ArrayList<>(ElementFilter.methodsIn(type.getEnclosedElements()));
        methods.removeIf(method -> !Collections.disjoint(method.getModifiers(), NOT_VIRTUAL));
        return methods;
    }

    /** Relates the methods that are one in this class: its own with those above, and those of different supertypes. */
    private void relateOverrides(TypeElement type) {
        Map<Name, List<ExecutableElement>> inherited = new HashMap<>();
        for (TypeElement above : descriptions.supertypesOf(type)) {
            for (ExecutableElement method : virtualMethodsOf(above)) {
                var namesakes = inherited.computeIfAbsent(method.getSimpleName(), name -> new ArrayList<>());
                for (ExecutableElement other : namesakes) {
                    boolean isOurs = noteFileOf(method) != null || noteFileOf(other) != null;
                    if (isOurs && descriptions.meetIn(type, method, other)) relate(other, method);
                }
                namesakes.add(method);
            }
        }
        for (ExecutableElement method : virtualMethodsOf(type)) {
            for (ExecutableElement other : inherited.getOrDefault(method.getSimpleName(), List.of())) {
                if (descriptions.elements().overrides(method, other, type)) relate(method, other);
            }
        }
    }

    @Override
    public Void visitVariable(VariableTree tree, Void unused) {
        declare(tree, ((JCTree) tree).pos);
        if (tree instanceof JCTree.JCVariableDecl variable && FreeTypes.isFree(variable)) {
            inhabitants.need(variable.pos, variable.pos + variable.name.length(), variable.sym.type);
        }
        return super.visitVariable(tree, unused);
    }

    @Override
    public Void visitTypeParameter(TypeParameterTree tree, Void unused) {
        declare(tree, ((JCTree) tree).pos);
        return super.visitTypeParameter(tree, unused);
    }

    @Override
    public Void visitIdentifier(IdentifierTree tree, Void unused) {
        use(tree, tree.getName());
        return null;
    }

    @Override
    public Void visitMemberSelect(MemberSelectTree tree, Void unused) {
        use(tree, tree.getIdentifier());
        return super.visitMemberSelect(tree, unused);
    }

    @Override
    public Void visitMemberReference(MemberReferenceTree tree, Void unused) {
        use(tree, tree.getName());
        return super.visitMemberReference(tree, unused);
    }

    /** Notes the calls that may start a search, as their extent and the end of the method's name. */
    @Override
    public Void visitMethodInvocation(MethodInvocationTree tree, Void unused) {
        Element method = trees.getElement(getCurrentPath());
        if (method != null && endOf(tree) >= 0
                && "de.wwu.muli.Muli".equals(String.valueOf(method.getEnclosingElement()))
                && method.getSimpleName().toString().matches("muli|search|get.*Solution.*")) {
            calls.add(List.of(startOf(tree), endOf(tree), endOf(tree.getMethodSelect())));
        }
        return super.visitMethodInvocation(tree, unused);
    }

    /** Notes the guards that can become a call of {@code require}, as their extent and that call. */
    @Override
    public Void visitIf(IfTree tree, Void unused) {
        String call = new Guard(trees, descriptions, unit, text).rewritten(getCurrentPath());
        if (call != null) guards.add(List.of(startOf(tree), endOf(tree), call));
        return super.visitIf(tree, unused);
    }

    @Override
    public Void visitErroneous(ErroneousTree tree, Void unused) {
        return scan(tree.getErrorTrees(), unused);
    }
}
