/** The solutions of a program's searches, for exporting them. The view keeps only the first; here they are all, as text,
 * which takes a fraction of the room of objects. */
import { hasSolutions, solutionsOf, summaryOf } from './batches';
import type { CompactSolution, SearchEvent, SolutionEvent } from './protocol';

export interface Archived {
    /** Can be read more than once, and does not grow with the search. */
    solutions: Iterable<CompactSolution>;
    kept: number;
    found: number;
}

export class SolutionArchive {
    private readonly searches = new Map<number, { batches: string[]; kept: number; found: number }>();

    /** `room` is in characters. Once it is used up, solutions are only counted. */
    constructor(private room = Infinity) {}

    add(event: SearchEvent): void {
        if (!hasSolutions(event)) return;
        const search = this.searches.get(event.body.search) ?? { batches: [], kept: 0, found: 0 };
        this.searches.set(event.body.search, search);
        search.found += summaryOf(event).count;
        if (this.room <= 0) return;
        const batch = JSON.stringify(event);
        search.batches.push(batch);
        search.kept = search.found;
        this.room -= batch.length;
    }

    of(search: number): Archived {
        const { batches = [], kept = 0, found = 0 } = this.searches.get(search) ?? {};
        const soFar = [...batches];
        function* read(): Generator<CompactSolution> {
            for (const batch of soFar) yield* solutionsOf(JSON.parse(batch) as SolutionEvent);
        }
        return { solutions: { [Symbol.iterator]: read }, kept, found };
    }
}
