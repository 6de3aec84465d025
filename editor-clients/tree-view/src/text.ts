/** Words and numbers as the view shows them. */
import type { Counts, Place, SourceLocation } from './protocol';
import { sizeOf, solutionsIn } from './tree';

const NUMBERS = new Intl.NumberFormat('en-US');
const SHORT_NUMBERS = new Intl.NumberFormat('en-US', { notation: 'compact' });

export const number = (count: number): string => NUMBERS.format(count);
export const shortNumber = (count: number): string => (count < 10_000 ? NUMBERS : SHORT_NUMBERS).format(count);
export const plural = (count: number, noun: string, format = number): string =>
    `${format(count)} ${noun}${count === 1 ? '' : 's'}`;

export const placeName = ({ path, line }: SourceLocation): string => `${path.split(/[\\/]/).pop() ?? path}:${line}`;

/** A caller in the same file is named by its line alone. */
export const callerName = (caller: SourceLocation, callee: SourceLocation | undefined): string =>
    caller.path === callee?.path ? `line ${caller.line}` : placeName(caller);

/** `Roster.muli:16 from line 27` */
export function describePlace({ location, callers }: Place): string {
    if (!location) return '';
    return placeName(location) + (callers?.length ? ` from ${callerName(callers[0], location)}` : '');
}

export const duration = (milliseconds: number): string =>
    milliseconds < 1000 ? `${Math.round(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(1)} s`;

export function describeCounts(counts: Counts): string {
    const parts = [plural(sizeOf(counts), 'node'), plural(solutionsIn(counts), 'solution')];
    if (counts.fails > 0) parts.push(plural(counts.fails, 'failure'));
    if (counts.undecided > 0) parts.push(`${number(counts.undecided)} undecided`);
    if (counts.unsupported) parts.push(`${number(counts.unsupported)} unsupported`);
    if (counts.unevaluated > 0) parts.push(`${number(counts.unevaluated)} unevaluated`);
    return parts.join(', ');
}

/** Escapes the characters that XML forbids or that would reorder the text around them. */
export function printable(text: string): string {
    return text.replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}\ufffe\uffff]/gu, (character) =>
        character === '\n' ? '\\n' : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );
}

const WIDE = /[\u1100-\u115f\u2e80-\ud7a3\uf900-\ufaff\uff00-\uff60\u{1f000}-\u{3ffff}]/u;

/** The width of the text in a fixed-width font. */
export function columnsOf(text: string): number {
    let columns = 0;
    for (const character of text) columns += WIDE.test(character) ? 2 : 1;
    return columns;
}

/** Cuts the middle out of long text: the end of a constraint says as much as its start. */
export function shorten(text: string, length: number): string {
    const characters = [...printable(text)];
    if (characters.length <= length) return characters.join('');
    const tail = Math.floor(length / 3);
    return [...characters.slice(0, length - tail - 1), '…', ...characters.slice(-tail)].join('');
}

/** Fills lines of at most `length` characters with the pieces. A longer piece gets a line of its own. */
export function fill(pieces: string[], separator: string, length: number): string[] {
    const lines: string[] = [];
    for (const piece of pieces) {
        const last = lines.length - 1;
        if (last >= 0 && lines[last].length + separator.length + piece.length <= length)
            lines[last] += separator + piece;
        else lines.push(piece);
    }
    return lines;
}

/** Breaks a constraint before its operators, into at most `most` lines of about `length` characters. */
export function wrap(constraint: string, length: number, most: number): string[] {
    const pieces = constraint.split(/ (?=[-+<>=!&|^]+ )/, 200).map((piece) => shorten(piece, Math.max(length, 20)));
    const lines = fill(pieces, ' ', length);
    return lines.length > most ? [...lines.slice(0, most - 1), `${lines[most - 1]} …`] : lines;
}

/** javac calls a lambda in `main` `lambda$main$0`. */
export const regionTitle = (region: string): string => region.replace(/^(.*)\.lambda\$(.+)\$\d+$/, 'lambda in $1.$2');
