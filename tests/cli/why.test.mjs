// What --why says of models in different styles.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { bodies, events, folderWith, lines, muli, output } from "../support/muli.mjs";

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

test("a match of a stream reads as its tests, and says what it did before", async (t) => {
  const predicates = ["x == 1", "x > d", "x == 1 && d != 0", "x < 1 || x == d", "(x > 0 ? d > x : d == 0)"];
  const quantifiers = { anyMatch: "[a, b, c].some", allMatch: "[a, b, c].every", noneMatch: "![a, b, c].some" };
  const rules = Object.entries(quantifiers).flatMap(([method, same]) =>
    predicates.flatMap((predicate) =>
      ["#", "!#", "d == 2 || #", "# || d == 2"].map((form) => ({
        java: form.replace("#", `IntStream.of(a, b, c).${method}(x -> ${predicate})`),
        script: form.replace("#", `${same}((x) => ${predicate})`),
      })),
    ),
  );
  const searches = rules.map(({ java }) => `Muli.getAllSolutions(() -> { int a free, b free, c free, d free; Muli.require(() -> ${java}); return 0; });`);
  const source = `import de.wwu.muli.Muli; import java.util.stream.IntStream;\nclass Rules { public static void main(String[] arguments) {\n${searches.join("\n")} } }`;
  const deltas = bodies(await events(["run", "Rules.muli"], { cwd: folderWith(t, { "Rules.muli": source }) }), "searchTree");
  const shown = deltas.flatMap(({ nodes }) => nodes).flatMap(({ imposed }) => imposed?.map((each) => `(${each.named ?? each.constraint})`).join(" && ") ?? []);
  assert.deepEqual([shown.length, shown[0]], [rules.length, "(a == 1 || b == 1 || c == 1)"]);
  const table = (text) => {
    const holds = new Function("a", "b", "c", "d", `return ${text};`);
    return Array.from({ length: 256 }, (_, bits) => holds(bits & 3, (bits >> 2) & 3, (bits >> 4) & 3, bits >> 6));
  };
  for (const [index, { java, script }] of rules.entries()) {
    if (!java.includes("?")) assert.doesNotMatch(shown[index], /\?/, java);
    if (!shown[index].includes("…")) assert.deepEqual(table(shown[index]), table(script), `${java} is shown as ${shown[index]}`);
  }
});

test("a model without a choice is in the profile, and a merge that its bounds decide says so", async () => {
  const { stdout, stderr } = await muli(["search", "--why", "--profile", "--region", "outOfRange", styles]);
  assert.match(stdout, /false {2}at Styles\.muli:99 \(given the constraints before that line\)/);
  assert.match(stderr, /\n +0 +0 +0 +1 +[\d.]+ {2}Styles\.muli:99\n/);
  assert.match((await muli(["search", "--profile", "--region", "crowded", styles])).stderr, /\n +0 +0 +0 +1 +[\d.]+ {2}Styles\.muli:105\n/);
});

test("an int's cost is shown without a cast, and the event's constraint keeps it", async () => {
  const search = ["search", "--region", "cheapest", styles];
  assert.match(await output([...search, "--tree"]), /#3 price == 3: value 3 \(cost 3\)\n.*#4 price < 3: fail \(bound\)/);
  const nodes = bodies(await events(search), "searchTree").flatMap((delta) => delta.nodes);
  assert.equal(nodes.findLast(({ id }) => id === 3).constraint, "(long) between == 3");
});
