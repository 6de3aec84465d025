// @ts-check
// What the tests of `muli tests` share.
import assert from "node:assert/strict";
import { output, succeed } from "../support/muli.mjs";
import { conform } from "../support/schema.mjs";

const JARS = ["junit-jupiter-api", "junit-jupiter-engine", "junit-platform-console", "junit-platform-launcher", "junit-platform-engine", "junit-platform-commons", "junit-platform-reporting", "opentest4j", "opentest4j-reporting-events", "opentest4j-reporting-schema", "apiguardian-api", "picocli"];
const junit = process.env.JUNIT_CLASSPATH ?? JARS.map((name) => `/usr/share/java/${name}.jar`).join(":");

/** @typedef {{ name: string, branches: number, covered: number, tests: number, reason?: string }} Row */
/** @typedef {{ file: string, tests: number, methods: Row[] }} Report */

/**
 * @param {(string | number)[]} args
 * @param {{ cwd?: string }} [options]
 * @returns {Promise<Report>}
 */
export async function report(args, options) {
  const found = JSON.parse(await output(["tests", "--format", "json", ...args], options));
  conform("muli/generateTests", "Result", found);
  return found;
}

/**
 * @param {Report} found
 * @param {string} name
 */
export const rowOf = ({ methods }, name) => methods.find((row) => row.name === name);

/**
 * On a machine that is as unlike Muli's defaults as can be.
 * @param {string} cwd
 * @param {string[]} sources
 * @param {Report[]} reports
 */
export async function passOnJava(cwd, sources, reports) {
  await succeed("javac", ["-encoding", "UTF-8", "-cp", junit, "-d", "classes", ...sources, ...reports.map(({ file }) => file)], { cwd });
  const abroad = ["-Duser.language=tr", "-Duser.country=TR", "-Dfile.encoding=ISO-8859-1", "-Duser.timezone=Asia/Kolkata", "-Dline.separator=\r\n"];
  const launcher = ["org.junit.platform.console.ConsoleLauncher", "--details=summary", "--scan-classpath=classes"];
  const summary = await succeed("java", ["-XX:TieredStopAtLevel=1", ...abroad, "-cp", `${junit}:classes`, ...launcher], { cwd });
  assert.match(summary, new RegExp(` ${reports.reduce((sum, { tests }) => sum + tests, 0)} tests successful`));
}
