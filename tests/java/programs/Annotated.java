import java.io.*;
import java.lang.annotation.*;
import java.lang.reflect.*;
import java.util.*;
import java.util.concurrent.Callable;
import java.util.function.*;

/** Annotations, proxies, stack walks and records in streams. */
public class Annotated {
    enum Level { LOW, HIGH }

    @Retention(RetentionPolicy.RUNTIME)
    @Inherited
    @interface Tag {
        int number() default 3;
        long big() default 1L << 40;
        float small() default 0.5f;
        double ratio() default 1.5;
        String[] words() default {"a", "b"};
        Level level() default Level.LOW;
        Class<?> type() default int.class;
    }

    @Retention(RetentionPolicy.RUNTIME)
    @Target(ElementType.TYPE_USE)
    @interface Checked {}

    @Tag(number = 4)
    static class Base {
        @Tag @Checked String field;

        @Tag(level = Level.HIGH)
        static int twice(@Tag(number = 9) int value) { return 2 * value; }
    }

    static class Derived extends Base {}

    record Sample(@Tag(number = 8) byte small, char letter, long big, float part, boolean flag, List<Sample> rest) implements Serializable {}

    static void show(Object... values) { System.out.println(Arrays.deepToString(values)); }

    static void attempt(Callable<?> action) {
        try {
            show(action.call());
        } catch (Exception e) {
            show(e.getClass(), e.getCause());
        }
    }

    static Object copy(Object object) throws Exception {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) { out.writeObject(object); }
        return new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    }

    static <T> T proxy(Class<T> type, InvocationHandler handler) {
        return type.cast(Proxy.newProxyInstance(Annotated.class.getClassLoader(), new Class<?>[] {type}, handler));
    }

    static void annotations() throws Exception {
        Tag tag = Derived.class.getAnnotation(Tag.class);
        show(tag.number(), tag.big(), tag.small(), tag.ratio(), tag.words(), tag.type(), copy(tag).equals(tag));
        Method twice = Base.class.getDeclaredMethod("twice", int.class);
        show(twice.getAnnotation(Tag.class).level(), twice.getParameters()[0].getAnnotation(Tag.class).number(), twice.invoke(null, 4));
        Field field = Base.class.getDeclaredField("field");
        show(field.getAnnotation(Tag.class).equals(tag), field.getAnnotatedType().isAnnotationPresent(Checked.class));
        show(Sample.class.getRecordComponents()[0].getAnnotation(Tag.class).number(), Runnable.class.getAnnotations());
        show(Sample.class.getDeclaredConstructors()[0].getParameters()[1].getName(), Tag.class.getNestMembers().length);
    }

    static void proxies() {
        List<?> list = proxy(List.class, (self, method, arguments) ->
            method.isDefault() ? InvocationHandler.invokeDefault(self, method, arguments) : method.invoke(List.of("x", "y"), arguments));
        show(list.size(), list.get(1), list.toString(), list.stream().count(), Proxy.isProxyClass(list.getClass()));
        show(proxy(DoubleBinaryOperator.class, (self, method, arguments) -> (double) arguments[0] - (double) arguments[1]).applyAsDouble(5, 2));
        InvocationHandler failing = (self, method, arguments) -> { throw new IOException("checked"); };
        show(proxy(Supplier.class, failing).getClass() == proxy(Supplier.class, failing).getClass());
        attempt(() -> proxy(Supplier.class, failing).get());
        attempt(() -> proxy(Callable.class, failing).call());
        attempt(() -> proxy(IntSupplier.class, (self, method, arguments) -> (short) 1).getAsInt());
        attempt(() -> proxy(String.class, failing));
    }

    static void walks() {
        StackWalker walker = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);
        walker.forEach(frame -> show(frame, frame.getDeclaringClass(), frame.getMethodType(), frame.getLineNumber()));
        show(walker.getCallerClass(), walker.<Long>walk(frames -> frames.count()));
        attempt(() -> StackWalker.getInstance().walk(frames -> frames.findFirst()).get().getDeclaringClass());
    }

    public static void main(String[] args) throws Exception {
        annotations();
        proxies();
        Annotated.class.getDeclaredMethod("walks").invoke(null);
        Sample inner = new Sample((byte) 1, 'a', 2, 3, false, null);
        show(copy(new Sample((byte) -1, 'é', -5, -6.5f, true, List.of(inner))));
        Field big = Sample.class.getDeclaredField("big");
        big.setAccessible(true);
        attempt(() -> { big.set(inner, 7L); return inner; });
    }
}
