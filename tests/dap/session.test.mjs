// @ts-check
// A session from its beginning to its end.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { Session, positionOf } from "../support/debug-client.mjs";
import { folderWith } from "../support/muli.mjs";
import { coins, lineOf, pair, programs, secondChoice, spin } from "./programs.mjs";

test("a choice breakpoint shows the tree so far, and the solutions follow", async (t) => {
  const session = await Session.launch(t, pair, { breakpoints: [secondChoice] });
  const stop = await session.stopped();
  assert.equal(stop.reason, "choice");
  assert.deepEqual(stop.hitBreakpointIds, [session.breakpoints[0].id]);
  const kinds = [...session.tree().values()].map((node) => node.kind).sort();
  assert.deepEqual(kinds, ["choice", "choice", "unevaluated", "unevaluated", "unevaluated"]);
  const { line, column } = await session.frame();
  assert.deepEqual({ line, column }, positionOf(coins, "second == 0"));
  assert.deepEqual(Object.keys(await session.scope("Locals")), ["first", "second"]);
  assert.deepEqual(session.solutions(), []);
  assert.equal(await session.finish(), 0);
  assert.deepEqual(session.solutions(), ["true", "false"]);
  assert.match(session.output("console"), /true.*\n.*false/);
});

test("Microsoft's own sequence hits a line breakpoint", async (t) => {
  const session = new Session();
  t.after(() => session.close());
  session.defaultTimeout = 120_000;
  await session.hitBreakpoint(pair, { path: coins, line: lineOf(coins, "return true") });
});

test("breakpoints that come before launch are pending, and then bind", async (t) => {
  const session = await Session.open(t);
  const [pending] = await session.breakAt(coins, [secondChoice]);
  assert.deepEqual([pending.verified, pending.reason], [false, "pending"]);
  await session.ask("configurationDone");
  await session.ask("launch", pair);
  const { breakpoint } = (await session.next("breakpoint")).body;
  assert.deepEqual([breakpoint.id, breakpoint.verified, breakpoint.line], [pending.id, true, secondChoice.line]);
  assert.equal((await session.stopped()).reason, "choice");
});

test("the program waits for configurationDone", async (t) => {
  const session = await Session.open(t);
  await session.ask("launch", pair);
  assert.match(await session.refusal("stackTrace", { threadId: 1 }), /not started/);
  assert.deepEqual(session.events("muli/searchStarted"), []);
});

test("the exit filter is on unless the client says otherwise", async (t) => {
  const session = await Session.open(t);
  await session.ask("launch", pair);
  await session.ask("configurationDone");
  assert.equal((await session.stopped()).reason, "exit");
  assert.ok(await session.frame());
  assert.deepEqual(session.events("terminated"), []);
  assert.equal(await session.finish(), 0);
});

test("stopOnEntry and searchAt", async (t) => {
  const entry = await Session.launch(t, { program: programs, stopOnEntry: true });
  assert.equal((await entry.stopped()).reason, "entry");
  assert.equal((await entry.frame()).line, lineOf(programs, "switch (args"));
  const search = await Session.launch(t, { program: programs, searchAt: lineOf(programs, "Programs::sign") });
  await search.stopped();
  assert.equal((await search.frame()).line, lineOf(programs, "int number free"));
  assert.equal(search.output(), "before\n");
  assert.ok((await search.frames()).some((frame) => frame.presentationHint === "label"));
});

test("noDebug runs past breakpoints, and still reports the search", async (t) => {
  const configuration = { ...pair, noDebug: true, stopOnEntry: true };
  const session = await Session.launch(t, configuration, { breakpoints: [secondChoice], filters: ["exit"] });
  assert.equal(session.breakpoints[0].verified, false);
  assert.equal(await session.stoppedOrEnded(), null);
  assert.deepEqual(session.solutions(), ["true", "false"]);
});

test("arguments, the working directory and the exit status", async (t) => {
  const echo = await Session.launch(t, { program: "Programs.muli", cwd: dirname(programs), args: ["echo", "a b", "ü"] });
  assert.equal(await echo.ended(), 0);
  assert.equal(echo.output(), "echo|a b|ü");
  assert.equal(await (await Session.launch(t, { program: programs, args: ["exit"] })).ended(), 7);
});

test("the program's input is empty or a file, and never the protocol", async (t) => {
  const empty = await Session.launch(t, { program: programs, args: ["read"] });
  await empty.ended();
  assert.equal(empty.output(), "read ");
  const stdin = join(folderWith(t), "input");
  writeFileSync(stdin, "3 4\n");
  const fed = await Session.launch(t, { program: programs, args: ["read"], stdin });
  await fed.ended();
  assert.equal(fed.output(), "read 3 4\n");
});

test("pause and terminate reach an endless loop", async (t) => {
  const session = await Session.launch(t, spin);
  await session.next("muli/searchStarted");
  assert.equal((await session.move("pause")).reason, "pause");
  assert.match((await session.frame()).name, /spin|turn/);
  await session.ask("continue", { threadId: 1 });
  await session.ask("terminate");
  await session.next("terminated");
  assert.equal(session.events("muli/searchEnded")[0].reason, "cancelled");
});

test("restart compiles again, keeps the breakpoints, and survives a compile error", async (t) => {
  const program = join(folderWith(t), "Coins.muli");
  const text = readFileSync(coins, "utf8");
  writeFileSync(program, text);
  const session = await Session.launch(t, { ...pair, program }, { breakpoints: [secondChoice] });
  await session.stopped();
  writeFileSync(program, text.replace("return true;", "return maybe;"));
  assert.match(await session.refusal("restart"), /maybe|cannot find symbol/);
  assert.equal((await session.frame()).line, secondChoice.line);
  writeFileSync(program, text.replace("return true;", "return false;"));
  assert.equal((await session.move("restart")).reason, "choice");
  assert.deepEqual(session.events("terminated"), []);
  await session.finish();
  assert.deepEqual(session.solutions(), ["false", "false"]);
  await session.ask("restart", { arguments: { program, region: "noChoice" } });
  await session.ended();
  assert.equal(session.solutions().at(-1), "42");
});

test("a compile error fails the launch and links to its place", async (t) => {
  const program = join(folderWith(t), "Broken.muli");
  writeFileSync(program, "class Broken {\n  static int f() { int x free; return y; }\n}\n");
  const session = await Session.open(t);
  const response = await session.response("launch", { program, region: "f" });
  assert.match(response.message, /Broken\.muli:2:39: error: cannot find symbol/);
  assert.equal(response.body.error.showUser, true);
  const [{ source, line, column, output }] = session.events("output");
  assert.deepEqual([source.path, line, column], [program, 2, 39]);
  assert.match(output, /int x free; return y;/);
});

test("a launch that cannot work says why, and another may follow", async (t) => {
  const session = await Session.open(t);
  assert.match(await session.refusal("launch"), /program/);
  assert.match(await session.refusal("launch", { program: "/nowhere/Gone.muli" }), /Gone\.muli/);
  assert.match(await session.refusal("launch", { ...pair, region: "triple" }), /triple/);
  assert.match(await session.refusal("launch", { ...pair, strategy: "best" }), /dfs/);
  assert.match(await session.refusal("launch", { ...pair, limit: "many" }), /limit/);
  assert.match(await session.refusal("launch", { ...pair, jdk: "/nowhere" }), /JDK/);
  assert.match(await session.refusal("launch", { ...pair, cwd: "/nowhere" }), /nowhere/);
  assert.match(await session.refusal("launch", { ...pair, record: "/nowhere/events" }), /nowhere/);
  assert.match(await session.refusal("launch", { ...pair, record: "-" }), /record/);
  assert.match(await session.refusal("attach"), /launch/);
  await session.ask("launch", pair);
  assert.match(await session.refusal("launch", pair), /already/);
});

test("an uncaught exception stops with its details, and ends with status 1", async (t) => {
  const session = await Session.launch(t, { program: programs, args: ["throw"] }, { filters: ["uncaught"] });
  const stop = await session.stopped();
  assert.deepEqual([stop.reason, stop.text], ["exception", "java.lang.IllegalStateException"]);
  const { breakMode, details } = await session.ask("exceptionInfo", { threadId: 1 });
  assert.deepEqual([breakMode, details.message, details.innerException[0].message], ["unhandled", "outer", "inner"]);
  assert.equal(await session.finish(), 1);
  assert.match(session.output("stderr"), /IllegalStateException: outer/);
});

for (const [reason, configuration, advice] of /** @type {const} */ ([
  ["depth", { program: coins, region: "endless", maxDepth: 50 }, /iddfs/],
  ["timeout", { ...spin, timeout: 0.2 }, /"timeout"/],
  ["memory", { program: programs, region: "bits", regionArgs: { levels: 40 }, strategy: "bfs", maxMemory: "64M", streamLimit: 10 }, /"maxMemory"/],
])) {
  test(`the ${reason} limit stops the program, and the tree stays open`, async (t) => {
    const session = await Session.launch(t, configuration);
    assert.equal((await session.stopped()).reason, "limit");
    assert.equal(session.events("muli/searchEnded")[0].reason, reason);
    assert.match(session.output("important"), advice);
    assert.equal((await session.ask("muli/subtree", { search: 1, node: 0, depth: 1 })).nodes[0].id, 0);
    assert.ok(await session.frame());
    assert.equal(await session.finish(), 3);
  });
}
