/** A webview that shows the tree view, and does for it what a page cannot: ask the debugger, show source, save files. */
import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';

import type { MessageToEditor, MessageToView } from '../../tree-view/src/protocol';
import { type Feed, LiveFeed } from './feed';
import { muliEditor } from './regions';
import { exportSolutions, save } from './saving';
import { settings } from './settings';
import { clearRevealed, reveal, Warnings } from './source';
import { copyAsTest } from './tests';

function page(webview: vscode.Webview, resources: vscode.Uri): string {
    const address = (name: string): string => webview.asWebviewUri(vscode.Uri.joinPath(resources, name)).toString();
    const nonce = randomUUID();
    return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'">
<link rel="stylesheet" href="${address('style.css')}">
</head>
<body><script nonce="${nonce}" src="${address('webview.js')}"></script></body>
</html>`;
}

export class TreePanel {
    readonly panel: vscode.WebviewPanel;
    private subscription?: vscode.Disposable;
    private isReady = false;

    constructor(
        extension: vscode.Uri,
        title: string,
        private feed: Feed,
    ) {
        const resources = vscode.Uri.joinPath(extension, 'dist');
        const source = muliEditor()?.viewColumn;
        const place = {
            viewColumn: source ? source + 1 : vscode.ViewColumn.Active,
            preserveFocus: source !== undefined,
        };
        const options = { enableScripts: true, retainContextWhenHidden: true, localResourceRoots: [resources] };
        this.panel = vscode.window.createWebviewPanel('muli.tree', title, place, options);
        this.panel.iconPath = vscode.Uri.joinPath(extension, 'icon.svg');
        this.panel.webview.onDidReceiveMessage((message: MessageToEditor) => this.handle(message));
        this.panel.webview.html = page(this.panel.webview, resources);
        this.panel.onDidDispose(() => {
            this.isReady = false;
            this.subscription?.dispose();
            clearRevealed();
        });
    }

    show(feed: Feed): void {
        this.feed = feed;
        clearRevealed();
        if (!this.isReady) return;
        this.subscription?.dispose();
        this.post({ type: 'reset', launched: feed.launch && (feed.launch.region ? 'region' : 'main') });
        this.subscription = feed.subscribe((message) => this.post(message));
    }

    private post(message: MessageToView): Thenable<unknown> {
        return this.isReady ? this.panel.webview.postMessage(message) : Promise.resolve();
    }

    private async handle(message: MessageToEditor): Promise<void> {
        try {
            if (message.type === 'request') await this.ask(message);
            if (message.type === 'reveal') await reveal(message.location, message.callers, this.otherColumn);
            if (message.type === 'repeatWithWhy')
                await vscode.commands.executeCommand('muli.run', { ...this.feed.launch, why: true });
            if (message.type === 'copyAsTest' && this.feed.launch) await copyAsTest(this.feed.launch, message.path);
            if (message.type === 'save') await save(message.name, message.text);
            if (message.type === 'exportSolutions')
                await exportSolutions(this.feed, message.name, message.search, message.format);
            if (message.type !== 'ready') return;
            this.isReady = true;
            this.show(this.feed);
        } catch (error) {
            void vscode.window.showErrorMessage((error as Error).message);
        }
    }

    private async ask({ id, command, arguments: parameters }: MessageToEditor & { type: 'request' }): Promise<void> {
        const { feed } = this;
        try {
            if (!feed.request) throw new Error('This needs the debugger.');
            this.post({ type: 'response', id, result: await feed.request(command, parameters) });
        } catch (error) {
            this.post({ type: 'response', id, error: (error as Error).message });
        }
    }

    private get otherColumn(): vscode.ViewColumn {
        return this.panel.viewColumn === vscode.ViewColumn.One ? vscode.ViewColumn.Two : vscode.ViewColumn.One;
    }
}

/** The one panel for live searches. It shows the program that was started, or focused, last. */
export class LivePanel {
    private feed = new LiveFeed('ended');
    private open?: TreePanel;
    private readonly losses = new Warnings('Muli search');

    constructor(private readonly extension: vscode.Uri) {}

    switchTo(feed: LiveFeed): void {
        if (feed === this.feed) return;
        this.open?.show(feed);
        this.losses.clear();
        this.feed = feed;
    }

    /** A program's first search brings the panel forward. Later ones do not, so that closing it lasts. */
    deliver(feed: LiveFeed, event: Parameters<LiveFeed['add']>[0]): void {
        if (feed.isEmpty && feed === this.feed && settings().get('tree.openAutomatically')) this.reveal(true);
        if (event.event === 'muli/warning' && feed === this.feed) void this.losses.add(event.body);
        feed.add(event);
    }

    reveal(preserveFocus = false): void {
        if (!this.open) {
            this.open = new TreePanel(this.extension, 'Search Tree', this.feed);
            this.open.panel.onDidDispose(() => (this.open = undefined));
        }
        if (!preserveFocus || !this.open.panel.visible) this.open.panel.reveal(undefined, preserveFocus);
    }
}
