/** Starts `muli dap`, completes launch configurations, and passes each session's events to the tree. */
import * as vscode from 'vscode';

import { isSearchEvent } from '../../tree-view/src/recording';
import { findExecutable } from './executable';
import { LiveFeed } from './feed';
import type { LivePanel } from './panel';
import { configurationOf, launchAtCursor, muliEditor } from './regions';
import type { Server } from './server';
import { type LaunchConfiguration, settings, withSettings } from './settings';

/** After these the program runs, and the protocol sends no event to say so. */
const RESUMING = new Set(['continue', 'next', 'stepIn', 'stepOut', 'stepBack', 'reverseContinue', 'restart']);
const ENDING_MILLISECONDS = 5000;

interface AdapterMessage {
    type: string;
    event?: string;
    command?: string;
    success?: boolean;
    body?: { reason?: string; breakMode?: string };
}

/** After such a stop the program can only end. Going to a node and looking around does not change that. */
const announcesEnd = ({ event, command, body }: AdapterMessage): boolean =>
    (event === 'stopped' && (body?.reason === 'exit' || body?.reason === 'limit')) ||
    (command === 'exceptionInfo' && body?.breakMode === 'unhandled');

/** Resolves when VS Code has let go of the session, which is later than `stopDebugging` does. */
async function end(session: vscode.DebugSession): Promise<void> {
    let listener: vscode.Disposable | undefined;
    const gone = new Promise<void>((resolve) => {
        listener = vscode.debug.onDidTerminateDebugSession(({ id }) => id === session.id && resolve());
        setTimeout(resolve, ENDING_MILLISECONDS);
    });
    await vscode.debug.stopDebugging(session);
    await gone;
    listener?.dispose();
}

export class Sessions implements vscode.DebugAdapterTrackerFactory {
    private readonly feeds = new Map<string, LiveFeed>();
    private readonly atTheirEnd = new Set<vscode.DebugSession>();

    constructor(private readonly panel: LivePanel) {}

    createDebugAdapterTracker(session: vscode.DebugSession): vscode.DebugAdapterTracker {
        let feed = this.begin(session);
        return {
            onDidSendMessage: (message: AdapterMessage) => {
                if (isSearchEvent(message))
                    return this.panel.deliver(feed, { event: message.event, body: message.body } as typeof message);
                // A restart keeps the session, and counts its searches from 1 again.
                if (message.event === 'process' && !feed.isEmpty) feed = this.begin(session);
                if (message.event === 'process') this.atTheirEnd.delete(session);
                if (announcesEnd(message)) this.atTheirEnd.add(session);
                if (message.event === 'stopped') feed.setState('stopped');
                else if (message.event === 'terminated') feed.setState('ended');
                else if (message.event === 'continued' || (message.success && RESUMING.has(message.command ?? '')))
                    feed.setState('running');
            },
            onWillStopSession: () => {
                feed.setState('ended');
                this.feeds.delete(session.id);
                this.atTheirEnd.delete(session);
            },
        };
    }

    /** Ends the sessions that only wait at their end, so that they do not pile up. */
    async endWaiting(): Promise<void> {
        await Promise.all([...this.atTheirEnd].map(end));
    }

    focus(session: vscode.DebugSession | undefined): void {
        const feed = session && this.feeds.get(session.id);
        if (feed) this.panel.switchTo(feed);
    }

    private begin(session: vscode.DebugSession): LiveFeed {
        const feed: LiveFeed = new LiveFeed('running', session.configuration, async (command, parameters) => {
            const result: unknown = await session.customRequest(command, parameters);
            feed.flush();
            return result;
        });
        this.feeds.set(session.id, feed);
        this.panel.switchTo(feed);
        return feed;
    }
}

async function resolve(
    server: Server,
    sessions: Sessions,
    folder: vscode.WorkspaceFolder | undefined,
    given: LaunchConfiguration,
): Promise<LaunchConfiguration | undefined> {
    if (!findExecutable()) return undefined;
    // F5 without a launch.json gives an empty configuration.
    const found = given.request ? {} : await launchAtCursor(server);
    if (!found) return undefined;
    await sessions.endWaiting();
    const launch = { cwd: folder?.uri.fsPath, console: settings().get<string>('console'), ...found, ...given };
    // The debug console would open in front of the terminal, in which the program may be waiting for input.
    const panel = launch.console === 'integratedTerminal' ? { internalConsoleOptions: 'neverOpen' } : {};
    return withSettings({ ...panel, ...launch });
}

export function registerDebugger(server: Server, sessions: Sessions): vscode.Disposable[] {
    const regionsOfOpenFile = async (): Promise<LaunchConfiguration[]> => {
        const document = muliEditor()?.document;
        return document ? (await server.regions(document)).map(configurationOf) : [];
    };
    return [
        vscode.debug.registerDebugAdapterTrackerFactory('muli', sessions),
        vscode.debug.onDidChangeActiveDebugSession((session) => sessions.focus(session)),
        vscode.debug.registerDebugAdapterDescriptorFactory('muli', {
            createDebugAdapterDescriptor: ({ workspaceFolder }) => {
                const command = findExecutable();
                return command
                    ? new vscode.DebugAdapterExecutable(command, ['dap'], { cwd: workspaceFolder?.uri.fsPath })
                    : undefined;
            },
        }),
        vscode.debug.registerDebugConfigurationProvider('muli', {
            resolveDebugConfiguration: (folder, given) => resolve(server, sessions, folder, given),
        }),
        vscode.debug.registerDebugConfigurationProvider(
            'muli',
            { provideDebugConfigurations: regionsOfOpenFile },
            vscode.DebugConfigurationProviderTriggerKind.Dynamic,
        ),
    ];
}

/** A run through the language server has no input, so a main method that is to have a terminal runs in the adapter. */
export const needsTerminal = (launch: LaunchConfiguration): boolean =>
    !launch.region && settings().get('console') !== 'internalConsole';

export async function startDebugging(launch: LaunchConfiguration): Promise<void> {
    const folder = launch.program ? vscode.workspace.getWorkspaceFolder(vscode.Uri.file(launch.program)) : undefined;
    await vscode.debug.startDebugging(folder, configurationOf({ name: launch.region ?? 'Muli', launch }));
}
