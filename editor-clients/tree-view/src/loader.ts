/** Past the stream limit, nodes no longer arrive by themselves. This asks `muli/subtree` for those that are drawn. */
import type { Request } from './host';
import type { Item } from './outline';
import { isOpen, type Search, type TreeNode } from './tree';

const NODES_PER_REQUEST = 400;
const MOST_NODES_PER_REQUEST = 20_000;
/** A path may go on for a million nodes; below this depth, only expanding a subtree loads more. */
const DEEPEST_LOADED = 5_000;

export class Loader {
    /** The nodes whose record has come, and those that were asked about, since the search last moved. */
    private fresh = new Set<TreeNode>();
    private asked = new Set<TreeNode>();
    private isBusy = false;

    constructor(
        private readonly search: Search,
        private readonly request: Request,
    ) {}

    /** The search has moved on, so what is known of its unfinished subtrees may be out of date. */
    invalidate(): void {
        this.fresh = new Set();
        this.asked = new Set();
    }

    /** Fetches below the highest item that needs it. Resolves to whether anything was asked. */
    async complete(items: Item[]): Promise<boolean> {
        if (this.isBusy) return false;
        for (const item of items) {
            const node = this.wantedFor(item);
            if (!node) continue;
            await this.fetch(node);
            return true;
        }
        return false;
    }

    async fetch(node: TreeNode): Promise<void> {
        const { search, fresh } = this;
        const limit = Math.min(MOST_NODES_PER_REQUEST, NODES_PER_REQUEST + (node.record.children ?? 0));
        this.asked.add(node);
        this.isBusy = true;
        try {
            const { nodes } = await this.request('muli/subtree', {
                search: search.id,
                node: node.id,
                depth: limit,
                limit,
            });
            search.add(nodes);
            for (const { id } of nodes) fresh.add(search.nodes.get(id) ?? node);
        } finally {
            this.isBusy = false;
        }
    }

    /** Loads the way to a node that has not arrived, given its child indexes from the root. */
    async descend(path: number[]): Promise<TreeNode | undefined> {
        let node = this.search.root;
        for (const index of path) {
            const next = (): TreeNode | undefined => node?.children.find((child) => child.record.index === index);
            if (node && !next()) await this.fetch(node);
            node = next();
        }
        if (node?.kind === 'unevaluated') await this.fetch(node);
        return node;
    }

    private wantedFor({ node, folded }: Item): TreeNode | undefined {
        const isStale = (known: TreeNode): boolean => isOpen(known.totals) && !this.fresh.has(known);
        if (node.record.depth > DEEPEST_LOADED) return undefined;
        const guard = folded.find((choice) => !this.asked.has(choice) && choice.children.some(isStale));
        if (guard) return guard;
        if (this.asked.has(node) || node.record.pruned) return undefined;
        return isStale(node) || node.missingChildren > 0 ? node : undefined;
    }
}
