import java.util.List;
import java.util.function.Function;

/** What a NullPointerException says. */
public class Nulls {
    static long[][] grid = {null};
    static Nulls shared;
    Nulls next;
    long wide;

    static String nothing(int[] numbers, Object object, List<String> list) {
        return null;
    }

    static void attempt(Runnable action) {
        try {
            action.run();
        } catch (NullPointerException e) {
            System.out.println(e.getMessage());
        }
    }

    void chain() {
        next = this;
        attempt(() -> next.next.next.next.next.next.next = null);
        attempt(() -> next.next.wide = 1);
    }

    public static void main(String[] args) {
        String text = null;
        Integer boxed = null;
        int[] indexes = {0};
        attempt(() -> text.regionMatches(0, "a", 0, 1));
        attempt(() -> System.out.println(boxed + 1));
        attempt(() -> grid[indexes[0]][1] = 2);
        attempt(() -> System.out.println(grid[args.length * 2].length));
        attempt(() -> System.out.println(((byte[]) null)[0]));
        attempt(() -> System.out.println(shared.wide));
        attempt(() -> nothing(null, null, null).length());
        attempt(() -> (args.length > 0 ? text : nothing(null, null, null)).length());
        attempt(() -> new Nulls().next.chain());
        attempt(() -> ((Function<String, Integer>) String::length).apply(null));
        attempt(() -> List.of(1, boxed));
        attempt(() -> {
            try {
                throw new IllegalStateException();
            } catch (IllegalStateException e) {
                RuntimeException cause = (RuntimeException) e.getCause();
                throw cause;
            }
        });
        attempt(() -> {
            synchronized (shared) {
                System.out.println();
            }
        });
        new Nulls().chain();
    }
}
