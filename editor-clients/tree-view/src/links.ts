/** Places in the source, as links where the host can show them. */
import { button, type Content, html } from './dom';
import type { Host } from './host';
import type { Place, SourceLocation } from './protocol';
import { callerName, placeName, printable } from './text';

/** The location, and its first callers: `Roster.muli:16 from line 27`. */
export function placeLinks({ reveal }: Host, { location, callers = [] }: Place, mostCallers = 1): Content {
    if (!location) return '';
    const link = (target: SourceLocation, name: string): Content =>
        reveal ? button({ class: 'link' }, () => reveal(target), printable(name)) : printable(name);
    const calls = callers
        .slice(0, mostCallers)
        .flatMap((caller) => [' from ', link(caller, callerName(caller, location))]);
    return html('span', { class: 'place' }, link(location, placeName(location)), ...calls);
}
