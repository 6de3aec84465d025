/** What a search marks in the source: the selected node's condition with its callers, and the lines that lost paths. */
import * as vscode from 'vscode';

import type { SourceLocation, Warning } from '../../tree-view/src/protocol';

const REVEALED = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor('editor.findMatchHighlightBackground'),
    outline: '1px solid',
    outlineColor: new vscode.ThemeColor('muli.choicePointBorder'),
});

const CALLER = vscode.window.createTextEditorDecorationType({
    outline: '1px dashed',
    outlineColor: new vscode.ThemeColor('muli.choicePointBorder'),
    overviewRulerColor: new vscode.ThemeColor('muli.choicePointBorder'),
});

export function rangeOf(
    document: vscode.TextDocument,
    { line, column, endLine, endColumn }: SourceLocation,
): vscode.Range {
    if (column && endLine && endColumn) return new vscode.Range(line - 1, column - 1, endLine - 1, endColumn - 1);
    const text = document.lineAt(Math.max(0, Math.min(line, document.lineCount) - 1));
    return text.range.with(new vscode.Position(text.lineNumber, text.firstNonWhitespaceCharacterIndex));
}

const open = ({ path }: SourceLocation): Thenable<vscode.TextDocument | undefined> =>
    vscode.workspace.openTextDocument(vscode.Uri.file(path)).then(undefined, () => undefined);

export function clearRevealed(): void {
    for (const editor of vscode.window.visibleTextEditors)
        for (const mark of [REVEALED, CALLER]) editor.setDecorations(mark, []);
}

/** A file that is not on show opens in `viewColumn`. */
export async function reveal(
    location: SourceLocation,
    callers: SourceLocation[] = [],
    viewColumn?: vscode.ViewColumn,
): Promise<void> {
    const document = await open(location);
    if (!document) return void vscode.window.setStatusBarMessage(`Muli: cannot open ${location.path}`, 5000);
    const visible = vscode.window.visibleTextEditors.find((editor) => editor.document === document);
    const editor = visible ?? (await vscode.window.showTextDocument(document, { viewColumn, preserveFocus: true }));
    const range = rangeOf(document, location);
    clearRevealed();
    editor.setDecorations(REVEALED, [range]);
    editor.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
    for (const each of vscode.window.visibleTextEditors) {
        const own = callers.filter(({ path }) => path === each.document.uri.fsPath);
        each.setDecorations(
            CALLER,
            own.map((caller) => rangeOf(each.document, caller)),
        );
    }
}

/** The warnings of the last run, such as a pin. They last until the next run, or until their file is edited. */
export class Warnings {
    private readonly diagnostics = vscode.languages.createDiagnosticCollection();

    constructor(private readonly source: string) {
        vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
            if (contentChanges.length > 0) this.diagnostics.delete(document.uri);
        });
    }

    clear(): void {
        this.diagnostics.clear();
    }

    async add({ location, message }: Warning): Promise<void> {
        const document = location && (await open(location));
        if (!document) return;
        const diagnostic = new vscode.Diagnostic(
            rangeOf(document, location),
            message,
            vscode.DiagnosticSeverity.Warning,
        );
        diagnostic.source = this.source;
        this.diagnostics.set(document.uri, [...(this.diagnostics.get(document.uri) ?? []), diagnostic]);
    }
}
