// --profile.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { bodies, events, folderWith, lines, muli, output } from "../support/muli.mjs";
import { isRecordingLine } from "../support/schema.mjs";

const clashes = join(import.meta.dirname, "programs/Clashes.muli");

/** Each row's words, without the time. */
const rowsOf = (text) => lines(text).filter((line) => /^ +\d/.test(line)).map((line) => line.trim().split(/ +/).filter((_, index) => index !== 4).join(" "));

for (const flags of [[], ["--strategy", "bfs"], ["--tree"]]) {
  test(`the profile counts by line and caller ${flags.join(" ")}`, async () => {
    const { stderr } = await muli(["search", "--profile", ...flags, "--region", "plan", clashes]);
    assert.deepEqual(rowsOf(stderr), [
      "20 6 6 0 Clashes.muli:8 from line 19",
      "24 2 2 0 Clashes.muli:8 from line 18",
      "2 1 0 1 Clashes.muli:13 from line 23",
      "8 1 0 0 Clashes.muli:13 from line 20",
      "6 1 0 0 Clashes.muli:13 from line 21",
      "4 1 0 0 Clashes.muli:13 from line 22",
      ...[20, 21, 22, 23].map((line) => `0 0 1 0 Clashes.muli:14 from line ${line}`),
    ]);
  });
}

test("a node counts once below a line, and inner searches count too", async (t) => {
  const file = join(folderWith(t), "run.jsonl");
  const { stderr } = await muli(["search", "--profile", "--events", file, "--region", "nested", clashes]);
  // The inner trees have 3 and 7 nodes. In the second, the recursive call chooses first.
  assert.deepEqual(rowsOf(stderr), ["6 3 0 0 Clashes.muli:29 from line 35", "12 1 0 0 Clashes.muli:34", "6 1 0 0 Clashes.muli:29 from line 29"]);
  assert.ok((await output(["view", file])).endsWith(stderr));
});

test("the table begins with the lines that cost most themselves, in nodes or in the solver", async (t) => {
  const row = (line, below, choices, solverMilliseconds) => ({ location: { path: "A.muli", line }, below, choices, failures: 0, impossible: 0, solverMilliseconds });
  const rows = [row(1, 9_000_000, 1, 8), row(2, 8_000_000, 5, 300), row(3, 7_000_000, 4_000_000, 0), row(4, 10, 900, 0)];
  const recording = [{ event: "muli/searchStarted", body: { search: 1 } }, { event: "muli/profile", body: { rows } }];
  const cwd = folderWith(t, { "run.jsonl": recording.map((line) => `${JSON.stringify(line)}\n`).join("") });
  assert.deepEqual((await output(["view", "run.jsonl"], { cwd })).match(/(?<=A\.muli:)\d/g), ["3", "2", "4", "1"]);
});

test("the profile is an event too", async () => {
  const all = await events(["search", "--profile", "--region", "plan", clashes]);
  assert.ok(isRecordingLine(all.at(-1)));
  const { location, callers, choices, below } = bodies(all, "profile")[0].rows[0];
  assert.deepEqual([location, callers, choices, below], [{ path: clashes, line: 8 }, [{ path: clashes, line: 18 }], 2, 24]);
});

test("the solver's time goes to the line that asked, also when a limit ends the run", async () => {
  const { stdout } = await muli(["search", "--profile", "--events", "-", "--solver-timeout", 0.3, "--timeout", 1, "--region", "factor", clashes]);
  const { rows } = JSON.parse(lines(stdout).at(-1)).body;
  const slowest = rows.reduce((one, other) => (other.solverMilliseconds > one.solverMilliseconds ? other : one));
  assert.deepEqual([slowest.location.line, slowest.solverMilliseconds > 0], [41, true]);
});
