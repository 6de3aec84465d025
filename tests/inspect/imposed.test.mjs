// @ts-check
// Constraints without choices, merges, bounds and symbolic text in the debugger.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { Session, positionOf } from "../support/debug-client.mjs";

const program = join(import.meta.dirname, "Imposed.muli");
const lineOf = (/** @type {string} */ mark) => positionOf(program, `// ${mark}`).line;
const placed = (/** @type {any} */ each) => `${each.named ?? each.constraint} @${each.location.line}`;

/**
 * @param {import("node:test").TestContext} t
 * @param {string} region
 * @param {string} [mark] Where to stop; otherwise at the end.
 */
async function stopped(t, region, mark) {
  const session = await Session.launch(t, { program, region }, { filters: ["exit"], breakpoints: mark ? [{ line: lineOf(mark), hitCondition: "1" }] : [] });
  await session.stopped();
  return session;
}

test("imposed constraints are listed with their names and lines", async (t) => {
  const session = await stopped(t, "chain", "second");
  const listed = Object.values(await session.scope("Constraints")).map(({ name, value }) => `${value} @${name.split(", ")[1]}`);
  assert.equal(listed[0], `start[0] >= 0 @Imposed.muli:${lineOf("ranges")}`);
  assert.equal(listed.at(-2), `start[0] + 2 <= start[1] @Imposed.muli:${lineOf("order")} from line ${lineOf("first")}`);
  assert.deepEqual(Object.keys(await session.scope("Free variables")), ["start[0]", "start[1]", "start[2]", "spare"]);
});

test("they explain one failure, and all cases together", async (t) => {
  const session = await stopped(t, "chain");
  const { constraints } = await session.ask("muli/why");
  const order = [`start[0] + 2 <= start[1] @${lineOf("order")}`, `start[1] + 2 <= start[2] @${lineOf("order")}`];
  assert.deepEqual(constraints.slice(-2).map(placed), order);
  assert.doesNotMatch(constraints.map(placed).join(), /spare/);
  const { conflict } = await session.ask("muli/explain", { node: 1 });
  assert.deepEqual(conflict.slice(-2).map(placed), order);
  assert.deepEqual([conflict.at(-1).imposed, conflict.at(-1).callers[0].line], [true, lineOf("second")]);
  const pigeons = await stopped(t, "pigeons");
  assert.match(await pigeons.evaluate(":why"), new RegExp(`allDifferent\\(hole\\[0\\], hole\\[1\\], hole\\[2\\]\\).*:${lineOf("apart")}`));
});

test("a solution without any choice has the names too", async (t) => {
  const [{ names }] = (await stopped(t, "plain")).events("muli/solution");
  assert.deepEqual(Object.values(names), ["digits[0]", "digits[1]", "sum"]);
});

test("a step goes through both ways of a merge, and changes nothing", async (t) => {
  const session = await stopped(t, "distance", "merge");
  const seen = [];
  for (let line; line !== lineOf("after"); ) {
    await session.move("stepIn");
    line = (await session.frame()).line;
    if (line === lineOf("then") || line === lineOf("else")) seen.push(await session.evaluate("x"));
    if (line === lineOf("joined")) seen.push(await session.evaluate("result >= 0"));
  }
  assert.deepEqual(seen.sort(), ["always", "x ∈ -2..-1", "x ∈ 0..2"]);
  await session.finish();
  const untouched = await stopped(t, "distance");
  assert.deepEqual(session.solutions(), ["0", "1", "2"]);
  assert.deepEqual([...session.tree().values()], [...untouched.tree().values()]);
});

test("a bound failure is explained by the best cost", async (t) => {
  const session = await stopped(t, "cheapest");
  const { constraints } = await session.ask("muli/why", { node: 2 });
  assert.equal(session.tree().get(2).reason, "bound");
  assert.deepEqual(constraints.map((/** @type {any} */ each) => each.location.line).at(-1), lineOf("objective"));
  assert.match(placed(constraints.at(-1)), /cost < 1 /);
  assert.match((await session.move("muli/goto", { node: 2 })).description, /cannot beat the best/);
});

test("text with open parts is shown without being settled", async (t) => {
  const session = await stopped(t, "words", "words");
  const { text, fixed, builder } = await session.scope("Locals");
  assert.deepEqual([text.value, fixed.value, builder.value], ['"n={n}, k=7"', '"k=7"', '"<{c}{n}"']);
  assert.match(await session.refusal("evaluate", { expression: "text.length()" }), /has not decided/);
  assert.equal(await session.evaluate("fixed.length()"), "3");
  assert.equal(await session.evaluate("text"), text.value);
  await session.finish();
  assert.deepEqual(session.solutions().sort(), ["8", "9"]);
});
