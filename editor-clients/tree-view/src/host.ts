/** What the view needs from the place it is shown in: an editor, or a plain page. */
import type { Requests, SourceLocation, TableFormat } from './protocol';

export type Request = <Command extends keyof Requests>(
    command: Command,
    parameters: Requests[Command]['arguments'],
) => Promise<Requests[Command]['result']>;

export interface Host {
    request: Request;
    /** Absent where there is no source to show. */
    reveal?: (location: SourceLocation, callers?: SourceLocation[]) => void;
    /** Runs the program again, this time asking why its searches have no solution. */
    repeatWithWhy?: () => void;
    copyAsTest?: (path: string) => void;
    /** All of them, where the view has only the first. */
    exportSolutions: (name: string, search: number, format: TableFormat) => void;
    save: (name: string, text: string) => void;
}
