/** Choice points in the editor: their marks, and the breakpoints that stop where the search branches. */
import * as vscode from 'vscode';

import type { Server } from './server';
import { settings } from './settings';

const QUIET_MILLISECONDS = 300;
/** The extension API cannot set a breakpoint's mode, so a choice breakpoint is one with this in its condition. */
const CHOICE_CONDITION = '$choice';

/** No gutter icon: it would take the click that sets a breakpoint. */
const MARK = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor('muli.choicePointBackground'),
    borderColor: new vscode.ThemeColor('muli.choicePointBorder'),
    borderStyle: 'dotted',
    borderWidth: '0 0 2px 0',
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
});

export function markChoicePoints(server: Server): vscode.Disposable[] {
    let timer: NodeJS.Timeout | undefined;
    const mark = async (editor: vscode.TextEditor): Promise<void> => {
        const { version } = editor.document;
        const points = settings().get('markChoicePoints') ? await server.choicePoints(editor.document) : [];
        if (version !== editor.document.version) return;
        editor.setDecorations(
            MARK,
            points.map(({ range }) => range),
        );
    };
    // An edit in one file can make a value symbolic in another, so all visible files are asked again.
    const markSoon = (): void => {
        clearTimeout(timer);
        timer = setTimeout(() => {
            const editors = vscode.window.visibleTextEditors.filter(({ document }) => document.languageId === 'muli');
            // A request that a newer edit overtakes is refused, and that edit asks again.
            void Promise.allSettled(editors.map(mark));
        }, QUIET_MILLISECONDS);
    };
    return [
        server.onDidChangeState(markSoon),
        vscode.window.onDidChangeVisibleTextEditors(markSoon),
        vscode.workspace.onDidChangeTextDocument(({ document }) => document.languageId === 'muli' && markSoon()),
        vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration('muli') && markSoon()),
    ];
}

/** What the gutter's menu passes to a command. */
interface GutterLine {
    uri: vscode.Uri;
    lineNumber: number;
}

/** Where a new breakpoint goes: on the condition at the cursor if the line has several, and else on the line. */
async function placeFor(
    server: Server,
    uri: vscode.Uri,
    line: number,
    cursor?: vscode.Position,
): Promise<vscode.Position> {
    const document = await vscode.workspace.openTextDocument(uri);
    const ranges = (await server.choicePoints(document).catch(() => [])).map(({ range }) => range);
    const onLine = ranges.filter(({ start }) => start.line === line);
    const around = onLine.filter((range) => cursor && range.contains(cursor));
    if (onLine.length < 2 || around.length === 0) return new vscode.Position(line, 0);
    return around.reduce((outer, next) => (outer.contains(next) ? next : outer)).start;
}

export async function toggleChoiceBreakpoint(server: Server, from?: GutterLine | vscode.Uri): Promise<void> {
    const editor = vscode.window.activeTextEditor;
    const gutter = from && 'lineNumber' in from ? from : undefined;
    const cursor = gutter ? undefined : editor?.selection.active;
    const uri = gutter?.uri ?? editor?.document.uri;
    const line = gutter ? gutter.lineNumber - 1 : cursor?.line;
    if (!uri || line === undefined) return;
    const place = await placeFor(server, uri, line, cursor);
    const onLine = vscode.debug.breakpoints
        .filter((breakpoint) => breakpoint instanceof vscode.SourceBreakpoint)
        .filter(({ location }) => location.uri.toString() === uri.toString() && location.range.start.line === line);
    const isHere = ({ location }: vscode.SourceBreakpoint): boolean => location.range.start.isEqual(place);
    const existing = onLine.filter(
        (breakpoint) =>
            breakpoint.condition?.includes(CHOICE_CONDITION) && (place.character === 0 || isHere(breakpoint)),
    );
    if (existing.length > 0) return vscode.debug.removeBreakpoints(existing);
    // VS Code keeps one breakpoint at a place, so an ordinary one has to make way.
    vscode.debug.removeBreakpoints(onLine.filter(isHere));
    vscode.debug.addBreakpoints([new vscode.SourceBreakpoint(new vscode.Location(uri, place), true, CHOICE_CONDITION)]);
}
