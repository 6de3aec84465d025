// @ts-check
// What LSP asks of a server towards a client that announces little, changes its folders, or goes away.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { ResponseError } from "vscode-jsonrpc/node.js";
import { Editor, project } from "../support/language-client.mjs";
import { muli } from "../support/muli.mjs";

const folder = project({
  "one/Old.muli": "record Old(int size) { enum Side { LEFT } /** A <b>relic</b>. */ @Deprecated void relic() { this.relic(); } }",
  "two/Other.muli": "class Other {}",
  "many/First.muli": "class First {}",
  ...Object.fromEntries(Array.from({ length: 32 }, (_, i) => [`many/Part${i}.java`, `class Part${i} {}`])),
});
const editor = new Editor(folder);
editor.connection.onRequest("window/workDoneProgress/create", (params) => {
  editor.received.push({ method: "window/workDoneProgress/create", params });
  return new ResponseError(-32803, "no");
});
const capabilities = { window: { workDoneProgress: true }, workspace: { applyEdit: true } };
const handshake = { rootPath: join(folder, "one"), capabilities, initializationOptions: { diagnosticsDelay: 0 } };
editor.capabilities = (await editor.request("initialize", handshake)).capabilities;
after(() => editor.stop());
/** @type {(query: string) => Promise<any[]>} */
const symbols = (query) => editor.request("workspace/symbol", { query });

test("rootPath names the folder, and kinds, tags and Markdown are those of the first LSP", async () => {
  assert.deepEqual((await symbols("")).map(({ name, kind }) => `${name} ${kind}`).sort(), ["LEFT 14", "Old 5", "Side 10", "relic 6", "size 8"]);
  await editor.open("one/Old.muli");
  assert.deepEqual((await editor.ask("hover", "one/Old.muli", "relic()")).contents, { kind: "plaintext", value: "void relic()\n\nin Old\n\nA relic. " });
  /** @type {{items: any[]}} */
  const { items } = await editor.ask("completion", "one/Old.muli", "{ ‸this");
  assert.deepEqual(items.filter(({ kind, tags, deprecated }) => kind > 18 || tags || deprecated), []);
  assert.ok(items.some(({ label }) => label === "relic"));
  assert.equal(editor.capabilities.renameProvider, true);
});

test("a quick fix is a command, which refuses once the text has changed", async () => {
  const diagnostics = await editor.open("one/Bits.muli", "class Bits { BitSet bits; }");
  const [command] = await editor.ask("codeAction", "one/Bits.muli", undefined, { range: diagnostics[0].range, context: { diagnostics } });
  assert.ok(editor.capabilities.executeCommandProvider.commands.includes(command.command));
  await editor.request("workspace/executeCommand", command);
  const { edit } = await editor.waitFor("workspace/applyEdit");
  assert.deepEqual(await editor.open("one/Bits.muli", editor.applied("one/Bits.muli", edit.changes[editor.uri("one/Bits.muli")])), []);
  await assert.rejects(editor.request("workspace/executeCommand", command), { code: -32801 });
});

test("a removed folder takes its symbols along, and brings them back", async () => {
  const two = [{ uri: editor.uri("two"), name: "two" }];
  /** @type {(added: object[], removed: object[]) => Promise<number>} */
  const change = async (added, removed) => {
    await editor.notify("workspace/didChangeWorkspaceFolders", { event: { added, removed } });
    await editor.notify("textDocument/didSave", { textDocument: { uri: editor.uri("one/Old.muli") } });
    return (await symbols("Other")).length;
  };
  assert.deepEqual([await change(two, []), await change([], two), await change(two, [])], [1, 0, 1]);
  assert.equal((await symbols("relic")).length, 1);
});

test("a file that is also open through a link has a buffer and diagnostics under each name", async () => {
  const [real, link] = ["one/Real.muli", "two/Link.muli"];
  writeFileSync(join(folder, real), "class Real { int x = true; }");
  symlinkSync(join(folder, real), join(folder, link));
  assert.equal((await editor.open(real)).length, 1);
  assert.equal((await editor.open(link)).length, 1);
  assert.deepEqual(await editor.open(link, "class Real {}"), []);
  await editor.notify("textDocument/didClose", { textDocument: { uri: editor.uri(link) } });
  editor.edit(real, "true", "true, y = false");
  assert.equal((await editor.diagnostics(real)).length, 2);
});

test("no progress goes to a token that was refused", async () => {
  await editor.open("many/First.muli");
  await symbols("Part");
  const methods = editor.received.map(({ method }) => method);
  assert.ok(methods.includes("window/workDoneProgress/create"));
  assert.ok(!methods.includes("$/progress"));
});

test("a file on disk in another encoding gets a warning, and the setting reads it", async () => {
  const name = "one/Russian.muli";
  writeFileSync(join(folder, name), Buffer.from("class Russian { int \xEC\xE8\xF0; }", "latin1"));
  await editor.notify("workspace/didChangeWatchedFiles", { changes: [{ uri: editor.uri(name), type: 1 }] });
  assert.match((await editor.diagnostics(name))[0].message, /looks wrong as Windows-1252/);
  await editor.notify("workspace/didChangeConfiguration", { settings: { muli: { encoding: "CP1251" } } });
  assert.equal((await symbols("мир")).length, 1);
  assert.deepEqual(await editor.diagnostics(name), []);
});

test("the server ends when the process that started it has", async () => {
  const parent = spawn("sleep", ["600"]);
  const orphan = new Editor(folder);
  await orphan.request("initialize", { processId: parent.pid, capabilities: {} });
  parent.kill();
  assert.deepEqual(await orphan.exited, [1, null]);
});

test("JSON that is no request is an invalid request, and formatting needs a formatter", async () => {
  const bodies = ["[]", "42", '{"jsonrpc":"2.0","id":{},"method":"shutdown"}', "{", '{"id":1,"method":"initialize","params":{}}'];
  const input = bodies.map((body) => `Content-Length: ${body.length}\r\n\r\n${body}`).join("");
  const { stdout } = await muli(["lsp"], { input, env: { PATH: "/nowhere" } });
  assert.deepEqual([...stdout.matchAll(/"code":(-\d+)/g)].map((match) => Number(match[1])), [-32600, -32600, -32600, -32700]);
  assert.match(stdout, /hoverProvider/);
  assert.doesNotMatch(stdout, /FormattingProvider/);
});
