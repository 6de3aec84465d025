/** Runs a program through the language server, without the debugger. One run at a time; a new one replaces it. */
import * as vscode from 'vscode';

import { isSearchEvent } from '../../tree-view/src/recording';
import { LiveFeed } from './feed';
import type { LivePanel } from './panel';
import type { RunNotification, Server } from './server';
import { type LaunchConfiguration, withSettings } from './settings';

export class Runner {
    private readonly output = vscode.window.createOutputChannel('Muli');
    private readonly status = vscode.window.createStatusBarItem(vscode.StatusBarAlignment.Left);
    private current?: { run: number; feed: LiveFeed; hasPrinted: boolean };
    /** Starts wait for one another, so that a double click leaves no run that nothing can stop. */
    private starting: Promise<unknown> = Promise.resolve();

    constructor(
        private readonly server: Server,
        private readonly panel: LivePanel,
        private readonly beforeLaunch: () => Promise<void>,
    ) {
        this.status.command = 'muli.stop';
        this.status.tooltip = 'Stop this run';
        server.onRunNotification((notification) => this.receive(notification));
        server.onDidChangeState((isRunning) => isRunning || this.finish('The language server stopped.'));
    }

    run(launch: LaunchConfiguration): Promise<void> {
        const start = (): Promise<void> => this.start(launch);
        return (this.starting = this.starting.then(start, start));
    }

    async stop(): Promise<void> {
        const run = this.current?.run;
        if (run !== undefined) await (await this.server.start())?.sendRequest('muli/cancel', { run });
    }

    private async start(launch: LaunchConfiguration): Promise<void> {
        const client = await this.server.start();
        if (!client) return;
        await this.beforeLaunch();
        await this.stop();
        this.finish('Stopped.');
        this.output.clear();
        const { run } = await client.sendRequest<{ run: number }>('muli/run', withSettings(launch));
        this.current = { run, feed: new LiveFeed('watching', launch), hasPrinted: false };
        this.panel.switchTo(this.current.feed);
        this.status.text = `$(loading~spin) ${launch.region ?? 'Muli'}`;
        this.status.show();
        void vscode.commands.executeCommand('setContext', 'muli.isRunning', true);
    }

    private receive({ method, body }: RunNotification): void {
        const { current } = this;
        if (body.run !== current?.run) return;
        const event = { event: method, body };
        if (isSearchEvent(event)) return this.panel.deliver(current.feed, event);
        if (method === 'muli/runEnded') return this.finish(`Ended with status ${body.exitCode}.`);
        this.output.append(body.output ?? '');
        if (!current.hasPrinted) this.output.show(true);
        current.hasPrinted = true;
    }

    private finish(message: string): void {
        if (!this.current) return;
        this.current.feed.setState('ended');
        this.current = undefined;
        this.output.appendLine(`[${message}]`);
        this.status.hide();
        void vscode.commands.executeCommand('setContext', 'muli.isRunning', false);
    }
}
