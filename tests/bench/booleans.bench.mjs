// Plain backtracking, where the solver has nothing to prune: the cost of a choice.
import { compare, here, search, time } from './measure.mjs';

export default () => [
  compare(
    'All 2^23 paths over free booleans',
    time(search('Subsets.withHalfTheSum', '--arg', 'count=23')),
    'SWI-Prolog',
    time(['swipl', '-O', here('peers/subsets.pl'), '23']),
    0.5,
  ),
];
