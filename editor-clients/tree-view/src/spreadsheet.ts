/** Solutions as CSV and JSON, in the forms of `muli search --format`. */
import type { CompactSolution, TableFormat } from './protocol';
import { SolutionDecoder } from './solutions';

export const isNumber = (text: string): boolean => /^-?\d+(\.\d+)?(E-?\d+)?$/.test(text);

/** A spreadsheet takes a cell that starts like a formula for one, unless an apostrophe comes first. */
function cell(text: string): string {
    const plain = /^[=+\-@\t\r]/.test(text) && !isNumber(text) ? `'${text}` : text;
    return /[",\r\n]/.test(plain) ? `"${plain.replaceAll('"', '""')}"` : plain;
}

const headingOf = (name: string): string =>
    ['index', 'kind', 'result', 'cost'].includes(name) ? `${name} (variable)` : name;

function columnsOf(solutions: Iterable<CompactSolution>): { names: string[]; hasCosts: boolean } {
    const [decoder, names] = [new SolutionDecoder(), new Set<string>()];
    let hasCosts = false;
    for (const solution of solutions) {
        decoder.next(solution, (name) => names.add(name));
        hasCosts ||= solution.cost !== undefined;
    }
    return { names: [...names], hasCosts };
}

function* csvOf(solutions: Iterable<CompactSolution>): Generator<string> {
    const line = (cells: string[]): string => `${cells.map(cell).join(',')}\r\n`;
    const { names, hasCosts } = columnsOf(solutions);
    yield line(['index', 'kind', 'result', ...(hasCosts ? ['cost'] : []), ...names.map(headingOf)]);
    const decoder = new SolutionDecoder();
    for (const solution of solutions) {
        const { index, kind, text, cost } = solution;
        const { variables } = decoder.next(solution);
        const values = names.map((name) => variables.get(name) ?? '');
        yield line([`${index}`, kind, text, ...(hasCosts ? [`${cost ?? ''}`] : []), ...values]);
    }
}

function* jsonOf(solutions: Iterable<CompactSolution>): Generator<string> {
    const decoder = new SolutionDecoder();
    let separator = '';
    yield '[\n';
    for (const solution of solutions) {
        const { index, kind, text, cost, inputs } = solution;
        const bindings = Object.fromEntries(decoder.next(solution).bindings);
        yield separator + JSON.stringify({ index, kind, text, cost, inputs, bindings });
        separator = ',\n';
    }
    yield '\n]\n';
}

/** The file's text in pieces, since all of it may be too much for one string. */
export const exported = (format: TableFormat, solutions: Iterable<CompactSolution>): Iterable<string> =>
    ({ csv: csvOf, json: jsonOf })[format](solutions);
