/** A real VS Code, served by code-server on the loopback address and driven in Chromium, with a profile of its own. */
import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import * as fs from 'node:fs';
import * as path from 'node:path';
import type { Browser, FrameLocator, Locator, Page } from 'playwright-core';

import { launchBrowser } from '../../support/browser';
import { CLIENTS, eventually, PATIENCE_SECONDS, scratchFolder, TOOLS } from '../../support/product';

const QUIET_SETTINGS = {
    'workbench.startupEditor': 'none',
    'workbench.colorTheme': 'Default Light Modern',
    'workbench.enableExperiments': false,
    'workbench.tips.enabled': false,
    'workbench.editor.enablePreview': false,
    'telemetry.telemetryLevel': 'off',
    'extensions.autoCheckUpdates': false,
    'extensions.autoUpdate': false,
    'extensions.ignoreRecommendations': true,
    'json.schemaDownload.enable': false,
    'remote.autoForwardPorts': false,
    'security.workspace.trust.startupPrompt': 'never',
    'security.workspace.trust.banner': 'never',
    'terminal.integrated.gpuAcceleration': 'off',
    'git.enabled': false,
    'files.autoSave': 'off',
    'editor.stickyScroll.enabled': false,
};

/** The editor shows spaces as non-breaking ones. */
const shown = (text: string): RegExp =>
    new RegExp(
        text
            .replace(/[^\w ]/g, (character) => (character < '\x7f' ? `\\${character}` : character))
            .replaceAll(' ', '\\s'),
    );

const LENS_SETTLES_MILLISECONDS = 700;

export class Workbench {
    static readonly WINDOW = { width: 1536, height: 864 };
    private readonly profile = scratchFolder();
    private folder = '';
    private server?: ChildProcess;
    private browser?: Browser;
    page!: Page;

    /** To the browser, code-server is a remote machine, and a setting that names a program must be that machine's. */
    configure(settings: object): void {
        for (const scope of ['User', 'Machine']) {
            const file = path.join(this.profile, 'user', scope, 'settings.json');
            fs.mkdirSync(path.dirname(file), { recursive: true });
            fs.writeFileSync(file, JSON.stringify({ ...QUIET_SETTINGS, ...settings }));
        }
    }

    /** Builds the extension's package, installs it, and opens the folder. */
    async start(folder: string, flags: string[] = []): Promise<void> {
        this.folder = folder;
        const inProfile = (name: string): string => path.join(this.profile, name);
        const env = {
            ...process.env,
            XDG_DATA_HOME: inProfile('data'),
            XDG_CONFIG_HOME: inProfile('config'),
            EXTENSIONS_GALLERY: '{}',
        };
        const command = [
            path.join(TOOLS, 'workbench/node_modules/code-server/out/node/entry.js'),
            ...['--user-data-dir', inProfile('user'), '--extensions-dir', inProfile('extensions')],
            ...['--disable-telemetry', '--disable-update-check'],
        ];
        execFileSync(path.join(CLIENTS, 'vscode/package'), [inProfile('muli.vsix')]);
        execFileSync(process.execPath, [...command, '--install-extension', inProfile('muli.vsix')], { env });
        const serve = [...command, '--auth', 'none', '--bind-addr', '127.0.0.1:0', '--disable-proxy', ...flags];
        // In a process group of its own, so that one signal ends the server and all that it started.
        this.server = spawn(process.execPath, serve, { env, detached: true, stdio: ['ignore', 'pipe', 'ignore'] });
        process.on('exit', () => this.endServer());
        for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));
        let log = '';
        this.server.stdout?.on('data', (data) => (log += String(data)));
        this.browser = await launchBrowser();
        const address = await eventually(() => {
            const match = /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(log);
            if (!match) throw new Error(`code-server did not start:\n${log}`);
            return match[1];
        });
        this.page = await this.browser.newPage({ viewport: Workbench.WINDOW, locale: 'en-US' });
        this.page.setDefaultTimeout(PATIENCE_SECONDS * 1000);
        await this.page.goto(`${address}/?folder=${encodeURIComponent(folder)}`);
        await this.page.locator('.explorer-item').first().waitFor();
    }

    async stop(): Promise<void> {
        await this.browser?.close();
        this.endServer();
    }

    private endServer(): void {
        if (this.server?.pid && this.server.exitCode === null) process.kill(-this.server.pid, 'SIGKILL');
        this.server = undefined;
    }

    /** The content of the tree's webview, which is two frames deep. */
    get tree(): FrameLocator {
        return this.page.locator('iframe.webview.ready:visible').last().contentFrame().frameLocator('#active-frame');
    }

    /** The drawn node whose edge has this constraint. */
    node(constraint: string): Locator {
        return this.tree.locator('.item', {
            has: this.tree.locator('.label text').getByText(constraint, { exact: true }),
        });
    }

    line(text: string): Locator {
        return this.page.locator('.editor-instance .view-line', { hasText: shown(text) }).first();
    }

    variable(text: RegExp): Locator {
        return this.page.locator('.debug-variables .monaco-list-row', { hasText: text }).first();
    }

    notification(text: RegExp): Locator {
        return this.page.locator('.notification-toast', { hasText: text }).first();
    }

    async command(title: string): Promise<void> {
        await this.pick('>', title);
    }

    async open(file: string): Promise<void> {
        await this.command('View: Focus First Editor Group');
        await this.pick('', file);
        await this.page.locator('.tab.active', { hasText: file }).waitFor();
    }

    private async pick(prefix: string, text: string): Promise<void> {
        await this.page.locator('.command-center-center').click();
        await this.page.locator('.quick-input-box input').fill(prefix + text);
        await this.page.locator('.quick-input-list .monaco-list-row', { hasText: text }).first().click();
    }

    async answerFileDialog(file: string): Promise<void> {
        const dialog = this.page.locator('.quick-input-widget');
        await dialog.getByRole('option').first().waitFor();
        await dialog.locator('.quick-input-box input').fill(file);
        // The dialog ignores the button while it is reading the folder.
        await eventually(async () => {
            await dialog.getByRole('button', { name: 'OK' }).click({ timeout: 1000 });
            await dialog.waitFor({ state: 'hidden', timeout: 3000 });
        });
    }

    /** Scrolls to a line of the first editor, and clicks the code lens just above it. */
    async lens(title: string, aboveLine: string): Promise<void> {
        const file = await this.page.locator('.tab.active .label-name').first().innerText();
        const lines = fs.readFileSync(path.join(this.folder, file), 'utf8').split('\n');
        await this.goTo(`${lines.findIndex((line) => line.includes(aboveLine)) + 1}`);
        await eventually(async () => {
            const line = await this.line(aboveLine).boundingBox();
            for (const lens of await this.page.locator('.codelens-decoration a', { hasText: title }).all()) {
                const box = await lens.boundingBox({ timeout: 1000 });
                if (!line || !box || box.y >= line.y || box.y <= line.y - 1.5 * line.height) continue;
                // VS Code draws lenses anew after a scroll, and a click on the old one is lost.
                const element = await lens.elementHandle({ timeout: 1000 });
                await this.page.waitForTimeout(LENS_SETTLES_MILLISECONDS);
                return element?.click({ timeout: 5000 });
            }
            throw new Error(`no lens "${title}" above "${aboveLine}"`);
        });
    }

    /** Puts the cursor at a line and column. */
    async goTo(place: string): Promise<void> {
        await this.command('View: Focus First Editor Group');
        await this.page.keyboard.press('Control+G');
        await this.page.locator('.quick-input-box input').fill(`:${place}`);
        await this.page.keyboard.press('Enter');
    }

    async stopDebugging(): Promise<void> {
        await this.page.locator('.debug-toolbar .codicon-debug-stop').click();
        await this.page.locator('.debug-toolbar').waitFor({ state: 'hidden' });
    }
}
