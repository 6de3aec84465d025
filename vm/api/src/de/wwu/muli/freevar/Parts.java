package de.wwu.muli.freevar;

import de.wwu.muli.Muli;
import java.lang.reflect.Array;
import java.util.HashMap;
import java.util.HashSet;

/** What the VM calls to work on arrays of a free length, element by element. */
final class Parts {
    private Parts() {}

    /** {@link System#arraycopy}, for arrays whose types agree. */
    static void copy(Object from, int fromIndex, Object to, int toIndex, int count) {
        if (fromIndex < 0) {
            throw outside("source", fromIndex, from);
        }
        if (toIndex < 0) {
            throw outside("destination", toIndex, to);
        }
        if (count < 0) {
            throw new ArrayIndexOutOfBoundsException("arraycopy: length " + count + " is negative");
        }
        if (count > Array.getLength(from) - fromIndex) {
            throw outside("last source", (long) fromIndex + count, from);
        }
        if (count > Array.getLength(to) - toIndex) {
            throw outside("last destination", (long) toIndex + count, to);
        }
        int known = Muli.enumerate(count);
        boolean backwards = from == to && fromIndex < toIndex;
        for (int done = 0; done < known; done++) {
            int i = backwards ? known - 1 - done : done;
            move(from, i == 0 ? fromIndex : fromIndex + i, to, i == 0 ? toIndex : toIndex + i);
        }
    }

    /** In HotSpot's words. */
    private static RuntimeException outside(String which, long index, Object array) {
        Class<?> element = array.getClass().getComponentType();
        return new ArrayIndexOutOfBoundsException("arraycopy: " + which + " index " + index + " out of bounds for "
                + (element.isPrimitive() ? element.getName() : "object array") + "[" + Array.getLength(array) + "]");
    }

    /** An ordinary array with the same elements. */
    static Object ordinary(Object array) {
        int length = Muli.enumerate(Array.getLength(array));
        Object copy = Array.newInstance(array.getClass().getComponentType(), length);
        for (int i = 0; i < length; i++) {
            move(array, i, copy, i);
        }
        return copy;
    }

    /** A map with these keys, which must differ; or a set of them, if there are no values. */
    static Object filled(Object[] keys, Object[] values) {
        int size = Muli.enumerate(keys.length);
        HashMap<Object, Object> map = new HashMap<>();
        HashSet<Object> set = new HashSet<>();
        for (int i = 0; i < size; i++) {
            if (values == null) {
                set.add(keys[i]);
            } else {
                map.put(keys[i], values[i]);
            }
            if (map.size() + set.size() == i) {
                throw Muli.fail();
            }
        }
        return values == null ? set : map;
    }

    private static void move(Object from, int i, Object to, int k) {
        if (from instanceof Object[] array) {
            ((Object[]) to)[k] = array[i];
        } else if (from instanceof int[] array) {
            ((int[]) to)[k] = array[i];
        } else if (from instanceof char[] array) {
            ((char[]) to)[k] = array[i];
        } else if (from instanceof byte[] array) {
            ((byte[]) to)[k] = array[i];
        } else if (from instanceof long[] array) {
            ((long[]) to)[k] = array[i];
        } else if (from instanceof double[] array) {
            ((double[]) to)[k] = array[i];
        } else if (from instanceof float[] array) {
            ((float[]) to)[k] = array[i];
        } else if (from instanceof short[] array) {
            ((short[]) to)[k] = array[i];
        } else {
            ((boolean[]) to)[k] = ((boolean[]) from)[i];
        }
    }
}
