/** The drawing as an SVG file that needs no style sheet. */
import { svg } from './dom';
import type { Box } from './layout';

const MARGIN = 16;
const PROPERTIES = [
    'fill',
    'fill-opacity',
    'stroke',
    'stroke-width',
    'stroke-dasharray',
    'stroke-linejoin',
    'font-family',
    'font-size',
    'font-weight',
    'font-style',
    'text-anchor',
];

export function exportSvg(scene: SVGGElement, bounds: Box): string {
    const copy = scene.cloneNode(true) as SVGGElement;
    copy.removeAttribute('transform');
    const originals = scene.querySelectorAll('path, rect, circle, text');
    copy.querySelectorAll('path, rect, circle, text').forEach((element, index) => {
        const style = getComputedStyle(originals[index]);
        const properties = PROPERTIES.filter((name) => element.tagName === 'text' || !/^(font|text)/.test(name));
        for (const name of properties) element.setAttribute(name, style.getPropertyValue(name));
    });
    const [x, y] = [bounds.left - MARGIN, bounds.top - MARGIN];
    const [width, height] = [bounds.right + MARGIN - x, bounds.bottom + MARGIN - y].map(Math.ceil);
    const background = svg('rect', { x, y, width, height, fill: getComputedStyle(document.body).backgroundColor });
    const image = svg('svg', { width, height, viewBox: `${x} ${y} ${width} ${height}` }, background, copy);
    return `<?xml version="1.0" encoding="UTF-8"?>\n${new XMLSerializer().serializeToString(image)}\n`;
}
