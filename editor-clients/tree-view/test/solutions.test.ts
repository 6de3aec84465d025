import assert from 'node:assert/strict';
import { test } from 'node:test';

import { type CompactSolution, SOLUTION_LIMIT } from '../src/protocol';
import { Solutions } from '../src/solutions';
import { sorted } from '../src/sorting';
import { csvOf, jsonOf } from '../src/spreadsheet';

function solutionsOf(parts: Partial<CompactSolution>[]): Solutions {
    const solutions = new Solutions();
    for (const [index, part] of parts.entries())
        solutions.add({
            node: index,
            index,
            kind: 'value',
            text: '',
            keep: 0,
            steps: [],
            keepBindings: 0,
            bindings: [],
            ...part,
        });
    return solutions;
}

test("a compact solution keeps the start of the one before it, and its variables have the user's names", () => {
    const { all, names } = solutionsOf([
        {
            steps: [0, 1, 0],
            bindings: [
                ['x', '1', 'a.x'],
                ['x#2', '2', 'b.x'],
            ],
        },
        {
            keep: 1,
            steps: [2],
            keepBindings: 1,
            bindings: [
                ['x#2', '3', 'a.x'],
                ['y', '4'],
            ],
        },
    ]);
    assert.deepEqual(
        all.map(({ path }) => path),
        [
            [0, 1, 0],
            [0, 2],
        ],
    );
    assert.deepEqual(all[0].bindings.flat(), ['a.x', '1', 'b.x', '2']);
    assert.deepEqual(all[1].bindings.flat(), ['a.x', '1', 'a.x (x#2)', '3', 'y', '4']);
    assert.deepEqual([...names], ['a.x', 'b.x', 'a.x (x#2)', 'y']);
});

test('past the limit, an optimising search still ends with its best', () => {
    const count = SOLUTION_LIMIT + 5;
    const { all, best } = solutionsOf(
        Array.from({ length: count }, (_, index) => ({ cost: count - index, keep: index, steps: [1] })),
    );
    assert.deepEqual([all.length, all.at(-1), best?.outcome.cost, best?.path.length], [SOLUTION_LIMIT, best, 1, count]);
});

test('what a spreadsheet would take for a formula stays text, and numbers stay numbers', () => {
    const cells = {
        '=1+1': "'=1+1",
        '@A1': "'@A1",
        '-1+1': "'-1+1",
        '\t=1': "'\t=1",
        '-1': '-1',
        '-1.5E-3': '-1.5E-3',
        '"a,\nb"': '"""a,\nb"""',
    };
    for (const [text, cell] of Object.entries(cells))
        assert.equal(csvOf(solutionsOf([{ text }])), `index,kind,result\r\n0,value,${cell}\r\n`);
});

test('costs and inputs are exported, and a variable that a solution lacks is left empty', () => {
    const solutions = solutionsOf([{ cost: 7, inputs: { text: 'null' }, bindings: [['__proto__', '1']] }, { cost: 3 }]);
    assert.equal(csvOf(solutions), 'index,kind,result,cost,text,__proto__\r\n0,value,,7,null,1\r\n1,value,,3,,\r\n');
    assert.match(jsonOf(solutions), /"cost":7,"inputs":{"text":"null"},"bindings":{"__proto__":"1"}/);
});

test('numbers sort by value, longs exactly, and what is absent comes last either way', () => {
    const ascending = ['-10', '-9', '2.5', '10', '9007199254740992', '9007199254740993', '[9, 1]', '[10, 1]'];
    const mixed = [undefined, ...ascending].reverse();
    assert.deepEqual(
        sorted(mixed, (key) => key, false),
        [...ascending, undefined],
    );
    assert.deepEqual(
        sorted([undefined, ...ascending], (key) => key, true),
        mixed,
    );
});
