// @ts-check
// Lambdas: in watches, and as places to stop.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { Session } from "../support/debug-client.mjs";

const program = join(import.meta.dirname, "TwoLambdas.java");

test("a watch takes lambdas and method references", async (t) => {
  const session = await Session.launch(t, { program }, { breakpoints: [{ line: 6, condition: "List.of(3).stream().anyMatch(e -> e == k)" }] });
  await session.stopped();
  const answers = {
    "List.of(1, 2, 3).stream().map(a -> a * k).filter(a -> a > 3).toList()": "[6, 9]",
    "IntStream.range(0, 4).mapToLong(i -> i).map(i -> i << 40).sum()": "6597069766656",
    "DoubleStream.of(1.5, 2).reduce(0, (a, b) -> a + b)": "3.5",
    'Stream.of("ccc", "a").sorted(Comparator.comparing(String::length)).toArray(String[]::new)': '["a", "ccc"]',
    "Stream.of(1, 2).reduce(0, Integer::sum)": "3",
    'Stream.of("a").map("b"::concat).map(StringBuilder::new).findFirst().get()': '"ba"',
    "Stream.of(1, 2).flatMap(a -> Stream.of(10, 20).map(b -> a + b)).toList()": "[11, 21, 12, 22]",
    "((IntBinaryOperator) (int a, int b) -> { return a - b; }).applyAsInt(5, k)": "2",
    "Optional.empty().orElseGet(() -> n)": "2",
    "Stream.of(1, 2, 3).collect(Collectors.partitioningBy(k -> k > 1))": "{false=[1], true=[2, 3]}",
  };
  for (const [expression, answer] of Object.entries(answers)) assert.equal(await session.evaluate(expression), answer);
  const refusals = {
    "a -> a": /has no type here/,
    "Stream.of(1).map(a -> a / 0).toList()": /division by zero/,
    "Stream.of(1).filter(a -> a).toList()": /gives Integer, and boolean is needed/,
    "Stream.of(1).map((a, b) -> a)": /takes \(Function\), not \(a function\)/,
    "Stream.of(1).map(a -> missing).toList()": /no variable named missing/,
    "((Function) f -> f.apply(f)).apply((Function) f -> f.apply(f))": /more than 16 deep/,
  };
  for (const [expression, reason] of Object.entries(refusals)) assert.match(await session.refusal("evaluate", { expression }), reason);
  await session.breakAt(program, []);
  assert.equal(await session.finish(), 0);
});

test("step over leaves a line with a breakpoint without stopping in its lambdas", async (t) => {
  const session = await Session.launch(t, { program }, { breakpoints: [{ line: 4 }] });
  await session.stopped();
  assert.equal((await session.move("next")).reason, "step");
  assert.equal((await session.frame()).line, 5);
});

test("a breakpoint with a column stops in that lambda", async (t) => {
  const session = await Session.launch(t, { program }, { breakpoints: [{ line: 6, column: 66 }, { line: 7, column: 50 }] });
  const seen = [];
  for (; await session.stoppedOrEnded(); await session.ask("continue", { threadId: 1 })) {
    const locals = await session.scope("Locals");
    seen.push(`${(await session.frame()).line} ${Object.values(locals).map((each) => `${each.name}=${each.value}`).join(" ")}`);
  }
  assert.deepEqual(seen, ["6 k=3 b=2", "6 k=3 b=3", "7 k=3 a=1", "7 k=3 a=2"]);
});
