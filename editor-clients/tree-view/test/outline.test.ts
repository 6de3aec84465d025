import assert from 'node:assert/strict';
import { test } from 'node:test';

import { labelOf } from '../src/labels';
import { boxOf, layOut } from '../src/layout';
import { Folds, type Item, outline, type OutlineOptions } from '../src/outline';
import { barsOf } from '../src/overview';
import type { FailReason } from '../src/protocol';
import { RecordingReader } from '../src/recording';
import { type Search, sizeOf } from '../src/tree';
import { chain, complete, randomShape, recordsOf, searchOf, seededRandom } from './trees';

function itemsOf(search: Search, options: Partial<OutlineOptions> = {}, folds = new Folds()): Item[] {
    return outline(search.root!, folds, { budget: 20, foldGuards: true, collapseFailed: true, pinned: [], ...options });
}

/** The drawing in the notation of shapes, with `3~` for an edge of three folded choices and `#7` for a summary. */
function drawn({ role, node, folded, children }: Item): string {
    const edge = folded.length > 0 ? `${folded.length}~` : '';
    if (role !== 'node') return role === 'more' ? '+' : `${edge}#${sizeOf(node.totals)}`;
    if (node.kind === 'choice') return `${edge}(${children.map(drawn).join('')})`;
    return (
        edge +
        (node.kind === 'unevaluated' ? '?' : node.record.reason === 'undecided' ? 'U' : node.kind[0].toUpperCase())
    );
}

test('a small tree is drawn whole', () => {
    for (const shape of ['V', '((VF)V)', '((FF)(((VF)F)F))']) assert.equal(drawn(itemsOf(searchOf(shape))[0]), shape);
});

test('a chain of guards becomes one edge that lists its constraints, and unfolds and folds again', () => {
    const shape = chain(12, 'F', '(VV)');
    const [search, folds] = [searchOf(shape), new Folds()];
    const [top] = itemsOf(search);
    assert.equal(drawn(top), '12~(VV)');
    const { badge, edge } = labelOf(top, { columns: 60, lines: 19 }, new Set());
    assert.equal(badge, '+ 12 guards');
    assert.equal(edge.flatMap(({ text }) => text.split(',')).length, 12);
    folds.unfold(top);
    assert.equal(drawn(itemsOf(search, { budget: 2 }, folds)[0]), shape);
    assert.equal(folds.refold(search.nodes.get(3)!), top.node);
    assert.equal(drawn(itemsOf(search, {}, folds)[0]), '12~(VV)');
});

test('a chain looks the same before and after its side branches have failed', () => {
    for (const side of '?F') assert.equal(drawn(itemsOf(searchOf(chain(30, side, 'V')))[0]), '30~V');
});

test('failed subtrees collapse, but an undecided node is never hidden as a failure', () => {
    assert.equal(drawn(itemsOf(searchOf(`(${complete(4, 'F')}V)`))[0]), '(#31V)');
    assert.equal(drawn(itemsOf(searchOf(`(${chain(12, 'F', '(UF)')}V)`))[0]), '(13~UV)');
});

test('past the stream limit, a branch that was not sent is neither untried nor folded away', () => {
    const lookAtTop = (search: Search) => {
        const [top, , side] = itemsOf(search, { budget: 40 });
        return [top.folded.length, labelOf(side, { columns: 60, lines: 19 }, new Set()).look];
    };
    const full = searchOf(chain(30, '?', 'V'));
    full.grow({ search: 1, nodes: [], truncated: true });
    assert.deepEqual(lookAtTop(full), [0, 'unsent']);
    assert.equal(full.root!.totals.unevaluated, 0);

    const compact = searchOf(chain(30, '?', 'V'));
    compact.start.compact = true;
    compact.grow({ search: 1, nodes: [], truncated: true });
    assert.equal(drawn(itemsOf(compact)[0]), '30~V');
    compact.grow({ search: 1, nodes: [{ ...compact.root!.children[1].record, kind: 'choice', children: 2 }] });
    assert.deepEqual(lookAtTop(compact), [0, 'unsent']);
});

test('an unsupported node is never hidden as a failure, but one that cannot beat the best is', () => {
    const withReason = (reason: FailReason): string => {
        const search = searchOf(`(${chain(12, 'F', '(FF)')}V)`);
        search.add([{ ...search.nodes.get(14)!.record, reason }]);
        return drawn(itemsOf(search)[0]);
    };
    assert.deepEqual([withReason('unsupported'), withReason('bound')], ['(13~FV)', '(#27V)']);
});

test('a search that fails altogether shows how', () => {
    assert.equal(drawn(itemsOf(searchOf(chain(20, 'F', '(FF)')))[0]), '20~(FF)');
});

test('a pinned node is drawn, also inside a chain, a failed subtree or a wide choice', () => {
    const search = searchOf(`(${complete(5, 'F')}${chain(20, 'F', 'V')}(${'V'.repeat(100)}))`);
    for (const node of search.nodes.values()) {
        const isDrawn = itemsOf(search, { pinned: [node] }).some((item) => item.node === node);
        assert.ok(isDrawn, `node ${node.id}`);
    }
});

test('huge, deep and wide trees give few items and few bars', () => {
    for (const shape of [
        complete(16, 'V'),
        chain(200_000, '?', '?'),
        chain(100_000, 'V', '?'),
        `(${'V'.repeat(50_000)})`,
    ]) {
        const search = searchOf(shape);
        const deepest = [...search.nodes.values()].reduce((a, b) => (b.record.depth >= a.record.depth ? b : a));
        const items = itemsOf(search, { current: deepest });
        assert.ok(items.length < 150, `${items.length} items`);
        assert.ok(items.some(({ node }) => node === deepest));
        assert.equal(sizeOf(search.root!.totals), search.nodes.size);
        assert.ok(barsOf(search.root!).length < 2000);
    }
});

test('in random trees no two items overlap, and selecting a drawn item changes nothing', () => {
    const random = seededRandom(1);
    for (let round = 0; round < 60; round++) {
        const search = searchOf(randomShape(random, 10 + round * 10));
        const items = itemsOf(search);
        const boxes = layOut(items, { width: 900, height: 300 + 20 * round }, new Set()).map(boxOf);
        for (const [index, a] of boxes.entries()) {
            const overlaps = boxes
                .slice(0, index)
                .some((b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom);
            assert.ok(!overlaps, `round ${round}, item ${index}`);
        }
        const { node } = items[Math.floor(random() * items.length)];
        assert.equal(drawn(itemsOf(search, { pinned: [node] })[0]), drawn(items[0]), `round ${round}`);
    }
});

test('totals follow a tree as it grows', () => {
    const records = recordsOf(randomShape(seededRandom(2), 200));
    const search = searchOf();
    for (const [index, record] of records.entries()) {
        search.add([{ ...record, kind: 'unevaluated', children: undefined, reason: undefined }]);
        assert.equal(
            search.root!.totals.unevaluated,
            1 + records.slice(0, index).filter(({ kind }) => kind === 'unevaluated').length,
        );
        search.add([record]);
        assert.equal(sizeOf(search.root!.totals), index + 1);
    }
});

test('a recording that is cut short, damaged or something else says so', () => {
    const started = JSON.stringify({ event: 'muli/searchStarted', body: { search: 1 } });
    const warningFor = (...lines: string[]): string => {
        const reader = new RecordingReader();
        for (const line of lines) reader.read(line);
        return reader.warning() ?? 'none';
    };
    assert.equal(warningFor(started, '{"event":"muli/output","body":{}}'), 'none');
    assert.match(warningFor(started, '{"event":"muli/sea'), /cut short in line 2/);
    assert.match(warningFor(started, 'oops', started), /left out: 1, from line 2/);
    assert.match(warningFor('{"name":"something else"}', 'null'), /holds no search/);
});
