// The inputs that `muli tests` makes: objects with a history, stand-ins, the JDK's types, and varied values.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { folderWith } from "../support/muli.mjs";
import { passOnJava, report, rowOf } from "./generated.mjs";

const [shelf, till] = ["Shelf", "Till"].map((name) => join(import.meta.dirname, `shop/${name}.java`));

test("tests for code that needs more than new objects", async (t) => {
  const cwd = folderWith(t);
  const generate = (folder, source, ...flags) => report([...flags, "--timeout", 120, "-d", folder, source], { cwd });
  const [ofShelf, ofTill] = [await generate("out", shelf), await generate("out", till)];
  const [shelfSource, tillSource] = [ofShelf, ofTill].map(({ file }) => readFileSync(file, "utf8"));

  await t.test("compile and pass under other defaults", () => passOnJava(cwd, [shelf, till], [ofShelf, ofTill]));

  await t.test("reach every state, also of a private class", () => {
    assert.deepEqual(ofShelf.methods.filter(({ covered, branches, tests }) => covered < branches || !tests), []);
    assert.ok(rowOf(ofShelf, "Shelf$1.next()").branches > 0);
    assert.match(shelfSource, /Shelf<Object> shelf = new Shelf<>\([34]\);\n( +shelf\.put\(.*\);\n){3} +assertEquals\("crowded", shelf\.state\(\)\);/);
    assert.match(shelfSource, /shelf\.lock\(\);\n +assertEquals\("locked", shelf\.state\(\)\);/);
    assert.ok(shelfSource.includes("assertFalse(shelf.isBeside(shelf));"));
    assert.ok(shelfSource.includes("assertThrows(IllegalArgumentException.class, () -> new Shelf<>(0));"));
  });

  await t.test("assign a field that its class keeps in order only where no call will do", () => {
    assert.deepEqual(shelfSource.match(/shelf\.\w+ = .*/g), ["shelf.count = -1;"]);
    assert.ok(ofShelf.suspects.every(({ call }) => !call.includes(".count")));
  });

  await t.test("are the same every time, also from several processes", async () => {
    assert.equal(readFileSync((await generate("again", shelf, "--jobs", 3)).file, "utf8"), shelfSource);
  });

  await t.test("pass lambdas, anonymous classes, built objects and the JDK's types", () => {
    const names = ["sell(Stock, int)", "announce(boolean, Consumer)", "changes(BooleanSupplier)", "days(Order)", "echo(Reader, Writer)", "waiting(Deque, Duration)"];
    for (const name of [...names, "rises(Comparable, Comparable, List)", "ranks(List)", "Tariff.isDear()", "attempt(Callable)", "rate(String)"]) {
      const { branches, covered } = rowOf(ofTill, name);
      assert.deepEqual([name, covered], [name, branches]);
    }
    for (const text of ["Consumer<String> out = received::add;", 'assertEquals(Arrays.asList("late"), received);', "Arrays.asList(true, false).iterator();", "builder.urgent();", "task = () -> { throw new Exception(); };", 'assertEquals("comment", out.toString());']) {
      assert.ok(tillSource.includes(text), text);
    }
    assert.match(tillSource, /assertEquals\(Arrays\.asList\("tea", -?\d+\), takeCalls\.get\(0\)\);/);
  });

  await t.test("get past what stops a search", () => {
    assert.deepEqual(["padding(String)", "scrambled(byte)", "overlong(String, String)"].map((name) => rowOf(ofTill, name).covered), [2, 2, 1]);
  });

  await t.test("set the locale, and leave out what depends on other defaults", () => {
    assert.ok(tillSource.includes('assertEquals("1.50I", Till.price());'));
    for (const name of ["bytes()", "line()", "kind()", "isOpen()", "depth()", "today()", "asserts()", "home()", "Tariff.label()"]) assert.deepEqual([name, rowOf(ofTill, name).reason], [name, "depends on the machine"]);
  });

  await t.test("do not rely on opening the JDK, which java refuses", () => {
    assert.deepEqual([rowOf(ofTill, "pry()").tests, rowOf(ofTill, "pry()").reason], [0, "unsupported"]);
  });

  await t.test("call a method only on an object of its class, whatever else its maker hands out", () => {
    assert.deepEqual([rowOf(ofTill, "Coupon.twice()").covered, rowOf(ofTill, "Coupon.twice()").tests], [1, 1]);
  });

  await t.test("do not sleep for long", () => {
    assert.deepEqual(tillSource.match(/assert\w+(?=\(Till\.rest)/g), ["assertFalse"]);
  });

  await t.test("do not call unreachable what another subclass would reach", () => {
    assert.equal(rowOf(ofTill, "source(Reader)").reason, "unreachable with the inputs tried");
  });
});
