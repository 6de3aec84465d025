package shop;

import java.util.Iterator;
import java.util.NoSuchElementException;

/** Most of its branches need several calls, and some belong to a class that no test can name. */
public class Shelf<T> implements Iterable<T> {
    private final Object[] items;
    int count;
    private boolean locked;

    public Shelf(int room) {
        if (room < 1 || room > 4) throw new IllegalArgumentException("room");
        items = new Object[room];
    }

    public boolean put(T item) {
        if (locked || count == items.length) return false;
        items[count++] = item;
        return true;
    }

    public void lock() {
        locked = true;
    }

    public String state() {
        return locked ? "locked" : count >= 3 ? "crowded" : "roomy";
    }

    public boolean isBroken() {
        return count < 0;
    }

    public boolean isBeside(Shelf<T> other) {
        return other != this;
    }

    @Override
    public Iterator<T> iterator() {
        return new Iterator<T>() {
            private int next;

            @Override
            public boolean hasNext() {
                return next < count;
            }

            @Override
            @SuppressWarnings("unchecked")
            public T next() {
                if (!hasNext()) throw new NoSuchElementException();
                return (T) items[next++];
            }
        };
    }
}
