/** Where a tree panel gets its events: a debug session, a run, or a recording. */
import * as fs from 'node:fs';
import * as readline from 'node:readline';
import * as vscode from 'vscode';

import {
    type MessageToView,
    type Outcome,
    type ProgramState,
    type SearchEvent,
    SOLUTION_LIMIT,
} from '../../tree-view/src/protocol';
import { RecordingReader } from '../../tree-view/src/recording';
import type { LaunchConfiguration } from './settings';

const BATCH_MILLISECONDS = 30;
const RECORDING_BATCH_CHARACTERS = 1 << 20;

export type Post = (message: MessageToView) => Thenable<unknown>;

export interface Feed {
    /** Posts everything so far, and then what follows, until the result is disposed. */
    subscribe(post: Post): vscode.Disposable;
    request?: (command: string, parameters: unknown) => Thenable<unknown>;
    /** What was launched, if it can be launched again. */
    launch?: LaunchConfiguration;
}

/** Keeps a program's events, so that a panel that opens late, or again, shows the whole tree. */
export class LiveFeed implements Feed {
    private readonly events: SearchEvent[] = [];
    private readonly optimising = new Set<number>();
    private posted = 0;
    private timer?: NodeJS.Timeout;
    private post?: Post;

    constructor(
        private state: ProgramState,
        readonly launch?: LaunchConfiguration,
        readonly request?: Feed['request'],
    ) {}

    get isEmpty(): boolean {
        return this.events.length === 0;
    }

    subscribe(post: Post): vscode.Disposable {
        this.post = post;
        this.posted = 0;
        this.setState(this.state);
        return new vscode.Disposable(() => (this.post = undefined));
    }

    add(event: SearchEvent): void {
        if (event.event === 'muli/solution' && !this.wants(event.body.search, [event.body])) return;
        if (event.event === 'muli/solutions' && !this.wants(event.body.search, event.body.solutions)) return;
        // Past the stream limit only statistics come, for as long as the search runs. The latest is enough.
        const last = this.events.at(-1);
        const replaces =
            last?.event === 'muli/searchTree' &&
            last.body.nodes.length === 0 &&
            !last.body.renamed?.length &&
            event.event === last.event;
        if (replaces && last.body.search === event.body.search) this.events.pop();
        this.posted = Math.min(this.posted, this.events.length);
        this.events.push(event);
        this.timer ??= setTimeout(() => this.flush(), BATCH_MILLISECONDS);
    }

    setState(state: ProgramState): void {
        this.state = state;
        this.flush();
        this.post?.({ type: 'state', state });
    }

    /** Posts what is waiting. An answer or a change of state must not overtake the events that came before it. */
    flush(): void {
        clearTimeout(this.timer);
        this.timer = undefined;
        if (this.posted < this.events.length) this.post?.({ type: 'events', events: this.events.slice(this.posted) });
        this.posted = this.events.length;
    }

    /** The view lists only the first solutions, but follows an optimising search to its best. */
    private wants(search: number, solutions: Outcome[]): boolean {
        if (solutions.some(({ cost }) => cost !== undefined)) this.optimising.add(search);
        return this.optimising.has(search) || solutions[0]?.index < SOLUTION_LIMIT;
    }
}

/** Streams a recording from its file, which may be larger than any one string. */
export class RecordingFeed implements Feed {
    constructor(private readonly file: string) {}

    subscribe(post: Post): vscode.Disposable {
        const abort = new AbortController();
        this.play(post, abort.signal)
            .catch((error: Error) => `The recording cannot be read: ${error.message}`)
            .then((warning) => {
                if (abort.signal.aborted) return;
                post({ type: 'state', state: 'ended' });
                if (warning) post({ type: 'warning', text: warning });
            }, console.error);
        return new vscode.Disposable(() => abort.abort());
    }

    private async play(post: Post, signal: AbortSignal): Promise<string | undefined> {
        const reader = new RecordingReader();
        const input = fs.createReadStream(this.file, { signal });
        let events: SearchEvent[] = [];
        let characters = 0;
        post({ type: 'state', state: 'watching' });
        for await (const line of readline.createInterface({ input, crlfDelay: Infinity })) {
            const event = reader.read(line);
            if (event) events.push(event);
            if ((characters += line.length) < RECORDING_BATCH_CHARACTERS) continue;
            await post({ type: 'events', events });
            [events, characters] = [[], 0];
        }
        await post({ type: 'events', events });
        return reader.warning();
    }
}
