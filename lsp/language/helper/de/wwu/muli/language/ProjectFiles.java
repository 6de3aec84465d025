package de.wwu.muli.language;

import de.wwu.muli.javac.Ranges;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.*;
import javax.tools.*;
import javax.tools.JavaFileObject.Kind;

/**
 * What javac sees while it compiles one file. The project's other files are classes where they have compiled, which
 * javac reads only as far as it needs them, and else sources.
 */
final class ProjectFiles extends ForwardingJavaFileManager<JavaFileManager> {
    final Ranges ranges = new Ranges();
    final Map<String, byte[]> generated = new LinkedHashMap<>();
    private final Map<String, Set<SourceFile>> byPackage;
    private final SourceFile target;
    private final Map<String, SourceFile> homes = new HashMap<>();

    ProjectFiles(JavaFileManager libraries, Map<String, Set<SourceFile>> byPackage, SourceFile target) {
        super(libraries);
        this.byPackage = byPackage;
        this.target = target;
        target.types.forEach(type -> homes.put(type, target));
    }

    /** The file that declares a top-level class that javac has seen, or null for a library's. */
    String homeOf(String type) {
        return homes.containsKey(type) ? homes.get(type).path : null;
    }

    private final class ClassFile extends SimpleJavaFileObject {
        private final String name;
        private final Map<String, byte[]> store;

        ClassFile(String name, Map<String, byte[]> store) {
            super(SourceFile.uriOf("/" + name + ".class"), Kind.CLASS);
            this.name = name;
            this.store = store;
        }

        @Override
        public InputStream openInputStream() {
            return new ByteArrayInputStream(store.get(name));
        }

        @Override
        public OutputStream openOutputStream() {
            return new ByteArrayOutputStream() {
                @Override
                public void close() {
                    store.put(name, toByteArray());
                }
            };
        }
    }

    /** Where several files declare a class, the one being compiled wins, and then one that is named after it. */
    private int claim(SourceFile file, String type) {
        String name = "/" + type.substring(type.lastIndexOf('.') + 1);
        return file == target ? 2 : file.path.endsWith(name + ".muli") || file.path.endsWith(name + ".java") ? 1 : 0;
    }

    private List<JavaFileObject> listProject(String packageName) {
        Set<String> types = new HashSet<>();
        for (SourceFile file : byPackage.getOrDefault(packageName, Set.of())) {
            if (!file.root.isEmpty() && !file.root.equals(target.root)) continue;
            for (String type : file.types) {
                types.add(type);
                homes.merge(type, file, (rival, next) -> claim(next, type) > claim(rival, type) ? next : rival);
            }
        }
        List<JavaFileObject> files = new ArrayList<>();
        for (String type : types) {
            SourceFile home = homes.get(type);
            if (home.path.equals(target.path)) continue;
            if (home.classes == null) {
                files.add(home.new Input(type));
                continue;
            }
            for (String name : home.classes.keySet()) {
                boolean isInside = name.startsWith(type) && (name.length() == type.length() || name.charAt(type.length()) == '$');
                if (isInside) files.add(new ClassFile(name, home.classes));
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
        return new ClassFile(name, generated);
    }
}
