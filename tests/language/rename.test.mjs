// @ts-check
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { Editor, project } from "../support/language-client.mjs";

const folder = project({
  "app/Main.muli": `package app;
import static app.Util.twice;
class Main {
    int use(Sized sized, Named named, Both both) {
        Runnable inner = new Runnable() { int help() { return 1; } public void run() { assist(); } };
        return sized.size() + twice(1) + twice("").length() + named.label().length() + both.size() + Util.pick(1) + Util.NEST.depth;
    }
    void assist() {}
}`,
  "app/Util.java": `package app;
public class // of everything
        Util {
    static final Nest NEST = null;
    static class Nest { int depth; }
    static int twice(int n) { return 2 * n; }
    static String twice(String s) { return s + s; }
    static int pick(long n) { return 1; }
    static int choose(int n) { return 2; }
}`,
  "app/Sized.java": "package app; interface Sized { int size(); } interface Long { int size(); } interface Both extends Sized, Long {}",
  "app/Base.java": "package app; class Base { public int size() { return 1; } void start() {} int gone; }",
  "app/Join.java": "package app; class Join extends Base implements Sized {}",
  "app/Sub.java": "package app; class Sub extends Base { void begin() {} }",
  "app/Empty.java": "package app;",
  "app/Named.java": "package app; interface Named { String label(); }",
  "app/Tag.java": "package app; record Tag(String label) implements Named { Tag(String label) { this.label = label; } }",
  "app/Broken.java": "package app; class Broken { int f() { return missing().gone; } }",
  "shared/lib/Tool.java": "package lib; public class Tool { public static int level; }",
  "far/away/User.muli": "class User { int copy = lib.Tool.level; }",
});
const [MAIN, UTIL, BASE] = ["app/Main.muli", "app/Util.java", "app/Base.java"];
const capabilities = { workspace: { workspaceEdit: { documentChanges: true, resourceOperations: ["create", "rename"] } } };
const editor = await Editor.start(folder, { capabilities, settings: { sourcePath: ["shared"] } });
after(() => editor.stop());
editor.write(MAIN, editor.text(MAIN));

/** @type {(name: string, marked: string, newName: string) => Promise<any[]>} */
const changes = async (name, marked, newName) => (await editor.ask("rename", name, marked, { newName })).documentChanges;

/** @type {(name: string, marked: string, newName: string) => Promise<Record<string, string>>} The new texts. */
async function renamed(name, marked, newName) {
  const edited = (await changes(name, marked, newName)).filter(({ edits }) => edits);
  return Object.fromEntries(edited.map(({ textDocument: { uri }, edits }) => [editor.nameOf(uri), editor.applied(editor.nameOf(uri), edits)]));
}

/** @type {(names: string[], old: string, text: string) => Record<string, string>} */
const replaced = (names, old, text) => Object.fromEntries(names.map((name) => [name, editor.text(name).replaceAll(old, text)]));

test("a method is renamed with those that it implements only through a class that names neither", async () => {
  assert.deepEqual(await renamed(MAIN, "sized.‸size", "count"), replaced([MAIN, BASE, "app/Sized.java"], "size()", "count()"));
});

test("a record's component is renamed with the method that it implements, and in the canonical constructor", async () => {
  assert.deepEqual(await renamed(MAIN, "label", "title"), replaced([MAIN, "app/Named.java", "app/Tag.java"], "label", "title"));
});

test("a static import of overloads stays, and the renamed one gets its own", async () => {
  assert.match((await renamed(MAIN, "twice(1)", "doubled"))[MAIN], /Util.twice;\nimport static app.Util.doubled;\n[^]*doubled\(1\) \+ twice\(""\)/);
  await assert.rejects(editor.ask("prepareRename", MAIN, "twice;"), /several members/);
});

test("a class takes the file that is named after it along, after the edits", async () => {
  assert.deepEqual(await renamed(MAIN, "Util.pick", "Größe"), replaced([MAIN, UTIL], "Util", "Größe"));
  const list = await changes(MAIN, "Util.pick", "Größe");
  assert.deepEqual(list.pop(), { kind: "rename", oldUri: editor.uri(UTIL), newUri: editor.uri("app/Größe.java") });
  assert.deepEqual(list.map(({ textDocument }) => textDocument.version), [1, null]);
  assert.equal((await changes(UTIL, "Nest {", "Den")).length, 1);
  await assert.rejects(changes(MAIN, "Util.pick", "Empty"), /there is a file Empty.java already/);
  await assert.rejects(changes("app/Sub.java", "Sub", "Both"), /Sized.java declares app.Both already/);
});

test("a rename is refused if it would bring an error, or silently call another method", async () => {
  await assert.rejects(changes(MAIN, "named.label", "sized"), /Main.muli:4: variable sized is already defined/);
  await assert.rejects(changes(UTIL, "choose", "pick"), /Main.muli:6: static int pick\(int n\) of app.Util would be used instead of static int pick\(long n\)/);
  await assert.rejects(changes(MAIN, "assist", "help"), /Main.muli:5: int help\(\).* would be used instead of void assist\(\)/);
  await assert.rejects(changes(BASE, "start", "begin"), /Sub.java:1: one method begin would come to override another/);
});

test("errors stop a rename only where they hide the name", async () => {
  await assert.rejects(changes(BASE, "gone", "here"), /errors hide what gone means at Broken.java:1/);
  assert.deepEqual(await renamed("app/Broken.java", "f()", "g"), replaced(["app/Broken.java"], "f()", "g()"));
});

test("a rename reaches projects that were never opened, and changes on disk that nobody reported", async () => {
  const names = ["shared/lib/Tool.java", "far/away/User.muli"];
  assert.deepEqual(await renamed(names[0], "level", "height"), replaced(names, "level", "height"));
  writeFileSync(join(folder, names[1]), "class User {\n int copy = 2 * lib.Tool.level; }");
  assert.deepEqual(await renamed(names[0], "level", "height"), replaced(names, "level", "height"));
});
