// @ts-check
import assert from "node:assert/strict";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { Editor, project } from "../support/language-client.mjs";

const folder = project({
  "shop/Main.muli": `package shop;

import de.wwu.muli.Muli;
import java.util.List;

/* The shop's
   front. */
public class Main {
    record Pair(int left, int right) {
        Pair { assert left <= right; }
    }

    static int total;

    static int pick(List<String> names) {
        /* 🙂 */ int größe free, other free; Box box = new Box(größe);
        Shape shape = box;
        total += new Pair(1, 2).left();
        if (größe > shape.area()) throw Muli.fail();
        return box.area() + other + names.size();
    }
}
`.replaceAll("\n", "\r\n"),
  "shop/any name.muli": `package shop;

/** Holds {@code side} squared. */
public class Box implements Shape {
    final int side;
    Box(int side) { this.side = side; }
    /** The <b>area</b> of it. */
    public int area() { return side * side; }
    public String toString() { return "box"; }
}
`,
  "shop/Shape.java": "package shop;\n\ninterface Shape { int area(); }\n",
  "shop/Broken.muli": "package shop;\nclass Broken { int = }\n",
  "elsewhere/Twin.muli": "package shop;\nclass Box { int area() { return 0; } }\n",
});
const [MAIN, BOX] = ["shop/Main.muli", "shop/any name.muli"];
const capabilities = {
  textDocument: {
    completion: { completionItem: { snippetSupport: true } },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
  },
};
const editor = await Editor.start(folder, { capabilities });
after(() => editor.stop());
const original = editor.text(MAIN);

/** @type {(name: string, list: {range: any}[]) => string[]} */
const slices = (name, list) => list.map(({ range }) => editor.slice(name, range));
/** @type {(marked: string) => Promise<string>} */
const hover = async (marked) => (await editor.ask("hover", MAIN, marked)).contents.value;

/** @type {(method: string, marked: string) => Promise<any>} Asks at the ‸ of a statement that is put into `pick`. */
function askInside(method, marked) {
  editor.write(MAIN, original.replace("total +=", `${marked.replace("‸", "")}\r\n        total +=`));
  return editor.ask(method, MAIN, `${marked}\r\n        total +=`);
}
/** @type {(marked: string) => Promise<any[]>} */
const completions = async (marked) => (await askInside("completion", marked))?.items ?? [];
/** @type {(marked: string) => Promise<string[]>} */
const labels = async (marked) => (await completions(marked)).map(({ label }) => label);

test("a project of several files compiles, whatever is broken beside it", async () => {
  assert.deepEqual(await editor.open(MAIN), []);
  await editor.diagnostics("shop/Broken.muli", (list) => list.length > 0);
});

test("errors stand at the user's own columns, after an emoji and two `free`s", async () => {
  editor.edit(MAIN, "new Box(größe)", "new Box(grösse)");
  assert.deepEqual(slices(MAIN, await editor.diagnostics(MAIN)), ["grösse"]);
  editor.edit(MAIN, "grösse)", "größe); var text free");
  const refused = await editor.diagnostics(MAIN);
  assert.deepEqual(slices(MAIN, refused), ["free"]);
  assert.match(refused[0].message, /needs a declared type/);
  editor.edit(MAIN, "var text free", "int late free int next");
  assert.doesNotMatch(JSON.stringify(await editor.diagnostics(MAIN, (list) => list.length > 0)), /freevar|newInt/);
  assert.deepEqual(await editor.open(MAIN, original), []);
});

test("a syntax error is shown although javac fails on the tree that it leaves", async () => {
  const text = "class Local { int count; Local(int count)\n record Pair<A>(A first, int... rest) {}\n switch (mode) { case FAST: int inCase = 1;";
  assert.match((await editor.open("shop/Half.muli", text))[0].message, /expected/);
  assert.deepEqual(await editor.open("shop/Half.muli", ""), []);
});

test("an unsaved change shows in the files that depend on it, until its buffer is closed", async () => {
  await editor.open(BOX);
  editor.edit(BOX, "Box(int side)", "Box(int side, int unused)");
  assert.match((await editor.diagnostics(MAIN, (list) => list.length > 0))[0].message, /constructor Box/);
  editor.buffers.delete(BOX);
  await editor.notify("textDocument/didClose", { textDocument: { uri: editor.uri(BOX) } });
  await editor.diagnostics(MAIN, (list) => list.length === 0);
});

test("files that come and go on disk count", async () => {
  const changed = () => editor.notify("workspace/didChangeWatchedFiles", { changes: [{ uri: editor.uri("shop/New.java"), type: 2 }] });
  editor.edit(MAIN, "static int total;", "static int total = New.START;");
  await editor.diagnostics(MAIN, (list) => list.length === 1);
  writeFileSync(join(folder, "shop/New.java"), "package shop; class New { static final int START = 1; }");
  await changed();
  await editor.diagnostics(MAIN, (list) => list.length === 0);
  rmSync(join(folder, "shop/New.java"));
  await changed();
  await editor.diagnostics(MAIN, (list) => list.length === 1);
  await editor.open(MAIN, original);
});

test("hover shows types and doc comments, also of Muli's own API", async () => {
  assert.match(await hover("box.‸area"), /int area\(\)[^]*shop\.Box[^]*The \*\*area\*\* of it/);
  assert.match(await hover("‸Box box"), /class Box[^]*Holds `side` squared/);
  assert.match(await hover("‸names.size"), /List<String> names/);
  assert.match(await hover("Muli.‸fail"), /static MuliFailException fail\(\)[^]*path/);
  assert.equal(await editor.ask("hover", MAIN, "ret‸urn"), null);
});

test("definition leads into other files and the API, also right after an edit", async () => {
  editor.edit(MAIN, "Shape shape", "\r\n\r\n  Shape shape");
  const { uri, range } = await editor.ask("definition", MAIN, "new ‸Box");
  assert.deepEqual([editor.nameOf(uri), range.start], [BOX, editor.position(BOX, "Box(int")]);
  assert.deepEqual((await editor.ask("definition", MAIN, ".‸left()")).range.start, editor.position(MAIN, "left, int"));
  assert.match((await editor.ask("definition", MAIN, "Muli.‸fail")).uri, /de\/wwu\/muli\/Muli\.java$/);
  await editor.open(MAIN, original);
});

test("references follow overriding, and highlights tell writes from reads", async () => {
  /** @type {{uri: string}[]} */
  const found = await editor.ask("references", MAIN, "shape.‸area", { context: { includeDeclaration: true } });
  assert.deepEqual(found.map(({ uri }) => editor.nameOf(uri)).sort(), [MAIN, MAIN, "shop/Shape.java", BOX]);
  /** @type {{kind: number, range: any}[]} */
  const highlights = await editor.ask("documentHighlight", MAIN, "größe free");
  assert.deepEqual(slices(MAIN, highlights), ["größe", "größe", "größe"]);
  assert.deepEqual(highlights.map(({ kind }) => kind), [3, 2, 2]);
});

test("rename reaches constructors and a record's accessors, and leaves another project's class alone", async () => {
  await editor.request("workspace/symbol", { query: "" });
  const { changes } = await editor.ask("rename", MAIN, "‸Box box", { newName: "Crate" });
  assert.deepEqual(Object.keys(changes).map(editor.nameOf).sort(), [MAIN, BOX]);
  for (const [uri, edits] of Object.entries(changes)) {
    assert.equal(editor.applied(editor.nameOf(uri), edits), editor.text(editor.nameOf(uri)).replaceAll("Box", "Crate"));
  }
  const component = await editor.ask("rename", MAIN, "int ‸left", { newName: "low" });
  assert.equal(editor.applied(MAIN, component.changes[editor.uri(MAIN)]), original.replaceAll("left", "low"));
});

test("rename refuses what would break the program or change its meaning", async () => {
  await assert.rejects(editor.ask("rename", MAIN, "other free", { newName: "class" }), /not a name/);
  await assert.rejects(editor.ask("rename", MAIN, "other free", { newName: "total" }), /Main.muli:18: int total would be used instead of static int total/);
  await assert.rejects(editor.ask("rename", MAIN, "int ‸total", { newName: "other" }), /would be used instead/);
  await assert.rejects(editor.ask("prepareRename", BOX, "toString"), /library/);
});

test("symbols and folds", async () => {
  /** @type {(symbol: any) => any} */
  const names = ({ name, children }) => (children.length > 0 ? { [name]: children.map(names) } : name);
  assert.deepEqual((await editor.ask("documentSymbol", MAIN)).map(names), [{ Main: [{ Pair: ["left", "right", "Pair"] }, "total", "pick"] }]);
  /** @type {{containerName: string}[]} */
  const symbols = await editor.request("workspace/symbol", { query: "area" });
  assert.deepEqual(symbols.map(({ containerName }) => containerName).sort(), ["shop.Box", "shop.Box", "shop.Shape"]);
  /** @type {any[]} */
  const folds = await editor.ask("foldingRange", MAIN);
  assert.deepEqual(folds.map(({ startLine, endLine, kind }) => `${startLine}-${endLine} ${kind ?? ""}`.trim()).sort(), ["14-19", "2-3 imports", "5-6 comment", "7-20", "8-9"]);
});

test("completion works in unfinished code", async () => {
  assert.deepEqual((await labels("box.‸")).slice(0, 3), ["side", "area", "toString"]);
  assert.ok((await completions("if (names.‸")).some(({ detail }) => /^String get\(int \w+\)$/.test(detail)));
  assert.ok((await labels("Muli.muli(() -> names.get(0).sub‸")).includes("substring"));
  assert.ok((await labels("Muli.muli(Main::‸")).includes("pick"));
  assert.ok((await labels("java.util.‸")).includes("HashMap"));
  assert.ok((await labels("try {} catch (Error | RuntimeException e) { e.‸ }")).includes("getCause"));
  const statics = await labels("Muli.‸");
  assert.ok(statics.includes("getAllSolutions") && !statics.includes("hashCode"));
  const scope = await labels("int sum = ‸");
  for (const name of ["größe", "names", "total", "pick", "new"]) assert.ok(scope.includes(name), name);
  assert.deepEqual(await labels("long amount f‸"), ["free"]);
  assert.deepEqual(await labels("// box.‸"), []);
  assert.match((await completions("reg‸")).find(({ label }) => label === "region").textEdit.newText, /free;/);
});

test("completion offers only what can stand there", async () => {
  const created = await labels("Object o = new Pa‸");
  assert.ok(created.includes("Pair") && !created.includes("names") && !created.includes("while"));
  assert.deepEqual(await labels("String s‸"), []);
  assert.deepEqual(await labels("double d = 1.‸"), []);
  assert.deepEqual(await labels("Main.‸"), ["Pair", "total", "pick", "class", "this"]);
  assert.deepEqual(await labels("Object o = int[].‸"), ["class"]);
  assert.ok((await labels("Muli.muli(Box::‸")).includes("new"));
  assert.ok((await labels("box.‸ names.clear();")).includes("area"));
  assert.ok((await labels("class Cube extends Box { int volume() { return s‸; } }")).includes("side"));
  editor.write("Outside.muli", "import static ja; class Outside { int own; static int all = o; shop. }");
  /** @type {(marked: string) => Promise<string[]>} */
  const outside = async (marked) => (await editor.ask("completion", "Outside.muli", marked)).items.map((/** @type {any} */ { label }) => label);
  assert.deepEqual((await outside("shop.‸")).sort(), ["Box", "Main"]);
  assert.ok((await outside("static ja‸")).includes("java"));
  assert.ok(!(await outside("= o‸")).includes("own"));
});

test("a completion is answered although the user has typed on", async () => {
  const pending = labels("box.a‸");
  editor.edit(MAIN, "box.a\r", "box.are\r");
  assert.ok((await pending).includes("area"));
});

test("a completed class brings its import", async () => {
  const item = (await completions("ArrayDe‸")).find(({ label }) => label === "ArrayDeque");
  assert.match(editor.applied(MAIN, item.additionalTextEdits), /Muli;\r\nimport java.util.ArrayDeque;\r\nimport java.util.List;/);
});

test("signature help finds the call and the argument", async () => {
  const help = await askInside("signatureHelp", "names.add(Math.max(1, 2), ‸");
  assert.match(help.signatures[help.activeSignature].label, /^void add\(int \w+, String \w+\)$/);
  assert.equal(help.activeParameter, 1);
  assert.equal((await askInside("signatureHelp", "new Box(‸);")).signatures[0].label, "Box(int side)");
});

test("signature help picks the overload by the arguments' types, and shows its comment", async () => {
  /** @type {(marked: string) => Promise<any>} */
  const active = async (marked) => {
    const { signatures, activeSignature } = await askInside("signatureHelp", marked);
    return signatures[activeSignature];
  };
  assert.match((await active('System.out.println("a, b‸");')).label, /println\(String/);
  assert.match((await active("Math.max(1L, ‸")).label, /max\(long/);
  assert.equal((await active("names.add(new java.util.HashMap<String, Box>().toString()‸")).activeParameter, 0);
  assert.match((await active("List.of(new int[] {1, 2, ‸")).label, /of\(E /);
  assert.equal((await active("class Cube extends Box { Cube() { super(‸); } }")).label, "Box(int side)");
  assert.match((await active("box.area(‸")).documentation.value, /The \*\*area\*\* of it/);
  assert.match((await active("throw Muli.fail(‸")).documentation.value, /path/);
});

/** @type {(name: string, text: string, title: RegExp) => Promise<void>} The file's one diagnostic has a fix that mends it. */
async function assertFixes(name, text, title) {
  const diagnostics = await editor.open(name, text);
  assert.equal(diagnostics.length, 1, JSON.stringify(diagnostics));
  const [action] = await editor.ask("codeAction", name, undefined, { range: diagnostics[0].range, context: { diagnostics } });
  assert.match(action.title, title);
  assert.deepEqual(await editor.open(name, editor.applied(name, action.edit.changes[editor.uri(name)])), []);
}

test("quick fixes add an import, and move calls of 2019 to the current API", async () => {
  await assertFixes("Unsaved.muli", "class Unsaved { BitSet bits; }", /Import java.util.BitSet/);
  const old = `import de.wwu.muli.*; import de.wwu.muli.solution.*; import java.util.List; import java.util.stream.Stream;
    class Old {
      static int one() { return 1; }
      List<Solution<Object>> all = Muli.getAllSolutions(Old::one);
      Stream<Solution<Object>> lazy = Muli.muli(() -> one()).limit(1);
    }`;
  await assertFixes("Old.muli", old, /current API/);
});
