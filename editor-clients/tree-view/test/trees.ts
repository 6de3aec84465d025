/** Trees for tests, from their shapes: `(…)` is a choice; V, E, F, U and ? are a value, an exception, a failure, an
 * undecided and an unevaluated node. */
import type { NodeKind, NodeRecord } from '../src/protocol';
import { Search } from '../src/tree';

const KINDS: Record<string, NodeKind> = {
    '(': 'choice',
    V: 'value',
    E: 'exception',
    F: 'fail',
    U: 'fail',
    '?': 'unevaluated',
};

/** The nodes in preorder, which is also the order of their ids. */
export function recordsOf(shape: string): NodeRecord[] {
    const records: NodeRecord[] = [];
    const open: NodeRecord[] = [];
    for (const symbol of shape) {
        if (symbol === ')') {
            open.pop();
            continue;
        }
        const parent = open.at(-1);
        const id = records.length;
        const record: NodeRecord = {
            id,
            parent: parent?.id ?? null,
            index: parent?.children ?? 0,
            depth: open.length,
            kind: KINDS[symbol],
        };
        if (parent)
            [parent.children, record.constraint] = [
                record.index + 1,
                `x${open.length} ${record.index ? '==' : '!='} ${id}`,
            ];
        if (symbol === 'V') record.text = `value ${id}`;
        if (record.kind === 'fail') record.reason = symbol === 'U' ? 'undecided' : 'explicit';
        if (symbol === '(') open.push(record);
        records.push(record);
    }
    return records;
}

export function searchOf(shape = ''): Search {
    const search = new Search({ search: 1, region: 'Test.region', strategy: 'dfs' });
    search.add(recordsOf(shape));
    return search;
}

export function complete(depth: number, leaf: string): string {
    let shape = leaf;
    for (let level = 0; level < depth; level++) shape = `(${shape}${shape})`;
    return shape;
}

/** `length` choices in a row, each with `side` as its other child. */
export const chain = (length: number, side: string, end: string): string =>
    '('.repeat(length) + end + `${side})`.repeat(length);

export function seededRandom(seed: number): () => number {
    return () => (seed = (seed * 48271) % 2147483647) / 2147483647;
}

export function randomShape(random: () => number, size: number): string {
    if (size <= 1) return 'VEFFFFU?'[Math.floor(random() * 8)];
    const left = random() < 0.5 ? 1 : Math.ceil(random() * (size - 1));
    const children = [randomShape(random, left), randomShape(random, size - left)];
    if (random() < 0.1) children.push('F'.repeat(Math.floor(random() * 30)));
    return `(${(random() < 0.5 ? children : children.reverse()).join('')})`;
}
