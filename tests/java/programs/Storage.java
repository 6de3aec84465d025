import java.io.*;
import java.nio.file.*;
import java.util.*;
import java.util.stream.*;

public class Storage {
    record Pair(String name, int size) implements Serializable {}

    static class Bag implements Serializable {
        private static final long serialVersionUID = 1L;
        int[] numbers = {1, 2};
        ArrayList<String> words = new ArrayList<>(List.of("w"));
    }

    static void show(Object... values) { System.out.println(Arrays.deepToString(values)); }

    public static void main(String[] args) throws Exception {
        Path folder = Files.createTempDirectory("storage");
        Path notes = Files.writeString(Files.createDirectories(folder.resolve("a/ü")).resolve("notes.txt"), "one\ntwö\n");
        Files.write(notes, List.of("three"), StandardOpenOption.APPEND);
        show(Files.readAllLines(notes), Files.size(notes), Files.isDirectory(notes), Files.exists(folder.resolve("none")), Files.readAllBytes(notes).length);
        Files.move(Files.copy(notes, folder.resolve("copy")), folder.resolve("moved"));
        try (Stream<String> lines = Files.lines(folder.resolve("moved")); Stream<Path> all = Files.walk(folder)) {
            show(lines.count(), all.map(folder::relativize).sorted().toList());
        }
        File data = new File(folder.toFile(), "data");
        try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(new FileOutputStream(data)))) {
            out.writeLong(7);
            out.writeUTF("sieben");
        }
        try (RandomAccessFile file = new RandomAccessFile(data, "rw")) {
            file.seek(7);
            file.write(8);
            file.seek(0);
            show(file.readLong(), file.readUTF(), file.length(), file.read());
        }
        try (PrintWriter out = new PrintWriter(data, "UTF-8")) {
            out.println("4 5");
        }
        try (Scanner in = new Scanner(data); BufferedReader reader = new BufferedReader(new FileReader(data)); InputStream bytes = new FileInputStream(data)) {
            show(in.nextInt(), reader.readLine(), bytes.skip(1), bytes.available(), bytes.readAllBytes());
        }
        show(data.length(), data.canRead(), data.getCanonicalFile().getName(), new TreeSet<>(List.of(folder.toFile().list())), data.delete(), data.exists());
        try {
            new FileReader("no such file").close();
        } catch (FileNotFoundException e) {
            show(e);
        }
        try {
            Files.readString(Path.of("no such file"));
        } catch (NoSuchFileException e) {
            show(e);
        }
        try (Stream<Path> all = Files.walk(folder)) {
            for (Path each : all.sorted(Comparator.reverseOrder()).toList()) Files.delete(each);
        }

        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        PrintStream standard = System.out;
        System.setOut(new PrintStream(bytes, true));
        System.out.print("captured");
        System.setOut(standard);
        Properties properties = new Properties();
        properties.load(new StringReader("key = value"));
        show(bytes, properties, System.getenv("PATH") != null, System.getProperty("file.separator"), Storage.class.getResourceAsStream("Storage.class").read());
        System.out.write('x');
        System.out.flush();
    }
}
