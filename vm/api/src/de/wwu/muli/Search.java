package de.wwu.muli;

import de.wwu.muli.solution.Solution;
import java.util.Objects;
import java.util.function.Supplier;

/** The program's handle on one search. The VM reads and writes the fields by name. */
final class Search<T> {
    private final Supplier<T> region;
    private final int strategy;
    private Object state;

    Search(Supplier<T> region, SearchStrategy strategy) {
        this.region = Objects.requireNonNull(region, "the search region is null");
        this.strategy = Objects.requireNonNull(strategy, "the search strategy is null").ordinal();
    }

    /** Searches until there are {@code most} further solutions or none is left. The last call ends the search. */
    native Solution<T>[] take(int most, boolean withExceptions, boolean last);

    /** The root of every path. */
    private Object run() {
        return region.get();
    }
}
