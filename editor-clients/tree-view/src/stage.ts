/** The drawing in its window: how much of the tree is drawn, and where the camera looks. */
import type { Browsing } from './browsing';
import { Camera, MARGIN, READABLE } from './camera';
import { html, svg } from './dom';
import { Drawing, TITLE_HEIGHT } from './drawing';
import { exportSvg } from './export';
import { boxOf, keyOf, layOut, type Placed, type Size, union } from './layout';
import { Folds, type Item, outline, type OutlineOptions } from './outline';
import { regionTitle } from './text';
import type { TreeNode } from './tree';

/** The drawing gets at most one leaf for this many pixels of width, doubled or halved by each step of detail. */
const PIXELS_PER_LEAF = 70;
/** How much of the window's height the bars around the drawing usually take. */
const BARS = { pixels: 82, share: 1 / 6 };
const DETAIL = { least: -4, most: 7 };

export class Stage {
    isFollowing = true;
    isFolding = true;
    /** Whether the next redraw brings the selected node into view. */
    revealsSelection = false;
    private detail = 0;
    private fitted?: { inputs: unknown[]; budget: number };

    readonly drawing = new Drawing();
    readonly canvas = svg(
        'svg',
        { class: 'canvas', role: 'tree', 'aria-label': 'Search tree', tabindex: 0 },
        this.drawing.element,
    );
    readonly placeholder = html('p', { class: 'placeholder' });
    readonly element = html('div', { class: 'stage' }, this.canvas, this.placeholder);
    private readonly camera: Camera;

    constructor(redrawSoon: () => void) {
        this.camera = new Camera(this.canvas, this.drawing.element, () => {
            if (this.isFollowing) redrawSoon();
            this.stopFollowing();
        });
        new ResizeObserver(redrawSoon).observe(this.element);
    }

    clear(): void {
        this.drawing.clear();
        this.follow();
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

    asSvg(): string | undefined {
        const bounds = this.drawing.bounds();
        this.drawing.settle();
        return bounds && exportSvg(this.drawing.element, bounds);
    }

    draw(browsing: Browsing, isMoving: boolean, found: ReadonlySet<number>): void {
        const { search } = browsing;
        if (!search.root) return;
        browsing.update(this.options(this.fittingBudget(search.root) * 2 ** this.detail));
        const layout = layOut(browsing.items, this.room, browsing.conflict);
        const selected = browsing.selectedItem;
        const current = browsing.itemHolding(search.current);
        const compared = browsing.itemHolding(browsing.compared);
        this.anchor(layout, selected);
        this.drawing.show(layout, regionTitle(search.start.region), { selected, current, compared, found });
        this.canvas.setAttribute('aria-activedescendant', selected ? `node-${keyOf(selected)}` : '');
        this.aim(layout, selected, isMoving ? current : (selected ?? current));
    }

    /** The room at the smallest readable scale. Its height follows the window's, so that the details move nothing. */
    private get room(): Size {
        const height = window.innerHeight - Math.max(BARS.pixels, BARS.share * window.innerHeight);
        return { width: (this.camera.width - 2 * MARGIN) / READABLE, height: (height - 2 * MARGIN) / READABLE };
    }

    private options(budget: number): Omit<OutlineOptions, 'pinned'> {
        return { budget, foldGuards: this.isFolding, collapseFailed: this.isFolding };
    }

    private fittingBudget(root: TreeNode): number {
        const { room } = this;
        const inputs = [root.totals, room.width, room.height, this.isFolding];
        if (!this.fitted?.inputs.every((input, index) => input === inputs[index]))
            this.fitted = { inputs, budget: this.largestBudget(root, room) };
        return this.fitted.budget;
    }

    /** As many leaves as fit the room, before the user opens or selects anything; or else as fit its width. */
    private largestBudget(root: TreeNode, room: Size): number {
        let wideEnough: number | undefined;
        for (let budget = Math.round(room.width / PIXELS_PER_LEAF); budget > 0; budget = Math.floor(0.8 * budget)) {
            const items = outline(root, new Folds(), { ...this.options(budget), pinned: [] });
            const { left, right, bottom } = union(layOut(items, room, new Set()).map(boxOf));
            if (right - left > room.width) continue;
            if (bottom + TITLE_HEIGHT <= room.height) return budget;
            wideEnough ??= budget;
        }
        return wideEnough ?? 1;
    }

    /** Shifts a new layout so that the selected item, or else the top, stays where it was. */
    private anchor(layout: Placed[], selected: Item | undefined): void {
        const fixed = this.isFollowing ? undefined : layout.find(({ item }) => item === selected);
        const before = fixed && this.drawing.placeOf(fixed.key);
        const origin = this.drawing.origin();
        const [x, y] = before ? [before.x - fixed.x, before.y - fixed.y] : [origin.x, origin.y];
        for (const placed of layout) Object.assign(placed, { x: placed.x + x, y: placed.y + y });
    }

    private aim(layout: Placed[], selected: Item | undefined, focus = layout[0].item): void {
        const bounds = this.drawing.bounds();
        if (this.isFollowing && bounds) {
            const near = layout.filter(({ item }) => item === focus || item.parent === focus);
            const own = near.find(({ item }) => item === focus)!;
            this.camera.follow(
                bounds,
                union(near.map(boxOf)),
                own.parent ? boxOf(own) : { ...boxOf(own), top: bounds.top },
            );
        } else if (this.revealsSelection && selected) {
            this.camera.reveal(boxOf(layout.find(({ item }) => item === selected)!));
        }
        this.revealsSelection = false;
    }
}
