package de.wwu.muli.javac;

import java.io.IOException;
import java.util.*;
import java.util.function.Function;
import javax.tools.*;
import javax.tools.JavaFileObject.Kind;

/**
 * What javac sees while it compiles some files. The project's other files are classes where they have compiled, which
 * javac reads only as far as it needs them, and else sources.
 */
final class ProjectFiles extends ForwardingJavaFileManager<JavaFileManager> {
    final Ranges ranges = new Ranges();
    final List<ClassFile> generated = new ArrayList<>();
    /** The simple names of the classes in the types of free references, and of the fields that objects have. */
    final Set<String> freeTypes = new HashSet<>(), fieldTypes = new HashSet<>();
    /** The files to compile, which are all of one project. */
    final List<SourceFile> targets;
    /** The files of a package, by its name. */
    private final Function<String, Collection<SourceFile>> sources;
    private final Set<String> targetPaths = new HashSet<>();
    private final Map<String, SourceFile> homes = new HashMap<>();

    ProjectFiles(JavaFileManager libraries, Function<String, Collection<SourceFile>> sources,
            List<SourceFile> targets) {
        super(libraries);
        this.sources = sources;
        this.targets = targets;
        for (SourceFile target : targets) {
            targetPaths.add(target.path);
            target.types.forEach(type -> homes.put(type, target));
        }
    }

    /** The file that declares a top-level class that javac has seen, or null for a library's. */
    String homeOf(String type) {
        return homes.containsKey(type) ? homes.get(type).path : null;
    }

    /**
     * Where several files declare a class, a target wins, then one that is named after it, and then the one that lies
     * nearest to the first target.
     */
    private int claim(SourceFile file, String type) {
        if (targetPaths.contains(file.path)) return Integer.MAX_VALUE;
        String name = "/" + type.substring(type.lastIndexOf('.') + 1);
        String[] own = file.path.split("/"), target = targets.get(0).path.split("/");
        boolean isNamed = file.path.endsWith(name + ".muli") || file.path.endsWith(name + ".java");
        return (isNamed ? target.length : 0) + Arrays.mismatch(own, target);
    }

    private List<JavaFileObject> listProject(String packageName) {
        List<SourceFile> visible = new ArrayList<>(sources.apply(packageName));
        String root = targets.get(0).root;
        visible.removeIf(file -> !file.root.isEmpty() && !file.root.equals(root) || targetPaths.contains(file.path));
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
        ClassFile output = new ClassFile(name, SourceFile.pathOf(origin));
        generated.add(output);
        return output;
    }
}
