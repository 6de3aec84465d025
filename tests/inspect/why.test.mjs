// @ts-check
// Explanations of generated models, held against brute force.
import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { Session } from "../support/debug-client.mjs";

const MODELS = 80;
const NAMES = ["a", "b", "c"];
// The constants are 0 to 2 and there is no arithmetic, so these values give three variables every order among them.
const VALUES = [-3, -2, -1, 0, 1, 2, 3, 4, 5];
const ASSIGNMENTS = VALUES.flatMap((a) => VALUES.flatMap((b) => VALUES.map((c) => [a, b, c])));

let state = 1;
const below = (/** @type {number} */ bound) => Math.floor(((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32) * bound);
const pick = (/** @type {string[]} */ items) => items[below(items.length)];
const atom = () => `${pick(NAMES)} ${pick(["<", "<=", "==", "!=", ">"])} ${pick([...NAMES, "0", "1", "2"])}`;
const condition = () => pick([atom(), atom(), `${atom()} && ${atom()}`, `${atom()} || ${atom()}`, `(${atom()} || ${atom()}) && ${atom()}`]);

/** A statement, and the condition under which it lets a path pass. */
function statement() {
  const [one, other] = [condition(), condition()];
  return [
    [`if (${one}) throw Muli.fail();`, `!(${one})`],
    [`need(${one});`, one],
    [`if (${one}) { if (${other}) throw Muli.fail(); }`, `!((${one}) && (${other}))`],
    [`Muli.require(() -> ${one});`, one],
    [`if (${one}) count++;`, "true"],
  ][below(5)];
}

/** @param {string[]} conditions */
function canHold(conditions) {
  const holds = new Function(...NAMES, `return ${["true", ...conditions].map((each) => `(${each})`).join(" && ")};`);
  return ASSIGNMENTS.some((values) => holds(...values));
}

test("a set that is called contradictory is so, is minimal, and is made of what the program demands", async (t) => {
  const models = Array.from({ length: MODELS }, () => Array.from({ length: 7 }, statement)).filter((model) => !canHold(model.map(([, passes]) => passes)));
  const methods = models.map((model, i) => `static int m${i}() {\nint a free, b free, c free; int count = 0;\n${model.map(([code]) => code).join("\n")}\nreturn count; }`);
  const folder = mkdtempSync(join(tmpdir(), "muli-why-"));
  t.after(() => rmSync(folder, { recursive: true }));
  const program = join(folder, "Generated.muli");
  const calls = models.map((_, i) => `Muli.getAllSolutions(Generated::m${i});`);
  writeFileSync(
    program,
    `import de.wwu.muli.Muli;\npublic class Generated {\nstatic void need(boolean holds) { if (!holds) throw Muli.fail(); }\n${methods.join("\n")}
     public static void main(String[] arguments) { ${calls.join("\n")} } }`,
  );
  const lines = readFileSync(program, "utf8").split("\n");
  const session = await Session.launch(t, { program }, { filters: ["exit"] });
  await session.stopped();
  for (const [index, model] of models.entries()) {
    const { reduced, constraints } = await session.ask("muli/why", { search: index + 1 });
    assert.ok(reduced, methods[index]);
    /** @type {string[]} */
    const texts = constraints.map((/** @type {any} */ each) => each.constraint);
    const context = `${methods[index]}\n${texts.join("\n")}`;
    assert.ok(!canHold(texts), context);
    for (const [position, text] of texts.entries()) {
      assert.ok(canHold(texts.filter((_, other) => other !== position)), `${text} is not needed in ${context}`);
      const { location, callers } = constraints[position];
      const line = lines[(callers?.[0] ?? location).line - 1];
      const own = model.findIndex(([code]) => code === line);
      // A demand may lean on the lines before its own, which have ruled some of its cases out.
      const soFar = model.slice(0, own + 1).map(([, passes]) => passes);
      assert.ok(own >= 0 && !canHold([...soFar, `!(${text})`]), `${text} is not demanded in ${context}`);
    }
  }
  assert.ok(models.length > 20);
});
