/** Finds the `muli` program, and says what to do when there is none. */
import * as fs from 'node:fs';
import * as path from 'node:path';
import * as vscode from 'vscode';

import { expandPath, settings } from './settings';

function isExecutable(file: string): boolean {
    try {
        fs.accessSync(file, fs.constants.X_OK);
        return fs.statSync(file).isFile();
    } catch {
        return false;
    }
}

/** Relative entries of PATH are left out: they would run a file of whichever folder is open. */
function onPath(name: string): string[] {
    const folders = (process.env.PATH ?? '').split(path.delimiter).filter((folder) => path.isAbsolute(folder));
    return folders.map((folder) => path.join(folder, name));
}

function candidates(setting: string): string[] {
    const { isTrusted, workspaceFolders = [] } = vscode.workspace;
    if (setting === '') {
        const built = workspaceFolders.map(({ uri }) => path.join(uri.fsPath, 'build', 'muli'));
        return [...onPath('muli'), ...(isTrusted ? built : [])];
    }
    if (!setting.includes('/')) return onPath(setting);
    const isInWorkspace = !path.isAbsolute(setting) && !setting.startsWith('~');
    return isInWorkspace && !isTrusted ? [] : [expandPath(setting)];
}

async function offerHelp(setting: string): Promise<void> {
    const problem = setting
        ? `The setting muli.executable names "${setting}", which is not a program that can be run.`
        : 'The program "muli" is not on the path. Install Muli, or choose the file that you built (build/muli).';
    const answer = await vscode.window.showErrorMessage(problem, 'Choose File…', 'Open Settings');
    if (answer === 'Open Settings')
        await vscode.commands.executeCommand('workbench.action.openSettings', 'muli.executable');
    if (answer !== 'Choose File…') return;
    const [file] = (await vscode.window.showOpenDialog({ title: 'Choose the muli program' })) ?? [];
    const isWorkspaceSetting = settings().inspect('executable')?.workspaceValue !== undefined;
    if (file) await settings().update('executable', file.fsPath, !isWorkspaceSetting);
}

const configured = (): string => settings().get('executable', '').trim();

export const hasExecutable = (): boolean => candidates(configured()).some(isExecutable);

/** The program's path. If there is none, the user is told. */
export function findExecutable(): string | undefined {
    const setting = configured();
    const found = candidates(setting).find(isExecutable);
    if (!found) void offerHelp(setting);
    return found;
}
