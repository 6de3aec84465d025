// What benchmarks share: running commands, timing whole processes with hyperfine, and making rows.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** @typedef {import('./main.mjs').Row} Row */
/** @typedef {{seconds: number, output: string}} Timing */

/** Quick commands are repeated until they have run about this many seconds. */
const SECONDS_PER_COMMAND = 2;
const MAX_RUNS = 20;

/** @param {string} path relative to this folder */
export const here = (path) => fileURLToPath(new URL(path, import.meta.url));

export const muli = resolve(process.env.MULI ?? here('../../build/muli'));

/** A folder that is removed when the run ends. */
export const scratch = mkdtempSync(join(tmpdir(), 'muli-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

/**
 * @param {string[]} command
 * @param {number[]} statuses those that count as success
 */
export function run([program, ...args], statuses = [0]) {
  const result = spawnSync(program, args, { encoding: 'utf8', maxBuffer: 2 ** 28 });
  if (result.error) throw new Error(`cannot run ${program} (${result.error.message}); ./dev bench installs the peers`);
  if (!statuses.includes(result.status ?? -1)) {
    throw new Error(`${program} ${args.join(' ')} ended with ${result.status ?? result.signal}: ${result.stderr}`);
  }
  return result;
}

/** @type {Set<string>} */
const compiled = new Set();

/**
 * Compiles a program of programs/ once, and returns the class path.
 * @param {string} file
 */
export function classesOf(file) {
  const classes = join(scratch, 'classes');
  if (!compiled.has(file)) run([muli, 'compile', '-d', classes, here(`programs/${file}`)]);
  compiled.add(file);
  return classes;
}

/**
 * The command that counts the solutions of a region in programs/.
 * @param {string} region Class.method
 * @param {string[]} options
 */
export function search(region, ...options) {
  const [name] = region.split('.');
  return [muli, 'search', '--count', '--region', region, ...options, '--classpath', classesOf(`${name}.muli`), name];
}

/** @param {string[]} command */
const quoted = (command) => command.map((word) => `'${word.replaceAll("'", "'\\''")}'`).join(' ');

/**
 * The median wall-clock time of a whole process, and what it printed.
 * @param {string[]} command
 * @param {{prepare?: string[], mayFail?: boolean}} options `prepare` runs untimed before each run
 * @returns {Timing}
 */
export function time(command, { prepare, mayFail } = {}) {
  const report = join(scratch, 'times.json');
  const output = join(scratch, 'output.txt');
  const flags = ['--shell=none', '--style=none', `--export-json=${report}`, `--output=${output}`];
  if (prepare) flags.push(`--prepare=${quoted(prepare)}`);
  if (mayFail) flags.push('--ignore-failure');
  /** @type {(runs: number) => number} */
  const median = (runs) => {
    run(['hyperfine', ...flags, `--runs=${runs}`, quoted(command)]);
    return JSON.parse(readFileSync(report, 'utf8')).results[0].median;
  };
  const first = median(1);
  const runs = Math.min(MAX_RUNS, Math.max(3, Math.round(SECONDS_PER_COMMAND / first)));
  return { seconds: first > 2 * SECONDS_PER_COMMAND ? first : median(runs), output: readFileSync(output, 'utf8').trim() };
}

/**
 * One run's wall-clock time and peak resident memory.
 * @param {string[]} command
 * @param {number[]} statuses
 */
export function footprint(command, statuses = [0]) {
  const report = join(scratch, 'footprint.txt');
  const start = performance.now();
  const { stdout, stderr } = run(['time', '--quiet', '--format=%M', `--output=${report}`, ...command], statuses);
  const seconds = (performance.now() - start) / 1000;
  return { seconds, bytes: 1024 * Number(readFileSync(report, 'utf8')), output: stdout.trim(), errors: stderr };
}

/** @param {number} seconds */
export const duration = (seconds) =>
  seconds < 1 ? `${Number((1000 * seconds).toPrecision(3))} ms` : `${Number(seconds.toPrecision(3))} s`;

/** @param {number} bytes */
export const megabytes = (bytes) => `${Math.round(bytes / 2 ** 20)} MB`;

/**
 * A row for two commands that must print the same.
 * @param {string} work
 * @param {Timing} ours
 * @param {string} peer
 * @param {Timing} theirs
 * @param {number} [limit] the greatest ratio that meets the target
 * @returns {Row}
 */
export function compare(work, ours, peer, theirs, limit) {
  if (ours.output !== theirs.output) {
    throw new Error(`${work}: Muli printed ${JSON.stringify(ours.output)}, ${peer} ${JSON.stringify(theirs.output)}`);
  }
  const ratio = ours.seconds / theirs.seconds;
  const row = { work, muli: duration(ours.seconds), peer: `${peer}: ${duration(theirs.seconds)}`, ratio };
  return limit === undefined ? row : { ...row, target: `≤ ${limit}×`, met: ratio <= limit };
}

/**
 * A row for the same work at two sizes. Its ratio is the worse of those of time and of memory.
 * @param {string} work
 * @param {{seconds: number, bytes: number}} large
 * @param {string} peer
 * @param {{seconds: number, bytes: number}} small
 * @param {number} limit
 * @returns {Row}
 */
export function compareSizes(work, large, peer, small, limit) {
  const ratio = Math.max(large.seconds / small.seconds, large.bytes / small.bytes);
  return {
    work,
    muli: `${duration(large.seconds)}, ${megabytes(large.bytes)}`,
    peer: `${peer}: ${duration(small.seconds)}, ${megabytes(small.bytes)}`,
    ratio,
    target: `≤ ${limit}×`,
    met: ratio <= limit,
  };
}
