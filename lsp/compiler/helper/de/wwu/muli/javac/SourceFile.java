package de.wwu.muli.javac;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import javax.tools.FileObject;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;

/** A file's text as the parent process has rewritten it, and the classes that this text last compiled to. */
final class SourceFile {
    final String path;
    /** Its project; empty if every project sees it. */
    final String root;
    private final Supplier<String> reader;
    private String text;
    /** The qualified names of its top-level classes. */
    final List<String> types;
    /** Null until it has compiled without errors. */
    private List<ClassFile> classes;
    /** Every compilation lists whole packages, so these lists are made once. */
    private final Map<String, List<? extends JavaFileObject>> filesByType = new HashMap<>();

    SourceFile(String path, String root, Supplier<String> reader, List<String> types) {
        this.path = path;
        this.root = root;
        this.reader = reader;
        this.types = types;
    }

    /** The VM has no modules, so javac sees nothing of their declarations. */
    String text() {
        if (text == null) text = path.matches(".*/module-info\\.(java|muli)") ? "" : reader.get();
        return text;
    }

    /** The path of a source that javac names; empty for anything else. */
    static String pathOf(FileObject file) {
        return file instanceof Input input ? input.path() : "";
    }

    String packageName() {
        return types.isEmpty() ? "" : types.get(0).substring(0, Math.max(0, types.get(0).lastIndexOf('.')));
    }

    void setClasses(List<ClassFile> classes) {
        this.classes = classes;
        filesByType.clear();
    }

    /** What another file's compilation gets for one of the top-level classes: it and those inside it, or the source. */
    List<? extends JavaFileObject> filesFor(String type) {
        return filesByType.computeIfAbsent(type,
                name
                -> classes == null ? List.of(new Input(name))
                                   : classes.stream()
                                             .filter(each -> each.name.equals(name) || each.name.startsWith(name + "$"))
                                             .toList());
    }

    static URI uriOf(String path) {
        try {
            return new URI("muli", null, path, null);
        } catch (URISyntaxException impossible) {
            throw new IllegalArgumentException(impossible);
        }
    }

    /** The file as javac wants it, under the name of one of its classes. */
    final class Input extends SimpleJavaFileObject {
        final String type;

        Input(String type) {
            super(uriOf(path), Kind.SOURCE);
            this.type = type;
        }

        private String path() {
            return path;
        }

        @Override
        public URI toUri() {
            return CompactNames.disguise(uri);
        }

        @Override
        public CharSequence getCharContent(boolean ignoreErrors) {
            return text();
        }

        /** A file may have any name, and several public classes. */
        @Override
        public boolean isNameCompatible(String name, Kind wanted) {
            if (name.equals("package-info")) return wanted == Kind.SOURCE
                    && path.matches(".*/package-info\\.(java|muli)");
            return wanted == Kind.SOURCE && !name.equals("module-info");
        }
    }
}
