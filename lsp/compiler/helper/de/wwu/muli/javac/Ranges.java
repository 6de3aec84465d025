package de.wwu.muli.javac;

import com.sun.source.util.TaskEvent;
import com.sun.source.util.TaskListener;
import com.sun.tools.javac.code.Symbol;
import com.sun.tools.javac.jvm.CRTable;
import com.sun.tools.javac.tree.EndPosTable;
import com.sun.tools.javac.tree.JCTree;
import com.sun.tools.javac.tree.TreeInfo;
import com.sun.tools.javac.util.ByteBuffer;
import com.sun.tools.javac.util.Log;
import com.sun.tools.javac.util.Position;
import java.lang.reflect.Field;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/**
 * Makes -Xjcov work on the whole language. javac's writer of range tables does not know intersection casts and
 * pattern switches, and fails an assertion on them; the table of such a method is written here instead.
 *
 * <p>Add this to the task as a listener, and call {@link #beforeWriting} when javac asks for a class's output file,
 * which is the one moment between generating its code and writing it.
 */
final class Ranges implements TaskListener {
    private final Map<Object, Origins> origins = new IdentityHashMap<>();
    private TaskEvent generating;

    @Override
    public void started(TaskEvent event) {
        generating = event;
    }

    @Override
    public void finished(TaskEvent event) {
        if (event.getKind() != TaskEvent.Kind.PARSE) return;
        origins.put(event.getCompilationUnit(), new Origins((JCTree.JCCompilationUnit) event.getCompilationUnit()));
    }

    /** Takes over the tables of the class that is being generated. */
    void beforeWriting() {
        EndPosTable ends = ((JCTree.JCCompilationUnit) generating.getCompilationUnit()).endPositions;
        Origins places = origins.get(generating.getCompilationUnit());
        if (generating.getTypeElement() instanceof Symbol.ClassSymbol owner) {
            for (Symbol member : owner.members().getSymbols()) {
                if (member instanceof Symbol.MethodSymbol method && method.code != null && method.code.crt != null) {
                    places.restore((JCTree) Table.field(method.code.crt, "methodTree"));
                    method.code.crt = new Table(method.code.crt, ends);
                }
            }
        }
    }

    private static final class Table extends CRTable {
        private final CRTable original;
        private final EndPosTable ends;

        Table(CRTable original, EndPosTable ends) {
            super(null, ends);
            this.original = original;
            this.ends = ends;
        }

        @Override
        public int writeCRT(ByteBuffer out, Position.LineMap lines, Log log) {
            int length = out.length;
            try {
                return original.writeCRT(out, lines, log);
            } catch (AssertionError unknownTree) {
                out.length = length;
                int count = 0;
                for (Object entry : (Iterable<?>) field(original, "entries")) {
                    count += write(entry, out, lines) ? 1 : 0;
                }
                return count;
            }
        }

        /** Leaves out an entry that covers no code, or none of the user's text. */
        private boolean write(Object entry, ByteBuffer out, Position.LineMap lines) {
            Object subject = field(entry, "tree");
            List<?> trees = subject instanceof List<?> list ? list : List.of(subject);
            int startPc = (int) field(entry, "startPc");
            int endPc = (int) field(entry, "endPc");
            if (startPc == endPc || trees.isEmpty()) {
                return false;
            }
            int start = TreeInfo.getStartPos((JCTree) trees.get(0));
            int end = TreeInfo.getEndPos((JCTree) trees.get(trees.size() - 1), ends);
            if (start < 0 || end < start || encode(start, lines) < 0 || encode(end, lines) < 0) {
                return false;
            }
            out.appendChar(startPc);
            out.appendChar(endPc - 1);
            out.appendInt(encode(start, lines));
            out.appendInt(encode(end, lines));
            out.appendChar((int) field(entry, "flags"));
            return true;
        }

        private static int encode(int offset, Position.LineMap lines) {
            return Position.encodePosition(lines.getLineNumber(offset), lines.getColumnNumber(offset));
        }

        private static Object field(Object owner, String name) {
            try {
                Field field = owner.getClass().getDeclaredField(name);
                field.setAccessible(true);
                return field.get(owner);
            } catch (ReflectiveOperationException e) {
                throw new IllegalStateException("this release of javac keeps its range tables in another way", e);
            }
        }
    }
}
