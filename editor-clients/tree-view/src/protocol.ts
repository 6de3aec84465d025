/** The search events and requests of `muli dap` and `muli lsp`, and the messages between the view and its editor. */

export type NodeKind = 'unevaluated' | 'choice' | 'value' | 'exception' | 'fail';

export interface SourceLocation {
    path: string;
    line: number;
    column?: number;
    endLine?: number;
    endColumn?: number;
}

export interface Counts {
    choices: number;
    values: number;
    exceptions: number;
    fails: number;
    unevaluated: number;
    undecided: number;
}

export interface Stats extends Counts {
    maxDepth: number;
    solverCalls: number;
    milliseconds: number;
}

export interface NodeRecord {
    id: number;
    parent: number | null;
    index: number;
    depth: number;
    kind: NodeKind;
    constraint?: string;
    location?: SourceLocation;
    children?: number;
    text?: string;
    reason?: 'explicit' | 'inconsistent' | 'undecided';
    pruned?: boolean;
    totals?: Counts;
}

export interface SearchStarted {
    search: number;
    region: string;
    strategy: string;
    location?: SourceLocation;
    parent?: { search: number; node: number } | null;
}

export interface TreeDelta {
    search: number;
    nodes: NodeRecord[];
    current?: number | null;
    stats?: Stats;
    truncated?: boolean;
}

export interface Solution {
    search: number;
    node: number;
    index: number;
    path: string;
    kind: 'value' | 'exception';
    text: string;
    bindings?: Record<string, string>;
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
    | { event: 'muli/solution'; body: Solution }
    | { event: 'muli/searchEnded'; body: SearchEnded };

export const SEARCH_EVENTS = ['muli/searchStarted', 'muli/searchTree', 'muli/solution', 'muli/searchEnded'] as const;

/** Clients list this many solutions of a search, and only count the rest. */
export const SOLUTION_LIMIT = 10_000;

export interface PathConstraint {
    node: number;
    constraint: string;
    location?: SourceLocation;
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
}

/** `running` and `stopped` are a debugger's states; only then does anything answer requests. */
export type ProgramState = 'running' | 'stopped' | 'watching' | 'ended';

export type MessageToView =
    | { type: 'reset' }
    | { type: 'events'; events: SearchEvent[] }
    | { type: 'state'; state: ProgramState }
    | { type: 'warning'; text: string }
    | { type: 'response'; id: number; result?: unknown; error?: string };

export type MessageToEditor =
    | { type: 'ready' }
    | { type: 'request'; id: number; command: keyof Requests; arguments: unknown }
    | { type: 'reveal'; location: SourceLocation }
    | { type: 'save'; name: string; svg: string };
