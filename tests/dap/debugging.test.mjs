// @ts-check
// What a stock client does at and between stops. The engine behind it has its own tests.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Session, positionOf } from "../support/debug-client.mjs";
import { coins, lineOf, pair, programs, secondChoice, spin } from "./programs.mjs";

test("breakpoints change while the program runs, and keep their ids and hit counts", async (t) => {
  const session = await Session.launch(t, spin);
  await session.next("muli/searchStarted");
  const third = { line: lineOf(programs, "int next ="), hitCondition: "% 3" };
  const [before] = await session.breakAt(programs, [third]);
  await session.stopped();
  const turns = Number(await session.evaluate("turns"));
  const [, after] = await session.breakAt(programs, [{ line: lineOf(programs, "return next") }, third]);
  assert.equal(after.id, before.id);
  await session.move("continue");
  await session.move("continue");
  await session.breakAt(programs, [third]);
  await session.move("continue");
  assert.equal(Number(await session.evaluate("turns")), (turns + 3) | 0);
});

test("a breakpoint that cannot bind says why", async (t) => {
  const breakpoints = [{ line: 9999 }, { ...secondChoice, condition: "first +" }];
  const session = await Session.launch(t, { ...pair, stopOnEntry: true }, { breakpoints });
  const foreign = await session.breakAt(programs, [{ line: 10 }]);
  const functions = await session.ask("setFunctionBreakpoints", { breakpoints: [{ name: "Coins.nothing" }] });
  for (const each of [...session.breakpoints, ...foreign, ...functions.breakpoints]) {
    assert.equal(each.verified, false);
    assert.ok(each.message.length > 10);
  }
  assert.match(foreign[0].message, /not part of the program/);
  const [bad, unknown] = (await session.filter({ filterId: "choice", condition: "(" }, "nothing")).reverse();
  assert.deepEqual([bad.verified, unknown.verified], [false, false]);
  assert.match(session.output("console"), /"Choices" is off/);
});

test("function breakpoints, log points and filters with conditions", async (t) => {
  const session = await Session.launch(t, { program: programs }, {
    functions: ["sign"],
    breakpoints: [{ line: lineOf(programs, '"before"'), logMessage: "{squares[3]} squared" }],
    filters: [{ filterId: "solution", condition: "$depth == 3" }],
  });
  assert.equal((await session.stopped()).reason, "solution");
  assert.equal(session.events("output")[0].output, "9 squared\n");
  assert.equal(session.events("output")[0].source.path, programs);
  assert.equal((await session.move("continue")).reason, "function breakpoint");
});

test("breakpointLocations lists statements and conditions", async (t) => {
  const session = await Session.launch(t, { ...pair, stopOnEntry: true });
  const { line, column } = positionOf(programs, "digit < 1");
  const ask = async (/** @type {string} */ path, /** @type {Session} */ asked) =>
    (await asked.ask("breakpointLocations", { source: { path }, line })).breakpoints;
  assert.deepEqual(await ask(programs, session), []);
  const places = await ask(programs, await Session.launch(t, { program: programs, stopOnEntry: true }));
  const columns = places.map((/** @type {any} */ place) => place.column);
  assert.ok(columns.includes(column) && columns.includes(positionOf(programs, "digit > 3").column), `${columns}`);
});

test("choose an alternative, step back, and follow a path to its end", async (t) => {
  const session = await Session.launch(t, pair, { breakpoints: [secondChoice] });
  const choice = await session.stopped();
  const { targets } = await session.ask("stepInTargets", { frameId: (await session.frame()).id });
  assert.deepEqual(targets.map((/** @type {any} */ target) => target.label), ["second != 0", "second == 0"]);
  await session.move("stepIn", { targetId: targets[1].id });
  assert.equal((await session.frame()).line, secondChoice.line + 1);
  assert.equal((await session.move("stepBack")).node, choice.node);
  assert.equal(session.events("muli/searchTree").at(-1).current, choice.node);
  await session.move("reverseContinue");
  assert.equal((await session.frame()).line, lineOf(coins, "first == 0"));
  await session.breakAt(coins, [{ line: lineOf(coins, "return true") }]);
  await session.move("continue");
  for (let i = 0; i < 3 && !session.output("console").includes("backtracked"); i++) await session.move("next");
  assert.match(session.output("console"), /backtracked to Coins\.muli:7, first == 0/);
});

test("large arrays and deep stacks come in pages", async (t) => {
  const session = await Session.launch(t, { program: programs }, { breakpoints: [{ line: lineOf(programs, '"before"') }] });
  await session.stopped();
  const { squares } = await session.scope("Locals");
  assert.deepEqual([squares.type, squares.indexedVariables], ["int[]", 30000]);
  const page = await session.children(squares, { filter: "indexed", start: 20000, count: 2 });
  assert.deepEqual(page.map((each) => [each.value, each.evaluateName]), [["400000000", "squares[20000]"], ["400040001", "squares[20001]"]]);
  assert.deepEqual(await session.children(squares, { filter: "indexed", start: 30000, count: 2 }), []);

  const deep = await Session.launch(t, { program: coins, region: "endless", streamLimit: 10 }, { filters: [{ filterId: "choice", condition: "$depth == 6000" }] });
  await deep.stopped();
  const { stackFrames, totalFrames } = await deep.ask("stackTrace", { threadId: 1, startFrame: 6000, levels: 2 });
  assert.ok(totalFrames > 6001);
  assert.match(stackFrames[1].name, /endless/);
  assert.equal((await deep.frames()).length, 5000);
});

test("completions for expressions and commands", async (t) => {
  const session = await Session.launch(t, pair, { breakpoints: [secondChoice] });
  await session.stopped();
  const complete = async (/** @type {string} */ text, position = { column: text.length + 1 }) =>
    (await session.ask("completions", { text, ...position })).targets.map((/** @type {any} */ each) => [each.text ?? each.label, each.length]);
  assert.deepEqual(await complete('"😀" + sec'), [["second", 3]]);
  assert.deepEqual(await complete("1 +\r\nsec", /** @type {any} */ ({ line: 2, column: 3 })), [["second", 2]]);
  assert.deepEqual(await complete(":go"), [["goto", 2]]);
  assert.deepEqual(await complete(":strategy b"), [["bfs", 1]]);
});

test("a bad expression is an error, and one that never ends can be cancelled", async (t) => {
  const session = await Session.launch(t, spin, { functions: ["turn"] });
  await session.stopped();
  assert.match(await session.refusal("evaluate", { expression: "nobody + 1" }), /nobody/);
  const endless = session.response("evaluate", { expression: "spin()" });
  await session.ask("cancel", { requestId: session.requests.length });
  assert.equal((await endless).success, false);
  assert.equal(await session.evaluate("turns + 1"), "1");
});

test("pause cuts a condition short that keeps the solver busy", async (t) => {
  const condition = "left > 1 && right > 1 && (long) left * right == 2147483629L * 1500450271L";
  const breakpoints = [{ line: lineOf(programs, "left < 2"), condition }];
  const configuration = { program: programs, region: "factor", solver: "z3", solverTimeout: 600 };
  const session = await Session.launch(t, configuration, { breakpoints });
  await session.next("muli/searchTree");
  assert.match((await session.move("pause")).reason, /^(breakpoint|pause)$/);
});
