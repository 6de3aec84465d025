package shop;

import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Base64;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.logging.Logger;
import java.util.zip.CRC32;

/** Its methods take what is not simply constructed, or have the JDK read the machine for them. */
public final class Till {
    private static final Logger LOG = Logger.getLogger("till");
    private static final long OPENED = System.nanoTime();

    private Till() {}

    public interface Stock {
        int left(String name);

        void take(String name, int count);
    }

    public abstract static class Tariff {
        private final int base;

        protected Tariff(int base) {
            this.base = base;
        }

        abstract int extra();

        public String label() {
            return getClass().getSimpleName().length() > 0 || base > 0 ? getClass().getName() : "";
        }

        public boolean isDear() {
            return base + extra() > 100;
        }
    }

    public static final class Receipt {
        private String footer = "";

        public void setFooter(String text) {
            if (text != null && text.length() > 3) throw new IllegalArgumentException();
            footer = text;
        }

        public int getWidth() {
            return footer.length();
        }
    }

    static final class Coupon {
        private final int value;

        private Coupon(int value) {
            this.value = value;
        }

        public static Object of(int value) {
            return value > 0 ? new Coupon(value) : "none";
        }

        int twice() {
            return value < 0 ? 0 : 2 * value;
        }
    }

    public static final class Order {
        private final boolean urgent;

        private Order(boolean urgent) {
            this.urgent = urgent;
        }

        public static final class Builder {
            private boolean urgent;

            public Builder urgent() {
                urgent = true;
                return this;
            }

            public Order build() {
                return new Order(urgent);
            }
        }
    }

    public static boolean sell(Stock stock, int count) {
        LOG.info("selling");
        if (stock.left("tea") < count) return false;
        stock.take("tea", count);
        return true;
    }

    public static void announce(boolean late, Consumer<String> out) {
        out.accept(late ? "late" : "early");
    }

    public static int changes(BooleanSupplier door) {
        return door.getAsBoolean() && !door.getAsBoolean() ? 1 : 0;
    }

    public static String attempt(Callable<String> task) {
        try {
            return task.call();
        } catch (Exception e) {
            return e instanceof NullPointerException ? "missing" : "failed";
        }
    }

    public static int rate(String day) {
        switch (day) {
            case "sat":
            case "sun":
                return 2;
            default:
                return 1;
        }
    }

    public static boolean rest(int milliseconds) throws InterruptedException {
        Thread.sleep(milliseconds);
        return milliseconds > 5000;
    }

    public static int days(Order order) {
        return order.urgent ? 1 : 5;
    }

    public static void echo(Reader in, Writer out) throws IOException {
        if (in.read() == '#') out.write("comment");
    }

    public static int waiting(Deque<Integer> queue, Duration patience) {
        return queue.isEmpty() || patience.isNegative() ? 0 : queue.peek();
    }

    public static <T extends Comparable<T>> boolean rises(T first, T second, List<List<? extends T>> unused) {
        return first.compareTo(second) < 0 && unused.isEmpty();
    }

    public static int ranks(List<List<? extends Number>> table) {
        return table.isEmpty() ? 0 : 1;
    }

    public static int padding(String text) {
        return Base64.getEncoder().encodeToString(text.getBytes(StandardCharsets.UTF_16BE)).endsWith("==") ? 2 : 0;
    }

    public static int scrambled(byte x) {
        CRC32 sum = new CRC32();
        sum.update(x);
        return sum.getValue() % 16 == 7 ? 1 : 0;
    }

    public static int overlong(String left, String right) {
        return left.length() + right.length() < 0 ? -1 : 0;
    }

    public static String price() {
        return String.format("%.2f", 1.5) + "i".toUpperCase();
    }

    public static int bytes() {
        return "\u00e9".getBytes().length;
    }

    public static String line() {
        return String.format("a%n");
    }

    public static int kind() {
        return Till.class.hashCode();
    }

    public static boolean isOpen() {
        return OPENED != 0;
    }

    public static String home() {
        UnaryOperator<String> lookUp = System::getProperty;
        return lookUp.apply("java.home");
    }

    public static boolean asserts() {
        boolean on = false;
        assert on = true;
        return on;
    }

    private static final class Day {
        static final long NUMBER = System.currentTimeMillis() / 86_400_000;
    }

    public static long today() {
        return Day.NUMBER;
    }

    public static int depth() {
        return new Throwable().getStackTrace().length;
    }

    public static boolean pry() throws NoSuchFieldException {
        return String.class.getDeclaredField("value").trySetAccessible();
    }

    public static int source(Reader in) {
        return in.markSupported() ? 1 : 0;
    }
}
