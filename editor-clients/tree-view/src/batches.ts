/** Solutions come in three forms of event. This makes one of them. */
import type { CompactSolution, FullSolution, Outcome, SearchEvent, SolutionColumns, SolutionEvent } from './protocol';

export const pathOf = (dotted: string): number[] => (dotted === '' ? [] : dotted.split('.').map(Number));

export const hasSolutions = (event: SearchEvent): event is SolutionEvent => event.event.startsWith('muli/solution');

function compacted({ path, bindings = {}, names = {}, ...outcome }: FullSolution): CompactSolution {
    const userNames = new Map(Object.entries(names));
    return {
        ...outcome,
        keep: 0,
        steps: pathOf(path),
        keepBindings: 0,
        bindings: Object.entries(bindings).map(([name, text]) => [name, text, userNames.get(name)]),
    };
}

function rowsOf({ index, node, text, record, table }: SolutionColumns): CompactSolution[] {
    return node.map((id, row) => ({ ...table[record[row]], node: id, index: index + row, text: text[row] }));
}

export function solutionsOf({ event, body }: SolutionEvent): CompactSolution[] {
    if (event === 'muli/solution') return [compacted(body)];
    return event === 'muli/solutions' ? body.solutions : rowsOf(body);
}

/** What can be told of a batch without unpacking it. */
export function summaryOf({ event, body }: SolutionEvent): { first: number; count: number; hasCosts: boolean } {
    const hasCost = ({ cost }: Partial<Outcome>): boolean => cost !== undefined;
    if (event === 'muli/solutionColumns')
        return { first: body.index, count: body.node.length, hasCosts: body.table.some(hasCost) };
    const solutions: Outcome[] = event === 'muli/solution' ? [body] : body.solutions;
    return { first: solutions[0]?.index ?? 0, count: solutions.length, hasCosts: solutions.some(hasCost) };
}
