/** The solutions of one search. Each shares the start of its path and of its bindings with the one before it, so they
 * take as little room here as in the compact form of the events. */
import { type CompactSolution, type FullSolution, type Outcome, SOLUTION_LIMIT } from './protocol';

interface Link<T> {
    value: T;
    length: number;
    before?: Link<T>;
}

type Variable = [name: string, text: string];

const extended = <T>(before: Link<T> | undefined, value: T): Link<T> => ({
    value,
    before,
    length: (before?.length ?? 0) + 1,
});

function shortened<T>(last: Link<T> | undefined, length: number, onDrop?: (value: T) => void): Link<T> | undefined {
    for (; last && last.length > length; last = last.before) onDrop?.(last.value);
    return last;
}

function listOf<T>(last: Link<T> | undefined): T[] {
    const values: T[] = [];
    shortened(last, 0, (value) => values.push(value));
    return values.reverse();
}

export class Solution {
    constructor(
        readonly outcome: Outcome,
        private readonly steps?: Link<number>,
        private readonly bound?: Link<Variable>,
    ) {}

    /** The child indexes from the root. */
    get path(): number[] {
        return listOf(this.steps);
    }

    get inputs(): Variable[] {
        return Object.entries(this.outcome.inputs ?? {});
    }

    /** The free variables, by the user's names. */
    get bindings(): Variable[] {
        return listOf(this.bound);
    }

    /** Inputs, then bindings. A primitive parameter is both. */
    get variables(): Map<string, string> {
        return new Map([...this.inputs, ...this.bindings, ...this.inputs]);
    }
}

export class Solutions {
    /** The first ones. Past the limit of an optimising search, the last place holds the best so far. */
    readonly all: Solution[] = [];
    /** The names of all their variables, in the order in which they appeared. */
    readonly names = new Set<string>();
    private readonly byNode = new Map<number, Solution>();
    private steps?: Link<number>;
    private bound?: Link<Variable>;
    private readonly boundNames = new Set<string>();

    /** In an optimising search, each solution with a cost is better than those before it. */
    best?: Solution;

    at(node: number): Solution | undefined {
        return this.byNode.get(node);
    }

    addFull({ path, bindings = {}, names = {}, ...outcome }: FullSolution): void {
        if (!this.takes(outcome)) return;
        const userNames = new Map(Object.entries(names));
        this.add({
            ...outcome,
            keep: 0,
            steps: pathOf(path),
            keepBindings: 0,
            bindings: Object.entries(bindings).map(([name, text]) => [name, text, userNames.get(name)]),
        });
    }

    add({ keep, steps, keepBindings, bindings, ...outcome }: CompactSolution): void {
        const isTaken = this.takes(outcome);
        if (isTaken) for (const name of Object.keys(outcome.inputs ?? {})) this.names.add(name);
        this.steps = steps.reduce<Link<number> | undefined>(extended, shortened(this.steps, keep));
        this.bound = shortened(this.bound, keepBindings, ([name]) => this.boundNames.delete(name));
        for (const [plain, text, userName = plain] of bindings) {
            const name = this.boundNames.has(userName) ? `${userName} (${plain})` : userName;
            this.bound = extended(this.bound, [name, text]);
            this.boundNames.add(name);
            if (isTaken) this.names.add(name);
        }
        if (isTaken) this.keep(new Solution(outcome, this.steps, this.bound));
    }

    private takes({ cost }: Outcome): boolean {
        return this.all.length < SOLUTION_LIMIT || cost !== undefined;
    }

    private keep(solution: Solution): void {
        if (this.all.length === SOLUTION_LIMIT) this.byNode.delete(this.all.pop()!.outcome.node);
        this.all.push(solution);
        this.byNode.set(solution.outcome.node, solution);
        if (solution.outcome.cost !== undefined) this.best = solution;
    }
}

export const pathOf = (dotted: string): number[] => (dotted === '' ? [] : dotted.split('.').map(Number));
