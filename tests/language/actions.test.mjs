// @ts-check
// Edits that the server offers, its lenses, and answers right after an edit; in a project with Maven's layout.
import assert from "node:assert/strict";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { Editor, project } from "../support/language-client.mjs";

const [MAIN, TEST] = ["src/main/java/p", "src/test/java/p"];
const folder = project({
  "pom.xml": "",
  "src/main/java/module-info.java": "module m { requires absent; exports p; }",
  [`${MAIN}/Sums.java`]: `package p;
    public class Sums {
      static int add(int a) { return a; } static long add(long a, int b) { return a + b; }
      int own(boolean b, String[] words) { return b ? 1 : 0; }
      static int pick() { int x free; return x; }
      static class Inner { Inner(int size) {} static int deep(char c) { return c; } }
      public static void main(String[] args) { new SumsTest(); }
    }`,
  [`${MAIN}/Signs.java`]: `package p; class Signs { static int sign(int a) { return a < 0 ? -1 : one(); } private static int one() { return 1; }
    static class Inner { static int twice(int a) { return 2 * a; } }
    private static class Hidden { static int two() { return 2; } } Object nameless = new Object() { int three() { return 3; } }; }`,
  [`${TEST}/SumsTest.java`]: "package p; class SumsTest { int sum = Sums.add(1); }",
});
const editor = await Editor.start(folder, { capabilities: { workspace: { workspaceEdit: { documentChanges: true } } } });
after(() => editor.stop());
/** @type {(muli: object) => Promise<void>} */
const configure = (muli) => editor.notify("workspace/didChangeConfiguration", { settings: { muli: { diagnosticsDelay: 0, ...muli } } });

test("main and test sources see each other, and a module's declaration has no errors", async () => {
  for (const name of [`${TEST}/SumsTest.java`, `${MAIN}/Sums.java`, "src/main/java/module-info.java"]) assert.deepEqual(await editor.open(name), []);
  assert.equal((await editor.ask("definition", `${TEST}/SumsTest.java`, "add")).uri, editor.uri(`${MAIN}/Sums.java`));
});

/** @type {(name: string) => Promise<any[]>} */
const lenses = async (name) => /** @type {any[]} */ (await editor.ask("codeLens", name)).map(({ command }) => [command.title, command.arguments[0].region]);

test("every method that can be a region has a lens that launches it", async () => {
  const explored = (await lenses(`${MAIN}/Sums.java`)).filter(([title]) => title === "Explore").map(([, region]) => region);
  assert.deepEqual(explored.sort(), ["p.Sums$Inner.<init>", "p.Sums$Inner.deep", "p.Sums.add(int)", "p.Sums.add(long,int)", "p.Sums.own"]);
  const { run } = await editor.request("muli/run", { program: join(folder, MAIN, "Sums.java"), region: "p.Sums.add(long,int)" });
  assert.deepEqual((await editor.waitFor("muli/solution", (params) => params.run === run)).bindings, { a: "0", b: "0" });
  assert.equal((await editor.ask("muli/regions", `${MAIN}/Sums.java`)).length, 2);
  assert.equal((await editor.ask("muli/regions", `${MAIN}/Sums.java`, undefined, { all: true })).length, 7);
});

test("tests are generated from a lens into src/test/java, with progress, unless that is cancelled", async () => {
  const [name, result] = [`${MAIN}/Signs.java`, join(folder, TEST, "SignsTest.java")];
  await editor.open(name);
  /** @type {any[]} */
  const all = await editor.ask("codeLens", name);
  const given = all.filter(({ command }) => command.command === "muli.generateTests").map(({ command }) => command.arguments[0]);
  assert.deepEqual(given.map(({ region }) => region).sort(), ["p.Signs$Inner.twice", "p.Signs.sign", undefined]);
  assert.ok(!(await lenses(`${TEST}/SumsTest.java`)).some(([title]) => title === "Generate tests"));

  editor.edit(name, "-1", "-2");
  await assert.rejects(editor.request("muli/generateTests", given[0]), /save Signs.java first/);
  editor.edit(name, "-2", "-1");
  const cancelled = editor.request("muli/generateTests", { ...given[0], workDoneToken: "first" });
  await editor.notify("window/workDoneProgress/cancel", { token: "first" });
  await assert.rejects(cancelled, { code: -32800 });
  await assert.rejects(editor.request("muli/generateTests", { ...given[0], region: "absent" }), /absent/);
  assert.equal(existsSync(result), false);

  const report = await editor.request("muli/generateTests", { ...given.at(-1), workDoneToken: "second" });
  assert.equal(report.file, result);
  assert.match(readFileSync(result, "utf8"), /Signs\.sign\(-1\)/);
  const kinds = editor.received.filter(({ params }) => params?.token === "second").map(({ params }) => params.value.kind);
  assert.deepEqual([kinds[0], kinds.at(-1)], ["begin", "end"]);

  await editor.request("workspace/executeCommand", { command: "muli.generateTests", arguments: given.filter(({ region }) => region?.endsWith("twice")) });
  await editor.waitFor("window/showMessage", ({ message }) => /^Tests written to /.test(message));
});

test("a constructor has lenses if a caller needs nothing else to use it", async () => {
  const name = `${MAIN}/Span.java`;
  writeFileSync(join(folder, name), `package p;
    record Span(int size) { Span { if (size < 0) throw new IllegalArgumentException(); } Span(String s) { this(1); } private Span() { this(0); }
      class Inner { Inner() {} } enum Unit { ONE; Unit() {} } abstract static class Base { Base() {} } }`);
  await editor.open(name);
  const regions = ["p.Span.<init>(int)", "p.Span.<init>(java.lang.String)"];
  assert.deepEqual((await lenses(name)).map(([, region]) => region), [...regions, ...regions, undefined]);
  const { file } = await editor.request("muli/generateTests", { program: join(folder, name), region: regions[0] });
  assert.match(readFileSync(file, "utf8"), /IllegalArgumentException.class, \(\) -> new Span\(-1\)/);
});

test("a file that does not compile has its lenses, and launching one says why", async () => {
  const [name, user] = [`${MAIN}/Lacking.java`, `${MAIN}/LackingUser.muli`];
  const text = `package p; import org.absent.Codes;
    abstract class Lacking { static int of(int a) { return Codes.of(a); } static int of(long a) { return 0; } abstract int none(); }`;
  writeFileSync(join(folder, name), text);
  assert.match((await editor.open(name))[0].message, /^package org.absent does not exist; .* classpath setting/);
  /** @type {(name: string) => Promise<string[]>} */
  const launching = async (name) => (await lenses(name)).filter(([title]) => /Explore|Run/.test(title)).map(String);
  assert.deepEqual(await launching(name), ["Explore,p.Lacking.of(int)", "Explore,p.Lacking.of(long)"]);
  editor.edit(name, "of(long", "by(long");
  assert.deepEqual(await launching(name), ["Explore,p.Lacking.of", "Explore,p.Lacking.by"]);
  assert.equal((await lenses(name)).filter(([title]) => title === "Generate tests").length, 3);

  const model = "static int pick() { int x free; return Lacking.of(x); } public static void main(String[] args) {}";
  await editor.open(user, `package p; class LackingUser { ${model} }`);
  assert.deepEqual(await launching(user), ["Run,p.LackingUser.pick", "Run,"]);
  const { run } = await editor.request("muli/run", { program: join(folder, user), region: "p.LackingUser.pick" });
  await editor.waitFor("muli/output", (params) => params.run === run && /Lacking.java:1:.*org.absent does not exist; .* classpath/.test(params.output));

  await editor.open(name, "package p; class Lacking { static int of(int a) { return a; } static void no() { throw de.wwu.muli.Muli.fail(); } }");
  assert.deepEqual((await lenses(name)).map(String), ["Explore,p.Lacking.of", "Explore,p.Lacking.no", "Generate tests,p.Lacking.of", "Generate tests,"]);
  editor.edit(name, "static int of(int a) { return a; }", "");
  editor.edit(name, "Muli.fail(); }", "Muli.fail(); } int added() { return true; }");
  assert.deepEqual(await launching(name), ["Explore,p.Lacking.no", "Explore,p.Lacking.added"]);
});

test("beside a Java extension, a Java file has lenses and nothing else", async () => {
  const name = `${MAIN}/Wrong.java`;
  assert.equal((await editor.open(name, "package p; class Wrong { int x = true; }")).length, 1);
  await configure({ javaFiles: "lenses" });
  await editor.waitFor("textDocument/publishDiagnostics", ({ uri, diagnostics }) => uri === editor.uri(name) && diagnostics.length === 0);
  editor.write(name, "package p; class Wrong { static int x(int y) { return y; } }");
  assert.deepEqual(await lenses(name), [["Explore", "p.Wrong.x"], ["Generate tests", "p.Wrong.x"], ["Generate tests", undefined]]);
  assert.equal(await editor.ask("hover", name, "y;"), null);
  assert.deepEqual(await editor.request("workspace/symbol", { query: "Sums" }), []);
  await configure({ exploreLens: false, testsLens: false });
  assert.deepEqual(await lenses(name), []);
  await configure({});
});

test("a search's lens stands on its statement, also if its lambda captures", async () => {
  const text = "package p;\nimport de.wwu.muli.Muli;\nclass Lens { public static void main(String[] a) { int h = 1;\n  Muli.getOneSolution(() -> h + h); } }";
  await editor.open(`${MAIN}/Lens.muli`, text);
  assert.equal(editor.slice(`${MAIN}/Lens.muli`, (await editor.ask("muli/regions", `${MAIN}/Lens.muli`))[1].range), "Muli.getOneSolution(() -> h + h);");
});

test("hover and definition know what has just been typed", async () => {
  const name = `${MAIN}/Fresh.muli`;
  await editor.open(name, "package p; class Fresh { static final int MOST = 1; int f() { int x = 1; return x; } }");
  /** @type {(marked: string) => Promise<string>} */
  const hover = async (marked) => (await editor.ask("hover", name, marked)).contents.value;
  assert.doesNotMatch(await hover("x;"), /free/);
  editor.edit(name, "x = 1", "x free");
  assert.match(await hover("x;"), /free variable/);
  editor.edit(name, "return x;", "int y = x + 1; return y;");
  assert.match(await hover("y;"), /depends on `x`/);
  editor.edit(name, "return y;", "int z free; return z + missing;");
  assert.deepEqual((await editor.ask("definition", name, "z +")).range.start, editor.position(name, "z free"));
  assert.match(await hover("z +"), /free variable/);
  editor.edit(name, "MOST = 1", "MOST = 2");
  assert.match(await hover("MOST"), /MOST = 2/);

  // An edit to a literal changes no name, so nothing waits for the helper.
  const [helper] = editor.children();
  process.kill(helper, "SIGSTOP");
  editor.edit(name, "x + 1", "x + 12");
  assert.match(await hover("y = x"), /depends on `x`/);
  assert.ok(await editor.ask("definition", name, "x + 12"));
  assert.deepEqual(editor.children(), [helper]);
  process.kill(helper, "SIGCONT");
});

test("a type that cannot be free is an error at its declaration, until it has a class", async () => {
  const name = `${MAIN}/Frees.muli`;
  await editor.open(name, `package p; import java.util.*;
    class Frees { interface Shape {} List<Shape> shapes free; Thread[] threads free; java.time.Month month free; Iterable<Object> any free; Map<String, int[]> fine free; }`);
  /** @type {(count: number) => Promise<string[]>} */
  const refused = async (count) =>
    (await editor.diagnostics(name, (list) => list.length === count)).map(({ range, message }) => `${editor.slice(name, range)}|${message}`);
  const [shapes, threads] = await refused(2);
  assert.match(shapes, /^shapes\|.*p.Frees.Shape cannot be free: it has no concrete class/);
  assert.match(threads, /^threads\|.*java.lang.Thread cannot be free: it is a library type/);
  editor.write(`${MAIN}/Fresh.muli`, "package p; class Fresh implements Frees.Shape {}");
  assert.deepEqual(await refused(1), [threads]);
  const { items } = await editor.ask("completion", name, "shapes ‸free");
  assert.deepEqual(items.map((/** @type {any} */ { label }) => label), ["free"]);
});

/** @type {(name: string, text: string, kind: string) => Promise<string>} The text after all actions of a kind. */
async function acted(name, text, kind) {
  await editor.open(name, text);
  const range = { start: { line: 0, character: 0 }, end: { line: 999, character: 0 } };
  /** @type {any[]} */
  const actions = await editor.ask("codeAction", name, undefined, { range, context: { diagnostics: [], only: [kind] } });
  const changes = actions.flatMap(({ edit }) => edit.documentChanges);
  for (const { textDocument } of changes) assert.equal(textDocument.version, editor.buffers.get(name)?.version);
  return editor.applied(name, changes.flatMap(({ edits }) => edits));
}

test("a guard becomes a call of require wherever that means the same", async () => {
  const same = undefined;
  const cases = [
    ["if (x < 0 || x >= 3) throw Muli.fail();", "Muli.require(() -> x >= 0 && x < 3);"],
    ["if (!(x <= y || y + 2 <= x)) { throw Muli.fail(); }", "Muli.require(() -> x <= y || y + 2 <= x);"],
    ["if (x == 1 && y > 2 || !b || (b ^ f(x))) Muli.fail();", "Muli.require(() -> (x != 1 || y <= 2) && b && (!(b ^ f(x))));"],
    ["if (d < 0 || f(x)) throw fail();", "Muli.require(() -> !(d < 0) && !f(x));"],
    ["if (n > x || row[n] == y) throw Muli.fail();", "int nNow2 = n;\n    var rowNow = row;\n    Muli.require(() -> nNow2 <= x && rowNow[nNow2] != y);"],
    ["for (int i = 0; i < 2; i++) if (x == i || y == i) throw Muli.fail();", "for (int i = 0; i < 2; i++) { int iNow = i; Muli.require(() -> x != iNow && y != iNow); }"],
    ["if (x < 0) throw Muli.fail();", same],
    ["if (x < 0 || n++ > 1) throw Muli.fail();", same],
    ["if (x < 0 || risky()) throw Muli.fail();", same],
    ["if (x < 0 || !(o instanceof String s)) throw Muli.fail();", same],
    ["if (x < 0 || b) throw Muli.fail(); else n = 1;", same],
    ["if (x < 0 || b) /* why */ throw Muli.fail();", same],
  ];
  /** @type {(statements: (string | undefined)[]) => string} */
  const source = (statements) => `package p; import de.wwu.muli.Muli; import static de.wwu.muli.Muli.fail;
class Guards { int nNow; boolean f(int v) { return v > 0; } boolean risky() throws Exception { return true; }
  void g(int n, int[] row, double d, boolean b, Object o) throws Exception { int x free, y free; row = null;
    ${statements.join("\n    ")}
} }`;
  const result = await acted(`${MAIN}/Guards.muli`, source(cases.map(([before]) => before)), "refactor");
  assert.equal(result, source(cases.map(([before, expected]) => expected ?? before)));
  assert.deepEqual(await editor.open(`${MAIN}/Guards.muli`, result), []);
});

test("organising imports sorts them, drops the unused, and loses no comment", async () => {
  const body = "\n\n/** Like a {@link Random}. */ class Imports { List<File> all = asList(); Entry<Imports, Imports> one; int Set; int size = this.Set; }";
  const before = `package p;\n\nimport java.util.List; // often\nimport java.nio.*;\n// for the docs\nimport java.util.Random;
import static java.util.Arrays.asList; import java.util.Map.*;\nimport java.util.Deque; // gone\nimport java.util.List;\nimport java.io.*;${body}`;
  const expected = `package p;\n\nimport static java.util.Arrays.asList;\n\nimport java.io.*;\n// gone\nimport java.util.List; // often
import java.util.Map.*;\n// for the docs\nimport java.util.Random;${body}`;
  assert.equal(await acted(`${MAIN}/Imports.muli`, before, "source.organizeImports"), expected);
  assert.deepEqual(await editor.open(`${MAIN}/Imports.muli`, expected), []);
  assert.equal(await acted(`${MAIN}/Imports.muli`, "package p;\n\nimport java.util.Set;\n\nclass Imports {}", "source"), "package p;\n\nclass Imports {}");
  const unfinished = "package p;\nimport java.util.Set;\nimport java.io.\nclass Imports {}";
  assert.equal(await acted(`${MAIN}/Imports.muli`, unfinished, "source"), unfinished);
});

test("formatting changes only the layout", { skip: !editor.capabilities.documentFormattingProvider && "needs clang-format" }, async () => {
  const name = "loose/Messy.muli";
  editor.write(name, 'import b.B;\nimport a.A;\nnon-sealed class Messy{\nint x   free;\nString s="""\n  a  b\n  """;\nint f(){\nreturn x>>>1;}}\n');
  const options = { tabSize: 4, insertSpaces: true };
  const formatted = async (method = "formatting", more = {}) => editor.applied(name, await editor.ask(method, name, undefined, { options, ...more }));
  assert.equal(await formatted(), 'import b.B;\nimport a.A;\nnon-sealed class Messy {\n    int x free;\n    String s = """\n  a  b\n  """;\n    int f() {\n        return x >>> 1;\n    }\n}\n');
  const range = { start: editor.position(name, "int x"), end: editor.position(name, "free;‸") };
  assert.equal(await formatted("rangeFormatting", { range }), editor.text(name).replace("int x   free", "    int x free"));
  writeFileSync(join(folder, ".clang-format"), "BasedOnStyle: Google\nIndentWidth: 3\n");
  assert.match(await formatted(), /^import b.B;\nimport a.A;[^]*\n {3}int x free;/);
});
