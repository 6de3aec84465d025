// What it costs to see a search: its tree, its profile and its parts. MULI_BEFORE names an executable of release 0.1.0.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { compare, megabytes, muli, run, scratch, search, time } from './measure.mjs';

/** @typedef {import('./main.mjs').Row} Row */

/**
 * Only the last line counts, since names may differ between builds.
 * @param {string[]} command
 */
function timeToLastLine(command) {
  const { seconds, output } = time(command);
  return { seconds, output: output.slice(output.lastIndexOf('\n') + 1) };
}

/** @returns {Row[]} */
function trees() {
  const [, ...words] = search('Subsets.all', '--arg', 'count=18', '--tree');
  const ours = timeToLastLine([muli, ...words]);
  const work = '`--tree` on 524,287 nodes';
  const rows = [compare(work, ours, '`--count` alone', time(search('Subsets.all', '--arg', 'count=18')))];
  const before = process.env.MULI_BEFORE;
  return before ? [...rows, compare(work, ours, 'release 0.1.0', timeToLastLine([before, ...words]), 0.25)] : rows;
}

/**
 * @param {string} work
 * @param {string} region
 * @param {string} argument
 */
function profile(work, region, argument) {
  const plain = search(region, '--arg', argument);
  return compare(`\`--profile\` on ${work}`, time([...plain, '--profile']), 'without', time(plain), 1.3);
}

/** @returns {Row} */
function parts() {
  const [, , , ...queens] = search('Queens.all', '--arg', 'size=13');
  const lines = run([muli, 'split', '--parts', '16', ...queens]).stdout.trim().split('\n');
  const sizes = lines.map((part) => Number(/(\d+) choices/.exec(run([muli, 'search', '--count', '--stats', '--from', part, ...queens]).stderr)?.[1]));
  const [largest, mean] = [Math.max(...sizes), sizes.reduce((sum, size) => sum + size) / sizes.length];
  return { work: 'The largest of 16 parts of 13 queens', muli: `${largest} choices`, peer: `the mean: ${Math.round(mean)}`, ratio: largest / mean };
}

/** @returns {Row[]} */
function compactForms() {
  const file = join(scratch, 'events.jsonl');
  const size = (/** @type {string[]} */ ...options) => {
    run(search('Subsets.all', '--arg', 'count=18', '--events', file, '--stream-limit', '0', ...options));
    return statSync(file).size;
  };
  const usual = size();
  return ['--compact', '--columns'].map((flag) => {
    const bytes = size(flag);
    return { work: `The events of 2^18 solutions with \`${flag}\``, muli: megabytes(bytes), peer: `usual: ${megabytes(usual)}`, ratio: bytes / usual };
  });
}

export default () => [
  ...trees(),
  profile('2^22 paths over free booleans', 'Subsets.withHalfTheSum', 'count=22'),
  profile('all solutions of 13 queens', 'Queens.all', 'size=13'),
  parts(),
  ...compactForms(),
];
