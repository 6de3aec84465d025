/** Where the tests find the product and their tools. `editor-clients/test` runs them from its own folder. */
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import * as os from 'node:os';
import * as path from 'node:path';

export const CLIENTS = process.cwd();
export const MULI = path.resolve(process.env.MULI ?? '../build/muli');
export const TOOLS = process.env.MULI_TEST_TOOLS ?? '';
export const PATIENCE_SECONDS = Number(process.env.MULI_TEST_PATIENCE ?? 60);

/** A folder that is removed when the tests end. Its name has a space and an umlaut, as users' folders do. */
export function scratchFolder(): string {
    const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'muli tëst ')));
    process.on('exit', () => fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
    return folder;
}

/** A scratch folder with copies of the test programs. */
export function workspace(): string {
    const folder = scratchFolder();
    fs.cpSync(path.join(CLIENTS, 'support/programs'), folder, { recursive: true });
    return folder;
}

export const muli = (...parameters: string[]): string =>
    execFileSync(MULI, parameters, { encoding: 'utf8', maxBuffer: 1 << 28 });

/** Records a search, which may be incomplete. */
export function record(recording: string, program: string, ...flags: string[]): void {
    const { status, stderr } = spawnSync(MULI, ['search', '--events', recording, ...flags, program], {
        encoding: 'utf8',
        stdio: ['ignore', 'ignore', 'pipe'],
    });
    assert.ok([0, 3].includes(status ?? -1), stderr);
}

/** Waits until the check passes, and fails with its last complaint if it never does. */
export async function eventually<T>(check: () => T | Promise<T>, seconds = PATIENCE_SECONDS): Promise<T> {
    const deadline = performance.now() + 1000 * seconds;
    for (;;) {
        try {
            return await check();
        } catch (error) {
            if (performance.now() > deadline) throw error;
            await new Promise((resolve) => setTimeout(resolve, 100));
        }
    }
}
