package de.wwu.muli;

import de.wwu.muli.solution.MuliFailException;
import de.wwu.muli.solution.Solution;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The signatures from before 2020. Only javac sees this class; what is compiled against it runs on the real one. */
public final class Muli {
    private Muli() {}

    public static native <T> Stream<Solution<Object>> muli(Supplier<T> region);

    public static native <T> Stream<Solution<Object>> muli(Supplier<T> region, SearchStrategy strategy);

    public static native <T> Stream<Solution<T>> search(Supplier<T> region);

    public static native <T> Stream<Solution<T>> search(Supplier<T> region, SearchStrategy strategy);

    public static native <T> Solution<T> getOneSolution(Supplier<T> region);

    public static native <T> Solution<T> getOneSolution(Supplier<T> region, SearchStrategy strategy);

    public static native <T> Solution<T> getOneSolutionEx(Supplier<T> region);

    public static native <T> Solution<T> getOneSolutionEx(Supplier<T> region, SearchStrategy strategy);

    public static native <T> List<Solution<Object>> getAllSolutions(Supplier<T> region);

    public static native <T> List<Solution<Object>> getAllSolutions(Supplier<T> region, SearchStrategy strategy);

    public static native <T> List<Solution<Object>> getAllSolutionsEx(Supplier<T> region);

    public static native <T> List<Solution<Object>> getAllSolutionsEx(Supplier<T> region, SearchStrategy strategy);

    public static native MuliFailException fail();

    public static native int enumerate(int value);

    public static native long enumerate(long value);

    public static native Object label(Object value);
}
