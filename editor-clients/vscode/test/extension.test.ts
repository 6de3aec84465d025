/** The packaged extension in a real VS Code, used with mouse and keys. The tests share one window and build on each other. */
import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { after, before, test } from 'node:test';
import type { Locator } from 'playwright-core';

import { CLIENTS, eventually, MULI, muli, workspace } from '../../support/product';
import { Workbench } from './workbench';

const folder = workspace();
const inFolder = (name: string): string => path.join(folder, name);
const code = new Workbench();

before(async () => {
    // The workspace names a program of its own, which leaves a trace when it runs.
    fs.writeFileSync(inFolder('own-muli'), `#!/bin/sh\ntouch "$0.ran"\nexec '${MULI}' "$@"\n`, { mode: 0o755 });
    fs.mkdirSync(inFolder('.vscode'));
    fs.writeFileSync(inFolder('.vscode/settings.json'), JSON.stringify({ 'muli.executable': './own-muli' }));
    fs.copyFileSync(path.join(CLIENTS, '../docs/tutorial/Festival.muli'), inFolder('Festival.muli'));
    code.configure({ 'muli.executable': '/no/such/muli' });
    await code.start(folder);
});
after(() => code.stop());

/** A failed step leaves a screenshot in .test/, and skips the steps after it, which would only wait in vain. */
let hasFailed = false;
function step(name: string, run: () => Promise<void>): void {
    test(name, async (context) => {
        if (hasFailed) return context.skip('an earlier step failed');
        await run().catch(async (error: unknown) => {
            hasFailed = true;
            await code.page.screenshot({ path: path.join(CLIENTS, '.test/failure.png') });
            throw error;
        });
    });
}

const shows = (selector: string, text: string | RegExp): Promise<void> =>
    code.tree.locator(selector, { hasText: text }).first().waitFor();
const press = (name: string): Promise<void> => code.tree.getByRole('button', { name, exact: true }).click();
const showPane = (name: string): Promise<void> => code.tree.getByRole('tab', { name }).click();
const select = (node: Locator): Promise<void> => node.locator('.mark').click();
const stoppedAt = (place: string): Promise<void> =>
    code.page
        .locator('.debug-call-stack .line-number', { hasText: new RegExp(`^${place}`) })
        .first()
        .waitFor();
const hasTexts = (elements: Locator, expected: string[]): Promise<void> =>
    eventually(async () => assert.deepEqual(await elements.allTextContents(), expected));
const breakpoints = (): Locator => code.page.locator('.glyph-margin-widgets .codicon-debug-breakpoint-conditional');

/** The pieces of the source that carry a decoration with this style. */
function decorated(property: string, value: string): Promise<string[]> {
    return code.page.evaluate(
        ([property, value]) => {
            const marks = [...document.querySelectorAll('.editor-instance .view-overlays .cdr')];
            return marks
                .filter((mark) => getComputedStyle(mark).getPropertyValue(property) === value)
                .map((mark) => mark.getBoundingClientRect())
                .sort((a, b) => a.top - b.top || a.left - b.left)
                .map(({ left, right, top, height }) => {
                    const [start, end] = [left + 1, right - 1].map((x) =>
                        document.caretPositionFromPoint(x, top + height / 2)!,
                    );
                    const range = document.createRange();
                    range.setStart(start.offsetNode, start.offset);
                    range.setEnd(end.offsetNode, end.offset);
                    return range.toString().replace(/\s/g, ' ');
                });
        },
        [property, value],
    );
}

step('without the program, there is highlighting and a message that says what to do', async () => {
    await code.open('Sample.muli');
    await code
        .notification(/muli.executable names "\/no\/such\/muli"/)
        .getByRole('button', { name: 'Open Settings' })
        .waitFor();
    const colour = (line: string, word: string): Promise<string> =>
        code
            .line(line)
            .locator('span > span', { hasText: word })
            .first()
            .evaluate((token) => getComputedStyle(token).color);
    await eventually(async () => {
        assert.equal(await colour('int first free', 'free'), await colour('return false', 'return'));
        assert.notEqual(await colour('int first free', 'free'), await colour('int first free', 'first'));
    });
});

step('an untrusted workspace gets the language server, but runs neither its programs nor its own muli', async () => {
    await code.page.getByRole('button', { name: 'Choose File…' }).click();
    await code.answerFileDialog(MULI);
    await code.lens('Run', 'static boolean pair');
    await code
        .notification(/which you have not trusted/)
        .getByRole('button', { name: 'Manage Workspace Trust' })
        .click();
    assert.equal(fs.existsSync(inFolder('own-muli.ran')), false);
    await code.page
        .getByRole('button', { name: /^Trust/ })
        .first()
        .click();
    await eventually(() => assert.ok(fs.existsSync(inFolder('own-muli.ran'))));
    await code.command('View: Close Editor');
});

step('choice points are marked', async () => {
    const expected = ['first == 0', 'second == 0', 'größe < 1', 'größe > 3'];
    await eventually(async () =>
        assert.deepEqual((await decorated('border-bottom-style', 'dotted')).slice(0, 4), expected),
    );
});

step('Run draws the tree beside the editor, and a node reveals its condition', async () => {
    await code.lens('Run', 'static boolean pair');
    await hasTexts(code.tree.locator('.solutions code'), ['true', 'false']);
    await select(code.node('first != 0'));
    await eventually(async () => assert.deepEqual(await decorated('outline-style', 'solid'), ['second == 0']));
});

step('a solution of a method with free variables says why it is no test', async () => {
    await select(code.node('first == 0'));
    await press('Copy as test');
    await code.notification(/No test for pair\(\): uses free variables/).waitFor();
    await code.command('Notifications: Clear All Notifications');
});

step('the drawing exports as SVG', async () => {
    await press('More');
    await press('Export as SVG');
    await code.answerFileDialog(inFolder('Sample.pair.svg'));
    await eventually(() => assert.match(fs.readFileSync(inFolder('Sample.pair.svg'), 'utf8'), /<svg[^]*second != 0/));
});

step('a key sets a choice breakpoint, and F5 debugs the region at the cursor without a launch.json', async () => {
    await code.goTo('9');
    await code.page.keyboard.press('Control+F9');
    await breakpoints().waitFor();
    await code.page.keyboard.press('F5');
    await stoppedAt('9:');
    await shows('.legend', /2 choices.*3 unevaluated/);
    await code.tree.locator('.item.current', { hasText: 'first != 0' }).waitFor();
    assert.equal(await code.tree.locator('.canvas .shape.unevaluated').count(), 3);
    assert.equal(await code.tree.locator('.edge.on-path').count(), 2);
});

step(
    'in a window of 1280 by 720, the drawing has most of its panel and is readable, below one row of controls',
    async () => {
        await code.page.setViewportSize({ width: 1280, height: 720 });
        for (const part of ['.debug-variables', '.repl']) await code.page.locator(part).first().waitFor();
        await eventually(async () => {
            const { share, width, rows, overflow, fontSize } = await code.tree.locator('body').evaluate((body) => {
                const canvas = body.querySelector('.canvas')!.getBoundingClientRect();
                const controls = [...body.querySelectorAll('.toolbar :is(button, select)')]
                    .map((control) => control.getBoundingClientRect())
                    .filter(({ width }) => width > 0);
                const label = body.querySelector<SVGTextElement>('.label text')!;
                return {
                    width: body.clientWidth,
                    share: (canvas.width * canvas.height) / (body.clientWidth * body.clientHeight),
                    rows: new Set(controls.map(({ top, height }) => Math.round((top + height / 2) / 4))).size,
                    overflow: Math.max(...controls.map(({ right }) => right)) - body.clientWidth,
                    fontSize: parseFloat(getComputedStyle(label).fontSize) * label.getCTM()!.a,
                };
            });
            assert.ok(width < 500, `the panel is ${width} pixels wide`);
            assert.ok(share > 0.65, `the drawing has ${share} of it, with a node selected`);
            assert.ok(rows === 1 && overflow <= 0, `${rows} rows of controls, ${overflow} pixels too wide`);
            assert.ok(fontSize >= 11, `labels are ${fontSize} pixels high`);
        });
        await code.page.setViewportSize(Workbench.WINDOW);
    },
);

step('Explore from here takes a branch out of turn', async () => {
    await select(code.node('first == 0'));
    await press('Explore from here');
    await hasTexts(code.tree.locator('.solutions code'), ['false']);
    await stoppedAt('7:');
});

step('keys move through the tree and go there, and the tree keeps the focus', async () => {
    await select(code.node('first == 0'));
    for (const key of ['Home', 'g']) await code.page.keyboard.press(key);
    await stoppedAt('6:');
    await code.variable(/^first/).waitFor();
    await code.page.keyboard.press('ArrowDown');
    await shows('.item.selected', 'first != 0');
    await code.page.keyboard.press('g');
    await stoppedAt('9:');
    assert.equal(await code.page.locator('.tab.dirty').count(), 0);
});

step('the strategy switches, the search runs to its next solution, and two nodes compare', async () => {
    await press('More');
    await code.tree.getByLabel('Strategy').selectOption('bfs');
    await press('Next solution');
    await hasTexts(code.tree.locator('.solutions code'), ['false', 'true']);
    assert.equal(await code.tree.getByLabel('Strategy').inputValue(), 'bfs');
    await select(code.node('second != 0'));
    await press('Compare with…');
    await select(code.node('first == 0'));
    await hasTexts(code.tree.locator('.answer .constraints code'), ['first != 0', 'second != 0', 'first == 0']);
    await code.stopDebugging();
});

step("the gutter's menu takes the choice breakpoint away", async () => {
    await code.page.locator('.editor-instance .line-numbers', { hasText: /^9$/ }).click({ button: 'right' });
    await code.page.getByRole('menuitem', { name: 'Toggle Choice Breakpoint' }).click({ delay: 200 });
    await breakpoints().waitFor({ state: 'detached' });
});

step('a choice breakpoint can mean one of two conditions on a line', async () => {
    await code.goTo('17:38');
    await code.page.keyboard.press('Control+F9');
    await breakpoints().waitFor();
    await code.page.keyboard.press('F5');
    await shows('.item.current', 'größe >= 1');
    await shows('.legend', '2 choices');
    await code.stopDebugging();
    await code.goTo('17:38');
    await code.page.keyboard.press('Control+F9');
    await breakpoints().waitFor({ state: 'detached' });
});

step('main has several searches, and a panel that is opened again has them all', async () => {
    await code.lens('Debug', 'public static void main');
    await hasTexts(code.tree.locator('.solutions code'), ['1', '2', '3']);
    await code.page.locator('.tab', { hasText: 'Search Tree' }).click({ button: 'middle' });
    await code.page.locator('.debug-toolbar').getByLabel('Show Search Tree').click();
    await code.tree.getByLabel('Search', { exact: true }).selectOption('1');
    await hasTexts(code.tree.locator('.solutions code'), ['true', 'false']);
    await select(code.node('first == 0'));
    await press('Copy as test');
    await shows('.notices', 'cannot repeat a search that the program starts');
    await code.stopDebugging();
});

step('a run that never ends shows its tree so far, and stops', async () => {
    await code.open('Shapes.muli');
    await code.lens('Run', 'static int busy');
    await shows('.region', 'Shapes.busy');
    await shows('.state', 'searching');
    await code.page.locator('.editor-actions').getByLabel('Stop Run').first().click();
    await shows('.state', 'cancelled');
});

step('a tree beyond the stream limit is fetched as it is browsed', async () => {
    await code.lens('Debug', 'static int large');
    await shows('.legend', '65,535 choices');
    await showPane('Solutions');
    await code.tree.locator('.solutions button', { hasText: '61439' }).click();
    await showPane('Tree');
    await shows('.item.selected', '61439');
    await press('Go there');
    await code.variable(/^sum.*61439/).waitFor();
    await press('Find');
    await code.tree.getByLabel('Find nodes').fill(':11');
    await code.page.keyboard.press('Enter');
    await shows('.find', '1 of 1,000+');
    await shows('.details h2', 'Shapes.muli:11');
});

step('an export has more solutions than the table', async () => {
    await code.lens('Run', 'static int plenty');
    await shows('.legend', '16,384 values');
    await showPane('Solutions');
    await press('JSON');
    await code.answerFileDialog(inFolder('plenty.json'));
    await code.notification(/Wrote 16,384 solutions/).waitFor();
    const written = JSON.parse(fs.readFileSync(inFolder('plenty.json'), 'utf8')) as { text: string }[];
    assert.equal(new Set(written.map(({ text }) => text)).size, 2 ** 14);
    await code.command('Notifications: Clear All Notifications');
    await showPane('Tree');
});

step('an impossible branch says why, and a choice breakpoint finds the bug', async () => {
    await code.open('Timetable.muli');
    await code.lens('Debug', 'static int[] plan');
    await shows('.offer', 'Why is there no solution?');
    assert.equal(await code.page.locator('.debug-call-stack .session').count(), 0, 'the last session still waits');
    await select(code.node('search < demo'));
    await press('Why did this fail?');
    const conflict = ['logic >= 9', 'demo < 12', 'logic < solving', 'solving < search', 'search < demo'];
    await hasTexts(code.tree.locator('.answer code'), conflict);
    await code.stopDebugging();

    await code.goTo('9');
    await code.page.keyboard.press('Control+F9');
    await breakpoints().waitFor();
    await code.lens('Debug', 'static int[] plan');
    await stoppedAt('9:');
    await select(code.node('tour < 12'));
    await press('Go there');
    await code.variable(/^hour.*9\.\.11/).waitFor();
    await code.stopDebugging();

    await code.goTo('9:19');
    await code.page.keyboard.press('Delete');
    await code.line('hour > LAST').waitFor();
    await code.lens('Run', 'static int[] plan');
    await hasTexts(code.tree.locator('.solutions code'), [
        '[10, 9, 10, 11, 12]',
        '[11, 9, 10, 11, 12]',
        '[12, 9, 10, 11, 12]',
    ]);
});

step('a name completes, a snippet expands, and an error is underlined', async () => {
    await code.goTo('23:30');
    await code.page.keyboard.type(' inMo');
    await code.page.locator('.suggest-widget .monaco-list-row', { hasText: /inMorning.*int hour/ }).click();
    await code.page.keyboard.type('tour); guard');
    await code.page.keyboard.press('Control+Space');
    await code.page
        .locator('.suggest-widget .monaco-list-row', { hasText: /^guard/ })
        .first()
        .click();
    await code.line('if (condition) throw Muli.fail();').waitFor();
    await code.page.locator('.squiggly-error').first().waitFor({ state: 'attached' });
    await code.command('File: Revert File');
});

step('the tutorial finds its bug, its waste and its solutions', async () => {
    await code.open('Festival.muli');
    await code.lens('Debug', 'static List<Band> plan');
    await press('Why is there no solution?');
    const bands = ['jazz', 'punk', 'soul', 'funk'].map((band) => `${band}.hour`);
    const ranges = bands.flatMap((band) => [`${band} >= 7`, `${band} < 10`]);
    const clashes = bands.flatMap((band, index) => bands.slice(index + 1).map((other) => `${band} != ${other}`));
    await hasTexts(code.tree.locator('.answer code'), [...ranges, ...clashes]);
    await code.tree.locator('.answer li', { hasText: 'soul.hour != funk.hour' }).getByText('line 36').click();
    await eventually(async () => assert.deepEqual(await decorated('outline-style', 'solid'), ['apart(soul, funk);']));
    await showPane('Profile');
    await shows('.profile tr', 'Festival.muli:29');
    assert.equal(await code.tree.locator('.answer').isVisible(), false, 'the answer covers the profile');

    await code.goTo('13:19');
    await code.page.keyboard.press('Delete');
    await code.line('hour > LAST').waitFor();
    await code.lens('Run', 'static List<Band> plan');
    await code.page.locator('.debug-toolbar').waitFor({ state: 'hidden' });
    await showPane('Solutions 72');
    await hasTexts(code.tree.locator('.solutions th'), ['#', 'Result', 'folk.hour', ...bands]);
    await press('CSV');
    await code.answerFileDialog(inFolder('plans.csv'));
    await eventually(() => assert.equal(fs.readFileSync(inFolder('plans.csv'), 'utf8').split('\r\n').length, 74));
    await showPane('Tree');
});

step('without the debugger, the program runs again to say why, and a pin marks its line', async () => {
    await code.open('Answers.muli');
    await code.lens('Run', 'static int crowded');
    await press('Why is there no solution?');
    await shows('.answer', 'bob.place != cat.place');
    await code.lens('Run', 'static boolean pinned');
    await shows('.notices', 'Answers.muli:55');
    await code.page.locator('.squiggly-warning').first().waitFor({ state: 'attached' });
});

step('a Java file has a lens, and diagnostics only if no other extension is to give them', async () => {
    await code.open('Plain.java');
    await code.goTo('5');
    await code.page.keyboard.type('Unknown field;');
    await code.page.locator('.squiggly-error').first().waitFor({ state: 'attached' });
    code.configure({ 'muli.executable': MULI, 'muli.javaFiles': 'lenses', 'muli.console': 'integratedTerminal' });
    await code.page.locator('.squiggly-error').first().waitFor({ state: 'detached' });
    await code.command('File: Revert File');
    await code.lens('Explore', 'static int sign');
    await hasTexts(code.tree.locator('.solutions code'), ['1', '-1']);
});

step('a solution is copied as a test, and a class gets tests whose branches show in its source', async () => {
    await code.page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
    await select(code.node('number < 0'));
    await press('Copy as test');
    await code.notification(/on the clipboard/).waitFor();
    assert.match(
        await code.page.evaluate(() => navigator.clipboard.readText()),
        /assertEquals\(-1, Plain.sign\(-1\)\)/,
    );
    await code.stopDebugging();
    await code.lens('Generate tests', 'public class Plain');
    await code.notification(/covered 7 of 8 branches/).waitFor();
    assert.equal(await code.page.locator('.editor-group-container').count(), 2);
    await code.page.locator('.tab', { hasText: 'PlainTest.java' }).click({ button: 'middle' });
    await eventually(async () => {
        const counts = await code.page
            .locator('.view-line [class*="ced-"]')
            .evaluateAll((marks) => marks.map((mark) => getComputedStyle(mark, '::after').content));
        assert.ok(counts.includes('"3 of 4 branches"'), counts.join());
    });
});

step('generating tests says why a file does not compile, shows its progress, and can be cancelled', async () => {
    const steps = 'static int steps(long n) { return n <= 1 ? 0 : 1 + steps(n % 2 == 0 ? n / 2 : 3 * n + 1); }';
    const source = `class Collatz {\n${steps}\nstatic boolean slow(int n) { return steps(n) == 5000; }\n}\n`;
    fs.writeFileSync(inFolder('Collatz.java'), `import org.absent.Library;\n${source}`);
    await code.open('Collatz.java');
    await code.lens('Generate tests', 'static boolean slow');
    await code.notification(/No tests were written. Collatz.java:1:.*org.absent does not exist/).waitFor();
    await code.command('Notifications: Clear All Notifications');
    await code.goTo('1');
    await code.page.keyboard.press('Control+Shift+K');
    await code.goTo('3');
    await code.command('Muli: Generate Tests');
    const progress = code.notification(/Generating tests for Collatz.slow.*branches/);
    await progress.getByRole('button', { name: 'Cancel' }).click();
    await progress.waitFor({ state: 'detached' });
    assert.deepEqual(fs.readdirSync(inFolder('generated-tests')), ['PlainTest.java']);
});

step('a program reads from the terminal, also if it is only run', async () => {
    await code.open('Answers.muli');
    await code.lens('Run', 'public static void main');
    const terminal = code.page.locator('.terminal-wrapper.active');
    await terminal.getByText('Name?').waitFor();
    await terminal.click();
    await code.page.keyboard.type('Ada\n');
    await terminal.getByText('Hello, Ada').waitFor();
    await code.page.locator('.debug-toolbar').waitFor({ state: 'hidden' });
});

step('a recording opens from the explorer', async () => {
    muli('search', '--events', inFolder('guarded.jsonl'), '--region', 'guarded', inFolder('Shapes.muli'));
    await code.command('File: Focus on Files Explorer');
    await code.page.getByRole('treeitem', { name: 'guarded.jsonl' }).click({ button: 'right' });
    await code.page.getByRole('menuitem', { name: 'Open Recording' }).click({ delay: 200 });
    await eventually(() => code.tree.locator('.badge', { hasText: '30 guards' }).waitFor({ timeout: 1000 }));
});
