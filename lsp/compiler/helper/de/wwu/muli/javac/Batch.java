package de.wwu.muli.javac;

import java.io.File;
import java.util.*;
import javax.tools.*;

/**
 * Compiles one program, with all the sources that it needs, for the command line and the debugger.
 *
 * <p>The request lists the targets. A list of files has two strings for each: its path, and its top-level classes with
 * spaces between them. The helper sends {@code library PATH} for what the class path brings in by itself. While it
 * compiles, it asks {@code list PACKAGE} for a list of files, and {@code read PATH}.
 * It then sends {@code report KIND PATH OFFSET TEXT} and {@code class NAME PATH BYTES} as often as needed, and {@code
 * done}.
 */
final class Batch {
    private static final String OLDER_API = "this program expects Muli's signatures from before 2020, and was compiled"
            + " against them; today getAllSolutions gives an array, and a solution has the region's own type";

    private final Toolchain tools;
    private final Channel channel;

    private record Result(boolean succeeded, List<Diagnostic<? extends JavaFileObject>> errors, List<ClassFile> classes) {}

    Batch(Toolchain tools, Channel channel) {
        this.tools = tools;
        this.channel = channel;
    }

    private List<SourceFile> filesIn(List<String> list) {
        List<SourceFile> files = new ArrayList<>();
        for (int i = 0; i < list.size(); i += 2) {
            String path = list.get(i), types = list.get(i + 1);
            files.add(new SourceFile(path, "", () -> channel.ask("read", path).get(0),
                    types.isEmpty() ? List.of() : List.of(types.split(" "))));
        }
        return files;
    }

    private Result compile(JavaFileManager libraries, List<SourceFile> targets) {
        ProjectFiles files = new ProjectFiles(libraries, name -> filesIn(channel.ask("list", name)), targets);
        DiagnosticCollector<JavaFileObject> collector = new DiagnosticCollector<>();
        boolean succeeded = tools.task(files, collector, "-implicit:class").call();
        List<Diagnostic<? extends JavaFileObject>> errors = new ArrayList<>(collector.getDiagnostics());
        errors.removeIf(each -> each.getKind() != Diagnostic.Kind.ERROR);
        if (!succeeded && errors.isEmpty()) throw new IllegalStateException("javac failed without naming an error");
        return new Result(succeeded, errors, files.generated);
    }

    private void report(String kind, Diagnostic<? extends JavaFileObject> at, String text) {
        channel.send("report", kind, SourceFile.pathOf(at.getSource()), Math.max(0, at.getPosition()), text);
    }

    void serve() {
        List<SourceFile> targets = filesIn(channel.receive());
        for (File library : tools.indirectLibraries()) channel.send("library", library.getAbsolutePath());
        Result result = compile(tools.current, targets);
        if (!result.succeeded) {
            Result older = compile(tools.older, targets);
            if (older.succeeded) {
                report("WARNING", result.errors.get(0), OLDER_API);
                result = older;
            }
        }
        for (var error : result.errors) report("ERROR", error, error.getMessage(Locale.ROOT));
        for (ClassFile each : result.classes) {
            channel.send("class", each.name.replace('.', '/'), each.sourcePath, each.bytes);
        }
        channel.send("done");
    }
}
