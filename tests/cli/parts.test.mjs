// One search in several processes finds the same solutions, each once.
import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { example, executable, lines, muli, output, start, succeed } from "../support/muli.mjs";

const queens = ["--region", "Queens.eight", example("Queens.muli")];
const uneven = ["--region", "uneven", join(import.meta.dirname, "programs/Regions.muli")];
const sorted = (text) => lines(text).sort();
const counts = (stderr) => stderr.replace(/, \d+ solver calls.*/s, "");

for (const [name, search, parts] of [["queens", queens, 7], ["an uneven tree", uneven, 6], ["a tree with two solutions", ["--region", "pair", example("Coins.muli")], 2]]) {
  test(`the parts of ${name} cover it once`, async () => {
    const paths = lines(await output(["split", "--parts", parts === 2 ? 50 : parts, ...search]));
    assert.equal(paths.length, parts);
    let found = "";
    for (const path of paths) found += await output(["search", "--from", path, ...search]);
    assert.deepEqual(sorted(found), sorted(await output(["search", ...search])));
  });
}

/** The solutions and the choices of each part. */
async function sizesOf(parts, search) {
  const sizes = [];
  for (const part of parts) {
    const { stdout, stderr } = await muli(["search", "--count", "--stats", "--from", part, ...search]);
    sizes.push({ solutions: Number(stdout), choices: Number(/(\d+) choices/.exec(stderr)[1]) });
  }
  return sizes;
}

// The first tree is counted, and the second is too large for that.
for (const [size, solutions] of [[8, 92], [12, 14200]]) {
  test(`the parts of ${size} queens are of similar size`, async () => {
    const search = ["--region", "place", "--arg", `size=${size}`, example("Queens.muli")];
    const sizes = await sizesOf(lines(await output(["split", "--parts", 4, ...search])), search);
    assert.equal(sizes.reduce((sum, each) => sum + each.solutions, 0), solutions);
    for (const each of sizes) assert.ok(Math.abs(each.solutions / (solutions / 4) - 1) < 0.3, JSON.stringify(sizes));
    const choices = sizes.map((each) => each.choices);
    assert.ok(Math.max(...choices) < 1.5 * Math.min(...choices), `${choices}`);
  });
}

test("a part can be split again, under any strategy", async () => {
  const [, part] = lines(await output(["split", "--parts", 3, ...queens]));
  assert.match(part, /^[\d.]+-[\d.]+$/);
  const whole = await output(["search", "--from", part, ...queens]);
  for (const [parts, strategy] of [[1, "bfs"], [5, "iddfs"]]) {
    let found = "";
    for (const each of lines(await output(["split", "--parts", parts, "--from", part, ...queens]))) {
      found += await output(["search", "--strategy", strategy, "--from", each, ...queens]);
    }
    assert.deepEqual(sorted(found), sorted(whole));
  }
});

test("a range holds both its ends, and a wrong one is refused", async () => {
  const pair = (range) => muli(["search", "--from", range, "--region", "pair", example("Coins.muli")]);
  for (const [range, found] of [["0.0-1", "true\nfalse\n"], ["0.1-1", "false\n"], ["0.0-0", "true\n"], ["0-0.0", "true\n"]]) {
    assert.equal((await pair(range)).stdout, found, range);
  }
  for (const range of ["1-0.1", "0-", "-1", "0-1-1", "0.-1"]) assert.match((await pair(range)).stderr, /not the path of a node/);
  assert.match((await pair("0-2")).stderr, /no node at the path 0-2/);
});

test("GNU parallel searches the parts", async () => {
  const input = await output(["split", "--parts", 4, ...queens]);
  const found = await succeed("parallel", ["--will-cite", "--quote", executable, "search", "--from", "{}", ...queens], { input });
  assert.deepEqual(sorted(found), sorted(await output(["search", ...queens])));
});

for (const flags of [["--strategy", "dfs", ...uneven], ["--strategy", "bfs", ...uneven], ["--strategy", "iddfs", ...uneven], ["--solver", "z3", "--region", "place", "--arg", "size=6", example("Queens.muli")]]) {
  test(`--jobs gives the same solutions and counts with ${flags[0]} ${flags[1]}`, async () => {
    const [alone, shared] = [await muli(["search", "--stats", ...flags]), await muli(["search", "--stats", "--jobs", 3, ...flags])];
    assert.equal(shared.status, 0, shared.stderr);
    assert.deepEqual(sorted(shared.stdout), sorted(alone.stdout));
    assert.equal(counts(shared.stderr), counts(alone.stderr));
  });
}

test("--jobs keeps to --limit", async () => {
  assert.equal(new Set(lines(await output(["search", "--jobs", 3, "--limit", 70_000, ...uneven]))).size, 70_000);
  assert.equal(await output(["search", "--jobs", 3, "--count", "--limit", 70_000, ...uneven]), "70000\n");
});

const endless = ["search", "--jobs", 2, "--region", "place", "--arg", "size=20", example("Queens.muli")];

function childrenOf(parent) {
  const isChild = (id) => {
    try {
      return readFileSync(`/proc/${id}/status`, "utf8").includes(`\nPPid:\t${parent}\n`);
    } catch {
      return false;
    }
  };
  return readdirSync("/proc").filter((id) => /^\d+$/.test(id) && isChild(id));
}

test("workers end with their supervisor", async () => {
  const child = start(executable, endless);
  await once(child.stdout, "data");
  child.kill("SIGKILL");
  // The pipes only close when the last worker has gone.
  assert.equal((await child.done).status, "SIGKILL");
});

test("a killed worker is reported", async () => {
  const child = start(executable, ["search", "--jobs", 2, "--region", "endlessLoop", uneven[2]]);
  await once(child.stdout, "data");
  for (const worker of childrenOf(child.pid)) process.kill(Number(worker), "SIGKILL");
  const { status, stderr } = await child.done;
  assert.match(stderr, /worker process was killed, so solutions may be missing/);
  assert.equal(status, 3);
});
