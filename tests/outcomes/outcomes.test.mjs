// Comments above a region say what its search gives, which is always complete:
// `outcomes: A | B` are its distinct solutions, `count: N` their number, `last: A` the last one, `choices at most: N`
// bounds its tree, `throws: TEXT` begins the message of its one IllegalStateException, whose line is marked `// here`,
// and `options: ...` go on the command line.
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { bodies, events } from "../support/muli.mjs";

const folder = join(import.meta.dirname, "programs");

function lineAtFault(text, from) {
  return text.slice(0, text.indexOf("// here", from)).split("\n").length;
}

for (const name of readdirSync(folder)) {
  const text = readFileSync(join(folder, name), "utf8");
  for (const { 1: comments, 2: method, index } of text.matchAll(/((?: {4}\/\/ [a-z ]+: .*\n)+) {4}static [^(]* (\w+)\(/g)) {
    const wanted = Object.fromEntries([...comments.matchAll(/\/\/ ([a-z ]+): (.*)/g)].map((match) => match.slice(1)));
    const region = `${name.split(".")[0]}.${method}`;
    test(region, async () => {
      const options = wanted.options?.split(" ") ?? [];
      const all = (await events(["search", "--region", region, "--stream-limit", 1, "--timeout", 60, ...options, join(folder, name)])).filter(({ body }) => body.search === 1);
      const solutions = bodies(all, "solution");
      const texts = solutions.map(({ kind, text }) => (kind === "exception" ? text.split(":")[0] : text));
      const [end] = bodies(all, "searchEnded");
      assert.equal(end.complete, true);
      if (wanted.outcomes) assert.deepEqual([...new Set(texts)].sort(), wanted.outcomes.split(" | ").sort(), solutions.map(({ text }) => text).join("\n"));
      if (wanted.count) assert.equal(texts.length, Number(wanted.count));
      if (wanted.last) assert.equal(texts.at(-1), wanted.last);
      if (wanted["choices at most"]) assert.ok(end.stats.choices <= Number(wanted["choices at most"]), `${end.stats.choices} choices`);
      if (!wanted.throws) return;
      assert.equal(solutions.length, 1);
      assert.ok(solutions[0].text.startsWith(`java.lang.IllegalStateException: ${wanted.throws}`), solutions[0].text);
      assert.ok(solutions[0].text.includes(`${name}:${lineAtFault(text, index)}`), solutions[0].text);
    });
  }
}
