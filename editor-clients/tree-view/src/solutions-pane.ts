/** A search's solutions as a table with a column for each variable, and the plot of their costs. */
import { button, code, html, note, Slot } from './dom';
import { plot } from './plot';
import { SOLUTION_LIMIT, type TableFormat } from './protocol';
import { icon } from './shapes';
import type { Solution, Solutions } from './solutions';
import { type Column, Table } from './table';
import { number, printable } from './text';
import type { Search } from './tree';

const MOST_VARIABLES = 100;

const INDEX: Column<Solution> = {
    id: 'index',
    title: '#',
    key: ({ outcome }) => outcome.index,
    cell: ({ outcome }) => html('small', {}, number(outcome.index + 1)),
};

/** The button lets the keyboard reach the row, which takes the click. */
const RESULT: Column<Solution> = {
    id: 'result',
    title: 'Result',
    key: ({ outcome }) => outcome.text,
    cell: ({ outcome: { kind, text } }) =>
        html('button', { type: 'button', title: printable(text) }, icon(kind), code(text)),
};

const COST: Column<Solution> = {
    id: 'cost',
    title: 'Cost',
    key: ({ outcome }) => outcome.cost,
    cell: ({ outcome: { cost } }) => (cost === undefined ? '' : number(cost)),
};

function columnsOf({ names, best }: Solutions): Column<Solution>[] {
    // A row's cells are made one after the other, so its bindings are expanded once.
    let last: { solution: Solution; variables: Map<string, string> } | undefined;
    const valueOf = (solution: Solution, name: string): string | undefined => {
        if (last?.solution !== solution) last = { solution, variables: solution.variables };
        return last.variables.get(name);
    };
    const variables = [...names].slice(0, MOST_VARIABLES).map((name): Column<Solution> => ({
        id: `variable ${name}`,
        title: name,
        key: (solution) => valueOf(solution, name),
        cell: (solution) => {
            const text = printable(valueOf(solution, name) ?? '');
            return html('span', { class: 'cell', title: text }, text);
        },
    }));
    return [INDEX, ...(best ? [COST] : []), RESULT, ...variables];
}

function remarkOn(search: Search): string {
    const { all, names } = search.solutions;
    if (search.solutionCount === 0)
        return search.end?.complete ? 'This search has no solution.' : search.end ? 'None was found.' : 'None so far.';
    if (search.solutionCount > SOLUTION_LIMIT && all.length === SOLUTION_LIMIT)
        return `The table has only the first ${number(SOLUTION_LIMIT)}; an export also has the rest.`;
    return names.size > MOST_VARIABLES
        ? `${MOST_VARIABLES} of ${number(names.size)} variables are shown; an export has all.`
        : '';
}

export class SolutionsPane {
    private readonly heading = html('h2');
    private readonly exports: HTMLElement;
    private readonly plot = new Slot(html('div', { class: 'plot' }));
    private readonly remark = note('');
    private readonly table: Table<Solution>;
    readonly element: HTMLElement;
    private search?: Search;
    private newest?: Solution;

    constructor(
        private readonly onSelect: (solution: Solution) => void,
        onExport: (search: Search, format: TableFormat) => void,
    ) {
        const exporter = (format: TableFormat): HTMLElement =>
            button(
                { title: `Export the solutions as ${format.toUpperCase()}` },
                () => this.search && onExport(this.search, format),
                format.toUpperCase(),
            );
        this.exports = html('div', { class: 'buttons' }, exporter('csv'), exporter('json'));
        this.table = new Table(onSelect);
        const top = html('div', { class: 'pane-top' }, this.heading, this.exports);
        this.element = html(
            'section',
            { class: 'pane solutions' },
            top,
            this.remark,
            this.plot.element,
            this.table.element,
        );
    }

    show(search: Search | undefined, selected: number | undefined): void {
        const all = search?.solutions.all ?? [];
        if (search !== this.search) this.table.reset();
        if (!search || search !== this.search || all.at(-1) !== this.newest)
            this.table.show(search ? columnsOf(search.solutions) : [], all);
        [this.search, this.newest] = [search, all.at(-1)];
        this.table.mark(search?.solutions.at(selected ?? -1));
        const milliseconds = search?.stats?.milliseconds ?? 0;
        this.plot.show([search?.solutions.best, milliseconds], () => plot(all, milliseconds, this.onSelect));
        this.heading.textContent = `Solutions (${number(search?.solutionCount ?? 0)})`;
        this.exports.hidden = all.length === 0;
        this.remark.textContent = search ? remarkOn(search) : '';
    }
}
