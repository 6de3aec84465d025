public class Instructions {
    static long wide = 1;
    int narrow;
    double real;

    interface Greeter {
        int LENGTH = "interface".length();
        default String greet() { return "hello " + name(); }
        private String name() { return getClass().getSimpleName(); }
    }
    interface Loud extends Greeter {
        default String greet() { return Greeter.super.greet().toUpperCase(); }
    }
    abstract static class Quiet implements Greeter {}
    static class Both extends Quiet implements Loud {}

    static int unwind(int n) {
        try {
            try {
                if (n == 0) return 1 / n;
                if (n == 1) return n;
            } finally {
                wide += n;
                if (n == 2) throw new Error();
            }
        } catch (ArithmeticException | Error e) {
            return -1;
        }
        return 9;
    }

    public static void main(String[] args) {
        int[] ints = {0, 1, -1, 7, -7, 31, 32, 33, Integer.MIN_VALUE, Integer.MAX_VALUE};
        long[] longs = {0, 1, -1, 63, 64, 1L << 32, Long.MIN_VALUE, Long.MAX_VALUE};
        double[] reals = {0, -0.0, 1.5, -2.5, 1e19, -1e19, 3e9, Double.NaN, Double.NEGATIVE_INFINITY, Double.MIN_VALUE};
        long hash = 0;
        for (int a : ints) {
            for (int b : ints) {
                for (int each : new int[] {a + b, a - b, a * b, b == 0 ? 0 : a / b, b == 0 ? 0 : a % b, a << b, a >> b, a >>> b, a & b, a | b, a ^ b,
                        -a, a / -1, a % 3, a * -3, a << 33, a >>> -1, 5 - a, (byte) a, (char) a, (short) a, a < b ? 1 : 0, a >= -7 ? 1 : 0}) hash = 31 * hash + each;
            }
        }
        System.out.println(hash);
        for (long a : longs) {
            for (long b : longs) {
                for (long each : new long[] {a + b, a - b, a * b, b == 0 ? 0 : a / b, b == 0 ? 0 : a % b, a << b, a >> b, a >>> b, a & b, a | b, a ^ b,
                        -a, a / -1, a % 3, a << 65, a >>> -1, (int) a, a < b ? 1 : 0, a > 63 ? 1 : 0, (long) (float) a, (long) (double) a}) hash = 31 * hash + each;
            }
        }
        System.out.println(hash);
        for (double a : reals) {
            for (double b : reals) {
                float f = (float) a, g = (float) b;
                for (double each : new double[] {a + b, a - b, a * b, a / b, a % b, -a, f + g, f - g, f * g, f / g, f % g, -f, (int) a, (long) a, (int) f, (long) f,
                        a < b ? 1 : 0, a > b ? 1 : 0, a == b ? 1 : 0, f <= g ? 1 : 0, f >= g ? 1 : 0}) hash = 31 * hash + Double.doubleToLongBits(each);
            }
        }
        System.out.println(hash);

        Instructions it = new Instructions();
        int i = 1;
        long l = 2;
        i = i++ + i++ * (i = 5) + i--;
        l = l++ + (l <<= 2) - --l;
        ints[i % 3] = ints[2]++ + (it.narrow = it.narrow++ + 4) + (i += 1000);
        longs[1] = (longs[2] += wide++) + (long) (it.real = it.real-- - 0.5) + longs[3]--;
        System.out.println(i + " " + l + " " + java.util.Arrays.toString(ints) + java.util.Arrays.toString(longs) + it.narrow + it.real + wide);
        System.out.println(unwind(0) + " " + unwind(1) + " " + unwind(2) + " " + unwind(3) + " " + wide + " " + new Both().greet() + Greeter.LENGTH);
        do {
            System.out.print(switch (i % 1000) { case 0, 1, 2 -> "few"; case 7 -> "seven"; case 500, -9 -> "far"; default -> "."; });
        } while (--i > 995);
        System.exit(42);
    }
}
