// The solver chain beside Z3 alone, on the same trees.
import { compare, search, time } from './measure.mjs';

const TARGET = 0.05;

/** Z3 is stopped after this many seconds, which can only make a ratio look worse. */
const PATIENCE = 30;

const PUZZLES = {
  'SEND+MORE': ['Puzzles.sendMoreMoney'],
  '3-partition, first 20 solutions': ['Puzzles.threePartition', '--limit', '20'],
  'Graph colouring': ['Puzzles.colouring'],
  '14 queens, one placement': ['Queens.any', '--arg', 'size=14'],
  'Travelling salesman with free distances': ['Puzzles.shortestTour'],
  'Water jugs, first 20 solutions': ['Puzzles.waterJugs', '--strategy', 'bfs', '--limit', '20'],
};

export default () => {
  const rows = Object.entries(PUZZLES).map(([work, [region, ...options]]) => {
    const ours = time(search(region, ...options));
    const z3 = time(search(region, ...options, '--solver', 'z3', '--timeout', String(PATIENCE)), { mayFail: true });
    return z3.seconds < PATIENCE
      ? compare(work, ours, '`--solver z3`', z3)
      : compare(work, ours, '`--solver z3`, unfinished', { ...z3, output: ours.output });
  });
  const ratio = rows.reduce((product, row) => product * Number(row.ratio), 1) ** (1 / rows.length);
  const mean = { work: 'Geometric mean of these six', muli: '', ratio, target: `≤ ${TARGET}×`, met: ratio <= TARGET };
  return [...rows, mean];
};
