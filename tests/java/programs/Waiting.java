import java.util.concurrent.*;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/** What java.util.concurrent can do on one thread, and classes outside java.base that need no native code. */
public class Waiting {
    public static void main(String[] args) {
        LockSupport.unpark(Thread.currentThread());
        LockSupport.park();
        Thread.currentThread().interrupt();
        LockSupport.park();
        System.out.println(Thread.interrupted() + " " + Thread.getAllStackTraces().containsKey(Thread.currentThread()));

        System.out.println(CompletableFuture.completedFuture(1).thenApply(x -> x + 1).join());
        System.out.println(IntStream.range(0, 1000).parallel().sum());

        System.out.println(new java.awt.Rectangle(0, 0, 2, 2).contains(new java.awt.Point(1, 1)));
        try {
            java.sql.Date.valueOf("no date");
        } catch (IllegalArgumentException e) {
            System.out.println(e.getStackTrace()[0].getModuleName());
        }
    }
}
