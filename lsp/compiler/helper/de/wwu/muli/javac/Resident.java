package de.wwu.muli.javac;

import java.io.*;
import java.util.*;
import javax.tools.*;

/**
 * Checks one file at a time for the language server, for as long as that runs.
 *
 * <p>{@code put PATH ROOT TEXT TYPE...} and {@code remove PATH} have no answer. {@code compile PATH}, {@code candidates
 * PATH TEXT OFFSET}, {@code types} and {@code library KEY} are each answered by one string of JSON, which has {@code
 * failure} if javac broke down.
 *
 * <p>{@code drafts} copies the files. On that copy, {@code draft} works as {@code put} and {@code try} as {@code
 * compile}.
 */
final class Resident {
    private static final String OLD_API = "this compiles only against Muli's signatures from before 2020;"
            + " today getAllSolutions gives an array, and a solution has the region's own type";

    private final Toolchain tools;
    private final Library library;
    private final Sources sources = new Sources();
    private Sources drafts;

    Resident(Toolchain tools, Library library) {
        this.tools = tools;
        this.library = library;
    }

    private Check check(Sources among, SourceFile file, JavaFileManager libraries) throws IOException {
        return new Check(tools, new ProjectFiles(libraries, among::in, List.of(file)));
    }

    private Object compile(Sources among, String path) throws IOException {
        SourceFile file = among.at(path);
        Check check = check(among, file, tools.current);
        List<Map<String, Object>> diagnostics = new ArrayList<>();
        var errors = check.errors();
        if (!errors.isEmpty() && (file.text().contains("Solution<Object>")
                || file.text().contains("getAllSolutions"))) {
            Check asOld = check(among, file, tools.older);
            if (asOld.errors().isEmpty()) {
                diagnostics.add(Check.describe(errors.get(0), false, "muli.old.api", OLD_API));
                check = asOld;
            }
        }
        return check.finish(diagnostics);
    }

    private Object candidates(SourceFile file, String text, int end) throws IOException {
        SourceFile mended = new SourceFile(file.path, file.root, () -> text, file.types);
        return check(sources, mended, tools.current).candidatesAt(end);
    }

    private static SourceFile fileIn(List<String> command) {
        List<String> types = command.subList(4, command.size());
        return new SourceFile(command.get(1), command.get(2), () -> command.get(3), types);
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

    /** Goes on until the server ends this process. */
    void serve(Channel channel) {
        while (true) {
            List<String> command = channel.receive();
            if (stores(command)) continue;
            StringBuilder json = new StringBuilder();
            Json.write(json, answer(command));
            channel.send(json);
        }
    }
}
