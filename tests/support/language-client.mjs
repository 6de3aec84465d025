// @ts-check
// Microsoft's LSP client library on `muli lsp`, in a project of its own, with short forms for tests and benchmarks.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-jsonrpc/node.js";
import { InitializeRequest, ShutdownRequest } from "vscode-languageserver-protocol";

/** @typedef {import("vscode-languageserver-protocol").Range} Range */
/** @typedef {import("vscode-languageserver-protocol").Diagnostic} Diagnostic */

const executable = resolve(process.env.MULI ?? resolve(import.meta.dirname, "../../build/muli"));
const PATIENCE_MS = 60_000;
const markdown = ["markdown"];
/** What every editor of today announces for documents. */
export const USUAL = {
  hover: { contentFormat: markdown },
  signatureHelp: { signatureInformation: { documentationFormat: markdown, activeParameterSupport: true } },
  codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix", "refactor", "source"] } } },
};

/**
 * Writes files into a new folder, whose name has a space and an umlaut, and which goes when the process ends.
 * @param {Record<string, string>} files
 */
export function project(files) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "muli prüfung ")));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

export class Editor {
  /** @type {{method: string, params: any}[]} Everything that the server sent unasked. */
  received = [];
  /** @type {Map<string, {text: string, version: number}>} */
  buffers = new Map();
  /** @type {Set<() => void>} */
  #waiters = new Set();
  /** @type {any} */
  capabilities;

  /** @param {string} folder */
  constructor(folder) {
    this.folder = folder;
    this.process = spawn(executable, ["lsp", "--stdio"], { stdio: ["pipe", "pipe", "inherit"] });
    this.exited = once(this.process, "exit");
    const { stdin, stdout } = this.process;
    this.connection = createMessageConnection(new StreamMessageReader(stdout), new StreamMessageWriter(stdin));
    /** @type {(method: string, params: any) => null} */
    const note = (method, params) => {
      this.received.push({ method, params });
      this.#waiters.forEach((wake) => wake());
      return null;
    };
    this.connection.onNotification(note);
    this.connection.onUnhandledProgress((params) => note("$/progress", params));
    this.connection.onRequest(note);
    this.connection.listen();
    void this.exited.then(() => this.connection.dispose());
  }

  /**
   * @param {string} folder
   * @param {{settings?: object, capabilities?: Record<string, object>}} options
   */
  static async start(folder, { settings = {}, capabilities = {} } = {}) {
    const editor = new Editor(folder);
    const initializationOptions = { diagnosticsDelay: 0, ...settings };
    const announced = { ...capabilities, textDocument: { ...USUAL, ...capabilities.textDocument } };
    const parameters = { processId: null, rootUri: editor.uri(""), capabilities: announced, initializationOptions };
    editor.capabilities = (await editor.request(InitializeRequest.method, parameters)).capabilities;
    await editor.notify("initialized", {});
    return editor;
  }

  async stop() {
    await this.connection.sendRequest(ShutdownRequest.method);
    await this.connection.sendNotification("exit");
    assert.deepEqual(await this.exited, [0, null]);
  }

  /** @type {(method: string, params: object) => Promise<any>} */
  request = (method, params) => this.connection.sendRequest(method, params);
  /** @type {(method: string, params: object) => Promise<void>} */
  notify = (method, params) => this.connection.sendNotification(method, params);
  /** @type {(name: string) => string} */
  uri = (name) => pathToFileURL(join(this.folder, name)).href;
  /** @type {(uri: string) => string} */
  nameOf = (uri) => decodeURIComponent(new URL(uri).pathname).slice(this.folder.length + 1);
  /** @type {(name: string) => string} */
  text = (name) => this.buffers.get(name)?.text ?? readFileSync(join(this.folder, name), "utf8");

  get #isUtf8() {
    return this.capabilities.positionEncoding === "utf-8";
  }

  /**
   * The parameters of the latest message of this method that fits, once there is one.
   * @param {string} method
   * @param {(params: any) => unknown} fits
   * @returns {Promise<any>}
   */
  waitFor(method, fits = () => true) {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(new Error(`no ${method} in ${JSON.stringify(this.received.slice(-5))}`)), PATIENCE_MS);
      const look = () => {
        const found = this.received.findLast((message) => message.method === method && fits(message.params));
        if (!found) return;
        clearTimeout(timer);
        this.#waiters.delete(look);
        resolve(found.params);
      };
      this.#waiters.add(look);
      look();
    });
  }

  /**
   * Opens a file, or replaces all its text, and returns its diagnostics.
   * @param {string} name
   */
  open(name, text = this.text(name)) {
    this.write(name, text);
    return this.diagnostics(name);
  }

  /** @type {(name: string, text: string) => void} The same without waiting. */
  write(name, text) {
    const version = (this.buffers.get(name)?.version ?? 0) + 1;
    const textDocument = { uri: this.uri(name), version };
    this.buffers.set(name, { text, version });
    if (version > 1) void this.notify("textDocument/didChange", { textDocument, contentChanges: [{ text }] });
    else void this.notify("textDocument/didOpen", { textDocument: { ...textDocument, languageId: "muli", text } });
  }

  /** @type {(name: string, old: string, text: string) => void} Replaces `old` by an incremental edit. */
  edit(name, old, text) {
    const range = { start: this.position(name, old), end: this.position(name, `${old}‸`) };
    const version = (this.buffers.get(name)?.version ?? 0) + 1;
    this.buffers.set(name, { text: this.text(name).replace(old, () => text), version });
    void this.notify("textDocument/didChange", { textDocument: { uri: this.uri(name), version }, contentChanges: [{ range, text }] });
  }

  /**
   * @param {string} name
   * @param {(diagnostics: Diagnostic[]) => unknown} fits
   * @returns {Promise<Diagnostic[]>}
   */
  async diagnostics(name, fits = () => true) {
    const method = "textDocument/publishDiagnostics";
    const latest = () => this.received.findLast((each) => each.method === method && this.nameOf(each.params.uri) === name)?.params;
    const version = this.buffers.get(name)?.version;
    return (await this.waitFor(method, (params) => params === latest() && params.version === version && fits(params.diagnostics))).diagnostics;
  }

  /** @type {(name: string, marked: string) => {line: number, character: number}} Where a piece of text starts, or the ‸ in it. */
  position(name, marked) {
    const start = this.text(name).indexOf(marked.replace("‸", ""));
    assert.ok(start >= 0, `${name} lacks ${marked}`);
    const lines = this.text(name).slice(0, start + Math.max(0, marked.indexOf("‸"))).split(/\r\n|\r|\n/);
    const last = lines[lines.length - 1];
    return { line: lines.length - 1, character: this.#isUtf8 ? Buffer.byteLength(last) : last.length };
  }

  /** @type {(name: string, position: Range["start"]) => number} */
  #offset(name, { line, character }) {
    const lines = this.text(name).split(/(?<=\n|\r(?!\n))/);
    const column = this.#isUtf8 ? Buffer.from(lines[line] ?? "").toString("utf8", 0, character).length : character;
    return lines.slice(0, line).join("").length + column;
  }

  /** @type {(name: string, range: Range) => string} */
  slice = (name, { start, end }) => this.text(name).slice(this.#offset(name, start), this.#offset(name, end));

  /** @type {(name: string, edits: {range: Range, newText: string}[]) => string} The text after these edits. */
  applied(name, edits) {
    const spans = edits.map(({ range, newText }) => ({ start: this.#offset(name, range.start), end: this.#offset(name, range.end), newText }));
    spans.sort((a, b) => a.start - b.start);
    return spans.reduceRight((text, { start, end, newText }) => text.slice(0, start) + newText + text.slice(end), this.text(name));
  }

  /** @type {(method: string, name: string, marked?: string, more?: object) => Promise<any>} */
  ask(method, name, marked, more = {}) {
    const position = marked === undefined ? {} : { position: this.position(name, marked) };
    const full = method.startsWith("muli/") ? method : `textDocument/${method}`;
    return this.request(full, { textDocument: { uri: this.uri(name) }, ...position, ...more });
  }

  /** The ids of the server's child processes. */
  children() {
    const { pid } = this.process;
    return readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").split(" ").filter(Boolean).map(Number);
  }
}
