// What programs and class files written for the original implementation rely on, and what becomes of damaged classes.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { bodies, folderWith, lines, muli, output } from "../support/muli.mjs";
import { writeClass } from "./class-writer.mjs";

/** @typedef {import("./class-writer.mjs").Method} Method */

const DECLARE = "new de/wwu/muli/freevar/FreeVariablePlaceholder, astore";
const FAIL = "invokestatic de/wwu/muli/Muli.fail:()Lde/wwu/muli/solution/MuliFailException;, athrow";
const NEW_T = "new T, dup, invokespecial T.<init>:()V";
const CONSTRUCTOR = { signature: "<init>()V", isInstance: true, code: "aload 0, invokespecial java/lang/Object.<init>:()V, return" };

/** Searches the first method of a class T. @param {Method[]} methods @param {object} [rest] */
function search(t, methods, rest) {
  const folder = folderWith(t, { "T.class": writeClass({ name: "T", methods, ...rest }) });
  return muli(["search", "--events", "-", "--region", "T.region", "-cp", folder, "T"]);
}

/** @param {Method[]} methods @param {object} [rest] */
async function solutions(t, methods, rest) {
  const { status, stdout, stderr } = await search(t, methods, rest);
  assert.equal(status, 0, stderr);
  return bodies(lines(stdout).map((line) => JSON.parse(line)), "solution");
}

test("a placeholder declares a variable of the slot's type, and fail() links", async (t) => {
  const code = `${DECLARE} 1, lload 1, bipush 7, i2l, lcmp, ifeq yes, ${FAIL}, yes: lload 1, l2i, ireturn`;
  const found = await solutions(t, [{ signature: "region()I", code, locals: ["wide J 1 free"] }]);
  assert.deepEqual(found.map(({ text, bindings }) => [text, bindings]), [["7", { wide: "7" }]]);
});

test("a placeholder in a loop makes a new variable each time", async (t) => {
  const code = `iconst_0, istore 0, iconst_0, istore 2, again: ${DECLARE} 1, iload 1, ifeq next, iinc 2 1,
    next: iinc 0 1, iload 0, iconst_2, if_icmplt again, iload 2, ireturn`;
  assert.deepEqual((await solutions(t, [{ signature: "region()I", code, locals: ["coin Z 1 free"] }])).map(({ text }) => text), ["0", "1", "1", "2"]);
});

test("without a placeholder, a listed variable is free from the start", async (t) => {
  const code = "iload 0, ifne heads, iconst_1, ireturn, heads: iconst_2, ireturn";
  assert.deepEqual((await solutions(t, [{ signature: "region()I", code, locals: ["coin I 0 free"] }])).map(({ text }) => text), ["2", "1"]);
});

test("each object has its own free field, and a static one is shared", async (t) => {
  const code = `${NEW_T}, getfield T.own:I, ${NEW_T}, getfield T.own:I, if_icmpeq no,
    getstatic T.shared:I, getstatic T.shared:I, if_icmpne no, getstatic T.shared:I, bipush 9, if_icmpne no,
    getstatic T.shared:I, ireturn, no: ${FAIL}`;
  const found = await solutions(t, [{ signature: "region()I", code }, CONSTRUCTOR], { freeFields: ["own I", "shared I static"] });
  assert.deepEqual(found.map(({ text }) => text), ["9"]);
});

test("getAllSolutions links with a list and with an array as its result", async (t) => {
  const ask = `getstatic java/lang/System.out:Ljava/io/PrintStream;, ${NEW_T}, invokestatic de/wwu/muli/Muli.getAllSolutions:(Ljava/util/function/Supplier;)`;
  const print = "invokevirtual java/io/PrintStream.println:";
  const methods = [
    CONSTRUCTOR,
    { signature: "get()Ljava/lang/Object;", isInstance: true, locals: ["coin Z 1 free"], code: `${DECLARE} 1, iload 1, ifeq end, end: iconst_1, invokestatic java/lang/Integer.valueOf:(I)Ljava/lang/Integer;, areturn` },
    { signature: "main([Ljava/lang/String;)V", code: `${ask}Ljava/util/List;, ${print}(Ljava/lang/Object;)V, ${ask}[Lde/wwu/muli/solution/Solution;, arraylength, ${print}(I)V, return` },
  ];
  const folder = folderWith(t, { "T.class": writeClass({ name: "T", methods, interfaces: ["java/util/function/Supplier"] }) });
  assert.equal(await output(["run", "-cp", folder, "T"]), "[1, 1]\n2\n");
});

test("a subroutine runs", async (t) => {
  const code = "iconst_0, istore 0, jsr add, jsr add, iload 0, ireturn, add: astore 1, iinc 0 3, ret 1";
  assert.deepEqual((await solutions(t, [{ signature: "region()I", code }], { version: 49 })).map(({ text }) => text), ["6"]);
});

test("a placeholder declares a free array or object, of the type that the local has", async (t) => {
  const array = `${DECLARE} 0, aload 0, arraylength, iconst_2, if_icmpne no, aload 0, iconst_1, iaload, bipush 7, if_icmpne no,
    aload 0, areturn, no: ${FAIL}`;
  const arrays = await solutions(t, [{ signature: "region()[I", code: array, locals: ["values [I 0 free"] }]);
  assert.deepEqual(arrays.map(({ text }) => text), ["[0, 7]"]);
  const object = `${DECLARE} 0, aload 0, getfield T.own:I, bipush 9, if_icmpne no, aload 0, getfield T.own:I, ireturn, no: ${FAIL}`;
  const objects = await solutions(t, [{ signature: "region()I", code: object, locals: ["thing LT; 0 free"] }], { freeFields: ["own I"] });
  assert.deepEqual(objects.map(({ text }) => text), ["9"]);
});

test("the free variables of a lambda, which are listed with the method around it too, are not that method's", async (t) => {
  const method = { signature: "region()I", code: "iconst_2, istore 0, iload 0, ireturn", locals: ["own I 0", "first - 0 free", "second - 9 free"] };
  assert.deepEqual((await solutions(t, [method])).map(({ text }) => text), ["2"]);
});

test("a source from 2019 may catch and cast as it did", async (t) => {
  const source = `import de.wwu.muli.*; import de.wwu.muli.solution.*; import java.util.List;
    public class Helper { static int[] pair() { int x free; if (x != 4) { MuliFailException e = Muli.fail(); throw e; } return new int[] {x, x + 1}; } }
    public class Old {
      public static void main(String[] args) {
        List<Solution<Object>> all = Muli.getAllSolutions(Helper::pair, SearchStrategy.DepthFirstSearchNaive);
        for (Solution<Object> one : all) System.out.println(((Integer[]) one.value)[1]);
      }
    }`;
  assert.equal(await output(["run", join(folderWith(t, { "Any.muli": source }), "Any.muli")]), "5\n");
});

/** @type {[string, Method, RegExp][]} */
const damaged = [
  ["a number as a reference", { signature: "region()I", code: "iconst_1, arraylength, ireturn" }, /at byte 1 .*finds int/],
  ["an object of another class", { signature: "region()I", code: `${NEW_T}, getfield java/lang/Integer.value:I, ireturn` }, /needs java\/lang\/Integer and finds T/],
];
for (const [what, method, message] of damaged) {
  test(`a class that uses ${what} is refused with status 2`, async (t) => {
    const { status, stderr } = await search(t, [method, CONSTRUCTOR]);
    assert.equal(status, 2);
    assert.match(stderr, /T\.class in .* is damaged: in the method region/);
    assert.match(stderr, message);
  });
}
