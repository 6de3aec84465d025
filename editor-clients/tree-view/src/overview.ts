/** An icicle chart of the whole search: each bar is a subtree, as wide as its share of the nodes. */
import { html, Slot, svg } from './dom';
import { lookOfSubtree } from './labels';
import { describeCounts, describePlace, printable } from './text';
import { sizeOf, type TreeNode } from './tree';

const ROWS = 6;
/** Bars narrower than this share of the chart are left out, which bounds the cost of drawing it. */
const NARROWEST = 1 / 300;
/** A choice that passes this much of its subtree on to one child gets no row of its own. */
const DOMINANT = 0.85;

export interface Bar {
    node: TreeNode;
    row: number;
    /** Both as shares of the whole width. */
    start: number;
    width: number;
}

/** The parts that a subtree falls into, left to right. The largest child is opened while it is nearly everything. */
function partsOf(node: TreeNode): TreeNode[] {
    const threshold = DOMINANT * sizeOf(node.totals);
    const [left, right]: TreeNode[][] = [[], []];
    for (let { children } = node; ;) {
        const large = children.findIndex((child) => child.children.length > 0 && sizeOf(child.totals) > threshold);
        if (large < 0) return [...left, ...children, ...right.reverse()];
        for (let index = 0; index < large; index++) left.push(children[index]);
        for (let index = children.length - 1; index > large; index--) right.push(children[index]);
        children = children[large].children;
    }
}

export function barsOf(root: TreeNode): Bar[] {
    const bars: Bar[] = [{ node: root, row: -1, start: 0, width: 1 }];
    for (const { node, row, start, width } of bars) {
        if (row + 1 === ROWS) break;
        const parts = partsOf(node);
        const size = Math.max(
            parts.reduce((sum, part) => sum + sizeOf(part.totals), 0),
            node.missingChildren > 0 ? sizeOf(node.totals) : 0,
        );
        let offset = start;
        for (const part of parts) {
            const share = (width * sizeOf(part.totals)) / size;
            if (share >= NARROWEST) bars.push({ node: part, row: row + 1, start: offset, width: share });
            offset += share;
        }
    }
    return bars.slice(1);
}

export class Overview {
    private readonly chart = new Slot(
        svg('svg', { role: 'img', 'aria-label': 'Subtrees by their share of the nodes' }),
    );
    readonly element = html(
        'section',
        { class: 'overview' },
        html('h2', {}, 'Where the nodes are'),
        this.chart.element,
    );

    constructor(private readonly onSelect: (node: TreeNode) => void) {}

    show(root: TreeNode | undefined, selected: TreeNode | undefined): void {
        this.element.hidden = !root;
        this.chart.show([root?.totals, selected], () => {
            const path = new Set(selected?.pathUp());
            return root ? barsOf(root).map((bar) => this.draw(bar, root, path.has(bar.node))) : [];
        });
    }

    private draw({ node, row, start, width }: Bar, root: TreeNode, isSelected: boolean): SVGElement {
        const percent = (share: number): string => `${100 * share}%`;
        const place = describePlace(node.parent?.record ?? {});
        const tooltip = [
            printable((node.constraint ?? '') + (place && ` at ${place}`)),
            `${((100 * sizeOf(node.totals)) / sizeOf(root.totals)).toFixed(1)}% of the tree`,
            describeCounts(node.totals),
        ];
        const box = { x: percent(start), width: percent(width), y: percent(row / ROWS), height: percent(1 / ROWS) };
        const look = `bar ${lookOfSubtree(node.totals)}${isSelected ? ' selected' : ''}`;
        const bar = svg('rect', { ...box, class: look }, svg('title', {}, tooltip.join('\n')));
        // Not a click: while the tree grows, the bar may be replaced before the button is released.
        bar.addEventListener('pointerdown', () => this.onSelect(node));
        return bar;
    }
}
