/** JUnit tests from searches: for a class or a method through the language server, and for one solution. */
import { execFile } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import * as path from 'node:path';
import * as vscode from 'vscode';
import { type LanguageClient, WorkDoneProgress } from 'vscode-languageclient/node';

import type { SourceLocation } from '../../tree-view/src/protocol';
import { plural } from '../../tree-view/src/text';
import { type Branching, Coverage } from './coverage';
import { findExecutable } from './executable';
import { muliEditor, regionAround } from './regions';
import type { Server } from './server';
import { type LaunchConfiguration, withSettings } from './settings';
import { Warnings } from './source';

/** What the lens passes. Without a region, the whole class gets tests. */
export interface TestTarget {
    program: string;
    region?: string;
}

interface Report {
    file?: string;
    source?: string;
    tests: number;
    suspects: { exception: string; location?: SourceLocation; call: string }[];
    methods: { name: string; branches: number; covered: number; tests: number; reason?: string; detail?: string }[];
    branchings: Branching[];
}

async function targetAtCursor(server: Server): Promise<TestTarget | undefined> {
    const editor = muliEditor();
    if (!editor) return void vscode.window.showErrorMessage('Open a .java or .muli file to generate tests for it.');
    const methods = (await server.regions(editor.document, true)).filter(({ launch }) => launch.region);
    return { program: editor.document.fileName, region: regionAround(methods, editor.selection.active)?.launch.region };
}

/** Resolves to nothing if the user cancels. */
function request(client: LanguageClient, target: TestTarget): Thenable<Report | undefined> {
    const title = `Generating tests for ${target.region ?? path.basename(target.program)}`;
    const options = { title, location: vscode.ProgressLocation.Notification, cancellable: true };
    return vscode.window.withProgress(options, async (progress, cancellation) => {
        const workDoneToken = randomUUID();
        let reached = 0;
        const listener = client.onProgress(WorkDoneProgress.type, workDoneToken, (step) => {
            if (step.kind !== 'report') return;
            const increment = Math.max(0, (step.percentage ?? 0) - reached);
            reached += increment;
            progress.report({ message: step.message, increment });
        });
        try {
            return await client.sendRequest<Report>('muli/generateTests', { ...target, workDoneToken }, cancellation);
        } catch (error) {
            if (!cancellation.isCancellationRequested) throw error;
        } finally {
            listener.dispose();
        }
    });
}

function summaryOf({ tests, methods, suspects }: Report): string {
    const total = (name: 'covered' | 'branches'): number => methods.reduce((sum, method) => sum + method[name], 0);
    const bugs = suspects.length > 0 ? ` Found ${plural(suspects.length, 'likely bug')}.` : '';
    return `Wrote ${plural(tests, 'test')}, and covered ${total('covered')} of ${total('branches')} branches.${bugs}`;
}

function linesOf({ suspects, methods }: Report): string[] {
    const bugs = suspects.map(
        ({ call, exception, location }) =>
            `Likely bug: ${call} throws ${exception}${location ? ` at ${location.path}:${location.line}` : ''}`,
    );
    const table = methods.map(({ name, branches, covered, tests, reason, detail }) =>
        [`${name}: ${covered} of ${branches} branches, ${plural(tests, 'test')}`, reason, detail]
            .filter(Boolean)
            .join('; '),
    );
    return [...bugs, ...table];
}

export class TestGenerator {
    private readonly coverage = new Coverage();
    private readonly suspects = new Warnings('Muli tests');
    private readonly output = vscode.window.createOutputChannel('Muli Tests');

    constructor(private readonly server: Server) {}

    async generate(given?: TestTarget | vscode.Uri): Promise<void> {
        const client = await this.server.start();
        if (!client) return;
        const target = given && !(given instanceof vscode.Uri) ? given : await targetAtCursor(this.server);
        if (!target || !(await vscode.workspace.saveAll())) return;
        // `Beside` would pass over the tree's group, which is locked, and squeeze in a third.
        const column = (muliEditor()?.viewColumn ?? vscode.ViewColumn.One) + 1;
        const report = await request(client, target).then(undefined, (error: Error) => this.complain(error));
        if (report) await this.present(report, column);
    }

    clear(): void {
        this.coverage.show([]);
        this.suspects.clear();
    }

    private async present(report: Report, viewColumn: vscode.ViewColumn): Promise<void> {
        this.clear();
        this.coverage.show(report.branchings);
        for (const { location, call, exception } of report.suspects)
            await this.suspects.add({ location, message: `Likely bug: ${call} throws ${exception}` });
        this.output.replace(`${linesOf(report).join('\n')}\n`);
        if (report.file)
            await vscode.window.showTextDocument(vscode.Uri.file(report.file), {
                viewColumn,
                preview: false,
            });
        this.offerOutput(vscode.window.showInformationMessage(summaryOf(report), 'Show Report'));
    }

    /** The compiler's errors are too long for a message. */
    private complain({ message }: Error): undefined {
        this.output.replace(message);
        const cause = message.split('\n')[0].replace(/^\/.*?\/(?=[^/]+:\d+:\d+: )/, '');
        this.offerOutput(vscode.window.showErrorMessage(`No tests were written. ${cause}`, 'Show Details'));
    }

    private offerOutput(asked: Thenable<string | undefined>): void {
        void asked.then((answer) => answer && this.output.show());
    }
}

/** The launch attributes that decide which tree a region has, as flags. */
const FLAGS = {
    region: '--region',
    references: '--references',
    maxLength: '--max-length',
    overflow: '--overflow',
    classpath: '--classpath',
    sourcePath: '--source-path',
    encoding: '--encoding',
    jdk: '--jdk',
};

function flagsOf(launch: Record<string, unknown>): string[] {
    const flags = Object.entries(FLAGS).flatMap(([attribute, flag]) => {
        const value = [launch[attribute]].flat().join(path.delimiter);
        return value === '' ? [] : [flag, value];
    });
    const fixed = Object.entries(launch.regionArgs ?? {}).flatMap(([name, value]) => ['--arg', `${name}=${value}`]);
    return [...flags, ...fixed];
}

/** Puts the test of the solution at this path of a launched region on the clipboard. */
export async function copyAsTest(launch: LaunchConfiguration, node: string): Promise<void> {
    const command = findExecutable();
    if (!command || !launch.program || !(await vscode.workspace.saveAll())) return;
    const parameters = [
        'tests',
        '-d',
        '-',
        '--format',
        'json',
        '--from',
        node,
        ...flagsOf(withSettings(launch)),
        launch.program,
    ];
    const writing = new Promise<string>((resolve, reject) =>
        execFile(command, parameters, { cwd: launch.cwd as string | undefined }, (error, report, remarks) =>
            error ? reject(new Error(`This solution gives no test. ${remarks || error.message}`)) : resolve(report),
        ),
    );
    const progress = { title: 'Writing the test', location: vscode.ProgressLocation.Window };
    const { source, methods } = JSON.parse(await vscode.window.withProgress(progress, () => writing)) as Report;
    if (!source) {
        const reasons = methods.map(
            ({ name, reason, detail }) => `${name}: ${detail ?? reason ?? 'nothing to assert'}`,
        );
        throw new Error(`No test for ${reasons.join('; ')}`);
    }
    await vscode.env.clipboard.writeText(source);
    void vscode.window.showInformationMessage('The test is on the clipboard.');
}
