// The examples with free objects, arrays and strings.
import assert from "node:assert/strict";
import { test } from "node:test";
import { example, output } from "../support/muli.mjs";

const printed = (name) => output(["run", example(name)]);

test("a free shape is each class that can have the area", async () => {
  assert.equal(await printed("Shapes.muli"), "Rectangle[width=9, height=4]\nSquare[side=6]\n");
});

test("a free array is a shortest input with a wrong answer", async () => {
  const [, list, answer] = /^secondLargest\((.*)\) gives (-?\d+)\n$/.exec(await printed("Counterexample.muli"));
  const values = JSON.parse(list).sort((one, other) => other - one);
  assert.equal(values.length, 3);
  assert.notEqual(Number(answer), values[1]);
});

test("a free string is the best code that passes the check", async () => {
  assert.equal(await printed("Vouchers.muli"), "GIFT-993\n");
});
