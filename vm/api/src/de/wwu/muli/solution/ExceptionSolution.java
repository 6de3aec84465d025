package de.wwu.muli.solution;

/** A path that ended by throwing {@link #value}. */
public class ExceptionSolution<T> extends Solution<T> {
    /** Wraps a throwable. */
    public ExceptionSolution(T throwable) {
        super(throwable);
    }

    @Override
    public boolean isExceptionControlFlow() {
        return true;
    }
}
