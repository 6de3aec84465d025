// @ts-check
// What adapters often get wrong: replies, bases, paths, encodings, the order at the end, and clients that misbehave.
import assert from "node:assert/strict";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { Session, positionOf } from "../support/debug-client.mjs";
import { folderWith } from "../support/muli.mjs";
import { bits, coins, lineOf, pair, programs, secondChoice, spin } from "./programs.mjs";

/** @param {string} body */
const frame = (body) => `Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`;

// Closing a session checks that each of its requests was answered exactly once.
test("unknown and cancelled requests are answered once", async (t) => {
  const session = await Session.launch(t, { ...pair, stopOnEntry: true });
  await session.stopped();
  assert.match(await session.refusal("dance"), /dance/);
  await session.ask("cancel", { requestId: 1 });
  session.process.stdin.cork();
  const doomed = session.response("evaluate", { expression: "1 + 1" });
  const cancel = session.ask("cancel", { requestId: session.requests.length });
  session.process.stdin.uncork();
  assert.equal((await doomed).message, "cancelled");
  await cancel;
  assert.deepEqual(session.messages.map((message) => message.seq), session.messages.map((_, index) => index + 1));
});

test("every request may lack its arguments, or have wrong ones", async (t) => {
  const session = new Session();
  t.after(() => session.close());
  assert.match(await session.refusal("threads"), /initialize/);
  await session.ask("initialize");
  await session.ask("launch", { ...pair, stopOnEntry: true });
  await session.ask("configurationDone");
  await session.stopped();
  const fine = ["threads", "stackTrace", "stepInTargets", "setFunctionBreakpoints", "setExceptionBreakpoints", "cancel"];
  for (const command of [...fine, "pause", "muli/subtree"]) await session.ask(command);
  const needy = ["scopes", "variables", "evaluate", "completions", "setBreakpoints", "breakpointLocations"];
  for (const command of [...needy, "muli/goto", "muli/explore", "muli/explain", "muli/compare", "muli/setStrategy"]) {
    assert.match(await session.refusal(command), /is missing/);
  }
  assert.match(await session.refusal("scopes", { frameId: "top" }), /frameId.*number/);
  assert.match(await session.refusal("variables", { variablesReference: -1 }), /negative/);
  assert.match(await session.refusal("stackTrace", { threadId: 2 }), /thread 2/);
  assert.match(await session.refusal("setBreakpoints", { source: { path: coins }, breakpoints: [7] }), /line/);
  assert.equal((await session.move("next")).reason, "step");
});

test("a malformed message is reported, and the session goes on", async (t) => {
  const session = await Session.open(t);
  session.process.stdin.write(frame("{not json") + frame("[]") + frame("[".repeat(100_000)));
  session.process.stdin.write(frame('{"seq": 900, "type": "request"}'));
  await session.ask("threads");
  assert.equal(session.events("output").length, 3);
  assert.equal(session.messages.find((message) => message.request_seq === 900).success, false);
});

test("input that is no frame ends the adapter with an error", async () => {
  const session = new Session();
  session.process.stdin.end("Content-Length: many\r\n\r\n");
  assert.equal(await session.closed, 2);
  assert.match(session.stderr, /Content-Length/);
});

test("lines and columns from 0", async (t) => {
  const { line, column } = positionOf(coins, "second == 0");
  const place = { line: line - 1, column: column - 1 };
  const initialize = { linesStartAt1: false, columnsStartAt1: false };
  const session = await Session.launch(t, pair, { initialize, breakpoints: [{ ...place, mode: "choice" }] });
  await session.stopped();
  const [target] = (await session.ask("stepInTargets", { frameId: (await session.frame()).id })).targets;
  const { breakpoints } = await session.ask("breakpointLocations", { source: { path: coins }, ...place });
  for (const each of [session.breakpoints[0], await session.frame(), target, breakpoints[0]]) {
    assert.deepEqual({ line: each.line, column: each.column }, place);
  }
  const { targets } = await session.ask("completions", { text: "secxyz", line: 0, column: 3 });
  assert.deepEqual(targets.map((/** @type {any} */ each) => [each.label, each.length]), [["second", 3]]);
  assert.equal(session.tree().get(1).location.line, line, "search events count from 1 for every client");
});

test("breakpoints match by real path, and paths keep the client's spelling", async (t) => {
  const folder = folderWith(t);
  const real = join(folder, "Übung 100%");
  const link = join(folder, "link ä");
  mkdirSync(real);
  symlinkSync(real, link);
  writeFileSync(join(real, "Main.muli"), "class Main {\n  static int f(int x) {\n    return Part.g(x);\n  }\n}\n");
  writeFileSync(join(real, "Part.muli"), "class Part {\n  static int g(int x) {\n    return x > 0 ? 1 : 0;\n  }\n}\n");

  const linked = await Session.launch(t, { program: join(link, "Main.muli"), region: "f" }, { filters: ["choice"] });
  await linked.stopped();
  const paths = (await linked.frames()).flatMap((each) => each.source?.path ?? []);
  assert.deepEqual(paths.slice(0, 2), [join(link, "Part.muli"), join(link, "Main.muli")]);
  assert.equal(linked.tree().get(0).location.path, join(link, "Part.muli"));

  const uri = pathToFileURL(join(link, "Part.muli")).href.replace("%C3%A4", "%c3%a4");
  const session = await Session.open(t, { initialize: { pathFormat: "uri" } });
  await session.ask("launch", { program: pathToFileURL(join(real, "Main.muli")).href, region: "f" });
  assert.equal((await session.breakAt(uri, [{ line: 3 }]))[0].source.path, uri);
  await session.ask("configurationDone");
  await session.stopped();
  const uris = (await session.frames()).flatMap((each) => each.source?.path ?? []);
  assert.deepEqual(uris.slice(0, 2), [uri, pathToFileURL(join(real, "Main.muli")).href]);
});

const odd = ["class Größe {", "\tstatic int f() {", `\t\tint maß free; /* ${"é".repeat(1100)} */ if (maß > 0) return 1;`, "\t\treturn 0; }", "}"];
for (const [name, lines, encode] of /** @type {[string, string[], (lines: string[]) => Buffer][]} */ ([
  ["UTF-8 with a mark, CRLF and emoji", odd.map((line) => line.replace("/*", "/*😀")), (lines) => Buffer.from("\uFEFF" + lines.join("\r\n"))],
  ["UTF-16", odd, (lines) => Buffer.from("\uFEFF" + lines.join("\n"), "utf16le")],
  ["Windows-1252 with CR", odd, (lines) => Buffer.from(lines.join("\r"), "latin1")],
])) {
  test(`positions in ${name}, in the C locale`, async (t) => {
    const program = join(folderWith(t), "Größe.muli");
    writeFileSync(program, encode(lines));
    const column = lines[2].indexOf("maß > 0") + 1;
    const setup = { breakpoints: [{ line: 3, column, mode: "choice" }], spawn: { env: { ...process.env, LC_ALL: "C" } } };
    const session = await Session.launch(t, { program, region: "f" }, setup);
    await session.stopped();
    const top = await session.frame();
    assert.deepEqual([top.source.path, top.line, top.column, top.endColumn], [program, 3, column, column + 7]);
    await session.move("next");
    assert.equal((await session.frame()).line, 4);
    assert.ok("maß" in (await session.scope("Locals")));
  });
}

test("output is whole and comes before exited and terminated", async (t) => {
  const session = await Session.launch(t, { program: programs, args: ["bytes"] });
  await session.ended();
  assert.equal(session.output(), "ä€😀\uFFFD\0\r\nContent-Length: 2\r\n\r\n{}");
  assert.equal(session.output("stderr"), "no line end");
  assert.deepEqual(session.messages.slice(-3).map((message) => message.event), ["output", "exited", "terminated"]);
});

test("disconnect is answered last, and then the adapter exits", async (t) => {
  const session = await Session.launch(t, spin);
  await session.next("muli/searchStarted");
  await session.ask("disconnect");
  assert.equal(await session.closed, 0);
  assert.deepEqual(session.messages.slice(-3).map((each) => each.event ?? each.command), ["exited", "terminated", "disconnect"]);
});

for (const [how, leave] of /** @type {[string, (session: Session) => unknown][]} */ ([
  ["input closes", (session) => session.process.stdin.end()],
  ["output closes", (session) => session.process.stdout.destroy()],
  ["it is told to by a signal", (session) => session.process.kill("SIGTERM")],
])) {
  test(`the adapter exits with a whole recording when ${how}`, async (t) => {
    const record = join(folderWith(t), "events.jsonl");
    const session = await Session.launch(t, { ...bits(40), record, streamLimit: 10 });
    await session.next("muli/searchTree");
    leave(session);
    assert.equal(await session.closed, 0);
    const last = JSON.parse(readFileSync(record, "utf8").trimEnd().split("\n").at(-1) ?? "");
    assert.deepEqual([last.event, last.body.reason], ["muli/searchEnded", "cancelled"]);
  });
}

test("a client that stops reading holds the program up, and can still leave", async (t) => {
  const session = await Session.launch(t, { program: programs, args: ["flood"] });
  await session.next("output");
  session.process.stdout.pause();
  const isAsleep = () => readFileSync(`/proc/${session.process.pid}/stat`, "utf8").split(" ")[2] === "S";
  for (let naps = 0, tries = 0; naps < 10; tries++) {
    assert.ok(tries < 3000, "the program goes on writing");
    naps = isAsleep() ? naps + 1 : 0;
    await sleep(20);
  }
  const exit = new Promise((resolve) => session.process.once("exit", resolve));
  session.send("disconnect").catch(() => {});
  assert.equal(await exit, 0);
  session.process.stdout.destroy();
  await session.closed;
});

test("references are unique across frames, and stale ones are refused", async (t) => {
  const session = await Session.launch(t, spin, { breakpoints: [{ line: lineOf(programs, "return next") }] });
  await session.stopped();
  const frames = (await session.frames()).filter((each) => each.source);
  const answers = await Promise.all(frames.map(({ id }) => session.ask("scopes", { frameId: id })));
  const [inner, outer] = answers.map(({ scopes }) => scopes[0]);
  assert.deepEqual((await session.children(outer)).map((each) => each.name), ["turns"]);
  assert.deepEqual((await session.children(inner)).map((each) => each.name), ["turns", "next"]);
  await session.move("continue");
  await session.scope("Locals");
  await session.refusal("variables", { variablesReference: inner.variablesReference });
  await session.refusal("variables", { variablesReference: 2 ** 40 });
  await session.refusal("scopes", { frameId: frames[0].id });
  await session.refusal("stepInTargets", { frameId: frames[0].id });
  await session.refusal("evaluate", { expression: "next", frameId: frames[0].id });
  assert.equal(await session.evaluate("next"), "2");
});

test("requests in the wrong state are refused, and the session goes on", async (t) => {
  const session = await Session.launch(t, spin);
  await session.next("muli/searchStarted");
  const args = { threadId: 1, frameId: 1, variablesReference: 1, expression: "1", search: 1, node: 0, other: 0 };
  const commands = ["continue", "next", "stepBack", "stackTrace", "scopes", "variables", "evaluate", "muli/goto"];
  for (const command of commands) assert.match(await session.refusal(command, args), /running/);
  await session.move("pause");
  await session.ask("terminate");
  for (const command of ["continue", "pause", "stackTrace"]) assert.match(await session.refusal(command, args), /ended/);
});

test("nvim-dap is told again that the program is stopped when a step is refused", async (t) => {
  const session = await Session.launch(t, pair, { initialize: { clientID: "neovim" }, breakpoints: [secondChoice] });
  await session.stopped();
  await session.refusal("stepIn", { threadId: 1, targetId: 99999 });
  assert.equal((await session.stopped()).reason, "choice");
});
