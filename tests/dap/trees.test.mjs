// @ts-check
// The `muli/` requests, their forms in the debug console, and large trees.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { Session } from "../support/debug-client.mjs";
import { folderWith } from "../support/muli.mjs";
import { bits, coins, lineOf, pair, programs, secondChoice } from "./programs.mjs";

/**
 * @param {Session} session
 * @param {object} args
 * @returns {Promise<any[]>}
 */
const subtree = async (session, args) => (await session.ask("muli/subtree", { search: 1, ...args })).nodes;

/** @param {any[]} nodes */
const ids = (nodes) => nodes.map((node) => node.id);

test("subtree gives levels, pages and totals", async (t) => {
  const session = await Session.launch(t, pair, { breakpoints: [secondChoice] });
  await session.stopped();
  const all = await subtree(session, { node: 0 });
  assert.deepEqual(ids(all), [0, 1, 2, 3, 4]);
  assert.deepEqual([all[0].totals.choices, all[0].totals.unevaluated, all[1].totals.unevaluated], [2, 3, 2]);
  assert.deepEqual(ids(await subtree(session, { node: 0, depth: 0 })), [0]);
  assert.deepEqual(ids(await subtree(session, { node: 0, depth: 1, start: 1 })), [0, 2]);
  assert.deepEqual(ids(await subtree(session, { path: "0.1" })), [4]);
  assert.equal((await session.ask("muli/subtree", { limit: 2 })).truncated, true);
  assert.match(await session.refusal("muli/subtree", { search: 1, node: 5 }), /no node 5/);
  assert.match(await session.refusal("muli/subtree", { search: 2, node: 0 }), /no search 2/);
  assert.match(await session.refusal("muli/subtree", { path: "0.x" }), /path/);
});

test("goto and explore move the picture first, and each solution arrives once", async (t) => {
  const session = await Session.launch(t, pair, { breakpoints: [secondChoice] });
  await session.stopped();
  assert.equal((await session.move("muli/goto", { search: 1, node: 0 })).reason, "goto");
  assert.equal(session.events("muli/searchTree").at(-1).current, 0);
  assert.equal((await session.frame()).line, lineOf(coins, "first == 0"));
  assert.equal((await session.move("muli/explore", { search: 1, node: 2, until: "node" })).reason, "explore");
  const moves = session.messages.map(({ event }) => event).filter((name) => name === "stopped" || name === "continued");
  assert.deepEqual(moves, ["stopped", "continued", "stopped", "continued", "stopped"]);
  assert.equal(session.tree().get(2).kind, "value");
  assert.match(await session.refusal("muli/explore", { search: 1, node: 0, until: "dawn" }), /exhausted/);
  await session.finish();
  assert.deepEqual(session.solutions().sort(), ["false", "true"]);
});

test("setStrategy changes the order of what is open", async (t) => {
  const setup = { breakpoints: [secondChoice], initialize: { supportsInvalidatedEvent: true } };
  const session = await Session.launch(t, pair, setup);
  await session.stopped();
  assert.match(await session.refusal("muli/setStrategy", { search: 1, strategy: "luck" }), /iddfs/);
  await session.ask("muli/setStrategy", { search: 1, strategy: "bfs" });
  await session.next("invalidated");
  await session.finish();
  assert.deepEqual(session.solutions(), ["false", "true"]);
});

for (const filters of [["exit"], []]) {
  test(`explain and compare work ${filters.length ? "at the last stop" : "after terminated"}`, async (t) => {
    const session = await Session.launch(t, { program: programs }, { filters });
    await session.stoppedOrEnded();
    const failure = [...session.tree(2).values()].find((node) => node.reason === "inconsistent");
    const { conflict } = await session.ask("muli/explain", { search: 2, node: failure.id });
    assert.deepEqual(conflict.map((/** @type {any} */ each) => each.constraint), ["number > 5", "number < 3"]);
    assert.equal(conflict[0].location.path, programs);
    await session.refusal("muli/explain", { search: 2, node: 0 });
    const { ancestor, differences } = await session.ask("muli/compare", { search: 2, node: 1, other: 3 });
    assert.equal(ancestor, 0);
    assert.deepEqual(differences.find((/** @type {any} */ each) => each.name === "size"), { name: "size", node: "0", other: "1" });
  });
}

test("the debug console reaches all of them", async (t) => {
  const session = await Session.launch(t, { program: programs, searchAt: lineOf(programs, "Programs::sign") });
  await session.stopped();
  const help = await session.evaluate(":help");
  for (const name of ["tree", "goto", "why", "compare", "explore", "strategy"]) assert.match(help, RegExp(`^:${name} `, "m"));
  assert.match(await session.evaluate(":strategy bfs"), /search 2: Programs.sign, bfs, open/);
  await session.evaluate(":next");
  await session.stopped();
  assert.equal(await session.evaluate(":solutions"), "#1 0");
  await session.evaluate(":explore 0 exhausted");
  await session.stopped();
  await session.evaluate(" :goto /1.0 ");
  assert.equal((await session.stopped()).node, 3);
  assert.match(await session.evaluate(":tree"), /#2 number > 5.*\n.*#3 number >= 3: value 1 +◀\n.*#4 number < 3/);
  assert.match(await session.evaluate(":why 4"), /together:\n {2}#2 number > 5 {2}\(Programs.muli:\d+\)\n {2}#4 number < 3/);
  assert.match(await session.evaluate(":compare 1"), /part at #0[^]*size: 0 → 1/);
  assert.match(await session.evaluate(":tree 1#0 1"), /^search 1: Programs.digit/);
  assert.match(await session.evaluate(":searches"), /^search 1: .*3 solutions.*\nsearch 2: /);
  for (const [expression, message] of /** @type {[string, RegExp][]} */ ([
    [":dance", /:help/],
    [":goto", /write :goto NODE/],
    [":goto x", /names no node/],
    [":goto 99999999999999999999", /names no node/],
    [":tree 0 deep", /number/],
    [":tree 1 2 3", /write :tree/],
    [":compare 1#0 2#0", /one search/],
  ])) {
    assert.match(await session.refusal("evaluate", { expression, context: "repl" }), message);
  }
  assert.match(await session.refusal("evaluate", { expression: ":next", context: "watch" }), /console/);
});

test("past the stream limit a stop sends the way to its node, and the recording has all", async (t) => {
  const record = join(folderWith(t), "events.jsonl");
  const session = await Session.launch(t, { ...bits(10), streamLimit: 100, record }, { filters: ["exit", { filterId: "fail", condition: "ones == 10" }] });
  const stop = await session.stopped();
  const tree = session.tree();
  assert.ok(session.events("muli/searchTree").at(-1).truncated);
  assert.ok(tree.size < 200, `${tree.size} nodes were sent`);
  let node = tree.get(stop.node);
  for (let depth = 10; depth > 0; depth--) node = tree.get(node.parent);
  assert.deepEqual([node.id, node.kind], [0, "choice"]);
  assert.match(await session.evaluate(":tree"), /^From depth 6 on[^]*◀/);
  await session.finish();
  const events = readFileSync(record, "utf8").trimEnd().split("\n").map((line) => JSON.parse(line));
  assert.equal(new Set(events.flatMap(({ body }) => ids(body.nodes ?? []))).size, 2047);
});

test("subtree answers while the search runs", async (t) => {
  const session = await Session.launch(t, { ...bits(40), streamLimit: 10 });
  await session.next("muli/solution");
  const [before] = await subtree(session, { node: 0, depth: 0 });
  await session.ask("muli/setStrategy", { search: 1, strategy: "iddfs" });
  while ((await session.next("muli/searchTree")).body.stats.choices <= before.totals.choices);
  const [after] = await subtree(session, { node: 0, depth: 0 });
  assert.ok(after.totals.choices > before.totals.choices);
  assert.deepEqual(session.events("stopped"), []);
});

test("nodes deep in the finished part of a large tree can be read while it grows", async (t) => {
  const session = await Session.launch(t, { ...bits(40), streamLimit: 10, maxNodes: 2 ** 40 });
  while ((await session.next("muli/searchTree")).body.stats.choices < 100000);
  const path = `${"0.".repeat(24)}1.0.1.1.0.1.0.1.1.0.1.0.1.1`;
  const nodes = await subtree(session, { path });
  assert.deepEqual(
    nodes.map((node) => `${node.depth} ${node.constraint}`),
    ["38 bit#38", "39 !bit#39", "39 bit#39", "40 !bit#40", "40 bit#40", "40 !bit#40", "40 bit#40"],
  );
  assert.deepEqual(await subtree(session, { node: nodes[6].id }), [nodes[6]]);
  assert.deepEqual(session.events("stopped"), []);
  await session.move("pause");
  await session.move("muli/goto", { search: 1, node: nodes[0].id + 5000 });
  assert.equal((await session.move("next")).reason, "step");
  await session.move("muli/goto", { search: 1, node: nodes[6].id });
  assert.equal(await session.evaluate("ones"), "11");
});

test("two million nodes are kept, and past maxNodes finished subtrees are pruned and marked", async (t) => {
  const whole = await Session.launch(t, { ...bits(20), streamLimit: 10 }, { filters: ["exit"] });
  await whole.stopped();
  assert.equal((await subtree(whole, { node: 40 }))[0].depth, 20);
  await whole.move("muli/goto", { search: 1, node: 40 });
  assert.equal(await whole.evaluate("ones"), "1");

  const session = await Session.launch(t, { ...bits(14), streamLimit: 10, maxNodes: 5000 }, { filters: ["exit"] });
  await session.stopped();
  const nodes = await subtree(session, { node: 0, limit: 50000 });
  assert.ok(nodes.length < 15000 && nodes.some((node) => node.pruned));
  assert.equal(nodes[0].totals.choices, 2 ** 14 - 1);
  assert.match(await session.refusal("muli/goto", { search: 1, node: 28 }), /pruned/);
});
