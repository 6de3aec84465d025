// Parameters that are references.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { bodies, events, lines, muli, output } from "../support/muli.mjs";
import { isRecordingLine } from "../support/schema.mjs";

const search = (region, ...flags) => ["search", ...flags, "--region", region, join(import.meta.dirname, "programs/Inputs.muli")];

test("lines, events and tables have the inputs as they were on entry", async () => {
  const clear = search("clear", "--references", "fresh");
  assert.deepEqual(lines(await output(clear)), ["void  where head = Node{value=0, next=null}", "void  where head = Node{value=3, next=null}"]);
  const all = await events(clear);
  assert.deepEqual(all.filter((line) => !isRecordingLine(line)), []);
  assert.deepEqual(bodies(all, "solution")[1].inputs, { head: "Node{value=3, next=null}" });
  assert.deepEqual(bodies(await events([...clear, "--compact"]), "solutions").at(-1).solutions.at(-1).inputs, { head: "Node{value=3, next=null}" });
  assert.match(await output([...clear, "--format", "csv"]), /^index,kind,result,head,[^]*\n1,value,void,"Node\{value=3, next=null\}",/);
});

test("--references says whether a parameter may be null, or an earlier input", async () => {
  assert.doesNotMatch(await output(search("loops", "--references", "fresh")), /head = null|true/);
  assert.match(await output(search("loops")), /^false {2}where head = null\n/);
  assert.match(await output(search("loops", "--references", "alias")), /^true {2}where head = Node\{value=0, next=Node\{…\}\}$/m);
});

test("--max-length cuts paths off and says so, and --arg leaves the rest free", async () => {
  assert.match(await output(search("last", "--arg", "extra=7")), /^7 {2}where values = \[0, 0, 5\]$/m);
  const { stdout, stderr } = await muli(search("last", "--arg", "extra=7", "--max-length", 2));
  assert.doesNotMatch(stdout, /^7/m);
  assert.match(stderr, /--max-length/);
});

test("an input that is too long for the memory is shown cut", async () => {
  assert.match(await output(search("overflows", "--max-memory", "200M")), /^true {2}where left = "a", right = "a{9999}…$/m);
});

test("a constructor is a region whose result is the new object", async () => {
  for (const name of ["Even.new", "Even::new", "Even.<init>(int)"]) {
    assert.deepEqual(lines(await output(search(name))).sort(), ["Even{half=0}  where whole = 0", "throws java.lang.IllegalArgumentException  where whole = 1"]);
  }
});
