// A merge prunes ways by the bounds of the path, which must not take a requirement's words out of an explanation.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { muli } from "../support/muli.mjs";

test("a requirement is named as it was written, even where the bounds decide its tests", async () => {
  const { stdout } = await muli(["search", "--why", "--region", "impossible", join(import.meta.dirname, "Stepped.muli")]);
  assert.match(stdout, /x >= 6 .*\n +x < 3 \|\| y > 4 .*\n +y < 2 /);
});
