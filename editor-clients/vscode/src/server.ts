/** The connection to `muli lsp`. It starts when it is first needed, and again when its settings change. */
import * as vscode from 'vscode';
import { ExecuteCommandRequest, LanguageClient, type Range, State } from 'vscode-languageclient/node';

import { SEARCH_EVENTS } from '../../tree-view/src/protocol';
import { findExecutable } from './executable';
import { extendToJava, javaSupport, selectorFor } from './java';
import { type LaunchConfiguration, projectSettings, settings, workspaceRoot } from './settings';

export interface Region {
    name: string;
    range: vscode.Range;
    launch: LaunchConfiguration;
}

export interface ChoicePoint {
    range: vscode.Range;
}

export interface RunNotification {
    method: string;
    body: { run: number; exitCode?: number; output?: string; text?: string };
}

const serverSettings = (): object => ({
    encoding: '',
    ...projectSettings(),
    javaFiles: javaSupport() === 'all' ? 'full' : 'lenses',
    exploreLens: settings().get<boolean>('exploreLens'),
    testsLens: settings().get<boolean>('testsLens'),
});

class Client extends LanguageClient {
    /** The server offers `muli.run` to editors that have no plug-in. Registering it would clash with our own. */
    override registerFeature(feature: Parameters<LanguageClient['registerFeature']>[0]): void {
        if ('registrationType' in feature && feature.registrationType.method === ExecuteCommandRequest.method) return;
        if (javaSupport() === 'lenses') extendToJava(feature);
        super.registerFeature(feature);
    }
}

export class Server {
    private readonly log = vscode.window.createOutputChannel('Muli Language Server');
    private readonly stateChanged = new vscode.EventEmitter<boolean>();
    private readonly notified = new vscode.EventEmitter<RunNotification>();
    /** Fires with whether the server now runs. */
    readonly onDidChangeState = this.stateChanged.event;
    readonly onRunNotification = this.notified.event;
    private starting?: Promise<Client | undefined>;

    /** The running client. If there is none, this tries to start one, and tells the user if that fails. */
    async start(): Promise<LanguageClient | undefined> {
        const client = await this.starting;
        if (client?.needsStop()) return client;
        return this.restart();
    }

    restart(): Promise<LanguageClient | undefined> {
        return (this.starting = this.stop().then(() => this.launch()));
    }

    async stop(): Promise<void> {
        const client = await this.starting;
        // A server that does not answer `shutdown` is killed by the library, which then reports the time-out.
        if (client?.needsStop()) await client.dispose().catch((error) => this.log.appendLine(String(error)));
    }

    async sendSettings(): Promise<void> {
        const client = await this.starting;
        if (client?.isRunning())
            await client.sendNotification('workspace/didChangeConfiguration', {
                settings: { muli: serverSettings() },
            });
    }

    /** A Java file declares no free variables, so there every method that can be explored counts. */
    regions(document: vscode.TextDocument, all = document.languageId === 'java'): Promise<Region[]> {
        return this.ranges<Region>('muli/regions', document, { all });
    }

    choicePoints(document: vscode.TextDocument): Promise<ChoicePoint[]> {
        return this.ranges<ChoicePoint>('muli/choicePoints', document);
    }

    private async ranges<T extends { range: vscode.Range }>(
        method: string,
        document: vscode.TextDocument,
        more = {},
    ): Promise<T[]> {
        const client = await this.starting;
        if (!client?.isRunning()) return [];
        const textDocument = client.code2ProtocolConverter.asTextDocumentIdentifier(document);
        const found = await client.sendRequest<(T & { range: Range })[] | null>(method, { textDocument, ...more });
        return (found ?? []).map((entry) => ({ ...entry, range: client.protocol2CodeConverter.asRange(entry.range) }));
    }

    private async launch(): Promise<Client | undefined> {
        const command = findExecutable();
        if (!command) return undefined;
        const client = new Client(
            'muli',
            'Muli',
            { command, args: ['lsp'], options: { cwd: workspaceRoot() } },
            {
                documentSelector: selectorFor(javaSupport()),
                initializationOptions: serverSettings,
                outputChannel: this.log,
            },
        );
        for (const method of [...SEARCH_EVENTS, 'muli/output', 'muli/runEnded']) {
            client.onNotification(method, (body: RunNotification['body']) => this.notified.fire({ method, body }));
        }
        client.onDidChangeState(({ newState }) => this.stateChanged.fire(newState === State.Running));
        // The library shows why a start failed.
        return client.start().then(
            () => client,
            () => undefined,
        );
    }
}
