// @ts-check
// `muli view`.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { folderWith, lines, muli, output } from "../support/muli.mjs";

const SOURCE = String.raw`public class Marks {
    record Loud(int id) {
        public String toString() { return "</script>&\"\\\n\033[2J"; }
    }

    static Object pick(int x) {
        if (x < 0) return new Loud(1);
        if (x < 0) return 2;
        throw de.wwu.muli.Muli.fail();
    }

    static int deep() {
        int x free;
        return x == 0 ? 0 : deep();
    }
}`;

/**
 * @param {import("node:test").TestContext} t
 * @param {string[]} options
 */
async function recorded(t, ...options) {
  const cwd = folderWith(t, { "Marks.muli": SOURCE });
  await muli(["search", "--events", "run.jsonl", ...options, "Marks.muli"], { cwd });
  const view = async (/** @type {string} */ name) => {
    const { status, stderr } = await muli(["view", "run.jsonl", "-o", name], { cwd });
    assert.equal(status, 0, stderr);
    return { stderr, text: readFileSync(join(cwd, name), "utf8") };
  };
  return { cwd, view, file: join(cwd, "run.jsonl") };
}

test("every format shows the tree, with the program's text made harmless", async (t) => {
  const { file, view } = await recorded(t, "--region", "pick");
  assert.deepEqual(lines(await output(["view", file])), [
    "search 1: Marks.pick, dfs",
    "#0 choice at Marks.muli:7",
    "├─ #1 x >= 0: choice at Marks.muli:8",
    "│  ├─ #3 x >= 0: fail at Marks.muli:9",
    "│  └─ #4 x < 0: fail (inconsistent)",
    String.raw`└─ #2 x < 0: value </script>&"\\n\u001b[2J`,
    "2 choices, 1 value, 2 fails; ended: exhausted",
  ]);
  const dot = (await view("tree.dot")).text;
  assert.ok(dot.includes('"1.1" -> "1.4" [label=" x < 0"]'));
  assert.ok(dot.includes(String.raw`label="</script>&amp;\"\\\\n\\u001b[2J"`));
  const svg = (await view("tree.svg")).text;
  assert.equal(svg.match(/<title>/g)?.length, 5);
  assert.ok(svg.includes("&lt;/script&gt;&amp;"));
  const page = /x-ndjson[^>]*>(.*?)<\/script>/s.exec((await view("tree.html")).text)?.[1] ?? "";
  const parsed = (/** @type {string} */ text) => text.trim().split("\n").map((line) => JSON.parse(line));
  assert.deepEqual(parsed(page), parsed(readFileSync(file, "utf8")));
});

test("a recording that is cut short shows what it has", async (t) => {
  const { file } = await recorded(t, "--region", "pick");
  writeFileSync(file, readFileSync(file).subarray(0, -20));
  const { status, stdout, stderr } = await muli(["view", "-"], { input: readFileSync(file, "utf8") });
  assert.equal(status, 0);
  assert.match(stderr, /cut short in line \d/);
  assert.match(stdout, /#2 x < 0: value.*\n.*not ended\n$/);
});

test("a deep tree keeps its lines short, and a picture says what it leaves out", async (t) => {
  const { view } = await recorded(t, "--region", "deep", "--max-depth", "20000");
  const text = lines((await view("tree.txt")).text);
  assert.ok(text.length > 40000 && text.slice(0, -1).every((line) => line.length < 200));
  assert.match((await view("tree.svg")).stderr, /leaves out the 350\d\d deepest nodes/);
});

test("what cannot be viewed is refused, and nothing is overwritten", async (t) => {
  const { cwd, view } = await recorded(t, "--region", "pick");
  const { text } = await view("tree.txt");
  /** @type {[string[], RegExp][]} */
  const cases = [
    [["missing.jsonl", "-o", "tree.txt"], /cannot read missing.jsonl/],
    [["Marks.muli", "-o", "tree.txt"], /holds no search/],
    [["tree.txt", "-o", "tree.txt"], /is the recording itself/],
    [["run.jsonl", "-o", "tree.png"], /does not tell the format/],
    [["run.jsonl", "-o", "nowhere/tree.svg"], /cannot write nowhere/],
  ];
  for (const [args, message] of cases) {
    const { status, stderr } = await muli(["view", ...args], { cwd });
    assert.equal(status, 2);
    assert.match(stderr, message);
  }
  assert.equal(readFileSync(join(cwd, "tree.txt"), "utf8"), text);
});

const released = join(import.meta.dirname, "released");

test("a recording reads the same however it was saved", async (t) => {
  const text = readFileSync(join(released, "run.jsonl"), "utf8");
  const wide = (/** @type {string} */ each) => Buffer.from(each, "utf16le");
  const forms = {
    mark: `\ufeff${text}`,
    returns: text.replaceAll("\n", "\r"),
    blanks: text.replaceAll("\n", "\r\n \r\n"),
    joined: text.replaceAll("\n", "\n\ufeff"),
    little: wide(`\ufeff${text.replaceAll("\n", "\r\n")}`),
    big: wide(`\ufeff${text}`).swap16(),
    littleUnmarked: wide(text),
    bigUnmarked: wide(text).swap16(),
    widest: Buffer.from(Uint32Array.from([...`\ufeff${text}`], (letter) => letter.codePointAt(0) ?? 0).buffer),
  };
  const cwd = folderWith(t, forms);
  const expected = { status: 0, stdout: readFileSync(join(released, "run.txt"), "utf8"), stderr: "" };
  for (const name of Object.keys(forms)) assert.deepEqual(await muli(["view", name], { cwd }), expected, name);
  await output(["view", "big", "-o", "big.html"], { cwd });
  assert.ok(readFileSync(join(cwd, "big.html"), "utf8").includes(text.replaceAll("<", "\\u003c")));
});

test("lost letters and unknown kinds get a warning", async (t) => {
  const text = readFileSync(join(released, "run.jsonl"), "utf8").replaceAll("🎲", "");
  const cwd = folderWith(t, { legacy: Buffer.from(text, "latin1"), later: text.replace('"kind":"fail"', '"kind":"nap"') });
  const legacy = await muli(["view", "legacy"], { cwd });
  assert.match(legacy.stdout, /#14 eyes == 2: value "gr\ufffd+e 2/);
  assert.match(legacy.stderr, /not in UTF-8 or UTF-16, so letters are lost from line \d+/);
  assert.match((await muli(["view", "later"], { cwd })).stderr, /unknown kind show as unevaluated: 1/);
});

test("--tree prints what a view of the recording does", async (t) => {
  const file = join(folderWith(t), "run.jsonl");
  const printed = await output(["search", "--tree", "--count", "--events", file, "--region", "game", join(released, "Archive.muli")]);
  assert.equal(printed, `${await output(["view", file])}3\n`);
});

test("past the stream limit a view does not call a node unevaluated", async (t) => {
  const { file } = await recorded(t, "--region", "pick", "--stream-limit", "3");
  assert.match(await output(["view", file]), /#1 x >= 0: not recorded\n.*#2 x < 0: not recorded/);
  for (const picture of [`${file}.dot`, `${file}.svg`]) {
    await output(["view", file, "-o", picture]);
    assert.match(readFileSync(picture, "utf8"), /#2 x (<|&lt;) 0: not recorded/);
  }
});
