/** Finds nodes by line, constraint or value: among those that have arrived, and past the stream limit in the debugger. */
import { pathOf } from './batches';
import type { Request } from './host';
import type { NodeRecord } from './protocol';
import type { Search } from './tree';

export const MOST_MATCHES = 1000;

export type Query = { line: number; file: string } | { text: string };

/** A node that may not have arrived. Then its path leads to it. */
export interface Target {
    id: number;
    path?: () => number[];
}

export interface Matches {
    targets: Target[];
    /** Whether there may be more than these. */
    isPartial: boolean;
}

/** `:16`, `line 16` and `Roster.muli:16` mean a line. Anything else is part of a constraint or a value. */
export function parseQuery(text: string): Query {
    const place = /^(?:([^\s:]+\.(?:muli|java))?:|line\s+)(\d+)$/.exec(text.trim());
    return place ? { file: place[1] ?? '', line: Number(place[2]) } : { text: text.trim() };
}

const dense = (text: string): string => text.replace(/\s+/g, '');

function matcher(query: Query): (record: NodeRecord) => boolean {
    if ('line' in query) {
        return ({ location, callers = [], imposed = [] }) =>
            [location, ...callers, ...imposed.map((each) => each.location)].some(
                (place) =>
                    place?.line === query.line && (query.file === '' || `/${place.path}`.endsWith(`/${query.file}`)),
            );
    }
    const wanted = dense(query.text);
    return ({ constraint, named, text, imposed = [] }) =>
        [constraint, named, text, ...imposed.map((each) => each.named ?? each.constraint)].some(
            (part) => part !== undefined && dense(part).includes(wanted),
        );
}

function* inTree({ root }: Search, query: Query): Generator<Target> {
    const matches = matcher(query);
    const stack = root ? [root] : [];
    for (let node = stack.pop(); node; node = stack.pop()) {
        if (matches(node.record)) yield { id: node.id };
        for (let index = node.children.length - 1; index >= 0; index--) stack.push(node.children[index]);
    }
}

/** `name = value` finds the solutions in which a variable has exactly that value. */
function* inSolutions({ solutions }: Search, query: Query): Generator<Target> {
    if ('line' in query) return;
    const wanted = dense(query.text);
    const [, name, value] = /^([^=]+)==?(.+)$/.exec(wanted) ?? [];
    const isBinding = solutions.names.has(name);
    for (const solution of solutions.all) {
        const isMatch =
            dense(solution.outcome.text).includes(wanted) ||
            (isBinding && dense(solution.variables.get(name) ?? '') === value);
        if (isMatch) yield { id: solution.outcome.node, path: () => solution.path };
    }
}

async function inDebugger(search: Search, query: Query, request: Request): Promise<Matches> {
    const criteria = 'line' in query ? [{ line: query.line }] : [{ constraint: query.text }, { value: query.text }];
    const results = await Promise.all(
        criteria.map((each) => request('muli/find', { search: search.id, limit: MOST_MATCHES, ...each })),
    );
    const matches = matcher(query);
    const targets = results.flatMap(({ nodes, paths }) =>
        nodes.flatMap((record, index) => (matches(record) ? { id: record.id, path: () => pathOf(paths[index]) } : [])),
    );
    return { targets, isPartial: results.some(({ truncated }) => truncated) };
}

/** `request` is given if there is a debugger. */
export async function findNodes(search: Search, query: Query, request?: Request): Promise<Matches> {
    const unsent =
        search.truncated && request
            ? await inDebugger(search, query, request)
            : { targets: [], isPartial: search.truncated };
    const targets = new Map<number, Target>();
    for (const source of [unsent.targets, inSolutions(search, query), inTree(search, query)]) {
        for (const target of source) {
            if (targets.has(target.id)) continue;
            if (targets.size === MOST_MATCHES) return { targets: [...targets.values()], isPartial: true };
            targets.set(target.id, target);
        }
    }
    return { targets: [...targets.values()], isPartial: unsent.isPartial };
}
