// From sources to classes: declarations, errors, files as people save them, and the cache.
import assert from "node:assert/strict";
import { readFileSync, readdirSync, symlinkSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { bodies, events, executable, folderWith, jdks, muli, output, start, succeed } from "../support/muli.mjs";

const PROGRAM = `import de.wwu.muli.Muli;
public class Größe {
\tstatic String maß() {
\t\tint höhe free, tiefe free;\tif (höhe != 2 || tiefe != 3) throw Muli.fail();
\t\treturn "€" + höhe * tiefe;
\t}
}
`;

const windows1252 = (text) => Buffer.from(text.replace("€", "\x80"), "latin1");
const savings = {
  "UTF-8": PROGRAM,
  "a byte-order mark": `\uFEFF${PROGRAM}`,
  "UTF-16LE": Buffer.from(`\uFEFF${PROGRAM}`, "utf16le"),
  "UTF-16BE": Buffer.from(`\uFEFF${PROGRAM}`, "utf16le").swap16(),
  "Windows-1252 and CRLF": windows1252(PROGRAM.replaceAll("\n", "\r\n")),
  "a stray byte in UTF-8": Buffer.concat([Buffer.from(PROGRAM), windows1252("// café")]),
  "Windows-1252 that is UTF-8 in places": windows1252(`${PROGRAM}// \x84Spaß\x93`),
  CR: PROGRAM.replaceAll("\n", "\r"),
};

for (const [name, content] of Object.entries(savings)) {
  test(`a file with ${name}, behind a link, in the C locale`, async (t) => {
    const folder = folderWith(t, { "mein Büro/übung 1.muli": content });
    symlinkSync(join(folder, "mein Büro"), join(folder, "link"));
    const all = await events(["search", "--region", "maß", "link/übung 1.muli"], { cwd: folder, env: { LC_ALL: "C" } });
    assert.deepEqual(bodies(all, "solution").map(({ text, bindings }) => [text, bindings]), [['"€6"', { höhe: "2", tiefe: "3" }]]);
    const { line, column, endColumn } = bodies(all, "searchTree")[0].nodes[0].location;
    assert.equal(PROGRAM.split("\n")[line - 1].slice(column - 1, endColumn - 1), "höhe != 2");
  });
}

test("errors point at the user's own text", async (t) => {
  const cwd = folderWith(t, { "Bad.muli": 'class Bad {\n  void f() { String s = "🎲"; int x free; int y = nothing; }\n  void g() { var name free; }\n  int[] all free, more[] free;\n}\n' });
  const { status, stderr } = await muli(["run", "Bad.muli"], { cwd });
  assert.match(stderr, /^Bad.muli:2:51: error: cannot find symbol\n {2}void f\(\) .*int x free; int y = nothing; }\n {49}\^/m);
  assert.deepEqual(stderr.match(/^Bad.muli:\d+:\d+(?=: error: .*needs a declared type)/gm), ["Bad.muli:3:23"]);
  assert.doesNotMatch(stderr, /newInt|newReference/);
  assert.equal(status, 2);
});

test("`free` is a keyword only in a declaration", async (t) => {
  const source = `import java.util.*;
class Places {
    static class free {}
    static long field free;
    static int sum(int a, Integer free, int[] more) { return a + free; }
    static int all() {
        int de = 1;
        Map<String, free> free = new HashMap<String, free>(), other = null;
        int known = de > 0 ? sum(1, 2, null) : 0, x free, y /* here */ free;
        for (char c free, d = 'd'; c != d; ) return -1;
        String text = """
            int z free; \\""" """;
        return x == known && y == x && field == 4 ? text.length() : -1;
    }
}`;
  const found = await output(["search", "--region", "all", "Places.muli"], { cwd: folderWith(t, { "Places.muli": source }) });
  assert.deepEqual(found.split("\n").filter((line) => line !== "-1"), ["15", ""]);
});

const PROJECT = {
  "src/app/Main.muli": "package app;\npublic class Main { public static void main(String[] a) { System.out.println(lib.Base.one() + Helper.two()); } }",
  "src/app/any name.muli": "package app;\npublic class Other {}\npublic class Helper { static int two() { return 2; } }",
  "src/app/Broken.muli": "package app;\nclass Broken { this is no Java",
  "src/app/Copy.muli": "package app;\npublic class Main {}",
  "src/lib/Base.java": "package lib;\npublic class Base { public static int one() { return 1; } }",
};

/** A project with a cache of its own, and a JDK whose `java` counts its starts and can be made to hang. */
function project(t) {
  const { home } = jdks()[0];
  const folder = folderWith(t, { ...PROJECT, starts: "", "jdk/release": readFileSync(join(home, "release")), "jdk/bin/.keep": "" });
  symlinkSync(join(home, "lib"), join(folder, "jdk/lib"));
  writeFileSync(join(folder, "jdk/bin/java"), `#!/bin/sh\necho $$ >>starts\n[ -z "$HANG" ] || exec sleep 600\nexec ${home}/bin/java "$@"\n`, { mode: 0o755 });
  const args = ["run", "--jdk", "jdk", "src/app/Main.muli"];
  const options = (env) => ({ cwd: folder, env: { XDG_CACHE_HOME: join(folder, "cache"), ...env } });
  const starts = () => readFileSync(join(folder, "starts"), "utf8").split("\n").slice(0, -1).map(Number);
  return { folder, starts, run: (env) => output(args, options(env)), begin: (env) => start(executable, args, options(env)) };
}

test("the cache", async (t) => {
  const { folder, starts, run } = project(t);
  const cached = () => readdirSync(join(folder, "cache/muli")).map((name) => join(folder, "cache/muli", name));
  await t.test("is shared by processes that start together", async () => {
    assert.deepEqual(await Promise.all([run(), run()]), ["3\n", "3\n"]);
    assert.ok(!cached().some((name) => name.endsWith(".part")));
  });
  await t.test("spares a second run the JVM", async () => {
    const before = starts().length;
    assert.equal(await run(), "3\n");
    assert.equal(starts().length, before);
  });
  await t.test("notices a change in another file", async () => {
    writeFileSync(join(folder, "src/lib/Base.java"), PROJECT["src/lib/Base.java"].replace("return 1", "return 5"));
    assert.equal(await run(), "7\n");
  });
  await t.test("survives damage", async () => {
    for (const name of cached().filter((each) => !each.endsWith(".json"))) truncateSync(name, 100);
    assert.equal(await run(), "7\n");
    for (const name of cached().filter((each) => each.endsWith(".json"))) writeFileSync(name, "[");
    assert.equal(await run(), "7\n");
  });
  await t.test("drops what was used longest ago when it is full", async () => {
    const old = join(folder, "cache/muli/old.jar");
    writeFileSync(old, "");
    truncateSync(old, 300 << 20);
    await succeed("touch", ["-d", "2001-01-01", old]);
    writeFileSync(join(folder, "src/lib/Base.java"), PROJECT["src/lib/Base.java"]);
    assert.equal(await run(), "3\n");
    assert.ok(!cached().includes(old));
  });
  await t.test("is not needed", async () => {
    assert.equal(await run({ XDG_CACHE_HOME: "/proc/nowhere" }), "3\n");
  });
});

test("the helper and the command end together", async (t) => {
  const { starts, begin } = project(t);
  const isAlive = (id) => {
    try {
      return !/\) Z /.test(readFileSync(`/proc/${id}/stat`, "utf8"));
    } catch {
      return false;
    }
  };
  const first = begin({ HANG: "1" });
  while (starts().length < 1) await setTimeout(20);
  process.kill(starts()[0], "SIGKILL");
  const { status, stderr } = await first.done;
  assert.match(stderr, /Java compiler .* was ended by signal 9/);
  assert.equal(status, 2);

  const second = begin({ HANG: "1" });
  while (starts().length < 2) await setTimeout(20);
  second.kill("SIGKILL");
  for (let tries = 0; isAlive(starts()[1]); tries++) await setTimeout(20, assert.ok(tries < 3000, "the helper lives on"));
});

test("a source past the size limit is refused", async (t) => {
  const folder = folderWith(t, { "Huge.muli": "" });
  truncateSync(join(folder, "Huge.muli"), 1 << 30);
  const { status, stderr } = await muli(["run", join(folder, "Huge.muli")]);
  assert.match(stderr, /larger than the limit of 16 MB/);
  assert.equal(status, 2);
});

test("a program with the older signatures gets one warning, on every run", async () => {
  for (let round = 0; round < 2; round++) {
    const { stderr } = await muli(["run", join(import.meta.dirname, "../acceptance/programs/Older.muli")]);
    assert.equal(stderr.match(/Older.muli:\d+:\d+: warning: .*before 2020/g).length, 1);
  }
});

const modern = jdks().find(({ release }) => release >= 25);
test("a .muli file may be a compact source file", { skip: !modern && "needs JDK 25" }, async (t) => {
  const source = "boolean heads free;\nint toss() { return heads ? 1 : 0; }\nvoid main() {}\n";
  const file = join(folderWith(t, { "Compact.muli": source }), "Compact.muli");
  const all = await events(["search", "--jdk", modern.home, "--region", "Compact.toss", file]);
  assert.deepEqual(bodies(all, "solution").map(({ text }) => text), ["0", "1"]);
  assert.equal(bodies(all, "searchStarted")[0].location.path, file);
});
