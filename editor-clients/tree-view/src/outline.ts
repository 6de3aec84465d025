/** Decides which nodes are drawn. However large the tree, the outline has a bounded number of items: chains of guards
 * fold into one edge, failed subtrees collapse, and a budget goes to the subtrees that matter most. */
import { hasFailed, sizeOf, solutionsIn, type Totals, type TreeNode } from './tree';

/** A tree of at most this many nodes is drawn whole. */
const SMALL_TREE = 21;
const SHORTEST_CHAIN = 3;
const FEW_SOLUTIONS = 4;
const RARE_SOLUTION_OVERDRAFT = 3;
/** How many more leaves a subtree gets when the user expands it. */
const EXPANSION_BUDGET = 7;
/** Unfolding a chain, and asking for more siblings, shows this many at a time. */
const PAGE = 64;
const FIRST_SIBLINGS = 16;
/** The way to a pinned node keeps its first and last real choices; one with more than `longest` loses its middle. */
const LONG_PATH = { longest: 48, first: 6, last: 12 };

export interface Item {
    /** A `summary` stands for the node's whole subtree, and `more` for those of its children that are not drawn. */
    role: 'node' | 'summary' | 'more';
    node: TreeNode;
    /** The choices folded into the edge above the node, from the top. */
    folded: TreeNode[];
    parent?: Item;
    children: Item[];
}

export interface OutlineOptions {
    /** How many leaves the drawing may have before subtrees are summarised. */
    budget: number;
    foldGuards: boolean;
    collapseFailed: boolean;
    /** Nodes that must be drawn. */
    pinned: TreeNode[];
    /** A node whose children must be drawn too. */
    current?: TreeNode;
}

/** What the user has opened and closed in one search. */
export class Folds {
    readonly expanded = new Set<TreeNode>();
    readonly collapsed = new Set<TreeNode>();
    readonly unfolded = new Set<TreeNode>();
    readonly siblingsShown = new Map<TreeNode, number>();

    toggle({ role, node }: Item): void {
        if (role === 'more') {
            this.siblingsShown.set(node, (this.siblingsShown.get(node) ?? FIRST_SIBLINGS) + PAGE);
        } else if (role === 'summary') {
            if (!this.collapsed.delete(node) || hasFailed(node.totals)) this.expanded.add(node);
        } else if (node.kind === 'choice') {
            this.expanded.delete(node);
            this.collapsed.add(node);
        }
    }

    unfold(item: Item): void {
        for (const node of item.folded.slice(0, PAGE)) this.unfolded.add(node);
    }

    canRefold(node: TreeNode): boolean {
        return this.unfolded.has(node) || (node.parent !== undefined && this.unfolded.has(node.parent));
    }

    /** Folds the unfolded chain that the node is in or hangs from. Returns the node at which the chain ends. */
    refold(node: TreeNode): TreeNode {
        let end = node;
        while (end.parent && this.unfolded.has(end.parent)) end = end.parent;
        while (this.unfolded.delete(end)) {
            end = end.children.find((child) => this.unfolded.has(child)) ?? survivor(end) ?? end;
        }
        return end;
    }

    openPathTo(node: TreeNode): void {
        if (this.collapsed.size > 0) for (const above of node.pathUp().slice(1)) this.collapsed.delete(above);
    }
}

/** A guard is a choice with one child that goes on, while the others failed at once or have not been tried. Counting
 * the untried ones keeps the picture still when depth-first search comes back to fail them. A child that was held
 * back by the stream limit may hide anything. */
function survivor(node: TreeNode): TreeNode | undefined {
    if (node.missingChildren > 0 || node.children.length > FIRST_SIBLINGS) return undefined;
    let found: TreeNode | undefined;
    for (const child of node.children) {
        if (child.kind === 'unevaluated' ? !child.isOutdated : child.kind === 'fail' && hasFailed(child.totals))
            continue;
        if (found) return undefined;
        found = child;
    }
    return found;
}

interface Candidate {
    item: Item;
    budget: { left: number };
    weight: number;
}

class Outliner {
    private readonly pinned: Set<TreeNode>;
    /** Each ancestor of a pinned node, with its child on the way there; null where two such ways part. */
    private readonly towardsPinned = new Map<TreeNode, TreeNode | null>();
    private readonly elided = new Set<TreeNode>();
    private readonly candidates: Candidate[] = [];
    private readonly whole: Totals;
    private readonly isSmall: boolean;

    constructor(
        private readonly root: TreeNode,
        private readonly folds: Folds,
        private readonly options: OutlineOptions,
    ) {
        this.whole = root.totals;
        this.isSmall = sizeOf(this.whole) <= SMALL_TREE;
        const { pinned, current } = options;
        this.pinned = new Set(current ? [...pinned, current] : pinned);
        for (const node of this.pinned) this.markPathTo(node);
        if (current?.parent) this.pinned.add(current.parent);
    }

    build(): Item {
        const top = this.itemFor(this.root, undefined, { left: this.options.budget });
        for (let next = this.takeHeaviest(); next; next = this.takeHeaviest()) this.consider(next);
        return top;
    }

    private markPathTo(pinned: TreeNode): void {
        const choices: TreeNode[] = [];
        for (let child = pinned; child.parent; child = child.parent) {
            const known = this.towardsPinned.get(child.parent);
            this.towardsPinned.set(child.parent, known === undefined || known === child ? child : null);
            if (!this.options.foldGuards || survivor(child.parent) !== child) choices.push(child.parent);
        }
        if (choices.length <= Math.max(LONG_PATH.longest, this.options.budget)) return;
        for (const node of choices.slice(LONG_PATH.last, -LONG_PATH.first)) this.elided.add(node);
    }

    /** The child through which a chain goes on, if the node can be folded into one. */
    private chainsTo(node: TreeNode): TreeNode | undefined {
        const { unfolded, collapsed, expanded } = this.folds;
        if (this.pinned.has(node) || unfolded.has(node) || collapsed.has(node)) return undefined;
        const wanted = this.towardsPinned.get(node);
        if (this.elided.has(node) && !expanded.has(node)) return wanted ?? undefined;
        const next = this.options.foldGuards && !this.isSmall ? survivor(node) : undefined;
        return wanted === undefined || wanted === next ? next : undefined;
    }

    private itemFor(top: TreeNode, parent: Item | undefined, budget: Candidate['budget']): Item {
        const item: Item = { role: 'node', node: top, folded: [], parent, children: [] };
        if (!this.collapsesAsFailed(top, parent)) {
            for (let next = this.chainsTo(top); next; next = this.chainsTo(next)) {
                item.folded.push(item.node);
                item.node = next;
            }
        }
        if (item.folded.length < SHORTEST_CHAIN) Object.assign(item, { node: top, folded: [] });
        if (item.node.kind !== 'choice') return item;
        item.role = 'summary';
        const expanded = this.folds.expanded.has(top) || this.folds.expanded.has(item.node);
        const own = expanded ? { left: Math.max(EXPANSION_BUDGET, budget.left) } : budget;
        this.candidates.push({ item, budget: own, weight: this.weigh(item.node.totals) });
        return item;
    }

    /** The budget goes first to the subtrees with the largest share of the nodes and of the solutions. */
    private weigh(totals: Totals): number {
        return sizeOf(totals) / sizeOf(this.whole) + solutionsIn(totals) / Math.max(1, solutionsIn(this.whole));
    }

    /** While solutions are few, the ways to them are worth drawing to their end. */
    private overdraft(node: TreeNode): number {
        const leadsToRareSolution = solutionsIn(node.totals) > 0 && solutionsIn(this.whole) <= FEW_SOLUTIONS;
        return leadsToRareSolution ? RARE_SOLUTION_OVERDRAFT * this.options.budget : 0;
    }

    private takeHeaviest(): Candidate | undefined {
        let best = 0;
        this.candidates.forEach(({ weight }, index) => {
            if (weight > this.candidates[best].weight) best = index;
        });
        return this.candidates.splice(best, 1)[0];
    }

    private mustOpen(node: TreeNode): boolean {
        const { expanded, unfolded } = this.folds;
        return (
            this.towardsPinned.has(node) || node === this.options.current || expanded.has(node) || unfolded.has(node)
        );
    }

    /** Only the top of a failed subtree collapses: someone who looks inside one wants to see how it failed. */
    private collapsesAsFailed(node: TreeNode, parent: Item | undefined): boolean {
        if (!this.options.collapseFailed || this.isSmall || !parent || this.mustOpen(node)) return false;
        return hasFailed(node.totals) && !hasFailed(parent.node.totals);
    }

    private consider({ item, budget }: Candidate): void {
        const { node } = item;
        if (this.folds.collapsed.has(node) || node.children.length === 0) return;
        const isHalfLoaded = node.missingChildren > 0 && node.children.length < FIRST_SIBLINGS;
        if (isHalfLoaded && !this.mustOpen(node)) return;
        if (item.folded.length === 0 && this.collapsesAsFailed(node, item.parent)) return;
        if (budget.left <= -this.overdraft(node) && !this.isSmall && !this.mustOpen(node)) return;
        item.role = 'node';
        const count = this.folds.siblingsShown.get(node) ?? FIRST_SIBLINGS;
        const shown = node.children.filter(
            (child, index) => index < count || this.pinned.has(child) || this.towardsPinned.has(child),
        );
        item.children = shown.map((child) => this.itemFor(child, item, budget));
        if (shown.length < node.children.length + node.missingChildren) {
            item.children.push({ role: 'more', node, folded: [], parent: item, children: [] });
        }
        if (!this.folds.unfolded.has(node)) budget.left -= item.children.length - 1;
    }
}

/** The items to draw, level by level and left to right. The first is the top. */
export function outline(root: TreeNode, folds: Folds, options: OutlineOptions): Item[] {
    const items = [new Outliner(root, folds, options).build()];
    for (const item of items) items.push(...item.children);
    return items;
}

/** The node that the item's edge starts with. */
export const topOf = (item: Item): TreeNode => item.folded[0] ?? item.node;
