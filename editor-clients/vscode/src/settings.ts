/** The `muli.*` settings. In a workspace that is not trusted, VS Code hides the workspace's own values from us. */
import * as os from 'node:os';
import * as path from 'node:path';
import * as vscode from 'vscode';

export interface LaunchConfiguration extends vscode.DebugConfiguration {
    program?: string;
    region?: string;
}

export interface ProjectSettings {
    classpath: string[];
    sourcePath: string[];
    jdk?: string;
    encoding?: string;
}

export const settings = (): vscode.WorkspaceConfiguration => vscode.workspace.getConfiguration('muli');

export const workspaceRoot = (): string | undefined => vscode.workspace.workspaceFolders?.[0]?.uri.fsPath;

export function expandPath(setting: string): string {
    const root = workspaceRoot() ?? os.homedir();
    return path.resolve(
        root,
        setting.replace(/^~(?=\/|$)/, os.homedir).replaceAll('${workspaceFolder}', () => root),
    );
}

export function projectSettings(): ProjectSettings {
    const paths = (name: string): string[] => settings().get<string[]>(name, []).map(expandPath);
    const jdk = settings().get('jdk', '');
    const encoding = settings().get('encoding', '');
    return {
        classpath: paths('classpath'),
        sourcePath: paths('sourcePath'),
        ...(jdk ? { jdk: expandPath(jdk) } : {}),
        ...(encoding ? { encoding } : {}),
    };
}

/** Fills in what the configuration leaves to the settings. */
export function withSettings(launch: LaunchConfiguration): LaunchConfiguration {
    const streamLimit = settings().get<number>('tree.streamLimit');
    return { ...projectSettings(), streamLimit, compact: true, columns: true, profile: true, ...launch };
}
