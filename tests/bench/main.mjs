// Runs every NAME.bench.mjs of this folder, or those named. Each exports a function that returns its rows.
// The exit status is 1 if a target is missed or a benchmark fails, and 2 for wrong usage.
import { readdirSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';

const SUFFIX = '.bench.mjs';

/**
 * @typedef {object} Row
 * @property {string} work what was measured
 * @property {string} muli our figure, with its unit
 * @property {string} [peer] what it is compared with, and that figure
 * @property {number} [ratio] ours over the peer's
 * @property {string} [target]
 * @property {boolean} [met] whether the target holds
 */

/** @param {Row[]} rows */
function printTable(rows) {
  console.log('\n| Work | Muli | Beside | Ratio | Target |\n|---|---|---|---|---|');
  for (const { work, muli, peer = '', ratio, target = '', met } of rows) {
    const times = ratio === undefined ? '' : `${Number(ratio.toPrecision(2))}×`;
    console.log(`| ${work} | ${muli} | ${peer} | ${times} | ${target}${met === false ? ' (missed)' : ''} |`);
  }
}

const available = readdirSync(new URL('.', import.meta.url))
  .filter((file) => file.endsWith(SUFFIX))
  .map((file) => file.slice(0, -SUFFIX.length))
  .sort();
const names = process.argv.slice(2);
if (names.includes('--list')) {
  console.log(available.join('\n'));
  process.exit(0);
}
const unknown = names.filter((name) => !available.includes(name));
if (unknown.length > 0) {
  console.error(`There is no benchmark named ${unknown.join(' or ')}. There are: ${available.join(', ')}.`);
  process.exit(2);
}

/** @type {Row[]} */
const rows = [];
for (const name of names.length > 0 ? names : available) {
  console.error(`${name} …`);
  try {
    rows.push(...(await (await import(`./${name}${SUFFIX}`)).default()));
  } catch (error) {
    console.error(`${name} failed: ${error instanceof Error ? error.message : error}`);
    rows.push({ work: name, muli: 'failed', met: false });
  }
}
console.log(`\n${cpus()[0].model}, ${cpus().length} cores, ${Math.round(totalmem() / 2 ** 30)} GB`);
printTable(rows);
process.exitCode = rows.some((row) => row.met === false) ? 1 : 0;
