/** A webview that shows the tree view, and does for it what a page cannot: ask the debugger, show source, save files. */
import { randomUUID } from 'node:crypto';
import * as os from 'node:os';
import * as vscode from 'vscode';

import type { MessageToEditor, MessageToView, SourceLocation } from '../../tree-view/src/protocol';
import { type Feed, LiveFeed } from './feed';
import { muliEditor } from './regions';
import { settings, workspaceRoot } from './settings';

const REVEALED = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor('editor.findMatchHighlightBackground'),
    outline: '1px solid',
    outlineColor: new vscode.ThemeColor('muli.choicePointBorder'),
});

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

function rangeOf(document: vscode.TextDocument, { line, column, endLine, endColumn }: SourceLocation): vscode.Range {
    if (column && endLine && endColumn) return new vscode.Range(line - 1, column - 1, endLine - 1, endColumn - 1);
    const text = document.lineAt(Math.max(0, Math.min(line, document.lineCount) - 1));
    return text.range.with(new vscode.Position(text.lineNumber, text.firstNonWhitespaceCharacterIndex));
}

function clearRevealed(): void {
    for (const editor of vscode.window.visibleTextEditors) editor.setDecorations(REVEALED, []);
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
        this.post({ type: 'reset' });
        this.subscription = feed.subscribe((message) => this.post(message));
    }

    private post(message: MessageToView): Thenable<unknown> {
        return this.isReady ? this.panel.webview.postMessage(message) : Promise.resolve();
    }

    private async handle(message: MessageToEditor): Promise<void> {
        try {
            if (message.type === 'request') await this.ask(message);
            if (message.type === 'reveal') await this.reveal(message.location);
            if (message.type === 'save') await this.save(message.name, message.svg);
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

    private async reveal(location: SourceLocation): Promise<void> {
        const document = await vscode.workspace
            .openTextDocument(vscode.Uri.file(location.path))
            .then(undefined, () => undefined);
        if (!document) return void vscode.window.setStatusBarMessage(`Muli: cannot open ${location.path}`, 5000);
        const visible = vscode.window.visibleTextEditors.find((editor) => editor.document === document);
        const elsewhere =
            this.panel.viewColumn === vscode.ViewColumn.One ? vscode.ViewColumn.Two : vscode.ViewColumn.One;
        const editor =
            visible ?? (await vscode.window.showTextDocument(document, { viewColumn: elsewhere, preserveFocus: true }));
        const range = rangeOf(document, location);
        clearRevealed();
        editor.setDecorations(REVEALED, [range]);
        editor.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
    }

    private async save(name: string, svg: string): Promise<void> {
        const defaultUri = vscode.Uri.joinPath(vscode.Uri.file(workspaceRoot() ?? os.homedir()), name);
        const file = await vscode.window.showSaveDialog({ defaultUri, filters: { 'SVG image': ['svg'] } });
        if (file) await vscode.workspace.fs.writeFile(file, Buffer.from(svg));
    }
}

/** The one panel for live searches. It shows the program that was started, or focused, last. */
export class LivePanel {
    private feed = new LiveFeed('ended');
    private open?: TreePanel;

    constructor(private readonly extension: vscode.Uri) {}

    switchTo(feed: LiveFeed): void {
        if (feed !== this.feed) this.open?.show(feed);
        this.feed = feed;
    }

    /** A program's first search brings the panel forward. Later ones do not, so that closing it lasts. */
    deliver(feed: LiveFeed, event: Parameters<LiveFeed['add']>[0]): void {
        if (feed.isEmpty && feed === this.feed && settings().get('tree.openAutomatically')) this.reveal(true);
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
