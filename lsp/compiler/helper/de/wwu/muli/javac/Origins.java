package de.wwu.muli.javac;

import com.sun.tools.javac.code.Symbol;
import com.sun.tools.javac.tree.EndPosTable;
import com.sun.tools.javac.tree.JCTree;
import com.sun.tools.javac.tree.TreeInfo;
import com.sun.tools.javac.tree.TreeScanner;
import java.util.HashMap;
import java.util.Map;

/**
 * Where the names and lambdas of one file end, noted before javac rewrites them. It replaces a captured variable and a
 * lambda by trees that have no end, and passes the captured values by trees that lie anywhere in the file. A range that
 * ends in the first kind is dropped, and one that holds the second starts there.
 */
final class Origins {
    private record Name(String text, int end) {}

    private final EndPosTable ends;
    /** Both by their start. */
    private final Map<Integer, Name> names = new HashMap<>();
    private final Map<Integer, Integer> functionEnds = new HashMap<>();

    /** For a file that has just been parsed. */
    Origins(JCTree.JCCompilationUnit unit) {
        ends = unit.endPositions;
        new TreeScanner() {
            @Override
            public void scan(JCTree tree) {
                if (tree instanceof JCTree.JCIdent name) {
                    names.put(name.pos, new Name(name.name.toString(), TreeInfo.getEndPos(name, ends)));
                } else if (tree instanceof JCTree.JCFunctionalExpression) {
                    functionEnds.put(TreeInfo.getStartPos(tree), TreeInfo.getEndPos(tree, ends));
                }
                super.scan(tree);
            }
        }.scan(unit.defs);
    }

    /** Gives the trees that javac made for a method the places of those that they stand for. */
    void restore(JCTree method) {
        new TreeScanner() {
            @Override
            public void visitIdent(JCTree.JCIdent copy) {
                Name original = names.get(copy.pos);
                if (original != null && copy.name.toString().replace("val$", "").equals(original.text)) {
                    giveEnd(copy, original.end);
                }
            }

            @Override
            public void visitApply(JCTree.JCMethodInvocation call) {
                Integer end = functionEnds.get(call.pos);
                if (end != null && TreeInfo.symbol(call.meth) instanceof Symbol.DynamicMethodSymbol) {
                    giveEnd(call, end);
                    confine(call, end);
                }
                super.visitApply(call);
            }
        }.scan(method);
    }

    private static void confine(JCTree.JCMethodInvocation call, int end) {
        new TreeScanner() {
            @Override
            public void scan(JCTree tree) {
                if (tree != null && (tree.pos < call.pos || tree.pos >= end)) tree.pos = call.pos;
                super.scan(tree);
            }
        }.scan(call);
    }

    /** By reflection, because what storeEnd returns differs between the releases of javac. */
    private void giveEnd(JCTree tree, int end) {
        if (end < 0 || ends.getEndPos(tree) >= 0) return;
        try {
            EndPosTable.class.getMethod("storeEnd", JCTree.class, int.class).invoke(ends, tree, end);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("this release of javac keeps the ends of its trees in another way", e);
        }
    }
}
