// No files call each other in a ring, going by the symbols of their object files.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { test } from "node:test";
import { executable, root } from "../support/muli.mjs";

// Each of these is one recursive thing in several files.
const RECURSIVE = [
  /^vm\/runtime\//, // running code loads classes and throws, and both of those run code
  /^vm\/classfile\/(attributes|classfile|pool)\.c/,
  /^vm\/classfile\/verify/,
  /^vm\/solver\/chain\/(floating|operation|propagate)\.c/,
  /^vm\/solver\/z3\/(encoder|floating|functions|remainder)\.c/,
  /^vm\/natives\/(annotations|reflection)\.c/,
  /^vm\/natives\/invoke\//,
];

function calls() {
  const build = dirname(executable);
  const sources = new Map(
    JSON.parse(readFileSync(join(build, "compile_commands.json"), "utf8"))
      .filter(({ output }) => /^libmuli-(vm|tools)/.test(output) && existsSync(join(build, output)))
      .map(({ file, output }) => [output, relative(root, resolve(build, file))]),
  );
  const symbols = execFileSync("nm", ["-APg", ...sources.keys()], { cwd: build, encoding: "utf8", maxBuffer: 2 ** 26 })
    .split("\n")
    .map((line) => line.split(/:? /));
  const definers = new Map(symbols.filter(([, , kind]) => kind === "T").map(([object, name]) => [name, sources.get(object)]));
  const callees = new Map([...sources.values()].map((source) => [source, new Set()]));
  for (const [object, name, kind] of symbols) {
    if (kind === "U" && definers.has(name)) callees.get(sources.get(object)).add(definers.get(name));
  }
  return callees;
}

function reached(callees, file) {
  const found = new Set(callees.get(file));
  for (const each of found) for (const next of callees.get(each)) found.add(next);
  return found;
}

test("no ring of files, but for those that are listed", () => {
  const callees = calls();
  assert.ok([...callees.values()].filter((each) => each.size > 0).length > 100);
  const reach = new Map([...callees.keys()].map((file) => [file, reached(callees, file)]));
  const rings = new Set([...reach].map(([file, found]) => [...found].filter((other) => reach.get(other).has(file)).sort().join(" ")));
  const isListed = (ring) => RECURSIVE.some((pattern) => ring.split(" ").every((file) => pattern.test(file)));
  assert.deepEqual([...rings].filter((ring) => ring && !isListed(ring)), []);
});
