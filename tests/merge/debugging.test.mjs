// A debugger stops inside a merge as it does elsewhere, and the search does not notice.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { Session, positionOf } from "../support/debug-client.mjs";
import { muli } from "../support/muli.mjs";

const program = join(import.meta.dirname, "Stepped.muli");
const parcels = { program, region: "parcels" };
const at = (text) => ({ line: positionOf(program, text).line });
const shape = (session) => [...session.tree().values()].map(({ parent, index, kind, constraint }) => ({ parent, index, kind, constraint }));

test("stepping goes through every way, and leaves the tree as it is", async (context) => {
  const plain = await Session.launch(context, parcels);
  await plain.ended();
  const session = await Session.launch(context, parcels, { breakpoints: [at("int sum = 0")] });
  await session.stopped();
  const lines = [];
  while (lines.at(-1) !== at("return Muli.enumerate").line) {
    await session.move("stepIn");
    lines.push((await session.frame()).line);
    await session.scope("Locals");
    await session.evaluate("fee(7)");
  }
  const visits = (text) => lines.filter((line) => line === at(text).line).length;
  assert.deepEqual(["return 9", "return 4", "return sum"].map(visits), [2, 2, 1]);
  await session.finish();
  assert.deepEqual(session.solutions(), ["8", "13", "18"]);
  assert.deepEqual(shape(session), shape(plain));
});

test("a breakpoint that is set in the middle of a merge stops the ways to come, under their own tests", async (context) => {
  const session = await Session.launch(context, parcels, { breakpoints: [at("return 9")] });
  await session.stopped();
  assert.match(await session.evaluate("weight"), /6\.\.9/);
  await session.breakAt(program, [at("return 4")]);
  await session.move("continue");
  assert.equal((await session.frame()).line, at("return 4").line);
  assert.match(await session.evaluate("weight"), /1\.\.5/);
});

test("a pause and the time limit reach a merge that does not end", async (context) => {
  const session = await Session.launch(context, { program, region: "slow" });
  await session.next("muli/searchStarted");
  assert.equal((await session.move("pause")).reason, "pause");
  await session.ask("terminate");
  const { status, stderr } = await muli(["search", "--timeout", 0.01, "--region", "slow", program]);
  assert.match(stderr, /time limit/);
  assert.equal(status, 3);
});
