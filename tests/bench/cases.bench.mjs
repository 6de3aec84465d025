// Generated tests for classes of common libraries: whether they pass on `java`, and their branch coverage by JaCoCo.
// Maven fetches the jars into the cache.
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { muli, run, scratch } from './measure.mjs';

const WANTED_PERCENT = 90;
const SECONDS = process.env.MULI_TESTS_SECONDS ?? '30';
const jars = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'muli-tests', 'jars');

const LIBRARIES = {
  'org.apache.commons:commons-lang3:3.17.0': ['CharUtils', 'BooleanUtils', 'math.NumberUtils', 'math.Fraction'].map((name) => `org.apache.commons.lang3.${name}`),
  'com.google.guava:guava:33.4.0-jre': ['com.google.common.math.IntMath', 'com.google.common.primitives.Ints'],
  'commons-codec:commons-codec:1.17.1': ['org.apache.commons.codec.binary.Hex', 'org.apache.commons.codec.language.Soundex'],
};

/** @param {string} artifact group:name:version[:jar:classifier] */
function fetched(artifact) {
  const [, name, version, , classifier] = artifact.split(':');
  const jar = join(jars, `${name}-${version}${classifier ? `-${classifier}` : ''}.jar`);
  if (!existsSync(jar)) run(['mvn', '-q', '-B', 'dependency:copy', `-Dartifact=${artifact}`, `-DoutputDirectory=${jars}`]);
  return jar;
}

/**
 * Of the class with its nested ones.
 * @param {string} table JaCoCo's CSV
 * @param {string} name
 */
function branchesIn(table, name) {
  const rows = table.split('\n').map((line) => line.split(','));
  const own = rows.filter(([, inPackage, simple]) => `${inPackage}.${simple}.`.startsWith(`${name}.`));
  const sum = (/** @type {string} */ column) => own.reduce((total, row) => total + Number(row[rows[0].indexOf(column)]), 0);
  return { covered: sum('BRANCH_COVERED'), all: sum('BRANCH_COVERED') + sum('BRANCH_MISSED') };
}

/**
 * @param {string} library
 * @param {string} name
 */
function measure(library, name) {
  const junit = fetched('org.junit.platform:junit-platform-console-standalone:1.11.4');
  const folder = join(scratch, name);
  const [classes, data, table] = ['classes', 'jacoco.exec', 'jacoco.csv'].map((each) => join(folder, each));
  mkdirSync(classes, { recursive: true });
  const { file, tests } = JSON.parse(run([muli, 'tests', '--format', 'json', '--timeout', SECONDS, '-d', folder, '-cp', library, name]).stdout);
  run(['javac', '-nowarn', '-cp', `${junit}:${library}`, '-d', classes, file]);
  const agent = `-javaagent:${fetched('org.jacoco:org.jacoco.agent:0.8.12:jar:runtime')}=destfile=${data},includes=${name}*`;
  const { stdout } = run(['java', agent, '-jar', junit, 'execute', '--details=summary', '-cp', `${classes}:${library}`, '-c', `${name}Test`], [0, 1]);
  run(['java', '-jar', fetched('org.jacoco:org.jacoco.cli:0.8.12:jar:nodeps'), 'report', data, '--quiet', '--classfiles', library, '--csv', table]);
  return { name, tests, passed: Number(/(\d+) tests successful/.exec(stdout)?.[1]), ...branchesIn(readFileSync(table, 'utf8'), name) };
}

export default function () {
  const results = Object.entries(LIBRARIES).flatMap(([artifact, names]) => names.map((name) => measure(fetched(artifact), name)));
  const mean = results.reduce((sum, { covered, all }) => sum + (100 * covered) / all, 0) / results.length;
  return [
    ...results.map(({ name, tests, passed, covered, all }) => ({
      work: `Tests for \`${name.slice(name.lastIndexOf('.') + 1)}\``,
      muli: `${passed} of ${tests} pass; ${covered} of ${all} branches, ${Math.round((100 * covered) / all)}%`,
      target: 'all pass',
      met: passed === tests,
    })),
    { work: 'Their mean branch coverage', muli: `${mean.toFixed(1)}%`, target: `≥ ${WANTED_PERCENT}%`, met: mean >= WANTED_PERCENT },
  ];
}
