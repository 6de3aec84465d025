/** The extension's entry: its commands, and when the language server starts and stops. */
import * as path from 'node:path';
import * as vscode from 'vscode';

import { markChoicePoints, toggleChoiceBreakpoint } from './choices';
import { needsTerminal, registerDebugger, Sessions, startDebugging } from './debugging';
import { hasExecutable } from './executable';
import { RecordingFeed } from './feed';
import { javaSupport } from './java';
import { LivePanel, TreePanel } from './panel';
import { launchAtCursor } from './regions';
import { Runner } from './runner';
import { Server } from './server';
import type { LaunchConfiguration } from './settings';
import { TestGenerator } from './tests';

let running: Server | undefined;

async function isTrusted(): Promise<boolean> {
    if (vscode.workspace.isTrusted) return true;
    const message = 'Running a Muli program runs code from this workspace, which you have not trusted.';
    if (await vscode.window.showWarningMessage(message, 'Manage Workspace Trust')) {
        await vscode.commands.executeCommand('workbench.trust.manage');
    }
    return false;
}

/** A code lens passes its launch configuration; the editor's title bar passes the file, and a key nothing. */
function launching(server: Server, start: (launch: LaunchConfiguration) => Promise<void>) {
    return async (given?: LaunchConfiguration | vscode.Uri): Promise<void> => {
        if (!(await isTrusted())) return;
        const launch = given && !(given instanceof vscode.Uri) ? given : await launchAtCursor(server);
        if (launch) await start(launch);
    };
}

async function openRecording(extension: vscode.Uri, given?: vscode.Uri): Promise<void> {
    const file = given ?? (await vscode.window.showOpenDialog({ title: 'Open a recording of a Muli search' }))?.[0];
    if (file) new TreePanel(extension, path.basename(file.fsPath), new RecordingFeed(file.fsPath));
}

/** Starts the server with the first source file, so that opening a recording alone does not need it. Someone who only
 * opens a Java file is not told that the program is missing. */
function manageServer(server: Server): vscode.Disposable[] {
    let isNeeded = false;
    const startFor = ({ languageId }: vscode.TextDocument): void => {
        if (isNeeded) return;
        if (languageId !== 'muli' && (languageId !== 'java' || javaSupport() === 'off' || !hasExecutable())) return;
        isNeeded = true;
        void server.restart();
    };
    const restart = (): unknown => (isNeeded ? server.restart() : vscode.workspace.textDocuments.forEach(startFor));
    let java = javaSupport();
    const followJava = (): void => {
        if (java !== javaSupport()) restart();
        java = javaSupport();
    };
    vscode.workspace.textDocuments.forEach(startFor);
    return [
        vscode.workspace.onDidOpenTextDocument(startFor),
        vscode.workspace.onDidGrantWorkspaceTrust(restart),
        vscode.extensions.onDidChange(followJava),
        vscode.workspace.onDidChangeConfiguration((change) => {
            followJava();
            if (change.affectsConfiguration('muli.executable')) restart();
            else if (change.affectsConfiguration('muli')) void server.sendSettings();
        }),
    ];
}

export function activate({ subscriptions, extensionUri }: vscode.ExtensionContext): void {
    const server = (running = new Server());
    const panel = new LivePanel(extensionUri);
    const sessions = new Sessions(panel);
    const runner = new Runner(server, panel, () => sessions.endWaiting());
    const tests = new TestGenerator(server);
    const commands: Record<string, (argument: never) => unknown> = {
        'muli.run': launching(server, (launch) =>
            needsTerminal(launch) ? startDebugging({ ...launch, noDebug: true }) : runner.run(launch),
        ),
        'muli.debug': launching(server, startDebugging),
        'muli.generateTests': async (target) => (await isTrusted()) && tests.generate(target),
        'muli.clearCoverage': () => tests.clear(),
        'muli.stop': () => runner.stop(),
        'muli.toggleChoiceBreakpoint': (from) => toggleChoiceBreakpoint(server, from),
        'muli.showTree': () => panel.reveal(),
        'muli.openRecording': (file) => openRecording(extensionUri, file),
        'muli.restartServer': async () => void (await server.restart()),
    };
    subscriptions.push(
        ...Object.entries(commands).map(([name, run]) => vscode.commands.registerCommand(name, run)),
        ...registerDebugger(server, sessions),
        ...markChoicePoints(server),
        ...manageServer(server),
    );
}

export async function deactivate(): Promise<void> {
    await running?.stop();
}
