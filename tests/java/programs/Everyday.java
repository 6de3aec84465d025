import java.io.*;
import java.math.*;
import java.nio.charset.StandardCharsets;
import java.time.*;
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
import java.util.stream.*;
import java.util.zip.*;

/** One line for each of many corners of java.base, so that a missing one shows by itself. */
public class Everyday {
    enum Day { MON, TUE, WED }

    static class Broken {
        static int value = 1 / "".length();
    }

    static void show(Callable<Object> action) {
        try {
            System.out.println(action.call());
        } catch (Throwable e) {
            System.out.println(e.getClass().getName() + ": " + (e instanceof LinkageError ? "" : e.getMessage()));
        }
    }

    static int down(int depth) {
        return down(depth + 1) + 1;
    }

    static String zipped() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(new GZIPOutputStream(bytes))) {
            zip.setLevel(9);
            zip.putNextEntry(new ZipEntry("a.txt"));
            zip.write("abc".repeat(9000).getBytes(StandardCharsets.UTF_8));
        }
        try (ZipInputStream zip = new ZipInputStream(new GZIPInputStream(new ByteArrayInputStream(bytes.toByteArray())))) {
            return zip.getNextEntry() + " " + new String(zip.readAllBytes()).hashCode();
        }
    }

    static Object copied(Object original) throws Exception {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        new ObjectOutputStream(bytes).writeObject(original);
        return new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    }

    public static void main(String[] args) {
        show(() -> copied(new TreeMap<>(Map.of(Day.MON, List.of(1.5, BigInteger.TEN, "text")))));
        show(() -> ((Callable<?>) copied((Callable<Object> & Serializable) () -> args.length)).call());
        show(Everyday::zipped);
        show(() -> new InflaterInputStream(new ByteArrayInputStream(new byte[9])).read());
        show(() -> IntStream.range(0, 5000).parallel().filter(i -> i % 7 == 0).boxed().collect(Collectors.groupingBy(i -> i % 3, Collectors.counting())));
        show(() -> {
            int[] numbers = new Random(3).ints(20000).toArray();
            Arrays.parallelSort(numbers);
            Arrays.parallelPrefix(numbers, Integer::sum);
            return Arrays.hashCode(numbers);
        });
        show(() -> DoubleStream.of(0.1, 0.2, 0.3).summaryStatistics());
        show(() -> new EnumMap<>(Map.of(Day.TUE, EnumSet.complementOf(EnumSet.of(Day.MON)))) + " " + Day.valueOf("SUN"));
        show(() -> BitSet.valueOf(new long[] {-1L << 60}) + " " + new ConcurrentSkipListMap<>(Map.of(2, "b", 1, "a")).descendingMap());
        show(() -> new BigInteger("123456789012345678901234567890").modPow(BigInteger.valueOf(65537), BigInteger.TWO.pow(127).nextProbablePrime()));
        show(() -> BigDecimal.valueOf(2).sqrt(MathContext.DECIMAL128).setScale(5, RoundingMode.HALF_EVEN) + " " + BigDecimal.ONE.divide(new BigDecimal(3)));
        show(() -> Period.between(LocalDate.of(2000, 2, 29), LocalDate.parse("2024-02-28")) + " " + Duration.ofSeconds(90061) + " " + Instant.now().isAfter(Instant.EPOCH));
        show(() -> new java.text.SimpleDateFormat("yyyy-MM-dd EEE", Locale.US).format(new GregorianCalendar(2020, 1, 29).getTime()));
        show(() -> new SplittableRandom(1).nextDouble() + " " + ThreadLocalRandom.current().nextInt(1) + " " + (Math.random() < 1));
        show(() -> UUID.nameUUIDFromBytes(new byte[1]) + " " + UUID.randomUUID().version() + " " + HexFormat.of().formatHex(new byte[] {-1}));
        show(() -> CompletableFuture.completedFuture(2).thenApply(x -> x * 21).join());
        show(() -> {
            ReentrantReadWriteLock lock = new ReentrantReadWriteLock();
            lock.writeLock().lock();
            LongAdder adder = new LongAdder();
            adder.add(4);
            BlockingQueue<Long> queue = new LinkedBlockingQueue<>();
            queue.put(adder.sum());
            return lock.isWriteLocked() + " " + queue.take() + " " + ThreadLocal.withInitial(() -> 5).get() + " " + new Semaphore(1).tryAcquire();
        });
        show(() -> {
            Properties properties = new Properties();
            properties.load(new StringReader("a = b\\\n c"));
            return properties + " " + new WeakHashMap<>(Map.of("k", 1)) + " " + new StringTokenizer("a b").countTokens();
        });
        show(() -> new BufferedReader(new InputStreamReader(System.in)).lines().toList());
        show(() -> Thread.currentThread().getName() + " " + new Throwable().getStackTrace()[1].getMethodName());
        show(() -> Broken.value);
        show(() -> Broken.value);
        show(() -> down(0));
        show(() -> (String) (Object) 1);
        show(() -> (Day) (Object) new int[0]);
        show(() -> ((Object[]) new String[1])[0] = 1);
        show(() -> new int[args.length - 1]);
        show(() -> "abc".substring(2, 1));
        show(() -> Integer.parseInt("1x"));
        show(() -> Math.addExact(Long.MAX_VALUE, 1));
        show(() -> {
            System.arraycopy(new int[2], 1, new int[2], 0, 2);
            return null;
        });
        show(() -> {
            List<Integer> list = new ArrayList<>(List.of(1, 2, 3));
            for (Integer item : list) list.remove(item);
            return list;
        });
        show(() -> {
            assert args.length > 0 : "assertions are on";
            return null;
        });
        show(() -> {
            try (AutoCloseable closing = () -> { throw new IOException("second"); }) {
                throw new IllegalStateException("first");
            } catch (IllegalStateException e) {
                return Arrays.toString(e.getSuppressed());
            }
        });
        Runtime.getRuntime().addShutdownHook(new Thread(() -> System.out.println("hook")));
    }
}
