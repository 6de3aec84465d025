// @ts-check
// Short forms for the tests that move through Paths.muli.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { Session } from "../support/debug-client.mjs";

export const program = resolve(import.meta.dirname, "Paths.muli");
const marks = readFileSync(program, "utf8")
  .split("\n")
  .map((text) => /\/\/ (\w+)$/.exec(text)?.[1]);

/**
 * The line whose comment is that word.
 * @param {string} mark
 */
export const lineOf = (mark) => marks.indexOf(mark) + 1;

/**
 * The word in the comment of the top frame's line.
 * @param {Session} session
 */
export async function markOf(session) {
  const { line } = await session.frame();
  return marks[line - 1] ?? String(line);
}

/**
 * @param {import("node:test").TestContext} test
 * @param {Record<string, unknown>} configuration
 * @param {import("../support/debug-client.mjs").Setup} [setup]
 */
export const launch = (test, configuration, setup) => Session.launch(test, { program, ...configuration }, setup);

/**
 * Continues from stop to stop until the end, and gives what `look` says at each.
 * @template T
 * @param {Session} session
 * @param {(stop: any) => Promise<T> | T} look
 */
export async function eachStop(session, look) {
  const seen = [];
  for (let stop; (stop = await session.stoppedOrEnded()); await session.ask("continue", { threadId: 1 })) {
    seen.push(await look(stop));
  }
  return seen;
}

/**
 * Takes steps, and gives the mark of the line after each.
 * @param {Session} session
 * @param {string} commands Separated by spaces.
 */
export async function walk(session, commands) {
  const seen = [];
  for (const command of commands.split(" ")) {
    await session.move(command);
    seen.push(await markOf(session));
  }
  return seen.join(" ");
}
