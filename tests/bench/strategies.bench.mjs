// How many solutions each strategy finds in ten seconds on two endless trees.
import { footprint, search } from './measure.mjs';

const SECONDS = 10;
const STOPPED_BY_A_LIMIT = 3;

/**
 * @param {string} region
 * @param {string} strategy
 */
function solutions(region, strategy) {
  const command = search(region, '--strategy', strategy, '--timeout', String(SECONDS));
  const { output, seconds } = footprint(command, [STOPPED_BY_A_LIMIT]);
  const early = seconds < SECONDS ? ` (a limit ends it after ${seconds.toFixed(1)} s)` : '';
  return Number(output).toLocaleString('en') + early;
}

export default () =>
  [
    ['endless coin', 'Puzzles.endlessCoin', '0 / 1,470 / 1,555'],
    ['water jugs', 'Puzzles.waterJugs', '0 / 30 / 34'],
  ].map(([name, region, published]) => ({
    work: `Solutions in ten seconds, ${name}: dfs / bfs / iddfs`,
    muli: ['dfs', 'bfs', 'iddfs'].map((strategy) => solutions(region, strategy)).join(' / '),
    peer: `published for the original VM on a 2015 laptop: ${published}`,
  }));
