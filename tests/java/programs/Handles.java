import java.lang.invoke.*;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.*;

/** VarHandles in each kind of access mode, and direct method handles. */
public class Handles {
    static long total = 5;
    final int fixed = 1;
    byte small = 127;
    float real;
    boolean flag;
    String text = "a";

    Handles() {}

    Handles(String text) {
        this.text = text;
    }

    static long add(int one, long other) {
        return one + other;
    }

    interface Action {
        void run() throws Throwable;
    }

    static void attempt(Action action) {
        try {
            action.run();
            System.out.println("no exception");
        } catch (Throwable e) {
            System.out.println(e.getClass().getName());
        }
    }

    static void fields(MethodHandles.Lookup lookup) throws Throwable {
        Handles object = new Handles();
        VarHandle small = lookup.findVarHandle(Handles.class, "small", byte.class);
        VarHandle real = lookup.findVarHandle(Handles.class, "real", float.class);
        VarHandle flag = lookup.unreflectVarHandle(Handles.class.getDeclaredField("flag"));
        VarHandle text = lookup.findVarHandle(Handles.class, "text", String.class);
        VarHandle sum = lookup.findStaticVarHandle(Handles.class, "total", long.class);
        System.out.println(small.getAndAdd(object, (byte) 1) + " " + (long) small.getVolatile(object));
        System.out.println(real.compareAndSet(object, -0f, 1f) + " " + real.compareAndExchange(object, 0f, 2) + " " + object.real);
        System.out.println(flag.getAndBitwiseXor(object, true) + " " + flag.getAndBitwiseAndRelease(object, false) + " " + object.flag);
        System.out.println(text.weakCompareAndSet(object, "a", null) + " " + text.getAndSet(object, "b") + " " + text.getAcquire(object));
        sum.setRelease(Integer.valueOf(8));
        System.out.println(sum.getAndBitwiseOr(3) + " " + sum.compareAndSet(11L, 12L) + " " + sum.compareAndSet(11L, 13L) + " " + total);
        System.out.println(text.varType() + " " + text.coordinateTypes() + " " + text.isAccessModeSupported(VarHandle.AccessMode.GET_AND_ADD));
        attempt(() -> text.getAndAdd(object, "c"));
        attempt(() -> text.set(object, 1));
        attempt(() -> text.set(object, (Object) 1));
        attempt(() -> text.get((Handles) null));
        attempt(() -> sum.set(1.5));
        attempt(() -> sum.get(object));
        attempt(() -> lookup.findVarHandle(Handles.class, "fixed", int.class).set(object, 2));
        attempt(() -> lookup.findVarHandle(Handles.class, "small", int.class));
    }

    static void arrays() {
        VarHandle element = MethodHandles.arrayElementVarHandle(Object[].class);
        String[] texts = {"a"};
        System.out.println(element.compareAndSet(texts, 0, "a", "b") + texts[0]);
        attempt(() -> element.set(texts, 0, 1));
        attempt(() -> element.get(texts, 1));
        byte[] bytes = new byte[10];
        VarHandle big = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);
        VarHandle little = MethodHandles.byteArrayViewVarHandle(short[].class, ByteOrder.LITTLE_ENDIAN);
        VarHandle real = MethodHandles.byteArrayViewVarHandle(double[].class, ByteOrder.LITTLE_ENDIAN);
        VarHandle buffer = MethodHandles.byteBufferViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);
        big.set(bytes, 1, 0x8182838485868788L);
        System.out.println(Arrays.toString(bytes) + (short) little.get(bytes, 2) + " " + (double) real.get(bytes, 2));
        buffer.set(ByteBuffer.wrap(bytes), 0, -2);
        System.out.println((long) big.get(bytes, 0) + " " + (int) buffer.get(ByteBuffer.wrap(bytes), 2));
        attempt(() -> big.set(bytes, 3, 0L));
        System.out.println(Arrays.toString(bytes));
    }

    static void methods(MethodHandles.Lookup lookup) throws Throwable {
        MethodHandle add = lookup.findStatic(Handles.class, "add", MethodType.methodType(long.class, int.class, long.class));
        MethodHandle size = lookup.findVirtual(List.class, "size", MethodType.methodType(int.class));
        MethodHandle make = lookup.findConstructor(Handles.class, MethodType.methodType(void.class, String.class));
        MethodHandle text = lookup.findGetter(Handles.class, "text", String.class);
        System.out.println(add + " " + (long) add.invokeExact(1, 2L) + " " + add.invoke((short) 1, 2) + " " + add.invokeWithArguments(3, 4));
        System.out.println((int) size.bindTo(List.of(1, 2)).invokeExact() + " " + text.invoke(make.invoke("made")));
        MethodHandle spliced = MethodHandles.dropArguments(MethodHandles.insertArguments(add, 1, 10L), 0, String.class);
        System.out.println(spliced.type() + " " + spliced.invoke("dropped", 5));
        System.out.println((Object) add.asType(add.type().generic()).invokeExact((Object) 1, (Object) 1));
        lookup.findStaticSetter(Handles.class, "total", long.class).invoke(99);
        System.out.println(total + " " + lookup.unreflect(String.class.getMethod("length")).invoke("four") + " " + lookup.lookupClass());
        attempt(() -> add.invokeExact(1, 2));
        attempt(() -> add.invoke(1));
        attempt(() -> lookup.findStatic(Handles.class, "add", MethodType.methodType(void.class)));
    }

    public static void main(String[] args) throws Throwable {
        fields(MethodHandles.lookup());
        arrays();
        methods(MethodHandles.lookup());
        AtomicLongArray longs = new AtomicLongArray(2);
        System.out.println(longs.addAndGet(1, 4) + " " + new AtomicBoolean().compareAndSet(false, true) + " "
                + new AtomicReference<>("x").updateAndGet(value -> value + "y") + " " + new ConcurrentLinkedQueue<>(List.of(1, 2)).poll());
    }
}
