/** Places the outline's items with d3's tidy tree algorithm. An item is a column: the text of its edge, its shape, and
 * its caption. Columns are as wide as their text and levels as tall as their tallest column, so no texts overlap. */
import { hierarchy, tree } from 'd3-hierarchy';

import { type Label, labelOf, type Room } from './labels';
import type { Item } from './outline';
import { columnsOf } from './text';

/** The drawing's font is fixed-width, 12 px high. */
export const CHARACTER_WIDTH = 7.25;
export const LINE_HEIGHT = 15;
export const RADIUS = 9;
/** From the middle of a shape up to the bottom of its edge's text. */
export const TEXT_GAP = RADIUS + 7;
const COLUMN_GAP = 12;
const STEM = 12;
/** Columns of text in a drawing that is much wider than its window. */
const NARROW = 9;

export interface Point {
    x: number;
    y: number;
}

export interface Size {
    width: number;
    height: number;
}

export interface Box {
    left: number;
    top: number;
    right: number;
    bottom: number;
}

export interface Placed extends Point {
    item: Item;
    label: Label;
    parent?: Placed;
    /** The same in every layout that has this item. */
    key: string;
    edgeWidth: number;
    edgeHeight: number;
    width: number;
    /** How far above the shape the edge turns down from its parent's side. */
    rise: number;
}

export const keyOf = ({ role, node }: Item): string => (role === 'more' ? `${node.id}+` : `${node.id}`);

const widthOf = (lines: string[]): number => Math.max(0, ...lines.map(columnsOf)) * CHARACTER_WIDTH;
export const CAPTION_GAP = 4;
const drop = ({ label }: Placed): number =>
    RADIUS + label.caption.length * LINE_HEIGHT + (label.caption.length ? CAPTION_GAP : -4);

function measure(item: Item, label: Label): Placed {
    const lines = label.edge.map(({ text }) => text);
    if (label.badge) lines.push(label.badge);
    const edgeWidth = lines.length > 0 ? widthOf(lines) + (label.badge ? 14 : 6) : 0;
    const edgeHeight = lines.length * LINE_HEIGHT + (label.badge ? 8 : 0);
    const width = Math.max(edgeWidth, widthOf(label.caption), 3 * RADIUS);
    return { item, label, key: keyOf(item), x: 0, y: 0, edgeWidth, edgeHeight, width, rise: 0 };
}

/** The fewer leaves stand side by side, the more text each may have. */
function roomFor(items: Item[], view: Size): Room {
    const leaves = items.filter((item) => item.children.length === 0).length;
    const columns = Math.floor(view.width / CHARACTER_WIDTH / Math.sqrt(leaves)) - 10;
    const lines = Math.max(5, Math.min(19, Math.floor(view.height / LINE_HEIGHT) - 12));
    if (leaves <= 2) return { columns: Math.max(30, Math.min(64, columns)), lines };
    return leaves <= 8 ? { columns: Math.max(24, Math.min(44, columns)), lines: 5 } : { columns: 20, lines: 3 };
}

function stackLevels(levels: Placed[][]): void {
    let y = 0;
    for (const level of levels) {
        const rise = STEM + Math.max(...level.map((placed) => placed.edgeHeight)) + TEXT_GAP;
        for (const placed of level) Object.assign(placed, { y: y + rise, rise });
        y += rise + Math.max(...level.map(drop)) + STEM;
    }
}

function place(items: Item[], room: Room, conflict: ReadonlySet<number>): Placed[] {
    const places = new Map(items.map((item) => [item, measure(item, labelOf(item, room, conflict))]));
    const placeOf = (item: Item): Placed => places.get(item)!;
    const levels: Placed[][] = [];
    tree<Item>()
        .nodeSize([1, 1])
        .separation((a, b) => (placeOf(a.data).width + placeOf(b.data).width) / 2 + COLUMN_GAP)(hierarchy(items[0]))
        .each(({ data, x, depth }) => {
            const placed = Object.assign(placeOf(data), { x, parent: data.parent && placeOf(data.parent) });
            (levels[depth] ??= []).push(placed);
        });
    stackLevels(levels);
    return [...places.values()];
}

/** Lays out the items, which come top first. The top stands at x = 0, and its edge starts at the origin. Where that
 * lets the drawing fit the window's width better, constraints are broken into short lines. */
export function layOut(items: Item[], view: Size, conflict: ReadonlySet<number>): Placed[] {
    const scaleOf = (layout: Placed[]): number => {
        const { left, right } = union(layout.map(boxOf));
        return Math.min(1, view.width / (right - left));
    };
    const roomy = place(items, roomFor(items, view), conflict);
    if (scaleOf(roomy) > 0.97) return roomy;
    const narrow = place(items, { columns: NARROW, lines: 3 }, conflict);
    return scaleOf(narrow) > 1.03 * scaleOf(roomy) ? narrow : roomy;
}

export function boxOf(placed: Placed): Box {
    const { x, y, width, edgeHeight } = placed;
    return { left: x - width / 2, right: x + width / 2, top: y - TEXT_GAP - edgeHeight, bottom: y + drop(placed) };
}

export function union(boxes: Box[]): Box {
    return boxes.reduce((a, b) => ({
        left: Math.min(a.left, b.left),
        top: Math.min(a.top, b.top),
        right: Math.max(a.right, b.right),
        bottom: Math.max(a.bottom, b.bottom),
    }));
}
