/** Everything that a button or a key can do, in one table, from which the buttons, the keys and the help are made. */
import type { Browsing } from './browsing';
import type { Item } from './outline';
import { isOpen } from './tree';
import type { TreeView } from './view';

export interface Context {
    view: TreeView;
    browsing: Browsing;
    item?: Item;
}

export interface Command {
    /** As `KeyboardEvent.key` names it. */
    key: string;
    help: string;
    /** Where its button stands, if it has one. */
    place?: 'search' | 'view' | 'node';
    title?: string | ((context: Context) => string);
    /** Needs a debugger, and works while that is stopped. */
    debugs?: boolean;
    applies?: (context: Context) => boolean;
    isOn?: (context: Context) => boolean;
    run: (context: Context) => void | Promise<void>;
}

type NodeContext = Required<Context>;

function onNode(
    command: Omit<Command, 'title' | 'applies' | 'run'> & {
        title: string | ((context: NodeContext) => string);
        applies: (context: NodeContext) => boolean;
        run: (context: NodeContext) => void | Promise<void>;
    },
): Command {
    const applies = ({ item, ...rest }: Context): boolean => item !== undefined && command.applies({ item, ...rest });
    return { ...(command as Command), place: 'node', applies };
}

const isReal = ({ item }: NodeContext): boolean => item.role !== 'more';
const hasOpenNodes = (context: NodeContext): boolean => isReal(context) && isOpen(context.item.node.totals);

const move = (key: string, direction: Parameters<Browsing['neighbour']>[0], help: string): Command => ({
    key,
    help,
    run: ({ view, browsing }) => view.selectItem(browsing.neighbour(direction)),
});

const explore =
    (until: 'node' | 'solution' | 'exhausted') =>
    async ({ view, browsing, item }: NodeContext) => {
        await view.host.request('muli/explore', { search: browsing.search.id, node: item.node.id, until });
    };

const NODE_COMMANDS: Command[] = [
    onNode({
        key: 'w',
        title: 'Why did this fail?',
        help: 'Show the constraints that make this branch impossible',
        debugs: true,
        applies: ({ item }) => item.node.record.reason === 'inconsistent',
        run: async ({ view, browsing, item: { node } }) => {
            const { conflict } = await view.host.request('muli/explain', { search: browsing.search.id, node: node.id });
            if (browsing.selected === node) browsing.answer = { kind: 'conflict', node, conflict };
        },
    }),
    onNode({
        key: 'g',
        title: 'Go there',
        help: 'Move the program to this node; the stack and the variables follow',
        debugs: true,
        applies: isReal,
        run: async ({ view, browsing: { search }, item: { node } }) => {
            await view.host.request('muli/goto', { search: search.id, node: node.id });
            search.current = node;
        },
    }),
    onNode({
        key: 'e',
        title: 'Evaluate',
        help: 'Take this branch now, up to its next choice',
        debugs: true,
        applies: ({ item }) => item.node.kind === 'unevaluated',
        run: explore('node'),
    }),
    onNode({
        key: 'x',
        title: 'Explore from here',
        help: 'Search below this node up to the next solution',
        debugs: true,
        applies: hasOpenNodes,
        run: explore('solution'),
    }),
    onNode({
        key: 'X',
        title: 'Explore all',
        help: 'Search everything below this node',
        debugs: true,
        applies: hasOpenNodes,
        run: explore('exhausted'),
    }),
    onNode({
        key: 'c',
        title: 'Compare with…',
        help: 'Compare this node with the one that you select next',
        debugs: true,
        applies: isReal,
        isOn: ({ browsing }) => browsing.compareWith !== undefined,
        run: ({ browsing, item }) => {
            browsing.compareWith = browsing.compareWith ? undefined : item.node;
        },
    }),
    onNode({
        key: ' ',
        title: ({ item }) => ({ node: 'Collapse', summary: 'Expand', more: 'Show more' })[item.role],
        help: 'Expand or collapse the subtree',
        applies: ({ view, item: { node } }) =>
            node.children.length > 0 || (view.canRequest && node.missingChildren > 0 && !node.record.pruned),
        run: async ({ view, browsing, item }) => {
            browsing.folds.toggle(item);
            view.stopFollowing();
            if (view.canRequest && item.node.missingChildren > 0) await browsing.loader.fetch(item.node);
        },
    }),
    onNode({
        key: 'u',
        title: ({ item }) => (item.folded.length > 0 ? 'Unfold chain' : 'Fold chain'),
        help: 'Unfold the chain of guards above the node, or fold it again',
        applies: ({ browsing, item }) => item.folded.length > 0 || browsing.folds.canRefold(item.node),
        run: ({ view, browsing, item }) => {
            if (item.folded.length > 0) browsing.folds.unfold(item);
            else browsing.refold(item.node);
            view.stopFollowing();
        },
    }),
];

export const COMMANDS: Command[] = [
    move('ArrowUp', 'up', 'Select the parent'),
    move('ArrowDown', 'down', 'Select the first child'),
    move('ArrowLeft', 'left', 'Select the node to the left'),
    move('ArrowRight', 'right', 'Select the node to the right'),
    { key: 'Home', help: 'Select the top', run: ({ view, browsing }) => view.selectItem(browsing.items[0]) },
    {
        key: '.',
        help: 'Select the current node',
        applies: ({ browsing }) => browsing.search.current !== undefined,
        run: ({ view, browsing }) => view.select(browsing.search.current),
    },
    { key: 'Escape', help: 'Select nothing', run: ({ view }) => view.dismiss() },
    ...NODE_COMMANDS,
    {
        key: 'n',
        place: 'search',
        title: 'Next solution',
        help: 'Run to the next solution',
        debugs: true,
        applies: ({ browsing: { search } }) => (search.stats?.unevaluated ?? 0) > 0,
        run: async ({ view, browsing: { search } }) => {
            view.follow();
            await view.host.request('muli/explore', {
                search: search.id,
                node: search.root?.id ?? 0,
                until: 'solution',
            });
        },
    },
    { key: 'f', place: 'view', title: 'Fit', help: 'Fit the drawing into the window', run: ({ view }) => view.fit() },
    {
        key: 'l',
        place: 'view',
        title: 'Follow',
        help: 'Keep the current node in view',
        isOn: ({ view }) => view.isFollowing,
        run: ({ view }) => (view.isFollowing ? view.stopFollowing() : view.follow()),
    },
    { key: '+', help: 'Zoom in', run: ({ view }) => view.zoomBy(1.3) },
    { key: '-', help: 'Zoom out', run: ({ view }) => view.zoomBy(1 / 1.3) },
    { key: '[', place: 'view', title: 'Less', help: 'Draw fewer nodes', run: ({ view }) => view.changeDetail(-1) },
    { key: ']', place: 'view', title: 'More', help: 'Draw more nodes', run: ({ view }) => view.changeDetail(1) },
    {
        key: 'a',
        place: 'view',
        title: 'Fold',
        help: 'Fold chains of guards and collapse failed subtrees',
        isOn: ({ view }) => view.isFolding,
        run: ({ view }) => {
            view.isFolding = !view.isFolding;
        },
    },
    { key: 's', place: 'view', title: 'SVG', help: 'Export the drawing as SVG', run: ({ view }) => view.export() },
    { key: '?', place: 'view', title: '?', help: 'Show the keys', run: ({ view }) => view.toggleHelp() },
];

const KEY_NAMES: Record<string, string> = {
    ' ': 'Space',
    ArrowUp: '↑',
    ArrowDown: '↓',
    ArrowLeft: '←',
    ArrowRight: '→',
    Escape: 'Esc',
    X: 'Shift+X',
};

export const keyName = ({ key }: Command): string => KEY_NAMES[key] ?? key;

/** Whether the command makes sense here, although the program may have to stop first. */
export const isOffered = (command: Command, context: Context): boolean =>
    (!command.debugs || context.view.canRequest) && (command.applies?.(context) ?? true);

export const isEnabled = (command: Command, context: Context): boolean =>
    isOffered(command, context) && (!command.debugs || context.view.state === 'stopped');
