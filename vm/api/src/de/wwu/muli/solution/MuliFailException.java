package de.wwu.muli.solution;

/** The result type of {@code Muli.fail()}, which never returns, so that {@code throw Muli.fail();} compiles. */
public class MuliFailException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Makes an ordinary exception. Only {@code Muli.fail()} ends a path. */
    public MuliFailException() {}
}
