// Memory for each node of a kept tree, and how time and memory grow with ten times the work.
import { duration, footprint, megabytes, search } from './measure.mjs';

const BYTES_PER_NODE = 200;

/** The difference between two sizes leaves out what the process needs anyway. */
function retainedNode() {
  const [small, large] = [12, 18].map((count) => ({
    nodes: 2 ** (count + 1) - 1,
    ...footprint(search('Subsets.withHalfTheSum', '--arg', `count=${count}`, '--tree')),
  }));
  const bytes = Math.round((large.bytes - small.bytes) / (large.nodes - small.nodes));
  const target = `≤ ${BYTES_PER_NODE}`;
  return { work: 'Bytes per retained node, boolean search', muli: String(bytes), target, met: bytes <= BYTES_PER_NODE };
}

/**
 * @param {string} work
 * @param {number} size
 * @param {(size: number) => string[]} command
 */
function tenfold(work, size, command) {
  const [small, large] = [size, 10 * size].map((each) => footprint(command(each)));
  return {
    work: `${work}: ${(10 * size).toLocaleString('en')}`,
    muli: `${duration(large.seconds)}, ${megabytes(large.bytes)}`,
    peer: `a tenth of it: ${duration(small.seconds)}, ${megabytes(small.bytes)}`,
    ratio: large.seconds / small.seconds,
  };
}

export default () => [
  retainedNode(),
  tenfold('Depth-first solutions', 400000, (size) => search('Subsets.all', '--arg', 'count=30', '--limit', `${size}`)),
  tenfold('Breadth-first depth', 50000, (size) =>
    search('Puzzles.endlessCoin', '--strategy', 'bfs', '--limit', `${size}`),
  ),
  tenfold('Free ints in ascending order', 10000, (size) => search('Puzzles.ascending', '--arg', `count=${size}`)),
];
