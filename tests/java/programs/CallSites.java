import java.io.Serializable;
import java.util.List;
import java.util.function.*;

/** Lambdas, method references, concatenation and the derived methods of records. */
public class CallSites {
    interface Marker {}

    interface Loose {
        Object take(String text);
    }

    interface Tight {
        String take(String text);
    }

    interface Both extends Loose, Tight {}

    interface Greeter {
        default Supplier<String> greeting() {
            return () -> "hello " + secret();
        }

        private String secret() {
            return "interface";
        }
    }

    static class Base {
        String name() {
            return "base";
        }
    }

    static class Derived extends Base implements Greeter {
        @Override
        String name() {
            Supplier<String> inherited = super::name;
            return "derived from " + inherited.get();
        }
    }

    static class Nameless {
        @Override
        public String toString() {
            return null;
        }
    }

    record Empty() {}

    record All(boolean z, byte b, char c, short s, int i, long j, float f, double d, String text, List<Integer> list) {}

    static double widened(double value) {
        return value / 2;
    }

    static <T> T same(T value) {
        return value;
    }

    static Runnable withoutCaptures() {
        return () -> {};
    }

    static void attempt(Runnable action) {
        try {
            action.run();
        } catch (RuntimeException e) {
            System.out.println(e.getClass().getName());
        }
    }

    @SuppressWarnings({"unchecked", "rawtypes"})
    static void lambdas(long wide, double real, char letter) {
        Supplier<String> captures = () -> wide + " " + real + " " + letter;
        System.out.println(captures.get() + " " + (withoutCaptures() == withoutCaptures()));
        Function<Integer, Double> unboxesAndWidens = CallSites::widened;
        LongToDoubleFunction widens = CallSites::widened;
        ToLongFunction<Short> generic = CallSites::same;
        IntFunction<Object> boxes = CallSites::same;
        Consumer<String> dropsResult = Long::parseLong;
        dropsResult.accept("1");
        System.out.println(unboxesAndWidens.apply(3) + " " + widens.applyAsDouble(5) + " " + generic.applyAsLong((short) 9) + " " + boxes.apply(7));
        Function<String, StringBuilder> constructs = StringBuilder::new;
        IntFunction<int[]> makesArray = int[]::new;
        UnaryOperator<int[]> clones = int[]::clone;
        ToIntFunction<List<?>> onInterface = List::size;
        System.out.println(constructs.apply("ab").reverse() + " " + clones.apply(makesArray.apply(3)).length + " " + onInterface.applyAsInt(List.of(1)));
        Both both = text -> text + "!";
        Runnable marked = (Runnable & Marker & Serializable) () -> {};
        System.out.println(((Loose) both).take("a") + ((Tight) both).take("b") + (marked instanceof Marker) + (marked instanceof Serializable));
        System.out.println(new Derived().name() + ", " + new Derived().greeting().get());
        attempt(() -> unboxesAndWidens.apply(null));
        attempt(() -> ((Function) unboxesAndWidens).apply("text"));
    }

    static void concatenation(byte b, short s, char c, long j, float f, Object nothing, String wide) {
        System.out.println(b + "|" + s + c + j + f + nothing + (String) nothing + true + (b > 0) + new Nameless());
        String tags = "\u0001" + b + "\u0002\0" + c + "\u0001";
        System.out.println(tags.chars().boxed().toList());
        String mixed = "é" + wide + b + c + (char) (c + 0x100) + "\uD83C";
        System.out.println(mixed.chars().boxed().toList());
        System.out.println(("" + wide.substring(0, 1) + b).equals("a-128") + " " + ("" + c + "").hashCode());
    }

    static void records() {
        All one = new All(true, (byte) -1, 'x', (short) 2, 3, 1L << 40, Float.NaN, -0.0, null, List.of(1));
        All same = new All(true, (byte) -1, 'x', (short) 2, 3, 1L << 40, Float.NaN, -0.0, null, List.of(1));
        All other = new All(true, (byte) -1, 'x', (short) 2, 3, 1L << 40, Float.NaN, 0.0, null, List.of(1));
        System.out.println(one + " " + one.hashCode() + " " + one.equals(same) + one.equals(other) + one.equals(null) + one.equals(""));
        record Local(int[] values) {}
        System.out.println(new Empty() + " " + new Empty().hashCode() + new Empty().equals(new Empty()) + new Local(null));
    }

    public static void main(String[] args) {
        lambdas(1L << 33, 0.5, 'q');
        concatenation(Byte.MIN_VALUE, Short.MAX_VALUE, 'ÿ', Long.MIN_VALUE, 1e10f, null, "a€");
        records();
    }
}
