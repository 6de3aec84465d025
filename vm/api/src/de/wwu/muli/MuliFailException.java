package de.wwu.muli;

/** The result type of {@link Muli#fail()}, which never returns, so that {@code throw Muli.fail();} compiles. */
public class MuliFailException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Makes an ordinary exception. Only {@link Muli#fail()} ends a path. */
    public MuliFailException() {}
}
