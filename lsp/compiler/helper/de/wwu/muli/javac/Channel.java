package de.wwu.muli.javac;

import java.io.*;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/**
 * Messages to and from the parent process: a count, and that many strings or byte arrays with their lengths. Standard
 * input is a socket and carries both directions, so nothing that the JVM prints can get between them.
 */
final class Channel {
    private final DataInputStream in = new DataInputStream(new BufferedInputStream(System.in));
    private final DataOutputStream out =
            new DataOutputStream(new BufferedOutputStream(new FileOutputStream(FileDescriptor.in)));

    void send(Object... parts) {
        try {
            out.writeInt(parts.length);
            for (Object part : parts) {
                byte[] bytes = part instanceof byte[] raw ? raw : part.toString().getBytes(StandardCharsets.UTF_8);
                out.writeInt(bytes.length);
                out.write(bytes);
            }
            out.flush();
        } catch (IOException parentIsGone) {
            throw new UncheckedIOException(parentIsGone);
        }
    }

    List<String> receive() {
        try {
            List<String> parts = new ArrayList<>();
            for (int count = in.readInt(); count > 0; count--) {
                parts.add(new String(in.readNBytes(in.readInt()), StandardCharsets.UTF_8));
            }
            return parts;
        } catch (IOException parentIsGone) {
            throw new UncheckedIOException(parentIsGone);
        }
    }

    List<String> ask(Object... parts) {
        send(parts);
        return receive();
    }
}
