// All solutions of n queens, beside two finite-domain solvers with the same constraints and order.
import { join } from 'node:path';
import { compare, here, run, scratch, search, time } from './measure.mjs';

/** @param {number} size */
const ours = (size) => time(search('Queens.all', '--arg', `size=${size}`));

/**
 * Like the classes, the model is compiled beforehand.
 * @param {number} size
 */
function gecode(size) {
  const model = join(scratch, 'queens.fzn');
  const flags = ['--compile', '--solver', 'gecode', '--no-output-ozn', '-D', `size=${size}`];
  run(['minizinc', ...flags, '--fzn', model, here('peers/queens.mzn')]);
  const { seconds, output } = time(['fzn-gecode', '-a', model]);
  return { seconds, output: String(output.split('\n').filter((line) => line === '----------').length) };
}

export default () => [
  compare(
    'All solutions of 11 queens',
    ours(11),
    'SWI-Prolog CLP(FD)',
    time(['swipl', '-O', here('peers/queens.pl'), '11']),
    0.1,
  ),
  compare('All solutions of 12 queens', ours(12), 'Gecode', gecode(12), 2),
];
