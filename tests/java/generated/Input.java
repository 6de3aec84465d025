import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;

/**
 * All that a generated region is given. As text it is `name=numbers` for each field, joined by semicolons. A reference that
 * a path has never read is null in its solution, and is left out.
 */
public class Input {
    public interface Shape {
        int area();
    }

    public static class Box implements Shape {
        public int width;

        public int area() {
            return 3 * width;
        }
    }

    public static class Crate extends Box {}

    public static class Dot implements Shape {
        public int area() {
            return 0;
        }
    }

    public enum Light { RED, AMBER, GREEN }

    public record Span(int from, int to) {
        public Span {
            if (from > to) throw new IllegalArgumentException();
        }
    }

    public char a, b;
    public int n;
    public boolean f;
    public String w;
    public int[] values;
    public char[] letters;
    public Shape shape;
    public Light light;
    public Span span;
    public List<Integer> numbers;

    static Input parse(String text) {
        Input input = new Input();
        for (String field : text.split(";")) {
            String[] words = field.split("[=,]");
            int[] numbers = new int[words.length - 1];
            for (int i = 0; i < numbers.length; i++) numbers[i] = Integer.parseInt(words[i + 1]);
            input.set(words[0], numbers);
        }
        return input;
    }

    private void set(String name, int[] given) {
        char[] characters = new char[given.length];
        for (int i = 0; i < given.length; i++) characters[i] = (char) given[i];
        switch (name) {
            case "a" -> a = characters[0];
            case "b" -> b = characters[0];
            case "n" -> n = given[0];
            case "f" -> f = given[0] == 1;
            case "w" -> w = new String(characters);
            case "values" -> values = given;
            case "letters" -> letters = characters;
            case "light" -> light = Light.values()[given[0]];
            case "span" -> span = new Span(given[0], given[1]);
            case "numbers" -> numbers = new ArrayList<>(Arrays.stream(given).boxed().toList());
            default -> {
                shape = given[0] == 0 ? new Box() : given[0] == 1 ? new Crate() : new Dot();
                if (shape instanceof Box box) box.width = given[1];
            }
        }
    }

    private static void add(StringJoiner text, String name, int... numbers) {
        StringJoiner field = new StringJoiner(",", name + "=", "");
        for (int number : numbers) field.add(Integer.toString(number));
        text.add(field.toString());
    }

    /** An element of a list that was never read is null too, and any number will do for it. */
    String text() {
        StringJoiner text = new StringJoiner(";").add("a=" + (int) a).add("b=" + (int) b).add("n=" + n).add("f=" + (f ? 1 : 0));
        if (w != null) add(text, "w", w.chars().toArray());
        if (values != null) add(text, "values", values);
        if (letters != null) add(text, "letters", new String(letters).chars().toArray());
        if (shape != null) add(text, "shape", shape instanceof Crate ? 1 : shape instanceof Dot ? 2 : 0, shape instanceof Box box ? box.width : 0);
        if (light != null) add(text, "light", light.ordinal());
        if (span != null) add(text, "span", span.from(), span.to());
        if (numbers != null) add(text, "numbers", numbers.stream().mapToInt(number -> number == null ? 0 : number).toArray());
        return text.toString();
    }

    /** Only in what the sample has. */
    boolean agreesWith(Input sample) {
        return a == sample.a && b == sample.b && n == sample.n && f == sample.f
                && (sample.w == null || w.equals(sample.w))
                && (sample.values == null || Arrays.equals(values, sample.values))
                && (sample.letters == null || Arrays.equals(letters, sample.letters))
                && (sample.shape == null || shape.getClass() == sample.shape.getClass())
                && (!(sample.shape instanceof Box box) || ((Box) shape).width == box.width)
                && (sample.light == null || light == sample.light)
                && (sample.span == null || span.equals(sample.span))
                && (sample.numbers == null || numbers.size() == sample.numbers.size() && sample.numbers.equals(numbers));
    }
}
