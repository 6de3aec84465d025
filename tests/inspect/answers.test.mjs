// @ts-check
// The user's names for variables, why there is no solution, and finding nodes.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { Session, positionOf } from "../support/debug-client.mjs";

const roster = join(import.meta.dirname, "Roster.muli");
const models = join(import.meta.dirname, "Models.muli");
const lineOf = (/** @type {string} */ text) => positionOf(models, text).line;
const textOf = (/** @type {any} */ each) => each.named ?? each.constraint;

/**
 * @param {import("node:test").TestContext} t
 * @param {string} program
 * @param {string} region
 * @param {Record<string, unknown>} [configuration]
 */
async function finished(t, program, region, configuration) {
  const session = await Session.launch(t, { program, region, ...configuration }, { filters: ["exit"] });
  await session.stopped();
  return session;
}

/** @param {Session} session */
const why = async (session, node = 0) => (await session.ask("muli/why", { node })).constraints.map(textOf);

for (const strategy of ["dfs", "bfs"]) {
  test(`the roster's four exams and their ranges explain it under ${strategy}`, async (t) => {
    const session = await finished(t, roster, "plan", { strategy });
    const { reduced, constraints } = await session.ask("muli/why");
    assert.ok(reduced);
    const ranges = Object.entries({ maths: 20, physics: 21, chemistry: 21, biology: 21 }).flatMap(([exam, line]) => [
      `${exam}.slot >= 0 11 ${line}`,
      `${exam}.slot < 3 11 ${line}`,
    ]);
    const clashes = ["maths physics", "maths chemistry", "physics chemistry", "biology maths", "biology physics", "biology chemistry"];
    assert.deepEqual(
      constraints.map((/** @type {any} */ each) => `${textOf(each)} ${each.location.line} ${each.callers[0].line}`),
      [...ranges, ...clashes.map((pair, i) => `${pair.replace(" ", ".slot != ")}.slot 16 ${26 + i}`)],
    );
  });
}

test("the console explains, finds and profiles", async (t) => {
  const session = await finished(t, roster, "plan");
  assert.match(session.output("console"), /Type :why/);
  assert.match(await session.evaluate(":why"), /14 constraints[^]*biology\.slot != chemistry\.slot +at Roster\.muli:16.*31$/);
  const found = await session.evaluate(":find constraint  biology.slot != chemistry ");
  assert.match(found, /^#\d+ biology\.slot != chemistry\.slot: fail \(inconsistent\)$/m);
  const [, dead] = /#(\d+)/.exec(found) ?? [];
  assert.match(await session.evaluate(`:why ${dead}`), /maths\.slot >= 0 {2}\(Roster\.muli:11.*20\)/);
  assert.match(await session.evaluate(":find line 31"), /choice at Roster\.muli:16.*31/);
  assert.equal(await session.evaluate(":find value 7"), "No node has that.");
  assert.match(await session.refusal("evaluate", { expression: ":find colour red" }), /by line, constraint, value or kind/);
  assert.match(await session.evaluate(":profile"), /Roster\.muli:16.*31/);
  assert.equal((await session.evaluate(":profile 2")).split("\n").length, 4);
});

test("a variable goes by where the program keeps it", async (t) => {
  const session = await Session.launch(t, { program: models, region: "places" }, { breakpoints: [{ line: lineOf("end of places") }] });
  await session.stopped();
  const variables = await session.scope("Free variables");
  const names = ["own", "first", "list.get(1)", 'map.get("key")[1]', "shared[0]", "job.start", "reused[0]", "reused[0]#2"];
  assert.deepEqual(Object.keys(variables), names);
  for (const name of names.slice(0, -2)) assert.equal(await session.evaluate(name), variables[name].value);
  assert.equal(await session.evaluate(variables["reused[0]"].evaluateName), "reused[0] ∈ 1..2");
  const constraints = Object.values(await session.scope("Constraints"));
  assert.equal(constraints[0].value, "first >= 0");
  assert.match(constraints[0].name, new RegExp(`Models.muli:${lineOf("v < 0")} from line ${lineOf("int first")}$`));
  assert.equal(constraints.at(-1).value, "reused[0]#2 != own");
});

test("solutions and nodes have the names of their own path, also past the stream limit", async (t) => {
  const session = await finished(t, models, "branches", { streamLimit: 1 });
  assert.deepEqual(
    session.events("muli/solution").map(({ names }) => Object.values(names).join(" ")),
    ["b[0] b[1]", "a[0] a[1]"],
  );
  const { nodes } = await session.ask("muli/find", { constraint: "b[0]" });
  assert.deepEqual(nodes.map(textOf), ["b[0] < 0", "b[0] >= 0", "b[0] < 2", "b[0] >= 2"]);
});

test("an element has its array's name, and three queens have no place", async (t) => {
  const session = await finished(t, models, "queens", { regionArgs: { size: 3 } });
  const constraints = await why(session);
  assert.ok(constraints.includes("rows[0] != rows[2]"), constraints.join("\n"));
  assert.doesNotMatch(constraints.join(), /row\b/);
});

test("a guard with && is one clause", async (t) => {
  const constraints = await why(await finished(t, models, "shop"));
  assert.deepEqual(constraints.slice(-3), [
    "cut.start + 2 <= drill.start || drill.start + 2 <= cut.start",
    "cut.start + 2 <= paint.start || paint.start + 2 <= cut.start",
    "drill.start + 2 <= paint.start || paint.start + 2 <= drill.start",
  ]);
  assert.equal(constraints.length, 9);
});

test("case splits are left out, also where each case has its own variables", async (t) => {
  const constraints = await why(await finished(t, models, "lateVariables"));
  assert.deepEqual(constraints, ["a >= 0", "a < 2", "b < 2", "a + b >= 3"]);
});

test("demands of different cases are not passed off as the reason", async (t) => {
  for (const region of ["twoReasons", "oneCase"]) {
    const { reduced, constraints, message } = await (await finished(t, models, region)).ask("muli/why");
    assert.deepEqual([reduced, constraints], [false, []], region);
    assert.match(message, /different reasons/);
  }
});

test("a failed subtree is explained with the case that leads to it", async (t) => {
  const session = await finished(t, models, "half");
  const { constraints } = await session.ask("muli/why", { node: 2 });
  assert.deepEqual(
    constraints.map((/** @type {any} */ each) => [textOf(each), each.case ?? false]),
    [["x > 10", true], ["y >= x", false], ["y <= 5", false]],
  );
  assert.match(await session.refusal("muli/why"), /leads to 1 solution/);
});

test("failures on concrete values are ranked by line", async (t) => {
  const session = await finished(t, models, "sums");
  const { reduced, lines } = await session.ask("muli/why");
  assert.ok(!reduced);
  assert.deepEqual(
    lines.map((/** @type {any} */ each) => [each.location.line, each.failures]),
    [[lineOf("too light"), 9], [lineOf("too heavy"), 6]],
  );
});

test("a launch with why is told once, before its end, with or without debugging", async (t) => {
  for (const noDebug of [false, true]) {
    const session = await Session.launch(t, { program: roster, region: "plan", why: true, noDebug }, { filters: ["exit"] });
    const { event, body } = await session.next("muli/why", "stopped", "terminated");
    assert.deepEqual([event, body.constraints.length, body.constraints[0].constraint], ["muli/why", 14, "maths.slot >= 0"]);
    assert.equal(await session.ended(), 0);
    assert.equal(session.events("muli/why").length, 1);
  }
});

test("a launch with profile is told before it is terminated, also if it is cut short", async (t) => {
  const run = await Session.launch(t, { program: roster, region: "plan", profile: true, noDebug: true });
  const { body } = await run.next("muli/profile", "terminated");
  await run.ended();
  assert.deepEqual([body, body.rows.length > 0], [await run.ask("muli/profile"), true]);
  const stopped = await Session.launch(t, { program: roster, region: "plan", profile: true }, { filters: ["fail"] });
  await stopped.stopped();
  await stopped.ask("terminate");
  assert.equal((await stopped.next("muli/profile", "terminated")).body.rows[0].choices, 1);
});

test("an open subtree is not said to have no solution", async (t) => {
  const session = await Session.launch(t, { program: roster, region: "plan" }, { filters: ["fail"] });
  await session.stopped();
  const { reduced, message } = await session.ask("muli/why");
  assert.ok(!reduced);
  assert.match(message, /not evaluated yet/);
});

test("find pages through its matches in the tree's order", async (t) => {
  const session = await finished(t, models, "queens", { regionArgs: { size: 4 } });
  const all = await session.ask("muli/find", { kind: "fail", line: lineOf("rows[j] == row"), source: models });
  const first = await session.ask("muli/find", { kind: "fail", line: lineOf("rows[j] == row"), limit: 3 });
  const rest = await session.ask("muli/find", { kind: "fail", line: lineOf("rows[j] == row"), after: first.nodes[2].id });
  assert.deepEqual([first.truncated, rest.truncated], [true, false]);
  assert.deepEqual([...first.paths, ...rest.paths], all.paths);
  assert.deepEqual(all.paths, [...all.paths].sort());
  assert.deepEqual((await session.ask("muli/find", { line: lineOf("rows[j] == row"), source: roster })).nodes, []);
  const [solution] = session.events("muli/solution");
  assert.deepEqual((await session.ask("muli/find", { value: solution.text })).paths, [solution.path]);
});

test("compare goes by contents under every name, and lists the result", async (t) => {
  /** @type {(session: Session, node: number, other: number) => Promise<string[]>} */
  const differences = async (session, node, other) =>
    (await session.ask("muli/compare", { node, other })).differences.map((/** @type {any} */ each) => `${each.name}: ${each.node} ${each.other}`);
  const alias = join(import.meta.dirname, "Alias.muli");
  assert.deepEqual(await differences(await finished(t, alias, "picked"), 2, 1), ["first: true false", "picked.value: 1 2"]);
  assert.deepEqual(await differences(await finished(t, alias, "equal"), 2, 1), ["same: true false"]);
  const coins = await finished(t, join(import.meta.dirname, "../dap/Coins.muli"), "Coins.pair");
  const [one, other] = coins.events("muli/solution");
  assert.equal((await differences(coins, one.node, other.node))[0], "$result: true false");
});

test("a search goes on by coverage, also out of turn, and finds the same", async (t) => {
  const session = await Session.launch(t, { program: models, region: "branches" }, { filters: ["choice"] });
  await session.stopped();
  await session.filter("exit");
  assert.match(await session.evaluate(":strategy coverage"), /Models\.branches, coverage, open/);
  await session.move("muli/explore", { node: 0, until: "solution" });
  await session.move("continue");
  const paths = (/** @type {Session} */ each) => each.events("muli/solution").map(({ path }) => path).sort();
  assert.deepEqual(paths(session), paths(await finished(t, models, "branches")));
});
