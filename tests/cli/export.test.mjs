// Solutions as CSV and JSON.
import assert from "node:assert/strict";
import { once } from "node:events";
import { join } from "node:path";
import { test } from "node:test";
import { example, executable, lines, muli, output, start } from "../support/muli.mjs";

const table = join(import.meta.dirname, "programs/Table.muli");

test("CSV has a column for each variable, and text stays text", async () => {
  const { status, stdout, stderr } = await muli(["search", "--format", "csv", "--region", "cells", table]);
  assert.deepEqual(stdout.split("\r\n"), [
    "index,kind,result,first,index (variable)",
    "0,exception,java.lang.IllegalStateException: größe,false,0",
    "1,value,'-2+3,false,7",
    "2,value,-5,false,-5",
    `3,value,"'=HYPERLINK(""x"",\n1)",true,`,
    "",
  ]);
  assert.deepEqual([status, stderr], [0, "noise\n"]);
});

test("JSON has the same rows, and no solution is an empty table", async () => {
  const rows = JSON.parse(await output(["search", "--format", "json", "--region", "cells", table]));
  assert.deepEqual(rows[3], { index: 3, kind: "value", text: '=HYPERLINK("x",\n1)', bindings: { first: "true" } });
  assert.deepEqual(rows.map((row) => row.bindings.index), ["0", "7", "-5", undefined]);
  assert.equal(await output(["search", "--format", "json", "--region", "none", table]), "[]\n");
  assert.equal(await output(["search", "--format", "csv", "--region", "none", table]), "index,kind,result\r\n");
});

test("--jobs fills one table", async () => {
  const search = ["search", "--region", "place", "--arg", "size=10", example("Queens.muli")];
  const rows = JSON.parse(await output([...search, "--format", "json", "--jobs", 3]));
  assert.deepEqual(rows.map((row) => row.text).sort(), lines(await output(search)).sort());
  assert.equal(rows.at(-1).index, 723);
});

test("Ctrl-C leaves a whole table", async () => {
  const child = start(executable, ["search", "--format", "json", "--region", "endless", table]);
  await once(child.stderr, "data");
  child.kill("SIGINT");
  const { status, stdout } = await child.done;
  assert.deepEqual([status, JSON.parse(stdout).map((row) => row.text)], [130, ["1"]]);
});

test("a table that cannot be made is refused", async () => {
  for (const [flags, env, complaint] of [
    [["--count"], {}, /--format csv and --count both want standard output/],
    [["--events", "-"], {}, /--events - both want/],
    [[], { TMPDIR: "/nowhere" }, /cannot make a temporary file.*TMPDIR/],
  ]) {
    const { status, stderr } = await muli(["search", "--format", "csv", ...flags, "--region", "none", table], { env });
    assert.match(stderr, complaint);
    assert.equal(status, 2);
  }
});
