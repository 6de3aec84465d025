/** Shows in the source which branches the generated tests reach, until the file is edited. */
import * as vscode from 'vscode';

import type { SourceLocation } from '../../tree-view/src/protocol';
import { rangeOf } from './source';

export interface Branching {
    location: SourceLocation;
    branches: number;
    covered: number;
}

const markIn = (colour: string): vscode.TextEditorDecorationType =>
    vscode.window.createTextEditorDecorationType({
        isWholeLine: true,
        backgroundColor: new vscode.ThemeColor(colour),
        overviewRulerColor: new vscode.ThemeColor(colour),
        after: { color: new vscode.ThemeColor('editorCodeLens.foreground'), margin: '0 0 0 2ch' },
    });

const REACHED = markIn('diffEditor.insertedLineBackground');
const MISSED = markIn('diffEditor.removedLineBackground');

/** One for each line. */
function merged(branchings: Branching[]): Branching[] {
    const lines = new Map<number, Branching>();
    for (const { location, branches, covered } of branchings) {
        const { branches: before = 0, covered: reached = 0 } = lines.get(location.line) ?? {};
        lines.set(location.line, {
            location: { path: location.path, line: location.line },
            branches: before + branches,
            covered: reached + covered,
        });
    }
    return [...lines.values()];
}

export class Coverage {
    private branchings: Branching[] = [];

    constructor() {
        vscode.window.onDidChangeVisibleTextEditors(() => this.show(this.branchings));
        vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
            const others = this.branchings.filter(({ location }) => location.path !== document.uri.fsPath);
            if (contentChanges.length > 0 && others.length < this.branchings.length) this.show(others);
        });
    }

    show(branchings: Branching[]): void {
        this.branchings = branchings;
        for (const editor of vscode.window.visibleTextEditors) {
            const lines = merged(branchings.filter(({ location }) => location.path === editor.document.uri.fsPath));
            const decoration = ({ location, branches, covered }: Branching): vscode.DecorationOptions => ({
                range: rangeOf(editor.document, location),
                renderOptions: { after: { contentText: `${covered} of ${branches} branches` } },
            });
            editor.setDecorations(
                REACHED,
                lines.filter(({ branches, covered }) => covered === branches).map(decoration),
            );
            editor.setDecorations(MISSED, lines.filter(({ branches, covered }) => covered < branches).map(decoration));
        }
    }
}
