// @ts-check
// Free objects, arrays and strings in the debugger.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { Session, positionOf } from "../support/debug-client.mjs";

const program = join(import.meta.dirname, "Open.muli");
const at = (/** @type {string} */ mark) => ({ line: positionOf(program, `// ${mark}`).line });

/**
 * @param {import("node:test").TestContext} t
 * @param {string} region
 * @param {object[]} breakpoints
 */
async function stopped(t, region, breakpoints) {
  const session = await Session.launch(t, { program, region }, { filters: ["exit"], breakpoints });
  await session.stopped();
  return session;
}

/**
 * Asks each twice, since the first look must not have made anything. A pattern is that of a refusal.
 * @param {Session} session
 * @param {Record<string, string | RegExp>} answers
 */
async function check(session, answers) {
  for (const [expression, answer] of [...Object.entries(answers), ...Object.entries(answers)]) {
    if (typeof answer === "string") assert.equal(await session.evaluate(expression), answer, expression);
    else assert.match(await session.refusal("evaluate", { expression }), answer);
  }
}

/**
 * Runs to the end, and holds the tree against that of a run in which nobody looked.
 * @param {import("node:test").TestContext} t
 * @param {Session} session
 * @param {string} region
 */
async function checkUndisturbed(t, session, region) {
  await session.breakAt(program, []);
  await session.move("continue");
  const plain = await stopped(t, region, []);
  assert.deepEqual([...session.tree().values()], [...plain.tree().values()]);
  assert.deepEqual(session.events("muli/solution"), plain.events("muli/solution"));
}

test("a parameter that is not yet made says what it can be, and stays so", async (t) => {
  const session = await stopped(t, "walk", [at("entry"), { ...at("second"), mode: "choice" }]);
  await check(session, {
    head: "not yet made: null or Link",
    "head == null": "possible",
    "head != null && head.value > 3": "possible, e.g. head.value = 4",
    "head == null && head != null": "never",
    "head instanceof Link || head == null": "always",
    "head.value": /can still be null/,
  });
  assert.equal((await session.move("continue")).reason, "choice");
  const { head } = await session.scope("Locals");
  assert.equal(head.value, "Link{value=head.value, next=?}");
  assert.equal((await session.children(head))[1].value, "not yet made: null or Link");
  const { targets } = await session.ask("stepInTargets", { frameId: (await session.frame()).id });
  assert.deepEqual(targets.map((/** @type {any} */ each) => each.label), ["head.next == null", "head.next != null"]);
  await checkUndisturbed(t, session, "walk");
  assert.match(await session.evaluate(":compare 3 4"), /head\.next: null → Link\{value=head\.next\.value, next=\?\}/);
});

test("classes, lengths and elements show as far as the path has settled them", async (t) => {
  const session = await stopped(t, "declared", [at("made")]);
  await check(session, {
    shape: "(Box, Crate or Dot){}",
    other: "not yet made: Box, Crate or Dot",
    values: "int[]{length ∈ 1..9, [0]=0 == i ? 7 : values[0], [i]=7}",
    list: "ArrayList{size=2, [1]=5}",
    map: "HashMap{size ∈ 0..1, contents=?}",
    "shape instanceof Box": "possible",
    "shape instanceof Shape": "true",
    "shape instanceof Box && shape instanceof Dot": "never",
    "other instanceof Box || other instanceof Dot": "always",
    "other == null": "false",
    "(Box) shape": /can still be Box, Crate or Dot/,
    "shape.area()": /branches on shape instanceof Box/,
    "values[i]": "7",
    "values[3]": /can still be out of bounds/,
    "values.length > 3 && values[3] == 7": "possible, e.g. i = 0, values.length = 4, values[3] = 7",
    "list.get(0)": "list.get(0) ∈ any int",
  });
  const children = await session.children((await session.scope("Locals")).values);
  assert.deepEqual(children.map((each) => each.evaluateName), ["values.length", "values[0]", "values[i]"]);
  await checkUndisturbed(t, session, "declared");
});

test("a free string shows its lengths, and its tests are conditions", async (t) => {
  const session = await stopped(t, "spelled", [{ ...at("spelled"), condition: 'text.endsWith("=")' }]);
  await check(session, {
    text: '"{text}" (length ∈ 3..4)',
    longer: '"{text}!" (length ∈ 4..5)',
    unused: "not yet made: null or any String",
    "text.charAt(2)": "'='",
    'text == "abc"': "false",
    'text.contains("=")': "always",
    'text.startsWith("a")': "possible, e.g. text.length() = 3, text.charAt(0) = 'a'",
  });
  await checkUndisturbed(t, session, "spelled");
});

test("the parts of a free object are named in an explanation", async (t) => {
  const { constraints } = await (await stopped(t, "impossible", [])).ask("muli/why");
  assert.deepEqual(
    constraints.map((/** @type {any} */ each) => each.constraint),
    ["link.next.value > link.value", "link.next.next.value > link.next.value", "link.value > link.next.next.value"],
  );
});
