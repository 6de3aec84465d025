/** The solutions of one search. Each shares the start of its path and of its bindings with the one before it, so they
 * take as little room here as in the compact form of the events. */
import { solutionsOf, summaryOf } from './batches';
import { type CompactSolution, type Outcome, SOLUTION_LIMIT, type SolutionEvent } from './protocol';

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

/** Makes whole solutions of a search's events, which it must be given in their order. */
export class SolutionDecoder {
    private steps?: Link<number>;
    private bound?: Link<Variable>;
    private readonly boundNames = new Set<string>();

    /** `onName` hears of each variable that the solution does not share with the one before it. */
    next(
        { keep, steps, keepBindings, bindings, ...outcome }: CompactSolution,
        onName?: (name: string) => void,
    ): Solution {
        for (const name of Object.keys(outcome.inputs ?? {})) onName?.(name);
        this.steps = steps.reduce<Link<number> | undefined>(extended, shortened(this.steps, keep));
        this.bound = shortened(this.bound, keepBindings, ([name]) => this.boundNames.delete(name));
        for (const [plain, text, userName = plain] of bindings) {
            const name = this.boundNames.has(userName) ? `${userName} (${plain})` : userName;
            this.bound = extended(this.bound, [name, text]);
            this.boundNames.add(name);
            onName?.(name);
        }
        return new Solution(outcome, this.steps, this.bound);
    }
}

export class Solutions {
    /** The first ones. Past the limit of an optimising search, the last place holds the best so far. */
    readonly all: Solution[] = [];
    /** The names of all their variables, in the order in which they appeared. */
    readonly names = new Set<string>();
    private readonly byNode = new Map<number, Solution>();
    private readonly decoder = new SolutionDecoder();

    /** In an optimising search, each solution with a cost is better than those before it. */
    best?: Solution;

    at(node: number): Solution | undefined {
        return this.byNode.get(node);
    }

    receive(event: SolutionEvent): void {
        if (this.all.length < SOLUTION_LIMIT || this.best || summaryOf(event).hasCosts)
            for (const solution of solutionsOf(event)) this.add(solution);
    }

    add(solution: CompactSolution): void {
        if (this.takes(solution)) this.keep(this.decoder.next(solution, (name) => this.names.add(name)));
        else this.decoder.next(solution);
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
