/** Starts `muli dap`, completes launch configurations, and passes each session's events to the tree. */
import * as vscode from 'vscode';

import { isSearchEvent } from '../../tree-view/src/recording';
import { findExecutable } from './executable';
import { LiveFeed } from './feed';
import type { LivePanel } from './panel';
import { configurationOf, launchAtCursor, muliEditor } from './regions';
import type { Server } from './server';
import { type LaunchConfiguration, withSettings } from './settings';

/** After these the program runs, and the protocol sends no event to say so. */
const RESUMING = new Set(['continue', 'next', 'stepIn', 'stepOut', 'stepBack', 'reverseContinue', 'restart']);

interface AdapterMessage {
    type: string;
    event?: string;
    command?: string;
    success?: boolean;
}

class Sessions implements vscode.DebugAdapterTrackerFactory {
    private readonly feeds = new Map<string, LiveFeed>();

    constructor(private readonly panel: LivePanel) {}

    createDebugAdapterTracker(session: vscode.DebugSession): vscode.DebugAdapterTracker {
        let feed = this.begin(session);
        return {
            onDidSendMessage: (message: AdapterMessage) => {
                if (isSearchEvent(message))
                    return this.panel.deliver(feed, { event: message.event, body: message.body } as typeof message);
                // A restart keeps the session, and counts its searches from 1 again.
                if (message.event === 'process' && !feed.isEmpty) feed = this.begin(session);
                if (message.event === 'stopped') feed.setState('stopped');
                else if (message.event === 'terminated') feed.setState('ended');
                else if (message.event === 'continued' || (message.success && RESUMING.has(message.command ?? '')))
                    feed.setState('running');
            },
            onWillStopSession: () => {
                feed.setState('ended');
                this.feeds.delete(session.id);
            },
        };
    }

    focus(session: vscode.DebugSession | undefined): void {
        const feed = session && this.feeds.get(session.id);
        if (feed) this.panel.switchTo(feed);
    }

    private begin(session: vscode.DebugSession): LiveFeed {
        const feed: LiveFeed = new LiveFeed('running', async (command, parameters) => {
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
    folder: vscode.WorkspaceFolder | undefined,
    given: LaunchConfiguration,
): Promise<LaunchConfiguration | undefined> {
    if (!findExecutable()) return undefined;
    // F5 without a launch.json gives an empty configuration.
    const found = given.request ? {} : await launchAtCursor(server);
    return found && withSettings({ cwd: folder?.uri.fsPath, ...found, ...given });
}

export function registerDebugger(server: Server, panel: LivePanel): vscode.Disposable[] {
    const sessions = new Sessions(panel);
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
            resolveDebugConfiguration: (folder, given) => resolve(server, folder, given),
        }),
        vscode.debug.registerDebugConfigurationProvider(
            'muli',
            { provideDebugConfigurations: regionsOfOpenFile },
            vscode.DebugConfigurationProviderTriggerKind.Dynamic,
        ),
    ];
}

export async function startDebugging(launch: LaunchConfiguration): Promise<void> {
    const folder = launch.program ? vscode.workspace.getWorkspaceFolder(vscode.Uri.file(launch.program)) : undefined;
    await vscode.debug.startDebugging(folder, configurationOf({ name: launch.region ?? 'Muli', launch }));
}
