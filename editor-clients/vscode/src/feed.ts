/** Where a tree panel gets its events: a debug session, a run, or a recording. */
import * as fs from 'node:fs';
import * as readline from 'node:readline';
import * as vscode from 'vscode';

import { SolutionArchive } from '../../tree-view/src/archive';
import { hasSolutions, summaryOf } from '../../tree-view/src/batches';
import {
    type MessageToView,
    type ProgramState,
    type SearchEvent,
    SOLUTION_LIMIT,
    type SolutionEvent,
} from '../../tree-view/src/protocol';
import { RecordingReader } from '../../tree-view/src/recording';
import type { LaunchConfiguration } from './settings';

const BATCH_MILLISECONDS = 30;
const RECORDING_BATCH_CHARACTERS = 1 << 20;
/** A search may never end, and all extensions share one heap. */
const ARCHIVE_CHARACTERS = 1 << 28;

export type Post = (message: MessageToView) => Thenable<unknown>;

export interface Feed {
    /** Posts everything so far, and then what follows, until the result is disposed. */
    subscribe(post: Post): vscode.Disposable;
    archive(): Promise<SolutionArchive>;
    request?: (command: string, parameters: unknown) => Thenable<unknown>;
    /** What was launched, if it can be launched again. */
    launch?: LaunchConfiguration;
}

/** Keeps a program's events, so that a panel that opens late, or again, shows the whole tree. */
export class LiveFeed implements Feed {
    private readonly events: SearchEvent[] = [];
    private readonly optimising = new Set<number>();
    private readonly solutions = new SolutionArchive(ARCHIVE_CHARACTERS);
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

    archive(): Promise<SolutionArchive> {
        return Promise.resolve(this.solutions);
    }

    add(event: SearchEvent): void {
        this.solutions.add(event);
        if (hasSolutions(event) && !this.wants(event)) return;
        // Past the stream limit only statistics come, for as long as the search runs. The latest is enough.
        const last = this.events.at(-1);
        const replaces =
            last?.event === 'muli/searchTree' &&
            last.body.nodes.length === 0 &&
            !last.body.columns &&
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
    private wants(event: SolutionEvent): boolean {
        const { first, hasCosts } = summaryOf(event);
        if (hasCosts) this.optimising.add(event.body.search);
        return this.optimising.has(event.body.search) || first < SOLUTION_LIMIT;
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

    async archive(): Promise<SolutionArchive> {
        const [reader, solutions] = [new RecordingReader(), new SolutionArchive(ARCHIVE_CHARACTERS)];
        for await (const line of this.lines()) {
            const event = reader.read(line);
            if (event) solutions.add(event);
        }
        return solutions;
    }

    private lines(signal?: AbortSignal): AsyncIterable<string> {
        return readline.createInterface({ input: fs.createReadStream(this.file, { signal }), crlfDelay: Infinity });
    }

    private async play(post: Post, signal: AbortSignal): Promise<string | undefined> {
        const reader = new RecordingReader();
        let events: SearchEvent[] = [];
        let characters = 0;
        post({ type: 'state', state: 'watching' });
        for await (const line of this.lines(signal)) {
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
