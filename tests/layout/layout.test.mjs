// The folders include each other only as docs/architecture.md says.
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { root } from "../support/muli.mjs";

const order = [...readFileSync(join(root, "docs/architecture.md"), "utf8").matchAll(/^\| `([a-z/-]+\/)` \|/gm)].map((row) => row[1]);
const level = (path) => order.indexOf(order.filter((folder) => path.startsWith(folder)).sort().at(-1));
const filesIn = (top) => readdirSync(join(root, top), { recursive: true }).filter((name) => /\.[ch]$/.test(name)).map((name) => `${top}/${name}`);
const includes = (file) => [...readFileSync(join(root, file), "utf8").matchAll(/^#include [<"](.*)[>"]/gm)].map((line) => line[1]);

test("includes point down the table of folders", () => {
  const files = ["base", "vm", "protocol", "lsp"].flatMap(filesIn).filter((file) => file !== "lsp/main.c");
  assert.ok(files.length > 100);
  for (const file of files) {
    assert.ok(level(file) >= 0, `${file} is in no folder of the table`);
    for (const header of includes(file).filter((each) => level(each) >= 0)) assert.ok(level(header) >= level(file), `${file} includes ${header}`);
  }
});

test("only the public headers lead into the VM", () => {
  for (const file of ["protocol", "lsp", "include"].flatMap(filesIn)) {
    assert.deepEqual(includes(file).filter((header) => /^(vm\/|gc|z3)/.test(header)), [], file);
  }
});

test("the VM knows neither JSON nor libuv", () => {
  for (const file of ["base", "vm", "include"].flatMap(filesIn)) {
    assert.deepEqual(includes(file).filter((header) => /^(jansson|uv)\.h/.test(header)), [], file);
  }
});

test("the algorithm knows none of its extensions", () => {
  const core = filesIn("vm/search").filter((file) => !/^vm\/search\/(debugging|divide|program)\//.test(file));
  assert.ok(core.includes("vm/search/algorithm.c"));
  for (const file of core) assert.deepEqual(includes(file).filter((header) => /^vm\/search\/(debugging|divide|program)\//.test(header)), [], file);
});
