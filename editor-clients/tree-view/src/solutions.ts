/** The list of a search's solutions. It only ever grows at its end, a page at a time. */
import { button, html } from './dom';
import { type Solution, SOLUTION_LIMIT } from './protocol';
import { icon } from './shapes';
import { number, printable } from './text';
import { type Search, solutionsIn } from './tree';

const PAGE = 200;

export class SolutionList {
    private readonly heading = html('h2');
    private readonly list = html('ol');
    private readonly more = button({}, () => this.showMore(), 'Show more');
    private readonly note = html('p', { class: 'note' });
    readonly element = html('section', { class: 'solutions' }, this.heading, this.list, this.more, this.note);
    private readonly rows = new Map<number, HTMLElement>();
    private search?: Search;
    private wanted = PAGE;
    private selected?: number;

    constructor(private readonly onSelect: (solution: Solution) => void) {}

    show(search: Search | undefined, selected: number | undefined): void {
        if (search !== this.search) {
            this.search = search;
            this.wanted = PAGE;
            this.rows.clear();
            this.list.replaceChildren();
        }
        const known = search?.solutions.size ?? 0;
        const count = Math.max(known, search?.stats ? solutionsIn(search.stats) : 0);
        if (search && this.rows.size < Math.min(known, this.wanted)) {
            for (const solution of [...search.solutions.values()].slice(this.rows.size, this.wanted))
                this.add(solution);
        }
        this.rows.get(this.selected ?? -1)?.removeAttribute('aria-current');
        this.rows.get((this.selected = selected) ?? -1)?.setAttribute('aria-current', 'true');
        this.heading.textContent = `Solutions (${number(count)})`;
        this.more.hidden = this.rows.size === known;
        this.note.textContent = this.noteFor(count);
    }

    private noteFor(count: number): string {
        if (count > SOLUTION_LIMIT && this.rows.size === SOLUTION_LIMIT)
            return `Only the first ${number(SOLUTION_LIMIT)} are listed.`;
        if (count > 0 || !this.search) return '';
        return this.search.end?.complete ? 'This search has no solution.' : 'None so far.';
    }

    private showMore(): void {
        this.wanted += 5 * PAGE;
        this.show(this.search, this.selected);
    }

    private add(solution: Solution): void {
        const text = printable(solution.text);
        const content = [html('small', {}, number(solution.index + 1)), icon(solution.kind), html('code', {}, text)];
        const row = button({ title: text }, () => this.onSelect(solution), ...content);
        this.rows.set(solution.node, row);
        this.list.append(html('li', {}, row));
    }
}
