// One search on two cores.
import { compare, search, time } from './measure.mjs';

/** @param {number} jobs */
const withJobs = (jobs) => time(search('Queens.all', '--arg', 'size=14', '--jobs', String(jobs)));

export default () => [compare('All solutions of 14 queens with `--jobs 2`', withJobs(2), '`--jobs 1`', withJobs(1), 0.6)];
