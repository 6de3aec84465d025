/** What the view needs from the place it is shown in: an editor, or a plain page. */
import type { Requests, SourceLocation } from './protocol';

export type Request = <Command extends keyof Requests>(
    command: Command,
    parameters: Requests[Command]['arguments'],
) => Promise<Requests[Command]['result']>;

export interface Host {
    request: Request;
    /** Absent where there is no source to show. */
    reveal?: (location: SourceLocation) => void;
    save: (name: string, svg: string) => void;
}
