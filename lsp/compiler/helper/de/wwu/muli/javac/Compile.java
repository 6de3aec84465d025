package de.wwu.muli.javac;

import com.sun.source.util.JavacTask;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;
import javax.tools.ToolProvider;

/**
 * Runs javac once for the parent process.
 *
 * <p>The request is the class path, one entry a line, the jar with the API's older signatures, and the paths of the
 * sources. While it compiles, the helper asks {@code list PACKAGE} and {@code read PATH}. It then sends {@code report
 * KIND PATH OFFSET TEXT} and {@code class NAME PATH BYTES} as often as needed, and {@code done}.
 */
public final class Compile {
    private static final List<String> OPTIONS =
            List.of("-g", "-Xjcov", "-proc:none", "-implicit:class", "-Xprefer:source", "-Xlint:none");
    private static final String OLDER_API = "this program expects Muli's signatures from before 2020, and was compiled"
            + " against them; today getAllSolutions gives an array, and a solution has the region's own type";

    private final DiagnosticCollector<JavaFileObject> diagnostics = new DiagnosticCollector<>();
    private final Files files;
    private final boolean succeeded;

    private Compile(JavaCompiler javac, Channel channel, String classPath, List<String> targets) throws IOException {
        StandardJavaFileManager standard = javac.getStandardFileManager(null, Locale.ROOT, StandardCharsets.UTF_8);
        standard.setLocation(StandardLocation.CLASS_PATH, entries(classPath));
        files = new Files(standard, channel);
        List<JavaFileObject> sources = new ArrayList<>();
        for (String path : targets) {
            sources.add(files.new Source(path, null));
        }
        JavacTask task = (JavacTask) javac.getTask(null, files, diagnostics, OPTIONS, null, sources);
        task.addTaskListener(files.ranges);
        task.addTaskListener(new CompactNames());
        succeeded = task.call();
    }

    private static List<File> entries(String classPath) {
        List<File> entries = new ArrayList<>();
        for (String entry : classPath.split("\n")) {
            File file = new File(entry);
            File[] all = file.getName().equals("*") ? file.getAbsoluteFile().getParentFile().listFiles() : null;
            for (File each : all == null ? new File[] {file} : all) {
                if (all == null || each.getName().endsWith(".jar")) {
                    entries.add(each);
                }
            }
        }
        return entries;
    }

    private List<Diagnostic<? extends JavaFileObject>> errors() {
        List<Diagnostic<? extends JavaFileObject>> errors = new ArrayList<>();
        for (Diagnostic<? extends JavaFileObject> each : diagnostics.getDiagnostics()) {
            if (each.getKind() == Diagnostic.Kind.ERROR) {
                errors.add(each);
            }
        }
        return errors;
    }

    private static void report(Channel channel, String kind, Diagnostic<? extends JavaFileObject> at, String text)
            throws IOException {
        String path = at.getSource() instanceof Files.Source source ? source.path : "";
        channel.send("report", kind, path, Math.max(0, at.getPosition()), text);
    }

    /** Serves one request. */
    public static void main(String[] args) throws IOException {
        Channel channel = new Channel();
        List<String> request = channel.receive();
        List<String> targets = request.subList(2, request.size());
        JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
        if (javac == null) {
            channel.send("report", "ERROR", "", 0, "this Java has no compiler; install a whole JDK, not only a JRE");
            channel.send("done");
            return;
        }
        Compile result = new Compile(javac, channel, request.get(0), targets);
        if (!result.succeeded) {
            Compile older = new Compile(javac, channel, request.get(1) + "\n" + request.get(0), targets);
            if (older.succeeded) {
                report(channel, "WARNING", result.errors().get(0), OLDER_API);
                result = older;
            }
        }
        for (Diagnostic<? extends JavaFileObject> error : result.errors()) {
            report(channel, "ERROR", error, error.getMessage(Locale.ROOT));
        }
        for (Files.Output output : result.files.outputs) {
            channel.send("class", output.name, output.sourcePath, output.bytes.toByteArray());
        }
        channel.send("done");
    }
}
