// What `T name free` compiles to where T is no primitive, and which further classes it brings in.
import assert from "node:assert/strict";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { folderWith, jdks, muli, output } from "../support/muli.mjs";

const TYPES = {
  "int[] a": "[I",
  "long b[][]": "[[J",
  "List<Shape> c": "Ljava/util/List<Lp/Types$Shape;>;",
  "Map<? extends Shape, List<?>[]> d": "Ljava/util/Map<+Lp/Types$Shape;[Ljava/util/List<*>;>;",
  "T e": "Ljava/lang/Comparable<Ljava/lang/Comparable;>;",
  "Types<String>.Inner f": "Lp/Types<Ljava/lang/String;>.Inner;",
};

for (const { release, home } of jdks()) {
  test(`the class file has each declared type's signature, with JDK ${release}`, async (t) => {
    const [field, ...locals] = Object.keys(TYPES).map((declaration) => `${declaration} free;`);
    const source = `package p; import java.util.*;
      class Types<T extends Comparable<T>> { interface Shape {} class Inner {} ${field} Runnable r = () -> { ${locals.join(" ")} }; }`;
    const cwd = folderWith(t, { "p/Types.muli": source });
    await output(["compile", "--jdk", home, "-d", "out", "p/Types.muli"], { cwd });
    const bytes = readFileSync(join(cwd, "out/p/Types.class"), "latin1");
    // javac writes the text of a string constant right after the constant itself.
    for (const signature of Object.values(TYPES)) assert.match(bytes, new RegExp(`\\x08..\\x01\\0.${signature.replace(/[$*+.[]/g, "\\$&")}`, "s"));
  });
}

const SHAPES = {
  "p/Main.muli": "package p; public class Main { static int sides() { Shape s free; return s.sides(); } }",
  "p/Shape.java": "package p; public interface Shape { int sides(); }",
  "p/q/Box.java": "package p.q; public class Box implements p.Shape { public int sides() { return 4; } }",
  "r/Cut.java": "package r; class Outer { static class Cut extends p.q.Box { public int sides() { return 5; } } }",
  "p/Unfinished.java": "package p;\nclass Unfinished implements Shape {}",
  "p/Unrelated.java": "package p; class Unrelated extends Exception { no Java",
  "p/OtherProgram.muli": "package p; class OtherProgram { interface Shape {} class Ring implements Shape {} }",
};

test("classes that a free object could be are compiled although nothing mentions them", async (t) => {
  const cwd = folderWith(t, SHAPES);
  const { status, stderr } = await muli(["compile", "-d", "out", "p/Main.muli"], { cwd });
  const classes = readdirSync(join(cwd, "out"), { recursive: true }).filter((name) => name.endsWith(".class"));
  assert.deepEqual(classes.sort(), ["p/Main.class", "p/Shape.class", "p/q/Box.class", "r/Outer$Cut.class", "r/Outer.class"]);
  assert.match(stderr, /^\S*Unfinished.java:2:1: warning: no free object will be of a class of Unfinished.java, which does not compile: .*not abstract/);
  assert.deepEqual([status, stderr.match(/warning|error/g).length], [0, 1]);
});

test("the cache notices a new class that a region's parameter could be", async (t) => {
  const cwd = folderWith(t, {
    "p/Main.muli": "package p; public class Main { static int sides(Shape s) { return s == null ? 0 : s.sides(); } }",
    "p/Shape.java": SHAPES["p/Shape.java"],
    "p/q/Box.java": SHAPES["p/q/Box.java"],
    "z/Later.java": "package z; public class Later {}",
  });
  const sides = async () => (await output(["search", "--region", "sides", "p/Main.muli"], { cwd })).match(/^\d+/gm);
  assert.deepEqual(await sides(), ["0", "4"]);
  writeFileSync(join(cwd, "z/Later.java"), "package z; public class Later implements p.Shape { public int sides() { return 9; } }");
  assert.deepEqual(await sides(), ["0", "4", "9"]);
});
