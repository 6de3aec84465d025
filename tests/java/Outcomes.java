import de.wwu.muli.Muli;
import de.wwu.muli.freevar.Free;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Arrays;

/** Searches the static methods of a class that the arguments name, one after the other, with free parameters. */
public class Outcomes {
    static Object free(Class<?> type) {
        if (type == boolean.class) return Free.newBoolean("p");
        if (type == byte.class) return Free.newByte("p");
        if (type == char.class) return Free.newChar("p");
        if (type == int.class) return Free.newInt("p");
        if (type == long.class) return Free.newLong("p");
        if (type == float.class) return Free.newFloat("p");
        return Free.newDouble("p");
    }

    @SuppressWarnings("unchecked")
    static <T extends Throwable> Object call(Method region) throws T {
        try {
            return region.invoke(null, Arrays.stream(region.getParameterTypes()).map(Outcomes::free).toArray());
        } catch (InvocationTargetException | IllegalAccessException thrown) {
            throw (T) thrown.getCause();
        }
    }

    public static void main(String[] names) throws Exception {
        Method[] methods = Class.forName(names[0]).getDeclaredMethods();
        for (String name : Arrays.copyOfRange(names, 1, names.length)) {
            Method region = Arrays.stream(methods).filter(method -> method.getName().equals(name)).findFirst().get();
            region.setAccessible(true);
            Muli.getAllSolutionsEx(() -> Outcomes.<RuntimeException>call(region));
        }
    }
}
