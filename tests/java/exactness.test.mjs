// No path is lost without a word. In outcomes/, the comments above a region say what its search must give:
//
//   // outcomes: A | B        exactly these distinct texts; for an exception, its class
//   // count: N               that many solutions
//   // choices at most: N
//   // incomplete: TEXT       a warning has this text, and the search is incomplete. Any other must be complete
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { bodies, folderWith, jdks, lines, muli, output, root } from "../support/muli.mjs";

const folder = join(import.meta.dirname, "outcomes");

/** @param {string} text */
function regionsIn(text) {
  return [...text.matchAll(/((?: {4}\/\/ [a-z ]+: .*\n)+) {4}static [^(]* (\w+)\(/g)].map(([, comments, name]) => ({
    name,
    wanted: Object.fromEntries([...comments.matchAll(/\/\/ ([a-z ]+): (.*)/g)].map((line) => line.slice(1))),
  }));
}

/** @param {Record<string, string>} wanted @param {(event: string) => any[]} own */
function check(wanted, own) {
  const [{ complete, stats, message }] = own("searchEnded");
  const texts = own("solution").map(({ kind, text }) => (kind === "exception" ? text.split(":")[0] : text));
  const warnings = [message, ...own("warning").map((warning) => warning.message)];
  assert.equal(complete, !wanted.incomplete, warnings.join("\n"));
  if (wanted.incomplete) assert.match(warnings.join("\n"), new RegExp(wanted.incomplete));
  if (wanted.outcomes) assert.deepEqual([...new Set(texts)].sort(), wanted.outcomes.split(" | ").sort());
  if (wanted.count) assert.equal(texts.length, Number(wanted.count));
  assert.ok(!texts.includes('"caught"'));
  assert.ok(stats.choices <= Number(wanted["choices at most"] ?? Infinity), `${stats.choices} choices`);
}

test("outcomes", async (context) => {
  const classes = folderWith(context);
  const sources = readdirSync(folder);
  await output(["compile", "-d", classes, join(import.meta.dirname, "Outcomes.java"), ...sources.map((name) => join(folder, name))]);
  for (const { home, release } of jdks()) {
    for (const source of sources) {
      const [name, file] = [source.replace(".muli", ""), join(classes, "events")];
      const regions = regionsIn(readFileSync(join(folder, source), "utf8"));
      const { status, stderr } = await muli(["run", "--jdk", home, "--events", file, "-cp", classes, "Outcomes", name, ...regions.map((each) => each.name)]);
      assert.ok(status === 0 || status === 3, stderr);
      const events = lines(readFileSync(file, "utf8")).map((line) => JSON.parse(line));
      const searches = bodies(events, "searchStarted").filter(({ parent }) => !parent);
      for (const [index, region] of regions.entries()) {
        await context.test(`${name}.${region.name} on JDK ${release}`, () =>
          check(region.wanted, (event) => bodies(events, event).filter(({ search }) => search === searches[index].search)));
      }
    }
  }
});

/** The C files below these folders that match. @param {string[]} folders @param {RegExp} pattern */
function filesMatching(folders, pattern) {
  const files = folders.flatMap((top) => readdirSync(join(root, top), { recursive: true }).map((name) => `${top}/${name}`));
  return files.filter((file) => /\.[ch]$/.test(file) && pattern.test(readFileSync(join(root, file), "utf8"))).sort();
}

test("running code gets values from the solver through pin.c alone", () => {
  const asks = /\b(solver_(label|least|improve|branch|describe)|oracle_\w+|evaluate_term|RELATION_IDENTICAL)\b/;
  assert.deepEqual(filesMatching(["vm/runtime", "vm/natives"], asks), ["vm/runtime/pin.c", "vm/runtime/pin_count.c"]);
});

test("a label that constrains nothing is only ever printed", () => {
  const peeking = ["vm/natives/text/printing.c", "vm/runtime/pin.c", "vm/runtime/pin.h", "vm/runtime/text/text.c", "vm/runtime/text/text.h"];
  assert.deepEqual(filesMatching(["vm"], /peek_at_label/), peeking);
});

test("a label is only imposed without a word on a path that has ended", () => {
  assert.deepEqual(filesMatching(["vm"], /keep_to_label/), ["vm/runtime/pin.c", "vm/runtime/pin.h", "vm/runtime/text/guess.c"]);
});

test("no native takes the silent pin of Muli.label, or reads a string that may be symbolic", () => {
  assert.deepEqual(filesMatching(["vm/natives"], /\b(pin_value|text_pin|string_utf8)\(/), []);
});
