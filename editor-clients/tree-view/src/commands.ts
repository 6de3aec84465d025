/** Everything that a button or a key can do, in one table, from which the buttons, the keys and the help are made. */
import type { Answer, Browsing } from './browsing';
import type { Item } from './outline';
import { hasFailed, isOpen } from './tree';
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
    place?: 'toolbar' | 'menu' | 'node' | 'offer';
    /** An outline, 16 units square, that stands for the title. */
    icon?: string;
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

const NO_TEST =
    'A test calls one method on java, so it cannot repeat a search that the program starts. ' +
    'Click Explore above a method, and copy one of its solutions.';

const NODE_COMMANDS: Command[] = [
    onNode({
        key: 'w',
        title: 'Why did this fail?',
        help: 'Show the constraints that make this branch or subtree fail',
        debugs: true,
        applies: ({ item: { role, node } }) =>
            node.record.reason === 'inconsistent' ||
            (role !== 'more' && node.kind === 'choice' && hasFailed(node.totals)),
        run: async ({ view, browsing, item: { node } }) => {
            const at = { search: browsing.search.id, node: node.id };
            const answer: Answer =
                node.kind === 'choice'
                    ? { kind: 'why', why: await view.ask('muli/why', at) }
                    : { kind: 'conflict', node, conflict: (await view.ask('muli/explain', at)).conflict };
            if (browsing.selected === node) browsing.answer = answer;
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
        applies: ({ item }) => item.node.kind === 'unevaluated' && !item.node.isOutdated,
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
        key: 't',
        title: 'Copy as test',
        help: 'Copy a JUnit test with the inputs and the outcome of this solution',
        applies: ({ view, item: { node } }) =>
            view.launched !== undefined && (node.kind === 'value' || node.kind === 'exception'),
        run: ({ view, browsing, item: { node } }) => {
            if (view.launched !== 'region' || browsing.search.start.parent) return Promise.reject(new Error(NO_TEST));
            const steps = node.pathUp().slice(0, -1).reverse();
            view.host.copyAsTest?.(steps.map(({ record }) => record.index).join('.'));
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
            view.stage.stopFollowing();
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
            view.stage.stopFollowing();
        },
    }),
];

/** Without a stopped debugger to ask, the program has to run again. */
const WHY_NO_SOLUTION: Command = {
    key: 'W',
    place: 'offer',
    title: 'Why is there no solution?',
    help: 'Show the constraints that leave the search no solution. Without the debugger, the program runs again',
    applies: ({ view, browsing: { search, answer } }) => {
        if (!search.end || search.solutionCount > 0 || (answer?.kind === 'why' && answer.why === search.why))
            return false;
        const canRepeat = view.launched !== undefined && view.state === 'ended' && search.end.reason === 'exhausted';
        return search.why !== undefined || view.state === 'stopped' || canRepeat;
    },
    run: async ({ view, browsing }) => {
        const { search } = browsing;
        view.showPane('tree');
        if (!search.why && view.state !== 'stopped') return view.host.repeatWithWhy?.();
        search.why ??= await view.ask('muli/why', { search: search.id, node: search.root?.id ?? 0 });
        browsing.select(undefined);
        browsing.answer = { kind: 'why', why: search.why };
    },
};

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
    WHY_NO_SOLUTION,
    { key: 'd', help: 'Show or hide the details, in a narrow window', run: ({ view }) => view.details.toggle() },
    { key: '1', help: 'Show the tree', run: ({ view }) => view.showPane('tree') },
    { key: '2', help: 'Show the solutions', run: ({ view }) => view.showPane('solutions') },
    { key: '3', help: 'Show the profile', run: ({ view }) => view.showPane('profile') },
    {
        key: 'n',
        place: 'toolbar',
        icon: 'M1.5 4L7 8L1.5 12ZM11.5 4.5L15 8L11.5 11.5L8 8Z',
        title: 'Next solution',
        help: 'Run to the next solution',
        debugs: true,
        applies: ({ browsing: { search } }) => (search.stats?.unevaluated ?? 0) > 0,
        run: async ({ view, browsing: { search } }) => {
            view.stage.follow();
            await view.host.request('muli/explore', {
                search: search.id,
                node: search.root?.id ?? 0,
                until: 'solution',
            });
        },
    },
    {
        key: '/',
        place: 'toolbar',
        icon: 'M2 6.5a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0M10 10L14.5 14.5',
        title: 'Find',
        help: 'Find nodes by line, constraint or value',
        run: ({ view }) => view.find(),
    },
    {
        key: 'f',
        place: 'toolbar',
        icon: 'M2 6V2H6M10 2H14V6M14 10V14H10M6 14H2V10',
        title: 'Fit',
        help: 'Fit the drawing into the window',
        run: ({ view }) => view.stage.fit(),
    },
    {
        key: 'l',
        place: 'toolbar',
        icon: 'M4 8a4 4 0 1 0 8 0a4 4 0 1 0-8 0M8 1V5M8 11V15M1 8H5M11 8H15',
        title: 'Follow',
        help: 'Keep the current node in view',
        isOn: ({ view }) => view.stage.isFollowing,
        run: ({ view }) => (view.stage.isFollowing ? view.stage.stopFollowing() : view.stage.follow()),
    },
    { key: '+', help: 'Zoom in', run: ({ view }) => view.stage.zoomBy(1.3) },
    { key: '-', help: 'Zoom out', run: ({ view }) => view.stage.zoomBy(1 / 1.3) },
    {
        key: '[',
        place: 'menu',
        title: 'Fewer nodes',
        help: 'Draw fewer nodes',
        run: ({ view }) => view.stage.changeDetail(-1),
    },
    {
        key: ']',
        place: 'menu',
        title: 'More nodes',
        help: 'Draw more nodes',
        run: ({ view }) => view.stage.changeDetail(1),
    },
    {
        key: 'a',
        place: 'menu',
        title: 'Fold guards and failures',
        help: 'Fold chains of guards and collapse failed subtrees',
        isOn: ({ view }) => view.stage.isFolding,
        run: ({ view }) => {
            view.stage.isFolding = !view.stage.isFolding;
        },
    },
    {
        key: 's',
        place: 'menu',
        title: 'Export as SVG',
        help: 'Export the drawing as SVG',
        run: ({ view }) => view.export(),
    },
    { key: '?', place: 'menu', title: 'Keys', help: 'Show the keys', run: ({ view }) => view.toggleHelp() },
];

const KEY_NAMES: Record<string, string> = {
    ' ': 'Space',
    ArrowUp: '↑',
    ArrowDown: '↓',
    ArrowLeft: '←',
    ArrowRight: '→',
    Escape: 'Esc',
    W: 'Shift+W',
    X: 'Shift+X',
};

export const keyName = ({ key }: Command): string => KEY_NAMES[key] ?? key;

/** Whether the command makes sense here, although the program may have to stop first. */
export const isOffered = (command: Command, context: Context): boolean =>
    (!command.debugs || context.view.canRequest) && (command.applies?.(context) ?? true);

export const isEnabled = (command: Command, context: Context): boolean =>
    isOffered(command, context) && (!command.debugs || context.view.state === 'stopped');
