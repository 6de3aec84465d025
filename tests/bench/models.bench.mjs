// Nine classic constraint problems on one core, beside the faster of Gecode and CP-SAT on each.
// Muli and Gecode count as whole processes with their input compiled. CP-SAT counts the time of its solver alone.
import { existsSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { duration, here, muli, run, scratch, time } from './measure.mjs';

/** @typedef {{name: string, size: number, wanted: 'one' | 'count' | 'best', answer: number}} Model */
/** @typedef {{peer: string, seconds: number}} Finish */

const ORTOOLS = '9.15.6755';

/** A peer that takes longer counts as taking this long. */
const PEER_SECONDS = 8;
const MEAN_TARGET = 1;
const WORST_TARGET = 5;

/** @type {Model[]} */
const MODELS = [
  { name: 'queens', size: 100, wanted: 'one', answer: 100 },
  { name: 'langford', size: 11, wanted: 'count', answer: 35584 },
  { name: 'allInterval', size: 11, wanted: 'count', answer: 648 },
  { name: 'magicSequence', size: 100, wanted: 'one', answer: 96 },
  { name: 'golomb', size: 10, wanted: 'best', answer: 55 },
  { name: 'jobShop', size: 11, wanted: 'best', answer: 436 },
  { name: 'knapsack', size: 60, wanted: 'best', answer: 1835 },
  { name: 'salesman', size: 12, wanted: 'best', answer: 358 },
  { name: 'colouring', size: 50, wanted: 'best', answer: 7 },
];

/** A Python that has OR-Tools, which Debian lacks. It is installed once, outside the repository. */
function pythonWithOrtools() {
  const folder = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'muli-bench', `ortools-${ORTOOLS}`);
  const python = join(folder, 'bin', 'python');
  const stamp = join(folder, 'installed');
  if (!existsSync(stamp)) {
    run(['python3', '-m', 'venv', folder]);
    run([python, '-m', 'pip', 'install', '--quiet', `ortools==${ORTOOLS}`]);
    writeFileSync(stamp, '');
  }
  return python;
}

/**
 * @param {Model} model
 * @param {string} solver
 * @param {string | number | undefined} found
 */
function expectAnswer(model, solver, found) {
  if (Number(found) !== model.answer) throw new Error(`${model.name}: ${solver} found ${found}, not ${model.answer}`);
}

/**
 * @param {Model} model
 * @param {string} classes
 */
function ours(model, classes) {
  const options = { one: ['--limit', '1'], count: ['--count'], best: [] }[model.wanted];
  const region = ['--region', `Models.${model.name}`, '--arg', `n=${model.size}`];
  const { seconds, output } = time([muli, 'search', ...region, ...options, '--classpath', classes, 'Models']);
  expectAnswer(model, 'Muli', output.split('\n').at(-1)?.split(/\s/)[0]);
  return seconds;
}

/**
 * @param {Model} model
 * @returns {Finish}
 */
function gecode(model) {
  const flat = join(scratch, `${model.name}.fzn`);
  const flags = ['--compile', '--solver', 'gecode', '--no-output-ozn', '-D', `n=${model.size}`];
  run(['minizinc', ...flags, '--fzn', flat, here(`models/${model.name}.mzn`)]);
  const all = model.wanted === 'count' ? ['-a'] : [];
  const { seconds, output } = time(['fzn-gecode', '-time', String(1000 * PEER_SECONDS), ...all, flat]);
  if (seconds >= PEER_SECONDS) return { peer: 'Gecode, unfinished', seconds: PEER_SECONDS };
  const solutions = output.split('\n').filter((line) => line === '----------').length;
  if (model.wanted === 'count') expectAnswer(model, 'Gecode', solutions);
  if (solutions === 0) throw new Error(`${model.name}: Gecode found no solution`);
  return { peer: 'Gecode', seconds };
}

/**
 * @param {Model} model
 * @param {string} python
 * @returns {Finish}
 */
function cpSat(model, python) {
  const { stdout } = run([python, '-B', here('models/cpsat.py'), model.name, String(model.size), String(PEER_SECONDS)]);
  const [answer, seconds] = stdout.trim().split(' ');
  if (answer === 'unfinished') return { peer: 'CP-SAT, unfinished', seconds: PEER_SECONDS };
  expectAnswer(model, 'CP-SAT', answer);
  return { peer: 'CP-SAT', seconds: Number(seconds) };
}

/**
 * @param {string} work
 * @param {number} ratio
 * @param {number} limit
 * @returns {import('./main.mjs').Row}
 */
const summary = (work, ratio, limit) => ({ work, muli: '', ratio, target: `≤ ${limit}×`, met: ratio <= limit });

export default () => {
  const python = pythonWithOrtools();
  const classes = join(scratch, 'models');
  run([muli, 'compile', '-d', classes, here('models/Models.muli')]);
  const rows = MODELS.map((model) => {
    const seconds = ours(model, classes);
    const [faster] = [gecode(model), cpSat(model, python)].sort((one, other) => one.seconds - other.seconds);
    return {
      work: `Model \`${model.name}(${model.size})\``,
      muli: duration(seconds),
      peer: `${faster.peer}: ${duration(faster.seconds)}`,
      ratio: seconds / faster.seconds,
    };
  });
  const ratios = rows.map((row) => row.ratio);
  const mean = ratios.reduce((product, ratio) => product * ratio) ** (1 / ratios.length);
  return [
    ...rows,
    summary('Geometric mean of the nine models', mean, MEAN_TARGET),
    summary('The worst of the nine models', Math.max(...ratios), WORST_TARGET),
  ];
};
