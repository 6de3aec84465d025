// @ts-check
// The compact form and the columns say what the usual form does, in less.
import assert from "node:assert/strict";
import { test } from "node:test";
import { expanded, recordsOf } from "../support/compact.mjs";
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

    static long namesakes() {
        boolean wide free;
        long sum = 0;
        for (int i = 0; i < 4; i++) {
            boolean letter free;
            if (letter) {
                char x free;
                if (x < 'a' || x > 'b') throw Muli.fail();
                sum += Muli.enumerate(x);
            } else {
                int x free;
                if (x < 'a' || x > 'c') throw Muli.fail();
                sum += Muli.enumerate(x);
            }
        }
        if (wide && sum % 7 == 0) throw new IllegalStateException("a \\"whole\\" week");
        return sum;
    }

    static int cheapest(int price) {
        if (price < 3 || price > 9) throw Muli.fail();
        Muli.minimize(-Muli.enumerate(price));
        return price;
    }

    static int tosses() {
        for (int count = 0; ; count++) {
            boolean toss free;
            if (toss) return count;
        }
    }
}`;

/** @param {any[]} all */
const nodesOf = (all) => new Map(bodies(all, "searchTree").flatMap((delta) => recordsOf(delta).map((/** @type {any} */ node) => [node.id, node])));

/** Whether a name comes with its node or in `renamed` depends on when a delta is sent. @param {any[]} all */
const unnamed = (all) => [...nodesOf(all).values()].map((node) => ({ ...node, named: "" }));

for (const [strategy, form] of ["dfs", "bfs", "iddfs"].flatMap((each) => [[each, "--compact"], [each, "--columns"]])) {
  test(`the nodes and solutions of ${form} expand to the usual ones under ${strategy}`, async () => {
    const search = ["search", "--strategy", strategy, "--region", "place", "--arg", "size=6", example("Queens.muli")];
    const [usual, compact] = [await events(search), await events([...search, form])];
    assert.equal(bodies(usual, "solution").length, 4);
    assert.deepEqual(expanded(compact), bodies(usual, "solution"));
    assert.deepEqual(unnamed(compact), unnamed(usual));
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
  for (const [strategy, form] of [["dfs", "--compact"], ["bfs", "--compact"], ["dfs", "--columns"], ["bfs", "--columns"]]) {
    const solutions = expanded(await events(["search", form, "--stream-limit", 0, "--strategy", strategy, "--region", "mixed", "Many.muli"], { cwd }));
    assert.equal(solutions.length, 1536);
    for (const { text, bindings } of solutions) assert.equal(`[${Object.values(bindings).join(", ")}]`, text);
  }
});

test("columns keep exceptions, inputs and costs, and variables that share a name keep their types", async (t) => {
  const cwd = folderWith(t, { "Many.muli": SOURCE });
  const timeless = (/** @type {any[]} */ solutions) => solutions.map((each) => ({ ...each, milliseconds: "milliseconds" in each }));
  const both = async (/** @type {string} */ region) => {
    const search = ["search", "--stream-limit", 0, "--region", region, "Many.muli"];
    const [usual, columns] = [bodies(await events(search, { cwd }), "solution"), await events([...search, "--columns"], { cwd })];
    assert.deepEqual(timeless(expanded(columns)), timeless(usual));
    assert.deepEqual(columns.filter((line) => !isRecordingLine(line)), []);
    return usual;
  };
  const namesakes = await both("namesakes");
  assert.deepEqual([namesakes.length, namesakes.some(({ kind }) => kind === "exception")], [1250, true]);
  for (const { bindings } of namesakes)
    for (const ordinal of ["", "#2", "#3", "#4"]) assert.match(bindings[`x${ordinal}`], bindings[`letter${ordinal}`] === "true" ? /^'[ab]'$/ : /^9[789]$/);
  const { cost, inputs } = (await both("cheapest")).at(-1);
  assert.deepEqual([cost, inputs], [-9, { price: "9" }]);
});

test("each batch of columns has its own table, and follows the nodes that it names", async (t) => {
  const cwd = folderWith(t, { "Many.muli": SOURCE });
  const all = await events(["search", "--columns", "--limit", 3000, "--region", "even", "Many.muli"], { cwd });
  assert.ok(bodies(all, "solutionColumns").length > 1);
  const values = new Set();
  for (const { event, body } of all) {
    if (event === "muli/searchTree") for (const node of recordsOf(body)) if (node.kind === "value") values.add(node.id);
    if (event !== "muli/solutionColumns") continue;
    assert.deepEqual(body.node.filter((/** @type {number} */ id) => !values.has(id)), []);
    assert.deepEqual(body.record.map((/** @type {number} */ position) => body.table[position].bindings[0][1]), body.text);
  }
  assert.equal(bodies(all, "solutionColumns").flatMap(({ text }) => text).length, 3000);
});

test("muli view shows the same tree from columns", async (t) => {
  const cwd = folderWith(t, {});
  const view = async (/** @type {string[]} */ ...form) => {
    await output(["search", "--events", "queens.jsonl", ...form, "--region", "place", "--arg", "size=5", example("Queens.muli")], { cwd });
    return output(["view", "queens.jsonl"], { cwd });
  };
  const usual = await view();
  assert.match(usual, /10 values/);
  assert.equal(await view("--columns"), usual);
});
