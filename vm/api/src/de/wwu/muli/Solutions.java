package de.wwu.muli;

import de.wwu.muli.solution.Solution;
import java.util.Spliterator;
import java.util.function.Consumer;

/** Feeds a stream from a search, one solution at a time. */
final class Solutions<T> implements Spliterator<Solution<T>> {
    private final Search<T> search;

    Solutions(Search<T> search) {
        this.search = search;
    }

    @Override
    public boolean tryAdvance(Consumer<? super Solution<T>> action) {
        Solution<T>[] next = search.take(1, true, false);
        if (next.length == 0) {
            return false;
        }
        action.accept(next[0]);
        return true;
    }

    @Override
    public Spliterator<Solution<T>> trySplit() {
        return null;
    }

    @Override
    public long estimateSize() {
        return Long.MAX_VALUE;
    }

    @Override
    public int characteristics() {
        return ORDERED | NONNULL;
    }
}
