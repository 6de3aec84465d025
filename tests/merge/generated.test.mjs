// Random methods give the same outcome merged as they do on each input by itself. MERGE_SEEDS=100 tries more.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { folderWith, lines, output } from "../support/muli.mjs";
import { program } from "./generator.mjs";

const METHODS = 60;

for (let seed = 1; seed <= Number(process.env.MERGE_SEEDS ?? 2); seed++) {
  const flags = seed % 2 ? [] : ["--overflow", "exclude"];
  test(`merges of the methods from seed ${seed} agree with plain runs ${flags.join(" ")}`, async (context) => {
    const folder = folderWith(context, { "Generated.muli": program(seed, METHODS, flags.length === 0) });
    assert.deepEqual(lines(await output(["run", ...flags, join(folder, "Generated.muli")])), Array(METHODS).fill("agree"));
  });
}
