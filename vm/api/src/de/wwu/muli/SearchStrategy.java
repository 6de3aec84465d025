package de.wwu.muli;

/** The order in which a search evaluates the nodes of its tree. */
public enum SearchStrategy {
    /** The leftmost unevaluated node first. Needs the least memory, but never leaves an endless path. */
    DepthFirstSearch,
    /** Level by level, left to right. Finds every solution, also in an endless tree. */
    BreadthFirstSearch,
    /** Depth first down to a bound that grows. Finds every solution, and evaluates nothing twice. */
    IterativeDeepening,
    /** The same as {@link #DepthFirstSearch}. */
    DepthFirstSearchNaive,
    /** The same as {@link #BreadthFirstSearch}. */
    BreadthFirstSearchNaive,
    /** The same as {@link #IterativeDeepening}. */
    IterativeDeepeningNaive,
    /** Towards branches of the program that no solution has taken yet. Finds every solution. */
    Coverage
}
