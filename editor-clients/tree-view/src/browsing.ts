/** How one search is being looked at: what is selected, opened and asked. Each search keeps its own. */
import type { Request } from './host';
import { Loader } from './loader';
import { Folds, type Item, outline, type OutlineOptions } from './outline';
import type { Comparison, PathConstraint, Why } from './protocol';
import type { Search, TreeNode } from './tree';

export type Answer =
    | { kind: 'conflict'; node: TreeNode; conflict: PathConstraint[] }
    | { kind: 'why'; why: Why }
    | { kind: 'comparison'; node: TreeNode; other: TreeNode; comparison: Comparison };

export type Direction = 'up' | 'down' | 'left' | 'right';

export class Browsing {
    readonly folds = new Folds();
    readonly loader: Loader;
    items: Item[] = [];
    selected?: TreeNode;
    /** Whether the selection is the item that stands for the selected node's remaining children. */
    private selectsMore = false;
    /** The node last brought into the drawing from outside it. It stays there while others are selected. */
    private revealed?: TreeNode;
    /** Where the VM last stopped. Unlike the current node, it does not move while the search runs. */
    stoppedAt?: TreeNode;
    /** The first node of a comparison that waits for its second. */
    compareWith?: TreeNode;
    answer?: Answer;
    /** An explanation that came with the events is shown once, unasked. */
    private hasShownWhy = false;
    private drawn = new Map<TreeNode, Item>();

    constructor(
        readonly search: Search,
        request: Request,
    ) {
        this.loader = new Loader(search, request);
    }

    get selectedItem(): Item | undefined {
        const item = this.selected && this.drawn.get(this.selected);
        return (this.selectsMore && item?.children.find((child) => child.role === 'more')) || item;
    }

    get compared(): TreeNode | undefined {
        return this.compareWith ?? (this.answer?.kind === 'comparison' ? this.answer.node : undefined);
    }

    get conflict(): Set<number> {
        return new Set(this.answer?.kind === 'conflict' ? this.answer.conflict.map(({ node }) => node) : []);
    }

    select(node: TreeNode | undefined, selectsMore = false): void {
        if (node && !this.drawn.has(node)) {
            this.revealed = node;
            this.folds.openPathTo(node);
        }
        if (node !== this.selected) this.answer = undefined;
        this.selected = node;
        this.selectsMore = selectsMore;
    }

    /** The VM is stopped: pins its node. Returns whether that is a new one. */
    stop(): boolean {
        const { current } = this.search;
        if (current === this.stoppedAt) return false;
        this.stoppedAt = current;
        if (current) this.folds.openPathTo(current);
        // The search has ended with nothing: the offer to say why takes the place of the selection.
        else if (this.search.end && this.search.solutionCount === 0) this.select(undefined);
        return true;
    }

    refold(node: TreeNode): void {
        this.selected = this.folds.refold(node);
        this.revealed = this.answer = undefined;
    }

    update(options: Omit<OutlineOptions, 'pinned' | 'current'>): void {
        const { root, why } = this.search;
        if (why && !this.hasShownWhy) this.answer = { kind: 'why', why };
        this.hasShownWhy = why !== undefined;
        const pinned = [this.selected, this.revealed, this.compared].filter((node) => node !== undefined);
        this.items = root ? outline(root, this.folds, { ...options, pinned, current: this.stoppedAt }) : [];
        this.drawn = new Map(this.items.filter(({ role }) => role !== 'more').map((item) => [item.node, item]));
    }

    /** The item that shows the node, or that hides it in its subtree or its edge. */
    itemHolding(node: TreeNode | undefined): Item | undefined {
        for (let child: TreeNode | undefined, above = node; above; child = above, above = above.parent) {
            const item = this.drawn.get(above);
            if (item) return item.children.find(({ folded }) => child && folded[0] === child) ?? item;
        }
        return node && this.items[0];
    }

    neighbour(direction: Direction): Item | undefined {
        const item = this.selectedItem;
        if (!item) return this.itemHolding(this.search.current) ?? this.items[0];
        if (direction === 'up') return item.parent;
        if (direction === 'down') return item.children[0];
        const levelOf = (start: Item): number => {
            let level = 0;
            for (let above = start.parent; above; above = above.parent) level++;
            return level;
        };
        const next = this.items[this.items.indexOf(item) + (direction === 'left' ? -1 : 1)] as Item | undefined;
        return next && levelOf(next) === levelOf(item) ? next : undefined;
    }
}
