// Each region of Arithmetic.muli is searched to its end, and returns the values in the comment above it.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { lines, muli } from "../support/muli.mjs";

const program = join(import.meta.dirname, "Arithmetic.muli");
const regions = [...readFileSync(program, "utf8").matchAll(/\/\/ ([\d ]+)\n +static int (\w+)/g)];
assert.ok(regions.length > 0);

for (const [, expected, region] of regions) {
  test(`${region} returns ${expected}`, async () => {
    const { status, stdout, stderr } = await muli(["search", "--solver-timeout", "60", "--region", region, program]);
    assert.equal(status, 0, stderr);
    const values = new Set(lines(stdout).map((line) => line.split(" ")[0]));
    assert.equal([...values].sort().join(" "), expected);
  });
}
