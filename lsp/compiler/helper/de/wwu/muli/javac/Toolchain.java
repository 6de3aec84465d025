package de.wwu.muli.javac;

import com.sun.tools.javac.api.JavacTaskImpl;
import java.io.File;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import javax.tools.*;

/** javac and the libraries, set up in the same way for both uses of the helper. */
final class Toolchain {
    private static final List<String> OPTIONS = List.of("-g", "-Xjcov", "-proc:none", "-Xlint:none");

    /** The class path with today's API, and with its signatures from before 2020 in front. */
    final StandardJavaFileManager current, older;
    private final JavaCompiler javac;
    private final List<File> classPath = new ArrayList<>();

    Toolchain(JavaCompiler javac, String api, String olderApi, List<String> entries) throws IOException {
        this.javac = javac;
        classPath.add(new File(api));
        entries.forEach(entry -> classPath.add(new File(entry)));
        current = libraries();
        classPath.add(0, new File(olderApi));
        older = libraries();
    }

    private StandardJavaFileManager libraries() throws IOException {
        StandardJavaFileManager files =
                javac.getStandardFileManager(ignored -> {}, Locale.ROOT, StandardCharsets.UTF_8);
        files.setLocation(StandardLocation.CLASS_PATH, classPath);
        // Compiling runs none of a project's code. Without this, javac would start plug-ins from the class path.
        files.setLocation(StandardLocation.ANNOTATION_PROCESSOR_PATH, List.of());
        return files;
    }

    /** The jars and folders that javac reads because a jar's manifest names them, whether or not they exist. */
    List<File> indirectLibraries() {
        List<File> found = new ArrayList<>();
        current.getLocation(StandardLocation.CLASS_PATH).forEach(found::add);
        found.removeAll(classPath);
        return found;
    }

    /** A task over the targets of `files`, with further options. */
    JavacTaskImpl task(ProjectFiles files, DiagnosticListener<JavaFileObject> listener, String... more) {
        List<String> options = new ArrayList<>(OPTIONS);
        options.addAll(List.of(more));
        List<JavaFileObject> sources = new ArrayList<>();
        for (SourceFile target : files.targets) sources.add(target.new Input(null));
        JavacTaskImpl task = (JavacTaskImpl) javac.getTask(Writer.nullWriter(), files, listener, options, null,
                sources);
        task.addTaskListener(files.ranges);
        task.addTaskListener(new CompactNames());
        task.addTaskListener(new FreeTypes(task, files.freeTypes, files.fieldTypes));
        return task;
    }
}
