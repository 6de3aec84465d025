// This build beside an earlier one, which MULI_BEFORE names. Without that, there are no rows.
import { classesOf, compare, muli, search, time } from './measure.mjs';

const MOST = 1.05;

export default () => {
  const before = process.env.MULI_BEFORE;
  if (!before) return [];
  /** @type {[string, string[]][]} */
  const works = [
    ['All 2^21 paths over free booleans', search('Subsets.withHalfTheSum', '--arg', 'count=21')],
    ['All solutions of 12 queens', search('Queens.all', '--arg', 'size=12')],
    ['100,000 free ints in ascending order', search('Puzzles.ascending', '--arg', 'count=100000')],
    ['Breadth-first to a depth of 500,000', search('Puzzles.endlessCoin', '--strategy', 'bfs', '--limit', '500000')],
    ['Hello world', [muli, 'run', '-cp', classesOf('Hello.java'), 'Hello']],
  ];
  for (const part of ['calls', 'arrays', 'collections', 'strings']) {
    works.push([`Plain Java: ${part}`, [muli, 'run', '-cp', classesOf('Plain.java'), 'Plain', part]]);
  }
  return works.map(([work, [, ...words]]) => compare(work, time([muli, ...words]), 'before', time([before, ...words]), MOST));
};
