/** Builds elements. Strings become text nodes and never markup, which is what keeps a program's text harmless. */
import { printable } from './text';

type Attributes = Record<string, string | number>;
export type Content = Node | string;

function complete<E extends Element>(element: E, attributes: Attributes, content: Content[]): E {
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
    element.append(...content);
    return element;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
    tag: Tag,
    attributes: Attributes = {},
    ...content: Content[]
): HTMLElementTagNameMap[Tag] {
    return complete(document.createElement(tag), attributes, content);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
    tag: Tag,
    attributes: Attributes = {},
    ...content: Content[]
): SVGElementTagNameMap[Tag] {
    return complete(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, content);
}

export function button(attributes: Attributes, onClick: () => void, ...content: Content[]): HTMLButtonElement {
    const element = html('button', { type: 'button', ...attributes }, ...content);
    element.addEventListener('click', onClick);
    return element;
}

export const code = (text: string): HTMLElement => html('code', {}, printable(text));
export const note = (text: string): HTMLElement => html('p', { class: 'note' }, printable(text));

/** An element that is rebuilt only when what it shows changes, so that a growing tree takes no focus or click away. */
export class Slot<E extends Element = HTMLElement> {
    private shown: unknown[] = [Symbol('nothing yet')];

    constructor(readonly element: E) {}

    show(inputs: unknown[], build: () => Content[]): void {
        if (inputs.length === this.shown.length && inputs.every((input, index) => input === this.shown[index])) return;
        this.shown = inputs;
        this.element.replaceChildren(...build());
    }
}

export const animates = (): boolean => !matchMedia('(prefers-reduced-motion: reduce)').matches;
