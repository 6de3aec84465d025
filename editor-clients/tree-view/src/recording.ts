/** Reads a recording line by line. A recording may be cut short or damaged: what can be read is kept. */
import { SEARCH_EVENTS, type SearchEvent } from './protocol';

const COLUMNS = ['node', 'text', 'record', 'table'];
const NODE_COLUMNS = ['id', 'parent', 'record', 'table'];

export function isSearchEvent(value: unknown): value is SearchEvent {
    const { event, body } = (value ?? {}) as { event?: unknown; body?: Record<string, unknown> | null };
    if (!body || !SEARCH_EVENTS.some((name) => name === event)) return false;
    if (event === 'muli/profile') return Array.isArray(body.rows);
    if (event === 'muli/warning') return typeof body.message === 'string';
    if (typeof body.search !== 'number') return false;
    if (event === 'muli/solutions') return Array.isArray(body.solutions);
    if (event === 'muli/solutionColumns') return COLUMNS.every((name) => Array.isArray(body[name]));
    if (event !== 'muli/searchTree') return true;
    const columns = body.columns as Record<string, unknown> | undefined;
    return Array.isArray(body.nodes) && (!columns || NODE_COLUMNS.every((name) => Array.isArray(columns[name])));
}

export class RecordingReader {
    private lines = 0;
    private searches = 0;
    private damaged = 0;
    private firstDamaged = 0;

    /** The search event on the next line, if it has one. */
    read(line: string): SearchEvent | undefined {
        this.lines++;
        if (line.trim() === '') return undefined;
        let value: unknown;
        try {
            value = JSON.parse(line.trim());
        } catch {
            if (this.damaged++ === 0) this.firstDamaged = this.lines;
        }
        if (!isSearchEvent(value)) return undefined;
        if (value.event === 'muli/searchStarted') this.searches++;
        return value;
    }

    /** What the user should know about the lines read so far. */
    warning(): string | undefined {
        if (this.searches === 0) return 'This file holds no search. Make a recording with "muli search --events FILE".';
        if (this.damaged === 0) return undefined;
        if (this.firstDamaged === this.lines) return `The recording is cut short in line ${this.lines}.`;
        return `Lines that are not JSON were left out: ${this.damaged}, from line ${this.firstDamaged} on.`;
    }
}
