// A search in its author's words: names, callers, and --why.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { bodies, events, example, folderWith, lines, muli, output } from "../support/muli.mjs";
import { isRecordingLine } from "../support/schema.mjs";

const clashes = join(import.meta.dirname, "programs/Clashes.muli");
const plan = ["--region", "plan", clashes];

test("--tree and a view of the recording have the user's names and the callers", async (t) => {
  const file = join(folderWith(t), "run.jsonl");
  const tree = await output(["search", "--tree", "--events", file, ...plan]);
  assert.match(tree, /#1 art\.slot < 0: fail at Clashes\.muli:8 from line 18\n/);
  assert.match(tree, /maths\.slot == music\.slot: fail at Clashes\.muli:14 from line 21\n/);
  assert.equal(await output(["view", file]), tree);
  assert.equal(await output(["search", "--tree", ...plan]), tree);
});

test("events keep the declared names, and add the user's, also late", async () => {
  const all = await events(["search", ...plan]);
  assert.deepEqual(all.filter((line) => !isRecordingLine(line)), []);
  const nodes = new Map();
  for (const delta of bodies(all, "searchTree")) {
    for (const node of delta.nodes) nodes.set(node.id, node);
    for (const { id, named } of delta.renamed ?? []) nodes.get(id).named = named;
  }
  const { constraint, named, location, callers } = nodes.get(5);
  assert.deepEqual([constraint, named, location.line, callers.map(({ line }) => line)], ["slot#2 < 0", "maths.slot < 0", 8, [19]]);
});

test("a solution and a table name variables by where they are kept", async () => {
  const search = ["search", "--limit", 1, "--region", "place", "--arg", "size=4", example("Queens.muli")];
  const [{ bindings, names }] = bodies(await events(search), "solution");
  assert.deepEqual([bindings["row#2"], names["row#2"]], ["3", "rows[1]"]);
  assert.match(await output([...search, "--format", "csv"]), /^index,kind,result,rows\[0\],rows\[1\],rows\[2\],/);
});

test("a node lists what it imposed", async () => {
  const all = await events(["search", "--region", "nearest", join(import.meta.dirname, "programs/Costs.muli")]);
  const { imposed } = bodies(all, "searchTree")[0].nodes[0];
  assert.deepEqual(imposed.map(({ named, location }) => [named, location.line]), [["x >= 0", 5], ["x <= 100", 5]]);
});

test("a search without solutions suggests --why, which leaves out what is not to blame", async () => {
  assert.match((await muli(["search", ...plan])).stderr, /^no solutions\nTry --why/);
  const { status, stdout, stderr } = await muli(["search", "--why", ...plan]);
  assert.deepEqual([status, stderr, lines(stdout)[0]], [0, "no solutions\n", "These 9 constraints cannot hold together:"]);
  assert.equal(lines(stdout).at(-1), "  music.slot != physics.slot  at Clashes.muli:13 from line 23");
  assert.doesNotMatch(stdout, /art/);
});

test("--why is an event too, which a view prints", async (t) => {
  const file = join(folderWith(t), "run.jsonl");
  const answer = await output(["search", "--why", "--events", file, ...plan]);
  assert.ok((await output(["view", file])).endsWith(`\n\n${answer}`));
  const last = (await events(["search", "--why", ...plan])).at(-1);
  assert.ok(isRecordingLine(last));
  assert.deepEqual([last.event, last.body.reduced, last.body.constraints.length], ["muli/why", true, 9]);
});

test("--why ranks the lines of a search that was cut short, and has nothing to say of one with solutions", async () => {
  const { status, stdout } = await muli(["search", "--why", "--max-depth", 6, ...plan]);
  assert.match(stdout, /ended the most paths:\n.*\n +2 +0 {2}Clashes\.muli:8 from line 19\n/);
  assert.equal(status, 3);
  const solved = await muli(["search", "--why", "--region", "pair", example("Coins.muli")]);
  assert.deepEqual([solved.status, solved.stdout], [0, "true\nfalse\n"]);
  assert.match(solved.stderr, /nothing to explain/);
});
