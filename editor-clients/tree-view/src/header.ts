/** The one row of controls above the drawing, and below it whatever the user must know about the search. */
import { button, type Content, html, Slot } from './dom';
import type { Host } from './host';
import { placeLinks } from './links';
import type { ProgramState, Warning } from './protocol';
import { glyph } from './shapes';
import { number, printable, shortNumber, regionTitle } from './text';
import type { Search, Searches } from './tree';

/** A program may search in a loop, thousands of times. */
const MOST_SEARCHES_LISTED = 1000;

const PANES = { tree: 'Tree', solutions: 'Solutions', profile: 'Profile' };
export type Pane = keyof typeof PANES;

const STRATEGIES: Record<string, string> = {
    dfs: 'depth-first',
    bfs: 'breadth-first',
    iddfs: 'iterative deepening',
    coverage: 'coverage',
};

const ENDINGS: Record<string, string> = {
    limit: 'stopped at the solution limit',
    timeout: 'stopped at the time limit',
    depth: 'stopped at the depth limit',
    memory: 'stopped at the memory limit',
    cancelled: 'cancelled',
    abandoned: 'not read to its end',
    error: 'ended by an error',
};

function progressOf({ end }: Search, state: ProgramState): string {
    if (!end) return { running: 'searching', watching: 'searching', stopped: 'paused', ended: 'unfinished' }[state];
    if (end.reason === 'exhausted') return end.complete ? 'complete' : 'incomplete';
    return ENDINGS[end.reason] ?? end.reason;
}

function stateOf(search: Search, state: ProgramState): string {
    const cost = search.solutions.best?.outcome.cost;
    const best = cost === undefined ? '' : `, ${search.end?.complete ? 'optimum' : 'best'} ${number(cost)}`;
    return progressOf(search, state) + best;
}

function searchOption({ id, start: { region, parent } }: Search): HTMLOptionElement {
    const inside = parent ? ` (inside search ${parent.search})` : '';
    return html('option', { value: id }, `${id}: ${printable(regionTitle(region))}${inside}`);
}

export interface HeaderListener {
    onSearch: (id: number) => void;
    onStrategy: (strategy: string) => void;
    onPane: (pane: Pane) => void;
}

export class Header {
    private readonly searches = new Slot(html('select', { 'aria-label': 'Search' }));
    private readonly strategy = new Slot(html('select', { 'aria-label': 'Strategy' }));
    private readonly tabs = new Map<Pane, HTMLElement>();
    private readonly count = html('small');
    private readonly state = html('span', { class: 'state', role: 'status' });
    private readonly notices = new Slot(html('div', { class: 'notices', role: 'alert' }));
    private readonly opener = button(
        { title: 'More', 'aria-label': 'More', 'aria-expanded': 'false' },
        () => this.showMenu(this.menu.hidden),
        glyph('M2.5 8h1M7.5 8h1M12.5 8h1'),
    );
    readonly menu = html('div', { class: 'menu', hidden: '' });
    readonly element: HTMLElement;

    constructor(
        private readonly host: Host,
        listener: HeaderListener,
        toolbarButtons: HTMLElement,
        menuButtons: HTMLElement,
    ) {
        const [searches, strategy] = [this.searches.element, this.strategy.element];
        searches.addEventListener('change', () => listener.onSearch(Number(searches.value)));
        strategy.addEventListener('change', () => listener.onStrategy(strategy.value));
        for (const [pane, title] of Object.entries(PANES) as [Pane, string][])
            this.tabs.set(
                pane,
                button({ role: 'tab' }, () => listener.onPane(pane), title, pane === 'solutions' ? this.count : ''),
            );
        const tabs = html('div', { role: 'tablist' }, ...this.tabs.values());
        this.menu.append(menuButtons, strategy);
        const toolbar = html('div', { class: 'toolbar' }, tabs, searches, this.state, toolbarButtons, this.opener);
        this.element = html('header', {}, toolbar, this.menu, this.notices.element);
        const closeMenu = ({ target }: Event): void => {
            if (![this.menu, this.opener].some((part) => part.contains(target as Node))) this.showMenu(false);
        };
        document.addEventListener('pointerdown', closeMenu, { capture: true });
    }

    showMenu(isOpen: boolean): void {
        this.menu.hidden = !isOpen;
        this.opener.setAttribute('aria-expanded', String(isOpen));
    }

    showPane(shown: Pane): void {
        for (const [pane, tab] of this.tabs) tab.setAttribute('aria-selected', String(pane === shown));
    }

    show({ all }: Searches, search: Search | undefined, state: ProgramState, notices: (string | Warning)[]): void {
        this.searches.element.hidden = all.size < 2;
        this.strategy.element.hidden = !search;
        this.state.textContent = this.state.title = search ? stateOf(search, state) : '';
        this.count.textContent = search ? ` ${shortNumber(search.solutionCount)}` : '';
        this.notices.show(notices, () => notices.map((notice) => this.notice(notice)));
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

    private notice(notice: string | Warning): Content {
        if (typeof notice === 'string') return html('p', {}, printable(notice));
        return html('p', {}, placeLinks(this.host, notice), ' ', printable(notice.message));
    }
}
