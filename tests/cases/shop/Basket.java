package shop;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

public class Basket {
    enum Size { SMALL, LARGE }

    record Item(int price, Size size) {}

    static class Point {
        int x;
        Point next;
    }

    private static int serial;
    private final List<Item> items = new ArrayList<>();
    private final int limit;
    private int total;

    public Basket(int limit) {
        if (limit < 0) throw new IllegalArgumentException();
        this.limit = limit;
    }

    public int getTotal() { return total; }

    void add(Item item) throws IOException {
        if (item.price() > limit - total) throw new IOException("full");
        items.add(item);
        if (item.size() == Size.LARGE && item.price() > 3) total += item.price();
    }

    static int share(int amount, int people) { return amount / people; }

    static long extreme(int value) { return value == Integer.MIN_VALUE ? Long.MAX_VALUE : value > 5 && value < 3 ? 1 : 0; }

    static int extreme(Integer value) { return value == null ? -1 : helper(value); }

    private static int helper(int value) { return value % 1000 == 777 ? 1 : 2; }

    static double tenth(float value) { return value != value ? 0.1 : value == 0.1f ? -0.0 : 1e300; }

    static double wave(boolean high) { return Math.sin(high ? 1 : 2); }

    static String quote(char letter) { return letter == '\\' ? "*/ \\u000a \" \n é 🎲" : letter == '\n' ? "" : null; }

    static boolean isKey(String text) { return text.length() == 3 && text.charAt(1) == '='; }

    static void swapEnds(int[] values) {
        if (values.length < 2 || values[0] <= values[values.length - 1]) return;
        int first = values[0];
        values[0] = values[values.length - 1];
        values[values.length - 1] = first;
    }

    static void nothing(int value) {}

    static int second(Point point) { return point.next != null && point.next.x == 9 ? 1 : 0; }

    static List<Integer> large(List<Integer> values) {
        List<Integer> kept = new ArrayList<>();
        for (int value : values) if (value > 100) kept.add(value);
        return kept;
    }

    static Optional<Size> lookUp(Map<Integer, Size> sizes) { return sizes.size() == 1 ? Optional.ofNullable(sizes.get(4)) : Optional.empty(); }

    static <T extends Comparable<T>> T same(T value) { return value; }

    static int checked(int value) {
        assert value != 13 : "unlucky";
        return value;
    }

    static long clock() { return System.nanoTime(); }

    static boolean toss() { return Math.random() < 2; }

    static int hash() { return new Object().hashCode(); }

    static int first() { return Set.of(1, 2, 3, 4, 5).iterator().next(); }

    static int next() { return ++serial; }

    static int loud(boolean says) {
        if (says) System.out.println("hello");
        return says ? 1 : 0;
    }

    static int harm(int deed) throws IOException {
        if (deed == 1) Files.writeString(Path.of("written.txt"), "");
        if (deed == 2) new java.io.File("precious.txt").delete();
        if (deed == 3) System.exit(9);
        if (deed == 4) Runtime.getRuntime().halt(9);
        return 0;
    }
}
