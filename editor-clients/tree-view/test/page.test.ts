/** The page that `muli view -o tree.html` writes, in a real browser. */
import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { after, before, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import type { Browser, Page } from 'playwright-core';

import { launchBrowser } from '../../support/browser';
import { eventually, muli, workspace } from '../../support/product';

const folder = workspace();
let browser: Browser;
const problems: string[] = [];

before(async () => (browser = await launchBrowser()));
after(async () => {
    await browser.close();
    assert.deepEqual(problems, []);
});

async function open(region: string, edit = (recording: string) => recording): Promise<Page> {
    const [recording, html] = ['jsonl', 'html'].map((suffix) => path.join(folder, `${region}.${suffix}`));
    muli('search', '--events', recording, '--region', region, path.join(folder, `${region.split('.')[0]}.muli`));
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
    await page.locator('.solutions button').first().click();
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

test('each theme has text that contrasts with its background', async () => {
    const page = await open('Shapes.markup');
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
    const page = await open('Sample.pair', (recording) => recording.slice(0, recording.lastIndexOf('"reason"')));
    assert.equal(await page.locator('.state').innerText(), 'unfinished');
    assert.equal(await page.locator('.item').count(), 5);
});
