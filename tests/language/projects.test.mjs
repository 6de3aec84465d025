// @ts-check
// A client without a workspace folder, which cannot show Markdown.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { Editor, USUAL, project } from "../support/language-client.mjs";

const editor = new Editor(
  project({
    "p/User.muli": `package p;
      class User { @Mark int use(Maker maker) { maker.take(() -> 1); for (String each : maker.all()) {} return maker.make().depth(); } }`,
    "p/Maker.java": "package p; interface Maker { void take(Task task); Many all(); Made make(); }",
    "p/Task.java": "package p; interface Task { int run(); }",
    "p/Many.java": "package p; interface Many extends Iterable<String> {}",
    "p/Made.java": "package p; interface Made extends Deep {}",
    "p/Deep.java": "package p; interface Deep { /** How <b>far</b> down. */ int depth(); }",
    "p/Mark.java": "package p; @interface Mark { int level() default 1; }",
    "p/package-info.java": "@Deprecated package p;",
    "module-info.java": "module m { exports p; }",
  }),
);
const handshake = { rootUri: null, capabilities: { textDocument: { ...USUAL, hover: { contentFormat: ["plaintext"] } } }, initializationOptions: { diagnosticsDelay: 0 } };
editor.capabilities = (await editor.request("initialize", handshake)).capabilities;
after(() => editor.stop());
const USER = "p/User.muli";
const everythingChecked = () => editor.request("workspace/symbol", { query: "" });

test("package-info.java and module-info.java bring no errors", async () => {
  await editor.open(USER);
  await everythingChecked();
  assert.deepEqual(editor.received.flatMap(({ params }) => params.diagnostics), []);
});

for (const [name, old, text] of [
  ["p/Task.java", "run()", "run(int times)"],
  ["p/Many.java", "String", "Integer"],
  ["p/Made.java", " extends Deep", ""],
  ["p/Mark.java", " default 1", ""],
]) {
  test(`a change in ${name} reaches a file that depends on it only indirectly`, async () => {
    const original = editor.text(name);
    for (const [changed, errors] of /** @type {[string, number][]} */ ([[original.replace(old, text), 1], [original, 0]])) {
      await editor.open(name, changed);
      await everythingChecked();
      assert.equal((await editor.diagnostics(USER)).length, errors);
    }
  });
}

test("another file's errors neither hide a class nor outlast their mending", async () => {
  const region = "static int pick() { int x free; return x > 0 ? 1 : 2; }";
  editor.write("q/Faulty.muli", "package q; class Faulty { int f() { return true; } }");
  editor.write("q/Holder.muli", `package q; class Holder { Faulty held; ${region} }`);
  editor.write("q/Heir.muli", `package q; class Heir extends Faulty { ${region} }`);
  await everythingChecked();
  assert.deepEqual(await editor.open("q/Third.muli", "package q; class Third { Holder holder; Heir heir; }"), []);
  assert.equal((await editor.ask("muli/choicePoints", "q/Holder.muli")).length, 1);
  await editor.open("q/Faulty.muli", "package q; class Faulty { int f() { return 1; } }");
  assert.equal((await editor.ask("muli/choicePoints", "q/Heir.muli")).length, 1);
});

test("a hover is plain text, with bounds, exceptions and an inherited comment", async () => {
  await editor.open("p/Pit.muli", "package p; class Pit implements Deep { public int depth() { return 1; } <T extends Deep> void dig(T t) throws Exception {} }");
  const { kind, value } = (await editor.ask("hover", "p/Pit.muli", "depth")).contents;
  assert.deepEqual([kind, value.trim()], ["plaintext", "int depth()\n\nin p.Pit\n\nHow far down."]);
  assert.match((await editor.ask("hover", "p/Pit.muli", "dig")).contents.value, /^<T extends Deep> void dig\(T t\) throws Exception/);
});

/** @type {(name: string, text: string, only?: string[]) => Promise<string[]>} The text after each fix for the first error. */
async function fixed(name, text, only) {
  const diagnostics = await editor.open(name, text);
  /** @type {any[]} */
  const actions = await editor.ask("codeAction", name, undefined, { range: diagnostics[0].range, context: { diagnostics, only } });
  return actions.map(({ edit }) => editor.applied(name, edit.changes[editor.uri(name)]));
}

test("an import is offered for the outer class of a nested one, and leaves a comment on its line", async () => {
  const text = "package p; // ours\nclass Table { Map.Entry<String, String> row; }";
  assert.deepEqual(await fixed("p/Table.muli", text), [text.replace("ours", "ours\n\nimport java.util.Map;")]);
  assert.deepEqual(await fixed("p/Table.muli", text, ["source.organizeImports"]), []);
});

test("a byte-order mark that the client sends along is no error, and stays in front", async () => {
  assert.deepEqual(await fixed("Marked.muli", "\uFEFFclass Marked { BitSet bits; }"), ["\uFEFFimport java.util.BitSet;\n\nclass Marked { BitSet bits; }"]);
});
