package de.wwu.muli.javac;

import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import com.sun.tools.javac.api.JavacTaskImpl;
import com.sun.tools.javac.comp.Todo;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.*;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.tools.*;

/** One run of javac over one file, which goes on to attribute it whatever its errors. */
final class Check {
    private final SourceFile file;
    private final ProjectFiles files;
    private final DiagnosticCollector<JavaFileObject> collector = new DiagnosticCollector<>();
    private final JavacTaskImpl task;
    private final CompilationUnitTree unit;
    private final List<Element> types = new ArrayList<>();
    private final List<Diagnostic<? extends JavaFileObject>> syntaxErrors;
    private final Descriptions descriptions;

    Check(Toolchain tools, ProjectFiles files) throws IOException {
        this.files = files;
        file = files.targets.get(0);
        task = tools.task(files, collector, "-parameters", "-implicit:none", "-XDshould-stop.ifError=FLOW",
                "-XDsave-parameter-names=true", "-Xmaxerrs", "1000");
        unit = task.parse().iterator().next();
        syntaxErrors = errors();
        despiteErrors(this::attribute);
        descriptions = new Descriptions(task.getElements(), task.getTypes());
    }

    private void attribute() throws IOException {
        task.enter();
        for (var declaration : unit.getTypeDecls()) {
            TreePath path = new TreePath(new TreePath(unit), declaration);
            if (Trees.instance(task).getElement(path) instanceof TypeElement type) types.add(type);
        }
        task.analyze(types);
    }

    private interface Step {
        void run() throws IOException;
    }

    /** On some trees with errors, javac fails its own assertions. Those errors are then all that the user needs. */
    private void despiteErrors(Step step) throws IOException {
        try {
            step.run();
        } catch (RuntimeException | AssertionError failure) {
            if (errors().isEmpty()) throw failure;
        }
    }

    /** The errors in this file. After a syntax error, those of later phases would only be its echoes. */
    List<Diagnostic<? extends JavaFileObject>> errors() {
        if (syntaxErrors != null && !syntaxErrors.isEmpty()) return syntaxErrors;
        List<Diagnostic<? extends JavaFileObject>> errors = new ArrayList<>(collector.getDiagnostics());
        errors.removeIf(each
                -> each.getKind() != Diagnostic.Kind.ERROR
                        || each.getSource() != null && !each.getSource().toUri().equals(unit.getSourceFile().toUri()));
        return errors;
    }

    /** An error in a source that this file needs also keeps javac from generating classes. */
    private boolean isClean() {
        return collector.getDiagnostics().stream().noneMatch(each -> each.getKind() == Diagnostic.Kind.ERROR);
    }

    static Map<String, Object> describe(
            Diagnostic<? extends JavaFileObject> at, boolean isError, String code, String message) {
        long start = Math.max(0, at.getStartPosition());
        return Json.object("span", List.of(start, Math.max(start, at.getEndPosition())), "error", isError, "code", code,
                "message", message);
    }

    Map<String, Object> candidatesAt(int end) {
        return new Candidates(Trees.instance(task), descriptions, unit).at(end);
    }

    /** Everything that the server keeps. It uses the check up, because generating classes rewrites the trees. */
    Map<String, Object> finish(List<Map<String, Object>> diagnostics) throws IOException {
        Indexer indexer = new Indexer(Trees.instance(task), descriptions, unit, file.text(),
                type -> files.homeOf(type.getQualifiedName().toString()));
        despiteErrors(() -> indexer.scan(unit, null));
        StringBuilder visible = new StringBuilder();
        despiteErrors(() -> types.forEach(type -> descriptions.appendInterface(visible, type)));
        if (isClean() && !types.isEmpty()) {
            // Generating first attributes every source that javac has read, which is slow and brings in their errors.
            Todo.instance(task.getContext()).removeIf(pending -> pending.toplevel != unit);
            task.generate(types);
        }
        for (var error : errors()) {
            String message = Descriptions.withoutPackages(error.getMessage(Locale.ROOT)) + Advice.on(error);
            diagnostics.add(describe(error, true, error.getCode(), message));
        }
        List<ClassFile> classes = isClean() ? files.generated : null;
        file.setClasses(classes);
        return Json.object("diagnostics", diagnostics, "index", indexer.index(), "interface",
                UUID.nameUUIDFromBytes(visible.toString().getBytes(StandardCharsets.UTF_8)).toString(), "classes",
                classes == null ? null : classes.stream().map(each -> HexFormat.of().formatHex(each.bytes)).toList());
    }
}
