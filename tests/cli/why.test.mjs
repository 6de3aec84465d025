// What --why says of models in different styles.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { bodies, events, lines, muli, output } from "../support/muli.mjs";

const styles = join(import.meta.dirname, "programs/Styles.muli");
const why = async (region, ...flags) => lines((await muli(["search", "--why", ...flags, "--region", region, styles])).stdout);
const constraintsIn = (answer) => answer.filter((line) => / at Styles/.test(line)).map((line) => line.split("  at ")[0].trim());

test("a constraint in a helper's helper has every caller", async () => {
  assert.match((await why("helpers")).at(-1), /art\.slot != law\.slot +at Styles\.muli:10 from line 14 from line 19$/);
});

test("a variable of Muli.between goes by its local, unless the program keeps it elsewhere", async () => {
  assert.equal(constraintsIn(await why("summed")).at(-1), "coins + coins#2 == 3");
  assert.equal(constraintsIn(await why("stored")).at(-1), "purse[0] != purse[1]");
});

test("a clause has no case that follows from its others, and no parentheses", async () => {
  assert.deepEqual(constraintsIn(await why("sorted")), ["a.length == 3", "1 >= a.length || a[0] < a[1]", "2 >= a.length || a[1] < a[2]", "a[2] < a[0]"]);
  assert.deepEqual(constraintsIn(await why("switched")), ["hours == 8", "day != 0 || hours != 8", "day != 1 || hours + 1 != 9", "day == 0 || day == 1 || hours + 2 != 10"]);
});

test("a test of enumerated values is told why it has no constraints", async () => {
  const answer = await why("generated");
  assert.match(answer[0], /concrete values.*before Muli\.enumerate/);
  assert.match(answer.at(-1), /^ +4 +0 {2}Styles\.muli:63$/);
});

test("an inner search without a solution is explained where the outer one fails or throws for it", async () => {
  for (const region of ["counts", "throwsForNone"]) {
    const answer = await why(region);
    assert.ok(answer.includes("Search 2, Styles.summed, inside search 1, found no solution."), answer.join("\n"));
    assert.equal(constraintsIn(answer).at(-1), "coins + coins#2 == 3");
  }
});

test("a path that the VM gave up is named, and no contradiction is claimed", async () => {
  const { stdout } = await muli(["search", "--why", "--events", "-", "--region", "threaded", styles]);
  const all = lines(stdout).map((line) => JSON.parse(line));
  const { id } = bodies(all, "searchTree").flatMap(({ nodes }) => nodes).find(({ reason }) => reason === "unsupported");
  const [{ reduced, constraints, message }] = bodies(all, "why");
  assert.deepEqual([reduced, constraints], [false, []]);
  assert.equal(message, `node ${id} needs what this VM lacks, so there may be a solution: starting a thread is not supported by Muli`);
});

test("a set of thousands is given up at the solver's time limit", async () => {
  const answer = await why("countdown", "--solver-timeout", 0.3);
  assert.match(answer[0], /^The solver ran out of time/);
  assert.match(answer[3], /^ +20001 +0 {2}Styles\.muli:85$/);
});

test("an int's cost is shown without a cast, and the event's constraint keeps it", async () => {
  const search = ["search", "--region", "cheapest", styles];
  assert.match(await output([...search, "--tree"]), /#3 price == 3: value 3 \(cost 3\)\n.*#4 price < 3: fail \(bound\)/);
  const nodes = bodies(await events(search), "searchTree").flatMap((delta) => delta.nodes);
  assert.equal(nodes.findLast(({ id }) => id === 3).constraint, "(long) between == 3");
});
