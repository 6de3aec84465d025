import java.util.Map;
import java.util.List;

public class Plain {
    static List<String> names;

    static int sign(int number) {
        return number < 0 ? -1 : 1;
    }
}
