import java.lang.reflect.*;
import java.util.*;

public class Reflecting {
    sealed interface Animal permits Cat, Dog {}
    record Cat(String name, int lives) implements Animal {}
    static final class Dog extends ArrayList<String> implements Animal {
        private static final long serialVersionUID = 1L;
        public static int count = 3;
        private long tricks = 2;
        Dog(int tricks) { this.tricks = tricks; }
        double bark(float volume, String... words) { return volume * words.length; }
        void bite() { throw new IllegalStateException("ouch"); }
    }

    static void show(Object... values) { System.out.println(Arrays.deepToString(values)); }

    static void attempt(java.util.concurrent.Callable<?> action) {
        try {
            show(action.call());
        } catch (Throwable e) {
            show(e instanceof IllegalArgumentException ? e.getClass() : e, e.getCause());
        }
    }

    public static void main(String[] args) throws Exception {
        Object anonymous = new Object() {};
        show(Dog.class.getName(), Dog.class.getSimpleName(), Dog.class.getCanonicalName(), Modifier.toString(Dog.class.getModifiers()), Dog.class.getGenericSuperclass());
        show(int[][].class, int[][].class.getComponentType().getSimpleName(), void.class.isPrimitive(), Cat.class.getRecordComponents(), Animal.class.getPermittedSubclasses());
        show(anonymous.getClass().isAnonymousClass(), anonymous.getClass().getEnclosingMethod().getName(), Dog.class.getDeclaringClass(), Thread.State.class.getEnumConstants());
        Dog dog = Dog.class.getDeclaredConstructor(int.class).newInstance((byte) 5);
        Field tricks = Dog.class.getDeclaredField("tricks");
        tricks.setAccessible(true);
        tricks.set(dog, 'a');
        show(tricks, tricks.get(dog), tricks.getDouble(dog), Dog.class.getField("count").getInt(null), Class.forName("java.util.ArrayList").getConstructor().newInstance());
        Method bark = Dog.class.getDeclaredMethod("bark", float.class, String[].class);
        for (int i = 0; i < 20; i++) bark.invoke(dog, i, args);
        show(bark, bark.invoke(dog, 2, new String[3]), List.class.getMethod("size").invoke(dog), Array.get(Array.newInstance(long.class, 2, 3), 1));
        attempt(() -> Dog.class.getDeclaredMethod("bite").invoke(dog));
        attempt(() -> bark.invoke(dog, "loud", args));
        attempt(() -> Class.forName("no.Such"));
        attempt(() -> Dog.class.getMethod("fly"));
        attempt(() -> (String) (Object) dog);
        attempt(() -> (Integer) (Object) "text");
        attempt(() -> new int[-1]);
        attempt(() -> "abc".charAt(5));
        attempt(() -> List.of(1).get(1));
        attempt(() -> { System.arraycopy(new int[2], 1, new int[2], 0, 2); return 0; });
        attempt(() -> { System.arraycopy(new int[2], 0, new long[2], 0, 2); return 0; });
        attempt(() -> Math.addExact(Integer.MAX_VALUE, 1));
        attempt(() -> ServiceLoader.load(Runnable.class).findFirst());
        try {
            Integer.parseInt("x");
        } catch (NumberFormatException e) {
            new RuntimeException("outer", e).printStackTrace(System.out);
        }
        Runtime.getRuntime().addShutdownHook(new Thread(() -> System.out.println("hook")));
        throw new IllegalStateException("the exit status is 1");
    }
}
