/** The pane that describes the selected node, and shows the debugger's answers. In a narrow window it is a heading and
 * a row of buttons until the user opens it, so that the drawing keeps its room. */
import { listConstraints, MOST_LISTED, present } from './answers';
import type { Browsing } from './browsing';
import { button, code, type Content, html, note, Slot } from './dom';
import type { Host } from './host';
import { LOOK_NAMES, lookOf } from './labels';
import { placeLinks } from './links';
import type { Item } from './outline';
import type { Constraint, FailReason } from './protocol';
import { CROSS, glyph, icon, UP } from './shapes';
import type { Solution } from './solutions';
import { describeCounts, number } from './text';
import type { TreeNode } from './tree';

const REASONS: Partial<Record<FailReason, string>> = {
    explicit: 'The program called Muli.fail().',
    inconsistent: 'Its constraints contradict those above it.',
    undecided: 'The solver ran out of time here, so solutions may be missing. Try a longer solverTimeout.',
    unsupported: 'The path needs something that this VM lacks, so solutions may be missing.',
    bound: 'No solution here can beat the best one so far.',
};

function constraintsTo(node: TreeNode): Constraint[] {
    return node
        .pathUp()
        .reverse()
        .flatMap(({ constraint, parent, record }) => [
            ...(constraint === undefined
                ? []
                : [{ constraint, location: parent?.record.location, callers: parent?.record.callers }]),
            ...(record.imposed ?? []).map((each) => ({ ...each, imposed: true })),
            ...(record.moreImposed ? [{ constraint: `… ${number(record.moreImposed)} more`, imposed: true }] : []),
        ]);
}

function listVariables(title: string, variables: [string, string][] = []): Content[] {
    const entries = variables.slice(0, MOST_LISTED).map(([name, value]) => code(`${name} = ${value}`));
    if (variables.length > MOST_LISTED)
        entries.push(html('small', {}, `${number(variables.length - MOST_LISTED)} more`));
    return entries.length > 0 ? [html('h3', {}, title), html('p', { class: 'bindings' }, ...entries)] : [];
}

export class Details {
    private readonly heading = new Slot(html('h2'));
    private readonly opener = button(
        { class: 'opener', title: 'Show or hide the details (d)', 'aria-expanded': 'false' },
        () => this.toggle(),
        'Details',
        glyph(UP),
    );
    private readonly top = html('div', { class: 'pane-top' }, this.heading.element, this.opener);
    private readonly facts = new Slot(html('div', { class: 'facts' }));
    private readonly answer = new Slot(html('div', { class: 'answer', 'aria-live': 'polite' }));
    private readonly path = new Slot(html('div', { class: 'path' }));
    readonly element: HTMLElement;

    constructor(
        private readonly host: Host,
        buttons: HTMLElement,
        private readonly onCloseAnswer: () => void,
    ) {
        const body = html('div', { class: 'body' }, this.facts.element, this.answer.element, this.path.element);
        this.element = html('section', { class: 'details', 'aria-label': 'Selected node' }, this.top, buttons, body);
    }

    toggle(): void {
        this.opener.setAttribute('aria-expanded', String(this.element.classList.toggle('open')));
    }

    show(browsing: Browsing | undefined): void {
        const item = browsing?.selectedItem;
        const node = item?.node;
        const solution = node && browsing?.search.solutions.at(node.id);
        const { answer, compareWith } = browsing ?? {};
        const look = item && lookOf(item);
        this.element.classList.toggle('idle', !item && !answer);
        this.top.hidden = !item;
        this.heading.show([node?.record, look], () => (item ? this.name(item) : []));
        this.facts.show([node?.record, node?.totals, answer], () => {
            if (answer) return [];
            return node ? this.describe(node) : [note('Select a node to see its constraints.')];
        });
        this.answer.show([answer, compareWith], () => {
            if (compareWith) return [html('p', {}, `Select the node to compare with node ${compareWith.id}.`)];
            const closer = button(
                { class: 'closer', 'aria-label': 'Close the answer' },
                this.onCloseAnswer,
                glyph(CROSS),
            );
            return answer ? [closer, ...present(this.host, answer)] : [];
        });
        this.path.show([node?.record, solution, answer], () => (node && !answer ? this.listPath(node, solution) : []));
    }

    private name(item: Item): Content[] {
        const look = lookOf(item);
        return [icon(look), LOOK_NAMES[look], ' ', placeLinks(this.host, item.node.place)];
    }

    private describe({ record, totals, place, isOutdated }: TreeNode): Content[] {
        const cost = record.cost === undefined ? '' : ` · cost ${number(record.cost)}`;
        const content: Content[] = [note(`node ${record.id} · depth ${number(record.depth)}${cost}`)];
        if ((place.callers?.length ?? 0) > 1) content.push(html('p', {}, placeLinks(this.host, place, Infinity)));
        for (const text of [record.text, record.message])
            if (text !== undefined) content.push(html('p', { class: 'text' }, code(text)));
        const remarks = [
            record.reason && REASONS[record.reason],
            record.kind === 'choice' && describeCounts(totals) + (totals.unknown > 0 ? ' or more' : ''),
            record.pruned && 'The debugger dropped this finished subtree to save memory.',
            isOutdated && 'The search went on past the stream limit, so what became of this branch was not sent.',
        ];
        return [...content, ...remarks.flatMap((remark) => (remark ? note(remark) : []))];
    }

    private listPath(node: TreeNode, solution: Solution | undefined): Content[] {
        const constraints = constraintsTo(node);
        return [
            ...listVariables('Inputs', solution?.inputs),
            ...listVariables('Free variables', solution?.bindings),
            ...(constraints.length > 0
                ? [html('h3', {}, 'Constraints from the top'), listConstraints(this.host, constraints)]
                : []),
        ];
    }
}
