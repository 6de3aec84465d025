/** The tree view. It takes search events, holds what the user chose, and redraws its parts from both. */
import { Browsing } from './browsing';
import { Buttons, keyTable } from './buttons';
import { type Command, COMMANDS, type Context, isEnabled } from './commands';
import { Details } from './details';
import { html } from './dom';
import { findNodes, type Target } from './find';
import { FindBar } from './find-bar';
import { Header, type Pane } from './header';
import type { Host, Request } from './host';
import { Legend } from './legend';
import type { Item } from './outline';
import { Overview } from './overview';
import { ProfilePane } from './profile-pane';
import type { Launched, ProgramState, SearchEvent, Warning } from './protocol';
import { SolutionsPane } from './solutions-pane';
import { Stage } from './stage';
import { type Search, Searches, sizeOf, type TreeNode } from './tree';

const SMALLEST_TREE_WITH_OVERVIEW = 500;
const REDRAW_MILLISECONDS = 100;
const RELOAD_MILLISECONDS = 1500;
const MOST_WARNINGS = 20;

export class TreeView {
    state: ProgramState = 'ended';
    launched?: Launched;
    private searches = new Searches();
    private browsings = new Map<Search, Browsing>();
    private browsing?: Browsing;
    /** The search that the user picked; without one, the view goes where the VM goes. */
    private picked?: Search;
    private pane: Pane = 'tree';
    private isProfileFresh = false;
    private questions = 0;
    private warning?: string;
    private error?: string;
    private timer?: number;
    private pause = REDRAW_MILLISECONDS;
    private lastReload = 0;

    readonly stage = new Stage(() => this.redrawSoon());
    private readonly help = html('div', { class: 'help', hidden: '' });
    private readonly buttons = (['toolbar', 'menu', 'node', 'offer'] as const).map(
        (place) => new Buttons(place, (command) => this.press(command)),
    );
    private readonly overview = new Overview((node) => this.attempt(() => this.select(node)));
    private readonly legend = new Legend();
    private readonly solutions = new SolutionsPane(
        (solution) => this.attempt(() => this.selectTarget({ id: solution.outcome.node, path: () => solution.path })),
        (search, format) => this.host.exportSolutions(this.fileName(format), search.id, format),
    );
    private readonly findBar = new FindBar({
        find: (query) => findNodes(this.browsing!.search, query, this.canRequest ? this.host.request : undefined),
        go: (target) => this.selectTarget(target),
        attempt: (action) => this.attempt(action),
        onClose: () => this.stage.canvas.focus(),
    });
    private readonly profile: ProfilePane;
    readonly details: Details;
    readonly header: Header;

    constructor(
        readonly host: Host,
        private readonly container: HTMLElement,
    ) {
        const [toolbarButtons, menuButtons, nodeButtons, offer] = this.buttons.map(({ element }) => element);
        const listener = {
            onSearch: (id: number) => this.attempt(() => void (this.picked = this.searches.all.get(id))),
            onStrategy: (strategy: string) => this.attempt(() => this.setStrategy(strategy)),
            onPane: (pane: Pane) => this.attempt(() => this.showPane(pane)),
        };
        this.header = new Header(host, listener, toolbarButtons, menuButtons);
        this.details = new Details(host, nodeButtons, () => this.attempt(() => this.dismiss()));
        this.profile = new ProfilePane(host);
        offer.classList.add('offer');
        this.stage.element.append(this.help);
        const main = html('main', {}, this.findBar.element, this.stage.element, this.overview.element);
        const panes = [this.solutions.element, this.profile.element, offer, this.details.element];
        container.append(this.header.element, main, ...panes, this.legend.element);
        this.showPane('tree');
        this.listen();
    }

    get canRequest(): boolean {
        return this.state === 'running' || this.state === 'stopped';
    }

    /** Forgets the last program's searches. */
    reset(launched: Launched | undefined): void {
        this.launched = launched;
        this.searches = new Searches();
        this.browsings = new Map();
        this.browsing = this.picked = this.warning = this.error = undefined;
        this.questions = 0;
        this.stage.clear();
        this.findBar.element.hidden = true;
        this.redrawSoon();
    }

    receive(events: SearchEvent[]): void {
        for (const event of events) this.searches.apply(event);
        if (performance.now() - this.lastReload > RELOAD_MILLISECONDS) this.invalidate();
        this.redrawSoon();
    }

    setState(state: ProgramState): void {
        this.state = state;
        if (!this.isMoving) for (const { search } of this.browsings.values()) search.settle();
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

    /** A request that may take a while, which the view says meanwhile. */
    readonly ask: Request = (command, parameters) => {
        this.questions++;
        return this.host.request(command, parameters).finally(() => this.questions--);
    };

    selectItem(item: Item | undefined): Promise<void> | undefined {
        return item && this.select(item.node, item.role === 'more');
    }

    async select(node: TreeNode | undefined, selectsMore = false): Promise<void> {
        const { browsing } = this;
        if (!browsing || !node) return;
        browsing.select(node, selectsMore);
        this.stage.revealsSelection = true;
        if (this.isMoving) this.stage.stopFollowing();
        if (node.place.location) this.host.reveal?.(node.place.location, node.place.callers);
        const first = browsing.compareWith;
        if (!first || first === node) return;
        browsing.compareWith = undefined;
        const comparison = await this.ask('muli/compare', {
            search: browsing.search.id,
            node: first.id,
            other: node.id,
        });
        if (browsing.selected === node) browsing.answer = { kind: 'comparison', node: first, other: node, comparison };
    }

    /** Takes back the last thing that was opened. */
    dismiss(): void {
        const { browsing } = this;
        if (!this.header.menu.hidden) this.header.showMenu(false);
        else if (!this.help.hidden) this.toggleHelp();
        else if (browsing?.compareWith) browsing.compareWith = undefined;
        else if (browsing?.answer) browsing.answer = undefined;
        else if (!this.findBar.element.hidden) this.findBar.close();
        else browsing?.select(undefined);
    }

    showPane(pane: Pane): void {
        this.container.dataset.pane = this.pane = pane;
        this.header.showPane(pane);
        this.stage.revealsSelection = true;
    }

    find(): void {
        this.showPane('tree');
        this.findBar.open();
    }

    toggleHelp(): void {
        this.showPane('tree');
        this.header.showMenu(false);
        this.help.replaceChildren(keyTable(this.canRequest));
        this.help.hidden = !this.help.hidden;
    }

    export(): void {
        const image = this.stage.asSvg();
        this.header.showMenu(false);
        if (image) this.host.save(this.fileName('svg'), image);
    }

    private get isMoving(): boolean {
        return this.state === 'running' || this.state === 'watching';
    }

    private fileName(suffix: string): string {
        return `${this.browsing?.search.start.region.replace(/[^\p{L}\p{N}.]+/gu, '-')}.${suffix}`;
    }

    private listen(): void {
        const { canvas, drawing } = this.stage;
        const runKey = (key: string): void =>
            COMMANDS.filter((command) => command.key === key).forEach((command) => this.run(command));
        canvas.addEventListener('click', ({ target, detail }) => {
            canvas.focus();
            // The first click of a double click has selected the item, and may have moved it away.
            if (detail < 2) this.attempt(() => this.selectItem(drawing.itemAt(target)));
            if (detail < 2 && (target as Element).matches('.badge')) runKey('u');
        });
        canvas.addEventListener('dblclick', ({ target }) => {
            const item = drawing.itemAt(target);
            if (item && item === this.browsing?.selectedItem) runKey((target as Element).closest('.chain') ? 'u' : ' ');
        });
        document.addEventListener('keydown', (event) => {
            const key = this.keyOf(event);
            if (!COMMANDS.some((command) => command.key === key)) return;
            event.preventDefault();
            runKey(key);
        });
    }

    /** The key of the command that the event asks for, unless it is meant for a control or for the editor. */
    private keyOf({ target, key, ctrlKey, metaKey, altKey }: KeyboardEvent): string {
        if ((ctrlKey || metaKey) && !altKey && key === 'f') return '/';
        const isForControl =
            target instanceof HTMLSelectElement ||
            target instanceof HTMLInputElement ||
            (target instanceof HTMLButtonElement && key === ' ') ||
            (this.pane !== 'tree' && /^(Arrow|Home| )/.test(key));
        // AltGr, which some keyboards need for brackets, arrives as Ctrl and Alt together.
        if (isForControl || metaKey || ctrlKey !== altKey) return '';
        return key === '=' ? '+' : key;
    }

    private get context(): Context | undefined {
        return this.browsing && { view: this, browsing: this.browsing, item: this.browsing.selectedItem };
    }

    private press(command: Command): void {
        // A button that is about to be disabled or hidden would take the keyboard's focus with it.
        if (command.place !== 'menu') this.stage.canvas.focus();
        this.run(command);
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

    private async setStrategy(strategy: string): Promise<void> {
        const search = this.browsing?.search;
        this.header.showMenu(false);
        if (!search) return;
        await this.host.request('muli/setStrategy', { search: search.id, strategy });
        search.strategy = strategy;
    }

    private async selectTarget({ id, path }: Target): Promise<void> {
        const { browsing } = this;
        if (!browsing) return;
        let node = browsing.search.nodes.get(id);
        if ((!node || node.isOutdated) && path && this.canRequest) node = await browsing.loader.descend(path());
        if (!node) throw new Error(`Node ${id} is not part of the tree that was kept.`);
        await this.select(node);
    }

    private invalidate(): void {
        this.lastReload = performance.now();
        this.isProfileFresh = false;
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
        const absence = this.state === 'ended' ? 'No search has run.' : 'Waiting for a search to begin…';
        this.stage.placeholder.textContent = root ? '' : absence;
        this.header.show(this.searches, search, this.state, this.notices());
        this.legend.show(search);
        const isWhole = this.canRequest || root?.totals.unknown === 0;
        this.overview.show(
            root && isWhole && sizeOf(root.totals) >= SMALLEST_TREE_WITH_OVERVIEW ? root : undefined,
            browsing?.selected,
        );
        if (browsing) this.drawTree(browsing);
        this.details.show(browsing);
        this.solutions.show(search, browsing?.selected?.id);
        this.profile.show(this.searches.profile, this.state);
        for (const buttons of this.buttons) buttons.update(this.context);
        this.container.classList.toggle('busy', this.questions > 0);
        this.pause = Math.max(REDRAW_MILLISECONDS, 3 * (performance.now() - start));
        if (browsing && search?.truncated && this.canRequest) this.load(browsing);
        if (this.pane === 'profile' && this.canRequest && !this.isProfileFresh) this.loadProfile(this.searches);
    }

    private drawTree(browsing: Browsing): void {
        const { search } = browsing;
        const hasMoved = (this.state === 'stopped' || search.end !== undefined) && browsing.stop();
        if (hasMoved && this.stage.isFollowing && search.current && !browsing.compareWith)
            browsing.select(search.current);
        this.stage.draw(browsing, this.isMoving, this.findBar.found);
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

    private loadProfile(searches: Searches): void {
        this.isProfileFresh = true;
        this.host.request('muli/profile', {}).then(
            (profile) => {
                searches.profile = profile;
                this.redrawSoon();
            },
            (error: Error) => this.fail(error),
        );
    }

    private chooseSearch(): Browsing | undefined {
        const search = this.picked ?? this.searches.active;
        if (!search || search === this.browsing?.search) return this.browsing;
        this.browsing = this.browsings.get(search) ?? new Browsing(search, this.host.request);
        this.browsings.set(search, this.browsing);
        this.stage.clear();
        this.findBar.forget();
        return this.browsing;
    }

    private notices(): (string | Warning)[] {
        const search = this.browsing?.search;
        const warnings = this.searches.warnings
            .filter((each) => (each.search ?? search?.id) === search?.id)
            .slice(0, MOST_WARNINGS);
        const ending = warnings.length > 0 && search?.end?.reason === 'exhausted' ? undefined : search?.end?.message;
        const partial =
            search?.truncated && !this.canRequest && 'Only part of this tree was sent. Debug to browse all of it.';
        return [this.error, this.warning, ending, ...warnings, partial].flatMap((notice) => notice || []);
    }
}
