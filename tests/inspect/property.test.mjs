// @ts-check
// Inspecting never changes a search: seeded mixes of requests against an undisturbed run. SEEDS=500 tries more.
import assert from "node:assert/strict";
import { test } from "node:test";
import { launch, lineOf, program } from "./paths.mjs";

/** @typedef {import("../support/debug-client.mjs").Session} Session */

const SEEDS = Number(process.env.SEEDS ?? 30);
const MOVES = 80;
const MARKS = ["first", "second", "more", "pour", "poured", "inner", "nested", "negate", "read", "all"];
const EXPRESSIONS = ["counter", "twice(counter)", "pair()", "calls()", "log.put(\"x\", 1)", "jug.hashCode()", "\"\" + x", "x > 0", "outer()", "pours.next()"];

/** @param {number} seed */
function generator(seed) {
  let state = seed * 2654435761 + 1;
  /** @param {number} bound */
  const below = (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
  /** @type {<T>(items: T[]) => T} */
  const pick = (items) => items[below(items.length)];
  return { below, pick };
}

/**
 * Ids depend on the order of evaluation, so nodes go by their paths, and searches by the way to them.
 * @param {Session} session
 */
function outcomeOf(session) {
  /** @type {Map<string, string>} */
  const paths = new Map();
  const cancelled = session.events("muli/searchEnded").filter((end) => end.reason === "cancelled");
  /** @type {Record<string, {nodes: string[], solutions: string[]}>} */
  const searches = {};
  for (const { search, region, parent } of session.events("muli/searchStarted")) {
    const name = `${parent ? paths.get(`${parent.search} ${parent.node}`) : ""}/${region}`;
    const nodes = [...session.tree(search).values()].map((node) => {
      const path = node.parent === null ? name : `${paths.get(`${search} ${node.parent}`)}.${node.index}`;
      paths.set(`${search} ${node.id}`, path);
      return [path, node.kind, node.constraint, node.text, node.reason].join(" ");
    });
    const solutions = session.events("muli/solution").filter((each) => each.search === search);
    if (cancelled.some((end) => end.search === search)) continue;
    searches[name] = { nodes: nodes.sort(), solutions: solutions.map((each) => JSON.stringify([each.path, each.text, each.bindings])) };
  }
  return { searches, output: session.output().split("\n") };
}

/**
 * What a user can do at a stop. Each gives the response of a request that resumes, if it sent one.
 * @param {Session} session
 * @param {ReturnType<typeof generator>} random
 * @param {boolean} reorders
 * @returns {(() => Promise<any>)[]}
 */
function movesOf(session, { below, pick }, reorders) {
  const anyNode = () => {
    const search = pick(session.events("muli/searchStarted"))?.search;
    const ids = [...session.tree(search).keys()];
    return { search, node: pick(ids), other: pick(ids) };
  };
  const look = async (/** @type {string} */ command, /** @type {object} */ args) => void (await session.response(command, args));
  const step = (/** @type {string} */ command) => () => session.response(command, { threadId: 1 });
  const moves = [
    ...["continue", "next", "next", "stepIn", "stepIn", "stepOut", "stepBack", "reverseContinue"].map(step),
    () => session.response("muli/goto", anyNode()),
    async () => {
      const { targets } = await session.ask("stepInTargets", { frameId: (await session.frame()).id });
      return session.response("stepIn", { threadId: 1, targetId: pick(targets)?.id });
    },
    () => look("evaluate", { expression: pick(EXPRESSIONS) }),
    () => look(pick(["muli/compare", "muli/explain", "muli/why", "muli/find"]), { ...anyNode(), constraint: "0" }),
    async () => {
      const { scopes } = await session.ask("scopes", { frameId: pick(await session.frames()).id });
      for (const variable of await session.children(pick(scopes))) if (variable.variablesReference) await session.children(variable);
    },
    async () => {
      const kinds = [{}, { mode: "choice" }, { condition: "twice(counter) >= 0" }, { logMessage: "{calls()}" }];
      await session.breakAt(program, [0, 1, 2].map(() => ({ line: lineOf(pick(MARKS)), ...pick(kinds) })));
      await session.filter("exit", ...["choice", "solution", "fail", "thrown"].filter(() => below(3) === 0));
    },
  ];
  const reordering = [
    () => session.response("muli/explore", { ...anyNode(), until: pick(["node", "node", "solution", "exhausted"]) }),
    () => look("muli/setStrategy", { ...anyNode(), strategy: pick(["dfs", "bfs", "iddfs"]) }),
  ];
  return reorders ? [...moves, ...reordering, ...reordering] : moves;
}

/**
 * @param {import("node:test").TestContext} t
 * @param {Record<string, unknown>} configuration
 * @param {number} seed
 * @param {boolean} reorders
 */
async function disturbed(t, configuration, seed, reorders) {
  const random = generator(seed);
  const session = await launch(t, configuration, { filters: ["choice", "exit"] });
  const moves = movesOf(session, random, reorders);
  let stop = await session.stopped();
  for (let i = 0; i < MOVES && stop; i++) {
    if ((await random.pick(moves)())?.success) stop = await session.stoppedOrEnded();
  }
  if (stop) {
    await session.breakAt(program, []);
    await session.filter();
    assert.equal(await session.finish(), 0);
  }
  await session.close();
  return outcomeOf(session);
}

/**
 * What is explored early does not see its reader's later writes, so those are left out too.
 * @param {ReturnType<typeof outcomeOf>} outcome
 */
function unordered(outcome) {
  /** @type {typeof outcome} */
  const copy = JSON.parse(JSON.stringify(outcome).replace(/}\d+/g, "}"));
  for (const search of Object.values(copy.searches)) search.solutions.sort();
  copy.output.sort();
  return copy;
}

for (const configuration of [{}, { strategy: "iddfs", depthStep: 1 }, { region: "outer", strategy: "bfs" }]) {
  test(`debugging leaves ${JSON.stringify(configuration)} as it runs undisturbed`, async (t) => {
    const plain = await launch(t, configuration);
    assert.equal(await plain.ended(), 0);
    const expected = outcomeOf(plain);
    assert.ok(Object.keys(expected.searches).length > 1);
    for (let seed = 1; seed <= SEEDS; seed++) {
      const reorders = seed % 2 === 0;
      const normal = reorders ? unordered : (/** @type {typeof expected} */ outcome) => outcome;
      await t.test(`seed ${seed}`, async () => {
        assert.deepEqual(normal(await disturbed(t, configuration, seed, reorders)), normal(expected));
      });
    }
  });
}

test("a tree that is large enough to be shed reads back as it was streamed, however it was steered", async (t) => {
  const configuration = { region: "sums", regionArgs: { left: 14, sum: 0 }, streamLimit: 10 ** 6 };
  for (let seed = 1; seed <= SEEDS / 10; seed++) {
    const random = generator(seed);
    const stops = { filterId: "choice", condition: `$node > 10000 && $node % ${1500 + random.below(1000)} < 2` };
    const session = await launch(t, configuration, { filters: [stops, "exit"] });
    for (let stop = await session.stopped(); stop.reason !== "exit"; ) {
      const recent = { search: 1, node: Math.max(0, stop.node - random.below(4000)) };
      const [command, args] = random.pick([
        ["continue"],
        ["continue"],
        ["next"],
        ["stepBack"],
        ["muli/goto", recent],
        ["muli/explore", { search: 1, node: 0, until: "solution" }],
        ["muli/setStrategy", { search: 1, strategy: random.pick(["dfs", "dfs", "bfs", "iddfs"]) }],
      ]);
      const { success } = await session.response(command, { threadId: 1, ...args });
      if (success && command !== "muli/setStrategy") stop = await session.stopped();
    }
    const { nodes } = await session.ask("muli/subtree", { search: 1, node: 0, limit: 100000 });
    const streamed = session.tree();
    assert.ok(nodes.length > 30000);
    assert.equal(nodes.length, streamed.size);
    for (const node of nodes) assert.deepEqual(node, { ...streamed.get(node.id), totals: node.totals });
  }
});

test("pauses at any instruction, with steps and calls at each, leave the solutions alone", async (t) => {
  const configuration = { region: "sums", regionArgs: { left: 17, sum: 0 }, streamLimit: 0 };
  const plain = await launch(t, configuration);
  await plain.ended();
  const session = await launch(t, configuration, { filters: ["exit"] });
  await session.next("muli/searchStarted");
  const steps = [["next"], ["stepBack", "stepIn", "next"], ["stepOut"], []];
  const pause = async () => (await session.response("pause", { threadId: 1 })) && session.stopped();
  let stop = await pause();
  for (let i = 0; stop.reason !== "exit"; i++) {
    await session.evaluate("calls()");
    for (const command of steps[i % steps.length]) {
      if (stop.reason !== "exit" && (await session.response(command, { threadId: 1 })).success) stop = await session.stopped();
    }
    if (stop.reason === "exit") break;
    await session.ask("continue", { threadId: 1 });
    stop = await pause();
  }
  assert.ok(plain.solutions().length > 0);
  assert.deepEqual(session.solutions(), plain.solutions());
});
