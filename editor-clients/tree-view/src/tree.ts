/** What the view knows of each search: its nodes, their totals and its solutions. Trees can be a million levels deep,
 * so nothing here recurses. */
import { hasSolutions } from './batches';
import {
    type Counts,
    type NodeKind,
    type NodeRecord,
    type Place,
    type Profile,
    type SearchEnded,
    type SearchEvent,
    type SearchStarted,
    type Stats,
    type TreeDelta,
    type Warning,
    type Why,
} from './protocol';
import { Solutions } from './solutions';

export interface Totals extends Required<Counts> {
    /** Nodes below which nothing is known, because the stream limit held back their children or their outcome. */
    unknown: number;
}

const NONE: Totals = {
    choices: 0,
    values: 0,
    exceptions: 0,
    fails: 0,
    unevaluated: 0,
    undecided: 0,
    unsupported: 0,
    unknown: 0,
};
const UNDECIDED: Totals = { ...NONE, fails: 1, undecided: 1 };
const UNSUPPORTED: Totals = { ...NONE, fails: 1, unsupported: 1 };
const UNSENT: Totals = { ...NONE, unknown: 1 };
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
/** An undecided or unsupported node may hide solutions, so a subtree that has one does not count as failed. */
export const hasFailed = (totals: Totals): boolean =>
    !isOpen(totals) && solutionsIn(totals) + totals.undecided + totals.unsupported === 0;
const evaluatedIn = (counts: Counts): number => sizeOf(counts) - counts.unevaluated;

export class TreeNode {
    /** The children that have arrived, left to right. */
    readonly children: TreeNode[] = [];
    /** The totals that the server last reported; they cover nodes that never arrived. */
    private reported?: Totals;
    /** Unset while out of date; then the ancestors' are unset too. */
    private summed?: Totals;
    /** It was unevaluated when it came, but the search has gone on without saying what became of it. */
    isOutdated = false;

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
    get place(): Place {
        return this.record.location || !this.parent ? this.record : this.parent.record;
    }

    /** The constraint on the edge into the node, in the user's names. */
    get constraint(): string | undefined {
        return this.record.named ?? this.record.constraint;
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
        this.record = record.named || !this.record.named ? record : { ...record, named: this.record.named };
        this.isOutdated = false;
        this.forgetTotals();
    }

    rename(named: string): void {
        this.record = { ...this.record, named };
    }

    outdate(): void {
        this.isOutdated = true;
        this.forgetTotals();
    }

    /** This node and its ancestors, the root last. */
    pathUp(): TreeNode[] {
        const path: TreeNode[] = [this];
        for (let above = this.parent; above; above = above.parent) path.push(above);
        return path;
    }

    private forgetTotals(): void {
        this.summed = undefined;
        for (let above = this.parent; above?.summed; above = above.parent) above.summed = undefined;
    }

    private sum(): Totals {
        if (this.isOutdated) return UNSENT;
        if (this.record.reason === 'undecided') return UNDECIDED;
        if (this.record.reason === 'unsupported') return UNSUPPORTED;
        if (this.kind !== 'choice') return ALONE[this.kind] ?? NONE;
        const sum = { ...ALONE.choice, unknown: this.missingChildren > 0 ? 1 : 0 };
        for (const { totals } of this.children) {
            sum.choices += totals.choices;
            sum.values += totals.values;
            sum.exceptions += totals.exceptions;
            sum.fails += totals.fails;
            sum.unevaluated += totals.unevaluated;
            sum.undecided += totals.undecided;
            sum.unsupported += totals.unsupported;
            sum.unknown += totals.unknown;
        }
        // Evaluated nodes only ever get more, so whichever count has more of them is the newer one.
        const { reported } = this;
        if (!reported || evaluatedIn(reported) < evaluatedIn(sum)) return sum;
        return sum.unsupported > reported.unsupported ? { ...reported, unsupported: sum.unsupported } : reported;
    }
}

export class Search {
    readonly nodes = new Map<number, TreeNode>();
    readonly solutions = new Solutions();
    root?: TreeNode;
    /** Where the VM is. Unset when the search ends, until the debugger moves the VM into it again. */
    current?: TreeNode;
    stats?: Stats;
    truncated = false;
    end?: SearchEnded;
    strategy: string;
    /** Why the whole search has no solution, once that is known. */
    why?: Why;
    private lastStreamed = 0;
    private lastCurrent?: number | null;
    /** Unevaluated nodes whose evaluation will not be reported, with how many nodes were evaluated when they came. */
    private readonly unwatched = new Map<TreeNode, number>();

    constructor(readonly start: SearchStarted) {
        this.strategy = start.strategy;
    }

    get id(): number {
        return this.start.search;
    }

    private get evaluated(): number {
        return this.stats ? evaluatedIn(this.stats) : 0;
    }

    get solutionCount(): number {
        return Math.max(this.solutions.all.length, this.stats ? solutionsIn(this.stats) : 0);
    }

    add(records: NodeRecord[]): void {
        for (const record of records) {
            const known = this.nodes.get(record.id);
            const parent = record.parent === null ? undefined : this.nodes.get(record.parent);
            if (known) known.update(record);
            else if (parent) this.nodes.set(record.id, new TreeNode(record, parent));
            else if (!this.root) this.nodes.set(record.id, (this.root = new TreeNode(record)));
            if (!this.truncated) this.lastStreamed = Math.max(this.lastStreamed, record.id);
            const isWatched = !this.truncated || (this.start.compact && record.id <= this.lastStreamed);
            const node = record.kind === 'unevaluated' && !isWatched && this.nodes.get(record.id);
            if (node) this.unwatched.set(node, this.evaluated);
        }
    }

    grow(delta: TreeDelta): void {
        this.stats = delta.stats ?? this.stats;
        const { nodes, columns } = delta;
        this.add(
            columns?.id.map((id, row) => ({
                ...columns.table[columns.record[row]],
                id,
                parent: columns.parent[row],
            })) ?? nodes,
        );
        for (const { id, named } of delta.renamed ?? []) this.nodes.get(id)?.rename(named);
        // The compact form goes on reporting the nodes that it has sent; the full form falls silent about them.
        if (delta.truncated && !this.truncated && !this.start.compact)
            for (const node of this.nodes.values()) if (node.kind === 'unevaluated') node.outdate();
        this.truncated ||= delta.truncated === true;
        if (!this.end || delta.current !== this.lastCurrent) this.current = this.nodes.get(delta.current ?? -1);
        this.lastCurrent = delta.current;
    }

    finish(end: SearchEnded): void {
        this.end = end;
        this.stats = end.stats ?? this.stats;
        this.current = undefined;
        this.settle();
    }

    /** The search stands still. Not called while it runs, when each node that is fetched would be outdated at once. */
    settle(): void {
        for (const [node, evaluated] of this.unwatched) {
            if (evaluated === this.evaluated) continue;
            if (node.kind === 'unevaluated') node.outdate();
            this.unwatched.delete(node);
        }
    }
}

/** The searches of one run of a program. */
export class Searches {
    readonly all = new Map<number, Search>();
    /** The search that the VM was in last. */
    active?: Search;
    profile?: Profile;
    readonly warnings: Warning[] = [];

    apply(message: SearchEvent): void {
        const { event, body } = message;
        if (event === 'muli/profile') return void (this.profile = body);
        if (event === 'muli/warning') return void this.warnings.push(body);
        if (event === 'muli/searchStarted') this.all.set(body.search, new Search(body));
        const search = this.all.get(body.search);
        if (!search) return;
        if (event === 'muli/searchTree') search.grow(body);
        if (hasSolutions(message)) search.solutions.receive(message);
        if (event === 'muli/why') search.why = body;
        if (event === 'muli/searchEnded') search.finish(body);
        else this.active = search;
    }
}
