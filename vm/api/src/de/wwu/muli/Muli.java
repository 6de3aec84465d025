package de.wwu.muli;

import de.wwu.muli.solution.MuliFailException;
import de.wwu.muli.solution.Solution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** Encapsulated search: runs a region on every path that its free variables allow. */
public final class Muli {
    private Muli() {}

    /** The solutions of a region, depth first, searched only as far as they are read. Exceptions count too. */
    public static <T> Stream<Solution<T>> muli(Supplier<T> region) {
        return muli(region, SearchStrategy.DepthFirstSearch);
    }

    /** The solutions of a region, searched only as far as they are read. Exceptions count too. */
    public static <T> Stream<Solution<T>> muli(Supplier<T> region, SearchStrategy strategy) {
        return StreamSupport.stream(new Solutions<>(new Search<>(region, strategy)), false);
    }

    /** The same as {@link #muli(Supplier)}. */
    public static <T> Stream<Solution<T>> search(Supplier<T> region) {
        return muli(region);
    }

    /** The same as {@link #muli(Supplier, SearchStrategy)}. */
    public static <T> Stream<Solution<T>> search(Supplier<T> region, SearchStrategy strategy) {
        return muli(region, strategy);
    }

    /** The first value that the region returns. Throws NoSuchElementException if there is none. */
    public static <T> Solution<T> getOneSolution(Supplier<T> region) {
        return getOneSolution(region, SearchStrategy.DepthFirstSearch);
    }

    /** The first value that the region returns. Throws NoSuchElementException if there is none. */
    public static <T> Solution<T> getOneSolution(Supplier<T> region, SearchStrategy strategy) {
        return first(new Search<>(region, strategy), false);
    }

    /** The first value or exception of the region. Throws NoSuchElementException if there is none. */
    public static <T> Solution<T> getOneSolutionEx(Supplier<T> region) {
        return getOneSolutionEx(region, SearchStrategy.DepthFirstSearch);
    }

    /** The first value or exception of the region. Throws NoSuchElementException if there is none. */
    public static <T> Solution<T> getOneSolutionEx(Supplier<T> region, SearchStrategy strategy) {
        return first(new Search<>(region, strategy), true);
    }

    /** Every value that the region returns. */
    public static <T> Solution<T>[] getAllSolutions(Supplier<T> region) {
        return getAllSolutions(region, SearchStrategy.DepthFirstSearch);
    }

    /** Every value that the region returns. */
    public static <T> Solution<T>[] getAllSolutions(Supplier<T> region, SearchStrategy strategy) {
        return new Search<>(region, strategy).take(Integer.MAX_VALUE, false, true);
    }

    /** Every value and exception of the region. */
    public static <T> Solution<T>[] getAllSolutionsEx(Supplier<T> region) {
        return getAllSolutionsEx(region, SearchStrategy.DepthFirstSearch);
    }

    /** Every value and exception of the region. */
    public static <T> Solution<T>[] getAllSolutionsEx(Supplier<T> region, SearchStrategy strategy) {
        return new Search<>(region, strategy).take(Integer.MAX_VALUE, true, true);
    }

    /** Ends this path at once: no catch or finally runs. Write {@code throw Muli.fail();} so that javac knows. */
    public static native MuliFailException fail();

    /** Makes one path for each value that is still possible, ascending, and returns that value concrete. */
    public static native int enumerate(int value);

    /** Makes one path for each value that is still possible, ascending, and returns that value concrete. */
    public static native long enumerate(long value);

    /** Pins every symbolic value that the argument reaches to one possible value, and returns the argument. */
    public static native Object label(Object value);

    private static <T> Solution<T> first(Search<T> search, boolean withExceptions) {
        Solution<T>[] found = search.take(1, withExceptions, true);
        if (found.length == 0) {
            throw new NoSuchElementException("the search region has no solution");
        }
        return found[0];
    }

    // Classes from before 2020 expect lists. The VM links a method that is missing here to its name with "AsList".

    static <T> List<Solution<T>> getAllSolutionsAsList(Supplier<T> region) {
        return new ArrayList<>(Arrays.asList(getAllSolutions(region)));
    }

    static <T> List<Solution<T>> getAllSolutionsAsList(Supplier<T> region, SearchStrategy strategy) {
        return new ArrayList<>(Arrays.asList(getAllSolutions(region, strategy)));
    }

    static <T> List<Solution<T>> getAllSolutionsExAsList(Supplier<T> region) {
        return new ArrayList<>(Arrays.asList(getAllSolutionsEx(region)));
    }

    static <T> List<Solution<T>> getAllSolutionsExAsList(Supplier<T> region, SearchStrategy strategy) {
        return new ArrayList<>(Arrays.asList(getAllSolutionsEx(region, strategy)));
    }
}
