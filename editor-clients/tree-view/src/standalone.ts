/** The view in a page of its own, which holds a recording. */
import { SolutionArchive } from './archive';
import { html } from './dom';
import type { TableFormat } from './protocol';
import { RecordingReader } from './recording';
import { exported } from './spreadsheet';
import { TreeView } from './view';

const THEMES = {
    light: 'light',
    dark: 'dark',
    'high-contrast': 'high contrast',
    'high-contrast-light': 'high contrast, light',
};
/** A long recording is read in slices of this length, so that the page answers and the tree can be seen growing. */
const SLICE_MILLISECONDS = 40;

const archive = new SolutionArchive();

function download(name: string, pieces: string[]): void {
    const href = URL.createObjectURL(new Blob(pieces));
    html('a', { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function exportSolutions(name: string, search: number, format: TableFormat): void {
    download(name, [...exported(format, archive.of(search).solutions)]);
}

function preferredTheme(): keyof typeof THEMES {
    const isDark = matchMedia('(prefers-color-scheme: dark)').matches;
    if (!matchMedia('(prefers-contrast: more), (forced-colors: active)').matches) return isDark ? 'dark' : 'light';
    return isDark ? 'high-contrast' : 'high-contrast-light';
}

/** Sets the attribute by which VS Code names its theme, so that one style sheet serves both places. */
function themeChooser(): HTMLElement {
    const options = Object.entries(THEMES).map(([value, name]) => html('option', { value }, name));
    const chooser = html('select', { 'aria-label': 'Theme' }, ...options);
    const apply = (): void => void (document.body.dataset.vscodeThemeKind = `vscode-${chooser.value}`);
    chooser.value = preferredTheme();
    chooser.addEventListener('change', apply);
    apply();
    return chooser;
}

async function play(recording: string, view: TreeView): Promise<void> {
    const reader = new RecordingReader();
    let sliceStart = performance.now();
    view.setState('watching');
    for (const line of recording.trimEnd().split('\n')) {
        const event = reader.read(line);
        if (event) view.receive([event]);
        if (event) archive.add(event);
        if (performance.now() - sliceStart < SLICE_MILLISECONDS) continue;
        await new Promise((resolve) => setTimeout(resolve));
        sliceStart = performance.now();
    }
    view.setState('ended');
    view.warn(reader.warning() ?? '');
}

const request = (): Promise<never> => Promise.reject(new Error('A recording has no debugger to ask.'));
const view = new TreeView({ request, exportSolutions, save: (name, text) => download(name, [text]) }, document.body);
view.header.menu.append(themeChooser());
play(document.getElementById('recording')?.textContent ?? '', view).catch((error: Error) => {
    view.setState('ended');
    view.warn(`The recording is damaged: ${error.message}`);
});
