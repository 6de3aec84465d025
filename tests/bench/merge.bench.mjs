// How the time and the memory of a merged loop grow with ten times its length.
import { duration, footprint, megabytes, search } from './measure.mjs';

const LENGTH = 10000;
const MOST = 12;

/**
 * @param {string} work
 * @param {string} region
 */
function tenfold(work, region) {
  const [small, large] = [LENGTH, 10 * LENGTH].map((length) => footprint(search(region, '--arg', `length=${length}`)));
  const ratio = Math.max(large.seconds / small.seconds, large.bytes / small.bytes);
  return {
    work: `${work}: ${(10 * LENGTH).toLocaleString('en')} rounds`,
    muli: `${duration(large.seconds)}, ${megabytes(large.bytes)}`,
    peer: `a tenth of it: ${duration(small.seconds)}, ${megabytes(small.bytes)}`,
    ratio,
    target: `≤ ${MOST}×`,
    met: ratio <= MOST,
  };
}

export default () => [
  tenfold('A merged loop that counts', 'Merges.counted'),
  tenfold('A merged loop that returns early', 'Merges.ascending'),
  tenfold('A merged loop that runs an automaton', 'Merges.automaton'),
];
