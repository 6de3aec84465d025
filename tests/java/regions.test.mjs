// The central promise, on generated regions: each solution is what java computes for its bindings, each input belongs
// to exactly one path and ends as that path does, and all strategies find the same tree.
//
// REGIONS=FIRST-LAST chooses the seeds.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { folderWith, jdks, succeed } from "../support/muli.mjs";
import { record } from "../support/tree.mjs";
import { generateRegion, regionsClass, SAMPLES } from "./generator.mjs";

/** @typedef {import("./generator.mjs").Region} Region */

const [first, last] = (process.env.REGIONS ?? "1-30").split("-").map(Number);
const BATCH = 30;
const [{ home }] = jdks();

/** A search's leaves by their paths, each with its constraints and its solution. @param {string} file @param {Region} region @param {string} strategy */
async function search(file, region, strategy) {
  const { solutions: found, nodes } = await record("search", "--region", `Regions.${region.name}`, "--strategy", strategy, "--solver-timeout", "2", file);
  const solutions = new Map(found.map((solution) => [solution.node, solution]));
  const ways = new Map();
  const leaves = [];
  for (const node of nodes) {
    const above = ways.get(node.parent);
    const way = above ? { path: `${above.path}.${node.index}`, constraints: [...above.constraints, node.constraint] } : { path: "", constraints: [] };
    ways.set(node.id, way);
    if (node.kind !== "choice") leaves.push({ ...way, kind: node.reason ?? node.kind, solution: solutions.get(node.id) });
  }
  return leaves.sort((one, other) => one.path.localeCompare(other.path));
}

/** A binding as a Java expression. @param {string} type @param {string} text */
function literal(type, text) {
  if (type === "boolean") return text;
  if (type === "char") return /^'\\u/.test(text) ? `(char) 0x${text.slice(3, -1)}` : `(char) ${text}`;
  if (type === "float") return `Float.parseFloat("${text}")`;
  return type === "double" ? `Double.parseDouble("${text}")` : `(${type}) ${text}L`;
}

/** A class that prints a line for each solution, and then for each sample the leaves whose constraints it meets. @param {Region} region @param {any[]} leaves */
function oracleFor({ name, parameters }, leaves) {
  const declared = parameters.map((parameter) => `${parameter.type} ${parameter.name}`).join(", ");
  const tests = leaves.map(({ constraints }, index) => {
    const isReadable = !constraints.join("").includes("…");
    const condition = isReadable ? ["true", ...constraints.map((/** @type {string} */ text) => `(${text})`)].join(" && ") : "false";
    return `static String leaf${index}(${declared}) { return ${condition} ? "${index} " : ""; }`;
  });
  const replays = leaves.filter((leaf) => leaf.solution).map(({ solution }) => {
    const values = parameters.map((parameter) => literal(parameter.type, solution.bindings[parameter.name]));
    return `show(${values.join(", ")});`;
  });
  const loops = parameters.map(({ type, name: variable }) => `for (${type} ${variable} : new ${type}[] {${SAMPLES[type].join(", ")}})`);
  return `class ${name} {
    ${tests.join("\n")}
    static void show(${declared}) {
      StringBuilder line = new StringBuilder("${name}|" + +a + " " + +b + " " + c + "|");
      ${leaves.map((_, index) => `line.append(leaf${index}(a, b, c));`).join("")}
      Regions.total = 0;
      try { line.append("|" + java.util.Arrays.toString(Regions.${name}(a, b, c))); }
      catch (RuntimeException e) { line.append("|" + e); }
      System.out.println(line);
    }
    static void run() { ${replays.join("\n")} ${loops.join(" ")} show(a, b, c); }
  }\n`;
}

/** The same number may be printed with more digits or fewer. @param {string} text */
const normal = (text) => text.replace(/-?\d+\.\d+(E-?\d+)?/g, (number) => (Object.is(Number(number), -0) ? "-0" : String(Number(number))));

/** What all inputs of one path have in common: the trace, or the exception without an index. @param {string} text */
const outcome = (text) => text.replace(/,.*|Index -?\d+/, "");

/** @param {any[]} leaves @param {string[][]} lines */
function compare(leaves, lines) {
  const solved = leaves.filter((leaf) => leaf.solution);
  const isReadable = leaves.every(({ constraints }) => !constraints.join("").includes("…"));
  lines.forEach(([, input, holders, result], index) => {
    const leaf = leaves[Number(holders)];
    if (index < solved.length) assert.equal(normal(solved[index].solution.text), normal(result), `bindings ${input}`);
    if (!isReadable) return;
    assert.match(holders, /^\d+ $/, `${input} must belong to exactly one path`);
    if (index < solved.length) assert.equal(leaf, solved[index], `bindings ${input} lie on another path`);
    if (leaf.kind !== "undecided") assert.equal(outcome(leaf.solution?.text ?? leaf.kind), outcome(result), `input ${input}`);
  });
  return isReadable;
}

for (let start = first; start <= last; start += BATCH) {
  const end = Math.min(last, start + BATCH - 1);
  test(`regions ${start} to ${end}`, async (context) => {
    const regions = Array.from({ length: end - start + 1 }, (_, index) => generateRegion(start + index));
    const source = join(folderWith(context, { "Regions.java": regionsClass(regions) }), "Regions.java");
    const searches = [];
    for (const region of regions) searches.push(await search(source, region, "dfs"));
    const calls = regions.map(({ name }) => `${name}.run();`).join(" ");
    const oracles = regions.map((region, index) => oracleFor(region, searches[index])).join("");
    const folder = folderWith(context, { "Oracle.java": `public class Oracle { public static void main(String[] args) { ${calls} } }\n${oracles}` });
    await succeed(join(home, "bin/javac"), ["-encoding", "UTF-8", "-d", folder, source, join(folder, "Oracle.java")]);
    const printed = await succeed(join(home, "bin/java"), ["-XX:-OmitStackTraceInFastThrow", "-cp", folder, "Oracle"]);
    const lines = printed.trimEnd().split("\n").map((line) => line.split("|"));

    const counts = { solutions: 0, inputs: 0, undecided: 0, unreadable: 0 };
    for (const [index, region] of regions.entries()) {
      await context.test(region.name, async () => {
        const own = lines.filter(([name]) => name === region.name);
        const trees = [searches[index], await search(source, region, "bfs"), await search(source, region, "iddfs")];
        const isUndecided = trees.flat().some(({ kind }) => kind === "undecided");
        const isReadable = compare(trees[0], own);
        const [dfs, ...others] = trees.map((leaves) => leaves.map(({ path, kind, solution }) => [path, kind, solution?.text]));
        for (const other of isUndecided ? [] : others) assert.deepEqual(other, dfs);
        counts.solutions += trees[0].filter((leaf) => leaf.solution).length;
        counts.inputs += isReadable ? own.length : 0;
        counts.undecided += Number(isUndecided);
        counts.unreadable += Number(!isReadable);
      });
    }
    context.diagnostic(JSON.stringify(counts));
    assert.ok(counts.undecided + counts.unreadable <= regions.length / 3, "too few regions were checked in full");
  });
}
