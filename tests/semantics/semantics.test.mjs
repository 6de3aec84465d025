// Each program says what it prints: `// expect: LINE` for standard output, `// warns: TEXT` for the warnings, each on the
// line that it names, and `// flags: ...` for the command line. It runs on every JDK, with both solvers.
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { jdks, lines, muli } from "../support/muli.mjs";

const folder = join(import.meta.dirname, "programs");
const marked = (text, word) =>
  text.split("\n").flatMap((line, index) => new RegExp(`// ${word}: (.*)`).exec(line)?.slice(1).map((rest) => ({ rest, line: index + 1 })) ?? []);

const setups = [...jdks().map(({ home }) => ["--jdk", home]), ["--solver", "z3"]];
for (const name of readdirSync(folder)) {
  const text = readFileSync(join(folder, name), "utf8");
  for (const setup of setups) {
    test(`${name} with ${setup.join(" ")}`, async () => {
      const flags = marked(text, "flags").flatMap(({ rest }) => rest.split(" "));
      const { status, stdout, stderr } = await muli(["run", ...setup, ...flags, join(folder, name)]);
      const warnings = marked(text, "warns");
      assert.equal(lines(stderr).length, warnings.length, stderr);
      warnings.forEach(({ rest, line }, index) => assert.match(lines(stderr)[index], new RegExp(`${name}:${line}: warning: .*${rest}`)));
      assert.deepEqual(lines(stdout), marked(text, "expect").map(({ rest }) => rest));
      assert.equal(status, 0);
    });
  }
}
