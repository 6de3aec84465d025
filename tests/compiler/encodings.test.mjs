// Sources in code pages that cannot be told from Windows-1252 by their bytes alone.
import assert from "node:assert/strict";
import { test } from "node:test";
import { folderWith, muli } from "../support/muli.mjs";

const saying = (name, bytes) =>
  Buffer.from(`class ${name} {\n  public static void main(String[] a) { "${bytes}".chars().forEach(c -> System.out.printf("%x ", c)); }\n}\n`, "latin1");

test("a guess that looks wrong gets a warning at its place, and Western text gets none", async (t) => {
  const files = {
    "Russian.muli": saying("Russian", "\xEC\xE8\xF0"),
    "Chinese.muli": saying("Chinese", "\xD6\xD0"),
    "Polish.muli": saying("Polish", "by\xB3o"),
    "Western.muli": saying("Western", "Gr\xF6\xDFe, a\xE7\xE3o, p\xE4\xE4, \xA35, m\xB3, l\x92\xE9t\xE9 \x97\x97\x97"),
  };
  const { status, stderr } = await muli(["compile", "-d", "out", ...Object.keys(files)], { cwd: folderWith(t, files) });
  assert.deepEqual(stderr.match(/^\S+(?= warning: .*--encoding)/gm), ["Russian.muli:2:42:", "Chinese.muli:2:42:", "Polish.muli:2:44:"]);
  assert.equal(status, 0);
});

test("--encoding reads a file, is part of the cache's key, and says what does not fit", async (t) => {
  const cwd = folderWith(t, { "Text.muli": saying("Text", "\xD6\xD0\\n") });
  const run = (encoding) => muli(["run", "--encoding", encoding, "Text.muli"], { cwd });
  assert.deepEqual(await run("GBK"), { status: 0, stdout: "4e2d a ", stderr: "" });
  assert.deepEqual(await run("Shift_JIS"), { status: 0, stdout: "ff96 ff90 a ", stderr: "" });
  assert.match((await run("UTF-8")).stderr, /^Text.muli:2:42: error: the byte 0xD6 means nothing here in the encoding UTF-8/);
  assert.match((await run("klingon")).stderr, /there is no encoding "klingon"/);
});
