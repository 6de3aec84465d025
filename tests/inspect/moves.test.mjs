// @ts-check
// Steps, forwards and back, and the requests that move through a tree.
import assert from "node:assert/strict";
import { test } from "node:test";
import { launch, lineOf, markOf, walk } from "./paths.mjs";

/**
 * @param {import("node:test").TestContext} t
 * @param {Record<string, unknown>} configuration
 * @param {string} [choice] Where to stop once; otherwise on entry.
 */
async function stopped(t, configuration, choice) {
  const breakpoints = choice ? [{ line: lineOf(choice), mode: "choice", hitCondition: "1" }] : [];
  const session = await launch(t, { stopOnEntry: !choice, ...configuration }, { breakpoints, filters: ["exit"] });
  await session.stopped();
  return session;
}

test("steps skip library code, and come back into lambdas that it calls", async (t) => {
  const session = await stopped(t, { region: "calls" });
  assert.equal(await walk(session, "stepIn stepIn stepOut next"), "call twice call each");
  assert.equal(await walk(session, "stepIn next next stepOut next"), "body close body each sum");
});

for (const strategy of ["dfs", "bfs"]) {
  test(`a step stays on its path under ${strategy}, and says where search resumes`, async (t) => {
    const session = await stopped(t, { region: "pair", strategy });
    assert.equal(await walk(session, "next next next next"), "first second count true");
    const { description } = await session.move("next");
    const resumed = strategy === "dfs" ? `${lineOf("second")}, second == 0` : `${lineOf("first")}, first == 0`;
    assert.equal(description, `backtracked to Paths.muli:${resumed}`);
    assert.equal(await session.evaluate("counter"), "0");
    assert.equal(await walk(session, "next"), strategy === "dfs" ? "fail" : "false");
    await session.finish();
    assert.deepEqual(session.solutions(), strategy === "dfs" ? ["true", "false"] : ["false", "true"]);
  });
}

test("a step goes into a search, back to its reader, and over the next one", async (t) => {
  const session = await launch(t, {}, { breakpoints: [{ line: lineOf("all"), hitCondition: "1" }] });
  await session.stopped();
  assert.equal(await walk(session, "stepIn next"), `${lineOf("outer") - 1} outer`);
  const names = (await session.frames()).map((frame) => frame.name);
  assert.deepEqual(names, ["Paths.outer()", "search 3: Paths.outer, node 0", "Paths.main(String[])"]);
  let stop;
  do stop = await session.move("stepOut");
  while (stop.description.startsWith("backtracked"));
  assert.match(stop.description, /back in the code that reads the solutions/);
  assert.equal(await markOf(session), "all");
});

test("step-in targets name the alternatives, and take one", async (t) => {
  const session = await stopped(t, { region: "range" }, "range");
  const targets = async () => (await session.ask("stepInTargets", { frameId: (await session.frame()).id })).targets;
  const first = await targets();
  assert.deepEqual(first.map((/** @type {any} */ each) => each.label), ["x <= 5", "x > 5"]);
  await session.move("stepIn", { targetId: first[1].id });
  assert.deepEqual([await markOf(session), await session.evaluate("x > 5")], ["forced", "always"]);
  await session.move("muli/goto", { path: "0" });
  await walk(session, "next next");
  await session.move("muli/goto", { path: "0" });
  assert.deepEqual((await targets()).map((/** @type {any} */ each) => each.label), ["x <= 9", "x > 9 (impossible)"]);
  assert.match(await session.refusal("stepIn", { threadId: 1, targetId: first[0].id }), /stale/);
});

test("stepping back shows the heap as it was, and stepping forward replays", async (t) => {
  const breakpoints = [{ line: lineOf("poured"), condition: "jug.level == 6" }];
  const session = await launch(t, { region: "pour" }, { breakpoints });
  await session.stopped();
  const state = () => session.evaluate('i + " " + jug.level + " " + log.size() + " " + counter');
  await session.move("stepBack");
  assert.equal(await state(), '"2 3 2 2"');
  const { targets } = await session.ask("stepInTargets", { frameId: (await session.frame()).id });
  await session.move("stepIn", { targetId: targets[1].id });
  assert.equal(await markOf(session), "pour");
  await session.move("next");
  assert.equal(await state(), '"2 6 2 2"');
  await session.move("reverseContinue");
  assert.equal(await state(), '"0 0 0 0"');
  assert.match(await session.refusal("stepBack", { threadId: 1 }), /no choice above/);
  assert.equal(await session.finish(), 0);
  assert.equal(session.solutions().length, 7);
});

test("goto and compare work after the end, in any search", async (t) => {
  const session = await launch(t, {}, { filters: ["exit"] });
  await session.stopped();
  await session.move("muli/goto", { search: 1, path: "1.0.1" });
  assert.equal(await markOf(session), "throw");
  const { details } = await session.ask("exceptionInfo", { threadId: 1 });
  assert.equal(details.innerException[0].message, "cause");
  const result = await session.ask("muli/compare", { search: 1, path: "0.0", otherPath: "0.1" });
  assert.deepEqual(result.constraints.other.map((/** @type {any} */ each) => each.constraint), ["more#2"]);
  const differences = result.differences.map((/** @type {any} */ each) => `${each.name} ${each.node} ${each.other}`);
  for (const each of ["jug.level 0 2", "poured[1] 0 2", 'log["step1"] null 1']) assert.ok(differences.includes(each), differences.join());
  assert.ok(!differences.some((/** @type {string} */ each) => /^(i|poured\[0]) /.test(each)));
  assert.equal(await session.evaluate("jug.level"), "4");
  await session.move("muli/goto", { search: 4, node: 0 });
  assert.deepEqual([await markOf(session), await session.evaluate("bound")], ["inner", "x ∈ 0..1"]);
  await session.move("stepBack");
  assert.equal(await markOf(session), "outer");
});

test("explore evaluates out of turn, and explain finds the least conflict", async (t) => {
  const session = await stopped(t, { region: "range" }, "range");
  assert.equal((await session.move("muli/explore", { path: "1", until: "node" })).reason, "explore");
  assert.deepEqual([session.tree().get(1).kind, session.tree().get(2).kind], ["unevaluated", "choice"]);
  await session.move("muli/explore", { path: "1", until: "solution" });
  assert.equal(session.solutions().length, 1);
  await session.move("muli/explore", { path: "1", until: "exhausted" });
  assert.match(await session.refusal("muli/explore", { path: "1" }), /no open node/);
  const { conflict } = await session.ask("muli/explain", { path: "1.1.1" });
  assert.deepEqual(conflict.map((/** @type {any} */ each) => [each.constraint, each.location.column]), [["x > 5", 13], ["x < 3", 31]]);
  assert.equal(conflict[0].node, 2);
  assert.match(await session.refusal("muli/explain", { path: "1" }), /no conflict/);
  await session.finish();
  assert.equal(session.solutions().length, 5);
});

test("a limit stops with its reason, and leaves the tree open", async (t) => {
  const session = await launch(t, { region: "pour", maxDepth: 2 });
  const stop = await session.stopped();
  assert.deepEqual([stop.reason, await markOf(session)], ["limit", "more"]);
  await session.move("muli/goto", { node: 0 });
  assert.equal(await session.evaluate("i"), "0");
  assert.equal(await session.finish(), 3);
});

test("compare pairs the top frames of a recursion", async (t) => {
  const session = await stopped(t, { region: "sums", regionArgs: { left: 2, sum: 0 } });
  await session.move("continue");
  const { differences } = await session.ask("muli/compare", { path: "", otherPath: "0.0" });
  assert.deepEqual(differences[0], { name: "left", node: "2", other: "1" });
});

test("a step that made a choice which its reader has since ruled out is reported", async (t) => {
  const session = await stopped(t, { mainClass: "Paths$Fickle" }, "late");
  const { targets } = await session.ask("stepInTargets", { frameId: (await session.frame()).id });
  await session.move("stepIn", { targetId: targets.find((/** @type {any} */ each) => each.label === "late").id });
  await session.move("next");
  await session.finish();
  const [{ complete, message }] = session.events("muli/searchEnded");
  assert.equal(complete, false);
  assert.match(message, /a step made this choice before its turn/);
});
