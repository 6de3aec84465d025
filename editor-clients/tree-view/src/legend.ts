/** The line below the drawing, which explains each shape and counts its nodes. */
import { type Content, html, Slot } from './dom';
import type { Look } from './labels';
import type { Stats } from './protocol';
import { icon } from './shapes';
import { duration, number, plural } from './text';
import type { Search } from './tree';

const entry = (looks: Look[], text: string, title: string): HTMLElement =>
    html('span', { title }, ...looks.map(icon), text);

function entries(stats: Stats, unsupported: number): Content[] {
    const ifAny = (count: number, look: Look, text: string, title: string): Content =>
        count > 0 ? entry([look], text, title) : '';
    const z3 = stats.solverCalls > 0 ? ` · ${plural(stats.solverCalls, 'Z3 call')}` : '';
    return [
        entry(['choice'], plural(stats.choices, 'choice'), 'The program branches on a free variable'),
        entry(['value'], plural(stats.values, 'value'), 'The region returned: a solution'),
        ifAny(stats.exceptions, 'exception', plural(stats.exceptions, 'exception'), 'The region threw: a solution too'),
        entry(
            ['fail', 'inconsistent'],
            `${number(stats.fails)} failed`,
            'Filled: Muli.fail(). Crossed: impossible. Barred: cannot beat the best',
        ),
        ifAny(stats.undecided, 'undecided', `${number(stats.undecided)} undecided`, 'The solver ran out of time'),
        ifAny(unsupported, 'unsupported', `${number(unsupported)} unsupported`, 'This VM lacks something'),
        ifAny(stats.unevaluated, 'unevaluated', `${number(stats.unevaluated)} unevaluated`, 'Not tried yet'),
        html('span', { class: 'note' }, `depth ${number(stats.maxDepth)} · ${duration(stats.milliseconds)}${z3}`),
        entry(
            ['subtree-solved', 'subtree-failed', 'subtree-open'],
            'subtrees',
            'Collapsed: with solutions, failed, unfinished. Double-click to expand',
        ),
    ];
}

export class Legend {
    private readonly slot = new Slot(html('footer', { class: 'legend' }));
    readonly element = this.slot.element;

    show(search: Search | undefined): void {
        const stats = search?.stats;
        this.slot.show([stats], () =>
            stats ? entries(stats, stats.unsupported ?? search.root?.totals.unsupported ?? 0) : [],
        );
    }
}
