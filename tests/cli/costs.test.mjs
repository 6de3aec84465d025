// Searches that optimise, and the failures that are no fault of the program.
import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { bodies, events, executable, folderWith, lines, muli, output, start } from "../support/muli.mjs";
import { isRecordingLine } from "../support/schema.mjs";

const costs = join(import.meta.dirname, "programs/Costs.muli");
const heaviest = (count) => ["--region", "heaviest", "--arg", `count=${count}`, costs];
const wholeWeight = (count) => Array.from({ length: count }, (_, item) => item ** 3 % 1009).reduce((sum, each) => sum + each);

test("events, trees and tables have each solution's cost", async () => {
  const search = ["search", "--region", "nearest", costs];
  const all = await events(search);
  assert.deepEqual(all.filter((line) => !isRecordingLine(line)), []);
  const { node, text, cost, goal, milliseconds } = bodies(all, "solution").at(-1);
  assert.deepEqual([text, cost, goal, typeof milliseconds], ["51", 7, "minimize", "number"]);
  assert.equal(bodies(all, "searchTree").flatMap((delta) => delta.nodes).findLast(({ id }) => id === node).cost, 7);
  assert.equal(bodies(await events([...search, "--compact"]), "solutions").at(-1).solutions.at(-1).cost, 7);
  const { stdout, stderr } = await muli([...search, "--tree"]);
  assert.match(stdout, /value 51 \(cost 7\)/);
  assert.equal(stderr, "optimal: cost 7\n");
  assert.match(await output([...search, "--format", "csv"]), /^index,kind,result,cost,[^]*,value,51,7,51\r\n$/);
});

test("every view tells bound and unsupported from other failures", async (t) => {
  const cwd = folderWith(t);
  for (const [region, reason, caption] of [
    ["shared", "bound", /fail \(bound\)/],
    ["lacking", "unsupported", /fail \(unsupported\) .*thread/],
  ]) {
    assert.match((await muli(["search", "--tree", "--events", "run.jsonl", "--region", region, costs], { cwd })).stdout, caption);
    const all = lines(readFileSync(join(cwd, "run.jsonl"), "utf8")).map((line) => JSON.parse(line));
    assert.deepEqual(all.filter((line) => !isRecordingLine(line)), []);
    assert.match(await output(["view", "run.jsonl"], { cwd }), caption);
    for (const [name, label] of [["tree.dot", `label="${reason}"`], ["tree.svg", `>${reason}</text>`]]) {
      await output(["view", "run.jsonl", "-o", name], { cwd });
      assert.ok(readFileSync(join(cwd, name), "utf8").includes(label), name);
    }
  }
});

test("a time limit leaves the best so far", async () => {
  const { status, stdout, stderr } = await muli(["search", "--timeout", 1, "--region", "endless", costs]);
  assert.deepEqual([status, lines(stdout)[0]], [3, '"early"']);
  assert.match(stderr, /^best so far: cost -1; a better one may exist\n.*time limit/);
});

test("Ctrl-C shows the best solution that the program never got", async () => {
  const child = start(executable, ["run", costs]);
  await once(child.stdout, "data");
  child.kill("SIGINT");
  assert.deepEqual(await child.done, { status: 130, stdout: "waiting\n", stderr: 'best so far: cost -1: "early"\n' });
});

test("--jobs prints ever better solutions, and the best last", async () => {
  const { stdout, stderr } = await muli(["search", "--jobs", 3, ...heaviest(19)]);
  const found = lines(stdout).map(Number);
  assert.ok(found.every((cost, index) => index === 0 || cost > found[index - 1]), stdout);
  assert.deepEqual([found.at(-1), stderr], [wholeWeight(19), `optimal: cost ${wholeWeight(19)}\n`]);
});

test("--jobs shares the bound, without which one worker would never end", async () => {
  for (const flags of [[], ["--count"]]) {
    const result = await muli(["search", "--jobs", 2, "--timeout", 60, ...flags, "--region", "shared", costs]);
    assert.deepEqual(result, { status: 0, stdout: "1\n", stderr: "optimal: cost 1\n" });
  }
});

test("the best of the parts is the best of the whole", async () => {
  for (const [search, pick, best] of [[heaviest(10), Math.max, wholeWeight(10)], [["--region", "nearest", costs], Math.min, 7]]) {
    const found = [];
    for (const part of lines(await output(["split", "--parts", 4, ...search]))) {
      const { status, stderr } = await muli(["search", "--from", part, ...search]);
      assert.equal(status, 0, stderr);
      found.push(Number(/^optimal in this part: cost (\d+)\n$/.exec(stderr)?.[1]));
    }
    assert.ok(found.length > 1);
    assert.equal(pick(...found), best);
  }
});
