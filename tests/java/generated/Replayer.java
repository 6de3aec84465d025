import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** On java: reads a region's name and an input from each line, and prints the outcome. The regions are in the given folder. */
public class Replayer {
    public static void main(String[] folder) throws Exception {
        URL[] path = {Path.of(folder[0]).toUri().toURL()};
        Map<String, Class<?>> reusable = new HashMap<>();
        BufferedReader lines = new BufferedReader(new InputStreamReader(System.in));
        for (String line; (line = lines.readLine()) != null; ) {
            String[] words = line.split(" ");
            Class<?> loaded = reusable.get(words[0]);
            if (loaded == null) loaded = new URLClassLoader(path).loadClass(words[0]);
            // Only a new loader undoes the initialisation of a nested class.
            if (loaded.getDeclaredClasses().length == 0) reusable.put(words[0], loaded);
            loaded.getField("total").setInt(null, 0);
            loaded.getField("log").set(null, "");
            Region region = (Region) loaded.getConstructor().newInstance();
            System.out.println(Region.escaped(region.outcome(Input.parse(words[1]))));
        }
    }
}
