// @ts-check
// The compact form says what the usual one does, in less.
import assert from "node:assert/strict";
import { test } from "node:test";
import { bodies, events, example, folderWith, output } from "../support/muli.mjs";
import { isRecordingLine } from "../support/schema.mjs";

const SOURCE = `import de.wwu.muli.Muli;

public class Many {
    static int even() {
        int x free;
        if (x < 0 || x % 2 != 0) throw Muli.fail();
        return Muli.enumerate(x);
    }

    static Object[] mixed() {
        byte low free;
        if (low < -3 || low > -1) throw Muli.fail();
        Object[] all = {Muli.enumerate(low), 0, 0, 0, 0, 0, 0, 0, 0, 0, 0};
        for (int i = 1; i < 10; i++) {
            boolean bit free;
            all[i] = bit ? Boolean.TRUE : Boolean.FALSE;
        }
        int last free;
        if (all[9].equals(true) ? last != 7 : last < 5 + (int) all[0]) throw Muli.fail();
        all[10] = last;
        return all;
    }

    static int tosses() {
        for (int count = 0; ; count++) {
            boolean toss free;
            if (toss) return count;
        }
    }
}`;

/**
 * The bodies of `muli/solution` that a compact stream stands for.
 * @param {any[]} all
 */
function expanded(all) {
  const latest = new Map();
  return bodies(all, "solutions").flatMap(({ search, solutions }) =>
    solutions.map((/** @type {any} */ { keep, steps, keepBindings, bindings, ...rest }) => {
      const before = latest.get(search) ?? { path: [], list: [] };
      const path = [...before.path.slice(0, keep), ...steps];
      const list = [...before.list.slice(0, keepBindings), ...bindings];
      latest.set(search, { path, list });
      const names = list.filter((binding) => binding.length === 3).map(([name, , own]) => [name, own]);
      return { search, ...rest, path: path.join("."), bindings: Object.fromEntries(list), ...(names.length ? { names: Object.fromEntries(names) } : {}) };
    }),
  );
}

/** @param {any[]} all */
const nodesOf = (all) => new Map(bodies(all, "searchTree").flatMap((delta) => delta.nodes.map((/** @type {any} */ node) => [node.id, node])));

for (const strategy of ["dfs", "bfs", "iddfs"]) {
  test(`compact solutions expand to the usual ones under ${strategy}`, async () => {
    const search = ["search", "--strategy", strategy, "--region", "place", "--arg", "size=6", example("Queens.muli")];
    const [usual, compact] = [await events(search), await events([...search, "--compact"])];
    assert.equal(bodies(usual, "solution").length, 4);
    assert.deepEqual(expanded(compact), bodies(usual, "solution"));
    assert.deepEqual([...nodesOf(compact).values()].map(({ kind }) => kind), [...nodesOf(usual).values()].map(({ kind }) => kind));
    assert.deepEqual([bodies(compact, "solution"), compact[0].body.compact, compact.at(-1).event], [[], true, "muli/searchEnded"]);
    assert.deepEqual(compact.filter((line) => !isRecordingLine(line)), []);
  });
}

test("twice the solutions of an endless search take twice the space", async (t) => {
  const cwd = folderWith(t, { "Many.muli": SOURCE });
  for (const region of ["even", "tosses"]) {
    const size = async (/** @type {number} */ limit) =>
      (await output(["search", "--events", "-", "--compact", "--strategy", "bfs", "--limit", limit, "--region", region, "Many.muli"], { cwd })).length;
    const [small, large] = [await size(500), await size(1000)];
    assert.ok(large < 2.2 * small, `${region}: ${small} and ${large} bytes`);
  }
});

test("past the stream limit no node stays unevaluated, and unsent children are marked", async () => {
  const search = ["search", "--region", "eight", example("Queens.muli")];
  const whole = nodesOf(await events(search));
  const sent = nodesOf(await events([...search, "--compact", "--stream-limit", 60]));
  assert.ok(sent.size > 50 && sent.size <= 60);
  const parents = new Set([...sent.values()].map((node) => node.parent));
  for (const { unsent, ...node } of sent.values()) {
    assert.deepEqual({ ...node, named: "" }, { ...whole.get(node.id), named: "" });
    assert.equal(unsent ?? false, node.kind === "choice" && !parents.has(node.id));
  }
  assert.ok([...sent.values()].some((node) => node.unsent));
});

test("bindings that are carried over from solution to solution are right", async (t) => {
  const cwd = folderWith(t, { "Many.muli": SOURCE });
  for (const strategy of ["dfs", "bfs"]) {
    const solutions = expanded(await events(["search", "--compact", "--stream-limit", 0, "--strategy", strategy, "--region", "mixed", "Many.muli"], { cwd }));
    assert.equal(solutions.length, 1536);
    for (const { text, bindings } of solutions) assert.equal(`[${Object.values(bindings).join(", ")}]`, text);
  }
});
