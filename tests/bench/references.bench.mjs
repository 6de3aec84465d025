// What free arrays and objects cost.
import { compare, compareSizes, footprint, search, time } from './measure.mjs';

/**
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
  return compareSizes(`${work} of length ${large.toLocaleString('en')}`, long, `length ${small.toLocaleString('en')}`, short, limit);
}

export default () => [
  lengths('Accesses to a free array', 'Shapeless.accesses', 10, 1000000, 1.2),
  lengths('Walking a free list', 'Shapeless.walk', 10000, 100000, 12),
  compare('Sorting a free array of six', time(search('Shapeless.sortArray')), 'six free `int`s', time(search('Shapeless.sortInts')), 2),
];
