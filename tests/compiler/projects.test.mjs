// What a program sees with no settings, what the cache notices, and the places that compiled code is given.
import assert from "node:assert/strict";
import { mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { bodies, events, folderWith, jdks, output, succeed } from "../support/muli.mjs";

const printing = (name, value) => `public class ${name} { public static void main(String[] a) throws Exception { System.out.println(${value}); } }`;

test("the cache notices a library that only a manifest names, and a class that a neighbour comes to declare", async (t) => {
  const cwd = folderWith(t, {
    "app/Main.muli": printing("Main", "Limit.MOST"),
    "app/Neighbour.muli": "class Neighbour {}",
    "lib/Limit.java": "public class Limit { public static final int MOST = 0x12345678; }",
    "manifest": "Class-Path: early/ late/\n",
  });
  await output(["compile", "-d", "late", "lib/Limit.java"], { cwd });
  await succeed("jar", ["-J-XX:TieredStopAtLevel=1", "cfm", "outer.jar", "manifest"], { cwd });
  const run = async () => Number(await output(["run", "-cp", "outer.jar", "app/Main.muli"], { cwd })).toString(16);
  const compiled = readFileSync(join(cwd, "late/Limit.class"), "latin1");
  const setMost = (folder, bytes) => writeFileSync(join(cwd, folder, "Limit.class"), compiled.replace("\x12\x34\x56\x78", bytes), "latin1");
  assert.equal(await run(), "12345678");
  setMost("late", "\0\0\0\x01");
  assert.equal(await run(), "1");
  mkdirSync(join(cwd, "early"));
  setMost("early", "\0\0\0\x02");
  assert.equal(await run(), "2");
  writeFileSync(join(cwd, "app/Neighbour.muli"), "class Neighbour {} class Limit { static final int MOST = 3; }");
  assert.equal(await run(), "3");
});

test("modular sources compile, and see the modules beside them", async (t) => {
  const cwd = folderWith(t, {
    "src/app/module-info.java": "module app { requires lib; }",
    "src/app/p/package-info.java": "package p;",
    "src/app/p/Main.java": `package p; ${printing("Main", "q.Tool.name()")}`,
    "src/lib/module-info.java": "open module lib { exports q; }",
    "src/lib/q/Tool.java": 'package q; public class Tool { public static String name() { return "tool"; } }',
  });
  await output(["compile", "-d", "out", "src/app/module-info.java", "src/app/p/package-info.java", "src/app/p/Main.java"], { cwd });
  assert.deepEqual(readdirSync(join(cwd, "out")), ["p", "q"]);
  assert.equal(await output(["run", "-cp", "out", "p.Main"], { cwd }), "tool\n");
});

for (const [tool, files] of Object.entries({
  Maven: { "pom.xml": "", "app/pom.xml": "", "core/pom.xml": "" },
  Gradle: { "settings.gradle.kts": "" },
})) {
  test(`${tool}'s source sets and modules see each other, and the nearest class of a name counts`, async (t) => {
    const cwd = folderWith(t, {
      ...files,
      "app/src/test/java/p/Trial.java": `package p; ${printing("Trial", "Model.name() + q.Base.NAME + Twin.NAME + Trial.class.getResourceAsStream(\"/mark\").read()")}`,
      "app/src/main/resources/mark": "!",
      "app/src/main/java/p/Model.muli": 'package p; class Model { static String name() { return "model "; } }',
      "app/src/main/java/p/Twin.java": 'package p; class Twin { static String NAME = "near"; }',
      "core/src/main/java/p/Twin.java": 'package p; class Twin { static String NAME = "far"; }',
      "core/src/main/java/q/Base.java": 'package q; public class Base { public static String NAME = "base "; }',
    });
    assert.equal(await output(["run", "app/src/test/java/p/Trial.java"], { cwd }), "model base near33\n");
  });
}

const CAPTURES = `import de.wwu.muli.Muli;
import java.util.function.*;
class Captures {
    static boolean pick(int most) {
        int x free;
        IntFunction<IntPredicate> above = a -> b -> b > a;
        IntPredicate inner = new IntPredicate() { public boolean test(int c) { return ((IntPredicate) d -> d < most).test(c); } };
        return above.apply(most).test(x) || inner.test(x);
    }
    public static void main(String[] args) {
        int most = 1;
        System.out.println(Muli.getAllSolutions(() -> pick(most)).length);
    }
}`;

for (const { release, home } of jdks()) {
  test(`lambdas that capture keep their places, with JDK ${release}`, async (t) => {
    const all = await events(["run", "--jdk", home, join(folderWith(t, { "Captures.muli": CAPTURES }), "Captures.muli")]);
    const textAt = ({ line, column, endColumn }) => CAPTURES.split("\n")[line - 1].slice(column - 1, endColumn - 1);
    const choices = bodies(all, "searchTree").flatMap(({ nodes }) => nodes).filter(({ kind }) => kind === "choice");
    assert.deepEqual([...new Set(choices.map(({ location }) => textAt(location)))], ["b > a", "d < most"]);
    assert.equal(textAt(bodies(all, "searchStarted")[0].location), "System.out.println(Muli.getAllSolutions(() -> pick(most)).length);");
  });
}
