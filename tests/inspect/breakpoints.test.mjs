// @ts-check
// Where breakpoints bind, and when they and the filters stop.
import assert from "node:assert/strict";
import { test } from "node:test";
import { positionOf } from "../support/debug-client.mjs";
import { eachStop, launch, lineOf, markOf, program } from "./paths.mjs";

test("a breakpoint binds, moves to the next line with code, or says why not", async (t) => {
  const session = await launch(t, { region: "pair", stopOnEntry: true });
  await session.stopped();
  const line = lineOf("first");
  const bindings = await session.breakAt(program, [
    { line: lineOf("header") },
    { line: lineOf("gap") },
    { line: 1 },
    { line: lineOf("false"), condition: "$choice && true" },
    { line: lineOf("count"), mode: "choice" },
    { line, condition: "first ==" },
    { line, hitCondition: "often" },
    { line, logMessage: "{1 +}" },
  ]);
  assert.deepEqual(bindings.slice(0, 2).map((each) => each.line), [lineOf("declare"), lineOf("second")]);
  const reasons = [/no code on line 1/, /can make a choice/, /can make a choice/, /does not parse/, /hit count/, /log message/];
  for (const [index, reason] of reasons.entries()) {
    assert.equal(bindings[index + 2].verified, false);
    assert.match(bindings[index + 2].message, reason);
  }
});

test("a column picks one condition", async (t) => {
  const where = positionOf(program, "y > 0 &&");
  const session = await launch(t, { region: "range" }, { breakpoints: [{ ...where, mode: "choice" }] });
  const { breakpoints } = await session.ask("breakpointLocations", { source: { path: program }, line: where.line });
  assert.deepEqual(breakpoints.map((/** @type {any} */ each) => each.column), [9, 13, 22, 31]);
  const stops = await eachStop(session, async ({ reason }) => [reason, (await session.frame()).column]);
  assert.deepEqual(stops, [["choice", where.column]]);
});

test("a choice breakpoint never stops on concrete operands", async (t) => {
  const session = await launch(t, { region: "pour" }, { breakpoints: [{ line: lineOf("throw"), mode: "choice" }] });
  assert.deepEqual(await eachStop(session, () => 1), []);
});

/** @type {[string, string, object, string, string[]][]} */
const conditions = [
  ["every path", "pour", { line: lineOf("pour") }, "i", ["2", "1", "2", "0", "2", "1", "2"]],
  ["a concrete condition", "pour", { line: lineOf("pour"), condition: "jug.level > 1" }, "jug.level", ["2", "3"]],
  ["a hit count", "pour", { line: lineOf("pour"), hitCondition: "4" }, "i", ["0"]],
  ["hits that meet a condition", "pour", { line: lineOf("pour"), condition: "i == 2", hitCondition: "% 2" }, "jug.level", ["2", "3"]],
  ["a possible condition", "range", { line: lineOf("forced"), condition: "x == 5" }, "x < 6", ["always"]],
  ["$depth", "pour", { line: lineOf("more"), condition: "$choice && $depth == 1" }, "i", ["1", "1"]],
  ["$solutions", "pour", { line: lineOf("pour"), condition: "$solutions == 1" }, "i", ["2"]],
  ["$forced", "range", { line: lineOf("range"), condition: "$choice && $forced" }, "x > 5", ["always"]],
];
for (const [name, region, breakpoint, watch, expected] of conditions) {
  test(`a breakpoint stops for ${name}`, async (t) => {
    const session = await launch(t, { region }, { breakpoints: [breakpoint] });
    assert.deepEqual(await eachStop(session, () => session.evaluate(watch)), expected);
  });
}

test("a log point logs, and a broken condition stops with its error", async (t) => {
  const breakpoints = [
    { line: lineOf("second"), logMessage: '{"}" + counter} {first != 0} {nope}' },
    { line: lineOf("false"), condition: "frist > 0" },
  ];
  const session = await launch(t, { region: "pair" }, { breakpoints });
  const [description, ...others] = await eachStop(session, (stop) => stop.description);
  assert.match(description, /frist > 0 could not be evaluated: there is no variable named frist/);
  assert.deepEqual(others, []);
  assert.match(session.output("console"), /^}0 always <there is no variable named nope here>$/m);
});

test("function breakpoints stop once for each call", async (t) => {
  const setup = { functions: ["Paths::twice(int)", "calls", "twice(long)"], breakpoints: [{ line: lineOf("twice") }] };
  const session = await launch(t, { region: "calls" }, setup);
  const stops = await eachStop(session, async (stop) => [await markOf(session), stop.hitBreakpointIds.length]);
  assert.deepEqual(stops, [["list", 1], ["twice", 2]]);
});

/** @type {[string, string, string, string[]][]} */
const filters = [
  ["choice", "", "pair", ["choice first", "choice second"]],
  ["solution", "", "pair", ["solution true", "solution false"]],
  ["solution", "$result == false", "pair", ["solution false"]],
  ["fail", "", "pair", ["fail fail"]],
  ["fail", "!$explicit", "range", ["fail forced", "fail forced", "fail forced", "fail range"]],
  ["thrown", "", "caught", ["exception parse"]],
  ["thrown", "$exception instanceof Error", "pour", []],
  ["choice", "more#3 && jug.level == 3", "pour", ["choice more"]],
];
for (const [filterId, condition, region, expected] of filters) {
  test(`the ${filterId} filter with the condition "${condition}"`, async (t) => {
    const session = await launch(t, { region }, { filters: [{ filterId, condition }] });
    assert.deepEqual(await eachStop(session, async ({ reason }) => `${reason} ${await markOf(session)}`), expected);
  });
}

test("an uncaught exception and the exit stop with main's state", async (t) => {
  const session = await launch(t, { args: ["boom"] }, { filters: ["uncaught", "exit"] });
  assert.equal((await session.stopped()).reason, "exception");
  const { exceptionId, description, breakMode } = await session.ask("exceptionInfo", { threadId: 1 });
  assert.deepEqual([exceptionId, breakMode], ["java.lang.IllegalArgumentException", "unhandled"]);
  assert.match(description, /boom/);
  assert.equal((await session.move("continue")).reason, "exit");
  assert.equal(await markOf(session), "uncaught");
  assert.equal(await session.evaluate("before + counter"), "705");
  assert.equal(await session.finish(), 1);
});

for (const [line, mark] of [["stream", "declare"], ["header", "declare"], ["nested", "nested"]]) {
  test(`searchAt finds the search of the line "${line}"`, async (t) => {
    const session = await launch(t, { searchAt: lineOf(line) });
    const stops = await eachStop(session, async ({ reason }) => [reason, await markOf(session), await session.evaluate("$depth")]);
    assert.deepEqual(stops, [["entry", mark, "0"]]);
  });
}
