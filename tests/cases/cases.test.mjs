// `muli tests`. What it writes is compiled by javac, and run on `java` by JUnit.
import assert from "node:assert/strict";
import { appendFileSync, existsSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { test } from "node:test";
import { bodies, events, folderWith, muli, output } from "../support/muli.mjs";
import { passOnJava, report, rowOf } from "./generated.mjs";

const basket = join(import.meta.dirname, "shop/Basket.java");
const slow = join(import.meta.dirname, "Slow.java");

test("the tests of a class", async (t) => {
  const cwd = folderWith(t, { "precious.txt": "" });
  const found = await report(["--timeout", 60, "--max-length", 4, "-d", "out", basket], { cwd });
  assert.equal(found.file, join(cwd, "out/shop/BasketTest.java"));
  const source = readFileSync(found.file, "utf8");

  await t.test("compile and pass with only JUnit", () => passOnJava(cwd, [basket], [found]));

  await t.test("cover what can be covered", () => {
    for (const name of ["add(Item)", "extreme(Integer)", "helper(int)", "tenth(float)", "quote(char)", "isKey(String)", "swapEnds(int[])", "second(Point)", "large(List)", "lookUp(Map)", "loud(boolean)"]) {
      const { branches, covered, reason } = rowOf(found, name);
      assert.deepEqual([name, covered, reason], [name, branches, undefined]);
    }
  });

  await t.test("read as a person writes", () => {
    for (const text of [
      "assertEquals(Long.MAX_VALUE, Basket.extreme(Integer.MIN_VALUE));",
      "assertEquals(-1, Basket.extreme((Integer) null));",
      "assertEquals(0.1, Basket.tenth(Float.NaN));",
      "assertEquals(-0.0, Basket.tenth(0.1f));",
      String.raw`assertEquals("*/ \\u000a \" \n \u00e9 \ud83c\udfb2", Basket.quote('\\'));`,
      "void shareThrowsArithmeticExceptionWhenPeopleIsZero() {\n        // people == 0\n",
      "Basket.wave(true), 1e-12);",
      "assertEquals(4, basket.getTotal());",
      ".x = 9;",
    ]) {
      assert.ok(source.includes(text), text);
    }
    assert.match(source, /Basket\.swapEnds\(values\);\n +assertArrayEquals\(new int\[\] \{-?\d+, -?\d+\}, values\);/);
    assert.doesNotMatch(source, /de\.wwu|reflect/);
  });

  await t.test("leave out what cannot be asserted, and say why", () => {
    const reasons = {
      "nothing(int)": "nothing to assert",
      "clock()": "depends on the machine",
      "toss()": "depends on the machine",
      "hash()": "depends on the machine",
      "first()": "depends on the machine",
      "next()": "depends on other tests",
    };
    for (const [name, reason] of Object.entries(reasons)) assert.deepEqual([name, rowOf(found, name).tests, rowOf(found, name).reason], [name, 0, reason]);
    assert.deepEqual(rowOf(found, "extreme(int)"), { name: "extreme(int)", branches: 6, covered: 5, tests: 3, reason: "unreachable" });
    assert.equal(rowOf(found, "checked(int)").reason, "failed assertion");
  });

  await t.test("come from searches that harm nothing", () => {
    assert.deepEqual([rowOf(found, "harm(int)").covered, rowOf(found, "harm(int)").reason], [4, "unsupported"]);
    assert.deepEqual([existsSync(join(cwd, "written.txt")), existsSync(join(cwd, "precious.txt"))], [false, true]);
  });

  await t.test("come with the likely bugs, failed assertions first", () => {
    const calls = found.suspects.map(({ exception, call }) => `${exception} <- ${call}`);
    assert.deepEqual(calls.slice(0, 2), ["java.lang.AssertionError: unlucky <- Basket.checked(13)", "java.lang.ArithmeticException: / by zero <- Basket.share(0, 0)"]);
    assert.ok(calls.every((call) => !call.includes("IOException")));
  });
});

test("an endless method starves no other, and using up the budget is a normal end", async (t) => {
  const { status, stdout, stderr } = await muli(["tests", "--timeout", 5, "-d", folderWith(t), slow]);
  assert.deepEqual([status, stderr], [0, ""]);
  assert.match(stdout, /\nendless\(int\) +5\/6 +\d+ {2}budget\n/);
  assert.match(stdout, /\nlast\(boolean, boolean, boolean\) +6\/6 +[23]\n/);
});

test("--all gives a test for each path, the same every time, and --arg fixes a parameter", async (t) => {
  const folder = folderWith(t);
  const { tests, file } = await report(["--all", "--region", "last", "-d", folder, slow]);
  const source = readFileSync(file, "utf8");
  assert.equal(tests, 8);
  assert.equal((await report(["--all", "--region", "Slow.last", "-d", folder, slow])).file, file);
  assert.equal(readFileSync(file, "utf8"), source);
  assert.equal((await report(["--all", "--region", "last", "--arg", "b=true", "-d", folder, slow])).tests, 4);
  assert.match(readFileSync(file, "utf8"), /assertEquals\(2, Slow\.last\(false, true, false\)\);/);
});

test("one solution of a search can be printed as a test", async () => {
  const [, { path, text }] = bodies(await events(["search", "--region", "last", slow]), "solution");
  const source = await output(["tests", "-d", "-", "--from", path, "--region", "last", slow]);
  assert.deepEqual(source.match(/assertEquals\(.*/g), [`assertEquals(${text}, Slow.last(false, false, true));`]);
});

test("a file that somebody has written or edited is never overwritten", async (t) => {
  const folder = folderWith(t);
  const [own, other] = [join(folder, "SlowTest.java"), join(folder, "SlowGeneratedTest.java")];
  const args = ["--region", "last", "-d", folder, slow];
  writeFileSync(own, "class SlowTest {}");
  assert.equal((await report(args)).file, other);
  assert.match(readFileSync(other, "utf8"), /class SlowGeneratedTest \{/);
  appendFileSync(other, "// mine\n");
  const { status, stderr } = await muli(["tests", ...args]);
  assert.deepEqual([status, readFileSync(own, "utf8"), readFileSync(other, "utf8").endsWith("// mine\n")], [2, "class SlowTest {}", true]);
  assert.match(stderr, /left alone/);
});

test("the tests of one method do not take the place of others", async (t) => {
  const cwd = folderWith(t, { "Two.java": "class Two { static int of(int x) { return x; } static long of(long x) { return x; } }" });
  const names = [];
  for (const region of ["of(int)", "of(long)", "of(int)", null, "of(int)", "of(long)"]) {
    names.push(basename((await report([...(region ? ["--region", region] : []), "-d", "out", "Two.java"], { cwd })).file));
  }
  assert.deepEqual(names, ["TwoTest.java", "TwoOfTest.java", "TwoTest.java", "TwoTest.java", "TwoOf2Test.java", "TwoOfTest.java"]);
});

test("a method with free variables gets no test, since java has none", async (t) => {
  const cwd = folderWith(t, { "Model.muli": "class Model { static int sign(int k) { int x free; return x > k ? 1 : 0; } }" });
  const { stdout, stderr } = await muli(["tests", "-d", "-", "--region", "sign", "Model.muli"], { cwd });
  assert.equal(stdout, "");
  assert.match(stderr, /uses free variables/);
});

test("wrong usage names its cause", async (t) => {
  const folder = folderWith(t);
  for (const [args, complaint] of [
    [[slow], /usage: muli tests/],
    [["-d", folder, "java.lang.Math"], /the JDK's/],
    [["-d", folder, "Nowhere"], /no class Nowhere/],
    [["-d", folder, "--region", "helper", basket], /helper is private/],
    [["-d", folder, "--arg", "a=true", slow], /--arg needs --region/],
    [["-d", "/dev/null/out", "--region", "last", slow], /cannot write \/dev\/null\/out/],
  ]) {
    const { status, stderr } = await muli(["tests", ...args]);
    assert.match(stderr, complaint);
    assert.equal(status, 2);
  }
  assert.deepEqual(readdirSync(folder), []);
});

test("the strategy coverage steers a search that the program starts as it does one from the flag", async (t) => {
  const cwd = folderWith(t, {
    "Steered.muli": `import de.wwu.muli.*;
    class Steered {
      static int count() {
        int key free, count = 0;
        for (int i = 0; i < 40; i++) {
          int value free;
          if (value > 0) count++;
          else if (count == 9 && key == 77) return -1;
        }
        return count;
      }
      public static void main(String[] args) {
        Muli.muli(Steered::count, SearchStrategy.Coverage).limit(60).forEach(each -> System.out.println(each.value));
      }
    }`,
  });
  const own = await output(["run", "Steered.muli"], { cwd });
  assert.match(own, /^-1$/m);
  assert.equal(own, await output(["run", "--strategy", "coverage", "Steered.muli"], { cwd }));
});

test("the strategy coverage gets out of a loop that drowns the others, and finds what they find", async (t) => {
  const cwd = folderWith(t, {
    "Deep.java": `class Deep {
      static int count(int[] values, int key) {
        int count = 0;
        for (int i = 0; i < values.length; i++) count += values[i] > 0 ? 1 : 0;
        return count == 12 && key == 77 ? -1 : 0;
      }
    }`,
  });
  const first = (strategy) => output(["search", "--strategy", strategy, "--limit", 1000, "--region", "count", "Deep.java"], { cwd });
  assert.match(await first("coverage"), /^-1 /m);
  assert.doesNotMatch(await first("bfs"), /^-1 /m);
  const paths = async (strategy) => bodies(await events(["search", "--strategy", strategy, "--region", "last", slow]), "solution").map(({ path }) => path).sort();
  assert.deepEqual(await paths("coverage"), await paths("dfs"));
});
