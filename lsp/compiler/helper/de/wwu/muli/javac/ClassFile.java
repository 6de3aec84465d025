package de.wwu.muli.javac;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import javax.tools.SimpleJavaFileObject;

/** A class in memory, which one compilation writes and later ones read. */
final class ClassFile extends SimpleJavaFileObject {
    final String name, sourcePath;
    byte[] bytes;

    ClassFile(String name, String sourcePath) {
        super(SourceFile.uriOf("/" + name + ".class"), Kind.CLASS);
        this.name = name;
        this.sourcePath = sourcePath;
    }

    @Override
    public InputStream openInputStream() {
        return new ByteArrayInputStream(bytes);
    }

    @Override
    public OutputStream openOutputStream() {
        return new ByteArrayOutputStream() {
            @Override
            public void close() {
                bytes = toByteArray();
            }
        };
    }
}
