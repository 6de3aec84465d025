import de.wwu.muli.Muli;
import de.wwu.muli.freevar.Free;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** An inner search over the numbers below a count, or on java the loop that it stands for. */
public class Nested {
    /** `undo` takes back on java what the body writes. */
    public static List<Object> each(int count, IntFunction<Object> body, Runnable undo) {
        List<Object> values = new ArrayList<>();
        if (System.getProperty("java.vm.name").startsWith("Muli")) {
            for (var solution : Muli.getAllSolutions(() -> body.apply(below(count)))) values.add(solution.value);
            return values;
        }
        for (int i = 0; i < count; i++) {
            values.add(body.apply(i));
            undo.run();
        }
        return values;
    }

    static int below(int count) {
        int number = Free.newInt("k");
        if (number < 0 || number >= count) throw Muli.fail();
        return Muli.enumerate(number);
    }
}
