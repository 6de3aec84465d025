/** Where the searches of a run spend themselves, by line and caller. */
import { html, note } from './dom';
import type { Host } from './host';
import { placeLinks } from './links';
import type { Profile, ProfileRow, ProgramState } from './protocol';
import { type Column, Table } from './table';
import { describePlace, number } from './text';

const COUNTS: [name: Exclude<keyof ProfileRow, 'location' | 'callers'>, title: string, help: string][] = [
    ['choices', 'Choices', 'Choices made at this line'],
    ['failures', 'Fail', 'Paths that Muli.fail() ended at this line'],
    ['impossible', 'Imposs.', "Branches of this line's choices that were impossible, or could not beat the best"],
    ['below', 'Below', "Nodes below this line's choices"],
    ['solverMilliseconds', 'Solver', "The solver's milliseconds for this line's branches"],
];

const ABSENT: Record<ProgramState, string> = {
    running: 'Asking the debugger…',
    stopped: 'Asking the debugger…',
    watching: 'The profile comes when the program ends.',
    ended: 'There is no profile. A recording has one if it was made with --profile.',
};

function columnsOf(host: Host, rows: ProfileRow[]): Column<ProfileRow>[] {
    const counts = COUNTS.map(([name, title, help]): Column<ProfileRow> => {
        const most = rows.reduce((largest, row) => Math.max(largest, row[name]), 0);
        const cell = (row: ProfileRow): HTMLElement => {
            const text = name === 'solverMilliseconds' ? row[name].toFixed(1) : number(row[name]);
            const element = html('span', { class: row[name] > 0 ? 'share' : 'share note' }, text);
            element.style.setProperty('--share', `${most > 0 ? (100 * row[name]) / most : 0}%`);
            return element;
        };
        return { id: name, title, help, isCount: true, key: (row) => row[name], cell };
    });
    return [{ id: 'place', title: 'Line', key: describePlace, cell: (row) => placeLinks(host, row) }, ...counts];
}

export class ProfilePane {
    private readonly remark = note('');
    /** Not by the nodes below: every guard at the top of a tree has them all. */
    private readonly table = new Table<ProfileRow>(undefined, { id: 'choices', isDescending: true });
    readonly element = html('section', { class: 'pane profile' }, this.remark, this.table.element);
    private shown?: Profile;

    constructor(private readonly host: Host) {}

    show(profile: Profile | undefined, state: ProgramState): void {
        const rows = profile?.rows ?? [];
        if (!profile || profile !== this.shown) this.table.show(columnsOf(this.host, rows), rows);
        this.shown = profile;
        this.remark.textContent = !profile ? ABSENT[state] : rows.length === 0 ? 'No search has made a choice.' : '';
    }
}
