// @ts-check
// What Muli 0.1.0 wrote still opens and runs.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { bodies, events, folderWith, lines, muli, output } from "../support/muli.mjs";
import { isRecordingLine } from "../support/schema.mjs";

const cwd = join(import.meta.dirname, "released");
const read = (/** @type {string} */ name) => readFileSync(join(cwd, name), "utf8");
const recording = lines(read("run.jsonl")).map((line) => JSON.parse(line));

test("its recording follows the schema, and shows whole in every format", async (t) => {
  assert.deepEqual(recording.filter((line) => !isRecordingLine(line)), []);
  assert.deepEqual(await muli(["view", "run.jsonl"], { cwd }), { status: 0, stdout: read("run.txt"), stderr: "" });
  const folder = folderWith(t);
  for (const [name, node] of Object.entries({ "tree.svg": /<title>/g, "tree.dot": /tooltip=/g })) {
    await output(["view", "run.jsonl", "-o", join(folder, name)], { cwd });
    assert.equal(readFileSync(join(folder, name), "utf8").match(node)?.length, 27);
  }
});

/**
 * The last record of each node, each solution and the output.
 * @param {any[]} all
 */
function gist(all) {
  const nodes = bodies(all, "searchTree").flatMap((delta) => delta.nodes.map((/** @type {any} */ node) => [`${delta.search}.${node.id}`, node]));
  return { nodes: Object.fromEntries(nodes), solutions: bodies(all, "solution"), output: bodies(all, "output").map((body) => body.output).join("") };
}

/**
 * The first without the members that the second lacks.
 * @param {any} now
 * @param {any} then
 * @returns {unknown}
 */
function withoutAdditions(now, then) {
  if (Array.isArray(now)) return now.map((each, index) => withoutAdditions(each, then?.[index]));
  if (!now || !then || typeof now !== "object") return now;
  return Object.fromEntries(Object.keys(then).map((key) => [key, withoutAdditions(now[key], then[key])]));
}

test("its classes run, and every member of their events keeps its value", async () => {
  const [now, then] = [gist(await events(["run", "-cp", "classes", "Archive"], { cwd })), gist(recording)];
  assert.equal(now.output, "größe 1 🎲\ngröße 2 🎲\n");
  assert.deepEqual(Object.keys(now.nodes), Object.keys(then.nodes));
  assert.deepEqual(withoutAdditions(now, then), then);
});
