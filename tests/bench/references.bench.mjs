// What free arrays and objects cost.
import { compare, duration, footprint, megabytes, search, time } from './measure.mjs';

/**
 * The ratio is the worse of those of time and of memory.
 * @param {string} work
 * @param {string} region
 * @param {number} small
 * @param {number} large
 * @param {number} limit
 */
function lengths(work, region, small, large, limit) {
  const [short, long] = [small, large].map((length) => {
    const command = search(region, '--arg', `length=${length}`);
    return { seconds: time(command).seconds, bytes: footprint(command).bytes };
  });
  const ratio = Math.max(long.seconds / short.seconds, long.bytes / short.bytes);
  return {
    work: `${work} of length ${large.toLocaleString('en')}`,
    muli: `${duration(long.seconds)}, ${megabytes(long.bytes)}`,
    peer: `length ${small.toLocaleString('en')}: ${duration(short.seconds)}, ${megabytes(short.bytes)}`,
    ratio,
    target: `≤ ${limit}×`,
    met: ratio <= limit,
  };
}

export default () => [
  lengths('Accesses to a free array', 'Shapeless.accesses', 10, 1000000, 1.2),
  lengths('Walking a free list', 'Shapeless.walk', 10000, 100000, 12),
  compare('Sorting a free array of six', time(search('Shapeless.sortArray')), 'six free `int`s', time(search('Shapeless.sortInts')), 2),
];
