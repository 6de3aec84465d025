// @ts-check
// A session and what is around it: the editor's terminal, files that change, and how it ends.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { Session } from "../support/debug-client.mjs";
import { spin } from "./programs.mjs";

const program = join(import.meta.dirname, "Greeter.java");
const inTerminal = { program, console: "integratedTerminal" };
const initialize = { supportsRunInTerminalRequest: true };

/**
 * Launches with a child process's pipes as the terminal.
 * @param {import("node:test").TestContext} t
 */
async function launchInTerminal(t) {
  const session = await Session.open(t, { initialize });
  const launched = session.ask("launch", inTerminal);
  const request = await session.reverseRequest("runInTerminal");
  const [command, ...args] = request.arguments.args;
  const guest = spawn(command, args, { cwd: request.arguments.cwd });
  t.after(() => guest.kill("SIGKILL"));
  const screen = { out: "", error: "" };
  guest.stdout.on("data", (data) => (screen.out += data));
  guest.stderr.on("data", (data) => (screen.error += data));
  const [prompted, closed] = [once(guest.stdout, "data"), once(guest, "close")];
  session.answer(request, { success: true, body: { processId: guest.pid } });
  await launched;
  await session.filter();
  await session.ask("configurationDone");
  await prompted;
  return { session, guest, screen, closed };
}

test("a program reads from the terminal and writes there, can be paused meanwhile, and keeps it on a restart", async (t) => {
  const { session, guest, screen, closed } = await launchInTerminal(t);
  await session.move("pause");
  assert.equal((await session.frame()).line, 7);
  await session.ask("restart");
  guest.stdin.write("Zoë\n");
  assert.equal(await session.ended(), 0);
  assert.deepEqual(await closed, [0, null]);
  assert.deepEqual(screen, { out: "Name? Name? Hello, Zoë\n", error: "done\n" });
  assert.equal(session.output() + session.output("important"), "");
});

test("Ctrl-C in the terminal ends the program", async (t) => {
  const { session, guest } = await launchInTerminal(t);
  guest.kill("SIGINT");
  await session.ended();
  assert.match(session.output("console"), /ended from its terminal/);
});

test("without a terminal the launch says why", async (t) => {
  const session = await Session.open(t, { initialize });
  const refused = session.refusal("launch", inTerminal);
  session.answer(await session.reverseRequest("runInTerminal"), { success: false, message: "no shell" });
  assert.match(await refused, /could not open a terminal: no shell/);
  assert.match(await session.refusal("launch", { program, console: "tty" }), /no console "tty"/);
  const plain = await Session.launch(t, inTerminal);
  await plain.ended();
  assert.match(plain.output("console"), /opens no terminal/);
  assert.equal(plain.output(), "Name? Hello, null\n");
});

test("a breakpoint in a file that was edited after the launch says so, and binds after a restart", async (t) => {
  const folder = mkdtempSync(join(tmpdir(), "muli-edited-"));
  t.after(() => rmSync(folder, { recursive: true }));
  const [copy, text] = [join(folder, "Greeter.java"), readFileSync(program, "utf8")];
  writeFileSync(copy, text);
  const session = await Session.launch(t, { program: copy, stopOnEntry: true }, { breakpoints: [{ line: 8 }], filters: ["exit"] });
  await session.stopped();
  writeFileSync(copy, text);
  assert.ok((await session.breakAt(copy, [{ line: 8 }]))[0].verified, "saving the same text is no edit");
  writeFileSync(copy, `// one more line\n${text}`);
  const [moved] = await session.breakAt(copy, [{ line: 9 }]);
  assert.deepEqual([moved.verified, moved.line], [false, 9]);
  assert.match(moved.message, /edited after the launch/);
  assert.equal((await session.move("continue")).reason, "exit");
  await session.ask("restart", { arguments: { program: copy } });
  assert.equal((await session.stopped()).reason, "breakpoint");
  assert.equal((await session.frame()).line, 9);
});

test("a request that needs a stop is refused as notStopped", async (t) => {
  const session = await Session.launch(t, spin);
  await session.next("muli/searchStarted");
  for (const [command, args] of Object.entries({ stackTrace: { threadId: 1 }, evaluate: { expression: ":why" }, "muli/goto": { node: 0 } })) {
    const { message, body } = await session.response(command, args);
    assert.deepEqual([message, body.error.format], ["notStopped", "the program is running. Pause it first"]);
  }
});

test("terminating at an uncaught exception reports its status, and leaves no thread", async (t) => {
  const session = await Session.launch(t, { program, args: ["boom"] }, { filters: ["uncaught"] });
  assert.equal((await session.stopped()).reason, "exception");
  assert.equal((await session.ask("threads")).threads.length, 1);
  await session.ask("terminate");
  assert.equal(await session.ended(), 1);
  assert.deepEqual((await session.ask("threads")).threads, []);
  assert.match((await session.response("stackTrace", { threadId: 1 })).message, /has ended/);
});
