package de.wwu.muli.javac;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.StandardLocation;

/** Takes sources from the parent process, which has rewritten them, and keeps classes in memory. */
final class Files extends ForwardingJavaFileManager<JavaFileManager> {
    final Ranges ranges = new Ranges();
    final List<Output> outputs = new ArrayList<>();
    private final Channel channel;

    Files(JavaFileManager standard, Channel channel) {
        super(standard);
        this.channel = channel;
    }

    /** A source file, under the name of one of the types that it declares. */
    final class Source extends SimpleJavaFileObject {
        final String path;
        private final String type;
        private String text;

        Source(String path, String type) {
            super(new File(path).toURI(), Kind.SOURCE);
            this.path = path;
            this.type = type;
        }

        @Override
        public CharSequence getCharContent(boolean ignoreErrors) throws IOException {
            if (text == null) {
                text = channel.ask("read", path).get(0);
            }
            return text;
        }

        @Override
        public URI toUri() {
            return CompactNames.disguise(uri);
        }

        /** A file may have any name, and several public classes. */
        @Override
        public boolean isNameCompatible(String name, Kind wanted) {
            return wanted == Kind.SOURCE && !name.endsWith("-info");
        }
    }

    /** A class file. */
    static final class Output extends SimpleJavaFileObject {
        final String name;
        final String sourcePath;
        final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

        Output(String name, String sourcePath) {
            super(new File(name).toURI(), Kind.CLASS);
            this.name = name;
            this.sourcePath = sourcePath;
        }

        @Override
        public OutputStream openOutputStream() {
            return bytes;
        }
    }

    @Override
    public boolean hasLocation(Location location) {
        return location == StandardLocation.SOURCE_PATH || super.hasLocation(location);
    }

    @Override
    public Iterable<JavaFileObject> list(Location location, String name, Set<JavaFileObject.Kind> kinds, boolean deep)
            throws IOException {
        if (location != StandardLocation.SOURCE_PATH) {
            return super.list(location, name, kinds, deep);
        }
        List<String> types = channel.ask("list", name);
        List<JavaFileObject> sources = new ArrayList<>();
        for (int i = 0; i < types.size(); i += 2) {
            sources.add(new Source(types.get(i + 1), types.get(i)));
        }
        return sources;
    }

    @Override
    public String inferBinaryName(Location location, JavaFileObject file) {
        return file instanceof Source source ? source.type : super.inferBinaryName(location, file);
    }

    @Override
    public boolean isSameFile(FileObject one, FileObject other) {
        return one.toUri().equals(other.toUri());
    }

    @Override
    public JavaFileObject getJavaFileForInput(Location location, String name, JavaFileObject.Kind kind)
            throws IOException {
        return location == StandardLocation.SOURCE_PATH ? null : super.getJavaFileForInput(location, name, kind);
    }

    @Override
    public JavaFileObject getJavaFileForOutput(
            Location location, String name, JavaFileObject.Kind kind, FileObject origin) {
        ranges.beforeWriting();
        Output output = new Output(name.replace('.', '/'), ((Source) origin).path);
        outputs.add(output);
        return output;
    }
}
