import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

/** Usage: FOLDER FILE CLASSES WARM-UP ROUNDS. Compiles the folder, then prints the median seconds for the file alone. */
public class WarmJavac {
    public static void main(String[] args) throws Exception {
        JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
        StandardJavaFileManager files = javac.getStandardFileManager(null, null, null);
        String classes = Files.createTempDirectory(Files.createDirectories(Path.of(args[2])), "").toString();
        List<String> options = List.of("-g", "-proc:none", "-cp", classes, "-d", classes);
        javac.getTask(null, files, null, options, null, files.getJavaFileObjects(new File(args[0]).listFiles())).call();
        double[] seconds = new double[Integer.parseInt(args[4])];
        for (int round = -Integer.parseInt(args[3]); round < seconds.length; round++) {
            long start = System.nanoTime();
            if (!javac.getTask(null, files, null, options, null, files.getJavaFileObjects(args[1])).call()) System.exit(1);
            if (round >= 0) seconds[round] = (System.nanoTime() - start) / 1e9;
        }
        Arrays.sort(seconds);
        System.out.println(seconds[seconds.length / 2]);
    }
}
