/** Pans and zooms the drawing, by hand or so that something comes into view. */
import { select, type Selection } from 'd3-selection';
import { zoom, zoomIdentity, zoomTransform } from 'd3-zoom';

import { animates } from './dom';
import type { Box } from './layout';

export const MARGIN = 10;
const LARGEST_FIT = 1.25;
/** Below this scale, text is hard to read, so following a node pans rather than zooming out further. */
export const READABLE = 0.92;
/** Below this scale, text is left out and shapes are enlarged. */
const DISTANT = 0.3;
const GLIDE_MILLISECONDS = 220;

interface Pose {
    x: number;
    y: number;
    k: number;
}

/** How far an interval must move to lie within 0..size. If it is too long, its end counts. */
function shiftInto(start: number, end: number, size: number): number {
    const margin = Math.min(6 * MARGIN, size / 6);
    if (end > size - margin) return size - margin - end;
    return start < margin ? Math.min(margin - start, size - margin - end) : 0;
}

export class Camera {
    private readonly behaviour = zoom<SVGSVGElement, unknown>().scaleExtent([0.01, 4]);
    private readonly selection: Selection<SVGSVGElement, unknown, null, undefined>;
    /** Where a glide that is under way ends. */
    private goal?: Pose;
    private frame = 0;
    private isSteering = false;

    constructor(
        private readonly canvas: SVGSVGElement,
        scene: SVGGElement,
        onMovedByHand: () => void,
    ) {
        this.selection = select(canvas);
        this.behaviour.clickDistance(4).on('zoom', () => {
            const { x, y, k } = zoomTransform(canvas);
            scene.setAttribute('transform', `translate(${x} ${y}) scale(${k})`);
            canvas.classList.toggle('distant', k < DISTANT);
            if (this.isSteering) return;
            this.halt();
            onMovedByHand();
        });
        this.selection.call(this.behaviour).on('dblclick.zoom', null);
    }

    get width(): number {
        return this.canvas.clientWidth;
    }

    get height(): number {
        return this.canvas.clientHeight;
    }

    private get pose(): Pose {
        return this.goal ?? zoomTransform(this.canvas);
    }

    fit(bounds: Box): void {
        const k = this.scaleToFit(bounds);
        this.glide({ k, x: this.width / 2 - (k * (bounds.left + bounds.right)) / 2, y: MARGIN - k * bounds.top });
    }

    /** Shows the whole drawing while that is readable, and otherwise as much of `near` as there is room for beside `focus`. */
    follow(bounds: Box, near: Box, focus: Box): void {
        if (this.scaleToFit(bounds) >= READABLE) return this.fit(bounds);
        const centre = this.width / 2 - (READABLE * (focus.left + focus.right)) / 2;
        const start =
            this.pose.k === READABLE ? this.pose : { k: READABLE, x: centre, y: MARGIN - READABLE * bounds.top };
        const { x, y, k } = this.poseShowing(focus, this.poseShowing(near, start));
        // No empty space on one side while the drawing is cut off on the other.
        const [mostX, leastX] = [MARGIN - k * bounds.left, this.width - MARGIN - k * bounds.right];
        const [mostY, leastY] = [MARGIN - k * bounds.top, this.height - MARGIN - k * bounds.bottom];
        this.glide({
            k,
            x: leastX > mostX ? (leastX + mostX) / 2 : Math.min(mostX, Math.max(leastX, x)),
            y: Math.min(mostY, Math.max(leastY, y)),
        });
    }

    /** Moves as little as it takes to show the box at a readable size. */
    reveal(box: Box): void {
        const { k } = this.pose;
        if (k >= READABLE * 0.6) return this.glide(this.poseShowing(box, this.pose));
        const [x, y] = [(box.left + box.right) / 2, (box.top + box.bottom) / 2];
        this.glide({ k: READABLE, x: this.width / 2 - READABLE * x, y: this.height / 2 - READABLE * y });
    }

    zoomBy(factor: number): void {
        const { x, y, k } = this.pose;
        const [least, most] = this.behaviour.scaleExtent();
        const ratio = Math.min(most, Math.max(least, k * factor)) / k;
        const [centreX, centreY] = [this.width / 2, this.height / 2];
        this.glide({ k: k * ratio, x: centreX + (x - centreX) * ratio, y: centreY + (y - centreY) * ratio });
    }

    private scaleToFit({ left, top, right, bottom }: Box): number {
        const scale = Math.min((this.width - 2 * MARGIN) / (right - left), (this.height - 2 * MARGIN) / (bottom - top));
        return Math.max(0.01, Math.min(LARGEST_FIT, scale));
    }

    private poseShowing(box: Box, { x, y, k }: Pose): Pose {
        return {
            k,
            x: x + shiftInto(x + k * box.left, x + k * box.right, this.width),
            y: y + shiftInto(y + k * box.top, y + k * box.bottom, this.height),
        };
    }

    private halt(): void {
        cancelAnimationFrame(this.frame);
        this.goal = undefined;
    }

    private glide(goal: Pose): void {
        const { x, y, k } = this.pose;
        if (goal.x === x && goal.y === y && goal.k === k) return;
        this.halt();
        const from = zoomTransform(this.canvas);
        if (from === zoomIdentity || !animates()) return this.steer(goal);
        const start = performance.now();
        this.goal = goal;
        const step = (): void => {
            const left = (1 - Math.min(1, (performance.now() - start) / GLIDE_MILLISECONDS)) ** 3;
            const mix = (axis: keyof Pose): number => goal[axis] + (from[axis] - goal[axis]) * left;
            this.steer({ x: mix('x'), y: mix('y'), k: mix('k') });
            if (left > 0) this.frame = requestAnimationFrame(step);
            else this.goal = undefined;
        };
        step();
    }

    private steer({ x, y, k }: Pose): void {
        this.isSteering = true;
        this.behaviour.transform(this.selection, zoomIdentity.translate(x, y).scale(k));
        this.isSteering = false;
    }
}
