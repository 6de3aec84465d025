/** The search events and requests of `muli dap` and `muli lsp`, and the messages between the view and its editor. */

export type NodeKind = 'unevaluated' | 'choice' | 'value' | 'exception' | 'fail';

export interface SourceLocation {
    path: string;
    line: number;
    column?: number;
    endLine?: number;
    endColumn?: number;
}

/** A location, and the calls in the program's own code that lead to it, innermost first. */
export interface Place {
    location?: SourceLocation;
    callers?: SourceLocation[];
}

export interface Constraint extends Place {
    constraint: string;
    /** The same with the names under which the program keeps its variables. */
    named?: string;
    /** Set where it is no edge of the tree. */
    imposed?: boolean;
    /** Set where an explanation holds only for this case of a split, such as one value of `enumerate`. */
    case?: boolean;
}

export type FailReason = 'explicit' | 'inconsistent' | 'undecided' | 'unsupported' | 'bound';

export interface Counts {
    choices: number;
    values: number;
    exceptions: number;
    fails: number;
    unevaluated: number;
    undecided: number;
    unsupported?: number;
}

export interface Stats extends Counts {
    maxDepth: number;
    solverCalls: number;
    milliseconds: number;
}

export interface NodeRecord extends Place {
    id: number;
    parent: number | null;
    index: number;
    depth: number;
    kind: NodeKind;
    constraint?: string;
    named?: string;
    imposed?: Constraint[];
    moreImposed?: number;
    children?: number;
    text?: string;
    cost?: number;
    reason?: FailReason;
    message?: string;
    pruned?: boolean;
    totals?: Counts;
}

export interface SearchStarted {
    search: number;
    region: string;
    strategy: string;
    location?: SourceLocation;
    parent?: { search: number; node: number } | null;
    compact?: boolean;
}

export interface TreeDelta {
    search: number;
    nodes: NodeRecord[];
    /** In place of the elements of `nodes`. A `record` is a position in `table`. */
    columns?: { id: number[]; parent: (number | null)[]; record: number[]; table: Omit<NodeRecord, 'id' | 'parent'>[] };
    /** Better names for nodes that came earlier: a variable's name is known only once the program has stored it. */
    renamed?: { id: number; named: string }[];
    current?: number | null;
    stats?: Stats;
    truncated?: boolean;
}

export interface Outcome {
    node: number;
    index: number;
    kind: 'value' | 'exception';
    text: string;
    cost?: number;
    goal?: 'minimize' | 'maximize';
    milliseconds?: number;
    inputs?: Record<string, string>;
}

export interface FullSolution extends Outcome {
    search: number;
    path: string;
    bindings?: Record<string, string>;
    names?: Record<string, string>;
}

/** Keeps the first steps and bindings of the solution before it, and adds its own. */
export interface CompactSolution extends Outcome {
    keep: number;
    steps: number[];
    keepBindings: number;
    bindings: [name: string, text: string, userName?: string][];
}

/** A batch of compact solutions, with an array for each member. */
export interface SolutionColumns {
    search: number;
    index: number;
    node: number[];
    text: string[];
    /** Positions in `table`. */
    record: number[];
    table: Omit<CompactSolution, 'node' | 'index' | 'text'>[];
}

export interface Why {
    search: number;
    node: number;
    reduced: boolean;
    constraints?: Constraint[];
    lines?: (Place & { failures: number; impossible?: number })[];
    message?: string;
}

export interface ProfileRow extends Place {
    choices: number;
    failures: number;
    impossible: number;
    below: number;
    solverMilliseconds: number;
}

export interface Profile {
    rows: ProfileRow[];
}

/** Paths were lost at this place. */
export interface Warning extends Place {
    search?: number;
    message: string;
}

export interface SearchEnded {
    search: number;
    reason: string;
    complete: boolean;
    stats?: Stats;
    message?: string;
}

export type SearchEvent =
    | { event: 'muli/searchStarted'; body: SearchStarted }
    | { event: 'muli/searchTree'; body: TreeDelta }
    | { event: 'muli/solution'; body: FullSolution }
    | { event: 'muli/solutions'; body: { search: number; solutions: CompactSolution[] } }
    | { event: 'muli/solutionColumns'; body: SolutionColumns }
    | { event: 'muli/searchEnded'; body: SearchEnded }
    | { event: 'muli/why'; body: Why }
    | { event: 'muli/profile'; body: Profile }
    | { event: 'muli/warning'; body: Warning };

export type SolutionEvent = Extract<SearchEvent, { event: `muli/solution${string}` }>;

export const SEARCH_EVENTS: SearchEvent['event'][] = [
    'muli/searchStarted',
    'muli/searchTree',
    'muli/solution',
    'muli/solutions',
    'muli/solutionColumns',
    'muli/searchEnded',
    'muli/why',
    'muli/profile',
    'muli/warning',
];

/** Clients list this many solutions of a search, and only count the rest. */
export const SOLUTION_LIMIT = 10_000;

export interface PathConstraint extends Constraint {
    node: number;
}

export interface Comparison {
    ancestor: number;
    constraints: { node: PathConstraint[]; other: PathConstraint[] };
    differences: { name: string; node?: string | null; other?: string | null }[];
}

interface AtNode {
    search: number;
    node: number;
}

export interface Requests {
    'muli/subtree': { arguments: AtNode & { depth: number; limit: number }; result: { nodes: NodeRecord[] } };
    'muli/goto': { arguments: AtNode; result: unknown };
    'muli/explore': { arguments: AtNode & { until: 'node' | 'solution' | 'exhausted' }; result: unknown };
    'muli/setStrategy': { arguments: { search: number; strategy: string }; result: unknown };
    'muli/explain': { arguments: AtNode; result: { conflict: PathConstraint[] } };
    'muli/compare': { arguments: AtNode & { other: number }; result: Comparison };
    'muli/why': { arguments: AtNode; result: Why };
    'muli/profile': { arguments: object; result: Profile };
    'muli/find': {
        arguments: { search: number; limit: number; line?: number; constraint?: string; value?: string };
        result: { nodes: NodeRecord[]; paths: string[]; truncated: boolean };
    };
}

/** `running` and `stopped` are a debugger's states; only then does anything answer requests. */
export type ProgramState = 'running' | 'stopped' | 'watching' | 'ended';

/** What the editor launched, and can launch again. A recording has none. */
export type Launched = 'main' | 'region';

export type TableFormat = 'csv' | 'json';

export type MessageToView =
    | { type: 'reset'; launched?: Launched }
    | { type: 'events'; events: SearchEvent[] }
    | { type: 'state'; state: ProgramState }
    | { type: 'warning'; text: string }
    | { type: 'response'; id: number; result?: unknown; error?: string };

export type MessageToEditor =
    | { type: 'ready' }
    | { type: 'request'; id: number; command: keyof Requests; arguments: unknown }
    | { type: 'reveal'; location: SourceLocation; callers?: SourceLocation[] }
    | { type: 'repeatWithWhy' }
    | { type: 'copyAsTest'; path: string }
    | { type: 'exportSolutions'; name: string; search: number; format: TableFormat }
    | { type: 'save'; name: string; text: string };
