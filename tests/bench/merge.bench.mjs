// How the time and the memory of a merged loop grow with ten times its length.
import { compareSizes, footprint, search } from './measure.mjs';

const LENGTH = 10000;
const MOST = 12;

/**
 * @param {string} work
 * @param {string} region
 */
function tenfold(work, region) {
  const [small, large] = [LENGTH, 10 * LENGTH].map((length) => footprint(search(region, '--arg', `length=${length}`)));
  return compareSizes(`${work}: ${(10 * LENGTH).toLocaleString('en')} rounds`, large, 'a tenth of it', small, MOST);
}

export default () => [
  tenfold('A merged loop that counts', 'Merges.counted'),
  tenfold('A merged loop that returns early', 'Merges.ascending'),
  tenfold('A merged loop that runs an automaton', 'Merges.automaton'),
];
