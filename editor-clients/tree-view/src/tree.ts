/** What the view knows of each search: its nodes, their totals and its solutions. Trees can be a million levels deep,
 * so nothing here recurses. */
import {
    type Counts,
    type NodeKind,
    type NodeRecord,
    type SearchEnded,
    type SearchEvent,
    type SearchStarted,
    SOLUTION_LIMIT,
    type Solution,
    type SourceLocation,
    type Stats,
    type TreeDelta,
} from './protocol';

export interface Totals extends Counts {
    /** Choices whose children have not arrived, so that nothing is known below them. */
    unknown: number;
}

const NONE: Totals = { choices: 0, values: 0, exceptions: 0, fails: 0, unevaluated: 0, undecided: 0, unknown: 0 };
const UNDECIDED: Totals = { ...NONE, fails: 1, undecided: 1 };
const ALONE: Record<NodeKind, Totals> = {
    choice: { ...NONE, choices: 1 },
    value: { ...NONE, values: 1 },
    exception: { ...NONE, exceptions: 1 },
    fail: { ...NONE, fails: 1 },
    unevaluated: { ...NONE, unevaluated: 1 },
};

export const sizeOf = (counts: Counts): number =>
    counts.choices + counts.values + counts.exceptions + counts.fails + counts.unevaluated;
export const solutionsIn = (counts: Counts): number => counts.values + counts.exceptions;
export const isOpen = (totals: Totals): boolean => totals.unevaluated + totals.unknown > 0;
/** An undecided node may hide solutions, so a subtree that has one does not count as failed. */
export const hasFailed = (totals: Totals): boolean => !isOpen(totals) && solutionsIn(totals) + totals.undecided === 0;

export class TreeNode {
    /** The children that have arrived, left to right. */
    readonly children: TreeNode[] = [];
    /** The totals that the server last reported; they cover nodes that never arrived. */
    private reported?: Totals;
    /** Unset while out of date; then the ancestors' are unset too. */
    private summed?: Totals;

    constructor(
        public record: NodeRecord,
        readonly parent?: TreeNode,
    ) {
        this.update(record);
        if (!parent) return;
        let place = parent.children.length;
        while (place > 0 && parent.children[place - 1].record.index > record.index) place--;
        parent.children.splice(place, 0, this);
    }

    get id(): number {
        return this.record.id;
    }

    get kind(): NodeKind {
        return this.record.kind;
    }

    get missingChildren(): number {
        return Math.max(0, (this.record.children ?? 0) - this.children.length);
    }

    /** Where the node's own code is, or else the condition that leads to it. */
    get location(): SourceLocation | undefined {
        return this.record.location ?? this.parent?.record.location;
    }

    get totals(): Totals {
        if (this.summed) return this.summed;
        const stale: TreeNode[] = [this];
        for (const node of stale) for (const child of node.children) if (!child.summed) stale.push(child);
        for (const node of stale.reverse()) node.summed = node.sum();
        return this.totals;
    }

    update(record: NodeRecord): void {
        if (record.totals) this.reported = { ...NONE, ...record.totals, unknown: 0 };
        else if (record.kind !== this.record.kind) this.reported = undefined;
        this.record = record;
        this.summed = undefined;
        for (let above = this.parent; above?.summed; above = above.parent) above.summed = undefined;
    }

    /** This node and its ancestors, the root last. */
    pathUp(): TreeNode[] {
        const path: TreeNode[] = [this];
        for (let above = this.parent; above; above = above.parent) path.push(above);
        return path;
    }

    private sum(): Totals {
        if (this.kind !== 'choice') return this.record.reason === 'undecided' ? UNDECIDED : (ALONE[this.kind] ?? NONE);
        const sum = { ...ALONE.choice, unknown: this.missingChildren > 0 ? 1 : 0 };
        for (const { totals } of this.children) {
            sum.choices += totals.choices;
            sum.values += totals.values;
            sum.exceptions += totals.exceptions;
            sum.fails += totals.fails;
            sum.unevaluated += totals.unevaluated;
            sum.undecided += totals.undecided;
            sum.unknown += totals.unknown;
        }
        // Evaluated nodes only ever get more, so whichever count has more of them is the newer one.
        const evaluated = (totals: Totals): number => sizeOf(totals) - totals.unevaluated;
        return this.reported && evaluated(this.reported) >= evaluated(sum) ? this.reported : sum;
    }
}

export class Search {
    readonly nodes = new Map<number, TreeNode>();
    /** The first solutions, by the id of their node. */
    readonly solutions = new Map<number, Solution>();
    root?: TreeNode;
    /** Where the VM is. Unset when the search ends, until the debugger moves the VM into it again. */
    current?: TreeNode;
    stats?: Stats;
    truncated = false;
    end?: SearchEnded;
    strategy: string;
    private lastCurrent?: number | null;

    constructor(readonly start: SearchStarted) {
        this.strategy = start.strategy;
    }

    get id(): number {
        return this.start.search;
    }

    add(records: NodeRecord[]): void {
        for (const record of records) {
            const known = this.nodes.get(record.id);
            const parent = record.parent === null ? undefined : this.nodes.get(record.parent);
            if (known) known.update(record);
            else if (parent) this.nodes.set(record.id, new TreeNode(record, parent));
            else if (!this.root) this.nodes.set(record.id, (this.root = new TreeNode(record)));
        }
    }

    grow(delta: TreeDelta): void {
        this.add(delta.nodes);
        this.stats = delta.stats ?? this.stats;
        this.truncated ||= delta.truncated === true;
        if (!this.end || delta.current !== this.lastCurrent) this.current = this.nodes.get(delta.current ?? -1);
        this.lastCurrent = delta.current;
    }

    finish(end: SearchEnded): void {
        this.end = end;
        this.stats = end.stats ?? this.stats;
        this.current = undefined;
    }
}

/** The searches of one run of a program. */
export class Searches {
    readonly all = new Map<number, Search>();
    /** The search that the VM was in last. */
    active?: Search;

    apply({ event, body }: SearchEvent): void {
        if (event === 'muli/searchStarted') this.all.set(body.search, new Search(body));
        const search = this.all.get(body.search);
        if (!search) return;
        if (event === 'muli/searchTree') search.grow(body);
        if (event === 'muli/solution' && search.solutions.size < SOLUTION_LIMIT) search.solutions.set(body.node, body);
        if (event === 'muli/searchEnded') search.finish(body);
        else this.active = search;
    }
}
