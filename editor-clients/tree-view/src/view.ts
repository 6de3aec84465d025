/** The tree view. It takes search events, holds what the user chose, and redraws its parts from both. */
import { Browsing } from './browsing';
import { Buttons, keyTable } from './buttons';
import { Camera } from './camera';
import { type Command, COMMANDS, type Context, isEnabled } from './commands';
import { Details } from './details';
import { html, svg } from './dom';
import { Drawing } from './drawing';
import { exportSvg } from './export';
import { Header } from './header';
import type { Host } from './host';
import { boxOf, keyOf, layOut, type Placed, union } from './layout';
import type { Item } from './outline';
import { Overview } from './overview';
import type { ProgramState, SearchEvent, Solution } from './protocol';
import { SolutionList } from './solutions';
import { type Search, Searches, sizeOf, type TreeNode } from './tree';

/** The drawing gets one leaf for this many pixels of width, doubled or halved by each step of detail. */
const PIXELS_PER_LEAF = 80;
const DETAIL = { least: -2, most: 6 };
const SMALLEST_TREE_WITH_OVERVIEW = 500;
const REDRAW_MILLISECONDS = 100;
const RELOAD_MILLISECONDS = 1500;

export class TreeView {
    state: ProgramState = 'ended';
    isFollowing = true;
    isFolding = true;
    private detail = 0;
    private searches = new Searches();
    private browsings = new Map<Search, Browsing>();
    private browsing?: Browsing;
    /** The search that the user picked; without one, the view goes where the VM goes. */
    private picked?: Search;
    private warning?: string;
    private error?: string;
    private revealsSelection = false;
    private timer?: number;
    private pause = REDRAW_MILLISECONDS;
    private lastReload = 0;

    private readonly drawing = new Drawing();
    private readonly canvas = svg('svg', { class: 'canvas', role: 'tree', 'aria-label': 'Search tree', tabindex: 0 });
    private readonly camera = new Camera(this.canvas, this.drawing.element, () => this.movedByHand());
    private readonly placeholder = html('p', { class: 'placeholder' });
    private readonly help = html('div', { class: 'help', hidden: '' });
    private readonly buttons = (['search', 'view', 'node'] as const).map(
        (place) => new Buttons(place, (command) => this.press(command)),
    );
    private readonly overview = new Overview((node) => this.attempt(() => this.select(node)));
    private readonly solutions = new SolutionList((solution) => this.attempt(() => this.selectSolution(solution)));
    private readonly details: Details;
    readonly header: Header;

    constructor(
        readonly host: Host,
        container: HTMLElement,
    ) {
        const [searchButtons, viewButtons, nodeButtons] = this.buttons.map(({ element }) => element);
        const onSearch = (id: number): void => this.attempt(() => void (this.picked = this.searches.all.get(id)));
        const onStrategy = (strategy: string): void => this.attempt(() => this.setStrategy(strategy));
        this.header = new Header({ onSearch, onStrategy }, searchButtons, viewButtons);
        this.details = new Details(host, nodeButtons);
        this.canvas.append(this.drawing.element);
        const stage = html('div', { class: 'stage' }, this.canvas, this.placeholder, this.help);
        const aside = html('aside', {}, this.details.element, this.solutions.element);
        container.append(this.header.element, html('main', {}, stage, this.overview.element), aside);
        this.listen(stage);
    }

    get canRequest(): boolean {
        return this.state === 'running' || this.state === 'stopped';
    }

    /** Forgets the last program's searches. */
    reset(): void {
        this.searches = new Searches();
        this.browsings = new Map();
        this.browsing = this.picked = this.warning = this.error = undefined;
        this.isFollowing = true;
        this.drawing.clear();
        this.redrawSoon();
    }

    receive(events: SearchEvent[]): void {
        for (const event of events) this.searches.apply(event);
        if (performance.now() - this.lastReload > RELOAD_MILLISECONDS) this.invalidate();
        this.redrawSoon();
    }

    setState(state: ProgramState): void {
        this.state = state;
        if (state === 'stopped') {
            this.invalidate();
            if (this.searches.active?.current) this.picked = undefined;
        }
        this.redrawSoon();
    }

    warn(text: string): void {
        this.warning = text;
        this.redrawSoon();
    }

    selectItem(item: Item | undefined): Promise<void> | undefined {
        return item && this.select(item.node, item.role === 'more');
    }

    async select(node: TreeNode | undefined, selectsMore = false): Promise<void> {
        const { browsing } = this;
        if (!browsing || !node) return;
        browsing.select(node, selectsMore);
        this.revealsSelection = true;
        if (this.state === 'running' || this.state === 'watching') this.stopFollowing();
        if (node.location) this.host.reveal?.(node.location);
        const first = browsing.compareWith;
        if (!first || first === node) return;
        browsing.compareWith = undefined;
        const parameters = { search: browsing.search.id, node: first.id, other: node.id };
        const comparison = await this.host.request('muli/compare', parameters);
        if (browsing.selected === node) browsing.answer = { kind: 'comparison', node: first, other: node, comparison };
    }

    dismiss(): void {
        if (!this.help.hidden) this.toggleHelp();
        else if (this.browsing?.compareWith) this.browsing.compareWith = undefined;
        else this.browsing?.select(undefined);
    }

    follow(): void {
        this.isFollowing = true;
    }

    stopFollowing(): void {
        this.isFollowing = false;
    }

    fit(): void {
        const bounds = this.drawing.bounds();
        this.stopFollowing();
        if (bounds) this.camera.fit(bounds);
    }

    zoomBy(factor: number): void {
        this.stopFollowing();
        this.camera.zoomBy(factor);
    }

    changeDetail(steps: number): void {
        this.detail = Math.max(DETAIL.least, Math.min(DETAIL.most, this.detail + steps));
    }

    toggleHelp(): void {
        this.help.replaceChildren(keyTable(this.canRequest));
        this.help.hidden = !this.help.hidden;
    }

    export(): void {
        const bounds = this.drawing.bounds();
        if (!bounds || !this.browsing) return;
        this.drawing.settle();
        const name = this.browsing.search.start.region.replace(/[^\p{L}\p{N}.]+/gu, '-');
        this.host.save(`${name}.svg`, exportSvg(this.drawing.element, bounds));
    }

    private listen(stage: HTMLElement): void {
        const runKey = (key: string): void =>
            COMMANDS.filter((command) => command.key === key).forEach((command) => this.run(command));
        this.canvas.addEventListener('click', ({ target, detail }) => {
            this.canvas.focus();
            // The first click of a double click has selected the item, and may have moved it away.
            if (detail < 2) this.attempt(() => this.selectItem(this.drawing.itemAt(target)));
            if (detail < 2 && (target as Element).matches('.badge')) runKey('u');
        });
        this.canvas.addEventListener('dblclick', ({ target }) => {
            const item = this.drawing.itemAt(target);
            if (item && item === this.browsing?.selectedItem) runKey((target as Element).closest('.chain') ? 'u' : ' ');
        });
        document.addEventListener('keydown', (event) => {
            const { target, ctrlKey, metaKey, altKey } = event;
            const key = event.key === '=' ? '+' : event.key;
            const isForControl =
                target instanceof HTMLSelectElement || (target instanceof HTMLButtonElement && key === ' ');
            // AltGr, which some keyboards need for brackets, arrives as Ctrl and Alt together.
            if (isForControl || metaKey || ctrlKey !== altKey || !COMMANDS.some((command) => command.key === key))
                return;
            event.preventDefault();
            runKey(key);
        });
        new ResizeObserver(() => this.redrawSoon()).observe(stage);
    }

    private get context(): Context | undefined {
        return this.browsing && { view: this, browsing: this.browsing, item: this.browsing.selectedItem };
    }

    private press(command: Command): void {
        this.run(command);
        // A button that has just been disabled or hidden would take the keyboard's focus with it.
        if (command.place !== 'view') this.canvas.focus();
    }

    private run(command: Command): void {
        const { context } = this;
        if (context && isEnabled(command, context)) this.attempt(() => command.run(context));
    }

    /** Does what the user asked for, redraws at once and again when it is done, and shows why if it fails. */
    private attempt(action: () => void | Promise<void>): void {
        this.error = undefined;
        const pending = action();
        this.redraw();
        pending?.then(
            () => this.redraw(),
            (error: Error) => this.fail(error),
        );
    }

    private fail(error: Error): void {
        this.error = error.message;
        this.redrawSoon();
    }

    private movedByHand(): void {
        if (!this.isFollowing) return;
        this.stopFollowing();
        this.redrawSoon();
    }

    private async setStrategy(strategy: string): Promise<void> {
        const search = this.browsing?.search;
        if (!search) return;
        await this.host.request('muli/setStrategy', { search: search.id, strategy });
        search.strategy = strategy;
    }

    private async selectSolution({ node: id, path }: Solution): Promise<void> {
        const { browsing } = this;
        if (!browsing) return;
        let node = browsing.search.nodes.get(id);
        if (!node && this.canRequest) node = await browsing.loader.descend(path.split('.').map(Number));
        if (!node) throw new Error(`Node ${id} is not part of the tree that was kept.`);
        await this.select(node);
    }

    private invalidate(): void {
        this.lastReload = performance.now();
        for (const { loader } of this.browsings.values()) loader.invalidate();
    }

    /** However fast events come, redrawing takes at most a quarter of the time. */
    private redrawSoon(): void {
        this.timer ??= window.setTimeout(() => this.redraw(), this.pause);
    }

    private redraw(): void {
        const start = performance.now();
        clearTimeout(this.timer);
        this.timer = undefined;
        const browsing = this.chooseSearch();
        const search = browsing?.search;
        const root = search?.root;
        this.placeholder.textContent = root
            ? ''
            : this.state === 'ended'
              ? 'No search has run.'
              : 'Waiting for a search to begin…';
        this.header.show(this.searches, search, this.state, this.notices());
        this.overview.show(
            root && sizeOf(root.totals) >= SMALLEST_TREE_WITH_OVERVIEW ? root : undefined,
            browsing?.selected,
        );
        if (browsing) this.drawTree(browsing);
        this.details.show(browsing);
        this.solutions.show(search, browsing?.selected?.id);
        for (const buttons of this.buttons) buttons.update(this.context);
        this.pause = Math.max(REDRAW_MILLISECONDS, 3 * (performance.now() - start));
        if (browsing && search?.truncated && this.canRequest) this.load(browsing);
    }

    private load(browsing: Browsing): void {
        browsing.loader.complete(browsing.items).then(
            (hasAsked) => {
                if (!hasAsked) return;
                // Ask on for what is drawn now, without waiting for the next redraw.
                this.redrawSoon();
                if (browsing === this.browsing && this.canRequest) this.load(browsing);
            },
            (error: Error) => this.fail(error),
        );
    }

    private chooseSearch(): Browsing | undefined {
        const search = this.picked ?? this.searches.active;
        if (!search || search === this.browsing?.search) return this.browsing;
        this.browsing = this.browsings.get(search) ?? new Browsing(search, this.host.request);
        this.browsings.set(search, this.browsing);
        this.drawing.clear();
        this.follow();
        return this.browsing;
    }

    private notices(): string[] {
        const search = this.browsing?.search;
        const isPartial = search?.truncated && !this.canRequest;
        const partial = 'Only part of this tree was sent. Debug the search to browse all of it, or raise streamLimit.';
        return [this.error, this.warning, search?.end?.message, isPartial ? partial : undefined].filter(
            (notice): notice is string => Boolean(notice),
        );
    }

    private drawTree(browsing: Browsing): void {
        const { search } = browsing;
        const budget = Math.max(8, Math.round(this.camera.width / PIXELS_PER_LEAF)) * 2 ** this.detail;
        const hasMoved = (this.state === 'stopped' || search.end !== undefined) && browsing.stop();
        if (hasMoved && this.isFollowing && search.current && !browsing.compareWith) browsing.select(search.current);
        browsing.update({ budget, foldGuards: this.isFolding, collapseFailed: this.isFolding });
        if (browsing.items.length === 0) return;
        const layout = layOut(browsing.items, this.camera, browsing.conflict);
        const selected = browsing.selectedItem;
        const current = browsing.itemHolding(search.current);
        this.anchor(layout, selected);
        this.drawing.show(layout, search.start.region, {
            selected,
            current,
            compared: browsing.itemHolding(browsing.compared),
        });
        this.canvas.setAttribute('aria-activedescendant', selected ? `node-${keyOf(selected)}` : '');
        this.aim(layout, selected, current);
    }

    /** Shifts a new layout so that the selected item, or else the top, stays where it was. */
    private anchor(layout: Placed[], selected: Item | undefined): void {
        const fixed = this.isFollowing ? undefined : layout.find(({ item }) => item === selected);
        const before = fixed && this.drawing.placeOf(fixed.key);
        const origin = this.drawing.origin();
        const [x, y] = before ? [before.x - fixed.x, before.y - fixed.y] : [origin.x, origin.y];
        for (const placed of layout) Object.assign(placed, { x: placed.x + x, y: placed.y + y });
    }

    private aim(layout: Placed[], selected: Item | undefined, current: Item | undefined): void {
        const boxAround = (focus: Item) =>
            union(layout.filter(({ item }) => item === focus || item.parent === focus).map(boxOf));
        const bounds = this.drawing.bounds();
        const isMoving = this.state === 'running' || this.state === 'watching';
        const focus = isMoving ? current : (selected ?? current);
        if (this.isFollowing && bounds) {
            if (focus) this.camera.follow(bounds, boxAround(focus));
            else this.camera.fit(bounds);
        } else if (this.revealsSelection && selected) {
            this.camera.reveal(boxOf(layout.find(({ item }) => item === selected)!));
        }
        this.revealsSelection = false;
    }
}
