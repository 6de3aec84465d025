package de.wwu.muli.javac;

import com.sun.source.tree.*;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import com.sun.tools.javac.code.Flags;
import com.sun.tools.javac.code.Symbol;
import com.sun.tools.javac.tree.JCTree;
import com.sun.tools.javac.tree.TreeInfo;
import java.util.*;
import java.util.regex.Pattern;
import javax.lang.model.element.*;
import javax.lang.model.type.ExecutableType;
import javax.lang.model.type.TypeMirror;

/**
 * Rewrites {@code if (a || b) throw Muli.fail();} as {@code Muli.require(() -> !a && !b);}, which makes no choices. It
 * declines wherever the condition would not compile in a lambda, or would mean something else there.
 */
final class Guard extends TreePathScanner<Void, Void> {
    private static final Map<Tree.Kind, String> OPPOSITES =
            Map.of(Tree.Kind.EQUAL_TO, "!=", Tree.Kind.NOT_EQUAL_TO, "==",
            Tree.Kind.LESS_THAN, ">=", Tree.Kind.LESS_THAN_EQUAL, ">", Tree.Kind.GREATER_THAN, "<=",
            Tree.Kind.GREATER_THAN_EQUAL, "<", Tree.Kind.CONDITIONAL_OR, "&&", Tree.Kind.CONDITIONAL_AND, "||");

    private final Trees trees;
    private final Descriptions descriptions;
    private final CompilationUnitTree unit;
    private final String text;
    /** The locals that a lambda cannot capture, with the names of their copies; and their uses, by where they start. */
    private final Map<Element, String> copies = new LinkedHashMap<>();
    private final TreeMap<Integer, Element> uses = new TreeMap<>();
    private boolean isMovable = true;

    Guard(Trees trees, Descriptions descriptions, CompilationUnitTree unit, String text) {
        this.trees = trees;
        this.descriptions = descriptions;
        this.unit = unit;
        this.text = text;
    }

    /** The text that can replace the {@code if} at this path, or null. */
    String rewritten(TreePath path) {
        IfTree statement = (IfTree) path.getLeaf();
        ExpressionTree condition = bare(statement.getCondition());
        MethodInvocationTree fail = statement.getElseStatement() == null ? failIn(statement.getThenStatement()) : null;
        if (fail == null || !isJunction(condition) || startOf(statement) < 0 || endOf(statement) < 0) return null;
        String around = slice(startOf(statement), startOf(condition)) + slice(endOf(condition), endOf(statement));
        scan(new TreePath(path, statement.getCondition()), null);
        boolean losesComment = around.contains("/");
        if (!isMovable || losesComment) return null;
        boolean isListed = path.getParentPath().getLeaf() instanceof BlockTree;
        String separator = isListed ? separatorBefore(startOf(statement)) : " ";
        StringBuilder out = new StringBuilder();
        copies.forEach((local, name) -> {
            String type = local.asType().getKind().isPrimitive() ? local.asType().toString() : "var";
            out.append(type + " " + name + " = " + local.getSimpleName() + ";" + separator);
        });
        ExpressionTree kept = condition.getKind() == Tree.Kind.LOGICAL_COMPLEMENT
                ? bare(((UnaryTree) condition).getExpression()) : null;
        out.append(qualifierOf(fail) + "require(() -> " + (kept != null ? copy(kept) : negated(condition)) + ");");
        return isListed || copies.isEmpty() ? out.toString() : "{ " + out + " }";
    }

    private static ExpressionTree bare(ExpressionTree tree) {
        return tree instanceof ParenthesizedTree inner ? bare(inner.getExpression()) : tree;
    }

    private static boolean isJunction(ExpressionTree tree) {
        if (tree.getKind() == Tree.Kind.LOGICAL_COMPLEMENT) return isJunction(bare(((UnaryTree) tree).getExpression()));
        return tree.getKind() == Tree.Kind.CONDITIONAL_OR || tree.getKind() == Tree.Kind.CONDITIONAL_AND;
    }

    /** The call of Muli.fail(), if the statement is nothing else. */
    private static MethodInvocationTree failIn(StatementTree statement) {
        if (statement instanceof BlockTree block) {
            return block.getStatements().size() == 1 ? failIn(block.getStatements().get(0)) : null;
        }
        Tree done = statement instanceof ThrowTree thrown ? thrown.getExpression()
                : statement instanceof ExpressionStatementTree plain ? plain.getExpression() : null;
        if (!(done instanceof JCTree.JCMethodInvocation call)) return null;
        Element method = TreeInfo.symbol(call.meth);
        boolean isFail = method != null && method.getSimpleName().contentEquals("fail")
                && String.valueOf(method.getEnclosingElement()).equals("de.wwu.muli.Muli");
        return isFail ? call : null;
    }

    private String qualifierOf(MethodInvocationTree fail) {
        if (fail.getMethodSelect() instanceof MemberSelectTree select) return copy(select.getExpression()) + ".";
        boolean isImported = unit.getImports().stream().anyMatch(each
                -> !each.isStatic() && String.valueOf(each).matches("import de\\.wwu\\.muli\\.(Muli|\\*);\\s*"));
        return isImported ? "Muli." : "de.wwu.muli.Muli.";
    }

    /** A line break with the indentation of the statement, if that begins its line. */
    private String separatorBefore(int start) {
        int line = start;
        while (line > 0 && " \t".indexOf(text.charAt(line - 1)) >= 0) line--;
        if (line == 0 || "\r\n".indexOf(text.charAt(line - 1)) < 0) return " ";
        return slice(text.startsWith("\r\n", line - 2) ? line - 2 : line - 1, start);
    }

    private int startOf(Tree tree) {
        return (int) trees.getSourcePositions().getStartPosition(unit, tree);
    }

    private int endOf(Tree tree) {
        return (int) trees.getSourcePositions().getEndPosition(unit, tree);
    }

    private String slice(int start, int end) {
        return text.substring(start, end);
    }

    /** The tree's text, with the names of the copies. */
    private String copy(Tree tree) {
        StringBuilder out = new StringBuilder();
        int done = startOf(tree);
        for (var use : uses.subMap(done, endOf(tree)).entrySet()) {
            out.append(slice(done, use.getKey())).append(copies.get(use.getValue()));
            done = use.getKey() + use.getValue().getSimpleName().length();
        }
        return out + slice(done, endOf(tree));
    }

    private String negated(ExpressionTree tree) {
        if (tree instanceof ParenthesizedTree outer) {
            Tree inner = outer.getExpression();
            return slice(startOf(tree), startOf(inner)) + negated(outer.getExpression())
                    + slice(endOf(inner), endOf(tree));
        }
        if (tree.getKind() == Tree.Kind.LOGICAL_COMPLEMENT) return copy(((UnaryTree) tree).getExpression());
        if (tree instanceof JCTree.JCBinary binary && hasOpposite(binary)) return opposite(binary);
        boolean isPrimary = tree instanceof IdentifierTree || tree instanceof MemberSelectTree
                || tree instanceof MethodInvocationTree || tree instanceof ArrayAccessTree;
        return isPrimary ? "!" + copy(tree) : "!(" + copy(tree) + ")";
    }

    /** Where a number may be NaN, {@code >=} is not the opposite of {@code <}. */
    private static boolean hasOpposite(JCTree.JCBinary tree) {
        boolean orders = tree.getKind().name().contains("_THAN");
        return OPPOSITES.containsKey(tree.getKind()) && !(orders && (mayBeNan(tree.lhs) || mayBeNan(tree.rhs)));
    }

    private static boolean mayBeNan(JCTree operand) {
        String type = operand.type == null ? "" : operand.type.baseType().toString();
        return !type.matches("int|long|short|byte|char|java\\.lang\\.(Integer|Long|Short|Byte|Character)");
    }

    private String opposite(JCTree.JCBinary tree) {
        boolean isJunction = isJunction(tree);
        int length = tree.getKind() == Tree.Kind.LESS_THAN || tree.getKind() == Tree.Kind.GREATER_THAN ? 1 : 2;
        String operator =
                slice(endOf(tree.lhs), tree.pos) + OPPOSITES.get(tree.getKind()) + slice(tree.pos
                        + length, startOf(tree.rhs));
        return isJunction ? operand(tree, tree.lhs) + operator + operand(tree, tree.rhs)
                          : copy(tree.lhs) + operator + copy(tree.rhs);
    }

    /** An {@code &&} inside an {@code ||} becomes the weaker of the two. */
    private String operand(Tree junction, ExpressionTree operand) {
        boolean isWeaker = junction.getKind() == Tree.Kind.CONDITIONAL_OR
                && operand.getKind() == Tree.Kind.CONDITIONAL_AND;
        return isWeaker ? "(" + negated(operand) + ")" : negated(operand);
    }

    @Override
    public Void scan(Tree tree, Void unused) {
        boolean assigns = tree instanceof AssignmentTree || tree instanceof CompoundAssignmentTree
                || tree != null && tree.getKind().name().endsWith("CREMENT");
        // A pattern's variable may be in scope after the statement, and a block may hold anything.
        isMovable &= !assigns && !(tree instanceof BindingPatternTree) && !(tree instanceof BlockTree)
                && !(tree instanceof ThrowTree) && !(tree instanceof ClassTree);
        if (tree instanceof JCTree.JCMethodInvocation call) checkThrown(call.meth.type);
        if (tree instanceof JCTree.JCNewClass creation) checkThrown(creation.constructorType);
        return super.scan(tree, unused);
    }

    private void checkThrown(TypeMirror method) {
        if (!(method instanceof ExecutableType type)) return;
        for (TypeMirror thrown : type.getThrownTypes()) {
            isMovable &= isA(thrown, "java.lang.RuntimeException") || isA(thrown, "java.lang.Error");
        }
    }

    private boolean isA(TypeMirror type, String name) {
        return descriptions.types().isSubtype(type, descriptions.elements().getTypeElement(name).asType());
    }

    @Override
    public Void visitIdentifier(IdentifierTree tree, Void unused) {
        if (trees.getElement(getCurrentPath()) instanceof Symbol.VarSymbol local && !local.getKind().isField()
                && (local.flags() & (Flags.FINAL | Flags.EFFECTIVELY_FINAL)) == 0) {
            copies.computeIfAbsent(local, this::nameOfCopy);
            uses.put(startOf(tree), local);
            isMovable &= text.startsWith(local.getSimpleName().toString(), startOf(tree));
        }
        return null;
    }

    /** One that the file has nowhere, so that it hides nothing. */
    private String nameOfCopy(Element local) {
        String name = local.getSimpleName() + "Now";
        for (int number = 2; copies.containsValue(name) || hasWord(name); number++) {
            name = local.getSimpleName() + "Now" + number;
        }
        return name;
    }

    private boolean hasWord(String word) {
        String part = "\\p{javaJavaIdentifierPart}";
        return Pattern.compile("(?<!" + part + ")" + Pattern.quote(word) + "(?!" + part + ")").matcher(text).find();
    }
}
