/** Works out what to launch when the user has not said: the search region at the cursor, or else main. */
import * as vscode from 'vscode';

import { javaSupport } from './java';
import type { Region, Server } from './server';
import type { LaunchConfiguration } from './settings';

export const configurationOf = ({ name, launch }: Pick<Region, 'name' | 'launch'>): LaunchConfiguration => ({
    ...{ type: 'muli', request: 'launch', name },
    ...(launch as object),
});

/** The Muli or Java file in front, also while the tree or a panel has the focus. */
export function muliEditor(): vscode.TextEditor | undefined {
    const { activeTextEditor, visibleTextEditors } = vscode.window;
    return [activeTextEditor, ...visibleTextEditors].find(
        (editor) =>
            editor?.document.languageId === 'muli' ||
            (editor?.document.languageId === 'java' && javaSupport() !== 'off'),
    );
}

export function regionAround(regions: Region[], cursor: vscode.Position): Region | undefined {
    const around = regions.filter(({ range }) => range.start.line <= cursor.line && cursor.line <= range.end.line);
    return around.reduce((outer, next) => (outer.range.contains(next.range) ? next : outer), around[0]);
}

async function choose(regions: Region[], cursor: vscode.Position): Promise<Region | undefined> {
    const around = regionAround(regions, cursor);
    if (around) return around;
    const mains = regions.filter(({ launch }) => !launch.region && !launch.searchAt);
    if (mains.length === 1) return mains[0];
    if (regions.length === 1) return regions[0];
    const entries = regions.map((region) => ({
        label: region.name,
        description: `line ${region.range.start.line + 1}`,
        region,
    }));
    return (await vscode.window.showQuickPick(entries, { title: 'Which search region?' }))?.region;
}

export async function launchAtCursor(server: Server): Promise<LaunchConfiguration | undefined> {
    const editor = muliEditor();
    if (!editor) return void vscode.window.showErrorMessage('Open a .muli or .java file to run or debug it.');
    if (!(await server.start())) return undefined;
    const regions = await server.regions(editor.document);
    // A file that does not compile has no regions. Launching it shows the compiler's own words for why.
    if (regions.length === 0)
        return { type: 'muli', request: 'launch', name: 'Muli', program: editor.document.fileName };
    const region = await choose(regions, editor.selection.active);
    return region && configurationOf(region);
}
