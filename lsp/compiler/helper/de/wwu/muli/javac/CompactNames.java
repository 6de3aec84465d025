package de.wwu.muli.javac;

import com.sun.source.util.TaskEvent;
import com.sun.source.util.TaskListener;
import java.net.URI;

/**
 * Lets a .muli file be a compact source file. The parser names the implicit class after the file, and strips no ending
 * but .java; so that is the ending it sees. Add this to the task as a listener, and pass sources' URIs through it.
 */
final class CompactNames implements TaskListener {
    private static final ThreadLocal<Boolean> IS_PARSING = ThreadLocal.withInitial(() -> false);

    /** The URI that a source is to give now. */
    static URI disguise(URI uri) {
        return IS_PARSING.get() ? URI.create(uri.toString().replaceFirst("\\.muli$", ".java")) : uri;
    }

    @Override
    public void started(TaskEvent event) {
        IS_PARSING.set(event.getKind() == TaskEvent.Kind.PARSE);
    }

    @Override
    public void finished(TaskEvent event) {
        IS_PARSING.set(false);
    }
}
