package de.wwu.muli.javac;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** Messages to and from the parent process: a count, and that many strings or byte arrays with their lengths. */
final class Channel {
    private final DataInputStream in = new DataInputStream(new BufferedInputStream(System.in));
    private final DataOutputStream out =
            new DataOutputStream(new BufferedOutputStream(new FileOutputStream(FileDescriptor.out)));

    void send(Object... parts) throws IOException {
        out.writeInt(parts.length);
        for (Object part : parts) {
            byte[] bytes = part instanceof byte[] raw ? raw : part.toString().getBytes(StandardCharsets.UTF_8);
            out.writeInt(bytes.length);
            out.write(bytes);
        }
        out.flush();
    }

    List<String> receive() throws IOException {
        List<String> parts = new ArrayList<>();
        for (int count = in.readInt(); count > 0; count--) {
            parts.add(new String(in.readNBytes(in.readInt()), StandardCharsets.UTF_8));
        }
        return parts;
    }

    List<String> ask(Object... parts) throws IOException {
        send(parts);
        return receive();
    }
}
