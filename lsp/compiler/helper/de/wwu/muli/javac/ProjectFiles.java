package de.wwu.muli.language;

import de.wwu.muli.javac.Ranges;
import java.io.IOException;
import java.util.*;
import javax.tools.*;
import javax.tools.JavaFileObject.Kind;

/**
 * What javac sees while it compiles one file. The project's other files are classes where they have compiled, which
 * javac reads only as far as it needs them, and else sources.
 */
final class ProjectFiles extends ForwardingJavaFileManager<JavaFileManager> {
    final Ranges ranges = new Ranges();
    final List<ClassFile> generated = new ArrayList<>();
    private final Sources sources;
    private final SourceFile target;
    private final Map<String, SourceFile> homes = new HashMap<>();

    ProjectFiles(JavaFileManager libraries, Sources sources, SourceFile target) {
        super(libraries);
        this.sources = sources;
        this.target = target;
        target.types.forEach(type -> homes.put(type, target));
    }

    /** The file that declares a top-level class that javac has seen, or null for a library's. */
    String homeOf(String type) {
        return homes.containsKey(type) ? homes.get(type).path : null;
    }

    /** Where several files declare a class, the one being compiled wins, and then one that is named after it. */
    private int claim(SourceFile file, String type) {
        String name = "/" + type.substring(type.lastIndexOf('.') + 1);
        return file == target ? 2 : file.path.endsWith(name + ".muli") || file.path.endsWith(name + ".java") ? 1 : 0;
    }

    private List<JavaFileObject> listProject(String packageName) {
        List<SourceFile> visible = new ArrayList<>(sources.in(packageName));
        visible.removeIf(
                file -> !file.root.isEmpty() && !file.root.equals(target.root) || file.path.equals(target.path));
        for (SourceFile file : visible) {
            for (String type : file.types) {
                SourceFile rival = homes.putIfAbsent(type, file);
                if (rival != null && claim(file, type) > claim(rival, type)) homes.put(type, file);
            }
        }
        List<JavaFileObject> files = new ArrayList<>();
        for (SourceFile file : visible) {
            for (String type : file.types) {
                if (homes.get(type) == file) files.addAll(file.filesFor(type));
            }
        }
        return files;
    }

    @Override
    public Iterable<JavaFileObject> list(Location location, String packageName, Set<Kind> kinds, boolean recurses)
            throws IOException {
        if (location != StandardLocation.CLASS_PATH) return super.list(location, packageName, kinds, recurses);
        List<JavaFileObject> files = listProject(packageName);
        for (JavaFileObject library : super.list(location, packageName, Set.of(Kind.CLASS), recurses)) {
            if (!homes.containsKey(inferBinaryName(location, library).split("\\$")[0])) files.add(library);
        }
        return files;
    }

    @Override
    public String inferBinaryName(Location location, JavaFileObject file) {
        if (file instanceof SourceFile.Input source) return source.type;
        return file instanceof ClassFile compiled ? compiled.name : super.inferBinaryName(location, file);
    }

    @Override
    public boolean isSameFile(FileObject one, FileObject other) {
        return one.toUri().equals(other.toUri());
    }

    @Override
    public JavaFileObject getJavaFileForOutput(Location location, String name, Kind kind, FileObject origin) {
        ranges.beforeWriting();
        ClassFile output = new ClassFile(name);
        generated.add(output);
        return output;
    }
}
