/** Writes what the tree view exports to a file that the user names. */
import * as fs from 'node:fs';
import * as os from 'node:os';
import * as path from 'node:path';
import { pipeline } from 'node:stream/promises';
import * as vscode from 'vscode';

import type { TableFormat } from '../../tree-view/src/protocol';
import { exported } from '../../tree-view/src/spreadsheet';
import { number, plural } from '../../tree-view/src/text';
import type { Feed } from './feed';
import { workspaceRoot } from './settings';

const FILE_TYPES: Record<string, string> = { svg: 'SVG image', csv: 'CSV table', json: 'JSON' };

function askForFile(name: string): Thenable<vscode.Uri | undefined> {
    const suffix = path.extname(name).slice(1);
    const defaultUri = vscode.Uri.joinPath(vscode.Uri.file(workspaceRoot() ?? os.homedir()), name);
    return vscode.window.showSaveDialog({ defaultUri, filters: { [FILE_TYPES[suffix]]: [suffix] } });
}

/** Only a file of this machine can be written piece by piece. */
function write(file: vscode.Uri, pieces: Iterable<string>): Thenable<void> {
    return file.scheme === 'file'
        ? pipeline(pieces, fs.createWriteStream(file.fsPath))
        : vscode.workspace.fs.writeFile(file, Buffer.from([...pieces].join('')));
}

export async function save(name: string, text: string): Promise<void> {
    const file = await askForFile(name);
    if (file) await write(file, [text]);
}

export async function exportSolutions(feed: Feed, name: string, search: number, format: TableFormat): Promise<void> {
    const file = await askForFile(name);
    if (!file) return;
    const progress = { title: 'Exporting the solutions', location: vscode.ProgressLocation.Window };
    const { kept, found } = await vscode.window.withProgress(progress, async () => {
        const archived = (await feed.archive()).of(search);
        await write(file, exported(format, archived.solutions));
        return archived;
    });
    const target = path.basename(file.path);
    if (kept === found)
        return void vscode.window.showInformationMessage(`Wrote ${plural(kept, 'solution')} to ${target}.`);
    void vscode.window.showWarningMessage(
        `${target} has only the first ${number(kept)} of ${number(found)} solutions, as the editor keeps no more. ` +
            `"muli search --format ${format}" writes them all.`,
    );
}
