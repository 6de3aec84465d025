import java.io.*;
import java.nio.*;
import java.nio.channels.*;
import java.nio.file.*;
import java.nio.file.attribute.*;
import java.util.*;
import java.util.stream.*;
import java.util.zip.*;

/** Channels, the metadata of files, archives and resources. */
public class Channels {
    static void show(Object... values) { System.out.println(Arrays.deepToString(values)); }

    static void channels(Path file) throws IOException {
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE);
                FileChannel other = new FileOutputStream(file + ".part").getChannel();
                FileLock lock = channel.lock()) {
            channel.map(FileChannel.MapMode.READ_WRITE, 0, 3).put(0, (byte) 'O');
            show(lock.isValid(), channel.read(new ByteBuffer[] {ByteBuffer.allocate(2), ByteBuffer.allocate(3)}), channel.transferTo(1, 5, other));
        }
        try (Stream<String> lines = Files.lines(file)) { show(lines.parallel().toList()); }
    }

    static void metadata(Path path) throws IOException {
        Files.setLastModifiedTime(path, FileTime.fromMillis(5_250));
        Path copy = Files.copy(path, path.resolveSibling("copy"), StandardCopyOption.COPY_ATTRIBUTES);
        show(Files.getLastModifiedTime(copy), Files.getOwner(copy).equals(Files.getOwner(path)));
        File file = copy.toFile();
        show(file.setLastModified(7_000), file.lastModified(), file.setExecutable(true, false), file.setReadOnly(), file.getTotalSpace() > 0);
        show(PosixFilePermissions.toString(Files.getPosixFilePermissions(copy)));
    }

    static void archive(Path zip) throws IOException {
        try (java.nio.file.FileSystem system = FileSystems.newFileSystem(zip, Map.of("create", "true"))) {
            Files.writeString(system.getPath("entry"), "packed");
        }
        try (ZipFile file = new ZipFile(zip.toFile())) { show(new String(file.getInputStream(file.getEntry("entry")).readAllBytes())); }
    }

    public static void main(String[] args) throws Exception {
        Path folder = Files.createTempDirectory("channels");
        Path file = Files.writeString(folder.resolve("text"), "one\ntwo\nthree\nfour\n");
        channels(file);
        metadata(file);
        archive(folder.resolve("archive.zip"));
        try (Stream<Path> all = Files.walk(folder)) { all.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete); }

        show(Collections.list(Channels.class.getClassLoader().getResources("Channels.class")));
        show(String.class.getResource("String.class"), String.class.getResource("String.class").openStream().read());
    }
}
