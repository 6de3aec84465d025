package de.wwu.muli.language;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import javax.tools.SimpleJavaFileObject;

/** A class in memory, which one compilation writes and later ones read. */
final class ClassFile extends SimpleJavaFileObject {
    final String name;
    byte[] bytes;

    ClassFile(String name) {
        super(SourceFile.uriOf("/" + name + ".class"), Kind.CLASS);
        this.name = name;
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
