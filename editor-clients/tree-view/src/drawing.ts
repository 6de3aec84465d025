/** Draws a layout as SVG, and moves each item smoothly from where it stood in the layout before. */
import { animates, Slot, svg } from './dom';
import {
    type Box,
    boxOf,
    CAPTION_GAP,
    CHARACTER_WIDTH,
    LINE_HEIGHT,
    type Placed,
    type Point,
    RADIUS,
    TEXT_GAP,
    union,
} from './layout';
import type { Item } from './outline';
import { shape } from './shapes';
import { columnsOf, shorten } from './text';
import { solutionsIn } from './tree';

const MOVE_MILLISECONDS = 220;
/** With more items than this, moving them would cost more frames than it is worth. */
const MOST_ITEMS_MOVED = 400;
const CORNER = 7;
export const TITLE_HEIGHT = 22;

export interface Marks {
    selected?: Item;
    compared?: Item;
    /** The item that the VM is at, or inside. */
    current?: Item;
    /** The ids of the nodes that match what is being looked for. */
    found?: ReadonlySet<number>;
}

function edgeText({ label, edgeWidth, edgeHeight }: Placed): SVGElement[] {
    if (edgeHeight === 0) return [];
    const top = -TEXT_GAP - edgeHeight;
    const box = { x: -edgeWidth / 2, y: top, width: edgeWidth, height: edgeHeight, rx: 4 };
    const lines = label.badge ? [{ text: label.badge, style: 'badge' }, ...label.edge] : label.edge;
    const baseline = top + (label.badge ? 15 : 11);
    const texts = lines.map(({ text, style }, index) =>
        svg('text', { y: baseline + index * LINE_HEIGHT, class: style ?? '' }, text),
    );
    return [svg('g', { class: label.badge ? 'label chain' : 'label' }, svg('rect', box), ...texts)];
}

function column(placed: Placed): SVGElement[] {
    const { label } = placed;
    const caption = label.caption.map((text, index) =>
        svg('text', { class: `caption ${label.look}`, y: RADIUS + CAPTION_GAP + (index + 1) * LINE_HEIGHT }, text),
    );
    const mark = svg('g', { class: 'mark' }, svg('circle', { class: 'halo', r: 15 }), shape(label.look));
    return [svg('title', {}, label.tooltip), ...edgeText(placed), mark, ...caption];
}

/** Down from the parent, sideways, and down to the child. */
function elbow(from: Point, to: Point, rise: number): string {
    const turn = Math.max(from.y, to.y - rise);
    const corner = Math.min(CORNER, Math.abs(to.x - from.x) / 2);
    const side = Math.sign(to.x - from.x) * corner;
    return (
        `M${from.x} ${from.y}V${turn - corner}q0 ${corner} ${side} ${corner}` +
        `H${to.x - side}q${side} 0 ${side} ${corner}V${to.y}`
    );
}

const leadsToSolution = ({ role, node }: Item): boolean => role !== 'more' && solutionsIn(node.totals) > 0;

class Sprite {
    readonly column = new Slot(svg('g', { role: 'treeitem' }));
    readonly edge = svg('path');
    from: Point;

    constructor(
        public placed: Placed,
        public at: Point,
    ) {
        this.from = at;
    }

    dress(placed: Placed, marks: Marks, onPath: boolean): void {
        const { item, label, key } = (this.placed = placed);
        const { element } = this.column;
        this.from = this.at;
        this.column.show([JSON.stringify(label)], () => column(placed));
        const states = (['selected', 'compared', 'current'] as const).filter((mark) => marks[mark] === item);
        const isFound = item.role !== 'more' && marks.found?.has(item.node.id);
        element.id = `node-${key}`;
        element.setAttribute('class', ['item', ...states, ...(isFound ? ['found'] : [])].join(' '));
        element.setAttribute('aria-label', label.tooltip);
        element.setAttribute('aria-level', String(item.node.record.depth + 1));
        element.setAttribute('aria-selected', String(marks.selected === item));
        if (item.node.kind === 'choice') element.setAttribute('aria-expanded', String(item.role === 'node'));
        const leadsTo = leadsToSolution(item) ? 'solution' : label.look;
        this.edge.setAttribute('class', `edge to-${leadsTo}${onPath ? ' on-path' : ''}`);
    }
}

export class Drawing {
    private readonly edges = svg('g');
    /** Siblings share the top of their edges, where the more important one must lie above. */
    private readonly solutionEdges = svg('g');
    private readonly pathEdges = svg('g');
    private readonly columns = svg('g');
    private readonly title = svg('text', { class: 'region', y: -7 });
    readonly element = svg('g', {}, this.edges, this.solutionEdges, this.pathEdges, this.title, this.columns);
    private sprites = new Map<string, Sprite>();
    private frame = 0;

    clear(): void {
        this.show([], '', {});
    }

    /** Shows the items, which come top first. */
    show(layout: Placed[], title: string, marks: Marks): void {
        const path = new Set<Item>();
        for (let item = marks.current; item; item = item.parent) path.add(item);
        const before = this.sprites;
        this.sprites = new Map();
        for (const placed of layout) {
            const start = (placed.parent && this.sprites.get(placed.parent.key)?.at) ?? placed;
            const sprite = before.get(placed.key) ?? new Sprite(placed, { x: start.x, y: start.y });
            if (!before.delete(placed.key)) this.columns.append(sprite.column.element);
            const below = leadsToSolution(placed.item) ? this.solutionEdges : this.edges;
            const layer = path.has(placed.item) ? this.pathEdges : below;
            if (sprite.edge.parentNode !== layer) layer.append(sprite.edge);
            sprite.dress(placed, marks, path.has(placed.item));
            this.sprites.set(placed.key, sprite);
        }
        for (const gone of before.values()) {
            gone.column.element.remove();
            gone.edge.remove();
        }
        this.title.textContent = shorten(title, 60);
        this.startMoving();
    }

    /** Where the item with this key stands, once it has finished moving. */
    placeOf(key: string): Placed | undefined {
        return this.sprites.get(key)?.placed;
    }

    itemAt(target: EventTarget | null): Item | undefined {
        const element = target instanceof Element ? target.closest('.item') : null;
        return element ? this.placeOf(element.id.slice('node-'.length))?.item : undefined;
    }

    /** Where the edge into the top item starts. */
    origin(): Point {
        const [top] = this.sprites.values();
        return top ? { x: top.placed.x, y: top.placed.y - top.placed.rise } : { x: 0, y: 0 };
    }

    bounds(): Box | undefined {
        const layout = [...this.sprites.values()].map(({ placed }) => placed);
        if (layout.length === 0) return undefined;
        const { x, y } = this.origin();
        const half = (columnsOf(this.title.textContent ?? '') * CHARACTER_WIDTH * 1.1) / 2;
        return union([{ left: x - half, right: x + half, top: y - TITLE_HEIGHT, bottom: y }, ...layout.map(boxOf)]);
    }

    /** Puts everything where it is going. */
    settle(): void {
        cancelAnimationFrame(this.frame);
        this.moveTo(1);
    }

    private startMoving(): void {
        cancelAnimationFrame(this.frame);
        const still = [...this.sprites.values()].every(({ at, placed }) => at.x === placed.x && at.y === placed.y);
        if (still || !animates() || this.sprites.size > MOST_ITEMS_MOVED) return this.settle();
        const start = performance.now();
        const step = (): void => {
            const time = Math.min(1, (performance.now() - start) / MOVE_MILLISECONDS);
            this.moveTo(1 - (1 - time) ** 3);
            if (time < 1) this.frame = requestAnimationFrame(step);
        };
        step();
    }

    private moveTo(progress: number): void {
        const between = (from: number, to: number): number => (progress === 1 ? to : from + (to - from) * progress);
        for (const sprite of this.sprites.values()) {
            const { from, placed } = sprite;
            const at = (sprite.at = { x: between(from.x, placed.x), y: between(from.y, placed.y) });
            const above = (placed.parent && this.sprites.get(placed.parent.key)?.at) ?? {
                x: at.x,
                y: at.y - placed.rise,
            };
            sprite.column.element.setAttribute('transform', `translate(${at.x} ${at.y})`);
            sprite.edge.setAttribute('d', elbow(above, at, placed.rise));
            if (!placed.parent) this.title.setAttribute('transform', `translate(${above.x} ${above.y})`);
        }
    }
}
