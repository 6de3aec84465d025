package de.wwu.muli;

import de.wwu.muli.solution.MuliFailException;
import de.wwu.muli.solution.Solution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleSupplier;
import java.util.function.IntSupplier;
import java.util.function.LongSupplier;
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

    /**
     * The last value of the search, which is optimal if the region calls {@link #minimize} or {@link #maximize}. Throws
     * NoSuchElementException if there is none, whose cause is the first exception that a path threw.
     */
    public static <T> Solution<T> getBestSolution(Supplier<T> region) {
        return getBestSolution(region, SearchStrategy.DepthFirstSearch);
    }

    /**
     * The last value of the search, which is optimal if the region calls {@link #minimize} or {@link #maximize}. Throws
     * NoSuchElementException if there is none, whose cause is the first exception that a path threw.
     */
    public static <T> Solution<T> getBestSolution(Supplier<T> region, SearchStrategy strategy) {
        Search<T> search = new Search<>(region, strategy);
        Solution<T> best = null;
        Throwable thrown = null;
        for (Solution<T>[] next; (next = search.take(1, true, false)).length > 0; ) {
            if (!next[0].isExceptionControlFlow()) {
                best = next[0];
            } else if (thrown == null) {
                thrown = (Throwable) next[0].value;
            }
        }
        if (best == null) {
            throw new NoSuchElementException("the search region has no solution", thrown);
        }
        return best;
    }

    /** Ends this path at once: no catch or finally runs. Write {@code throw Muli.fail();} so that javac knows. */
    public static native MuliFailException fail();

    /** Makes one path for each value that is still possible, ascending, and returns that value concrete. */
    public static native int enumerate(int value);

    /** Makes one path for each value that is still possible, ascending, and returns that value concrete. */
    public static native long enumerate(long value);

    /**
     * Makes one path for each possible assignment of the elements, and returns a concrete copy of the array. The solver
     * picks the order of the elements and of their values.
     */
    public static native int[] enumerate(int[] values);

    /** A new free variable from {@code low} to {@code high}, both included. An empty range fails the path. */
    public static native int between(int low, int high);

    /** A new free variable from {@code low} to {@code high}, both included. An empty range fails the path. */
    public static native long between(long low, long high);

    /** An array of {@code count} new free variables, each from {@code low} to {@code high}, both included. */
    public static native int[] ints(int count, int low, int high);

    /** Constrains the values so that no two are equal. It makes no choice. */
    public static native void allDifferent(int... values);

    /**
     * Constrains the condition to be true, and makes no choice for its branches. It is evaluated as by
     * {@link #merge(IntSupplier)}.
     */
    public static native void require(BooleanSupplier condition);

    /**
     * The value of the expression as one symbolic value, whatever way it branches inside. A way that calls
     * {@link #fail()} is ruled out. If a way can throw, there is one choice: it does not throw; it does, and runs as
     * ordinary code.
     *
     * @throws IllegalStateException if the expression writes to an older object, declares a free variable, searches,
     *     does input or output, or has a loop whose end cannot be bounded
     */
    public static native int merge(IntSupplier expression);

    /** The value of the expression as one symbolic value, whatever way it branches: see {@link #merge(IntSupplier)}. */
    public static native long merge(LongSupplier expression);

    /** The value of the expression as one symbolic value, whatever way it branches: see {@link #merge(IntSupplier)}. */
    public static native double merge(DoubleSupplier expression);

    /** The value of the expression as one symbolic value, whatever way it branches: see {@link #merge(IntSupplier)}. */
    public static native boolean merge(BooleanSupplier expression);

    /**
     * Says that this path's solution costs at least {@code cost}, and that only one cheaper than the best so far is
     * wanted. Call it again as the cost grows: the last call gives the path's cost. The search reports ever better
     * solutions, and if it is complete the last is optimal.
     *
     * @throws IllegalStateException if the same search has called {@link #maximize}
     */
    public static native void minimize(long cost);

    /**
     * Says that this path's solution is worth at most {@code value}, and that only one worth more than the best so far
     * is wanted: the mirror image of {@link #minimize}.
     *
     * @throws IllegalStateException if the same search has called {@link #minimize}
     */
    public static native void maximize(long value);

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
