/** One shape for each look, so that kinds can be told apart without their colours. */
import { svg } from './dom';
import type { Look } from './labels';

const SQUARE = 'M-7-7H7V7H-7Z';
const TRAPEZIUM = 'M-6-9H6L14 9H-14Z';

const OUTLINES: Record<Look, string> = {
    choice: 'M-8 0a8 8 0 1 0 16 0a8 8 0 1 0-16 0Z',
    value: 'M0-11L11 0L0 11L-11 0Z',
    exception: 'M0-11L3-4L11-3.5L5 2L7 9.5L0 5.5L-7 9.5L-5 2L-11-3.5L-3-4Z',
    fail: SQUARE,
    inconsistent: `${SQUARE}M-7-7L7 7M7-7L-7 7`,
    undecided: 'M-5-9H5L10 0L5 9H-5L-10 0Z',
    unsupported: 'M-5-9H5L10 0L5 9H-5L-10 0ZM-7 4L7-4',
    bound: `${SQUARE}M-10 0H10`,
    unsent: TRAPEZIUM,
    unevaluated: 'M0-9L9 7H-9Z',
    'subtree-failed': `${TRAPEZIUM}M-3-2H3V4H-3Z`,
    'subtree-solved': `${TRAPEZIUM}M0-4L5 1L0 6L-5 1Z`,
    'subtree-open': `${TRAPEZIUM}M0-3L4 5H-4Z`,
    more: 'M-11-7H11V7H-11ZM-4 0H4M0-4V4',
};

export const shape = (look: Look): SVGPathElement => svg('path', { class: `shape ${look}`, d: OUTLINES[look] });

export const icon = (look: Look): SVGSVGElement =>
    svg('svg', { class: 'icon', viewBox: '-15 -12 30 24', 'aria-hidden': 'true' }, shape(look));

/** The picture on a button, from an outline 16 units square. */
export const glyph = (outline: string): SVGSVGElement =>
    svg('svg', { class: 'glyph', viewBox: '0 0 16 16', 'aria-hidden': 'true' }, svg('path', { d: outline }));

export const CROSS = 'M4 4L12 12M12 4L4 12';
export const UP = 'M3 10.5L8 5.5L13 10.5';
export const DOWN = 'M3 5.5L8 10.5L13 5.5';
