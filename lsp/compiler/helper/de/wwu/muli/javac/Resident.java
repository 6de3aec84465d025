package de.wwu.muli.language;

import java.io.*;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.*;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import javax.tools.*;

/**
 * The language server's resident javac. Its arguments are Muli's API jar, the jar with the older signatures, the API's
 * sources, a cache folder, and the entries of the class path.
 *
 * <p>A command is a list of strings, each a length and UTF-8, ended by the length -1. {@code put PATH ROOT TEXT
 * TYPE...} and {@code remove PATH} have no answer. {@code compile PATH}, {@code candidates PATH TEXT OFFSET}, {@code
 * types} and {@code library KEY} are each answered by one line of JSON, which has {@code failure} if javac broke down.
 *
 * <p>{@code drafts} copies the files. On that copy, {@code draft} works as {@code put} and {@code try} as {@code
 * compile}.
 */
public final class Main {
    private static final String OLD_API = "this compiles only against Muli's signatures from before 2020;"
            + " today getAllSolutions gives an array, and a solution has the region's own type";

    private final JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
    private final StandardJavaFileManager current, older;
    private final Library library;
    private final Sources sources = new Sources();
    private Sources drafts;

    private Main(List<String> arguments) throws IOException {
        List<File> classPath = new ArrayList<>(List.of(new File(arguments.get(0))));
        for (String entry : arguments.subList(4, arguments.size())) {
            File[] jars = entry.endsWith("/*")
                    ? new File(entry).getParentFile().listFiles((folder, name) -> name.endsWith(".jar"))
                    : null;
            classPath.addAll(jars == null ? List.of(new File(entry)) : List.of(jars));
        }
        current = libraries(classPath);
        classPath.add(0, new File(arguments.get(1)));
        older = libraries(classPath);
        library = new Library(javac, current, Path.of(arguments.get(2)), arguments.get(3));
    }

    private StandardJavaFileManager libraries(List<File> classPath) throws IOException {
        StandardJavaFileManager files =
                javac.getStandardFileManager(ignored -> {}, Locale.ROOT, StandardCharsets.UTF_8);
        files.setLocation(StandardLocation.CLASS_PATH, classPath);
        // Without this, javac looks for plug-ins that start by themselves on the class path.
        files.setLocation(StandardLocation.ANNOTATION_PROCESSOR_PATH, List.of());
        return files;
    }

    private Check check(Sources among, SourceFile file, JavaFileManager libraries) throws IOException {
        return new Check(javac, new ProjectFiles(libraries, among, file), file);
    }

    private Object compile(Sources among, String path) throws IOException {
        SourceFile file = among.at(path);
        Check check = check(among, file, current);
        List<Map<String, Object>> diagnostics = new ArrayList<>();
        var errors = check.errors();
        if (!errors.isEmpty() && (file.text.contains("Solution<Object>") || file.text.contains("getAllSolutions"))) {
            Check asOld = check(among, file, older);
            if (asOld.errors().isEmpty()) {
                diagnostics.add(Check.describe(errors.get(0), false, "muli.old.api", OLD_API));
                check = asOld;
            }
        }
        return check.finish(diagnostics);
    }

    private Object candidates(SourceFile file, String text, int end) throws IOException {
        SourceFile mended = new SourceFile(file.path, file.root, text, file.types);
        return check(sources, mended, current).candidatesAt(end);
    }

    private static SourceFile fileIn(List<String> command) {
        return new SourceFile(command.get(1), command.get(2), command.get(3), command.subList(4, command.size()));
    }

    /** Carries the command out if it is one of those without an answer. */
    private boolean stores(List<String> command) {
        switch (command.get(0)) {
            case "put" -> sources.put(fileIn(command));
            case "remove" -> sources.remove(command.get(1));
            case "drafts" -> drafts = sources.copy();
            case "draft" -> drafts.put(fileIn(command));
            default -> {
                return false;
            }
        }
        return true;
    }

    private Object answer(List<String> command) {
        try {
            return switch (command.get(0)) {
                case "compile" -> compile(sources, command.get(1));
                case "try" -> compile(drafts, command.get(1));
                case "candidates" ->
                        candidates(sources.at(command.get(1)), command.get(2), Integer.parseInt(command.get(3)));
                case "types" -> Json.object("types", library.typeNames());
                case "library" -> library.find(command.get(1));
                default -> throw new IllegalArgumentException(command.get(0));
            };
        } catch (IOException | RuntimeException | AssertionError | StackOverflowError failure) {
            StringWriter trace = new StringWriter();
            failure.printStackTrace(new PrintWriter(trace));
            return Json.object("failure", trace.toString());
        }
    }

    /** Runs on a thread of its own, so that the helper ends with the server even while javac is stuck. */
    private static void readCommands(BlockingQueue<List<String>> commands) {
        try (DataInputStream input = new DataInputStream(new BufferedInputStream(System.in))) {
            while (true) {
                List<String> command = new ArrayList<>();
                for (int length; (length = input.readInt()) >= 0; ) {
                    command.add(new String(input.readNBytes(length), StandardCharsets.UTF_8));
                }
                commands.add(command);
            }
        } catch (IOException closed) {
            Runtime.getRuntime().halt(0);
        }
    }

    public static void main(String[] arguments) throws IOException, InterruptedException {
        BlockingQueue<List<String>> commands = new LinkedBlockingQueue<>();
        Thread reader = new Thread(() -> readCommands(commands));
        reader.setDaemon(true);
        reader.start();
        Main main = new Main(List.of(arguments));
        OutputStream output = new FileOutputStream(FileDescriptor.out);
        while (true) {
            List<String> command = commands.take();
            if (main.stores(command)) continue;
            StringBuilder line = new StringBuilder();
            Json.write(line, main.answer(command));
            output.write(line.append('\n').toString().getBytes(StandardCharsets.UTF_8));
        }
    }
}
