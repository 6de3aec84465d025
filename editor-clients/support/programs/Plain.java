import java.util.Map;
import java.util.List;

public class Plain {
    static List<String> names;

    static int sign(int number) {
        return number < 0 ? -1 : 1;
    }

    static int share(int[] amounts) {
        int first = amounts.length > 0 ? amounts[0] : 0;
        return first > 5 && first < 3 ? 0 : first;
    }
}
