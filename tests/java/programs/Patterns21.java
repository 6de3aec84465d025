import java.util.*;

public class Patterns21 {
    sealed interface Term permits Num, Add {}
    record Num(int value) implements Term {}
    record Add(Term left, Term right) implements Term {}
    enum Size { SMALL, LARGE }

    static int value(Term term) {
        return switch (term) {
            case Add(Num(int zero), Term right) when zero == 0 -> value(right);
            case Add(Term left, Term right) -> value(left) + value(right);
            case Num number -> number.value();
        };
    }

    public static void main(String[] args) {
        System.out.println(value(new Add(new Num(0), new Add(new Num(2), new Num(3)))));
        for (Object each : new Object[] {null, 1, "s", Size.LARGE, new int[2], 2.5}) {
            System.out.println(switch (each) {
                case null -> "null";
                case Integer number when number > 0 -> "positive";
                case Size size when size == Size.LARGE -> "large";
                case int[] numbers -> "array of " + numbers.length;
                default -> each.toString();
            });
        }
        System.out.println(new LinkedHashSet<>(List.of(1, 2, 3)).reversed().getFirst() + " " + Math.clamp(12, 0, 9));
        assert args.length > 0 : "no arguments";
    }
}
