// What a search says about free references: its inputs, its bounds, and the types that cannot be free.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { bodies, events, folderWith, lines, muli } from "../support/muli.mjs";

const SOURCE = `import de.wwu.muli.Muli;
import java.util.*;
public class Inputs {
    static class Link { int value; Link next; }
    interface Nothing {}
    static class Keeper { Thread thread; }
    static class Broken { Broken() { throw new IllegalStateException("no way"); } }
    static class Bag {
        private final List<Integer> items = new ArrayList<>();
        Bag(int first) { items.add(first); }
        int take() { return items.remove(0) == 4 ? items.size() : -1; }
    }
    static void changes(Link link, int[] cells) {
        if (link.next != link || link.value != 3 || cells.length != 2 || cells[1] != 8) throw Muli.fail();
        link.value = cells[1] = 0;
        link.next = null;
    }
    static int total(int[] values) {
        int sum = 0;
        for (int value : values) sum += value;
        return sum;
    }
    static boolean small(int[] values) {
        if (values.length > 2) throw Muli.fail();
        return values.length == 2;
    }
    static int deep(Link link) { return link.next != null ? deep(link.next) : 0; }
    static int endless() { Link link free; while (link.value >= 0) link = link.next; throw Muli.fail(); }
    static Object nothing() { Nothing nothing free; return nothing; }
    static Object library() { StringBuilder text free; return text; }
    static Object field() { Keeper keeper free; return keeper.thread; }
    static Object parameter(Nothing nothing) { return nothing; }
    static boolean broken(Broken broken) { return broken == null; }
    static void collections(List<String> words, Map<Character, Set<Integer>> sets) {
        if (words.size() != 2 || !words.get(0).isEmpty() || words.get(1) != null) throw Muli.fail();
        if (sets.size() != 1 || !sets.containsKey('k') || !sets.get('k').isEmpty()) throw Muli.fail();
    }
    static int intrudes() { int[] v free; return v.length > 0 ? Muli.getOneSolution(() -> v[0]).value : 0; }
    static int longest(int[] v) { if (v.length > 8) throw Muli.fail(); Muli.maximize(v.length); return v.length; }
    static String fixed(Integer box, Thread.State state, Link link, int open) { return box + " " + state + " " + link; }
}
`;

const program = join(folderWith(test, { "Inputs.muli": SOURCE }), "Inputs.muli");
const search = (region, ...options) => ["search", "--region", region, ...options, program];

test("inputs are as they were on entry, with their cycles", async () => {
  const found = bodies(await events(search("changes", "--references", "alias")), "solution").filter(({ kind }) => kind === "value");
  assert.deepEqual(found.map(({ inputs }) => inputs), [{ link: "Link{value=3, next=Link{…}}", cells: "[0, 8]" }]);
});

test("collections among the inputs show their strings in quotes", async () => {
  const found = bodies(await events(search("collections")), "solution").filter(({ kind }) => kind === "value");
  assert.deepEqual(found.map(({ inputs }) => inputs), [{ words: '["", null]', sets: "{'k'=[]}" }]);
});

test("a receiver is made by its constructor, and shown as that left it", async () => {
  const found = bodies(await events(search("Bag.take")), "solution");
  assert.deepEqual(found.map(({ text, inputs }) => [text, inputs.this]), [["-1", "Bag{items=[0]}"], ["0", "Bag{items=[4]}"]]);
});

test("--max-length makes a search incomplete only where it cuts a path off", async () => {
  const options = ["--references", "fresh", "--max-length", 2];
  const cut = await events(search("total", ...options));
  assert.deepEqual(bodies(cut, "solution").map(({ inputs }) => inputs.values), ["[]", "[0]", "[0, 0]"]);
  assert.equal(bodies(cut, "searchEnded")[0].complete, false);
  assert.match(bodies(cut, "searchEnded")[0].message, /--max-length 2 has cut paths off/);
  const best = await events(search("longest", ...options));
  assert.deepEqual([bodies(best, "solution").at(-1).text, bodies(best, "searchEnded")[0].complete], ["2", false]);
  const whole = await events(search("small", ...options));
  assert.equal(bodies(whole, "solution").length, 2);
  assert.equal(bodies(whole, "searchEnded")[0].complete, true);
});

test("an inner search that makes a part of an outer value says so", async () => {
  const end = bodies(await events(search("intrudes")), "searchEnded").find((body) => body.search === 1);
  assert.equal(end.complete, false);
  assert.match(end.message, /first to use a part of a free value of the outer search/);
});

test("endless inputs are no error, and depth-first search says what to try", async () => {
  const found = await muli(search("deep", "--strategy", "iddfs", "--limit", 40, "--count"));
  assert.deepEqual([found.status, found.stdout, found.stderr], [0, "40\n", ""]);
  const { status, stderr } = await muli(search("endless", "--timeout", 3, "--max-depth", 100000000));
  assert.equal(status, 3);
  assert.match(lines(stderr)[0], /more than 1000 parts.*--strategy iddfs, --max-length or --limit/);
});

for (const [region, status, message] of [
  ["nothing", 2, /Inputs.muli:29: Nothing nothing cannot be free: Inputs\$Nothing has no concrete class/],
  ["library", 2, /StringBuilder text cannot be free: java.lang.StringBuilder is a type of the library/],
  ["field", 0, /Inputs.muli:31: warning: .*keeper.thread cannot be free: java.lang.Thread is a type of the library/],
  ["parameter", 2, /the parameter nothing of parameter cannot be free: Inputs\$Nothing has no concrete class/],
  ["broken", 0, /no Inputs\$Broken could be made.*IllegalStateException: no way/],
]) {
  test(`a type that cannot be free is named with the cause: ${region}`, async () => {
    const result = await muli(search(region));
    assert.match(result.stderr, message);
    assert.equal(result.status, status);
  });
}

test("--arg fixes boxes, enums and null, and leaves the rest free", async () => {
  const [found] = bodies(await events(search("fixed", "--arg", "box=7", "--arg", "state=NEW", "--arg", "link=null")), "solution");
  assert.deepEqual([found.text, Object.keys(found.bindings)], ['"7 NEW null"', ["open"]]);
  const { status, stderr } = await muli(search("fixed", "--arg", "link=first"));
  assert.match(stderr, /"first" is not a value for the Link parameter link; only null can be given/);
  assert.equal(status, 2);
});
