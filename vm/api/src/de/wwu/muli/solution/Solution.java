package de.wwu.muli.solution;

/** What one path of a search region returned: a copy in which every symbolic value has become concrete. */
public class Solution<T> {
    /** The result, or the throwable of an {@link ExceptionSolution}. */
    public final T value;

    /** Wraps a result. */
    public Solution(T value) {
        this.value = value;
    }

    /** Whether the path ended by throwing {@link #value}. */
    public boolean isExceptionControlFlow() {
        return false;
    }

    @Override
    public String toString() {
        return String.valueOf(value);
    }
}
