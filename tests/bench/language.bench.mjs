// How fast the language server answers in a generated project, beside a warm javac on the edited file.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Editor, project } from '../support/language-client.mjs';
import { duration, here, run, scratch } from './measure.mjs';

const WARM_UP = 150;
const ROUNDS = 100;
const METHODS = 12;

/** A class of 100 lines that uses the one before it, also in its signatures. @param {number} number */
function unit(number) {
  const before = `Unit${Math.max(0, number - 1)}`;
  const methods = Array.from(
    { length: METHODS },
    (_, i) => `    /** Step ${i}. */
    int step${i}(int input, ${before} other) {
        List<Integer> seen = new ArrayList<>();
        for (int k = 0; k < ${i + 2}; k++) seen.add(k * weight);
        if (input > seen.size()) return other.step${i}(input - 1, null);
        return seen.get(0) + ${number};
    }
`,
  );
  return `package big;\nimport java.util.*;\npublic class Unit${number} {\n    int weight = 1;\n${methods.join('\n')}}\n`;
}

/** @param {number[]} seconds */
const median = (seconds) => seconds.sort((a, b) => a - b)[seconds.length >> 1];

/** @type {(rounds: number, work: (round: number) => Promise<unknown>) => Promise<number>} */
async function measure(rounds, work) {
  const seconds = [];
  for (let round = 0; round < rounds; round++) {
    const start = performance.now();
    await work(round);
    seconds.push((performance.now() - start) / 1000);
  }
  return median(seconds);
}

/** @type {(folder: string, file: string) => number} The rest of the project is on the class path. */
function warmJavac(folder, file) {
  const classes = join(scratch, 'warm-classes');
  return Number(run(['java', here('peers/WarmJavac.java'), join(folder, 'big'), join(folder, file), classes, `${WARM_UP}`, `${ROUNDS}`]).stdout);
}

/** @param {number} count */
async function rowsFor(count) {
  const folder = project(Object.fromEntries(Array.from({ length: count }, (_, i) => [`big/Unit${i}.java`, unit(i)])));
  writeFileSync(join(folder, 'Spin.muli'), 'class Spin { static int spin() { boolean b free; while (true) {} } }');
  const file = `big/Unit${count / 2}.java`;
  const javac = warmJavac(folder, file);
  const editor = await Editor.start(folder);
  const opening = await measure(1, () => editor.open(file));
  const indexing = await measure(1, () => editor.request('workspace/symbol', { query: '' }));

  let weight = 1;
  const edit = () => {
    editor.received.length = 0;
    editor.edit(file, `weight = ${weight};`, `weight = ${++weight};`);
  };
  const editAndWait = () => (edit(), editor.diagnostics(file));
  await measure(WARM_UP, editAndWait);
  const diagnostics = await measure(ROUNDS, editAndWait);

  await editor.request('muli/run', { program: join(folder, 'Spin.muli'), region: 'spin' });
  await editor.waitFor('muli/searchStarted');
  const at = { textDocument: { uri: editor.uri(file) }, position: editor.position(file, 'other.‸step3') };
  /** @param {string} method */
  const whileBusy = async (method) => {
    const seconds = [];
    for (let round = 0; round < ROUNDS; round++) {
      edit();
      await editor.ask('foldingRange', file);
      seconds.push(await measure(1, () => editor.request(`textDocument/${method}`, at)));
      await editor.diagnostics(file);
    }
    return median(seconds);
  };
  const [hover, definition] = [await whileBusy('hover'), await whileBusy('definition')];
  await editor.stop();

  /** @type {(work: string, seconds: number, limit: number) => import('./main.mjs').Row} */
  const row = (work, seconds, limit) => ({
    work: `${count} files: ${work}`,
    muli: duration(seconds),
    peer: `warm javac: ${duration(javac)}`,
    ratio: seconds / javac,
    target: `≤ ${limit}×`,
    met: seconds / javac <= limit,
  });
  return [
    { work: `${count} files: first diagnostics, then the whole index`, muli: `${duration(opening)}, ${duration(indexing)}` },
    row('edit to diagnostics', diagnostics, 1.5),
    row('hover, during a compile and a search', hover, 0.15),
    row('definition, during a compile and a search', definition, 0.15),
  ];
}

export default async () => [...(await rowsFor(200)), ...(await rowsFor(2000))];
