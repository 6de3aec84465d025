/** What is written on an item's edge and below its shape, and which shape it has. */
import { type Item, topOf } from './outline';
import type { FailReason, NodeKind } from './protocol';
import { describeCounts, describePlace, fill, number, plural, printable, shorten, shortNumber, wrap } from './text';
import { hasFailed, sizeOf, solutionsIn, type Totals, type TreeNode } from './tree';

export type Look =
    | NodeKind
    | Exclude<FailReason, 'explicit'>
    | 'unsent'
    | 'subtree-failed'
    | 'subtree-solved'
    | 'subtree-open'
    | 'more';

export const LOOK_NAMES: Record<Look, string> = {
    choice: 'Choice',
    value: 'Solution',
    exception: 'Exception',
    fail: 'Failure',
    inconsistent: 'Impossible branch',
    undecided: 'Undecided branch',
    unsupported: 'Unsupported branch',
    bound: 'Cannot beat the best',
    unsent: 'Branch that was not sent',
    unevaluated: 'Unevaluated branch',
    'subtree-failed': 'Failed subtree',
    'subtree-solved': 'Subtree with solutions',
    'subtree-open': 'Unfinished subtree',
    more: 'More alternatives',
};

const NARROWEST_CHAIN = 18;

export interface Line {
    text: string;
    style?: 'faint' | 'conflict';
}

export interface Label {
    look: Look;
    /** The heading of a folded edge. */
    badge?: string;
    edge: Line[];
    caption: string[];
    tooltip: string;
}

/** How much text an item may carry. */
export interface Room {
    columns: number;
    lines: number;
}

export function lookOfNode({ kind, record: { reason }, isOutdated }: TreeNode): Look {
    if (isOutdated) return 'unsent';
    return reason && reason !== 'explicit' && reason in LOOK_NAMES ? reason : kind;
}

export function lookOfSubtree(totals: Totals): Look {
    if (solutionsIn(totals) > 0) return 'subtree-solved';
    return hasFailed(totals) ? 'subtree-failed' : 'subtree-open';
}

/** Nothing at all is known of what is below the node. */
const isUnsent = (node: TreeNode): boolean => node.children.length === 0 && node.totals.unknown > 0;

export function lookOf({ role, node }: Item): Look {
    if (role === 'more') return 'more';
    if (role === 'summary' && isUnsent(node)) return 'unsent';
    return role === 'summary' ? lookOfSubtree(node.totals) : lookOfNode(node);
}

const constraintsOf = (nodes: TreeNode[]): string[] => nodes.flatMap((node) => node.constraint ?? []);

/** All of a chain's constraints if they fit; else its first and its last, or those that are part of a conflict. */
function chainLines(chain: TreeNode[], room: Room, conflict: ReadonlySet<number>): Line[] {
    const count = chain.length - (chain[0].parent ? 0 : 1);
    const rest = (shown: number): Line[] =>
        shown < count ? [{ text: `… ${shortNumber(count - shown)} more`, style: 'faint' }] : [];
    const blamed = conflict.size > 0 ? constraintsOf(chain.filter((node) => conflict.has(node.id))) : [];
    if (blamed.length > 0) {
        const shown = blamed.slice(0, Math.max(8, room.lines));
        return [...shown.map((text): Line => ({ text: shorten(text, 48), style: 'conflict' })), ...rest(shown.length)];
    }
    const columns = Math.max(room.columns, NARROWEST_CHAIN);
    const lines = (nodes: TreeNode[]): Line[] =>
        fill(constraintsOf(nodes).map(printable), ',  ', columns)
            .flatMap((line) => wrap(line, columns, room.lines > 5 ? 4 : 2))
            .map((text) => ({ text }));
    const all = count <= room.lines * 8 ? lines(chain) : undefined;
    if (all && all.length <= room.lines) return all;
    const start = chain.length - count;
    const half = Math.floor((room.lines - 1) / 2);
    return [...lines(chain.slice(start, start + half)), ...rest(2 * half), ...lines(chain.slice(-half))];
}

function edgeLines({ role, node, folded }: Item, room: Room, conflict: ReadonlySet<number>): Line[] {
    if (folded.length > 0) return chainLines([...folded, node], room, conflict);
    const { constraint } = node;
    if (role === 'more' || constraint === undefined) return [];
    if (conflict.has(node.id)) return wrap(constraint, 40, 4).map((text) => ({ text, style: 'conflict' }));
    return wrap(constraint, room.columns, Math.min(room.lines, 4)).map((text) => ({ text }));
}

/** What the nodes of an item imposed without a choice is counted here, and listed in the details. */
function imposedLines({ role, node, folded }: Item): Line[] {
    const count = [...folded, node].reduce(
        (sum, { record }) => sum + (record.imposed?.length ?? 0) + (record.moreImposed ?? 0),
        0,
    );
    return count > 0 && role !== 'more' ? [{ text: `${shortNumber(count)} imposed`, style: 'faint' }] : [];
}

/** A chain of guards hides only failures and untried branches; the middle of a very long path may hide anything. */
function badgeOf(item: Item): string | undefined {
    if (item.folded.length === 0) return undefined;
    const [top, end] = [topOf(item).totals, item.node.totals];
    const guardsOnly = solutionsIn(top) === solutionsIn(end) && top.choices - end.choices <= item.folded.length;
    const untried = top.unevaluated - end.unevaluated;
    const choices = plural(item.folded.length, guardsOnly ? 'guard' : 'choice', shortNumber);
    return `+ ${choices}${untried > 0 ? `, ${shortNumber(untried)} open` : ''}`;
}

function captionOf(item: Item, room: Room): string[] {
    const { node } = item;
    if (item.role === 'more') {
        return [`${number((node.record.children ?? 0) - ((item.parent?.children.length ?? 1) - 1))} more`];
    }
    if (isUnsent(node)) return ['not sent'];
    if (item.role === 'summary') {
        const { totals } = node;
        const size = plural(sizeOf(totals), 'node', shortNumber) + (totals.unknown > 0 ? '+' : '');
        return solutionsIn(totals) > 0 ? [plural(solutionsIn(totals), 'solution', shortNumber), size] : [size];
    }
    const { text, reason, cost } = node.record;
    if (reason && reason !== 'explicit' && reason !== 'inconsistent') return [reason];
    if (text === undefined) return [];
    const brief = node.kind === 'exception' ? text.replace(/^(?:[\w$]+\.)+/, '') : text;
    const columns = node.kind === 'exception' ? Math.max(room.columns, 30) : Math.max(room.columns - 4, 14);
    const lines = fill(
        brief.split(' ', 200).map((word) => shorten(word, columns)),
        ' ',
        columns,
    );
    const shown = lines.length > 2 ? [lines[0], `${lines[1]} …`] : lines;
    return cost === undefined ? shown : [`cost ${number(cost)}`, ...shown];
}

function tooltipOf(item: Item): string {
    const { node } = item;
    const lines = [
        `${LOOK_NAMES[lookOf(item)]}, node ${node.id}${node.place.location ? `, ${describePlace(node.place)}` : ''}`,
        item.role === 'more' ? undefined : node.constraint,
        node.record.text ?? node.record.message,
        item.role === 'summary' ? describeCounts(node.totals) : undefined,
    ];
    return lines.flatMap((line) => (line === undefined ? [] : printable(line))).join('\n');
}

export function labelOf(item: Item, room: Room, conflict: ReadonlySet<number>): Label {
    return {
        look: lookOf(item),
        badge: badgeOf(item),
        edge: [...edgeLines(item, room, conflict), ...imposedLines(item)],
        caption: captionOf(item, room),
        tooltip: tooltipOf(item),
    };
}
