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
 * Then {@code heirs HAS_FREE_OBJECTS} gives the list that heirs.h describes, or none if it does not matter.
 * Last it sends {@code report KIND PATH OFFSET TEXT} and {@code class NAME PATH BYTES} as often as needed, and {@code
 * done}.
 */
final class Batch {
    private static final String OLDER_API = "this program expects Muli's signatures from before 2020, and was compiled"
            + " against them; today getAllSolutions gives an array, and a solution has the region's own type";

    private final Toolchain tools;
    private final Channel channel;

    private record Result(StandardJavaFileManager libraries, ProjectFiles files,
            List<Diagnostic<? extends JavaFileObject>> errors) {
        boolean succeeded() {
            return errors.isEmpty();
        }
    }

    Batch(Toolchain tools, Channel channel) {
        this.tools = tools;
        this.channel = channel;
    }

    private static List<String> words(String text) {
        return text.isEmpty() ? List.of() : List.of(text.split(" "));
    }

    private SourceFile file(String path, String types) {
        return new SourceFile(path, "", () -> channel.ask("read", path).get(0), words(types));
    }

    private List<SourceFile> filesIn(List<String> list) {
        List<SourceFile> files = new ArrayList<>();
        for (int i = 0; i < list.size(); i += 2) files.add(file(list.get(i), list.get(i + 1)));
        return files;
    }

    private Result compile(StandardJavaFileManager libraries, List<SourceFile> targets) {
        ProjectFiles files = new ProjectFiles(libraries, name -> filesIn(channel.ask("list", name)), targets);
        DiagnosticCollector<JavaFileObject> collector = new DiagnosticCollector<>();
        boolean succeeded = tools.task(files, collector, "-implicit:class").call();
        List<Diagnostic<? extends JavaFileObject>> errors = new ArrayList<>(collector.getDiagnostics());
        errors.removeIf(each -> each.getKind() != Diagnostic.Kind.ERROR);
        if (!succeeded && errors.isEmpty()) throw new IllegalStateException("javac failed without naming an error");
        return new Result(libraries, files, errors);
    }

    private void report(String kind, Diagnostic<? extends JavaFileObject> at, String text) {
        channel.send("report", kind, SourceFile.pathOf(at.getSource()), Math.max(0, at.getPosition()), text);
    }

    private Result with(Result program, List<SourceFile> more) {
        List<SourceFile> targets = new ArrayList<>(program.files.targets);
        targets.addAll(more);
        return compile(program.libraries, targets);
    }

    /** Unrelated files must not matter, so one that does not compile is left out, with a warning. */
    private Result withSound(Result program, List<SourceFile> more) {
        Result all = with(program, more);
        if (all.succeeded()) return all;
        if (more.size() > 1) {
            int half = more.size() / 2;
            return withSound(withSound(program, more.subList(0, half)), more.subList(half, more.size()));
        }
        report("WARNING", all.errors.get(0), "no free object will be of a class of "
                + new File(more.get(0).path).getName()
                + ", which does not compile: " + all.errors.get(0).getMessage(Locale.ROOT));
        return program;
    }

    private Result withHeirs(Result program) {
        List<String> list = channel.ask("heirs", !program.files.freeTypes.isEmpty());
        if (list.isEmpty()) return program;
        List<Heirs.Heir> all = new ArrayList<>();
        for (int i = 1; i < list.size(); i += 4) {
            all.add(new Heirs.Heir(file(list.get(i), list.get(i + 1)), words(list.get(i + 2)), words(list.get(i + 3))));
        }
        Heirs heirs = new Heirs(all, words(list.get(0)), program.libraries);
        Result result = program;
        for (List<SourceFile> more; !(more = heirs.next(result.files)).isEmpty(); ) {
            result = withSound(result, more);
        }
        return result;
    }

    void serve() {
        List<SourceFile> targets = filesIn(channel.receive());
        for (File library : tools.indirectLibraries()) channel.send("library", library.getAbsolutePath());
        Result result = compile(tools.current, targets);
        if (!result.succeeded()) {
            Result older = compile(tools.older, targets);
            if (older.succeeded()) {
                report("WARNING", result.errors.get(0), OLDER_API);
                result = older;
            }
        }
        if (result.succeeded()) result = withHeirs(result);
        for (var error : result.errors) report("ERROR", error, error.getMessage(Locale.ROOT) + Advice.on(error));
        for (ClassFile each : result.files.generated) {
            channel.send("class", each.name.replace('.', '/'), each.sourcePath, each.bytes);
        }
        channel.send("done");
    }
}
