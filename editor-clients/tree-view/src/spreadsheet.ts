/** Solutions as CSV and JSON, in the forms of `muli search --format`. */
import type { Solutions } from './solutions';

export const isNumber = (text: string): boolean => /^-?\d+(\.\d+)?(E-?\d+)?$/.test(text);

/** A spreadsheet takes a cell that starts like a formula for one, unless an apostrophe comes first. */
function cell(text: string): string {
    const plain = /^[=+\-@\t\r]/.test(text) && !isNumber(text) ? `'${text}` : text;
    return /[",\r\n]/.test(plain) ? `"${plain.replaceAll('"', '""')}"` : plain;
}

const headingOf = (name: string): string =>
    ['index', 'kind', 'result', 'cost'].includes(name) ? `${name} (variable)` : name;

export function csvOf({ all, names, best }: Solutions): string {
    const line = (cells: string[]): string => `${cells.map(cell).join(',')}\r\n`;
    const rows = all.map(({ outcome: { index, kind, text, cost }, variables }) => {
        const values = [...names].map((name) => variables.get(name) ?? '');
        return line([`${index}`, kind, text, ...(best ? [`${cost ?? ''}`] : []), ...values]);
    });
    return line(['index', 'kind', 'result', ...(best ? ['cost'] : []), ...[...names].map(headingOf)]) + rows.join('');
}

export function jsonOf({ all }: Solutions): string {
    const entries = all.map(({ outcome: { index, kind, text, cost, inputs }, bindings }) =>
        JSON.stringify({ index, kind, text, cost, inputs, bindings: Object.fromEntries(bindings) }),
    );
    return `[\n${entries.join(',\n')}\n]\n`;
}
