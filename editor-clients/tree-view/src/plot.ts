/** The best cost over time: a step for each solution, and a last level up to now. */
import { type Content, html, svg } from './dom';
import type { Solution } from './solutions';
import { duration, number } from './text';

const MOST_DOTS = 100;

export function plot(solutions: Solution[], now: number, onSelect: (solution: Solution) => void): Content[] {
    const points = solutions.flatMap((solution) => {
        const { cost, milliseconds = 0 } = solution.outcome;
        return cost === undefined ? [] : { solution, cost, milliseconds };
    });
    if (points.length === 0) return [];
    const costs = points.map(({ cost }) => cost);
    const [low, high] = [Math.min(...costs), Math.max(...costs)];
    const end = Math.max(now, points[points.length - 1].milliseconds);
    const x = (milliseconds: number): number => (end > 0 ? (100 * milliseconds) / end : 0);
    const y = (cost: number): number => (high > low ? (100 * (high - cost)) / (high - low) : 50);
    const steps = points.map(({ cost, milliseconds }) => `H${x(milliseconds)}V${y(cost)}`).join('');
    const line = svg('path', { d: `M${x(points[0].milliseconds)} ${y(costs[0])}${steps}H100` });
    const dots = points.slice(-MOST_DOTS).map(({ solution, cost, milliseconds }) => {
        const title = svg('title', {}, `cost ${number(cost)} after ${duration(milliseconds)}`);
        const dot = svg('circle', { cx: `${x(milliseconds)}%`, cy: `${y(cost)}%`, r: 3.5 }, title);
        // Not a click: while the search runs, the dot may be replaced before the button is released.
        dot.addEventListener('pointerdown', () => onSelect(solution));
        return dot;
    });
    const axis = (name: string, labels: string[]): HTMLElement =>
        html('div', { class: `axis ${name}` }, ...labels.map((label) => html('small', {}, label)));
    const stretched = svg('svg', { viewBox: '0 0 100 100', preserveAspectRatio: 'none' }, line);
    return [
        axis(
            'costs',
            [...new Set([high, low])].map((cost) => number(cost)),
        ),
        svg('svg', { role: 'img', 'aria-label': 'The best cost over time' }, stretched, ...dots),
        axis('times', ['0', 'best cost over time', duration(end)]),
    ];
}
