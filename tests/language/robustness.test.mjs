// @ts-check
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { CancellationTokenSource } from "vscode-jsonrpc/node.js";
import { Editor, project } from "../support/language-client.mjs";

const SPIN = "class Spin { static int spin() { boolean b free; while (true) {} } }";

/** @param {number} id */
function isRunning(id) {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${id}/stat`, "utf8"));
  } catch {
    return false;
  }
}

test("requests out of order, unknown or malformed each get their error", async () => {
  const editor = new Editor(project({}));
  await assert.rejects(editor.request("workspace/symbol", {}), { code: -32002 });
  await editor.request("initialize", { capabilities: {} });
  await assert.rejects(editor.request("initialize", {}), { code: -32600 });
  await assert.rejects(editor.request("no/such", {}), { code: -32601 });
  await assert.rejects(editor.connection.sendRequest("textDocument/hover"), { code: -32602 });
  await assert.rejects(editor.ask("foldingRange", "Closed.muli"), /is not open/);
  for (const method of ["didOpen", "didChange", "didClose"]) await editor.notify(`textDocument/${method}`, { textDocument: 1 });
  await editor.connection.sendRequest("shutdown");
  await assert.rejects(editor.request("workspace/symbol", {}), { code: -32600 });
  editor.process.stdin.end();
  assert.deepEqual(await editor.exited, [0, null]);
});

test("without a JDK the server says so and stays up, and a setting mends it", async () => {
  const editor = await Editor.start(project({ "A.muli": "class A {\n  int\n  x = true;\n}" }), { settings: { jdk: "/no/such/jdk" } });
  const diagnostics = editor.open("A.muli");
  assert.match((await editor.waitFor("window/showMessage")).message, /\/no\/such\/jdk/);
  assert.equal(await editor.ask("hover", "A.muli", "x ="), null);
  assert.equal((await editor.ask("foldingRange", "A.muli")).length, 1);
  await editor.notify("workspace/didChangeConfiguration", { settings: { muli: {} } });
  assert.match((await diagnostics)[0].message, /boolean cannot be converted to int/);
  await editor.stop();
});

test("a helper that dies or hangs is replaced, and a waiting request can be cancelled", async () => {
  const editor = await Editor.start(project({ "A.muli": "class A { int x; }" }));
  await editor.open("A.muli");
  process.kill(editor.children()[0], "SIGKILL");
  editor.edit("A.muli", "int x", "Missing x");
  assert.match((await editor.diagnostics("A.muli"))[0].message, /cannot find symbol/);

  await editor.notify("workspace/didChangeConfiguration", { settings: { muli: { compileTimeout: 2 } } });
  process.kill(editor.children()[0], "SIGSTOP");
  editor.edit("A.muli", "Missing x", "int x");
  const cancellation = new CancellationTokenSource();
  const waiting = editor.connection.sendRequest("textDocument/documentSymbol", { textDocument: { uri: editor.uri("A.muli") } }, cancellation.token);
  cancellation.cancel();
  await assert.rejects(waiting, { code: -32800 });
  assert.deepEqual(await editor.diagnostics("A.muli"), []);
  await editor.stop();
});

test("neither the helper nor a run outlives a server that is killed", async () => {
  const editor = await Editor.start(project({ "Spin.muli": SPIN }));
  await editor.open("Spin.muli");
  await editor.request("muli/run", { program: join(editor.folder, "Spin.muli"), region: "spin" });
  await editor.waitFor("muli/searchStarted");
  const children = editor.children();
  assert.equal(children.length, 2);
  editor.process.kill("SIGKILL");
  for (let tries = 0; tries < 600 && children.some(isRunning); tries++) await sleep(100);
  assert.deepEqual(children.filter(isRunning), []);
});

test("jars and source paths are seen, and a jar's processors and javac plug-ins never run", async () => {
  const folder = project({
    "app/App.muli": "@Deprecated class App { int sum = lib.Tool.ONE + shared.Other.TWO; }",
    "sources/shared/Other.java": "package shared; public class Other { public static int TWO = 2; }",
    "jar/META-INF/services/javax.annotation.processing.Processor": "lib.Tool",
    "jar/META-INF/services/com.sun.source.util.Plugin": "lib.Tool",
    ...Object.fromEntries(Array.from({ length: 32 }, (_, i) => [`app/Part${i}.java`, `class Part${i} {}`])),
  });
  const [trace, source] = [join(project({}), "ran"), join(project({ "Tool.java": "" }), "Tool.java")];
  const tool = `package lib;
    public class Tool extends javax.annotation.processing.AbstractProcessor implements com.sun.source.util.Plugin {
      public static int ONE = new java.io.File("${trace}").mkdir() ? 1 : 1;
      public boolean process(java.util.Set<? extends javax.lang.model.element.TypeElement> a, javax.annotation.processing.RoundEnvironment r) { return false; }
      public String getName() { return "tool"; }
      public boolean autoStart() { return true; }
      public void init(com.sun.source.util.JavacTask task, String... arguments) {}
    }`;
  writeFileSync(source, tool);
  const env = { ...process.env, LC_ALL: "C.UTF-8" };
  execFileSync("javac", ["-J-XX:TieredStopAtLevel=1", "-d", join(folder, "jar"), source], { env });
  execFileSync("jar", ["cf", join(folder, "tool.jar"), "-C", join(folder, "jar"), "."], { env });
  const settings = { classpath: ["tool.jar"], sourcePath: ["sources"] };
  const editor = await Editor.start(folder, { settings, capabilities: { window: { workDoneProgress: true } } });
  assert.deepEqual(await editor.open("app/App.muli"), []);
  await editor.waitFor("$/progress", ({ value }) => value.kind === "end");
  await editor.stop();
  assert.equal(existsSync(trace), false);
});

test("references and rename do not wait for files that lack the name, and work in hand can be cancelled", async () => {
  const others = Array.from({ length: 60 }, (_, i) => [`Other${i}.java`, `class Other${i} { int wrong = true; }`]);
  const files = { ...Object.fromEntries(others), "A.muli": "class A { int rare; Y far; }", "Y.java": "/** Late. */ class Y {}", "Z.java": "class Z { int copy = new A().rare; }" };
  const editor = await Editor.start(project(files));
  editor.write("A.muli", editor.text("A.muli"));
  const [references, rename, symbols, hover] = await Promise.all([
    editor.ask("references", "A.muli", "rare", { context: { includeDeclaration: true } }),
    editor.ask("rename", "A.muli", "rare", { newName: "scarce" }),
    editor.request("workspace/symbol", { query: "copy" }),
    editor.ask("hover", "A.muli", "Y far"),
  ]);
  assert.deepEqual([references.length, Object.keys(rename.changes).length, symbols.length], [2, 2, 1]);
  assert.match(hover.contents.value, /Late/);
  assert.ok(editor.received.length < others.length / 2, "each file that is indexed gets its diagnostics");

  const [helper] = editor.children();
  process.kill(helper, "SIGSTOP");
  const cancellation = new CancellationTokenSource();
  const at = { textDocument: { uri: editor.uri("A.muli") }, position: editor.position("A.muli", "rare"), newName: "scarce" };
  const pending = ["rename", "completion"].map((method) => editor.connection.sendRequest(`textDocument/${method}`, at, cancellation.token));
  cancellation.cancel();
  await Promise.all(pending.map((each) => assert.rejects(each, { code: -32800 })));
  process.kill(helper, "SIGCONT");
  assert.ok((await editor.ask("rename", "A.muli", "rare", { newName: "scarce" })).changes);
  await editor.stop();
});
