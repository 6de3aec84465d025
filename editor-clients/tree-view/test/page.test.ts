/** The page that `muli view -o tree.html` writes, in a real browser. */
import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { after, before, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import type { Browser, Page } from 'playwright-core';

import { launchBrowser } from '../../support/browser';
import { eventually, muli, record, workspace } from '../../support/product';

const folder = workspace();
let browser: Browser;
const problems: string[] = [];

before(async () => (browser = await launchBrowser()));
after(async () => {
    await browser.close();
    assert.deepEqual(problems, []);
});

async function open(region: string, flags: string[] = [], edit = (recording: string) => recording): Promise<Page> {
    const [recording, html] = ['jsonl', 'html'].map((suffix) => path.join(folder, `${region}.${suffix}`));
    record(recording, path.join(folder, `${region.split('.')[0]}.muli`), '--region', region, ...flags);
    fs.writeFileSync(recording, edit(fs.readFileSync(recording, 'utf8')));
    muli('view', recording, '-o', html);
    const page = await browser.newPage({ viewport: { width: 1200, height: 800 }, reducedMotion: 'reduce' });
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('request', (request) => request.url().startsWith('file:') || problems.push(`requested ${request.url()}`));
    await page.goto(pathToFileURL(html).href);
    await page.locator('.state', { hasText: /complete|unfinished/ }).waitFor();
    await page.locator('.canvas').focus();
    return page;
}

const texts = (page: Page, selector: string): Promise<string[]> => page.locator(selector).allTextContents();
const scene = (page: Page): Promise<string | null> => page.locator('.canvas > g').getAttribute('transform');

async function press(page: Page, ...keys: string[]): Promise<void> {
    for (const key of keys) await page.keyboard.press(key);
}

test('two coins: shapes, constraints, solutions, and the keyboard', async () => {
    const page = await open('Sample.pair');
    assert.deepEqual((await texts(page, '.label text')).sort(), [
        'first != 0',
        'first == 0',
        'second != 0',
        'second == 0',
    ]);
    assert.deepEqual(await texts(page, '.solutions code'), ['true', 'false']);
    for (const [look, count] of Object.entries({ choice: 2, value: 2, fail: 1 })) {
        assert.equal(await page.locator(`.canvas .shape.${look}`).count(), count);
    }
    await press(page, 'Home', 'ArrowDown', 'ArrowDown', 'ArrowRight');
    assert.match(await page.locator('.details h2').innerText(), /Failure.*Sample.muli:10/);
    assert.deepEqual(await texts(page, '.constraints code'), ['first != 0', 'second == 0']);
    await press(page, 'ArrowUp', ' ');
    assert.deepEqual(await texts(page, '.caption.subtree-solved'), ['1 solution', '3 nodes']);
    assert.equal(await page.getByRole('button', { name: 'Go there' }).count(), 0);
});

test('dragging and the wheel move the drawing and end following; Fit brings it back', async () => {
    const page = await open('Sample.pair');
    const fitted = await scene(page);
    await page.mouse.move(100, 500);
    await page.mouse.down();
    await page.mouse.move(220, 560);
    await page.mouse.up();
    const dragged = await scene(page);
    assert.notEqual(dragged, fitted);
    await page.mouse.wheel(0, 300);
    await eventually(async () => assert.notEqual(await scene(page), dragged));
    await page.getByRole('button', { name: 'Follow', pressed: false }).waitFor();
    await page.getByRole('button', { name: 'Fit' }).click();
    assert.equal(await scene(page), fitted);
});

test('a click unfolds a chain of guards, and a key folds it again', async () => {
    const page = await open('Shapes.guarded');
    assert.equal(await page.locator('.item').count(), 1);
    assert.match((await texts(page, '.chain text')).join(' '), /^\+ 30 guards x != 0,.* x != 17,.* x != 29$/);
    await page.locator('.badge').click();
    assert.equal(await page.locator('.item').count(), 61);
    await press(page, 'u');
    assert.equal(await page.locator('.item').count(), 1);
});

test("a program's text stays text, in the page and in the exported SVG", async () => {
    const page = await open('Shapes.markup');
    const solutions = (await texts(page, '.solutions code')).join(' ');
    assert.match(solutions, /<\/script><!--<img src=x/);
    assert.match(solutions, /two\\nlines \\u0001 & <b>bold<\/b>/);
    await page.locator('.solutions td button').first().click();
    assert.equal(await page.locator('img, b').count(), 0);
    const [download] = await Promise.all([page.waitForEvent('download'), press(page, 's')]);
    const image = fs.readFileSync(await download.path(), 'utf8');
    const parsed = await page.evaluate((source) => {
        const document = new DOMParser().parseFromString(source, 'image/svg+xml');
        const fill = document.querySelector('.shape.value')?.getAttribute('fill');
        return {
            foreign: document.querySelectorAll('parsererror, script, img, b').length,
            fill,
            text: document.documentElement.textContent,
        };
    }, image);
    assert.equal(parsed.foreign, 0);
    assert.match(parsed.fill ?? '', /^rgb/);
    assert.match(parsed.text ?? '', /<b>bold<\/b>/);
});

test('a tree of 131,071 nodes is drawn with few items, and the list and the overview lead into it', async () => {
    const page = await open('Shapes.large');
    assert.match(await page.locator('.legend').innerText(), /65,535 choices/);
    await page.locator('.solutions button', { hasText: '65535' }).click();
    assert.deepEqual(await texts(page, '.item.selected .caption'), ['65535']);
    assert.ok((await page.locator('.item').count()) < 100);
    await page.locator('.bar').first().click();
    assert.match(await page.locator('.details').innerText(), /depth 1[^]*65,535 nodes, 0 solutions/);
});

async function download(page: Page, format: string): Promise<string> {
    const [file] = await Promise.all([
        page.waitForEvent('download'),
        page.getByRole('button', { name: format }).click(),
    ]);
    return fs.readFileSync(await file.path(), 'utf8');
}

test('the solutions are a table that sorts and exports, the same from every form of the events', async () => {
    for (const flags of [[], ['--compact'], ['--columns']]) {
        const page = await open('Answers.grid', flags);
        await page.getByRole('tab', { name: 'Solutions 4' }).click();
        assert.deepEqual(await texts(page, '.solutions th'), ['#', 'Result', 'across', 'down']);
        await page.getByRole('button', { name: 'Result' }).click();
        assert.deepEqual(await texts(page, '.solutions code'), ['-100', '-90', '0', '0']);
        await page.getByRole('button', { name: 'across' }).dblclick();
        assert.deepEqual(await texts(page, '.solutions td:nth-child(3)'), ['10', '10', '9', '9']);
        assert.equal(
            await download(page, 'CSV'),
            'index,kind,result,across,down\r\n0,value,-90,9,-1\r\n1,value,0,9,0\r\n2,value,-100,10,-1\r\n3,value,0,10,0\r\n',
        );
        const [first] = JSON.parse(await download(page, 'JSON')) as unknown[];
        assert.deepEqual(first, { index: 0, kind: 'value', text: '-90', bindings: { across: '9', down: '-1' } });
    }
});

test('an export has the solutions that the table has no room for, as the command line writes them', async () => {
    const page = await open('Shapes.plenty', ['--stream-limit', '100', '--columns']);
    await page.getByRole('tab', { name: 'Solutions' }).click();
    await page.getByText('only the first 10,000').waitFor();
    const expected = muli('search', '--region', 'plenty', '--format', 'csv', path.join(folder, 'Shapes.muli'));
    assert.equal(expected.split('\r\n').length, 2 ** 14 + 2);
    assert.equal(await download(page, 'CSV'), expected);
});

test('nodes are found by line, constraint and value', async () => {
    const page = await open('Answers.grid');
    await press(page, '/');
    const expected = {
        'across>10': ['1 of 1', 'across > 10'],
        ':6': ['1 of 4', 'Answers.muli:6'],
        '-100': ['1 of 1', '-100'],
        'down = -1': ['1 of 2', '-90'],
    };
    for (const [query, [count, selected]] of Object.entries(expected)) {
        await page.getByLabel('Find nodes').fill(query);
        await press(page, 'Enter');
        await page.locator('.find .note', { hasText: count }).waitFor();
        await page.locator('.item.selected.found', { hasText: selected }).waitFor();
    }
    await page.getByLabel('Find nodes').fill('Other.muli:6');
    await press(page, 'Enter');
    await page.getByText('No match').waitFor();
});

test("a recording says why there is no solution and where the search went, in the user's names", async () => {
    const page = await open('Answers.crowded', ['--why', '--profile']);
    const conflict = await texts(page, '.answer li');
    for (const entry of [
        'ann.place >= 0Answers.muli:24 from line 34',
        'bob.place != cat.placeAnswers.muli:30 from line 38',
    ])
        assert.ok(conflict.includes(entry), `${entry} is not among ${conflict.join('; ')}`);
    await press(page, 'Escape');
    await page.getByRole('button', { name: 'Why is there no solution?' }).click();
    assert.deepEqual(await texts(page, '.answer li'), conflict);
    assert.ok((await texts(page, '.label text')).includes('ann.place == 0'));
    await page.getByRole('tab', { name: 'Profile' }).click();
    const row = page.locator('.profile tr', { hasText: 'Answers.muli:30 from line 38' });
    assert.deepEqual((await row.locator('td').allTextContents()).slice(1, 5), ['2', '2', '2', '4']);
});

test("a constraint in a helper's helper leads to the model's own line", async () => {
    const page = await open('Answers.nested', ['--why']);
    assert.deepEqual(await texts(page, '.answer .place'), ['Answers.muli:30 from line 70 from line 75']);
});

test('an optimising search shows its costs, its bounds and what it imposed', async () => {
    const page = await open('Answers.cheapest');
    assert.equal(await page.locator('.state').innerText(), 'complete, optimum 3');
    assert.ok((await texts(page, '.caption')).includes('cost 3'));
    assert.ok((await page.locator('.canvas .shape.bound').count()) > 0);
    assert.equal((await texts(page, '.solutions td:nth-child(2)')).at(-1), '3');
    await page.locator('.plot circle').last().click();
    assert.match(await page.locator('.details').innerText(), /cost 3[^]*price == 3[^]*imposed\s+Answers.muli:44/);
});

test('a pin and an unsupported path are named with their lines', async () => {
    const pinned = await open('Answers.pinned');
    assert.equal(await pinned.locator('.state').innerText(), 'incomplete');
    assert.match(await pinned.locator('.notices').innerText(), /^Answers.muli:55 .*pinned/);
    const threaded = await open('Answers.threaded');
    await threaded.locator('.canvas .shape.unsupported').click();
    assert.match(await threaded.locator('.details').innerText(), /Unsupported branch[^]*thread/);
});

test('each theme has text that contrasts with its background', async () => {
    const page = await open('Shapes.markup');
    await page.getByRole('button', { name: 'More', exact: true }).click();
    const luminance = (colour: string): number => {
        const channels = (colour.match(/\d+/g) ?? []).map((value) => ((Number(value) / 255 + 0.055) / 1.055) ** 2.4);
        return 0.2126 * channels[0] + 0.7152 * channels[1] + 0.0722 * channels[2] + 0.05;
    };
    for (const [theme, least] of Object.entries({
        light: 4.4,
        dark: 4.4,
        'high-contrast': 7,
        'high-contrast-light': 7,
    })) {
        await page.getByLabel('Theme').selectOption(theme);
        const [background, ...colours] = await page.evaluate(() => [
            getComputedStyle(document.body).backgroundColor,
            ...[...document.querySelectorAll('.canvas text')].map((text) => getComputedStyle(text).fill),
        ]);
        for (const colour of colours) {
            const ratio = luminance(colour) / luminance(background);
            assert.ok(Math.max(ratio, 1 / ratio) >= least, `${theme}: ${colour} on ${background}`);
        }
    }
});

test('a recording that is cut short shows what it has, and says so', async () => {
    const page = await open('Sample.pair', [], (recording) => recording.slice(0, recording.lastIndexOf('"reason"')));
    assert.equal(await page.locator('.state').innerText(), 'unfinished');
    assert.equal(await page.locator('.item').count(), 5);
});
