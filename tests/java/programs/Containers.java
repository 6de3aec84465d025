import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
import java.util.function.*;
import java.util.stream.*;

public class Containers {
    enum Day { MON, TUE, WED }

    record Point(int x, int y) implements Comparable<Point> {
        public int compareTo(Point other) { return Integer.compare(x * x + y * y, other.x * other.x + other.y * other.y); }
    }

    static class Counter {
        volatile int count;
    }

    static void show(Object... values) { System.out.println(Arrays.deepToString(values)); }

    public static void main(String[] args) throws Exception {
        List<Integer> numbers = new Random(3).ints(40, -50, 50).boxed().collect(Collectors.toList());
        show(new TreeSet<>(numbers).headSet(0), new ArrayDeque<>(numbers).descendingIterator().next(), new LinkedList<>(numbers).subList(3, 9));
        Collections.shuffle(numbers, new Random(5));
        show(numbers, Collections.max(numbers), new Hashtable<>(Map.of("a", 1)), new Vector<>(List.of(1, 2)), new WeakHashMap<>(Map.of("k", 2)));
        show(numbers.stream().collect(Collectors.partitioningBy(n -> n > 0, Collectors.averagingInt(n -> n))));
        show(numbers.parallelStream().map(n -> n * n).sorted().limit(7).toList(), IntStream.range(0, 100000).parallel().asLongStream().sum());
        show(Stream.iterate(new Point(1, 0), p -> new Point(p.y + p.x, p.x)).limit(6).sorted(Comparator.reverseOrder()).toList());
        show(DoubleStream.of(0.1, 0.2, 0.3).sum(), Stream.of("a", "bb").flatMapToInt(String::chars).toArray(), Optional.of(3).filter(n -> n > 5));
        long[] large = new Random(1).longs(20000).toArray();
        Arrays.parallelSort(large);
        double[] reals = new Random(2).doubles(500).toArray();
        Arrays.sort(reals);
        show(large[77], reals[250], Arrays.binarySearch(large, large[123]), Arrays.mismatch(new int[40], new int[41]), Arrays.compare("abcdefghijk".toCharArray(), "abcdefghijz".toCharArray()));
        show(new EnumMap<>(Map.of(Day.WED, 1, Day.MON, 2)), EnumSet.range(Day.TUE, Day.WED), new IdentityHashMap<>(Map.of(Day.MON, 1)));
        try {
            for (Integer n : numbers) numbers.remove(n);
        } catch (ConcurrentModificationException e) {
            show(e);
        }

        ConcurrentMap<String, LongAdder> counts = new ConcurrentHashMap<>();
        for (String word : "to be or not to be".split(" ")) counts.computeIfAbsent(word, w -> new LongAdder()).increment();
        BlockingQueue<Integer> queue = new LinkedBlockingQueue<>(List.of(1, 2));
        show(counts, new ConcurrentSkipListMap<>(counts), new CopyOnWriteArrayList<>(List.of(1)), queue.take(), new ConcurrentLinkedDeque<>(queue));
        show(new ArrayBlockingQueue<Integer>(1).poll(2, TimeUnit.MILLISECONDS), CompletableFuture.completedFuture(4).thenApply(n -> n + 1).get());
        ReentrantLock lock = new ReentrantLock();
        lock.lock();
        show(lock.getHoldCount(), new AtomicIntegerArray(3).incrementAndGet(1), new AtomicLong(5).accumulateAndGet(6, Math::max));
        lock.unlock();
        Counter counter = new Counter();
        show(AtomicIntegerFieldUpdater.newUpdater(Counter.class, "count").addAndGet(counter, 3), counter.count);
        ThreadLocal<StringBuilder> local = ThreadLocal.withInitial(StringBuilder::new);
        local.get().append("kept");
        show(local.get(), ThreadLocalRandom.current().nextInt(1), Thread.currentThread().getName(), new SplittableRandom(9).nextLong());
        Thread.sleep(2);
        BinaryOperator<Function<Integer, Integer>> compose = Function::andThen;
        show(compose.apply(n -> n + 1, n -> n * 2).apply(4), UUID.randomUUID().version(), UUID.nameUUIDFromBytes(new byte[] {1}));
    }
}
