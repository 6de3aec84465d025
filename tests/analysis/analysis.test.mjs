// The data-flow analysis against the comments in programs/, and against the choices that searches really make.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { after, test } from "node:test";
import { executable, folderWith, output, root, succeed } from "../support/muli.mjs";
import { record } from "../support/tree.mjs";

/** @param {string} folder */
const sourcesIn = (folder) =>
  readdirSync(resolve(root, folder)).filter((name) => name.endsWith(".muli")).map((name) => resolve(root, folder, name));

const scratch = folderWith({ after });
/** @type {Map<string, string>} */
const compiled = new Map();

/** @param {string} source */
async function classesOf(source) {
  const folder = compiled.get(source) ?? join(scratch, String(compiled.size));
  if (!compiled.has(source)) await output(["compile", "-d", folder, source]);
  compiled.set(source, folder);
  return folder;
}

/** @param {string} source @param {string[]} launched */
async function analyse(source, ...launched) {
  const folder = await classesOf(source);
  const classes = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".class"));
  const lines = await succeed(join(dirname(executable), "tests/analysis/findings"), [...launched, ...classes.map((name) => join(folder, name))]);
  return lines.split("\n").filter(Boolean).map((line) => JSON.parse(line));
}

for (const source of sourcesIn("tests/analysis/programs")) {
  test(`${basename(source)} has the choice points that its comments list, and no others`, async () => {
    const expected = readFileSync(source, "utf8").split("\n").flatMap((line, index) =>
      (line.split("// choice: ")[1]?.split("; ") ?? []).map((point) => `${index + 1}: ${point}`));
    const found = (await analyse(source)).filter((finding) => finding.choice).map(({ line, outside, choice, variables }) =>
      `${line}: ${outside ? "outside " : ""}${choice} ${variables.join(" ")}`);
    assert.deepEqual(found, expected);
  });
}

test("symbols, regions and entries", async () => {
  const found = await analyse(join(import.meta.dirname, "programs/Outside.muli"), "Outside.plain");
  const symbol = (/** @type {string} */ name, /** @type {string | null} */ method) => {
    const { free, holder, variables } = found.find((each) => each.symbol === name && each.method === method) ?? {};
    return [free, holder, variables];
  };
  assert.deepEqual(symbol("shared", null), [true, false, ["shared"]]);
  assert.deepEqual(symbol("early", "main"), [true, false, ["early"]]);
  assert.deepEqual(symbol("holder", "main"), [false, true, ["early", "shared"]]);
  assert.deepEqual(symbol("value", "sign"), [false, false, ["early"]]);
  assert.deepEqual(symbol("limit", "plain"), [false, false, ["limit"]]);
  assert.ok(!found.some((each) => each.symbol === "args" || each.symbol === "pair"));
  assert.deepEqual(found.filter((each) => each.region).map((each) => each.target).sort(), ["lambda$main$0", "unreached"]);
  assert.deepEqual(found.flatMap((each) => each.entry ?? []), ["unreached", "needsText", "plain", "main"]);
});

/** @param {any} place */
const rangeOf = ({ line, column = 0, endLine = line, endColumn = 0 }) => `${line}:${column}-${endLine}:${endColumn}`;

/** The choices that the beginning of each search makes. @param {string} source @param {any[]} entries */
async function choicesOf(source, entries) {
  const options = ["--max-depth", "400", "--stream-limit", "2000", "--limit", "20", "--timeout", "5", "-cp", await classesOf(source)];
  const nodes = [];
  for (const { entry, class: internalName, descriptor } of entries) {
    const name = internalName.replaceAll("/", ".");
    const command = entry === "main" ? ["run"] : ["search", "--region", `${name}.${entry}`];
    if (entry !== "main" && !descriptor.startsWith("()")) continue;
    const run = await record(...command, ...options, name);
    // The analysis does not take a launched region's inputs as free, and the receiver can be one.
    if (!run.solutions.some(({ inputs }) => inputs?.this)) nodes.push(...run.nodes);
  }
  return nodes.filter((node) => node.kind === "choice");
}

for (const source of ["tests/analysis", "tests/analysis/programs", "tests/acceptance/programs", "examples"].flatMap(sourcesIn)) {
  test(`every choice in ${basename(source)} lies at a predicted point`, async () => {
    const found = await analyse(source);
    const choices = await choicesOf(source, found.filter((each) => each.entry));
    // Where a merge throws, its code runs again as ordinary code, and the mark on the call stands for those choices.
    const isInMerge = ({ line }) => found.some((point) => point.choice === "merge" && point.line <= line && line <= point.endLine);
    const missed = choices.filter(({ location, children }) => !isInMerge(location) &&
      !found.some((point) => point.choice && rangeOf(point) === rangeOf(location) && [0, children].includes(point.alternatives)));
    assert.notEqual(choices.length, 0);
    assert.deepEqual([...new Set(missed.map(({ location }) => rangeOf(location)))], []);
  });
}
