package de.wwu.muli.language;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.Map;
import javax.tools.SimpleJavaFileObject;

/** A file's text as the server has rewritten it, and the classes that this text last compiled to. */
final class SourceFile {
    final String path;
    /** Its project; empty if every project sees it. */
    final String root;
    final String text;
    /** The qualified names of its top-level classes. */
    final List<String> types;
    /** By binary name; null until it has compiled without errors. */
    Map<String, byte[]> classes;

    SourceFile(String path, String root, String text, List<String> types) {
        this.path = path;
        this.root = root;
        this.text = text;
        this.types = types;
    }

    String packageName() {
        return types.isEmpty() ? "" : types.get(0).substring(0, Math.max(0, types.get(0).lastIndexOf('.')));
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

        @Override
        public CharSequence getCharContent(boolean ignoreErrors) {
            return text;
        }

        @Override
        public boolean isNameCompatible(String name, Kind wanted) {
            return wanted == Kind.SOURCE && !name.endsWith("-info");
        }
    }
}
