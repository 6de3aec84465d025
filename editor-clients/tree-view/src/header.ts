/** The bars above the drawing: which search, its strategy and state, and a legend that counts each kind of node. */
import { type Content, html, Slot } from './dom';
import type { Look } from './labels';
import type { ProgramState, Stats } from './protocol';
import { icon } from './shapes';
import { number, plural, printable } from './text';
import type { Search, Searches } from './tree';

/** A program may search in a loop, thousands of times. */
const MOST_SEARCHES_LISTED = 1000;

const STRATEGIES: Record<string, string> = { dfs: 'depth-first', bfs: 'breadth-first', iddfs: 'iterative deepening' };

const ENDINGS: Record<string, string> = {
    limit: 'stopped at the solution limit',
    timeout: 'stopped at the time limit',
    depth: 'stopped at the depth limit',
    memory: 'stopped at the memory limit',
    cancelled: 'cancelled',
    abandoned: 'not read to its end',
    error: 'ended by an error',
};

function stateOf({ end }: Search, state: ProgramState): string {
    if (!end) return { running: 'searching', watching: 'searching', stopped: 'paused', ended: 'unfinished' }[state];
    if (end.reason === 'exhausted') return end.complete ? 'complete' : 'incomplete';
    return ENDINGS[end.reason] ?? end.reason;
}

function effort(stats: Stats): string {
    const seconds = stats.milliseconds / 1000;
    const time = seconds < 1 ? `${Math.round(stats.milliseconds)} ms` : `${seconds.toFixed(1)} s`;
    const z3 = stats.solverCalls > 0 ? ` · ${plural(stats.solverCalls, 'Z3 call')}` : '';
    return `depth ${number(stats.maxDepth)} · ${time}${z3}`;
}

function legend(stats: Stats): Content[] {
    const entry = (looks: Look[], text: string, title: string): HTMLElement =>
        html('span', { title }, ...looks.map(icon), text);
    return [
        entry(['choice'], plural(stats.choices, 'choice'), 'The program branches on a free variable'),
        entry(['value'], plural(stats.values, 'value'), 'The region returned: a solution'),
        stats.exceptions > 0
            ? entry(['exception'], plural(stats.exceptions, 'exception'), 'The region threw: a solution too')
            : '',
        entry(
            ['fail', 'inconsistent'],
            `${number(stats.fails)} failed or impossible`,
            'Filled: Muli.fail(). Crossed: the constraints contradict each other',
        ),
        stats.undecided > 0
            ? entry(['undecided'], `${number(stats.undecided)} undecided`, 'The solver ran out of time')
            : '',
        entry(['unevaluated'], `${number(stats.unevaluated)} unevaluated`, 'Not tried yet'),
        entry(
            ['subtree-solved', 'subtree-failed', 'subtree-open'],
            'subtrees',
            'Collapsed: with solutions, failed, unfinished. Double-click to expand',
        ),
    ];
}

function searchOption({ id, start: { region, parent } }: Search): HTMLOptionElement {
    const inside = parent ? ` (inside search ${parent.search})` : '';
    return html('option', { value: id }, `${id}: ${printable(region)}${inside}`);
}

export interface HeaderListener {
    onSearch: (id: number) => void;
    onStrategy: (strategy: string) => void;
}

export class Header {
    private readonly searches = new Slot(html('select', { 'aria-label': 'Search' }));
    private readonly strategy = new Slot(html('select', { 'aria-label': 'Strategy' }));
    private readonly state = html('span', { class: 'state', role: 'status' });
    private readonly effort = html('span', { class: 'effort note' });
    private readonly legend = new Slot(html('div', { class: 'legend' }));
    private readonly notices = new Slot(html('div', { class: 'notices', role: 'alert' }));
    readonly toolbar: HTMLElement;
    readonly element: HTMLElement;

    constructor(listener: HeaderListener, searchButtons: HTMLElement, viewButtons: HTMLElement) {
        const [searches, strategy] = [this.searches.element, this.strategy.element];
        searches.addEventListener('change', () => listener.onSearch(Number(searches.value)));
        strategy.addEventListener('change', () => listener.onStrategy(strategy.value));
        this.toolbar = html(
            'div',
            { class: 'toolbar' },
            searches,
            strategy,
            searchButtons,
            this.state,
            this.effort,
            viewButtons,
        );
        this.element = html('header', {}, this.toolbar, this.legend.element, this.notices.element);
    }

    show({ all }: Searches, search: Search | undefined, state: ProgramState, notices: string[]): void {
        this.searches.element.hidden = all.size < 2;
        this.strategy.element.hidden = !search;
        this.state.textContent = search ? stateOf(search, state) : '';
        this.effort.textContent = search?.stats ? effort(search.stats) : '';
        this.legend.show([search?.stats], () => (search?.stats ? legend(search.stats) : []));
        this.notices.show(notices, () => notices.map((text) => html('p', {}, printable(text))));
        if (!search) return;
        this.searches.show([all.size, search], () =>
            [...all.values()]
                .filter((other, index) => other === search || index >= all.size - MOST_SEARCHES_LISTED)
                .map(searchOption),
        );
        this.strategy.show([search.strategy], () =>
            Object.entries({ [search.strategy]: search.strategy, ...STRATEGIES })
                .sort()
                .map(([value, name]) => html('option', { value }, name)),
        );
        this.strategy.element.disabled = state !== 'stopped' || search.end?.reason === 'exhausted';
        for (const [{ element }, value] of [
            [this.searches, `${search.id}`],
            [this.strategy, search.strategy],
        ] as const) {
            if (element.value !== value) element.value = value;
        }
    }
}
