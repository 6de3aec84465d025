// Programs with known trees and output, on every installed JDK.
import assert from "node:assert/strict";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { bodies, events, jdks, output } from "../support/muli.mjs";

const programs = join(import.meta.dirname, "programs");
const searches = JSON.parse(readFileSync(join(import.meta.dirname, "searches.json"), "utf8"));
const LETTERS = { value: "V", exception: "E", fail: "F", unevaluated: "?" };

/** A choice is its children in parentheses, and a leaf is a letter. */
function shape(all) {
  const nodes = [...new Map(bodies(all, "searchTree").flatMap((delta) => delta.nodes.map((node) => [node.id, node]))).values()];
  const children = new Map(nodes.map((node) => [node.id, []]));
  for (const node of nodes.slice(1)) children.get(node.parent)[node.index] = node;
  const draw = (node) => LETTERS[node.kind] ?? `(${children.get(node.id).map(draw).join("")})`;
  return draw(nodes[0]);
}

for (const { release, home } of jdks()) {
  for (const { region, strategy, limit, ...expected } of searches) {
    test(`${region}, ${strategy}${limit ? `, limit ${limit}` : ""}, JDK ${release}`, async () => {
      const source = join(programs, `${region.split(".")[0]}.muli`);
      const all = await events(["search", "--jdk", home, "--region", region, "--strategy", strategy, ...(limit ? ["--limit", limit] : []), source]);
      assert.equal(shape(all), expected.shape);
      const { stats } = bodies(all, "searchEnded")[0];
      assert.deepEqual({ ...stats, ...expected.stats }, stats);
      const found = bodies(all, "solution").map(({ path, kind, text }, index) => {
        const isOpen = expected.solutions[index]?.[2] === null;
        return [path, kind, isOpen ? null : kind === "exception" ? text.split(":")[0] : text];
      });
      assert.deepEqual(found, expected.solutions);
    });
  }
  for (const name of readdirSync(programs).filter((each) => each.endsWith(".out"))) {
    test(`the output of ${name}, JDK ${release}`, async () => {
      const source = ["muli", "java"].map((ending) => join(programs, name.replace(/out$/, ending))).find(existsSync);
      assert.equal(await output(["run", "--jdk", home, source]), readFileSync(join(programs, name), "utf8"));
    });
  }
}
