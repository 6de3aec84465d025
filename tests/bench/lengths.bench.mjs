// How the time and the memory of a sum or a chain grow with ten times its length.
import { compareSizes, footprint, search, time } from './measure.mjs';

const LENGTH = 10000;
const MOST = 12;

/**
 * @param {string} work
 * @param {string} region
 */
function tenfold(work, region) {
  const [small, large] = [LENGTH, 10 * LENGTH]
    .map((length) => search(region, '--arg', `length=${length}`).filter((word) => word !== '--count'))
    .map((command) => ({ seconds: time(command).seconds, bytes: footprint(command).bytes }));
  return compareSizes(`${work}: ${(10 * LENGTH).toLocaleString('en')}`, large, 'a tenth of it', small, MOST);
}

export default () => [
  tenfold('A loop of additions that can end after each', 'Growth.poured'),
  tenfold('A sum of free digits, labelled', 'Growth.digits'),
  tenfold('A chain of free ints, each above the last', 'Growth.ascending'),
  tenfold('The same chain among bounded ints', 'Growth.bounded'),
];
