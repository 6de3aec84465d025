// @ts-check
// Values, expressions and completions. Values.muli holds the expressions and their answers.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { test } from "node:test";
import { positionOf, Session } from "../support/debug-client.mjs";

const program = resolve(import.meta.dirname, "Values.muli");

/** The expressions with their answers, by the line at which they hold. */
function expectations() {
  /** @type {Map<number, string[][]>} */
  const byLine = new Map();
  /** @type {string[][]} */
  let group = [];
  for (const [index, text] of readFileSync(program, "utf8").split("\n").entries()) {
    const match = /^ *\/\/ (.*) => (.*)$/.exec(text);
    if (match) group.push(match.slice(1));
    if (match || group.length === 0) continue;
    byLine.set(index + 1, group);
    group = [];
  }
  return byLine;
}

/**
 * @param {string} answer
 * @param {string} expected
 */
function fits(answer, expected) {
  if (expected.startsWith("error: ")) return answer.startsWith("error: ") && answer.includes(expected.slice(7));
  const [head, tail] = expected.split("...");
  return tail === undefined ? answer === expected : answer.startsWith(head) && answer.endsWith(tail);
}

/**
 * @param {import("node:test").TestContext} t
 * @param {string} text
 */
async function stopAt(t, text) {
  const session = await Session.launch(t, { program }, { breakpoints: [{ line: positionOf(program, text).line }] });
  await session.stopped();
  return session;
}

/** @param {any[]} variables */
const shown = (variables) => variables.map(({ name, value }) => `${name}: ${value}`);

test("expressions have their answers, and leave no trace", async (t) => {
  const byLine = expectations();
  const session = await Session.launch(t, { program }, { breakpoints: [...byLine.keys()].map((line) => ({ line })) });
  const wrong = [];
  for (const [line, group] of byLine) {
    await session.stopped();
    assert.equal((await session.frame()).line, line);
    for (const [expression, expected] of group) {
      const response = await session.response("evaluate", { expression, context: "watch" });
      const answer = response.success ? response.body.result : `error: ${response.message}`;
      if (!fits(answer, expected)) wrong.push(`${expression} => ${answer}`);
    }
    await session.ask("continue", { threadId: 1 });
  }
  assert.deepEqual(wrong, []);
  assert.equal(await session.ended(), 0);
  assert.equal(session.output(), "1 0 11\n");
});

test("containers show their elements, by pages", async (t) => {
  const session = await stopAt(t, "calls = names.size()");
  const { names, map, builder, own } = await session.scope("Locals");
  assert.deepEqual(shown(await session.children(names)), ['[0]: "a"', '[1]: "b"']);
  assert.equal(names.type, "ArrayList");
  assert.equal(builder.variablesReference, 0);
  const [entry] = await session.children(map);
  assert.equal(entry.name, '"k"');
  const [, second] = await session.children(entry);
  assert.equal(await session.evaluate(second.evaluateName), '"b"');
  assert.equal(own.indexedVariables, 50000);
  const page = await session.children(own, { filter: "indexed", start: 40000, count: 2 });
  assert.deepEqual(shown(page), ["[40000]: 1600000000", "[40001]: 1600080001"]);
  assert.deepEqual(await session.children(own, { filter: "indexed", start: 50000, count: 2 }), []);
  await session.move("next");
  assert.match(await session.refusal("variables", { variablesReference: names.variablesReference }), /stale/);
});

test("the scopes show the path", async (t) => {
  const session = await stopAt(t, "return next;");
  const constraints = Object.values(await session.scope("Constraints")).map(({ value }) => value);
  assert.deepEqual(constraints, ["x >= 1", "x <= 9", "x != 4", "seven == 7", "letter == 'q'"]);
  const variables = await session.scope("Free variables");
  assert.deepEqual(Object.keys(variables), ["x", "y", "seven", "heads", "letter"]);
  assert.equal(variables.x.value, "x ∈ 1..9, ≠ 4");
  const { region, depth, strategy } = await session.scope("Search");
  assert.deepEqual([region.value, depth.value, strategy.value], ["Values.symbolic", "5", "dfs"]);
  assert.equal((await session.scope("Statics")).GREETING.value, '"hi"');
  const reader = (await session.frames()).at(-1);
  assert.equal((await session.ask("evaluate", { expression: "arguments", frameId: reader.id })).result, "[]");
});

test("completions offer names and members", async (t) => {
  const session = await stopAt(t, "return next;");
  const labels = async (/** @type {string} */ text) =>
    (await session.ask("completions", { text, column: text.length + 1 })).targets.map((/** @type {any} */ each) => each.label);
  assert.deepEqual(await labels("1 + se"), ["seven"]);
  assert.deepEqual(await labels("$fo"), ["$forced"]);
  assert.deepEqual(await labels("sign(table.le"), ["length"]);
  assert.deepEqual(await labels('list.get(1).toString().concat(")").toUp'), ["toUpperCase"]);
  assert.deepEqual(await labels("Integer.MAX_"), ["MAX_VALUE"]);
  assert.deepEqual(await labels("missing."), []);
});
