/** The pane that describes the selected node, and shows the debugger's answers about it. */
import type { Answer, Browsing } from './browsing';
import { button, type Content, html, Slot } from './dom';
import type { Host } from './host';
import { LOOK_NAMES, lookOf } from './labels';
import type { Item } from './outline';
import type { Comparison, PathConstraint, SourceLocation } from './protocol';
import { icon } from './shapes';
import { describeCounts, number, placeName, printable } from './text';
import type { TreeNode } from './tree';

const MOST_CONSTRAINTS = 200;

const REASONS = {
    explicit: 'The program called Muli.fail().',
    inconsistent: 'Its constraint contradicts those above it.',
    undecided: 'The solver ran out of time here, so solutions may be missing. Try a longer solverTimeout.',
};

const code = (text: string): HTMLElement => html('code', {}, printable(text));
const note = (text: string): HTMLElement => html('p', { class: 'note' }, text);
const row = (tag: 'td' | 'th', cells: Content[]): HTMLElement =>
    html('tr', {}, ...cells.map((cell) => html(tag, {}, cell)));

export class Details {
    private readonly heading = new Slot(html('div'));
    private readonly answer = new Slot(html('div', { class: 'answer', 'aria-live': 'polite' }));
    private readonly path = new Slot(html('div', { class: 'path' }));
    readonly element: HTMLElement;

    constructor(
        private readonly host: Host,
        buttons: HTMLElement,
    ) {
        const parts = [this.heading.element, buttons, this.answer.element, this.path.element];
        this.element = html('section', { class: 'details', 'aria-label': 'Selected node' }, ...parts);
    }

    show(browsing: Browsing | undefined): void {
        const item = browsing?.selectedItem;
        const node = item?.node;
        const bindings = node && browsing?.search.solutions.get(node.id)?.bindings;
        const { answer, compareWith } = browsing ?? {};
        this.heading.show([node?.record, node?.totals, item?.role], () =>
            item ? this.describe(item) : [html('h2', {}, 'Node'), note('Select a node to see its constraints.')],
        );
        this.answer.show([answer, compareWith], () => {
            if (compareWith) return [html('p', {}, `Select the node to compare with node ${compareWith.id}.`)];
            return answer ? this.present(answer) : [];
        });
        this.path.show([node, bindings, answer], () =>
            node && !answer ? [...this.listBindings(bindings ?? {}), ...this.listPath(node)] : [],
        );
    }

    private describe(item: Item): Content[] {
        const { record, location, totals } = item.node;
        const look = lookOf(item);
        const place = location ? [' · ', this.link(location)] : [];
        const where = html('small', {}, `node ${record.id} · depth ${number(record.depth)}`, ...place);
        const content: Content[] = [html('h2', {}, icon(look), LOOK_NAMES[look], ' ', where)];
        if (record.text !== undefined) content.push(html('p', { class: 'text' }, code(record.text)));
        if (record.reason) content.push(note(REASONS[record.reason]));
        if (record.kind === 'choice')
            content.push(note(describeCounts(totals) + (totals.unknown > 0 ? ' or more' : '')));
        if (record.pruned) content.push(note('The debugger dropped this finished subtree to save memory.'));
        return content;
    }

    private link(location: SourceLocation): HTMLElement {
        const { reveal } = this.host;
        const name = printable(placeName(location));
        return reveal
            ? button({ class: 'link' }, () => reveal(location), name)
            : html('span', { class: 'place' }, name);
    }

    private list(constraints: PathConstraint[]): HTMLElement {
        const entries = constraints
            .slice(-MOST_CONSTRAINTS)
            .map(({ constraint, location }) => html('li', {}, code(constraint), location ? this.link(location) : ''));
        const earlier = constraints.length - entries.length;
        if (earlier > 0) entries.unshift(html('li', { class: 'note' }, `${number(earlier)} earlier ones`));
        return html('ul', { class: 'constraints' }, ...entries);
    }

    private listBindings(bindings: Record<string, string>): Content[] {
        const entries = Object.entries(bindings).map(([name, value]) => code(`${name} = ${value}`));
        if (entries.length === 0) return [];
        return [
            html('h3', {}, 'Free variables'),
            html('p', { class: 'bindings' }, ...entries.slice(0, MOST_CONSTRAINTS)),
        ];
    }

    private listPath(node: TreeNode): Content[] {
        const constraints = node
            .pathUp()
            .reverse()
            .flatMap(({ id, record: { constraint }, parent }) =>
                constraint === undefined ? [] : { node: id, constraint, location: parent?.record.location },
            );
        return constraints.length > 0 ? [html('h3', {}, 'Constraints from the top'), this.list(constraints)] : [];
    }

    private present(answer: Answer): Content[] {
        if (answer.kind === 'comparison') return this.compare(answer.node, answer.other, answer.comparison);
        const title = answer.conflict.length === 1 ? 'This can never hold' : 'These cannot hold together';
        return [html('h3', { class: 'conflict' }, title), this.list(answer.conflict)];
    }

    private compare(node: TreeNode, other: TreeNode, { ancestor, constraints, differences }: Comparison): Content[] {
        const value = (text: string | null | undefined): Content => (typeof text === 'string' ? code(text) : '–');
        const rows = differences.map((entry) => row('td', [code(entry.name), value(entry.node), value(entry.other)]));
        const side = ({ id }: TreeNode, own: PathConstraint[]): Content[] =>
            own.length > 0 ? [html('h3', {}, `From node ${ancestor} to node ${id}`), this.list(own)] : [];
        return [
            html('h3', {}, 'Differences'),
            rows.length > 0
                ? html('table', {}, row('th', ['', `node ${node.id}`, `node ${other.id}`]), ...rows)
                : note('No variable differs.'),
            ...side(node, constraints.node),
            ...side(other, constraints.other),
        ];
    }
}
