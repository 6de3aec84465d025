// Programs and surroundings that do not end well. What was found by then is delivered.
import assert from "node:assert/strict";
import { once } from "node:events";
import { openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { bodies, example, executable, folderWith, lines, muli, start } from "../support/muli.mjs";

const regions = join(import.meta.dirname, "programs/Regions.muli");
const parse = (text) => lines(text).map((line) => JSON.parse(line));

for (const [region, flags, reason, complaint, first] of [
  ["endlessLoop", ["--timeout", 0.5], "timeout", /time limit of 0.5 s/, "1"],
  ["endlessTree", ["--max-depth", 50, "--strategy", "bfs"], "depth", /depth limit of 50/, "0"],
  ["hoards", ["--max-memory", "64M"], "memory", /memory limit of 64 MB/, "1"],
  ["inverts", ["--max-memory", "24M", "--solver-timeout", 200], "memory", /memory limit of 24 MB/, "1"],
  ["inverts", ["--solver-timeout", 0.2], "exhausted", /could not decide/, "1"],
]) {
  test(`${region} with ${flags[0]} ends with status 3`, async () => {
    const { status, stdout, stderr } = await muli(["search", "--events", "-", "--region", region, ...flags, regions]);
    assert.match(stderr, complaint);
    const [end] = bodies(parse(stdout), "searchEnded");
    assert.deepEqual([status, end.reason, end.complete, bodies(parse(stdout), "solution")[0].text], [3, reason, false, first]);
    assert.match(end.message, complaint);
    if (reason === "exhausted") assert.match(bodies(parse(stdout), "warning")[0].message, complaint);
  });
}

test("depth-first search of an endless tree stops at the default depth, and says what to try", async () => {
  const { status, stdout, stderr } = await muli(["search", "--region", "endlessTree", regions]);
  assert.deepEqual([status, stdout], [3, ""]);
  assert.match(stderr, /depth limit of 1000000.*--strategy iddfs/);
});

test("endless recursion is a StackOverflowError on its path", async () => {
  const { status, stdout } = await muli(["search", "--region", "endlessRecursion", regions]);
  assert.equal(stdout, "1  where late = false\nthrows java.lang.StackOverflowError  where late = true\n");
  assert.equal(status, 0);
});

test("Ctrl-C leaves a whole recording", async (t) => {
  const recording = join(folderWith(t), "run.jsonl");
  const child = start(executable, ["search", "--events", recording, "--region", "endlessLoop", regions]);
  await once(child.stdout, "data");
  child.kill("SIGINT");
  assert.deepEqual(await child.done, { status: 130, stdout: "1\n", stderr: "" });
  const last = parse(readFileSync(recording, "utf8")).at(-1);
  assert.deepEqual([last.event, last.body.reason], ["muli/searchEnded", "cancelled"]);
});

for (const jobs of [1, 2]) {
  const endless = ["search", "--jobs", jobs, "--region", "endlessSolutions", "--max-depth", 2_000_000_000, regions];

  test(`a closed pipe ends ${jobs} job(s) quietly`, async () => {
    const child = start(executable, endless);
    await once(child.stdout, "data");
    child.stdout.destroy();
    const { status, stderr } = await child.done;
    assert.deepEqual([status, stderr], [141, ""]);
  });

  test(`a full disk ends ${jobs} job(s) with an error`, async () => {
    const { status, stderr } = await muli(endless, { stdio: ["pipe", openSync("/dev/full", "w"), "pipe"] });
    assert.match(stderr, /cannot write to standard output: No space left/);
    assert.equal(status, 2);
  });
}

test("a recording that cannot be written is an error", async () => {
  const { status, stdout, stderr } = await muli(["run", "--events", "/dev/full", example("Coins.muli")]);
  assert.match(stderr, /cannot write to \/dev\/full: No space left/);
  assert.deepEqual([status, stdout], [2, "true\nfalse\n"]);
});

test("a source compiles and runs with a gigabyte of address space", async (t) => {
  const folder = folderWith(t, { "Small.muli": "class Small { static int one() { return 1; } }" });
  const command = ["-c", 'ulimit -v 1048576 && exec "$0" search --region one Small.muli', executable];
  const { stdout, stderr } = await start("bash", command, { cwd: folder, env: { XDG_CACHE_HOME: folder } }).done;
  assert.equal(stdout, "1\n", stderr);
});
