import assert from 'node:assert/strict';
import { test } from 'node:test';

import { SolutionArchive } from '../src/archive';
import { type CompactSolution, SOLUTION_LIMIT } from '../src/protocol';
import { Solutions } from '../src/solutions';
import { sorted } from '../src/sorting';
import { exported } from '../src/spreadsheet';

const completed = (parts: Partial<CompactSolution>[]): CompactSolution[] =>
    parts.map((part, index) => ({
        node: index,
        index,
        kind: 'value',
        text: '',
        keep: 0,
        steps: [],
        keepBindings: 0,
        bindings: [],
        ...part,
    }));

function solutionsOf(parts: Partial<CompactSolution>[]): Solutions {
    const solutions = new Solutions();
    for (const solution of completed(parts)) solutions.add(solution);
    return solutions;
}

const csvOf = (solutions: Iterable<CompactSolution>): string => [...exported('csv', solutions)].join('');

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
        assert.equal(csvOf(completed([{ text }])), `index,kind,result\r\n0,value,${cell}\r\n`);
});

test('costs and inputs are exported, and a variable that a solution lacks is left empty', () => {
    const solutions = completed([{ cost: 7, inputs: { text: 'null' }, bindings: [['__proto__', '1']] }, { cost: 3 }]);
    assert.equal(csvOf(solutions), 'index,kind,result,cost,text,__proto__\r\n0,value,,7,null,1\r\n1,value,,3,,\r\n');
    assert.match(
        [...exported('json', solutions)].join(''),
        /"cost":7,"inputs":{"text":"null"},"bindings":{"__proto__":"1"}/,
    );
});

test('an archive that is full counts what it leaves out, and an export does not grow while it is written', () => {
    const [roomy, cramped] = [new SolutionArchive(), new SolutionArchive(1)];
    const [first, second] = completed([{ bindings: [['x', '1']] }, { keepBindings: 1, bindings: [['y', '2']] }]);
    const add = (solution: CompactSolution): void =>
        [roomy, cramped].forEach((archive) =>
            archive.add({ event: 'muli/solutions', body: { search: 1, solutions: [solution] } }),
        );
    add(first);
    const early = roomy.of(1);
    add(second);
    assert.equal(csvOf(roomy.of(1).solutions), 'index,kind,result,x,y\r\n0,value,,1,\r\n1,value,,1,2\r\n');
    assert.deepEqual([[...early.solutions], [...cramped.of(1).solutions]], [[first], [first]]);
    assert.deepEqual([cramped.of(1).kept, cramped.of(1).found], [1, 2]);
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
