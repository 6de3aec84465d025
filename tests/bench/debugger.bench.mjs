// What debugging costs, and how soon the adapter answers while the VM is busy.
import { spawnSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { Session } from '../support/debug-client.mjs';
import { compare, duration, here, muli } from './measure.mjs';

/** @typedef {import('./main.mjs').Row} Row */

const LONGEST_ANSWER_MS = 100;
const RUNS = 3;
const programs = here('../dap/Programs.muli');

/** The benchmark disconnects each session itself. */
const untended = { after() {} };

/** @param {() => Promise<unknown>} action */
async function milliseconds(action) {
  const start = performance.now();
  await action();
  return performance.now() - start;
}

/**
 * The slowest of several pauses, each until its `stopped` event, and one disconnect.
 * @param {string} work
 * @param {Record<string, unknown>} configuration
 * @returns {Promise<Row[]>}
 */
async function answers(work, configuration) {
  const session = await Session.launch(untended, { program: programs, ...configuration });
  await session.next('muli/searchStarted');
  let pause = 0;
  for (let i = 0; i < 5; i++) {
    await sleep(400);
    pause = Math.max(pause, await milliseconds(() => session.move('pause')));
    await session.ask('continue', { threadId: 1 });
  }
  await sleep(400);
  const disconnect = await milliseconds(() => session.ask('disconnect'));
  await session.closed;
  const { reason } = session.events('muli/searchEnded')[0];
  if (reason !== 'cancelled') throw new Error(`${work} was not busy to the end: it ended as ${reason}`);
  return Object.entries({ pause, disconnect }).map(([request, time]) => ({
    work: `\`${request}\` during ${work}`,
    muli: duration(time / 1000),
    target: `≤ ${LONGEST_ANSWER_MS} ms`,
    met: time <= LONGEST_ANSWER_MS,
  }));
}

/**
 * Whole processes on both sides, from the cache; each delivers every solution. The client parses every message.
 * @param {string} work
 * @param {string} program
 * @param {string} region
 * @param {Record<string, number>} regionArgs
 * @param {{strategy?: string, form?: {compact?: true, columns?: true}, target?: number | null}} options
 */
async function cost(work, program, region, regionArgs, { strategy = 'dfs', form = {}, target = 2 } = {}) {
  const fixed = Object.entries(regionArgs).flatMap(([name, value]) => ['--arg', `${name}=${value}`]);
  const plain = { seconds: Infinity, output: '' };
  const debugged = { ...plain };
  const search = (/** @type {string[]} */ ...options) =>
    spawnSync(muli, ['search', '--region', region, '--strategy', strategy, ...fixed, ...options, program], { encoding: 'utf8', maxBuffer: 2 ** 28 });
  plain.output = search('--count').stdout.trim();
  for (let i = 0; i < RUNS; i++) {
    plain.seconds = Math.min(plain.seconds, (await milliseconds(async () => search())) / 1000);
    let session;
    const time = await milliseconds(async () => {
      // Where the program has that method, the breakpoint is armed, and the search never calls it.
      const setup = { filters: ['uncaught'], functions: ['turn'] };
      session = await Session.launch(untended, { program, region, regionArgs, strategy, ...form }, setup);
      if (await session.stoppedOrEnded()) throw new Error(`${work} stopped`);
    });
    debugged.output = String(session.solutions().length);
    // Closing checks all traffic against the schema, which is no part of debugging.
    await session.close();
    debugged.seconds = Math.min(debugged.seconds, time / 1000);
  }
  return compare(`${work} under the debugger`, debugged, '`muli search`', plain, target ?? undefined);
}

export default async function () {
  return [
    ...(await answers('a busy search', { region: 'bits', regionArgs: { levels: 40 } })),
    ...(await answers('an endless loop', { region: 'spin' })),
    ...(await answers('a long solver call', { region: 'factor', solver: 'z3', solverTimeout: 600 })),
    await cost('All solutions of 13 queens', here('programs/Queens.muli'), 'Queens.all', { size: 13 }),
    await cost('A tree of 8 million nodes', programs, 'bits', { levels: 22 }),
    await cost('2 million nodes by `iddfs`', programs, 'bits', { levels: 20 }, { strategy: 'iddfs' }),
    await cost('2 million nodes by `bfs`', programs, 'bits', { levels: 20 }, { strategy: 'bfs' }),
    await cost('2^18 paths that are all solutions', here('programs/Subsets.muli'), 'Subsets.all', { count: 18 }, { target: null }),
    await cost('The same with `compact`', here('programs/Subsets.muli'), 'Subsets.all', { count: 18 }, { form: { compact: true }, target: null }),
    await cost('The same with `columns`, as the editors ask,', here('programs/Subsets.muli'), 'Subsets.all', { count: 18 }, { form: { columns: true }, target: 3 }),
  ];
}
