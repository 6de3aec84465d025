/** A table that sorts by the column whose heading is clicked, and shows its rows a page at a time. */
import { button, type Content, html, Slot } from './dom';
import { type Key, sorted } from './sorting';
import { printable } from './text';

const PAGE = 200;

export interface Column<Row> {
    /** Unique in its table. */
    id: string;
    title: string;
    help?: string;
    /** Counts stand on the right, and sort with the largest first. */
    isCount?: boolean;
    key: (row: Row) => Key;
    cell: (row: Row) => Content;
}

export class Table<Row> {
    private readonly head = new Slot(html('tr'));
    private readonly body = new Slot(html('tbody'));
    private readonly more = button({}, () => this.showMore(), 'Show more');
    readonly element = html(
        'div',
        { class: 'table' },
        html('table', {}, html('thead', {}, this.head.element), this.body.element),
        this.more,
    );
    private columns: Column<Row>[] = [];
    private rows: Row[] = [];
    private drawn = new Map<Row, HTMLElement>();
    private wanted = PAGE;
    private marked?: Row;

    constructor(
        private readonly onClick?: (row: Row) => void,
        private order?: { id: string; isDescending: boolean },
    ) {}

    reset(): void {
        this.order = undefined;
        this.wanted = PAGE;
    }

    show(columns: Column<Row>[], rows: Row[]): void {
        [this.columns, this.rows] = [columns, rows];
        const { order } = this;
        const column = columns.find(({ id }) => id === order?.id);
        const shown = (order && column ? sorted(rows, column.key, order.isDescending) : rows).slice(0, this.wanted);
        const ids = columns.map(({ id }) => id);
        this.head.show(ids, () => columns.map((each) => this.heading(each)));
        [...this.head.element.children].forEach((heading, index) => {
            const direction = order?.isDescending ? 'descending' : 'ascending';
            heading.setAttribute('aria-sort', ids[index] === order?.id ? direction : 'none');
        });
        this.body.show([...ids, ...shown], () => {
            this.drawn = new Map(shown.map((row) => [row, this.draw(row)]));
            return [...this.drawn.values()];
        });
        this.element.hidden = rows.length === 0;
        this.more.hidden = shown.length === rows.length;
        this.mark(this.marked);
    }

    mark(row: Row | undefined): void {
        if (this.marked) this.drawn.get(this.marked)?.removeAttribute('aria-current');
        if (row) this.drawn.get(row)?.setAttribute('aria-current', 'true');
        this.marked = row;
    }

    private heading(column: Column<Row>): HTMLElement {
        const title = printable(column.title);
        const sorter = button({ title: column.help ?? `Sort by ${title}` }, () => this.sortBy(column), title);
        return html('th', { scope: 'col', class: column.isCount ? 'count' : '' }, sorter);
    }

    private draw(row: Row): HTMLElement {
        const cells = this.columns.map(({ cell, isCount }) => html('td', isCount ? { class: 'count' } : {}, cell(row)));
        const element = html('tr', {}, ...cells);
        element.addEventListener('click', () => this.onClick?.(row));
        return element;
    }

    private sortBy({ id, isCount = false }: Column<Row>): void {
        this.order = { id, isDescending: this.order?.id === id ? !this.order.isDescending : isCount };
        this.show(this.columns, this.rows);
    }

    private showMore(): void {
        this.wanted += 5 * PAGE;
        this.show(this.columns, this.rows);
    }
}
