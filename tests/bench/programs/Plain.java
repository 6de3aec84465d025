import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Ordinary Java in four parts. Each prints a checksum. */
public class Plain {
    interface Shape {
        int area();
    }

    record Square(int side) implements Shape {
        public int area() {
            return side * side;
        }
    }

    record Oblong(int width, int height) implements Shape {
        public int area() {
            return width * height;
        }
    }

    static int fibonacci(int n) {
        return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
    }

    static long calls() {
        Shape[] shapes = {new Square(3), new Oblong(2, 5), new Square(4)};
        long sum = fibonacci(32);
        for (int i = 0; i < 5_000_000; i++) sum += shapes[i % shapes.length].area();
        return sum;
    }

    static long arrays() {
        boolean[] isComposite = new boolean[5_000_000];
        long sum = 0;
        for (int i = 2; i < isComposite.length; i++) {
            if (isComposite[i]) continue;
            sum++;
            for (int j = 2 * i; j < isComposite.length; j += i) isComposite[j] = true;
        }
        int size = 250;
        double[][] matrix = new double[size][size];
        for (int i = 0; i < size * size; i++) matrix[i / size][i % size] = i % 7;
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                double product = 0;
                for (int k = 0; k < size; k++) product += matrix[i][k] * matrix[k][j];
                sum += (long) product;
            }
        }
        return sum;
    }

    static long collections() {
        Map<Integer, Integer> counts = new HashMap<>();
        List<Integer> values = new ArrayList<>();
        for (int i = 0, seed = 1; i < 200_000; i++) {
            seed = seed * 1103515245 + 12345;
            values.add(seed >>> 16);
            counts.merge(seed >>> 16, 1, Integer::sum);
        }
        Collections.sort(values);
        long sum = 0;
        for (int value : values) sum = 31 * sum + counts.get(value);
        return sum;
    }

    static long strings() {
        long sum = 0;
        for (int round = 0; round < 2_000; round++) {
            StringBuilder line = new StringBuilder();
            for (int i = 0; i < 50; i++) line.append("word").append(round * i).append(' ');
            for (String word : line.toString().split(" ")) {
                sum += (word.toUpperCase() + round).hashCode() + word.indexOf('7');
            }
        }
        return sum;
    }

    public static void main(String[] args) {
        System.out.println(switch (args[0]) {
            case "calls" -> calls();
            case "arrays" -> arrays();
            case "collections" -> collections();
            default -> strings();
        });
    }
}
