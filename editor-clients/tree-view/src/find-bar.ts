/** The field in which the user says what to find, and the buttons that step through the matches. */
import { button, html } from './dom';
import { type Matches, parseQuery, type Query, type Target } from './find';
import { CROSS, DOWN, glyph, UP } from './shapes';
import { number } from './text';

export interface FindListener {
    find: (query: Query) => Promise<Matches>;
    go: (target: Target) => Promise<void>;
    /** Runs an action, redraws, and shows why if it fails. */
    attempt: (action: () => void | Promise<void>) => void;
    onClose: () => void;
}

export class FindBar {
    private readonly input = html('input', {
        type: 'text',
        'aria-label': 'Find nodes',
        placeholder: ':line, constraint, result, or name = value',
        spellcheck: 'false',
    });
    private readonly count = html('span', { class: 'note', role: 'status' });
    readonly element: HTMLElement;
    /** The ids of the matches. */
    found: ReadonlySet<number> = new Set();
    private last?: Matches & { text: string; position?: number };

    constructor(private readonly listener: FindListener) {
        const control = (name: string, outline: string, action: () => void | Promise<void>): HTMLElement =>
            button({ title: name, 'aria-label': name }, () => listener.attempt(action), glyph(outline));
        this.element = html(
            'div',
            { class: 'find', role: 'search', hidden: '' },
            this.input,
            this.count,
            control('Previous match', UP, () => this.step(-1)),
            control('Next match', DOWN, () => this.step(1)),
            control('Close', CROSS, () => this.close()),
        );
        this.input.addEventListener('input', () => listener.attempt(() => this.forget()));
        this.input.addEventListener('keydown', ({ key, shiftKey }) => {
            if (key === 'Enter') listener.attempt(() => this.step(shiftKey ? -1 : 1));
            if (key === 'Escape') listener.attempt(() => this.close());
        });
    }

    open(): void {
        this.forget();
        this.element.hidden = false;
        this.input.focus();
        this.input.select();
    }

    close(): void {
        this.forget();
        this.element.hidden = true;
        this.listener.onClose();
    }

    /** The matches no longer hold. */
    forget(): void {
        this.last = undefined;
        this.found = new Set();
        this.count.textContent = '';
    }

    private async step(direction: 1 | -1): Promise<void> {
        const text = this.input.value;
        if (text.trim() === '') return;
        const matches = this.last?.text === text ? this.last : await this.listener.find(parseQuery(text));
        if (text !== this.input.value) return;
        const { targets, isPartial } = matches;
        const before = this.last?.position ?? (direction > 0 ? -1 : 0);
        const position = (before + direction + targets.length) % targets.length;
        this.last = targets.length > 0 ? { ...matches, text, position } : undefined;
        this.found = new Set(targets.map(({ id }) => id));
        const none = isPartial ? 'None among the nodes that were sent' : 'No match';
        this.count.textContent = this.last
            ? `${number(position + 1)} of ${number(targets.length)}${isPartial ? '+' : ''}`
            : none;
        if (this.last) await this.listener.go(targets[position]);
    }
}
