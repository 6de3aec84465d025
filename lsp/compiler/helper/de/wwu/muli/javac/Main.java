package de.wwu.muli.javac;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import javax.tools.JavaCompiler;
import javax.tools.ToolProvider;

/**
 * The javac helper. Its arguments are its use, {@link Batch batch} or {@link Resident resident}, then Muli's API jar,
 * the jar with the older signatures, the API's sources, a cache folder, and the entries of the class path.
 */
public final class Main {
    private Main() {}

    /** Serves the parent process. */
    public static void main(String[] arguments) throws IOException {
        JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
        if (javac == null) {
            System.err.println("This Java has no compiler; install a whole JDK, not only a JRE.");
            System.exit(1);
        }
        List<String> entries = List.of(arguments).subList(5, arguments.length);
        Toolchain tools = new Toolchain(javac, arguments[1], arguments[2], entries);
        Channel channel = new Channel();
        if (arguments[0].equals("batch")) {
            new Batch(tools, channel).serve();
        } else {
            new Resident(tools, new Library(javac, tools.current, Path.of(arguments[3]), arguments[4])).serve(channel);
        }
    }
}
