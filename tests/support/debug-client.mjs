// @ts-check
// Microsoft's DAP test client, with a log of all traffic, waiting that cannot miss an event, and short forms.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { DebugClient } from "@vscode/debugadapter-testsupport";
import { recordsOf, rowsOf } from "./compact.mjs";
import { conformSession } from "./schema.mjs";

const executable = resolve(process.env.MULI ?? resolve(import.meta.dirname, "../../build/muli"));
const PATIENCE_MS = Number(process.env.MULI_TEST_PATIENCE_MS ?? 120_000);

/**
 * @typedef {object} Setup
 * @property {object} [initialize] Replaces members of the arguments of `initialize`.
 * @property {object[]} [breakpoints] Source breakpoints in the program's file.
 * @property {string[]} [functions] Names for function breakpoints.
 * @property {(string | {filterId: string, condition: string})[]} [filters] Exception filters; none if left out.
 * @property {import("node:child_process").SpawnOptions} [spawn]
 */

/**
 * The line and column, from 1, at which a text first stands in a file.
 * @param {string} file
 * @param {string} text
 */
export function positionOf(file, text) {
  const lines = readFileSync(file, "utf8").split(/\r\n|\r|\n/);
  const index = lines.findIndex((line) => line.includes(text));
  assert.ok(index >= 0, `${file} lacks ${text}`);
  return { line: index + 1, column: lines[index].indexOf(text) + 1 };
}

export class Session extends DebugClient {
  /** Everything that the adapter sent, in order. @type {any[]} */
  messages = [];
  /** Every request that it was sent. @type {any[]} */
  requests = [];
  /** What `launch` was told about the source breakpoints. @type {any[]} */
  breakpoints = [];
  stderr = "";
  /** How many of `messages` the calls of `next` have passed. */
  #seen = 0;
  #isOver = false;
  /** @type {(() => void)[]} */
  #waiting = [];

  /** @param {import("node:child_process").SpawnOptions} [options] */
  constructor(options = {}) {
    super(executable, "dap", "muli");
    this.process = spawn(executable, ["dap"], { ...options, stdio: "pipe" });
    this.process.stderr.on("data", (data) => (this.stderr += data));
    this.process.stdin.on("error", () => {});
    /** The exit status, or the name of the signal. @type {Promise<number | string>} */
    this.closed = once(this.process, "close").then(([status, signal]) => {
      this.#isOver = true;
      this.#wake();
      return status ?? signal;
    });
    this.connect(this.process.stdout, this.process.stdin);
    const self = /** @type {any} */ (this);
    // The base class copies all that it has for each chunk, which is quadratic in the size of a message.
    const handleData = self.handleData.bind(this);
    /** @type {Buffer[]} */
    let chunks = [];
    let waiting = 0;
    self.handleData = (/** @type {Buffer} */ chunk) => {
      chunks.push(chunk);
      waiting += chunk.length;
      if (self.rawData.length + waiting < self.contentLength) return;
      const data = Buffer.concat(chunks);
      [chunks, waiting] = [[], 0];
      handleData(data);
    };
    const dispatch = self.dispatch.bind(this);
    self.dispatch = (/** @type {string} */ text) => {
      const message = JSON.parse(text);
      this.messages.push(message);
      // All that the base class does with an event, without parsing it again.
      if (message.event) this.emit(message.event, message);
      else if (message.type === "response") dispatch(text);
      this.#wake();
    };
  }

  /**
   * Starts an adapter that is closed when the test ends, and initializes it.
   * @param {{after(hook: () => unknown): void}} test
   * @param {Setup} [setup]
   */
  static async open(test, setup = {}) {
    const session = new Session(setup.spawn);
    test.after(() => session.close());
    await session.ask("initialize", { adapterID: "muli", supportsVariableType: true, ...setup.initialize });
    await session.next("initialized");
    return session;
  }

  /**
   * Opens a session and starts a program in it.
   * @param {{after(hook: () => unknown): void}} test
   * @param {{program?: string} & Record<string, unknown>} configuration
   * @param {Setup} [setup]
   */
  static async launch(test, configuration, setup = {}) {
    const session = await Session.open(test, setup);
    await session.ask("launch", configuration);
    if (setup.breakpoints) session.breakpoints = await session.breakAt(configuration.program, setup.breakpoints);
    if (setup.functions) {
      await session.ask("setFunctionBreakpoints", { breakpoints: setup.functions.map((name) => ({ name })) });
    }
    await session.filter(...(setup.filters ?? []));
    await session.ask("configurationDone");
    return session;
  }

  #wake() {
    for (const wake of this.#waiting.splice(0)) wake();
  }

  /**
   * The index of the first message from `start` on that passes a test, once it has come.
   * @param {(message: any) => boolean} matches
   * @param {number} start
   * @param {string} what
   */
  async #find(matches, start, what) {
    let isLate = false;
    const timer = setTimeout(() => ((isLate = true), this.#wake()), PATIENCE_MS);
    try {
      for (let index = start; ; index++) {
        while (index === this.messages.length) {
          if (this.#isOver) assert.fail(`the adapter ended (${await this.closed}) before ${what}: ${this.stderr}`);
          if (isLate) assert.fail(`no ${what} came; the last message was ${JSON.stringify(this.messages.at(-1))}`);
          await new Promise((wake) => this.#waiting.push(() => wake(undefined)));
        }
        if (matches(this.messages[index])) return index;
      }
    } finally {
      clearTimeout(timer);
    }
  }

  /**
   * Every request passes here, those of the base class too.
   * @param {any} command
   * @param {any} [args]
   * @returns {Promise<any>}
   */
  send(command, args) {
    this.requests.push({ seq: this.requests.length + 1, type: "request", command, arguments: args });
    return super.send(command, args);
  }

  /**
   * The whole response, whether it is a success or not.
   * @param {string} command
   * @param {object} [args]
   */
  async response(command, args) {
    const start = this.messages.length;
    this.send(command, args).catch(() => {});
    const seq = this.requests.length;
    return this.messages[await this.#find((each) => each.request_seq === seq, start, `answer to ${command}`)];
  }

  /**
   * The body of the response to a request that must succeed.
   * @param {string} command
   * @param {object} [args]
   */
  async ask(command, args) {
    const response = await this.response(command, args);
    assert.ok(response.success, `${command} failed: ${response.message}`);
    return response.body;
  }

  /**
   * The message of the response to a request that must fail.
   * @param {string} command
   * @param {object} [args]
   * @returns {Promise<string>}
   */
  async refusal(command, args) {
    const response = await this.response(command, args);
    assert.ok(!response.success, `${command} succeeded: ${JSON.stringify(response.body)}`);
    return response.message === "notStopped" ? response.body.error.format : response.message;
  }

  /**
   * The next event with one of these names, after the last one that was waited for.
   * @param {...string} names
   */
  async next(...names) {
    const index = await this.#find((each) => names.includes(each.event), this.#seen, names.join(" or "));
    this.#seen = index + 1;
    return this.messages[index];
  }

  /**
   * The adapter's first request with that command.
   * @param {string} command
   */
  async reverseRequest(command) {
    return this.messages[await this.#find((each) => each.type === "request" && each.command === command, 0, command)];
  }

  /**
   * @param {{seq: number, command: string}} request
   * @param {object} outcome
   */
  answer({ seq, command }, outcome) {
    const text = JSON.stringify({ seq: 1_000_000 + seq, type: "response", request_seq: seq, command, ...outcome });
    this.process.stdin.write(`Content-Length: ${Buffer.byteLength(text)}\r\n\r\n${text}`);
  }

  /** The body of the next `stopped` event, or null if the program ends first. */
  async stoppedOrEnded() {
    const { event, body } = await this.next("stopped", "terminated");
    return event === "stopped" ? body : null;
  }

  /** The body of the next `stopped` event. */
  async stopped() {
    const stop = await this.stoppedOrEnded();
    assert.ok(stop, `the program ended without a stop: ${this.output("stderr")}${this.output("console")}`);
    return stop;
  }

  /**
   * Sends `continue`, a step, `pause`, `muli/goto` or `muli/explore`, and gives the stop that follows.
   * @param {string} command
   * @param {object} [args]
   */
  async move(command, args) {
    await this.ask(command, { threadId: 1, ...args });
    return this.stopped();
  }

  /** Waits for the end, continuing from every stop that has not been waited for, and gives the exit status. */
  async ended() {
    while (await this.stoppedOrEnded()) await this.ask("continue", { threadId: 1 });
    return this.events("exited").at(-1).exitCode;
  }

  /** From a stop, continues to the end and gives the exit status. */
  async finish() {
    await this.ask("continue", { threadId: 1 });
    return this.ended();
  }

  /**
   * @param {string | undefined} path
   * @param {object[]} breakpoints
   * @returns {Promise<any[]>}
   */
  async breakAt(path, breakpoints) {
    return (await this.ask("setBreakpoints", { source: { path }, breakpoints })).breakpoints;
  }

  /**
   * @param {...(string | {filterId: string, condition: string})} filters
   * @returns {Promise<any[]>}
   */
  async filter(...filters) {
    const args = {
      filters: filters.filter((each) => typeof each === "string"),
      filterOptions: filters.filter((each) => typeof each !== "string"),
    };
    return (await this.ask("setExceptionBreakpoints", args)).breakpoints;
  }

  /** @returns {Promise<any[]>} */
  async frames() {
    return (await this.ask("stackTrace", { threadId: 1 })).stackFrames;
  }

  /** The top frame that has a source. */
  async frame() {
    return (await this.frames()).find((frame) => frame.source);
  }

  /**
   * @param {{variablesReference: number}} parent
   * @param {object} [page]
   * @returns {Promise<any[]>}
   */
  async children({ variablesReference }, page) {
    return (await this.ask("variables", { variablesReference, ...page })).variables;
  }

  /**
   * The variables of a scope of the top frame, by name.
   * @param {string} name
   * @returns {Promise<Record<string, any>>}
   */
  async scope(name) {
    const { scopes } = await this.ask("scopes", { frameId: (await this.frame()).id });
    const variables = await this.children(scopes.find((/** @type {any} */ scope) => scope.name === name));
    return Object.fromEntries(variables.map((variable) => [variable.name, variable]));
  }

  /**
   * What the debug console answers.
   * @param {string} expression
   * @returns {Promise<string>}
   */
  async evaluate(expression) {
    return (await this.ask("evaluate", { expression, context: "repl" })).result;
  }

  /**
   * The bodies of all events of one name so far.
   * @param {string} name
   */
  events(name) {
    return this.messages.filter((message) => message.event === name).map((message) => message.body);
  }

  /** @param {string} category */
  output(category = "stdout") {
    return this.events("output")
      .map((body) => (body.category === category ? body.output : ""))
      .join("");
  }

  /** The texts of the solutions so far. @returns {string[]} */
  solutions() {
    const batched = [...this.events("muli/solutions").map((batch) => batch.solutions), ...this.events("muli/solutionColumns").map(rowsOf)];
    return [...this.events("muli/solution"), ...batched.flat()].map((solution) => solution.text);
  }

  /** The nodes that were streamed, by id. @returns {Map<number, any>} */
  tree(search = 1) {
    const deltas = this.events("muli/searchTree").filter((delta) => delta.search === search);
    return new Map(deltas.flatMap(recordsOf).map((node) => [node.id, node]));
  }

  /** Disconnects unless the adapter has ended, and checks that it ends cleanly and answered each request once. */
  async close() {
    if (this.#isOver) return;
    try {
      await this.ask("disconnect");
      assert.equal(await this.closed, 0, this.stderr);
    } finally {
      this.process.kill("SIGKILL");
    }
    conformSession(this.messages, this.requests);
    const answered = this.messages.filter((each) => each.request_seq <= this.requests.length && each.request_seq > 0);
    assert.deepEqual(
      answered.map((response) => response.request_seq).sort((left, right) => left - right),
      this.requests.map((request) => request.seq),
    );
  }
}
