/** Switches with patterns. */
public class Switches21 {
    sealed interface Shape permits Size, Square {}

    enum Size implements Shape {
        SMALL,
        LARGE {},
    }

    record Square(int side) implements Shape {}

    static String describe(Object value) {
        return switch (value) {
            case null -> "null";
            case Integer number when number > 5 -> "large";
            case Integer number -> "small";
            case Square(int side) when side == 0 -> "point";
            case int[] numbers -> "array";
            case CharSequence text -> "text";
            default -> "other";
        };
    }

    static String qualified(Shape shape) {
        return switch (shape) {
            case Size.SMALL -> "s";
            case Size.LARGE -> "l";
            case Square square -> "q";
        };
    }

    static String constants(Size size, String text, Character letter, Integer number) {
        return switch (size) { case LARGE -> "1"; case Size other -> "2"; }
                + switch (text) { case "a", "b" -> "3"; case String other when other.isEmpty() -> "4"; default -> "5"; }
                + switch (letter) { case 'x' -> "6"; case Character other -> "7"; }
                + switch (number) { case 100000 -> "8"; case Integer other -> "9"; };
    }

    public static void main(String[] args) {
        for (Object value : new Object[] {null, 9, 1, new Square(0), new Square(1), new int[0], "x", 1.0}) {
            System.out.println(describe(value));
        }
        System.out.println(qualified(Size.SMALL) + qualified(Size.LARGE) + qualified(new Square(1)));
        System.out.println(constants(Size.LARGE, "b", 'x', 100000) + constants(Size.SMALL, "", 'y', 0));
    }
}
